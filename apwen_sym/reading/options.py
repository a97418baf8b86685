"""The options that go with any sequence: a coding, a slice and a modulus."""

from __future__ import annotations

import os
import re
from typing import cast

from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError
from apwen_sym.reading.sources import file_text
from apwen_sym.reading.text import Text
from apwen_sym.sequences.morphism import Morphism, Rules
from apwen_sym.support.integers import excerpt

Coding = Rules | os.PathLike[str]
Slice = slice | str


def read_coding(coding: Coding) -> Morphism:
    """The morphism that these rules give, or those in the file that `coding` names."""
    if isinstance(coding, str) and ("->" in coding or coding.strip() == "-"):
        return _from_text(Text(coding))
    if (file := file_text(coding)) is not None:
        try:
            return _from_text(Text(file[1], file=file[0]))
        except InputError as error:
            raise type(error)(f"{file[0]}: {error}") from None
    if isinstance(coding, str) and re.fullmatch(r"[\w./\\~ -]*[./]\w+", coding):
        raise InputError(
            f"there is no file {excerpt(coding, 200)}; check the path, or give rules such as "
            "a->1,b->0"
        )
    return _from_text(Text(coding)) if isinstance(coding, str) else Morphism(cast(Rules, coding))


def _from_text(text: Text) -> Morphism:
    if re.match(r"\{\s*[\"']?[-+]?\w*[\"']?\s*:(?![=>])", text.body):
        from apwen_sym.reading.json_data import read_mapping

        return Morphism(read_mapping(text.body))
    from apwen_sym.reading.rules import rules_in

    # Rules that are typed may run over lines, while a file may have titles.
    return Morphism(rules_in(text) if text.from_file else text.whole)


def read_slice(wanted: Slice) -> slice:
    """A slice, from one or from text such as "1::2"."""
    if isinstance(wanted, slice):
        return wanted
    # 1:2 is far more often a slip for 1::2 than a wish for one term, so an end needs both colons.
    pattern = r"\[?([0-9][^:\]]*|):(?:([0-9][^:\]]*|):([0-9][^:\]]*|))?\]?"
    if isinstance(wanted, str) and (match := re.fullmatch(pattern, "".join(wanted.split()))):
        numbers = {part: parse_whole(part) for part in match.groups() if part}
        if all(n is not None and n >= 0 for n in numbers.values()):
            return slice(*map(numbers.get, match.groups()))
    raise InputError(
        f"{excerpt(wanted)} is not a slice; write B::A for the terms B, B + A, B + 2A, ..., "
        "such as 1::2"
    )
