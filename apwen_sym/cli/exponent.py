"""apwen exponent: how well rationals approximate f(1/b)."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    ExitStatus,
    JsonFlag,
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

OrdersOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--orders",
        metavar="N",
        help="How many determinants the bounds come from. By default, enough for a width of 0.001.",
    ),
]


def command(
    sequence: SeqArgument,
    orders: OrdersOption = None,
    certificate: CertificateOption = None,
    style: StyleOption = None,
    timeout: TimeoutOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove the irrationality exponent of f(1/b) for integers b, or bounds on it.

    The series must solve B(x) f(x) = A(x) f(x^d) + C(x), a Mahler equation of order 1.

    Exit status: 0 an exact value; 3 proved bounds that differ, or out of time.

    Examples:
      apwen exponent cantor
      apwen exponent 'product:1+2x+x^2;base=3' --format latex
      apwen exponent 'equation:f(x)=x+f(x^3);0' --certificate proof.json
    """
    from apwen_sym.api.exponent import irrationality_exponent
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part)
    with running(request, wants_json(as_json, style), timeout, "terms") as run:
        # The notes are printed with the account of the input.
        found = replace(irrationality_exponent(request, orders=orders), notes=())
    saved = save_certificate(certificate, found.certificate, "only a proof has a certificate")
    text, joint = (found.latex(), "\n% ") if style is Style.LATEX else (str(found), "\n  ")
    text += "" if saved is None else f"{joint}certificate: {' '.join(saved.splitlines())}"
    run.emit(found.to_json() | {"certificate": saved}, text, prose=style is not Style.LATEX)
    if found.exponent is None:
        finish(ExitStatus.UNDECIDED)
