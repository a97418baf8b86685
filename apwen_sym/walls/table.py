"""A finite part of a number wall, and the windows of zeros that it shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from apwen_sym.errors import LimitError
from apwen_sym.hankel.determinants import determinants, terms_for_order
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import report, watched
from apwen_sym.walls.frames import BORDER, MAX_PRIME, Frames, Row

UNKNOWN = -1
MAX_CELLS, MAX_SHIFTS = 3 * 10**8, 10**7
MAX_CELLS_BY_COLUMNS = 10**7
Cells = TypeVar("Cells", int, Array)


class Window(NamedTuple):
    """H_order is zero at `side` shifts from `shift` on.

    If it is `whole`, this is the top row of a square of zeros of just that side. Otherwise the run
    reaches shift 0 or the end of what was computed, so that its square may be larger.
    """

    order: int
    shift: int
    side: int
    whole: bool = True


def check_size(p: int, orders: int, shifts: int) -> None:
    """Refuse a table that would take too long, or too much memory."""
    if p > MAX_PRIME and orders * shifts > MAX_CELLS_BY_COLUMNS:
        raise LimitError(
            f"modulo a prime above {MAX_PRIME:,}, a wall is limited to {MAX_CELLS_BY_COLUMNS:,} "
            "determinants; ask for less"
        )
    if orders * (shifts + 2 * orders) > MAX_CELLS or shifts > MAX_SHIFTS:
        raise LimitError(
            f"a wall of N orders and M shifts is limited to N·(M + 2N) ≤ {MAX_CELLS:,} and "
            f"M ≤ {MAX_SHIFTS:,}; ask for less"
        )


def signed(value: Cells, order: int, p: int) -> Cells:
    """H_n from W(n), which is (-1)^(n(n-1)/2) times it."""
    return (p - value) * (value != 0) if order & 2 else value


def rows_of(terms: Sequence[int] | Array, frames: Frames) -> Iterator[Row]:
    """The orders 1, 2, ... of the wall of these residues, with zeros after them."""
    # The diagonal of the window of those zeros must be in the row, or its frame would be lost.
    value = np.pad(np.asarray(terms, frames.dtype), (BORDER, 2 * BORDER))
    older, old = frames.plain(np.zeros_like(value)), frames.plain(np.ones_like(value))
    while True:
        older, old = old, frames.signalled(older, old, value)
        yield old
        value = frames.values(older, old)


def fill(terms: Sequence[int], p: int, orders: int, shifts: int) -> Array:
    """H_n with shift s modulo p, at [n - 1, s]. It is UNKNOWN where the residues are too few.

    >>> fill([1, 1, 2, 0, 4, 2], 5, 3, 4).tolist()
    [[1, 1, 2, 0], [1, 1, 3, 4], [1, 1, -1, -1]]
    """
    terms = terms[: shifts - 1 + terms_for_order(orders)]
    table = np.full((orders, shifts), UNKNOWN, np.min_scalar_type(-p) if p < 2**63 else object)
    if p > MAX_PRIME:
        for shift in range(min(shifts, len(terms))):
            column = determinants(terms[shift : shift + terms_for_order(orders)], modulus=p)
            table[: len(column), shift] = column
            report(shift + 1, shifts)
        return table
    known = range(1, min(orders, (len(terms) + 1) // 2) + 1)
    for n, row in zip(known, rows_of(terms, Frames(p)), strict=False):
        value = row.value[BORDER : BORDER + min(shifts, len(terms) - 2 * n + 2)]
        table[n - 1, : len(value)] = signed(value, n, p)
        report(n, orders)
    return table


def windows_in(table: Array) -> list[Window]:
    """The first whole window of each side, by order and then shift; and any longer run of zeros."""
    first: dict[int, Window] = {}
    longest = Window(0, 0, 0)
    above = np.ones(table.shape[1] + 1, bool)
    for order, row in enumerate(watched(table), 1):
        edges = np.flatnonzero(np.diff(row == 0, prepend=False, append=False))
        starts, ends = edges[::2], edges[1::2]
        sides = ends - starts
        whole = (starts > 0) & np.append(row > 0, False)[ends] & above[starts + 1]
        for side, i in zip(*np.unique(sides[whole], return_index=True), strict=True):
            first.setdefault(int(side), Window(order, int(starts[whole][i]), int(side)))
        if len(sides) and sides.max() > longest.side:
            longest = Window(order, int(starts[sides.argmax()]), int(sides.max()), whole=False)
        above[:-1] = row != 0
    return by_side(first, longest)


def by_side(whole: dict[int, Window], longest: Window) -> list[Window]:
    """The whole windows from the smallest, and the longest run if it is longer than they are."""
    found = [whole[side] for side in sorted(whole)]
    return [*found, longest] if longest.side > max(whole, default=0) else found
