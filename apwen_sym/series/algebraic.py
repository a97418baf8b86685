"""Sequences of bits given as a root of a polynomial equation over GF(2)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import CHUNK, Seq, Term, as_term
from apwen_sym.series.formula import format_polynomial
from apwen_sym.series.grammar import parse_formula
from apwen_sym.series.roots import PLANE, Bivariate, Root, power_series_roots
from apwen_sym.series.syntax import Algebra, Node
from apwen_sym.support.arrays import Array
from apwen_sym.support.integers import as_integer, excerpt

MAX_DEGREE_IN_F = 256
MAX_DEGREE_IN_X = 4096
MAX_AREA = 2**16
MAX_WORK = 10**7
MAX_TERMS = 2**24

_MODULO_TWO = re.compile(r"(\(\s?mod\s?2\s?\)|mod\s?2|\\pmod\s?(\{2\}|2))[\s.,$]{0,4}$")


class AlgebraicSeries(Seq):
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
        roots = list(power_series_roots(_polynomial(equation)))
        self._root = _choose(roots, wanted)
        self._first_terms = _shortest_name(self._root, roots)

    @property
    def minimal_polynomial(self) -> Bivariate:
        """The irreducible factor of which the series is a root, as FLINT's polynomial in f, x."""
        return self._root.minimal + 0

    @property
    def equation(self) -> str:
        """The minimal polynomial as text."""
        terms = {tuple(map(int, reversed(powers))): 1 for powers in self._root.minimal.monoms()}
        return format_polynomial(terms, ("x", "f"))

    @property
    def first_terms(self) -> tuple[int, ...]:
        """The fewest terms, one at least, that tell it from the other roots of `equation`."""
        return self._first_terms

    @property
    def letters(self) -> frozenset[Term]:
        constants = {"f": {0}, "x*f+f+1": {1}}
        return frozenset(constants.get(self.equation, {0, 1}))

    def chunks(self) -> Iterator[Array]:
        done = 0
        for bits in self._root.expansions():
            yield from (bits[i : i + CHUNK] for i in range(done, len(bits), CHUNK))
            if (done := len(bits)) >= MAX_TERMS:
                raise LimitError(f"an algebraic series gives at most {MAX_TERMS:,} terms")

    def _chunks_for(self, n: int) -> Iterator[Array]:
        as_integer(n, "the number of terms of an algebraic series", limit=MAX_TERMS)
        return self.chunks()

    def __eq__(self, other: object) -> bool:
        """Whether they are the same series, however they were given."""
        return isinstance(other, AlgebraicSeries) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[object, ...]:
        return AlgebraicSeries, (self.equation, self._first_terms)

    def __str__(self) -> str:
        suffix = "" if self._first_terms == (1,) else f";{_spell(self._first_terms)}"
        return f"algebraic:{self.equation}{suffix}"

    def __repr__(self) -> str:
        return f"AlgebraicSeries({self.equation!r}, {list(self._first_terms)})"


class _Quotient(NamedTuple):
    top: Bivariate
    bottom: Bivariate


class _Quotients(Algebra[_Quotient]):
    """The field GF(2)(x, f), in lowest terms."""

    def __init__(self) -> None:
        self._one = PLANE.constant(1)
        self._work = 0

    def number(self, value: int) -> _Quotient:
        return _Quotient(PLANE.constant(value % 2), self._one)

    def variable(self, name: str) -> _Quotient:
        return _Quotient(PLANE.gen(("f", "x").index(name)), self._one)

    def add(self, terms: list[_Quotient]) -> _Quotient:
        if len(terms) == 1:
            return terms[0]
        a, b = self.add(terms[::2]), self.add(terms[1::2])
        top = self._times(a.top, b.bottom) + self._times(b.top, a.bottom)
        return self._lowest(top, self._times(a.bottom, b.bottom))

    def multiply(self, a: _Quotient, b: _Quotient) -> _Quotient:
        return self._lowest(self._times(a.top, b.top), self._times(a.bottom, b.bottom))

    def divide(self, a: _Quotient, b: _Quotient) -> _Quotient:
        if b.top.is_zero():
            raise InputError("the equation divides by something that is 0 modulo 2; clear it first")
        return self.multiply(a, _Quotient(b.bottom, b.top))

    def compose(self, a: _Quotient, sign: int, k: int) -> _Quotient:
        if k.bit_count() > 1:
            raise InputError(
                f"f(x^{k}) is no polynomial in f over GF(2); only f(x^2), f(x^4), ... are"
            )
        return self.power(a, k)

    def _times(self, a: Bivariate, b: Bivariate) -> Bivariate:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        _limit_degrees(*(int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True)))
        self._spend(len(a) + len(b))
        return a * b

    def _lowest(self, top: Bivariate, bottom: Bivariate) -> _Quotient:
        self._spend(len(top) + 25)
        if bottom.is_one():
            return _Quotient(top, bottom)
        self._spend(100 * (len(top) + len(bottom)))
        common = top.gcd(bottom)
        return _Quotient(top / common, bottom / common)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise LimitError("multiplying out the equation is past the limit on work; simplify it")


def _limit_degrees(in_f: int, in_x: int) -> None:
    if in_f > MAX_DEGREE_IN_F or in_x > MAX_DEGREE_IN_X or in_f * in_x > MAX_AREA:
        raise LimitError(
            f"the equation is past the limits on its degrees: {MAX_DEGREE_IN_F} in f, "
            f"{MAX_DEGREE_IN_X:,} in x, and {MAX_AREA:,} for the product of the two"
        )


def _tree(equation: Any) -> Node:
    if isinstance(equation, str):
        return parse_formula(_MODULO_TWO.sub("", equation), ("x", "f"), series=("f",))
    from apwen_sym.series.expressions import tree_of

    tree, names = tree_of(equation.as_expr() if getattr(equation, "is_Poly", False) else equation)
    if others := sorted(names.keys() - {"x", "f"}):
        raise InputError(f"the equation holds {others[0]}; write it in x and f alone")
    return tree


def _polynomial(equation: object) -> Bivariate:
    polynomial = _Quotients().evaluate(_tree(equation)).top
    if polynomial.is_zero():
        raise InputError("modulo 2 the equation is 0 = 0, so it singles out no series")
    in_f, in_x = map(int, polynomial.degrees())
    if in_f == 0:
        raise InputError("modulo 2 the equation does not hold f; give one such as x*f^2+f+1")
    _limit_degrees(in_f, in_x)
    return polynomial


def _as_bits(terms: Iterable[object]) -> list[int]:
    if isinstance(terms, Seq) and terms.length is None:
        raise InputError("the first terms must be finitely many; give a prefix")
    values = [as_term(term) for term in terms] if isinstance(terms, Iterable) else []
    if not values or not set(values) <= {0, 1}:
        raise InputError(f"the first terms must be bits, such as 1,0,1, not {excerpt(terms)}")
    as_integer(len(values), "the number of first terms", limit=MAX_TERMS)
    return [int(value) for value in values]


def _spell(bits: Iterable[int]) -> str:
    return ",".join(map(str, bits))


def _agrees(root: Root, wanted: list[int]) -> bool:
    for bits in root.expansions():
        if not np.array_equal(bits[: len(wanted)], wanted[: len(bits)]):
            return False
        if len(bits) >= len(wanted):
            break
    return True


def _choose(roots: list[Root], wanted: list[int]) -> Root:
    matching = [root for root in roots if _agrees(root, wanted)]
    if len(matching) == 1:
        return matching[0]
    if not roots:
        raise InputError("the equation has no root that is a power series over GF(2); check it")
    start = f"with f(0) = {wanted[0]}" if len(wanted) == 1 else "with those first terms"
    names = _telling_prefixes(matching or roots)
    shown = " or ".join(f"';{_spell(name)}'" for name in sorted(names)[:4] if len(name) <= 40)
    cause = f"{len(matching)} roots" if matching else "no root"
    mend = f"as in {shown}" if shown else f"{min(map(len, names))} at least"
    raise InputError(
        f"the equation has {cause} {start}; choose one by giving its first terms after the "
        f"equation, {mend}"
    )


def _telling_prefixes(roots: list[Root]) -> list[tuple[int, ...]]:
    """For each of these distinct roots, the shortest prefix that no other has."""
    n = 1
    while len(set(prefixes := [tuple(root.prefix(n)) for root in roots])) < len(roots):
        n *= 2
    table = np.array(prefixes, np.int8)
    # Against itself a row has no first difference, and argmax gives 0: one term at least.
    return [
        prefix[: int((table != row).argmax(axis=1).max()) + 1]
        for prefix, row in zip(prefixes, table, strict=True)
    ]


def _shortest_name(root: Root, roots: list[Root]) -> tuple[int, ...]:
    conjugates = [other for other in roots if other is not root and other.minimal == root.minimal]
    return _telling_prefixes([root, *conjugates])[0]
