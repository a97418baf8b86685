"""Draw how the certificate divides the plane of lengths.

Usage: python -m apwen_sym.proofs.conjecture.picture FILE.png
"""

from __future__ import annotations

import io
import sys
from typing import Any

from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.conjecture.explain import leaves_at
from apwen_sym.support.extras import require
from apwen_sym.support.files import write_atomically
from apwen_sym.verdict import Alphabet

_TITLES = {Alphabet.SIGNS: "Signs", Alphabet.BITS: "Bits"}


def draw(size: int = 80) -> bytes:
    """A PNG of the lengths up to `size`, with walls between pairs that use different leaves."""
    leaves = checker.check(checker.SHIPPED.read_bytes())
    figure = require("matplotlib.figure", "plot").Figure(figsize=(12, 5.6), layout="constrained")
    lengths = range(size + 1)
    grids = [
        [
            [{leaf.line for leaf, _ in leaves_at(leaves, alphabet, a, b)} for a in lengths]
            for b in lengths
        ]
        for alphabet in _TITLES
    ]
    counts = [len(cell) for grid in grids for row in grid for cell in row if cell]
    least, most = min(counts), max(counts)
    panels = figure.subplots(1, 2)
    for axes, title, grid in zip(panels, _TITLES.values(), grids, strict=True):
        shades = [[len(cell) or float("nan") for cell in row] for row in grid]
        image = axes.imshow(shades, origin="lower", cmap="Spectral_r", vmin=least, vmax=most)
        _draw_walls(axes, grid)
        axes.set(title=title, xlabel="a, the length of σ(1)", ylabel="b, the other length")
    label = "leaves used, one for each prefix (white: a = b, no claim)"
    figure.colorbar(image, ax=panels, label=label, ticks=range(least, most + 1))
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=110, metadata={"Software": None})
    return png.getvalue()


def _draw_walls(axes: Any, grid: list[list[set[int]]]) -> None:
    walls = []
    for b, row in enumerate(grid):
        for a, cell in enumerate(row):
            if a and cell != row[a - 1]:
                walls.append([(a - 0.5, b - 0.5), (a - 0.5, b + 0.5)])
            if b and cell != grid[b - 1][a]:
                walls.append([(a - 0.5, b - 0.5), (a + 0.5, b - 0.5)])
    lines = require("matplotlib.collections", "plot").LineCollection
    axes.add_collection(lines(walls, colors="black", linewidths=0.4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_atomically(sys.argv[1], draw())
