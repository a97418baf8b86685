"""The two criteria on finitely many terms (Theorems 1.1 and 1.5)."""

from __future__ import annotations

from collections.abc import Sequence

from apwen_sym.support.arrays import Array, np
from apwen_sym.verdict import Alphabet

# Instances tested at once: few enough for every pass over them to stay in the cache.
BLOCK = 1 << 18


def positions(n: int, alphabet: Alphabet) -> tuple[int, ...]:
    """The indices of the terms in instance n of the criterion."""
    later = (2 * n + 1, 2 * n + 2)
    return (n, *later) if alphabet is Alphabet.BITS else (n, n + 1, *later)


def first_failure(terms: Sequence[int] | Array, alphabet: Alphabet) -> int | None:
    """The least n at which the criterion fails, among those with 2n + 2 < len(terms).

    The terms are letters of the alphabet. The condition c_0 = 1 on bits is the caller's to check.

    >>> first_failure([1, 0, 1, 1, 0], Alphabet.BITS)
    1
    """
    x = np.asarray(terms)
    count = (len(x) - 1) // 2
    for begin in range(0, count, BLOCK):
        end = min(begin + BLOCK, count)
        found = block_failure(
            x[begin : end + 1] != 1, x[2 * begin + 1 : 2 * end + 1] != 1, alphabet
        )
        if found is not None:
            return begin + found
    return None


def block_failure(low: Array, high: Array, alphabet: Alphabet) -> int | None:
    """The first of m consecutive instances to fail, counted from the first, n.

    Both arrays are True where a term is not 1: `low` for the m + 1 terms from n, and `high` for
    the 2m from 2n + 1. On either alphabet, an instance holds when an odd number of its terms are
    not 1.
    """
    # Read as one number, two bytes that differ are 1 or 256. Strided reads are far slower.
    odd = high.view(np.uint16) - np.uint16(1) < 256
    odd ^= low[:-1]
    if alphabet is Alphabet.SIGNS:
        odd ^= low[1:]
    return None if odd[first := int(odd.argmin())] else first
