"""Transition tables of automata: exploring, reversing and minimising them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import Literal, TypeVar

from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.integers import excerpt

Rows = tuple[tuple[int, ...], ...]
DigitOrder = Literal["msd", "lsd"]
State = TypeVar("State", bound=Hashable)

MAX_TRANSITIONS = 2 * 10**7
_QUICK_ROUNDS = 3


def digits(n: int, base: int) -> list[int]:
    """The digits of n, the least significant first."""
    found = []
    while n:
        n, digit = divmod(n, base)
        found.append(digit)
    return found


def run(rows: Rows, order: DigitOrder, n: int, state: int = 0) -> int:
    """The state after the digits of n."""
    word = digits(n, len(rows[0]))
    for digit in reversed(word) if order == "msd" else word:
        state = rows[state][digit]
    return state


def explore(
    start: State, following: Callable[[State], Iterable[State]]
) -> tuple[list[State], Rows]:
    """The states reachable from `start`, breadth first, and their transitions by number."""
    states, number, rows = [start], {start: 0}, []
    for state in watched(states):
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
    for a, b in watched(pairs):
        if outputs[a] != outputs[b]:
            raise leading_zeros_matter(outputs[a], outputs[b])
        if find(a) != find(b):
            leader[find(a)] = find(b)
            pairs.extend(zip(rows[a], rows[b], strict=True))


def minimise(rows: Rows, outputs: Sequence[Term]) -> tuple[Rows, list[Term]]:
    """The tables with the fewest states, numbered as a breadth-first search meets them."""
    labels = equivalence(rows, outputs)
    member = {label: q for q, label in enumerate(labels)}
    kept, table = explore(0, lambda label: map(labels.__getitem__, rows[member[label]]))
    return table, [outputs[member[label]] for label in kept]


def equivalence(rows: Rows, outputs: Sequence[Term]) -> list[int]:
    """A label for each state, the same for those that no word tells apart.

    Labels count up from 0 in the order of the states. With n states it takes time n log n for
    each digit.
    """
    labels = _numbered(outputs)
    # A few rounds of Moore's refinement settle most small tables, and cost less to set up.
    for _ in range(_QUICK_ROUNDS):
        checkpoint()
        finer = _numbered([(labels[q], *map(labels.__getitem__, r)) for q, r in enumerate(rows)])
        if finer == labels or finer[-1] == len(rows) - 1:
            return finer
        labels = finer
    return _numbered(_refine(rows, labels))


def _numbered(keys: Sequence[Hashable]) -> list[int]:
    number: dict[Hashable, int] = {}
    return [number.setdefault(key, len(number)) for key in keys]


def _refine(rows: Rows, labels: list[int]) -> list[int]:
    """Hopcroft's algorithm: split the blocks by their transitions into a waiting block.

    The smaller half of a split gets the new label and waits, so a state waits log n times at most.
    """
    blocks: list[set[int]] = [set() for _ in range(max(labels) + 1)]
    entering: list[list[tuple[int, int]]] = [[] for _ in rows]
    for q, row in enumerate(watched(rows)):
        blocks[labels[q]].add(q)
        for digit, target in enumerate(row):
            entering[target].append((digit, q))
    waiting = list(range(len(blocks)))
    while waiting:
        checkpoint()
        sources: dict[int, list[int]] = {}
        for target in blocks[waiting.pop()]:
            for digit, q in entering[target]:
                sources.setdefault(digit, []).append(q)
        for states in sources.values():
            touched: dict[int, set[int]] = {}
            for q in states:
                touched.setdefault(labels[q], set()).add(q)
            for label, part in touched.items():
                if len(part) == len(blocks[label]):
                    continue
                blocks[label] -= part
                if len(part) > len(blocks[label]):
                    # A copy, since a set that has shrunk is as slow to walk as it was before.
                    part, blocks[label] = set(blocks[label]), part
                for q in part:
                    labels[q] = len(blocks)
                waiting.append(len(blocks))
                blocks.append(part)
    return labels
