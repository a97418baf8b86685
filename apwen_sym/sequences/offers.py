"""What a sequence may offer to a method, besides an automaton and an equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from apwen_sym.sequences.morphism import Morphism
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.values import Term
from apwen_sym.verdict import Alphabet

if TYPE_CHECKING:
    from apwen_sym.algebra.equations.equation import Equation


class BinarySeries(NamedTuple):
    """The sequence is a root of `equation` over GF(2), with `letters` written for 0 and 1."""

    equation: Equation
    letters: tuple[Term, Term]

    def with_zero(self, letter: Term) -> Equation:
        """The equation of the series that has 0 where the sequence has this one of its letters."""
        if letter == self.letters[0]:
            return self.equation
        return self.equation.moved((1, 1), (1,), (1, 1))


class FixedPoint(NamedTuple):
    """The sequence is the limit of the substitution `rules` on `start`, under `coding` if any."""

    rules: Morphism
    start: Letter
    coding: Morphism | None


class Guarantee(NamedTuple):
    """By these lemmas the sequence is apwenian on `alphabet`, with the letter `one` read as 1."""

    alphabet: Alphabet
    one: Term
    lemmas: tuple[str, ...]
