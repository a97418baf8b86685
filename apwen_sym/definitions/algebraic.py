"""`algebraic:`, the bits of a root of a polynomial equation over GF(2)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

from apwen_sym.algebra.domain import MAX_TERMS, Domain
from apwen_sym.algebra.equations.choice import choose
from apwen_sym.algebra.equations.numerator import equation_of
from apwen_sym.algebra.equations.roots import Prefix
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.algebra.printing import list_text
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import as_term
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.syntax.definition import Definition, read_polynomial_equation
from apwen_sym.syntax.tree import Node

_RESIDUES = (
    "the terms are residues modulo 2, as algebraic: solves its equation over GF(2); "
    "equation: gives the series over Q"
)


def parse(text: str) -> Definition:
    found = read_polynomial_equation(text)
    if found.modulus not in (None, 2):
        raise InputError("algebraic: solves its equation modulo 2; use equation: for another prime")
    return replace(found, modulus=None)


def build(definition: Definition, setting: Setting) -> Seq:
    # These are bits, so a run such as 10 is two of them.
    word = definition.first_terms.strip()
    first = list(map(int, word)) if re.fullmatch("[01]+", word) else setting.first_terms
    return AlgebraicSeries(definition, first or None)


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
        polynomial = equation_of(_tree(equation), Domain(2))
        for _, k in polynomial.arguments:
            if k.bit_count() > 1:
                raise InputError(
                    f"f(x^{k}) is no polynomial in f over GF(2); only f(x^2), f(x^4), ... are. "
                    "Use equation: for a Mahler equation"
                )
        super().__init__(choose(polynomial, tuple(wanted)), [_RESIDUES])

    @property
    def passes_for_integers(self) -> bool:
        return True

    @property
    def minimal_polynomial(self) -> Multivariate:
        """The irreducible factor of which the series is a root, as FLINT's polynomial in f, x."""
        return self._root.equation.polynomial + 0

    @property
    def equation(self) -> str:
        """The minimal polynomial as text."""
        return str(self._root.equation)

    @cached_property
    def first_terms(self) -> Prefix:
        """The fewest terms, one at least, that tell it from the other roots of `equation`."""
        return super().first_terms or tuple(self.prefix(1))

    def __reduce__(self) -> tuple[object, ...]:
        return AlgebraicSeries, (self.equation, self.first_terms)

    def __str__(self) -> str:
        suffix = "" if self.first_terms == (1,) else f";{list_text(self.first_terms)}"
        return f"algebraic:{self.equation}{suffix}"

    def __repr__(self) -> str:
        return f"AlgebraicSeries({self.equation!r}, {list(self.first_terms)})"


def _tree(equation: Any) -> Node:
    if isinstance(equation, Definition):
        return equation.tree
    if isinstance(equation, str):
        found = parse(equation)
        if found.first_terms:
            raise InputError("give the first terms as a list, in the argument after the equation")
        for sentence in found.doubts:
            doubt(sentence)
        return found.tree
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
