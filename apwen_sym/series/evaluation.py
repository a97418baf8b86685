"""The series that a formula stands for, whether it is text or a SymPy expression."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from types import EllipsisType
from typing import Any, NamedTuple

import numpy as np
import sympy

from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.field import as_modulus
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.values import as_term
from apwen_sym.series.arithmetic import MAX_PRECISION, BareSeries, as_precision
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.expressions import tree_of
from apwen_sym.syntax.grammar import parse_formula
from apwen_sym.syntax.tree import Algebra, Node

# Cancellation costs precision, so a formula is tried again with this many more coefficients.
_MARGINS = (0, 16, 256, 4096)


class _Laurent(NamedTuple):
    """series/x^pole. A formula may pass through these on its way to a power series."""

    series: BareSeries
    pole: int = 0

    def power_series(self) -> BareSeries:
        return self.series.shift(-self.pole)


class _Expansion(Algebra[_Laurent]):
    """What is exact is taken to n coefficients from its first non-zero one."""

    def __init__(self, n: int, modulus: int | None, values: Mapping[str, Any]) -> None:
        self._n, self._modulus, self._values = min(max(n, 1), MAX_PRECISION), modulus, values

    def number(self, value: object) -> _Laurent:
        return _Laurent(BareSeries.constant(value, self._n, self._modulus))

    def variable(self, name: str) -> _Laurent:
        if name == "x":
            return _Laurent(self.number(1).series.shift(1))
        value = self._values[name]
        if isinstance(value, Seq):
            n = self._n if value.length is None else min(self._n, value.length)
            return _Laurent(BareSeries(value, n, modulus=self._modulus))
        if isinstance(value, BareSeries):
            return self._cut(value.reduce(self._modulus))
        return self.number(value)

    def add(self, terms: list[_Laurent]) -> _Laurent:
        pole = max(term.pole for term in terms)
        parts = [f.shift(pole - k) for f, k in terms]
        # Neighbours first, so that a long polynomial is not copied once for each of its terms.
        while len(parts) > 1:
            parts = [reduce(BareSeries.__add__, parts[i : i + 2]) for i in range(0, len(parts), 2)]
        return _Laurent(parts[0], pole)

    def multiply(self, a: _Laurent, b: _Laurent) -> _Laurent:
        return _Laurent(a.series * b.series, a.pole + b.pole)

    def divide(self, a: _Laurent, b: _Laurent) -> _Laurent:
        order = b.series.valuation or 0
        return _Laurent(a.series.shift(b.pole) / b.series.shift(-order), a.pole + order)

    def compose(self, a: _Laurent, sign: int, k: int) -> _Laurent:
        f = a.power_series()
        return self._cut((f if sign > 0 else f.even() - f.odd()).dilate(k))

    def operate(self, name: str, a: _Laurent) -> _Laurent:
        f = a.power_series()
        if name == "derivative":
            return _Laurent(f.derivative())
        return _Laurent(f.odd() if name == "odd part" else f.even())

    def _cut(self, f: BareSeries) -> _Laurent:
        if f.valuation is not None:
            f = f.truncate(min(f.precision, f.valuation + self._n))
        return _Laurent(f)


class Formula:
    """A tree, with the values of its names and the precision at which an O(x**n) cuts it."""

    def __init__(self, source: object, named: Mapping[str, object]) -> None:
        self.values: dict[str, Any] = {
            name: Terms(value) if isinstance(value, list | tuple | np.ndarray) else value
            for name, value in named.items()
        }
        self.cut: int | None = None
        self.tree: Node
        if isinstance(source, str):
            self.tree = parse_formula(source, ["x", *named], series=_series_names(self.values))
        elif isinstance(source, BareSeries | Seq):
            self.tree, self.values = "f", {"f": source}
        else:
            self._read_sympy(source if isinstance(source, sympy.Basic) else _number(source))

    def _read_sympy(self, expression: Any) -> None:
        if isinstance(expression, sympy.Expr) and (order := expression.getO()) is not None:
            if list(map(str, order.variables)) not in ([], ["x"]) or any(order.point):
                raise InputError(f"cannot use {excerpt(order)}; give O(x**n) at x = 0")
            power = order.expr.as_coeff_exponent(*order.variables)[1] if order.variables else 0
            self.cut, expression = as_precision(power), expression.removeO()
        self.tree, names = tree_of(expression)
        series = _series_names(self.values)
        for name, symbol in names.items():
            if symbol is None and name not in series:
                raise InputError(f"the series {name} has no value; give it as {name}=...")
            self.values.setdefault(name, symbol)

    @property
    def natural_precision(self) -> int | None:
        """The precision to aim at when none is asked for."""
        known = [v.precision for v in self.values.values() if isinstance(v, BareSeries)]
        known += [v.length for v in self.values.values() if isinstance(v, Seq) and v.length]
        return max(known, default=None) if self.cut is None else self.cut

    def expand(self, n: int, modulus: int | None) -> BareSeries:
        """The series to precision n or more, or as far as the named series determine it."""
        best: BareSeries | None = None
        for margin in _MARGINS[:-1]:
            with suppress(PrecisionError):
                previous, best = best, self._attempt(n + margin, modulus)
                if best.precision >= n or (previous and previous.precision == best.precision):
                    return best
        return self._attempt(n + _MARGINS[-1], modulus)

    def _attempt(self, n: int, modulus: int | None) -> BareSeries:
        f = _Expansion(n, modulus, self.values).evaluate(self.tree).power_series()
        return f if self.cut is None else f.truncate(min(self.cut, f.precision))


def _series_names(named: Mapping[str, object]) -> list[str]:
    """The names that stand for series rather than for constants."""
    for name in named:
        if name in ("x", "odd", "even") or not name.isidentifier():
            raise InputError(f"{excerpt(name)} cannot be given a value; choose another name")
    return [name for name, value in named.items() if isinstance(value, BareSeries | Seq)]


def _number(value: object) -> Any:
    if isinstance(number := as_term(value), str):
        raise InputError(f"{excerpt(value)} is text; expand it with Series.from_expression")
    return sympy.Rational(number.numerator, number.denominator)


def common_modulus(formulas: list[Formula], asked: int | EllipsisType | None) -> int | None:
    """The modulus asked for, or else that of the series in the formulas, or else 2."""
    if asked is not ...:
        return as_modulus(asked)
    values = [value for formula in formulas for value in formula.values.values()]
    moduli = {value.modulus for value in values if isinstance(value, BareSeries)}
    moduli |= {value.modulus for value in values if isinstance(value, Seq) and value.modulus}
    if len(moduli) > 1:
        raise InputError("the series have different moduli; say which to use with modulus=...")
    return moduli.pop() if moduli else 2


def expand(
    source: object, n: int | None, modulus: int | EllipsisType | None, named: Mapping[str, object]
) -> BareSeries:
    """See `Series.from_expression`."""
    formula = Formula(source, named)
    target = formula.natural_precision if n is None else as_precision(n)
    if target is None:
        raise InputError("the expression sets no precision of its own; give n")
    f = formula.expand(target, common_modulus([formula], modulus))
    return f.truncate(min(target, f.precision) if n is None else target)


def operand(value: object, n: int, modulus: int | None) -> BareSeries:
    """A number or a SymPy expression, precise enough to be combined with a series to O(x^n)."""
    expression = value if isinstance(value, sympy.Basic) else _number(value)
    return Formula(expression, {}).expand(n, modulus)
