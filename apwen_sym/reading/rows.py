"""Finding the terms among rows of cells: one column, a column beside its indices, or a list."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from apwen_sym.errors import InputError
from apwen_sym.reading.decoration import holds_mathematics
from apwen_sym.reading.lines import Line
from apwen_sym.sequences.notation import INDEX_NAMES
from apwen_sym.support.context import watched
from apwen_sym.support.integers import excerpt

# Narrower rows of equal length look more like a table than like a list that was wrapped.
_WRAPPED_WIDTH = 8
_INDEX = re.compile(r"[-+]?[0-9]{1,18}")
_NUMBER = re.compile(r"[-+.,/\d\seE]*[-+\d]")
_INDEX_NAMES = ("", *INDEX_NAMES)


class WideTableError(InputError):
    """A header names more columns of numbers than the terms and their indices."""


class Row(NamedTuple):
    """The cells of a line, and its number."""

    number: int
    cells: list[str]


class Table(NamedTuple):
    """Rows that hold only terms: a list that runs over them, or else one term in each.

    `offset` is the first index, if a column of them was dropped, and `title` heads the terms.
    `dropped` has the name of each column of words, with a cell that holds mathematics, if any.
    """

    rows: list[Row]
    is_list: bool
    offset: int | None = None
    title: str | None = None
    dropped: tuple[tuple[str, str | None], ...] = ()


def split_cells(line: Line, separator: str | None) -> Row:
    """The cells of a line, without empty ones at its end. None separates at white space."""
    number, text = line
    if '"' in text or "'" in text:
        reader = csv.reader(
            [text if separator else " ".join(text.split())],
            delimiter=separator or " ",
            quotechar='"' if '"' in text else "'",
            skipinitialspace=True,
        )
        try:
            cells = next(reader)
        except csv.Error:
            raise InputError(f"line {number}: a quoted cell is too long; drop the quotes") from None
    else:
        cells = text.split(separator)
        if separator is None:
            return Row(number, cells)
    cells = list(map(str.strip, cells))
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return Row(number, cells)


def count_up(cells: list[str]) -> bool:
    """Whether these are two or more consecutive integers."""
    numbers = [int(cell) for cell in cells if _INDEX.fullmatch(cell)]
    return len(numbers) == len(cells) > 1 and numbers == [numbers[0] + i for i in range(len(cells))]


def term_cells(rows: list[Row], header: list[str], continued: bool) -> Table:
    """The rows with only their terms left.

    `continued` says that every line but the last ends in a separator.
    """
    if not rows[0].cells[0]:
        margin = min(next((i for i, cell in enumerate(cells) if cell), 0) for _, cells in rows)
        rows, header = [Row(number, cells[margin:]) for number, cells in rows], header[margin:]
    dropped: tuple[tuple[str, str | None], ...] = ()
    if len(header) > 1 and all(len(cells) == len(header) for _, cells in rows):
        dropped = _columns_of_words(rows, header)
        rows, header = _useful_columns(rows, header)
    width = len(rows[0].cells)
    counted = count_up([cells[0] for _, cells in rows[:3]])
    if width == 1 and counted and header and header[0].lower() in _INDEX_NAMES:
        raise InputError(f"the column {excerpt(header[0])} holds indices; add one with the terms")
    if len(rows) == 2 and not continued and _indices_across(rows):
        raise InputError(
            f"line {rows[0].number} may hold the indices of the terms below; remove it if so, "
            "or put brackets round it all if it is one list"
        )
    if not len(header) == width > 1 and _is_list(rows, counted, continued):
        return Table(rows, is_list=True, dropped=dropped)
    if width > 2:
        raise (WideTableError if len(header) == width else InputError)(
            f"line {rows[0].number}: there are {width} columns; keep only the terms and their "
            "indices, or put brackets round it all if it is one list"
        )
    for number, cells in rows:
        if len(cells) != width:
            expected = "an index and a term" if width == 2 else "one term"
            raise InputError(
                f"line {number}: {excerpt(' '.join(cells))} is not {expected} like the first row; "
                "mend it or put # before it"
            )
    title = header[-1] if len(header) == width else None
    if width == 1:
        return Table(rows, False, None, title, dropped)
    terms = [Row(number, cells[1:]) for number, cells in watched(rows)]
    return Table(terms, False, _offset(rows), title, dropped)


def _indices_across(rows: list[Row]) -> bool:
    """Whether two rows look like a table on its side."""
    above, below = (cells for _, cells in rows)
    return len(above) == len(below) > 2 and count_up(above)


def _is_list(rows: list[Row], counted: bool, continued: bool) -> bool:
    """Whether the rows are one list that runs over the lines."""
    width = len(rows[0].cells)
    if len(rows) == 1:
        return True
    ragged = any(len(cells) != width for _, cells in rows)
    if (counted and len(rows) > 2) or (width == 2 and (counted or not ragged)):
        return False
    return continued or (width > 2 and (ragged or width >= _WRAPPED_WIDTH))


def is_number(cell: str) -> bool:
    """Whether the cell is a number, in any spelling, or a sign."""
    return _NUMBER.fullmatch(cell) is not None


def _columns_of_words(rows: list[Row], header: list[str]) -> tuple[tuple[str, str | None], ...]:
    found = []
    for i, name in enumerate(header):
        if not any(is_number(row.cells[i]) for row in watched(rows)):
            cells = watched(dict.fromkeys(row.cells[i] for row in rows))
            found.append((name, next(filter(holds_mathematics, cells), None)))
    return tuple(found) if len(found) < len(header) else ()


def _useful_columns(rows: list[Row], header: list[str]) -> tuple[list[Row], list[str]]:
    """Without columns of words or a second one of indices, and with the indices first."""
    kept = [i for i in range(len(header)) if any(is_number(row.cells[i]) for row in rows)]
    indices = [i for i in kept if header[i].lower() in _INDEX_NAMES]
    indices = [i for i in indices if count_up([cells[i] for _, cells in rows[:2]])]
    for i in indices[:-1]:
        # A second column of indices may have gaps, as pandas leaves them, but nothing else.
        if slip := next((row for row in rows if not _INDEX.fullmatch(row.cells[i])), None):
            raise InputError(f"line {slip.number}: {excerpt(slip.cells[i])} is no index")
    kept = indices[-1:] + sorted(set(kept).difference(indices))
    if kept in ([], list(range(len(header)))):
        return rows, header
    rows = [Row(number, [cells[i] for i in kept]) for number, cells in rows]
    return rows, [header[i] for i in kept]


def _offset(rows: list[Row]) -> int:
    first = rows[0].cells[0]
    if not _INDEX.fullmatch(first):
        raise InputError(f"line {rows[0].number}: {excerpt(first)} is no index; give an integer")
    for expected, (number, (index, _)) in enumerate(watched(rows), int(first)):
        if index != str(expected) and not (_INDEX.fullmatch(index) and int(index) == expected):
            raise InputError(
                f"line {number}: the index is {excerpt(index)} where {expected} should come; "
                "the first of two columns must count up with no gap, and a list needs brackets"
            )
    return int(first)
