"""The lines of an OEIS entry that give its listed terms, and those that do not."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeVar

from apwen_sym.algebra.numbers import Number
from apwen_sym.errors import InputError, TimeLimitError
from apwen_sym.guessing.statements import BREAKS, attempts, statement
from apwen_sym.reading.account import Account
from apwen_sym.reading.lines import Line
from apwen_sym.reading.table import recognise
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.support.context import checkpoint, watched, within
from apwen_sym.support.integers import excerpt

T = TypeVar("T")
U = TypeVar("U")

SECONDS = 3
MAX_LINES = 300
MAX_OFFSET = 100
_GLANCE = 12


class Formula(NamedTuple):
    """An infinite sequence that starts with the listed terms, and what an answer on it says."""

    sequence: Seq
    notes: tuple[str, ...]


class _Outcome(NamedTuple):
    """`fault` is the first place and term at which `sequence`, from `start`, leaves the list."""

    text: str
    sequence: Seq
    start: int
    fault: tuple[int, Number] | None
    doubts: list[str]


class _Entry(NamedTuple):
    terms: list[Number]
    offset: int

    def outcomes(self, line: Line, text: str, depth: int = 0) -> Iterator[Formula | str]:
        """That of each piece of the text, or else those of its smaller pieces."""
        for part in re.split(BREAKS[depth], text) if depth < len(BREAKS) else ():
            fresh = statement(part) if part != text or depth == 0 else None
            slow = f"{_quoted(line)}, was passed over, as it took more than {SECONDS} s"
            if fresh and (found := briefly(partial(self._test, line, fresh), slow)):
                yield found
            else:
                yield from self.outcomes(line, part, depth + 1)

    def _test(self, line: Line, sentence: str) -> Formula | str | None:
        """The formula of a sentence; or where it goes wrong; or None if it defines nothing."""
        faults = []
        for texts, patience, whole in attempts(sentence, self.terms, self.offset):
            for read in islice(filter(None, map(self._read, watched(texts))), patience):
                if read.fault is None and read.sequence.length is not None:
                    return None
                if read.fault is None:
                    notes = (self._about(line, read), *read.doubts)
                    return Formula(read.sequence[read.start :], notes)
                faults += [read.fault] if whole else []
        return self._against(line, *max(faults)) if faults else None

    def _read(self, text: str) -> _Outcome | None:
        doubts: list[str] = []
        with suppress(InputError), within(listener=doubts.append):
            sequence = recognise(source := Text(text))[1]
            if not isinstance(sequence, Seq) or sequence.parameters:
                return None
            if (start := max(self.offset, 0) - (sequence.offset or 0)) < 0:
                return None
            # A series is often that of the list, whatever index the entry starts at.
            if (fault := self._fault(sequence, start)) and start and not self._fault(sequence, 0):
                start, fault = 0, None
            return _Outcome(text, sequence, start, fault, [*source.doubts, *doubts])
        return None

    def _fault(self, sequence: Seq, start: int) -> tuple[int, Number] | None:
        """The first place in the list at which the sequence has another term, and that term."""
        for count in (min(_GLANCE, len(self.terms)), len(self.terms)):
            own = sequence.cursor(start + count).take(start + count).tolist()[start:]
            for place, (term, listed) in enumerate(zip(own, self.terms, strict=False)):
                if term != listed:
                    return place, term
        return None

    def _about(self, line: Line, read: _Outcome) -> str:
        where = f" from its term {read.start} on" if read.start else ""
        return (
            f"the answer is about the formula of {_quoted(line)}. It was read as {read.text!r}, "
            f"which{where} gives all {len(self.terms)} listed terms; that it gives the entry's "
            "later terms is not proved"
        )

    def _against(self, line: Line, place: int, term: Number) -> str:
        return (
            f"{_quoted(line)}, disagrees with the terms: as it is read here, it gives "
            f"a({place + self.offset}) = {excerpt(term)}, and not {excerpt(self.terms[place])}"
        )


def briefly(work: Callable[[], T], otherwise: U) -> T | U:
    """One costly line must not hold up the others. The caller's own time-out is still raised."""
    try:
        with within(SECONDS):
            return work()
    except TimeLimitError:
        checkpoint()
        return otherwise


def _quoted(line: Line) -> str:
    return f'{f"line {line.number}" if line.number else "the line"}, "{line.text}"'


def survey(account: Account) -> tuple[list[Formula], list[str]]:
    """The formulas that give every listed term, and a note on each line that is found wrong."""
    if not account.claims or (offset := account.sequence.offset or 0) > MAX_OFFSET:
        return [], []
    entry = _Entry(list(account.sequence), offset)
    found = [x for line in account.claims[:MAX_LINES] for x in entry.outcomes(line, line.text)]
    return [x for x in found if isinstance(x, Formula)], [x for x in found if isinstance(x, str)]
