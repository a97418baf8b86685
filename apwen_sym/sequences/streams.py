"""Sequences that Python code produces: functions of the index, and iterators."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice

from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import Term, as_term, pack
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, in_time, watched

_LARGEST = 1 << 16


def _portion(done: int, wanted: int) -> int:
    """Portions double, so that a reader who stops early has wasted at most half the work."""
    return min(max(done, 3), _LARGEST, wanted - done)


def _as_array(values: Iterable[object]) -> Array:
    return pack([value if type(value) is int else as_term(value) for value in values])


@dataclass(frozen=True, repr=False)
class FunctionSequence(Seq):
    """f(0), f(1), ... Nothing is stored, so f may be called more than once on an index."""

    function: Callable[[int], object]

    def __repr__(self) -> str:
        # No address, so that a report on it is the same in every run.
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return f"<the values of the function {name}>"

    @property
    def can_jump(self) -> bool:
        return True

    @property
    def has_quick_residues(self) -> bool:
        return False

    def _term(self, n: int) -> Term:
        return as_term(self.function(n))

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(sys.maxsize)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        done = 0
        while size := _portion(done, n):
            yield _as_array(map(self.function, watched(range(done, done + size))))
            done += size


class Stream(Seq):
    """The terms of an iterator, drawn as needed.

    An iterator cannot start again, so what it gave is kept: one bit for each bit or sign.
    """

    def __init__(self, values: Iterable[object]) -> None:
        self._iterator = iter(values)
        self._kept: list[Array | _Packed] = []
        self._drawn = 0
        self._failure: BaseException | None = None

    def __repr__(self) -> str:
        return "<the terms of an iterator>"

    @property
    def has_quick_residues(self) -> bool:
        return False

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(sys.maxsize)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        for i in count():
            if i == len(self._kept) and not self._draw(n):
                return
            kept = self._kept[i]
            yield kept.unpack() if isinstance(kept, _Packed) else kept

    def _draw(self, wanted: int) -> bool:
        # Terms are lost with a failed portion, so going on would shift all that follow.
        if self._failure is not None:
            raise self._failure
        checkpoint()
        portion = islice(self._iterator, max(_portion(self._drawn, wanted), 0))
        try:
            # A time-out only cuts the portion short, so that a later reader misses nothing.
            chunk = _as_array(in_time(portion))
        except BaseException as error:
            self._failure = error
            raise
        if len(chunk):
            self._drawn += len(chunk)
            self._kept.append(_Packed.of(chunk) or chunk)
        return len(chunk) > 0


@dataclass(frozen=True)
class _Packed:
    """A chunk with at most two values, eight terms to the byte."""

    values: Array
    bits: Array
    size: int

    @classmethod
    def of(cls, chunk: Array) -> _Packed | None:
        if chunk.dtype == object or len(values := np.unique(chunk)) > 2:
            return None
        return cls(values, np.packbits(chunk != values[0]), len(chunk))

    def unpack(self) -> Array:
        return self.values.take(np.unpackbits(self.bits, count=self.size))
