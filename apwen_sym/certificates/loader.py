"""What the checkers share: the strict reading of a certificate in JSON, and the count of work.

A checker returns the claim that it has proved. It raises `CertificateError` if the file does not
prove it, and `GrowthError` at its limit on work, which leaves that question open.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.support.context import checkpoint

# Reading a longer integer takes quadratic time. This is Python's own limit, unless it is lifted.
MAX_DIGITS = 4300

Data = dict[str, Any]


def require(condition: object, complaint: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise CertificateError(complaint)


class Budget:
    """The work that a replay may do. It is counted, so it is the same on every machine."""

    def __init__(self, limit: int) -> None:
        self.limit, self.spent, self.is_waived = limit, 0, False

    @contextmanager
    def waived(self) -> Iterator[None]:
        """For work that has a bound of its own."""
        self.is_waived = True
        yield
        self.is_waived = False

    def spend(self, work: int) -> None:
        """Call this before doing the work."""
        checkpoint()
        self.spent += 0 if self.is_waived else work
        if self.spent > self.limit:
            raise GrowthError("the replay needs more work than the checker's limit")


def checker(name: str, *fields: str) -> Callable[[Callable[[Data], str]], Callable[[str], str]]:
    """Makes a function of the fields into one of the text, for the format apwen-`name`.

    Each of `fields` lists those of one version, from version 1 on.
    """

    def decorate(check: Callable[[Data], str]) -> Callable[[str], str]:
        @wraps(check)
        def replay(text: str) -> str:
            try:
                return check(_load(text, f"apwen-{name.lower()}", fields))
            except CertificateError as error:
                raise CertificateError(f"the {name} certificate is not valid: {error}") from None

        return replay

    return decorate


def is_table(rows: object) -> bool:
    """Whether this is a list of lists of integers, among which true and 1.0 do not count."""
    return type(rows) is list and all(
        type(row) is list and {int}.issuperset(map(type, row)) for row in rows
    )


def _load(text: str, name: str, versions: tuple[str, ...]) -> Data:
    parse_int = None if sys.get_int_max_str_digits() == MAX_DIGITS else _integer
    try:
        data: Data = json.loads(
            text.lstrip("\ufeff"), object_pairs_hook=_unique, parse_int=parse_int
        )
    except (ValueError, RecursionError):
        data = {}
    require(
        type(data) is dict and data.get("format") == name, "it is not our JSON, or is cut short"
    )
    version, known = data.get("version", 0), range(1, len(versions) + 1)
    named = " or ".join(map(str, known))
    require(
        type(version) is int and version in known, f"its version is not {named}; try a newer apwen"
    )
    fields = ["format", "version", *versions[version - 1].split()]
    require(set(data) == set(fields), f"its fields must be {', '.join(fields)}")
    return data


def _unique(pairs: list[tuple[str, Any]]) -> Data:
    require(len(data := dict(pairs)) == len(pairs), "a field is given twice")
    return data


def _integer(digits: str) -> int:
    require(len(digits.lstrip("-")) <= MAX_DIGITS, "a number is out of range")
    return int(digits)
