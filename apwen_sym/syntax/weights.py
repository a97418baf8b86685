r"""A left side such as \sum a_n x^{n+1}, which says where the terms stand in the series."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.lexer import Token
from apwen_sym.syntax.parser import Parser
from apwen_sym.syntax.rewriting import factors_of, linear, monomials, nodes, substituted
from apwen_sym.syntax.statement import Statement
from apwen_sym.syntax.tree import (
    FUNCTIONS,
    Call,
    Exponential,
    Iterated,
    Negative,
    Node,
    Product,
    Radical,
    raised,
)

EXPONENTIAL = "that is an exponential generating function; give the ordinary one, or the terms"


class Weights(NamedTuple):
    """Term n stands in the series with the weight sign·ratio^n·x^(offset + step·n).

    `sign` and `ratio` are 1 or -1. If it is `exponential`, the weight is divided by n!.
    """

    variable: str
    step: int = 1
    offset: int = 0
    sign: int = 1
    ratio: int = 1
    exponential: bool = False
    doubt: str | None = None

    def removed(self, tree: Node) -> Node:
        """The formula in which the weight of term n is x^n, or x^n/n!."""
        x = self.variable
        if self.offset:
            tree = Product((tree, raised(x, -self.offset)))
        if self.ratio < 0:
            # A root is chosen by its sign for x > 0, so -x may stand for x only where it has one.
            roots = [monomials(node.base, x) for node in nodes(tree) if isinstance(node, Radical)]
            if self.step != 1 or not all(root and root.get(0) and min(root) == 0 for root in roots):
                raise InputError(f"cannot take (-1)^n out of this formula; put -{x} for {x} in it")
            tree = substituted(tree, {x: Negative(x)})
        if self.step != 1:
            tree = substituted(tree, {x: raised(x, Fraction(1, self.step))})
        return tree if self.sign > 0 else Negative(tree)


def weights_of(statement: Statement, side: list[Token]) -> Weights | None:
    """The weights that a side states, or None if it is no sum over an index."""
    if not side or (side[0].kind, side[0].text) != ("sign", "sum"):
        return None
    tree = Parser(statement.source).parse(statement.named(side))
    quoted = excerpt(statement.source[side[0].start : side[-1].end])
    if not isinstance(tree, Iterated) or (weights := _weights(tree, quoted)) is None:
        raise InputError(
            rf"cannot tell the terms from the left side {quoted}; write it as \sum a_n x^n"
        )
    return weights


def _weights(total: Iterated, quoted: str) -> Weights | None:
    n, factors = total.index, factors_of(total.body)
    powers = [(f, e) for f, e in factors if isinstance(f, Exponential) and isinstance(f.base, str)]
    signs = [(f, e) for f, e in factors if isinstance(f, Exponential) and f.base == Negative(1)]
    factorial = [pair for pair in factors if pair == (Call("factorial", (n,)), -1)]
    others = [pair for pair in factors if pair not in (*powers, *signs, *factorial)]
    start = linear(total.start, "")
    if len(powers) != 1 or start is None or total.stop is not None:
        return None
    (x, side), first = powers[0], start[1]
    if (line := linear(x.exponent, n)) is None or not line[0]:
        return None
    variable, step, offset = str(x.base), side * line[0], side * line[1]
    if not any(_is_term(node) for f, _ in others for node in nodes(f)):
        doubt = f"the terms are the coefficients of the right side; {quoted} was not checked"
        return Weights(variable, doubt=doubt)
    parity = linear(signs[0][0].exponent, n) if signs else (0, 0)
    plain = len(others) == 1 and others[0][1] == 1 and _is_term(others[0][0])
    if not plain or parity is None or len(signs) > 1 or len(factorial) > 1:
        return None
    note = None
    if first and (factorial or (step, offset) == (1, 0)):
        note, first = f"the sum starts at {n} = {first}, but the terms were read from {n} = 0", 0
    sign, ratio = (-1 if e % 2 else 1 for e in (parity[0] * first + parity[1], parity[0]))
    return Weights(variable, step, offset + step * first, sign, ratio, bool(factorial), note)


def _is_term(node: Node) -> bool:
    return isinstance(node, Call) and node.name not in FUNCTIONS
