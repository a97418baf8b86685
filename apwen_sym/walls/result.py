"""The answer to "what are the determinants modulo p, for every order and every shift?"."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from apwen_sym.algebra.tex import environment, tex
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.sequences.base import as_index
from apwen_sym.support.arrays import Array
from apwen_sym.support.claims import Claim
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.markup import html_table
from apwen_sym.support.wrapping import theorem_lines
from apwen_sym.walls.prove import FRAME_THEOREM
from apwen_sym.walls.table import UNKNOWN, Window, windows_in
from apwen_sym.walls.tiling import Tiling

_TERMS_SHOWN, _WINDOWS_SHOWN = 12, 12
_CORNER_SHOWN = (32, 64)


@dataclass(frozen=True, eq=False, repr=False)
class NumberWall:
    """The determinants H_n = det(a_(s+i+j)) modulo a prime, for the orders n and the shifts s ≥ 0.

    `verdict` is "proved", for every order and shift; "bounded", if only the first `orders` and
    `shifts` are known; or "undecided", out of time. `finite` says that those are all that the input
    determines. `reason` says why there is no proof.

    Zeros form squares, the *windows*. `largest_window` is the longest run of zeros at one order, or
    "unbounded". `windows` has the first of each side, by order and then by shift, each with the
    `order`, `shift` and `side` of its top row. The last is not `whole` if it is a longer run that
    reaches shift 0 or the end of the table. Without a proof, both speak only of the computed table.
    So does `windows` where they are unbounded.

    >>> from apwen_sym import number_wall
    >>> wall = number_wall("paperfolding", 3)
    >>> wall.verdict, wall.base, wall.largest_window, wall.windows[-1]
    ('proved', 2, 3, Window(order=1, shift=21, side=3, whole=True))
    >>> [wall.at(n, 1) for n in range(64, 69)]
    [1, 0, 0, 0, 1]
    """

    verdict: Literal["proved", "bounded", "undecided"]
    modulus: int | None
    finite: bool = False
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _table: Array | None = None
    _tiling: Tiling | None = None
    _subject: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        # Otherwise `if number_wall(...)` would take an observation for a proof.
        raise TypeError("a wall is not true or false; compare its .verdict with 'proved'")

    @property
    def orders(self) -> int:
        """How many orders were computed from the terms."""
        return 0 if self._table is None else len(self._table)

    @property
    def shifts(self) -> int:
        """How many shifts were computed from the terms."""
        return 0 if self._table is None else len(self._table[0])

    @property
    def base(self) -> int | None:
        """The base in which the wall is proved to be automatic."""
        return None if self._tiling is None else self._tiling.base

    @property
    def tiles(self) -> int | None:
        """The number of tiles in the proof."""
        return None if self._tiling is None else len(self._tiling.cells)

    @property
    def assumes(self) -> tuple[str, ...]:
        """The ids of the statements that the answer takes for granted, for `apwen verify`."""
        return () if self._table is None else (FRAME_THEOREM,)

    @property
    def certificate(self) -> str | None:
        """The text of the certificate, where there is a proof. The checker has accepted it."""
        return None if self._tiling is None else self._tiling.certificate()

    @cached_property
    def windows(self) -> tuple[Window, ...]:
        """The first window of each side, from the smallest."""
        if self._tiling is not None and self._tiling.windows is not None:
            return tuple(self._tiling.windows)
        return () if self._table is None else tuple(windows_in(self._table))

    @property
    def largest_window(self) -> int | str | None:
        """The longest run of zeros at one order, or "unbounded"; None if nothing was computed."""
        if self._tiling is not None:
            return self._tiling.largest_window
        return None if self._table is None else max((w.side for w in self.windows), default=0)

    def at(self, order: int, shift: int) -> int:
        """H_order with this shift. With a proof, each may have up to 1,000 digits."""
        order, shift = as_place(order, shift)
        if self._tiling is not None:
            return self._tiling.at(order, shift)
        if order == 0:
            return 1
        if self._table is None or order > self.orders or shift >= self.shifts:
            raise PrecisionError(f"without a proof, the wall is known only {self._extent()}")
        if (value := int(self._table[order - 1, shift])) == UNKNOWN:
            raise PrecisionError(f"that determinant needs {shift + 2 * order - 1} terms")
        return value

    def to_json(self) -> dict[str, object]:
        """What `apwen wall --json` prints."""
        keys = "verdict modulus base tiles largest_window orders shifts finite reason"
        return {key: getattr(self, key) for key in keys.split()} | {
            "windows": [window._asdict() for window in self.windows],
            "assumes": list(self.assumes),
            "notes": list(self.notes),
        }

    def _extent(self) -> str:
        if self.finite:
            return f"for all that the {self.shifts:,} terms determine"
        return f"for the first {self.orders:,} orders and {self.shifts:,} shifts"

    def _headline(self) -> str:
        where = "" if self.modulus is None else f" modulo {excerpt(self.modulus)}"
        if self.verdict == "undecided":
            return f"undecided: no answer on the whole wall{where}"
        if self._tiling is None:
            return (
                f"bounded: the longest run of zeros{where} is {self.largest_window}, "
                f"{self._extent()}"
            )
        if isinstance(side := self._tiling.largest_window, str):
            windows = "unbounded windows"
        else:
            windows = f"no window of a side above {side}" if side else "no zero"
        return f"proved: the wall{where} is {self.base}-automatic, with {windows}"

    def _statement(self) -> list[str]:
        """The theorem's paragraphs, with formulas between dollar signs."""
        if (tiling := self._tiling) is None:
            return []
        terms = ", ".join(str(tiling.at(1, shift)) for shift in range(_TERMS_SHOWN))
        table = (
            f"Let $a_0, a_1, ...$ be the given sequence over $GF({tiling.p})$, which begins "
            f"${terms}$. Let $H(n, s) = det(a_(s+i+j))$, where $0 <= i, j < n$. Then $H(n, s)$, "
            f"for $n >= 1$ and $s >= 0$, is a {tiling.base}-automatic array."
        )
        if isinstance(side := tiling.largest_window, str):
            return [f"{table} Its runs of zeros at one order are of unbounded length."]
        return [
            f"{table} The longest run of zeros at one order has length ${side}$.",
            "The series $F = a_0/t + a_1/t^2 + ...$ is therefore irrational, and for every "
            f"$s >= 0$ the partial quotients of $t^s*F$, after its polynomial part, have degree at "
            f"most ${side + 1}$. So $F$ is a counterexample to the $t$-adic Littlewood conjecture "
            f"over $GF({tiling.p})$.",
        ]

    def _claim(self) -> Claim:
        if self.verdict == "undecided" or self._table is None:
            return Claim("undecided", "none", reason=self.reason)
        claim = Claim(
            "proved", "tiling", self._statement(), self._subject, self.assumes, notes=self.notes
        )
        if self._tiling is not None:
            return replace(claim, instances=len(self._tiling.cells), certificate=self.certificate)
        seen = (
            f"Let $a_0, a_1, ...$ be the given sequence over $GF({self.modulus})$, and let "
            f"$H(n, s) = det(a_(s+i+j))$, where $0 <= i, j < n$. Then, {self._extent()}, the "
            f"longest run of zeros at one order has length ${self.largest_window}$."
        )
        return replace(
            claim,
            status="bounded",
            engine="frame rules",
            theorem=[seen],
            instances=int((self._table != UNKNOWN).sum()),
            bound=self._extent().removeprefix("for "),
            reason=self.reason,
        )

    def _grounds(self) -> list[str]:
        lines = self._window_lines()
        if self._tiling is not None:
            side = self._tiling.side
            lines.append(
                f"method: {self.tiles:,} tiles of {side} by {side}, replayed by the checker"
            )
            lines.append(f"compared: the determinants of the terms agree {self._extent()}")
        lines += [f"assumes: {name}" for name in self.assumes]
        if self.reason is not None:
            lines.append(f"not proved: {self.reason}")
        return lines + [f"note: {note}" for note in self.notes]

    def _window_lines(self) -> list[str]:
        windows = self.windows
        lines = [
            f"  side {w.side}{'' if w.whole else ' or more'}: order {w.order}, shift {w.shift}"
            for w in windows
        ]
        if len(lines) > _WINDOWS_SHOWN:
            lines[_WINDOWS_SHOWN - 2 : -1] = [
                f"  ... and {len(lines) - _WINDOWS_SHOWN + 1} more sides"
            ]
        said = self.verdict == "bounded" or (self._tiling and self._tiling.windows is not None)
        heading = f"first windows{'' if said else ', ' + self._extent()}:"
        return [heading, *lines] if lines else []

    def _theorem_lines(self) -> list[str]:
        return theorem_lines(self._statement(), "Theorem")

    def __str__(self) -> str:
        return "\n  ".join([self._headline(), *self._theorem_lines(), *self._grounds()])

    def __repr__(self) -> str:
        return f"<NumberWall {self._headline()}>"

    def latex(self) -> str:
        """A `theorem` environment if there is a proof, after the grounds in comments.

        It needs the packages amsmath and amssymb.
        """
        text = "\n\n".join(self._statement())
        body = re.sub(r"\$([^$]*)\$", lambda x: f"${tex(x[1])}$", text)
        return environment("theorem", body, [self._headline(), *self._grounds()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        text = [" ".join(self._theorem_lines()), "\n".join(self._grounds())]
        summary = html_table([[part] for part in text if part], caption=self._headline())
        if self._table is None:
            return summary
        corner = self._table[: _CORNER_SHOWN[0], : _CORNER_SHOWN[1]].tolist()
        return summary + _picture(corner, self.modulus or 2)


def _picture(table: list[list[int]], p: int) -> str:
    """A table as inline SVG, in which zeros are dark and the other residues are light."""
    cells = [
        f'<rect x="{shift}" y="{row}" width="1" height="1" '
        f'fill="{f"hsl({45 + 310 * (value - 1) // (p - 1)},90%,80%)" if value else "#1f2a44"}"/>'
        for row, values in enumerate(table)
        for shift, value in enumerate(values)
        if value != UNKNOWN
    ]
    height, width = len(table), len(table[0])
    return (
        f'<svg viewBox="0 0 {width} {height}" width="{8 * width}" shape-rendering="crispEdges">'
        f"{''.join(cells)}</svg><p>The orders 1 to {height} run down, and the shifts 0 to "
        f"{width - 1} across. Zeros are dark.</p>"
    )


def tiling_of(wall: NumberWall) -> Tiling:
    """The substitution that generates a proved wall."""
    if wall._tiling is None:
        raise InputError(f"only a proved wall has an automaton, and this one is {wall.verdict}")
    return wall._tiling


def as_place(order: object, shift: object) -> tuple[int, int]:
    """An order and a shift that `at` accepts."""
    if as_integer(shift, "the shift") < 0:
        raise InputError("a wall starts at shift 0; for a negative shift use hankel --shift")
    return as_index(order, "the order"), as_index(shift, "the shift")
