"""Finding the text that an argument stands for: itself, a file or standard input."""

from __future__ import annotations

import io
import os
import sys

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.causes import cause_of
from apwen_sym.support.files import MAX_FILE_BYTES, decode, read_text


def file_text(source: object) -> tuple[str, str] | None:
    """The name and the decoded text of the file that `source` is or names, or None."""
    if isinstance(source, str):
        if source.strip() == "-":
            return "standard input", read_standard_input()
        path = existing_path(source)
        return None if path is None or os.path.isdir(path) else (path, read_text(path))
    if isinstance(source, os.PathLike):
        return os.fspath(source), read_text(source)
    if isinstance(source, bytes):
        return "the input", decode(source)
    if isinstance(source, io.IOBase):
        return "the input", _read_open_file(source, "the input")
    return None


def existing_path(argument: str) -> str | None:
    """The argument, perhaps without spaces around it, if a file or a folder has that name."""
    return next((path for path in (argument, argument.strip()) if os.path.exists(path)), None)


def read_standard_input() -> str:
    """The text on standard input, decoded and limited in size as a file's is."""
    if sys.stdin is None:
        raise InputError("standard input is closed; give a file instead")
    return _read_open_file(getattr(sys.stdin, "buffer", sys.stdin), "standard input")


def _why_unread(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno:
        return cause_of(error)
    if isinstance(error, UnicodeError):
        return "it is not in the encoding that it was opened with; give its path instead"
    return "it is not open for reading; give its path instead"


def _read_open_file(file: object, name: str) -> str:
    try:
        content = file.read(MAX_FILE_BYTES + 1)  # type: ignore[attr-defined]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {_why_unread(error)}") from None
    if len(content) > MAX_FILE_BYTES:
        raise LimitError(f"{name} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    return content if isinstance(content, str) else decode(content, name)
