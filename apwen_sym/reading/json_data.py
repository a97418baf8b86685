"""Sequences in JSON: a list, what our commands print, an OEIS record, or a dictionary of rules."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.cells import WHOLE_FLOATS, parse_term
from apwen_sym.reading.json_keys import account_for
from apwen_sym.reading.lines import Line
from apwen_sym.reading.oeis import doubt_if_dead, entry_terms
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.coding import apply_coding
from apwen_sym.sequences.morphic import MorphicSequence, Substitution
from apwen_sym.sequences.morphism import Morphism
from apwen_sym.sequences.notation import as_letter
from apwen_sym.support.context import watched
from apwen_sym.support.integers import as_integer, as_prime, excerpt, parse_integer

_BARE_KEY = re.compile(r"(?<=[{,\s])(-?\w++)(?=\s*+:)")
# What the OEIS sends around a record, and in it.
_AROUND_RECORDS = "greeting query count start"
_IN_A_RECORD = "number formula example maple mathematica program xref ext revision time"

Reader = Callable[[Text], Seq | Substitution]


def recognise(text: Text, read: Reader) -> Seq | Substitution | None:
    """What the JSON describes, or None for a list that is not JSON, such as [+1, -1, ...]."""
    if not text.body.startswith(("[", "{")):
        return None
    # A # inside a string is no comment, nor a backslash TeX, so clean only what has to be.
    if text.given.lstrip().startswith(('{"', '["')) and "\\" in text.given:
        return _load(text.given, text, read)
    return _load(text.whole if text.whole.lstrip()[0] in "[{" else text.body, text, read)


def read_mapping(text: str) -> dict[str, Any]:
    """The rules of a coding that is written as a dictionary."""
    try:
        data = _decode(text)
    except (json.JSONDecodeError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError(f"{excerpt(text)} is not a dictionary of rules; write a->1,b->0")
    return data


def _decode(text: str) -> Any:
    if ":" in text and '"' not in text:
        # A dictionary as Python or Sage prints it differs only in its quotes.
        text = _BARE_KEY.sub(r'"\1"', text.replace("'", '"'))
    return json.loads(
        text,
        parse_int=parse_integer,
        parse_float=parse_term,
        parse_constant=float,
        object_pairs_hook=_unique,
    )


def _load(content: str, text: Text, read: Reader) -> Seq | Substitution | None:
    try:
        data = _decode(content)
        if isinstance(data, list) and "." in content and '"' not in content:
            text.remark(WHOLE_FLOATS)
        return _interpret(data, text, read)
    except RecursionError:
        raise LimitError("the JSON is nested too deeply; give a flat list of terms") from None
    except json.JSONDecodeError as error:
        if '":' not in content and not re.match(r"\{\s*'?-?\w+'?\s*:(?![=>])", content):
            return None
        raise InputError(
            f"line {error.lineno}: the JSON is broken {_place(error)}; "
            "check its brackets, quotes and commas"
        ) from None


def _place(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].strip()
    return f"at {excerpt(rest.splitlines()[0])}" if rest else "at its end"


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("the JSON gives one key twice; keep one")
    return fields


def _interpret(data: Any, text: Text, read: Reader) -> Seq | Substitution:
    match data:
        case [dict() as record]:
            return _interpret(record, text, read)
        case {"results": [dict() as record]}:
            account_for(data, ["results"], _AROUND_RECORDS)
            return _interpret(record, text, read)
        case [dict(), *_] | {"results": list()}:
            raise InputError("the JSON holds several records or none; keep exactly one")
        case list():
            return _terms(data, None)
        case {"terms": list()}:
            return _listed(data, "terms", text, read)
        case {"determinants": list()}:
            return _listed(data, "determinants", text, read)
        case {"data": str(terms), "offset": str(offset)}:
            account_for(data, ["data", "offset", "keyword"], _IN_A_RECORD)
            doubt_if_dead(str(data.get("keyword")), text)
            formulas = data.get("formula")
            claims = [data.get("name"), *(formulas if isinstance(formulas, list) else [])]
            text.claims += [Line(0, claim) for claim in claims if isinstance(claim, str)]
            return entry_terms(terms, offset)
        case {"substitution": str() | dict() as rules}:
            account_for(data, ["substitution", "start", "coding"])
            start, coding = data.get("start"), data.get("coding")
            start = None if start is None else as_letter(start)
            return MorphicSequence(rules, start=start, coding=coding)
        case {"sequence": str(inner), "rows": list()}:
            account_for(data, ["sequence", "modulus"], "degree rows")
            return _within(inner, _modulus(data, text), text, read)
        case {"sequence": str(inner), "confirmed_by": int()}:
            account_for(data, ["sequence", "modulus"], "kind confirmed_by terms_used")
            return _within(inner, _modulus(data, text), text, read)
        case {"format": "walnut" | "bfile", "text": str(inner)}:
            account_for(data, ["format", "text"], "query")
            return _within(inner, None, text, read)
        case dict() if data and all(len(key) <= 3 for key in data):
            return Substitution(data)
    raise InputError(
        'the JSON describes no sequence; give a list, or an object with "terms" or "substitution"'
    )


def _within(content: str, modulus: int | None, text: Text, read: Reader) -> Seq | Substitution:
    """The sequence of a text that the JSON holds."""
    prime = text.modulus if modulus is None else as_prime(modulus)
    found = read(inner := Text(content, modulus=prime))
    text.adopt(inner)
    return found


def _modulus(data: dict[str, Any], text: Text) -> int | None:
    if (modulus := data.get("modulus")) is not None:
        modulus = parse_term(modulus) if isinstance(modulus, str) else modulus
        text.stated_modulus = as_integer(modulus, "the modulus", least=2)
        text.remark(f"the terms are residues modulo {excerpt(text.stated_modulus)}")
    return text.stated_modulus


def _listed(data: dict[str, Any], key: str, text: Text, read: Reader) -> Seq | Substitution:
    """The list under the key, under its coding and its modulus."""
    # These say how the determinants were made, or are other columns beside them.
    idle = "shift normalized valuations" if key == "determinants" else ""
    account_for(data, [key, "offset", "coding", "modulus", "parameters", "length"], idle)
    values, modulus = data[key], _modulus(data, text)
    if data.get("length", len(values)) != len(values):
        raise InputError(f'there are {len(values):,} {key}, which is not what "length" says')
    if others := [other for other in ("normalized", "valuations") if other in data]:
        text.doubt(f'the list that was read is "determinants", and not "{others[0]}"')
    if data.get("parameters"):
        account_for(data, [key, "modulus", "parameters", "length"], idle)
        from apwen_sym.definitions.moments import terms_of_texts

        return terms_of_texts(values)
    terms: Seq = _terms(values, data.get("offset"))
    if data.get("coding") is not None:
        terms = apply_coding(terms, Morphism(data["coding"]))
    if modulus is None:
        return terms
    from apwen_sym.algebra.numbers import as_numbers, residues

    return Terms(residues(as_numbers(terms), modulus), offset=terms.offset)


def _terms(values: list[Any], offset: object) -> Terms:
    for value in watched(values):
        if value is None or isinstance(value, list | dict):
            raise InputError(f"{excerpt(value)} is not a term; give a flat list of numbers")
    return Terms(
        [parse_term(value) if isinstance(value, str) else value for value in values],
        offset=None if offset is None else as_integer(offset, "the offset"),
    )
