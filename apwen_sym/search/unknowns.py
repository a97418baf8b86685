"""The variables that a user's own Z3 formula may mention."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

import z3

from apwen_sym.errors import InputError
from apwen_sym.search.constraints import Formula
from apwen_sym.search.encoding import Variables
from apwen_sym.search.family import letter_index
from apwen_sym.search.problem import Problem
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.integers import as_integer, excerpt

_OUR_DECLARATION = re.compile(r"^\(declare-fun [skt](\.[0-9]+)+ \(\) Bool\)$", re.MULTILINE)


class Unknowns:
    """The unknown substitution σ, its coding and its sequence, at one choice of image lengths.

    A function passed as `where` receives one and returns a Z3 formula. Offsets and terms count
    from 0. Each call builds one small formula.

    >>> from apwen_sym import search_substitutions
    >>> ends_in_minus = lambda u: u.image(1, u.length(1) - 1, -1)
    >>> [str(found) for found in search_substitutions("pm1", length=3, where=ends_in_minus)]
    ['+->++-,-->--+', '+->+--,-->-++']
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._names = Variables(problem)
        self._terms = 0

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
        return _literal(self._names.cell(*place, letter_index(value, self.letters)))

    def same(self, letter: Letter, offset: int, other: Letter, other_offset: int) -> z3.BoolRef:
        """σ(letter) at `offset` and σ(other) at `other_offset` hold the same letter."""
        values = self.letters[1:]
        return z3.And(
            [self.image(letter, offset, c) == self.image(other, other_offset, c) for c in values]
        )

    def code(self, letter: Letter, value: int) -> z3.BoolRef:
        """The coding takes `letter` to `value`."""
        return _literal(self._names.code(letter_index(letter, self.letters), self._bit(value)))

    def term(self, n: int, value: int) -> z3.BoolRef:
        """Term n of the coded sequence is `value`. The encoding is made deep enough to hold it."""
        n = as_integer(n, "the index of a term", least=0)
        self._terms = max(self._terms, n + 1)
        return _literal(self._names.term(n, self._bit(value)))

    def _bit(self, value: int) -> int:
        return letter_index(value, self._problem.alphabet.letters)

    def _place(self, letter: Letter, offset: int) -> tuple[int, int]:
        offset, length = as_integer(offset, "an offset", least=0), self.length(letter)
        if offset >= length:
            raise InputError(
                f"the image of {letter} has no offset {excerpt(offset)}, as its length is {length}"
            )
        return letter_index(letter, self.letters), offset


def _literal(text: str) -> z3.BoolRef:
    name = text.removeprefix("(not ").removesuffix(")")
    return z3.Bool(name) if name == text else z3.Not(z3.Bool(name))


def as_formulas(answer: object) -> list[Any]:
    """What a `where` function returned, as a list of formulas."""
    many = isinstance(answer, Iterable) and not isinstance(answer, str | z3.AstRef)
    formulas = list(answer) if many else [answer]  # type: ignore[call-overload]
    for formula in formulas:
        if not isinstance(formula, bool | z3.BoolRef):
            raise InputError(
                f"a `where` function gave {excerpt(formula)}; return a Z3 formula, or several"
            )
    return formulas


def formula_for(problem: Problem, functions: Iterable[Callable[[Unknowns], object]]) -> Formula:
    """The functions' formulas as text, which can go to other processes and into a ledger."""
    unknowns, printer = Unknowns(problem), z3.SimpleSolver()
    for function in functions:
        printer.add(as_formulas(function(unknowns)))
    return Formula(_OUR_DECLARATION.sub("", printer.sexpr()), unknowns._terms)
