"""`apwen certificate`: check, build, explain and export certificates."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, TimeoutOption, emit, finish, progress_bar
from apwen_sym.cli.searching import parse_part
from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt
from apwen_sym.verdict import Alphabet

app = typer.Typer()


@app.callback()
def _group() -> None:
    """Check and export certificates; build or explain the proof of Conjecture 7.2.

    Examples:
      apwen certificate check
      apwen certificate explain --alphabet pm1 --lengths 7,10
    """


@app.command()
def check(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="By default, the certificate for Conjecture 7.2."),
    ] = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Replay the certificate for Conjecture 7.2, or one that a command wrote with --certificate.

    Exit status: 0 valid; 1 not valid; 3 the checker ran out of time, work or memory.

    Examples:
      apwen certificate check
      apwen certificate check thue-morse.json --json
    """
    from apwen_sym.api.certificates import check_certificate

    result = check_certificate(file, timeout=timeout)
    emit(as_json, result.to_json(), str(result), prose=True)
    refusal = ExitStatus.UNDECIDED if result.undecided else ExitStatus.REFUTED
    finish(ExitStatus.TRUE if result.valid else refusal)


@app.command()
def build(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save it here, as xz.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove Conjecture 7.2 from nothing, and compare the certificate with the one that ships.

    Examples:
      apwen certificate build
      apwen certificate build --output certificate.xz
    """
    from apwen_sym.api.certificates import build_certificate
    from apwen_sym.certificates.conjecture.checker import SHIPPED, decode

    with progress_bar("cases") as progress:
        data = build_certificate(output, progress=progress)
    same = decode(data) == decode(SHIPPED.read_bytes())
    saved = None if output is None else str(output)
    lines = [
        f"Built and checked a certificate of {len(data):,} bytes.",
        f"Its text {'is the same as' if same else 'differs from'} that of the one that ships.",
        f"Wrote {saved}." if saved else "To save it, give --output FILE.",
    ]
    outcome = {"valid": True, "bytes": len(data), "same_as_shipped": same, "file": saved}
    emit(as_json, outcome, "\n".join(lines), prose=True)


@app.command()
def explain(
    alphabet: Annotated[Alphabet, typer.Option(help="Bits or signs.")],
    lengths: Annotated[
        str,
        typer.Option(metavar="A,B", help="The lengths of the images of 1 and the other letter."),
    ],
    as_json: JsonFlag = False,
) -> None:
    """Print the proof of Conjecture 7.2 for one pair of different lengths.

    Examples:
      apwen certificate explain --alphabet pm1 --lengths 7,10
      apwen certificate explain --alphabet 01 --lengths 1000000,3
    """
    from apwen_sym.api.certificates import explain_lengths

    if lengths.count(",") != 1:
        raise InputError(
            f"--lengths takes two lengths such as 7,10, not {excerpt(lengths.strip())}"
        )
    explanation = explain_lengths(
        alphabet, [parse_part(n, "--lengths") for n in lengths.split(",")]
    )
    emit(as_json, explanation.to_json(), str(explanation), prose=True)


@app.command()
def export(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write into.")],
    to: Annotated[
        Literal["coq", "smtlib"],
        typer.Option(help="A Coq development, or an SMT-LIB 2 script for each leaf."),
    ],
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="One from apwen check. By default, the conjecture's."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a proof for another tool to check: of Conjecture 7.2, or for Coq of one sequence.

    Examples:
      apwen certificate export --to coq proof && make -C proof
      apwen certificate export --to coq --certificate proof.json mine
      apwen certificate export --to smtlib leaves
    """
    from apwen_sym.api.certificates import export_certificate

    files = export_certificate(directory, to=to, certificate=certificate)
    hint = "Run make there to check the proof." if to == "coq" else "Each must be unsat."
    text = f"Wrote {len(files)} files to {directory}. {hint}"
    emit(as_json, {"files": [str(path) for path in files]}, text, prose=True)
