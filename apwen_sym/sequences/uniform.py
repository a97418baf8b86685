"""The plain form in which a sequence offers its automaton, and the rules that show one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

from apwen_sym.errors import GrowthError, LimitError
from apwen_sym.sequences.tables import MAX_TRANSITIONS, DigitOrder, Rows, minimise, reverse
from apwen_sym.sequences.values import Term

Words = tuple[tuple[Term, ...], ...]

_MAX_POWER = 4


class Passage(NamedTuple):
    """The proof that an automaton gives h(lim σ^n(0)), as certificates/morphic.py explains it."""

    letters: tuple[str, ...]
    rules: Rows
    words: Words
    power: int
    recurrence: tuple[int, ...]
    facts: tuple[tuple[object, ...], ...]
    cuts: Rows = ()
    finer: Rows = ()


@dataclass(frozen=True)
class UniformForm:
    """The sequence h(lim σ^n(0)) on letters 0, 1, ..., where |h(σ(a))| = base·|h(a)| for all a.

    `rules` is σ and `words` is h. An automaton is the case of one-letter words, and only that
    case may have the order "lsd". One that was hidden in other rules has the `passage` from those.
    """

    base: int
    rules: Rows
    words: Words
    order: DigitOrder = "msd"
    passage: Passage | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, rows: Rows, outputs: Iterable[Term], order: DigitOrder) -> UniformForm:
        """The form of the automaton with these tables."""
        return cls(len(rows[0]), rows, tuple([(value,) for value in outputs]), order)

    @property
    def letters(self) -> frozenset[Term]:
        """The terms that occur."""
        return frozenset(term for word in self.words for term in word)

    def mapped(self, function: Callable[[Term], Term]) -> UniformForm:
        """The form of the sequence with `function` applied to every term."""
        image = {letter: function(letter) for letter in self.letters}

        def coded(words: Words) -> Words:
            return tuple([tuple(map(image.__getitem__, word)) for word in words])

        passage = self.passage and self.passage._replace(words=coded(self.passage.words))
        return replace(self, words=coded(self.words), passage=passage)

    def passage_fields(self) -> dict[str, object]:
        """The passage and this automaton, as a certificate holds them; nothing if there is none."""
        if self.passage is None:
            return {}
        rows, outputs = self.tables()
        fields = {name: x for name, x in self.passage._asdict().items() if x}
        return fields | {"transitions": rows, "outputs": outputs}

    def minimal(self) -> UniformForm:
        """The automaton with the fewest states, in the same base and order."""
        return UniformForm.of(*minimise(*self.tables()), self.order)

    def ordered(self, order: DigitOrder) -> UniformForm:
        """A form that reads the digits in this order. Reversing can take exponential time."""
        if order == self.order:
            return self
        try:
            return UniformForm.of(*reverse(*minimise(*self.tables())), order)
        except LimitError:
            raise GrowthError(
                f"reversing the automaton passed the limit of {MAX_TRANSITIONS:,} steps"
            ) from None

    def tables(self) -> tuple[Rows, list[Term]]:
        """The transitions and outputs of an automaton with one state for each place in a word."""
        outputs = [term for word in self.words for term in word]
        if all(len(word) == 1 for word in self.words):
            return self.rules, outputs
        ends = list(accumulate(map(len, self.words), initial=0))
        flat = [s for image in self.rules for b in image for s in range(ends[b], ends[b + 1])]
        k = self.base
        return tuple(tuple(flat[i : i + k]) for i in range(0, len(flat), k)), outputs


def uniform_form(rules: Rows, words: Words) -> UniformForm | None:
    """The uniform form of h(lim σ^n(0)), or None if the rules show none of a manageable size.

    Constant length under a uniform morphism always has one. So have some other rules, perhaps
    once h is replaced by h∘σ^j, which has the same image of the fixed point.
    """
    lengths = list(map(len, words))
    for power in range(_MAX_POWER):
        grown = [sum(map(lengths.__getitem__, image)) for image in rules]
        if sum(grown) > MAX_TRANSITIONS:
            return None
        base = grown[0] // max(lengths[0], 1)
        if base >= 2 and grown == [base * length for length in lengths]:
            for _ in range(power):
                words = tuple(tuple(x for b in image for x in words[b]) for image in rules)
            return UniformForm(base, rules, words)
        lengths = grown
    return None
