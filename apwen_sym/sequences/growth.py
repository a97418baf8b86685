"""How fast the images of a substitution grow, and the recurrence that their lengths obey."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpz_mat, fmpz_poly

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import Rows

MAX_LETTERS = 64
MAX_SIZE = 20_000
MAX_POWER = 24


class Growth(NamedTuple):
    """`rules` is σ^`power`, whose images grow like `base`^j.

    Both base^j and the lengths of its j-th images obey f(j + n) = Σ recurrence[i]·f(j + i).
    """

    power: int
    base: int
    rules: Rows
    recurrence: tuple[int, ...]


def integer_growth(rules: Rows, weights: Sequence[int]) -> Growth:
    """The least power with an integer rate, where letter a counts as `weights[a]` terms.

    The letters must all occur in a fixed point. Where there is none, `GrowthError` says why.

    >>> integer_growth(((0, 1, 0), (1,)), (1, 1))
    Growth(power=1, base=2, rules=((0, 1, 0), (1,)), recurrence=(-2, 3))
    """
    if len(rules) > MAX_LETTERS:
        raise GrowthError(f"none is looked for on more than {MAX_LETTERS} letters")
    _require_short(sum(map(len, rules)) + sum(weights))
    power, base = _rate(_recurrence(rules, weights))
    images = rules
    for _ in range(power - 1):
        _require_short(sum(len(rules[b]) for image in images for b in image))
        images = tuple(tuple(c for b in image for c in rules[b]) for image in images)
    return Growth(power, base, images, _recurrence(images, weights))


def _require_short(size: int) -> None:
    if size > MAX_SIZE:
        raise GrowthError(f"none is looked for in images of more than {MAX_SIZE:,} letters in all")


def _recurrence(rules: Rows, weights: Sequence[int]) -> tuple[int, ...]:
    """The shortest, which gives the first level of lengths that depends on those before it."""
    levels = [list(weights)]
    for _ in rules:
        levels.append([sum(levels[-1][b] for b in image) for image in rules])
    reduced, denominator, order = fmpz_mat(levels).transpose().rref()
    return tuple(int(reduced[i, order] // denominator) for i in range(order))


def _rate(recurrence: Sequence[int]) -> tuple[int, int]:
    """The least p for which the largest roots all have one p-th power, and that integer."""
    factors: list[Any] = [f for f, _ in fmpz_poly([*(-c for c in recurrence), 1]).factor()[1]]
    roots = [(complex(z), f) for f in factors for z, _ in f.complex_roots()]
    # By Perron and Frobenius the rate is itself a root, and no other has so large a real part.
    rate, factor = max(roots, key=lambda root: root[0].real)
    constant, *middle, _ = map(int, factor.coeffs())
    if any(middle):
        raise GrowthError(
            f"the rate of growth, about {rate.real:.4f}, is irrational and no root of an integer"
        )
    if constant == -1:
        raise GrowthError("the images grow only polynomially")
    turns = [z / rate for z, _ in roots if cmath.isclose(abs(z), rate)]
    for power in range(factor.degree(), MAX_POWER + 1, factor.degree()):
        if all(cmath.isclose(turn**power, 1) for turn in turns):
            return power, (-constant) ** (power // factor.degree())
    raise GrowthError(f"no power of the substitution up to {MAX_POWER} grows at an even rate")
