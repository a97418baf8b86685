"""A line that `apwen search` prints: a verdict, a substitution and perhaps its coding."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.morphic import MorphicSequence

_VERDICT = r"(?:proved|bounded)\s+(?!->)(?=\S+->)"
_SUMMARY = r"(?:complete|incomplete|scope|engines?|assumes|certificate|note):"
_CODING = r"(?<=\s)coding:?\s+(?!->)(?=\S+\s?->)"


def recognise(text: Text) -> MorphicSequence | None:
    """The coded fixed point. The verdict is not taken on trust, and the summary is skipped."""
    if "->" not in text.body or not any(x in text.body for x in ("proved", "bounded", "coding")):
        return None
    found = [line for line in text.lines if re.match(_VERDICT, line.text)]
    if not found and len(text.lines) == 1 and re.search(_CODING, text.body):
        found = text.lines
    if not found:
        return None
    if len(found) > 1:
        raise InputError(f"the listing holds {len(found):,} sequences; keep the line of one")
    summary = [line for line in text.lines if re.match(_SUMMARY, line.text)]
    text.skipped += summary
    text.skip(line for line in text.lines if line not in [found[0], *summary])
    rules, *coding = re.split(_CODING, re.sub(f"^{_VERDICT}", "", found[0].text), maxsplit=1)
    return MorphicSequence(rules, coding=coding[0] if coding else None)
