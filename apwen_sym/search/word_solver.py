"""Asking Z3 for the words of one length that obey the criterion and meet the constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import z3

from apwen_sym.criteria.terms import first_failure
from apwen_sym.search import formulas, guard
from apwen_sym.search.constraints import Formula
from apwen_sym.search.problem import Bits, Constraint, Deadline
from apwen_sym.search.sat import is_satisfiable, solver_for, truth
from apwen_sym.search.script import Script, either
from apwen_sym.support.solvers import main_context
from apwen_sym.verdict import Alphabet

Where = Callable[[list[Any]], object]


@dataclass(frozen=True)
class WordSolver:
    """Words are given by their codes. `functions` are the user's `where`."""

    alphabet: Alphabet
    rules: Sequence[Constraint]
    functions: Sequence[Where]
    deadline: Deadline

    def words(self, length: int) -> Iterator[Bits]:
        """The words of this length."""
        script = Script(self.alphabet)
        solver = self._solver(script, length)
        names = [z3.Bool(script.term(i, 0), solver.ctx).decl() for i in range(length)]
        while is_satisfiable(solver, self.deadline):
            word = tuple(int(not one) for one in truth(solver.model(), names))
            if not self._holds(word):
                raise AssertionError(f"Z3's word {word} does not meet the definition")
            yield word
            script.require(either(script.term(i, 1 - bit) for i, bit in enumerate(word)))
            solver.from_string(script.take())

    def is_possible(self, length: int) -> bool:
        """False if no word of this length meets the constraints, whatever the criterion says."""
        solver = self._solver(Script(self.alphabet, criterion=False), length)
        return is_satisfiable(solver, self.deadline)

    @main_context()
    def formula(self, length: int, *, show: bool = False) -> Formula:
        """What the user's functions say of a word of this length."""
        variable = formulas.variables()
        meanings = {f"t.{i}": f"ones[{i}]" for i in range(length)}
        answers = guard.call(self.functions, lambda: list(map(variable, meanings)))
        return formulas.as_constraint(answers, meanings.get, show=show)

    def _solver(self, script: Script, length: int) -> z3.Solver:
        self.deadline.check()
        script.extend(length, self.rules)
        custom = [self.formula(length)] if self.functions else []
        for formula in custom:
            script.include(formula.text)
        solver = solver_for(custom)
        solver.from_string(script.take())
        return solver

    def _holds(self, word: Bits) -> bool:
        """The definitions again, without Z3."""
        terms = [self.alphabet.letters[bit] for bit in word]
        obeys = first_failure(terms, self.alphabet) is None
        return obeys and all(rule.holds_of(word) for rule in self.rules)
