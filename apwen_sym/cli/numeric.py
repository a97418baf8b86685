"""What the commands on determinants, fractions and recurrences share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import emit, wants_json
from apwen_sym.cli.running import Run
from apwen_sym.cli.streams import say
from apwen_sym.errors import InputError
from apwen_sym.support.files import read_text

if TYPE_CHECKING:
    from apwen_sym.formats.columns import Columns
    from apwen_sym.reading.reader import Request

DEFAULT_SIZE = 20
DEFAULT_WITH_PARAMETERS = 20


class Format(StrEnum):
    """How a result is printed."""

    TABLE = "table"
    CSV = "csv"
    BFILE = "bfile"
    JSON = "json"
    LATEX = "latex"


FormatOption = Annotated[
    Format | None,
    typer.Option(
        "--format", metavar="FORMAT", help="table (the default), csv, bfile, json or latex."
    ),
]
ModulusOption = Annotated[
    int | None,
    typer.Option("--mod", metavar="P", help="Work modulo this prime, not over the rationals."),
]
PlotOption = Annotated[
    Path | None,
    typer.Option(
        "--plot", metavar="FILE", help="Also draw the result in a .png, .svg or .pdf file."
    ),
]
LevelsOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--levels",
        metavar="N",
        help=f"How many levels. By default all that a finite input determines, and {DEFAULT_SIZE} "
        "of any other.",
    ),
]
ExpandFlag = Annotated[
    bool,
    typer.Option(
        "--expand",
        help="The way back: SEQ is a file (or -) with a fraction as --json prints it. Print the "
        "terms that it determines.",
    ),
]


def choose_format(chosen: Format | None, as_json: bool) -> Format:
    """The one format that --format and --json ask for."""
    return Format.JSON if wants_json(as_json, chosen) else chosen or Format.TABLE


def size_for(request: Request, n: int | None, default: int = DEFAULT_SIZE) -> int | None:
    """What -n means when it is left out: None, for all there is, or the default."""
    from apwen_sym.reading.reader import Reduction

    source = request.read(Reduction.TERMS).sequence
    if n is not None or source.length is not None:
        return n
    return min(default, DEFAULT_WITH_PARAMETERS) if source.parameters else default


def show(
    run: Run,
    chosen: Format,
    data: Callable[[], Mapping[str, object]],
    columns: Callable[[], Columns],
    *,
    heading: str = "",
) -> None:
    """Print a result and how its input was read. A b-file gets the last column, from index 1."""
    from apwen_sym.formats.columns import write_csv, write_latex, write_table
    from apwen_sym.formats.oeis import write_bfile

    match chosen:
        case Format.JSON:
            run.emit(data(), "")
            return
        case Format.CSV:
            print(write_csv(columns()))
        case Format.BFILE:
            print(write_bfile([*columns().values()][-1], offset=1), end="")
        case Format.TABLE:
            table = write_table(columns())
            if heading:
                say(heading)
            print(table)
        case Format.LATEX:
            print(*filter(None, [heading and f"% {heading}", write_latex(columns())]), sep="\n")
    run.tell()


def refuse_bfile(chosen: Format) -> None:
    """A fraction is more than one sequence."""
    if chosen is Format.BFILE:
        raise InputError(
            "a b-file holds one sequence, and a fraction has several; use --format csv"
        )


def expand_fraction(path: str, chosen: Format, *other_options: object) -> None:
    """Print the terms that the fraction in a file determines."""
    from apwen_sym.algebra.printing import numbers_json
    from apwen_sym.reading.fractions import read_fraction
    from apwen_sym.reading.sources import read_standard_input
    from apwen_sym.sequences.notation import format_terms

    if chosen not in (Format.TABLE, Format.JSON) or any(x is not None for x in other_options):
        raise InputError(
            "--expand takes the whole fraction from its file; give no option but --json"
        )
    text = read_standard_input() if path == "-" else read_text(path)
    fraction = read_fraction(text)
    terms = fraction.terms()
    field = {} if fraction.modulus is None else {"modulus": fraction.modulus}
    emit(
        chosen is Format.JSON, {"terms": numbers_json(terms), **field}, lambda: format_terms(terms)
    )
