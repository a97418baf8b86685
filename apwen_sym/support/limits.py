"""The `jobs` and `timeout` arguments, which limit a long computation."""

from __future__ import annotations

import math
import operator
import os
from contextlib import suppress
from typing import Any

from apwen_sym.errors import InputError
from apwen_sym.support.integers import as_integer, excerpt

MAX_JOBS = 1024
# Thirty years. Longer would overflow the clocks of Z3 and of the system.
_FOR_EVER = 10**9


def as_jobs(jobs: int | None) -> int:
    """The number of processes to use; None means one for each core that is ours to use."""
    if jobs is not None:
        return as_integer(jobs, "the number of jobs", least=1, limit=MAX_JOBS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def as_timeout(timeout: float | None) -> float | None:
    """A positive number of seconds, of any library's type, or None for no limit."""
    if timeout is None:
        return None
    if not (seconds := _as_real(timeout)) > 0:
        raise InputError(
            f"the timeout must be a positive number of seconds, not {excerpt(timeout)}"
        )
    return None if seconds > _FOR_EVER else seconds


def _as_real(value: Any) -> float:
    """Python's own int or float; NaN for a truth value, a text and all else that is no number."""
    if type(value).__name__ == "bool" or isinstance(value, str | bytes | complex):
        return math.nan
    with suppress(TypeError):
        return operator.index(value)
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        return math.nan
