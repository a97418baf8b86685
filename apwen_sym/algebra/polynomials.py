"""What is done in the same way to polynomials over every domain."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

# FLINT's types for each domain share their methods but no base, and `Termwise` has them too.
Scalar: TypeAlias = Any
Polynomial: TypeAlias = Any
# A polynomial in several variables. Over Q its coefficients are integers.
Multivariate: TypeAlias = Any


def valuation(polynomial: Polynomial) -> int:
    """The index of the first coefficient that is not zero. There must be one."""
    low = 0
    while low < 8:
        if polynomial[low]:
            return low
        low += 1
    high = 2 * low
    while high < len(polynomial) and polynomial.truncate(high).is_zero():
        low, high = high, 2 * high
    # The first `low` coefficients are 0, and the first `high` are not all 0.
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if polynomial.truncate(middle).is_zero() else (low, middle)
    return low


def truncated(polynomial: Polynomial, n: int) -> Polynomial:
    """The polynomial modulo x^n. It is not copied if it is that short already."""
    return polynomial if len(polynomial) <= n else polynomial.truncate(n)


def shifted_sum(terms: Iterable[tuple[int, Polynomial]]) -> tuple[int, Polynomial]:
    """The sum of x^k·p over one or more pairs (k, p), as such a pair with the least k."""
    pairs = sorted(terms, key=lambda pair: pair[0])
    # Neighbours first, so that a long polynomial is not copied once for each of its terms.
    while len(pairs) > 1:
        neighbours = zip(pairs[::2], pairs[1::2], strict=False)
        sums = [(i, p + (q.left_shift(j - i) if j > i else q)) for (i, p), (j, q) in neighbours]
        pairs = sums + pairs[2 * len(sums) :]
    return pairs[0]


def horner(rows: Iterable[tuple[int, Polynomial]], at: Polynomial, n: int) -> Polynomial:
    """The sum of row·at^j over the pairs (j, row), to n terms."""
    (last, value), *others = sorted(rows, key=lambda pair: -pair[0])
    for j, row in others:
        value, last = _times_power(value, at, last - j, n) + row.truncate(n), j
    return _times_power(value, at, last, n)


def _times_power(value: Polynomial, at: Polynomial, j: int, n: int) -> Polynomial:
    if j == 0:
        return value.truncate(n)
    if j == 2:
        return value.mul_low(at.mul_low(at, n), n)
    return value.mul_low(at if j == 1 else at.pow_trunc(j, n), n)
