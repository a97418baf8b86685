"""The series that a formula stands for: sums, products, quotients, powers and functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import flint

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Polynomial, shifted_sum, valuation
from apwen_sym.algebra.printing import power_text
from apwen_sym.algebra.series.functions import Arctangent, Exponential, Logarithm, Tangent
from apwen_sym.algebra.series.laurent import Finite, Laurent, Multiple, Raised, Total
from apwen_sym.errors import InputError, LimitError, PrecisionError
from apwen_sym.syntax.tree import Algebra, Node

MAX_OPERATIONS = 1000
MAX_CANCELLATION = 4096
MAX_NUMBER_BITS = 2**16
# Polynomials are multiplied out up to this many bits, and this degree.
_SMALL, _SHORT = 2**20, 2**14

# For each function: the constant term c that its argument must have, its value at c, and its
# series as one in the rest of the argument.
FUNCTIONS: dict[str, tuple[int, int, Callable[[Laurent], Laurent]]] = {
    "exp": (0, 1, Exponential),
    "log": (1, 0, Logarithm),
    "tan": (0, 0, Tangent),
    "atan": (0, 0, Arctangent),
}

# Primes and "x", each with an exponent between 0 and 1.
Surd = frozenset[tuple[int | str, Fraction]]


class Value(NamedTuple):
    """A series times a surd, so that sqrt(2x)/sqrt(2x - x²) can be formed."""

    series: Laurent
    surd: Surd = frozenset()


class Formulas(Algebra[Value]):
    """Laurent series in `variable`. A root is the one that is positive for small x > 0, if one is.

    Any other name is a parameter of the domain. Roots and functions need the characteristic 0.
    """

    max_operations: float = MAX_OPERATIONS
    max_number_bits = MAX_NUMBER_BITS
    max_length = _SHORT
    max_cancellation = MAX_CANCELLATION

    def __init__(self, domain: Domain, variable: str) -> None:
        self.domain, self._variable, self._operations = domain, variable, 0

    def without_surd(self, value: Value) -> Laurent:
        if value.surd:
            base, exponent = min(value.surd, key=lambda pair: pair[0] != "x")
            raise InputError(
                f"the formula is not a power series with rational terms, as it has the factor "
                f"{self._variable if base == 'x' else base}^({exponent})"
            )
        return value.series

    def power_series(self, tree: Node) -> Laurent:
        """The value of `tree`, which must have neither a pole nor a surd."""
        series, x = self.without_surd(self.evaluate(tree)), self._variable
        if series.order < 0:
            power = power_text(x, -series.order)
            raise InputError(
                f"the formula has a pole of order {-series.order} at {x} = 0, so it is not a power "
                f"series; check its signs, or multiply it by {power}"
            )
        return series

    def constant(self, value: object, order: int = 0) -> Finite:
        """value·x^order."""
        return Finite(self.domain, self.domain.of_scalars([self.domain.scalar(value)]), order)

    def number(self, value: int) -> Value:
        self._limit_bits(value.bit_length())
        return Value(self.constant(value))

    def variable(self, name: str) -> Value:
        return Value(self.constant(1, 1) if name == self._variable else self.constant(name))

    def add(self, terms: list[Value]) -> Value:
        terms = [term for term in terms if not _is_nothing(term.series)]
        if len({term.surd for term in terms}) > 1:
            raise InputError(
                "the formula adds series with different irrational factors, such as 1 + sqrt(2) or "
                "1 + sqrt(x); give it without them, or give its equation after equation:"
            )
        parts = self._merged([term.series for term in terms])
        total = self._total(tuple(parts)) if len(parts) > 1 else next(iter(parts), None)
        return self.number(0) if total is None else Value(total, terms[0].surd)

    def _merged(self, parts: list[Laurent]) -> list[Laurent]:
        """The same sum with its polynomials of low degree added up."""
        low = min((part.order for part in parts), default=0)
        short, others = [], []
        for part in parts:
            if isinstance(part, Finite) and part.order - low <= _SHORT:
                short.append((part.order, part.polynomial))
            else:
                others.append(part)
        low, total = shifted_sum(short or [(0, self.domain.polynomial([]))])
        if total.is_zero():
            return others
        zeros = valuation(total)
        return [Finite(self.domain, total.right_shift(zeros), low + zeros), *others]

    def _total(self, parts: tuple[Laurent, ...]) -> Laurent | None:
        """The sum with its exact order, or None if it is 0."""
        self._count(len(parts))
        raw, n = Total(parts), 1
        while (known := self.domain.expand(raw.unit, n)).is_zero():
            with suppress(LimitError):
                if n == 16 and str(raw.unit_equation) == "f":
                    return None
            if (n := 4 * n) > self.max_cancellation:
                raise LimitError(
                    f"in a sum more than the limit of {self.max_cancellation:,} terms cancel; "
                    "simplify the formula"
                )
        return Total(parts, raw.order + valuation(known))

    def multiply(self, a: Value, b: Value) -> Value:
        if _is_nothing(a.series) or _is_nothing(b.series):
            return self.number(0)
        whole, surd = self._split([*a.surd, *b.surd])
        product = self._times(a.series, b.series)
        return Value(self._times(product, whole) if a.surd and b.surd else product, surd)

    def _times(self, a: Laurent, b: Laurent) -> Laurent:
        if isinstance(a, Finite) and isinstance(b, Finite):
            length = len(a.polynomial) + len(b.polynomial)
            height = self.domain.height(a.polynomial) + self.domain.height(b.polynomial)
            self._limit_bits(height - 2)
            if length <= self.max_length and length * height <= _SMALL:
                return Finite(self.domain, a.polynomial * b.polynomial, a.order + b.order)
        self._count(1)
        return Multiple(tuple(p for f in (a, b) for p in _factors(f)))

    def divide(self, a: Value, b: Value) -> Value:
        return self.multiply(a, self.radical(b, Fraction(-1)))

    def power(self, a: Value, exponent: int) -> Value:
        if isinstance(a.series, Finite) and 0 <= exponent <= 64:
            return super().power(a, exponent)
        return self.radical(a, Fraction(exponent)) if exponent else self.number(1)

    def radical(self, a: Value, exponent: Fraction) -> Value:
        series = a.series
        if _is_nothing(series):
            if exponent < 0:
                raise InputError("the formula divides by 0")
            return a
        if exponent.denominator == 1 and exponent > 0 and not (a.surd or _is_monomial(series)):
            self._count(1)
            self._limit_bits((self.domain.height(series.unit(1)) - 1) * exponent.numerator)
            return Value(Raised(series, exponent))
        if not series.known:
            raise PrecisionError(
                f"cannot divide by O(x^{series.order}), or take its root: all its known "
                "coefficients are 0"
            )
        first = series.unit(1)
        constant, primes = self._power_of_constant(first, exponent)
        powers = [*a.surd, ("x", Fraction(series.order))]
        whole, surd = self._split([*primes, *((base, e * exponent) for base, e in powers)])
        power = self._times(Finite(self.domain, constant), whole)
        if not _is_monomial(series):
            self._count(1)
            base = self._times(Finite(self.domain, first**0 / first[0], -series.order), series)
            power = self._times(power, Raised(base, exponent))
        return Value(power, surd)

    def call(self, name: str, arguments: list[Value]) -> Value:
        if name not in FUNCTIONS:
            return super().call(name, arguments)
        centre, value, function = FUNCTIONS[name]
        if _is_nothing(rest := self.vanishing(name, arguments[0], centre)):
            return self.number(value)
        self._count(1)
        return Value(function(rest))

    def vanishing(self, name: str, argument: Value, centre: int) -> Laurent:
        """The argument of a function less its constant term, which must be `centre`."""
        rest, surd = self.add([argument, self.number(-centre)])
        if not _is_nothing(rest) and (rest.order < 1 or surd):
            raise (InputError if rest.known else PrecisionError)(
                f"{name}(...) has rational terms only if its argument is a power series that "
                f"starts with {centre}"
            )
        return rest

    def _power_of_constant(
        self, constant: Polynomial, exponent: Fraction
    ) -> tuple[Polynomial, list[tuple[int | str, Fraction]]]:
        """The power, as a constant and primes with exponents."""
        (top, index), number = exponent.as_integer_ratio(), constant[0]
        self._limit_bits((self.domain.height(constant) - 1) * abs(top) // index)
        if index == 1:
            return (constant if top > 0 else constant**0 / number) ** abs(top), []
        if (value := self.domain.rational(number)) is None:
            raise InputError(
                "the first term under a root holds a parameter; take that factor out of the root"
            )
        if value < 0 and index % 2 == 0:
            raise InputError(
                f"the formula takes an even root of something negative near {self._variable} = 0; "
                "change the sign under the root"
            )
        primes = [
            (base, sign * e * exponent)
            for sign, part in ((1, abs(value.numerator)), (-1, value.denominator))
            for base, e in _factored(part, index)
        ]
        return self.domain.polynomial([-1 if value < 0 and top % 2 else 1]), list(primes)

    def _split(self, powers: Iterable[tuple[int | str, Fraction]]) -> tuple[Finite, Surd]:
        """A product of powers, as a monomial and a surd."""
        exponents: dict[int | str, Fraction] = {}
        for base, e in powers:
            exponents[base] = exponents.get(base, 0) + e
        number = Fraction(1)
        for base, e in exponents.items():
            if isinstance(base, int):
                self._limit_bits(base.bit_length() * abs(e // 1))
                number *= Fraction(base) ** (e // 1)
        monomial = self.constant(number, exponents.get("x", 0) // 1)
        return monomial, frozenset((base, e % 1) for base, e in exponents.items() if e % 1)

    def _count(self, operations: int) -> None:
        self._operations += operations
        if self._operations > self.max_operations:
            raise LimitError(
                f"the formula is past the limit of {self.max_operations:,} operations on series"
            )

    def _limit_bits(self, bits: int) -> None:
        if bits > self.max_number_bits and self.domain.modulus is None:
            raise LimitError(
                f"a number in the formula is past the limit of {self.max_number_bits:,} bits"
            )


def _is_nothing(series: Laurent) -> bool:
    return isinstance(series, Finite) and bool(series.polynomial.is_zero())


def _is_monomial(series: Laurent) -> bool:
    return isinstance(series, Finite) and len(series.polynomial) == 1


def _factors(series: Laurent) -> tuple[Laurent, ...]:
    return series.parts if isinstance(series, Multiple) else (series,)


def _factored(number: int, index: int) -> list[tuple[int, int]]:
    if number.bit_length() <= 64:
        return [(int(p), int(e)) for p, e in flint.fmpz(number).factor()]
    if (
        index <= number.bit_length()
        and (root := int(flint.fmpz(number).root(index))) ** index == number
    ):
        return [(root, index)]
    raise LimitError("the formula takes an irrational root of a number past the limit of 2^64")
