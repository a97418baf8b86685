"""The options that `search`, `words` and `census` share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt
from apwen_sym.verdict import Alphabet

CONSTRAINTS = "Constraints"
RUNNING = "Running"

SearchAlphabet = Annotated[Alphabet, typer.Option("--alphabet", help="Bits or signs.")]
PrefixOption = Annotated[
    str | None,
    typer.Option("--prefix", metavar="WORD", help="The first terms.", rich_help_panel=CONSTRAINTS),
]
AvoidOption = Annotated[
    list[str] | None,
    typer.Option(
        "--avoid",
        metavar="WORD",
        help="A factor that must not occur. May be repeated.",
        rich_help_panel=CONSTRAINTS,
    ),
]
TimeoutOption = Annotated[
    float | None,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        help="Stop then, and keep what was found.",
        rich_help_panel=RUNNING,
    ),
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        metavar="N",
        help="Local processes. By default one for each core.",
        rich_help_panel=RUNNING,
    ),
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask cluster instead.",
        rich_help_panel=RUNNING,
    ),
]
BasesOption = Annotated[
    bool,
    typer.Option(
        "--no-bases-theorem",
        help="Search even the constant lengths that the theorem on bases excludes.",
        rich_help_panel=RUNNING,
    ),
]
LedgerOption = Annotated[
    Path | None,
    typer.Option(
        "--ledger",
        metavar="FILE",
        help="Record finished tasks there, and resume from it.",
        rich_help_panel=RUNNING,
    ),
]


def parse_part(text: str, option: str, *, ranges: bool = False) -> int:
    """One of the whole numbers in the value of an option."""
    if (number := parse_whole(text, ranges=ranges)) is None:
        raise InputError(
            f"{option} has {excerpt(text.strip())} where a whole number belongs; see --help"
        )
    return number


def parse_span(text: str, option: str) -> range:
    """A number, or a range such as 2..9 that holds both its ends."""
    ends = [parse_part(part, option, ranges=True) for part in text.split("..", 1)]
    return range(ends[0], ends[-1] + 1)
