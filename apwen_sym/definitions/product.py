"""`product:`, the product of P(x^(b^i)) over i ≥ 0.

With b signs for coefficients it is the fixed point of a type II substitution, which needs none of
the algebra. So that is loaded only for any other product.
"""

from __future__ import annotations

from typing import Any

from apwen_sym.algebra.numbers import as_numbers
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.syntax.definition import Definition, read_product
from apwen_sym.syntax.rewriting import monomials
from apwen_sym.syntax.tree import Algebra

MAX_SIGNS = 10**6


def parse(text: str) -> Definition:
    return read_product(text)


def build(definition: Definition, setting: Setting) -> Seq | Substitution:
    base = definition.base
    if definition.kind == "signs":
        signs = Substitution.type_two(definition.text)
        if base in (None, signs.length):
            return signs
        factor = list(signs[1])
    else:
        factor = _coefficients(definition)
    if base is None:
        _require_signs([*factor, 0][: max(len(factor), 2)])
        setting.remark(
            f"the product is in base {len(factor)}, the number of coefficients; "
            "add ';base=B' for another"
        )
    elif base != len(factor) or factor[0] != 1 or not set(factor) <= {1, -1} or base < 2:
        from apwen_sym.definitions.generating import notes_on
        from apwen_sym.definitions.mahler_product import ProductSeries

        return ProductSeries(factor, base, notes_on(definition.variable, definition.parameters))
    return Substitution.type_two([1 if sign == 1 else -1 for sign in factor])


def _coefficients(definition: Definition) -> list[Any]:
    """Those of the factor, up to its leading one."""
    if (terms := monomials(definition.tree, definition.variable)) and min(terms) >= 0:
        degree = max((i for i, c in terms.items() if c), default=0)
        as_integer(degree, "the degree of the factor", limit=MAX_SIGNS)
        return as_numbers(terms.get(i, 0) for i in range(degree + 1))
    from apwen_sym.definitions.mahler_product import multiplied_out

    degree = _Degree(definition.variable).evaluate(definition.tree)
    return multiplied_out(
        definition, as_integer(degree, "the degree of the factor", limit=MAX_SIGNS)
    )


class _Degree(Algebra[int]):
    """A bound on the degree of a polynomial."""

    def __init__(self, variable: str) -> None:
        self._variable = variable

    def number(self, value: int) -> int:
        return 0

    def variable(self, name: str) -> int:
        return int(name == self._variable)

    def add(self, terms: list[int]) -> int:
        return max(terms)

    def multiply(self, a: int, b: int) -> int:
        return a + b

    def divide(self, a: int, b: int) -> int:
        if b:
            raise InputError(
                f"the factor must be a polynomial, with no division by {self._variable}; for a "
                "quotient give its equation, as in 'equation:f(x)=f(x^2)/(1-x);1'"
            )
        return a


def _require_signs(coefficients: list[Any]) -> None:
    for degree, value in enumerate(coefficients):
        if value not in ((1, -1) if degree else (1,)):
            raise InputError(
                f"the coefficient of x^{degree} is {excerpt(value)}; a type II product needs 1, "
                "then 1 or -1 at every power up to a degree of 1 or more. For any other product "
                "add its base, as in ';base=2'"
            )
