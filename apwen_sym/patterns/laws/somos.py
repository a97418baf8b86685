"""H_n H_(n-k) = c_1 H_(n-1) H_(n-k+1) + c_2 H_(n-2) H_(n-k+2) + ..., with H_0 = 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, Self

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import number_text, sum_text
from apwen_sym.errors import PrecisionError
from apwen_sym.patterns.laws.base import MAX_LISTED, MAX_VALUE_DIGITS, MAX_WORK, Fit, Law, too_large
from apwen_sym.patterns.theorem import initial_values, multiple_text
from apwen_sym.support.context import checkpoint
from apwen_sym.support.wrapping import Display

SOMOS, SOMOS_8, WIDER = "somos-4", "somos-8", "somos-4-wider"


@dataclass(frozen=True)
class Somos(Law):
    """Where H_(n-order) is zero the recurrence leaves H_n open, and `otherwise(n)` must find it."""

    kind, indirectness = "somos", 3
    KEYS: ClassVar[tuple[str, ...]] = ("order", "coefficients", "from_order", "initial")
    FITTED: ClassVar[tuple[int, ...]] = (5, 6, 7, 8)

    field: Domain
    order: int
    parameters: tuple[Scalar, ...]
    initial: tuple[Number, ...]
    otherwise: Callable[[int], Number | None]

    @property
    def coefficients(self) -> tuple[Number, ...]:
        return tuple(map(self.field.number, self.parameters))

    @property
    def from_order(self) -> int:
        return len(self.initial) + 1

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        if field.modulus is not None and field.modulus <= len(values):
            return  # Modulo a small prime, runs of zeros pass for the recurrence.
        for order in cls.FITTED:
            if (late := _solve(h, order, range(len(values), order - 1, -1))) is not None:
                law = cls(field, order, late[1], (), partial(_computed, values)).after(values)
                if (early := _solve(h, order, range(law.from_order, len(h)))) is not None:
                    yield Fit(law, early[0], 1)

    def confirms(self, h: Sequence[Scalar], n: int) -> bool:
        return n >= self.order and any(x != 0 for x in self._terms(h[n - self.order : n]))

    def after(self, values: Sequence[Number]) -> Self:
        """The recurrence, preceded by those of H_1, H_2, ... up to the last that it misses."""
        h, n, k = [self.field.scalar(x) for x in [1, *values]], len(values), self.order
        while n >= k and h[n] * h[n - k] == sum(self._terms(h[n - k : n])):
            n -= 1
        return replace(self, initial=tuple(values[:n]))

    def _terms(self, last: Sequence[Scalar]) -> list[Scalar]:
        """Those of the right side, from H_(n-order) to H_(n-1)."""
        return [c * last[i] * last[-i] for i, c in enumerate(self.parameters, 1)]

    def at(self, n: int) -> Number:
        if n <= len(self.initial):
            return self.initial[n - 1]
        if n > MAX_LISTED:
            raise too_large(f"takes more than {MAX_LISTED:,} steps of the recurrence")
        last = [self.field.scalar(x) for x in [1, *self.initial][-self.order :]]
        sizes = [0]
        for order in range(len(self.initial) + 1, n + 1):
            checkpoint()
            last = [*last[1:], self._next(last, order)]
            if self.field == Q and order >= 32 and order.bit_count() == 1:
                sizes.append(max(x.height_bits() for x in last))
                _check_growth(sizes, order, n)
        return self.field.number(last[-1])

    def first(self, count: int) -> list[Number]:
        h = [self.field.scalar(x) for x in [1, *self.initial]]
        while len(h) <= count:
            h.append(self._next(h[-self.order :], len(h)))
        return [self.field.number(x) for x in h[1 : count + 1]]

    def _next(self, last: Sequence[Scalar], n: int) -> Scalar:
        if last[0] != 0:
            return sum(self._terms(last)) / last[0]
        if (value := self.otherwise(n)) is None:
            raise PrecisionError(
                f"H_{n - self.order} is zero, so the recurrence does not determine H_{n}"
            )
        return self.field.scalar(value)

    def conclusion(self) -> Iterator[str]:
        k, terms = self.order, []
        for i, c in enumerate(self.coefficients, 1):
            product = f"H_(n-{i})^2" if 2 * i == k else f"H_(n-{i})*H_(n-{k - i})"
            terms += [multiple_text(number_text(c), product)] if c else []
        yield f"Then, for all $n >= {self.from_order}$,"
        yield Display(f"H_n*H_(n-{k}) = {sum_text(terms)}.")
        yield from initial_values([1, *self.initial], first=0)


class SomosFour(Somos):
    indirectness = 2
    kind, KEYS, FITTED = "somos-4", ("alpha", "beta", "from_order", "initial"), (4,)

    @property
    def alpha(self) -> Number:
        return self.coefficients[0]

    @property
    def beta(self) -> Number:
        return self.coefficients[1]


def somos_parameters(a: Any, b: Any, c: Any, d: Any, e: Any, g: Any) -> tuple[Any, Any]:
    """Alpha and beta for the series f = (a + bx)/(1 + cx + dx^2 + x^2 (e + gx) f)."""
    q, r, s = d + 2 * a * e, a * g + b * e - a * c * e, b * g - a * e * (d + a * e)
    return r * r, r * r * q - c * r * s + s * s


def _solve(h: Sequence[Scalar], k: int, orders: range) -> tuple[int, tuple[Scalar, ...]] | None:
    """The last of the first orders that determine the coefficients of order k, and those."""
    size, pivots = k // 2, dict[int, list[Scalar]]()
    for n in orders if k == 4 else orders[: 2 * k]:
        checkpoint()
        row = [h[n - i] * h[n - k + i] for i in (*range(1, size + 1), 0)]
        for i, pivot in pivots.items():
            row = _less(row, pivot, i)
        if (lead := next((i for i in range(size) if row[i] != 0), None)) is not None:
            row = [x / row[lead] for x in row]
            pivots = {i: _less(pivot, row, lead) for i, pivot in pivots.items()} | {lead: row}
            if len(pivots) == size:
                return n, tuple(pivots[i][-1] for i in range(size))
    return None


def _less(row: Sequence[Scalar], pivot: Sequence[Scalar], i: int) -> list[Scalar]:
    return [x - row[i] * y for x, y in zip(row, pivot, strict=True)]


def _computed(values: Sequence[Number], n: int) -> Number | None:
    return values[n - 1] if n <= len(values) else None


def _check_growth(sizes: Sequence[int], order: int, n: int) -> None:
    """Refuse early, from the sizes in bits at the orders 32, 64, 128, ..."""
    if len(sizes) < 3:
        return
    ratio = sizes[-1] / sizes[-2]
    digits = 0.3 * sizes[-1] * (n / order) ** (2 if ratio > 3.5 else 1 if ratio > 1.75 else 0)
    if digits > MAX_VALUE_DIGITS or digits * n > MAX_WORK:
        raise too_large(f"takes {n:,} steps on numbers of about {digits:.0e} digits")
