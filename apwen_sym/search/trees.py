"""Growing the trees of a search certificate: a second search, which records each of its steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import xor

from apwen_sym.certificates.search.trees import MAX_BLOCKS
from apwen_sym.errors import LimitError
from apwen_sym.search import elimination
from apwen_sym.search.constraints import Avoid, Count, Palindromic, Pattern, Prefix
from apwen_sym.search.problem import Candidate, Constraint, Problem
from apwen_sym.support.gf2 import LinearSystem
from apwen_sym.verdict import Alphabet

MAX_SUBSTITUTIONS = 2**15
TOO_MANY = f"over {MAX_SUBSTITUTIONS:,} whole substitutions would each need a leaf"

_FIRST_TRIAL = 8
_LAST_TRIAL = 18
_LOOK_AHEAD = 200

Images = list[list[int | None]]


@dataclass
class Grower:
    """Gives the steps of a problem's tree.

    `settle` gives the leaf for a whole substitution that meets the constraints.
    """

    problem: Problem
    settle: Callable[[Problem, Candidate], str]

    def steps(self) -> Iterator[str]:
        problem = self.problem
        unfit = [i for i, rule in enumerate(problem.constraints) if not rule.fits(problem)]
        if unfit:
            return iter([f"breaks:{unfit[0]}"])
        return self._on_two_letters() if len(problem.letters) == 2 else self._on_more_letters()

    def _leaf(self, candidate: Candidate) -> str:
        """The leaf for a substitution that is wholly known."""
        for i, rule in enumerate(self.problem.constraints):
            if not rule.holds(self.problem, candidate):
                return f"breaks:{i}"
        return self.settle(self.problem, candidate)

    def _on_two_letters(self) -> Iterator[str]:
        """As in the elimination engine, but each branch is written down, even one dead at birth."""
        problem = self.problem
        images = elimination.unknown_images(problem)
        blocks = images[0] or images[1], images[1] or images[0]
        prefix = next((rule.word for rule in problem.constraints if isinstance(rule, Prefix)), ())
        system = LinearSystem(sum(problem.lengths))
        if not system.extend(elimination.given(problem, images)):
            yield "cancel"
            return
        # Unequal lengths are expected to leave no solution to try.
        trial = _FIRST_TRIAL if problem.is_constant else MAX_BLOCKS
        branches: list[tuple[LinearSystem, list[int], int, int, int, int]]
        branches = [(system, [], 0, 0, 0, trial)]
        while branches:
            system, known, total, k, letter, trial = branches.pop()
            x, old = known + blocks[letter], len(known)
            alive = system.extend([x[k] ^ letter, *map(xor, x[old:], prefix[old:])])
            if alive:
                alive, total = elimination.impose(system, x, old, total, problem.alphabet)
            if not alive:
                yield "cancel"
                continue
            k += 1
            if k == MAX_BLOCKS:
                raise LimitError(f"a tree needs over {MAX_BLOCKS} letters of the fixed point")
            if k == trial:
                last = k >= _LAST_TRIAL and len(x) >= len(prefix)
                if steps := self._leaves(images, system, last):
                    yield from steps
                    continue
                trial += k // 2
            yield "next"
            branches += [(system.copy(), x, total, k, 1, trial), (system, x, total, k, 0, trial)]

    def _leaves(self, images: elimination.Images, system: LinearSystem, last: bool) -> list[str]:
        """The steps that settle each solution; or none, if more equations are worth trying."""
        if _freedom(system, images[0] + images[1]) >= MAX_SUBSTITUTIONS.bit_length():
            if last:
                raise LimitError(TOO_MANY)
            return []
        steps = []
        for step in self._apart(list(elimination.candidates(images, system))):
            if step.startswith("fails") and not last:
                return []
            steps.append(step)
        return steps

    def _apart(self, candidates: Sequence[Candidate]) -> Iterator[str]:
        """Split all the solutions of a linear system until each is alone."""
        first, last = candidates[0].images, candidates[-1].images
        if len(candidates) == 1:
            yield self._leaf(candidates[0])
            return
        a, t = next((a, t) for a, t in self.problem.cells() if first[a][t] != last[a][t])
        yield f"cell:{a}:{t}"
        for letter in 0, 1:
            yield from self._apart([c for c in candidates if c.images[a][t] == letter])

    def _on_more_letters(self) -> Iterator[str]:
        """Choose each letter of an image when the fixed point first needs it."""
        problem, size = self.problem, len(self.problem.letters)
        start: Images = [[None] * length for length in problem.lengths]
        start[0][0] = 0
        nameless = problem.codes is None and all(rule.intrinsic for rule in problem.constraints)
        # A case is the images so far, and the codes of the letters as they first occur.
        cases: list[tuple[Images, dict[int, int]]] = [(start, {0: 0})]
        while cases:
            images, codes = cases.pop()
            if dead := self._dead_end(images, codes):
                yield dead
                continue
            a = next((a for a in codes if None in images[a]), None)
            if a is None:
                if len(codes) < size:
                    yield "lacks"
                    continue
                whole = tuple(tuple(c for c in image if c is not None) for image in images)
                yield self._leaf(Candidate(whole, tuple(codes[c] for c in range(size))))
                continue
            t = images[a].index(None)
            yield f"cell:{a}:{t}"
            for c in reversed(range(size)):
                twins = (b for b in range(c) if problem.lengths[b] == problem.lengths[c])
                if nameless and c not in codes and any(b not in codes for b in twins):
                    continue
                filled = [*images[:a], [*images[a][:t], c, *images[a][t + 1 :]], *images[a + 1 :]]
                fixed = codes.get(c) if problem.codes is None else problem.codes[c]
                cases += ((filled, codes | {c: x}) for x in (1, 0) if fixed in (None, x))

    def _dead_end(self, images: Images, codes: dict[int, int]) -> str | None:
        """A leaf that the start of the fixed point, as far as it is known, already justifies."""
        word = list(images[0])
        for k in range(1, _LOOK_AHEAD):
            if len(word) >= _LOOK_AHEAD or (letter := word[k]) is None:
                break
            word += images[letter]
        # An unknown term counts as 8, which no sum of four known ones reaches.
        x = [8 if c is None else codes[c] for c in word]
        signs = self.problem.alphabet is Alphabet.SIGNS
        for n in range((len(x) - 1) // 2):
            if x[n] + signs * x[n + 1] + x[2 * n + 1] + x[2 * n + 2] in (0, 2, 4):
                return f"fails:{n}"
        for i, rule in enumerate(self.problem.constraints):
            if _is_broken(rule, images, bytes(x).partition(b"\x08")[0]):
                return f"breaks:{i}"
        return None


def _is_broken(rule: Constraint, images: Images, start: bytes) -> bool:
    """Whether images known in part, or the first terms, already break the rule."""
    match rule:
        case Prefix(word):
            return start[: len(word)] != bytes(word[: len(start)])
        case Avoid(word):
            return bytes(word) in start
        case Pattern(letter):
            return any(images[letter][t] not in (None, c) for t, c in rule.given())
        case Palindromic():
            pairs = (pair for image in images for pair in zip(image, image[::-1], strict=True))
            return any(c != d and None not in (c, d) for c, d in pairs)
        case Count(letter, value, least, most):
            count = images[letter].count(value)
            return not least - images[letter].count(None) <= count <= most
    return False


def _freedom(system: LinearSystem, letters: list[int]) -> int:
    """The system has 2 to this power solutions."""
    system, free = system.copy(), 0
    for letter in letters:
        may_be_one = system.copy().extend([letter ^ 1])
        free += system.extend([letter]) and may_be_one
    return free
