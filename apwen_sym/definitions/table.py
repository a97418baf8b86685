"""The ways to define a sequence by a keyword. A new one is a module here, and a row of `FORMS`.

Such a module has two functions. `parse` takes the text after the keyword to a `Definition`, and
`build` takes that and a `Setting` to the sequence.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

# For each keyword: what the account of a reading calls it, and its module.
FORMS = {
    "gf": ("a generating function", "formula"),
    "equation": ("an equation", "equation"),
    "algebraic": ("an equation over GF(2)", "algebraic"),
    "product": ("a product", "product"),
}


class Setting(NamedTuple):
    """What the reader knows besides the formula. `remark` adds a sentence to its account."""

    modulus: int | None = None
    first_terms: Sequence[Any] = ()
    remark: Callable[[str], None] = lambda sentence: None


def module_of(keyword: str) -> Any:
    """It is imported when first asked for, as the algebra takes a third of a short run to load."""
    return import_module(f"apwen_sym.definitions.{FORMS[keyword][1]}")
