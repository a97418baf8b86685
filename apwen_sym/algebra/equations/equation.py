"""Polynomial equations between x, a series f(x), and perhaps its values f(x^k)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any

from apwen_sym.algebra.domain import Domain, Monomials
from apwen_sym.algebra.factoring import distinct_factors, square_free
from apwen_sym.algebra.numbers import Number, multiplicity
from apwen_sym.algebra.polynomials import Multivariate, Polynomial, horner
from apwen_sym.algebra.printing import multivariate_text, power_text
from apwen_sym.errors import LimitError

MAX_DEGREE = 256
MAX_HEIGHT = 4096
MAX_AREA = 2**16

# The sign and the k of f(sign·x^k).
Argument = tuple[int, int]
# For each product of powers of f(x) and of its other values, the polynomial in x before it.
Coefficients = dict[tuple[int, ...], Polynomial]


@dataclass(frozen=True)
class Equation:
    """`polynomial` = 0. Its variables are f(x), f at each of `arguments`, x, and any parameters.

    With no arguments it is an algebraic equation, and otherwise a Mahler equation. `divisors` are
    what it divided by as it was written, so a root of one of them does not count.

    >>> catalan = Equation.of_rows([[1], [-1], [0, 1]])
    >>> print(catalan, catalan.degree, catalan.height, catalan.shifted([1]))
    x*f^2-f+1 2 1 x^2*f^2+2*x*f-f+1
    """

    domain: Domain
    polynomial: Multivariate
    arguments: tuple[Argument, ...] = ()
    divisors: tuple[Equation, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, domain: Domain, terms: Monomials, arguments: tuple[Argument, ...] = ()) -> Equation:
        """The equation with these whole coefficients, by the exponents of f, its values and x."""
        return cls(domain, domain.multivariate(terms, *variables(arguments)), arguments)

    @classmethod
    def of_rows(cls, rows: Iterable[Iterable[int]], modulus: int | None = None) -> Equation:
        """The algebraic equation in which rows[j][i] is the coefficient of x^i·f^j."""
        terms = {(j, i): c for j, row in enumerate(rows) for i, c in enumerate(row) if c}
        return cls.of(Domain(modulus), terms)

    @classmethod
    def of_polynomials(cls, domain: Domain, polynomials: Sequence[Polynomial]) -> Equation:
        """The one with these coefficients of 1, f, f², ..., normalised and without their gcd."""
        common = reduce(lambda a, b: a.gcd(b), polynomials, domain.polynomial([]))
        coprime = [row // common for row in polynomials]
        scale = math.lcm(*(d for row in coprime for d in domain.denominators(row)))
        rows = [domain.coefficients(row * scale) for row in coprime]
        return cls.of_rows(rows, domain.modulus).normalised()

    @property
    def modulus(self) -> int | None:
        return self.domain.modulus

    @cached_property
    def degrees(self) -> tuple[int, ...]:
        """The degrees in f(x), in f at each of the arguments, and in x."""
        return tuple(map(int, self.polynomial.degrees()[: len(self.arguments) + 2]))

    @property
    def degree(self) -> int:
        """The degree in f(x)."""
        return self.degrees[0]

    @property
    def height(self) -> int:
        """The degree in x."""
        return self.degrees[-1]

    @cached_property
    def terms(self) -> Monomials:
        """The coefficients as `of` takes them, the leading one first."""
        return self.domain.monomials(self.polynomial)

    @cached_property
    def _dense(self) -> dict[tuple[int, ...], list[Any]]:
        dense: dict[tuple[int, ...], list[Any]] = {}
        for powers, c in self.terms.items():
            if powers[:-1] not in dense:
                dense[powers[:-1]] = [0] * (powers[-1] + 1)
            dense[powers[:-1]][powers[-1]] = c
        return dense

    @cached_property
    def coefficients(self) -> Coefficients:
        """Those that are not zero."""
        return {powers: self.domain.polynomial(row) for powers, row in self._dense.items()}

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """Of an algebraic equation: `rows[j][i]` is the coefficient of x^i·f^j."""
        return tuple(tuple(self._dense.get((j,), ())) for j in range(self.degree + 1))

    def polynomials(self) -> list[Polynomial]:
        """Of an algebraic equation: the coefficients of 1, f, f², ..."""
        return list(map(self.domain.polynomial, self.rows))

    def derivative(self) -> Equation:
        """The derivative in f(x)."""
        return Equation(self.domain, self.polynomial.derivative(0), self.arguments)

    def at(self, f: Polynomial, n: int) -> Polynomial:
        """The first n terms of the polynomial's value at the series f."""
        return horner(self.in_f_alone(self.coefficients, f, n).items(), f, n)

    def in_f_alone(self, rows: Coefficients, f: Polynomial, n: int) -> dict[int, Polynomial]:
        """Such coefficients by the power of f(x), with the other values of f put in, to n terms."""
        for sign, k in reversed(self.arguments):
            value, groups = self.domain.dilate(f, sign, k, n), defaultdict(list)
            for powers, row in rows.items():
                groups[powers[:-1]].append((powers[-1], row))
            rows = {powers: horner(group, value, n) for powers, group in groups.items()}
        return {j: row for (j,), row in rows.items()}

    def factors(self) -> list[Equation]:
        """The irreducible factors of an algebraic equation that can have a series as a root."""
        if self.degree == 1:
            found = [square_free(self.polynomial)]
        elif self.modulus is None:
            found = distinct_factors(self.polynomial)
        else:
            # An irreducible Q(x, f^p) has no root: differentiating would make it one of Q_x too, so
            # Q_x = 0 and Q(x, f^p) would be a p-th power. This also drops the factors without f.
            found = [f for f, _ in self.polynomial.factor()[1] if not f.derivative(0).is_zero()]
        return [Equation(self.domain, factor).normalised() for factor in found]

    def normalised(self) -> Equation:
        """The multiple that is monic over GF(p); over Q, primitive with a positive first term."""
        lead, polynomial = int(self.polynomial.leading_coefficient()), self.polynomial
        if self.modulus is None:
            polynomial = polynomial / polynomial.content() * (1 if lead > 0 else -1)
        else:
            polynomial = polynomial * pow(lead, -1, self.modulus)
        return Equation(self.domain, polynomial, self.arguments)

    def reduced(self, domain: Domain) -> Equation:
        """The equation over GF(p), with f^(p^i) for f(x^(p^i)) where that makes it algebraic."""
        if not all(is_frobenius(argument, domain) for argument in self.arguments):
            return Equation.of(domain, self.terms, self.arguments)
        terms: dict[tuple[int, ...], int] = defaultdict(int)
        for (j, *others, i), c in self.terms.items():
            j += sum(e * k for e, (_, k) in zip(others, self.arguments, strict=True))
            terms[j, i] += c
        limit_degrees(max(j for j, _ in terms), self.height)
        return Equation.of(domain, terms)

    def moved(
        self, a: Iterable[Number], b: Iterable[Number], c: Iterable[Number] = (1,)
    ) -> Equation:
        """The equation of g, where f = (a·g + b)/c for polynomials in x with these coefficients.

        The change can be undone, so a minimal equation stays minimal.
        """
        times, plus, over, zero, power = map(self.domain.polynomial, (a, b, c, [], [1]))
        rows: list[Polynomial] = []
        for row in reversed(self.polynomials()):
            pairs = zip([*rows, zero], [zero, *rows], strict=True)
            rows = [same * plus + lower * times for same, lower in pairs]
            rows[0] += row * power
            power *= over
        return Equation.of_polynomials(self.domain, rows)

    def shifted(self, head: Sequence[Number]) -> Equation:
        """The equation of what is left of the root without these first terms."""
        return self.moved([0] * len(head) + [1], head)

    def __hash__(self) -> int:
        return hash(tuple(self.terms))

    def __reduce__(self) -> tuple[Any, ...]:
        return Equation.of, (self.domain, self.terms, self.arguments)

    def __repr__(self) -> str:
        return f"<Equation over {self.domain}: {self} = 0>"

    def __str__(self) -> str:
        values = [f"f({'-' if s < 0 else ''}{power_text('x', k)})" for s, k in self.arguments]
        names = (*self.domain.parameters, "x", "f(x)" if values else "f", *values)
        x = len(values) + 1
        terms = {(*e[x + 1 :], e[x], *e[:x]): int(c) for e, c in self.polynomial.terms()}
        return multivariate_text(terms, names)


def variables(arguments: Sequence[Argument]) -> list[str]:
    """FLINT's names for f(x), its other values and x."""
    return ["f", *(f"f{i}" for i in range(len(arguments))), "x"]


def is_frobenius(argument: Argument, domain: Domain) -> bool:
    """Whether f(sign·x^k) = f^k for every series over the domain."""
    (sign, k), p = argument, domain.modulus
    return p is not None and (sign > 0 or p == 2) and k == p ** multiplicity(k, p)


def limit_degrees(degree: int, height: int) -> None:
    if degree > MAX_DEGREE or height > MAX_HEIGHT or degree * height > MAX_AREA:
        raise LimitError(
            f"the equation is past the limits on its degrees: {MAX_DEGREE} in f, "
            f"{MAX_HEIGHT:,} in x, and {MAX_AREA:,} for the product of the two"
        )
