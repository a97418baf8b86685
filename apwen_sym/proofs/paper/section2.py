"""§2, Preliminaries: the facts on J-fractions that the criteria rest on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from math import prod
from typing import Any

import sympy

from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.fractions import jfraction
from apwen_sym.proofs.evidence import Evidence, Level, all_of, for_all
from apwen_sym.proofs.generic import generic_hankel
from apwen_sym.proofs.paper import words
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry, Slip
from apwen_sym.series.power_series import Series


def _generic_levels(n: int) -> tuple[Sequence[Any], Sequence[Any]]:
    return sympy.symbols(f"u1:{n + 1}"), sympy.symbols(f"v:{n}")


def _generic_and_seeded(
    level: Level, generic: Callable[[int], bool], numeric: Callable[[tuple[Word, int]], bool]
) -> Evidence:
    top, seeded = level.pick((3, 6), (4, 12), (5, 25))

    def cases() -> Iterator[tuple[Word, int]]:
        for terms in words.seeded_series(2 * seeded + 2, 20):
            yield from ((terms, n) for n in range(1, seeded + 1))

    return all_of(
        for_all(range(1, top + 1), generic, bound=f"generic u and v, n ≤ {top}", engine="SymPy"),
        for_all(cases(), numeric, bound=f"20 seeded series, n ≤ {seeded}", engine="FLINT"),
    )


def jfraction_existence(
    level: Level, *, orders: Callable[[int], Iterable[int]] = lambda n: range(1, n + 1)
) -> Evidence:
    """If H_1 to H_n are not 0, some J-fraction of n levels starts with the same 2n terms."""
    top, seeded = level.pick((3, 6), (4, 12), (5, 25))

    @cache
    def expansions(q: int, n: int) -> set[Word]:
        levels = product(product(range(q), repeat=n), product(range(1, q), repeat=n))
        return {tuple(Series.from_jfraction(u, v, modulus=q).coefficients()) for u, v in levels}

    def nonsingular() -> Iterator[tuple[int, Word]]:
        for q, n in product((2, 3), range(1, top + 1)):
            for terms in product(range(q), repeat=2 * n):
                if all(hankel_determinant(terms, k) % q for k in orders(n)):
                    yield q, terms

    def expands_back(terms: Word) -> bool:
        return all(jfraction(terms, seeded).v) and _error(terms, seeded).valuation is None

    return all_of(
        for_all(
            nonsingular(),
            lambda case: case[1] in expansions(case[0], len(case[1]) // 2),
            bound=f"every series over GF(2) and GF(3), against every fraction, to {top} levels",
            engine="exact determinants",
            name="q, terms",
        ),
        for_all(
            words.seeded_series(2 * seeded, 20),
            expands_back,
            bound=f"20 seeded series, to {seeded} levels",
            engine="FLINT",
            name="terms",
        ),
    )


def heilermann(level: Level, *, power: Callable[[int, int], int] = lambda n, i: n - i) -> Evidence:
    def formula(v: Sequence[Any]) -> Any:
        return prod(value ** power(len(v), i) for i, value in enumerate(v))

    def generic(n: int) -> bool:
        u, v = _generic_levels(n)
        terms = Series.from_jfraction(u, v, modulus=None).coefficients()
        return bool(generic_hankel(terms, n) == formula(v))

    def numeric(case: tuple[Word, int]) -> bool:
        return bool(hankel_determinant(*case) == formula(jfraction(*case).v))

    return _generic_and_seeded(level, generic, numeric)


def _error(terms: Word, n: int) -> Series:
    """The series less its n-th approximant."""
    fraction = jfraction(terms, n)
    approximant = Series.from_jfraction(fraction.u, fraction.v, len(terms), modulus=None)
    return Series(terms, modulus=None) - approximant


def approximant_order(level: Level, *, order: Callable[[int], int] = lambda n: 2 * n) -> Evidence:
    def generic(n: int) -> bool:
        u, v = _generic_levels(n + 1)
        whole = Series.from_jfraction(u, v, modulus=None)
        error = whole - Series.from_jfraction(u[:n], v[:n], whole.precision, modulus=None)
        return error.valuation == order(n) and bool(error[order(n)] == prod(v))

    def numeric(case: tuple[Word, int]) -> bool:
        terms, n = case
        error, v = _error(terms, n), jfraction(terms, n + 1).v
        return error.valuation == order(n) and bool(error[order(n)] == prod(v))

    return _generic_and_seeded(level, generic, numeric)


def _motzkin() -> Mapping[str, object] | None:
    terms = (1, 1, 2, 4, 9, 21)
    order = _error(terms, 2).valuation
    data = {"Motzkin numbers": terms, "n": 2, "first power of x in the error": order}
    return data if order is not None and order < 5 else None


def register(paper: Registry) -> None:
    paper.add(
        "jfraction-existence",
        "A series over a field with H_n ≠ 0 for every n ≥ 1 has a J-fraction (u, v), in which no "
        "v_i is 0 (§2.2).",
        check=jfraction_existence,
        missing="An induction on the levels, which the Z3 proof layer cannot state.",
    )
    paper.add(
        "heilermann",
        "A series with the J-fraction (u, v) has H_n = v_0^n · v_1^(n−1) ··· v_(n−1) (§2.2).",
        check=heilermann,
        missing="The factorisation of the Hankel matrix at every order n.",
    )
    paper.add(
        "approximant-order",
        "A series and the n-th approximant of its J-fraction first differ at x^(2n), by "
        "v_0 v_1 ··· v_n (§2.2, corrected).",
        check=approximant_order,
        missing="An induction on n over series, which the Z3 proof layer cannot state.",
        slips=[
            Slip(
                "§2.2",
                "The error of the n-th approximant is displayed as O(x^(2n+1)). It is O(x^(2n)), "
                "as the sentence after the display rightly says. The proof of Theorem 1.5 uses the "
                "displayed order for one more term. That term does agree, since both tails there "
                "start with 1.",
                _motzkin,
            )
        ],
    )
