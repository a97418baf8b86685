"""An object as Python shows it, such as Substitution('1->10,0->11'). Nothing is evaluated."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.morphic import MorphicSequence, Substitution
from apwen_sym.support.integers import as_prime, excerpt, parse_integer

MAX_LENGTH = 10**6


def _algebraic(*arguments: Any, **keywords: Any) -> Seq:
    from apwen_sym.definitions.algebraic import AlgebraicSeries

    return AlgebraicSeries(*arguments, **keywords)


_MAKERS: dict[str, Callable[..., Seq | Substitution]] = {
    "Substitution": Substitution,
    "WordMorphism": Substitution,
    "MorphicSequence": MorphicSequence,
    "Terms": Terms,
    "Automaton": Automaton,
    "AlgebraicSeries": _algebraic,
}


def recognise(text: Text) -> Seq | Substitution | None:
    """The object, if its class is one of ours and its arguments are plain literals."""
    name = text.body[:20].partition("(")[0]
    # Without a modulus, the reader of terms takes it, fractions and all.
    if name == "Terms" and "modulus" not in text.body:
        return None
    if name not in _MAKERS or not text.body.startswith(f"{name}("):
        return None
    if len(text.body) > MAX_LENGTH:
        raise LimitError(f"the text is longer than the limit of {MAX_LENGTH:,} characters")
    if "..." in text.body:
        raise InputError("... stands for a part that is left out; write it in full")
    try:
        arguments, keywords = _literals(text.body)
        return _MAKERS[name](*arguments, **keywords)
    except InputError:
        raise
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise InputError(
            f"{excerpt(text.body)} is not how Python shows a {name}; give only text, numbers and "
            "lists as its arguments"
        ) from None


def recognise_described(text: Text, read: Callable[[Text], Seq | Substitution]) -> Seq | None:
    """A series with its field: <gf:1/(1-x) over Q>, or <Series over GF(3): 1 + O(x)>."""
    if len(text.body) > MAX_LENGTH or not text.body.endswith(">"):
        return None
    field = r"over (?:Q|GF\((?P<p>\d+)\))"
    match = re.fullmatch(rf"<Series {field}: (?P<text>[^<>]*)>", text.body) or re.fullmatch(
        rf"<(?P<text>\w+:[^<>]*) {field}>", text.body
    )
    if match is None:
        return None
    modulus = match["p"] and as_prime(parse_integer(match["p"]))
    inner = Text(match["text"], modulus=modulus or text.modulus)
    found = read(inner)
    text.adopt(inner)
    if not isinstance(found, Seq):
        return None
    return found.residues(modulus) if modulus else found


def _literals(call: str) -> tuple[list[Any], dict[str, Any]]:
    import ast

    # Python would warn of a strange escape or number, on top of our error.
    if "\\" in call or re.search(r"\d[a-z]", re.sub(r"'[^']*'|\"[^\"]*\"", "", call)):
        raise ValueError
    tree = ast.parse(call, mode="eval").body
    if not isinstance(tree, ast.Call) or not isinstance(tree.func, ast.Name):
        raise ValueError
    keywords = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in tree.keywords}
    return [ast.literal_eval(argument) for argument in tree.args], keywords
