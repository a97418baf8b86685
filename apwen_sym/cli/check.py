"""apwen check: is a sequence apwenian?"""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

import typer

from apwen_sym.cli.common import (
    AlphabetOption,
    CodingOption,
    ExitStatus,
    JsonFlag,
    ModOption,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
    finish,
)
from apwen_sym.cli.proof_file import CertificateOption, save_certificate
from apwen_sym.cli.running import running


def command(
    sequence: SeqArgument,
    alphabet: AlphabetOption = None,
    terms: Annotated[
        int | None,
        typer.Option(
            "--terms",
            metavar="N",
            help="How many terms to scan where nothing decides for all n. By default all of a "
            "finite input, and a million of an infinite one.",
        ),
    ] = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    modulus: ModOption = None,
    certificate: CertificateOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Decide whether a sequence is apwenian: proved, refuted at n, or true up to a bound.

    Exit status: 0 proved, or true on a finite input; 1 refuted; 3 no failure up to the bound, or
    out of time.

    Examples:
      apwen check thue-morse
      apwen check '1->10,0->11' --certificate proof.json
      apwen check catalan --mod 2
      apwen check rudin-shapiro --slice 1::3
      apwen check b010060.txt --alphabet pm1
    """
    from apwen_sym.api.check import check
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "terms") as run:
        verdict = check(request, alphabet=alphabet, terms=terms)
    saved = save_certificate(
        certificate, verdict.certificate, "only a proof by closure or from an equation has one"
    )
    # The account names any offset but 0, and the verdict shows the notes.
    report = str(replace(verdict, offset=None) if verdict.offset else verdict)
    report += f"\n  certificate: {saved}" if saved else ""
    data = verdict.to_json() | {"certificate": saved}
    run.emit(data, report, prose=True, said=verdict.notes)
    if verdict.verdict == "refuted":
        finish(ExitStatus.REFUTED)
    if verdict.verdict != "proved" and not verdict.finite:
        finish(ExitStatus.UNDECIDED)
