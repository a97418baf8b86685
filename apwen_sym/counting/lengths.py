"""Reading lengths and ranges of lengths, such as 9, 10^18+9 and 2..19."""

from __future__ import annotations

from collections.abc import Iterable

from apwen_sym.counting.count import as_length
from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt

MAX_LENGTHS = 10**6


def parse_length(text: str, *, ranges: bool = False) -> int:
    """One length p ≥ 2, as a number or a formula.

    >>> parse_length("2^16+1")
    65537
    """
    if (p := parse_whole(text, ranges=ranges)) is None:
        raise InputError(
            f"{excerpt(text.strip())} is not a length; give a whole number such as 9 or 10^18+9"
        )
    return as_length(p)


def parse_lengths(texts: Iterable[str]) -> list[int]:
    """The lengths that these texts name, in order. A range a..b holds both its ends.

    >>> parse_lengths(["2..5", "10^2"])
    [2, 3, 4, 5, 100]
    """
    lengths: list[int] = []
    for text in texts:
        start, dots, stop = text.partition("..")
        if dots and not (start.strip() and stop.strip()):
            raise InputError(f"the range {excerpt(text)} lacks an end; write it as 2..19")
        first = parse_length(start, ranges=True)
        last = parse_length(stop) if dots else first
        if last < first:
            raise InputError(f"the range {excerpt(text)} is empty; put the smaller end first")
        if len(lengths) + last - first >= MAX_LENGTHS:
            raise LimitError(f"more lengths are asked for than the limit of {MAX_LENGTHS:,}")
        lengths += range(first, last + 1)
    return lengths
