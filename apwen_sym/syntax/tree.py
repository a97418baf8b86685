"""The syntax tree of a formula, and its value in any ring."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Generic, NoReturn, TypeVar

from apwen_sym.errors import InputError, LimitError

MAX_EXPONENT = 10**7

T = TypeVar("T")

# The named functions, each with its number of arguments and the other names that systems give it.
# The lexer also knows each with a capital and as a command of TeX.
FUNCTIONS: dict[str, tuple[int, tuple[str, ...]]] = {
    "exp": (1, ()),
    "log": (1, ("ln",)),
    **dict.fromkeys(["sin", "cos", "tan", "cot", "sec", "csc"], (1, ())),
    **dict.fromkeys(["sinh", "cosh", "tanh", "coth", "sech", "csch"], (1, ())),
    **{f"a{name}": (1, (f"arc{name}",)) for name in ["sin", "tan", "sinh", "tanh"]},
    "reversion": (1, ("serreverse", "series_reversion", "series reversion")),
    "factorial": (1, ()),
    "factorial2": (1, ()),
    "binomial": (2, ("binom", "dbinom", "tbinom")),
    "stirling1": (2, ("stirlings1",)),
    "stirling2": (2, ("stirlings2",)),
    "mod": (2, ()),
    "abs": (1, ()),
    "floor": (1, ()),
    "ceiling": (1, ("ceil",)),
    "O": (1, ("order",)),
}


@dataclass(frozen=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Negative:
    operand: Node


@dataclass(frozen=True)
class Product:
    factors: tuple[Node, ...]
    divisors: tuple[Node, ...] = ()


@dataclass(frozen=True)
class Power:
    base: Node
    exponent: int


@dataclass(frozen=True)
class Radical:
    """A power whose exponent is not whole."""

    base: Node
    exponent: Fraction


@dataclass(frozen=True)
class Composition:
    """The operand at sign·x^k."""

    operand: Node
    sign: int
    k: int


@dataclass(frozen=True)
class Operation:
    """The "odd part", the "even part" or the "derivative" of the operand."""

    name: str
    operand: Node


@dataclass(frozen=True)
class Call:
    """One of `FUNCTIONS` at its arguments, or a name at its indices, as in a_n and a(n)."""

    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Exponential:
    """A power whose exponent is no number."""

    base: Node
    exponent: Node


@dataclass(frozen=True)
class Iterated:
    """The "sum" or the "product" of `body` for `index` from `start` to `stop`, or without end."""

    operator: str
    index: str
    start: Node
    stop: Node | None
    body: Node


Node = (
    int
    | str
    | Sum
    | Negative
    | Product
    | Power
    | Radical
    | Composition
    | Operation
    | Call
    | Exponential
    | Iterated
)


# What the text leaves out at the end of a continued fraction.
DOTS = Call("...", ())


class Algebra(ABC, Generic[T]):
    """Where a formula takes its value. Each kind enforces its own limits on size."""

    @abstractmethod
    def number(self, value: int) -> T: ...

    @abstractmethod
    def variable(self, name: str) -> T: ...

    @abstractmethod
    def add(self, terms: list[T]) -> T: ...

    @abstractmethod
    def multiply(self, a: T, b: T) -> T: ...

    def divide(self, a: T, b: T) -> T:
        raise InputError("division is not allowed here; multiply out the denominators")

    def radical(self, a: T, exponent: Fraction) -> T:
        raise InputError("an exponent is a fraction; exponents must be whole numbers")

    def compose(self, a: T, sign: int, k: int) -> T:
        inner = "-" * (sign < 0) + "x" + f"^{k}" * (k > 1)
        raise InputError(f"a series at {inner} is not allowed here; use sums, products and powers")

    def operate(self, name: str, a: T) -> T:
        raise InputError(f"the {name} is not allowed here; use sums, products and powers")

    def call(self, name: str, arguments: list[T]) -> T:
        """The value of one of `FUNCTIONS`, which has its number of arguments, or of a_n."""
        if name == "reversion":
            raise InputError("cannot read a reversion here; it may stand in a formula after gf:")
        if name == "O":
            raise InputError("O(...) can only end an expansion, as in 1 + 2*x + O(x^2)")
        what = name if name in FUNCTIONS else f"{name} with an index"
        raise InputError(f"cannot read {what} here; use whole numbers, letters, + - * / ^ and sqrt")

    def exponential(self, node: Exponential) -> T:
        """It is given the tree, as the exponent need not lie in this algebra."""
        raise InputError(
            "an exponent holds a letter or a function; exponents must be whole numbers, or in a "
            "gf: fractions"
        )

    def iterate(self, node: Iterated) -> T:
        """It is given the tree, as the body has a value for each index."""
        mend = "a closed formula" if node.operator == "sum" else "it as in 'product:1-x;base=2'"
        raise InputError(
            f"cannot read \\{node.operator[:4]}, a {node.operator} over {node.index}; give {mend}, "
            "or the first terms"
        )

    def power(self, a: T, exponent: int) -> T:
        if exponent < 0:
            return self.divide(self.number(1), self.power(a, -exponent))
        result = a if exponent else self.number(1)
        for digit in f"{exponent:b}"[1:]:
            result = self.multiply(result, result)
            if digit == "1":
                result = self.multiply(result, a)
        return result

    def evaluate(self, node: Node) -> T:
        match node:
            case int():
                return self.number(node)
            case str():
                return self.variable(node)
            case Sum(terms):
                return self.add([self.evaluate(term) for term in terms])
            case Negative(operand):
                return self.multiply(self.number(-1), self.evaluate(operand))
            case Product(factors, divisors):
                value = reduce(self.multiply, map(self.evaluate, factors))
                return reduce(self.divide, map(self.evaluate, divisors), value)
            case Power(base, exponent):
                return self.power(self.evaluate(base), exponent)
            case Radical(base, fraction):
                return self.radical(self.evaluate(base), fraction)
            case Composition(operand, sign, k):
                return self.compose(self.evaluate(operand), sign, k)
            case Operation(name, operand):
                return self.operate(name, self.evaluate(operand))
            case Call(name, arguments):
                return self.call(name, [self.evaluate(argument) for argument in arguments])
            case Exponential():
                return self.exponential(node)
            case Iterated():
                return self.iterate(node)


class Exponents(Algebra[Fraction]):
    """The numbers that may stand in an exponent."""

    def number(self, value: int | Fraction) -> Fraction:
        if max(abs(value.numerator), value.denominator) > MAX_EXPONENT:
            raise LimitError(f"an exponent is past the limit of {MAX_EXPONENT:,}")
        return Fraction(value)

    def variable(self, name: str) -> NoReturn:
        raise InputError(f"an exponent holds {name}; exponents must be numbers")

    def add(self, terms: list[Fraction]) -> Fraction:
        return reduce(lambda a, b: self.number(a + b), terms)

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return self.number(a * b)

    def divide(self, a: Fraction, b: Fraction) -> Fraction:
        if not b:
            raise InputError("an exponent divides by 0")
        return self.number(a / b)


def raised(base: Node, exponent: int | Fraction) -> Node:
    """The tree of a power."""
    if exponent.denominator > 1:
        return Radical(base, Fraction(exponent))
    return base if exponent == 1 else Power(base, exponent.numerator)
