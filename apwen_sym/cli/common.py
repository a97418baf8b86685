"""What the subcommands share: options, output, progress and exit statuses."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from enum import IntEnum
from typing import Annotated, NoReturn

import typer

from apwen_sym.cli.streams import say
from apwen_sym.errors import InputError
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet


class ExitStatus(IntEnum):
    """What the exit status tells a script."""

    TRUE = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASHED = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON.")]
SeqArgument = Annotated[
    str,
    typer.Argument(
        metavar="SEQ",
        help="A name, a substitution, terms, a file, - for standard input, or a definition after "
        "gf:, egf:, equation:, algebraic:, product:, term:, recurrence:, sfraction: or jfraction:.",
    ),
]
StartOption = Annotated[
    str | None,
    typer.Option("--start", metavar="LETTER", help="The first letter of the fixed point."),
]
CodingOption = Annotated[
    str | None,
    typer.Option(
        "--coding", metavar="RULES", help="A morphism to apply, such as 'a->1,b->-1', or its file."
    ),
]
SliceOption = Annotated[
    str | None,
    typer.Option(
        "--slice", metavar="B::A", help="Take the terms B, B + A, B + 2A, ..., after any coding."
    ),
]
ModOption = Annotated[
    int | None,
    typer.Option(
        "--mod",
        metavar="P",
        help="Reduce the terms modulo this prime. An equation is solved over GF(P).",
    ),
]
TimeoutOption = Annotated[
    float | None,
    typer.Option("--timeout", metavar="SECONDS", help="Give up after this long, as undecided."),
]
AlphabetOption = Annotated[
    Alphabet | None,
    typer.Option("--alphabet", help="Bits or signs. pm1 reads 0 as +1 and 1 as -1."),
]


def wants_json(as_json: bool, chosen: str | None) -> bool:
    """Whether --json or --format asks for JSON. They must not disagree."""
    if as_json and chosen not in (None, "json"):
        raise InputError(f"--json and --format {chosen} disagree; drop one")
    return as_json or chosen == "json"


def emit(
    as_json: bool, data: Mapping[str, object], text: str | Callable[[], str], *, prose: bool = False
) -> None:
    """Print a result as JSON or as text. Text that is costly to make may be given as a function.

    `prose` is wrapped on a terminal. Any other text is data, which must paste as it is.
    """
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        if as_json:
            print(json.dumps(data))
        else:
            (say if prose else print)(text if isinstance(text, str) else text())
    finally:
        sys.set_int_max_str_digits(limit)


def finish(status: ExitStatus) -> NoReturn:
    """End the command with this status."""
    raise typer.Exit(status)


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    """A `progress` argument that draws on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
