"""A preperiod, and then a period without end."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import number_text
from apwen_sym.patterns.laws.base import MAX_LISTED, Fit, Law
from apwen_sym.patterns.theorem import LONG, SHOWN, initial_values, values_text
from apwen_sym.support.wrapping import Display

# Of a period too long to list, the certificate has this many values.
SAMPLE = 1000


@dataclass(frozen=True)
class Periodic(Law):
    """`read(n, count)` gives values from H_n on."""

    kind, KEYS = "periodic", ("preperiod", "period", "period_length")

    preperiod: tuple[Number, ...]
    period_length: int
    read: Callable[[int, int], Sequence[Number]]

    @classmethod
    def of(cls, preperiod: Sequence[Number], period: Sequence[Number]) -> Periodic:
        """The same sequence, with as much of the preperiod as possible moved into the period."""
        values, size, start = (*preperiod, *period), len(period), len(preperiod)
        while start and values[start - 1] == values[start - 1 + size]:
            start -= 1
        return cls(values[:start], size, partial(_listed, values))

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        """The least period of each tail, by Knuth, Morris and Pratt; the fewest orders win."""
        backward, borders = values[::-1], [0]
        for value in backward[1:]:
            border = borders[-1]
            while border and backward[border] != value:
                border = borders[border - 1]
            borders.append(border + (backward[border] == value))
        length = borders.index(max(borders)) + 1
        start, size = len(values) - length, length - borders[length - 1]
        yield Fit(cls.of(values[:start], values[start : start + size]), start + size, size)

    def part(self, i: int, count: int) -> Sequence[Number]:
        """`count` values of one period, from place i."""
        return self.read(len(self.preperiod) + 1 + i, count)

    @cached_property
    def period(self) -> tuple[Number, ...] | None:
        return None if self.period_length > MAX_LISTED else tuple(self.part(0, self.period_length))

    def at(self, n: int) -> Number:
        if n <= len(self.preperiod):
            return self.preperiod[n - 1]
        return self.part((n - 1 - len(self.preperiod)) % self.period_length, 1)[0]

    def first(self, count: int) -> list[Number]:
        period = list(self.part(0, min(count, self.period_length)))
        return [*self.preperiod, *period * (count // self.period_length + 1)][:count]

    def claim(self) -> dict[str, Any]:
        return super().claim() | {"period": self.period or self.part(0, SAMPLE)}

    def conclusion(self) -> Iterator[str]:
        size, start = self.period_length, len(self.preperiod) + 1
        values = self.part(0, size if size <= LONG else SHOWN)
        least = f", and ${start}$ is the least order from which this holds" * (start > 1)
        if size == 1:
            yield f"Then $H_n = {number_text(values[0])}$ for all $n >= {start}${least}."
        else:
            yield (
                f"Then $H_n$ is periodic for $n >= {start}$, with least period "
                f"${number_text(size)}${least}. From $H_{start}$ on, the period "
                + ("begins" if size > LONG else "is")
            )
            yield Display(values_text(values, size) + "." * (size <= LONG))
        yield from initial_values(self.preperiod)


def _listed(values: Sequence[Number], n: int, count: int) -> Sequence[Number]:
    return values[n - 1 : n - 1 + count]
