"""`apwen count`."""

from __future__ import annotations

from typing import Annotated

import typer

from apwen_sym.cli.common import JsonFlag, emit, progress_bar


def command(
    lengths: Annotated[
        list[str],
        typer.Argument(metavar="P", help="Lengths such as 9 or 10^18+9, and ranges: 2..19."),
    ],
    as_json: JsonFlag = False,
) -> None:
    """Count the apwenian type II substitutions of length P.

    Examples:
      apwen count 2..19
      apwen count 65537 10^18+9 --json
    """
    from apwen_sym.counting.count import count_type_two
    from apwen_sym.counting.lengths import parse_lengths

    wanted, counts = parse_lengths(lengths), []
    with progress_bar("Counting") as progress:
        for p in wanted:
            counts.append(count_type_two(p))
            progress(len(counts), len(wanted))
    emit(
        as_json,
        {"counts": [count.to_json() for count in counts]},
        lambda: "\n".join(f"N_{count.p} = {count}" for count in counts),
    )
