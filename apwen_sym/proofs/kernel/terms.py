"""Quantifier-free terms over the integers, held as SMT-LIB text.

Z3's own Python terms are not used here, because they have a truth value: with them
`x == y and z` quietly means `x == y`, and a statement would lose a conjunct.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate
from typing import NoReturn, SupportsIndex, TypeAlias, cast

from apwen_sym.errors import LimitError, ProofError
from apwen_sym.proofs.kernel.infix import KEYWORDS, Name, infix

MAX_CHARACTERS = 1_000_000
MAX_DIGITS = 1_000
_POWERS = "write n * n, or define a power by recursion"


class Sort(StrEnum):
    """What a term stands for."""

    INTEGER = "Int"
    FORMULA = "Bool"


@dataclass(frozen=True, eq=False, repr=False)
class Symbol:
    """A constant, a variable, or a function of `arity` integers. Equal only to itself."""

    name: str
    arity: int
    sort: Sort
    # A variable's name as its author typed it, which SMT-LIB may not allow.
    label: str = ""

    @property
    def text(self) -> str:
        """The name in SMT-LIB, marked so that it is never one of a solver's own words."""
        return f"${self.name}"

    def __call__(self, *arguments: Value) -> Term:
        if len(arguments) != self.arity:
            raise ProofError(f"{self.name} takes {self.arity} arguments, not {len(arguments)}")
        applied = combine(self.text, self.sort, *map(integer, arguments))
        return Term(applied.text, self.sort, applied.symbols | {self})

    def __repr__(self) -> str:
        return names([self])[self.text].shown


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """An integer or a formula, built with Python's operators.

    Integers have `+ - * // %` and the comparisons. `//` and `%` are those of SMT-LIB, which are
    Python's for a positive divisor. Formulas have `& | ^ ~`, `==`, `implies` and `select`.

    >>> n = Symbol("n", 0, Sort.INTEGER)()
    >>> (n > 0).implies(n // 2 < n)
    (n > 0) implies ((n div 2) < n)
    >>> 0 <= n < 5
    Traceback (most recent call last):
    apwen_sym.errors.ProofError: n >= 0 has no truth value in Python; ...
    """

    text: str
    sort: Sort
    symbols: frozenset[Symbol] = frozenset()

    def __repr__(self) -> str:
        return infix(self.text, names(self.symbols))

    def __bool__(self) -> NoReturn:
        raise ProofError(
            f"{self!r:.60} has no truth value in Python; write (a) & (b), (a) | (b) and ~(a) "
            "for and, or and not, and split a chain such as 0 <= j < p"
        )

    def implies(self, conclusion: Term) -> Term:
        """The formula: if this one holds, so does `conclusion`."""
        return _connective("=>", self, conclusion)

    def select(self, then: Value, otherwise: Value) -> Term:
        """The term that is `then` where this formula holds, and `otherwise` elsewhere."""
        first, second = _alike(then, otherwise)
        return combine("ite", first.sort, formula(self), first, second)

    def __eq__(self, other: Value) -> Term:  # type: ignore[override]
        return combine("=", Sort.FORMULA, *_alike(self, other))

    def __ne__(self, other: Value) -> Term:  # type: ignore[override]
        return ~(self == other)

    def __invert__(self) -> Term:
        return _connective("not", self)

    def __and__(self, other: Term) -> Term:
        return _connective("and", self, other)

    def __or__(self, other: Term) -> Term:
        return _connective("or", self, other)

    def __xor__(self, other: Term) -> Term:
        if self.sort is Sort.INTEGER and not isinstance(other, Term):
            raise ProofError("^ is the exclusive or of formulas, not a power; " + _POWERS)
        return _connective("xor", self, other)

    # Reached only with a Python value on the left, which these refuse in our own words.
    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __lt__(self, other: Value) -> Term:
        return _comparison("<", self, other)

    def __le__(self, other: Value) -> Term:
        return _comparison("<=", self, other)

    def __gt__(self, other: Value) -> Term:
        return _comparison(">", self, other)

    def __ge__(self, other: Value) -> Term:
        return _comparison(">=", self, other)

    def __neg__(self) -> Term:
        return _arithmetic("-", self)

    def __add__(self, other: Value) -> Term:
        return _arithmetic("+", self, other)

    def __radd__(self, other: int) -> Term:
        return _arithmetic("+", other, self)

    def __sub__(self, other: Value) -> Term:
        return _arithmetic("-", self, other)

    def __rsub__(self, other: int) -> Term:
        return _arithmetic("-", other, self)

    def __mul__(self, other: Value) -> Term:
        return _arithmetic("*", self, other)

    def __rmul__(self, other: int) -> Term:
        return _arithmetic("*", other, self)

    def __floordiv__(self, other: Value) -> Term:
        return _arithmetic("div", self, other)

    def __mod__(self, other: Value) -> Term:
        return _arithmetic("mod", self, other)

    def __rfloordiv__(self, other: int) -> Term:
        return _arithmetic("div", other, self)

    def __rmod__(self, other: int) -> Term:
        return _arithmetic("mod", other, self)

    def __truediv__(self, other: object) -> NoReturn:
        raise ProofError("terms are integers, which have no /; write // or clear the denominator")

    def __pow__(self, other: object) -> NoReturn:
        raise ProofError(f"terms have no **; {_POWERS}")

    __rtruediv__, __rpow__ = __truediv__, __pow__


Value: TypeAlias = Term | int

FALSE = Term("false", Sort.FORMULA)


def term(value: object) -> Term:
    """A term as it is, or any library's integer as a numeral. Bools and floats are refused."""
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        raise ProofError(f"Python's {value} is not a formula; compare terms of the theory instead")
    if isinstance(value, Symbol):
        raise ProofError(f"{value!r} is a function, not a term; call it, as in {value!r}(n)")
    try:
        number = operator.index(cast(SupportsIndex, value))
    except TypeError:
        raise ProofError(
            f"a {type(value).__name__} is not a term; use integers and symbols"
        ) from None
    if abs(number) >= 10**MAX_DIGITS:
        raise LimitError(f"a numeral has over {MAX_DIGITS} digits; use a symbol for it")
    return Term(f"{number:d}" if number >= 0 else f"(- {-number:d})", Sort.INTEGER)


def integer(value: object) -> Term:
    """The value as an integer term."""
    made = term(value)
    if made.sort is not Sort.INTEGER:
        raise ProofError(f"{made!r:.60} is a formula, not an integer; use .select(1, 0) on it")
    return made


def formula(value: object) -> Term:
    """The value as a formula."""
    made = term(value)
    if made.sort is not Sort.FORMULA:
        raise ProofError(
            f"{made!r:.60} is an integer, not a formula; put brackets round each comparison"
        )
    return made


def combine(head: str, sort: Sort, *arguments: Term) -> Term:
    """The term `(head arguments...)`, or `head` alone. The caller has checked the sorts."""
    text = f"({head} {' '.join(a.text for a in arguments)})" if arguments else head
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"a term has over {MAX_CHARACTERS:,} characters; define a part of it")
    return Term(text, sort, frozenset().union(*(a.symbols for a in arguments)))


def readable(name: str) -> str:
    """A name in SMT-LIB, without the mark on a symbol and the serial number on a variable."""
    return re.sub(r"\$|![0-9]+", "", name)


def names(symbols: Iterable[Symbol]) -> dict[str, Name]:
    """How to show each symbol, by its name in SMT-LIB. No two are shown alike.

    A variable that bears the name of a constant, or of another variable, gets a prime.
    """
    found: dict[str, Name] = {}
    taken = set(KEYWORDS)
    for symbol in sorted(symbols, key=lambda symbol: ("!" in symbol.name, symbol.name)):
        shown = symbol.label or readable(symbol.name)
        while shown in taken:
            shown += "'"
        taken.add(shown)
        found[symbol.text] = Name(shown, symbol.sort is Sort.FORMULA)
    return found


def condition(claim: Term) -> Term | None:
    """The A of a formula "A implies B", joined with the condition of B if it has one.

    There is none if the conclusion is false, as the claim is then just that the condition fails.
    """
    conditions, rest = [], claim.text
    while rest.startswith("(=> "):
        depths = accumulate((character == "(") - (character == ")") for character in rest[4:])
        end = next(i for i, depth in enumerate(depths, 4) if not depth and rest[i] == " ")
        conditions.append(rest[4:end])
        rest = rest[end + 1 : -1]
    if not conditions or rest == FALSE.text:
        return None
    return Term(f"(and true {' '.join(conditions)})", Sort.FORMULA, claim.symbols)


def _alike(first: Value, second: Value) -> tuple[Term, Term]:
    left = term(first)
    return left, formula(second) if left.sort is Sort.FORMULA else integer(second)


def _connective(head: str, *arguments: Term) -> Term:
    return combine(head, Sort.FORMULA, *map(formula, arguments))


def _comparison(head: str, *arguments: Value) -> Term:
    return combine(head, Sort.FORMULA, *map(integer, arguments))


def _arithmetic(head: str, *arguments: Value) -> Term:
    return combine(head, Sort.INTEGER, *map(integer, arguments))
