"""Replays a certificate of `apwen pattern`, on the standard library alone.

It repeats the step on an equation on purpose, with arithmetic of its own: it shares no code with
what finds the pattern. The format is in docs/certificates/determinants.md,
and the argument in docs/arguments.md.
"""
