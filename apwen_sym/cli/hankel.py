"""apwen hankel: the Hankel determinants of every order up to N."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.numeric import (
    DEFAULT_SIZE,
    Format,
    FormatOption,
    PlotOption,
    choose_format,
    show,
    size_for,
)
from apwen_sym.cli.running import running
from apwen_sym.cli.searching import parse_span
from apwen_sym.cli.streams import tell
from apwen_sym.errors import InputError

if TYPE_CHECKING:
    from apwen_sym.algebra.numbers import Number
    from apwen_sym.formats.columns import Columns
    from apwen_sym.reading.reader import Given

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
    str,
    typer.Option(
        "--shift",
        metavar="K",
        help="Leave out the first K terms. -K puts K zeros in front, and a range such as 0..5 "
        "gives a table.",
    ),
]
NormalizedFlag = Annotated[bool, typer.Option("--normalized", help="Add H_n/2^(n-1).")]
ValuationsFlag = Annotated[
    bool, typer.Option("--valuations", help="Add the 2-adic valuation of H_n.")
]


def command(
    sequence: SeqArgument,
    n: OrderOption = None,
    modulus: AnyModulusOption = None,
    shift: ShiftOption = "0",
    normalized: NormalizedFlag = False,
    with_valuations: ValuationsFlag = False,
    output: FormatOption = None,
    plot: PlotOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the Hankel determinants H_1, ..., H_N of a sequence, exactly or as residues.

    A b-file holds H_n, or else the one column added by --normalized or --valuations. Terms
    with parameters give polynomials, factored.

    Examples:
      apwen hankel thue-morse -n 10 --normalized --valuations
      apwen hankel 1,1,2,5,14,42,132 --shift 2
      apwen hankel catalan --shift 0..5 -n 6
      apwen hankel catalan --slice 1::2 -n 6 --format latex
      apwen hankel '1, t, t^2+t, t^3+3t^2+t, t^4+6t^3+7t^2+t'
      apwen hankel paperfolding -n 100000 --mod 2 --format bfile
      apwen hankel rudin-shapiro -n 300 --plot sizes.png
    """
    from apwen_sym.api.hankel import determinants_of, refuse_valuations
    from apwen_sym.formats.canvas import check_target, save
    from apwen_sym.hankel.determinants import valuations
    from apwen_sym.reading.reader import Reduction, Request

    chosen = choose_format(output, as_json)
    if with_valuations and modulus is not None:
        raise InputError("residues have no 2-adic valuations; drop --mod or --valuations")
    if with_valuations and normalized and chosen is Format.BFILE:
        raise InputError("a b-file holds one sequence; drop --normalized or --valuations")
    shifts, is_table = parse_span(shift, "--shift"), ".." in shift
    if is_table:
        _check_table(shifts, plot is not None, normalized and with_valuations, chosen)
    if plot is not None:
        check_target(plot)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, chosen is Format.JSON, timeout, "terms") as run:
        given = request.read(Reduction.RESULTS if normalized else Reduction.TERMS)
        n, modulus = size_for(request, n), given.modulus
        if with_valuations:
            refuse_valuations(modulus)
        if with_valuations or plot is not None or chosen is Format.BFILE:
            given.require_numbers("a valuation, a plot or a b-file")
        if is_table:
            from apwen_sym.cli.shifts import rows_for, show_rows

            rows = rows_for(given, n, shifts, normalized, with_valuations)
        else:
            values, quotients = determinants_of(given, n, shifts[0], normalized=normalized)
            hint = _hint(given) if chosen is Format.TABLE else None
    if is_table:
        show_rows(run, chosen, rows, modulus)
        return
    powers = valuations(values) if with_valuations else None
    if plot is not None:
        from apwen_sym.api.pictures import title_of
        from apwen_sym.formats.plots import draw_determinants

        save(draw_determinants(values, modulus, title_of(request), shift=shifts[0]), plot)
    infinity = r"\infty" if chosen is Format.LATEX else "inf"
    shown = None if powers is None else [infinity if e is None else e for e in powers]
    show(
        run,
        chosen,
        lambda: {**_data(values, quotients, powers), "modulus": modulus, "shift": shifts[0]},
        lambda: _columns(values, quotients, shown, modulus),
    )
    if hint is not None:
        tell(hint)


def _check_table(shifts: range, with_plot: bool, with_both: bool, chosen: Format) -> None:
    if not shifts:
        raise InputError("the range of --shift is empty; put the lower end first")
    if with_plot:
        raise InputError("--plot draws one shift; for many, use 'apwen plot wall'")
    if with_both and chosen is not Format.JSON:
        raise InputError("a table of shifts holds one quantity; drop --normalized or --valuations")


def _hint(given: Given) -> str | None:
    from apwen_sym.patterns.hint import pointer

    return pointer(given.sequence, given.modulus)


def _data(
    values: list[Number], quotients: list[Number] | None, powers: list[int | None] | None
) -> dict[str, object]:
    from apwen_sym.algebra.printing import numbers_json

    data: dict[str, object] = {"determinants": numbers_json(values)}
    if quotients is not None:
        data["normalized"] = numbers_json(quotients)
    if powers is not None:
        data["valuations"] = powers
    return data


def _columns(
    values: Sequence[Number | str],
    quotients: Sequence[Number | str] | None,
    powers: Sequence[int | str] | None,
    modulus: int | None,
) -> Columns:
    suffix = "" if modulus is None else f" mod {modulus}"
    columns: Columns = {"n": range(1, len(values) + 1), f"H_n{suffix}": values}
    if quotients is not None:
        columns = {**columns, f"H_n/2^(n-1){suffix}": quotients}
    if powers is not None:
        columns = {**columns, "valuation": powers}
    return columns
