"""The infinite product P(x)·P(x^b)·P(x^(b²))···, for any polynomial P with P(0) = 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from apwen_sym.algebra.coercion import coerce, domain_of
from apwen_sym.algebra.equations.choice import choose
from apwen_sym.algebra.equations.equation import MAX_HEIGHT, Equation
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.printing import multivariate_text
from apwen_sym.algebra.series.formulas import Formulas
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.syntax.definition import Definition


class ProductSeries(EquationSeries):
    """The coefficients of the product of P(x^(b^i)) over i ≥ 0, given P_0 = 1, P_1, ...

    It is the root with f(0) = 1 of the Mahler equation f(x) = P(x)·f(x^b).

    >>> ProductSeries([1, 1, 1], 2).prefix(9)
    [1, 1, 2, 1, 3, 2, 3, 1, 4]
    """

    def __init__(self, coefficients: Sequence[Any], base: int, notes: Iterable[str] = ()) -> None:
        self._base = as_integer(base, "the base of a product", least=2, limit=MAX_HEIGHT)
        if len(coefficients) > MAX_HEIGHT + 1:
            raise LimitError(f"the degree of the product is past the limit of {MAX_HEIGHT:,}")
        if (first := coefficients[0] if coefficients else 0) != 1:
            raise InputError(
                f"the polynomial starts with {excerpt(first)}; a product converges only if P(0) = 1"
            )
        domain, self._coefficients = coerce(coefficients, None)
        whole = domain.whole_multiples(self._coefficients)
        terms = {(1, 0, 0): whole[0]} | {(0, 1, i): -c for i, c in enumerate(whole)}
        equation = Equation.of(domain, terms, ((1, self._base),))
        super().__init__(choose(equation, tuple(self._coefficients[:1])), notes)

    def _expansion(self, n: int) -> Polynomial:
        domain = self._domain
        if n <= 1:
            return domain.polynomial([1])
        rest = domain.dilate(self._expansion(-(-n // self._base)), 1, self._base, n)
        return domain.product(rest, domain.polynomial(self._coefficients), n)

    def __reduce__(self) -> tuple[object, ...]:
        return ProductSeries, (self._coefficients, self._base, self.notes)

    def __str__(self) -> str:
        terms = {(i,): c for i, c in enumerate(self._coefficients) if c}
        return f"product:{multivariate_text(terms, 'x')};base={self._base}"


def multiplied_out(definition: Definition, degree: int) -> list[Any]:
    """The coefficients of the factor, up to its leading one. `degree` is a bound."""
    domain = domain_of(definition.parameters)
    series = Formulas(domain, definition.variable).power_series(definition.tree)
    return list(domain.coefficients(domain.expand(series.expansion, degree + 1))) or [0]
