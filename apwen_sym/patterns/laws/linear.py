"""H_n/b^(n(n-1)/2) obeys a linear recurrence with constant coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from math import log10

from flint import fmpq, fmpq_mat

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.numbers import WORD_PRIME, Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.algebra.printing import number_text, sum_text, times_text
from apwen_sym.errors import InputError
from apwen_sym.hankel.complexity import linear_complexity
from apwen_sym.patterns.laws.base import MAX_VALUE_DIGITS, Fit, Law, too_large
from apwen_sym.patterns.laws.closed_form import closed_form
from apwen_sym.patterns.laws.formula import digits, weight
from apwen_sym.patterns.theorem import initial_values, weight_text
from apwen_sym.support.context import checkpoint
from apwen_sym.support.wrapping import Display


@dataclass(frozen=True)
class LinearRecurrence(Law):
    """After `initial`, u_n = H_n/b^(n(n-1)/2) is the sum of coefficients[i - 1]·u_(n-i)."""

    kind = "linear-recurrence"
    KEYS = ("coefficients", "step", "a", "b", "from_order", "initial")
    indirectness = step = a = 1

    coefficients: tuple[Number, ...]
    b: Number
    initial: tuple[Number, ...]

    @property
    def from_order(self) -> int:
        return len(self.initial) + 1

    @classmethod
    def through(cls, h: Sequence[Scalar], b: Scalar, spare: int = 0) -> LinearRecurrence | None:
        """The shortest recurrence, if H_1, H_2, ... determine one with `spare` values left over."""
        u = [x / weight(b**0, b, 1, n) for n, x in enumerate(h, 1)]
        try:
            # A prime tells the order, at a fraction of the cost.
            found = linear_complexity(list(map(Q.number, u)), modulus=WORD_PRIME)
        except InputError:
            return None
        skip = next(i for i, c in enumerate(found.minimal_polynomial) if c)
        if (order := found.complexity - skip) == 0 or skip + 2 * order + spare > len(u):
            return None
        rows = [u[n : n + order][::-1] for n in range(skip, skip + order)]
        right = [[x] for x in u[skip + order : skip + 2 * order]]
        solution = fmpq_mat(rows).solve(fmpq_mat(right), "dixon").entries()
        initial = tuple(map(Q.number, h[: skip + order]))
        return cls(tuple(map(Q.number, solution)), Q.number(b), initial)

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        if field.modulus is not None or len(values) < 5:
            return
        # The weight shows in what neighbouring determinants have in common.
        low, middle, high = (reduce(_gcd, h[-i - 3 : -i]) for i in (3, 2, 1))
        guess = low * high / middle**2 if low * middle * high else h[0]
        for b in dict.fromkeys([h[0], -h[0], guess, -guess]):
            if digits(b) * len(h) ** 2 / 2 > 4 * digits(h[-1]) + 100:
                continue
            law = cls.through(h[1:], b, len(values) // 5)
            # With one coefficient the law is geometric.
            if law and len(law.coefficients) > 1 and law.first(len(values)) == list(values):
                yield Fit(law, len(law.initial) + len(law.coefficients) + (b != 1), 1)

    def _weight(self, n: int) -> Scalar:
        return weight(fmpq(1), Q.scalar(self.b), 1, n)

    @property
    def _scaled(self) -> list[Scalar]:
        return [Q.scalar(x) / self._weight(n) for n, x in enumerate(self.initial, 1)]

    @property
    def _characteristic(self) -> Polynomial:
        return -Q.polynomial([*self.coefficients[::-1], -1])

    def first(self, count: int) -> list[Number]:
        u, row = self._scaled, list(map(Q.scalar, self.coefficients))
        while len(u) < count:
            checkpoint()
            u.append(sum(c * x for c, x in zip(row, reversed(u), strict=False)))
        return [Q.number(x * self._weight(n)) for n, x in enumerate(u[:count], 1)]

    def at(self, n: int) -> Number:
        """From a power of x modulo the characteristic polynomial."""
        if n < self.from_order:
            return self.initial[n - 1]
        order, power, modulus = len(self.coefficients), Q.polynomial([1]), self._characteristic
        room = MAX_VALUE_DIGITS - min(n, 10**20) ** 2 / 2 * digits(Q.scalar(self.b))
        for digit in f"{n - self.from_order + order:b}":
            checkpoint()
            if 2 * Q.height(power) * log10(2) > room:
                raise too_large(f"has more than {MAX_VALUE_DIGITS:,} digits")
            power = (power * power).left_shift(int(digit)) % modulus
        total = sum(power[i] * x for i, x in enumerate(self._scaled[-order:]))
        return Q.number(total * self._weight(n))

    def conclusion(self) -> Iterator[str]:
        letter, order = "H" if self.b == 1 else "u", len(self.coefficients)
        start = self.from_order - order
        if self.b != 1:
            yield f"Put $u_n = H_n/{weight_text(self.b, '(n(n-1)/2)')[0]}$."
        if form := closed_form(self._characteristic, self._scaled[-order:], start):
            yield f"Then, for all $n >= {start}$,"
            yield Display(f"{letter}_n = {form},")
        yield f"{'and' if form else 'Then,'} for all $n >= {self.from_order}$,"
        terms = enumerate(self.coefficients, 1)
        right = sum_text(times_text(number_text(c), f"{letter}_(n-{i})") for i, c in terms if c)
        yield Display(f"{letter}_n = {right}.")
        yield from initial_values(self.initial)


def _gcd(x: Scalar, y: Scalar) -> Scalar:
    return fmpq(x.p.gcd(y.p), x.q.lcm(y.q))
