"""A weight times a polynomial in each residue class: the form that several kinds share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import lcm, log10
from typing import Self

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.patterns.laws.base import MAX_VALUE_DIGITS, too_large


def weight(a: Scalar, b: Scalar, step: int, n: int) -> Scalar:
    """w_n, where w_n = 1 for 0 <= n < step and w_(n+step) = a b^n w_n."""
    m, j = divmod(n, step)
    return _power(a, m) * _power(b, j * m + step * m * (m - 1) // 2)


def _power(x: Scalar, exponent: int) -> Scalar:
    # FLINT's rationals take no exponent beyond a machine word.
    return x ** (exponent % 2 if x * x == 1 else exponent)


def digits(x: Scalar) -> float:
    return log10(int(abs(x.numerator) * x.denominator) or 1)


@dataclass(frozen=True)
class Formula:
    """H_n = w_n P_(n mod step)(n) past `head`, where w_n is the `weight` of `times` and `base`."""

    field: Domain
    times: Scalar
    base: Scalar
    classes: tuple[Polynomial, ...]
    head: tuple[Number, ...] = ()

    @classmethod
    def through(cls, field: Domain, a: Scalar, b: Scalar, h: Sequence[Scalar], n: int) -> Self:
        """The formula with constants for polynomials, where `h` is one step of H_n, H_(n+1), ..."""
        step, one = len(h), field.polynomial([1])
        classes = {i % step: one * (x / weight(a, b, step, i)) for i, x in enumerate(h, n)}
        return cls(field, a, b, tuple(classes[j] for j in range(step)))

    @property
    def step(self) -> int:
        return len(self.classes)

    @property
    def from_order(self) -> int:
        return len(self.head) + 1

    @property
    def a(self) -> Number:
        return self.field.number(self.times)

    @property
    def b(self) -> Number:
        return self.field.number(self.base)

    def weight(self, n: int) -> Scalar:
        return weight(self.times, self.base, self.step, n)

    def at(self, n: int) -> Number:
        if self.field == Q and n > len(self.head) and self._factor(n) != 0:
            m = min(n // self.step, 10**20)
            growth = m * digits(self.times) + m * m * self.step / 2 * digits(self.base)
            if growth > MAX_VALUE_DIGITS:
                raise too_large(f"has more than {MAX_VALUE_DIGITS:,} digits")
        return self._value(n)

    def first(self, count: int) -> list[Number]:
        return [self._value(n) for n in range(1, count + 1)]

    def _factor(self, n: int) -> Scalar:
        return self.classes[n % self.step](self.field.scalar(n))

    def _value(self, n: int) -> Number:
        """With no limit on the size, for comparing with determinants that were computed."""
        if n <= len(self.head):
            return self.head[n - 1]
        factor = self._factor(n)
        return 0 if factor == 0 else self.field.number(factor * self.weight(n))

    def after(self, values: Sequence[Number]) -> Self:
        """The formula, preceded by those of H_1, H_2, ... up to the last that it misses."""
        bare, count = replace(self, head=()), len(values)
        while count and bare._value(count) == values[count - 1]:
            count -= 1
        return replace(self, head=tuple(values[:count]))

    def regrouped(self, step: int, times: Scalar, base: Scalar) -> Formula | None:
        """The same function of n under another weight, if it can be so written."""
        span, classes = lcm(step, self.step), list[Polynomial]()
        for n in range(span):
            polynomial = self.classes[n % self.step]
            points = range(n, n + 3 * span, span)
            ratios = [self.weight(i) / weight(times, base, step, i) for i in points]
            classes.append(polynomial * ratios[0])
            steady = polynomial.is_zero() or ratios[0] == ratios[1] == ratios[2]
            if not steady or classes[n] != classes[n % step]:
                return None
        return Formula(self.field, times, base, tuple(classes[:step]), self.head)
