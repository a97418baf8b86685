"""OEIS entries in the internal format, and b-files."""

from __future__ import annotations

import re
from collections.abc import Iterable

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Terms, as_term
from apwen_sym.support.arrays import np
from apwen_sym.support.integers import as_integer, excerpt, format_integer, parse_integer

_FIELD = re.compile(r"^[ \t]*%([A-Za-z])[ \t]+(A[0-9]{6,7})\b(.*)", re.MULTILINE)
_PLAIN_BFILE = re.compile(r"(?:#.*+\n|\n)*+((?:-?[0-9]{1,18}+ -?[0-9]{1,18}+\n){3,}+)\n*+")

# The line "0 1" alone could be two terms, so a b-file of one line is written under this comment.
_CAPTION = "# n a(n)\n"
_ONE_LINE_BFILE = re.compile(re.escape(_CAPTION) + r"(-?[0-9]+) (-?[0-9]+)\s*")


def read_plain_bfile(text: str) -> Terms | None:
    """A quick way through a faultless b-file of small terms. None leaves it to the full reader."""
    if match := _ONE_LINE_BFILE.fullmatch(text):
        return Terms([parse_integer(match[2])], offset=parse_integer(match[1]))
    if not (match := _PLAIN_BFILE.fullmatch(text)):
        return None
    indices, terms = np.fromstring(match[1], np.int64, sep=" ").reshape(-1, 2).T
    return Terms(terms.tolist(), offset=int(indices[0])) if (np.diff(indices) == 1).all() else None


def is_entry(text: str) -> bool:
    """Whether `text` has lines such as "%S A010060 0,1,1,0,"."""
    return "%" in text and _FIELD.search(text) is not None


def read_entry(text: str) -> Terms:
    """The terms and the offset of one entry."""
    fields = _FIELD.findall(text)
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
    data = ",".join(rest.strip().rstrip(",") for key, _, rest in fields if key in wanted)
    return entry_terms(data, next((rest for key, _, rest in fields if key == "O"), None))


def entry_terms(data: str, offset: str | None) -> Terms:
    """The terms from an entry's fields: "1,0,-1", and "0,4" or nothing."""
    first = None if offset is None else parse_integer(offset.split(",")[0])
    return Terms(map(parse_integer, data.split(",")), offset=first)


def write_bfile(terms: Iterable[object], *, offset: int = 0) -> str:
    """The text of an OEIS b-file: a line "index term" for each integer, in linear time.

    >>> write_bfile([1, -2, 4], offset=1)
    '1 1\\n2 -2\\n3 4\\n'
    """
    lines = []
    for index, value in enumerate(map(as_term, terms), as_integer(offset, "the offset")):
        if not isinstance(value, int):
            raise InputError(
                f"a b-file holds only integers, but term {excerpt(index)} is {excerpt(value)}"
            )
        lines.append(f"{format_integer(index)} {format_integer(value)}\n")
    return _CAPTION * (len(lines) == 1) + "".join(lines)
