"""`equation:`, the power series that solves an algebraic or a Mahler equation."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations.choice import RootError, choose
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.numerator import DegenerateError, equation_of
from apwen_sym.algebra.equations.quotients import as_quotient
from apwen_sym.algebra.equations.reduction import reduced_root
from apwen_sym.algebra.equations.reflection import REFLECTED
from apwen_sym.algebra.equations.roots import Prefix, Root, identify, roots, separating_prefixes
from apwen_sym.algebra.numbers import NoResidueError
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.printing import list_text
from apwen_sym.definitions.digits import Recursion
from apwen_sym.definitions.generating import GeneratingFunction, notes_on
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import Seq, as_index
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.definition import Definition, read_equation
from apwen_sym.syntax.tree import Node


class EquationSeries(GeneratingFunction):
    """The coefficients of a root of an equation.

    >>> catalan = EquationSeries.of(Equation.of_rows([[1], [-1], [0, 1]]))
    >>> catalan.prefix(6), str(catalan), str(catalan.residues(3))
    ([1, 1, 2, 5, 14, 42], 'equation:x*f^2-f+1', 'equation:x*f^2+2*f+1')
    """

    def __init__(self, root: Root, notes: Iterable[str] = ()) -> None:
        super().__init__(root.domain, notes)
        self._root = root

    @staticmethod
    def of(
        equation: Equation, first_terms: Iterable[object] = (), notes: Iterable[str] = ()
    ) -> EquationSeries:
        """The one root of `equation`, which may be reducible, that starts with these terms."""
        return EquationSeries(choose(equation, tuple(equation.domain.reduce(first_terms))), notes)

    @cached_property
    def first_terms(self) -> Prefix:
        """The fewest terms that tell it from the other roots of the equation that it prints."""
        root = self._root
        terms = (*root.start, root.seed)
        for n in range(len(terms)):
            found, unsettled = roots(root.equation, terms[:n])
            if not root.equation.arguments:
                own = [(*other.start, other.seed) for other in found].index(terms)
                return separating_prefixes(found)[own]
            if len(found) == 1 and not unsettled:
                return terms[:n]
        return terms

    @property
    def letters(self) -> frozenset[Term] | None:
        if self.modulus != 2 or (minimal := self._minimal()) is None:
            return None
        return frozenset({"f": {0}, "x*f+f+1": {1}}.get(str(minimal), {0, 1}))

    def _expansion(self, n: int) -> Polynomial:
        return self._root.expansion(n)

    def _minimal(self) -> Equation | None:
        return self._rational if self._root.equation.arguments else self._root.equation

    def as_family(self) -> Equation | None:
        equation = self._root.equation
        return equation if self.parameters and not equation.arguments else None

    def as_mahler_equation(self) -> Equation | None:
        equation = self._root.equation
        return equation if equation.arguments and self._domain == Q else None

    @cached_property
    def _rational(self) -> Equation | None:
        return as_quotient(self._root)

    @cached_property
    def _recursion(self) -> Recursion | None:
        return Recursion.of(self._root)

    @property
    def can_jump(self) -> bool:
        return self._recursion is not None or super().can_jump

    def _term(self, n: int) -> Term:
        if self._recursion is None:
            return super()._term(n)
        return self._recursion.term(as_index(n, "the index"))

    def as_automaton(self) -> UniformForm | None:
        return super().as_automaton() if self._recursion is None else self._automaton

    @cached_property
    def _automaton(self) -> UniformForm | None:
        return None if self._recursion is None else self._recursion.automaton()

    def _reduction(self, p: int) -> Seq | None:
        root = self._root
        if root.equation.arguments and self._rational is not None:
            root = identify(self._rational, root.prefix)
        reduced = reduced_root(root, p)
        return None if reduced is None else EquationSeries(reduced, self.notes)

    def __reduce__(self) -> tuple[object, ...]:
        return EquationSeries.of, (self._root.equation, self.first_terms, self.notes)

    def __str__(self) -> str:
        stated = f" (mod {self.modulus})" if self._misreads_over_q else ""
        suffix = f";{list_text(self.first_terms)}" if self.first_terms else ""
        return f"equation:{self._root.equation}{stated}{suffix}"

    @cached_property
    def _misreads_over_q(self) -> bool:
        """Whether the text of an equation over GF(p) would name a series over Q without residues.

        If that series has them, they solve the equation and start alike, so they are this one.
        """
        if (p := self.modulus) is None:
            return False
        equation = self._root.equation
        try:
            lifted = _named_root(
                Equation.of(Q, equation.terms, equation.arguments), self.first_terms
            )
            return lifted is not None and EquationSeries(lifted)._reduced(p) is None
        except (LimitError, NoResidueError):
            return True


def parse(text: str) -> Definition:
    return read_equation(text)


def build(definition: Definition, setting: Setting) -> Seq:
    """The root that has the first terms, or its residues.

    With a modulus p, an equation that names a series over Q stands for that series. It is solved
    over GF(p) only if it names none, or if the text states that it holds modulo p.
    """
    tree, variable, p = definition.tree, definition.variable, setting.modulus
    if p is None or definition.parameters:
        if definition.modulus is not None:
            raise InputError("an equation with parameters is solved over Q; drop its (mod ...)")
        equation = equation_of(tree, domain_of(definition.parameters), variable)
        notes = notes_on(variable, definition.parameters)
        return EquationSeries.of(equation, setting.first_terms, notes)
    problem = _Modular(tree, variable, tuple(Q.reduce(setting.first_terms)), p)
    return problem.solved(stated=definition.modulus is not None)


class _Modular(NamedTuple):
    """An equation whose root is `wanted` modulo p."""

    tree: Node
    variable: str
    wanted: Prefix
    p: int

    def solved(self, *, stated: bool) -> Seq:
        try:
            equation = equation_of(self.tree, Domain(self.p), self.variable)
            if not stated and (residues := self._from_q()) is not None:
                return residues
            return self._over_the_field(equation)
        except (DegenerateError, RootError) as error:
            if isinstance(error, RootError) and not (stated and error.several):
                raise
            failure = error
        note = f"modulo {self.p} the equation does not single out a series, so its root over Q"
        return self._from_q(f"{note} was reduced") or self._scaled(failure)

    def _from_q(self, *notes: str) -> Seq | None:
        """The residues of the series that the equation names over Q, or None if it names none."""
        p = excerpt(self.p)
        try:
            root = _named_root(equation_of(self.tree, Q, self.variable), self.wanted)
        except LimitError:
            doubt(
                f"over Q the equation is past the limits, so it was solved over GF({p}); that root "
                "need not be the residues of one over Q"
            )
            return None
        except InputError:
            return None
        try:
            return None if root is None else EquationSeries(root, notes).residues(self.p)
        except NoResidueError as error:
            mend = f"end the equation with (mod {p}) to solve it over GF({p})"
            raise NoResidueError(f"{error}, or {mend}") from None

    def _over_the_field(self, equation: Equation) -> EquationSeries:
        root = choose(equation, tuple(equation.domain.reduce(self.wanted)))
        if root.equation.degree == equation.degree or REFLECTED in equation.arguments:
            return EquationSeries(root)
        # Such a root need not be the reduction of one over Q: f^2 = 1 + 2x gives 1 modulo 2.
        factor = excerpt(str(root.equation), 80)
        return _doubted(root, f"the equation was solved over {root.domain}, as {factor} = 0")

    def _scaled(self, failure: InputError) -> EquationSeries:
        """The root over GF(p) of the equation once its denominators are cleared over Q."""
        equation, field = equation_of(self.tree, Q, self.variable), Domain(self.p)
        if isinstance(failure, RootError) or (scaled := equation.reduced(field)).degree < 1:
            raise failure
        divisors = tuple(divisor.reduced(field) for divisor in equation.divisors)
        root = choose(
            replace(scaled.normalised(), divisors=divisors), tuple(field.reduce(self.wanted))
        )
        note = f"the equation was scaled to coprime integers before it was reduced modulo {self.p}"
        return _doubted(root, note)


def _doubted(root: Root, note: str) -> EquationSeries:
    doubt(note)
    return EquationSeries(root, [note])


def _named_root(equation: Equation, wanted: Prefix) -> Root | None:
    """The root that the first terms single out, if they do."""
    # First terms that are residues mostly fail here, which spares the factoring.
    n = min(len(wanted), 64)
    if equation.at(Q.polynomial(wanted[:n]), n).is_zero():
        with suppress(RootError):
            return choose(equation, wanted)
    return None
