"""What surrounds the computation that is under way: its deadline, and who hears from it.

It is kept in a context variable, so that each thread has its own, and a loop deep inside needs no
argument to see it.
"""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import NamedTuple, TypeVar

from apwen_sym.errors import TimeLimitError
from apwen_sym.support.limits import as_timeout
from apwen_sym.support.progress import Progress, silent

Item = TypeVar("Item")

# Frames of these packages stand between a doubt and the line of the user who called.
_BETWEEN = ("apwen_sym", "contextlib", "functools")


class _Context(NamedTuple):
    # The moment at which the time is up, and the seconds that were allowed.
    deadline: tuple[float, float] | None = None
    progress: Progress = silent
    listener: Callable[[str], None] | None = None


_OUTERMOST = _Context()
_CONTEXT = ContextVar("context", default=_OUTERMOST)


@contextmanager
def within(
    timeout: float | None = None,
    progress: Progress = silent,
    listener: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Allow what runs inside so many seconds, or what is left of an outer allowance.

    `progress` hears of each `report`, and `listener` of each `doubt`. Where one is not given, the
    outer one stays.
    """
    outer = _CONTEXT.get()
    deadline = outer.deadline
    if (seconds := as_timeout(timeout)) is not None:
        own = (time.monotonic() + seconds, seconds)
        deadline = min(own, deadline or own)
    progress = outer.progress if progress is silent else progress
    token = _CONTEXT.set(_Context(deadline, progress, listener or outer.listener))
    try:
        yield
    finally:
        _CONTEXT.reset(token)


def checkpoint() -> None:
    """Raise `TimeLimitError` if the time is up. Every loop that can run long calls this."""
    if (deadline := _CONTEXT.get().deadline) is not None and time.monotonic() > deadline[0]:
        raise TimeLimitError(f"the time-out of {deadline[1]:g} s was reached")


def in_time(items: Iterable[Item]) -> Iterable[Item]:
    """The items until the time is up. Their reader keeps what came, and calls `checkpoint`."""
    deadline = _CONTEXT.get().deadline

    def until(moment: float) -> Iterator[Item]:
        for item in items:
            yield item
            if time.monotonic() > moment:
                return

    return items if deadline is None else until(deadline[0])


def watched(items: Iterable[Item]) -> Iterable[Item]:
    """The items, with a checkpoint at each. Without a deadline this costs nothing."""

    def checked() -> Iterator[Item]:
        for item in items:
            checkpoint()
            yield item

    return items if _CONTEXT.get().deadline is None else checked()


def report(done: int, total: int | None) -> None:
    """A checkpoint that also tells how far the main computation has come. It is a `Progress`."""
    checkpoint()
    _CONTEXT.get().progress(done, total)


def doubt(sentence: str) -> None:
    """Say that the answer may be about another input than was meant.

    A command listens, and prints the sentence with its answer. In Python it is a warning at the
    line that called the library. There is no other way to say it, so neither is told less.
    """
    if (listener := _CONTEXT.get().listener) is not None:
        listener(sentence)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _BETWEEN:
        frame, level = frame.f_back, level + 1
    warnings.warn(sentence, stacklevel=level)


def spell_option(name: str, value: object) -> str:
    """An option as whoever hears a doubt would type it: --coding '...', or coding='...'."""
    return f"{name}={value!r}" if _CONTEXT.get().listener is None else f"--{name} {value!r}"
