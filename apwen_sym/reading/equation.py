"""`equation:EQUATION;FIRST TERMS`, the power series that solves an algebraic or Mahler equation."""

from __future__ import annotations

from apwen_sym.reading.formula import sequence_of
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq


def recognise(text: Text) -> Seq | None:
    """The root over Q, or over GF(p) under a modulus. First terms after a semicolon say which."""
    if text.after("equation") is None:
        return None
    from apwen_sym.syntax.definition import read_equation

    return sequence_of(read_equation(text.body.partition(":")[2]), text)
