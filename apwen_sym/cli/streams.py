"""Standard output and error while a command runs, so that their failure is never a verdict."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from apwen_sym.support.wrapping import fitted, on_screen, screen_width

# Characters that a terminal obeys, or that reorder a line. Pasted text has line breaks and tabs.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)")


class OutputLost(BaseException):
    """Standard output failed. It is no `Exception`, so that no handler on the way answers it."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class _Stream:
    """A stream that prints some characters as `escapes`. Only a `vital` one stops the command."""

    def __init__(self, stream: TextIO, escapes: dict[int, str], *, vital: bool) -> None:
        self._stream, self._escapes, self._vital = stream, escapes, vital

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def isatty(self) -> bool:
        # A progress bar would be drawn with the very characters that are escaped.
        return not self._escapes and self._stream.isatty()

    def write(self, text: str) -> int:
        try:
            self._stream.write(text.translate(self._escapes) if self._escapes else text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        # Python flushes the stream once more as it exits, which would fail again.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._vital:
            raise OutputLost(error) from None


def say(prose: str) -> None:
    """Print sentences. On a terminal they are wrapped, so data must not be printed by this."""
    print(fitted(prose, screen_width()))


def tell(*sentences: str) -> None:
    """Print remarks on standard error, after whatever was printed before."""
    sys.stdout.flush()
    for sentence in sentences:
        warn(f"apwen: {sentence}")


def warn(prose: str) -> None:
    """Print on standard error, which may be a terminal when standard output is not."""
    print(fitted(prose, _width(sys.stderr)), file=sys.stderr, flush=True)


def _width(stream: TextIO) -> int | None:
    with suppress(OSError):
        if stream.isatty():
            return os.get_terminal_size(stream.fileno()).columns or None
    return None


def fill_closed_descriptors() -> None:
    """Otherwise the next file to be opened would become a standard stream, and be printed into."""
    while (number := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(number, True)
    os.close(number)


@contextmanager
def guarded(arguments: Sequence[str]) -> Iterator[None]:
    """Guard both streams. A closed one discards its text, and so does a failed standard error.

    Control characters in the arguments are escaped wherever they are printed.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal has its own encoding. A file or a pipe must read back, whatever the locale.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    escapes = {ord(x): ascii(x)[1:-1] for x in _CONTROL.findall(" ".join(arguments))}
    with ExitStack() as stack:
        nowhere = stack.enter_context(open(os.devnull, "w", encoding="utf-8", errors="replace"))
        out: Any = _Stream(sys.stdout or nowhere, escapes, vital=True)
        err: Any = _Stream(sys.stderr or nowhere, escapes, vital=False)
        with redirect_stdout(out), redirect_stderr(err), on_screen(_width(out)):
            yield
