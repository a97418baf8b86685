"""The checker's rational functions of one variable and of parameters. No factor is cancelled."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import chain
from operator import add

from apwen_sym.certificates.loader import Budget, require
from apwen_sym.certificates.pattern.notation import read_count, read_items, read_numbers, spell
from apwen_sym.certificates.pattern.walk import Field, cost

MAX_WORK = 2 * 10**8
MAX_EXPONENT = 10**5

Polynomial = dict[tuple[int, ...], int]


class Ring:
    """The names are those of the variable and of the parameters."""

    def __init__(self, variable: str, parameters: object) -> None:
        self.names, self.budget = [variable, *read_items(parameters)], Budget(MAX_WORK)
        named = all(isinstance(name, str) and name.isidentifier() for name in self.names)
        require(named and len(set(self.names)) == len(self.names), "a parameter has a bad name")
        self.one, self.variable = self.monomial(1, 0), self.monomial(1, 1)

    def monomial(self, c: int, exponent: int) -> Quotient:
        zeros = (0,) * (len(self.names) - 1)
        return Quotient(self, {(exponent, *zeros): c} if c else {}, {(0, *zeros): 1})

    def read(self, data: object, degree: int = 0) -> Quotient:
        """A polynomial of at most this degree in the variable, or for -1 any rational function."""
        require(len(parts := read_items(data)) == 2, "a quotient must be two polynomials")
        top, bottom = map(self._polynomial, parts)
        require(bottom, "a denominator is zero")
        low = all(e[0] <= degree for e in top) and not any(e[0] for e in bottom)
        require(degree < 0 or low, f"a degree in {self.names[0]} is too high")
        return Quotient(self, top, bottom)

    def read_all(self, data: object, degree: int = 0) -> list[Quotient]:
        return [self.read(item, degree) for item in read_items(data)]

    def _polynomial(self, data: object) -> Polynomial:
        found: Polynomial = {}
        for term in read_items(data):
            numbers = read_numbers(term, Field(0, self.budget))
            require(len(numbers) == len(self.names) + 1, "a term lacks an exponent for each name")
            exponents = tuple(read_count(e, 0, MAX_EXPONENT) for e in numbers[1:])
            require(type(numbers[0]) is int and numbers[0], "a coefficient is 0, or not whole")
            require(exponents not in found, "a term is given twice")
            found[exponents] = int(numbers[0])
        return found

    def times(self, *pairs: tuple[Polynomial, Polynomial]) -> Polynomial:
        """The sum of these products."""
        total = Counter[tuple[int, ...]]()
        for p, q in pairs:
            sizes = (sum(map(int.bit_length, part.values())) for part in (p, q))
            self.budget.spend(20 + len(p) * len(q) * (4 + len(self.names)) + cost(*sizes))
            for e, c in p.items():
                for f, d in q.items():
                    total[tuple(map(add, e, f))] += c * d
        return {e: c for e, c in total.items() if c}


@dataclass(frozen=True, eq=False)
class Quotient:
    ring: Ring
    top: Polynomial
    bottom: Polynomial

    def __bool__(self) -> bool:
        return bool(self.top)

    def equals(self, other: Quotient) -> bool:
        return not self - other

    def __add__(self, other: Quotient) -> Quotient:
        times, one = self.ring.times, self.ring.one.top
        if self.bottom == other.bottom:
            return Quotient(self.ring, times((self.top, one), (other.top, one)), self.bottom)
        top = times((self.top, other.bottom), (other.top, self.bottom))
        return Quotient(self.ring, top, times((self.bottom, other.bottom)) if top else one)

    def __neg__(self) -> Quotient:
        return Quotient(self.ring, {e: -c for e, c in self.top.items()}, self.bottom)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        times = self.ring.times
        return Quotient(self.ring, times((self.top, other.top)), times((self.bottom, other.bottom)))

    def __truediv__(self, other: Quotient) -> Quotient:
        require(other, "a denominator is zero")
        return self * Quotient(self.ring, other.bottom, other.top)

    def __pow__(self, exponent: int) -> Quotient:
        power = self.ring.one
        for _ in range(exponent):
            power *= self
        return power

    def cleared(self, *others: Quotient) -> Quotient:
        """This times its own denominator and those of the others."""
        top = self.top
        for other in others:
            top = self.ring.times((top, other.bottom))
        return Quotient(self.ring, top, self.ring.one.top)

    def lowered(self, k: int) -> Quotient:
        """This over the k-th power of the variable."""
        top = {(e[0] - k, *e[1:]): c for e, c in self.top.items()}
        return Quotient(self.ring, top, self.bottom)

    def __getitem__(self, i: int) -> Quotient:
        """A coefficient of a polynomial in the variable."""
        top = {(0, *e[1:]): c for e, c in self.top.items() if e[0] == i}
        return Quotient(self.ring, top, self.bottom)

    @property
    def degree(self) -> int:
        return max((e[0] for e in self.top), default=-1)

    @property
    def valuation(self) -> float:
        """That of the numerator, in the variable."""
        return min((e[0] for e in self.top), default=float("inf"))

    def at(self, point: Quotient) -> Quotient:
        values = []
        for part in (self.top, self.bottom):
            polynomial, total = Quotient(self.ring, part, self.ring.one.top), point - point
            for i in range(polynomial.degree, -1, -1):
                total = total * point + polynomial[i]
            values.append(total)
        return values[0] / values[1]

    def __str__(self) -> str:
        def term(e: tuple[int, ...], c: int) -> str:
            pairs = zip(self.ring.names, e, strict=True)
            powers = [name if i == 1 else f"{name}^{i}" for name, i in pairs if i]
            return "*".join(chain([] if c == 1 and powers else [spell(c)], powers))

        top, bottom = (
            " + ".join(map(term, part, part.values())).replace("+ -", "- ") or "0"
            for part in (self.top, self.bottom)
        )
        return f"({top})" if bottom == "1" else f"(({top})/({bottom}))"


def spell_all(values: list[Quotient]) -> str:
    return f"[{', '.join(map(str, values))}]"
