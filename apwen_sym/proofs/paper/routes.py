"""The ways of getting evidence that several sections share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from apwen_sym.counting.tau import tau_cycles
from apwen_sym.criteria.certificate import replay_closure
from apwen_sym.criteria.decide import decide
from apwen_sym.proofs.evidence import Evidence, Status, for_all
from apwen_sym.proofs.symbolic.catalogue import prove
from apwen_sym.sequences.base import Seq
from apwen_sym.verdict import Alphabet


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
    """That the sequence starts as the paper prints it."""
    terms = sequence.prefix(len(printed))
    routes = {"printed": printed.__getitem__, "computed": terms.__getitem__}
    bound = f"the {len(printed)} printed terms"
    return agree(bound, range(len(printed)), routes, engine="direct", name="n")


def by_automaton(sequence: Seq, alphabet: Alphabet) -> Evidence:
    """That an automatic sequence is apwenian, with its certificate replayed."""
    verdict = decide(sequence, alphabet)
    if verdict.verdict == "refuted":
        failure = {"index": verdict.index, "order": verdict.order}
        return Evidence(Status.FAILED, "automaton", counterexample=failure)
    if verdict.certificate is None:
        return Evidence(Status.UNDECIDED, "automaton", note="The closure did not finish.")
    replay_closure(verdict.certificate)
    note = "The windows of its automaton close, and a separate checker replays the closure."
    return Evidence(Status.PROVED, "automaton", 1, assumes=verdict.assumes, note=note)


def generic_hankel(terms: Sequence[Any], n: int) -> Any:
    """H_n of SymPy expressions, expanded."""
    matrix = DomainMatrix.from_Matrix(sympy.Matrix(n, n, lambda i, j: terms[i + j]))
    return matrix.domain.to_sympy(matrix.det())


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
