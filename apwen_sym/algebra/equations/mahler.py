"""Linear Mahler equations over Q, as lists of their polynomial coefficients."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial


def linear_equation(base: int, rows: Sequence[Polynomial]) -> Equation:
    """rows[0] + rows[1]·f(x) + rows[2]·f(x^base) + ... = 0, without the rows' common factor.

    >>> print(linear_equation(2, [Q.polynomial(row) for row in ([], [2], [-2, 2])]))
    f(x)+x*f(x^2)-f(x^2)
    """
    common = reduce(lambda a, b: a.gcd(b), rows)
    coprime, values = [row // common for row in rows], range(1, len(rows))
    scale = math.lcm(*(int(row.denom()) for row in coprime))
    terms = {
        (*(int(j == k) for k in values), i): c
        for j, row in enumerate(coprime)
        for i, c in enumerate(Q.coefficients(row * scale))
    }
    return Equation.of(Q, terms, tuple((1, base**k) for k in values[:-1])).normalised()


def linear_rows(equation: Equation) -> tuple[int, list[Polynomial]] | None:
    """The way back, if the equation is linear in f(x), f(x^base), f(x^(base²)), ... for a base."""
    rows, width = equation.coefficients, len(equation.arguments) + 1
    base = min(k for _, k in equation.arguments)
    powers = tuple((1, base**k) for k in range(1, width))
    if equation.arguments != powers or any(sum(exponents) > 1 for exponents in rows):
        return None
    keys = [tuple(int(j == k) for k in range(width)) for j in range(-1, width)]
    return base, [rows.get(key, Q.polynomial([])) for key in keys]


def shifted_equation(equation: Equation, head: Sequence[Number]) -> Equation | None:
    """That of a linear equation's root without these first terms."""
    if (linear := linear_rows(equation)) is None:
        return None
    base, (rest, *rows) = linear
    start = Q.polynomial(head)
    rest = sum((row * Q.dilate(start, 1, base**k) for k, row in enumerate(rows)), rest)
    moved = [row.left_shift(len(head) * base**k) for k, row in enumerate(rows)]
    return linear_equation(base, [rest, *moved])
