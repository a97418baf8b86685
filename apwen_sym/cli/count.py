"""`apwen count`."""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated

import typer

from apwen_sym.cli.common import JsonFlag, emit, progress_bar
from apwen_sym.cli.numeric import Format, choose_format

_EMPTY = "Where N_p = 0, no p-automatic sequence is apwenian, on any number of letters"


class CountFormat(StrEnum):
    """How the counts are printed. A b-file would need lengths with no gap."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    LATEX = "latex"


def command(
    lengths: Annotated[
        list[str],
        typer.Argument(metavar="P", help="Lengths such as 9 or 10^18+9, and ranges: 2..19."),
    ],
    output: Annotated[
        CountFormat | None,
        typer.Option("--format", metavar="FORMAT", help="table (the default), csv, json or latex."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Count the apwenian type II substitutions of length P.

    If there is none, then base P has no automatic apwenian sequence at all.

    Examples:
      apwen count 2..19
      apwen count 65537 10^18+9 --json
      apwen count 2..19 --format latex
    """
    from apwen_sym.counting.count import count_type_two
    from apwen_sym.counting.lengths import parse_lengths
    from apwen_sym.search.bases import BASES

    chosen = choose_format(None if output is None else Format(output), as_json)
    wanted, counts = parse_lengths(lengths), []
    with progress_bar("Counting") as progress:
        for p in wanted:
            counts.append(count_type_two(p))
            progress(len(counts), len(wanted))
    if chosen in (Format.CSV, Format.LATEX):
        from apwen_sym.formats.columns import write_csv, write_latex

        cells = list(map(str, counts))
        if chosen is Format.LATEX:
            cells = [f"2^{{{cell[2:]}}}" if "^" in cell else cell for cell in cells]
        print((write_csv if chosen is Format.CSV else write_latex)({"p": wanted, "N_p": cells}))
        return
    empty = [count.p for count in counts if count.log2 is None]
    remarks = [f"{_EMPTY} ({BASES})."] if empty else []
    emit(
        chosen is Format.JSON,
        {"counts": [count.to_json() for count in counts], "empty_bases": empty},
        lambda: "\n".join([*(f"N_{count.p} = {count}" for count in counts), *remarks]),
        prose=True,
    )
