"""The image of any sequence under a morphism, kept in a form that can still be decided."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apwen_sym.errors import InputError
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq, Terms, pack
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.substitution import Morphism
from apwen_sym.support.arrays import Array

_SLICE = 1 << 12


@dataclass(frozen=True)
class Coded(Seq):
    """The image of a sequence with no known end, under a morphism that erases nothing."""

    source: Seq
    coding: Morphism

    def __post_init__(self) -> None:
        if not all(self.coding.values()):
            raise InputError(
                "a coding that erases letters could leave nothing of this sequence; "
                "apply it to finitely many terms instead"
            )

    def chunks(self) -> Iterator[Array]:
        for chunk in self.source.chunks():
            for begin in range(0, len(chunk), _SLICE):
                yield pack(list(self.coding(chunk[begin : begin + _SLICE].tolist())))


def apply_coding(source: Seq, coding: Morphism) -> Seq:
    """The image of `source`: morphic, automatic or finite if it is, as far as the coding allows."""
    if isinstance(source, Automaton):
        outputs: tuple[Any, ...] = source.outputs
        words = [coding([value]) for value in outputs]
        if all(len(word) == 1 for word in words):
            return Automaton(source.transitions, [word[0] for word in words], order=source.order)
        source = source.to_morphic()
    if isinstance(source, MorphicSequence):
        return source.under(coding)
    if source.length is not None:
        return Terms(coding(source), offset=source.offset if isinstance(source, Terms) else None)
    return Coded(source, coding)
