"""`equation:EQUATION;FIRST TERMS`, the power series that solves an algebraic or Mahler equation."""

from __future__ import annotations

import re
from collections.abc import Collection

from apwen_sym.errors import InputError
from apwen_sym.reading.cells import parse_term
from apwen_sym.reading.terms import recognise as read_terms
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import Term
from apwen_sym.support.integers import excerpt, parse_integer

_INITIAL = re.compile(r"(?:,|,? with|,? where|,? and) (?=[^\W\d]\(0\) ?= ?-?[\d/]+\.?$)")
# SymPy's TeX for f(x) is f{\left(x \right)}. A command is matched only to be passed over.
_BRACED = re.compile(r"\\[A-Za-z]+|([^\W\d_](?:\^\{?\d+\}?)?) ?\{ ?((?:\\left)?\([^()]*\)) ?\}")
_MODULO = re.compile(r"(?:\( ?mod ?(\d+) ?\)|\\[pb]?mod ?\{?(\d+)\}?|\bmod ?(\d+))[ .,$]{0,4}$")


def recognise(text: Text) -> Seq | None:
    """The root over Q, or over GF(p) under a modulus. First terms after a semicolon say which."""
    equation = text.after("equation")
    return None if equation is None else read_equation(equation, text)


def read_equation(given: str, text: Text) -> Seq:
    from apwen_sym.reading.definitions import written_out
    from apwen_sym.reading.spelling import names_in, refuse_slips, unsigned
    from apwen_sym.series.solutions import solve
    from apwen_sym.syntax.grammar import parse_formula

    # The \; of TeX is a space.
    equation, _, first = _INITIAL.sub(";", unsigned(given.replace(r"\;", " "))).partition(";")
    # Before superscripts are spelled out, since f²(x) is a square.
    if derivative := re.search(r"[^\W\d]\^\{?\(\d+\)\}?\([^\W\d]\)", equation):
        raise InputError(f"{derivative[0]} may be a derivative; for a power write f(x)^2")
    if stated := _MODULO.search(equation):
        p = parse_integer(next(filter(None, stated.groups())))
        if p != text.modulus:
            raise InputError(
                f"the equation is stated modulo {excerpt(p)}; give --mod {excerpt(p)} as well"
            )
        equation = equation[: stated.start()]
    equation = _BRACED.sub(lambda found: found[1] + found[2] if found[1] else found[0], equation)
    equation = written_out(equation, equation=True).text.replace("==", "=")
    if sides := re.fullmatch(r"Eq\(([^,]*),([^,]*)\)", equation):
        equation = f"{sides[1]}={sides[2]}"
    # Mathematica's A[x] is A(x). Any other square bracket means what a round one does.
    refuse_slips(equation, ())
    equation = equation.replace("[", "(").replace("]", ")")
    names = names_in(equation)
    applied = re.findall(r"([^\W\d_])\(-?([^\W\d_])[)^]", equation)
    unknown, variable = choose_unknown(names, applied)
    _refuse_other_arguments(equation, unknown, variable)
    tree = parse_formula(equation, [variable, unknown], series=[unknown], variable=variable)
    if (unknown, variable) != ("f", "x"):
        text.remark(f"the series is {unknown}, in powers of {variable}")
    return solve(tree, _first_terms(first), text.modulus, variable=variable)


def _refuse_other_arguments(equation: str, unknown: str, variable: str) -> None:
    """Beside f(x), nobody means f(x-1) as a product, though beside a bare f they do."""
    f, x = re.escape(unknown), re.escape(variable)
    if re.search(rf"{f} ?\^ ?[({{]? ?-1 ?[)}}]? ?\(-?{x}[)^]", equation):
        raise InputError(
            f"{unknown}^-1({variable}) may be a reversion; for the reciprocal write "
            f"1/{unknown}({variable})"
        )
    brackets = re.findall(rf"{f} ?\(([^()]*)\)", equation)
    other = [inner for inner in brackets if re.search(r"\w ?[-+]", inner)]
    if other and any(re.fullmatch(rf"[- ]*{x}[ ^{{}}0-9]*", inner) for inner in brackets):
        raise InputError(
            f"cannot use {unknown}({other[0][:24]}); a series can be taken at {variable}^k only, "
            f"and a recurrence is no equation of series. For a product write {unknown}*(...)"
        )


def choose_unknown(names: Collection[str], applied: Collection[tuple[str, str]]) -> tuple[str, str]:
    """The names of the series and of its variable. `applied` has (A, z) for each A(z)."""
    if len(names) > 2:
        raise InputError(
            f"the equation holds {', '.join(sorted(names)[:4])}; write it in one series and its "
            "variable, such as f and x. Parameters are allowed only after gf:"
        )
    if len(names) < 2:
        if set(names) <= {"x", "z"}:
            raise InputError("the equation does not hold f; give one such as x*f^2-f+1")
        return next(iter(names)), "x"
    a, b = names
    for first, second in zip(_clues(a, b, applied), _clues(b, a, applied), strict=True):
        if first != second:
            return (a, b) if first else (b, a)
    raise InputError(f"it is not clear whether {a} or {b} is the series; name it f, in powers of x")


def _clues(unknown: str, variable: str, applied: Collection[tuple[str, str]]) -> list[bool]:
    """What speaks for these roles of the two names, the strongest first."""
    return [
        unknown == "f" or variable == "x",
        unknown.isupper() and not variable.isupper(),
        (unknown, variable) in applied,
        unknown in "guwy" and variable in "qtz",
    ]


def _first_terms(text: str) -> list[Term]:
    """A list. Unlike a word of bits, 10 is here one term."""
    text = re.sub(r"^\s*\w\(0\)\s*=", "", text).strip().removesuffix(".")
    if re.fullmatch(r"[-+]?\d+(/\d+)?", text):
        return [parse_term(text)]
    wanted = Text(text)
    return list(read_terms(wanted)) if wanted.lines else []
