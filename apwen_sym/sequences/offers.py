"""What a sequence may offer to a method, besides an automaton and an equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from apwen_sym.sequences.morphism import Morphism
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.values import Term
from apwen_sym.verdict import Alphabet

if TYPE_CHECKING:
    from apwen_sym.algebra.equations.equation import Equation
    from apwen_sym.algebra.ratios import Ratio


class BinarySeries(NamedTuple):
    """The sequence is a root of `equation` over GF(2), with `letters` written for 0 and 1."""

    equation: Equation
    letters: tuple[Term, Term]

    def with_zero(self, letter: Term) -> Equation:
        """The equation of the series that has 0 where the sequence has this one of its letters."""
        if letter == self.letters[0]:
            return self.equation
        return self.equation.moved((1, 1), (1,), (1, 1))


class Level(NamedTuple):
    """A function of n ≥ 0: `first[n]` while there is one, and then `formulas[n % len(formulas)]`.

    The formulas are rational functions of the parameter "n" and of those of the sequence. None has
    a pole at an n for which it is used, but it may be 0 there.
    """

    first: tuple[Term, ...]
    formulas: tuple[Ratio, ...]


class Levels(NamedTuple):
    """The series is v_0/(1 + u_1·x - v_1·x²/(1 + u_2·x - ...)), which ends where a v_n is 0.

    With `c` it is also 1/(1 - c_1·x/(1 - c_2·x/(1 - ...))). u_0 and c_0 stand as 0.
    """

    u: Level
    v: Level
    c: Level | None = None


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
