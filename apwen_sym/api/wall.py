"""The number wall of any sequence: its determinants modulo a prime, for every order and shift."""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.errors import InputError, LimitError, PrecisionError, TimeLimitError
from apwen_sym.hankel.determinants import terms_for_order
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.padding import Padded
from apwen_sym.support.arrays import Array
from apwen_sym.support.context import within
from apwen_sym.support.integers import as_integer
from apwen_sym.support.progress import Progress, silent
from apwen_sym.walls.prove import DEFAULT_WORK, MAX_MODULUS, compare, prove
from apwen_sym.walls.result import NumberWall
from apwen_sym.walls.table import check_size, fill
from apwen_sym.walls.tiling import Tiling

DEFAULT_SIZE = 512
# A finite sequence of up to so many terms gets all that it determines, without asking.
DEFAULT_TERMS = 4096


def number_wall(
    sequence: object,
    modulus: int | None = None,
    *,
    orders: int | None = None,
    shifts: int | None = None,
    work: int = DEFAULT_WORK,
    timeout: float | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    progress: Progress = silent,
) -> NumberWall:
    """H_n = det(a_(s+i+j)) modulo a prime for every order n and shift s ≥ 0, proved where possible.

    The first `orders` and `shifts` are computed from the terms: by default 512 of each, or all that
    a finite sequence determines. For an automatic sequence, the wall's own automaton is then
    sought, by computing at most `work` cells; the default takes a few seconds, and 0 skips the
    search. If it is found and the checker accepts it, the verdict is "proved". Otherwise it is
    "bounded", or after `timeout` seconds "undecided". A sequence of residues brings its own
    modulus. `progress` hears of the orders computed, and then of the tiles met.

    >>> wall = number_wall("0->01,1->10", 2)
    >>> wall.verdict, wall.base, wall.largest_window, wall.at(10**100, 1)
    ('proved', 2, 'unbounded', 0)
    >>> number_wall([1, 0, 0, 1, 1, 0, 1], 2).windows
    (Window(order=1, shift=5, side=1, whole=True), Window(order=1, shift=1, side=2, whole=True))
    """
    if orders is not None:
        orders = as_integer(orders, "the number of orders", least=1)
    if shifts is not None:
        shifts = as_integer(shifts, "the number of shifts", least=1)
    work = as_integer(work, "the limit on work", least=0)
    request = Request.of(sequence, start, coding, slice, modulus)
    wall = None
    try:
        with within(timeout, progress):
            given = request.read(numbers=True)
            given.require_numbers("a wall")
            if given.modulus is None:
                raise InputError("a wall is taken modulo a prime; give one, such as 2 or 3")
            source, p = given.sequence, given.modulus
            try:
                table, finite = _observed(source, p, orders, shifts)
            except PrecisionError:
                # An iterator says only by ending that it is finite.
                source = Terms(source, modulus=p)
                table, finite = _observed(source, p, orders, shifts)
            wall = NumberWall("bounded", p, finite, notes=given.notes, _table=table)
            wall = replace(wall, _subject=subject_of(request))
            if isinstance(proof := _proof(source, p, work), str):
                return replace(wall, reason=proof)
            compare(proof, table)
            return replace(wall, verdict="proved", _tiling=proof)
    except TimeLimitError as error:
        known = NumberWall("undecided", request.known_modulus) if wall is None else wall
        return replace(known, verdict="undecided", reason=str(error))


def wall_table(source: Seq, p: int, orders: int, shifts: range) -> Array:
    """What `fill` gives for these shifts, which may be negative, as far as the terms go."""
    check_size(p, orders, shifts.stop - shifts.start)
    count = len(shifts) - 1 + terms_for_order(orders)
    if shifts.start < 0:
        moved: Seq = Padded(source.residues(p), min(-shifts.start, count))
    else:
        moved = source[shifts.start :].residues(p)
    return fill(moved.prefix(min(count, moved.length or count)), p, orders, len(shifts))


def _observed(source: Seq, p: int, orders: int | None, shifts: int | None) -> tuple[Array, bool]:
    """The table, and whether it is all that a finite sequence determines."""
    if (length := source.length) is None:
        return wall_table(source, p, orders or DEFAULT_SIZE, range(shifts or DEFAULT_SIZE)), False
    most = ((length + 1) // 2, length)
    size = (min(orders or DEFAULT_TERMS // 2, most[0]), min(shifts or DEFAULT_TERMS, most[1]))
    return wall_table(source, p, size[0], range(size[1])), size == most


def _proof(source: Seq, p: int, work: int) -> Tiling | str:
    """The proved wall, or the reason why there is none."""
    if source.length is not None:
        return "finitely many terms do not determine the whole wall"
    if work == 0:
        return "no work was allowed for a proof"
    if p > MAX_MODULUS:
        return f"a proof is sought only modulo primes below {MAX_MODULUS}"
    try:
        form = source.as_automaton()
        return "no automaton is known for the sequence" if form is None else prove(form, p, work)
    except LimitError as error:
        return str(error)
