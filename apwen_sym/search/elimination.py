"""The elimination engine, for two letters.

Once the first letters of the fixed point x are chosen, each of their images has a known place in
x. Both x = σ(x) and the criterion are then linear over GF(2) in the letters of the two images.
So the engine branches on the letters of x, and eliminates as it goes.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

from apwen_sym.search.constraints import Prefix
from apwen_sym.search.judge import Judge, Solution
from apwen_sym.search.problem import Candidate, Problem
from apwen_sym.support.gf2 import LinearSystem
from apwen_sym.verdict import Alphabet

# The number of blocks after which a branch's solutions go to the judge. With unequal lengths
# every branch is expected to die long before.
_TRIAL_EQUAL = 8
_TRIAL_UNEQUAL = 64

# An unknown as a row of the system, whose bit 0 is the right side.
Rows = list[int]


def solve(problem: Problem, judge: Judge) -> Iterator[Solution]:
    """Every solution, some perhaps twice."""
    a, b = problem.lengths
    unknowns = [2 << t for t in range(a + b)]
    # If one letter is erased, x = σ(x) repeats the image of the other.
    images = (unknowns[:a] or unknowns, unknowns[a:] or unknowns)
    system = LinearSystem()
    if not system.extend(_given(problem, unknowns)):
        return
    prefix = next((rule.word for rule in problem.constraints if isinstance(rule, Prefix)), ())
    trial = max(_TRIAL_EQUAL if a == b else _TRIAL_UNEQUAL, len(prefix))
    branches: list[tuple[LinearSystem, Rows, int, int, int]] = [(system, [], 0, 0, trial)]
    while branches:
        judge.deadline.check()
        system, known, k, letter, trial = branches.pop()
        x = known + images[letter]
        if not system.extend([x[k] ^ letter]):
            continue
        judge.reach(len(x))
        if not system.extend(_criterion(x, len(known), problem.alphabet)):
            continue
        k += 1
        if k >= trial and problem.is_prolongable:
            if (yield from _try(problem, system, judge)):
                continue
            trial = k + k // 2
        if k < len(prefix):
            branches.append((system, x, k, prefix[k], trial))
        else:
            branches += [(system.copy(), x, k, 1, trial), (system, x, k, 0, trial)]


def _given(problem: Problem, unknowns: Rows) -> Iterator[int]:
    """The equations of the cube and the constraints."""
    yield from (unknown ^ letter for unknown, letter in zip(unknowns, problem.cube, strict=False))
    for rule in problem.constraints:
        for places, bit in rule.equations(problem):
            yield sum(unknowns[i * problem.lengths[0] + t] for i, t in places) ^ bit


def _criterion(x: Rows, begin: int, alphabet: Alphabet) -> Iterator[int]:
    """Theorems 1.1 and 1.5, at each n with `begin` ≤ 2n + 2 < len(x)."""
    n, end = max(0, (begin - 1) // 2), (len(x) - 1) // 2
    here, odd, even = x[n:end], x[2 * n + 1 :: 2], x[2 * n + 2 :: 2]
    if alphabet is Alphabet.BITS:
        return (p ^ r ^ s ^ 1 for p, r, s in zip(here, odd, even, strict=False))
    after = x[n + 1 : end + 1]
    return (p ^ q ^ r ^ s ^ 1 for p, q, r, s in zip(here, after, odd, even, strict=False))


def _try(problem: Problem, system: LinearSystem, judge: Judge) -> Generator[Solution, None, bool]:
    """The system's solutions, up to a false one. If there is one, the branch must go deeper."""
    a, size = problem.lengths[0], sum(problem.lengths)
    for point in system.solutions(size):
        letters = tuple(map(int, reversed(f"{point:0{size}b}")))
        solution, failure = judge.rule(problem, Candidate((letters[:a], letters[a:]), (0, 1)))
        if failure is not None:
            return False
        if solution is not None:
            yield solution
    return True
