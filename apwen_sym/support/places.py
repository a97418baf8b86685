"""Where output may go: not over an input, another output or a read-only file.

A *run* is one command, or one call that both reads and writes. It remembers its files in a context
variable, so that the reader of an input and the writer of an output need not know of each other.
"""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from apwen_sym.errors import InputError
from apwen_sym.support.causes import cause_of
from apwen_sym.support.integers import excerpt

PathLike = str | os.PathLike[str]
# A file that exists is known by its device and inode, and so through any link; another by its path.
Identity = tuple[int, int] | str

_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40


@dataclass
class _Run:
    inputs: dict[Identity, str] = field(default_factory=dict)
    reserved: dict[Identity, str] = field(default_factory=dict)
    written: dict[Identity, str] = field(default_factory=dict)


_RUN: ContextVar[_Run | None] = ContextVar("run", default=None)


@contextmanager
def one_run() -> Iterator[None]:
    """Make a run of what is done inside. The inputs of an outer run are its inputs too."""
    token = _RUN.set(_Run(dict((_RUN.get() or _Run()).inputs)))
    try:
        yield
    finally:
        _RUN.reset(token)


def note_input(file: PathLike | int, name: str) -> None:
    """This path or descriptor is read by the run, so no output may take its place."""
    if (run := _RUN.get()) is not None and isinstance(identity := _identity(file), tuple):
        run.inputs.setdefault(identity, name)
        if identity in run.reserved:
            raise _over_input(run.reserved[identity], name)


def reserve(path: PathLike, *, folder: bool = False) -> None:
    """Announce an output, so that what would be refused after the work is refused before it."""
    check_output(path, folder=folder)
    if (run := _RUN.get()) is not None and (identity := _identity(path)) is not None:
        if identity in run.reserved and descriptor(path) is None:
            raise _over_output(path, run.reserved[identity])
        run.reserved[identity] = os.fspath(path)


def note_written(path: PathLike) -> None:
    """The run has made this file, and may not replace it."""
    if (run := _RUN.get()) is not None and (identity := _identity(path)) is not None:
        run.written[identity] = os.fspath(path)


def check_output(path: PathLike, *, folder: bool = False) -> None:
    """Raise `InputError` if the file, or the folder, must not or plainly cannot be written."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"give an output the name of a file, not {excerpt(path)}")
    if (run := _RUN.get()) is not None and (identity := _identity(path)) is not None:
        if identity in run.inputs:
            raise _over_input(path, run.inputs[identity])
        if identity in run.written:
            raise _over_output(path, run.written[identity])
    if (folder or descriptor(path) is None) and (obstacle := _obstacle(Path(path), folder)):
        raise InputError(f"cannot write {os.fspath(path)}: {obstacle}")


def descriptor(path: PathLike) -> int | None:
    """The open descriptor that the path stands for, as /dev/stdout and /dev/fd/3 do.

    So does the name of the file to which standard output or error is sent.
    """
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        if name in _STREAMS:
            return _STREAMS[name]
        if match := re.fullmatch(rf"/(?:dev|proc/self|proc/{os.getpid()})/fd/([0-9]{{1,9}})", name):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.abspath(os.path.join(os.path.dirname(name), os.readlink(name)))
    identity = _identity(path)
    return next((n for n in (1, 2) if identity is not None and identity == _identity(n)), None)


def is_stream(path: PathLike) -> bool:
    """Whether it is a device, a pipe or an open descriptor, which is written to as it is."""
    return _identity(path) is None or descriptor(path) is not None


def _identity(file: PathLike | int) -> Identity | None:
    """None for a device or a pipe, where nothing can be lost."""
    with suppress(OSError):
        found = os.stat(file)
        stored = stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode)
        return (found.st_dev, found.st_ino) if stored else None
    return None if isinstance(file, int) else os.path.realpath(file)


def _obstacle(path: Path, folder: bool) -> str | None:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return _closed(Path(os.path.realpath(path)).parent)
    except OSError as error:
        return cause_of(error)
    if stat.S_ISDIR(mode) != folder:
        found, wanted = ("file", "folder") if folder else ("folder", "file")
        return f"it is a {found}; give the name of a {wanted}"
    if not stat.S_ISREG(mode):
        return None
    # The system would let root write any file, and anyone replace one in a folder of their own.
    if not (mode & 0o222 and os.access(path, os.W_OK)):
        return "it is read-only; name another file"
    return _closed(path.resolve().parent)


def _closed(folder: Path) -> str | None:
    nearest = next((x for x in (folder, *folder.parents) if os.path.exists(x)), folder)
    return None if os.access(nearest, os.W_OK) else f"the folder {nearest} is read-only"


def _over_input(output: PathLike, name: str) -> InputError:
    return InputError(
        f"writing {os.fspath(output)} would replace an input ({name}); name another file"
    )


def _over_output(output: PathLike, name: str) -> InputError:
    return InputError(
        f"writing {os.fspath(output)} would replace another output ({name}); name another file"
    )
