"""From a line of an OEIS entry to the texts, in our notation, that it may stand for.

A line may hold several sentences, and a sentence several formulas. Taking one of them alone is
safe: it counts only if it gives all the terms, and the answer shows the very text that was read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import list_text, number_text

MAX_LENGTH = 2000
_MOST_GIVEN = 10

# What may end a statement: a signature, a full stop, or a semicolon that no definition follows.
BREAKS = (
    r"\s-\s?(?=_)|\s(?=\[From )|\(End\)|\(Start\)",
    r"(?<![.][f.])\.\s+(?!\.)",
    r";\s+(?![A-Zb-z](?:\(\w\))? ?=)",
)
_PREFACE = r"(?i:(?:conjectur\w+|empirical|(?:d-finite with )?recurrence|also)\b[:,]?\s*)*"
_SERIES = r"(?i:(?:the )?(?:[eo]\.?)?g\.f\b|expansion of|(?:series )?reversion of)"
_CAPTION = r"(?i:(?:the |expansion of |(?:[eo]\.?)?g\.f\b\.?:?)\s*)*"
_CLAUSE = r",?\s+(?:where|with)\s.*|,\s+\w\(\w\) (?:is |= )?(?:the )?g\.f.*"


class Attempt(NamedTuple):
    """Texts for one formula, with more and more first terms from the entry's list.

    It fails once `patience` of them have been read and are wrong. If it is the `whole` of a
    sentence, then that is wrong.
    """

    texts: list[str]
    patience: int
    whole: bool


def statement(part: str) -> str | None:
    """The part without its preface and full stop, if it speaks of the series or of term n."""
    bare = re.sub(rf"^{_PREFACE}|(?<![.])\.$", "", part.strip(" ;"))
    relevant = re.match(_SERIES, bare) or re.search(r"\ba\(\d*\*?n", bare)
    return bare if relevant and len(bare) <= MAX_LENGTH else None


def attempts(sentence: str, terms: Sequence[Number], offset: int) -> Iterator[Attempt]:
    """The sentence as it stands, and then each of its sides."""
    # Most of the list must be left to test the formula.
    first = list(terms[: min(_MOST_GIVEN, len(terms) // 2)])
    values = [f"a({n}) = {number_text(term)}, " for n, term in enumerate(first, offset)]
    single = not any(re.search(mark, sentence) for mark in BREAKS)
    for text in [sentence, *(_sides(sentence) if single else ())]:
        if re.match(_SERIES, sentence):
            roots = [f";{list_text([0] * zeros + first)}" for zeros in (offset, 0) if "=" in text]
            yield Attempt([f"gf:{text}{end}" for end in ["", *roots]], 1, text == sentence)
        else:
            texts = [f"recurrence:{''.join(values[:k])}{text}" for k in range(len(first) + 1)]
            # A recurrence is often stated without the n from which it holds.
            patience = 3 if len(re.findall(r"\ba\(\D", text)) > 1 else 1
            yield Attempt(texts, patience, text == sentence)


def _sides(sentence: str) -> Iterator[str]:
    """Each side of a chain A = B = C under its caption, with and without any closing clause."""
    caption, chain, clause = re.findall(rf"(?s)({_CAPTION})(.*?)({_CLAUSE}|$)", sentence)[0]
    sides, depth = [""], 0
    for sign in chain:
        depth += (sign in "([{") - (sign in ")]}")
        if sign == "=" and depth == 0:
            sides.append("")
        else:
            sides[-1] += sign
    if len(sides) > 1 and "satisfies" not in chain and (caption or sides[0].strip() == "a(n)"):
        head = caption or "a(n) = "
        for side in sides if caption else sides[1:]:
            if not re.fullmatch(r"\s*\w(\(\w\))?\s*", side):
                yield from dict.fromkeys(head + side.strip() + end for end in (clause, ""))
