"""Recognising the morphic sequences that are automatic on the face of their rules."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from apwen_sym.sequences.base import Term
from apwen_sym.sequences.morphic import MorphicSequence

Rows = tuple[tuple[int, ...], ...]
DigitOrder = Literal["msd", "lsd"]

MAX_TRANSITIONS = 2 * 10**7
_MAX_POWER = 4


@dataclass(frozen=True)
class UniformForm:
    """The sequence h(lim σ^n(0)) on letters 0, 1, ..., where |h(σ(a))| = base·|h(a)| for all a.

    `rules` is σ and `words` is h. An automaton is the case of one-letter words, and only that
    case may have the order "lsd".
    """

    base: int
    rules: Rows
    words: tuple[tuple[Term, ...], ...]
    order: DigitOrder = "msd"

    def tables(self) -> tuple[Rows, list[Term]]:
        """The transitions and outputs of an automaton with one state for each place in a word."""
        outputs = [term for word in self.words for term in word]
        if all(len(word) == 1 for word in self.words):
            return self.rules, outputs
        ends = list(accumulate(map(len, self.words), initial=0))
        flat = [s for image in self.rules for b in image for s in range(ends[b], ends[b + 1])]
        k = self.base
        return tuple(tuple(flat[i : i + k]) for i in range(0, len(flat), k)), outputs


def uniform_form(sequence: MorphicSequence) -> UniformForm | None:
    """The uniform form of `sequence`, or None if its rules show none of a manageable size.

    Constant length under a uniform morphism always has one. So have some other rules, perhaps
    once h is replaced by h∘σ^j, which has the same image of the fixed point.
    """
    sigma, images = sequence.substitution, sequence.images
    number = {letter: i for i, letter in enumerate(images)}
    rules = tuple([tuple(map(number.__getitem__, sigma[letter])) for letter in number])
    words: list[tuple[Term, ...]] = [images[letter] for letter in number]
    lengths = list(map(len, words))
    for power in range(_MAX_POWER):
        grown = [sum(map(lengths.__getitem__, image)) for image in rules]
        if sum(grown) > MAX_TRANSITIONS:
            return None
        base = grown[0] // max(lengths[0], 1)
        if base >= 2 and grown == [base * length for length in lengths]:
            for _ in range(power):
                words = [tuple(x for b in image for x in words[b]) for image in rules]
            return UniformForm(base, rules, tuple(words))
        lengths = grown
    return None
