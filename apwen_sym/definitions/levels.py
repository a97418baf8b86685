"""The series of a J-fraction whose levels are given by rules."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import cached_property
from typing import Any

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.definitions.solved import Solvable
from apwen_sym.definitions.system import OnClass, System
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.rational import convergent
from apwen_sym.sequences.offers import Level, Levels
from apwen_sym.support.context import watched
from apwen_sym.syntax.indexed import Rules

MAX_PERIOD = 24
MAX_FIRST = 256


def series_of(keyword: str, rules: Rules, setting: Setting) -> FractionSeries:
    """The first levels are worked out at once, to find a faulty rule."""
    series = FractionSeries(keyword, rules)
    with suppress(LimitError):
        series._levels(0, 4)
    for sentence in series.system.doubts:
        setting.doubt(sentence)
    return series


class FractionSeries(Solvable):
    """v_0/(1 + u_1·x - v_1·x²/(1 + u_2·x - ...)), which ends where a v_n is 0."""

    def __init__(self, keyword: str, rules: Rules) -> None:
        self._given, self.system = (keyword, rules), System(rules)
        super().__init__(self.system.domain, rules.notes)

    def _levels(self, low: int, high: int) -> tuple[list[list[Any]], list[Any]]:
        """u_(n+1) and v_n for low ≤ n < high, or up to the end of the fraction."""
        u, v, value = [], [], self.system.value
        for n in watched(range(low, high)):
            if not (numerator := value("v", n)):
                break
            v.append(numerator)
            u.append(self._domain.reduce([value("u", n + 1)]))
        return u, self._domain.reduce(v)

    def _expansion(self, n: int) -> Polynomial:
        domain = self._domain
        top, bottom = convergent(*self._levels(0, (n + 1) // 2), domain)
        return domain.product(top, domain.inverse(bottom, n), n)

    def as_levels(self) -> Levels | None:
        return self._offered

    @cached_property
    def _offered(self) -> Levels | None:
        names = "uvc" if self._given[0] == "sfraction" else "uv"
        found = [level for name in names if (level := self._level(name))]
        return Levels(*found) if len(found) == len(names) else None

    def _level(self, name: str) -> Level | None:
        for period in range(1, MAX_PERIOD + 1):
            classes = [OnClass(self.system, period, residue) for residue in range(period)]
            try:
                formulas = tuple(own.domain.scalar(own.term(name, own.n)) for own in classes)
                if (least := max(1, *(own.least for own in classes))) > MAX_FIRST:
                    return None
                first = (
                    self.system.value(name, n) if n or name == "v" else 0 for n in range(least)
                )
                return Level(tuple(first), formulas)
            except LimitError:
                return None
            except InputError:
                continue
        return None

    def _equation(self) -> Equation | None:
        """If the levels repeat, the series is a fixed point of a Möbius transformation."""
        if (levels := self._offered) is None:
            return None
        u, v = levels.u, levels.v
        start, period = max(len(u.first), len(v.first)), math.lcm(len(u.formulas), len(v.formulas))
        if len(self._levels(0, start + period)[1]) < start + period:
            top, bottom = convergent(*self._levels(0, start + period), Q)
            return Equation.of_polynomials(Q, [-top, bottom])
        if any(f.field.rational(f) is None for f in (*u.formulas, *v.formulas)):
            return None
        # With the tail g, f = (a·g + b)/(c·g + d) after `start` levels, and again a period later.
        (a, b, c, d), (p, q, r, s) = self._matrix(start), self._matrix(start + period)
        return Equation.of_polynomials(
            Q, [a * q - b * p, b * r + d * p - a * s - c * q, c * s - d * r]
        )

    def _matrix(self, n: int) -> tuple[Polynomial, ...]:
        """The first n ≥ 1 levels as a function of the series below them."""
        (p, q), (b, d) = (convergent(*self._levels(0, m), Q) for m in (n - 1, n))
        return -p.left_shift(2), b, -q.left_shift(2), d

    def __reduce__(self) -> tuple[object, ...]:
        return FractionSeries, self._given

    def __str__(self) -> str:
        return f"{self._given[0]}:{self._given[1].text}"
