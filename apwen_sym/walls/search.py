"""Guessing the substitution that generates a number wall. Nothing here is trusted.

The wall is cut into tiles. The guess is that a tile, seen with a margin of the cells around it,
decides its image: the k by k tiles at k times its coordinates. Each image is computed once, at one
place where the tile occurs, from the row of tiles above that image. The images that are known
give that row however far out it is, so no large part of the wall is ever filled.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import Rows, run
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, report, watched
from apwen_sym.walls.frames import BORDER, Frames, Row
from apwen_sym.walls.tiling import Tiling, smallest

# The tile above order 0 and before shift 0, and the number that its cells hold.
_OUTSIDE = _NO_CELL = -1
_BATCH_CELLS = 1 << 16
# Finding the tile at a place, and starting a row, take about as long as computing so many cells.
_LOOK_UP, _ROW = 50, 5000
Place = tuple[int, int]


class _Job(NamedTuple):
    place: Place
    tile: int
    above: list[int]


@dataclass
class Work:
    """How many more cells may be computed, by all the searches for one wall."""

    left: int


class WrongGuess(Exception):
    """Tiles of this side do not decide their images."""


class _Unknown(Exception):
    """The image of this tile was needed, and is not known yet."""


class Search:
    """The tiles of one side, for the residues that an automaton gives from its highest digit.

    A tile's *view* is its cells with their margin.
    """

    def __init__(
        self, transitions: Rows, outputs: tuple[int, ...], p: int, side: int, work: Work
    ) -> None:
        self.transitions, self.outputs, self.frames = transitions, outputs, Frames(p)
        self.base, self.side, self.margin = len(transitions[0]), side, 3 * side // 8
        self.work = work
        self._dtype = np.min_scalar_type(-(p**5))
        self._span = side + 2 * self.margin
        self._depth = self.base * side + self.margin
        # An image depends on two more columns for each row up: so many tiles, and one to spare.
        self._reach = (2 * self._depth + self.margin) // side + 2
        # A window that ends within the depth has its eastern frame so near to its diagonal.
        self._beyond = (self._depth + 2 * BORDER) // side + 1
        self._views = {_OUTSIDE: np.full(self._span**2, _NO_CELL, self._dtype).tobytes()}
        self._numbers: dict[object, int] = {}
        self._images: dict[int, tuple[int, ...]] = {}
        # The tiles whose last row lies in a window, on or below its diagonal.
        self._lower: set[int] = set()
        # A tile without an image waits at a place. It sleeps while it needs the image of another.
        self._waiting: dict[int, Place] = {}
        self._awake: list[int] = []
        self._asleep: dict[int, list[int]] = {}
        self._found: dict[Place, int] = {}

    def close(self) -> Tiling:
        """Find the image of every tile. The result is a guess still."""
        jobs = [_Job((0, 0), 0, [_OUTSIDE] * (1 + self.base + self._reach))]
        while jobs:
            for _, alike in groupby(jobs, lambda job: len(job.above)):
                group = list(alike)
                width = len(group[0].above) * self.side
                step = max(_BATCH_CELLS // width, 1)
                for batch in (group[x : x + step] for x in range(0, len(group), step)):
                    self._spend((len(batch) * width + _ROW) * self._depth)
                    self._expand(batch)
                    report(len(self._numbers), None)
            jobs = self._ready()
        count, inner = len(self._numbers), slice(self.margin, -self.margin)
        cells = self._views_of(range(count))[:, inner, inner]
        images = tuple(map(self._images.__getitem__, range(count)))
        return Tiling(self.frames.p, self.transitions, self.outputs, *smallest(cells, images))

    def _spend(self, work: int) -> None:
        self.work.left -= work
        if self.work.left < 0:
            raise GrowthError(
                f"at the limit on work, {len(self._numbers):,} tiles of side {self.side} in base "
                f"{self.base} had not closed"
            )

    def _ready(self) -> list[_Job]:
        """The waiting tiles that can be expanded, by the width of their strips."""
        self._found.clear()
        jobs: dict[int, _Job] = {}
        while self._awake:
            checkpoint()
            tile, known = self._awake.pop(), len(self._found)
            if (place := self._waiting.get(tile)) is not None and tile not in jobs:
                try:
                    jobs[tile] = _Job(place, tile, self._above(*place))
                except _Unknown as unknown:
                    self._asleep.setdefault(unknown.args[0], []).append(tile)
                self._spend((len(self._found) - known + 10) * _LOOK_UP)
        return sorted(jobs.values(), key=lambda job: len(job.above))

    def _seen_at(self, tile: int, place: Place) -> None:
        """A tile is expanded at its highest place, so that none wait for each other in a circle."""
        if place < self._waiting[tile]:
            self._waiting[tile] = place
            self._awake.append(tile)

    def _tile(self, i: int, j: int) -> int:
        if i < 0 or j < 0:
            return _OUTSIDE
        if (tile := self._found.get((i, j))) is None:
            k = self.base
            parent = 0 if i < k and j < k else self._tile(i // k, j // k)
            if parent not in self._images:
                self._seen_at(parent, (i // k, j // k))
                raise _Unknown(parent)
            tile = self._found[i, j] = self._images[parent][i % k * k + j % k]
        return tile

    def _above(self, i: int, j: int) -> list[int]:
        """The tiles above the image of this place, from one before it to as far as matters."""
        i, j = self.base * i - 1, self.base * j - 1
        near = far = j + 1 + self.base + self._reach
        # Below its diagonal a window does not show where it ends, so the diagonal must be in sight.
        while self._tile(i, far - 1) in self._lower:
            far += 1
            self._spend(_LOOK_UP)
        # The southern frame is geometric, so whole periods of it can be left out on the way there.
        skipped = max(far - 1 - near, 0) // (period := self.frames.p - 1) * period
        columns = [*range(j, near), *range(near + skipped, far + self._beyond)]
        return [self._tile(i, x) for x in columns]

    def _views_of(self, tiles: Iterable[int]) -> Array:
        views = b"".join(map(self._views.__getitem__, tiles))
        return np.frombuffer(views, self._dtype).reshape(-1, self._span, self._span)

    def _expand(self, jobs: list[_Job]) -> None:
        """Compute the images of some tiles whose strips have one width."""
        side, margin, k = self.side, self.margin, self.base
        views = self._views_of(tile for job in jobs for tile in job.above)
        views = views.reshape(len(jobs), -1, self._span, self._span)
        _compare(views[:, : k + 1, :, side:], views[:, 1 : k + 2, :, : 2 * margin])
        strips = views[..., margin:-margin].transpose(0, 2, 1, 3).reshape(len(jobs), self._span, -1)
        blocks = self._descend(strips[:, :-margin], [job.place for job in jobs])
        image = slice(side, (k + 1) * side)
        _compare(strips[:, -margin:, image], blocks[:, margin : 2 * margin, image])
        for ((i, j), tile, _), block in zip(jobs, blocks[:, :, side - margin :], strict=True):
            self._images[tile] = tuple(
                self._number(block[a * side :, b * side :], (k * i + a, k * j + b))
                for a in range(k)
                for b in range(k)
            )
            del self._waiting[tile]
            self._awake += self._asleep.pop(tile, ())

    def _descend(self, strips: Array, places: list[Place]) -> Array:
        """The cells under these, from the upper margin of the images to their lower margin."""
        side, margin, frames = self.side, self.margin, self.frames
        count, _, width = strips.shape
        kept, at_edge = (self.base + 1) * side + margin, [j == 0 for _, j in places]
        # The strips are laid end to end, with blank cells between them, and filled as one row.
        inside = np.ones((count, width), bool)
        inside[:, :BORDER] = inside[:, -BORDER:] = inside[at_edge, :side] = False
        mask, at_top = inside.ravel(), [(x, j) for x, (i, j) in enumerate(places) if i == 0]
        older, old = (frames.unpack(strips[:, r].clip(0).ravel() * mask) for r in (-2, -1))
        blocks = np.empty((count, margin + self._depth, kept), self._dtype)
        blocks[:, :margin] = strips[:, -margin:, :kept]
        for r in watched(range(self._depth)):
            value = frames.values(older, old).reshape(count, width)
            for x, j in at_top if r < 2 else ():
                states = self._states((self.base * j - 1) * side, width)
                value[x] = [self.outputs[state] for state in states] if r else 1
            row = frames.signalled(older, old, value.ravel() * mask)
            older, old = old, Row(*row[:2], *(signal * mask for signal in row[2:]))
            blocks[:, margin + r] = frames.pack(old).reshape(count, width)[:, :kept]
        blocks[at_edge, :, :side] = _NO_CELL
        return blocks

    def _states(self, start: int, count: int) -> list[int]:
        return [run(self.transitions, "msd", max(n, 0)) for n in range(start, start + count)]

    def _number(self, cells: Array, place: Place) -> int:
        """The number of the tile whose view starts at the corner of these cells."""
        view = cells[: self._span, : self._span].tobytes()
        # At the top, some terms need not decide those that follow from them, but their states do.
        start = place[1] * self.side - self.margin
        key = view if place[0] else (view, *self._states(start, self._span))
        tile = self._numbers.setdefault(key, len(self._numbers))
        if tile not in self._views:
            self._views[tile], self._waiting[tile] = view, place
            self._awake.append(tile)
            p, last = self.frames.p, self.margin + self.side - 1
            if cells[last, last] >= p and (cells[last, self.margin : last + 1] // p % p).all():
                self._lower.add(tile)
        elif tile in self._waiting:
            self._seen_at(tile, place)
        return tile


def _compare(margins: Array, cells: Array) -> None:
    """A margin must show what lies there. After a wrong guess it soon does not."""
    if ((margins != cells) & (margins != _NO_CELL)).any():
        raise WrongGuess
