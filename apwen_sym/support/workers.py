"""Running tasks on other processes, so that one that crashes or hangs is lost alone.

The standard pools will not do: one dead worker breaks all their pending tasks, they cannot stop
one task, and a worker of theirs may not start a pool of its own. A process is forked where that is
safe, since it costs nothing and keeps all that is loaded. Elsewhere it is spawned: see `spawning`.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from apwen_sym.support.spawning import Spawned

T = TypeVar("T")
Task = Callable[[], Any]

_GLANCE_SECONDS = 0.1
# A spawned process has this long to start and load a task, before the task's own time runs.
_LOADING_SECONDS = 120


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task that ran out of time or whose process died."""

    timed_out: bool
    reason: str
    seconds: float


def can_fork() -> bool:
    """Whether to fork. The system libraries of macOS do not survive it, and a pool forbids it.

    The start method of `multiprocessing` must be "fork" too. A thread other than the main one does
    not fork, as its fellows may hold locks inside Z3 that the child would wait for in vain.
    """
    default = multiprocessing.get_all_start_methods()[0]
    return (
        hasattr(os, "fork")
        and sys.platform != "darwin"
        and not multiprocessing.current_process().daemon
        and (multiprocessing.get_start_method(allow_none=True) or default) == "fork"
        and threading.current_thread() is threading.main_thread()
    )


def _serve(tasks: Sequence[Task], pipe: Connection, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    while True:
        pipe.send(tasks[pipe.recv()]())


class _Forked:
    """A forked process. It has the tasks already, and is told only their indices."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        context = multiprocessing.get_context("fork")
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(tasks, theirs, os.getpid()))
        self._process.start()
        theirs.close()
        self.began: float | None = None

    def give(self, index: int) -> None:
        self.began = time.monotonic()
        self.pipe.send(index)

    def news(self) -> tuple[str, Any] | None:
        """("result", it) or ("died", the exit status), or None while the task runs."""
        if not self.pipe.poll():
            return None
        try:
            return "result", self.pipe.recv()
        except (EOFError, OSError):
            self._process.join(1)
            return "died", self._process.exitcode

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def run_apart(
    tasks: Sequence[Callable[[], T]], jobs: int, timeout: float | None
) -> Iterator[tuple[int, T | Lost]]:
    """Each task's index and result, as they finish. Each has `timeout` seconds, or any time.

    A task that cannot be sent to a spawned process is lost if there is a timeout to keep.
    Otherwise it runs here, with a warning.
    """
    forking, stirred = can_fork(), threading.Event()
    waiting = deque(range(len(tasks)))
    # For each worker, its task's index and when that was given.
    busy: dict[_Forked | Spawned, tuple[int, float]] = {}

    def give(worker: _Forked | Spawned) -> None:
        busy[worker] = waiting[0], time.monotonic()
        worker.give(waiting.popleft())

    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                give(_Forked(tasks) if forking else _spawned(tasks, stirred))
            if forking:
                wait([w.pipe for w in busy if isinstance(w, _Forked)], _GLANCE_SECONDS)
            elif stirred.wait(_GLANCE_SECONDS):
                stirred.clear()
            for worker, (index, given) in list(busy.items()):
                if (found := _outcome(worker, tasks[index], given, timeout)) is None:
                    continue
                yield index, found[0]
                # A worker is kept for the next task, since checks share cached computations.
                if waiting and not isinstance(found[0], Lost):
                    give(worker)
                else:
                    worker.stop()
                    del busy[worker]
    finally:
        for worker in busy:
            worker.stop()


def _spawned(tasks: Sequence[Task], stirred: threading.Event) -> Spawned:
    from apwen_sym.support.spawning import Spawned

    return Spawned(tasks, stirred)


def _outcome(
    worker: _Forked | Spawned, task: Callable[[], T], given: float, timeout: float | None
) -> tuple[T | Lost] | None:
    """None while the task runs. The outcome is in a tuple, as it may itself be None."""
    news = worker.news()
    seconds = time.monotonic() - (given if worker.began is None else worker.began)
    match news:
        case "result", result:
            return (result,)
        case "died", status:
            return (Lost(False, f"its process died with status {status}", seconds),)
        case "unsent", cause:
            reason = f"it cannot be sent to another process ({cause})"
            if timeout is not None:
                return (Lost(False, f"{reason}, so its time cannot be limited", seconds),)
            warnings.warn(f"a task runs in this process, as {reason}", RuntimeWarning, 1)
            return (task(),)
    loading = _LOADING_SECONDS if worker.began is None else 0
    if timeout is not None and seconds - loading > timeout:
        return (Lost(True, f"no answer in {timeout:g} s", seconds),)
    return None
