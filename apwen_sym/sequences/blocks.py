"""Finding the automaton of a fixed point, by following its blocks through the digits of n.

Where σ grows like k^j, the *block* h(σ^j(a)) has about the size of the stretch of the sequence
from n·k^j to (n + 1)·k^j. The state at n says which blocks meet that stretch, and where each one
begins, as a function of j. One more digit cuts the stretch in k, and each block in its children.
If the states are finitely many, they are an automaton. Blocks that hold only one value are joined
into *runs*, which are never cut into children, as those may drift. If that does not close, the runs
at the ends of the other blocks are cut off them too.

Only the first values of j are looked at, so nothing here is trusted. The result is checked by
certificates/morphic.py, which says what a fact is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise
from operator import add, floordiv, le, lt, mul, sub
from typing import NamedTuple

from apwen_sym.certificates.loader import Budget
from apwen_sym.certificates.morphic import verify_passage
from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.sequences.growth import Growth, integer_growth
from apwen_sym.sequences.tables import Rows, explore, minimise, run
from apwen_sym.sequences.uniform import Passage, UniformForm, Words
from apwen_sym.sequences.values import Term

MAX_WORK = 2 * 10**6

# How many values of j are looked at, beyond those that name a function.
_FURTHER = 16

Function = tuple[int, ...]


class _Block(NamedTuple):
    """The block of a letter, or a run of that letter's one value, from begin(j) up to end(j)."""

    letter: int
    begin: Function
    end: Function


def find_automaton(letters: tuple[str, ...], rules: Rows, words: Words) -> UniformForm:
    """The minimal automaton of h(lim σ^n(0)) with its passage, or a `GrowthError` that says why."""
    growth = integer_growth(rules, list(map(len, words)))
    given, values = Passage(letters, rules, words, 0, (), ()), _values(rules, words)
    # Most close at once, or once they are cut, so the long try comes last.
    tries = [(given, MAX_WORK // 20)]
    for value in list(dict.fromkeys(v for x in values if len(x) == 1 for v in x))[:2]:
        cuts, finer = _trimmed(rules, {a for a, x in enumerate(values) if x <= {value}})
        tries.append((given._replace(cuts=cuts, finer=finer), MAX_WORK // 5))
    for start, work in [*tries, (given, MAX_WORK)]:
        with suppress(GrowthError, CertificateError):
            return _checked(start, work)
    raise GrowthError(f"the search for one in base {growth.base} did not close within its limit")


def _checked(given: Passage, work: int) -> UniformForm:
    """The automaton, once the checker has accepted the passage of which `given` is the start."""
    rules = given.finer or given.rules
    words = given.words + ((),) * (len(rules) - len(given.words))
    blocks = _Blocks(integer_growth(rules, list(map(len, words))), words, work)
    rows, outputs = minimise(*blocks.automaton())
    facts = tuple(blocks.facts(rows))
    passage = given._replace(power=blocks.power, recurrence=blocks.recurrence, facts=facts)
    form = replace(UniformForm.of(rows, outputs, "msd"), passage=passage)
    verify_passage(given.rules, given.words, form.passage_fields(), Budget(MAX_WORK).spend)
    return form


def _values(rules: Rows, words: Words) -> list[set[Term]]:
    """For each letter, those that its blocks hold."""
    values = [set(word) for word in words]
    for _ in words:
        values = [values[a].union(*(values[b] for b in {*w})) for a, w in enumerate(rules)]
    return values


def _trimmed(rules: Rows, plain: set[int]) -> tuple[Rows, Rows]:
    """The cuts and the finer rules that make new letters of the runs at both ends of each block.

    The runs are of the one value of the `plain` letters. A block's ends may drift within them.
    """
    m = len(rules)
    cuts = [(a,) if a in plain else (m + a, a, 2 * m + a) if a else (0, 2 * m) for a in range(m)]
    parts = []
    for a, image in enumerate(rules):
        word = tuple(c for b in image for c in cuts[b])
        kept = [i for i, c in enumerate(word) if a in plain or (c < m and c not in plain)]
        begin, end = (kept[0], kept[-1] + 1) if kept else (0, 0)
        parts.append((word[begin:end], word[:begin], word[end:]))
    return tuple(cuts), tuple(three[i] for i in range(3) for three in parts)


class _Blocks:
    def __init__(self, growth: Growth, words: Words, work: int) -> None:
        self.power, self.k, self.rules, self.recurrence = growth
        self.words, self.spend = words, Budget(work).spend
        self.reach = len(self.recurrence) + _FURTHER
        self.spend(self.reach * sum(map(len, self.rules)))
        levels = [list(map(len, words))]
        while len(levels) < self.reach:
            levels.append([sum(levels[-1][b] for b in image) for image in self.rules])
        self.lengths: list[Function] = list(zip(*levels, strict=True))
        self.powers = tuple(self.k**j for j in range(self.reach))
        self.whole = _Block(0, (0,) * self.reach, self.lengths[0])
        self.value = {a: x.pop() for a, x in enumerate(_values(self.rules, words)) if len(x) == 1}
        first = {value: a for a, value in reversed(self.value.items())}
        self.names = [first[self.value[a]] if a in self.value else a for a in range(len(words))]

    def later(self, function: Function) -> Function:
        """The function j -> f(j + 1)."""
        return *function[1:], sum(map(mul, self.recurrence, function[-len(self.recurrence) :]))

    def children(self, block: _Block) -> list[_Block]:
        """What the block at j + 1 is made of, at j."""
        place = self.later(block.begin)
        if block.letter in self.value:
            return [_Block(block.letter, place, self.later(block.end))]
        self.spend(self.reach * len(self.rules[block.letter]))
        children: list[_Block] = []
        for b in self.rules[block.letter]:
            begin, place = place, tuple(map(add, place, self.lengths[b]))
            if b in self.value and children and children[-1].letter == self.names[b]:
                begin = children.pop().begin
            if begin != place:
                children.append(_Block(self.names[b], begin, place))
        return children

    def moved(self, block: _Block, d: int) -> _Block:
        """The same block, as seen from d stretches further on."""
        self.spend(4 * self.reach)
        step = [d * power for power in self.powers]
        letter, begin, end = block
        return _Block(letter, tuple(map(sub, begin, step)), tuple(map(sub, end, step)))

    def stretches(self, block: _Block) -> range:
        """Those among which the block lies."""
        self.spend(2 * self.reach)
        last = max(-(-end // power) for end, power in zip(block.end, self.powers, strict=True))
        return range(min(map(floordiv, block.begin, self.powers)), last)

    def by_digit(self, block: _Block) -> Iterator[tuple[int, _Block]]:
        """Each digit, with each child that meets its stretch. A run is trimmed to the stretch."""
        zero, powers = self.whole.begin, self.powers
        for child in self.children(block):
            digits = self.stretches(child)
            for digit in range(max(digits.start, 0), min(digits.stop, self.k)):
                letter, begin, end = self.moved(child, digit)
                if not any(map(lt, map(max, begin, zero), map(min, end, powers))):
                    continue
                if letter in self.value:
                    begin = zero if max(begin) <= 0 else begin
                    end = powers if all(map(le, powers, end)) else end
                yield digit, _Block(letter, begin, end)

    def automaton(self) -> tuple[Rows, list[Term]]:
        """The states are sets of blocks, which are known by their numbers."""
        blocks, number = [self.whole], {self.whole: 0}

        @cache
        def moves(i: int) -> list[tuple[int, int]]:
            found = list(self.by_digit(blocks[i]))
            for _, child in found:
                if number.setdefault(child, len(blocks)) == len(blocks):
                    blocks.append(child)
            return [(digit, number[child]) for digit, child in found]

        def following(state: frozenset[int]) -> list[frozenset[int]]:
            self.spend(10 * self.k + 2 * sum(len(moves(i)) for i in state))
            targets: list[set[int]] = [set() for _ in range(self.k)]
            for i in state:
                for digit, child in moves(i):
                    targets[digit].add(child)
            return list(map(frozenset, targets))

        # Leading zeros take later images of the first letter, until those fill the first stretch.
        start, end = frozenset({0}), self.whole.end
        while any(map(lt, end, self.powers)):
            start, end = following(start)[0], self.later(end)
        states, rows = explore(start, following)
        return rows, [self.first_term([blocks[i] for i in state]) for state in states]

    def first_term(self, blocks: Sequence[_Block]) -> Term:
        for letter, (begin, *_), (end, *_) in blocks:
            if begin <= 0 < end:
                return self.value[letter] if letter in self.value else self.words[letter][-begin]
        raise GrowthError("a block was dropped too soon")

    def pieces(self, block: _Block) -> list[_Block]:
        """The children; for a run, its parts between the borders of stretches that it spans."""
        children = self.children(block)
        if block.letter not in self.value:
            return children
        letter, begin, end = children[0]
        first = max(-(-x // power) for x, power in zip(begin, self.powers, strict=True))
        last = min(map(floordiv, end, self.powers))
        self.spend(self.reach * max(last - first, 0))
        borders = (tuple(d * power for power in self.powers) for d in range(first, last + 1))
        return [_Block(letter, a, b) for a, b in pairwise([begin, *borders, end]) if a != b]

    def facts(self, rows: Rows) -> Iterator[tuple[object, ...]]:
        """Each block that comes up, with the states of the stretches among which it lies."""

        def following(fact: tuple[_Block, Function]) -> Iterator[tuple[_Block, Function]]:
            block, states = fact
            self.spend(self.k * len(states))
            after = tuple(r for q in states for r in rows[q])
            for child in self.pieces(block):
                among = self.stretches(child)
                yield self.moved(child, among.start), after[among.start : among.stop]

        self.spend(10 * (count := self.stretches(self.whole).stop))
        first = tuple(run(rows, "msd", n) for n in range(count))
        facts, children = explore((self.whole, first), following)
        order = len(self.recurrence)
        for ((letter, begin, end), states), numbers in zip(facts, children, strict=True):
            yield letter, states, begin[:order], tuple(map(sub, end, begin))[:order], numbers
