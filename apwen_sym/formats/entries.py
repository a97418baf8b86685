"""What a report says of each statement, in plain words that Markdown and LaTeX both set."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from apwen_sym.proofs.evidence import Evidence, Status
from apwen_sym.proofs.formal import APWEN
from apwen_sym.proofs.results import Report, Result, describe

WORDS = {"conditional": "proved, with assumptions", "unchecked": "not run"}
# Each kind of statement has its colour, that colour's name, and its meaning.
KINDS = {
    "proved": ("#8fd19e", "green", "holds for all values, and all that it assumes is proved here"),
    "conditional": ("#a8d4f5", "blue", "holds for all values, if what it rests on is true"),
    "bounded": ("#ffe69c", "yellow", "checked up to the bound stated, and no further"),
    "cited": ("#d5c2f0", "purple", "proved in the literature; only consequences are checked"),
    "failed": ("#f1a1a8", "red", "a counterexample was found, or the check broke"),
    "undecided": ("#fdb777", "orange", "a time-out, nothing to check, or a vacuous proof"),
    "unchecked": ("#e9ecef", "grey", "a dependency that was not part of this run"),
}
RESTS_ON = (
    "those that its evidence assumes, directly or through others, and that this run did not prove."
)
_WORDING = (
    "The status of an entry is that of the result printed in it. The wording at its head is the "
    "author's, and no program has compared the two."
)
_REPLAYING = "The command apwen certificate check FILE replays a certificate, with no search."
ASSUMED = "What is assumed"
_NOT_REPLAYED = "It has a proof, which this run did not replay."


def tally(report: Report) -> str:
    return f"At the {report.level} level{', with Coq' if report.coq else ''}: {report.tally}."


def advice(report: Report, folder: str | None) -> list[str]:
    """How to read the results of the library, and their certificates in `folder`."""
    systems = {formal.system for result in report for formal in result.evidence.formal}
    has_files = folder is not None and any(result.certificate_files for result in report)
    return [*([_WORDING] if APWEN in systems else []), *([_REPLAYING] if has_files else [])]


def needs(report: Report, result: Result) -> list[str]:
    """The statements from which an arrow runs to this one."""
    # One that only Coq's replay brought in may depend on ids that mean something else here.
    own = result.id in report.registry.home(result.id)
    declared = report.statement(result.id).depends_on if own else ()
    return list(dict.fromkeys([*declared, *result.shipped_assumptions]))


def kinds_of(report: Report) -> dict[str, str]:
    """The kind of each statement that was run, or that one of those leads to."""
    others = [need for result in report for need in (*needs(report, result), *result.rests_on)]
    kinds = {
        result.id: "conditional"
        if result.status is Status.PROVED and result.rests_on
        else result.status.value
        for result in report
    }
    return kinds | {need: "unchecked" for need in others if need not in kinds}


def facts(report: Report, result: Result, kinds: Mapping[str, str]) -> dict[str, str]:
    """Labelled sentences on its evidence. The first has its status for a label."""
    statement = report.statement(result.id)

    def with_statuses(ids: Iterable[str]) -> str:
        found = {id: kinds.get(id, "unchecked") for id in ids}
        return ", ".join(f"{id} ({WORDS.get(kind, kind)} here)" for id, kind in found.items())

    unproved = result.status is not Status.PROVED
    found = {
        result.status.capitalize(): _evidence(result.evidence),
        "Warning": "; ".join(result.warnings),
        "Assumes": with_statuses(result.evidence.assumes),
        "Rests on": with_statuses(result.rests_on),
        "Cross-check": "" if result.cross_check is None else _evidence(result.cross_check),
        "Depends on": ", ".join(statement.depends_on),
        "In Coq": _NOT_REPLAYED if result.in_coq and not report.coq else "",
        "Missing for a proof": statement.missing if unproved and not result.in_coq else "",
    }
    return {label: text for label, text in found.items() if text}


def command(report: Report, id: str) -> str:
    """The shell command that repeats one statement, if its registry has one."""
    run = id in report
    ids = [id, *(report[id].evidence.assumes if run and report[id] else ())]
    # For one that was not run, the command should settle it.
    coq = (report.coq or not run) and any(report.statement(x).in_coq for x in ids)
    text = " ".join(report.home(id).command.split())
    text = text.replace("{id}", report.statement(id).id).replace("{level}", report.level)
    return text.replace("{coq}", " --coq" if coq else "")


def assumed(report: Report) -> dict[str, str]:
    """What each statement says that is rested on and was not run, and what is known of it."""
    found = {}
    for id in sorted({id for r in report if r for id in r.rests_on if id not in report}):
        statement = report.statement(id)
        lack = f" Missing for a proof: {statement.missing}" if statement.missing else ""
        known = " It has a proof in Coq." if statement.in_coq else lack
        found[id] = f"{statement.wording} Source: {report.home(id).title}.{known}"
    return found


def slips(report: Report) -> list[tuple[str, str]]:
    """Where each slip is, and what it is."""
    found = []
    for slip in (slip for result in report for slip in result.slips):
        data = slip["data"]
        assert isinstance(data, Mapping)
        found.append((str(slip["where"]), f"{slip['wording']} Computed: {describe(data)}."))
    return found


def _evidence(evidence: Evidence) -> str:
    count = f"{evidence.instances:,} instance{'s' * (evidence.instances != 1)}"
    parts = [
        f"{evidence.bound}." if evidence.bound else "",
        f"Engine: {evidence.engine}; {count}.",
        f"Counterexample: {describe(evidence.counterexample)}." if evidence.counterexample else "",
        evidence.note,
    ]
    return " ".join(filter(None, parts))
