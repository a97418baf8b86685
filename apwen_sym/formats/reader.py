"""The one reader of every form in which a sequence can be given."""

from __future__ import annotations

import io
import os
import re
import sys

from apwen_sym.errors import InputError, LimitError
from apwen_sym.formats.objects import from_object
from apwen_sym.formats.text import parse_text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.coding import apply_coding
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.named import NAMES
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.substitution import Morphism, Rules, Substitution
from apwen_sym.support.files import MAX_FILE_BYTES, decode, read_text
from apwen_sym.support.integers import excerpt


def read_sequence(
    source: object, *, start: Letter | None = None, coding: Rules | None = None
) -> Seq:
    """The sequence that `source` describes, indexed from 0, under `coding` if one is given.

    `source` is text in any form of docs/notation.md, a path, an open file, "-" for standard
    input, a dictionary of rules, a list, a NumPy array, a SymPy object, an iterator, a function of
    the index, or a sequence already. `start` picks the fixed point of a substitution. Reading
    takes linear time, and no text is evaluated.

    >>> read_sequence("product:1-x-x^2").prefix(6)
    [1, -1, -1, -1, 1, 1]
    >>> read_sequence({"a": "ab", "b": "a"}, coding="a->0,b->1").prefix(5)
    [0, 1, 0, 0, 1]
    >>> read_sequence("1, −1, −1, …").length
    3
    """
    found = _read(source)
    if isinstance(found, Substitution):
        return MorphicSequence(found, start=start, coding=coding)
    if start is not None:
        if not isinstance(found, MorphicSequence):
            raise InputError("only a substitution has a start letter; drop the start")
        found = MorphicSequence(found.substitution, start=start, coding=found.coding)
    if found.length == 0:
        raise InputError("there are no terms; give at least one")
    return found if coding is None else apply_coding(found, Morphism(coding))


def _read(source: object) -> Seq | Substitution:
    if isinstance(source, str):
        return _read_argument(source)
    if isinstance(source, os.PathLike):
        return _parse_file(read_text(source), os.fspath(source))
    if isinstance(source, bytes):
        return _parse_file(decode(source), "the input")
    if isinstance(source, io.IOBase):
        return _parse_file(_read_open_file(source, "the input"), "the input")
    return from_object(source)


def _read_argument(argument: str) -> Seq | Substitution:
    text = argument.strip()
    if text == "-":
        return _parse_file(read_standard_input(), "standard input")
    path = next((path for path in (argument, text) if os.path.exists(path)), None)
    if path is not None and not os.path.isdir(path):
        if _is_notation(text):
            raise InputError(
                f"{excerpt(text)} is both a sequence and a file here; write ./ before it for the "
                "file, or rename the file"
            )
        return _parse_file(read_text(path), path)
    try:
        return parse_text(text)
    except InputError:
        if path is not None:
            raise InputError(f"{path} is a folder; name a file in it") from None
        if _looks_like_a_name(text):
            raise InputError(
                f"there is no file or sequence named {excerpt(text, 200)}; check the path, or use "
                f"one of {', '.join(NAMES)}"
            ) from None
        raise


def _is_notation(text: str) -> bool:
    try:
        return "/" not in text and parse_text(text) is not None and " " not in text
    except InputError:
        return False


def _looks_like_a_name(text: str) -> bool:
    if re.search(r"[,;>→↦=#\n]|^(product|algebraic)\s*:|^[\[({]", text, re.IGNORECASE):
        return False
    return re.search(r"[^\W\d_]{2}|^[^\W\d_]", text) is not None


def read_standard_input() -> str:
    """The text on standard input, decoded and limited in size as a file's is."""
    if sys.stdin is None:
        raise InputError("standard input is closed; give a file instead")
    return _read_open_file(getattr(sys.stdin, "buffer", sys.stdin), "standard input")


def _read_open_file(file: object, name: str) -> str:
    try:
        content = file.read(MAX_FILE_BYTES + 1)  # type: ignore[attr-defined]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {error}") from None
    if len(content) > MAX_FILE_BYTES:
        raise LimitError(f"{name} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    return content if isinstance(content, str) else decode(content, name)


def _parse_file(text: str, name: str) -> Seq | Substitution:
    try:
        return parse_text(text, from_file=True)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
