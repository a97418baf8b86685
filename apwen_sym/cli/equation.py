"""apwen equation: the minimal equation of a sequence's generating function."""

from __future__ import annotations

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
)
from apwen_sym.cli.proof_file import CertificateOption, save_certificate
from apwen_sym.cli.running import running


def command(
    sequence: SeqArgument,
    modulus: ModOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    certificate: CertificateOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Find and prove the minimal equation of a sequence's generating function.

    Exit status: 0 proved; 2 there is no equation to expect; 3 it is too large to find, or
    out of time.

    Examples:
      apwen equation paperfolding --mod 2
      apwen equation cantor --mod 3 --certificate proof.json
      apwen equation 'gf:(1-sqrt(1-4x))/(2x)'
    """
    from apwen_sym.api.equation import minimal_equation
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "equation") as run:
        result = minimal_equation(request)
    saved = save_certificate(
        certificate,
        result.certificate,
        "only an equation proved from an automaton of moderate size has a certificate",
    )
    report = str(result) + (f"\n  certificate: {saved}" if saved else "")
    run.emit(result.to_json() | {"certificate": saved}, report, prose=True)
    if result.verdict == "undecided":
        finish(ExitStatus.UNDECIDED)
