"""Linear relations among series, with polynomials for multipliers: Hermite–Padé approximation.

Every guess of an equation is such a relation. The kinds differ only in their columns, which may
be the powers of a series, its derivatives, or its values f(x^k).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

import flint

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import WORD_PRIME
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.errors import LimitError
from apwen_sym.support.context import checkpoint

MAX_WORK = 10**8


def powers(f: Polynomial, degree: int, n: int, domain: Domain) -> list[Polynomial]:
    """The columns 1, f, ..., f^degree, to n terms."""
    one = domain.polynomial([1])
    return list(accumulate([f] * degree, lambda a, b: domain.product(a, b, n), initial=one))


def hermite_pade(
    columns: Sequence[Polynomial], height: int, n: int, domain: Domain
) -> list[Polynomial] | None:
    """P_0, P_1, ... of degree at most `height`, not all 0, with Σ P_j·columns[j] = O(x^n).

    It is None if there are none. The domain is Q or GF(p).

    >>> from apwen_sym.algebra.domain import Q
    >>> catalan = Q.polynomial([1, 1, 2, 5, 14, 42, 132, 429])
    >>> one, linear, square = hermite_pade(powers(catalan, 2, 8, Q), 1, 8, Q)
    >>> Q.coefficients(linear / one[0]), Q.coefficients(square / one[0])
    ((-1,), (0, 1))
    """
    if domain.modulus is not None:
        return _by_order_basis([column.truncate(n) for column in columns], height, n, domain)
    scale = math.lcm(*(int(column.denom()) for column in columns))
    whole = [(column.truncate(n) * scale).numer() for column in columns]
    # A relation over Q gives one modulo every prime, where it is far quicker to rule out.
    word = Domain(WORD_PRIME)
    found = _by_order_basis([word.of_scalars(column.coeffs()) for column in whole], height, n, word)
    if found is None:
        return None
    # Small coefficients show in their residues, which spares the linear algebra over Q.
    lifted = _lifted(found, domain)
    if not sum(row.mul_low(column, n) for row, column in zip(lifted, columns, strict=True)):
        return lifted
    for bound in sorted({max(map(len, found)) - 1, height}):
        if (kernel := _by_nullspace(whole, bound, n)) is not None:
            return [domain.of_scalars(row) for row in kernel]
    return None


def _lifted(rows: list[Polynomial], domain: Domain) -> list[Polynomial]:
    """Whole polynomials with these residues up to a factor: small ones, if there are any."""
    unit = pow(next(int(c) for row in rows for c in row.coeffs() if c), -1, WORD_PRIME)
    scale, half = 1, WORD_PRIME // 2
    for c in (int(c) * unit for row in rows for c in row.coeffs()):
        near = Fraction(c * scale % WORD_PRIME, WORD_PRIME).limit_denominator(2**30 // scale)
        scale *= near.denominator
    return [
        domain.polynomial((int(c) * unit * scale + half) % WORD_PRIME - half for c in row.coeffs())
        for row in rows
    ]


def _by_order_basis(
    rests: list[Polynomial], height: int, n: int, domain: Domain
) -> list[Polynomial] | None:
    """Beckermann and Labahn's iteration. Coefficient i of P_j stands at i·len(rests) + j.

    Before step t, the rows are a basis of the relations to order t, and `rests` are their sums.
    A row is changed only by a shorter one, so one that passes the height can be dropped.
    """
    width = len(rests)
    basis = [domain.polynomial([1]).left_shift(j) for j in range(width)]
    for order in range(n + 1):
        checkpoint()
        if done := [row for row, rest in zip(basis, rests, strict=True) if rest.is_zero()]:
            packed = min(done, key=len).coeffs()
            return [domain.of_scalars(packed[j::width]) for j in range(width)]
        if live := [(i, c) for i, rest in enumerate(rests) if (c := rest[order])]:
            pivot, lead = min(live, key=lambda pair: len(basis[pair[0]]))
            for i, c in live:
                if i != pivot:
                    rests[i] -= rests[pivot] if c == lead else rests[pivot] * (c / lead)
                    basis[i] -= basis[pivot] if c == lead else basis[pivot] * (c / lead)
            rests[pivot] = rests[pivot].left_shift(1).truncate(n)
            basis[pivot] = basis[pivot].left_shift(width)
            if len(basis[pivot]) > width * (height + 1):
                del basis[pivot], rests[pivot]
        if not basis:
            break
    return None


def _by_nullspace(columns: list[Polynomial], height: int, n: int) -> list[list[int]] | None:
    size = height + 1
    if (len(columns) * size) ** 2 * max(column.height_bits() for column in columns) > MAX_WORK:
        raise LimitError("finding the equation from its terms is past the limit on work")
    shifted = [([0] * i + column.coeffs() + [0] * n)[:n] for column in columns for i in range(size)]
    kernel, nullity = flint.fmpz_mat(shifted).transpose().nullspace()
    if nullity == 0:
        return None
    return [[int(kernel[j * size + i, 0]) for i in range(size)] for j in range(len(columns))]
