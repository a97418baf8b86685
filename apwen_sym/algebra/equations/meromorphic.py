"""Which algebraic series are quotients of two series over the p-adic integers Z_p.

Call such a series *meromorphic*. Sums, products and quotients of them are so again, whatever
cancels, and finitely many of the terms of one show whether p is in any denominator. The proofs
are in docs/formulas.md.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

import flint

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.integrality import content_valuation
from apwen_sym.algebra.numbers import multiplicity
from apwen_sym.algebra.polynomials import Polynomial, valuation
from apwen_sym.errors import LimitError

MAX_TERMS = 2**12
MAX_SIZE = 2**22


def deciding_precision(equation: Equation, p: int) -> int:
    """n such that a meromorphic root has residues if its first n terms do. `equation` is minimal.

    Its poles α with |α| < 1 are among the w such zeros of the leading row, so v(α) ≥ 1/w. After n
    terms with residues, every row has a valuation of n·v(α) or more at a pole. But the rows have
    no common zero, and Bézout's identity says how small they can be together.
    """
    lead = equation.coefficients[equation.degree,]
    lead = lead.right_shift(valuation(lead))
    lead = flint.fmpq_poly((lead // lead.gcd(lead.derivative())).numer())
    least = content_valuation(lead, p)
    w = next(i for i, c in enumerate(lead.coeffs()) if c and multiplicity(int(c), p) == least)
    if w == 0:
        return equation.height + 1
    _limit(equation.height**2 * max(map(Q.height, equation.coefficients.values())), MAX_SIZE)
    mixtures = (sum(row * t**j for (j,), row in equation.coefficients.items()) for t in count())
    coprime = next(mixture for mixture in mixtures if lead.gcd(mixture).is_one())
    inverse = lead.xgcd(coprime)[2]
    n = w * multiplicity(int(inverse.denom()), p) + 1
    return max(_limit(n, MAX_TERMS), equation.height + 1)


def has_whole_root(unit: Callable[[int], Polynomial], area: int, index: int, p: int) -> bool:
    """Whether u^(1/index) has residues, for a series u = 1 + ... that has them.

    By Dwork's lemma, that is when p·index divides u(x^p) - u(x)^p in Z_p[[x]]. If the degrees of
    the equation of u multiply to `area`, the difference has one of degree 2p·area in x at most.
    """
    if index % p:
        return True
    n = _limit(2 * p * area + 1, MAX_TERMS)
    u = Q.expand(unit, n)
    _limit(n * Q.height(u), 16 * MAX_SIZE)
    return content_valuation(Q.dilate(u, 1, p, n) - u.pow_trunc(p, n), p) > multiplicity(index, p)


def solves_by_one_root(equation: Equation, p: int) -> bool | None:
    """Whether the roots of a minimal equation are meromorphic, if one radical expresses them.

    That is so in degree 1 and 2, and for a·f^k + c. For any other equation the answer is None.
    """
    k, rows = equation.degree, equation.coefficients
    a, b, c = (rows.get((j,)) or Q.polynomial([]) for j in (k, 1, 0))
    if k == 1:
        return True
    if k > 2 and len(rows) > 2:
        return None
    u = Q.polynomial([1])
    for part, sign in [(b * b - 4 * a * c, 1)] if k == 2 else [(c, 1), (a, -1)]:
        for factor, e in part.right_shift(valuation(part)).factor_squarefree()[1]:
            _limit(u.degree() + factor.degree() * (sign * e % k), MAX_TERMS)
            u *= (factor / factor[0]) ** (sign * e % k)
    # With p in a denominator, u has a zero with |α| < 1, whose order is no multiple of k.
    return content_valuation(u, p) >= 0 and has_whole_root(u.truncate, u.degree(), k, p)


def _limit(size: int, limit: int) -> int:
    if size > limit:
        raise LimitError("a proof that every term has a residue is past the limit on size")
    return size
