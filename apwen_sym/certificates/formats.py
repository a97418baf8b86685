"""Telling the format of a file, and finding its checker."""

from __future__ import annotations

import importlib
import re
from contextlib import suppress

from apwen_sym.certificates.conjecture.checker import HEADER, MAX_BYTES
from apwen_sym.certificates.loader import require
from apwen_sym.errors import CertificateError, InputError
from apwen_sym.support.files import decode

CONJECTURE = "apwen-conjecture"
# The checker of each format in JSON, as its module in this folder and its function.
CHECKERS = {
    "apwen-closure": ("closure", "replay_closure"),
    "apwen-morphic": ("morphic", "replay"),
    "apwen-equation": ("equation", "replay"),
    "apwen-christol": ("christol", "replay"),
    "apwen-search": ("search.trees", "replay"),
    "apwen-pattern": ("pattern.claims", "replay"),
    "apwen-wall": ("wall", "replay"),
    "apwen-exponent": ("exponent.claims", "replay"),
    "apwen-family": ("pattern.family", "replay"),
    "apwen-product": ("pattern.product", "replay"),
}


def format_of(data: bytes) -> str | None:
    """The format that a file in JSON names, if any. Any other file can only be the conjecture's.

    The checker reads the name again as it parses, so a wrong guess here accepts nothing.
    """
    # Without its zero bytes, UTF-16 reads as ASCII.
    text = data.replace(b"\0", b"")
    if not text.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{"):
        return CONJECTURE
    named = re.search(rb'"format"\s*:\s*"([ !#-~]{0,100})"', text)
    return named[1].decode() if named and named[1] != CONJECTURE.encode() else None


def replay(data: bytes) -> str:
    """The claim that a certificate in JSON proves, in whatever encoding it was saved."""
    name = format_of(data)
    require(name, "the file names no format, so it is no certificate of ours")
    require(name in CHECKERS, f"the format {name!r} is unknown; try a newer apwen")
    module, function = CHECKERS[str(name)]
    try:
        text = decode(data)
    except InputError as error:
        raise CertificateError(str(error)) from None
    return str(getattr(importlib.import_module(f"{__package__}.{module}"), function)(text))


def as_specified(data: bytes) -> bytes:
    """The conjecture's certificate, with the encoding and line endings of plain text put right."""
    with suppress(InputError):
        if len(data) <= MAX_BYTES and (text := decode(data)).startswith(HEADER):
            return "".join(f"{line.rstrip()}\n" for line in text.rstrip().split("\n")).encode()
    return data
