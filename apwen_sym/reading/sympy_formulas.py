"""Formulas and equations of SymPy."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from apwen_sym.errors import InputError
from apwen_sym.reading.formula import series_of
from apwen_sym.sequences.base import Seq
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.roles import choose_unknown, choose_variable

if TYPE_CHECKING:
    from apwen_sym.syntax.definition import Definition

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
    stated = None
    if isinstance(source, sympy.Poly):
        stated = source.domain.characteristic() or None
        if stated not in (None, modulus := modulus or stated):
            raise InputError(f"the polynomial is over {source.domain}; keep its modulus")
        source = source.as_expr()
    tree, names = tree_of(source)
    if isinstance(source, sympy.Eq) and any(not e.exp.is_Integer for e in source.atoms(sympy.Pow)):
        # A(x) = formula, which only a formula's reader can take, as it holds a root.
        name = getattr(source.lhs, "name", None)
        if name is not None and name not in tree_of(source.rhs)[1]:
            return from_formula(source.rhs, modulus)
    if is_equation or "f" in names or None in names.values():
        return _from_equation(source, modulus, stated)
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


def _from_equation(source: Any, modulus: int | None, stated: int | None) -> Seq:
    from sympy.core.function import AppliedUndef

    from apwen_sym.syntax.definition import Definition
    from apwen_sym.syntax.expressions import tree_of

    tree, names = tree_of(source)
    applied = [
        (call.name, str(x)) for call in source.atoms(AppliedUndef) for x in call.free_symbols
    ]
    unknown, variable = choose_unknown(names, applied)
    parameters = tuple(sorted(names.keys() - {unknown, variable}))
    if functions := [name for name in parameters if names[name] is None]:
        raise InputError(f"the equation holds {functions[0]} beside {unknown}; give one series")
    found = Definition("equation", tree, str(source), variable, unknown, parameters, modulus=stated)
    if names.keys() <= {"x", "f"} and modulus in (None, 2) and (bits := _over_gf2(source)):
        if modulus is None:
            doubt(_OVER_GF2)
            return bits
        return bits if stated else _unless_another(bits, found)
    return series_of(found, modulus)


def _over_gf2(source: Any) -> Seq | None:
    """In the letters x and f, and with a root that starts with 1, the field is GF(2) by default."""
    from apwen_sym.definitions.algebraic import AlgebraicSeries

    with suppress(InputError):
        return AlgebraicSeries(source)
    return None


def _unless_another(bits: Seq, definition: Definition) -> Seq:
    """`bits`, unless the equation names a series over Q of which they are not the residues."""
    try:
        series_of(definition)
    except InputError:
        return bits
    named = series_of(definition, 2)
    same = named.as_equation(2) == bits.as_equation(2) and named.prefix(64) == bits.prefix(64)
    return bits if same else named
