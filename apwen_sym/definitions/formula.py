"""`gf:`, the coefficients of a formula."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.integrality import SAMPLED_TERMS, require_residues
from apwen_sym.algebra.equations.reduction import reduced_algebraic
from apwen_sym.algebra.equations.roots import identify
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.series.formulas import Formulas
from apwen_sym.definitions import equation
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.definitions.generating import GeneratingFunction, notes_on
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import Seq
from apwen_sym.syntax.definition import Definition, read_formula
from apwen_sym.syntax.tree import Node
from apwen_sym.syntax.weights import EXPONENTIAL


def parse(text: str) -> Definition:
    return read_formula(text)


def build(definition: Definition, setting: Setting) -> Seq:
    """The series over Q. A text that turned out to be an equation is solved."""
    if definition.kind == "equation":
        return equation.build(definition, setting)
    if definition.kind == "exponential":
        raise InputError(EXPONENTIAL)
    if "f" in definition.parameters:
        raise InputError("the formula holds f; for an equation in f, put equation: before it")
    return FormulaSeries(
        definition.tree, definition.text, definition.variable, definition.parameters
    )


class FormulaSeries(GeneratingFunction):
    """The coefficients of a formula in `variable`, over Q. `text` is what it prints after gf:.

    >>> catalan = build(parse("(1-sqrt(1-4*x))/(2*x)"), Setting())
    >>> catalan.prefix(6), catalan.as_equation().rows
    ([1, 1, 2, 5, 14, 42], ((1,), (-1,), (0, 1)))
    """

    def __init__(
        self, tree: Node, text: str, variable: str = "x", parameters: Sequence[str] = ()
    ) -> None:
        super().__init__(domain_of(parameters), notes_on(variable, parameters))
        self._given = tree, text, variable, tuple(parameters)
        self._series = Formulas(self._domain, variable).power_series(tree)

    def _expansion(self, n: int) -> Polynomial:
        return self._series.expansion(n)

    def _minimal(self) -> Equation | None:
        with suppress(LimitError):
            return self._series.equation()
        return None

    def _reduction(self, p: int) -> Seq | None:
        if (minimal := self._minimal()) is None:
            require_residues(self.prefix(SAMPLED_TERMS), p)
            return None
        series, root = self._series, identify(minimal, self.prefix)
        reduced = reduced_algebraic(root, p, series.is_bounded(p), lambda: series.is_meromorphic(p))
        return None if reduced is None else EquationSeries(reduced, self.notes)

    def __reduce__(self) -> tuple[object, ...]:
        return FormulaSeries, self._given

    def __str__(self) -> str:
        return f"gf:{self._given[1]}"
