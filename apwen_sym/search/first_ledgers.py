"""The text that release 0.1.0 made of a `where`, by which its ledgers know their tasks.

That release printed a formula after Z3 had simplified it, and Z3 orders the parts by its history
of making and freeing terms. So the text is made here by the very same calls, in the same order.
It serves only to look tasks up: what is solved is always the text of formulas.py.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache

import z3

from apwen_sym.search.constraints import Formula
from apwen_sym.search.formulas import OUR_NAME
from apwen_sym.search.guard import as_formulas, replaced
from apwen_sym.search.keys import Spelling, is_extra
from apwen_sym.search.problem import Problem
from apwen_sym.search.unknowns import Unknowns
from apwen_sym.support.solvers import main_context

_OUR_DECLARATION = re.compile(r"^\(declare-fun [skt](\.[0-9]+)+ \(\) Bool\)$", re.MULTILINE)


class _NamedUnknowns(Unknowns):
    terms = 0

    def _variable(self, name: str) -> z3.BoolRef:
        if name.startswith("t."):
            self.terms = max(self.terms, int(name[2:]) + 1)
        return z3.Bool(name)


@main_context()
def spellings(
    problems: Sequence[Problem], functions: Sequence[Callable[[Unknowns], object]]
) -> list[Spelling]:
    """The texts after each likely history. Call it before making any formula.

    Those are the history of this process, none, and that of the earlier searches that came here.
    """
    found: list[Spelling] = []
    known = [problem for problem in problems if not is_extra(problem)]
    for context in z3.main_ctx(), z3.Context(), _lasting_context():
        # A function that fails here fails again, and is reported, when the search calls it.
        with suppress(Exception), replaced(z3.z3, "_main_ctx", context):
            found.append({p.lengths: _formula(p, functions) for p in known})
    return found


@cache
def _lasting_context() -> z3.Context:
    return z3.Context()


def was_misread(names: Iterable[str]) -> bool:
    """Whether that release took a user's variable with one of these names for something else."""
    return any(OUR_NAME.fullmatch(x) or re.fullmatch(r"true|false|a![0-9]+", x) for x in names)


def _formula(problem: Problem, functions: Iterable[Callable[[Unknowns], object]]) -> Formula:
    unknowns, printer = _NamedUnknowns(problem), z3.SimpleSolver()
    for function in functions:
        printer.add(as_formulas(function(unknowns)))
    return Formula(_OUR_DECLARATION.sub("", printer.sexpr()), unknowns.terms)
