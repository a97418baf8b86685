"""Streaming a fixed point in linear time and bounded memory, with letters numbered from 0."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

from apwen_sym.sequences.tables import digits
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import CHUNK, pack
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint

_SLICE = 1 << 16
_KEPT_BYTES = 1 << 25


class Table:
    """A morphism on the letters 0, 1, ...: its images end to end, and their lengths."""

    def __init__(self, flat: Array, lengths: Array) -> None:
        self.flat = flat
        self.lengths = lengths.astype(np.int64)
        self.starts = np.cumsum(self.lengths) - self.lengths
        uniform = self.lengths.min() == self.lengths.max()
        self._rows = flat.reshape(len(lengths), int(lengths[0])) if uniform else None

    def __call__(self, word: Array) -> Array:
        if self._rows is not None:
            return self._rows.take(word, axis=0).ravel()
        lengths, starts = self.lengths[word], self.starts[word]
        size = int(lengths.sum())
        if size > 64 * len(word):
            spans = zip(starts.tolist(), lengths.tolist(), strict=True)
            return np.concatenate([self.flat[start : start + length] for start, length in spans])
        shifts = np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
        return np.asarray(self.flat.take(shifts + np.arange(size)))

    def lengths_after(self, inner: Table) -> Array:
        """The lengths of the images under `inner` and then this morphism."""
        sums = np.concatenate([[0], np.cumsum(self.lengths[inner.flat])])
        return np.asarray(sums[inner.starts + inner.lengths] - sums[inner.starts])

    def after(self, inner: Table) -> Table:
        """The composition that applies `inner` first."""
        return Table(self(inner.flat), self.lengths_after(inner))

    def stream(self, chunks: Iterable[Array]) -> Iterator[Array]:
        """The image of a stream, in chunks no longer than CHUNK plus one image."""
        for chunk in chunks:
            for begin in range(0, len(chunk), _SLICE):
                checkpoint()
                word = chunk[begin : begin + _SLICE]
                ends = np.cumsum(self.lengths[word])
                for part in np.split(word, np.searchsorted(ends, range(CHUNK, ends[-1], CHUNK))):
                    if len(image := self(part)):
                        yield image


def stream_image(sigma: Table, outer: Table, size: int) -> Iterator[Array]:
    """The image under `outer` of the fixed point of `sigma` that starts with 0.

    First σ is raised to a power whose images hold about `size` letters. That gives NumPy long
    runs to copy even where σ grows slowly, as 0->01, 1->1 does.
    """
    while sigma.lengths_after(sigma).sum() <= size:
        sigma = sigma.after(sigma)
    if outer.lengths_after(sigma).sum() <= 16 * size:
        # x = σ(x), so the last pass can apply both morphisms to a much shorter word.
        outer = outer.after(sigma)
    return outer.stream(_fixed_point(sigma))


def stream_form(form: UniformForm) -> Iterator[Array]:
    """The terms of an automaton."""
    table, values = form.tables()
    rows, outputs = np.array(table, np.int32), pack(values)
    if form.order == "msd":
        ones = np.ones(len(rows), np.int64)
        yield from stream_image(Table(rows.ravel(), ones * form.base), Table(outputs, ones), _SLICE)
        return
    # A block shares its high digits, which act on the states that the low digits reach.
    low = rows[0]
    while len(low) * form.base <= _SLICE:
        low = rows[low].T.ravel()
    for high in count():
        states = np.arange(len(rows))
        for digit in digits(high, form.base):
            states = rows[states, digit]
        yield outputs[states].take(low)


def _fixed_point(sigma: Table) -> Iterator[Array]:
    """With σ(0) = 0·u, the fixed point is 0·u·σ(u)·σ²(u)..."""
    yield sigma.flat[:1]
    block = sigma.flat[1 : sigma.lengths[0]]
    yield block
    while True:
        parts, kept = [], 0
        for part in sigma.stream([block]):
            yield part
            kept += part.nbytes
            if kept <= _KEPT_BYTES:
                parts.append(part)
        if kept > _KEPT_BYTES:
            break
        block = np.concatenate(parts)
    # Later blocks are too long to keep, so each is made afresh from the last one that was.
    parts.clear()
    for depth in count(2):
        chunks: Iterable[Array] = [block]
        for _ in range(depth):
            chunks = sigma.stream(chunks)
        yield from chunks
