"""Guessing the substitution that generates a number wall. Nothing here is trusted.

The wall is cut into tiles. The guess is that a tile, seen with a margin of the cells around it,
decides its image: the k by k tiles at k times its coordinates. Each image is computed once, at one
place where the tile occurs, from the row of tiles above that image. The images that are known
give that row however far out it is, so no large part of the wall is ever filled.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import Rows, run
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, report
from apwen_sym.walls.frames import BORDER, Frames

# The tile above order 0 and before shift 0, and the number that its cells hold.
OUTSIDE, _NO_CELL = 0, -1
_BATCH_CELLS = 1 << 16
Place = tuple[int, int]


class Shape(NamedTuple):
    """The orders and shifts in a tile, and how many more are seen on each side of it."""

    height: int
    width: int
    margin: int


class WrongGuess(Exception):
    """Tiles of this shape do not decide their images."""


class _Unknown(Exception):
    """A tile was needed whose parent has no image yet."""


class Search:
    """The tiles of one shape, for the residues that an automaton gives from its highest digit."""

    def __init__(self, rows: Rows, outputs: list[int], p: int, shape: Shape) -> None:
        self.rows, self.outputs, self.frames, self.shape = rows, outputs, Frames(p), shape
        self.base = len(rows[0])
        self.cells = 0
        self._dtype = np.min_scalar_type(-(p**5))
        self._seen = (shape.height + 2 * shape.margin, shape.width + 2 * shape.margin)
        self._depth = self.base * shape.height + shape.margin
        # What is missing east of a strip spoils two more columns in each row, and a window a third.
        self._reach = -(-(3 * self._depth + shape.margin) // shape.width)
        self._views = [np.full(self._seen, _NO_CELL, self._dtype).tobytes()]
        self._numbers: dict[object, int] = {}
        self._is_lower = [False]
        self.images: dict[int, list[int]] = {OUTSIDE: [OUTSIDE] * self.base**2}
        self._waiting: dict[int, Place] = {}
        self._found: dict[Place, int] = {}

    @property
    def count(self) -> int:
        """How many tiles have been met."""
        return len(self._views) - 1

    def close(self, max_cells: int) -> None:
        """Find the image of every tile. The tile at the origin gets the number 1."""
        self._expand([((0, 0), OUTSIDE, [OUTSIDE] * (1 + self.base + 2 * self._reach))])
        while self._waiting:
            self._found.clear()
            ready = defaultdict(list)
            for tile, place in list(self._waiting.items()):
                checkpoint()
                try:
                    above = self._above(*place)
                except _Unknown:
                    continue
                ready[len(above)].append((place, tile, above))
            for length, jobs in ready.items():
                step = max(_BATCH_CELLS // (length * self.shape.width), 1)
                for start in range(0, len(jobs), step):
                    if self.cells > max_cells:
                        raise GrowthError(f"the tiles had not closed at {self.count:,}")
                    self._expand(jobs[start : start + step])
                    report(self.count, None)

    def tiles(self) -> Array:
        """The cells of every tile, without its margin."""
        height, width, margin = self.shape
        views = np.frombuffer(b"".join(self._views), self._dtype).reshape(-1, *self._seen)
        return views[:, margin : margin + height, margin : margin + width]

    def _tile(self, i: int, j: int) -> int:
        if i < 0 or j < 0:
            return OUTSIDE
        if (tile := self._found.get((i, j))) is None:
            k = self.base
            parent = 1 if i < k and j < k else self._tile(i // k, j // k)
            if parent not in self.images:
                # A higher place for it keeps tiles from waiting for each other in a circle.
                self._waiting[parent] = min(self._waiting[parent], (i // k, j // k))
                raise _Unknown
            tile = self._found[i, j] = self.images[parent][i % k * k + j % k]
        return tile

    def _above(self, i: int, j: int) -> list[int]:
        """The tiles above the image of this place, from one before it to as far as matters."""
        i, j = self.base * i - 1, self.base * j - 1
        end = j + 1 + self.base + self._reach
        # Below its diagonal a window does not show where it ends, so the diagonal must be in sight.
        while self._is_lower[self._tile(i, end - 1)]:
            end += 1
            self.cells += self._depth * self.shape.width
        return [self._tile(i, x) for x in range(j, end + self._reach)]

    def _expand(self, jobs: list[tuple[Place, int, list[int]]]) -> None:
        """Compute the images of some tiles, each given with its place and the tiles above."""
        (height, width, margin), k = self.shape, self.base
        views = b"".join([self._views[tile] for _, _, above in jobs for tile in above])
        tops = np.frombuffer(views, self._dtype).reshape(len(jobs), -1, *self._seen)
        _compare(tops[:, :-1, :, width:], tops[:, 1:, :, : 2 * margin])
        top = tops[:, :, : margin + height, margin : margin + width].transpose(0, 2, 1, 3)
        top = top.reshape(len(jobs), margin + height, -1)
        block = self._descend(top, [place for place, _, _ in jobs])
        below = tops[:, 1 : k + 1, margin + height :, margin : margin + width].transpose(0, 2, 1, 3)
        fresh = block[:, margin : 2 * margin, width : (k + 1) * width]
        _compare(below.reshape(fresh.shape), fresh)
        for ((i, j), tile, _), cells in zip(jobs, block[:, :, width - margin :], strict=True):
            self.images[tile or 1] = [
                self._number(cells[a * height :, b * width :], (k * i + a, k * j + b))
                for a in range(k)
                for b in range(k)
            ]
            del self._waiting[tile or 1]

    def _descend(self, top: Array, places: list[Place]) -> Array:
        """The cells under these, from the upper margin of the images to their lower margin."""
        (_, width, margin), frames = self.shape, self.frames
        count, _, length = top.shape
        self.cells += count * length * self._depth
        # The strips are laid end to end, to be filled as one row.
        inside = np.ones((count, length), bool)
        inside[:, :BORDER] = inside[:, -BORDER:] = False
        inside[[j == 0 for _, j in places], :width] = False
        mask, first = inside.ravel(), [x for x, (i, _) in enumerate(places) if i == 0]
        older, old = (frames.unpack(top[:, r].clip(0).ravel() * mask) for r in (-2, -1))
        block = np.empty((count, margin + self._depth, (self.base + 1) * width + margin), top.dtype)
        block[:, :margin] = top[:, -margin:, : block.shape[2]]
        for r in range(self._depth):
            checkpoint()
            value = frames.values(older, old).reshape(count, length)
            for x in first if r < 2 else ():
                states = self._states((self.base * places[x][1] - 1) * width, length)
                value[x] = [self.outputs[state] for state in states] if r else 1
            row = frames.signalled(older, old, value.ravel() * mask)
            for signal in row[2:]:
                signal *= mask
            older, old = old, row
            block[:, margin + r] = frames.pack(row).reshape(count, length)[:, : block.shape[2]]
        block[[j == 0 for _, j in places], :, :width] = _NO_CELL
        return block

    def _states(self, start: int, count: int) -> list[int]:
        return [run(self.rows, "msd", max(n, 0)) for n in range(start, start + count)]

    def _number(self, cells: Array, place: Place) -> int:
        """The number of the tile whose margin starts at the corner of these cells."""
        (height, width, margin), (rows, columns) = self.shape, self._seen
        key: object
        key = view = cells[:rows, :columns].tobytes()
        if place[0] == 0:
            key = (view, *self._states(place[1] * width - margin, columns))
        tile = self._numbers.setdefault(key, len(self._views))
        if tile == len(self._views):
            self._views.append(view)
            p, corner = self.frames.p, int(cells[margin + height - 1, margin + width - 1])
            self._is_lower.append(corner // p % p != 0)
            self._waiting[tile] = place
        elif tile in self._waiting:
            self._waiting[tile] = min(self._waiting[tile], place)
        return tile


def _compare(margins: Array, cells: Array) -> None:
    """A margin must show what lies there. After a wrong guess it soon does not."""
    if ((margins != cells) & (margins != _NO_CELL)).any():
        raise WrongGuess
