"""The run of a command on a sequence: its time, its progress, and what it says of its input."""

from __future__ import annotations

import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from types import FrameType
from typing import TYPE_CHECKING

from apwen_sym.cli.common import ExitStatus, emit, finish, progress_bar
from apwen_sym.cli.streams import say, tell
from apwen_sym.errors import TimeLimitError
from apwen_sym.support.context import checkpoint, within
from apwen_sym.support.limits import as_timeout

if TYPE_CHECKING:
    from apwen_sym.reading.reader import Request

# How long a computation may miss its deadline before a signal ends it, in seconds.
_GRACE = 0.25


@dataclass
class Run:
    """Prints an answer with how its input was read, and with the doubts that were heard.

    Those are said with the answer and not before, so that an error stays one line.
    """

    request: Request
    as_json: bool
    timeout: float | None
    doubts: list[str] = field(default_factory=list)
    shows_terms: bool = False

    def emit(
        self,
        data: Mapping[str, object],
        text: str | Callable[[], str],
        *,
        prose: bool = False,
        wrapped: bool = False,
        said: tuple[str, ...] = (),
    ) -> None:
        """Print a result with the sentences: below it if it is `prose`, else on standard error.

        JSON also gains the keys "parameters", "reading" and "notes", where they are not empty.
        `said` are the notes that the result holds itself. Prose is always `wrapped` on a terminal.
        """
        (lines, reading), notes = self._account(), self._notes(said)
        if self.as_json and (given := self.request.given) and given.sequence.parameters:
            data = {**data, "parameters": list(given.sequence.parameters)}
        if self.as_json and reading:
            data = {**data, "reading": reading}
        if self.as_json and notes:
            data = {**data, "notes": [*said, *notes]}
        emit(self.as_json, data, text, prose=prose or wrapped)
        if prose and not self.as_json:
            for sentence in [*lines, *notes]:
                say(f"  {sentence}")
        else:
            tell(*lines, *notes)

    def tell(self) -> None:
        """Print just the sentences, on standard error."""
        tell(*self._account()[0], *self._notes(()))

    def _account(self) -> tuple[list[str], dict[str, object]]:
        """The account as sentences and as data, unless it would tell nothing."""
        given = self.request.given
        if given and (not given.account.plain or (given.account.formula and not self.shows_terms)):
            # It shows the first terms, which may be just what the time ran out on.
            with suppress(TimeLimitError), _limited(self.timeout and 2 * _GRACE):
                return given.account.sentences(), given.account.to_json()
        return [], {}

    def _notes(self, said: tuple[str, ...]) -> list[str]:
        if (given := self.request.given) is None:
            return self.doubts
        shown = {*said, *(f"{given.account.source}: {x}" for x in given.account.remarks)}
        return [note for note in dict.fromkeys([*given.notes, *self.doubts]) if note not in shown]


@contextmanager
def running(request: Request, as_json: bool, timeout: float | None, unit: str) -> Iterator[Run]:
    """The context of the computation, whose progress counts in `unit`. Print after leaving it.

    A time-out that no result reports ends the command here, as undecided.
    """
    run = Run(request, as_json, as_timeout(timeout))
    try:
        with progress_bar(unit) as bar, within(None, bar, run.doubts.append), _limited(run.timeout):
            yield run
    except TimeLimitError as error:
        if as_json:
            run.emit({"verdict": "undecided", "reason": str(error)}, "")
        else:
            # Standard output may be read as terms or as a table.
            tell(f"undecided: {error}")
        finish(ExitStatus.UNDECIDED)


@contextmanager
def _limited(timeout: float | None) -> Iterator[None]:
    """A deadline. Other libraries and a silent pipe pass no checkpoint, so a signal brings one."""
    own = threading.current_thread() is threading.main_thread() and hasattr(signal, "setitimer")
    with within(timeout):
        if timeout is None or not own:
            yield
            return
        before = signal.signal(signal.SIGALRM, _ring)
        try:
            signal.setitimer(signal.ITIMER_REAL, min(float(timeout), 10**8) + _GRACE, _GRACE)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)


def _ring(number: int, frame: FrameType | None) -> None:
    # An import that is cut short leaves its module broken.
    files = [outer.f_code.co_filename for outer, _ in traceback.walk_stack(frame)]
    if not any(name.startswith("<frozen importlib") for name in files) and files[0] != __file__:
        checkpoint()
