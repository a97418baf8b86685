"""A sequence made from another, as Python shows it: signs_to_bits(thue-morse), or ...[1::2]."""

from __future__ import annotations

import re
from collections.abc import Callable

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.text import Text
from apwen_sym.sequences import constructions
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.coding import apply_coding
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.sequences.morphism import Morphism
from apwen_sym.support.integers import parse_integer

MAX_LENGTH = 10**6
MAX_DEPTH = 30

Step = Callable[[Seq], Seq]

# What stands before the source, what stands after it, and the construction that the two mean.
_FORMS: tuple[tuple[str, str, Callable[..., Seq]], ...] = (
    (
        "",
        r"(?<=[)>\]])\[(\d+)::(\d+)\]",
        lambda source, b, a: source[parse_integer(b) :: parse_integer(a)],
    ),
    ("", r"(?<=[)>\]])\.residues\((\d+)\)", lambda source, p: source.residues(parse_integer(p))),
    ("signs_to_bits(", r"\)", constructions.signs_to_bits),
    ("extend_from_odd(", r"\)", constructions.extend_from_odd),
    (
        "bits_to_signs(",
        r"(?:, ?first=\((-?1), ?(-?1)\))?\)",
        lambda source, a, b: constructions.bits_to_signs(source, (int(a or 1), int(b or 1))),
    ),
    ("conjugate(", r"""(?:, ?alphabet=['"](01|pm1)['"])?\)""", constructions.conjugate),
    (
        "read_sequence(",
        r""", ?coding=['"]([^'"]*)['"]\)""",
        lambda source, rules: apply_coding(source, Morphism(rules)),
    ),
)


def recognise(text: Text, read: Callable[[Text], Seq | Substitution]) -> Seq | None:
    """The construction, on a source that `read` understands. Nothing is evaluated."""
    shown, steps = text.body, list[Step]()
    while len(shown) <= MAX_LENGTH and (peeled := _outermost(shown)):
        shown = peeled[0]
        steps.append(peeled[1])
        if len(steps) > MAX_DEPTH:
            raise LimitError(f"constructions are nested deeper than the limit of {MAX_DEPTH}")
    if not steps:
        return None
    if "..." in shown:
        raise InputError("... stands for a part that is left out; write it in full")
    quoted = re.fullmatch(r"'([^']*)'|\"([^\"]*)\"", shown)
    source = read(inner := Text(shown[1:-1] if quoted else shown))
    text.adopt(inner)
    sequence = source.fixed_point() if isinstance(source, Substitution) else source
    for step in reversed(steps):
        sequence = step(sequence)
    return sequence


def _outermost(shown: str) -> tuple[str, Step] | None:
    """The text of the source, and the last step that was taken on it."""
    for before, after, make in _FORMS:
        if shown.startswith(before) and (end := re.search(rf"(?:{after})\Z", shown)):
            return shown[len(before) : end.start()].strip(), _step(make, end.groups())
    return None


def _step(make: Callable[..., Seq], arguments: tuple[str | None, ...]) -> Step:
    return lambda source: make(source, *arguments)
