"""The claim of a certificate, and whether its proof gives it."""

from __future__ import annotations

from fractions import Fraction

from apwen_sym.certificates.exponent.arithmetic import MAX_ORDER, Ring
from apwen_sym.certificates.exponent.bounded import assumptions
from apwen_sym.certificates.exponent.gaps import bounds
from apwen_sym.certificates.exponent.series import Series, read_rows
from apwen_sym.certificates.loader import Budget, Data, checker, require
from apwen_sym.certificates.pattern.notation import (
    read_count,
    read_numbers,
    spell,
    spell_polynomial,
)
from apwen_sym.certificates.pattern.walk import Field

MAX_WORK = 3 * 10**7


@checker("exponent", "base equation terms lower upper proof")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> from apwen_sym import irrationality_exponent
    >>> print(replay(irrationality_exponent("cantor").certificate))
    let f be the one power series over Q with B*f(x) = A*f(x^3) + C, where A = 1 + x^2, B = 1 and...
    """
    proof, ring = data["proof"], Ring(Budget(MAX_WORK))
    require(isinstance(proof, dict), "the proof must be an object")
    terms, (lower, upper) = (
        read_numbers(row, Field(0, ring.budget))
        for row in (data["terms"], [data["lower"], data["upper"]])
    )
    rows = read_rows(data["equation"], 3, ring)
    f = Series(read_count(data["base"], 2, MAX_ORDER), rows, terms, ring)
    least, most, assumed = Fraction(1), Fraction(1), []
    if proof.get("method") == "gaps":
        least, most = bounds(f, proof)
    else:
        assumed = assumptions(f, proof)
    require(lower <= 1 + least, f"the proof gives only the lower bound {spell(1 + least)}")
    require(upper >= 1 + most, f"the proof gives only the upper bound {spell(1 + most)}")
    a, b, c = (spell_polynomial(row, "x") for row in rows)
    value = spell(lower) if lower == upper else f"from {spell(lower)} to {spell(upper)}"
    return (
        f"let f be the one power series over Q with B*f(x) = A*f(x^{f.d}) + C, where A = {a}, "
        f"B = {b} and C = {c}, whose terms begin [{', '.join(map(spell, terms))}]. Let b >= 2 be "
        "an integer such that B has no complex root x with 0 < |x| <= 1/b, and A has none of the "
        f"form 1/b^({f.d}^m). Then f(1/b) is irrational, and its irrationality exponent is "
        f"{value}. This assumes {' and '.join([*assumed, 'gap-theorem'])}"
    )
