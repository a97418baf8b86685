"""Formulas and equations of SymPy."""

from __future__ import annotations

import warnings
from contextlib import suppress
from typing import Any

from apwen_sym.errors import InputError
from apwen_sym.reading.formula import series_of
from apwen_sym.sequences.base import Seq
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.roles import choose_unknown, choose_variable

_OVER_GF2 = (
    "an equation of SymPy in x and f is solved over GF(2); give modulus=2 if that is meant, or "
    "f'equation:{equation}' for the series over Q"
)


def from_formula(source: Any, modulus: int | None) -> Seq:
    """The series that an `Expr`, a `Poly` or an `Eq` of SymPy stands for."""
    import sympy

    from apwen_sym.syntax.definition import Definition
    from apwen_sym.syntax.expressions import tree_of

    is_equation = isinstance(source, sympy.Eq | sympy.Poly)
    if isinstance(source, sympy.Poly):
        modulus = modulus or source.domain.characteristic() or None
        if source.domain.characteristic() not in (0, modulus):
            raise InputError(f"the polynomial is over {source.domain}; keep its modulus")
        source = source.as_expr()
    tree, names = tree_of(source)
    if isinstance(source, sympy.Eq) and any(not e.exp.is_Integer for e in source.atoms(sympy.Pow)):
        # A(x) = formula, which only a formula's reader can take, as it holds a root.
        name = getattr(source.lhs, "name", None)
        if name is not None and name not in tree_of(source.rhs)[1]:
            return from_formula(source.rhs, modulus)
    if is_equation or "f" in names or None in names.values():
        return _from_equation(source, modulus)
    if not names or (len(names) > 1 and source.is_polynomial()):
        raise InputError(
            f"{excerpt(source)} may mean several things; give an Eq for an equation, a formula in "
            "one variable, or a list of coefficients"
        )
    if names.keys() == {"n"}:
        raise InputError(
            f"{excerpt(source)} looks like a formula for the n-th term; give a function of n for "
            "that, or a generating function in x"
        )
    variable = choose_variable(list(names))
    parameters = tuple(sorted(names.keys() - {variable}))
    return series_of(Definition("formula", tree, str(source), variable, parameters=parameters))


def _from_equation(source: Any, modulus: int | None) -> Seq:
    from sympy.core.function import AppliedUndef

    from apwen_sym.series.algebraic import AlgebraicSeries
    from apwen_sym.syntax.definition import Definition
    from apwen_sym.syntax.expressions import tree_of

    tree, names = tree_of(source)
    # In these two letters, and with a root that starts with 1, the field is GF(2) by default.
    if names.keys() <= {"x", "f"} and modulus in (None, 2):
        with suppress(InputError):
            series = AlgebraicSeries(source)
            if modulus is None:
                warnings.warn(_OVER_GF2, stacklevel=2)
            return series
    applied = [
        (call.name, str(x)) for call in source.atoms(AppliedUndef) for x in call.free_symbols
    ]
    unknown, variable = choose_unknown(names, applied)
    return series_of(Definition("equation", tree, str(source), variable, unknown), modulus)
