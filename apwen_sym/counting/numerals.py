"""Whole numbers as people type them: 1000, 1e3, 10^6 and 2^61-1."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt, parse_integer

_PLAIN = re.compile(r"([+-]?[0-9]+(?:_[0-9]+)*)(?:\.0+)?")
_SCIENTIFIC = re.compile(r"(?<![\w.^])([0-9]+)(?:\.([0-9]+))?[eE]\+?([0-9]{1,9})(?![\w.])")
_DASHED = re.compile(r"([0-9]+)\s*[-–−]\s*([0-9]+)")
# A formula may hold these, but its value would not be the number that was meant.
_NOT_ONE_NUMBER = re.compile(r"[=≡,]|\.\.|[0-9]\s+[0-9]")


def parse_whole(text: str, *, ranges: bool = False) -> int | None:
    """The integer that the text stands for, or None.

    Where `ranges` are taken too, 2-5 gets the advice to write 2..5. It is never read as -3.

    >>> [parse_whole(text) for text in ("1_000", "2.5e3", "1e6+3", "2^5-1", "2.5", "2-5")]
    [1000, 2500, 1000003, 31, None, None]
    """
    text = text.strip()
    if plain := _PLAIN.fullmatch(text):
        return parse_integer(plain[1].replace("_", ""))
    if (ends := _DASHED.fullmatch(text)) and parse_integer(ends[1]) <= parse_integer(ends[2]):
        if ranges:
            advice = excerpt(f"{ends[1]}..{ends[2]}").strip("'")
            raise InputError(f"{excerpt(text)} looks like a range; write {advice}")
        return None
    if _NOT_ONE_NUMBER.search(text):
        return None
    from apwen_sym.syntax.grammar import parse_number

    try:
        return parse_number(_SCIENTIFIC.sub(_as_power, text))
    except LimitError:
        raise
    except InputError:
        return None


def _as_power(number: re.Match[str]) -> str:
    decimals = (number[2] or "").rstrip("0")
    exponent = int(number[3]) - len(decimals)
    return f"({number[1]}{decimals}*10^{exponent})" if exponent >= 0 else number[0]
