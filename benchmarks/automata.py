"""Minimising automata, far terms, and Christol's theorem in both directions."""

from __future__ import annotations

from harness import Measurement, Row, measure

# A chain takes as many rounds of Moore's refinement as it has states.
_CHAIN = """
from apwen_sym import Automaton
size = {size}
rows = [[q, (q + 1) % size] for q in range(size)]
automaton = Automaton(rows, [int(q % (size // 2) == 0) for q in range(size)])
"""
_READ = "import flint, numpy; from apwen_sym import *"


def _chain(size: int) -> Measurement:
    ours = measure(_CHAIN.format(size=size), "result = len(automaton.minimal().outputs)")
    assert ours.result == size // 2
    return ours


def _minimising() -> list[Row]:
    small, large = _chain(10_000), _chain(100_000)
    goal = "n log n: under 25 times the time for 10,000, where quadratic is 100"
    return [
        Row("Minimise a chain of 10,000 states", small),
        Row("The same, 100,000 states", large, goal=goal, most=25, base=small),
    ]


def run() -> list[Row]:
    jobs = {
        "Term 10^40 of the Fibonacci word": "read_sequence('fibonacci')[10**40]",
        "Catalan number 10^99 modulo 101": "read_sequence('catalan', modulus=101)[10**99]",
        "The minimal automaton of the Catalan numbers modulo 101": (
            "Automaton.of(read_sequence('catalan', modulus=101))"
        ),
        "The equation of paperfolding modulo 2, proved and replayed": (
            "minimal_equation('paperfolding', 2)"
        ),
    }
    return [*_minimising(), *(Row(task, measure(_READ, work)) for task, work in jobs.items())]
