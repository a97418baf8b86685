"""What the certificate of a search claims: its fields, its family, and the claim in words.

With trees.py this is all that a replay trusts. It too needs only the standard library.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from apwen_sym.certificates.loader import Data, require
from apwen_sym.certificates.morphic import CUTS, PASSAGE, is_passage

MAX_LETTERS = 26
MAX_LENGTH = 2000
MAX_TREES = 40_000

_VALUES = {"01": [1, 0], "pm1": [1, -1]}
_LISTED = 100

Lengths = tuple[int, ...]


def lengths_in(data: Data) -> Iterator[Lengths]:
    """Each choice of image lengths in the family."""
    spans = [range(first, last + 1, step) for first, last, step in data["lengths"]]
    for size in range(data["fewest"], len(spans) + 1):
        for k in spans[0] if data["constant"] else ():
            if k > 1 and all(k in span for span in spans[:size]):
                yield (k,) * size
        if data["unequal"]:
            require(math.prod(map(len, spans[:size])) <= MAX_TREES, "it has too many lengths")
            for lengths in product(*spans[:size]):
                if len(set(lengths)) > 1 and (size == 2 or (lengths[0] > 1 and 0 not in lengths)):
                    yield lengths


def _left_out(data: Data) -> Iterator[str]:
    """In words, the lengths within the spans that `lengths_in` passes over."""
    spans = [range(first, last + 1, step) for first, last, step in data["lengths"]]
    for k in (0, 1) if data["constant"] else ():
        if all(k in span for span in spans[: data["fewest"]]):
            yield f"the images are not all of length {k}"
    if len(spans) > 2 and data["unequal"]:
        more = "on 3 or more letters " * (data["fewest"] == 2)
        if any(0 in span for span in spans):
            yield f"{more}no image is empty"
        if spans[0][0] < 2:
            yield f"{more}σ({data['letters'][0]}) has length 2 or more"


def is_well_formed(data: Data) -> bool:
    """Whether each field has the right form."""

    def within(items: Any, allowed: Any, size: int | None = None) -> bool:
        sized = type(items) is list and size in (None, len(items))
        return sized and all((type(x) is int or x is None) and x in allowed for x in items)

    def is_rule(rule: Any) -> bool:
        match rule:
            case ["prefix" | "avoid", word]:
                return within(word, values) and word != []
            case ["image", a, word]:
                return within([a], letters) and within(word, [*letters, None])
            case ["count", a, c, least, most]:
                return within([a, c], letters) and within([least, most], range(MAX_LENGTH + 2))
        signs = names == ["+", "-"] and values == [1, -1]
        return rule in (["palindromic"], ["primitive"]) or (rule == ["type-two"] and signs)

    def is_entry(entry: Any, others: str) -> bool:
        keyed = type(entry) is dict and set(entry) == {"rules", "coding", *others.split()}
        if not keyed or type(entry["rules"]) is not list:
            return False
        size = len(entry["rules"])
        coded = within(entry["coding"], values, size) and len(set(entry["coding"])) == 2
        ruled = all(within(image, range(size)) for image in entry["rules"])
        return coded and ruled

    listed = (type(data[key]) is list for key in ("letters", "lengths", "constraints", "sequences"))
    if not (all(listed) and type(data["trees"]) is dict and data["alphabet"] in tuple(_VALUES)):
        return False
    values, names, coding = _VALUES[data["alphabet"]], data["letters"], data["coding"]
    letters, spans = range(len(names)), data["lengths"]
    return (
        all(type(name) is str and re.fullmatch(r"-?\w+|[-+*$@!%&~^]", name) for name in names)
        and 2 <= len(set(names)) == len(names) == len(spans) <= MAX_LETTERS
        and within([data["fewest"]], (2, len(names)) if coding is None else (len(names),))
        and (
            coding is None or (within(coding, values, len(names)) and coding[0] == 1 > min(coding))
        )
        and all(within(x, range(MAX_LENGTH + 1), 3) and x[0] <= x[1] and x[2] > 0 for x in spans)
        and all(type(data[key]) is bool for key in ("constant", "unequal"))
        and (data["constant"] or data["unequal"])
        and all(map(is_rule, data["constraints"]))
        and all(is_entry(x, "proved") and type(x["proved"]) is bool for x in data["sequences"])
        and type(passages := data.get("passages", [])) is list
        and all(is_entry(x, PASSAGE) or is_entry(x, f"{PASSAGE} {CUTS}") for x in passages)
        and all(map(is_passage, passages))
        and all(type(steps) is str for steps in data["trees"].values())
    )


def claim(data: Data) -> str:
    """What the certificate proves, if its list and its trees are right."""
    names, signs = data["letters"], data["alphabet"] == "pm1"
    terms = {1: "+", -1: "-"} if signs else {1: "1", 0: "0"}
    gap = " " * any(len(name) > 1 for name in names)

    def spell(word: list[Any]) -> str:
        return gap.join("?" if c is None else names[c] for c in word)

    def coded(values: list[int]) -> str:
        rules = ",".join(map("{}->{}".format, names, values))
        return "" if names == [terms[x] for x in values] else f" under the coding {rules}"

    def said(rule: list[Any]) -> str:
        match rule:
            case ["prefix" | "avoid" as kind, word]:
                verb = "starts with" if kind == "prefix" else "avoids"
                return f"the sequence {verb} {''.join(terms[x] for x in word)}"
            case ["image", a, word]:
                return f"σ({names[a]}) is {spell(word)}"
            case ["count", a, c, least, most]:
                return f"σ({names[a]}) has {least} to {most} of the letter {names[c]}"
        return "σ is of type II" if rule == ["type-two"] else f"σ is {rule[0]}"

    spans = [f"{a}" + f"..{b}" * (a < b) + f" by {d}" * (d > 1) for a, b, d in data["lengths"]]
    kind = "equal " * (not data["unequal"])
    family = f"σ is on {'the first 2 or more of ' * (data['fewest'] < len(names))}the letters "
    family += f"{', '.join(names)}, which all occur, with {kind}image lengths {', '.join(spans)}"
    family += " (not all equal)" * (not data["constant"])
    family += " under any coding" if data["coding"] is None else coded(data["coding"])
    lines: dict[bool, list[str]] = {True: [], False: []}
    for x in data["sequences"]:
        rules = ",".join(f"{names[a]}->{spell(image)}" for a, image in enumerate(x["rules"]))
        lines[x["proved"]].append(f"\n  {rules}{coded(x['coding'])}")
    proved, unproved = (
        "".join(group) if len(group) <= _LISTED else "\n  (those that the file lists)"
        for group in lines.values()
    )
    count, others = len(lines[True]), len(lines[False])
    answer = f"exactly {count:,} sequence{'s' * (count > 1)}" if count else "no sequence"
    conditions = [family, *_left_out(data), *map(said, data["constraints"])]
    return (
        f"{'leaving aside the undecided substitutions below, ' * (others > 0)}{answer} that "
        f"start{'s' * (count < 2)} with 1 and obey{'s' * (count < 2)} the "
        f"{'±1' if signs else '0-1'} criterion for all n (by Theorem {'1.1' if signs else '1.5'}, "
        f"apwenian) come{'s' * (count < 2)} from a fixed point of σ that starts with {names[0]}, "
        f"where {'; '.join(conditions)}{proved}"
        + f"\nundecided, up to the names of their letters: {others:,}{unproved}"
        * (others > 0)
    )
