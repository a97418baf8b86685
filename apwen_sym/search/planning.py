"""From a question to its problems, and to tasks for those that no theorem settles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from apwen_sym.errors import LimitError
from apwen_sym.search import tasks
from apwen_sym.search.bases import is_excluded
from apwen_sym.search.constraints import Formula
from apwen_sym.search.encoding import is_affordable
from apwen_sym.search.family import MAX_LENGTH, Family
from apwen_sym.search.keys import Spelling
from apwen_sym.search.ledger import may_hold_first_formulas
from apwen_sym.search.problem import Constraint, Problem
from apwen_sym.search.tasks import MAX_CUBES, Engine, Task
from apwen_sym.support.files import PathLike
from apwen_sym.support.integers import as_integer

if TYPE_CHECKING:
    from apwen_sym.search.unknowns import Unknowns


@dataclass(frozen=True)
class Plan:
    """The `tasks` cover the `problems`, but for those whose constant length is in `empty_bases`.

    A ledger knows the search by the tasks `in_ledger`, and perhaps its formulas by `spellings`.
    """

    problems: Sequence[Problem]
    empty_bases: tuple[int, ...]
    tasks: Sequence[Task]
    in_ledger: Sequence[Task]
    spellings: Sequence[Spelling] = ()

    @property
    def formulas(self) -> list[tuple[Problem, Formula]]:
        """Each problem for which the `where` was called, with what it gave."""
        return [(p, r) for p in self.problems for r in p.constraints if isinstance(r, Formula)]


@dataclass(frozen=True)
class Planner:
    """A question, and the means that may be used on it. With an `engine`, no theorem is."""

    family: Family
    rules: tuple[Constraint, ...]
    functions: Sequence[Callable[[Unknowns], object]]
    engine: Engine | None
    bases_theorem: bool

    def plan(self, cubes: int | None, ledger: PathLike | None = None) -> Plan:
        """The work for one run. Each `where` is called afresh."""
        if cubes is not None:
            cubes = as_integer(cubes, "the number of cubes", least=1, limit=MAX_CUBES)
        plain, texts = self._plain_problems(unequal_pairs=self.engine is not None), []
        if self.functions and may_hold_first_formulas(ledger):
            from apwen_sym.search.first_ledgers import spellings

            texts = spellings(list(filter(self._gets_formula, plain)), self.functions)
        problems = self._with_formulas(plain)
        empty = tuple(sorted({p.lengths[0] for p in problems if self._is_settled(p)}))
        in_ledger = work = tasks.plan(problems, self.engine, cubes, self._is_settled)
        if ledger is not None and empty and empty[-1] <= MAX_LENGTH:
            # One ledger serves with the theorem and without, wherever the second is in the limits.
            with suppress(LimitError):
                in_ledger = tasks.plan(problems, self.engine, cubes)
        plan = Plan(problems, empty, work, in_ledger)
        if texts:
            from apwen_sym.search.first_ledgers import was_misread

            if not any(was_misread(formula.names) for _, formula in plan.formulas):
                return replace(plan, spellings=texts)
        return plan

    def every_problem(self) -> list[Problem]:
        """The problems as they are when no theorem is used."""
        unaided = replace(self, bases_theorem=False)
        return unaided._with_formulas(unaided._plain_problems(unequal_pairs=True))

    def _is_settled(self, problem: Problem) -> bool:
        """The theorem on bases needs a constant length, and holds under any constraint."""
        allowed = self.bases_theorem and self.engine is None and problem.is_constant
        return allowed and is_excluded(len(self.family.letters), problem.lengths[0])

    def _gets_formula(self, problem: Problem) -> bool:
        """A settled problem needs none, but a slip in the `where` should still come to light."""
        return not self._is_settled(problem) or is_affordable(problem)

    def _with_formulas(self, problems: list[Problem]) -> list[Problem]:
        if not self.functions:
            return problems
        from apwen_sym.search.unknowns import formula_for

        first = next(filter(self._gets_formula, problems), None)
        return [
            p._replace(constraints=(*self.rules, formula_for(p, self.functions, show=p is first)))
            if self._gets_formula(p)
            else p
            for p in problems
        ]

    def _plain_problems(self, *, unequal_pairs: bool) -> list[Problem]:
        """The problems before any `where` is called."""
        family, rules = self.family, self.rules
        problems = family.problems(unequal_pairs=unequal_pairs, settled=self._is_settled)
        ordered = (
            family.codes is None
            and len(set(family.spans[1:])) == 1
            and all(rule.intrinsic for rule in rules)
            and not self.functions
        )
        if rules or ordered:
            problems = [
                problem._replace(constraints=rules, ordered=ordered and problem.codes is None)
                for problem in problems
                if all(rule.fits(problem) for rule in rules)
            ]
        return problems
