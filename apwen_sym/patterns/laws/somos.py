"""H_n H_(n-4) = alpha H_(n-1) H_(n-3) + beta H_(n-2)^2, with H_0 = 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import number_text, sum_text, times_text
from apwen_sym.errors import PrecisionError
from apwen_sym.patterns.laws.base import MAX_LISTED, MAX_VALUE_DIGITS, Fit, Law, too_large
from apwen_sym.patterns.theorem import Display, initial_values
from apwen_sym.support.context import checkpoint

SOMOS = "somos-4"
# A Somos-4 value takes a step for each order: this bounds the order times the digits.
MAX_SOMOS_WORK = 10**9


@dataclass(frozen=True)
class Somos(Law):
    """Where H_(n-4) is zero the recurrence leaves H_n open, and `otherwise(n)` must find it."""

    kind, KEYS, assumes = "somos-4", ("alpha", "beta", "from_order", "initial"), (SOMOS,)

    field: Domain
    parameters: tuple[Scalar, Scalar]
    initial: tuple[Number, ...]
    otherwise: Callable[[int], Number | None]

    @property
    def alpha(self) -> Number:
        return self.field.number(self.parameters[0])

    @property
    def beta(self) -> Number:
        return self.field.number(self.parameters[1])

    @property
    def from_order(self) -> int:
        return len(self.initial) + 1

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        if field.modulus is not None and field.modulus <= len(values):
            return  # Modulo a small prime, runs of zeros pass for the recurrence.
        if (late := _solve(h, range(len(values), 3, -1))) is not None:
            law = cls(field, late[1], (), partial(_computed, values)).after(values)
            if (early := _solve(h, range(law.from_order, len(h)))) is not None:
                yield Fit(law, early[0], 1)

    def confirms(self, h: Sequence[Scalar], n: int) -> bool:
        alpha, beta = self.parameters
        return n >= 4 and bool(alpha * h[n - 1] * h[n - 3] != 0 or beta * h[n - 2] != 0)

    def after(self, values: Sequence[Number]) -> Somos:
        """The recurrence, preceded by those of H_1, H_2, ... up to the last that it misses."""
        h, n = [self.field.scalar(x) for x in [1, *values]], len(values)
        while n >= 4 and h[n] * h[n - 4] == self._right(h[n - 3 : n]):
            n -= 1
        return replace(self, initial=tuple(values[:n]))

    def _right(self, last: Sequence[Scalar]) -> Scalar:
        return self.parameters[0] * last[0] * last[2] + self.parameters[1] * last[1] * last[1]

    def at(self, n: int) -> Number:
        if n <= len(self.initial):
            return self.initial[n - 1]
        if n > MAX_LISTED:
            raise too_large(f"takes more than {MAX_LISTED:,} steps of the recurrence")
        last = [self.field.scalar(x) for x in [1, *self.initial][-4:]]
        sizes = [0]
        for order in range(len(self.initial) + 1, n + 1):
            checkpoint()
            last = [*last[1:], self._next(last, order)]
            if self.field.modulus is None and order >= 32 and order.bit_count() == 1:
                sizes.append(max(x.height_bits() for x in last))
                _check_growth(sizes, order, n)
        return self.field.number(last[-1])

    def first(self, count: int) -> list[Number]:
        h = [self.field.scalar(x) for x in [1, *self.initial]]
        while len(h) <= count:
            h.append(self._next(h[-4:], len(h)))
        return [self.field.number(x) for x in h[1 : count + 1]]

    def _next(self, last: Sequence[Scalar], n: int) -> Scalar:
        if last[0] != 0:
            return self._right(last[1:]) / last[0]
        if (value := self.otherwise(n)) is None:
            raise PrecisionError(f"H_{n - 4} is zero, so the recurrence does not determine H_{n}")
        return self.field.scalar(value)

    def conclusion(self) -> Iterator[str]:
        products = (self.alpha, "H_(n-1)*H_(n-3)"), (self.beta, "H_(n-2)^2")
        right = sum_text([times_text(number_text(c), term) for c, term in products if c])
        yield f"Then, for all $n >= {self.from_order}$,"
        yield Display(f"H_n*H_(n-4) = {right}.")
        yield from initial_values([1, *self.initial], first=0)


def somos_parameters(a: Any, b: Any, c: Any, d: Any, e: Any, g: Any) -> tuple[Any, Any]:
    """Alpha and beta for the series f = (a + bx)/(1 + cx + dx^2 + x^2 (e + gx) f)."""
    q, r, s = d + 2 * a * e, a * g + b * e - a * c * e, b * g - a * e * (d + a * e)
    return r * r, r * r * q - c * r * s + s * s


def _solve(h: Sequence[Scalar], orders: range) -> tuple[int, tuple[Scalar, Scalar]] | None:
    """The last of the first orders that determine alpha and beta, and those two."""
    first = None
    for n in orders:
        x, y, z = h[n - 1] * h[n - 3], h[n - 2] * h[n - 2], h[n] * h[n - 4]
        if first is None:
            first = (x, y, z) if x != 0 or y != 0 else None
        elif (minor := first[0] * y - first[1] * x) != 0:
            return n, ((first[2] * y - first[1] * z) / minor, (first[0] * z - first[2] * x) / minor)
    return None


def _computed(values: Sequence[Number], n: int) -> Number | None:
    return values[n - 1] if n <= len(values) else None


def _check_growth(sizes: Sequence[int], order: int, n: int) -> None:
    """Refuse early, from the sizes in bits at the orders 32, 64, 128, ..."""
    if len(sizes) < 3:
        return
    ratio = sizes[-1] / sizes[-2]
    digits = 0.3 * sizes[-1] * (n / order) ** (2 if ratio > 3.5 else 1 if ratio > 1.75 else 0)
    if digits > MAX_VALUE_DIGITS or digits * n > MAX_SOMOS_WORK:
        raise too_large(f"takes {n:,} steps on numbers of about {digits:.0e} digits")
