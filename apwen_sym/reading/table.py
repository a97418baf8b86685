"""The table of notations. A new one is a module with a recogniser, and a row here."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

from apwen_sym.errors import InputError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import Substitution

Found = Seq | Substitution
Recogniser = Callable[[Text], Found | None]


def _in(module: str, function: str = "recognise") -> Recogniser:
    """A recogniser that is imported when first asked: loading all takes a tenth of a short run."""
    return lambda text: _function(module, function)(text)


def _around(module: str, function: str = "recognise") -> Recogniser:
    """One for a notation that holds another, which it reads by this table."""
    return lambda text: _function(module, function)(text, lambda inner: recognise(inner)[1])


def _function(module: str, name: str) -> Any:
    return getattr(import_module(f"apwen_sym.reading.{module}"), name)


_ANY = ("",)

# Each row has a name for the account, marks of which the text must hold one, and the recogniser.
# That returns None for a text that is not its own, and raises InputError for one that is faulty.
NOTATIONS: tuple[tuple[str, tuple[str, ...], Recogniser], ...] = (
    ("no sequence", (" ", "/", "<"), _in("impostors", "refuse")),
    ("an OEIS entry", ("%",), _in("oeis")),
    ("a b-file", ("\n",), _in("bfile")),
    ("a long table", ("\n",), _around("long_table")),
    ("JSON", ("[", "{"), _around("json_data")),
    ("a page of the OEIS", ("list", "OFFSET"), _in("oeis_page")),
    ("a sequence made from another", ("(", "::"), _around("constructed")),
    ("an object as Python shows it", ("<",), _around("printed", "recognise_described")),
    ("an object as Python shows it", ("(",), _in("printed")),
    ("a name", _ANY, _in("names")),
    ("the start of a power series", ("O", "..."), _in("expansion")),
    ("a generating function", (":", "=", ">"), _in("formula")),
    ("the set that a Walnut automaton accepts", (":",), _in("walnut", "recognise_characteristic")),
    ("a Walnut automaton", ("\n", "sd"), _in("walnut")),
    ("an unknown keyword", (":",), _in("impostors", "refuse_keyword")),
    ("a line of a search", ("proved", "bounded", "coding"), _in("listing")),
    ("a substitution", (">", "="), _in("rules")),
    ("a generating function", _ANY, _in("formula", "recognise_bare")),
    # This one only raises doubts, and leaves the text to the reader of terms.
    ("terms with parameters", (",", "\n"), _in("moments", "question_letters")),
)


def recognise(text: Text) -> tuple[str, Found]:
    """The name of the first notation that claims the text, and what the text means in it."""
    for name, marks, recogniser in NOTATIONS:
        if any(mark in text.whole for mark in marks) and (found := recogniser(text)) is not None:
            return text.format or name, found
    from apwen_sym.reading import terms

    try:
        found = terms.recognise(text)
    except InputError:
        # Formulas come second: many a title or header would pass for one.
        text.skipped, text.remarks, text.doubts = [], [], []
        if (found := _in("moments")(text)) is None:
            raise
        return "terms with parameters", found
    return text.format or "terms", found
