"""Incremental Gaussian elimination over GF(2), on rows packed into integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator


class LinearSystem:
    """A consistent system of equations. Bit i of a mask stands for unknown i.

    >>> system = LinearSystem()
    >>> system.add(0b011, 1), system.add(0b110, 1), system.add(0b101, 1)
    (True, True, False)
    >>> sorted(system.solutions(3))
    [2, 5]
    """

    def __init__(self) -> None:
        # A row holds its right side in bit 0, and is filed under its leading bit.
        self._rows: dict[int, int] = {}

    @property
    def rank(self) -> int:
        """The number of independent equations."""
        return len(self._rows)

    def copy(self) -> LinearSystem:
        """A system with the same equations, to be extended apart from this one."""
        twin = LinearSystem()
        twin._rows = self._rows.copy()
        return twin

    def add(self, mask: int, value: int) -> bool:
        """Add: the unknowns in `mask` sum to `value`. If that is absurd, add nothing: False."""
        return self.extend([mask << 1 | value])

    def extend(self, rows: Iterable[int]) -> bool:
        """Add equations, each packed as `mask << 1 | value`. Stop at an absurd one: False."""
        pivots = self._rows
        for row in rows:
            while (length := row.bit_length()) in pivots:
                row ^= pivots[length]
            if row > 1:
                pivots[length] = row
            elif row:
                return False
        return True

    def solutions(self, unknowns: int) -> Iterator[int]:
        """Every solution in unknowns 0 to `unknowns` - 1, lazily, as a mask of those that are 1."""
        free = [i for i in range(unknowns) if i + 2 not in self._rows]
        rows = sorted(self._rows.items())
        for choice in range(1 << len(free)):
            point = 1 | sum((choice >> k & 1) << (i + 1) for k, i in enumerate(free))
            for length, row in rows:
                point |= ((row & point).bit_count() & 1) << (length - 1)
            yield point >> 1
