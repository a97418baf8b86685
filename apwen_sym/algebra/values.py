"""The value of a formula at given indices, such as a term of a sum or of a recurrence."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import flint

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.ratios import Ratio
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import checkpoint
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.rewriting import format_formula, nodes
from apwen_sym.syntax.tree import (
    FUNCTIONS,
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

MAX_BITS = 2**21

# Its stubs take these static methods for methods of an instance.
_FLINT: Any = flint.fmpz

Indices = Mapping[str, Any]
Function = Callable[[Indices], Any]


class NoValueError(InputError):
    """A factor is finite, but irrational or not given. Beside a factor 0 that does no harm."""


class Values:
    """It turns a tree into a function of the indices. Other names are parameters of `domain`.

    A value is an int, a `Fraction` that is not whole, or a `Ratio`. `steps` counts the work, and
    whoever asks for the next term sets it back to 0.
    """

    max_steps = 3 * 10**6

    def __init__(self, domain: Domain) -> None:
        self.domain, self.steps = domain, 0
        self.doubts: list[str] = []

    def term(self, name: str, index: Any) -> Any:
        """The value of name(index)."""
        raise InputError(f"cannot use {name} with an index here; write its formula out")

    def function(self, tree: Node) -> Function:
        match tree:
            case int():
                return lambda at: tree
            case str():
                known = self.domain.scalar(tree) if tree in self.domain.parameters else None
                return lambda at: at[tree] if known is None else at.get(tree, known)
            case Sum(terms):
                parts = list(map(self.function, terms))
                return lambda at: self._settled(sum([part(at) for part in parts]))
            case Negative(operand):
                inner = self.function(operand)
                return lambda at: -inner(at)
            case Product(factors, divisors):
                above, below = (list(map(self.function, side)) for side in (factors, divisors))
                return lambda at: self._product(above, below, at)
            case Power(base, exponent) | Radical(base, exponent):
                inner = self.function(base)
                return lambda at: self.power(inner(at), exponent)
            case Exponential(base, upper):
                inner, outer = self.function(base), self.function(upper)
                return lambda at: self.power(inner(at), outer(at))
            case Call(name, (index,)) if name not in FUNCTIONS:
                inner = self.function(index)
                return lambda at: self.term(name, inner(at))
            case Call(name, arguments) if name in NUMERICAL:
                parts, method = list(map(self.function, arguments)), NUMERICAL[name]
                return lambda at: method(self, *[part(at) for part in parts])
            case Iterated(stop=stop) if stop is not None:
                return self._iterated(tree, self.function(stop))
        what = "a sum or a product without end" if isinstance(tree, Iterated) else "a function"
        raise InputError(
            f"cannot work out {excerpt(format_formula(tree), 40)}, as {what} of that kind need not "
            "have a rational value; use finite sums, binomials and factorials"
        )

    def _product(self, above: Sequence[Function], below: Sequence[Function], at: Indices) -> Any:
        value, failure = 1, None
        for factor in above:
            try:
                value = self._settled(value * factor(at))
            except NoValueError as error:
                failure = error
        if failure and value:
            raise failure
        for divisor in below:
            value = self.quotient(value, divisor(at))
        return value

    def _iterated(self, tree: Iterated, stop: Function) -> Function:
        start, body = self.function(tree.start), self.function(tree.body)
        size, adds = sum(1 for _ in nodes(tree.body)), tree.operator == "sum"

        def iterate(at: Indices) -> Any:
            low, high = math.ceil(self.number(start(at))), math.floor(self.number(stop(at)))
            self.spend(size * max(high - low + 1, 0))
            total, inner = int(not adds), dict(at)
            for k in range(low, high + 1):
                inner[tree.index] = k
                total = self._settled(total + body(inner) if adds else total * body(inner))
            return total

        return iterate

    def spend(self, steps: int) -> None:
        checkpoint()
        self.steps += steps
        if self.steps > self.max_steps:
            raise LimitError(f"one term takes more than the limit of {self.max_steps:,} steps")

    def _settled(self, value: Any) -> Any:
        """The value in its plainest type. Long numbers count as work."""
        if type(value) is int:
            if (bits := value.bit_length()) > 1024:
                self._afford(bits)
            return value
        if isinstance(value, Ratio):
            self.spend(20 + 5 * (len(value.top) + len(value.bottom)))
            if (number := value.field.rational(value)) is None:
                return value
            value = number
        self._afford(4 * value.denominator.bit_length() + value.numerator.bit_length())
        return value.numerator if value.denominator == 1 else value

    def _afford(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise LimitError(f"a number in the formula is past the limit of {MAX_BITS:,} bits")
        self.spend(1 + bits // 512 + (bits // 2048) ** 2)

    def number(self, value: Any) -> Any:
        if isinstance(value, Ratio):
            raise InputError(f"{excerpt(value)} stands where a number is needed; give it a value")
        return value

    def whole(self, value: Any, where: str) -> int:
        if type(self.number(value)) is not int:
            raise NoValueError(f"{where} is {excerpt(value)}, which is not whole")
        return int(value)

    def quotient(self, a: Any, b: Any) -> Any:
        if not b:
            raise InputError("the formula divides by 0")
        if type(a) is int and type(b) is int and not a % b:
            return a // b
        return self._settled(a / b if isinstance(b, Ratio) else a / Fraction(b))

    def remainder(self, a: Any, m: Any) -> Any:
        if not m:
            raise InputError("the formula divides by 0")
        return self._settled(self.number(a) % self.number(m))

    def floor(self, a: Any) -> Any:
        return self._settled(a + -self.remainder(a, 1))

    def power(self, base: Any, exponent: Any) -> Any:
        if base in (1, -1):
            exponent = self.remainder(exponent, 2) if base == -1 else 0
        top, index = self.number(exponent).as_integer_ratio()
        if top < 0:
            return self.quotient(1, self.power(base, -exponent))
        if index > 1:
            base = _root(self.number(base), index)
        size = 2 if isinstance(base, Ratio) else max(abs(base.numerator), base.denominator)
        self._afford((size.bit_length() - 1) * top)
        return self._settled(base**top)

    def factorial(self, a: Any, step: int = 1) -> int:
        n = self.whole(a, "the argument of a factorial")
        if n < 1 - step:
            raise InputError(f"the formula takes the factorial of {excerpt(n)}")
        self._afford(n * n.bit_length())
        return int(_FLINT.fac_ui(n)) if step == 1 else math.prod(range(n, 0, -step))

    def binomial(self, n: Any, a: Any) -> Any:
        """n(n - 1)···(n - k + 1)/k!, and 0 for k < 0."""
        if (k := self.whole(a, "the lower index of a binomial")) < 0:
            if type(n) is int and k <= n < 0:
                self.doubts = [f"binomial({n},{k}) was taken for 0, though conventions differ"]
            return 0
        if type(n) is not int:
            self.spend(10 * k)
            value = 1
            for j in range(k):
                value = self.quotient(value * (n + -j), j + 1)
            return value
        sign, n = (1, n) if n >= 0 else (-1 if k % 2 else 1, k - n - 1)
        if n > 256:
            self._afford(min(n, max(min(k, n - k), 0) * n.bit_length()))
            if k <= n <= MAX_BITS:
                return sign * int(_FLINT.bin_uiui(n, k))
        return sign * math.comb(n, k)

    def stirling(self, a: Any, b: Any, kind: int) -> int:
        """Those of the first kind have signs."""
        n, k = (self.whole(c, "an index of a Stirling number") for c in (a, b))
        if n < 0:
            raise NoValueError(f"a Stirling number has the upper index {excerpt(n)}")
        self.spend(n * n // 64)
        number = flint.fmpz.stirling_s1 if kind == 1 else flint.fmpz.stirling_s2
        return int(number(n, k)) if 0 <= k <= n else 0


def _root(base: int | Fraction, index: int) -> Fraction:
    parts = base.as_integer_ratio()
    if base in (0, 1):
        return Fraction(base)
    if base > 0 and index <= max(parts).bit_length():
        root = Fraction(*(int(flint.fmpz(part).root(index)) for part in parts))
        if root**index == base:
            return root
    raise NoValueError(f"the formula takes a root of {excerpt(base)}, which is not rational")


# The functions of `tree.FUNCTIONS` that take numbers to numbers.
NUMERICAL: dict[str, Callable[..., Any]] = {
    "factorial": Values.factorial,
    "factorial2": lambda values, a: values.factorial(a, 2),
    "binomial": Values.binomial,
    "stirling1": lambda values, a, b: values.stirling(a, b, 1),
    "stirling2": lambda values, a, b: values.stirling(a, b, 2),
    "floor": Values.floor,
    "ceiling": lambda values, a: -values.floor(-a),
    "mod": lambda values, a, m: values.remainder(a, m),
    "abs": lambda values, a: abs(values.number(a)),
}
