"""Hankel determinants by their definition: an oracle that shares no code with the fast routes."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mat, fmpz_mat

from apwen_sym.errors import PrecisionError


def hankel_determinant(terms: Sequence[int | Fraction], n: int) -> int | Fraction:
    """H_n = det(a_(i+j)) for 0 ≤ i, j < n, exactly, in about n^4 bit operations. H_0 is 1.

    >>> [hankel_determinant([1, -1, -1, 1, -1], n) for n in range(4)]
    [1, 1, -2, 4]
    """
    if len(terms) < 2 * n - 1:
        raise PrecisionError(f"H_{n} needs {2 * n - 1} terms, but only {len(terms)} are given")
    used = list(terms[: max(2 * n - 1, 0)])
    if all(isinstance(term, int) for term in used):
        whole = [term.numerator for term in used]
        return int(fmpz_mat(n, n, [x for i in range(n) for x in whole[i : i + n]]).det())
    exact = [fmpq(term.numerator, term.denominator) for term in used]
    value = fmpq_mat(n, n, [x for i in range(n) for x in exact[i : i + n]]).det()
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))
