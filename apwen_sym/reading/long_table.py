"""A way through a long and regular table that keeps only its terms in memory.

The general reader says what the first lines mean. The others are then taken a block at a time, and
must be just like those. If one is not, the general reader gets the whole text.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from apwen_sym.errors import InputError
from apwen_sym.reading.cells import parse_term
from apwen_sym.reading.decoration import holds_mathematics
from apwen_sym.reading.lines import MAX_LINES
from apwen_sym.reading.rows import WideTableError, is_number
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import checkpoint

MIN_LINES = 2000
_HEAD, _SAMPLE, _BLOCK = 200, 100, 1 << 18

_TABLES = ("a table", "a column")

Columns = list[tuple[str, ...]]


@dataclass
class _Layout:
    """Which column has the terms, and the next number of each that counts. The rest are words."""

    separator: str | None
    width: int
    terms: int
    counters: dict[int, int]

    def values(self, lines: list[str]) -> list[Term] | None:
        """The terms of the next lines, or None if they break the layout."""
        if self.counters:
            # The indices show that nothing is missing where a line is empty or a comment.
            lines = [line for line in lines if line.strip(",; \t") and line[:2] != "# "]
            if not lines:
                return []
        if any("#" in line for line in lines):
            return None
        if len(columns := _columns(lines, self.separator)) != self.width:
            return None
        for i, cells in enumerate(columns):
            if i in self.counters:
                if not _count_from(self.counters[i], cells):
                    return None
                self.counters[i] += len(cells)
            elif i != self.terms and not _are_words(cells):
                return None
        return _numbers(columns[self.terms])


def recognise(text: Text, read: Callable[[Text], Seq | Substitution]) -> Terms | None:
    """The terms of a column, perhaps beside indices and words."""
    whole = text.whole
    if not MIN_LINES <= whole.count("\n") <= MAX_LINES:
        return None
    from apwen_sym.reading.terms import doubt_count

    first = re.match(rf"(?:.*+\n){{{_HEAD}}}", whole)
    if first is None or any(whole.find(mark, first.end()) >= 0 for mark in ("\\", "`", "//")):
        return None
    head = Text(first[0], file=text.file)
    try:
        start = read(head)
    except WideTableError:
        raise
    except InputError:
        return None
    if not isinstance(start, Seq) or not (head.format or "a table").startswith(_TABLES):
        return None
    if start.length is None or (head.format is None and start.offset is None):
        return None
    values = list(start)
    if values[0] == len(values) - 1 or (layout := _layout(head, values)) is None:
        return None
    for lines in _blocks(whole, first.end()):
        if (more := layout.values(lines)) is None:
            return None
        values += more
    text.adopt(head)
    text.format = head.format or "a b-file"
    if start.offset is None:
        doubt_count(values, text)
    return Terms(values, offset=start.offset)


def _layout(head: Text, values: list[Term]) -> _Layout | None:
    """The layout of the last lines of the head, if each of them gave one of these terms."""
    sample = head.whole.split("\n")[-_SAMPLE - 1 : -1]
    separator = next((mark for mark in ";," if mark in sample[0]), None)
    columns = _columns(sample, separator)
    own = [i for i, cells in enumerate(columns) if _numbers(cells) == values[-_SAMPLE:]]
    if not own:
        return None
    counters = {}
    for i, cells in enumerate(columns):
        if i != own[-1] and not _are_words(cells):
            if not re.fullmatch(r"-?[0-9]{1,18}", cells[0]) or not _count_from(
                int(cells[0]), cells
            ):
                return None
            counters[i] = int(cells[0]) + len(cells)
    return _Layout(separator, len(columns), own[-1], counters)


def _blocks(whole: str, start: int) -> Iterator[list[str]]:
    end = len(whole)
    while end > start and whole[end - 1].isspace():
        end -= 1
    while start < end:
        checkpoint()
        stop = cut if (cut := whole.find("\n", start + _BLOCK, end)) >= 0 else end
        yield whole[start:stop].split("\n")
        start = stop + 1


def _columns(lines: list[str], separator: str | None) -> Columns:
    """The cells of each column, or nothing unless all the lines have equally many."""
    with suppress(ValueError, csv.Error):
        rows = csv.reader(lines, delimiter=separator) if separator else map(str.split, lines)
        columns = [tuple(map(str.strip, cells)) for cells in zip(*rows, strict=True)]
        # A stray quote joins lines.
        return columns if columns and len(columns[0]) == len(lines) else []
    return []


def _count_from(first: int, cells: Sequence[str]) -> bool:
    return cells == tuple(map(str, range(first, first + len(cells))))


def _are_words(cells: Sequence[str]) -> bool:
    return not any(is_number(cell) or holds_mathematics(cell) for cell in set(cells))


def _numbers(cells: Sequence[str]) -> list[Term] | None:
    """The values, or None if a cell is no number. A lone sign may mark a missing one."""
    with suppress(InputError):
        value = {cell: parse_term(cell) for cell in set(cells)}
        if "-" not in value and str not in map(type, value.values()):
            return list(map(value.__getitem__, cells))
    return None
