"""Terms as text: a word, a list, a column, or a column beside its indices as in a b-file."""

from __future__ import annotations

import csv
import re
from fractions import Fraction
from functools import lru_cache
from itertools import takewhile

import numpy as np

from apwen_sym.errors import InputError, LimitError
from apwen_sym.formats.lines import Line, is_title
from apwen_sym.sequences.base import Term, Terms
from apwen_sym.sequences.notation import as_letter
from apwen_sym.support.integers import excerpt, parse_integer

MAX_SEPARATORS = 3 * 10**7

_LABEL = re.compile(r"""A\d{6}\s*[,:]|[^\W\d][\w()]{0,40}\s*(?::=|[=:])(?=\s*[-+\d\[({])""")
_FLOAT = re.compile(r"[-+]?(?:\d+\.\d*|\.\d+|\d+(?=[eE][-+]?\d))(?:[eE][-+]?\d+)?")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
# Narrower rows of equal length look more like a table than like a list that was wrapped.
_WRAPPED_WIDTH = 8

Row = tuple[int, list[str]]


def parse_term(text: str) -> Term:
    """An integer, a fraction p/q, a sign or a name."""
    if re.fullmatch(r"[-+]?\d+/\d+", text):
        p, q = map(parse_integer, text.split("/"))
        if q == 0:
            raise InputError(f"{excerpt(text)} divides by zero")
        return _reduced(p, q)
    if _FLOAT.fullmatch(text):
        raise InputError(f"{excerpt(text)} is a float; write exact integers or fractions")
    if "..." in text:
        raise InputError("... stands for terms that are left out; it can only come last")
    try:
        return as_letter(text)
    except LimitError:
        raise
    except InputError:
        problem = f"{excerpt(text)} is not a term" if text else "a term is missing"
        raise InputError(
            f"{problem}; write integers, fractions, + or -, one separator apart"
        ) from None


def _reduced(p: int, q: int) -> Term:
    if min(p.bit_length(), q.bit_length()) > 350_000:
        raise LimitError("both parts of a fraction are past the limit of 100,000 digits")
    ratio = Fraction(p, q)
    return ratio.numerator if ratio.denominator == 1 else ratio


def read_terms(lines: list[Line], *, from_file: bool = False) -> Terms:
    """The terms on these lines, below any titles and header."""
    headers = list(takewhile(_is_header, lines[:-1]))
    lines, bracketed = _unwrapped(lines[len(headers) :])
    if not lines:
        raise InputError("there are no terms; give at least one")
    body = "\n".join(line.text for line in lines)
    if not bracketed and (word := _as_word(body)) is not None:
        return word
    if sum(map(body.count, ",; \t")) > MAX_SEPARATORS:
        raise LimitError(f"the list has more separators than the limit of {MAX_SEPARATORS:,}")
    separator = next((mark for mark in ";," if mark in body), None)
    rows = [(line.number, _cells(line, separator)) for line in lines]
    if bracketed:
        return _listed(rows, from_file, names=len(rows) == 1)
    columns = len(_cells(headers[-1], separator)) if headers else None
    continued = separator is not None and all(line.text[-1] == separator for line in lines[:-1])
    if headers or len(rows) > 1:
        return _table(rows, columns, continued)
    if from_file and separator is None and len(rows[0][1]) == 2:
        raise InputError(
            f"{excerpt(body)} may be two terms, or an index and one term; put the terms in brackets"
        )
    return _listed(rows, from_file, names=len(rows[0][1]) > 1)


def _is_header(line: Line) -> bool:
    # pandas heads an unnamed column beside its index with ",0".
    return not _LABEL.match(line.text) and (is_title(line) or line.text == ",0")


def _unwrapped(lines: list[Line]) -> tuple[list[Line], bool]:
    """The lines without a label, brackets and closing dots; and whether there were brackets."""
    texts = [line.text for line in lines]
    if not texts:
        return [], False
    if label := _LABEL.match(texts[0]):
        texts[0] = texts[0][label.end() :].lstrip()
    closing = _CLOSING.get(texts[0][:1])
    if closing:
        texts[0] = texts[0][1:]
        texts[-1] = texts[-1].rstrip(";.,: ")
        if not texts[-1].endswith(closing):
            raise InputError(f"the list is not closed; end it with {closing}")
        texts[-1] = texts[-1][:-1]
    while len(texts) > 1 and not texts[-1].strip():
        texts.pop()
    texts[-1] = re.sub(r"\.\.\.$|\. \. \.$", "", texts[-1].rstrip(",; "))
    kept = [Line(line.number, text.strip()) for line, text in zip(lines, texts, strict=False)]
    return [line for line in kept if line.text.strip(",; ")], closing is not None


def _as_word(body: str) -> Terms | None:
    """Bits or signs run together, perhaps in groups or on several lines."""
    if re.fullmatch(r"[-+\s]+", body):
        signs = np.frombuffer("".join(body.split()).encode(), np.int8)
        return Terms(np.int8(ord(",")) - signs)  # The comma lies between + and - in ASCII.
    if re.fullmatch(r"\d{2,}", body) and body.strip("01"):
        raise InputError(
            f"{excerpt(body)} may be one term or several; add commas, or brackets for one term"
        )
    if not re.fullmatch(r"[01\s]+", body) or not re.search(r"[01]{2}", body):
        return None
    groups = body.split()
    if len(groups) == 4 and "\n" in body and _count_up(groups[::2]):
        return None
    even = len(set(map(len, groups[:-1]))) == 1 and len(groups[0]) >= max(4, len(groups[-1]))
    if len(groups) == 1 or even or all(len(group) > 20 for group in groups[:-1]):
        return Terms(np.frombuffer("".join(groups).encode(), np.int8) - np.int8(ord("0")))
    raise InputError(
        f"{excerpt(max(groups, key=len))} may be one term or several bits; "
        "run all the bits together, or put the terms in brackets"
    )


def _cells(line: Line, separator: str | None) -> list[str]:
    text = line.text
    if '"' in text or "'" in text:
        quote = '"' if '"' in text else "'"
        try:
            spaced = text if separator else " ".join(text.split())
            options = {"delimiter": separator or " ", "quotechar": quote}
            cells = next(csv.reader([spaced], skipinitialspace=True, **options))  # type: ignore[arg-type]
        except csv.Error:
            raise InputError(f"line {line.number}: the quotes do not match; remove them") from None
    else:
        cells = text.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _listed(rows: list[Row], numbered: bool = True, *, names: bool = False) -> Terms:
    return Terms(_values(rows, numbered, names=names))


def _values(rows: list[Row], numbered: bool = True, *, names: bool = False) -> list[Term]:
    """All the cells in reading order. Among numbers on several lines, a name is a slip."""

    @lru_cache(maxsize=256)
    def parse(cell: str) -> Term:
        term = parse_term(cell)
        if isinstance(term, str) and not names:
            raise InputError(f"{excerpt(cell)} is not a number; remove it or put # before it")
        return term

    values: list[Term] = []
    for number, cells in rows:
        try:
            values += map(parse, cells)
        except InputError as error:
            raise type(error)(
                f"line {number}: " * (numbered or len(rows) > 1) + str(error)
            ) from None
    return values


def _table(rows: list[Row], columns: int | None, continued: bool) -> Terms:
    """Several rows: one column, indices and terms, or a list that runs over the lines."""
    margin = min(next((i for i, cell in enumerate(cells) if cell), 0) for _, cells in rows)
    if margin:
        rows = [(number, cells[margin:]) for number, cells in rows]
        columns = columns and columns - margin
    width = len(rows[0][1])
    starts = [cells[0] for _, cells in rows[:3] if cells]
    counted = len(rows) > 1 and _count_up(starts)
    if len(rows) == 1:
        if width != 2 or columns != 2:
            return _listed(rows)
    elif (
        continued
        and not (counted and (width == 2 or len(rows) > 2))
        and (columns != width or width == 1)
    ):
        return _listed(rows)
    if width > 2:
        rectangular = all(len(cells) == width for _, cells in rows)
        if (
            columns == width
            or (counted and len(rows) > 2)
            or (rectangular and width < _WRAPPED_WIDTH)
        ):
            raise InputError(
                f"line {rows[0][0]}: there are {width} columns; keep only the terms and their "
                "indices, or put brackets round it all if it is one list"
            )
        return _listed(rows)
    for number, cells in rows:
        if len(cells) != width or not cells:
            expected = "an index and a term" if width == 2 else "one term"
            raise InputError(
                f"line {number}: {excerpt(' '.join(cells))} is not {expected} like the first row; "
                "mend it or put # before it"
            )
    return _listed(rows) if width == 1 else _indexed(rows)


def _count_up(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if re.fullmatch(r"-?[0-9]{1,18}", cell)]
    return len(numbers) == len(cells) > 1 and numbers == [numbers[0] + i for i in range(len(cells))]


def _indexed(rows: list[Row]) -> Terms:
    first = rows[0][1][0]
    if not re.fullmatch(r"[-+]?[0-9]{1,18}", first):
        raise InputError(f"line {rows[0][0]}: {excerpt(first)} is not an index; give an integer")
    offset = int(first)
    for expected, (number, cells) in enumerate(rows, offset):
        if cells[0] != str(expected) and cells[0].lstrip("+0") != str(expected).lstrip("0"):
            raise InputError(
                f"line {number}: the index is {excerpt(cells[0])} where {expected} should come; "
                "the first of two columns must count up with no gap"
            )
    return Terms(_values([(number, cells[1:]) for number, cells in rows]), offset=offset)
