"""Looking into a tree, putting trees for its names, and writing it as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import format_integer
from apwen_sym.syntax.tree import (
    MAX_EXPONENT,
    Algebra,
    Call,
    Composition,
    Exponential,
    Exponents,
    Iterated,
    Negative,
    Node,
    Operation,
    Power,
    Product,
    Radical,
    Sum,
    raised,
)

MAX_POWER_BITS = 2**20

# The coefficients of a polynomial in one variable and its reciprocal, by exponent.
Monomials = dict[int, int | Fraction]


def children(node: Node) -> tuple[Node, ...]:
    """The trees directly below `node`."""
    if isinstance(node, int | str):
        return ()
    match node:
        case Sum(parts) | Call(_, parts):
            return parts
        case Product(factors, divisors):
            return factors + divisors
        case Exponential(base, exponent):
            return base, exponent
        case Iterated(_, _, start, stop, body):
            return (start, body) if stop is None else (start, stop, body)
        case Power() | Radical():
            return (node.base,)
    return (node.operand,)


def mapped(node: Node, change: Callable[[Node], Node]) -> Node:
    """`node` with `change` applied to each of its children."""
    new = tuple(map(change, children(node)))
    match node:
        case Sum():
            return Sum(new)
        case Negative():
            return Negative(new[0])
        case Product(factors):
            return Product(new[: len(factors)], new[len(factors) :])
        case Power(_, exponent) | Radical(_, exponent):
            return raised(new[0], exponent)
        case Composition(_, sign, k):
            return Composition(new[0], sign, k)
        case Operation(name):
            return Operation(name, new[0])
        case Call(name):
            return Call(name, new)
        case Exponential():
            return power(*new)
        case Iterated(operator, index, _, stop):
            return Iterated(operator, index, new[0], None if stop is None else new[1], new[-1])
    return node


def nodes(tree: Node) -> Iterator[Node]:
    """The tree and all the trees within it."""
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(children(node))


def names_of(tree: Node) -> list[str]:
    """The names that stand for a value, in order. The index of a sum is not one of them."""
    if isinstance(tree, str):
        return [tree]
    found = list(map(names_of, children(tree)))
    if isinstance(tree, Iterated):
        found[-1] = [name for name in found[-1] if name != tree.index]
    return list(dict.fromkeys(name for names in found for name in names))


def substituted(tree: Node, values: Mapping[str, Node]) -> Node:
    """`tree` with all these names replaced at once."""
    if isinstance(tree, Iterated):
        inner = {name: value for name, value in values.items() if name != tree.index}
        if any(tree.index in names_of(value) for value in inner.values()):
            raise InputError(f"{tree.index} is an index and has another meaning; use two letters")
        stop = None if tree.stop is None else substituted(tree.stop, values)
        start, body = substituted(tree.start, values), substituted(tree.body, inner)
        return Iterated(tree.operator, tree.index, start, stop, body)
    if isinstance(tree, str):
        return values.get(tree, tree)
    return mapped(tree, lambda child: substituted(child, values))


def power(base: Node, exponent: Node) -> Node:
    """The tree of a power. An exponent that is a number is worked out."""
    if isinstance(exponent, int) and abs(exponent) <= MAX_EXPONENT:
        return raised(base, exponent)
    if any(isinstance(node, str | Call) for node in nodes(exponent)):
        return Exponential(base, exponent)
    return raised(base, Exponents().evaluate(exponent))


def number_tree(value: int | Fraction) -> Node:
    top, bottom = value.as_integer_ratio()
    return top if bottom == 1 else Product((top,), (bottom,))


def difference(left: Node, right: Node) -> Node:
    """The tree that is 0 if the two sides are equal."""
    return left if right == 0 else Sum((left, Negative(right)))


def composition(series: Node, argument: Node, variable: str = "x") -> Node | None:
    """The tree of `series` at `argument`, or None unless that is x^k or -x^k."""
    match list((monomials(argument, variable) or {}).items()):
        case [(k, sign)] if k >= 1 and sign in (1, -1):
            return series if (sign, k) == (1, 1) else Composition(series, int(sign), k)
    return None


def monomials(tree: Node, variable: str) -> Monomials | None:
    """The coefficients of a sum of terms c·x^k, zeros included, or None for any other tree."""
    try:
        return _Monomials(variable).evaluate(tree)
    except LimitError:
        raise
    except InputError:
        return None


def linear(tree: Node, n: str) -> tuple[int, int] | None:
    """The integers a and b, if the tree is a·n + b."""
    found = monomials(tree, n)
    if found is None or found.keys() - {0, 1} or any(c.denominator > 1 for c in found.values()):
        return None
    return int(found.get(1, 0)), int(found.get(0, 0))


def solved_for(part: Node, tree: Node, value: Node) -> Node | None:
    """What `part` is if `tree` has this value. It must stand once, under + - * and / alone."""
    holders = [i for i, child in enumerate(children(tree)) if part in nodes(child)]
    if tree == part or len(holders) != 1:
        return value if tree == part else None
    others = list(children(tree))
    inner = others.pop(place := holders[0])
    match tree:
        case Negative():
            value = Negative(value)
        case Power(_, -1):
            value = Product((1,), (value,))
        case Sum():
            value = Sum((value, *map(Negative, others)))
        case Product(factors, divisors) if place < len(factors):
            value = Product((value, *divisors), tuple(others[: len(factors) - 1]))
        case Product(factors):
            value = Product(factors, (value, *others[len(factors) :]))
        case _:
            return None
    return solved_for(part, inner, value)


def factors_of(tree: Node, side: int = 1) -> list[tuple[Node, int]]:
    """The factors of a product other than 1, each with 1, or with -1 for a divisor."""
    if not isinstance(tree, Product):
        return [] if tree == 1 else [(tree, side)]
    above = [pair for factor in tree.factors for pair in factors_of(factor, side)]
    return above + [pair for divisor in tree.divisors for pair in factors_of(divisor, -side)]


class _Monomials(Algebra[Monomials]):
    """Nothing is multiplied out, so the work is in proportion to the text."""

    def __init__(self, variable: str) -> None:
        self._variable = variable

    def number(self, value: int) -> Monomials:
        return {0: value}

    def variable(self, name: str) -> Monomials:
        if name != self._variable:
            raise InputError(f"{name} is not the variable")
        return {1: 1}

    def add(self, terms: list[Monomials]) -> Monomials:
        total: Monomials = {}
        for k, c in (pair for term in terms for pair in term.items()):
            total[k] = total.get(k, 0) + c
        return total

    def multiply(self, a: Monomials, b: Monomials) -> Monomials:
        if len(a) > 1 and len(b) > 1:
            raise InputError("two sums are multiplied")
        return {i + j: c * d for i, c in a.items() for j, d in b.items()}

    def divide(self, a: Monomials, b: Monomials) -> Monomials:
        return self.multiply(a, self.power(b, -1))

    def power(self, a: Monomials, exponent: int) -> Monomials:
        (k, c), *others = a.items()
        if others or (c == 0 and exponent < 0):
            raise InputError("the power is no monomial")
        bits = max(abs(c.numerator), c.denominator).bit_length() - 1
        if bits * (abs(exponent) - 1) > MAX_POWER_BITS:
            raise LimitError(f"a power is past the limit of {MAX_POWER_BITS:,} bits")
        return {k * exponent: (c if exponent >= 0 else Fraction(c)) ** exponent}


def format_formula(tree: Node, variable: str = "x") -> str:
    """Text that the grammar reads as a tree of the same value.

    >>> format_formula(Product((2,), (Sum((1, Radical(Sum((1, Negative("x"))), Fraction(1, 2)))),)))
    '2/(1+sqrt(1-x))'
    """

    def text(node: Node, *bracketed: type) -> str:
        written = format_formula(node, variable)
        return f"({written})" if isinstance(node, bracketed) or written[0] == "-" else written

    loose = (Sum, Product, Power, Radical, Exponential)
    match tree:
        case Sum(terms):
            parts = [format_formula(term, variable) for term in terms]
            return "".join(part if part[0] == "-" else f"+{part}" for part in parts).lstrip("+")
        case Negative(operand):
            return f"-{text(operand, Sum)}"
        case Product((Negative(first), *factors), divisors):
            return f"-{text(Product((first, *factors), divisors))}"
        case Product(factors, divisors):
            top = "*".join(text(factor, Sum) for factor in factors)
            return "/".join([top, *(text(divisor, Sum, Product) for divisor in divisors)])
        case Radical(base, exponent) if exponent == Fraction(1, 2):
            return f"sqrt({format_formula(base, variable)})"
        case Power(base, int(k)) if k >= 0:
            return f"{text(base, *loose)}^{k}"
        case Power(base, exponent) | Radical(base, exponent):
            return f"{text(base, *loose)}^({exponent})"
        case Exponential(base, upper):
            return f"{text(base, *loose)}^({text(upper)})"
        case Composition(operand, sign, k):
            return f"{text(operand)}({'-' if sign < 0 else ''}{text(raised(variable, k))})"
        case Operation("derivative", operand):
            return f"{text(operand, *loose)}'"
        case Call("..."):
            return "..."
        case Operation(name) | Call(name):
            return f"{name.removesuffix(' part')}({','.join(map(text, children(tree)))})"
        case Iterated(operator, index, start, stop, body):
            limits = f"{text(start)}..{'oo' if stop is None else text(stop)}"
            return f"({operator.title()}_{{{index}={limits}}} {text(body, Sum)})"
    return format_integer(tree) if isinstance(tree, int) else str(tree)
