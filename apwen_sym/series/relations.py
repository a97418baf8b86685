"""Polynomial equations between x, a series f(x), and perhaps its values f(x^k)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, NoReturn

from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.field import Polynomial
from apwen_sym.sequences.equation import Equation
from apwen_sym.series.factoring import in_the_plane, square_free
from apwen_sym.series.formula import format_polynomial
from apwen_sym.series.rings import Multivariate, Ring
from apwen_sym.syntax.tree import Algebra, Node

MAX_DEGREE_IN_F = 256
MAX_DEGREE_IN_X = 4096
MAX_AREA = 2**16
MAX_ARGUMENTS = 8
MAX_COEFFICIENT_BITS = 2**15
MAX_WORK = 10**7

# The sign and the k of f(sign·x^k).
Argument = tuple[int, int]
# For each product of powers of f(x) and of its other values, the polynomial in x before it.
Rows = dict[tuple[int, ...], Polynomial]


class Degenerate(InputError):
    """Modulo the prime, an equation divides by zero or says nothing of f."""


@dataclass(frozen=True)
class Relation:
    """`polynomial` = 0. Its variables are f(x), then f at each of `arguments`, then x.

    With no arguments it is an algebraic equation, and otherwise a Mahler equation. `divisors` are
    what it divided by as it was written, so a root of one of them does not count.
    """

    ring: Ring
    polynomial: Multivariate
    arguments: tuple[Argument, ...] = ()
    divisors: tuple[Relation, ...] = field(default=(), compare=False)

    @classmethod
    def of(
        cls, ring: Ring, terms: Mapping[Any, int], arguments: tuple[Argument, ...] = ()
    ) -> Relation:
        """The relation with these coefficients, by tuple of exponents."""
        if ring.modulus is not None:
            terms = {powers: c % ring.modulus for powers, c in terms.items()}
        context = ring.context(*_names(len(arguments)))
        return cls(ring, context.from_dict({e: c for e, c in terms.items() if c}), arguments)

    @classmethod
    def from_equation(cls, equation: Equation) -> Relation:
        terms = {(j, i): c for j, row in enumerate(equation.rows) for i, c in enumerate(row)}
        return cls.of(Ring(equation.modulus), terms)

    @cached_property
    def terms(self) -> dict[tuple[int, ...], int]:
        """The coefficients by tuple of exponents, the leading one first."""
        return {tuple(map(int, powers)): int(c) for powers, c in self.polynomial.terms()}

    @cached_property
    def rows(self) -> Rows:
        return {powers: self.ring.polynomial(row) for powers, row in self._dense().items()}

    @property
    def degree(self) -> int:
        """The degree in f(x)."""
        return int(self.polynomial.degrees()[0])

    @property
    def degree_in_x(self) -> int:
        return int(self.polynomial.degrees()[-1])

    def as_equation(self) -> Equation:
        """An algebraic relation in the form that sequences exchange."""
        dense = self._dense()
        rows = tuple(tuple(dense.get((j,), ())) for j in range(self.degree + 1))
        return Equation(rows, self.ring.modulus)

    def factors(self) -> list[Relation]:
        """The irreducible factors of an algebraic relation that can have a series as a root."""
        if self.degree == 1:
            return [Relation(self.ring, square_free(self.polynomial)).normalised()]
        if self.ring.modulus is None:
            return [Relation(self.ring, f).normalised() for f in in_the_plane(self.polynomial)]
        # An irreducible Q(x, f^p) has no root: differentiating would make it one of Q_x too, so
        # Q_x = 0 and Q(x, f^p) would be a p-th power. This also drops the factors without f.
        return [
            Relation(self.ring, factor).normalised()
            for factor, _ in self.polynomial.factor()[1]
            if not factor.derivative(0).is_zero()
        ]

    def normalised(self) -> Relation:
        """The multiple that is monic over GF(p); over Q, primitive with a positive first term."""
        lead, polynomial = int(self.polynomial.leading_coefficient()), self.polynomial
        if self.ring.modulus is None:
            polynomial = polynomial / polynomial.content() * (1 if lead > 0 else -1)
        else:
            polynomial = polynomial * pow(lead, -1, self.ring.modulus)
        return Relation(self.ring, polynomial, self.arguments)

    def reduced(self, ring: Ring) -> Relation:
        """The relation over GF(p), with f^(p^i) for f(x^(p^i)) where that makes it algebraic."""
        if not all(_is_frobenius(*argument, ring) for argument in self.arguments):
            return Relation.of(ring, self.terms, self.arguments)
        terms: dict[tuple[int, ...], int] = defaultdict(int)
        for (j, *others, i), c in self.terms.items():
            j += sum(e * k for e, (_, k) in zip(others, self.arguments, strict=True))
            terms[j, i] += c
        limit_degrees(max(j for j, _ in terms), self.degree_in_x)
        return Relation.of(ring, terms)

    def _dense(self) -> dict[tuple[int, ...], list[int]]:
        dense: dict[tuple[int, ...], list[int]] = {}
        for powers, c in self.terms.items():
            dense.setdefault(powers[:-1], [0] * (powers[-1] + 1))[powers[-1]] = c
        return dense

    def __str__(self) -> str:
        values = [f"f({'-' * (sign < 0)}x{f'^{k}' * (k > 1)})" for sign, k in self.arguments]
        terms = {(powers[-1], *powers[:-1]): c for powers, c in self.terms.items()}
        return format_polynomial(terms, ("x", "f(x)" if values else "f", *values))


def quotient_relation(ring: Ring, top: Polynomial, bottom: Polynomial) -> Relation:
    """The minimal polynomial of top/bottom."""
    scale = 1 if ring.modulus else top.denom() * bottom.denom()
    rows = [ring.coefficients(row * scale) for row in (-top, bottom)]
    terms = {(j, i): int(c) for j, row in enumerate(rows) for i, c in enumerate(row)}
    return Relation.of(ring, terms).factors()[0]


def _names(arguments: int) -> list[str]:
    return ["f", *(f"f{i}" for i in range(arguments)), "x"]


def _is_frobenius(sign: int, k: int, ring: Ring) -> bool:
    """Whether f(sign·x^k) = f^k for every series over the field."""
    if ring.modulus is None or (sign < 0 and ring.modulus > 2):
        return False
    while k % ring.modulus == 0:
        k //= ring.modulus
    return k == 1


def limit_degrees(in_f: int, in_x: int) -> None:
    if in_f > MAX_DEGREE_IN_F or in_x > MAX_DEGREE_IN_X or in_f * in_x > MAX_AREA:
        raise LimitError(
            f"the equation is past the limits on its degrees: {MAX_DEGREE_IN_F} in f, "
            f"{MAX_DEGREE_IN_X:,} in x, and {MAX_AREA:,} for the product of the two"
        )


def relation_of(tree: Node, ring: Ring, variable: str = "x") -> Relation:
    """The numerator of a tree in `variable` and one more name, that of the series."""
    arguments = tuple(sorted(_Arguments().evaluate(tree)))
    if all(_is_frobenius(*argument, ring) for argument in arguments):
        arguments = ()
    elif (-1, 1) in arguments and len(arguments) > 1:
        raise InputError("the equation holds both f(-x) and a value f(x^k); only one is allowed")
    if len(arguments) > MAX_ARGUMENTS:
        raise LimitError(f"the equation holds f(x^k) for more than {MAX_ARGUMENTS} values of k")
    quotients = _Quotients(ring, variable, arguments)
    top = quotients.evaluate(tree).top
    kind = InputError if ring.modulus is None else Degenerate
    where = "" if ring.modulus is None else f"modulo {ring.modulus} "
    if top.is_zero():
        raise kind(f"{where}the equation is 0 = 0, so it singles out no series")
    found = Relation(ring, top, arguments)
    if found.degree == 0:
        raise kind(f"{where}the equation does not hold f(x); give one such as x*f^2-f+1")
    limit_degrees(found.degree, found.degree_in_x)
    kept = [i for i, degree in enumerate(top.degrees()[1:-1]) if degree]
    terms = {(e[0], *(e[i + 1] for i in kept), e[-1]): c for e, c in found.terms.items()}
    found = Relation.of(ring, terms, tuple(arguments[i] for i in kept))
    found = (found if ring.modulus is None else found.reduced(ring)).normalised()
    divisors = (Relation(ring, divisor, arguments).normalised() for divisor in quotients.divisors)
    return replace(found, divisors=tuple(divisors))


class _Arguments(Algebra[frozenset[Argument]]):
    """Collects the arguments, other than x, at which a tree takes the series."""

    def number(self, value: object) -> frozenset[Argument]:
        return frozenset()

    def variable(self, name: str) -> frozenset[Argument]:
        return frozenset()

    def add(self, terms: list[frozenset[Argument]]) -> frozenset[Argument]:
        return frozenset().union(*terms)

    def multiply(self, a: frozenset[Argument], b: frozenset[Argument]) -> frozenset[Argument]:
        return a | b

    divide = multiply

    def radical(self, a: frozenset[Argument], exponent: Fraction) -> NoReturn:
        raise InputError(
            "in an equation the exponents must be whole numbers; clear the root by raising to a "
            "power, or give a closed formula after gf:"
        )

    def compose(self, a: frozenset[Argument], sign: int, k: int) -> frozenset[Argument]:
        if k > MAX_DEGREE_IN_X:
            raise LimitError(f"in f(x^k), k is past the limit of {MAX_DEGREE_IN_X:,}")
        return frozenset({(sign, k)})


class _Quotient(NamedTuple):
    top: Multivariate
    bottom: Multivariate


class _Quotients(Algebra[_Quotient]):
    """Rational functions of the variables of a relation, in lowest terms."""

    def __init__(self, ring: Ring, variable: str, arguments: tuple[Argument, ...]) -> None:
        self._modulus, self._variable, self._arguments = ring.modulus, variable, arguments
        self._context = ring.context(*_names(len(arguments)))
        self._one = self._context.constant(1)
        self._work = 0
        self.divisors: list[Multivariate] = []

    def number(self, value: int) -> _Quotient:
        constant = self._context.constant(value % self._modulus if self._modulus else value)
        self._bits(constant)
        return _Quotient(constant, self._one)

    def variable(self, name: str) -> _Quotient:
        return _Quotient(self._context.gens()[-1 if name == self._variable else 0], self._one)

    def add(self, terms: list[_Quotient]) -> _Quotient:
        if len(terms) == 1:
            return terms[0]
        a, b = self.add(terms[::2]), self.add(terms[1::2])
        top = self._times(a.top, b.bottom) + self._times(b.top, a.bottom)
        return self._lowest(top, self._times(a.bottom, b.bottom))

    def multiply(self, a: _Quotient, b: _Quotient) -> _Quotient:
        return self._lowest(self._times(a.top, b.top), self._times(a.bottom, b.bottom))

    def divide(self, a: _Quotient, b: _Quotient) -> _Quotient:
        if b.top.is_zero() and self._modulus:
            raise Degenerate(
                f"the equation divides by something that is 0 modulo {self._modulus}; "
                "clear that factor, unless it is in the denominator of a term"
            )
        if b.top.is_zero():
            raise InputError("the equation divides by 0")
        if any(b.top.degrees()[:-1]) and b.top not in self.divisors:
            self.divisors.append(b.top)
        return self.multiply(a, _Quotient(b.bottom, b.top))

    def compose(self, a: _Quotient, sign: int, k: int) -> _Quotient:
        if not self._arguments:
            return self.power(a, k)
        return _Quotient(self._context.gen(1 + self._arguments.index((sign, k))), self._one)

    def _times(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        *in_f, in_x = (int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True))
        limit_degrees(max(in_f), in_x)
        # With more than two variables, the limits on degrees do not bound the number of terms.
        size = len(a) * len(b) if self._arguments else len(a) + len(b)
        self._spend(size * (1 + (self._bits(a) + self._bits(b)) // 16))
        return a * b

    def _bits(self, a: Multivariate) -> int:
        if self._modulus:
            return self._modulus.bit_length() // 8
        bits = max((int(c.bit_length()) for c in a.coeffs()), default=0)
        if bits > MAX_COEFFICIENT_BITS:
            raise LimitError(
                f"a number in the equation is past the limit of {MAX_COEFFICIENT_BITS:,} bits"
            )
        return bits

    def _lowest(self, top: Multivariate, bottom: Multivariate) -> _Quotient:
        self._spend(len(top) + 25)
        if bottom.is_one():
            return _Quotient(top, bottom)
        self._spend(100 * (len(top) + len(bottom)))
        common = top.gcd(bottom)
        return _Quotient(top / common, bottom / common)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise LimitError("multiplying out the equation is past the limit on work; simplify it")
