"""Proving that no term of a series over Q has the prime p in its denominator.

Call a series *bounded* if one power of p clears p from all its denominators. Scale a bounded
algebraic series so that p divides no denominator and not every numerator. Its residues are then a
non-zero root of an equation of the same degree h in x, and such a root has a non-zero term at an
index of h or less. So the least p-adic valuation of all the terms is that of the first h + 1.
"""

from __future__ import annotations

import math

from apwen_sym.algebra.equations.roots import MAX_WORK, Root, substituted, substitution_cost
from apwen_sym.algebra.numbers import NoResidueError, Number, multiplicity
from apwen_sym.algebra.polynomials import Polynomial

# How far a term without a residue is sought, where there is no proof that all have one.
SAMPLED_TERMS = 256


def content_valuation(series: Polynomial, p: int) -> float:
    """The least p-adic valuation of the coefficients of a polynomial over Q."""
    if series.is_zero():
        return math.inf
    return multiplicity(int(series.numer().content()), p) - multiplicity(int(series.denom()), p)


def tail_valuation(root: Root, p: int) -> tuple[int, float] | None:
    """(n, w) such that every term from index n on has a valuation of w or more, if one is found.

    The tail g solves c·g + r(x) + x·R(x, g) = 0 with a constant c ≠ 0, and R(x, 0) = 0. Let w be
    the valuation of r/c, and put g = p^w·h. If p is then in no denominator of the equation for h,
    divided by c·p^w, that equation gives each term of h from earlier ones without dividing by p.
    """
    equation, least = root.equation, len(root.start) + 1
    cost = substitution_cost(equation.coefficients, root.domain) * equation.degree
    for n in sorted({least, max(least, equation.height + 1)}):
        head = root.domain.expand(root.expansion, n)
        if cost * n * (1 + n * root.domain.height(head) // 2000) > 10 * MAX_WORK:
            break
        rows = substituted(equation, equation.coefficients, head, n)
        zeros = (0,) * len(equation.arguments)
        if (0, *zeros) not in rows:
            return n, math.inf
        c = content_valuation(rows[1, *zeros].truncate(1), p)
        w = content_valuation(rows[0, *zeros], p) - c
        if all(content_valuation(row, p) + w * (sum(e) - 1) >= c for e, row in rows.items()):
            return n, w
    return None


def require_residues(terms: list[Number], p: int) -> None:
    """Refuse terms of which one has p in its denominator."""
    for index, term in enumerate(terms):
        if term.denominator % p == 0:
            raise no_residue(f"term {index}", p)


def no_residue(which: str, p: int) -> NoResidueError:
    return NoResidueError(
        f"{which} of the series has no residue, as {p} divides its denominator; "
        "choose another modulus"
    )
