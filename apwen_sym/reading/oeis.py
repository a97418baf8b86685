"""OEIS entries in the internal format."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.lines import Line
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Terms
from apwen_sym.support.integers import parse_integer

_FIELD = re.compile(r"^[ \t]*%([A-Za-z])[ \t]+(A[0-9]{6,7})\b(.*)", re.MULTILINE)
DEAD = "the OEIS marks this entry as dead, so its terms may be wrong, or those of another entry"


def recognise(text: Text) -> Terms | None:
    """The terms and the offset of one entry, with lines such as "%S A010060 0,1,1,0,"."""
    if "%" not in text.whole or not (fields := _FIELD.findall(text.whole)):
        return None
    if len(numbers := sorted({number for _, number, _ in fields})) > 1:
        raise InputError(f"there are several entries ({numbers[0]}, {numbers[1]}); keep one")
    keys = [key for key, _, _ in fields]
    # Old entries give absolute values on the lines S, T, U, and signed terms on V, W, X.
    wanted = "VWX" if "V" in keys else "STU"
    found = "".join(key for key in keys if key in wanted)
    if not found or not wanted.startswith(found):
        raise InputError(
            f"the entry's terms must be on the lines %{', %'.join(wanted)}, each once and in order"
        )
    doubt_if_dead(" ".join(rest for key, _, rest in fields if key == "K"), text)
    text.skip(_outside_fields(text))
    for number, line in enumerate(text.whole.split("\n"), 1):
        if (field := _FIELD.match(line)) and field[1] in "NF":
            text.claims.append(Line(number, field[3].strip()))
    data = ",".join(rest.strip().rstrip(",") for key, _, rest in fields if key in wanted)
    return entry_terms(data, next((rest for key, _, rest in fields if key == "O"), None))


def _outside_fields(text: Text) -> list[Line]:
    """The other lines. A search puts a heading and a licence around the entry."""
    lines = [line for line in text.lines if not _FIELD.match(line.text)]
    for number, content in lines:
        if re.fullmatch(r"[-\d,\s]*\d,?", content):
            raise InputError(
                f"line {number} holds terms outside a field; join it to the line above"
            )
    return [line for line in lines if not re.match(r"%[A-Za-z]\b|Search:|Showing \d", line.text)]


def doubt_if_dead(keywords: str, text: Text) -> None:
    """The keyword "dead" marks an entry that is kept only because it was once published."""
    if re.search(r"\bdead\b", keywords):
        text.doubt(DEAD)


def entry_terms(data: str, offset: str | None) -> Terms:
    """The terms from an entry's fields: "1,0,-1", and "0,4" or nothing."""
    first = None if offset is None else parse_integer(offset.split(",")[0])
    return Terms(map(parse_integer, data.split(",")), offset=first)
