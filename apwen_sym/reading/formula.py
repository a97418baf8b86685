"""A definition after its keyword, as in `gf:1/(1-x)`; and a formula or an equation with none."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from apwen_sym.definitions.table import FORMS, Setting, module_of
from apwen_sym.errors import InputError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.sequences.values import Term
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.recognition import is_formula, is_polynomial, joined_rules, may_pass_for_rules

if TYPE_CHECKING:
    from apwen_sym.syntax.definition import Definition

_COMPARED = 64
_COMPARED_WITH_PARAMETERS = 8


def keyword_of(text: Text) -> str | None:
    """The keyword of `FORMS` that the text starts with, if any."""
    return next((keyword for keyword in FORMS if text.after(keyword) is not None), None)


def recognise(text: Text) -> Seq | Substitution | None:
    """What follows a keyword; or a formula that could pass for the rules of a substitution."""
    keyword, lines = keyword_of(text), [line.text for line in text.lines[:101]]
    rules = joined_rules(lines, has_keyword=keyword is not None)
    if keyword is not None:
        text.format = FORMS[keyword][0]
        # In Maple's "gf := ...", the keyword is the name of the series.
        rest = re.sub(r"^\w+\s*:(?!=)", "", rules or text.body)
        return _sequence_of(module_of(keyword).parse(rest), keyword, text)

    return _read(text, rules) if rules or may_pass_for_rules(lines) else None


def recognise_bare(text: Text) -> Seq | Substitution | None:
    """A formula or an equation that can be nothing else."""
    if is_formula([line.text for line in text.lines[:101]]):
        return _read(text)
    if is_polynomial(text.body):
        raise InputError(
            f"the polynomial {excerpt(text.body)} may mean several things; put gf: before it for "
            "its coefficients and then zeros, or product: for the infinite product"
        )
    return None


def _read(text: Text, rules: str | None = None) -> Seq | Substitution:
    from apwen_sym.syntax.definition import read_formula

    definition = read_formula(rules or text.body, declared=False)
    if len(text.lines) > 1 and not rules:
        # A last line such as -1 could be a term below a title.
        say = text.doubt if text.lines[-1].text.strip("+-. ").isdigit() else text.remark
        say(f"the {len(text.lines)} lines were read as one formula")
    if definition.rules is None:
        return _sequence_of(definition, "gf", text)
    keyword = "recurrence" if definition.rules.is_recursive(definition.rules.name) else "term"
    text.format = FORMS[keyword][0]
    return _sequence_of(definition, keyword, text)


def _sequence_of(definition: Definition, keyword: str, text: Text) -> Seq | Substitution:
    """What a definition stands for. All the sides of a chain must agree."""
    if keyword == "gf" and definition.kind == "equation":
        text.format = FORMS["equation"][0]
    elif keyword == "gf" and definition.kind == "exponential":
        text.format = FORMS["egf"][0]
        text.remark(f"term n is n! times the coefficient in {excerpt(definition.text, 200)}")
    elif keyword == "gf" and text.body != f"gf:{definition.text}":
        text.remark(f"the formula is {excerpt(definition.text, 200)}")
    record(definition.remarks, definition.doubts, definition.modulus, text)
    setting = Setting(text.modulus, _first_terms(definition.first_terms), text.remark, text.doubt)
    found = module_of(keyword).build(definition, setting)
    for other in definition.others:
        _compare(found, definition, replace(definition, tree=other), text)
    return cast(Seq | Substitution, found)


def record(remarks: Iterable[str], doubts: Iterable[str], modulus: int | None, text: Text) -> None:
    """Put what was found beside the mathematics into the account."""
    if modulus not in (None, text.modulus):
        p = excerpt(modulus)
        raise InputError(f"the formula is stated modulo {p}; give --mod {p} as well")
    for remark in remarks:
        text.remark(remark)
    for doubt in doubts:
        text.doubt(doubt)


def series_of(definition: Definition, modulus: int | None = None) -> Seq:
    """The series of the tree. An equation is solved over Q, or modulo the `modulus`."""
    setting = Setting(modulus, _first_terms(definition.first_terms))
    return cast(Seq, module_of("gf").build(definition, setting))


def _first_terms(text: str) -> list[Term]:
    """A list. Unlike a word of bits, 10 is here one term."""
    from apwen_sym.reading.cells import parse_term
    from apwen_sym.reading.terms import recognise as read_terms

    if re.fullmatch(r"[-+]?\d+(/\d+)?", text):
        return [parse_term(text)]
    return list(read_terms(Text(" ".join(text.split())))) if text else []


def _compare(series: Seq, definition: Definition, other: Definition, text: Text) -> None:
    from apwen_sym.syntax.rewriting import difference

    second = series_of(other, text.modulus)
    count = _COMPARED_WITH_PARAMETERS if definition.parameters else _COMPARED
    count = min(count, series.length or count, second.length or count)
    ours, theirs = (s.array(count).tolist() for s in (series, second))
    equal = None if ours == theirs else False
    if equal is None and definition.kind == "equation":
        equal = series == second or None
    elif (
        equal is None
        and not definition.parameters
        and series.as_equation()
        and second.as_equation()
    ):
        gap = series_of(replace(other, tree=difference(definition.tree, other.tree))).as_equation()
        equal = None if gap is None else not any(gap.rows[0])
    if equal is None:
        text.doubt(f"the sides of the chain were compared only on their first {count} terms")
    elif not equal:
        raise InputError(
            "the sides are different series; give one formula, or for an equation put equation: "
            "before it and use one ="
        )
