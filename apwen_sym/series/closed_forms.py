"""Sequences given by a formula: sums, products, quotients and rational powers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.field import Polynomial
from apwen_sym.series.elimination import cancels, is_bounded, is_meromorphic, minimal_relation
from apwen_sym.series.integrality import SOUGHT, require_residues
from apwen_sym.series.laurent import Binomial, Finite, Laurent, Multiple, Total
from apwen_sym.series.meromorphic import Q
from apwen_sym.series.relations import Relation
from apwen_sym.series.rings import Ring, valuation
from apwen_sym.series.roots import Root, identify
from apwen_sym.series.solutions import GeneratingFunction, reduction
from apwen_sym.syntax.tree import Algebra, Node

MAX_OPERATIONS = 1000
MAX_CANCELLATION = 4096
MAX_NUMBER_BITS = 2**16
# Polynomials are multiplied out up to this many bits, and this degree.
_SMALL, _SHORT = 2**20, 2**14

# Primes and "x", each with an exponent between 0 and 1.
Surd = frozenset[tuple[int | str, Fraction]]


class Value(NamedTuple):
    """A series times a surd, so that sqrt(2x)/sqrt(2x - x²) can be formed."""

    series: Laurent
    surd: Surd = frozenset()


class Formulas(Algebra[Value]):
    """Laurent series over `ring`. A root is the one that is positive for small x > 0, if one is.

    `is_zero` says whether a sum of series vanishes, where its first terms do.
    """

    def __init__(
        self, ring: Any, variable: str, is_zero: Callable[[tuple[Laurent, ...]], bool]
    ) -> None:
        self._ring, self._variable, self._is_zero = ring, variable, is_zero
        self._operations = 0

    def power_series(self, tree: Node) -> Laurent:
        """The value of `tree`, which must have neither a pole nor a surd."""
        series, surd = self.evaluate(tree)
        x = self._variable
        if surd:
            base, exponent = min(surd, key=lambda pair: pair[0] != "x")
            raise InputError(
                f"the formula is not a power series with rational terms, as it has the factor "
                f"{x if base == 'x' else base}^({exponent})"
            )
        if series.order < 0:
            power = x if series.order == -1 else f"{x}^{-series.order}"
            raise InputError(
                f"the formula has a pole of order {-series.order} at {x} = 0, so it is not a power "
                f"series; check its signs, or multiply it by {power}"
            )
        return series

    def number(self, value: int) -> Value:
        _limit_bits(value.bit_length())
        return Value(Finite(self._ring.polynomial([value])))

    def variable(self, name: str) -> Value:
        if name == self._variable:
            return Value(Finite(self._ring.polynomial([1]), 1))
        return Value(Finite(self._ring.parameter(name)))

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
        total, others = self._ring.polynomial([]), []
        for part in parts:
            if isinstance(part, Finite) and part.order - low <= _SHORT:
                total = total + part.polynomial.left_shift(part.order - low)
            else:
                others.append(part)
        if total.is_zero():
            return others
        zeros = valuation(total)
        return [Finite(total.right_shift(zeros), low + zeros), *others]

    def _total(self, parts: tuple[Laurent, ...]) -> Laurent | None:
        self._count(len(parts))
        raw, n = Total(parts, min(part.order for part in parts)), 1
        while (known := self._ring.afford(raw.unit, n)).is_zero():
            if n == 16 and self._is_zero(parts):
                return None
            if (n := 4 * n) > MAX_CANCELLATION:
                raise LimitError(
                    f"in a sum more than the limit of {MAX_CANCELLATION:,} terms cancel; "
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
            length = a.polynomial.length() + b.polynomial.length()
            height = self._ring.height(a.polynomial) + self._ring.height(b.polynomial)
            _limit_bits(height - 2)
            if length <= _SHORT and length * height <= _SMALL:
                return Finite(a.polynomial * b.polynomial, a.order + b.order)
        self._count(1)
        return Multiple(tuple(p for f in (a, b) for p in _factors(f)))

    def divide(self, a: Value, b: Value) -> Value:
        return self.multiply(a, self.radical(b, Fraction(-1)))

    def power(self, a: Value, exponent: int) -> Value:
        if isinstance(a.series, Finite) and 0 <= exponent <= 64:
            return super().power(a, exponent)
        return self.radical(a, Fraction(exponent)) if exponent else self.number(1)

    def radical(self, a: Value, exponent: Fraction) -> Value:
        if _is_nothing(a.series):
            if exponent < 0:
                raise InputError("the formula divides by 0")
            return a
        first = a.series.unit(1)
        constant, primes = self._power_of_constant(first, exponent)
        powers = [*a.surd, ("x", Fraction(a.series.order))]
        whole, surd = self._split([*primes, *((base, e * exponent) for base, e in powers)])
        power = self._times(Finite(constant), whole)
        if not isinstance(a.series, Finite) or a.series.polynomial.length() > 1:
            self._count(1)
            base = self._times(Finite(first**0 / first[0], -a.series.order), a.series)
            power = self._times(power, Binomial(base, exponent))
        return Value(power, surd)

    def _power_of_constant(
        self, constant: Polynomial, exponent: Fraction
    ) -> tuple[Polynomial, list[tuple[int | str, Fraction]]]:
        """The power, as a constant and primes with exponents."""
        (top, index), number = exponent.as_integer_ratio(), constant[0]
        _limit_bits((self._ring.height(constant) - 1) * abs(top) // index)
        if index == 1:
            return (constant if top > 0 else constant**0 / number) ** abs(top), []
        value = Fraction(self._ring.number(number))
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
        return self._ring.polynomial([-1 if value < 0 and top % 2 else 1]), list(primes)

    def _split(self, powers: Iterable[tuple[int | str, Fraction]]) -> tuple[Finite, Surd]:
        """A product of powers, as a monomial and a surd."""
        exponents: dict[int | str, Fraction] = {}
        for base, e in powers:
            exponents[base] = exponents.get(base, 0) + e
        number = Fraction(1)
        for base, e in exponents.items():
            if isinstance(base, int):
                _limit_bits(base.bit_length() * abs(e // 1))
                number *= Fraction(base) ** (e // 1)
        monomial = Finite(self._ring.polynomial([number]), exponents.get("x", 0) // 1)
        return monomial, frozenset((base, e % 1) for base, e in exponents.items() if e % 1)

    def _count(self, operations: int) -> None:
        self._operations += operations
        if self._operations > MAX_OPERATIONS:
            raise LimitError(
                f"the formula is past the limit of {MAX_OPERATIONS:,} operations on series"
            )


def _is_nothing(series: Laurent) -> bool:
    return isinstance(series, Finite) and bool(series.polynomial.is_zero())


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


def _limit_bits(bits: int) -> None:
    if bits > MAX_NUMBER_BITS:
        raise LimitError(f"a number in the formula is past the limit of {MAX_NUMBER_BITS:,} bits")


class FormulaSeries(GeneratingFunction):
    """The coefficients of a formula in one variable, over Q. `text` is what it prints after gf:.

    >>> from apwen_sym.syntax.grammar import parse_formula
    >>> text = "(1-sqrt(1-4*x))/(2*x)"
    >>> catalan = FormulaSeries(parse_formula(text, "x"), text)
    >>> catalan.prefix(6), catalan.as_equation().rows
    ([1, 1, 2, 5, 14, 42], ((1,), (-1,), (0, 1)))
    """

    def __init__(
        self, tree: Node, text: str, variable: str = "x", notes: Iterable[str] = ()
    ) -> None:
        self._ring, self._given = Q, (tree, text, variable, tuple(notes))
        self._series = Formulas(Q, variable, cancels).power_series(tree)

    @property
    def notes(self) -> tuple[str, ...]:
        return self._given[3]

    def _expansion(self, n: int) -> Polynomial:
        order = self._series.order
        return self._series.unit(n - order).left_shift(order) if n > order else Q.polynomial([])

    def _minimal(self) -> Relation | None:
        with suppress(LimitError):
            return minimal_relation(self._series)
        return None

    def _reduction(self, ring: Ring) -> Root | None:
        p = ring.modulus or 0
        if (minimal := self._minimal()) is None:
            require_residues(self.prefix(SOUGHT), p)
            return None
        root, bounded = identify(minimal, self.prefix), is_bounded(self._series, p)
        return reduction(root, ring, bounded, lambda: is_meromorphic(self._series, p))

    def __reduce__(self) -> tuple[object, ...]:
        return FormulaSeries, self._given

    def __str__(self) -> str:
        return f"gf:{self._given[1]}"
