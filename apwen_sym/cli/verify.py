"""`apwen verify`: check the paper's statements."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, emit, finish, progress_bar
from apwen_sym.proofs.evidence import Level, Status

if TYPE_CHECKING:
    from apwen_sym.proofs.results import Report


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="Such as theorem-1.1. By default, all of the paper."),
    ] = None,
    level: Annotated[Level, typer.Option(help="How far the bounded checks go.")] = Level.STANDARD,
    report: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Write a Markdown report.")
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
        emit(as_json, found.to_json(), lambda: _table(found))
    if any(result.status is Status.FAILED for result in found):
        finish(ExitStatus.REFUTED)
    finish(ExitStatus.TRUE if found.passed else ExitStatus.UNDECIDED)


def _table(report: Report) -> str:
    width = max(len("statement"), *(len(result.id) for result in report))
    lines = [f"{'statement':{width}}  {'status':9}  instances  seconds  reach"]
    for r in report:
        reach = " ".join([r.summary, *(f"[{remark}]" for remark in r.remarks())])
        lines.append(
            f"{r.id:{width}}  {r.status:9}  {r.evidence.instances:9,}  {r.seconds:7.1f}  {reach}"
        )
    for result in report:
        if formal := result.formal_lines():
            lines += ["", f"What was proved of {result.id}", *(f"  {line}" for line in formal)]
    with_coq = ", with Coq" * report.coq
    lines += ["", f"{report.tally}, at the {report.level} level{with_coq}.", *report.remarks()]
    return "\n".join(lines)
