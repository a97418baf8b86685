"""The account of how an input was read, which lets a user see a misreading."""

from __future__ import annotations

from typing import NamedTuple

from apwen_sym.reading.lines import Line
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.notation import format_letter
from apwen_sym.sequences.values import Term
from apwen_sym.support.integers import excerpt, format_integer

_FIRST = 8
_SKIPPED_SHOWN = 5
_SKIPPED_LISTED = 100


class Account(NamedTuple):
    """What was read, before any coding, slice or modulus.

    `doubts` are those remarks that could well point to a misreading. `plain` marks an object, or
    one line that was taken letter for letter: its account would tell the user nothing, except for
    the first terms of a `formula`. `modulus` is the one that the text itself states.
    """

    format: str
    sequence: Seq
    source: str = "the input"
    skipped: tuple[Line, ...] = ()
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    plain: bool = False
    formula: bool = False
    modulus: int | None = None
    doubt_as_numbers: str | None = None
    claims: tuple[Line, ...] = ()

    @property
    def first(self) -> list[Term]:
        """The first few terms."""
        most = _FIRST // 2 if self.sequence.parameters else _FIRST
        terms = self.sequence.array(min(self.sequence.length or most, most)).tolist()
        return list(map(str, terms) if self.sequence.parameters else terms)

    def sentences(self) -> list[str]:
        """The account as lines of text."""
        length = self.sequence.length
        count = "" if length is None else f"{length:,} term{'s' * (length != 1)}: "
        shown = [x if isinstance(x, str) else excerpt(x, 24) for x in self.first]
        shown += ["..."] * (length is None or length > len(shown))
        lines = [f"read {self.source} as {self.format}: {count}{', '.join(shown)}"]
        if offset := self.sequence.offset:
            lines.append(
                f"the input starts at index {format_integer(offset)}; that term is a_0 here"
            )
        lines += [
            f"skipped line {number}: {excerpt(text, 60)}"
            for number, text in self.skipped[:_SKIPPED_SHOWN]
        ]
        if more := self.skipped[_SKIPPED_SHOWN:]:
            lines.append(f"skipped {len(more):,} more, the last being line {more[-1].number}")
        return [*lines, *self.remarks]

    def to_json(self) -> dict[str, object]:
        """The account as data. `length` is None for a sequence with no known end."""
        listed = self.skipped[:_SKIPPED_LISTED]
        return {
            "format": self.format,
            "source": self.source,
            "length": self.sequence.length,
            "first": [x if isinstance(x, int) else format_letter(x) for x in self.first],
            "skipped": [{"line": number, "text": text[:200]} for number, text in listed],
            "skipped_count": len(self.skipped),
            "remarks": list(self.remarks),
        }
