"""`algebraic:EQUATION`, a power series over GF(2)."""

from __future__ import annotations

from apwen_sym.errors import InputError
from apwen_sym.reading.formula import record
from apwen_sym.reading.terms import recognise as read_terms
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq


def recognise(text: Text) -> Seq | None:
    """The root of the equation; first terms after a semicolon say which."""
    if text.after("algebraic") is None:
        return None
    from apwen_sym.series.algebraic import AlgebraicSeries
    from apwen_sym.syntax.definition import read_polynomial_equation

    found = read_polynomial_equation(text.body.partition(":")[2])
    if found.modulus not in (None, 2):
        raise InputError("algebraic: solves its equation modulo 2; use equation: for another prime")
    record(found.remarks, found.doubts, None, text)
    first = " ".join(found.first_terms.split())
    return AlgebraicSeries(found.text, list(read_terms(Text(first))) if first else None)
