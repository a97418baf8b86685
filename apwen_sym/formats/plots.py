"""Pictures of determinants, complexity profiles and the cycles of τ. They need the `plot` extra."""

from __future__ import annotations

import io
import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from apwen_sym.errors import InputError
from apwen_sym.hankel.determinants import valuations
from apwen_sym.hankel.display import field_text
from apwen_sym.hankel.field import Number
from apwen_sym.support.extras import require
from apwen_sym.support.files import PathLike, write_atomically
from apwen_sym.support.integers import excerpt

# Without dates, the same picture is the same file.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_BLUE, _RED, _GREY = "#0072b2", "#d55e00", "#888888"
_MOST_VECTOR_POINTS = 5000
_MOST_CHORDS = 5000
_MOST_LABELS = 64


def check_target(path: PathLike) -> str:
    """The file's format. Called before a long computation, it finds faults while they are cheap."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise InputError(
            f"cannot tell a picture format from {excerpt(Path(path).name)}; "
            "end the name in .png, .svg or .pdf"
        )
    require("matplotlib", "plot")
    return kind


def plot_determinants(values: Sequence[Number], path: PathLike) -> None:
    """The sizes and the 2-adic valuations of the exact H_1, H_2, ..., with the zeros marked."""
    figure = _figure(path, 8, 6.5)
    sizes, powers = figure.subplots(2, sharex=True)
    exponents = valuations(values)
    for label, colour, sign in (("$H_n > 0$", _BLUE, 1), ("$H_n < 0$", _RED, -1)):
        orders = [n for n, value in enumerate(values, 1) if value * sign > 0]
        logs = [_log10(values[n - 1]) for n in orders]
        _dots(sizes, orders, logs, len(values), color=colour, label=label)
    if zeros := [n for n, value in enumerate(values, 1) if not value]:
        edge = sizes.get_xaxis_transform()
        sizes.plot(
            zeros, [0.02] * len(zeros), "|", color="black", transform=edge, label="$H_n = 0$"
        )
    sizes.margins(y=0.08)
    sizes.set(title="Hankel determinants", ylabel=r"$\log_{10} |H_n|$")
    orders = [n for n, value in enumerate(values, 1) if value]
    heights = [exponents[n - 1] for n in orders]
    _dots(powers, orders, heights, len(values), color=_BLUE, label="valuation", zorder=3)
    if any(heights):
        ends = [1, len(values)]
        powers.plot(ends, [0, len(values) - 1], color=_GREY, lw=1, label="$n - 1$")
    powers.set(xlabel="order $n$", ylabel="2-adic valuation of $H_n$")
    _whole_ticks(powers.xaxis, powers.yaxis)
    _legend(sizes)
    _legend(powers)
    _save(figure, path)


def plot_residues(values: Sequence[Number], modulus: int, path: PathLike) -> None:
    """The residues of H_1, H_2, ..., and the share of the orders so far at which they are not 0."""
    figure = _figure(path, 8, 6.5)
    top, bottom = figure.subplots(2, sharex=True)
    orders = np.arange(1, len(values) + 1)
    small = modulus < 10**6
    _dots(top, orders, values if small else [x / modulus for x in values], len(values), color=_BLUE)
    top.set(title=f"Hankel determinants modulo {excerpt(modulus)}")
    top.set(ylabel="residue of $H_n$" + ", as a share of the modulus" * (not small))
    top.update_datalim([(1, 0), (1, modulus - 1 if small else 1)])
    bottom.plot(orders, np.cumsum([value != 0 for value in values]) / orders, color=_BLUE)
    bottom.set(
        xlabel="order $n$", ylabel="share of non-zero residues up to $n$", ylim=(-0.05, 1.05)
    )
    _whole_ticks(bottom.xaxis, *[top.yaxis] * small)
    _save(figure, path)


def plot_profile(profile: Sequence[int], modulus: int | None, path: PathLike) -> None:
    """The linear complexities L_1, L_2, ..., and how far they are from a perfect profile."""
    figure = _figure(path, 8, 6.5)
    top, bottom = figure.subplots(2, sharex=True)
    counts, lengths = np.arange(1, len(profile) + 1), np.array(profile, dtype=np.int64)
    top.plot([0, len(profile)], [0, len(profile) / 2], color=_GREY, lw=1, label="$n/2$")
    top.step(counts, lengths, where="mid", color=_BLUE, label="$L_n$")
    field = field_text(modulus) if (modulus or 0) < 10**20 else f"modulo {excerpt(modulus, 20)}"
    top.set(title=f"Linear complexity profile {field}", ylabel="linear complexity")
    bottom.step(counts, lengths - (counts + 1) // 2, where="mid", color=_BLUE, lw=1)
    bottom.update_datalim([(1, -1), (1, 1)])
    bottom.set(xlabel="number of terms $n$", ylabel=r"$L_n - \lceil n/2 \rceil$  (0 if perfect)")
    _whole_ticks(bottom.xaxis, bottom.yaxis, top.yaxis)
    _legend(top)
    _save(figure, path)


def plot_cycles(cycles: Sequence[Sequence[int]], path: PathLike) -> None:
    """The cycles of τ on 0..p-2: their lengths, and for p up to 5000 the chords from j to τ(j)."""
    p = sum(map(len, cycles)) + 1
    if p <= _MOST_CHORDS:
        figure = _figure(path, 10, 6)
        circle, bars = figure.subplots(1, 2, width_ratios=(3, 2))
        _draw_chords(circle, cycles, p)
    else:
        figure = _figure(path, 8, 5)
        bars = figure.subplots()
    counts = sorted(Counter(map(len, cycles)).items())
    for label, colour, parity in (("even length", _BLUE, 0), ("odd length", _RED, 1)):
        if chosen := [(i, n) for i, (length, n) in enumerate(counts) if length % 2 == parity]:
            drawn = bars.barh(*zip(*chosen, strict=True), height=0.6, color=colour, label=label)
            bars.bar_label(drawn, padding=3, color=colour, weight="bold")
    bars.set_yticks(range(len(counts)), [str(length) for length, _ in counts])
    bars.set(xlabel="number of cycles", ylabel="length", ylim=(len(counts), -1))
    bars.margins(x=0.15)
    _whole_ticks(bars.xaxis)
    _legend(bars)
    figure.suptitle(rf"The cycles of $\tau: j \mapsto 2j + 1$ mod {p}")
    _save(figure, path)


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


def _whole_ticks(*axes: Any) -> None:
    for axis in axes:
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)


def _legend(axes: Any) -> None:
    if axes.get_legend_handles_labels()[0]:
        legend = axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        for line in legend.get_lines():
            line.set_markersize(6)


def _figure(path: PathLike, width: float, height: float) -> Any:
    check_target(path)
    # A bare Figure needs no display, and leaves pyplot's state alone.
    return require("matplotlib.figure", "plot").Figure((width, height), layout="constrained")


def _save(figure: Any, path: PathLike) -> None:
    kind, content = check_target(path), io.BytesIO()
    with require("matplotlib", "plot").rc_context({"svg.hashsalt": "apwen"}):
        figure.savefig(content, format=kind, dpi=130, metadata=_METADATA[kind])
    write_atomically(path, content.getvalue())
