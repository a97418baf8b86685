"""Doing many tasks: here, on local processes or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice

from apwen_sym.errors import InputError
from apwen_sym.search.ledger import Ledger
from apwen_sym.search.problem import OUT_OF_TIME, Deadline
from apwen_sym.search.tasks import Outcome, Task, perform
from apwen_sym.support.extras import require
from apwen_sym.support.integers import excerpt
from apwen_sym.support.progress import Progress, silent
from apwen_sym.support.workers import Lost, run_apart

# Tasks stop themselves at the deadline. They have this many seconds more to hand in their finds.
_GRACE = 2.0
_CONNECTION_SECONDS = 10
_IN_FLIGHT = 4096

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
        if self.ledger is not None:
            ready = {i: o for i, task in enumerate(tasks) if (o := self.ledger.find(task))}
        waiting = [i for i in range(len(tasks)) if i not in ready]
        done = len(ready)
        progress(done, len(tasks))
        with closing(self._start([tasks[i] for i in waiting])) as finished:
            for index in range(len(tasks)):
                while index not in ready and (news := next(finished, None)):
                    ready[waiting[news[0]]] = news[1]
                    if self.ledger is not None:
                        self.ledger.record(tasks[waiting[news[0]]], news[1])
                    progress(done := done + 1, len(tasks))
                yield ready.pop(index, Outcome(stopped=OUT_OF_TIME))

    def _start(self, tasks: list[Task]) -> Finished:
        if self.scheduler is not None and tasks:
            return self._on_cluster(tasks, self.scheduler)
        return self._on_processes(tasks) if min(self.jobs, len(tasks)) > 1 else self._here(tasks)

    def _patience(self) -> float | None:
        left = self.deadline.left()
        return None if left is None else max(left + _GRACE, 0)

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

    def _on_cluster(self, tasks: list[Task], address: str) -> Finished:
        """Dask gives a dead worker's tasks to another, and each index comes back once."""
        dask = require("distributed", "cluster")
        try:
            client = dask.Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"no Dask scheduler answers at {excerpt(address, 60)}; start one with "
                "`dask scheduler`, and give the address that it prints"
            ) from None
        with closing(client):
            waiting: Iterator[tuple[int, Task]] = enumerate(tasks)
            flying: dict[object, int] = {}
            # Results are fetched in the background: one on a dead worker must not block the rest.
            arrivals = dask.as_completed(
                loop=client.loop, with_results=True, raise_errors=False, timeout=self._patience()
            )
            while True:
                for index, task in islice(waiting, _IN_FLIGHT - len(flying)):
                    future = client.submit(perform, task, self.deadline, self.limit, pure=False)
                    flying[future] = index
                    arrivals.add(future)
                try:
                    future, outcome = next(arrivals)
                except (StopIteration, TimeoutError):
                    return
                if not isinstance(outcome, Outcome):
                    error = outcome[1] if isinstance(outcome, tuple) else outcome
                    outcome = Outcome(stopped=f"the cluster lost a task ({excerpt(error, 120)})")
                yield flying.pop(future), outcome
