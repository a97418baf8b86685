"""The equation of a recurrence, by multiplying its rules with x^n and summing over n.

A rule may hold terms a(n + t), convolutions of a with itself, and closed forms in n, each times a
constant. Past the stated terms the sums agree with the series coefficient by coefficient. So
they differ from it by a polynomial, which the first terms give.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.numerator import equation_of
from apwen_sym.algebra.series.closed_forms import closed_form, value_at
from apwen_sym.algebra.series.formulas import Formulas
from apwen_sym.definitions.system import OnClass, System
from apwen_sym.errors import InputError
from apwen_sym.syntax.indexed import terms_in
from apwen_sym.syntax.rewriting import (
    difference,
    factors_of,
    linear,
    names_of,
    number_tree,
    substituted,
)
from apwen_sym.syntax.tree import Call, Composition, Iterated, Negative, Node, Product, Sum, raised

MAX_REACH = 256


def equation_of_rules(system: System, name: str, start: int) -> Equation:
    """An equation of the series whose term 0 is that of index `start`, or else `InputError`."""
    rules, sums = system.rules[name], _Sums(system, name, start)
    period = math.lcm(*(rule.step for rule in rules))
    if period > MAX_REACH or any(
        sum((r - rule.shift) % rule.step == 0 for rule in rules) != 1 for r in range(period)
    ):
        raise _no_equation()
    series = [sums.of(rule.tree) for rule in rules]

    def gap(f: Node, at: dict[int, Node]) -> Node:
        parts = [
            Product((raised("x", r.shift - start), substituted(tree, {"x": x, "f": at[r.step]})))
            for r, tree in zip(rules, series, strict=True)
            for x in [raised("x", r.step)]
        ]
        return difference(f, Sum(tuple(parts)))

    # The sums hold no term before a(0) and no closed form before n = 0, though a rule may.
    lag = sums.reach if min(system.stated[name], default=0) < 0 else 0
    settled = max(system.threshold(name), *(rule.step * lag + rule.shift for rule in rules))
    steps, end = {rule.step for rule in rules}, sums.near(settled - start)
    count = 2 * (end + start + sums.reach + max(abs(sums.near(r.shift)) for r in rules) + 1)
    head = _polynomial(system.value(name, start + i) for i in range(count))
    formulas = Formulas(Q, "x")
    known = gap(head, {k: substituted(head, {"x": raised("x", k)}) for k in steps})
    rest = formulas.without_surd(formulas.evaluate(known))
    size = max(end - rest.order, 0)
    exact = gap("f", {k: Composition("f", 1, k) if k > 1 else "f" for k in steps})
    return equation_of(
        difference(exact, _polynomial(Q.terms(rest.unit(size), size), rest.order)), Q
    )


def _polynomial(coefficients: Iterable[Any], low: int = 0) -> Node:
    terms = enumerate(coefficients, low)
    return Sum((0, *(Product((number_tree(c), raised("x", i))) for i, c in terms if c)))


def _no_equation() -> InputError:
    return InputError("no equation is known for the recurrence")


class _Sums:
    """For a formula in n, a tree in x and f whose coefficient of x^n is any value that it has.

    `reach` is the furthest that an index lies from n.
    """

    def __init__(self, system: System, name: str, start: int) -> None:
        self._system, self._name, self._start, self.reach = system, name, start, 0

    def near(self, shift: int) -> int:
        if abs(shift) > MAX_REACH:
            raise _no_equation()
        self.reach = max(self.reach, abs(shift))
        return shift

    def of(self, tree: Node) -> Node:
        if not terms_in(tree):
            return self._closed(tree)
        match tree:
            case Sum(terms):
                return Sum(tuple(map(self.of, terms)))
            case Negative(operand):
                return Negative(self.of(operand))
            case Call(self._name, (index,)) if (line := linear(index, "n")) and line[0] == 1:
                return Product((raised("x", self._start - self.near(line[1])), "f"))
            case Iterated("sum"):
                return self._convolution(tree)
            case Product():
                constant, varying = self._split(tree)
                if len(varying) == 1:
                    return Product((constant, self.of(varying[0])))
        raise _no_equation()

    def _split(self, tree: Node) -> tuple[Node, list[Node]]:
        """The constant of a product, and the factors that hold an index."""
        if isinstance(tree, Negative):
            constant, varying = self._split(tree.operand)
            return Negative(constant), varying
        factors = factors_of(tree)
        if any(side < 0 and names_of(factor) for factor, side in factors):
            raise _no_equation()
        fixed = Product((1, *(raised(f, side) for f, side in factors if not names_of(f))))
        value = OnClass(self._system).function(fixed)({})
        return number_tree(value), [factor for factor, _ in factors if names_of(factor)]

    def _closed(self, tree: Node) -> Node:
        """The sum of a closed form is rational, with a pole of order d + 1 for each k^d·b^k."""
        if (form := closed_form(tree, "n")) is None:
            raise _no_equation()
        below = Q.polynomial([1])
        for b in {b for b, _ in form}:
            below *= Q.polynomial([1, -b]) ** max(d + 1 for r, d in form if r == b)
        order = self.near(len(below))
        values = [value_at(form, n) for n in range(order)]
        above = Q.product(below, Q.polynomial(values), order)
        return Product((_polynomial(Q.coefficients(above)),), (_polynomial(Q.coefficients(below)),))

    def _convolution(self, tree: Iterated) -> Node:
        """The sum of a(k + i)·a(n - k + j) over k = low..n + high; either factor may be absent."""
        k, (constant, varying) = tree.index, self._split(tree.body)
        low, high = linear(tree.start, ""), linear(tree.stop or 0, "n")
        if k == "n" or low is None or high is None or high[0] != 1:
            raise _no_equation()
        shifts: list[int | None] = [None, None]
        for factor in varying:
            if not isinstance(factor, Call) or factor.name != self._name:
                raise _no_equation()
            index = factor.arguments[0]
            if (line := linear(index, k)) and line[0] == 1 and shifts[0] is None:
                shifts[0] = line[1]
            elif (j := _against(index, k)) is not None and shifts[1] is None:
                shifts[1] = j
            else:
                raise _no_equation()
        return Product((constant, self._tail(shifts[0], low[1]), self._tail(shifts[1], -high[1])))

    def _tail(self, shift: int | None, low: int) -> Node:
        """The sum over m ≥ low of a(m + shift)·x^m, or of x^m."""
        if shift is None:
            return Product((raised("x", self.near(low)),), (difference(1, "x"),))
        if (count := self.near(low) + self.near(shift) - self._start) < 0:
            raise _no_equation()
        head = _polynomial(self._system.value(self._name, self._start + i) for i in range(count))
        return Product((raised("x", self._start - shift), difference("f", head)))


def _against(index: Node, k: str) -> int | None:
    """The j of an index n - k + j."""
    line = linear(substituted(index, {"n": k}), k) if _is_affine(index) else None
    alone = linear(substituted(index, {k: 0}), "n")
    return line[1] if line and alone and (line[0], alone[0]) == (0, 1) else None


def _is_affine(tree: Node) -> bool:
    if isinstance(tree, Sum):
        return all(map(_is_affine, tree.terms))
    return _is_affine(tree.operand) if isinstance(tree, Negative) else isinstance(tree, int | str)
