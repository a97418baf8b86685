"""Running tasks on forked processes, so that one that crashes or hangs is lost alone.

The standard pools will not do: one dead worker breaks all their pending tasks, and they pickle
functions, which a check written in a notebook does not survive.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task that ran out of time or whose process died."""

    timed_out: bool
    reason: str
    seconds: float


def _serve(tasks: Sequence[Callable[[], object]], pipe: Connection, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    while True:
        pipe.send(tasks[pipe.recv()]())


class _Worker(Generic[T]):
    def __init__(self, tasks: Sequence[Callable[[], T]]) -> None:
        context = multiprocessing.get_context("fork")
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(tasks, theirs, os.getpid()))
        self._process.start()
        theirs.close()
        self.index, self._began = -1, 0.0

    def give(self, index: int) -> None:
        self.index, self._began = index, time.monotonic()
        self.pipe.send(index)

    def outcome(self, timeout: float | None) -> T | Lost | None:
        """None while the task is still running."""
        seconds = time.monotonic() - self._began
        if self.pipe.poll():
            try:
                result: T = self.pipe.recv()
                return result
            except (EOFError, OSError):
                self._process.join(1)
                return Lost(
                    False, f"its process died with status {self._process.exitcode}", seconds
                )
        if timeout is not None and seconds > timeout:
            return Lost(True, f"no answer in {timeout:g} s", seconds)
        return None

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def run_apart(
    tasks: Sequence[Callable[[], T]], jobs: int, timeout: float | None
) -> Iterator[tuple[int, T | Lost]]:
    """Each task's index and result, as they finish.

    Where processes cannot be forked, the tasks run here in turn and `timeout` has no effect.
    """
    if not hasattr(os, "fork") or multiprocessing.current_process().daemon:
        yield from enumerate(task() for task in tasks)
        return
    waiting = deque(range(len(tasks)))
    busy: list[_Worker[T]] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                busy.append(_Worker(tasks))
                busy[-1].give(waiting.popleft())
            wait([worker.pipe for worker in busy], 0.1)
            for worker in list(busy):
                if (outcome := worker.outcome(timeout)) is None:
                    continue
                yield worker.index, outcome
                # A worker is kept for the next task, since checks share cached computations.
                if waiting and not isinstance(outcome, Lost):
                    worker.give(waiting.popleft())
                else:
                    worker.stop()
                    busy.remove(worker)
    finally:
        for worker in busy:
            worker.stop()
