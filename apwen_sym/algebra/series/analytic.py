"""Formulas that go beyond algebra: functions, sums and products over an index, and dots."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.series.convergence import terms_needed
from apwen_sym.algebra.series.formulas import Formulas, Value
from apwen_sym.algebra.series.functions import Reversion
from apwen_sym.algebra.series.laurent import Laurent, Total
from apwen_sym.algebra.series.truncated import Truncated
from apwen_sym.algebra.values import NUMERICAL, Indices, Values
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import checkpoint
from apwen_sym.syntax.grammar import parse_formula
from apwen_sym.syntax.rewriting import names_of, nodes
from apwen_sym.syntax.tree import (
    DOTS,
    Call,
    Exponential,
    Exponents,
    Iterated,
    Negative,
    Node,
    Product,
    Sum,
)

MAX_STEPS = 5 * 10**5
MAX_DETERMINED = 1024
MAX_FUNCTION_CANCELLATION = 256
# Each stands for many operations, one within another, and Python's stack must hold them.
_FUNCTION_COST = 30

# Functions of a series v that starts with 0, by way of simpler ones.
DERIVED = {
    "sin": "2*tan(v/2)/(1+tan(v/2)^2)",
    "cos": "2/(1+tan(v/2)^2)-1",
    "cot": "1/tan(v)",
    "sec": "1/cos(v)",
    "csc": "1/sin(v)",
    "sinh": "(exp(v)-exp(-v))/2",
    "cosh": "(exp(v)+exp(-v))/2",
    "tanh": "1-2/(exp(2*v)+1)",
    "coth": "1/tanh(v)",
    "sech": "1/cosh(v)",
    "csch": "1/sinh(v)",
    "asin": "atan(v/sqrt(1-v^2))",
    "asinh": "log(v+sqrt(1+v^2))",
    "atanh": "log((1+v)/(1-v))/2",
}


class Analytic(Formulas):
    """`at` has the values of the indices of the sums that the formula stands in."""

    def __init__(self, domain: Domain, variable: str, at: Indices | None = None) -> None:
        super().__init__(domain, variable)
        self._at, self._numbers, self.steps = dict(at or {}), Values(domain), 0
        self._argument: dict[str, Value] = {}
        self._repeats = 1

    def variable(self, name: str) -> Value:
        if name in self._argument:
            return self._argument[name]
        return Value(self.constant(self._at[name])) if name in self._at else super().variable(name)

    def evaluate(self, node: Node) -> Value:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise _too_long()
        if isinstance(node, Call) and node.name in NUMERICAL:
            return Value(self.constant(self._number(node)))
        return super().evaluate(node)

    def _number(self, tree: Node) -> Any:
        if self._variable in names_of(tree):
            raise InputError(
                f"{self._variable} stands where a number is needed: in a range, a factorial, a "
                "binomial or the like"
            )
        return self._numbers.function(tree)(self._at)

    def call(self, name: str, arguments: list[Value]) -> Value:
        if name == "reversion":
            if (v := self.without_surd(arguments[0])).order != 1:
                raise InputError(f"only a series c*{self._variable} + ... has a reversion")
            self._count(1)
            return Value(Reversion(v))
        # No equation can show that such series cancel, and their terms are long.
        self.max_cancellation = MAX_FUNCTION_CANCELLATION
        if name not in DERIVED:
            return super().call(name, arguments)
        self.vanishing(name, arguments[0], 0)
        self._count(0 if self._argument else _FUNCTION_COST)
        outer, self._argument = self._argument, {"v": arguments[0]}
        value = self.evaluate(parse_formula(DERIVED[name], "v"))
        self._argument = outer
        return value

    def exponential(self, node: Exponential) -> Value:
        base = self.evaluate(node.base)
        if not {self._variable, *self.domain.parameters} & {*names_of(node.exponent)}:
            exponent = Exponents().number(self._number(node.exponent))
            whole = exponent.denominator == 1
            return self.power(base, int(exponent)) if whole else self.radical(base, exponent)
        try:
            logarithm = self.call("log", [base])
        except LimitError:
            raise
        except InputError:
            raise InputError(
                "an exponent holds a letter, so its base must be a power series that starts with 1"
            ) from None
        return self.call("exp", [self.multiply(self.evaluate(node.exponent), logarithm)])

    def iterate(self, node: Iterated) -> Value:
        if node.index == self._variable:
            raise InputError(f"{node.index} is both the variable and an index; use two letters")
        start = math.ceil(self._numbers.number(self._number(node.start)))
        if node.stop is None:
            total = self._total((Endless(node, start, self.domain, self._variable, self._at),))
            return self.number(0) if total is None else Value(total)
        stop = math.floor(self._numbers.number(self._number(node.stop)))
        times, self._repeats = self._repeats, self._repeats * max(stop - start + 1, 1)
        if self._repeats * sum(1 for _ in nodes(node.body)) > MAX_STEPS // 10:
            raise _too_long()
        outer, terms = self._at, []
        for k in range(start, stop + 1):
            checkpoint()
            self._at = outer | {node.index: k}
            terms.append(self.evaluate(node.body))
        self._at, self._repeats = outer, times
        if node.operator == "sum":
            return self.add(terms)
        return reduce(self.multiply, terms, self.number(1))


def _too_long() -> LimitError:
    return LimitError("the sums and products are past the limit on work; ask for fewer terms")


class Endless(Laurent):
    """An infinite sum or product of power series. Its order 0 is only a bound."""

    def __init__(self, node: Iterated, start: int, domain: Domain, x: str, at: Indices) -> None:
        super().__init__(domain, 0)
        if any(isinstance(inner, Iterated) and inner.stop is None for inner in nodes(node.body)):
            raise InputError("an infinite sum or product stands inside another; give one at most")
        self._node, self._start, self._x, self._at = node, start, x, at
        self._needed = terms_needed(node, start, x)

    def _expand(self, n: int) -> Polynomial:
        node, domain, steps = self._node, self.domain, 0
        adds = node.operator == "sum"
        total = domain.polynomial([] if adds else [1])
        for k in range(self._start, self._start + self._needed(n)):
            checkpoint()
            formulas = Analytic(domain, self._x, {**self._at, node.index: k})
            formulas.steps = steps
            term, steps = formulas.power_series(node.body).expansion(n), formulas.steps
            total = total + term if adds else domain.product(total, term, n)
        return total


class Dotted(Analytic):
    """A continued fraction that ends in dots, as far as its written levels determine it.

    Dots after a sign stand for any multiple of x, and other dots for any factor without a pole.
    That is only fair if each written level vanishes at 0 against the level above it.
    """

    def __init__(self, domain: Domain, variable: str) -> None:
        super().__init__(domain, variable)
        self._levels = 0

    def _unknown(self, order: int) -> Value:
        return Value(Truncated(self.domain, self.domain.polynomial([]), order, order))

    def evaluate(self, node: Node) -> Value:
        match node:
            case Sum(terms) if any(DOTS in nodes(term) for term in terms):
                return self._level(terms)
            case Product(factors, divisors) if DOTS in divisors:
                return self.evaluate(
                    Product((*factors, DOTS), tuple(d for d in divisors if d != DOTS))
                )
            case Product(_, divisors) if any(DOTS in nodes(d) for d in divisors):
                self._levels += 1
        return self._unknown(0) if node == DOTS else super().evaluate(node)

    def _level(self, terms: tuple[Node, ...]) -> Value:
        inside = self._levels > 0
        written = self.add([self.evaluate(term) for term in terms if DOTS not in nodes(term)])
        (last,) = (term for term in terms if DOTS in nodes(term))
        bare = last in (DOTS, Negative(DOTS))
        rest = self._unknown(1) if bare else self.evaluate(last)
        if (bare and self._levels < 2) or (inside and rest.series.order <= written.series.order):
            raise InputError(
                "dots can only end a continued fraction of two levels or more, each of which "
                f"brings a higher power of {self._variable}; write the rule out, as in "
                "'sfraction:c(n)=n', or give the first terms"
            )
        return self.add([written, rest])

    def _total(self, parts: tuple[Laurent, ...]) -> Laurent | None:
        if (raw := Total(parts)).known == math.inf:
            return super()._total(parts)
        return Truncated.of(raw, raw.order + MAX_DETERMINED)
