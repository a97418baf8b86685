"""Automata for sequences that are made from an automatic one: slices, windows and running sums."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import TypeVar

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import DigitOrder, Rows, explore, minimise, run
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import checkpoint, watched

State = TypeVar("State", bound=Hashable)

MAX_WORK = 10**7
# Past this many offsets, reading the digits from the other end is tried first.
_NARROW = 32


def combine(
    form: UniformForm, step: int, offsets: Sequence[int], function: Callable[..., Term]
) -> UniformForm:
    """The minimal automaton of n -> function(x[step·n + o] for o in offsets), for the x of `form`.

    It keeps the order of the digits where that is cheap, or where the other order is too costly.
    """
    if len(offsets) == 1 and step % form.base == 0:
        form, step, offset = _without_low_digits(form, step, offsets[0])
        offsets = (offset,)
    if form.order == "lsd":
        return _combine_lsd(form, step, offsets, function)
    wide = step + max(offsets).bit_length() > _NARROW or max(offsets) > _NARROW**2
    first, second = (_combine_lsd, _combine_msd) if wide else (_combine_msd, _combine_lsd)
    try:
        return first(form, step, offsets, function)
    except GrowthError:
        return second(form, step, offsets, function)


def _without_low_digits(form: UniformForm, step: int, offset: int) -> tuple[UniformForm, int, int]:
    """A power of the base in the step fixes the last digits, which can be read once for all."""
    (rows, outputs), first = form.tables(), 0
    while step % form.base == 0:
        step, (offset, digit) = step // form.base, divmod(offset, form.base)
        if form.order == "msd":
            outputs = [outputs[row[digit]] for row in rows]
        else:
            first = rows[first][digit]
    states, table = explore(first, rows.__getitem__)
    return UniformForm.of(table, [outputs[q] for q in states], form.order), step, offset


def _combine_msd(
    form: UniformForm, step: int, offsets: Sequence[int], function: Callable[..., Term]
) -> UniformForm:
    """A state holds those at step·n + o, for every o that some later digit will ask for."""
    (rows, outputs), k = minimise(*form.tables()), form.base

    def earlier(offset: int) -> list[int]:
        return [(step * digit + offset) // k for digit in range(k)]

    needed, _ = _explore(-1, lambda o: offsets if o < 0 else earlier(o), 10 * k)
    place = {offset: i for i, offset in enumerate(needed[1:])}
    moves = [
        [(place[(step * digit + o) // k], (step * digit + o) % k) for o in place]
        for digit in range(k)
    ]
    states, table = _explore(
        tuple(run(rows, "msd", offset) for offset in place),
        lambda state: [tuple([rows[state[i]][d] for i, d in move]) for move in moves],
        k * len(place),
    )
    values = [function(*(outputs[state[place[o]]] for o in offsets)) for state in states]
    return _minimal(table, values, "msd")


def _combine_lsd(
    form: UniformForm, step: int, offsets: Sequence[int], function: Callable[..., Term]
) -> UniformForm:
    """A state holds a state and a carry for each sum step·n + o."""
    (rows, outputs), k = minimise(*form.ordered("lsd").tables()), form.base

    def after(state: tuple[tuple[int, int], ...], digit: int) -> tuple[tuple[int, int], ...]:
        sums = [(q, step * digit + carry) for q, carry in state]
        return tuple([(rows[q][total % k], total // k) for q, total in sums])

    states, table = _explore(
        tuple((0, offset) for offset in offsets),
        lambda state: [after(state, digit) for digit in range(k)],
        (10 * k + step.bit_length()) * len(offsets),
    )
    values = [
        function(*(outputs[run(rows, "lsd", c, q)] for q, c in state)) for state in watched(states)
    ]
    return _minimal(table, values, "lsd")


def alternate_sums(form: UniformForm, function: Callable[[int, int], Term]) -> UniformForm:
    """The minimal automaton of n -> function(n mod 2, c_(n-2) + c_(n-4) + ... mod 2), on bits c.

    For a weight w on the states let S_w(n) be the sum of w over the states at 0, ..., n - 1. Then
    S_w(kn + j) is S_w'(n) plus w on the first j states after that at n, where w'(q) sums w over
    the row of q. So it is enough to carry S_w(n) for a basis of the weights that ' leads to.
    """
    (plain, bits), k = minimise(*form.ordered("msd").tables()), form.base
    pairs, rows = _explore(
        (0, 0), lambda s: [(q, (k * s[1] + d) % 2) for d, q in enumerate(plain[s[0]])], k
    )
    span = _Span()
    wanted = [span.add([bits[q] == 1 and odd == i for q, odd in pairs]) for i in (0, 1)]
    derived = []
    for weight in span.basis:
        _afford(len(span.basis) * len(rows) * k)
        derived.append(span.add([sum(map(weight.__getitem__, row)) % 2 == 1 for row in rows]))
    weights = [sum(w[q] << i for i, w in enumerate(span.basis)) for q in range(len(rows))]

    def following(state: tuple[int, int]) -> Iterable[tuple[int, int]]:
        sums = sum(((state[1] & mask).bit_count() & 1) << i for i, mask in enumerate(derived))
        for q in rows[state[0]]:
            yield q, sums
            sums ^= weights[q]

    states, table = _explore((0, 0), following, 5 * k + len(derived))
    odd = [parity for _, parity in pairs]
    values = [function(odd[q], (sums & wanted[odd[q]]).bit_count() & 1) for q, sums in states]
    return _minimal(table, values, "msd")


class _Span:
    """A basis, over GF(2), of the vectors added so far."""

    def __init__(self) -> None:
        self.basis: list[list[bool]] = []
        self._pivots: dict[int, tuple[int, int]] = {}

    def add(self, vector: list[bool]) -> int:
        """The vector's coordinates, as bits. It joins the basis if it is not in the span."""
        rest, mask = int("".join("01"[bit] for bit in vector), 2), 0
        while pivot := self._pivots.get(rest.bit_length()):
            rest, mask = rest ^ pivot[0], mask ^ pivot[1]
        if not rest:
            return mask
        own = 1 << len(self.basis)
        self._pivots[rest.bit_length()] = rest, mask | own
        self.basis.append(vector)
        return own


def _afford(work: int) -> None:
    checkpoint()
    if work > MAX_WORK:
        raise GrowthError(f"building the automaton passed the limit of {MAX_WORK:,} steps")


def _explore(
    start: State, following: Callable[[State], Iterable[State]], cost: int
) -> tuple[list[State], Rows]:
    spent = count(cost, cost)

    def charged(state: State) -> Iterable[State]:
        _afford(next(spent))
        return following(state)

    return explore(start, charged)


def _minimal(rows: Rows, outputs: list[Term], order: DigitOrder) -> UniformForm:
    return UniformForm.of(*minimise(rows, outputs), order)
