"""apwen wall: the determinants modulo a prime for every order and shift, proved where possible."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    ExitStatus,
    JsonFlag,
    ModOption,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
    finish,
    wants_json,
)
from apwen_sym.cli.pattern import Style, StyleOption
from apwen_sym.cli.proof_file import CertificateOption, save_certificate
from apwen_sym.cli.running import running
from apwen_sym.cli.streams import tell
from apwen_sym.cli.terms import parse_index
from apwen_sym.errors import InputError, LimitError, PrecisionError
from apwen_sym.support.files import write_atomically
from apwen_sym.support.integers import excerpt, format_integer

if TYPE_CHECKING:
    from apwen_sym.reading.reader import Request
    from apwen_sym.walls.result import NumberWall

# Without a proof, --at computes one determinant from at most so many terms.
_MOST_TERMS = 10**6

AtOption = Annotated[
    str | None,
    typer.Option(
        "--at", metavar="N,K", help="Also give H_N with shift K. Each may be like 10^100."
    ),
]
OrdersOption = Annotated[
    int | None,
    typer.Option("-n", "--orders", metavar="N", help="How many orders to compute; by default 512."),
]
ShiftsOption = Annotated[
    int | None,
    typer.Option("--shifts", metavar="M", help="How many shifts to compute; by default 512."),
]
WorkOption = Annotated[
    int | None,
    typer.Option(
        "--work", metavar="CELLS", help="How long to seek a proof; by default 2e8. 0 seeks none."
    ),
]
WalnutOption = Annotated[
    Path | None,
    typer.Option(
        "--walnut", metavar="FILE", help="Save the automaton of a proved wall for Walnut."
    ),
]


def command(
    sequence: SeqArgument,
    modulus: ModOption = None,
    at: AtOption = None,
    orders: OrdersOption = None,
    shifts: ShiftsOption = None,
    work: WorkOption = None,
    certificate: CertificateOption = None,
    walnut: WalnutOption = None,
    style: StyleOption = None,
    timeout: TimeoutOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the windows of zeros among H_n modulo a prime, over every order and every shift.

    The whole wall can be proved for an automatic sequence. Of any other, a part is computed.

    Exit status: 0 proved, or all of a finite input; 3 true up to a bound, or out of time.

    Examples:
      apwen wall paperfolding --mod 3 --certificate proof.json
      apwen wall '0->01,1->10' --mod 2 --at 10^100,7 --walnut W.txt
      apwen wall cantor --mod 3 --format latex
      apwen wall fibonacci --mod 2 -n 1000 --shifts 2000
    """
    from apwen_sym.api.wall import number_wall
    from apwen_sym.reading.reader import Request
    from apwen_sym.walls.prove import DEFAULT_WORK

    as_json = wants_json(as_json, style)
    place, work = None if at is None else _parse_place(at), DEFAULT_WORK if work is None else work
    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "orders, then tiles") as run:
        # The notes are printed with the account of the input.
        wall = replace(number_wall(request, orders=orders, shifts=shifts, work=work), notes=())
        data, lines = _value(wall, request, place)
        automaton = None if walnut is None else _automaton(wall)
    proof = None if certificate is None else wall.certificate
    saved = {"certificate": save_certificate(certificate, proof, "only a proof has a certificate")}
    if walnut is not None and automaton is not None:
        write_atomically(walnut, automaton)
    saved["walnut"] = automaton and str(walnut)
    lines += [f"{name}: {path}" for name, path in saved.items() if path]

    def text() -> str:
        if style is Style.LATEX:
            return "\n% ".join([wall.latex(), *(" ".join(line.split()) for line in lines)])
        return "\n  ".join([str(wall), *lines])

    run.emit(wall.to_json() | data | saved, text, prose=style is not Style.LATEX)
    if wall.verdict == "undecided" or not (wall.verdict == "proved" or wall.finite):
        finish(ExitStatus.UNDECIDED)


def _parse_place(text: str) -> tuple[int, int]:
    from apwen_sym.walls.result import as_place

    if len(parts := text.split(",")) != 2:
        raise InputError(f"--at needs an order and a shift, such as 65,1, not {excerpt(text)}")
    if parts[1].lstrip().startswith("-"):
        return as_place(parse_index(parts[0]), -parse_index(parts[1].lstrip()[1:]))
    return as_place(*map(parse_index, parts))


def _value(
    wall: NumberWall, request: Request, place: tuple[int, int] | None
) -> tuple[dict[str, object], list[str]]:
    """What --at adds to the JSON, and to the text."""
    from apwen_sym.api.hankel import hankel_determinants

    if place is None:
        return {}, []
    order, shift = place
    name = f"H_{format_integer(order)} with shift {format_integer(shift)}"
    try:
        try:
            value = wall.at(order, shift)
        except PrecisionError:
            if wall.verdict == "undecided" or shift + 2 * order > _MOST_TERMS:
                raise
            value = int(hankel_determinants(request, order, shift=shift)[-1])
    except (PrecisionError, LimitError) as error:
        return {"at": place, "value": None}, [f"{name} is not known: {error}"]
    return {"at": place, "value": value}, [f"{name} is {format_integer(value)}"]


def _automaton(wall: NumberWall) -> str | None:
    """Walnut's file, or a word on why there is none. The answer itself is printed all the same."""
    from apwen_sym.api.sequences import to_walnut

    try:
        return to_walnut(wall)
    except InputError as error:
        tell(f"nothing was written for Walnut: {error}")
        return None
