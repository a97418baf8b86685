"""The ways to define a sequence by a keyword. A new one is a module here, and a row of `FORMS`.

Such a module has two functions. `parse` takes the text after the keyword to a `Definition`, and
`build` takes that and a `Setting` to the sequence.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from apwen_sym.support import context

# For each keyword: what the account of a reading calls it, and its module.
FORMS = {
    "gf": ("a generating function", "formula"),
    "equation": ("an equation", "equation"),
    "algebraic": ("an equation over GF(2)", "algebraic"),
    "product": ("a product", "product"),
    "egf": ("an exponential generating function", "egf"),
    "term": ("a formula for term n", "recurrence"),
    "recurrence": ("a recurrence", "recurrence"),
    "sfraction": ("an S-fraction", "sfraction"),
    "jfraction": ("a J-fraction", "jfraction"),
}


class Setting(NamedTuple):
    """What the reader knows besides the formula. `remark` and `doubt` add to its account."""

    modulus: int | None = None
    first_terms: Sequence[Any] = ()
    remark: Callable[[str], None] = lambda sentence: None
    doubt: Callable[[str], None] = context.doubt


def module_of(keyword: str) -> Any:
    """It is imported when first asked for, as the algebra takes a third of a short run to load."""
    return import_module(f"apwen_sym.definitions.{FORMS[keyword][1]}")
