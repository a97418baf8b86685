"""Reading back the JSON of a J-fraction, an H-fraction or an S-fraction."""

from __future__ import annotations

import json
from itertools import chain, islice
from typing import Any

from apwen_sym.algebra.numbers import Number
from apwen_sym.errors import InputError
from apwen_sym.hankel.fractions import FORMAT_VERSION, HFraction, JFraction, SFraction
from apwen_sym.reading.cells import parse_term
from apwen_sym.reading.json_keys import account_for
from apwen_sym.reading.text import Text
from apwen_sym.support.integers import excerpt, parse_integer

_EXPECTED = 'give an object with the lists "u" and "v", or the list "c", as --json prints it'


def read_fraction(text: str) -> JFraction | HFraction | SFraction:
    """The fraction whose `to_json()` is in the text. Only "u" and "v", or "c", are required.

    >>> read_fraction('{"u": [-1, -1], "v": [1, "1/2"]}').terms()
    [1, 1, Fraction(3, 2), Fraction(5, 2)]
    """
    try:
        data = json.loads(
            text if text.lstrip().startswith("{") else Text(text).body, parse_int=parse_integer
        )
    except (json.JSONDecodeError, RecursionError):
        raise InputError(f"the fraction is not in JSON; {_EXPECTED}") from None
    keys = "c" if isinstance(data, dict) and "c" in data else "uv"
    if not isinstance(data, dict) or not all(isinstance(data.get(key), list) for key in keys):
        raise InputError(f"the JSON holds no fraction; {_EXPECTED}")
    if (version := data.get("version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise InputError(
            f"the fraction is in version {excerpt(version)} of the format, and only version "
            f"{FORMAT_VERSION} is known; use the release that wrote it"
        )
    read = _with_parameters if data.get("parameters") else _numbers
    if keys == "c":
        account_for(data, ["c", "c0", "modulus", "version", "parameters"])
        first, *rest = read([data.get("c0", 1), *data["c"]])
        return SFraction(rest, first, data.get("modulus"))
    account_for(data, ["u", "v", "k", "modulus", "version", "parameters"])
    u, modulus = data["u"], data.get("modulus")
    nested = all(isinstance(entry, list) for entry in u)
    values = [*data["v"], *(chain(*u) if nested else u)]
    numbers = iter(read(values))
    v = list(islice(numbers, len(data["v"])))
    fraction: JFraction | HFraction
    if nested:
        fraction = HFraction([list(islice(numbers, len(entry))) for entry in u], v, modulus)
        k = list(fraction.k)
    else:
        fraction, k = JFraction(list(numbers), v, modulus), [0] * len(u)
    if data.get("k", k) != k:
        raise InputError('"k" does not match "u"; give u_(j+1) as a list of k_j + 1 coefficients')
    return fraction


def _with_parameters(values: list[Any]) -> list[Number]:
    from apwen_sym.definitions.moments import terms_of_texts

    return list(terms_of_texts(values).array(len(values)).tolist())


def _numbers(values: list[Any]) -> list[Number]:
    numbers = []
    for value in values:
        number = parse_term(value) if isinstance(value, str) else value
        if isinstance(number, bool) or not isinstance(number, Number):
            raise InputError(f'{excerpt(value)} is not a coefficient; give an integer or "p/q"')
        numbers.append(number)
    return numbers
