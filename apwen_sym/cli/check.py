"""apwen check: is a sequence apwenian?"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.cli.common import (
    AlphabetOption,
    CodingOption,
    ExitStatus,
    JsonFlag,
    SeqArgument,
    StartOption,
    emit,
    finish,
    progress_bar,
)
from apwen_sym.support.files import write_atomically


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
    certificate: Annotated[
        Path | None,
        typer.Option(
            "--certificate",
            metavar="FILE",
            help="Save the proof for an automatic sequence, for 'apwen certificate check FILE'.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Decide whether a sequence is apwenian: proved, refuted at n, or true up to a bound.

    Exit status: 0 proved, or true on a finite input; 1 refuted; 3 no failure up to the bound.

    Examples:
      apwen check thue-morse
      apwen check '1->10,0->11' --certificate proof.json
      apwen check 'algebraic:x*f^2+f+1'
      apwen check b010060.txt --alphabet pm1
    """
    from apwen_sym.api.check import check

    with progress_bar("terms") as progress:
        verdict = check(
            sequence, alphabet=alphabet, terms=terms, start=start, coding=coding, progress=progress
        )
    saved = None
    if certificate is not None:
        if (text := verdict.certificate) is not None:
            write_atomically(certificate, text)
            saved = str(certificate)
        else:
            reason = "only a proof by closure has a certificate"
            print(f"apwen: {certificate} is not written: {reason}", file=sys.stderr)
    report = str(verdict) + (f"\n  certificate: {saved}" if saved else "")
    emit(as_json, verdict.to_json() | {"certificate": saved}, report)
    if verdict.verdict == "refuted":
        finish(ExitStatus.REFUTED)
    if verdict.verdict == "bounded" and not verdict.finite:
        finish(ExitStatus.UNDECIDED)
