"""The minimal equation over Q of every m-th term of an algebraic series."""

from __future__ import annotations

from collections.abc import Callable

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.numbers import Number

MAX_STEP = 256
MAX_UNKNOWNS = 160
MAX_TERMS = 4000


def equation_of_section(
    equation: Equation, prefix: Callable[[int], list[Number]], start: int, m: int
) -> Equation | None:
    """That of the terms start, start + m, ... of the root, or None if it is past the limits.

    With ζ^m = 1, the section g has m·x^r·g(x^m) = Σ ζ^(-jr)·f(ζ^j·x). So resultants bound the
    degrees of its equation by D in g and H in x. If a polynomial of degrees e and H vanishes at g
    to (D + e)·H + 1 terms, then so does its resultant with that equation, whose degree is lower.
    So it vanishes exactly, and for the least e it is minimal.
    """
    if m > MAX_STEP or start > MAX_TERMS:
        return None
    (skipped, r), most = divmod(start, m), equation.degree**m
    height = equation.height * equation.degree ** (m - 1) + r * most // m
    for degree in range(1, most + 1):
        n = (most + degree) * height + degree + 1
        if (degree + 1) * (height + 1) > MAX_UNKNOWNS or m * n > MAX_TERMS:
            return None
        terms = prefix(m * max(n, skipped))[r::m]
        if found := hermite_pade(powers(Q.polynomial(terms), degree, n, Q), height, n, Q):
            return Equation.of_polynomials(Q, found).shifted(terms[:skipped])
    return None
