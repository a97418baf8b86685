"""Sequences of bits given as a root of a polynomial equation over GF(2)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import as_term
from apwen_sym.series.choice import choose, spell
from apwen_sym.series.relations import relation_of
from apwen_sym.series.rings import MAX_TERMS, Multivariate, Ring
from apwen_sym.series.roots import Prefix
from apwen_sym.series.solutions import EquationSeries
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.syntax.grammar import parse_formula
from apwen_sym.syntax.tree import Node

_MODULO_TWO = re.compile(r"(\(\s?mod\s?2\s?\)|mod\s?2|\\pmod\s?(\{2\}|2))[\s.,$]{0,4}$")
_RESIDUES = (
    "the terms are residues modulo 2, as algebraic: solves its equation over GF(2); "
    "equation: gives the series over Q"
)


class AlgebraicSeries(EquationSeries):
    """The coefficients of the power series f over GF(2) that solves an equation in x and f.

    The equation is text or a SymPy expression, and may be reducible or hold quotients. The root
    meant is the one that starts with `first_terms`, by default with f(0) = 1; it is an error if
    there is none or more than one. n terms take time nearly linear in n.

    >>> catalan = AlgebraicSeries("f = 1 + x f^2")
    >>> catalan.prefix(8), catalan.equation
    ([1, 1, 0, 1, 0, 0, 0, 1], 'x*f^2+f+1')
    >>> AlgebraicSeries("f^2 + f + x", [0]).prefix(5)
    [0, 1, 1, 0, 1]
    """

    def __init__(self, equation: object, first_terms: Iterable[object] | None = None) -> None:
        wanted = [1] if first_terms is None else _as_bits(first_terms)
        relation = relation_of(_tree(equation), Ring(2))
        for _, k in relation.arguments:
            if k.bit_count() > 1:
                raise InputError(
                    f"f(x^{k}) is no polynomial in f over GF(2); only f(x^2), f(x^4), ... are. "
                    "Use equation: for a Mahler equation"
                )
        super().__init__(choose(relation, tuple(wanted)), [_RESIDUES])

    @property
    def passes_for_integers(self) -> bool:
        return True

    @property
    def minimal_polynomial(self) -> Multivariate:
        """The irreducible factor of which the series is a root, as FLINT's polynomial in f, x."""
        return self._root.relation.polynomial + 0

    @property
    def equation(self) -> str:
        """The minimal polynomial as text."""
        return str(self._root.relation)

    @cached_property
    def first_terms(self) -> Prefix:
        """The fewest terms, one at least, that tell it from the other roots of `equation`."""
        return super().first_terms or tuple(self.prefix(1))

    def __reduce__(self) -> tuple[object, ...]:
        return AlgebraicSeries, (self.equation, self.first_terms)

    def __str__(self) -> str:
        suffix = "" if self.first_terms == (1,) else f";{spell(self.first_terms)}"
        return f"algebraic:{self.equation}{suffix}"

    def __repr__(self) -> str:
        return f"AlgebraicSeries({self.equation!r}, {list(self.first_terms)})"


def _tree(equation: Any) -> Node:
    if isinstance(equation, str):
        return parse_formula(_MODULO_TWO.sub("", equation), ("x", "f"), series=("f",))
    from apwen_sym.syntax.expressions import tree_of

    tree, names = tree_of(equation.as_expr() if getattr(equation, "is_Poly", False) else equation)
    if others := sorted(names.keys() - {"x", "f"}):
        raise InputError(f"the equation holds {others[0]}; write it in x and f alone")
    return tree


def _as_bits(terms: Iterable[object]) -> list[int]:
    if isinstance(terms, Seq) and terms.length is None:
        raise InputError("the first terms must be finitely many; give a prefix")
    values = [as_term(term) for term in terms] if isinstance(terms, Iterable) else []
    if not values or not set(values) <= {0, 1}:
        raise InputError(f"the first terms must be bits, such as 1,0,1, not {excerpt(terms)}")
    as_integer(len(values), "the number of first terms", limit=MAX_TERMS)
    return [int(value) for value in values]
