"""Symbolic elimination: a short contradiction for one prefix, valid for as many lengths as may be.

Positions are forms in the lengths. One pair of lengths decides in which block each position lies,
and the contradiction then holds wherever the positions that it uses stay in those blocks.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, product
from typing import NamedTuple, TypeVar

from apwen_sym.proofs.conjecture.plane import ONE, ZERO, Form, Point, U, V

# The criterion is tried at n = αa + βb + γ - 1 with |α|, |β| and |γ| up to these. The bound on
# |α| and |β| grows with a long prefix.
_COEFFICIENTS = 6
_CONSTANTS = 4
_CONSTANTS_BY_VALUE = 12
_CANDIDATES = 4
_SHORTCUTS = 200

T = TypeVar("T")
Unknown = tuple[int, Form]
"""A letter c and an offset t: the unknown Yc(t) of docs/certificates/searches.md."""


@dataclass(frozen=True)
class Setting:
    """An alphabet, a prefix of the fixed point, and the forms for the lengths of σ(0) and σ(1)."""

    bits: bool
    prefix: tuple[int, ...] = (1,)
    lengths: tuple[Form, Form] = (V, U)


class Contradiction(NamedTuple):
    """Lines of the certificate that add up to 0 = 1 wherever the conditions hold."""

    lines: list[str]
    conditions: list[Form]


class _Fact(NamedTuple):
    """The line `rule argument`: X at the positions and the unknowns add up to `value`."""

    rule: str
    argument: Form | int
    value: int
    positions: tuple[Form, ...]
    conditions: tuple[Form, ...] = ()
    unknowns: tuple[Unknown, ...] = ()


class _Placement(NamedTuple):
    """The block in which a position lies, and the unknowns that add up to X there."""

    block: int
    offset: Form
    unknowns: list[Unknown]


def refute(setting: Setting, samples: Sequence[Point], *, by_value: bool) -> Contradiction | None:
    """A contradiction at the first sample, which holds at as many of the others as it can.

    Offsets are one unknown if they are the same form or, `by_value`, if they are equal at the
    first sample. That proves more, but only on a line or at a point.
    """
    system = _System(setting, samples[0], by_value)
    facts = list(system.facts())
    rows = [system.row(fact) for fact in facts]
    absurd, trivial = _dependencies(rows, range(len(rows)))
    if not absurd:
        return None
    usable = sorted({i for subset in absurd + trivial for i in _members(subset)})
    conditions = {i: system.conditions(facts[i]) for i in usable}
    every_condition = set().union(*conditions.values())
    for sample in samples[1:]:
        broken = {form for form in every_condition if form.at(sample) < 0}
        kept = [i for i in usable if broken.isdisjoint(conditions[i])]
        if len(kept) < len(usable) and _dependencies(rows, kept)[0]:
            usable = kept
    shortest = _shortest(*_dependencies(rows, usable))
    return system.written_out([facts[i] for i in _members(shortest)])


class _System:
    """The facts about a prefix, with positions placed in blocks as they are at one point."""

    def __init__(self, setting: Setting, point: Point, by_value: bool) -> None:
        self.bits, self.prefix, self.lengths = setting.bits, setting.prefix, setting.lengths
        self.point, self.by_value = point, by_value
        self.starts = list(
            accumulate((self.lengths[c] for c in self.prefix), Form.plus, initial=ZERO)
        )
        self.bounds = [start.at(point) for start in self.starts]
        self.ones = list(accumulate(self.prefix, initial=0))
        self.placements: dict[Form, _Placement] = {}
        self.columns: dict[tuple[int, Form | int], int] = {}

    def facts(self) -> Iterator[_Fact]:
        """The facts whose positions all lie in the known blocks, the simplest first."""
        end, first = self.bounds[-1], int(self.bits)
        for k in range(first, min(len(self.prefix), end) + first):
            value = self.ones[k] % 2 if self.bits else self.prefix[k]
            yield _Fact("prefix", k, value, (Form(0, 0, k),))
        for letter, length in enumerate(self.lengths):
            if self.bits and length.at(self.point) == 0:
                yield _Fact("erased", letter, 0, (), (ZERO.plus(length, -1),), ((letter, length),))
        constants = _CONSTANTS_BY_VALUE if self.by_value else _CONSTANTS
        seen = set()
        reach = max(_COEFFICIENTS, len(self.prefix) // 2)
        for n in _small_forms(reach * self.lengths[1].p, reach * self.lengths[0].q, constants):
            value = n.at(self.point)
            if value < first or 2 * value + (1 if self.bits else 3) > end or value in seen:
                continue
            if self.by_value:
                seen.add(value)
            odd = ONE.plus(n, 2)
            positions = (n, odd) if self.bits else (n, n.plus(ONE), odd, odd.plus(ONE))
            yield _Fact("criterion", n, 1, positions, (n,))

    def place(self, position: Form) -> _Placement:
        """Where a position lies. A sum that ends on a boundary belongs to the block before it."""
        if position not in self.placements:
            bisect = bisect_left if self.bits else bisect_right
            i = bisect(self.bounds, position.at(self.point)) - 1
            offset = position.plus(self.starts[i], -1)
            unknowns = [(self.prefix[i], offset)]
            if self.bits:
                counts = (i - self.ones[i], self.ones[i])
                unknowns += [(c, self.lengths[c]) for c in (0, 1) if counts[c] % 2]
            self.placements[position] = _Placement(i, offset, unknowns)
        return self.placements[position]

    def unknowns(self, fact: _Fact) -> list[Unknown]:
        """The left side of a fact, once its positions are placed."""
        return [*fact.unknowns, *(y for n in fact.positions for y in self.place(n).unknowns)]

    def row(self, fact: _Fact) -> int:
        """A fact as a bit for each unknown, with its right side in bit 0."""
        row = fact.value
        for letter, offset in self.unknowns(fact):
            key = (letter, offset.at(self.point) if self.by_value else offset)
            row ^= 2 << self.columns.setdefault(key, len(self.columns))
        return row

    def confines(self, position: Form) -> tuple[Form, Form]:
        """The conditions under which a position stays in its block."""
        i, offset, _ = self.place(position)
        room = self.lengths[self.prefix[i]].plus(offset, -1)
        return offset, room if self.bits else room.plus(ONE, -1)

    def conditions(self, fact: _Fact) -> set[Form]:
        """The conditions under which a fact keeps its row."""
        return {*fact.conditions, *(form for n in fact.positions for form in self.confines(n))}

    def written_out(self, facts: list[_Fact]) -> Contradiction:
        """The lines for facts whose rows add up to 0 = 1. What occurs twice needs no line."""
        lines = [f"{fact.rule} {fact.argument}" for fact in facts]
        conditions = {form for fact in facts for form in fact.conditions}
        positions = _odd_ones(n for fact in facts for n in fact.positions)
        for n in sorted(positions, key=lambda n: (n.at(self.point), n)):
            lines.append(f"block {self.place(n).block} {n}")
            conditions.update(self.confines(n))
        left = _odd_ones(y for fact in facts for y in self.unknowns(fact))
        paired = sorted(left, key=lambda y: (y[0], y[1].at(self.point), y[1]))
        for (letter, f), (_, g) in zip(paired[::2], paired[1::2], strict=True):
            lines.append(f"equal {letter} {f} {g}")
            conditions |= {f.plus(g, -1), g.plus(f, -1)}
        return Contradiction(lines, sorted(conditions))


@cache
def _small_forms(u_reach: int, v_reach: int, constants: int) -> list[Form]:
    """Forms for n by size. The criterion doubles n + 1, so the constant is centred on -1."""
    ranges = (range(-k, k + 1) for k in (u_reach, v_reach, constants))
    forms = (Form(p, q, r - 1) for p, q, r in product(*ranges))
    return sorted(forms, key=lambda f: (abs(f.p) + abs(f.q) + 2 * abs(f.r + 1), f))


def _dependencies(rows: list[int], chosen: Iterable[int]) -> tuple[list[int], list[int]]:
    """Sets of the chosen rows, as masks, that add up to 0 = 1, and sets that add up to 0 = 0.

    Unlike support.gf2, this elimination remembers which rows it has added together.
    """
    pivots: dict[int, tuple[int, int]] = {}
    absurd: list[int] = []
    trivial: list[int] = []
    for i in chosen:
        row, subset = rows[i], 1 << i
        while pivot := pivots.get(row.bit_length()):
            row, subset = row ^ pivot[0], subset ^ pivot[1]
        if row > 1:
            pivots[row.bit_length()] = row, subset
        else:
            (absurd if row else trivial).append(subset)
    return absurd, trivial


def _shortest(absurd: list[int], trivial: list[int]) -> int:
    """A small absurd set: the best few, each shortened by trivial sets while that helps."""
    shortcuts = [0, *sorted(trivial, key=int.bit_count)[:_SHORTCUTS]]

    def shortened(subset: int) -> int:
        best = min((subset ^ shortcut for shortcut in shortcuts), key=int.bit_count)
        return subset if best == subset else shortened(best)

    return min(map(shortened, sorted(absurd, key=int.bit_count)[:_CANDIDATES]), key=int.bit_count)


def _members(subset: int) -> Iterator[int]:
    while subset:
        yield (subset & -subset).bit_length() - 1
        subset &= subset - 1


def _odd_ones(items: Iterable[T]) -> list[T]:
    return [item for item, count in Counter(items).items() if count % 2]
