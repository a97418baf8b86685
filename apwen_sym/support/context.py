"""The deadline of the computation that is under way.

It is kept in a context variable, so that each thread has its own, and a loop deep inside needs no
argument to see it.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from apwen_sym.errors import TimeLimitError
from apwen_sym.support.limits import as_timeout

# The moment at which the time is up, and the seconds that were allowed.
_DEADLINE: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)


@contextmanager
def within(timeout: float | None) -> Iterator[None]:
    """Allow what runs inside so many seconds, or what is left of an outer allowance."""
    deadline = _DEADLINE.get()
    if (seconds := as_timeout(timeout)) is not None:
        own = (time.monotonic() + seconds, seconds)
        deadline = min(own, deadline or own)
    token = _DEADLINE.set(deadline)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def checkpoint() -> None:
    """Raise `TimeLimitError` if the time is up. Every loop that can run long calls this."""
    if (deadline := _DEADLINE.get()) is not None and time.monotonic() > deadline[0]:
        raise TimeLimitError(f"the time-out of {deadline[1]:g} s was reached")
