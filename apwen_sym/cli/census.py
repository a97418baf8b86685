"""`apwen census`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, emit, finish, progress_bar
from apwen_sym.cli.searching import (
    RUNNING,
    BasesOption,
    JobsOption,
    LedgerOption,
    SchedulerOption,
    parse_span,
)
from apwen_sym.cli.streams import tell
from apwen_sym.support.files import write_atomically


def command(
    letters: Annotated[int, typer.Option("--letters", metavar="M", help="Up to M letters.")] = 5,
    length: Annotated[
        str, typer.Option("--length", metavar="K", help="A length, or a range.")
    ] = "2..4",
    non_constant: Annotated[
        bool, typer.Option("--non-constant", help="Count unequal lengths up to K instead.")
    ] = False,
    report: Annotated[
        Path | None, typer.Option("--report", metavar="FILE", help="Write a Markdown page.")
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(
            "--timeout", metavar="SECONDS", help="For each cell.", rich_help_panel=RUNNING
        ),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    ledger: LedgerOption = None,
    no_bases_theorem: BasesOption = False,
    as_json: JsonFlag = False,
) -> None:
    """Count the apwenian sequences that come from at most M letters and constant length K.

    Exit status: 0 if every cell of the table was finished, otherwise 3.

    Examples:
      apwen census --letters 4 --length 2..5
      apwen census --letters 3 --length 2..5 --non-constant
      apwen census --letters 7 --length 2 --ledger census.sqlite --report census.md
    """
    from apwen_sym.formats.census import census_report, census_tables
    from apwen_sym.search.census import take_census

    with progress_bar("Counting") as progress:
        census = take_census(
            letters,
            parse_span(length, "--length"),
            non_constant=non_constant,
            timeout=timeout,
            jobs=jobs,
            scheduler=scheduler,
            ledger=ledger,
            progress=progress,
            bases_theorem=not no_bases_theorem,
        )
    # The counts come first, so that a path that cannot be written does not lose them.
    emit(as_json, census.to_json(), lambda: census_tables(census))
    for note in census.notes:
        tell(note)
    if report is not None:
        write_atomically(report, census_report(census, report))
    if not census.complete:
        finish(ExitStatus.UNDECIDED)
