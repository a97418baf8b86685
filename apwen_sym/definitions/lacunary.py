"""The Mahler equation of a formula that holds one sum or product over x^(d^k).

Putting x^d for x takes each term to the next, up to a factor c in a sum. So the sum S is its first
term plus c·S(x^d), and the product likewise. The formula is then solved for S.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from apwen_sym.algebra.series.closed_forms import CONSTANT, closed_form
from apwen_sym.syntax.rewriting import (
    children,
    difference,
    factors_of,
    linear,
    names_of,
    nodes,
    number_tree,
    solved_for,
    substituted,
)
from apwen_sym.syntax.tree import Composition, Exponential, Iterated, Node, Product, Sum, raised


def mahler_tree(tree: Node, x: str) -> Node | None:
    """A tree in x and the series f that is 0, if the formula is of that kind."""
    found = [node for node in nodes(tree) if isinstance(node, Iterated)]
    if len(found) != 1 or (node := found[0]).stop is not None or x == "f":
        return None
    k, start, value = node.index, linear(node.start, ""), solved_for(node, tree, "f")
    if node.operator == "sum" and value is not None:
        node, outside = _without_common_factor(node, x)
        value = Product((value,), (outside,))
    factors = factors_of(node.body)
    weights = [pair for pair in factors if node.operator == "sum" and x not in names_of(pair[0])]
    weight = closed_form(Product((1, *(raised(*pair) for pair in weights))), k) or {}
    bases = {base for pair in factors if pair not in weights for base in _bases(pair[0], x, k)}
    if start is None or value is None or len(bases) != 1 or [d for _, d in weight] != [0]:
        return None
    ((ratio, _),), (base,) = weight, bases
    if base.denominator > 1 or base < 2:
        return None
    first = substituted(node.body, {k: start[1]})
    later = substituted(value, {x: raised(x, base), "f": Composition("f", 1, int(base))})
    if node.operator == "product":
        return difference(value, Product((first, later)))
    return difference(value, Sum((first, Product((number_tree(ratio), later)))))


def _without_common_factor(node: Iterated, x: str) -> tuple[Iterated, Node]:
    """The sum without its factors that are free of the index, such as the 1/x in x^(2^k - 1)."""
    inside: list[Node] = [1]
    outside: list[Node] = [1]
    for factor, side in factors_of(node.body):
        if isinstance(factor, Exponential) and factor.base == x:
            shift = (closed_form(factor.exponent, node.index) or {}).get(CONSTANT, 0)
            outside.append(raised(x, shift * side))
            factor = Exponential(x, difference(factor.exponent, number_tree(shift)))
        (inside if node.index in names_of(factor) else outside).append(raised(factor, side))
    return replace(node, body=Product(tuple(inside))), Product(tuple(outside))


def _bases(tree: Node, x: str, k: str) -> set[Fraction]:
    """The d of each x^(m·d^k), and 0 for any other place where x or k stands."""
    if isinstance(tree, Exponential) and tree.base == x:
        form = closed_form(tree.exponent, k)
        return {Fraction(0) if d else b for b, d in form} if form else {Fraction(0)}
    if tree in (x, k):
        return {Fraction(0)}
    return {base for child in children(tree) for base in _bases(child, x, k)}
