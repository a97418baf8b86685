"""From the text of one term to its value."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.rows import Row
from apwen_sym.sequences.notation import as_letter
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import watched
from apwen_sym.support.integers import excerpt, parse_integer

# Past this, a double no longer holds every integer.
MAX_FLOAT = 2**53
WHOLE_FLOATS = "floats were read as the whole numbers that they equal"

_REMEMBERED = 4096
_SMALL = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,500})")
_FLOAT = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*+)\.?([0-9]*+)(?:[eE]([-+]?[0-9]++))?")


def parse_term(text: str) -> Term:
    """An integer, a fraction p/q, a sign, a name, or a float that is a small whole number.

    >>> [parse_term(text) for text in ("-7", "4/6", "+", "1.40e+01")]
    [-7, Fraction(2, 3), 1, 14]
    """
    if _SMALL.fullmatch(text):
        return int(text)
    if re.fullmatch(r"[-+]?\d+/\d+", text):
        return _fraction(text)
    if re.search("[.eE]", text) and (match := _FLOAT.fullmatch(text)):
        return _whole(match)
    if "..." in text:
        raise InputError("... stands for terms that are left out; it can only come last")
    try:
        return as_letter(text)
    except LimitError:
        raise
    except InputError:
        problem = f"{excerpt(text)} is not a term" if text else "a term is missing"
        raise InputError(
            f"{problem}; write integers, fractions, + or -, one separator apart"
        ) from None


def _fraction(text: str) -> Term:
    p, q = map(parse_integer, text.split("/"))
    if q == 0:
        raise InputError(f"{excerpt(text)} divides by zero")
    if min(p.bit_length(), q.bit_length()) > 350_000:
        raise LimitError("both parts of a fraction are past the limit of 100,000 digits")
    ratio = Fraction(p, q)
    return ratio.numerator if ratio.denominator == 1 else ratio


def _whole(match: re.Match[str]) -> int:
    """The value of a float whose digits reach the units and leave nothing after them."""
    sign, before, after, exponent = match.groups("0")
    if len(match[0]) < 100 and len(exponent) < 5:
        value = Fraction(int(before + after), 10 ** len(after)) * Fraction(10) ** int(exponent)
        if before and value.denominator == 1 and value < MAX_FLOAT and int(exponent) <= len(after):
            return -value.numerator if sign == "-" else value.numerator
    raise InputError(
        f"{excerpt(match[0])} is a float that may have been rounded; write exact integers or "
        "fractions"
    )


def without_floats(rows: list[Row]) -> list[Row]:
    """The rows with each whole float in plain digits, as an index must be to be seen as one."""

    @lru_cache(maxsize=256)
    def plain(cell: str) -> str:
        with suppress(InputError):
            if ("." in cell or "+" in cell[1:]) and (match := _FLOAT.fullmatch(cell)):
                return str(_whole(match))
        return cell

    return [Row(number, list(map(plain, cells))) for number, cells in watched(rows)]


class _Values(dict[str, Term]):
    """The value of each cell. A long list has few different ones, or none twice."""

    def __init__(self, names: bool) -> None:
        self._names = names

    def __missing__(self, cell: str) -> Term:
        term = parse_term(cell)
        if isinstance(term, str) and not self._names:
            raise InputError(f"{excerpt(cell)} is not a number; remove it or put # before it")
        if len(self) < _REMEMBERED:
            self[cell] = term
        return term


def row_values(rows: list[Row], *, names: bool = False) -> list[Term]:
    """All the cells in reading order. Without `names`, a name among the numbers is a slip."""
    parse = _Values(names).__getitem__
    values: list[Term] = []
    for number, cells in watched(rows):
        try:
            values += map(parse, watched(cells))
        except InputError as error:
            raise type(error)(f"line {number}: " * (len(rows) > 1) + str(error)) from None
    # Spreadsheets write - for a value that is missing.
    signs = [number for number, cells in rows if cells == ["-"]]
    if signs and any(cells[0] not in "+-" for _, cells in rows):
        raise InputError(f"line {signs[0]}: - stands among numbers; write -1, or remove the line")
    return values
