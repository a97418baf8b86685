"""Conjecture 7.2 as a Coq development: the hand-written theories and their export."""
