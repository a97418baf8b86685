"""`product:P;base=b`, the product of P(x^(b^i)) over i ≥ 0."""

from __future__ import annotations

from apwen_sym.errors import InputError
from apwen_sym.reading.formula import record
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.support.integers import excerpt


def recognise(text: Text) -> Seq | Substitution | None:
    """With b signs for coefficients, it is the fixed point of a type II substitution."""
    if text.after("product") is None:
        return None
    from apwen_sym.series.formula import polynomial_of
    from apwen_sym.syntax.definition import read_product

    found = read_product(text.body.partition(":")[2])
    record(found.remarks, found.doubts, found.modulus, text)
    base = found.base
    if found.kind == "signs":
        signs = Substitution.type_two(found.text)
        if base in (None, signs.length):
            return signs
        coefficients = {i: int(sign) for i, sign in enumerate(signs[1])}
    elif found.parameters:
        raise InputError(f"the factor holds {found.parameters[0]}; write it in one letter")
    else:
        coefficients = {i: c for (i,), c in polynomial_of(found.tree, [found.variable]).items()}
    dense = [coefficients.get(i, 0) for i in range(max(coefficients, default=0) + 1)]
    if base is None:
        _require_signs([*dense, 0][: max(len(dense), 2)])
        text.remark(
            f"the product is in base {len(dense)}, the number of coefficients; "
            "add ';base=B' for another"
        )
    elif base != len(dense) or dense[0] != 1 or not set(dense) <= {1, -1} or base < 2:
        from apwen_sym.series.products import ProductSeries

        return ProductSeries(dense, base)
    return Substitution.type_two(dense)


def _require_signs(coefficients: list[int]) -> None:
    for degree, value in enumerate(coefficients):
        if value not in ((1, -1) if degree else (1,)):
            raise InputError(
                f"the coefficient of x^{degree} is {excerpt(value)}; a type II product needs 1, "
                "then 1 or -1 at every power up to a degree of 1 or more. For any other product "
                "add its base, as in ';base=2'"
            )
