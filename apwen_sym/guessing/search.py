"""The search through the kinds, and the two tests that a guess must pass.

Its text is read back as a user's would be, and must give every term. And the terms beyond those
that determine it must be too many to agree by chance.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import comb, log2

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import field_text
from apwen_sym.errors import InputError
from apwen_sym.guessing.automata import automaton
from apwen_sym.guessing.relations import Candidate, algebraic, mahler, rational, recurrence
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.base import Seq
from apwen_sym.support.claims import Claim
from apwen_sym.support.context import within

Kind = Callable[[Sequence[Number], Domain], Iterator[Candidate]]

# Those of which more can be proved come first.
KINDS: Mapping[str, Kind] = {
    "rational": rational,
    "algebraic": algebraic,
    "automaton": automaton,
    "mahler": mahler,
    "recurrence": recurrence,
}
# A relation is sought in so many first terms, unless they would take more than so many bits.
_FEW, MAX_TERMS, _MAX_BITS = 128, 1024, 2**22
_FEW_VALUES = 8


@dataclass(frozen=True)
class Guess:
    """A definition that gives the first `terms_used` terms. It says nothing of any later one.

    `sequence` is its text, to be read with the same `modulus`, or None if nothing was found. `kind`
    is "rational", "algebraic", "automaton", "mahler" or "recurrence". `confirmed_by` counts the
    terms beyond those that determine a definition of this shape.
    """

    sequence: str | None
    kind: str | None
    confirmed_by: int | None
    terms_used: int
    modulus: int | None
    _subject: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.sequence is not None

    def to_json(self) -> dict[str, object]:
        """What `apwen guess --json` prints."""
        return {key: value for key, value in vars(self).items() if key != "_subject"}

    def _claim(self) -> Claim:
        if self.sequence is None:
            return Claim("undecided", "none", reason=str(self))
        return Claim(
            "bounded",
            "a guess",
            [f"The two sequences have the same first {self.terms_used:,} terms."],
            [*self._subject, f"The guessed one is {self.sequence}, {field_text(self.modulus)}."],
            instances=self.terms_used,
            bound=f"the first {self.terms_used:,} terms",
        )

    def __str__(self) -> str:
        terms = f"{self.terms_used:,} terms {field_text(self.modulus)}"
        if self.sequence is None:
            return f"no guess: no definition was found that the {terms} confirm"
        return (
            f"guessed: {self.sequence}\n  kind: {self.kind}\n"
            f"  it gives all {terms}, which is {self.confirmed_by:,} more than determine it"
        )


def find_guess(terms: list[Number], field: Domain, kinds: Mapping[str, Kind] = KINDS) -> Guess:
    """The first kind that fits, among the shorter relations first.

    Terms with few values have long runs that pass for a pattern. There an equation gives way to a
    later kind that takes less than half as many terms.
    """
    n, letters = len(terms), len(set(terms))
    best, least = Guess(None, None, None, n, field.modulus), 2 * n
    for head in _heads(terms):
        for name, kind in kinds.items():
            for candidate in kind(terms if kind is automaton else head, field):
                text, needed, _ = candidate
                better = 2 * needed < least and _is_confirmed(terms, candidate, letters, field)
                if better and _gives(text, terms, field):
                    best, least = Guess(text, name, n - needed, n, field.modulus), needed
                    break
            if best and (letters > _FEW_VALUES or best.kind == "automaton"):
                return best
        if best:
            break
    return best


def _heads(terms: list[Number]) -> Iterator[list[Number]]:
    yield terms[:_FEW]
    count = _FEW
    while count < min(len(terms), MAX_TERMS) and count * _bits(terms[count]) < _MAX_BITS:
        count += 1
    if count > _FEW:
        yield terms[:count]


def _bits(term: Number) -> int:
    return (term.numerator * term.denominator).bit_length()


def _is_confirmed(terms: list[Number], candidate: Candidate, letters: int, field: Domain) -> bool:
    """Whether the spare terms hold 10 bits more than the choice of the degrees can account for.

    A term counts by how rare its value is or, if that is new, by its size. None counts for more
    than 8 bits, as the large terms of a smooth sequence are far from random. Few values repeat
    themselves at length, as in a Sturmian word, so then a third of the terms must be spare.
    """
    _, needed, parts = candidate
    counts, evidence, most = Counter(terms[:needed]), 0.0, log2(min(field.modulus or 256, 256))
    for i in range(needed, min(len(terms), needed + MAX_TERMS)):
        rarity = log2(min(letters, (needed + letters) / (counts[terms[i]] + 1))) or 2
        evidence += min(most, max(rarity, _bits(terms[i]) if terms.index(terms[i]) == i else 0))
    spare = letters > _FEW_VALUES or 3 * needed <= 2 * len(terms)
    return spare and evidence >= 10 + log2(comb(needed + parts, parts))


def read_back(text: str, modulus: int | None) -> Seq:
    """The sequence of a guess. Doubts on the user's notation are not for our own."""
    with within(listener=lambda sentence: None):
        return Request(text, modulus=modulus).read().sequence


def _gives(text: str, terms: list[Number], field: Domain) -> bool:
    with suppress(InputError):
        sequence = read_back(text, field.modulus)
        # A wrong guess mostly fails early, and its later terms may be costly.
        parts = (terms[: _FEW << k] for k in range(((len(terms) - 1) // _FEW).bit_length() + 1))
        return all(sequence.prefix(len(part)) == part for part in parts)
    return False
