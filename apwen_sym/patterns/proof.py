"""A proved pattern, and its certificate."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import number_text
from apwen_sym.certificates.pattern.claims import assumptions, replay
from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.patterns.laws.base import Law
from apwen_sym.patterns.steps import Root
from apwen_sym.support.markup import one_field_a_line

FORMAT = "apwen-pattern"
HAN = "han-hfraction"
FAMILY = "the H-fraction enters a family of equations that its step keeps"
_IN_VERSION_1 = ("end", "cycle", "somos-4")


@dataclass(frozen=True)
class Proof:
    """A pattern of a root, with the data from which the checker proves it, and whether it has."""

    root: Root
    law: Law
    data: dict[str, Any]
    method: str
    primes: Sequence[int] = ()
    replayed: bool = False
    also: tuple[Proof, ...] = ()
    # The sentences that say what the series is, where the root does not.
    about: Sequence[str] = ()
    # The proof leaves out the values of the parameters at which one of these is zero.
    excluded: tuple[str, ...] = ()

    @property
    def parts(self) -> tuple[Proof, ...]:
        return (self, *self.also)

    @property
    def assumes(self) -> tuple[str, ...]:
        """What this law rests on. Each of those in `also` has assumptions of its own."""
        of_signs = self.root.normalized and self.root.modulus == 2
        return assumptions([self.data["method"]], of_signs)

    def replay(self) -> None:
        replay(self.certificate())

    def confirmed(self) -> Proof:
        """For a proof that is no guess, which the checker must therefore accept."""
        try:
            self.replay()
        except CertificateError as error:
            raise AssertionError("the search and the checker disagree") from error
        return replace(self, replayed=True)

    def accepted(self) -> Proof | None:
        """For a guess."""
        with suppress(CertificateError, GrowthError):
            self.replay()
            return replace(self, replayed=True)
        return None

    def certificate(self) -> str:
        entries = {
            "format": FORMAT,
            "version": 1,
            "modulus": self.root.modulus,
            "equation": [*self.root.rows, ()][:3],
            "terms": self.root.terms,
            "shift": self.root.shift,
            "proof": self.data,
            "claim": self.law.claim(),
            "primes": self.primes,
        }
        # What version 1 can say is written in it, so that older checkers read it too.
        if self.root.normalized or self.also or self.data["method"] not in _IN_VERSION_1:
            also = [{"proof": part.data, "claim": part.law.claim()} for part in self.also]
            entries |= {"version": 2, "normalized": self.root.normalized, "also": also}
        return certificate_text(entries)


def certificate_text(entries: dict[str, Any]) -> str:
    return one_field_a_line({key: _stored(value) for key, value in entries.items()})


def cycle_data(order: int, length: int, a: Number, b: Number, degree: int) -> dict[str, Any]:
    return {"method": "cycle", "order": order, "length": length, "a": a, "b": b, "degree": degree}


def cycle_method(levels: int, degree: int) -> str:
    steps = f"{levels:,} step{'s' * (levels > 1)} of the H-fraction"
    if degree:
        return f"rounds of {steps}, with equations of degree {degree} in the round"
    return f"the equation recurs after {steps}"


def _stored(value: object) -> object:
    """Fractions, and integers too long for some readers of JSON, become strings."""
    if isinstance(value, dict):
        return {key: _stored(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_stored, value))
    if isinstance(value, Fraction) or (isinstance(value, int) and value.bit_length() > 1000):
        return number_text(value)
    return value
