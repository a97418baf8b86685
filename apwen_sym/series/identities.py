"""Checking an identity between series, coefficient by coefficient."""

from __future__ import annotations

from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any

import sympy

from apwen_sym.algebra.printing import field_text, number_text
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.series.evaluation import Formula, common_modulus, doubt_default_modulus
from apwen_sym.series.power_series import Series
from apwen_sym.series.storage import MAX_PRECISION
from apwen_sym.support.claims import Claim
from apwen_sym.support.integers import as_integer, excerpt

_QUOTED = 300


@dataclass(frozen=True)
class Comparison:
    """The two sides agree on their first `order` coefficients, modulo `modulus` if there is one.

    If the next one differs, `left` and `right` are its two values. Otherwise they are None and
    the identity `holds` to that order, which proves nothing beyond it.

    >>> print(Comparison(3, 1, 0))
    differs at x^3: 1 on the left, 0 on the right
    """

    order: int
    left: Any = None
    right: Any = None
    modulus: int | None = field(default=None, compare=False)
    _subject: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def holds(self) -> bool:
        """Whether no coefficient that was compared differs."""
        return self.left is None

    def __bool__(self) -> bool:
        return self.holds

    def _claim(self) -> Claim:
        return Claim(
            "bounded" if self.holds else "failed",
            "series",
            [f"The two sides agree on their first {self.order:,} coefficients."],
            [*self._subject, f"The series are taken {field_text(self.modulus)}."],
            instances=self.order,
            heading="Checked",
            bound=f"the first {self.order:,} coefficients" if self.holds else None,
            counterexample=None
            if self.holds
            else {"power": self.order, "left": self.left, "right": self.right},
        )

    def __str__(self) -> str:
        where = "" if self.modulus is None else f" {field_text(self.modulus)}"
        if self.holds:
            return f"holds to order {self.order}{where}"
        left, right = number_text(self.left), number_text(self.right)
        return f"differs at x^{self.order}{where}: {left} on the left, {right} on the right"


def check_identity(
    identity: object,
    n: int | None = None,
    *,
    modulus: int | EllipsisType | None = ...,
    bits: bool = False,
    **named: object,
) -> Comparison:
    """Compare the coefficients of x^0, ..., x^(n-1) on the two sides of an identity.

    `identity` is text, a SymPy `Eq`, a pair of sides, or one side that should be 0. A side is a
    `Series`, text, or a SymPy expression in x and the `named` series, sequences and constants.
    Text may hold f(x^k), f(-x), f', odd(f) and even(f). By default n is as far as the series
    given reach, and the modulus is theirs, or else 2. With `bits`, symbols are bits: s² = s.
    The cost is that of expanding both sides.

    >>> from apwen_sym import Series, named_sequence
    >>> lemma = "1 + x^2 f(x^2) = x odd(f) + even(f)"
    >>> print(check_identity(lemma, 256, f=named_sequence("period-doubling")))
    holds to order 256 modulo 2
    >>> print(check_identity(lemma, f=Series([1, 0, 1, 1, 0])))
    differs at x^4 modulo 2: 0 on the left, 1 on the right
    """
    formulas = _formulas(identity, named)
    p = common_modulus(formulas, modulus)
    target = _natural_order(formulas) if n is None else n
    target = as_integer(target, "the order", least=1, limit=MAX_PRECISION)
    left, right = (Series._of(formula.expand(target, p)) for formula in formulas)
    if modulus is ...:
        doubt_default_modulus(formulas, target)
    if bits:
        left, right = left.on_bits(), right.on_bits()
    order = min(target, left.precision, right.precision)
    subject = (
        f"The identity is {excerpt(identity, _QUOTED)}.",
        *(f"In it, {name} is {excerpt(value, _QUOTED)}." for name, value in named.items()),
    )
    if (index := (left - right).truncate(order).valuation) is not None:
        return Comparison(index, left[index], right[index], p, subject)
    if order < (1 if n is None else target):
        raise PrecisionError(
            f"the series given determine both sides only to order {order}; "
            "give more coefficients or ask for less"
        )
    return Comparison(order, modulus=p, _subject=subject)


def _formulas(identity: object, named: dict[str, object]) -> list[Formula]:
    if not isinstance(identity, str):
        return [Formula(side, named) for side in _sides(identity)]
    left, *others = Formula.sides(identity, named)
    if len(others) > 1:
        raise InputError(f"an identity has two sides, not {len(others) + 1}; check one = at a time")
    return [left, *(others or [Formula(0, named)])]


def _sides(identity: Any) -> tuple[object, object]:
    if isinstance(identity, bool | sympy.logic.boolalg.BooleanAtom):
        raise InputError(
            f"the identity was already evaluated to {identity}; give its two sides as a pair"
        )
    if isinstance(identity, sympy.Equality):
        return identity.lhs, identity.rhs
    sides = identity if isinstance(identity, tuple) else (identity, 0)
    if len(sides) != 2:
        raise InputError(f"an identity has two sides, not {len(sides)}; check one = at a time")
    return sides[0], sides[1]


def _natural_order(formulas: list[Formula]) -> int:
    known = [n for formula in formulas if (n := formula.natural_precision) is not None]
    if not known:
        raise InputError("nothing in the identity sets a precision; give the order n")
    return max(known)
