"""Fitting a pattern to finitely many determinants. A fit is never a proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, log2

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.patterns.laws import LAWS
from apwen_sym.patterns.laws.base import Fit, Law
from apwen_sym.patterns.laws.periodic import Periodic
from apwen_sym.support.context import checkpoint


def fit(values: Sequence[Number], field: Domain, *, may_end: bool) -> tuple[Fit | None, int]:
    """The first law that enough of H_1, H_2, ... confirm, and 0.

    Failing that, one that is at least half confirmed, and how many more orders it needs at least.
    Only if `may_end` is it said that the determinants end in zeros.
    """
    h, nearest = [field.scalar(x) for x in [1, *values]], list[tuple[Fit | None, int]]()
    for found in (found for law in LAWS for found in law.fits(values, h, field)):
        checkpoint()
        if may_end or not ends_in_zeros(found.law):
            counts = list(_confirmations(found, h, field))
            missing = max(0, *(needed - count for count, needed in counts))
            if not missing:
                return found, 0
            if all(2 * count >= needed for count, needed in counts):
                nearest.append((found, missing))
    return min(nearest, key=lambda pair: pair[1], default=(None, 0))


def ends_in_zeros(law: Law) -> bool:
    """By Kronecker's theorem, this law says that the series is rational."""
    return isinstance(law, Periodic) and law.period == (0,)


def _confirmations(found: Fit, h: Sequence[Scalar], field: Domain) -> Iterator[tuple[int, int]]:
    """How many orders confirm and how many must: of all, and of those that say more than 0 = 0."""
    law, fitted, step = found
    # Residues agree by chance more often than rationals do.
    needed = fitted / 2 if field.modulus is None else max(fitted, 16 / log2(field.modulus))
    yield len(h) - 1 - fitted, max(3, step, ceil(needed))
    # Final zeros stand for a recurrence of the terms, on which the caller tests them.
    if not ends_in_zeros(law):
        telling = [law.confirms(h, n) for n in range(1, len(h))]
        yield sum(telling[fitted:]), max(3, ceil(sum(telling[:fitted]) / 2))
