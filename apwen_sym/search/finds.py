"""From a search's tasks to the sequences that they find."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing

from apwen_sym.search.distinct import Distinct
from apwen_sym.search.judge import Judge, Solution
from apwen_sym.search.problem import Problem, Stopped
from apwen_sym.search.results import Found
from apwen_sym.search.sweep import Sweep
from apwen_sym.search.tasks import Task, solutions
from apwen_sym.support.progress import Progress

Finds = Generator[tuple[Problem, Solution], None, None]


def lazily(tasks: Sequence[Task], judge: Judge, progress: Progress) -> Finds:
    """The solutions one at a time, found in this process."""
    for done, task in enumerate(tasks):
        progress(done, len(tasks))
        for index, solution in solutions(task, judge):
            yield task.problems[index], solution
    progress(len(tasks), len(tasks))


def by_task(tasks: Sequence[Task], judge: Judge, progress: Progress, sweep: Sweep) -> Finds:
    """A task that is cut short does not stop the others from handing in what they found."""
    stopped = None
    with closing(sweep.outcomes(tasks, progress)) as outcomes:
        for task, outcome in zip(tasks, outcomes, strict=True):
            judge.reach(outcome.depth)
            stopped = stopped or outcome.stopped
            yield from ((task.problems[index], solution) for index, solution in outcome.solutions)
    if stopped is not None:
        raise Stopped(stopped)


def distinct(finds: Finds, seen: Distinct) -> Iterator[Found]:
    """Each sequence once, or each substitution if the problems ask for every one."""
    for problem, solution in finds:
        if seen.admits(problem, solution):
            sequence = problem.sequence(solution.candidate)
            yield Found(sequence, "proved" if solution.proved else "bounded")
