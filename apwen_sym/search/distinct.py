"""Telling whether a sequence that a search finds is one that it has found before."""

from __future__ import annotations

import hashlib

from apwen_sym.criteria.decide import DEFAULT_TERMS
from apwen_sym.search.judge import Solution
from apwen_sym.search.problem import Candidate, Problem
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.tables import explore


class Distinct:
    """A set of apwenian sequences.

    Those that were proved have automata, and are compared exactly. Any other is compared on the
    terms on which it was checked, and `twins` counts those that are left out on that evidence.
    """

    def __init__(self) -> None:
        self._automata: set[Automaton] = set()
        self._prefixes: set[bytes] = set()
        self._bounded: set[bytes] = set()
        # Prefixes are costly, and of no use until a sequence comes that has no automaton.
        self._unhashed: list[Automaton] = []
        self._substitutions: set[Candidate] = set()
        self.twins = 0

    def admits(self, problem: Problem, solution: Solution) -> bool:
        """Add the sequence, or the substitution if `every` one is wanted; say whether it is new."""
        candidate, proved = solution
        if not problem.every:
            return self.add(problem.sequence(candidate), proved)
        # Only a given coding makes the names of the letters the user's own.
        key, count = candidate if problem.codes else candidate.nameless(), len(self._substitutions)
        self._substitutions.add(key)
        return len(self._substitutions) > count

    def add(self, sequence: MorphicSequence, proved: bool) -> bool:
        """Add the sequence, and say whether it is new."""
        if proved:
            automaton = canonical(Automaton.of(sequence))
            if automaton in self._automata:
                return False
            self._automata.add(automaton)
            self._unhashed.append(automaton)
            return not self._bounded or _digest(sequence) not in self._bounded
        self._prefixes.update(map(_digest, self._unhashed))
        self._unhashed.clear()
        if (digest := _digest(sequence)) in self._prefixes or digest in self._bounded:
            self.twins += 1
            return False
        self._bounded.add(digest)
        return True


def canonical(automaton: Automaton) -> Automaton:
    """The minimal automaton in the least base of which this one's base is a power.

    Two apwenian sequences are equal just when these are. For by Cobham's theorem a sequence with
    automata in two different least bases is eventually periodic, and so has H_n = 0 for large n.

    >>> canonical(Automaton([[0, 1, 1, 0], [1, 0, 0, 1]], [1, -1]))
    Automaton([[0, 1], [1, 0]], [1, -1], order='msd')
    """
    automaton = automaton.minimal()
    root, power = _least_root(automaton.base)
    if power == 1:
        return automaton
    rows, high = automaton.transitions, automaton.base // root

    # The new state at n is n mod high, then the old states at n, n // root, ..., n // high.
    def following(state: tuple[int, ...]) -> list[tuple[int, ...]]:
        low, *states = state
        digits = range(low * root, (low + 1) * root)
        return [(digit % high, rows[states[-1]][digit], *states[:-1]) for digit in digits]

    states, transitions = explore((0,) * (power + 1), following)
    return Automaton(transitions, [automaton.outputs[state[1]] for state in states]).minimal()


def _least_root(base: int) -> tuple[int, int]:
    for power in range(base.bit_length(), 1, -1):
        if (root := round(base ** (1 / power))) ** power == base:
            return root, power
    return base, 1


def _digest(sequence: MorphicSequence | Automaton) -> bytes:
    return hashlib.sha256((sequence.array(DEFAULT_TERMS) == 1).tobytes()).digest()
