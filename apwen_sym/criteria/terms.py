"""The two criteria on finitely many terms (Theorems 1.1 and 1.5)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from apwen_sym.sequences.base import Array
from apwen_sym.verdict import Alphabet


def first_failure(terms: Sequence[int] | Array, alphabet: Alphabet) -> int | None:
    """The least n at which the criterion fails, among those with 2n + 2 < len(terms).

    The terms are letters of the alphabet. The condition c_0 = 1 on bits is the caller's to check.

    >>> first_failure([1, 0, 1, 1, 0], Alphabet.BITS)
    1
    """
    x = np.asarray(terms) != 1
    count = (len(x) - 1) // 2
    if count <= 0:
        return None
    odd = x[:count] ^ x[1 : 2 * count : 2] ^ x[2 : 2 * count + 1 : 2]
    if alphabet is Alphabet.SIGNS:
        odd ^= x[1 : count + 1]
    return None if odd.all() else int(odd.argmin())
