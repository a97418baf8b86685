"""Doing many tasks: here, on local processes or on a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from apwen_sym.errors import InputError
from apwen_sym.search.cluster import SchedulerLost, on_cluster
from apwen_sym.search.ledger import Ledger
from apwen_sym.search.problem import OUT_OF_TIME, Deadline
from apwen_sym.search.tasks import Outcome, Task, perform
from apwen_sym.support.integers import excerpt
from apwen_sym.support.progress import Progress, silent
from apwen_sym.support.workers import Lost, run_apart

# Tasks stop themselves at the deadline. They have this many seconds more to hand in their finds.
_GRACE = 2.0

Finished = Generator[tuple[int, Outcome], None, None]


@dataclass(frozen=True)
class Sweep:
    """Where tasks are done and recorded, and when they stop. `limit` is for each task."""

    deadline: Deadline
    limit: int | None = None
    jobs: int = 1
    scheduler: str | None = None
    ledger: Ledger | None = None

    def __post_init__(self) -> None:
        address = self.scheduler
        if address is not None and not (isinstance(address, str) and address.strip()):
            raise InputError(f"the scheduler must be an address, not {excerpt(address)}")

    def outcomes(
        self, tasks: Sequence[Task], progress: Progress = silent
    ) -> Generator[Outcome, None, None]:
        """An outcome for each task, in their order. Each is recorded as soon as it is known."""
        ready: dict[int, Outcome] = {}
        began = time.monotonic()
        if self.ledger is not None:
            ready = {i: o for i, task in enumerate(tasks) if (o := self.ledger.find(task))}
        # Deciding a long ledger's sequences again must not use up the time for new tasks.
        rest = (
            replace(self, deadline=self.deadline.later(time.monotonic() - began)) if ready else self
        )
        waiting = [i for i in range(len(tasks)) if i not in ready]
        done = len(ready)
        progress(done, len(tasks))
        with closing(rest._start([tasks[i] for i in waiting])) as finished:
            for index in range(len(tasks)):
                while index not in ready and (news := next(finished, None)):
                    ready[waiting[news[0]]] = news[1]
                    if self.ledger is not None:
                        self.ledger.record(tasks[waiting[news[0]]], news[1])
                    progress(done := done + 1, len(tasks))
                yield ready.pop(index, Outcome(stopped=OUT_OF_TIME))

    def _start(self, tasks: list[Task]) -> Finished:
        if self.scheduler is not None and tasks:
            return self._on_cluster(self.scheduler, tasks)
        return self._on_processes(tasks) if min(self.jobs, len(tasks)) > 1 else self._here(tasks)

    @property
    def scheduler_lost(self) -> str:
        """Why tasks were left undone, and how to go on."""
        again = "run the same command again to resume from the ledger"
        if self.ledger is None:
            again = "run again, with a ledger to keep the finished tasks"
        return f"the Dask scheduler at {self.scheduler} stopped answering; restart it, then {again}"

    def _on_cluster(self, address: str, tasks: list[Task]) -> Finished:
        undone, patience = set(range(len(tasks))), self.deadline.later(_GRACE)
        try:
            with closing(on_cluster(address, tasks, self.deadline, self.limit, patience)) as news:
                for index, outcome in news:
                    undone.discard(index)
                    yield index, outcome
        except SchedulerLost:
            yield from ((index, Outcome(stopped=self.scheduler_lost)) for index in sorted(undone))

    def _patience(self) -> float | None:
        left = self.deadline.later(_GRACE).left()
        return None if left is None else max(left, 0)

    def _here(self, tasks: list[Task]) -> Finished:
        for index, task in enumerate(tasks):
            yield index, perform(task, self.deadline, self.limit)

    def _on_processes(self, tasks: list[Task]) -> Finished:
        work = [partial(perform, task, self.deadline, self.limit) for task in tasks]
        for index, outcome in run_apart(work, self.jobs, self._patience()):
            if isinstance(outcome, Lost):
                lost = f"a task was lost, as {outcome.reason}"
                outcome = Outcome(stopped=OUT_OF_TIME if outcome.timed_out else lost)
            yield index, outcome
            if self._patience() == 0:
                return
