"""What the answers of `apwen exponent` assume: the theorem on gaps, tested on the numbers."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.exponents.bounds import Bounds
from apwen_sym.exponents.result import GAP_THEOREM
from apwen_sym.exponents.series import witness_prime
from apwen_sym.proofs.evidence import Evidence, Level, for_all
from apwen_sym.proofs.registry import Registry
from apwen_sym.support.context import checkpoint

_SERIES = (
    FirstOrder.product([1, -1], 2),
    FirstOrder.product([1, 2, 1], 3),
    FirstOrder.product([1, 2, 4], 3),
    FirstOrder.product([1, 0, 0, 1], 4),
    FirstOrder(3, (1,), (1,), (0, 1), (0,)),
    FirstOrder(2, (0, 1, 0, 0, 0, -1), (1, 0, 0, 0, -1), (1,), (1,)),
)


def observed_exponent(value: Fraction, error: float) -> float:
    """The best exponent of the late convergents of a number that is known to within e^-error."""
    top, bottom = value.denominator, value.numerator % value.denominator
    before, last, sizes = 0, 1, [0.0]
    while bottom and sizes[-1] < error:
        checkpoint()
        (quotient, bottom), top = divmod(top, bottom), bottom
        before, last = last, quotient * last + before
        sizes.append(math.log(last))
    return max(1 + y / x for x, y in pairwise(sizes) if x > error / 24 and x + y < error)


def gap_theorem(level: Level, *, offset: int = 1) -> Evidence:
    count, bases = level.pick((2000, (7,)), (4000, (5, 7, 10)), (12000, (5, 7, 10, 101)))

    def agrees(case: tuple[FirstOrder, int]) -> bool:
        f, b = case
        bounds = Bounds(f, witness_prime(f))
        bounds.glance()
        value = Q.number(Q.polynomial(f.terms(count))(Q.scalar(Fraction(1, b))))
        ratio = observed_exponent(Fraction(value), 0.9 * count * math.log(b)) - offset
        return bounds.upper is not None and bounds.lower - 0.1 < ratio < bounds.upper + 0.1

    return for_all(
        ((f, b) for f in _SERIES for b in bases),
        agrees,
        bound=f"the continued fractions of f(1/b) from {count:,} terms, for {len(_SERIES)} series "
        f"and b = {', '.join(map(str, bases))}, agree to within 0.1",
        engine="FLINT",
        name="f, b",
    )


def register(registry: Registry) -> None:
    registry.add(
        GAP_THEOREM,
        "The theorem on gaps. Let the power series f over Q solve B(x)·f(x) = A(x)·f(x^d) + C(x), "
        "and not be rational. Let b ≥ 2 be an integer such that B has no root x with "
        "0 < |x| ≤ 1/b, and A none of the form 1/b^(d^m). Then f(1/b) has the irrationality "
        "exponent 1 + lim sup v/u, where u and v are consecutive orders with H ≠ 0.",
        check=gap_theorem,
        missing="A formal proof. docs/arguments.md has one in words, which no person has refereed.",
    )
