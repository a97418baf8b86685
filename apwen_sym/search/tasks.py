"""Cutting a search into tasks, and doing one. Tasks and outcomes are plain data."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from apwen_sym.errors import InputError
from apwen_sym.search import elimination
from apwen_sym.search.constraints import Formula
from apwen_sym.search.distinct import Distinct
from apwen_sym.search.encoding import is_affordable, require_affordable
from apwen_sym.search.judge import Judge, Solution
from apwen_sym.search.problem import Deadline, Problem, Stopped

Engine = Literal["z3", "elimination"]

MAX_CUBES = 10**5
ENOUGH = "it reached the limit on the number of sequences"

# Elimination at unequal lengths is so quick that a task takes several: this many letters in all.
_BATCH = 20_000


class Task(NamedTuple):
    """Work that is done, and recorded, as a whole."""

    engine: Engine
    problems: tuple[Problem, ...]


class Outcome(NamedTuple):
    """A task's solutions, each with the index of its problem; `stopped` says why if it is cut."""

    solutions: Sequence[tuple[int, Solution]] = ()
    depth: int = 0
    cpu_seconds: float = 0.0
    stopped: str | None = None


def plan(
    problems: Sequence[Problem],
    engine: Engine | None,
    cubes: int | None,
    settled: Callable[[Problem], bool] = lambda _: False,
) -> list[Task]:
    """The tasks for the problems that are not `settled`.

    A problem's tasks depend neither on who will do them, nor on which others are settled.
    """
    peers = Counter(len(problem.letters) for problem in problems)
    tasks: list[Task] = []
    unsettled = (problem for problem in problems if not settled(problem))
    for (chosen, quick), group in groupby(unsettled, lambda problem: _choose(problem, engine)):
        if quick and cubes is None:
            tasks += (Task(chosen, batch) for batch in _batches(group))
            continue
        for problem in group:
            wanted = cubes or _hardness(problem) // peers[len(problem.letters)]
            tasks += (Task(chosen, (problem._replace(cube=c),)) for c in _cubes(problem, wanted))
    return tasks


def _choose(problem: Problem, forced: Engine | None) -> tuple[Engine, bool]:
    """The engine, and whether it will be quick."""
    rules = problem.constraints
    possible = len(problem.letters) == 2 and not any(isinstance(r, Formula) for r in rules)
    if forced == "elimination" and not possible:
        raise InputError(
            "the elimination engine takes two letters and no Z3 formula; leave the engine open"
        )
    suited = possible and (all(rule.linear for rule in rules) or not is_affordable(problem))
    if forced == "elimination" or (forced is None and suited):
        return "elimination", not problem.is_constant
    require_affordable(problem)
    return "z3", False


def _hardness(problem: Problem) -> int:
    """A number of cubes that makes most of them take seconds, by experience with the census."""
    size = len(problem.letters)
    if size < 4 or (size == 4 and max(problem.lengths) < 8):
        return 1
    return int(min(6 ** max(size - 4, 1), 4096))


def _batches(problems: Iterator[Problem]) -> Iterator[tuple[Problem, ...]]:
    batch, letters = [], 0
    for problem in problems:
        batch.append(problem)
        letters += sum(problem.lengths)
        if letters >= _BATCH:
            yield tuple(batch)
            batch, letters = [], 0
    if batch:
        yield tuple(batch)


def _cubes(problem: Problem, wanted: int) -> list[tuple[int, ...]]:
    """All choices for the first few places in the images: `wanted` or more, where possible."""
    cubes: list[tuple[int, ...]] = [()]
    size = len(problem.letters)
    for letter, offset in problem.cells() if wanted > 1 else ():
        if len(cubes) >= wanted:
            break
        if (letter, offset) == (0, 0):
            cubes = [(0,)]
        elif problem.ordered:
            alive = [cube for cube in cubes if max(cube) >= letter]
            cubes = [(*cube, c) for cube in alive for c in range(min(max(cube) + 2, size))]
        else:
            cubes = [(*cube, c) for cube in cubes for c in range(size)]
    return cubes


def solutions(task: Task, judge: Judge) -> Iterator[tuple[int, Solution]]:
    """Do the task lazily. The same sequence may come more than once."""
    solve = elimination.solve
    if task.engine == "z3":
        from apwen_sym.search.sat import solve
    for index, problem in enumerate(task.problems):
        judge.deadline.check()
        for solution in solve(problem, judge):
            yield index, solution


def perform(task: Task, deadline: Deadline, limit: int | None) -> Outcome:
    """Do the task, until it has `limit` sequences or the time is up."""
    began, judge, distinct = time.thread_time(), Judge(deadline), Distinct()
    found, stopped = [], None
    try:
        for index, solution in solutions(task, judge):
            if distinct.admits(task.problems[index], solution):
                found.append((index, solution))
            if len(found) == limit:
                raise Stopped(ENOUGH)
    except Stopped as reason:
        stopped = str(reason)
    return Outcome(found, judge.depth, time.thread_time() - began, stopped)
