"""An automaton for some terms: two indices are one state if their known descendants agree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.guessing.relations import Candidate
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.support.context import watched

BASES = range(2, 17)
MAX_STATES = 128
MAX_TERMS = 2**16


def automaton(terms: Sequence[Number], field: Domain) -> Iterator[Candidate]:
    """A substitution of constant length, with a coding unless the terms can be its letters."""
    head = terms[:MAX_TERMS]
    found = [_tables(head, base) for base in BASES] if len(set(head)) <= MAX_STATES else []
    for rows, outputs, needed in sorted(filter(None, found), key=lambda tables: tables[2]):
        if len(set(outputs)) == len(outputs) and all(isinstance(x, int) for x in outputs):
            rules = {outputs[q]: [outputs[r] for r in row] for q, row in enumerate(rows)}
            yield Candidate(str(Substitution(rules)), needed)
        yield Candidate(str(Automaton(rows, outputs).to_morphic()), needed)


def _tables(terms: Sequence[Number], base: int) -> tuple[list[list[int]], list[Number], int] | None:
    """The transitions, the outputs, and how many first terms lead to just these."""
    states, rows, last = [0], list[list[int]](), 0
    for index in watched(states):
        if (last := max(last, base * index + base - 1)) >= len(terms) or len(states) > MAX_STATES:
            return None
        rows.append([])
        for child in range(base * index, base * index + base):
            for number, state in enumerate([*states, child]):
                if (witness := _first_difference(terms, base, state, child)) is None:
                    rows[-1].append(number)
                    break
                last = max(last, witness)
            if rows[-1][-1] == len(states):
                states.append(child)
    return rows, [terms[index] for index in states], last + 1


def _first_difference(terms: Sequence[Number], base: int, m: int, n: int) -> int | None:
    """The least index that is n with further digits, and has another term than m with them."""
    size = 1
    while m < n and n * size < len(terms):
        for i in range(min(size, len(terms) - n * size)):
            if terms[m * size + i] != terms[n * size + i]:
                return n * size + i
        size *= base
    return None
