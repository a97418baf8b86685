"""Formulas in names that the caller knows beforehand. Nothing is evaluated."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.parser import PARITIES
from apwen_sym.syntax.rewriting import difference, names_of
from apwen_sym.syntax.statement import Statement, composed, head_of
from apwen_sym.syntax.tree import Exponents, Node
from apwen_sym.syntax.weights import EXPONENTIAL, weights_of

MAX_DIGITS = 10**4

_TOO_LARGE = 10**MAX_DIGITS


def parse_formula(
    text: str, names: Collection[str], *, series: Collection[str] = (), variable: str = "x"
) -> Node:
    """The tree of `text`, or of its left side minus its right.

    `names` may occur in it. Those also in `series` are functions of `variable`, and may be
    written f(x). A doubtful reading is raised as a warning.
    """
    left, *others = parse_sides(text, names, series=series, variable=variable)
    if len(others) > 1:
        raise InputError(f"{excerpt(text)} has {len(others) + 1} sides; use at most one =")
    return difference(left, others[0]) if others else left


def parse_sides(
    text: str, names: Collection[str], *, series: Collection[str] = (), variable: str = "x"
) -> list[Node]:
    """The tree of each side of `text`, except a first that only gives a new name, as A(x) does."""
    statement = Statement(text, [*names, *(PARITIES if series else ())])
    statement.read_clauses()
    if "exponential" in statement.openings:
        raise InputError(EXPONENTIAL)
    if statement.rest or statement.initial or statement.modulus is not None:
        raise InputError(f"cannot use the end of {excerpt(text)}; give the formula alone")
    first, *others = sides = statement.sides
    weights = weights_of(statement, first) if others else None
    head = head_of(first) if others and first and first[0].kind == "word" else None
    # A lone new letter is more likely a slip than a name.
    if weights or (head and head.variable == variable):
        sides = others
    if {statement.variable, weights and weights.variable} - {None, variable}:
        raise InputError(f"the formula must be in powers of {variable}")
    trees = statement.trees(sides, series)
    trees = [composed(tree, series, variable) for tree in trees] if series else trees
    if strange := [name for tree in trees for name in names_of(tree) if name not in names]:
        mend = f"the names here are {', '.join(names)}" if names else "use numbers"
        raise InputError(f"cannot read {strange[0]} in the formula; {mend}")
    for sentence in [*statement.parser.slips, *statement.parser.doubts]:
        doubt(f"{excerpt(text)}: {sentence}")
    if weights and weights.exponential:
        raise InputError(EXPONENTIAL)
    return [weights.removed(tree) for tree in trees] if weights else trees


def parse_number(text: str) -> int:
    """The integer that a formula without letters stands for.

    >>> parse_number("10^3 + 9")
    1009
    """
    sides = parse_sides(text, ())
    if len(sides) > 1 or (value := _Numbers().evaluate(sides[0])).denominator > 1:
        raise InputError(f"{excerpt(text)} is not a whole number")
    return value.numerator


class _Numbers(Exponents):
    def number(self, value: int | Fraction) -> Fraction:
        if max(abs(value.numerator), value.denominator) >= _TOO_LARGE:
            raise LimitError(f"a number in the formula is past the limit of {MAX_DIGITS:,} digits")
        return Fraction(value)
