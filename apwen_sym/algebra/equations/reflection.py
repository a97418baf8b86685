"""Equations P(x, f(x), f(-x)) = 0, whose roots are algebraic."""

from __future__ import annotations

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import Root, roots
from apwen_sym.errors import InputError, LimitError

MAX_DEGREE = 8
MAX_HEIGHT = 32
MAX_TERMS = 2**13

REFLECTED = (-1, 1)


def reflected_roots(equation: Equation) -> list[Root]:
    """Every root, each with its minimal equation in f(x) alone.

    Putting -x for x gives a second equation, and a root solves the resultant of the two.
    """
    in_f, in_g, in_x = equation.degrees
    if in_f + in_g > MAX_DEGREE or in_x > MAX_HEIGHT:
        raise _too_large()
    mirrored = {(k, j, i): c * (-1) ** i for (j, k, i), c in equation.terms.items()}
    other = Equation.of(equation.domain, mirrored, equation.arguments)
    resultant = equation.polynomial.resultant(other.polynomial, 1)
    if resultant.is_zero():
        raise InputError(
            "with -x for x the equation says the same again, so it leaves its root open; give "
            "another equation"
        )
    terms = equation.domain.monomials(resultant)
    alone = Equation.of(equation.domain, {(j, i): c for (j, _, i), c in terms.items()})
    return [root for root in roots(alone)[0] if solves(root, equation)] if alone.degree else []


def solves(root: Root, equation: Equation) -> bool:
    """The value of P is a function on a curve, where it has no more zeros than poles.

    If f has degrees d and h, then x has d² poles at most, and f(x) and f(-x) have d·h each.
    """
    d, h = root.equation.degree, root.equation.height
    in_f, in_g, in_x = equation.degrees
    enough = (in_f + in_g) * d * h + in_x * d * d + 1
    for n in (min(enough, 64), enough):
        if n > MAX_TERMS:
            raise _too_large()
        if not root.seems_to_solve(equation, n):
            return False
    return True


def _too_large() -> LimitError:
    return LimitError(
        f"an equation with f(-x) is past its limits: {MAX_DEGREE} for the degrees in f(x) and "
        f"f(-x) added up, {MAX_HEIGHT} in x, and {MAX_TERMS:,} terms to confirm a root"
    )
