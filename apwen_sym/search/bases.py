"""Where the theorem on bases answers in place of a search. docs/conjecture.md has the theorem."""

from __future__ import annotations

from functools import lru_cache

from apwen_sym.errors import LimitError

BASES = "automatic-bases"


def is_excluded(letters: int, length: int) -> bool:
    """Whether the theorem is to answer for this constant length, on at most so many letters.

    Two letters are left to the engines, which are quick there and assume less.

    >>> is_excluded(3, 6), is_excluded(3, 5), is_excluded(2, 6)
    (True, False, False)
    """
    return letters > 2 and _is_known_empty(length)


@lru_cache(maxsize=4096)
def _is_known_empty(base: int) -> bool:
    # Factoring loads FLINT, which a search on two letters does without.
    from apwen_sym.counting.count import count_is_zero

    try:
        return count_is_zero(base)
    except LimitError:
        return False
