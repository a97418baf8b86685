"""The values that terms take, and arrays and streams of them."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

from apwen_sym.algebra.numbers import is_parametric
from apwen_sym.errors import InputError
from apwen_sym.sequences.notation import as_letter
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint
from apwen_sym.support.integers import as_rational, excerpt

# A sequence with parameters has terms of the class `Ratio` instead, which act as numbers do.
Term = int | Fraction | str

CHUNK = 1 << 20


class Cursor:
    """Takes terms from a stream of chunks, in whatever portions are wanted."""

    def __init__(self, chunks: Iterator[Array]) -> None:
        self._chunks = chunks
        self._rest: Array = np.empty(0, np.int8)

    def take(self, n: int) -> Array:
        """The next n terms, perhaps as a view of a chunk; fewer only at the end of the stream."""
        parts = []
        while len(self._rest) < n:
            checkpoint()
            parts.append(self._rest)
            n -= len(self._rest)
            following = next(self._chunks, None)
            if following is None:
                self._rest = self._rest[:0]
                break
            self._rest = following
        parts.append(self._rest[:n])
        self._rest = self._rest[n:]
        return np.concatenate(parts) if len(parts) > 1 else parts[0]


def as_term(value: object) -> Term:
    """`value` as an int, a Fraction or a name, whichever library made it. "1" and "+" are 1."""
    if type(value) is int:
        return value
    if isinstance(value, str):
        return _spelled(value)
    if isinstance(value, np.integer | np.bool_):
        return int(value)
    if (number := as_rational(value)) is not None:
        return number
    if is_parametric(value):
        return cast(Term, value)
    if isinstance(value, numbers.Real):
        raise InputError(
            f"the term {excerpt(value)} is not exact; give integers or fractions, never floats"
        )
    raise InputError(
        f"the term {excerpt(value)} has the type {type(value).__name__}; "
        "convert it to an integer or a fraction"
    )


_spelled = lru_cache(maxsize=256)(as_letter)


def pack(values: list[Any]) -> Array:
    """An array of these terms: int8 where they fit, else Python objects, so nothing is rounded."""
    return pack_integers(values) if set(map(type, values)) <= {int} else np.array(values, object)


def pack_integers(values: list[int]) -> Array:
    """The same for values that are known to be of the type int."""
    with suppress(ValueError):
        # This is four times as fast as NumPy's reading of a list.
        if (small := bytearray(values)).isascii():
            return np.frombuffer(small, np.int8)
    with suppress(OverflowError):
        return np.array(values, dtype=np.int8)
    return np.array(values, dtype=object)
