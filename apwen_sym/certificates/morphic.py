"""Replaying the passage from a substitution to an automaton, and a certificate that holds one.

This checker deliberately shares no code with the search, and needs only the standard library.
docs/certificates/sequences.md specifies the format.

Let y = h(lim σ^n(0)), let z be the sequence of an automaton in base k, and let B_a(j) be the word
h(σ^(pj)(a)). A *fact* (a, states, begin, size) says: wherever the automaton has those states at
N, N + 1, ..., the word B_a(j) stands in z at N·k^j + begin(j), for every j. If all descendants of
a have one value, it says instead that size(j) terms from there have that value. Each fact is
tested at j = 0, and follows at j + 1 from its children at j. The first one says that y = z.

Each function of j here obeys one linear recurrence, and so is named by its first values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import add, mul
from typing import Any

from apwen_sym.certificates.closure import LETTERS, verify_windows
from apwen_sym.certificates.loader import Budget, Data, checker, is_table, require

MAX_WORK = 3 * 10**7
MAX_NUMBER = 2**4000
PASSAGE = "power recurrence transitions outputs facts"
CUTS = "cuts finer"

_FIELDS = f"alphabet letters rules words {PASSAGE} windows"

Table = Sequence[Sequence[int]]
Words = Sequence[Sequence[Any]]
Vector = tuple[int, ...]
# A letter a as (a, None), or a run of the value v as (None, v); and its size.
Part = tuple[tuple[int | None, Any], Vector]


@checker("morphic", _FIELDS, f"{_FIELDS} {CUTS}")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> from apwen_sym import check
    >>> print(replay(check("a->aba,b->c,c->b", coding="a->1,b->0,c->1").certificate))
    the fixed point of a->aba,b->c,c->b that starts with a, under a->1,b->0,c->1 (1,0,1,1,...
    """
    names, rules, words, alphabet = (data[x] for x in ("letters", "rules", "words", "alphabet"))
    require(alphabet in tuple(LETTERS), "the alphabet is not 01 or pm1")
    tables = all(map(is_table, (rules, words, data["windows"])))
    require(tables and is_passage(data), "a table is not of integers")
    require(LETTERS[alphabet] >= set(data["outputs"]).union(*words), "a letter is foreign")
    named = type(names) is list and all(map(_is_name, names))
    require(named and len(set(names)) == len(names) == len(rules), "the letters are misnamed")
    verify_passage(rules, words, data, Budget(MAX_WORK).spend)
    rows, outputs = data["transitions"], data["outputs"]
    verify_windows(rows, outputs, {tuple(w) for w in data["windows"]}, "msd", alphabet)
    first = ",".join(str(outputs[q]) for q in _first_states(rows, 12))
    kind = "0-1" if alphabet == "01" else "±1"
    return f"{_describe(names, rules, words)} ({first},...) obeys the {kind} criterion for all n"


def is_passage(data: Data) -> bool:
    """Whether the fields of a passage hold integers, nested as they should be."""
    facts = data["facts"]
    return (
        is_table([[data["power"]], data["recurrence"], data["outputs"]])
        and all(is_table(data.get(name, [])) for name in ("transitions", *CUTS.split()))
        and type(facts) is list
        and all(type(f) is list and len(f) == 5 and is_table([f[:1], *f[1:]]) for f in facts)
    )


def verify_passage(rules: Table, words: Words, data: Data, spend: Callable[[int], None]) -> Passage:
    """Reject unless the automaton in `data` gives the sequence h(lim σ^n(0))."""
    rows, facts = data["transitions"], data["facts"]
    require(len(rules) == len(words) > 0, "rules and words do not match")
    _require_images(rules, len(rules))
    if "cuts" in data:
        rules, words = _finer(rules, words, data["cuts"], data["finer"], spend)
    require(len(rows) == len(data["outputs"]) > 0, "transitions and outputs do not match")
    require(all(len(row) == len(rows[0]) > 1 for row in rows), "the rows are of no one base")
    require(all(0 <= q < len(rows) for row in rows for q in row), "a transition names no state")
    require(rows[0][0] == 0, "the first state does not ignore leading zeros")
    passage = Passage(_power(rules, data["power"], spend), words, data, spend)
    require(facts and all(map(passage.is_fact, facts)), "a fact has the wrong form")
    letter, states, begin, size, _ = facts[0]
    whole = letter == 0 and not any(begin) and tuple(size) == passage.lengths[0]
    start = list(states) == _first_states(rows, len(states))
    require(whole and start, "the first fact is not about the start of the fixed point")
    for i, fact in enumerate(facts):
        require(passage.holds_at_first(fact), f"fact {i} is false at j = 0")
        require(passage.follows(fact), f"fact {i} does not follow from its children")
    return passage


def _require_images(images: Table, letters: int) -> None:
    require(all(0 <= b < letters for w in images for b in w), "a rule names no letter")
    require(list(images[0][:1]) == [0], "the first rule does not start with its own letter")


def _finer(
    rules: Table, words: Words, cuts: Table, finer: Table, spend: Callable[[int], None]
) -> tuple[Table, Words]:
    """Rules with more letters, which cut each block in parts.

    Each image of letter 0 under them begins the old one. If they grow, the limit is the same.
    """
    require(len(finer) >= len(cuts) == len(rules), "the cuts do not match the rules")
    _require_images(cuts, len(finer))
    _require_images(finer, len(finer))
    words = [*words, *[()] * (len(finer) - len(words))]
    for a, parts in enumerate(cuts):
        same = _image(cuts, rules[a], spend) == _image(finer, parts, spend)
        require(same and _image(words, parts, spend) == list(words[a]), "a cut changes a block")
    return finer, words


def _image(images: Words, word: Sequence[int], spend: Callable[[int], None]) -> list[Any]:
    spend(sum(len(images[b]) + 1 for b in word))
    return [c for b in word for c in images[b]]


class Passage:
    """The tests on facts. They need each letter's `lengths`, and its symbol as a part."""

    def __init__(
        self, rules: Table, words: Words, data: Data, spend: Callable[[int], None]
    ) -> None:
        self.rules, self.words, self.spend = rules, words, spend
        self.rows, self.outputs, self.facts = data["transitions"], data["outputs"], data["facts"]
        self.recurrence, k = data["recurrence"], len(self.rows[0])
        order = len(self.recurrence)
        require(0 < order <= 200, "the recurrence is empty or too long")
        spend((2 * order + len(rules)) * sum(len(w) + 1 for w in [*rules, *words]))
        levels = [list(map(len, words))]
        for _ in range(2 * order):
            levels.append([sum(levels[-1][b] for b in image) for image in rules])
        self.lengths = list(zip(*levels[:order], strict=True))
        self.powers = tuple(k**j for j in range(order))
        # One matrix takes each level to the next, so a relation among the first holds among all.
        following = [self.later(x)[-1] for x in [*self.lengths, self.powers]]
        require(following == [*levels[order], k**order], "the recurrence is false")
        # The growth at each level obeys it too. If that ever dies out, it has by level `order`.
        require(levels[-1][0] > levels[order][0], "the sequence is finite")
        self.symbols = [self.symbol(a) for a in range(len(rules))]

    def later(self, function: Sequence[int]) -> Vector:
        """The function j -> f(j + 1)."""
        return *function[1:], sum(map(mul, self.recurrence, function))

    def symbol(self, a: int) -> tuple[int | None, Any]:
        descendants = [a]
        for b in descendants:
            descendants += set(self.rules[b]).difference(descendants)
        values = {value for b in descendants for value in self.words[b]}
        return (None, values.pop()) if len(values) == 1 else (a, None)

    def is_fact(self, fact: Sequence[Any]) -> bool:
        a, states, begin, size, children = fact
        return (
            0 <= a < len(self.rules)
            and all(0 <= q < len(self.rows) for q in states)
            and len(begin) == len(size) == len(self.recurrence)
            and all(abs(x) < MAX_NUMBER for x in (*begin, *size))
            and all(0 <= i < len(self.facts) for i in children)
            and (self.symbols[a][0] is None or tuple(size) == self.lengths[a])
        )

    def holds_at_first(self, fact: Sequence[Any]) -> bool:
        a, states, (begin, *_), (size, *_), _ = fact
        letter, value = self.symbols[a]
        terms = [self.outputs[q] for q in states[begin : begin + size]]
        inside = 0 <= begin <= begin + size <= len(states)
        return inside and terms == ([value] * size if letter is None else list(self.words[a]))

    def follows(self, fact: Sequence[Any]) -> bool:
        """Whether the children stand end to end from begin(j + 1), and spell the right word."""
        a, states, begin, size, numbers = fact
        children = [self.facts[i] for i in numbers]
        self.spend(len(states) * len(self.rows[0]) + len(begin) * len(self.rules[a]))
        after, place = [r for q in states for r in self.rows[q]], self.later(begin)
        for _, its_states, its_begin, its_size, _ in children:
            self.spend(len(its_states) + 4 * len(begin))
            d = place[0] - its_begin[0]
            if d < 0 or after[d : d + len(its_states)] != list(its_states):
                return False
            if place != tuple(x + d * y for x, y in zip(its_begin, self.powers, strict=True)):
                return False
            place = tuple(map(add, place, its_size))
        if self.symbols[a][0] is None:
            wanted = [(self.symbols[a], self.later(size))]
        else:
            wanted = [(self.symbols[b], self.lengths[b]) for b in self.rules[a]]
        return _joined(wanted) == _joined((self.symbols[c[0]], tuple(c[3])) for c in children)


def _joined(parts: Iterable[Part]) -> list[Part]:
    """The same word, without empty parts, and with neighbouring runs of one value made one."""
    joined: list[Part] = []
    for symbol, size in parts:
        if joined and symbol[0] is None and joined[-1][0] == symbol:
            joined[-1] = symbol, tuple(map(add, joined[-1][1], size))
        elif any(size):
            joined.append((symbol, size))
    return joined


def _power(rules: Table, exponent: int, spend: Callable[[int], None]) -> Table:
    require(1 <= exponent <= 100, "the power is not from 1 to 100")
    images = rules
    for _ in range(exponent - 1):
        images = [_image(rules, image, spend) for image in images]
    return images


def _first_states(rows: Table, count: int) -> list[int]:
    states = [0]
    for n in range(1, count):
        states.append(rows[states[n // len(rows[0])]][n % len(rows[0])])
    return states[:count]


def _is_name(name: object) -> bool:
    """One that cannot make the claim read as another."""
    if type(name) is not str or name in ("", "ε", "ϵ"):
        return False
    return name.isprintable() and not {" ", ",", ">"} & {*name}


def _describe(names: list[str], rules: Table, words: Table) -> str:
    if sum(map(len, [*rules, *words])) > 400:
        return f"the fixed point of the file's {len(rules)} rules, under its words"
    gap = " " * any(len(name) > 1 for name in names)
    images = [gap.join(names[b] for b in image) or "ε" for image in rules]
    coded = [" ".join(map(str, word)) or "ε" for word in words]
    sigma, h = (",".join(map("{}->{}".format, names, side)) for side in (images, coded))
    return f"the fixed point of {sigma} that starts with {names[0]}, under {h}"
