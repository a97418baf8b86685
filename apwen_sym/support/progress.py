"""How long computations report their progress."""

from collections.abc import Callable

Progress = Callable[[int, int | None], None]
"""Called with the work done so far and the total, or None where the total is unknown."""


def silent(done: int, total: int | None) -> None:
    """The default `progress` argument: it reports nothing."""
