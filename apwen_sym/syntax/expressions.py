"""SymPy expressions as syntax trees, so that they are treated just as text is."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.rewriting import composition, difference
from apwen_sym.syntax.tree import FUNCTIONS, Call, Exponents, Node, Operation, Product, Sum, raised

MAX_DEPTH = 150


def tree_of(expression: Any) -> tuple[Node, dict[str, Any]]:
    """The tree of an expression, or of an equation's left side minus its right, and its names.

    Each name comes with its symbol, or with None where it was applied as a function: f(x**2).
    """
    names: dict[str, Any] = {}
    if isinstance(expression, sympy.Equality):
        left, right = (_tree(side, names, 0) for side in expression.args)
        return difference(left, right), names
    return _tree(expression, names, 0), names


def _tree(expression: Any, names: dict[str, Any], depth: int) -> Node:
    if depth > MAX_DEPTH:
        raise LimitError(f"the expression is nested deeper than the limit of {MAX_DEPTH}")
    if isinstance(expression, sympy.Rational):
        top, bottom = int(expression.p), int(expression.q)
        return top if bottom == 1 else Product((top,), (bottom,))
    if isinstance(expression, sympy.Symbol | sympy.Indexed):
        return _name(expression, names)
    if isinstance(expression, sympy.Add | sympy.Mul):
        parts = tuple(_tree(part, names, depth + 1) for part in expression.args)
        return Sum(parts) if expression.is_Add else Product(parts)
    if isinstance(expression, sympy.Pow) and expression.exp.is_Rational:
        exponent = Exponents().number(Fraction(int(expression.exp.p), int(expression.exp.q)))
        return raised(_tree(expression.base, names, depth + 1), exponent)
    if isinstance(expression, AppliedUndef) and len(expression.args) == 1:
        names.setdefault(expression.name, None)
        return _application(expression, names, depth)
    if isinstance(expression, sympy.Function) and not isinstance(expression, AppliedUndef):
        name, arguments = type(expression).__name__, expression.args
        if name in FUNCTIONS and len(arguments) == FUNCTIONS[name][0]:
            return Call(name, tuple(_tree(part, names, depth + 1) for part in arguments))
    if isinstance(expression, sympy.Derivative) and list(map(str, expression.variables)) == ["x"]:
        return Operation("derivative", _tree(expression.expr, names, depth + 1))
    raise InputError(
        f"cannot use {excerpt(expression)}; build the expression from symbols, exact numbers, "
        "+ - * / and powers"
    )


def _name(symbol: Any, names: dict[str, Any]) -> str:
    name = str(symbol)
    if names.get(name) not in (None, symbol):
        raise InputError(f"two different symbols are named {name}; use the same one throughout")
    names[name] = symbol
    return name


def _application(call: Any, names: dict[str, Any], depth: int) -> Node:
    variable = min(map(str, call.free_symbols), default="x")
    node = composition(call.name, _tree(call.args[0], names, depth + 1), variable)
    if node is None:
        raise InputError(f"cannot use {excerpt(call)}; a series can be taken at x^k or -x^k only")
    return node
