"""Quotients of polynomials in parameters, whichever library holds the polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from apwen_sym.algebra.domain import Monomials
from apwen_sym.algebra.factored import Factored
from apwen_sym.algebra.numbers import NoResidueError, as_numbers
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.algebra.termwise import TermwiseDomain
from apwen_sym.errors import InputError
from apwen_sym.support.context import checkpoint


class Ratio:
    """top/bottom in lowest terms. `bottom` leads with 1 modulo a prime, and over Q with a plus.

    It prints factored, as text that reads back.
    """

    def __init__(self, field: RatioField, top: Multivariate, bottom: Multivariate) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    @cached_property
    def factored(self) -> Factored:
        return Factored.of(*self._monomials(), self.field.parameters, self.field.modulus)

    def residue(self, modulus: int) -> Ratio:
        return type(self.field)(self.field.parameters, modulus).scalar(self)

    def _monomials(self) -> tuple[Monomials, Monomials]:
        return self.field.unpack(self.top), self.field.unpack(self.bottom)

    def _sympy_(self) -> Any:
        return self.factored.as_sympy()

    def __repr__(self) -> str:
        return str(self.factored)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.field.quotient, self._monomials()

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            return self.field.rational(self) == other
        if not isinstance(other, Ratio):
            return NotImplemented
        return self.field == other.field and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        number = self.field.rational(self)
        return hash(frozenset(self.field.unpack(self.top).items()) if number is None else number)

    def __neg__(self) -> Ratio:
        return Ratio(self.field, -self.top, self.bottom)

    def __add__(self, other: object) -> Ratio:
        term = self.field.scalar(other)
        return self.field.total([(self.top, self.bottom), (term.top, term.bottom)])

    __radd__ = __add__

    def __sub__(self, other: object) -> Ratio:
        return self + -self.field.scalar(other)

    def __mul__(self, other: object) -> Ratio:
        field, factor = self.field, self.field.scalar(other)
        a, b = field.lowest(self.top, factor.bottom), field.lowest(factor.top, self.bottom)
        return Ratio(field, field.times(a.top, b.top), field.times(a.bottom, b.bottom))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Ratio:
        return self * self.field.scalar(other) ** -1

    def __rtruediv__(self, other: object) -> Ratio:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Ratio:
        field, top, bottom = self.field, self.field.one, self.field.one
        for digit in f"{abs(exponent):b}":
            top, bottom = field.times(top, top), field.times(bottom, bottom)
            if digit == "1":
                top, bottom = field.times(top, self.top), field.times(bottom, self.bottom)
        if exponent < 0 and not top:
            raise InputError("a term divides by 0")
        return field.normalised(bottom, top) if exponent < 0 else Ratio(field, top, bottom)


class RatioField(TermwiseDomain, ABC):
    """Q(t, ...) or GF(p)(t, ...). A subclass supplies polynomials in t, ... over Z or GF(p)."""

    def __init__(self, parameters: Sequence[Any], modulus: int | None = None) -> None:
        super().__init__(modulus)
        self.parameters = tuple(parameters)
        self.one = self._pack({(0,) * len(self.parameters): 1})

    @abstractmethod
    def _pack(self, monomials: Monomials) -> Multivariate:
        """The polynomial with these coefficients, which are reduced and not 0."""

    @abstractmethod
    def _leading(self, polynomial: Multivariate) -> int:
        """The leading coefficient of a polynomial that is not 0."""

    @abstractmethod
    def _is_constant(self, polynomial: Multivariate) -> bool: ...

    @abstractmethod
    def exact_quotient(self, a: Multivariate, b: Multivariate) -> Multivariate | None:
        """a/b, if that is a polynomial."""

    def unpack(self, polynomial: Multivariate) -> Monomials:
        """The coefficients of a numerator or a denominator."""
        return super().monomials(polynomial)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.parameters, self.modulus)

    def reduce(self, values: Iterable[object]) -> list[Any]:
        return [self.number(self.scalar(value)) for value in values]

    def number(self, scalar: Ratio) -> Any:
        return scalar

    def rational(self, scalar: Ratio) -> Fraction | None:
        if not scalar:
            return Fraction(0)
        if self._is_constant(scalar.top) and self._is_constant(scalar.bottom):
            return Fraction(self._leading(scalar.top), self._leading(scalar.bottom))
        return None

    def scalar(self, value: object) -> Ratio:
        """The scalar of a number, of a parameter, or of a `Ratio` in some of the parameters."""
        if isinstance(value, Ratio):
            if value.field is self:
                return value
            if value.field == self:
                return Ratio(self, value.top, value.bottom)
            return self._moved(value)
        if type(value) is int:
            return Ratio(
                self, self.one * (value % self.modulus if self.modulus else value), self.one
            )
        if isinstance(value, str) and value in self.parameters:
            powers = tuple(int(name == value) for name in self.parameters)
            return Ratio(self, self._pack({powers: 1}), self.one)
        zeros, (number,) = (0,) * len(self.parameters), as_numbers([value])
        return self.quotient({zeros: number.numerator}, {zeros: number.denominator})

    def _moved(self, value: Ratio) -> Ratio:
        def widened(powers: tuple[int, ...]) -> tuple[int, ...]:
            own = dict(zip(value.field.parameters, powers, strict=True))
            return tuple(own.get(name, 0) for name in self.parameters)

        parts = map(value.field.unpack, (value.top, value.bottom))
        return self.quotient(*({widened(e): c for e, c in part.items()} for part in parts))

    def quotient(self, top: Monomials, bottom: Monomials) -> Ratio:
        """The quotient of two coprime polynomials over the integers, given by coefficients."""
        if (p := self.modulus) is not None:
            top, bottom = ({e: c % p for e, c in part.items()} for part in (top, bottom))
        a, b = (self._pack({e: c for e, c in part.items() if c}) for part in (top, bottom))
        if not b:
            raise NoResidueError(
                f"a term has no residue modulo {p}, which divides its denominator; choose another "
                "modulus"
            )
        return self.lowest(a, b)

    def dot(self, pairs: list[tuple[Ratio, Ratio]]) -> Ratio:
        times = self.times
        return self.total([(times(a.top, b.top), times(a.bottom, b.bottom)) for a, b in pairs])

    def total(self, terms: list[tuple[Multivariate, Multivariate]]) -> Ratio:
        """The sum of one or more quotients, which need not be in lowest terms."""
        top, bottom = terms[0]
        for numerator, denominator in terms[1:]:
            if denominator != bottom:
                common = self.gcd(bottom, denominator)
                extra = denominator / common
                top, numerator = self.times(top, extra), self.times(numerator, bottom / common)
                bottom = self.times(bottom, extra)
            self.spend(6000 + 40 * len(top))
            top = top + numerator
        return self.lowest(top, bottom)

    def cleared(self, scalars: Sequence[Ratio]) -> tuple[list[Multivariate], Multivariate]:
        """The numerators of the scalars over their least common denominator, and that."""
        common = self.one
        for scalar in scalars:
            common = self.times(common, scalar.bottom / self.gcd(common, scalar.bottom))
        return [self.times(c.top, common / c.bottom) for c in scalars], common

    def lowest(self, top: Multivariate, bottom: Multivariate) -> Ratio:
        if bottom == self.one:
            return Ratio(self, top, bottom)
        common = self.gcd(top, bottom)
        return self.normalised(top / common, bottom / common)

    def normalised(self, top: Multivariate, bottom: Multivariate) -> Ratio:
        """The quotient of coprime polynomials."""
        lead = self._leading(bottom)
        unit = pow(lead, -1, self.modulus) if self.modulus else 1 if lead > 0 else -1
        return Ratio(self, top, bottom) if unit == 1 else Ratio(self, top * unit, bottom * unit)

    def gcd(self, a: Multivariate, b: Multivariate) -> Multivariate:
        """A greatest common divisor, up to a unit."""
        if self.one in (a, b):
            return self.one
        # Both libraries are slow to find a large common factor.
        small, large = sorted((a, b), key=len)
        if small and self.exact_quotient(large, small) is not None:
            return small
        self._spend_on(a, b, 2)
        return a.gcd(b)

    def times(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if (is_one := a == self.one) or b == self.one:
            return b if is_one else a
        self._spend_on(a, b, 1)
        return a * b

    def spend(self, work: int) -> None:
        """Count some work, roughly in nanoseconds, if the field has a limit on it."""

    def note_step(self, steps: int) -> None:
        """One more of `steps` is done, from which the rest of the work may be forecast."""

    def _spend_on(self, a: Multivariate, b: Multivariate, products: int) -> None:
        """Count the work of so many products of the two."""
        checkpoint()
