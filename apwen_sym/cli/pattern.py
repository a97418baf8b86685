"""apwen pattern: the Hankel determinants for every n, with a proof where there is one."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum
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
from apwen_sym.cli.proof_file import CertificateOption, save_certificate
from apwen_sym.cli.running import running
from apwen_sym.cli.terms import parse_index
from apwen_sym.errors import PrecisionError
from apwen_sym.support.integers import format_integer

if TYPE_CHECKING:
    from apwen_sym.patterns.result import HankelPattern


class Style(StrEnum):
    """How the pattern is printed."""

    TEXT = "text"
    LATEX = "latex"
    JSON = "json"


ShiftOption = Annotated[
    int, typer.Option("--shift", metavar="K", help="Take the determinants of a_K, a_(K+1), ...")
]
NormalizedFlag = Annotated[bool, typer.Option("--normalized", help="Take H_n/2^(n-1) for H_n.")]
AtOption = Annotated[
    str | None, typer.Option("--at", metavar="N", help="Also give H_N. N may be like 10^100.")
]
OrdersOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--orders",
        metavar="N",
        help="How many determinants to compute: to fit a pattern to, or to compare a proof with.",
    ),
]
StyleOption = Annotated[
    Style | None,
    typer.Option("--format", metavar="FORMAT", help="text (the default), latex or json."),
]


def command(
    sequence: SeqArgument,
    modulus: ModOption = None,
    shift: ShiftOption = 0,
    normalized: NormalizedFlag = False,
    at: AtOption = None,
    orders: OrdersOption = None,
    certificate: CertificateOption = None,
    style: StyleOption = None,
    timeout: TimeoutOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the pattern of the Hankel determinants, and prove it for every n where possible.

    Proofs are for rational and quadratic series and for continued fractions. Others get a fit.

    Exit status: 0 proved, or true on a finite input; 3 true up to a bound, none, or out of time.

    Examples:
      apwen pattern paperfolding --mod 2
      apwen pattern rudin-shapiro --normalized --mod 2
      apwen pattern catalan --shift 3 --at 10^30
      apwen pattern 'gf:((1-sqrt(1-4*x))/(2*x))^5' --format latex
      apwen pattern motzkin --mod 7 --certificate proof.json
    """
    from apwen_sym.api.pattern import hankel_pattern
    from apwen_sym.patterns.result import as_order
    from apwen_sym.reading.reader import Request

    as_json = wants_json(as_json, style)
    order = None if at is None else as_order(parse_index(at))
    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "orders") as run:
        found = hankel_pattern(request, shift=shift, normalized=normalized, orders=orders)
    # The notes are printed with the account of the input.
    pattern = replace(found, notes=())
    data, lines = _value(pattern, order)
    reason = "only a proof has a certificate"
    saved = save_certificate(certificate, pattern.certificate, reason)
    lines += [f"certificate: {saved}"] * (saved is not None)

    def text() -> str:
        if style is Style.LATEX:
            return "\n% ".join([pattern.latex(), *(" ".join(line.split()) for line in lines)])
        return "\n  ".join([str(pattern), *lines])

    data = pattern.to_json() | data | {"certificate": saved} if as_json else {}
    run.emit(data, text, prose=style is not Style.LATEX)
    if pattern.verdict != "proved" and not (pattern.finite and pattern.kind):
        finish(ExitStatus.UNDECIDED)


def _value(pattern: HankelPattern, order: int | None) -> tuple[dict[str, object], list[str]]:
    """What --at adds to the JSON, and to the text."""
    from apwen_sym.algebra.printing import number_json, number_text

    if order is None:
        return {}, []
    name = f"H_{format_integer(order)}"
    try:
        value = pattern._at(order)
    except PrecisionError as error:
        return {"at": order, "value": None, "predicted": False}, [f"{name} is not known: {error}"]
    predicted = pattern.verdict != "proved" and order > pattern.computed
    line = f"{name} = {number_text(value)}" + ", if the pattern goes on" * predicted
    stored = number_text(value) if pattern.parameters else number_json(value)
    return {"at": order, "value": stored, "predicted": predicted}, [line]
