"""A user's Z3 formulas as text, which can go to other processes and into a ledger.

Users see our variable t.3 as the term `apwen("t.3")`, which no variable of theirs can equal. In the
text it gets its own name back, and each of theirs gets one that starts with "own.".
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

import z3
from z3 import z3printer

from apwen_sym.errors import InputError
from apwen_sym.search.constraints import Formula
from apwen_sym.search.guard import reason
from apwen_sym.support.solvers import new_context

# The names in script.py and encoding.py.
OUR_NAME = re.compile(r"(?:[bkostx]|far|seen|up|down)\.(?:step)?[0-9][0-9.]*")

WAVERS = (
    "a `where` function gave another formula when it was asked the same thing again; an iterator "
    "such as zip(...) or combinations(...) is used up by the first call, so make a list of it"
)

_DECLARATION = "(declare-fun apwen (String) Bool)\n"
_USE = re.compile(r'\(apwen\s+"([a-z0-9.]+)"\)')
_SHOWN_USE = re.compile(r'apwen\("([a-z0-9.]+)"\)')
_ATOM = re.compile(r'"[^"]*"|\|[^|]*\||[^\s()]+')
_LONGEST_SHOWN = 300


def _function() -> z3.FuncDeclRef:
    return z3.Function("apwen", z3.StringSort(), z3.BoolSort())


def variables() -> Callable[[str], z3.BoolRef]:
    """Gives, for the name of one of our Booleans, the formula that stands for it."""
    function = _function()
    return cache(lambda name: function(z3.StringVal(name)))


def as_constraint(
    formulas: Sequence[Any],
    meaning: Callable[[str], str | None],
    *,
    show: bool = False,
) -> Formula:
    """Their conjunction. `meaning` says how a user writes one of our Booleans, if it exists."""
    try:
        text, names = _printed(formulas), frozenset[str]()
        if "(declare-" in text:
            renamed, names = _renamed(formulas, "(define-fun" in text)
            text = _printed(renamed)
        used = set(_USE.findall(text))
        if clash := next(filter(OUR_NAME.fullmatch, _ATOM.findall(text)), None):
            raise InputError(f"a `where` formula binds the name {clash}, which is ours; rename it")
        if not all(map(meaning, used)):
            raise InputError(
                "a `where` function gave a formula that was made for other lengths; "
                "build it from the function's own argument"
            )
        text = _USE.sub(r"\1", text)
        if "(declare-" in text or "(define-" in text:
            # Otherwise a fault would show only in the process that solves it.
            declarations = "".join(f"(declare-const {name} Bool)" for name in used)
            z3.parse_smt2_string(declarations + text, ctx=new_context())
    except z3.Z3Exception as error:
        raise InputError(
            f"Z3 cannot take the formula of a `where` function ({reason(error)}); "
            "build it in Z3's main context, from variables with plain names"
        ) from None
    terms = max((int(name[2:]) + 1 for name in used if name.startswith("t.")), default=0)
    shown = _shown(formulas, meaning, len(text)) if show else ""
    return Formula(text, terms, names, shown)


def wavers(first: Formula, again: Callable[[], Formula]) -> bool:
    """Whether a second call gives another formula, beyond the names of the user's variables."""

    def anonymous(formula: Formula) -> str:
        numbers: dict[str, int] = {}
        uses = " ".join(re.sub(r"\(declare-fun .*", "", formula.text).split())
        return re.sub(
            r"own\.\w+", lambda name: f"{numbers.setdefault(name[0], len(numbers))}", uses
        )

    try:
        second = again()
    except Exception:
        # A function that cannot be called again fails loudly wherever that matters.
        return False
    return anonymous(first) != anonymous(second)


def _printed(formulas: Sequence[Any]) -> str:
    # This solver keeps formulas as they were given. Others sort them by the history of the process.
    printer = z3.Solver()
    printer.add(formulas)
    return str(printer.sexpr()).replace(_DECLARATION, "")


def _renamed(formulas: Sequence[Any], recursive: bool) -> tuple[list[Any], frozenset[str]]:
    """The formulas with the user's variables and functions renamed, and the names that they had."""
    theirs = list(_their_symbols(formulas))
    names = [str(symbol.name()) for symbol in theirs]
    if recursive or not theirs:
        # The body of a recursive function is out of reach, and must keep its variables.
        return list(formulas), frozenset(names)
    changes, taken = [], set()
    for number, (symbol, name) in enumerate(zip(theirs, names, strict=True)):
        plain = name.isascii() and name.isidentifier() and name not in taken
        taken.add(name)
        sorts = [symbol.domain(i) for i in range(symbol.arity())]
        twin = z3.Function(f"own.{name if plain else number}", *sorts, symbol.range())
        changes.append((symbol, twin(*(z3.Var(i, sort) for i, sort in enumerate(sorts)))))
    return z3.substitute_funs(z3.And(formulas), *changes).children(), frozenset(names)


def _their_symbols(formulas: Sequence[Any]) -> Iterator[z3.FuncDeclRef]:
    waiting, seen = [z3.And(formulas)], set()
    ours = _function()
    while waiting:
        term = waiting.pop()
        if term.get_id() in seen or z3.is_var(term):
            continue
        seen.add(term.get_id())
        if z3.is_app(term):
            symbol = term.decl()
            if symbol.eq(ours):
                continue
            if symbol.kind() == z3.Z3_OP_UNINTERPRETED and symbol.get_id() not in seen:
                seen.add(symbol.get_id())
                yield symbol
        waiting += reversed(term.children())


def _shown(formulas: Sequence[Any], meaning: Callable[[str], str | None], size: int) -> str:
    """The formulas as Z3 understood them, in the user's terms. A long list is cut to its start."""
    whole = formulas[0] if len(formulas) == 1 else z3.And(formulas) if formulas else True
    # Z3's printer is slow, so the whole is tried only if it may fit.
    for most in (_LONGEST_SHOWN, 3)[size > 2 * _LONGEST_SHOWN :]:
        formatter, out = z3printer.Formatter(), io.StringIO()
        formatter.max_args, formatter.max_visited = most, _LONGEST_SHOWN // 4
        z3printer.PP()(out, formatter(z3.BoolSort().cast(whole)))
        shown = _SHOWN_USE.sub(lambda use: f"{meaning(use[1])}", " ".join(out.getvalue().split()))
        # Z3 prints an empty disjunction as a bare "Or".
        shown = re.sub(r"\b(Or|And)\b(?!\()", r"\1([])", shown)
        if len(shown) <= _LONGEST_SHOWN:
            return shown
    return f"{shown[:_LONGEST_SHOWN]}..."
