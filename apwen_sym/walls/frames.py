"""The next row of a number wall, by Lunnon's frame rules in the local form of docs/arguments.md.

The cell of order n and shift s holds W(n, s) = (-1)^(n(n-1)/2)·H_n with shift s. A zero also holds
the signals q, e, f and h, which carry the frames of its window across it. Neighbours are named as
in the literature, whose wall is skewed against ours: north is (n - 1, s + 1).
"""

from __future__ import annotations

from typing import NamedTuple

from apwen_sym.support.arrays import Array, np

# Three residues must multiply within 63 bits, and the tables have one entry for each residue.
MAX_PRIME = 1 << 20
# The rules reach so many columns to either side. Each row has as many blank cells at both ends.
BORDER = 2


class Row(NamedTuple):
    """One order of a wall. The inverse of 0 is 0, and so is every signal of a non-zero cell."""

    value: Array
    inverse: Array
    q: Array
    e: Array
    f: Array
    h: Array


def _east(cells: Array, columns: int = 0) -> Array:
    """For each cell within the borders, the one so many columns to its east."""
    return cells[BORDER + columns : len(cells) - BORDER + columns]


class Frames:
    """The rules modulo one prime. They take whole rows, and a product with a mask chooses."""

    def __init__(self, p: int) -> None:
        self.p = p
        self.dtype = np.min_scalar_type(-4 * p**3)
        self._powers = _powers_of_a_generator(p).astype(self.dtype)
        self._logarithms = np.zeros(p, np.int64)
        self._logarithms[self._powers] = np.arange(p - 1)
        self._inverses = self._powers[-self._logarithms]
        self._inverses[0] = 0

    def plain(self, value: Array) -> Row:
        """A row without signals, such as that of order 0 and the zeros above it."""
        value = value.astype(self.dtype)
        return Row(value, self._inverse(value), *[np.zeros_like(value)] * 4)

    def pack(self, row: Row) -> Array:
        """Each cell as one number, whose digits in base p are the value, q, e, f and h."""
        code = row.h.astype(np.min_scalar_type(-(self.p**5)))
        for digit in (row.f, row.e, row.q, row.value):
            code = code * self.p + digit
        return code

    def unpack(self, code: Array) -> Row:
        """The row that `pack` took."""
        value, *signals = (self._reduced(code // self.p**i).astype(self.dtype) for i in range(5))
        return Row(value, self._inverse(value), *signals)

    def values(self, older: Row, old: Row) -> Array:
        """The values of the row that follows these two."""
        northwest, north, northeast = (_east(old.value, i) for i in range(3))
        q, f, h = _east(older.q, 2), _east(older.f, 2), _east(older.h, 2)
        cross = (north * north - northwest * northeast) * _east(older.inverse, 2)
        outer = (self._reduced(q * q * h) + f) * northeast * (north != 0)
        value = self._bordered(cross + outer)
        self._close_windows(value, older, old)
        return value

    def signalled(self, older: Row, old: Row, value: Array) -> Row:
        """The row with these values that follows these two."""
        inverse, zero = self._inverse(value), _east(value) == 0
        west, beside = _east(value, -1), _east(inverse, 1)
        first_column, inner = zero & (west != 0), zero & (west == 0)
        q = (_east(old.q, 1) - west * _east(old.inverse, 1)) * first_column - _east(old.q) * inner
        top_row = zero & (_east(old.value, 1) != 0)
        e = _east(older.value, 2) * _east(old.inverse) * top_row - _east(old.e) * zero
        f = _east(value, -2) * _east(old.inverse) * first_column - _east(old.f) * zero
        ratio = self._reduced(_east(value, 2) * _east(old.value, 2) * beside)
        h = (ratio * beside - e * (beside != 0) - _east(old.h, 2)) * zero
        return Row(value, inverse, *map(self._bordered, (q, e, f, h)))

    def _close_windows(self, value: Array, older: Row, old: Row) -> None:
        """Write the southern frames of the windows of side 2 or more that end in the row above."""
        lower = _east(old.q, 1) != 0
        ends = np.flatnonzero(lower & (_east(old.value, 2) != 0) & (_east(older.value, 2) == 0))
        if not len(ends):
            return
        starts = np.flatnonzero(np.concatenate([lower[:1], lower[1:] > lower[:-1]]))
        sides = ends + 1 - starts[starts.searchsorted(ends, "right") - 1]
        ends += BORDER
        logarithms = self._logarithms
        first = logarithms[old.q[ends + 1]] + logarithms[old.value[ends + 2]]
        ratios = first - logarithms[value[ends + 1]]
        totals = sides.cumsum()
        steps = np.arange(totals[-1]) - (totals - sides).repeat(sides)
        exponents = first.repeat(sides) + steps * ratios.repeat(sides)
        value[ends.repeat(sides) - steps] = self._powers[exponents % (self.p - 1)]

    def _inverse(self, value: Array) -> Array:
        return value if self.p <= 3 else self._inverses.take(value)

    def _reduced(self, numbers: Array) -> Array:
        # NumPy divides by a constant many times faster than it takes remainders.
        return np.asarray(numbers - numbers // self.p * self.p)

    def _bordered(self, numbers: Array) -> Array:
        cells = np.zeros(len(numbers) + 2 * BORDER, self.dtype)
        np.subtract(numbers, numbers // self.p * self.p, out=_east(cells))
        return cells


def _powers_of_a_generator(p: int) -> Array:
    """Every non-zero residue, as g^0, g^1, ..., g^(p-2)."""
    generator = 1
    while True:
        powers = np.ones(1, np.int64)
        while len(powers) < p - 1:
            powers = np.concatenate([powers, powers * pow(generator, len(powers), p) % p])
        if not (powers[1 : p - 1] == 1).any():
            return powers[: p - 1]
        generator += 1
