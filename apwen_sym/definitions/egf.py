"""`egf:`, n! times the coefficients of a formula."""

from __future__ import annotations

import re
from dataclasses import replace

from apwen_sym.definitions import formula
from apwen_sym.errors import InputError
from apwen_sym.syntax.definition import Definition, read_formula

build = formula.build


def parse(text: str) -> Definition:
    if "," in text and not re.search(r"[^\W\d]", text):
        raise InputError(
            "after egf: a list may be the terms or the coefficients; give the terms without it, or "
            "a formula, as in 'egf:exp(exp(x)-1)'"
        )
    if (found := read_formula(text)).kind == "equation":
        raise InputError("after egf: give a formula, and not an equation")
    return replace(found, kind="exponential")
