"""Testing the criterion on a stream of terms, in bounded memory, up to the first failure."""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.criteria.terms import BLOCK, block_failure
from apwen_sym.criteria.verdicts import (
    choose_alphabet,
    known_letters,
    refuted_at,
    relabelled,
    starts_with_zero,
)
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import Cursor
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet, Verdict

_PATIENCE = 1000
_CUT_SHORT = "the scan ends there, as later terms are past a limit on size or work"


class _Reader:
    """Hands out the first `limit` terms as "is not 1", and watches which letters they use."""

    def __init__(self, sequence: Seq, asked: Alphabet | None, limit: int) -> None:
        self._cursor, self._asked, self._limit = sequence.cursor(limit), asked, limit
        # Finding the letters of many terms in advance would cost more than the whole scan.
        known = sequence.letters if sequence.length is None else None
        self.letters: set[object] = {*(known or ()), *known_letters(sequence)}
        self.alphabet = choose_alphabet(self.letters, asked)
        self.count = self.checked = 0

    def take(self, n: int) -> Array:
        checkpoint()
        terms = self._cursor.take(min(n, self._limit - self.count))
        self.count += len(terms)
        if fresh := _letters(terms) - self.letters:
            self.letters |= fresh
            self.alphabet = choose_alphabet(self.letters, self._asked)
        return np.asarray(terms != 1)


def _letters(terms: Array) -> set[object]:
    if terms.dtype == object or not len(terms):
        return set(terms.tolist())
    least, most = int(terms.min()), int(terms.max())
    if least < -1 or most > 1:
        return set(np.unique(terms).tolist())
    # The least unsigned value is the quickest way to look for a 0.
    between = most - least == 2 and terms.view(f"u{terms.itemsize}").min() == 0
    return {least, most, 0} if between else {least, most}


def scan(
    sequence: Seq,
    alphabet: Alphabet | None,
    limit: int,
    progress: Progress = silent,
    *,
    or_fewer: bool = False,
) -> Verdict:
    """The verdict on the first `limit` terms: "refuted" or "bounded".

    A second pass at half speed supplies the terms at n and n + 1, so nothing is stored. With
    `or_fewer`, a limit on the size of an infinite sequence's terms ends the scan where it is.
    """
    ahead = _Reader(sequence, alphabet, limit)
    try:
        failure = _first_failure(ahead, sequence.cursor(limit), limit, progress)
    except LimitError:
        if not (or_fewer and ahead.checked and sequence.length is None):
            raise
        return Verdict("bounded", ahead.alphabet, scanned=ahead.checked, notes=(_CUT_SHORT,))
    if sequence.length is not None:
        # A stray letter is an error in the input, wherever the failure is.
        while len(ahead.take(2 * BLOCK)):
            pass
    elif failure is not None and alphabet is Alphabet.SIGNS and ahead.letters == {1}:
        # Only a later term can show whether these are signs, or bits to be read as signs.
        while ahead.letters == {1} and ahead.count < _PATIENCE and len(ahead.take(ahead.count)):
            pass
    alphabet = ahead.alphabet
    finite = sequence.length is not None or (failure is None and ahead.count < limit)
    if failure is None:
        return Verdict("bounded", alphabet, scanned=ahead.count, finite=finite)
    n, marks = failure
    if n < 0:
        return replace(starts_with_zero("scan"), finite=finite)
    one, other = (-1, 1) if relabelled(ahead.letters, alphabet) else alphabet.letters
    used = marks if alphabet is Alphabet.SIGNS else [marks[0], *marks[2:]]
    values = [other if mark else one for mark in used]
    return replace(refuted_at(n, alphabet, values, "scan"), finite=finite)


def _first_failure(
    ahead: _Reader, behind: Cursor, limit: int, progress: Progress
) -> tuple[int, list[bool]] | None:
    """The least failing n (-1 for c_0 = 0), and the marks at n, n + 1, 2n + 1 and 2n + 2.

    The alphabet is never guessed: unless the first three terms show it, n = 0 fails on both.
    """
    if not len(first := ahead.take(1)):
        raise InputError("the sequence has no terms; give at least one")
    if first[0] and ahead.alphabet is Alphabet.BITS:
        return -1, []
    low, n = behind.take(1) != 1, 0
    # Terms that are made on demand may be costly, so the portions start small.
    while size := len(high := ahead.take(2 * min(n + 1, BLOCK))) // 2:
        low = np.concatenate([low[-1:], behind.take(size) != 1])
        i = block_failure(low, high[: 2 * size], ahead.alphabet)
        if i is not None:
            return n + i, [*low[i : i + 2].tolist(), *high[2 * i : 2 * i + 2].tolist()]
        n, ahead.checked = n + size, ahead.count
        progress(ahead.count, limit)
    return None
