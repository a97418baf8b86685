"""The roots in GF(2)[[x]] of a polynomial in x and f."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from flint import nmod_mpoly_ctx, nmod_poly

from apwen_sym.support.arrays import Array

# A FLINT polynomial in f and x over GF(2).
Bivariate: TypeAlias = Any
PLANE = nmod_mpoly_ctx.get(("f", "x"), modulus=2)


@dataclass(frozen=True)
class Root:
    """The root start + x^len(start)·g of `minimal`, where g(0) = `seed` and `rows`(g) = 0.

    Row j is the coefficient of g^j, with bit i for x^i. The seed is a simple root at x = 0, so
    by Hensel's lemma g exists and is unique.
    """

    minimal: Bivariate
    start: tuple[int, ...]
    seed: int
    rows: tuple[int, ...]

    def expansions(self) -> Iterator[Array]:
        """Ever longer prefixes, by Newton's iteration, which doubles what is known of g."""
        rows = [nmod_poly([int(bit) for bit in f"{row:b}"[::-1]], 2) for row in self.rows]
        g, n = nmod_poly([self.seed], 2), 1
        while True:
            bits = np.zeros(len(self.start) + n, np.int8)
            bits[: len(self.start) + len(g)] = [*self.start, *map(int, g.coeffs())]
            yield bits
            # In characteristic 2, P(g) = E(g²) + g·O(g²), and its derivative is O(g²).
            square = g.mul_low(g, 2 * n)
            even, odd = (_value(rows[parity::2], square, 2 * n) for parity in (0, 1))
            error = (even + odd.mul_low(g, 2 * n)).right_shift(n)
            g += error.mul_low(odd.inverse_series_trunc(n), n).left_shift(n)
            n *= 2

    def prefix(self, n: int) -> list[int]:
        """The first n coefficients."""
        return list(next(bits for bits in self.expansions() if len(bits) >= n)[:n].tolist())


def _value(rows: list[Any], at: Any, n: int) -> Any:
    value = nmod_poly([], 2)
    for row in reversed(rows):
        value = value.mul_low(at, n) + row.truncate(n)
    return value


def power_series_roots(polynomial: Bivariate) -> Iterator[Root]:
    """Each root of a non-zero polynomial once, with its irreducible factor."""
    for factor, _ in polynomial.factor()[1]:
        # An irreducible Q(x, f²) has no root: differentiating would make it one of Q_x too, so
        # Q_x = 0 and Q(x, f²) would be a square. This also drops the factors without f.
        if not factor.derivative("f").is_zero():
            yield from _branches(factor)


def _branches(minimal: Bivariate) -> Iterator[Root]:
    """Fix one coefficient after another. The roots are distinct, so every branch ends."""
    first = [0] * (int(minimal.degrees()[0]) + 1)
    for j, i in minimal.monoms():
        first[j] |= 1 << int(i)
    pending: list[tuple[tuple[int, ...], list[int]]] = [((), first)]
    while pending:
        start, rows = pending.pop()
        for bit in (0, 1):
            moved = _plus_one(rows) if bit else rows
            if moved[0] & 1:
                continue
            if moved[1] & 1:
                yield Root(minimal, start, bit, tuple(rows))
            else:
                pending.append(((*start, bit), _times_x(moved)))


def _plus_one(rows: Sequence[int]) -> list[int]:
    """P(1 + g), as (1 + g)^j is the sum of the g^i with the bits of i among those of j."""
    moved = list(rows)
    for bit in range((len(rows) - 1).bit_length()):
        for j in range(len(rows)):
            if j >> bit & 1:
                moved[j ^ 1 << bit] ^= moved[j]
    return moved


def _times_x(rows: Sequence[int]) -> list[int]:
    """P(x·g), without the power of x that divides it."""
    scaled = [row << j for j, row in enumerate(rows)]
    common = min((row & -row).bit_length() - 1 for row in scaled if row)
    return [row >> common for row in scaled]
