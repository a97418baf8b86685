"""Equations and recurrences that some terms obey. Each kind is a choice of columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Equation, is_frobenius
from apwen_sym.algebra.hermite_pade import hermite_pade
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.printing import (
    list_text,
    multivariate_text,
    polynomial_text,
    sum_text,
    times_text,
)
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import InputError, LimitError

MAX_DEGREE = 12
MAHLER_BASES = range(2, 8)
MAX_MAHLER_ORDER = 3
MAX_DEGREE_IN_N = 8


class Candidate(NamedTuple):
    """A text in the notation of sequences, and how many terms it takes to determine it.

    `parts` counts the polynomials of a relation, each of which was free to take its own degree.
    """

    text: str
    needed: int
    parts: int = 2


def rational(terms: Sequence[Number], field: Domain) -> Iterator[Candidate]:
    """P + Q·f = 0."""
    rows = _relation([field.polynomial([1]), field.polynomial(terms)], len(terms), field)
    if rows and rows[1][0]:
        rows = [-rows[0] / rows[1][0], rows[1] / rows[1][0]]
        top, bottom = (polynomial_text(row).replace(" ", "") for row in _whole(rows, field))
        text = top if bottom == "1" else f"{top if top.isalnum() else f'({top})'}/({bottom})"
        yield Candidate(f"gf:{text}", _unknowns(rows))


def algebraic(
    terms: Sequence[Number], field: Domain, most: int = MAX_DEGREE
) -> Iterator[Candidate]:
    """A relation among 1, f, ..., f^d, for d from 2 to `most`."""
    f, n = field.polynomial(terms), len(terms)
    columns = [field.polynomial([1]), f]
    while len(columns) <= most:
        columns.append(field.product(columns[-1], f, n))
        if rows := _relation(columns, n, field):
            with suppress(InputError):
                root = EquationSeries.of(Equation.of_polynomials(field, rows), terms)
                yield Candidate(str(root), max(_unknowns(rows), len(root.first_terms)), len(rows))


def mahler(terms: Sequence[Number], field: Domain) -> Iterator[Candidate]:
    """A relation among 1, f(x), f(x^k), f(x^(k^2)), ..., of the least order first."""
    f, n = field.polynomial(terms), len(terms)
    for order in range(1, MAX_MAHLER_ORDER + 1):
        for base in (k for k in MAHLER_BASES if k**order < n and not is_frobenius((1, k), field)):
            arguments = tuple((1, base**j) for j in range(1, order + 1))
            columns = [f, *(field.dilate(f, *argument, n) for argument in arguments)]
            if rows := _relation([*columns, field.polynomial([1])], n, field):
                monomials = {
                    (*(int(i == j) for i in range(order + 1)), power): c
                    for j, row in enumerate(_whole(rows, field))
                    for power, c in enumerate(row)
                }
                with suppress(InputError):
                    equation = Equation.of(field, monomials, arguments).normalised()
                    root = EquationSeries.of(equation, terms)
                    yield Candidate(str(root), _unknowns(rows) + len(root.first_terms), len(rows))


def recurrence(terms: Sequence[Number], field: Domain) -> Iterator[Candidate]:
    """A relation among 1, f, θf, θ²f, ..., where θ = x·d/dx multiplies term n by n.

    Its part x^j·q_j(θ) is the part q_j(n - j)·a(n - j) of a recurrence, and the multiplier of 1
    makes up for the first few n, at which that may fail.
    """
    columns = [field.polynomial([1]), field.polynomial(terms)]
    for _ in range(MAX_DEGREE_IN_N):
        columns.append(columns[-1].derivative().left_shift(1))
        if rows := _relation(columns, len(terms), field):
            parts = enumerate(zip_longest(*(row.coeffs() for row in rows[1:]), fillvalue=0))
            factors = [field.of_scalars(list(q))(field.polynomial([-j, 1])) for j, q in parts]
            if not factors or not factors[0]:
                continue
            # Where the factor of a(n) vanishes, the term must be given.
            free = [n + 1 for n in field.roots(factors[0]) if n == int(n)]
            free = [n for n in free if field.modulus is None or n <= len(terms)]
            given = max(len(factors) - 1, len(rows[0]), *free)
            text = f"recurrence:{_recurrence_text(factors, field)};{list_text(terms[:given])}"
            yield Candidate(text, _unknowns(rows[1:]) + given, len(rows))


def _recurrence_text(factors: list[Polynomial], field: Domain) -> str:
    lead = factors[0].leading_coefficient()
    first, *others = (
        multivariate_text({(i,): c for i, c in reversed([*enumerate(row)]) if c}, "n")
        for row in _whole([factors[0] / lead, *(-q / lead for q in factors[1:])], field)
    )
    right = (times_text(q, f"a(n-{j})") for j, q in enumerate(others, 1) if q != "0")
    return f"{times_text(first, 'a(n)')}={sum_text(right, compact=True)}"


def _relation(columns: list[Polynomial], n: int, field: Domain) -> list[Polynomial] | None:
    """One of the least height, among those heights at which a relation is not bound to exist."""
    if n >= len(columns):
        with suppress(LimitError):
            return hermite_pade(columns, n // len(columns) - 1, n, field)
    return None


def _unknowns(rows: list[Polynomial]) -> int:
    """The coefficients of a relation with these degrees, up to a common factor."""
    return sum(map(len, rows)) - 1


def _whole(rows: list[Polynomial], field: Domain) -> list[list[int]]:
    """The coefficients without their denominators, or the residues that are nearest to 0."""
    lists = list(map(field.coefficients, rows))
    flat = field.whole_multiples([c for row in lists for c in row])
    whole = iter([c - p * (2 * c > p) for c in flat] if (p := field.modulus) else flat)
    return [[next(whole) for _ in row] for row in lists]
