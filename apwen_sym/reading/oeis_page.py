"""The page of an OEIS entry, as it is copied from a browser."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apwen_sym.errors import InputError
from apwen_sym.reading.lines import Line
from apwen_sym.reading.oeis import doubt_if_dead, entry_terms
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Terms
from apwen_sym.support.integers import excerpt

# The links that follow the terms, and the field that follows those.
_LINKS = r"\(\s?list\s?;"
_OFFSET = r"(?m)^[ \t]*+OFFSET\b\s*+(-?\d+)?"
_FIELDS = "FORMULAS?|EXAMPLES?|MAPLE|MATHEMATICA|PROG|PROGRAMS?|CROSSREFS|KEYWORDS?|AUTHOR|STATUS"


def recognise(text: Text) -> Terms | None:
    """The list that stands just before the links "(list; graph; ...)" or before "OFFSET"."""
    page = text.whole
    links = list(re.finditer(_LINKS, page)) if "list" in page else []
    offsets = list(re.finditer(_OFFSET, page)) if "OFFSET" in page else []
    if not (links or offsets):
        return None
    if len(links) > 1 or len(offsets) > 1:
        raise InputError("the page holds several entries; keep one")
    above = page[: (links or offsets)[0].start()].split("\n")
    lines = _list_at_end([Line(i, line.strip()) for i, line in enumerate(above, 1) if line.strip()])
    if not lines:
        if links:
            raise InputError("the terms of the page are not on lines of their own; copy just them")
        return None
    first, last = lines[0].number, lines[-1].number
    place = f"line {first}" if first == last else f"lines {first} to {last}"
    text.remark(f"the terms are those of {place}; the rest of the page was skipped")
    doubt_if_dead(" ".join(re.findall(r"(?m)^[ \t]*+KEYWORDS?\b\s*+(.*)", page)), text)
    text.claims += _name_and_formulas(page, first)
    data = "".join(line.text for line in lines).rstrip(",.")
    return entry_terms(data, offsets[0][1] if offsets else None)


def _name_and_formulas(page: str, first: int) -> Iterator[Line]:
    """The lines above line `first`, where the terms start, and those of the field FORMULA."""
    field = ""
    for number, line in enumerate(page.split("\n"), 1):
        if heading := re.match(rf"\s*(?:({_FIELDS})\b|A\d{{6}}\b)?\s*", line):
            field, line = heading[1] or field, line[heading.end() :].strip()
        if line and (number < first or field.startswith("FORMULA")):
            yield Line(number, line)


def _list_at_end(lines: list[Line]) -> list[Line]:
    """The lines of the closing list. A lone number above it counts the entry's references."""
    found: list[Line] = []
    for line in reversed(lines):
        numbers = re.fullmatch(r"[-\d,][-\d, \t]*+\.?", line.text)
        wrapped = numbers and found and "," in line.text and not line.text.endswith(",")
        if wrapped or (found and not numbers and re.search(r"\d,$", line.text)):
            raise InputError(
                f"line {line.number}: {excerpt(line.text[-30:])} may run on into the terms below; "
                "put all the terms on one line of their own"
            )
        if not numbers or (found and "," not in line.text):
            break
        found.append(line)
    return found[::-1] if any("," in line.text for line in found) else []
