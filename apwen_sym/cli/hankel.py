"""apwen hankel: the Hankel determinants of every order up to N."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import CodingOption, JsonFlag, SeqArgument, StartOption, progress_bar
from apwen_sym.cli.numeric import (
    DEFAULT_SIZE,
    Format,
    FormatOption,
    PlotOption,
    choose_format,
    read,
    show,
    size_for,
)
from apwen_sym.errors import InputError

if TYPE_CHECKING:
    from apwen_sym.formats.columns import Columns
    from apwen_sym.hankel.field import Number

OrderOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--order",
        metavar="N",
        help=f"The last order. By default all that a finite input determines, and {DEFAULT_SIZE} "
        "for any other.",
    ),
]
AnyModulusOption = Annotated[
    int | None,
    typer.Option("--mod", metavar="P", help="Print residues. A prime is much the fastest."),
]
ShiftOption = Annotated[
    int, typer.Option("--shift", metavar="K", help="Leave out the first K terms.")
]
NormalizedFlag = Annotated[bool, typer.Option("--normalized", help="Add H_n/2^(n-1).")]
ValuationsFlag = Annotated[
    bool, typer.Option("--valuations", help="Add the 2-adic valuation of H_n.")
]


def command(
    sequence: SeqArgument,
    n: OrderOption = None,
    modulus: AnyModulusOption = None,
    shift: ShiftOption = 0,
    normalized: NormalizedFlag = False,
    with_valuations: ValuationsFlag = False,
    output: FormatOption = None,
    plot: PlotOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the Hankel determinants H_1, ..., H_N of a sequence, exactly or as residues.

    A b-file holds H_n, or else the one column added by --normalized or --valuations.

    Examples:
      apwen hankel thue-morse -n 10 --normalized --valuations
      apwen hankel 1,1,2,5,14,42,132 --shift 2
      apwen hankel paperfolding -n 100000 --mod 2 --format bfile
      apwen hankel rudin-shapiro -n 300 --plot sizes.png
    """
    from apwen_sym.api.hankel import hankel_determinants, reduce_exact
    from apwen_sym.formats.plots import check_target
    from apwen_sym.hankel.determinants import normalize, valuations
    from apwen_sym.hankel.field import as_modulus

    chosen, modulus = choose_format(output, as_json), as_modulus(modulus)
    if with_valuations and modulus is not None:
        raise InputError("residues have no 2-adic valuations; drop --mod or --valuations")
    if with_valuations and normalized and chosen is Format.BFILE:
        raise InputError("a b-file holds one sequence; drop --normalized or --valuations")
    if plot is not None:
        check_target(plot)
    source = read(sequence, start, coding)
    with progress_bar("terms") as progress:
        values = hankel_determinants(
            source,
            size_for(source, n),
            modulus=None if normalized else modulus,
            shift=shift,
            progress=progress,
        )
    quotients = reduce_exact(normalize(values), modulus) if normalized else None
    values = reduce_exact(values, modulus) if normalized else values
    powers = valuations(values) if with_valuations else None
    if plot is not None:
        _draw(values, modulus, plot)
    show(
        chosen,
        lambda: {**_data(values, quotients, powers), "modulus": modulus, "shift": shift},
        lambda: _columns(values, quotients, powers, modulus),
    )


def _draw(values: list[Number], modulus: int | None, path: Path) -> None:
    from apwen_sym.formats.plots import plot_determinants, plot_residues

    if modulus is None:
        plot_determinants(values, path)
    else:
        plot_residues(values, modulus, path)


def _data(
    values: list[Number], quotients: list[Number] | None, powers: list[int | None] | None
) -> dict[str, object]:
    from apwen_sym.hankel.display import numbers_json

    data: dict[str, object] = {"determinants": numbers_json(values)}
    if quotients is not None:
        data["normalized"] = numbers_json(quotients)
    if powers is not None:
        data["valuations"] = powers
    return data


def _columns(
    values: list[Number],
    quotients: list[Number] | None,
    powers: list[int | None] | None,
    modulus: int | None,
) -> Columns:
    suffix = "" if modulus is None else f" mod {modulus}"
    columns: Columns = {"n": range(1, len(values) + 1), f"H_n{suffix}": values}
    if quotients is not None:
        columns = {**columns, f"H_n/2^(n-1){suffix}": quotients}
    if powers is not None:
        columns = {**columns, "valuation": ["inf" if e is None else e for e in powers]}
    return columns
