"""Automatic sequences, given by automata with output."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Automatic, Seq
from apwen_sym.sequences.expansion import stream_form
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.tables import (
    MAX_TRANSITIONS,
    DigitOrder,
    Rows,
    explore,
    leading_zeros_matter,
    minimise,
    require_equivalent,
    reverse,
    run,
)
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import Term, as_term
from apwen_sym.support.arrays import Array
from apwen_sym.support.integers import as_integer, excerpt

_SHOWN_TRANSITIONS = 200


class Automaton(Automatic):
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
    def of(cls, sequence: Seq) -> Automaton:
        """The automaton that a sequence offers: see `Seq.as_automaton`."""
        form = sequence.as_automaton()
        if (hidden := sequence.as_hidden()) and hidden.obstacle:
            raise InputError(f"{hidden.obstacle}; give a substitution of constant length")
        if form is None:
            raise InputError(
                "no automaton is known for this sequence; give a substitution of constant length "
                f"and a coding of constant length, with at most {MAX_TRANSITIONS:,} transitions, "
                "or an algebraic series modulo a prime"
            )
        return cls(*form.tables(), order=form.order)

    @classmethod
    def from_morphic(cls, sequence: MorphicSequence) -> Automaton:
        """The automaton of a fixed point of constant length, or one hidden in unequal lengths."""
        return cls.of(sequence)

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

    @property
    def can_jump(self) -> bool:
        return True

    def as_diagram(self) -> UniformForm | None:
        return self.as_automaton()

    def _term(self, n: int) -> Term:
        return self._outputs[run(self._transitions, self._order, n)]

    def as_automaton(self) -> UniformForm:
        return UniformForm.of(self._transitions, self._outputs, self._order)

    def minimal(self) -> Automaton:
        """The automaton with the fewest states for this sequence, base and order.

        Two of these with the same base and order are equal just when their sequences are. With n
        states, it takes time n log n for each digit.
        """
        return Automaton(*minimise(self._transitions, self._outputs), order=self._order)

    def to_morphic(self) -> MorphicSequence:
        """The same sequence as a coded fixed point. From "lsd" it can be exponentially larger."""
        rows, outputs = self._transitions, self._outputs
        if self._order == "lsd":
            rows, outputs = reverse(rows, outputs)
        coding = {q: (value,) for q, value in enumerate(outputs)}
        return MorphicSequence(dict(enumerate(rows)), start=0, coding=coding)

    def chunks(self) -> Iterator[Array]:
        return stream_form(self.as_automaton())

    def __eq__(self, other: object) -> bool:
        """Whether the tables are the same. Compare the `minimal()` automata for the sequences."""
        return isinstance(other, Automaton) and self.as_automaton() == other.as_automaton()

    def __hash__(self) -> int:
        return hash((self._transitions, self._outputs, self._order))

    def __repr__(self) -> str:
        if len(self._transitions) * self.base > _SHOWN_TRANSITIONS:
            return f"<Automaton: {len(self._outputs):,} states, {self._order} in base {self.base}>"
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
