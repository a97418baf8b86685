"""Automatic sequences, given by automata with output."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import TypeVar

from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.base import Seq, Term, as_term, pack
from apwen_sym.sequences.expansion import Table, stream_image
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.uniform import MAX_TRANSITIONS, DigitOrder, Rows, UniformForm, uniform_form
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.integers import as_integer, excerpt

_BLOCK = 1 << 16
State = TypeVar("State", bound=Hashable)


class Automaton(Seq):
    """The sequence whose term n is the output after reading the digits of n from state 0.

    `transitions[q][d]` is the state after q on the digit d, so the rows' length is the base.
    `order` says whether the most or the least significant digit comes first. An automaton to
    which leading zeros make a difference is refused. n terms take time linear in n, and
    `term(n)` takes log n steps.

    >>> thue_morse = Automaton([[0, 1], [1, 0]], [1, -1])
    >>> thue_morse.prefix(4), thue_morse.term(2**60)
    ([1, -1, -1, 1], -1)
    """

    def __init__(
        self,
        transitions: Iterable[Iterable[int]],
        outputs: Iterable[object],
        *,
        order: DigitOrder = "msd",
    ) -> None:
        if order not in ("msd", "lsd"):
            raise InputError(f"the order must be 'msd' or 'lsd', not {excerpt(order)}")
        rows, values = _checked_tables(transitions, outputs)
        if order == "msd" and rows[0][0] != 0:
            require_equivalent(rows, values, 0, rows[0][0])
            rows[0] = (0, *rows[0][1:])
        states, self._transitions = explore(0, rows.__getitem__)
        self._outputs = tuple(values[q] for q in states)
        self._order = order
        for q in states if order == "lsd" else ():
            if values[rows[q][0]] != values[q]:
                raise leading_zeros_matter(values[q], values[rows[q][0]])

    @classmethod
    def from_morphic(cls, sequence: MorphicSequence) -> Automaton:
        """The automaton of a fixed point of constant length, under a uniform morphism if any."""
        form = uniform_form(sequence)
        if form is None:
            raise InputError(
                "no automaton is known for this sequence; give a substitution of constant length "
                f"and a coding of constant length, with at most {MAX_TRANSITIONS:,} transitions"
            )
        return cls(*form.tables())

    @property
    def base(self) -> int:
        """The number of digits."""
        return len(self._transitions[0])

    @property
    def transitions(self) -> Rows:
        """The rows of the reachable states, numbered as a breadth-first search meets them."""
        return self._transitions

    @property
    def outputs(self) -> tuple[Term, ...]:
        """The output of each state."""
        return self._outputs

    @property
    def order(self) -> DigitOrder:
        """Which digit is read first: "msd" or "lsd"."""
        return self._order

    @property
    def letters(self) -> frozenset[Term]:
        return frozenset(self._outputs)

    def term(self, n: int) -> Term:
        """The term of index n ≥ 0."""
        digits = self._digits(as_integer(n, "the index", least=0))
        state = 0
        for digit in digits:
            state = self._transitions[state][digit]
        return self._outputs[state]

    def minimal(self) -> Automaton:
        """The automaton with the fewest states for this sequence, base and order.

        Two of these with the same base and order are equal just when their sequences are.
        """
        classes = equivalence(self._transitions, self._outputs)
        member = {label: q for q, label in enumerate(classes)}
        kept = [member[label] for label in range(len(member))]
        rows = [[classes[r] for r in self._transitions[q]] for q in kept]
        return Automaton(rows, [self._outputs[q] for q in kept], order=self._order)

    def to_morphic(self) -> MorphicSequence:
        """The same sequence as a coded fixed point. From "lsd" it can be exponentially larger."""
        rows, outputs = self._transitions, self._outputs
        if self._order == "lsd":
            rows, outputs = reverse(rows, outputs)
        coding = {q: (value,) for q, value in enumerate(outputs)}
        return MorphicSequence(dict(enumerate(rows)), start=0, coding=coding)

    def chunks(self) -> Iterator[Array]:
        rows, outputs = np.array(self._transitions, np.int32), pack(list(self._outputs))
        if self._order == "lsd":
            return self._lsd_chunks(rows, outputs)
        ones = np.ones(len(rows), np.int64)
        return stream_image(Table(rows.ravel(), ones * self.base), Table(outputs, ones), _BLOCK)

    def _lsd_chunks(self, rows: Array, outputs: Array) -> Iterator[Array]:
        """A block shares its high digits, which act on the states that the low digits reach."""
        low = rows[0]
        while len(low) * self.base <= _BLOCK:
            low = rows[low].T.ravel()
        for high in count():
            states = np.arange(len(rows))
            for digit in self._digits(high):
                states = rows[states, digit]
            yield outputs[states].take(low)

    def _digits(self, n: int) -> list[int]:
        digits = []
        while n:
            n, digit = divmod(n, self.base)
            digits.append(digit)
        return digits[::-1] if self._order == "msd" else digits

    def _form(self) -> UniformForm:
        words = tuple((value,) for value in self._outputs)
        return UniformForm(self.base, self._transitions, words, self._order)

    def __eq__(self, other: object) -> bool:
        """Whether the tables are the same. Compare the `minimal()` automata for the sequences."""
        return isinstance(other, Automaton) and self._form() == other._form()

    def __hash__(self) -> int:
        return hash((self._transitions, self._outputs, self._order))

    def __repr__(self) -> str:
        rows = [list(row) for row in self._transitions]
        return f"Automaton({rows}, {list(self._outputs)}, order={self._order!r})"


def _checked_tables(
    transitions: Iterable[Iterable[int]], outputs: Iterable[object]
) -> tuple[list[tuple[int, ...]], list[Term]]:
    try:
        rows = [
            tuple([q if type(q) is int else as_integer(q, "a state") for q in row])
            for row in transitions
        ]
        values = [as_term(value) for value in outputs]
    except TypeError:
        raise InputError("give the transitions as a list of rows, the outputs as a list") from None
    if not rows or len(rows) != len(values):
        raise InputError(f"{len(rows)} states have {len(values)} outputs; give one for each state")
    as_integer(len(rows) * len(rows[0]), "the number of transitions", limit=MAX_TRANSITIONS)
    for q, row in enumerate(rows):
        if len(row) != len(rows[0]) or len(row) < 2:
            raise InputError(
                f"state {q} has {len(row)} transitions; give every state one for each digit of "
                "a base of 2 or more"
            )
        if min(row) < 0 or max(row) >= len(rows):
            raise InputError(f"state {q} leads outside the states 0 to {len(rows) - 1}")
    return rows, values


def explore(
    start: State, following: Callable[[State], Iterable[State]]
) -> tuple[list[State], Rows]:
    """The states reachable from `start`, breadth first, and their transitions by number."""
    states, number, rows = [start], {start: 0}, []
    for state in states:
        targets = list(following(state))
        for target in dict.fromkeys(targets):
            if target not in number:
                number[target] = len(states)
                states.append(target)
        rows.append(tuple(map(number.__getitem__, targets)))
    return states, tuple(rows)


def reverse(rows: Rows, outputs: Sequence[Term]) -> tuple[Rows, tuple[Term, ...]]:
    """The tables that give the same output on the word read backwards."""
    columns, spent = list(zip(*rows, strict=True)), count(0, len(rows) * len(rows[0]))

    def following(values: tuple[Term, ...]) -> list[tuple[Term, ...]]:
        if next(spent) > MAX_TRANSITIONS:
            raise LimitError(
                f"reversing the automaton takes more than the limit of {MAX_TRANSITIONS:,} steps; "
                "give one that reads the most significant digit first"
            )
        return [tuple(map(values.__getitem__, column)) for column in columns]

    states, table = explore(tuple(outputs), following)
    return table, tuple(values[0] for values in states)


def leading_zeros_matter(plain: Term, padded: Term) -> InputError:
    """The error for an automaton that gives one number two values."""
    return InputError(
        f"the automaton is sensitive to leading zeros: one more turns an output {excerpt(plain)} "
        f"into {excerpt(padded)}, so it defines no sequence; make it ignore them"
    )


def require_equivalent(
    rows: Sequence[Sequence[int]], outputs: Sequence[Term], p: int, q: int
) -> None:
    """Refuse unless every word has the same output from p as from q (Hopcroft and Karp)."""
    leader = list(range(len(rows)))

    def find(state: int) -> int:
        while leader[state] != state:
            leader[state] = leader[leader[state]]
            state = leader[state]
        return state

    pairs = [(p, q)]
    for a, b in pairs:
        if outputs[a] != outputs[b]:
            raise leading_zeros_matter(outputs[a], outputs[b])
        if find(a) != find(b):
            leader[find(a)] = find(b)
            pairs.extend(zip(rows[a], rows[b], strict=True))


def equivalence(rows: Rows, outputs: Sequence[Term]) -> list[int]:
    """Moore's refinement: a label for each state, the same for those that no word tells apart."""
    keys: Sequence[Hashable] = outputs
    known = 0
    while True:
        number: dict[Hashable, int] = {}
        labels = [number.setdefault(key, len(number)) for key in keys]
        if len(number) in (known, len(rows)):
            return labels
        known = len(number)
        keys = [(labels[q], *map(labels.__getitem__, row)) for q, row in enumerate(rows)]
