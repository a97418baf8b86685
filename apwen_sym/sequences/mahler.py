"""From an automatic sequence of numbers to a linear Mahler equation over Q."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.mahler import linear_equation
from apwen_sym.algebra.hermite_pade import hermite_pade
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.errors import GrowthError, LimitError
from apwen_sym.sequences.tables import Rows, explore, minimise
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.support.context import watched

MAX_TERMS = 2**14
MAX_WORK = 10**7
_HEIGHTS = 8, 32, 128
# The power of the automaton's base and the order, in the order in which they are tried.
_SHAPES = (1, 1), (2, 1), (3, 1), (1, 2), (1, 3)


def mahler_equation_of(form: UniformForm, prefix: Callable[[int], list[Any]]) -> Equation | None:
    """A proved equation, of order 1 if one is found. Two states always give one of order 1."""
    rules, outputs = minimise(*form.ordered("msd").tables())
    if len(rules) <= 2:
        return _of_two_states(rules, outputs)
    for power, order in _SHAPES:
        base = form.base**power
        for height in _HEIGHTS:
            n = (order + 2) * (height + 1) + 4 * base**order
            with suppress(LimitError):
                # A sparse series obeys false relations for a long time, so more terms are tried.
                while n <= MAX_TERMS and (rows := _guess(prefix(n), base, order, height)):
                    if _holds(rows, power, rules, outputs):
                        return linear_equation(base, rows) if rows[1] and rows[-1] else None
                    n *= 4
    return None


def _of_two_states(rules: Rows, outputs: Sequence[Any]) -> Equation | None:
    """With outputs s and t, and their images U and V as polynomials, the blocks of f give

    f(x) = V/(1 - x^k) + (U - V)·(f(x^k) - t/(1 - x^k))/(s - t).
    """
    if len(set(outputs)) < 2:
        return None
    (u, v), k = (Q.polynomial(outputs[q] for q in row) for row in rules), len(rules[0])
    s, t = map(Q.scalar, outputs)
    slope, below = (u - v) / (s - t), 1 - Q.polynomial([1]).left_shift(k)
    return linear_equation(k, [slope * t - v, below, -slope * below]) if slope else None


def _guess(terms: list[Any], base: int, order: int, height: int) -> list[Polynomial] | None:
    f, n = Q.polynomial(terms), len(terms)
    values = [Q.dilate(f, 1, base**i, n) for i in range(order + 1)]
    return hermite_pade([Q.polynomial([1]), *values], height, n, Q)


def _holds(rows: list[Polynomial], power: int, rules: Rows, outputs: Sequence[Any]) -> bool:
    """The proof that the equation holds in base k^power, where k is the automaton's base.

    Cut its left side into blocks of K coefficients, with f(x^K) the last value in it. Block m
    depends only on the states at m - reach, ..., m, and these windows are finitely many. A blank
    state with the output 0 stands before index 0, so the first blocks have windows of their own.
    """
    k, blank, depth = len(rules[0]), len(rules), power * (len(rows) - 2)
    size = k**depth
    reach = max(map(len, rows)) // size + 1
    rules, outputs, work = (*rules, (blank,) * k), [*outputs, 0], count(0, (reach + 1) * size)

    def following(window: tuple[int, ...]) -> list[tuple[int, ...]]:
        if next(work) > MAX_WORK:
            raise GrowthError(f"proving the equation passed the limit of {MAX_WORK:,} steps")
        image = [q for state in window for q in rules[state]]
        return [tuple(image[i - reach : i + 1]) for i in range(reach * k, len(image))]

    def block(window: Sequence[int]) -> Polynomial:
        total = rows[0].left_shift(size * window.count(blank)) * int(blank in window)
        for level in range(depth, -1, -1):
            if level % power == 0:
                value = Q.dilate(Q.polynomial(outputs[q] for q in window), 1, k**level)
                total += rows[level // power + 1] * value
            window = [q for state in window for q in rules[state]] if level else ()
        return total.right_shift(reach * size).truncate(size)

    windows, _ = explore((*[blank] * reach, 0), following)
    return all(block(window).is_zero() for window in watched(windows))
