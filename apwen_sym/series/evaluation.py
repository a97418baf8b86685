"""The series that a formula stands for, whether it is text or a SymPy expression."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from fractions import Fraction
from types import EllipsisType
from typing import Any

import numpy as np
import sympy

from apwen_sym.algebra.numbers import NoResidueError, as_modulus
from apwen_sym.algebra.polynomials import valuation
from apwen_sym.algebra.series.formulas import Formulas, Value
from apwen_sym.algebra.series.laurent import Laurent, Total
from apwen_sym.algebra.series.truncated import Truncated
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.values import as_term
from apwen_sym.series.storage import (
    MAX_BITS,
    MAX_PRECISION,
    Stored,
    as_precision,
    common_domain,
    first_terms,
    power_series,
    reduced,
    require_precision,
    stored,
)
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.expressions import tree_of
from apwen_sym.syntax.grammar import parse_formula, parse_sides
from apwen_sym.syntax.rewriting import names_of
from apwen_sym.syntax.tree import Node

# Cancellation costs precision, so a formula is tried again with this many more coefficients.
_MARGINS = (0, 16, 256, 4096)


class _NeedsRationalsError(InputError):
    """Modulo the prime, a part of the formula has a value only as the residue of one over Q."""


class _Approximations(Formulas):
    """Formulas in named series. None is followed past n terms from its first non-zero one."""

    max_operations = math.inf
    max_number_bits = MAX_BITS // 64

    def __init__(self, n: int, modulus: int | None, values: Mapping[str, Any]) -> None:
        self._n, self._values = min(max(n, 1), MAX_PRECISION), values
        self.max_length = min(self._n + 1, self.max_length)
        self._named = {
            name: self._series(value, modulus)
            for name, value in values.items()
            if modulus or not _is_residues(value)
        }
        super().__init__(common_domain(self._named.values(), modulus), "x")

    def _series(self, value: object, modulus: int | None) -> Truncated:
        if isinstance(value, Stored):
            return reduced(value._series, modulus)
        if isinstance(value, Seq):
            return stored(
                first_terms(value, min(self._n, value.length or self._n), modulus), modulus
            )
        return stored([value], modulus)

    def variable(self, name: str) -> Value:
        if name == "x":
            return super().variable(name)
        if name not in self._named:
            raise _NeedsRationalsError(f"{name} is known only modulo a prime; keep that modulus")
        series = self._named[name].over(self.domain)
        if isinstance(self._values[name], Stored | Seq):
            return Value(series)
        return Value(self.constant(series.polynomial[0]))

    def evaluate(self, node: Node) -> Value:
        try:
            return super().evaluate(node)
        except _NeedsRationalsError:
            if (p := self.domain.modulus) is None:
                raise
        exact = _Approximations(self._n, None, self._values)
        try:
            series, surd = exact.evaluate(node)
            if not surd:
                return Value(exact.cut(series).over(self.domain))
        except (_NeedsRationalsError, NoResidueError):
            pass
        raise _NeedsRationalsError(
            f"the formula divides by 0 modulo {p}, or takes a root or a function, and its value "
            "over Q is not known or has no residues; give series over Q, and modulus=None"
        )

    def radical(self, a: Value, exponent: Fraction) -> Value:
        if self.domain.modulus and (exponent.denominator > 1 or (exponent < 0 and _is_zero(a))):
            raise _NeedsRationalsError
        return super().radical(a, exponent)

    def call(self, name: str, arguments: list[Value]) -> Value:
        if self.domain.modulus:
            raise _NeedsRationalsError
        return super().call(name, arguments)

    def _total(self, parts: tuple[Laurent, ...]) -> Laurent:
        raw, n = Total(parts), 0
        most = int(min(raw.known, self._n))
        while (known := raw.unit(n)).is_zero():
            if n == most:
                return Truncated.of(raw, raw.order + n)
            n = min(4 * n + 1, most)
        return Total(parts, raw.order + valuation(known))

    def compose(self, a: Value, sign: int, k: int) -> Value:
        return Value(self.cut(a.series).dilated(sign, k, self._n))

    def operate(self, name: str, a: Value) -> Value:
        f = self.cut(self.without_surd(a))
        return Value(f.derivative() if name == "derivative" else f.part(int(name == "odd part")))

    def cut(self, series: Laurent) -> Truncated:
        """The series to n terms from its first, or as far as it is known."""
        return Truncated.of(series, series.order + self._n)


def _is_zero(a: Value) -> bool:
    """Whether all that is known of it is 0."""
    return not a.series.known or bool(a.series.unit(1).is_zero())


def _is_residues(value: object) -> bool:
    return isinstance(value, Stored | Seq) and value.modulus is not None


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
        elif isinstance(source, Stored | Seq):
            self.tree, self.values = "f", {"f": source}
        else:
            self._read_sympy(source if isinstance(source, sympy.Basic) else _number(source))

    @classmethod
    def sides(cls, text: str, named: Mapping[str, object]) -> list[Formula]:
        """A formula for each side of an identity."""
        blank, found = cls(0, named), []
        series = _series_names(blank.values)
        for tree in parse_sides(text, ["x", *named], series=series):
            found.append(copy(blank))
            found[-1].tree = tree
        return found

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
        known = [v.precision for v in self.values.values() if isinstance(v, Stored)]
        known += [v.length for v in self.values.values() if isinstance(v, Seq) and v.length]
        return max(known, default=None) if self.cut is None else self.cut

    def expand(self, n: int, modulus: int | None) -> Truncated:
        """The series to precision n or more, or as far as the named series determine it."""
        best: Truncated | None = None
        for margin in _MARGINS[:-1]:
            with suppress(PrecisionError):
                previous, best = best, self._attempt(n + margin, modulus)
                if best.precision >= n or (previous and previous.precision == best.precision):
                    return best
        return self._attempt(n + _MARGINS[-1], modulus)

    @property
    def _names(self) -> list[str]:
        return [name for name in names_of(self.tree) if name != "x"]

    def _attempt(self, n: int, modulus: int | None) -> Truncated:
        formulas = _Approximations(n, modulus, {name: self.values[name] for name in self._names})
        f = power_series(formulas.cut(formulas.without_surd(formulas.evaluate(self.tree))))
        return f if self.cut is None else Truncated.of(f, self.cut)


def _series_names(named: Mapping[str, object]) -> list[str]:
    """The names that stand for series rather than for constants."""
    for name in named:
        if name in ("x", "odd", "even") or not name.isidentifier():
            raise InputError(f"{excerpt(name)} cannot be given a value; choose another name")
    return [name for name, value in named.items() if isinstance(value, Stored | Seq)]


def _number(value: object) -> Any:
    if isinstance(number := as_term(value), str):
        raise InputError(f"{excerpt(value)} is text; expand it with Series.from_expression")
    return sympy.Rational(number.numerator, number.denominator)


def common_modulus(formulas: list[Formula], asked: int | EllipsisType | None) -> int | None:
    """The modulus asked for, or else that of the series in the formulas, or else 2."""
    if asked is not ...:
        return as_modulus(asked)
    values = [value for formula in formulas for value in formula.values.values()]
    moduli = {value.modulus for value in values if isinstance(value, Stored)}
    moduli |= {value.modulus for value in values if isinstance(value, Seq) and value.modulus}
    if len(moduli) > 1:
        raise InputError("the series have different moduli; say which to use with modulus=...")
    return moduli.pop() if moduli else 2


def doubt_default_modulus(formulas: list[Formula], n: int) -> None:
    """Warn of a sequence that is taken modulo 2 only because no modulus was given."""
    values = {name: value for formula in formulas for name, value in formula.values.items()}
    if any(isinstance(value, Stored) or _is_residues(value) for value in values.values()):
        return
    for name, value in values.items():
        if isinstance(value, Seq) and not set(value.cursor(n).take(n).tolist()) <= {0, 1}:
            doubt(
                f"the terms of {name} are not bits, and were taken modulo 2; give modulus=None for "
                "the rationals, or modulus=2"
            )


def expand(
    source: object, n: int | None, modulus: int | EllipsisType | None, named: Mapping[str, object]
) -> Truncated:
    """See `Series.from_expression`."""
    formula = Formula(source, named)
    target = formula.natural_precision if n is None else as_precision(n)
    if target is None:
        raise InputError("the expression sets no precision of its own; give n")
    f = formula.expand(target, common_modulus([formula], modulus))
    if modulus is ...:
        doubt_default_modulus([formula], target)
    if n is not None:
        require_precision(f, target)
    return Truncated.of(f, target)


def operand(value: object, n: int, modulus: int | None) -> Truncated:
    """A number or a SymPy expression, precise enough to be combined with a series to O(x^n)."""
    expression = value if isinstance(value, sympy.Basic) else _number(value)
    return Formula(expression, {}).expand(n, modulus)
