"""Pictures of determinants, complexity profiles, number walls and the cycles of τ.

Each function draws on the axes that it is given, or else in a new figure, and returns the figure.
A picture with two panels keeps the first alone if it is given one Axes.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from apwen_sym.algebra.numbers import Number
from apwen_sym.formats.canvas import (
    BLUE,
    GREY,
    RED,
    entitle,
    figure_of,
    legend,
    new_axes,
    whole_ticks,
)
from apwen_sym.hankel.determinants import valuations
from apwen_sym.support.extras import require
from apwen_sym.support.integers import excerpt

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_VECTOR_POINTS = 5000
_MOST_CHORDS = 5000
_MOST_LABELS = 64
# Past this, the ticks of an axis would be too long, or beyond floating point.
_LARGEST_ON_AXIS = 10**6
# Pale colours for the non-zero residues, so that the dark zeros stand out.
_RESIDUE_COLOURS = ("#fbeeb8", "#6fb9e8", "#ec8f4d", "#5cc3a0", "#d9a0c4", "#c5c5c5")
_ZERO_COLOUR = "#14213d"


def draw_determinants(
    values: Sequence[Number],
    modulus: int | None,
    name: str,
    *,
    shift: int = 0,
    axes: Sequence[Any] = (),
) -> Figure:
    """H_1, H_2, ...: sizes and 2-adic valuations, or residues and how many are not 0."""
    axes = axes or new_axes(8, 6.5, 2, sharex=True)
    if modulus is None:
        _draw_sizes(axes[0], values)
    else:
        _draw_residues(axes[0], values, modulus)
    for second in axes[1:]:
        (_draw_valuations if modulus is None else _draw_share)(second, values)
    heading = f"Hankel determinants{_modulo(modulus)}" + f" with a shift of {shift}" * bool(shift)
    entitle(axes[0], heading, name)
    return _along(axes, "order $n$")


def _draw_sizes(axes: Any, values: Sequence[Number]) -> None:
    for label, colour, sign in (("$H_n > 0$", BLUE, 1), ("$H_n < 0$", RED, -1)):
        orders = [n for n, value in enumerate(values, 1) if value * sign > 0]
        logs = [_log10(values[n - 1]) for n in orders]
        _dots(axes, orders, logs, len(values), color=colour, label=label)
    if zeros := [n for n, value in enumerate(values, 1) if not value]:
        edge = axes.get_xaxis_transform()
        axes.plot(zeros, [0.02] * len(zeros), "|", color="black", transform=edge, label="$H_n = 0$")
    axes.margins(y=0.08)
    axes.set(ylabel=r"$\log_{10} |H_n|$")
    legend(axes)


def _draw_valuations(axes: Any, values: Sequence[Number]) -> None:
    exponents = valuations(values)
    orders = [n for n, value in enumerate(values, 1) if value]
    heights = [exponents[n - 1] for n in orders]
    _dots(axes, orders, heights, len(values), color=BLUE, label="valuation", zorder=3)
    if any(heights):
        axes.plot([1, len(values)], [0, len(values) - 1], color=GREY, lw=1, label="$n - 1$")
    axes.set(ylabel="2-adic valuation of $H_n$")
    whole_ticks(axes.yaxis)
    legend(axes)


def _draw_residues(axes: Any, values: Sequence[Number], modulus: int) -> None:
    small = modulus < _LARGEST_ON_AXIS
    heights = values if small else [x / modulus for x in values]
    _dots(axes, np.arange(1, len(values) + 1), heights, len(values), color=BLUE)
    axes.set(ylabel="residue of $H_n$" + ", as a share of the modulus" * (not small))
    axes.update_datalim([(1, 0), (1, modulus - 1 if small else 1)])
    whole_ticks(*[axes.yaxis] * small)


def _draw_share(axes: Any, values: Sequence[Number]) -> None:
    orders = np.arange(1, len(values) + 1)
    axes.plot(orders, np.cumsum([value != 0 for value in values]) / orders, color=BLUE)
    axes.set(ylabel="share of non-zero residues up to $n$", ylim=(-0.05, 1.05))


def draw_profile(
    profile: Sequence[int], modulus: int | None, name: str, *, axes: Sequence[Any] = ()
) -> Figure:
    """The linear complexities L_1, L_2, ..., and how far they are from a perfect profile."""
    axes = axes or new_axes(8, 6.5, 2, sharex=True)
    top = axes[0]
    counts, lengths = np.arange(1, len(profile) + 1), np.array(profile, dtype=np.int64)
    top.plot([0, len(profile)], [0, len(profile) / 2], color=GREY, lw=1, label="$n/2$")
    top.step(counts, lengths, where="mid", color=BLUE, label="$L_n$")
    top.set(ylabel="linear complexity")
    legend(top)
    for bottom in axes[1:]:
        bottom.step(counts, lengths - (counts + 1) // 2, where="mid", color=BLUE, lw=1)
        bottom.update_datalim([(1, -1), (1, 1)])
        bottom.set(ylabel=r"$L_n - \lceil n/2 \rceil$  (0 if perfect)")
    whole_ticks(*(panel.yaxis for panel in axes))
    entitle(top, f"Linear complexity profile{_modulo(modulus) or ' over the rationals'}", name)
    return _along(axes, "number of terms $n$")


def draw_wall(
    columns: Sequence[Sequence[Number]],
    modulus: int,
    name: str,
    *,
    shift: int = 0,
    axes: Sequence[Any] = (),
) -> Figure:
    """The number wall. Column j holds H_1, H_2, ... for the shift `shift` + j, and may be short."""
    orders, shifts = max(map(len, columns)), len(columns)
    scale = 1 if modulus < _LARGEST_ON_AXIS else modulus
    cells = np.full((orders, shifts), np.nan)
    for j, column in enumerate(columns):
        # However large the modulus, no other residue may be rounded to the colour of 0.
        cells[: len(column), j] = (
            column if scale == 1 else [x and max(x / scale, 1e-9) for x in column]
        )
    shape = min(max(orders / shifts, 0.25), 1.25)
    if not axes:
        axes = new_axes(8, 6.3 * shape + 1.2)
        # Each cell gets at least two pixels.
        figure_of(axes[0]).set_dpi(min(max(100, shifts / 3, orders / (3 * shape)), 500))
    (wall,) = axes
    image = wall.imshow(
        cells,
        extent=(shift - 0.5, shift + shifts - 0.5, orders + 0.5, 0.5),
        interpolation="none",
        aspect="equal" if shape == orders / shifts else "auto",
    )
    _colour_residues(wall, image, modulus, scale, gaps=bool(np.isnan(cells).any()))
    wall.set(xlabel="shift $k$", ylabel="order $n$")
    wall.ticklabel_format(style="plain", useOffset=False)
    # The frame must not hide the first row and column.
    wall.spines[:].set_position(("outward", 1.5))
    whole_ticks(wall.xaxis, wall.yaxis)
    entitle(wall, f"Number wall{_modulo(modulus)}", name)
    return figure_of(wall)


def _colour_residues(axes: Any, image: Any, modulus: int, scale: int, *, gaps: bool) -> None:
    patch = require("matplotlib.patches", "plot").Patch
    if modulus <= len(_RESIDUE_COLOURS) + 1:
        colours = [_ZERO_COLOUR, *_RESIDUE_COLOURS][:modulus]
        shades = require("matplotlib.colors", "plot").ListedColormap(colours)
        image.set(cmap=shades, clim=(-0.5, modulus - 0.5))
        keys = [patch(fc=colour, ec=GREY, label=str(r)) for r, colour in enumerate(colours)]
    else:
        shades = require("matplotlib", "plot").colormaps["Wistia"].with_extremes(under=_ZERO_COLOUR)
        image.set(cmap=shades, clim=(1, modulus - 1) if scale == 1 else (1e-10, 1))
        label = "other residues" + ", as a share of the modulus" * (scale != 1)
        bar = axes.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.03, 0.55)), label=label)
        whole_ticks(*[bar.ax.yaxis] * (scale == 1))
        keys = [patch(fc=_ZERO_COLOUR, ec=GREY, label="0")]
    keys += [patch(fc="white", ec=GREY, label="too few\nterms")] * gaps
    legend(axes, handles=keys, title="$H_n^{(k)}$")


def draw_cycles(cycles: Sequence[Sequence[int]], *, axes: Sequence[Any] = ()) -> Figure:
    """The cycles of τ on 0..p-2: for p up to 5000 the chords from j to τ(j), and their lengths."""
    p = sum(map(len, cycles)) + 1
    if p <= _MOST_CHORDS:
        axes = axes or new_axes(10, 6, 1, 2, width_ratios=(3, 2))
        _draw_chords(axes[0], cycles, p)
        for bars in axes[1:]:
            _draw_lengths(bars, cycles)
    else:
        axes = axes or new_axes(8, 5)
        _draw_lengths(axes[0], cycles)
        for unused in axes[1:]:
            unused.set_axis_off()
    axes[0].set_title(f"The cycles of τ: j ↦ 2j + 1 modulo {p}", fontsize="medium")
    return figure_of(axes[0])


def _draw_lengths(axes: Any, cycles: Sequence[Sequence[int]]) -> None:
    counts = sorted(Counter(map(len, cycles)).items())
    for label, colour, parity in (("even length", BLUE, 0), ("odd length", RED, 1)):
        if chosen := [(i, n) for i, (length, n) in enumerate(counts) if length % 2 == parity]:
            drawn = axes.barh(*zip(*chosen, strict=True), height=0.6, color=colour, label=label)
            axes.bar_label(drawn, padding=3, color=colour, weight="bold")
    axes.set_yticks(range(len(counts)), [str(length) for length, _ in counts])
    axes.set(xlabel="number of cycles", ylabel="length", ylim=(len(counts), -1))
    axes.margins(x=0.15)
    whole_ticks(axes.xaxis)
    legend(axes)


def _draw_chords(axes: Any, cycles: Sequence[Sequence[int]], p: int) -> None:
    # Clockwise from the top, where the fixed point p - 1 would be: the picture is then symmetric.
    angles = 2 * np.pi * np.arange(1, p) / p
    points = np.column_stack([np.sin(angles), np.cos(angles)])
    on_odd_cycles = sum(len(cycle) for cycle in cycles if len(cycle) % 2)
    shades = require("matplotlib", "plot").colormaps
    for i, cycle in enumerate(cycles):
        colour = shades["Oranges" if len(cycle) % 2 else "Blues"](0.95 - 0.5 * i / len(cycles))
        route = points[[*cycle, cycle[0]]]
        if p > _MOST_LABELS:
            # Odd cycles decide N_p, so a few of them must not drown among the other chords.
            odd = len(cycle) % 2
            width = min(1, max(100 / (on_odd_cycles if odd else p), 0.06))
            axes.plot(*route.T, color=colour, lw=width, zorder=2 + odd)
            continue
        arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 3, "shrinkB": 3}
        for j, tail, head in zip(cycle, route, route[1:], strict=False):
            axes.annotate("", head, tail, arrowprops=arrow)
            axes.text(*(1.08 * tail), str(j), ha="center", va="center", size=9)
        axes.plot(*route.T, "o", color=colour, ms=4)
    axes.set(aspect="equal", xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
    axes.set_axis_off()


def _log10(value: Number) -> float:
    return math.log10(abs(value.numerator)) - math.log10(value.denominator)


def _dots(axes: Any, x: Any, y: Any, total: int, **style: Any) -> None:
    if len(x):
        size = 5 if total <= 100 else 3 if total <= 1000 else 1.5
        axes.plot(x, y, "o", ms=size, mew=0, rasterized=total > _MOST_VECTOR_POINTS, **style)


def _modulo(modulus: int | None) -> str:
    return "" if modulus is None else f" modulo {excerpt(modulus, 24)}"


def _along(axes: Sequence[Any], label: str) -> Figure:
    """Name the horizontal axis of each panel that shows its ticks."""
    for panel in axes:
        whole_ticks(panel.xaxis)
        if panel.get_xticklabels():
            panel.set_xlabel(label)
    return figure_of(axes[0])
