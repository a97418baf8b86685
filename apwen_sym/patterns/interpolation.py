"""Guessing polynomials and rational functions from their values at equally spaced points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import isqrt

from flint import fmpq

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Polynomial, Scalar

SPARE = 3
"""How many points beyond those that determine a guess must agree with it."""


def differences(values: Iterable[Scalar], spare: int | None = SPARE) -> list[Scalar] | None:
    """The leading differences of a polynomial, read off as soon as `spare` more are zero.

    With None for `spare`, the polynomial is the one through all the values.
    """
    leading: list[Scalar] = []
    edge: list[Scalar] = []
    for value in values:
        for i, earlier in enumerate(edge):
            edge[i], value = value, value - earlier
        edge.append(value)
        leading.append(value)
        if spare and len(leading) >= spare and all(x == 0 for x in leading[-spare:]):
            return leading[:-spare]
    return None if spare else leading


def polynomial_through(
    first: int, step: int, leading: Sequence[Scalar], field: Domain
) -> Polynomial:
    """The polynomial in n with these leading differences at n = first, first + step, ..."""
    total, n = field.polynomial([]), field.polynomial([0, 1])
    for i in reversed(range(len(leading))):
        total = total * (n - first - i * step) / ((i + 1) * step) + leading[i]
    return total


def rational_through(
    values: Sequence[Scalar], field: Domain, spare: int = SPARE
) -> tuple[Polynomial, Polynomial] | None:
    """The numerator and denominator of a function with these values at 0, 1, 2, ..., if any.

    It shows as an unusually long quotient in Euclid's algorithm on the interpolating polynomial.
    """
    m = field.polynomial([0, 1])
    nodes, rest = field.polynomial([1]), field.polynomial([])
    for i, value in enumerate(values):
        rest += nodes * ((value - rest(i)) / nodes(i))
        nodes *= m - i
    before, bottom = m * 0, field.polynomial([1])
    while nodes.degree() - rest.degree() <= spare:
        if rest.is_zero():
            return None
        quotient, remainder = divmod(nodes, rest)
        nodes, rest, before, bottom = rest, remainder, bottom, before - quotient * bottom
    return rest, bottom


def limit(values: Sequence[Scalar], field: Domain) -> Scalar | None:
    """The value at infinity of such a function."""
    if (found := rational_through(values, field)) is None:
        return None
    top, bottom = found
    return top[max(top.degree(), bottom.degree())] / bottom.leading_coefficient()


def rational_limit(values: Sequence[Scalar], field: Domain) -> Scalar | None:
    """The limit of the quotients of successive values, as the short fraction with that residue."""
    residue = limit([y / x for x, y in pairwise(values)], field)
    if residue is None or residue == 0 or field.modulus is None:
        return None
    large, top, before, bottom = field.modulus, int(residue), 0, 1
    bound = isqrt(large) >> 16
    while top > bound:
        large, top, before, bottom = top, large % top, bottom, before - large // top * bottom
    return fmpq(top, bottom) if abs(bottom) <= bound else None
