"""Equations over Q for the sum, the product and the powers of algebraic series, by resultants.

Before any factoring, their degrees are held to the limits.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from apwen_sym.algebra.domain import Monomials, Q
from apwen_sym.algebra.equations.equation import MAX_HEIGHT, Equation
from apwen_sym.algebra.polynomials import Multivariate, Polynomial
from apwen_sym.errors import LimitError

MAX_DEGREE = 32
MAX_AREA = 2**13
MAX_SIZE = 2**23

_SPACE = Q.context("y", "f", "x")
_Y, _F, _ = _SPACE.gens()


def of_polynomial(polynomial: Polynomial) -> Equation:
    _limit(1, polynomial.degree())
    return Equation.of_polynomials(Q, [-polynomial, Q.polynomial([1])])


def of_sum(a: Equation, b: Equation) -> Equation:
    """An equation of the sum of a root of each. Like the next two, it may be reducible."""
    return _resultant(a, b, _F - _Y, _Y**0)


def of_product(a: Equation, b: Equation) -> Equation:
    return _resultant(a, b, _F, _Y)


def of_power(base: Equation, exponent: Fraction) -> Equation:
    top, index = exponent.as_integer_ratio()
    _limit(base.degree * index, base.height * abs(top), _bits(base) * abs(top))
    terms = base.terms
    if top < 0:
        terms = {(base.degree - j, i): c for (j, i), c in terms.items()}
    if abs(top) > 1:
        in_y = _SPACE.from_dict({(j, 0, i): c for (j, i), c in terms.items()})
        terms = _without_y(in_y.resultant(_F - _Y ** abs(top), "y"))
    return Equation.of(Q, {(j * index, i): c for (j, i), c in terms.items()})


def times_power_of_x(equation: Equation, k: int) -> Equation:
    """The equation of x^k times the root. It is minimal if that one is."""
    terms = {(j, i - k * j): c for (j, i), c in equation.terms.items()}
    low = min(i for _, i in terms)
    _limit(equation.degree, max(i for _, i in terms) - low)
    return Equation.of(Q, {(j, i - low): c for (j, i), c in terms.items()})


def minimal_factor(equation: Equation, expansion: Callable[[int], Polynomial]) -> Equation:
    """The irreducible factor that vanishes at a root: one does, so rule out all the others."""
    factors, n = equation.factors(), 8
    while len(factors) > 1:
        root = Q.expand(expansion, n)
        factors = [factor for factor in factors if factor.at(root, n).is_zero()]
        n *= 2
    return factors[0]


def _resultant(a: Equation, b: Equation, top: Multivariate, bottom: Multivariate) -> Equation:
    """What f satisfies if y is a root of a, and top/bottom is one of b."""
    if a.degree < b.degree:
        a, b = b, a
    _limit(
        a.degree * b.degree,
        a.degree * b.height + b.degree * a.height,
        a.degree * _bits(b) + b.degree * _bits(a),
    )
    moved = _SPACE.constant(0)
    for j in reversed(range(b.degree + 1)):
        row = _SPACE.from_dict({(0, 0, i): c for (k, i), c in b.terms.items() if k == j})
        moved = moved * top + row * bottom ** (b.degree - j)
    in_y = _SPACE.from_dict({(j, 0, i): c for (j, i), c in a.terms.items()})
    return Equation.of(Q, _without_y(in_y.resultant(moved, "y")))


def _without_y(polynomial: Multivariate) -> Monomials:
    return {(int(j), int(i)): int(c) for (_, j, i), c in polynomial.terms()}


def _bits(equation: Equation) -> int:
    return int(sum(abs(c) for c in equation.terms.values())).bit_length()


def _limit(in_f: int, in_x: int, bits: int = 1) -> None:
    area = in_f * in_x
    if in_f > MAX_DEGREE or in_x > MAX_HEIGHT or area > MAX_AREA or area * bits > MAX_SIZE:
        raise too_large()


def too_large() -> LimitError:
    return LimitError(
        f"the equation of the formula is past the limits on its size: degree {MAX_DEGREE} in f, "
        f"{MAX_HEIGHT:,} in x, and {MAX_AREA:,} for the product of the two"
    )
