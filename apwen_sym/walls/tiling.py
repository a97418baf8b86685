"""A number wall as the fixed point of a substitution on square tiles, and what that decides."""

from __future__ import annotations

import heapq
import re
from dataclasses import dataclass
from functools import cached_property

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import Rows, explore, minimise
from apwen_sym.sequences.values import Term
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.markup import one_field_a_line
from apwen_sym.walls.table import Window, by_side, signed

MAX_STRIP = 64
MAX_STATES = 5 * 10**6


@dataclass(frozen=True, eq=False)
class Tiling:
    """Tile 0 is at the origin, and a tile t at (i, j) puts images[t][k·a + b] at (ki + a, kj + b).

    `cells[t]` is indexed by order and shift, and holds what `Frames.pack` gives. `transitions` and
    `outputs` are the automaton of the sequence, which reads the highest digit first.
    """

    p: int
    transitions: Rows
    outputs: tuple[int, ...]
    cells: Array
    images: Rows

    @property
    def base(self) -> int:
        return len(self.transitions[0])

    @property
    def side(self) -> int:
        return int(self.cells.shape[1])

    def at(self, order: int, shift: int) -> int:
        """H_order with this shift, in time linear in the number of their digits."""
        (i, r), (j, c) = divmod(order, self.side), divmod(shift, self.side)
        path, tile = [], 0
        while i or j:
            (i, a), (j, b) = divmod(i, self.base), divmod(j, self.base)
            path.append(a * self.base + b)
        for place in reversed(path):
            tile = self.images[tile][place]
        return signed(int(self.cells[tile, r, c]) % self.p, order, self.p)

    def table(self, orders: int, shifts: int) -> Array:
        """The same table as `fill` gives."""
        k, side = self.base, self.side
        height, width = orders // side + 1, shifts // side + 1
        images, grid = np.array(self.images).reshape(-1, k, k), np.zeros((1, 1), int)
        while grid.shape != (height, width):
            grid = _joined(images[grid])[:height, :width]
        table = _joined((self.cells % self.p).astype(np.int8)[grid])[1 : orders + 1, :shifts]
        for order, row in enumerate(table, 1):
            row[:] = signed(row, order, self.p)
        return table

    def automaton(self) -> tuple[Rows, list[Term]]:
        """The least automaton for H_n with shift s. Their digits a and b are its digit k·a + b."""
        k, side = self.base, self.side
        if self.cells.size > MAX_STATES:
            raise GrowthError(
                f"the wall's automaton has {self.cells.size:,} states before it is minimised, "
                f"which is past the limit of {MAX_STATES:,}"
            )

        # A state is a cell of a tile, with the order modulo 4 for the sign.
        def following(state: tuple[int, int, int, int]) -> list[tuple[int, int, int, int]]:
            tile, r, c, order = state
            return [
                (self.images[tile][y // side * k + x // side], y % side, x % side, n % 4)
                for n, y in enumerate(range(k * r, k * r + k), k * order)
                for x in range(k * c, k * c + k)
            ]

        states, rows = explore((0, 0, 0, 0), following)
        values = (self.cells % self.p).tolist()
        return minimise(rows, [signed(values[t][r][c], n, self.p) for t, r, c, n in states])

    @cached_property
    def windows(self) -> list[Window] | None:
        """As `windows_in` would give them for the whole wall, or None if they are unbounded."""
        if self._has_large_squares():
            return None
        width = 2
        while (found := self._windows_in_strips(width)) is None:
            if (width := 2 * width) > MAX_STRIP:
                raise GrowthError(f"a run of zeros is longer than {MAX_STRIP // 2} tiles")
        return found

    @property
    def largest_window(self) -> int | str:
        if self.windows is None:
            return "unbounded"
        return max((window.side for window in self.windows), default=0)

    def certificate(self) -> str:
        """The text that docs/certificates/determinants.md specifies."""
        return one_field_a_line(
            {
                "format": "apwen-wall",
                "version": 1,
                "modulus": self.p,
                "largest_window": self.largest_window,
                "transitions": self.transitions,
                "outputs": self.outputs,
                "side": self.side,
                "images": self.images,
                "tiles": self.cells.reshape(len(self.cells), -1).tolist(),
            }
        )

    def _has_large_squares(self) -> bool:
        images, seen = np.array(self.images), set()
        zero: Array = ~np.asarray((self.cells % self.p).any(axis=(1, 2)))
        while zero.any() and zero.tobytes() not in seen:
            checkpoint()
            seen.add(zero.tobytes())
            zero = np.asarray(zero[images].all(axis=1))
        return bool(zero.any())

    def _windows_in_strips(self, width: int) -> list[Window] | None:
        """None if strips of so many tiles are too narrow to show both ends of every run."""
        whole: dict[int, Window] = {}
        longest = Window(0, 0, 0)
        for line, (order, shift) in sorted(self._lines(width).items(), key=lambda item: item[1]):
            for run in re.finditer(b"(?<=[^0])0+", line):
                # A run belongs to the strip whose first tile holds the cell before it.
                if run.start() > self.side:
                    break
                if run.end() == len(line):
                    return None
                window = Window(order, shift + run.start(), len(run[0]))
                if window.shift > 0:
                    whole.setdefault(window.side, window)
                if window.side > longest.side:
                    longest = window._replace(whole=False)
        return by_side(whole, longest)

    def _lines(self, width: int) -> dict[bytes, tuple[int, int]]:
        """The zeros in each row of each strip of tiles, with the first order and shift of that row.

        A strip is met first at its least place, since the place of a child is never the lesser.
        """
        k, side = self.base, self.side
        marks = np.where(self.cells % self.p, b"1", b"0").view(f"S{side}")[..., 0].tolist()
        marks, images = [*marks, [b"1" * side] * side], [*self.images, (-1,) * k * k]
        top = [0]
        while len(top) < width:
            top = [child for tile in top for child in images[tile][:k]]
        heap, done = [(0, -1, (-1, *top[: width - 1])), (0, 0, tuple(top[:width]))], set()
        first: dict[bytes, tuple[int, int]] = {}
        while heap:
            checkpoint()
            i, j, strip = heapq.heappop(heap)
            if strip in done:
                continue
            done.add(strip)
            for r, parts in enumerate(zip(*[marks[tile] for tile in strip], strict=True)):
                line, place = b"".join(parts), (i * side + r, j * side)
                first[line] = min(first.get(line, place), place)
            for a in range(k):
                row = [child for tile in strip for child in images[tile][a * k : a * k + k]]
                # Of the strips that start before shift 0, only that in column -1 is kept.
                for b in range(k - 1 if j < 0 else 0, k):
                    if (child := tuple(row[b : b + width])) not in done:
                        heapq.heappush(heap, (k * i + a, k * j + b, child))
        return first


def smallest(cells: Array, images: Rows) -> tuple[Array, Rows]:
    """The tiles and their images, with those merged whose cells agree in every generation."""
    first: dict[bytes, int] = {}
    alike = [first.setdefault(tile.tobytes(), t) for t, tile in enumerate(watched(cells))]
    merged, kept = minimise(images, alike)
    return cells[np.array(kept)], merged


def _joined(blocks: Array) -> Array:
    """One array from a grid of blocks."""
    height, width, rows, columns = blocks.shape
    return blocks.transpose(0, 2, 1, 3).reshape(height * rows, width * columns)
