"""`apwen verify`: check the paper's statements."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, emit, finish, progress_bar
from apwen_sym.proofs.evidence import Level, Status
from apwen_sym.proofs.formal import WIDTH
from apwen_sym.support.wrapping import narrowed, tied, wrap

if TYPE_CHECKING:
    from apwen_sym.proofs.results import Report, Result

_WIDTH, _NARROWEST = 120, 60


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="Such as theorem-1.1. By default, all of the paper."),
    ] = None,
    level: Annotated[Level, typer.Option(help="How far the bounded checks go.")] = Level.STANDARD,
    report: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write a report in Markdown, or to a .tex file in LaTeX."
        ),
    ] = None,
    export: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the queries of the Z3 proofs as SMT-LIB 2."),
    ] = None,
    jobs: Annotated[int | None, typer.Option(help="Processes. By default, one a core.")] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Time allowed for each statement.")
    ] = None,
    coq: Annotated[
        bool,
        typer.Option("--coq", help="Also build and replay the proofs in Coq. It takes minutes."),
    ] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="The paper, and the statements from beyond it.")
    ] = False,
    goals: Annotated[
        bool, typer.Option("--goals", help="Also print what was formally proved, as an ID does.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Check the paper's statements, and prove those that can be proved.

    Examples:
      apwen verify
      apwen verify theorem-6.1 conjecture-7.2 --json
      apwen verify theorem-1.5 --coq
      apwen verify --level quick --report lemmas.md
    """
    from apwen_sym.api.verification import export_obligations, verify, write_report
    from apwen_sym.proofs.paper import statements

    goals = goals or bool(ids)
    if everything:
        paper = statements.paper_registry()
        ids = [*paper, *paper.graph(), *(ids or ())]
    with progress_bar("statements, then Coq's files" if coq else "statements") as progress:
        found = verify(
            ids or None, level=level, jobs=jobs, timeout=timeout, progress=progress, coq=coq
        )
    # Files come first, in case the reader of standard output goes away; a file that cannot be
    # written must not cost the results either.
    try:
        if report is not None:
            write_report(found, report)
        if export is not None:
            export_obligations(found, export)
    finally:
        emit(as_json, found.to_json(), lambda: _text(found, goals), prose=True)
    if any(result.status is Status.FAILED for result in found):
        finish(ExitStatus.REFUTED)
    finish(ExitStatus.TRUE if found.passed else ExitStatus.UNDECIDED)


def _text(report: Report, goals: bool) -> str:
    """The table comes after the goals, so that it stays on the screen."""
    width, lines = max(narrowed(_WIDTH), _NARROWEST), []
    for result in report if goals else ():
        if formal := result.formal_lines(min(width - 4, WIDTH)):
            lines += [f"What was proved of {result.id}", *(f"  {line}" for line in formal), ""]
    names = max(len("statement"), *(len(result.id) for result in report))
    statuses = max(len(result.status) for result in report)
    rows = [(result.id, result.status, _reach(result)) for result in report]
    for id, status, reach in [("statement", "status", "reach"), *rows]:
        lines += _wrapped(reach, width, f"{id:{names}}  {status:{statuses}}  ")
    with_coq = ", with Coq" if report.coq else ""
    closing = [f"{report.tally}, at the {report.level} level{with_coq}.", *report.remarks()]
    closing += [] if goals else ["To see what was formally proved, name statements or add --goals."]
    return "\n".join([*lines, "", *(line for text in closing for line in _wrapped(text, width))])


def _reach(result: Result) -> str:
    remarks = result.remarks()
    # The summary says what is assumed, and as a rule that is just what it rests on.
    if result and result.rests_on and set(result.rests_on) == set(result.evidence.assumes):
        del remarks[0]
    return " ".join([result.summary, *(f"[{remark}]" for remark in remarks)])


def _wrapped(text: str, width: int, head: str = "") -> list[str]:
    return wrap(tied(text), width, head, " " * len(head)) or [head.rstrip()]
