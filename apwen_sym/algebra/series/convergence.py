"""How many terms of an infinite sum or product of series matter, with a proof that the rest do not.

The order in x of term k is bounded from below by closed forms in k. From some k on these have
no negative coefficient but the constant one, so they only grow.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from apwen_sym.algebra.series.closed_forms import CONSTANT, ClosedForm, ClosedForms, value_at
from apwen_sym.errors import InputError, LimitError
from apwen_sym.syntax.rewriting import factors_of, names_of, number_tree
from apwen_sym.syntax.tree import (
    Call,
    Exponential,
    Iterated,
    Negative,
    Node,
    Power,
    Product,
    Radical,
    Sum,
)

MAX_TERMS = 10**4
_SKIPPED = (0, 1, 2, 4, 16, 64)


def terms_needed(node: Iterated, start: int, variable: str) -> Callable[[int], int]:
    """For each n, a number of terms after which the rest changes nothing below x^n."""
    for skipped in _SKIPPED:
        orders = _Orders(ClosedForms(node.index, start + skipped), variable)
        with suppress(InputError):
            bounds = (orders.of_summands if node.operator == "sum" else orders.above_one)(node.body)
            if all(map(_grows, bounds)):
                return partial(_needed, skipped, bounds)
    what = "terms are" if node.operator == "sum" else "factors are 1 plus"
    raise InputError(
        f"cannot show that the {node.operator} over {node.index} is a power series; it is one if "
        f"its {what} multiples of ever higher powers, such as {variable}^{node.index} or "
        f"{variable}^(2^{node.index})"
    )


def _needed(skipped: int, bounds: list[ClosedForm], n: int) -> int:
    return skipped + max((_reached(form, n) for form in bounds), default=0)


def _grows(form: ClosedForm) -> bool:
    rest = [(b, c) for (b, d), c in form.items() if (b, d) != CONSTANT]
    return bool(rest) and all(b >= 1 and c > 0 for b, c in rest)


def _reached(form: ClosedForm, n: int) -> int:
    """The first k at which a form that grows is n or more."""
    high = 1
    while value_at(form, high) < n and high <= MAX_TERMS:
        high *= 2
    k = bisect_left(range(high + 1), Fraction(n), key=lambda k: value_at(form, k))
    if k > MAX_TERMS:
        raise LimitError(f"a sum or a product needs more than the limit of {MAX_TERMS:,} terms")
    return k


def _is_nonnegative(form: ClosedForm) -> bool:
    return all(b > 0 and c > 0 for (b, _), c in form.items())


def _is_positive(form: ClosedForm) -> bool:
    return _is_nonnegative(form) and value_at(form, 0) > 0


class _Order(NamedTuple):
    """A lower bound for all k ≥ 0, and whether it is the order itself."""

    low: ClosedForm
    exact: bool


class _Orders:
    def __init__(self, forms: ClosedForms, variable: str) -> None:
        self._forms, self._x = forms, variable

    def of_summands(self, tree: Node) -> list[ClosedForm]:
        if isinstance(tree, Sum):
            return [low for term in tree.terms for low in self.of_summands(term)]
        return [self._of(tree).low]

    def above_one(self, tree: Node) -> list[ClosedForm]:
        """The tree minus 1 has at least the least of these orders."""
        match tree:
            case Sum(terms) if 1 in terms:
                place = terms.index(1)
                return self.of_summands(Sum(terms[:place] + terms[place + 1 :]))
            case Product():
                return [low for factor, _ in factors_of(tree) for low in self.above_one(factor)]
            case Power(base) | Radical(base):
                return self.above_one(base)
            case Exponential(base, exponent) if self._x not in names_of(exponent):
                return self.above_one(base)
            case Call("exp", (argument,)):
                return self.of_summands(argument)
        raise InputError("the factor does not start with 1")

    def _of(self, tree: Node) -> _Order:
        if self._x not in names_of(tree):
            return _Order({}, self._is_never_zero(tree))
        match tree:
            case str():
                return _Order(self._forms.number(1), True)
            case Negative(operand):
                return self._of(operand)
            case Sum(terms):
                return self._of_sum(list(map(self._of, terms)))
            case Product():
                return self._of_product(tree)
            case Power(base, exponent) | Radical(base, exponent):
                return self._of_power(base, number_tree(exponent))
            case Exponential(base, upper) if self._x not in names_of(upper):
                return self._of_power(base, upper)
            case Call(name) if name not in ("cot", "csc", "coth", "csch"):
                return _Order({}, name in ("exp", "cos", "cosh"))
            case Iterated(stop=stop) if stop is not None:
                return self._of_finite(tree, stop)
        raise InputError("the order is not known")

    def _is_never_zero(self, tree: Node) -> bool:
        if isinstance(tree, Negative):
            return self._is_never_zero(tree.operand)
        with suppress(InputError):
            return _is_positive(self._forms.evaluate(tree))
        return False

    def _of_sum(self, orders: list[_Order]) -> _Order:
        for place, (low, exact) in enumerate(orders):
            minus = self._forms.multiply(low, self._forms.number(-1))
            gaps = [self._forms.add([o.low, minus]) for i, o in enumerate(orders) if i != place]
            if all(map(_is_nonnegative, gaps)):
                return _Order(low, exact and all(map(_is_positive, gaps)))
        raise InputError("no term of the sum is the lowest")

    def _of_product(self, tree: Node) -> _Order:
        """A number that divides is not 0, or else that term has no value at all."""
        pairs = [(f, side) for f, side in factors_of(tree) if side > 0 or self._x in names_of(f)]
        orders = [self._of(f) if side > 0 else self._of_power(f, -1) for f, side in pairs]
        return _Order(self._forms.add([o.low for o in orders]), all(o.exact for o in orders))

    def _of_power(self, base: Node, exponent: Node) -> _Order:
        order = self._of(base)
        if order.exact and not order.low:
            return order
        if not (_is_nonnegative(e := self._forms.evaluate(exponent)) or order.exact):
            raise InputError("the order of a divisor is not known")
        return _Order(self._forms.multiply(order.low, e), order.exact)

    def _of_finite(self, tree: Iterated, stop: Node) -> _Order:
        forms = self._forms
        start = forms.whole(forms.evaluate(tree.start))
        low, exact = _Orders(ClosedForms(tree.index, start), self._x)._of(tree.body)
        if tree.operator == "product" and low.keys() <= {CONSTANT}:
            count = forms.evaluate(Sum((stop, 1 - start))) if low else {}
            if _is_nonnegative(count) and all(c.denominator == 1 for c in count.values()):
                return _Order(forms.multiply(low, count), exact)
        if not _is_nonnegative(low):
            raise InputError("a term may have a pole")
        return _Order({}, False)
