"""Reading the values of a certificate strictly, and spelling them in its claim."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from apwen_sym.certificates.loader import require
from apwen_sym.certificates.pattern.walk import Field, Number
from apwen_sym.errors import CertificateError

MAX_RATIONAL_ORDERS = 10**6


def read_fields(data: object, names: str) -> list[Any]:
    keys = names.split()
    if not isinstance(data, dict) or set(data) != set(keys):
        raise CertificateError(f"an object must have exactly the keys {', '.join(keys)}")
    return [data[key] for key in keys]


def read_items(data: object) -> list[Any]:
    if not isinstance(data, list):
        raise CertificateError("a list is expected in place of a single value")
    return data


def _number(data: object) -> Number:
    if type(data) is int:
        return data
    if not isinstance(data, str) or not re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", data):
        raise CertificateError('a number must be an integer, or a string such as "-3/4"')
    top, _, bottom = data.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom))) if bottom else int(Decimal(top))


def read_numbers(data: object, field: Field) -> list[Number]:
    numbers = list(map(_number, read_items(data)))
    residues = not field.p or all(type(x) is int and 0 <= x < field.p for x in numbers)
    require(residues, "modulo a prime, numbers must be residues")
    return numbers


def read_count(data: object, least: int, limit: int | None = None) -> int:
    number = _number(data)
    require(type(number) is int and number >= least, f"a count must be an integer from {least} on")
    require(limit is None or number <= limit, f"a count is past the checker's limit of {limit}")
    return int(number)


def spell(x: Number) -> str:
    return str(Decimal(x.numerator)) + (f"/{Decimal(x.denominator)}" if x.denominator > 1 else "")


def spell_list(values: Sequence[Number], length: int = 0) -> str:
    more = ["..."] * (max(len(values), length) > len(values[:100]))
    return f"[{', '.join([*map(spell, values[:100]), *more])}]"


def spell_polynomial(row: Sequence[Number], letter: str) -> str:
    terms = (spell(c) + f"*{letter}" * (i > 0) + f"^{i}" * (i > 1) for i, c in enumerate(row) if c)
    return re.sub(rf"(?<![0-9/])1\*{letter}", letter, " + ".join(terms)).replace("+ -", "- ") or "0"
