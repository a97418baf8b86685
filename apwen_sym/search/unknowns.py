"""The variables that a user's own Z3 formula may mention."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import z3

from apwen_sym.errors import InputError
from apwen_sym.search import formulas, guard
from apwen_sym.search.constraints import Formula
from apwen_sym.search.encoding import Variables
from apwen_sym.search.family import letter_index
from apwen_sym.search.problem import Problem
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.solvers import main_context


class Unknowns:
    """The unknown substitution σ, its coding and its sequence, at one choice of image lengths.

    A function passed as `where` receives one and returns a Z3 formula. Offsets and terms count
    from 0. Each call builds one small formula. Join formulas with `z3.Or`, `z3.And` and the rest:
    Python's own `or`, `if` and `in` cannot know whether one is true, and raise `InputError`.

    >>> from apwen_sym import search_substitutions
    >>> ends_in_minus = lambda u: u.image(1, u.length(1) - 1, -1)
    >>> [str(found) for found in search_substitutions("pm1", length=3, where=ends_in_minus)]
    ['+->++-,-->--+', '+->+--,-->-++']
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._names = Variables(problem)

    @property
    def letters(self) -> tuple[Letter, ...]:
        """The letters of σ. The fixed point starts with the first."""
        return self._problem.letters

    def length(self, letter: Letter) -> int:
        """The length of σ(letter)."""
        return self._problem.lengths[letter_index(letter, self.letters)]

    def image(self, letter: Letter, offset: int, value: Letter) -> z3.BoolRef:
        """σ(letter) has the letter `value` at `offset`."""
        place = self._place(letter, offset)
        return self._literal(self._names.cell(*place, letter_index(value, self.letters)))

    def same(self, letter: Letter, offset: int, other: Letter, other_offset: int) -> z3.BoolRef:
        """σ(letter) at `offset` and σ(other) at `other_offset` hold the same letter."""
        values = self.letters[1:]
        return z3.And(
            [self.image(letter, offset, c) == self.image(other, other_offset, c) for c in values]
        )

    def code(self, letter: Letter, value: int) -> z3.BoolRef:
        """The coding takes `letter` to `value`."""
        return self._literal(self._names.code(letter_index(letter, self.letters), self._bit(value)))

    def term(self, n: int, value: int) -> z3.BoolRef:
        """Term n of the coded sequence is `value`. The encoding is made deep enough to hold it."""
        n = _position(n, "the index of a term")
        return self._literal(self._names.term(n, self._bit(value)))

    def _bit(self, value: int) -> int:
        return letter_index(value, self._problem.alphabet.letters)

    def _place(self, letter: Letter, offset: int) -> tuple[int, int]:
        offset, length = _position(offset, "an offset"), self.length(letter)
        if offset >= length:
            raise InputError(
                f"the image of {letter} has no offset {excerpt(offset)}, as its length is {length}"
            )
        return letter_index(letter, self.letters), offset

    def _literal(self, text: str) -> z3.BoolRef:
        name = text.removeprefix("(not ").removesuffix(")")
        return self._variable(name) if name == text else z3.Not(self._variable(name))

    def _variable(self, name: str) -> z3.BoolRef:
        return self._variables(name)

    @cached_property
    def _variables(self) -> Callable[[str], z3.BoolRef]:
        return formulas.variables()


def _position(value: object, name: str) -> int:
    if isinstance(value, z3.ExprRef):
        raise InputError(
            f"{name} must be a Python integer, not the Z3 term {excerpt(value)}; "
            "write z3.And([... for n in range(...)]) for all n, or z3.Or for some"
        )
    return as_integer(value, name, least=0)


@main_context()
def formula_for(
    problem: Problem, functions: Iterable[Callable[[Unknowns], object]], *, show: bool = False
) -> Formula:
    """What the functions say of this problem. With `show`, it can also be put in words."""
    unknowns, names, letters = Unknowns(problem), Variables(problem), problem.letters
    meanings = {names.code(i, 0): f"code({a}, 1)" for i, a in enumerate(letters)}
    for name, (i, t, c) in names.unknowns().items():
        meanings[name] = f"image({letters[i]}, {t}, {letters[c]})"

    def meaning(name: str) -> str | None:
        return f"term({name[2:]}, 1)" if name.startswith("t.") else meanings.get(name)

    formula = formulas.as_constraint(guard.call(functions, lambda: unknowns), meaning, show=show)
    lengths = ",".join(map(str, problem.lengths))
    return replace(formula, shown=f"`where`, at lengths {lengths}: {formula.shown}")
