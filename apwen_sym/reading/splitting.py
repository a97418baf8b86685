"""Catching a term that has come apart: at its sign, its thousands, or the end of a line."""

from __future__ import annotations

import re
from itertools import pairwise

from apwen_sym.errors import InputError
from apwen_sym.reading.lines import Line
from apwen_sym.reading.rows import Row
from apwen_sym.reading.text import Text
from apwen_sym.sequences.tokens import attach_signs
from apwen_sym.support.integers import excerpt

_UNITS = {"0", "1", "-1", "+1", "+", "-"}
_NARROW_GAP = r"\d(?:\\,|[\u00a0\u2009\u202f])\d{3}(?!\d)"


def with_signs_attached(lines: list[Line], body: str, text: Text) -> list[Line]:
    """The lines with "- 1" as "-1", which is how a minus comes out of a PDF or wraps."""
    if not any(sign in body and re.search(rf"\{sign}\s+\d", body) for sign in "-+"):
        return _split_signs(lines, body, text)
    # A sign that is a whole line or the second cell of two is a spreadsheet's missing value.
    moved = re.sub(r"(?m)^(.*[^\s,;][ ,;]+[^\s,;]+[ ,;]+)([-+])\n", r"\1\n\2 ", body)
    if (attached := attach_signs(moved)) is None:
        if len(lines) == 1 and not re.search(r"[-+]\s*[-+]", body):
            raise InputError(
                f"in {excerpt(body)} a sign may be a term or belong to the next number; "
                "put commas between the terms"
            )
        text.doubt("each + or - that stands alone was read as a term, not as a number's sign")
        return lines
    if not re.search(r"[^-+1\s]", attached) and (run := re.search("11+", attached)):
        raise InputError(
            f"{excerpt(run[0])} may be one term or several signs; put commas between the terms"
        )
    text.doubt("a sign that stands apart was joined to the number after it")
    return _split_signs(_relined(lines, attached), attached, text)


def _split_signs(lines: list[Line], body: str, text: Text) -> list[Line]:
    """1-1-1 1 can only be four signs."""
    if "1-1" not in body or re.search(r"[^-+1\s]|11", body):
        return lines
    text.remark("each 1 was read as a term, with the sign before it")
    return _relined(lines, re.sub(r"1(?=[-+])", "1 ", body))


def _relined(lines: list[Line], body: str) -> list[Line]:
    return [Line(old.number, new.strip()) for old, new in zip(lines, body.split("\n"), strict=True)]


def refuse_thousands(body: str, separator: str | None, text: Text) -> None:
    """Stop at 1,430 among terms that are ", " apart, and at its like with a point or a gap."""
    found = None
    if separator == "," and ", " in body:
        if not re.search(r",(?!\s|\d{3}(?!\d)|$)", body):
            found = re.search(r",\d{3}", body)
    elif separator is None and text.given != text.whole and re.search(r"\d[ \t]+-?\d", text.given):
        found = re.search(_NARROW_GAP, text.given)
    if not found and ".000" in body and re.search(r"(?<![\d.])\d{3}(?![\d.])", body):
        found = re.search(r"\.000(?![\deE])", body)
    if found:
        before = re.split(r"\D", found.string[max(found.start() - 3, 0) : found.start()])[-1]
        raise InputError(
            f"{excerpt(before + found[0])} may be one term with its thousands marked; "
            "write each term in digits alone, and separate all the terms alike"
        )


def check_line_ends(lines: list[Line], rows: list[Row], separator: str | None, text: Text) -> None:
    """Stop at a list that may have been wrapped inside a number."""
    if separator is None:
        _refuse_broken_growth(rows)
        return
    ends = [line.text[-1] == separator for line in lines[:-1]]
    open_ends = [
        i for i, closed in enumerate(ends) if not closed and lines[i + 1].text[0].isdigit()
    ]
    if not open_ends:
        return
    if any(ends) or not (_only_units(rows) or _is_grid(rows)):
        raise _broken(rows, open_ends[0], f"join the lines, or end the first in {separator!r}")
    text.doubt(
        f"line {lines[open_ends[0]].number} does not end in {separator!r}; "
        "each line was taken to start a new term"
    )


def _only_units(rows: list[Row]) -> bool:
    return all(_UNITS.issuperset(cells) for _, cells in rows)


def _is_grid(rows: list[Row]) -> bool:
    """Whether the lines were filled by a count of terms, and not cut at a count of characters."""
    *full, last = (len(cells) for _, cells in rows)
    if len(full) < 2 or len(set(full)) > 1 or last > full[0]:
        return False
    return all(_stay_apart(above.cells, below.cells) for above, below in pairwise(rows))


def _stay_apart(above: list[str], below: list[str]) -> bool:
    """Whether the cells at a line break would make a term far longer than those around them."""
    sizes = [len(cell.lstrip("-")) for cell in [*above[-4:-1], *below[1:4]]]
    joined = len(above[-1].lstrip("-") + below[0])
    return bool(sizes) and joined > max(sizes) and 2 * joined > 3 * min(sizes)


def _refuse_broken_growth(rows: list[Row]) -> None:
    """With only spaces to go by, a cut shows where a list falls at line ends and nowhere else."""
    if all(len(cell) < 3 for _, cells in rows[-2:] for cell in cells):
        return
    sizes: list[int] = []
    cuts: list[int] = []
    for i, (_, cells) in enumerate(rows):
        lengths = [len(cell.lstrip("-")) for cell in cells]
        if sizes and cells[0].isdigit() and max(sizes[-2:]) > min(sizes[-1], lengths[0]):
            cuts.append(i - 1)
            lengths[0] += sizes.pop()
        # The last cell of a line may yet be joined to the next.
        if any(a > b for a, b in pairwise(sizes[-2:] + lengths[:-1])):
            return
        sizes += lengths
    if cuts and len(sizes) > 5 and sizes[-1] >= sizes[-2] > max(sizes[0], 2):
        raise _broken(rows, cuts[0], "join the lines, or put commas between the terms")


def _broken(rows: list[Row], i: int, mend: str) -> InputError:
    end, start = excerpt(rows[i].cells[-1], 20), excerpt(rows[i + 1].cells[0], 20)
    return InputError(
        f"line {rows[i].number} ends in {end} and line {rows[i + 1].number} starts with {start}, "
        f"which may be one number or two; {mend}"
    )
