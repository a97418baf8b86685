"""The checker's own arithmetic, and Han's step on a quadratic equation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, compress, count
from math import gcd, lcm
from operator import add

from apwen_sym.certificates.loader import Budget, require

Number = int | Fraction
Equation = Sequence[Sequence[int]]


def bits(x: Number) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length()


def cost(size: int, other: int | None = None) -> int:
    """The work of a product, a quotient or a gcd of numbers with so many bits."""
    return 1 + size * (size if other is None else other) // 2**16


def _sum(*polynomials: Sequence[int]) -> list[int]:
    total = list(polynomials[0])
    for p in polynomials[1:]:
        total = [*map(add, total, p), *total[len(p) :], *p[len(total) :]]
    return total


def _times(p: Sequence[int], factor: int, power: int = 0) -> list[int]:
    return [0] * power + [factor * c for c in p]


def _product(long: Sequence[int], short: Sequence[int]) -> list[int]:
    total = [0] * (len(long) + len(short))
    for i, c in enumerate(short):
        if c:
            total[i : i + len(long)] = [
                t + c * x for t, x in zip(total[i : i + len(long)], long, strict=True)
            ]
    return total


def _lowest(p: Sequence[Number]) -> int:
    """The first power with a coefficient, or the length if there is none."""
    return next(compress(count(), p), len(p))


def coefficient_at(p: Sequence[int], i: int) -> int:
    return p[i] if i < len(p) else 0


def as_whole(numbers: Sequence[Number]) -> list[int]:
    """Integers in the same proportion."""
    scale = lcm(*(x.denominator for x in numbers))
    return [x.numerator * (scale // x.denominator) for x in numbers]


@dataclass(frozen=True)
class Field:
    """The rationals if p is 0. An equation is three rows of integers, up to a common factor."""

    p: int
    budget: Budget

    def spend_on_product(self, row: Sequence[int], factors: Sequence[int]) -> None:
        """Count the work of multiplying each of the first by each of the second."""
        work = len(row) * (len(factors) - factors.count(0))
        if self.p:
            self.budget.spend(work * cost(self.p.bit_length()))
        else:
            sizes = sum(map(int.bit_length, row)), sum(map(int.bit_length, factors))
            self.budget.spend(work + cost(*sizes))

    def of(self, x: Number) -> Number:
        return x % self.p if self.p else x

    def power(self, x: Number, exponent: int) -> Number:
        if self.p:
            return pow(int(x), exponent, self.p)
        top, bottom = ((part.bit_length() - 1) * exponent for part in x.as_integer_ratio())
        # Long numbers multiply far more quickly than their gcd is found.
        self.budget.spend(10 + cost(top + bottom) // 64 + cost(top, bottom))
        return Fraction(x) ** exponent

    def spend_on_polynomial(self, row: Sequence[Number], n: int) -> None:
        """Count the work of evaluating it at n."""
        if row:
            size = bits(row[0]) + bits(row[-1]) + len(row) * n.bit_length()
            self.budget.spend(len(row) * (10 + cost(size)))

    def over(self, x: Number, y: Number) -> Number:
        return x * pow(int(y), -1, self.p) % self.p if self.p else Fraction(x, y)

    def tidy(self, *rows: Sequence[int]) -> Equation:
        """The one way in which an equation and all its multiples are written."""
        reduced = [[c % self.p for c in row] if self.p else list(row) for row in rows]
        for row in reduced:
            while row and not row[-1]:
                row.pop()
        require(any(reduced), "the equation is 0 = 0")
        common = min(_lowest(row) for row in reduced if row)
        first = next(c for i in (1, 0, 2) for c in reduced[i] if c)
        if self.p:
            inverse = pow(first, -1, self.p)
            return [[c * inverse % self.p for c in row[common:]] for row in reduced]
        self.spend_on_product([*chain(*reduced)], [first] * 2)
        divisor = gcd(*reduced[1], *reduced[0], *reduced[2]) * (1 if first > 0 else -1)
        return [[c // divisor for c in row[common:]] for row in reduced]

    def quotient(self, top: Sequence[Number], bottom: Sequence[Number], n: int) -> list[Number]:
        """The first n terms of top/bottom."""
        terms: list[Number] = []
        self.budget.spend(n * min(n, len(bottom)))
        widths = 0 if self.p else sum(map(bits, bottom[:n]))
        for c in [*top[:n], *[0] * (n - len(top))]:
            if not self.p:
                size = bits(terms[-1] if terms else c)
                self.budget.spend(10 * min(len(terms), len(bottom)) + cost(size, widths))
            known = sum(x * y for x, y in zip(reversed(terms), bottom[1:], strict=False))
            terms.append(self.over(c - known, bottom[0]))
        return terms

    def peel(self, equation: Equation, term: Number) -> Equation:
        """The equation of h, where f = term + x h."""
        (a, b, c), n, d = equation, term.numerator, term.denominator
        self.spend_on_product([*a, *b, *c], [d, d])
        self.spend_on_product([*b, *c, *c], [n])
        self.budget.spend(100 + len(c) * cost(bits(term)))
        return self.tidy(
            _sum(_times(a, d * d), _times(b, n * d), _times(c, n * n)),
            _sum(_times(b, d * d, 1), _times(c, 2 * n * d, 1)),
            _times(c, d * d, 2),
        )

    def expand(self, equation: Equation, terms: Sequence[Number]) -> Iterator[Number]:
        """The terms of the root that starts with these. Hensel's lemma makes it exist, alone."""
        for term in terms:
            equation = self.peel(equation, term)
        ready = coefficient_at(equation[1], 0) and not coefficient_at(equation[2], 0)
        require(ready, "the first terms do not single out one root of the equation")
        yield from terms
        while True:
            term = self.over(-coefficient_at(equation[0], 0), equation[1][0])
            yield term
            equation = self.peel(equation, term)


class Walk:
    """Han's steps. With f the current root, the determinant n orders on is `value` * H_n(f)."""

    def __init__(self, field: Field, equation: Equation, terms: list[Number]) -> None:
        self.field, self.equation, self.terms = field, equation, terms
        self.value: Number = 1
        self.values: list[Number] = [1]

    @property
    def order(self) -> int:
        return len(self.values) - 1

    @property
    def ended(self) -> bool:
        return not self.equation[0] and not any(self.terms)

    @property
    def reduced(self) -> bool:
        _, b, c = self.equation
        return bool(coefficient_at(b, 0)) and not any(c[:2])

    def step(self) -> int:
        """Write f = v x^k/(D - x^(k+2) g/v), go on to g, and return k."""
        require(not self.ended, f"the series ends at order {self.order}, before the proof does")
        field, (a, b, c) = self.field, self.equation
        if self.reduced:
            k = _lowest(a)
            v = field.over(-a[k], b[0])
            inverse = field.quotient(_times(b[: k + 2], -1), a[k:], k + 2)
        else:
            source, series = field.expand(self.equation, self.terms), list[Number]()
            while len(series) < max(len(self.terms), 2 * _lowest(series) + 2):
                series.append(next(source))
            k = _lowest(series)
            v, inverse = series[k], field.quotient([1], series[k:], len(series) - k)
        # `inverse` starts x^k/f = D/v - x^(k+2) g/v^2. Scaled, f = s x^k/(E - u x^(k+2) g).
        s, u, *e = as_whole([1, field.over(1, v * v), *inverse[: k + 2]])
        self.terms = [field.of(-v * v * x) for x in inverse[k + 2 :]]
        if not field.budget.is_waived:
            self._spend_on_step(k, v, [s, u, *e])
        ae, sb = _product(a, e), _times(b, s, k)
        middle = _sum(ae, sb)
        if not field.budget.is_waived:
            field.spend_on_product(middle, e)
        self.equation = field.tidy(
            _sum(_product(middle, e), _times(c, s * s, 2 * k)),
            _times(_sum(ae, ae, sb), -u, k + 2),
            _times(a, u * u, 2 * k + 4),
        )
        self.value = field.of(self.value * v ** (k + 1) * (-1) ** (k * (k + 1) // 2))
        self.values += [0] * k + [self.value]
        return k

    def _spend_on_step(self, k: int, v: Number, factors: list[int]) -> None:
        field, (a, b, c) = self.field, self.equation
        field.spend_on_product(a, factors)
        field.spend_on_product([*b, *c], factors[:2])
        growth = 0 if field.p else (k + 1) * (bits(v) - 2)
        field.budget.spend(300 + 6 * k + cost(bits(self.value) + growth, growth + 256))

    def reach(self, order: int) -> None:
        """Walk to this order, where the equation must be reduced."""
        while self.order < order:
            self.step()
        require(self.order == order and self.reduced, f"no reduced equation has the order {order}")

    def values_to(self, order: int) -> list[Number]:
        """The determinants up to this order."""
        while self.order < order and not self.ended:
            self.step()
        return [*self.values, *[0] * (order - self.order)][: order + 1]

    def go_round(self, order: int) -> None:
        """Modulo p, walk to this order, or until the equation is that of a multiple of its root."""
        p, (a0, b0, c0) = self.field.p, self.equation
        while self.order < order:
            self.step()
            a, b, c = self.equation
            if b == b0 and len(a) == len(a0) and len(c) == len(c0) > 0:
                pairs = chain(zip(a, a0, strict=True), zip(c0, c, strict=True))
                if all((x * c[-1] - y * c0[-1]) % p == 0 for x, y in pairs):
                    return

    def normalize(self) -> None:
        """Before any step: H_n(f)/2^(n-1) is 2 H_n(f/2), or for the bits of signs H_(n-1)(f)."""
        if self.field.p == 2:
            self.values.append(1)
        else:
            self.rescale(self.field.over(1, 2), 2)
            self.terms = [self.field.over(term, 2) for term in self.terms]

    def rescale(self, a: Number, b: Number) -> None:
        """Divide the value by a and the root by b."""
        n, d, rows = b.numerator, b.denominator, self.equation
        self.field.spend_on_product([*chain(*rows)], [n, d, n, d])
        self.field.budget.spend(cost(bits(self.value), bits(a)))
        self.equation = self.field.tidy(*map(_times, rows, (d * d, n * d, n * n)))
        self.value = self.values[-1] = self.field.over(self.value, a)
