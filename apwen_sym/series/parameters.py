"""Rational functions of parameters over Q, and polynomials in x with such coefficients."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint
from flint.utils.flint_exceptions import DomainError

from apwen_sym.errors import InputError, LimitError
from apwen_sym.series.rings import Multivariate
from apwen_sym.syntax.tree import Algebra

MAX_PARAMETERS = 32
MAX_DEGREE = 10**4
MAX_WORK = 2 * 10**9
# For a task that is forecast to end within it, so that only success takes this long.
MAX_FORECAST = 2 * 10**10


class Ratio(NamedTuple):
    """A quotient of polynomials over the integers, in lowest terms."""

    top: Multivariate
    bottom: Multivariate


class Parameters(Algebra[Ratio]):
    """The field Q(t, ...). It counts its work, roughly in nanoseconds, and stops at a limit."""

    def __init__(self, names: Sequence[str]) -> None:
        if len(names) > MAX_PARAMETERS:
            raise LimitError(f"there are more parameters than the limit of {MAX_PARAMETERS}")
        self.names = tuple(names)
        self.context = flint.fmpz_mpoly_ctx.get(("t", len(names)), "deglex")
        self.one = self._constant(1)
        self.work, self._limit = 0, MAX_WORK
        self._history: list[int] = []

    def _constant(self, value: int) -> Multivariate:
        return self.context.constant(value)

    def sparse(self, polynomial: Multivariate) -> Multivariate:
        """A numerator or a denominator as a polynomial of `context`."""
        return polynomial

    def number(self, value: int | Fraction) -> Ratio:
        return Ratio(*map(self._constant, value.as_integer_ratio()))

    def variable(self, name: str) -> Ratio:
        return Ratio(self.context.gen(self.names.index(name)), self.one)

    def add(self, terms: list[Ratio]) -> Ratio:
        top, bottom = terms[0]
        for term in terms[1:]:
            if term.bottom == bottom:
                self.spend(1000 + 40 * len(top))
                top = top + term.top
                continue
            common = self.gcd(bottom, term.bottom)
            extra = term.bottom / common
            top = self.times(top, extra) + self.times(term.top, bottom / common)
            bottom = self.times(bottom, extra)
        return self.lowest(top, bottom)

    def multiply(self, a: Ratio, b: Ratio) -> Ratio:
        a, b = self.lowest(a.top, b.bottom), self.lowest(b.top, a.bottom)
        return Ratio(self.times(a.top, b.top), self.times(a.bottom, b.bottom))

    def divide(self, a: Ratio, b: Ratio) -> Ratio:
        if b.top.is_zero():
            raise InputError("a term divides by 0")
        return self.multiply(a, Ratio(b.bottom * (sign := _sign(b.top)), b.top * sign))

    def lowest(self, top: Multivariate, bottom: Multivariate) -> Ratio:
        if bottom.is_one():
            return Ratio(top, bottom)
        common = self.gcd(top, bottom) * _sign(bottom)
        return Ratio(top / common, bottom / common)

    def gcd(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if a.is_one() or b.is_one():
            return self.one
        # FLINT is slow to find a large common factor.
        small, large = sorted((a, b), key=len)
        if not small.is_zero() and self._quotient(large, small) is not None:
            return small * _sign(small)
        self._spend(a, b, 2)
        return a.gcd(b)

    def _quotient(self, a: Multivariate, b: Multivariate) -> Multivariate | None:
        if b.is_one():
            return a
        # A division that fails takes as long as any other, so the values at a point are tried.
        point = range(11, 11 + len(self.names))
        if (divisor := b(*point)) and a(*point) % divisor:
            return None
        try:
            quotient = a / b
        except DomainError:
            return None
        self._spend(quotient, b, 4)
        return quotient

    def divided(
        self, row: list[Multivariate], common: Multivariate
    ) -> tuple[Multivariate, list[Multivariate]]:
        """The greatest factor of `common` that divides all of a row, and the row without it."""
        quotients: list[Multivariate] = []
        for entry in row:
            if (quotient := self._quotient(entry, common)) is None:
                smaller = self.gcd(common, entry)
                extra, common = common / smaller, smaller
                quotients, quotient = [self.times(q, extra) for q in quotients], entry / common
            quotients.append(quotient)
        return common, quotients

    def times(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        if self._degree(a) + self._degree(b) > MAX_DEGREE:
            raise LimitError(f"the degree in the parameters is past the limit of {MAX_DEGREE:,}")
        self._spend(a, b, 1)
        return a * b

    def _degree(self, polynomial: Multivariate) -> int:
        return int(polynomial.total_degree())

    def _spend(self, a: Multivariate, b: Multivariate, factor: int) -> None:
        """FLINT multiplies term by term, or as dense polynomials where that is quicker."""
        s, t = words(a), words(b)
        work = len(a) * len(b) * (min(7 * len(self.names), 30) + s * t)
        if work > 10**5:
            degrees = zip(a.degrees(), b.degrees(), strict=True)
            work = min(work, 300 * (s + t) * math.prod(int(i + j) + 1 for i, j in degrees))
        self.spend(factor * (work + 15000))

    def note_step(self, steps: int) -> None:
        """One more of `steps` is done. Suppose that the work goes on growing as a power of them."""
        self._history.append(self.work + 1)
        if (done := len(self._history)) > 2 and self.work <= MAX_WORK:
            power = math.log(self._history[-1] / self._history[-2], done / (done - 1))
            # In many parameters the growth is steeper than any power, so less is risked.
            reach = MAX_FORECAST if len(self.names) < 3 else MAX_FORECAST // 2
            in_reach = power * math.log(steps / done) <= math.log(reach / self._history[-1])
            self._limit = reach if in_reach and 2 * done >= steps else MAX_WORK

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > self._limit:
            raise LimitError(
                "the polynomials in the parameters are past the limit on work; ask for a lower "
                "order, or give some parameters a value"
            )


class OneParameter(Parameters):
    """The field Q(t), on dense polynomials, which FLINT multiplies and divides much faster."""

    def _constant(self, value: int) -> Multivariate:
        return flint.fmpz_poly([value])

    def sparse(self, polynomial: Multivariate) -> Multivariate:
        return self.context.from_dict({(i,): c for i, c in enumerate(polynomial.coeffs()) if c})

    def variable(self, name: str) -> Ratio:
        return Ratio(flint.fmpz_poly([0, 1]), self.one)

    def _degree(self, polynomial: Multivariate) -> int:
        return len(polynomial) - 1

    def _spend(self, a: Multivariate, b: Multivariate, factor: int) -> None:
        size = (len(a) + len(b)) * (1 + (a.height_bits() + b.height_bits()) // 64)
        self.spend(factor * (4000 + size * min(6 * min(len(a), len(b)), 120)))


def field_of(names: Sequence[str]) -> Parameters:
    """The rational functions of these parameters."""
    return OneParameter(names) if len(names) == 1 else Parameters(names)


def _sign(polynomial: Multivariate) -> int:
    return 1 if polynomial.leading_coefficient() > 0 else -1


def words(polynomial: Multivariate) -> int:
    """The machine words of a large coefficient, judged from three of them."""
    n = len(polynomial)
    sample = (polynomial.coefficient(i) for i in ((0, n // 2, n - 1) if n else ()))
    return 1 + max((int(c.bit_length()) for c in sample), default=0) // 64


class Expansion:
    """A polynomial in x over `Parameters`, with those methods of FLINT's that formulas use."""

    def __init__(self, field: Parameters, terms: Iterable[Ratio]) -> None:
        self._field, self._terms = field, list(terms)
        while self._terms and self._terms[-1].top.is_zero():
            self._terms.pop()

    def __getitem__(self, i: int) -> Ratio:
        return self._terms[i] if i < len(self._terms) else self._field.number(0)

    def length(self) -> int:
        return len(self._terms)

    def is_zero(self) -> bool:
        return not self._terms

    def truncate(self, n: int) -> Expansion:
        return Expansion(self._field, self._terms[:n])

    def left_shift(self, n: int) -> Expansion:
        return Expansion(self._field, [self._field.number(0)] * n + self._terms)

    def right_shift(self, n: int) -> Expansion:
        return Expansion(self._field, self._terms[n:])

    def __add__(self, other: Expansion) -> Expansion:
        n = max(self.length(), other.length())
        self._field.spend(5000 * n)
        return Expansion(self._field, (self._field.add([self[i], other[i]]) for i in range(n)))

    def __sub__(self, other: Expansion) -> Expansion:
        return self + Expansion(self._field, (Ratio(-top, bottom) for top, bottom in other._terms))

    def __mul__(self, other: Expansion) -> Expansion:
        return self.mul_low(other, self.length() + other.length())

    def __truediv__(self, scalar: Ratio | int) -> Expansion:
        divisor = scalar if isinstance(scalar, Ratio) else self._field.number(scalar)
        return Expansion(self._field, (self._field.divide(term, divisor) for term in self._terms))

    def __pow__(self, exponent: int) -> Expansion:
        return self.pow_trunc(exponent, exponent * (self.length() - 1) + 1)

    def mul_low(self, other: Expansion, n: int) -> Expansion:
        field = self._field
        field.spend(5000 * min(n, self.length() + other.length()))
        sums = [[field.number(0)] for _ in range(min(n, self.length() + other.length()))]
        right = [(j, b) for j, b in enumerate(other._terms[:n]) if not b.top.is_zero()]
        for i, a in enumerate(self._terms[:n]):
            for j, b in right if not a.top.is_zero() else ():
                if i + j >= n:
                    break
                field.spend(5000)
                product = field.times(a.top, b.top), field.times(a.bottom, b.bottom)
                sums[i + j].append(Ratio(*product))
        return Expansion(field, map(field.add, sums))

    def pow_trunc(self, exponent: int, n: int) -> Expansion:
        if exponent < 2:
            return self.truncate(n) if exponent else Expansion(self._field, [self._field.number(1)])
        half = self.pow_trunc(exponent // 2, n)
        square = half.mul_low(half, n)
        return square.mul_low(self, n) if exponent % 2 else square


class Expansions:
    """What `closed_forms.Formulas` asks of a ring, for polynomials over `Parameters`."""

    def __init__(self, field: Parameters) -> None:
        self._field = field

    def polynomial(self, coefficients: Iterable[int | Fraction]) -> Expansion:
        return Expansion(self._field, map(self._field.number, coefficients))

    def parameter(self, name: str) -> Expansion:
        return Expansion(self._field, [self._field.variable(name)])

    def height(self, series: Expansion) -> int:
        # The field keeps its own limits.
        return 1

    def afford(self, expansion: Callable[[int], Any], n: int) -> Any:
        return expansion(n)

    def number(self, scalar: Ratio) -> Fraction:
        if not all(part.is_constant() for part in scalar):
            raise InputError(
                "the first term under a root holds a parameter; take that factor out of the root"
            )
        return Fraction(*(int(part.leading_coefficient()) for part in scalar))
