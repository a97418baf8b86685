"""Reading text as people save it, and writing files so that a crash loses nothing."""

from __future__ import annotations

import codecs
import os
import shutil
import sys
from pathlib import Path

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support import places
from apwen_sym.support.causes import cause_of
from apwen_sym.support.places import PathLike as PathLike

MAX_FILE_BYTES = 256 * 2**20

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, source: str = "the input") -> str:
    """The text in `data`, without a byte-order mark and with every line ending as a newline.

    Bytes that are not UTF-8 are read as Windows-1252. They can occur only in comments, titles
    and names of letters, never in a number, so a wrong guess changes no term.
    """
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"{source} is broken {encoding.upper()} at byte {error.start}; save it as UTF-8"
            ) from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{source} is not a text file; save it as plain text or CSV")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in nearly every other byte.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if odd > len(head) / 4 and even < odd / 8:
        return "utf-16-le"
    if even > len(head) / 4 and odd < even / 8:
        return "utf-16-be"
    return "utf-8"


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {cause_of(error)}") from None
    if len(data) > limit:
        raise LimitError(f"{os.fspath(path)} is larger than the limit of {limit:,} bytes")
    return data


def read_text(path: PathLike, limit: int = MAX_FILE_BYTES) -> str:
    """The decoded content of a file of at most `limit` bytes. It is an input of the run."""
    places.note_input(path, os.fspath(path))
    return decode(read_bytes(path, limit), os.fspath(path))


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file at `path`, making its folder if need be. It is never seen half written.

    A device, a pipe or a name such as /dev/stdout is written to and not replaced. An input of the
    run, another of its outputs and a read-only file are refused.
    """
    places.check_output(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if places.is_stream(path):
            _append(path, data)
        else:
            _replace(Path(path).resolve(), data)
            places.note_written(path)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {cause_of(error)}") from error


def write_proof(path: PathLike, text: str | None, reason: str) -> str | None:
    """Write a certificate. If there is none, return a sentence that says so, with the `reason`."""
    if text is not None:
        write_atomically(path, text)
        return None
    # An earlier proof under that name could be taken for a proof of this claim.
    stale = os.path.isfile(path) and not places.is_stream(path)
    left = "; the file that is there is an older one" if stale else ""
    return f"{os.fspath(path)} is not written: {reason}{left}"


def _append(path: PathLike, data: bytes) -> None:
    # What was printed before comes first.
    for printed in filter(None, (sys.stdout, sys.stderr)):
        printed.flush()
    number = places.descriptor(path)
    with open(os.open(path, os.O_WRONLY) if number is None else os.dup(number), "wb") as stream:
        stream.write(data)


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
