"""Incremental Gaussian elimination over GF(2), on rows packed into integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator


class LinearSystem:
    """A consistent system of equations. In a row, bit 0 is the right side and bit i + 1 unknown i.

    >>> system = LinearSystem(3)
    >>> system.extend([0b011_1, 0b110_1]), system.extend([0b101_1])
    (True, False)
    >>> sorted(system.solutions())
    [2, 5]
    """

    def __init__(self, unknowns: int) -> None:
        # Each row is filed under its length in bits.
        self._rows = [0] * (unknowns + 2)

    def copy(self) -> LinearSystem:
        """A system with the same equations, to be extended apart from this one."""
        twin = LinearSystem(0)
        twin._rows = self._rows.copy()
        return twin

    def extend(self, rows: Iterable[int]) -> bool:
        """Add these equations. At one that contradicts the others, stop and return False."""
        pivots = self._rows
        for row in rows:
            while pivot := pivots[length := row.bit_length()]:
                row ^= pivot
            if length > 1:
                pivots[length] = row
            elif length:
                return False
        return True

    def solutions(self) -> Iterator[int]:
        """Every solution, lazily, as a number whose bit i is unknown i."""
        free = [i for i, row in enumerate(self._rows[2:]) if not row]
        for choice in range(1 << len(free)):
            point = 1 | sum((choice >> k & 1) << (i + 1) for k, i in enumerate(free))
            for row in filter(None, self._rows):
                point |= ((row & point).bit_count() & 1) << (row.bit_length() - 1)
            yield point >> 1
