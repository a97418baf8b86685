"""What the sequences that are given by their generating function share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from apwen_sym.algebra.domain import MAX_TERMS, Domain
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.numbers import residue
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.errors import GrowthError, LimitError
from apwen_sym.sequences.base import Residues, Seq
from apwen_sym.sequences.values import CHUNK, pack
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.integers import as_prime, excerpt

# The length of the first chunk, of numbers and of terms with parameters.
_GLANCE, _COSTLY_GLANCE = 64, 4


class GeneratingFunction(Seq):
    """The coefficients of a power series over `domain`, which can be expanded without end.

    Two are equal if they print alike, and what one prints reads back.
    """

    def __init__(self, domain: Domain, notes: Iterable[str] = ()) -> None:
        self._domain, self._notes = domain, tuple(notes)
        self._reductions: dict[int, Seq | None] = {}

    @abstractmethod
    def _expansion(self, n: int) -> Polynomial:
        """The first n terms."""

    def _minimal(self) -> Equation | None:
        """The minimal polynomial, if the series is known to be algebraic."""
        return None

    def _reduction(self, p: int) -> Seq | None:
        """The residues of a series over Q, if it can be proved that every term has one."""
        return None

    @property
    def modulus(self) -> int | None:
        return self._domain.modulus

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._domain.parameters

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(0)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        # A short chunk comes first, as a scan may end there, however far it was ready to go.
        glance = _COSTLY_GLANCE if self.parameters else _GLANCE
        done, end = 0, min(n or glance, glance)
        while True:
            series = self._domain.expand(self._expansion, end)
            for i in range(done, end, CHUNK):
                terms = self._domain.terms(series.right_shift(i), min(CHUNK, end - i))
                yield np.array(terms, np.int8) if (self.modulus or 128) < 128 else pack(terms)
            doubled = MAX_TERMS if end < MAX_TERMS < 2 * end else 2 * end
            done, end = end, n if end < n else doubled

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        if self.parameters:
            return None
        if modulus == self.modulus:
            return self._minimal()
        if modulus is None or self.modulus is not None:
            return None
        reduced = self._reduced(modulus)
        return None if reduced is None else reduced.as_equation(modulus)

    def residues(self, p: int) -> Seq:
        if self.modulus is not None or self.parameters:
            return super().residues(p)
        return self._reduced(p) or UnprovedResidues(self, p)

    def _reduced(self, p: int) -> Seq | None:
        if (p := as_prime(p)) not in self._reductions:
            found = None
            with suppress(LimitError):
                found = self._reduction(p)
            self._reductions[p] = found
        return self._reductions[p]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)) or type(other) is not type(self):
            return False
        return (str(self), self.modulus) == (str(other), other.modulus)

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        text = str(self)
        return f"<{text if len(text) <= 160 else text[:160] + '...'} over {self._domain}>"


def notes_on(variable: str, parameters: Sequence[str]) -> list[str]:
    """What every answer says of the letters' roles, if there are parameters."""
    kind = "is a parameter" if len(parameters) == 1 else "are parameters"
    note = f"the series is in powers of {variable}; {', '.join(parameters)} {kind}"
    return [note] if parameters else []


class UnprovedResidues(Residues):
    """The residues of a series over Q, each found from its term, as a later one may have none."""

    @property
    def notes(self) -> tuple[str, ...]:
        return (
            *self.source.notes,
            f"it is not proved that every term has a residue modulo {excerpt(self.p)}, so each "
            "was reduced by itself and nothing is claimed of later ones",
        )

    def _chunks_for(self, n: int) -> Iterator[Array]:
        try:
            # A scan that fails early should not have to pay for all the terms that it might read.
            for chunk in self.source.chunks():
                yield pack([residue(term, self.p) for term in chunk[:n].tolist()])
                if (n := n - len(chunk)) <= 0:
                    return
        except LimitError:
            raise GrowthError(
                f"it is not proved that every term has a residue modulo {excerpt(self.p)}, and so "
                "many terms over Q are past the limit on size; ask for fewer"
            ) from None
