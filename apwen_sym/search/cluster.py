"""Doing tasks on a Dask cluster."""

from __future__ import annotations

import logging
import pickle
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any

from apwen_sym import __version__
from apwen_sym.errors import InputError
from apwen_sym.search.problem import Deadline
from apwen_sym.search.tasks import Outcome, Task, perform
from apwen_sym.support.extras import require
from apwen_sym.support.integers import excerpt

_CONNECTION_SECONDS = 10
_CLOSING_SECONDS = 2
_IN_FLIGHT = 4096
_GLANCE_SECONDS = 0.005


class NoScheduler(InputError):
    """Nothing answers at the address."""


class SchedulerLost(Exception):
    """The scheduler answered at first, but has gone."""


def on_cluster(
    address: str, tasks: Sequence[Task], deadline: Deadline, limit: int | None, patience: Deadline
) -> Generator[tuple[int, Outcome], None, None]:
    """Each task's index and outcome, once, until `patience` ends.

    Dask gives a dead worker's tasks to another. A dead scheduler raises `SchedulerLost`.
    """
    dask = require("distributed", "cluster")
    try:
        client = dask.Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise NoScheduler(
            f"no Dask scheduler answers at {excerpt(address, 60)}; start one with "
            "`dask scheduler`, and give the address that it prints"
        ) from None
    with _attended(client):
        try:
            yield from _outcomes(dask, client, tasks, deadline, limit, patience)
        except Exception:
            # Dask tells of the loss by whichever error the call under way happens to meet.
            if _is_connected(client):
                raise
            raise SchedulerLost from None


@contextmanager
def _attended(client: Any) -> Iterator[None]:
    """Close the client at the end. Until then, keep Dask's tracebacks on a lost scheduler quiet."""

    def is_news(record: logging.LogRecord) -> bool:
        fetching = "_track_future" in record.getMessage()
        return not record.exc_info or (_is_connected(client) and not fetching)

    with ExitStack() as stack:
        for log in map(logging.getLogger, ("tornado.application", "distributed.client")):
            log.addFilter(is_news)
            stack.callback(log.removeFilter, is_news)
        try:
            yield
        finally:
            with suppress(OSError):
                client.close(timeout=_CLOSING_SECONDS)


def _outcomes(
    dask: Any,
    client: Any,
    tasks: Sequence[Task],
    deadline: Deadline,
    limit: int | None,
    patience: Deadline,
) -> Iterator[tuple[int, Outcome]]:
    version_there, search_task = _remote_functions()
    _require_our_version(client, version_there)
    waiting: Iterator[tuple[int, Task]] = enumerate(tasks)
    flying: dict[object, int] = {}
    # Results are fetched in the background: one on a dead worker must not block the rest.
    arrivals = dask.as_completed(loop=client.loop, with_results=True, raise_errors=False)
    while True:
        for index, task in islice(waiting, _IN_FLIGHT - len(flying)):
            work = pickle.dumps(partial(perform, task, deadline, limit))
            future = client.submit(search_task, __version__, work, pure=False)
            flying[future] = index
            arrivals.add(future)
        if not flying or not _await(arrivals, client, patience):
            return
        future, outcome = next(arrivals)
        if not isinstance(outcome, Outcome):
            if not _is_connected(client):
                raise SchedulerLost
            error = outcome[1] if isinstance(outcome, tuple) else outcome
            outcome = Outcome(stopped=f"the cluster lost a task ({_in_full(error)})")
        yield flying.pop(future), outcome


def _await(arrivals: Any, client: Any, patience: Deadline) -> bool:
    """Whether a result came in time. Dask's own wait would outlast the scheduler."""
    while not arrivals.has_ready():
        if not _is_connected(client):
            raise SchedulerLost
        if (left := patience.left()) is not None and left <= 0:
            return False
        time.sleep(_GLANCE_SECONDS)
    return True


def _is_connected(client: Any) -> bool:
    stream = client.scheduler_comm
    return bool(client.status == "running" and stream is not None and not stream.closed())


def _remote_functions() -> tuple[Callable[[], str], Callable[[str, bytes], object]]:
    """Defined in here, they are sent by value, and so run where the package is missing."""

    def version_there() -> str:
        try:
            return "version " + str(__import__("apwen_sym").__version__)
        except Exception as error:
            return f"none that it can import ({error})"

    def search_task(version: str, work: bytes) -> object:
        # A worker may join after the versions were compared. Had Dask to unpickle the work, one
        # without the package would die of it, and leave us waiting.
        if (found := version_there()) != f"version {version}":
            raise RuntimeError(f"a worker needs apwen-sym {version}, but has {found}")
        return pickle.loads(work)()

    return version_there, search_task


def _require_our_version(client: Any, version_there: Callable[[], str]) -> None:
    try:
        found = {"the scheduler": client.run_on_scheduler(version_there)}
        # A worker that dies meanwhile gets no tasks, and so does not matter.
        workers = client.run(version_there, on_error="ignore")
    except Exception as error:
        raise InputError(f"the Dask cluster cannot run our code ({_in_full(error)})") from None
    found |= {f"the worker at {address}": answer for address, answer in workers.items()}
    if wrong := [f"{who} has {x}" for who, x in found.items() if x != f"version {__version__}"]:
        more = f", and {len(wrong) - 3} more differ" * (len(wrong) > 3)
        raise InputError(
            f"the Dask scheduler and every worker need apwen-sym {__version__}, but "
            f"{', '.join(wrong[:3])}{more}; install it there and restart them"
        )


def _in_full(error: object) -> str:
    """An error and its causes on one line. Dask puts the cause last."""
    parts: list[str] = []
    while error is not None and len(parts) < 5:
        parts.append(f"{type(error).__name__}: {error}")
        error = getattr(error, "__cause__", None)
    return " ".join("; caused by ".join(parts).split())
