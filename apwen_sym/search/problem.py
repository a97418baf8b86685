"""One question for an engine: which substitutions with exactly these image lengths work?

Engines see letters as numbers. Letter 0 starts the sequence, and a term is coded as 0 where it
is 1 and as 1 where it is the other letter of the alphabet.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.tables import explore
from apwen_sym.support.limits import as_timeout
from apwen_sym.verdict import Alphabet

Bits = tuple[int, ...]
Equation = tuple[tuple[tuple[int, int], ...], int]
"""On two letters: the letters at these places in the images sum to this bit."""

OUT_OF_TIME = "the time ran out"
# A longer wait than these 31 years overflows the timers of Z3, Dask or the system.
_FOREVER = 10**9


class Candidate(NamedTuple):
    """An image and a code for each letter."""

    images: tuple[tuple[int, ...], ...]
    codes: Bits

    def nameless(self) -> Candidate:
        """The same, with its letters numbered as the images of letter 0 first lead to them."""
        order, images = explore(0, self.images.__getitem__)
        return Candidate(images, tuple(self.codes[a] for a in order))


class Problem(NamedTuple):
    """The substitutions with these lengths in whose fixed point every letter occurs.

    `codes` is None where the coding is unknown. `ordered` keeps only those whose letters are
    numbered as they first occur, which loses no sequence if renaming them changes nothing else.
    `cube` fixes the first letters of the images, read end to end. `every` asks for each
    substitution, where otherwise one for each sequence will do.
    """

    alphabet: Alphabet
    letters: tuple[Letter, ...]
    lengths: tuple[int, ...]
    codes: Bits | None
    constraints: tuple[Constraint, ...] = ()
    ordered: bool = False
    cube: tuple[int, ...] = ()
    every: bool = False

    @property
    def is_constant(self) -> bool:
        return min(self.lengths) == max(self.lengths)

    @property
    def is_coded(self) -> bool:
        return self.letters != self.alphabet.letters

    @property
    def is_prolongable(self) -> bool:
        """False only on two letters, where σ(x) = x need not come from iterating σ on x_0."""
        return self.lengths[0] > 1 and 0 not in self.lengths

    def cells(self) -> list[tuple[int, int]]:
        """Each place in an image, as the letter whose image it is and the offset."""
        return [(i, t) for i, length in enumerate(self.lengths) for t in range(length)]

    def sequence(self, candidate: Candidate) -> MorphicSequence:
        """The sequence that a candidate generates."""
        names, values = self.letters, self.alphabet.letters
        rules = {a: [names[c] for c in w] for a, w in zip(names, candidate.images, strict=True)}
        coding = {a: [values[code]] for a, code in zip(names, candidate.codes, strict=True)}
        return MorphicSequence(rules, start=names[0], coding=coding if self.is_coded else None)


class Constraint:
    """A condition on a substitution or on its sequence. The defaults ask for nothing."""

    intrinsic: ClassVar[bool] = True
    """Whether it survives a renaming of the letters."""

    linear: ClassVar[bool] = True
    """Whether the elimination engine can use it to narrow the search, not just to filter."""

    def describe(self, letters: Sequence[Letter], alphabet: Alphabet) -> str:
        """The condition in words, so that a user sees how theirs was read."""
        raise NotImplementedError

    def fits(self, problem: Problem) -> bool:
        """False if the letters and lengths alone rule it out."""
        return True

    def blocks(self, problem: Problem) -> int:
        """The fewest blocks that an encoding must have."""
        return 0

    def equations(self, problem: Problem) -> Iterator[Equation]:
        """What follows for the images of two letters."""
        return iter(())

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        """Whether a prolongable candidate meets it, exactly."""
        return True

    def holds_of(self, codes: Bits) -> bool:
        """Whether a finite word meets it."""
        return True


def as_seconds(timeout: float | None) -> float | None:
    """A user's `timeout`, or None if it is too long ever to end."""
    seconds = as_timeout(timeout)
    return None if seconds is None or seconds > _FOREVER else seconds


class Stopped(Exception):
    """Ends an engine's work, with the reason. The search then reports itself incomplete."""


@dataclass(frozen=True)
class Deadline:
    """A moment, or never. It is on the wall clock, which other machines share."""

    moment: float | None = None

    @classmethod
    def after(cls, timeout: float | None) -> Deadline:
        seconds = as_seconds(timeout)
        return cls(None if seconds is None else time.time() + seconds)

    def within(self, seconds: float) -> Deadline:
        """This one, or that many seconds from now if that is sooner."""
        moment = time.time() + seconds
        return Deadline(moment if self.moment is None else min(moment, self.moment))

    def later(self, seconds: float) -> Deadline:
        return Deadline(None if self.moment is None else self.moment + seconds)

    def left(self) -> float | None:
        """The seconds that remain; negative once it has passed."""
        return None if self.moment is None else self.moment - time.time()

    def check(self) -> None:
        if self.moment is not None and time.time() >= self.moment:
            raise Stopped(OUT_OF_TIME)
