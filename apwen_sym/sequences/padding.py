"""A sequence with zeros put in front, which is what a negative shift means."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.sequences.base import Seq
from apwen_sym.support.arrays import Array, np

# Past so many zeros, an equation would be too large to prove anything with.
_MOST_IN_AN_EQUATION = 1000


@dataclass(frozen=True)
class Padded(Seq):
    """The coefficients of x^zeros·f, where f is the series of the source."""

    source: Seq
    zeros: int

    @property
    def length(self) -> int | None:
        return None if self.source.length is None else self.source.length + self.zeros

    @property
    def modulus(self) -> int | None:
        return self.source.modulus

    @property
    def notes(self) -> tuple[str, ...]:
        return (
            *self.source.notes,
            f"with the shift {-self.zeros}, this is about the series times x^{self.zeros}",
        )

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        known = self.source.as_equation(modulus) if self.zeros <= _MOST_IN_AN_EQUATION else None
        return None if known is None else known.moved([1], [], [*[0] * self.zeros, 1])

    def chunks(self) -> Iterator[Array]:
        yield np.zeros(self.zeros, np.int8)
        yield from self.source.chunks()
