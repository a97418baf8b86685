"""Replays a certificate of `apwen exponent`, on the standard library alone.

It has arithmetic of its own on purpose: it shares no code with what finds the bounds. The format
is in docs/certificates/determinants.md, and the argument in docs/arguments.md.
"""
