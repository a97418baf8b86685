"""`gf:FORMULA`, the coefficients of a generating function; and a formula with no keyword."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from apwen_sym.errors import InputError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import Term
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.recognition import is_formula, is_polynomial, may_pass_for_rules

if TYPE_CHECKING:
    from apwen_sym.syntax.definition import Definition

_COMPARED = 64
_COMPARED_WITH_PARAMETERS = 8


def recognise(text: Text) -> Seq | None:
    """The series over Q that the formula stands for."""
    declared = text.after("gf") is not None
    if declared or may_pass_for_rules([line.text for line in text.lines[:101]]):
        return _read(text, declared)
    return None


def recognise_bare(text: Text) -> Seq | None:
    """A formula or an equation that can be nothing else."""
    if is_formula([line.text for line in text.lines[:101]]):
        return _read(text, False)
    if is_polynomial(text.body):
        raise InputError(
            f"the polynomial {excerpt(text.body)} may mean several things; put gf: before it for "
            "its coefficients and then zeros, or product: for the infinite product"
        )
    return None


def _read(text: Text, declared: bool) -> Seq:
    from apwen_sym.syntax.definition import read_formula

    definition = read_formula(text.body, declared=declared)
    if definition.kind == "equation":
        text.format = "an equation"
        text.remark(f"the equation is {excerpt(f'{definition.text} = 0', 200)}")
    elif text.body != f"gf:{definition.text}":
        text.remark(f"the formula is {excerpt(definition.text, 200)}")
    if len(text.lines) > 1 and not declared:
        # A last line such as -1 could be a term below a title.
        say = text.doubt if text.lines[-1].text.strip("+-. ").isdigit() else text.remark
        say(f"the {len(text.lines)} lines were read as one formula")
    return sequence_of(definition, text)


def sequence_of(definition: Definition, text: Text) -> Seq:
    """The series that a formula or an equation defines. All the sides of a chain must agree."""
    record(definition.remarks, definition.doubts, definition.modulus, text)
    series = series_of(definition, text.modulus)
    for other in definition.others:
        _compare(series, definition, replace(definition, tree=other), text)
    return series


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
    from apwen_sym.series.closed_forms import FormulaSeries
    from apwen_sym.series.solutions import solve
    from apwen_sym.syntax.weights import EXPONENTIAL

    tree, variable = definition.tree, definition.variable
    if definition.kind == "equation":
        return solve(tree, _first_terms(definition.first_terms), modulus, variable=variable)
    if definition.kind == "exponential":
        raise InputError(EXPONENTIAL)
    if not definition.parameters:
        return FormulaSeries(tree, definition.text, variable)
    if "f" in definition.parameters:
        raise InputError("the formula holds f; for an equation in f, put equation: before it")
    from apwen_sym.series.parametric import ParametricFormula

    return ParametricFormula(tree, definition.text, variable, definition.parameters)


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
    ours, theirs = (getattr(s, "first", s.prefix)(count) for s in (series, second))
    equal = None if ours == theirs else False
    if equal is None and definition.kind == "equation":
        equal = series == second or None
    elif equal is None and not definition.parameters:
        gap = series_of(replace(other, tree=difference(definition.tree, other.tree))).as_equation()
        equal = None if gap is None else not any(gap.rows[0])
    if equal is None:
        text.doubt(f"the sides of the chain were compared only on their first {count} terms")
    elif not equal:
        raise InputError(
            "the sides are different series; give one formula, or for an equation put equation: "
            "before it and use one ="
        )
