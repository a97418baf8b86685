"""Rational functions, and those that finite continued fractions add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number, as_count
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.printing import display_math, numbers_json, polynomial_text, short_repr
from apwen_sym.hankel.euclid import check_size
from apwen_sym.support.context import watched


@dataclass(frozen=True)
class RationalFunction:
    """P/Q with Q(0) = 1. The coefficients are listed from the constant one to the leading one.

    >>> fibonacci = RationalFunction((0, 1), (1, -1, -1), None)
    >>> print(fibonacci)
    (x) / (1 - x - x^2)
    >>> fibonacci.terms(8)
    [0, 1, 1, 2, 3, 5, 8, 13]
    """

    numerator: tuple[Number, ...]
    denominator: tuple[Number, ...]
    modulus: int | None

    def terms(self, count: int) -> list[Number]:
        """The first `count` coefficients of the power series."""
        count = as_count(count, "the number of terms")
        check_size(count, self.modulus)
        field, _ = coerce([*self.numerator, *self.denominator], self.modulus)
        top, bottom = map(field.polynomial, (self.numerator, self.denominator))
        return field.terms(field.product(top, field.inverse(bottom, count), count), count)

    def to_json(self) -> dict[str, Any]:
        return {
            "numerator": numbers_json(self.numerator),
            "denominator": numbers_json(self.denominator),
            "modulus": self.modulus,
        }

    def __str__(self) -> str:
        return f"({polynomial_text(self.numerator)}) / ({polynomial_text(self.denominator)})"

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_latex_(self) -> str:
        top = polynomial_text(self.numerator, latex=True, short=True)
        bottom = polynomial_text(self.denominator, latex=True, short=True)
        return display_math(rf"\frac{{{top}}}{{{bottom}}}", self.modulus)


def convergent(
    u: Sequence[Sequence[Number]], v: Sequence[Number], field: Domain
) -> tuple[Polynomial, Polynomial]:
    """The numerator and denominator of a finite H-fraction, in which u[j] has k_j + 1 entries."""
    zero, one = field.polynomial([]), field.polynomial([1])

    def product(start: int, stop: int) -> tuple[Polynomial, ...]:
        if stop - start == 1:
            k = len(u[start]) - 1
            top = field.polynomial([v[start]]).left_shift(k)
            # This level takes the series T beneath it to v x^k / (1 + u x - x^(k+2) T).
            return zero, top, -one.left_shift(k + 2), field.polynomial([1, *u[start]])
        middle = (start + stop) // 2
        (p, q, r, s), (a, b, c, d) = product(start, middle), product(middle, stop)
        rows = watched([(p, q, a, c), (p, q, b, d), (r, s, a, c), (r, s, b, d)])
        return tuple(w * x + y * z for w, y, x, z in rows)

    if not v:
        return zero, one
    _, numerator, _, denominator = product(0, len(v))
    return numerator, denominator
