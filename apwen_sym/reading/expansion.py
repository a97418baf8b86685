"""The start of a power series, such as 1 + x^2 + O(x^5), as a list of terms."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.formula import keyword_of, record, series_of
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Terms
from apwen_sym.support.integers import excerpt

_DOTS = r"[-+]\s*\.\.\.(?:\s*\+\s*O ?\([^()]*\))?[\s.;]*(?:- _[^=]*|\(End\)|\([\d.]+\))?$"


def recognise(text: Text) -> Terms | None:
    """The coefficients below the power in O(...), or up to the last power before "+ ..."."""
    last = text.lines[-1].text if text.lines else ""
    if not re.search(r"\bO(?:rder)? ?[(\[]", last) and not re.search(_DOTS, text.body[-160:]):
        return None
    if keyword_of(text) not in (None, "gf", "egf"):
        return None
    from apwen_sym.syntax.expansion import read_expansion

    if (found := read_expansion(text.body)) is None:
        return None
    text.skip_label(found.label)
    record(found.remarks, found.doubts, found.modulus, text)
    terms = Terms(found.terms)
    for formula in found.formulas:
        _compare(formula, terms, text)
    return terms


def _compare(formula: str, terms: Terms, text: Text) -> None:
    from apwen_sym.syntax.definition import read_formula

    try:
        series = series_of(read_formula(formula))
        if text.modulus and series.prefix(terms.length) != list(terms):
            series, terms = series.residues(text.modulus), Terms(terms.residues(text.modulus))
        expected = series.prefix(terms.length)
    except InputError:
        text.doubt(f"the terms are those of the expansion; {excerpt(formula)} was not used")
        return
    if expected != list(terms):
        raise InputError(f"{excerpt(formula)} does not have the expansion that follows; keep one")
