"""What stands before the terms: titles, a header, and a label such as "c =" or "First terms:"."""

from __future__ import annotations

import re
from itertools import islice, takewhile

from apwen_sym.errors import InputError
from apwen_sym.reading.decoration import holds_mathematics, may_change_meaning
from apwen_sym.reading.lines import Line, alike, is_title
from apwen_sym.reading.text import Text
from apwen_sym.support.integers import excerpt

_NUMBER = r"[-+]? ?\d+(?:/\d+)?"
_GAP = r"(?: ?[,;] ?| )"
_DATA = r"(?=\s*(?:[-+\d\[({]|[\w.]{1,20}\(\[|\\[dt]?frac))"
_NAME = r"[^\W\d][\w()]{0,40}|%\d+|Out\[\d+\]"
_WORD = re.compile(rf"A\d{{6}}\s*[,:]|(?:{_NAME})\s*(?::=|[=:]){_DATA}")
# An index in braces may hold an equals sign, as in (c_n)_{n=0}.
_PHRASE = rf"(?![-+.\d\[{{\"'])(?>\{{[^{{}}]{{0,20}}\}}|[^=:{{}}]){{1,200}}+(?::=|[=:]){_DATA}"
# "Table 1" is a title, but "it begins 1" is not.
_LEAD_IN = rf"\b(?:follows|are|begins?|starts?|with|terms):? (?:{_NUMBER}|[-+])$"
_SPOILED_ROW = r"[^,;]{1,40}[,;\s] ?[-+]?\d+"


def label_of(line: Line, *, last: bool) -> str:
    """The label that opens the line's terms, or "". `last` says that no line follows."""
    if word := _WORD.match(line.text):
        return word[0]
    head = line.text[:300]
    if not ("=" in head or ":" in head) or not (phrase := re.match(_PHRASE, head)):
        return ""
    if _has_run(phrase[0], 2) or not re.search(r"[^\W\d]", phrase[0]):
        return ""
    # "Number of terms: 12" is a title, so above other lines a list must be seen to start.
    starts = (
        rf"\s*(?:[\[({{].*|(?:{_NUMBER}{_GAP}){{3}}{_NUMBER}(?:{_GAP}.*)?|(?:{_NUMBER}, ?){{2,}})"
    )
    opens = re.fullmatch(starts, head[phrase.end() :])
    return phrase[0] if last or opens else ""


def account_for_label(label: str, count: int, text: Text) -> None:
    """Skip the label of so many terms, if it is a name. Before one number it may be an equation."""
    name = label.rstrip(":= ")
    if count < 3 and holds_mathematics(name):
        raise InputError(
            f"{excerpt(label, 60)} holds mathematics that would be lost; write equation: before an "
            "equation in x and f, or give the terms alone"
        )
    text.skip_label(label)
    if may_change_meaning(name):
        text.doubt(f"{excerpt(label, 60)} was taken for a label, and what it says was not applied")
    elif label and count == 1:
        text.doubt(f"there is just one number after the label {excerpt(label, 60)}")


def _has_run(text: str, count: int) -> bool:
    """Whether so many numbers stand in a row."""
    run = rf"(?<![\w./:-])(?:{_NUMBER}{_GAP}){{{count - 1}}}{_NUMBER}(?![\w/:]|[.-]+\d)"
    return re.search(run, " ".join(text[:1000].split())) is not None


def titles_above(lines: list[Line]) -> list[Line]:
    """The titles and the header. Skipping a first row with a slip would shift every term."""

    def above_data(line: Line) -> bool:
        # pandas heads an unnamed column beside its index with ",0".
        if line.text in (",0", '""'):
            return True
        return is_title(line) and not label_of(line, last=False) and not alike(line, lines[-1])

    titles = list(takewhile(above_data, islice(lines, max(len(lines) - 1, 0))))
    while titles and titles[-1].text == '""':
        titles.pop()
    if len(titles) > 1 and re.fullmatch(_SPOILED_ROW, titles[-1].text):
        number, text = titles[-1]
        raise InputError(
            f"line {number}: {excerpt(text)} may be a title or a spoiled row; "
            "mend it or put # before it"
        )
    return titles


def refuse_terms_in(titles: list[Line], *, word: bool) -> None:
    """Stop at a title that may hold the start of the list, or of the `word`, below it."""
    for line in titles:
        end = " ".join(line.text[-200:].split())
        if word:
            holds = re.search(r"\s(?:[01]{3,}|[-+]{2,})$", end) is not None
        else:
            ending = rf"(?<![\w./:-]){_NUMBER}(?:{_GAP}{_NUMBER}[,;]?|[,;])$"
            runs_on = re.search(rf"{ending}|{_LEAD_IN}|{_NUMBER}{_GAP}[-+]$", end)
            holds = _has_run(line.text, 3) or (line is titles[-1] and bool(runs_on))
        if holds:
            raise _may_hold_terms(line)


def question_title(title: Line, rows: int, text: Text) -> None:
    """The same for the line above a column or a table of so many rows, which may be a header."""
    end = " ".join(title.text[-200:].split())
    # A spreadsheet pads a title with separators, so one number before them shows nothing.
    pair = re.search(rf"(?<![\w./:-]){_NUMBER}{_GAP}{_NUMBER}([,;]?)$", end)
    lead_in = re.search(_LEAD_IN, end.removesuffix(","))
    # "Number of terms: 3" often stands above a column.
    if pair or (lead_in and not lead_in[0].startswith("terms")):
        if rows == 1 or (pair and pair[1]):
            raise _may_hold_terms(title)
        text.doubt(f"line {title.number} was skipped as a title, though it may end in terms")


def _may_hold_terms(line: Line) -> InputError:
    return InputError(
        f"line {line.number}: {excerpt(line.text)} may be a title or hold the first terms; "
        "put # before it, or start the terms on a line of their own"
    )
