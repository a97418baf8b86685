"""Polynomials over the integers, to and from text. Reading one does not load SymPy."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence

from apwen_sym.errors import LimitError
from apwen_sym.support.integers import format_integer
from apwen_sym.syntax.grammar import parse_formula
from apwen_sym.syntax.tree import Algebra, Node

Polynomial = dict[tuple[int, ...], int]

MAX_DEGREE = 10**6
MAX_COEFFICIENT_DIGITS = 10**4
MAX_WORK = 10**6

_MAX_COEFFICIENT = 10**MAX_COEFFICIENT_DIGITS


def parse_polynomial(text: str, variables: Sequence[str]) -> Polynomial:
    """The non-zero coefficients of a polynomial, by tuple of exponents. "a = b" stands for a - b.

    Powers are ^, ** or superscripts, and * may be left out. Where x is the first variable, the
    others may be written as functions of it: f(x). Past the limits on length, nesting, degree,
    size of coefficients and work of multiplying out, the text is refused with `LimitError`.

    >>> parse_polynomial("1 − x − x²", ["x"])
    {(0,): 1, (1,): -1, (2,): -1}
    >>> parse_polynomial("x f(x)^2 = 2(f - 1)", ["x", "f"])
    {(1, 2): 1, (0, 1): -2, (0, 0): 2}
    """
    series = variables[1:] if variables and variables[0] == "x" else ()
    return polynomial_of(parse_formula(text, variables, series=series), variables)


def polynomial_of(tree: Node, variables: Sequence[str]) -> Polynomial:
    """The same for a tree in these variables."""
    return _Polynomials(variables).evaluate(tree)


def parse_number(text: str) -> int:
    """The integer that a formula without variables stands for.

    >>> parse_number("10^3 + 9")
    1009
    """
    return parse_polynomial(text, ()).get((), 0)


def format_polynomial(polynomial: Mapping[tuple[int, ...], int], variables: Sequence[str]) -> str:
    """Text that `parse_polynomial` reads back, with the terms in the order given.

    >>> format_polynomial({(1, 2): 1, (0, 1): -2, (0, 0): 1}, ["x", "f"])
    'x*f^2-2*f+1'
    """
    terms = []
    for exponents, coefficient in polynomial.items():
        pairs = zip(variables, exponents, strict=True)
        factors = [name if e == 1 else f"{name}^{e}" for name, e in pairs if e]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, format_integer(abs(coefficient)))
        terms.append(("-" if coefficient < 0 else "+") + "*".join(factors))
    return "".join(terms).removeprefix("+") or "0"


class _Polynomials(Algebra[Polynomial]):
    def __init__(self, variables: Sequence[str]) -> None:
        self._variables = variables
        self._work = 0

    def number(self, value: int) -> Polynomial:
        return _checked({(0,) * len(self._variables): value})

    def variable(self, name: str) -> Polynomial:
        return {tuple(int(name == other) for other in self._variables): 1}

    def add(self, terms: list[Polynomial]) -> Polynomial:
        total: Polynomial = defaultdict(int)
        for term in terms:
            for exponents, coefficient in term.items():
                total[exponents] += coefficient
        return _checked(total)

    def multiply(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self._spend(_size(a) * _size(b))
        product: Polynomial = defaultdict(int)
        for left, c in a.items():
            for right, d in b.items():
                product[tuple(map(operator.add, left, right))] += c * d
        return _checked(product)

    def power(self, a: Polynomial, exponent: int) -> Polynomial:
        if exponent >= 0 and list(a.values()) == [1]:
            return _checked({tuple(e * exponent for e in exponents): 1 for exponents in a})
        return super().power(a, exponent)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise LimitError(
                f"multiplying out the formula is past the limit of {MAX_WORK:,} steps; "
                "use smaller powers"
            )


def _size(polynomial: Polynomial) -> int:
    """The number of terms, a long coefficient counting as several."""
    return sum(1 + c.bit_length() // 1024 for c in polynomial.values())


def _checked(polynomial: Polynomial) -> Polynomial:
    for exponents, coefficient in polynomial.items():
        if max(exponents, default=0) > MAX_DEGREE:
            raise LimitError(f"the degree of the formula is past the limit of {MAX_DEGREE:,}")
        if abs(coefficient) >= _MAX_COEFFICIENT:
            raise LimitError(
                f"a number in the formula is past the limit of {MAX_COEFFICIENT_DIGITS:,} digits"
            )
    return {exponents: c for exponents, c in polynomial.items() if c}
