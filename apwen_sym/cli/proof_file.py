"""What a command does with its option --certificate."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.cli.streams import tell
from apwen_sym.support.files import write_proof

CertificateOption = Annotated[
    Path | None,
    typer.Option(
        "--certificate", metavar="FILE", help="Save the proof, for 'apwen certificate check FILE'."
    ),
]


def save_certificate(path: Path | None, text: str | None, reason: str) -> str | None:
    """Write the certificate and return its path, or say for what `reason` there is none."""
    if path is None:
        return None
    if note := write_proof(path, text, reason):
        tell(note)
        return None
    return str(path)
