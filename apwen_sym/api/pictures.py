"""Every picture, from one function."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from apwen_sym.algebra.numbers import Number
from apwen_sym.api.hankel import MAX_SHIFT, hankel_determinants, linear_complexity
from apwen_sym.api.wall import wall_table
from apwen_sym.errors import InputError, LimitError
from apwen_sym.formats import plots
from apwen_sym.formats.canvas import describe, given_axes
from apwen_sym.hankel.determinants import require_terms, terms_for_order
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Reduction, Request
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import within
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.progress import Progress, silent
from apwen_sym.walls.table import UNKNOWN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Kind = Literal["determinants", "complexity", "wall", "automaton", "cycles"]

DEFAULT_SIZE = 128
MAX_WALL_SIDE = 2048
_OF_A_SEQUENCE = {"modulus", "start", "coding", "slice", "name"}
# For each kind, the most panels that it has, and the options that mean something to it.
_KINDS = {
    "determinants": (2, _OF_A_SEQUENCE | {"n", "shift"}),
    "complexity": (2, _OF_A_SEQUENCE | {"n"}),
    "wall": (1, _OF_A_SEQUENCE | {"n", "shift", "shifts"}),
    "automaton": (1, _OF_A_SEQUENCE),
    "cycles": (2, set()),
}


def plot(
    sequence: object,
    n: int | None = None,
    *,
    kind: Kind = "determinants",
    modulus: int | None = None,
    shift: int = 0,
    shifts: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    name: str | None = None,
    axes: Any = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Figure:
    """A picture as a Matplotlib figure, with a title that says what it shows. Its `kind` is one of:

    - "determinants": H_1, ..., H_n, exact or as residues, without the first `shift` terms;
    - "complexity": the linear complexity profile of the first n terms;
    - "wall": the number wall, which is H_1, ..., H_n modulo a prime for each of `shifts` shifts
      from `shift` on. The prime defaults to that of the terms, to 3 for signs, and else to 2;
    - "automaton": the automaton with the fewest states, or an `Automaton` just as it is given;
    - "cycles": the cycles of τ. Give the odd length p in place of a sequence.

    n and `shifts` default to 128. Of a finite sequence, all that it determines is drawn, or for a
    wall up to that size. `name` is what the title calls the sequence. With `axes`, the picture is
    drawn there: on one Axes its main panel, and on a pair both panels, if it has two.

    This needs the `plot` extra. A wall is filled as `number_wall` fills it.

    >>> figure = plot("paperfolding", 64, kind="wall")
    >>> print(figure.axes[0].get_title())
    Number wall modulo 2
    of paperfolding
    """
    request = Request.of(sequence, start, coding, slice, modulus)
    options = {"n": n, "shift": shift or None, "shifts": shifts, "name": name}
    panels = _checked(
        kind, axes, **options, modulus=modulus, start=start, coding=coding, slice=slice
    )
    with within(timeout, progress):
        if kind == "cycles":
            from apwen_sym.counting.tau import tau_cycles

            return plots.draw_cycles(tau_cycles(as_integer(sequence, "the length p")), axes=panels)
        given = request.read(Reduction.PRIME if kind in ("wall", "automaton") else Reduction.TERMS)
        given.require_numbers("a picture")
        source, name = given.sequence, title_of(request) if name is None else str(name)
        if kind == "automaton":
            return _automaton(source, name, panels)
        if kind == "wall":
            shift = as_integer(shift, "the shift", least=0, limit=MAX_SHIFT)
            prime = source.modulus or _natural_prime(source)
            columns = wall_columns(source, prime, n, shift, shifts)
            return plots.draw_wall(columns, prime, name, shift=shift, axes=panels)
        if n is not None or source.length is None:
            n = _size(n, "n")
        if kind == "complexity":
            profile = linear_complexity(request, n).profile
            return plots.draw_profile(profile, given.modulus, name, axes=panels)
        values = hankel_determinants(request, n, shift=shift)
        return plots.draw_determinants(values, given.modulus, name, shift=shift, axes=panels)


def title_of(request: Request) -> str:
    """What a picture calls the sequence."""
    part = request.slice
    if isinstance(part, slice):
        part = ":".join("" if x is None else str(x) for x in (part.start, part.stop, part.step))
    return describe(request.source, start=request.start, coding=request.coding, part=part)


def wall_columns(
    source: Seq, prime: int, n: int | None, shift: int, shifts: int | None
) -> list[list[Number]]:
    """H_1, ..., H_n modulo the prime for each shift, as far as the terms determine them."""
    orders, count = _size(n, "the order"), _size(shifts, "the number of shifts")
    if max(orders, count) > MAX_WALL_SIDE:
        raise LimitError(f"a wall is limited to {MAX_WALL_SIDE:,} orders and shifts; ask for less")
    if source.length is not None:
        require_terms(source.length, shift + terms_for_order(n or 1), f"a wall to order {n or 1}")
        count = min(count, source.length - shift)
    table = wall_table(source, prime, orders, range(shift, shift + count))
    return [column[column != UNKNOWN].tolist() for column in table.T]


def _checked(kind: str, axes: object, **options: object) -> list[Any]:
    """The caller's axes. An option that would be ignored is refused."""
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"no picture is named {excerpt(kind)}; the kinds are {', '.join(_KINDS)}")
    most, allowed = _KINDS[kind]
    for option, value in options.items():
        if value is not None and option not in allowed:
            raise InputError(f"a picture of the kind {kind!r} has no use for {option}; drop it")
    return given_axes(axes, most)


def _size(value: int | None, name: str) -> int:
    if isinstance(value, str) and value in _KINDS:
        raise InputError(f"the size comes second; write kind={value!r}")
    return DEFAULT_SIZE if value is None else as_integer(value, name, least=1)


def _natural_prime(source: Seq) -> int:
    """Signs are all 1 modulo 2, and their wall would show nothing."""
    first = source.cursor(DEFAULT_SIZE).take(DEFAULT_SIZE).tolist()
    return 3 if set(first) == {1, -1} else 2


def _automaton(source: Seq, name: str, panels: list[Any]) -> Figure:
    from apwen_sym.formats.diagram import draw_automaton

    automaton = Automaton.of(source)
    if source.as_diagram() is None:
        automaton = automaton.minimal()
    if source.modulus is not None:
        name += f", modulo {excerpt(source.modulus)}"
    return draw_automaton(automaton, name, axes=panels)
