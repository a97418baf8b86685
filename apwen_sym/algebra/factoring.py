"""Factoring polynomials in several variables, round two faults of the library.

python-flint 0.9 overflows while it sorts factors whose coefficients pass 2^31, except those over
Q as `fmpq_mpoly`. And over Q, FLINT can take minutes to find that a polynomial is irreducible.
"""

from __future__ import annotations

from typing import Any

import flint

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.errors import LimitError

# The largest modulus for which factors can be sorted. It is a prime.
SORTABLE = 2**31 - 1

MAX_DEGREE_IN_F = 64
MAX_DEGREE_IN_X = 512
MAX_AREA = 2048
MAX_TESTED_AREA = 2**14


def factorisation(
    polynomial: Multivariate, ordering: Any = "lex"
) -> tuple[int, list[tuple[Multivariate, int]]]:
    """The content, and the irreducible factors with their multiplicities.

    Over the integers, each factor is primitive and leads with a plus in that order of monomials.
    """
    if not isinstance(polynomial, flint.fmpz_mpoly):
        constant, found = polynomial.factor()
        return int(constant), [(factor, int(power)) for factor, power in found]
    names = polynomial.context().names()
    rational, whole = (
        flint.fmpq_mpoly_ctx.get(names, ordering),
        flint.fmpz_mpoly_ctx.get(names, ordering),
    )
    content, factors = rational.from_dict(polynomial.to_dict()).factor()
    return int(content.p), [
        (whole.from_dict({e: c.p for e, c in factor.terms()}), int(power))
        for factor, power in factors
    ]


def factoring_work(polynomial: Multivariate) -> int:
    """Roughly the nanoseconds that `factorisation` takes. The polynomial may be a dense one."""
    variables = polynomial.context().nvars() if hasattr(polynomial, "context") else 1
    return len(polynomial) * (len(polynomial) * 20 * words(polynomial) + 4000 * int(variables))


def words(polynomial: Multivariate) -> int:
    """The machine words of a large coefficient, judged from three of them."""
    n, coefficient = len(polynomial), getattr(polynomial, "coefficient", polynomial.__getitem__)
    sample = (int(coefficient(i)) for i in ((0, n // 2, n - 1) if n else ()))
    return 1 + max((c.bit_length() for c in sample), default=0) // 64


def square_free(polynomial: Multivariate) -> Multivariate:
    """Each factor that holds the first variable, once, unless its degree reaches the modulus."""
    return polynomial / polynomial.gcd(polynomial.derivative(0))


def distinct_factors(polynomial: Multivariate) -> list[Multivariate]:
    """The irreducible factors that hold f, of a polynomial over Z in f, x and any parameters."""
    polynomial = square_free(polynomial)
    in_f, *others = polynomial.degrees()
    in_x = sum(others)
    if in_f * in_x > MAX_TESTED_AREA:
        raise LimitError(
            f"over Q, the product of an equation's degrees is past the limit of {MAX_TESTED_AREA:,}"
        )
    image = Domain(SORTABLE).multivariate(polynomial.to_dict(), *polynomial.context().names())
    if any(factor.degrees()[0] == in_f for factor, _ in image.factor()[1]):
        return [polynomial]
    if in_f > MAX_DEGREE_IN_F or in_x > MAX_DEGREE_IN_X or in_f * in_x > MAX_AREA:
        raise LimitError(
            f"the equation is past the limits on factoring over Q: degree {MAX_DEGREE_IN_F} in f, "
            f"{MAX_DEGREE_IN_X} in x, and {MAX_AREA:,} for the product of the two; give the factor "
            "that is meant"
        )
    return [factor for factor, _ in factorisation(polynomial)[1]]
