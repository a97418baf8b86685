"""Terms as text: a word, a list, a column, or a column beside its indices as in a b-file."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.cells import WHOLE_FLOATS, row_values, without_floats
from apwen_sym.reading.enclosure import plain_lines, unwrapped
from apwen_sym.reading.lines import Line
from apwen_sym.reading.markers import without_bullets, without_count, without_places
from apwen_sym.reading.rows import Row, Table, split_cells, term_cells
from apwen_sym.reading.splitting import check_line_ends, refuse_thousands, with_signs_attached
from apwen_sym.reading.text import Text
from apwen_sym.reading.titles import (
    account_for_label,
    question_title,
    refuse_terms_in,
    titles_above,
)
from apwen_sym.reading.words import as_word
from apwen_sym.sequences.base import Terms
from apwen_sym.sequences.notation import could_be_header
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import watched
from apwen_sym.support.integers import excerpt

MAX_SEPARATORS = 3 * 10**7

_PROSE = r"(?=(?:[^\W\d]+\s+){0,40}?[^\W\d]{3})(?>[^\W\d]++\s++){1,40}+(?=[-+\d\s]++$)"


def recognise(text: Text) -> Terms:
    """The terms below any titles and header. They are what is left when a text is nothing else."""
    lines = without_bullets(plain_lines(text), text)
    titles = titles_above(lines)
    lines = without_count(without_places(lines[len(titles) :], text), text)
    lines, label, bracketed = unwrapped(lines, text)
    if not lines:
        raise InputError("there are no terms; give at least one")
    terms, has_header = _terms(lines, titles, bracketed, text)
    text.skip(titles, header=has_header)
    account_for_label(label, terms.length, text)
    if titles and terms.length == 1 and not has_header:
        text.doubt(f"there is just one number below the text, on line {lines[0].number}")
    return terms


def _terms(
    lines: list[Line], titles: list[Line], bracketed: bool, text: Text
) -> tuple[Terms, bool]:
    """The terms on these lines, and whether the last title is the header of their table."""
    body = "\n".join([line.text for line in lines])
    if not bracketed and (word := as_word(body)) is not None:
        refuse_terms_in(titles, word=True)
        text.format = "a word"
        return word, False
    if sum(map(body.count, ",; \t")) > MAX_SEPARATORS:
        raise LimitError(f"the list has more separators than the limit of {MAX_SEPARATORS:,}")
    lines = with_signs_attached(lines, body, text)
    separator = next((mark for mark in ";," if mark in body), None)
    one_line = len(lines) == 1 and (bracketed or not titles)
    rows = [split_cells(line, separator) for line in watched(lines)]
    if any(mark in body for mark in (".", "e+", "E+")) and rows != (rows := without_floats(rows)):
        text.remark(WHOLE_FLOATS)
    if bracketed or one_line:
        table = Table(rows, is_list=True)
    else:
        header = split_cells(titles[-1], separator).cells if titles else []
        table = term_cells(rows, header, all(line.text[-1] == separator for line in lines[:-1]))
    if one_line and not bracketed and (text.from_file or text.whole.startswith("#")):
        _refuse_lone_row(table.rows[0], separator)
    if one_line and separator is None and (words := re.match(_PROSE, body)):
        raise InputError(
            f"{excerpt(words[0].strip())} may be a label or letters; put a colon after a label, "
            "or commas between letters"
        )
    if table.is_list:
        refuse_thousands(body, separator, text)
        if not bracketed:
            refuse_terms_in(titles, word=False)
    elif titles:
        question_title(titles[-1], len(table.rows), text)
    values = row_values(table.rows, names=one_line and (bracketed or len(table.rows[0].cells) > 1))
    if table.is_list and len(lines) > 1:
        check_line_ends(lines, table.rows, separator, text)
    _describe(table, bool(titles), text)
    in_column = not table.is_list and table.offset is None
    if in_column or (one_line and text.from_file and separator is None and not bracketed):
        doubt_count(values, text)
    return Terms(values, offset=table.offset), table.title is not None


def doubt_count(values: list[Term], text: Text) -> None:
    """Many programs write the number of terms first."""
    if len(values) > 3 and values[0] == len(values) - 1:
        text.doubt(
            f"the first number, {values[0]}, was read as a term; remove it if it counts the others"
        )


def _refuse_lone_row(row: Row, separator: str | None) -> None:
    """A file of one line may be a table that has only its header, or only one row."""
    shown = excerpt((separator or " ").join(row.cells[:20]))
    if all(re.match(r"[^\W\d]|$", cell) for cell in row.cells) and could_be_header(row.cells):
        raise InputError(
            f"there are no terms below the header {shown}; if those are letters, put them in "
            "brackets"
        )
    if separator is None and len(row.cells) == 2:
        raise InputError(
            f"{shown} may be two terms, or an index and one term; put the terms in brackets"
        )


def _describe(table: Table, titled: bool, text: Text) -> None:
    """Say what was read, and what cannot be told from the text alone."""
    rows = table.rows
    if table.is_list:
        text.format = "a list"
        return
    for name, sample in table.dropped:
        if sample is None:
            text.remark(f"skipped the column {excerpt(name)}")
        else:
            text.doubt(f"the column {excerpt(name)} was skipped, though it holds {excerpt(sample)}")
    column = "" if table.title is None else f" under {excerpt(table.title)}"
    if table.offset is not None:
        text.format = f"a table of indices and terms{column}"
        return
    text.format = f"a column{column}"
    if not titled and rows[0].cells == ["0"]:
        text.remark(
            f"line {rows[0].number} was read as the term 0; remove it if it is a header, as pandas "
            "writes above an unnamed column"
        )
    # A text whose every other line is empty is only double-spaced.
    if 0 < rows[-1].number - rows[0].number + 1 - len(rows) < len(rows) - 1:
        gap = next(i for i, row in enumerate(rows, rows[0].number) if row.number != i)
        text.doubt(f"line {gap} holds no term; if a value is missing there, all later ones shift")
