"""The claim of a result, as the parts of evidence: a formal statement, a note, a certificate."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field

from apwen_sym.certificates.formats import CONJECTURE, format_of
from apwen_sym.proofs.formal import APWEN, Formal
from apwen_sym.support.claims import Claim
from apwen_sym.support.wrapping import theorem_lines


class Shipped(str):
    """The id of a statement that ships with the library, whatever a user's registry calls so."""


@dataclass(frozen=True)
class Certificate:
    """The content of a file that `apwen certificate check` replays."""

    data: bytes = field(repr=False)

    @property
    def suffix(self) -> str:
        return ".cert" if format_of(self.data) == CONJECTURE else ".json"

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


def certificates_of(claim: Claim) -> tuple[Certificate, ...]:
    if (data := claim.certificate) is None:
        return ()
    return (Certificate(data.encode() if isinstance(data, str) else data),)


def formal_of(claim: Claim) -> tuple[Formal, ...]:
    # This loads FLINT, which replaying a certificate does not need.
    from apwen_sym.patterns.theorem import as_latex

    if not claim.theorem:
        return ()
    heading = claim.heading or ("Checked" if claim.status == "bounded" else "Theorem")
    formal = Formal(
        APWEN,
        "The result",
        "\n".join(theorem_lines(claim.theorem, heading)),
        definitions=tuple(claim.subject),
        remark="\n".join(f"note: {note}" for note in claim.notes),
        latex=rf"\textbf{{{heading}.}} {as_latex(claim.theorem, claim.parameters)}",
    )
    return (formal,)


def note_of(claim: Claim) -> str:
    """Why it is not proved, or how far its proof was checked."""
    if claim.certificate is not None:
        if claim.replayed:
            return "The independent checker has replayed its certificate."
        return "Its certificate is long, and the independent checker has not replayed it."
    if claim.status == "proved":
        return f"It has no certificate{f', since {claim.reason}' if claim.reason else ''}."
    if claim.status == "bounded" and claim.reason:
        return f"Not proved: {claim.reason}."
    return claim.reason or ""
