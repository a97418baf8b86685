"""The ways of getting evidence that several sections share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from apwen_sym.certificates.closure import replay_closure
from apwen_sym.counting.tau import tau_cycles
from apwen_sym.criteria.decide import decide
from apwen_sym.proofs.evidence import Evidence, Status, all_of, for_all
from apwen_sym.proofs.formal import Formal
from apwen_sym.proofs.kernel.facts import StepError, Theorem
from apwen_sym.proofs.symbolic.catalogue import prove
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import MorphicSequence


def z3_proof(id: str) -> Callable[[], Evidence]:
    """The proof of this statement for every length."""
    return partial(prove, id)


def exhaustive(evidence: Evidence, note: str) -> Evidence:
    """Bounded evidence as a proof, for a statement that has no cases but those checked."""
    if evidence.status is not Status.BOUNDED:
        return evidence
    return replace(evidence, status=Status.PROVED, bound=None, note=note)


def agree(
    bound: str,
    cases: Sequence[Any],
    routes: Mapping[str, Callable[[Any], object]],
    *,
    engine: str,
    name: str = "p",
    assumes: tuple[str, ...] = (),
) -> Evidence:
    """Evidence that all the routes give one value in each case; if not, it shows their values."""
    rows = ({name: case} | {label: f(case) for label, f in routes.items()} for case in cases)
    first, *others = routes
    evidence = for_all(
        rows,
        lambda row: all(row[label] == row[first] for label in others),
        bound=bound,
        engine=engine,
        assumes=assumes,
    )
    row: Any = evidence.counterexample and evidence.counterexample["case"]
    return replace(evidence, counterexample=row)


def printed_terms(sequence: Seq, printed: Sequence[int]) -> Evidence:
    """A proof that the sequence starts as the paper prints it."""
    terms = sequence.prefix(len(printed))
    routes = {"printed": printed.__getitem__, "computed": terms.__getitem__}
    evidence = agree("the printed terms", range(len(printed)), routes, engine="direct", name="n")
    return exhaustive(evidence, "The printed terms match.")


def by_automaton(
    sequence: MorphicSequence, recurrences: Callable[[Automaton], Theorem]
) -> Evidence:
    """That a fixed point is apwenian and obeys the recurrences, both shown of one automaton."""
    automaton = Automaton.from_morphic(sequence)
    verdict = decide(automaton)
    if verdict.verdict == "refuted":
        failure = {"index": verdict.index, "order": verdict.order}
        return Evidence(Status.FAILED, "automaton", counterexample=failure)
    if verdict.certificate is None:
        return Evidence(Status.UNDECIDED, "automaton", note="The closure did not finish.")
    claim = replay_closure(verdict.certificate)
    closure = Evidence(
        Status.PROVED,
        "automaton",
        1,
        assumes=verdict.assumes,
        note="The windows of its automaton close, and a separate checker replays the closure.",
        formal=(Formal("the closure checker", "the criterion", claim, satisfiable=True),),
    )
    try:
        theorem = recurrences(automaton)
    except StepError as error:
        return error.evidence()
    return all_of(closure, theorem.evidence(note="Z3 proves the recurrences of that automaton."))


@cache
def cycle_lengths(p: int) -> tuple[int, ...]:
    """The lengths of the cycles that networkx finds in τ."""
    return tuple(map(len, tau_cycles(p)))


def cycle_count(p: int) -> int:
    return len(cycle_lengths(p))


def has_odd_length(p: int) -> bool:
    return any(length % 2 for length in cycle_lengths(p))


def count_by_cycles(p: int) -> int:
    """N_p as Theorem 1.4 reads it off the graph."""
    return 0 if has_odd_length(p) else 2 ** cycle_count(p)
