"""A sequence given by its name."""

from __future__ import annotations

import re

from apwen_sym.definitions.named import NAMES, named_sequence
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq


def recognise(text: Text) -> Seq | None:
    """The named sequence, whatever the case and the spacing."""
    name = re.sub(r"[\s_]+", "-", text.body[:40].lower())
    if len(text.lines) != 1 or name not in NAMES:
        return None
    if name == "fibonacci":
        text.doubt_as_numbers = (
            "fibonacci is the Fibonacci word 1, 0, 1, 1, 0, ..., which is also '1->10,0->1'; the "
            "numbers 0, 1, 1, 2, 3, ... are 'gf:x/(1-x-x^2)'"
        )
    found: Seq = named_sequence(name)
    return found
