"""`gf:`, the coefficients of a formula."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from operator import mul

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.integrality import SAMPLED_TERMS, require_residues
from apwen_sym.algebra.equations.numerator import equation_of, equation_of_surd
from apwen_sym.algebra.equations.reduction import reduced_algebraic
from apwen_sym.algebra.equations.roots import identify
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.series.analytic import MAX_DETERMINED, Analytic, Dotted
from apwen_sym.definitions import equation
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.definitions.generating import notes_on
from apwen_sym.definitions.lacunary import mahler_tree
from apwen_sym.definitions.solved import Solvable
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.syntax.definition import Definition, read_formula
from apwen_sym.syntax.rewriting import nodes
from apwen_sym.syntax.tree import DOTS, Node


def parse(text: str) -> Definition:
    return read_formula(text)


def build(definition: Definition, setting: Setting) -> Seq:
    """The series over Q. A text that turned out to be an equation is solved."""
    if definition.kind == "equation":
        return equation.build(definition, setting)
    if "f" in definition.parameters:
        raise InputError("the formula holds f; for an equation in f, put equation: before it")
    tree, variable, parameters = definition.tree, definition.variable, definition.parameters
    if DOTS in nodes(tree):
        return _determined(definition, setting)
    kind = ExponentialSeries if definition.kind == "exponential" else FormulaSeries
    return kind(tree, definition.text, variable, parameters)


def _determined(definition: Definition, setting: Setting) -> Terms:
    domain = domain_of(definition.parameters)
    series = Dotted(domain, definition.variable).power_series(definition.tree)
    if not (n := int(min(series.precision, MAX_DETERMINED))):
        raise InputError("the written levels determine no term; write more of them")
    setting.remark(
        f"the levels before the dots determine {n} terms, and the rest was not guessed; for all "
        "the terms give their rule after jfraction: or sfraction:"
    )
    known = domain.expand(series.expansion, n)
    return Terms(
        domain.terms(_scaled(known, domain) if definition.kind == "exponential" else known, n)
    )


def _scaled(series: Polynomial, domain: Domain) -> Polynomial:
    """Each coefficient times the factorial of its exponent."""
    factorials = accumulate(range(1, len(series)), mul, initial=1)
    if domain.parameters:
        return domain.of_scalars([series[i] * factor for i, factor in enumerate(factorials)])
    # Over one denominator, a single division takes the place of a gcd for each term.
    scaled = list(map(mul, series.numer().coeffs(), factorials))
    return domain.of_scalars(scaled) / series.denom()


class FormulaSeries(Solvable):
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
        self._series = Analytic(self._domain, variable).power_series(tree)

    def _expansion(self, n: int) -> Polynomial:
        return self._series.expansion(n)

    def _minimal(self) -> Equation | None:
        with suppress(LimitError):
            return self._series.equation()
        return None

    def as_family(self) -> Equation | None:
        tree, _, variable, parameters = self._given
        return equation_of_surd(tree, self._domain, variable) if parameters else None

    def _equation(self) -> Equation | None:
        tree, _, variable, _ = self._given
        found = mahler_tree(tree, variable)
        return None if found is None else equation_of(found, self._domain, variable)

    def _reduction(self, p: int) -> Seq | None:
        if (minimal := self._minimal()) is None:
            require_residues(self.prefix(SAMPLED_TERMS), p)
            return None
        series, root = self._series, identify(minimal, self.prefix)
        reduced = reduced_algebraic(root, p, series.is_bounded(p), lambda: series.is_meromorphic(p))
        return None if reduced is None else EquationSeries(reduced, self.notes)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._given

    def __str__(self) -> str:
        return f"gf:{self._given[1]}"


class ExponentialSeries(FormulaSeries):
    """n! times the coefficients. What is known of the formula says nothing of those."""

    def _expansion(self, n: int) -> Polynomial:
        return _scaled(super()._expansion(n), self._domain)

    def _minimal(self) -> None:
        return None

    def as_family(self) -> None:
        return None

    def _equation(self) -> None:
        return None

    def __str__(self) -> str:
        return f"e{super().__str__()}"
