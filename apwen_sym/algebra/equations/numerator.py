"""From the tree of an equation to its polynomial, by clearing the denominators."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, NoReturn

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import (
    MAX_HEIGHT,
    Argument,
    Equation,
    is_frobenius,
    limit_degrees,
    variables,
)
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import checkpoint
from apwen_sym.syntax.tree import Algebra, Node

MAX_ARGUMENTS = 8
MAX_COEFFICIENT_BITS = 2**15
MAX_WORK = 10**7


class DegenerateError(InputError):
    """Modulo the prime, an equation divides by zero or says nothing of f."""


def equation_of(tree: Node, domain: Domain, variable: str = "x") -> Equation:
    """The numerator of a tree in `variable`, the parameters, and the name of the series."""
    arguments = tuple(sorted(_Arguments().evaluate(tree)))
    if all(is_frobenius(argument, domain) for argument in arguments):
        arguments = ()
    elif (-1, 1) in arguments and len(arguments) > 1:
        raise InputError("the equation holds both f(-x) and a value f(x^k); only one is allowed")
    if len(arguments) > MAX_ARGUMENTS:
        raise LimitError(f"the equation holds f(x^k) for more than {MAX_ARGUMENTS} values of k")
    quotients = _Quotients(domain, variable, arguments)
    top = quotients.evaluate(tree).top
    kind = InputError if domain.modulus is None else DegenerateError
    where = "" if domain.modulus is None else f"modulo {domain.modulus} "
    if top.is_zero():
        raise kind(f"{where}the equation is 0 = 0, so it singles out no series")
    found = Equation(domain, top, arguments)
    if found.degree == 0:
        raise kind(f"{where}the equation does not hold f(x); give one such as x*f^2-f+1")
    limit_degrees(found.degree, found.height)
    kept = [i for i, degree in enumerate(found.degrees[1:-1]) if degree]
    terms = {(e[0], *(e[i + 1] for i in kept), e[-1]): c for e, c in found.terms.items()}
    found = Equation.of(domain, terms, tuple(arguments[i] for i in kept))
    found = (found if domain.modulus is None else found.reduced(domain)).normalised()
    divisors = (Equation(domain, divisor, arguments).normalised() for divisor in quotients.divisors)
    return replace(found, divisors=tuple(divisors))


def equation_of_surd(tree: Node, domain: Domain, variable: str) -> Equation | None:
    """The irreducible equation of a formula that is rational in at most one square root."""
    surds = _Surds(domain, variable)
    try:
        top, bottom = surds.evaluate(tree)
    except InputError:
        return None
    f, y, *_ = top.context().gens()
    norm = f * bottom - top
    if (radicand := surds.radicand) is not None:
        norm = norm.resultant(y * y * radicand.bottom - radicand.top, 1)
    terms = {(j, i): c for (j, _, i), c in domain.monomials(norm).items()}
    factors = [e for e in Equation.of(domain, terms).factors() if e.degree] if terms else []
    return factors[0] if len(factors) == 1 else None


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
        if k > MAX_HEIGHT:
            raise LimitError(f"in f(x^k), k is past the limit of {MAX_HEIGHT:,}")
        return frozenset({(sign, k)})


class _Quotient(NamedTuple):
    top: Multivariate
    bottom: Multivariate


class _Quotients(Algebra[_Quotient]):
    """Rational functions of the variables of a equation, in lowest terms."""

    def __init__(self, domain: Domain, variable: str, arguments: tuple[Argument, ...]) -> None:
        self._modulus, self._arguments = domain.modulus, arguments
        self._context = domain.context(*variables(arguments))
        self._x = len(arguments) + 1
        self._places = {name: i for i, name in enumerate((variable, *domain.parameters), self._x)}
        self._one = self._context.constant(1)
        self._work = 0
        self.divisors: list[Multivariate] = []

    def number(self, value: int) -> _Quotient:
        constant = self._context.constant(value % self._modulus if self._modulus else value)
        self._bits(constant)
        return _Quotient(constant, self._one)

    def variable(self, name: str) -> _Quotient:
        return _Quotient(self._context.gen(self._places.get(name, 0)), self._one)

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
            raise DegenerateError(
                f"the equation divides by something that is 0 modulo {self._modulus}; "
                "clear that factor, unless it is in the denominator of a term"
            )
        if b.top.is_zero():
            raise InputError("the equation divides by 0")
        if any(b.top.degrees()[: self._x]) and b.top not in self.divisors:
            self.divisors.append(b.top)
        return self.multiply(a, _Quotient(b.bottom, b.top))

    def compose(self, a: _Quotient, sign: int, k: int) -> _Quotient:
        if not self._arguments:
            return self.power(a, k)
        return _Quotient(self._context.gen(1 + self._arguments.index((sign, k))), self._one)

    def _times(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        degrees = [int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True)]
        limit_degrees(max(degrees[: self._x]), max(degrees[self._x :]))
        # With more than two variables, the limits on degrees do not bound the number of terms.
        size = len(a) * len(b) if len(degrees) > 2 else len(a) + len(b)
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
        checkpoint()
        self._work += work
        if self._work > MAX_WORK:
            raise LimitError("multiplying out the equation is past the limit on work; simplify it")


class _Surds(_Quotients):
    """The same with one square root, which takes the place of the second variable."""

    def __init__(self, domain: Domain, variable: str) -> None:
        super().__init__(domain, variable, ((1, 2),))
        self.radicand: _Quotient | None = None

    def radical(self, a: _Quotient, exponent: Fraction) -> _Quotient:
        if exponent.denominator != 2 or self.radicand not in (None, a):
            raise InputError("the formula has more than one square root")
        self.radicand = a
        return self.power(_Quotient(self._context.gen(1), self._one), exponent.numerator)

    def compose(self, a: _Quotient, sign: int, k: int) -> NoReturn:
        raise InputError("the formula takes a series at a power of x")
