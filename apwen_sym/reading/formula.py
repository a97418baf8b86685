"""`gf:FORMULA`, the coefficients of a generating function; and a formula with no keyword."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from apwen_sym.errors import InputError
from apwen_sym.reading.equation import read_equation
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.support.integers import excerpt

if TYPE_CHECKING:
    from apwen_sym.syntax.tree import Node

_CAPTION = re.compile(
    r"(?:the )?(?:[oe]\.)?g\.f[.:]|expansion of |(?:ordinary )?generating function ?:",
    re.IGNORECASE,
)
_DEFINING = re.compile(r"[\^*/].*\bwhere .{1,12}(?:=|g\.f\.|generating function)")
_CREDIT = re.compile(r" - _?[A-Z][^=^*/]{1,100}$")
_TERM = re.compile(r"[^\W\d_] ?(?:[(\[][nkmij][)\]]|_\{?[nkmij]\}?) ?=")
_ONLY_IN_FORMULAS = re.compile(r"[Ss]qrt ?[(\[{]|√|\\sqrt|\\[dtc]?frac|/ ?\(|\) ?/|\) ?(?:\^|\*\*)")
_VARIABLE = re.compile(r"(?<![\\A-Za-z])[A-Za-z](?![A-Za-z])")
_POLYNOMIAL = re.compile(r"[-+*\d ()]*([xz])(?:[-+*^\d ()]|\1)*")
_LEFT_SIDE = re.compile(r"([^\W\d_]\w{0,9}) ?(?:[(\[]([^\W\d_])((?:, ?\w)*)[)\]])? ?=")


def recognise(text: Text) -> Seq | None:
    """The series over Q that the formula stands for."""
    if (formula := text.after("gf")) is not None:
        return _read(formula, text)
    # With two signs =, as in "A(x) = c(x)^2 where c(x) = ...", it could pass for a substitution.
    if text.body.count("=") > 1 and (_CAPTION.match(text.body) or _defines(text.body)):
        return recognise_bare(text)
    return None


def _defines(line: str) -> bool:
    return "where" in line and ">" not in line and _DEFINING.search(line[:2000]) is not None


def recognise_bare(text: Text) -> Seq | None:
    """One line with a caption, or with a variable and a root or a bracketed quotient."""
    if len(text.lines) != 1 or len(line := text.body) > 10**5:
        return None
    if _CAPTION.match(line):
        return _read(line, text)
    if _defines(line):
        return _read(line, text, bare=True)
    if re.search(r"[,;]|\.[A-Za-z]", _CREDIT.sub("", line)) or not _VARIABLE.search(line):
        return None
    if _ONLY_IN_FORMULAS.search(line):
        return _read(line, text, bare=True)
    if re.search(r"[xz](\^|\*\*)\d", line) and _POLYNOMIAL.fullmatch(line):
        raise InputError(
            f"the polynomial {excerpt(line)} may mean several things; put gf: before it for its "
            "coefficients and then zeros, or product: for the infinite product"
        )
    return None


def _read(given: str, text: Text, *, bare: bool = False) -> Seq:
    from apwen_sym.reading.definitions import written_out
    from apwen_sym.reading.spelling import lost_power, names_in, refuse_slips
    from apwen_sym.syntax.grammar import GREEK, parse_formula

    given = given.replace(r"\;", " ")
    if "satisfies" in given and not bare:
        return read_equation(given, text)
    formula, satisfies = written_out(given.partition(";")[0])
    if _TERM.match(formula):
        raise _formula_for_terms()
    formula = re.sub(r"^\\?[Ss]um_(?:\{[^{}]*\}|[^=])*=", "", formula).strip()
    left = _LEFT_SIDE.match(formula)
    right = formula[left.end() :].strip() if left else formula
    if satisfies or (left and left[1] in names_in(right)):
        if bare:
            raise InputError("this is an equation; put equation: before it")
        return read_equation(given, text)
    if "=" in right or given.partition(";")[2].strip():
        raise InputError("after gf: give one formula; for an equation put equation: before it")
    names = names_in(right)
    variable = _stated_variable(given, names, left[2] if left and not left[3] else None)
    if variable[-1].isdigit():
        raise lost_power(variable, variable.rstrip("_0123456789"))
    if variable in ("n", "k", "m", "i", "j") and not left and (bare or not text.after("gf")):
        raise _formula_for_terms()
    if (
        left
        and len(left[1]) > 1
        and not re.fullmatch(rf"(?:{GREEK}|.)_?\d*|._.+|(?i:o?gf)", left[1])
    ):
        raise InputError(f"the left side {left[1]} may be a product; solve for the series alone")
    refuse_slips(right, [name for name in names if name != variable])
    tree = parse_formula(right, [*names, variable])
    return series_of_formula(tree, formula if left and len(names) > 1 else right, variable, names)


def _stated_variable(given: str, names: list[str], on_the_left: str | None) -> str:
    if not (powers := re.search(r"\bin\s+powers\s+of\s+(\w)\b", given)):
        return choose_variable(names, on_the_left)
    if (names and powers[1] not in names) or on_the_left not in (None, powers[1]):
        raise InputError(f"the formula is not written in powers of {powers[1]}; check its letters")
    return powers[1]


def _formula_for_terms() -> InputError:
    return InputError(
        "this is a formula or a recurrence for the n-th term, not a generating function; give the "
        "terms, or their series in powers of x"
    )


def choose_variable(names: list[str], stated: str | None = None) -> str:
    """The name in whose powers the formula is expanded. Any others are parameters."""
    if stated is not None and names and stated not in names:
        raise InputError(f"the left side is a function of {stated}, but the right side is not")
    usual = names if len(names) == 1 else [name for name in "xz" if name in names or not names]
    if stated is None and not usual:
        raise InputError(
            f"the formula holds {' and '.join(names[:2])}; say which is the variable, as in "
            f"'A({names[0]}) = ...', or name it x"
        )
    return stated or usual[0]


def series_of_formula(tree: Node, text: str, variable: str, names: list[str]) -> Seq:
    """The series in `variable`, with the other names as its parameters."""
    from apwen_sym.series.closed_forms import FormulaSeries

    if not (parameters := sorted(set(names) - {variable})):
        return FormulaSeries(tree, text, variable)
    if "f" in parameters:
        raise InputError("the formula holds f; for an equation in f, put equation: before it")
    from apwen_sym.series.parametric import ParametricFormula

    return ParametricFormula(tree, text, variable, parameters)
