"""A text on its way through the recognisers: its tokens and lines are made once, for all."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

from apwen_sym.errors import InputError
from apwen_sym.reading.decoration import holds_mathematics, is_prose, may_change_meaning
from apwen_sym.reading.lines import Line, content_lines
from apwen_sym.sequences.tokens import normalise
from apwen_sym.support.integers import excerpt


class Text:
    """What a recogniser is given, and where it records what the account of the reading must say.

    `whole` is the text with every sign, arrow and ellipsis in its ASCII spelling. `modulus` is the
    prime that the user works modulo, if any; the reader reduces the terms itself, so only a
    notation whose meaning depends on the field needs it. `file` names the file that held the
    text, if one did. A recogniser may set `format` to a closer name than that of its row, and
    `stated_modulus` if the text says that its terms are residues. `doubt_as_numbers` is a doubt
    that arises only where the terms are computed with, and not where they are letters.
    `claims` are the lines beside the terms that may define them, as in an entry of the OEIS.
    """

    def __init__(self, given: str, *, file: str | None = None, modulus: int | None = None) -> None:
        self.given = given.replace("\r\n", "\n").replace("\r", "\n") if "\r" in given else given
        self.whole = normalise(self.given)
        self.file = file
        self.modulus = modulus
        self.format: str | None = None
        self.stated_modulus: int | None = None
        self.doubt_as_numbers: str | None = None
        self.claims: list[Line] = []
        self.skipped: list[Line] = []
        self.remarks: list[str] = []
        self.doubts: list[str] = []

    @property
    def from_file(self) -> bool:
        """Whether the text was saved, and not typed or pasted."""
        return self.file is not None

    @cached_property
    def lines(self) -> list[Line]:
        """The lines that carry content, without comments."""
        return content_lines(self.whole)

    @cached_property
    def body(self) -> str:
        """Those lines as one text."""
        return "\n".join([line.text for line in self.lines])

    def after(self, keyword: str) -> str | None:
        """What follows "keyword:" at the start, in either case, or None. Lines are joined."""
        match = re.match(rf"{re.escape(keyword)}\s*:", self.body, re.IGNORECASE)
        return self.body[match.end() :].replace("\n", " ").strip() if match else None

    def skip(self, lines: Iterable[Line], *, header: bool = False) -> None:
        """Record that these lines, such as titles, gave nothing to the sequence.

        This is the only way to pass over a line. A formula is refused, and a description that holds
        one is doubted. With `header`, the last line names columns, which a formula may do.
        """
        lines = list(lines)
        for line in lines:
            if may_change_meaning(line.text):
                shown = f"line {line.number}, {excerpt(line.text, 60)},"
                names = header and line is lines[-1] and not re.search("=|->", line.text)
                if holds_mathematics(line.text) and not (names or is_prose(line.text)):
                    raise InputError(
                        f"{shown} holds mathematics that would be lost; give one form of the "
                        "sequence, or put # before that line"
                    )
                self.doubt(f"{shown} was taken for a title, and what it says was not applied")
        self.skipped += lines

    def adopt(self, inner: Text) -> None:
        """Take over what was recorded in reading a part of this text."""
        self.skipped += inner.skipped
        self.remarks += inner.remarks
        self.doubts += inner.doubts
        self.stated_modulus = self.stated_modulus or inner.stated_modulus

    def skip_label(self, label: str) -> None:
        """Record that a label such as "c =", if there was one, gave nothing either."""
        if label:
            self.remark(f"skipped the label {excerpt(label, 60)}")

    def remark(self, sentence: str) -> None:
        """Record a choice that the user should be able to check."""
        if sentence not in self.remarks:
            self.remarks.append(sentence)

    def doubt(self, sentence: str) -> None:
        """Record a choice that could well be wrong. In Python it becomes a warning."""
        self.remark(sentence)
        self.doubts.append(sentence)
