"""Finding that the root of a Mahler equation is a quotient of polynomials."""

from __future__ import annotations

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import Root
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.errors import LimitError

MAX_HEIGHT = 256


def as_quotient(root: Root) -> Equation | None:
    """The equation of degree 1, if a quotient guessed from the terms is exactly the root."""
    domain = root.domain
    height = min(2 * (root.equation.height + len(root.start)) + 8, MAX_HEIGHT)
    # The quotient must start as the root does, since only one solution starts so.
    if domain.parameters or len(root.start) >= 2 * height:
        return None
    n = 2 * height + 16
    try:
        guess = hermite_pade(
            powers(domain.expand(root.expansion, n), 1, n, domain), height, n, domain
        )
    except LimitError:
        return None
    if guess is None or not guess[1][0] or not solves_exactly(root.equation, -guess[0], guess[1]):
        return None
    return Equation.of_polynomials(domain, guess)


def solves_exactly(equation: Equation, top: Polynomial, bottom: Polynomial) -> bool:
    """True if top/bottom is shown to be a root, within a limit on work."""
    domain, degrees = equation.domain, equation.degrees[:-1]
    arguments = (1, 1), *equation.arguments
    values = [[domain.dilate(part, *argument) for part in (top, bottom)] for argument in arguments]
    size = sum(d * max(len(a), len(b)) for d, (a, b) in zip(degrees, values, strict=True))
    if size * len(equation.coefficients) > 10**6:
        return False
    total = domain.polynomial([])
    for exponents, row in equation.coefficients.items():
        for e, degree, (a, b) in zip(exponents, degrees, values, strict=True):
            row = row * a**e * b ** (degree - e)
        total += row
    return bool(total.is_zero())
