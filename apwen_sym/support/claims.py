"""What a result of the library claims, in a form that a registry can take for evidence."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, runtime_checkable


@dataclass(frozen=True)
class Claim:
    """A result's status and statement. The fields that `Evidence` has too mean the same.

    `theorem` holds our own sentences, with formulas between dollar signs, in which `parameters`
    may occur. `subject` says what they are about, and `notes` what else a reader should know; these
    two may quote the user, and stay plain text. `reason` says why there is no proof, or for a proof
    why it has no `certificate`. `replayed` says that the checker has accepted the certificate.
    A `heading` replaces the word that the status would put before the theorem.
    """

    status: Literal["proved", "bounded", "failed", "undecided"]
    engine: str
    theorem: Sequence[str] = ()
    subject: Sequence[str] = ()
    assumes: Sequence[str] = ()
    instances: int = 1
    bound: str | None = None
    counterexample: Mapping[str, object] | None = None
    reason: str | None = None
    notes: Sequence[str] = ()
    parameters: Sequence[str] = ()
    certificate: str | bytes | None = None
    replayed: bool = True
    heading: str | None = None


@runtime_checkable
class Claimant(Protocol):
    """A result that says something true or false, as a list of determinants does not."""

    def _claim(self) -> Claim: ...
