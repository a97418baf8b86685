"""A series that may be proved equal to a root of an equation, or to an automatic sequence."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, reduce

from apwen_sym.algebra.equations.choice import choose
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.definitions.generating import GeneratingFunction
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import Term
from apwen_sym.support.arrays import Array


class Solvable(GeneratingFunction):
    """Where its definition gives it such a twin, that makes its terms and all its offers."""

    def _equation(self) -> Equation | None:
        """An algebraic or a Mahler equation that follows from the definition."""
        return None

    def _find_twin(self) -> Seq | None:
        """The series is a root, so it is the only one with its first terms if there is just one."""
        try:
            if self.parameters or (equation := self._equation()) is None:
                return None
            n = min(2 * equation.height + 16, 512)
            first = self._domain.terms(self._domain.expand(self._expansion, n), n)
            return EquationSeries(choose(_primitive(equation), tuple(first)), self.notes)
        except InputError:
            return None

    @cached_property
    def _twin(self) -> Seq | None:
        return self._find_twin()

    def _chunks_for(self, n: int) -> Iterator[Array]:
        if self._twin is None:
            return self._own_chunks(n)
        return self._twin._chunks_for(n) if n else self._twin.chunks()

    def _own_chunks(self, n: int) -> Iterator[Array]:
        return super()._chunks_for(n)

    @property
    def letters(self) -> frozenset[Term] | None:
        return None if self._twin is None else self._twin.letters

    @property
    def can_jump(self) -> bool:
        return self._twin is not None and self._twin.can_jump

    @property
    def is_given_by_equation(self) -> bool:
        return self._twin is None or self._twin.is_given_by_equation

    def _term(self, n: int) -> Term:
        return super()._term(n) if self._twin is None else self._twin._term(n)

    def as_automaton(self) -> UniformForm | None:
        return None if self._twin is None else self._twin.as_automaton()

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        twin = self._twin
        return super().as_equation(modulus) if twin is None else twin.as_equation(modulus)

    def as_mahler_equation(self) -> Equation | None:
        return None if self._twin is None else self._twin.as_mahler_equation()

    def residues(self, p: int) -> Seq:
        return super().residues(p) if self._twin is None else self._twin.residues(p)


def _primitive(equation: Equation) -> Equation:
    """The equation without a factor in x alone, which would hide that it has an automaton."""
    rows = equation.coefficients
    common = reduce(lambda a, b: a.gcd(b), rows.values()).numer()
    terms = {
        (*powers, i): int(c)
        for powers, row in rows.items()
        for i, c in enumerate((row.numer() // common).coeffs())
    }
    return Equation.of(equation.domain, terms, equation.arguments).normalised()
