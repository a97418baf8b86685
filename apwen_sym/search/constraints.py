"""The conditions that a search can impose, each as assertions and as an exact test without Z3."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from apwen_sym.search.encoding import Encoding, Script, either
from apwen_sym.search.problem import Bits, Candidate, Problem

Equation = tuple[tuple[tuple[int, int], ...], int]
"""On two letters: the letters at these places in the images sum to this bit."""


class Constraint:
    """A condition on a substitution or on its sequence. The defaults ask for nothing."""

    intrinsic: ClassVar[bool] = True
    """Whether it survives a renaming of the letters."""

    linear: ClassVar[bool] = True
    """Whether the elimination engine can use it to narrow the search, not just to filter."""

    def fits(self, problem: Problem) -> bool:
        """False if the letters and lengths alone rule it out."""
        return True

    def blocks(self, problem: Problem) -> int:
        """The fewest blocks that an encoding must have."""
        return 0

    def encode(self, encoding: Encoding) -> None:
        """Assert what does not depend on the depth."""

    def encode_terms(self, script: Script, begin: int, end: int) -> None:
        """Assert what the terms from `begin` to `end` newly allow to be said."""

    def equations(self, problem: Problem) -> Iterator[Equation]:
        """What follows for the images of two letters."""
        return iter(())

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        """Whether a prolongable candidate meets it, exactly."""
        return True

    def holds_of(self, codes: Bits) -> bool:
        """Whether a finite word meets it."""
        return True


@dataclass(frozen=True)
class TypeTwo(Constraint):
    """σ(-1) = -σ(1)."""

    def fits(self, problem: Problem) -> bool:
        return problem.is_constant

    def encode(self, encoding: Encoding) -> None:
        for t in range(encoding.problem.lengths[0]):
            encoding.require(f"(not {encoding.same((0, t), (1, t))})")

    def equations(self, problem: Problem) -> Iterator[Equation]:
        return ((((0, t), (1, t)), 1) for t in range(problem.lengths[0]))

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        return all(v != w for v, w in zip(*candidate.images, strict=True))


@dataclass(frozen=True)
class Prefix(Constraint):
    """The sequence starts with these codes."""

    word: Bits

    def encode_terms(self, script: Script, begin: int, end: int) -> None:
        for n, bit in enumerate(self.word[begin:end], begin):
            script.require(script.term(n, bit))

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        letters = _fixed_point(candidate, len(self.word))
        return self.holds_of(tuple(candidate.codes[c] for c in letters))

    def holds_of(self, codes: Bits) -> bool:
        return codes[: len(self.word)] == self.word


@dataclass(frozen=True)
class Avoid(Constraint):
    """This word of codes occurs nowhere in the infinite sequence."""

    word: Bits
    linear = False

    def encode_terms(self, script: Script, begin: int, end: int) -> None:
        size = len(self.word)
        for n in range(max(0, begin - size + 1), end - size + 1):
            differs = (script.term(n + t, 1 - bit) for t, bit in enumerate(self.word))
            script.require(either(differs))

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        # No image is empty, so each factor starts in the image of the first letter of an earlier
        # factor of the same length, and lies within that factor's image.
        size = len(self.word)
        factors = [_fixed_point(candidate, size)]
        seen = set(factors)
        for factor in factors:
            if tuple(candidate.codes[c] for c in factor) == self.word:
                return False
            image = tuple(c for letter in factor for c in candidate.images[letter])
            fresh = {image[t : t + size] for t in range(problem.lengths[factor[0]])} - seen
            seen |= fresh
            factors += fresh
        return True

    def holds_of(self, codes: Bits) -> bool:
        return bytes(self.word) not in bytes(codes)


@dataclass(frozen=True)
class Pattern(Constraint):
    """The image of `letter` is this word, in which None stands for any letter."""

    letter: int
    word: tuple[int | None, ...]
    intrinsic = False

    def _given(self) -> list[tuple[int, int]]:
        return [(t, c) for t, c in enumerate(self.word) if c is not None]

    def fits(self, problem: Problem) -> bool:
        if max([self.letter, *(c for _, c in self._given())]) >= len(problem.letters):
            return False
        return problem.lengths[self.letter] == len(self.word)

    def encode(self, encoding: Encoding) -> None:
        for t, c in self._given():
            encoding.require(encoding.cell(self.letter, t, c))

    def equations(self, problem: Problem) -> Iterator[Equation]:
        return ((((self.letter, t),), c) for t, c in self._given())

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        return all(candidate.images[self.letter][t] == c for t, c in self._given())


@dataclass(frozen=True)
class Palindromic(Constraint):
    """Every image reads the same backwards."""

    def encode(self, encoding: Encoding) -> None:
        for (one, other), _ in self.equations(encoding.problem):
            encoding.require(encoding.same(one, other))

    def equations(self, problem: Problem) -> Iterator[Equation]:
        for i, length in enumerate(problem.lengths):
            yield from ((((i, t), (i, length - 1 - t)), 0) for t in range(length // 2))

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        return all(image == image[::-1] for image in candidate.images)


@dataclass(frozen=True)
class Count(Constraint):
    """`value` occurs in the image of `letter` between `least` and `most` times."""

    letter: int
    value: int
    least: int
    most: int
    intrinsic = False
    linear = False

    def fits(self, problem: Problem) -> bool:
        known = max(self.letter, self.value) < len(problem.letters)
        return known and self.least <= problem.lengths[self.letter]

    def encode(self, encoding: Encoding) -> None:
        length = encoding.problem.lengths[self.letter]
        zero, one, least, most = (
            f"(_ bv{k} {length.bit_length() + 1})"
            for k in (0, 1, self.least, min(self.most, length))
        )
        parts = [zero] + [
            f"(ite {encoding.cell(self.letter, t, self.value)} {one} {zero})" for t in range(length)
        ]
        while len(parts) > 1:
            odd = parts[-1:] if len(parts) % 2 else []
            parts = [
                f"(bvadd {a} {b})" for a, b in zip(parts[::2], parts[1::2], strict=False)
            ] + odd
        encoding.require(f"(and (bvule {least} {parts[0]}) (bvule {parts[0]} {most}))")

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        return self.least <= candidate.images[self.letter].count(self.value) <= self.most


@dataclass(frozen=True)
class Primitive(Constraint):
    """Some power of σ takes each letter to a word with every letter.

    Letter 0 leads to itself and to all others, so it is enough that all lead back to it.
    """

    linear = False

    def encode(self, encoding: Encoding) -> None:
        encoding.require_paths("up", backwards=True)

    def holds(self, problem: Problem, candidate: Candidate) -> bool:
        return problem.sequence(candidate).substitution.is_primitive


@dataclass(frozen=True)
class Formula(Constraint):
    """A user's formula for one problem, as Z3 printed it. It reads the first `terms` terms."""

    text: str
    terms: int
    intrinsic = False
    linear = False

    def blocks(self, problem: Problem) -> int:
        # Only Z3 can test this constraint, so the encoding must pin down each term that it reads.
        return -(-self.terms // (min(problem.lengths) or max(problem.lengths)))

    def encode(self, encoding: Encoding) -> None:
        encoding.include(self.text)


def _fixed_point(candidate: Candidate, size: int) -> tuple[int, ...]:
    letters = list(candidate.images[0])
    block = 1
    while len(letters) < size:
        letters += candidate.images[letters[block]]
        block += 1
    return tuple(letters[:size])
