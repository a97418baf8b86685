"""Running statements' checks and proofs, and holding their evidence to the rules."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import networkx as nx

from apwen_sym.errors import LimitError, MissingExtraError, TimeLimitError
from apwen_sym.proofs.claims import Shipped
from apwen_sym.proofs.evidence import (
    Evidence,
    Level,
    Status,
    all_of,
    as_evidence,
    audited,
    not_evidence,
)
from apwen_sym.proofs.kernel.facts import StepError
from apwen_sym.proofs.registry import Registry, Statement
from apwen_sym.proofs.results import Report, Result, plain
from apwen_sym.support.progress import Progress
from apwen_sym.support.workers import Lost, run_apart

Replay = Callable[[Sequence[str]], Mapping[str, Evidence]]
"""Has Coq prove the statements with these ids."""


def run(
    registry: Registry,
    statements: Sequence[Statement],
    level: Level,
    *,
    jobs: int,
    timeout: float | None,
    progress: Progress,
    shipped: Callable[[], Registry],
    coq: Replay | None = None,
) -> Report:
    """The report on these statements of the registry.

    `shipped` gives the library's own statements, which a result may assume in any registry.
    With `coq`, it also has the statements that these assume and that Coq can prove.
    """
    graph = registry.graph()
    tasks = [partial(_examine, s, level, nx.ancestors(graph, s.id)) for s in statements]
    finished: dict[int, Result] = {}
    progress(0, len(tasks))
    for index, outcome in run_apart(tasks, jobs, timeout):
        if isinstance(outcome, Lost):
            status = Status.UNDECIDED if outcome.timed_out else Status.FAILED
            evidence = Evidence(status, "none", note=outcome.reason)
            outcome = Result(statements[index].id, evidence, outcome.seconds)
        finished[index] = outcome
        progress(len(finished), len(tasks))
    results = {r.id: _qualified(r, registry) for _, r in sorted(finished.items())}
    graph.add_edges_from((id, r.id) for r in results.values() for id in r.shipped_assumptions)
    report = Report(registry, level, (), coq is not None, shipped)
    if coq is not None:
        assumed = (id for r in results.values() if r for id in r.evidence.assumes)
        found = {id: report.statement(id) for id in (*results, *assumed)}
        wanted = {statement.id: id for id, statement in found.items() if statement.in_coq}
        for own_id, evidence in coq(list(wanted)).items():
            id = wanted[own_id]
            evidence = _admitted(evidence, nx.ancestors(report.home(id).graph(), own_id))
            results[id] = _joined(results[id], evidence) if id in results else Result(id, evidence)
    for id in nx.topological_sort(graph):
        if id in results:
            failed = (a for a in nx.ancestors(graph, id) if _status(a, results) is Status.FAILED)
            results[id] = replace(
                _given(results[id], results),
                rests_on=_rests_on(results[id], results),
                failed_dependencies=tuple(sorted(failed)),
                in_coq=report.statement(id).in_coq,
            )
    return replace(report, results=tuple(results.values()))


def _qualified(result: Result, registry: Registry) -> Result:
    """Our Theorem 1.1 must not be taken for the user's, whose proof would seem to settle it."""

    def renamed(evidence: Evidence) -> Evidence:
        ids = (
            Shipped(registry._qualified(id)) if isinstance(id, Shipped) else id
            for id in evidence.assumes
        )
        return replace(evidence, assumes=tuple(dict.fromkeys(ids)))

    cross_check = None if result.cross_check is None else renamed(result.cross_check)
    return replace(result, evidence=renamed(result.evidence), cross_check=cross_check)


def _status(id: str, results: Mapping[str, Result]) -> Status | None:
    return results[id].status if id in results else None


def _rests_on(result: Result, results: Mapping[str, Result]) -> tuple[str, ...]:
    """Those that it assumes have their own `rests_on` already."""
    assumes = result.evidence.assumes
    unproved = {id for id in assumes if _status(id, results) is not Status.PROVED}
    return tuple(sorted(unproved.union(*(results[id].rests_on for id in assumes if id in results))))


def _given(result: Result, results: Mapping[str, Result]) -> Result:
    """Evidence counts for nothing if what it assumes did not pass in the same run."""
    for id in result.evidence.assumes:
        if result.status.passed and id in results and not results[id].status.passed:
            note = f"it assumes {id}, which is {results[id].status}"
            evidence = replace(result.evidence, status=Status.UNDECIDED, note=note)
            return replace(result, evidence=evidence)
    return result


def _joined(result: Result, coq: Evidence) -> Result:
    """Both must pass. Then Coq's proof is the evidence, and a bounded check its cross-check."""
    own = result.evidence
    if own.status is Status.FAILED or (coq.status.passed and not own.status.passed):
        return result
    if not coq.status.passed:
        return replace(result, evidence=coq, cross_check=None)
    if own.status is not Status.PROVED:
        return replace(result, evidence=coq, cross_check=own)
    given = f", given {', '.join(own.assumes)}" if own.assumes else ""
    aside = f" Of that second proof alone: {own.note}" if own.note else ""
    note = f"{coq.note} It is also proved without Coq{given}.{aside}"
    return replace(result, evidence=replace(all_of(coq, own), assumes=coq.assumes, note=note))


def _examine(statement: Statement, level: Level, allowed: set[str]) -> Result:
    began = time.perf_counter()
    check = None if statement.check is None else partial(statement.check, level)
    found = [_attempt(route, allowed) for route in (statement.proof, check) if route is not None]
    shown: list[Mapping[str, object]] = []
    for slip in statement.slips:
        try:
            data = slip.show()
        except Exception as error:
            found.append(_crash(error))
            break
        if data is None:
            found.append(_fault(f"the slip in {slip.where} could not be shown"))
            break
        shown.append({"where": slip.where, "wording": slip.wording, "data": plain(data)})
    # The worker is killed when it is done, which would lose what a check printed to a pipe.
    print(end="", flush=True)
    # The worst news comes first; the sort is stable, so otherwise the proof does.
    found.sort(key=lambda evidence: (evidence.status is not Status.FAILED, evidence.status.passed))
    cross_check = found[1] if len(found) > 1 and found[0].status.passed else None
    return Result(statement.id, found[0], time.perf_counter() - began, cross_check, tuple(shown))


def _attempt(route: Callable[[], object], allowed: set[str]) -> Evidence:
    try:
        if (evidence := as_evidence(value := route())) is None:
            return _fault(f"the check must return evidence, not {not_evidence(value)}")
        return _admitted(evidence, allowed)
    except StepError as error:
        return _admitted(error.evidence(), allowed)
    except (LimitError, MissingExtraError, TimeLimitError, TimeoutError) as error:
        return Evidence(Status.UNDECIDED, "none", note=str(error))
    except (Exception, SystemExit) as error:
        return _crash(error)


def _admitted(evidence: Evidence, allowed: set[str]) -> Evidence:
    evidence = audited(evidence)
    if evidence.counterexample is not None:
        data = {str(key): plain(value) for key, value in evidence.counterexample.items()}
        return replace(evidence, counterexample=data)
    undeclared = sorted({id for id in evidence.assumes if not isinstance(id, Shipped)} - allowed)
    if undeclared and evidence.status.passed:
        return _fault(f"the evidence assumes {', '.join(undeclared)}; add that to depends_on")
    return evidence


def _fault(note: str) -> Evidence:
    return Evidence(Status.FAILED, "none", note=note)


def _crash(error: BaseException) -> Evidence:
    return _fault(" ".join(f"the check raised {type(error).__name__}: {error}".split()))
