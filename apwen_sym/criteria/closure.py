"""Deciding the criterion for all n on an automatic sequence.

A window is what an automaton knows of the terms at n, n + 1, 2n + 1 and 2n + 2 after the digits
of n. One more digit acts on windows, and they are finitely many. So a breadth-first search in the
order of n either meets the least failure or closes, and the closed set is a proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apwen_sym.criteria.verdicts import refuted_at, starts_with_zero
from apwen_sym.sequences.tables import Rows
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.support.context import watched
from apwen_sym.support.markup import one_field_a_line
from apwen_sym.verdict import Alphabet, Verdict

FORMAT = "apwen-closure"
MORPHIC_FORMAT = "apwen-morphic"
VERSION = 1
MAX_WINDOWS = 2 * 10**6
MAX_STEPS = 3 * 10**8

Window = tuple[int, ...]
# For each window met: the window before it and the digit between them; None for the first.
Trail = dict[Window, tuple[Window, int] | None]
# A new window, then the states that give the terms at n, n + 1, 2n + 1 and 2n + 2.
Visit = tuple[Window, int, int, int, int]


@dataclass(frozen=True)
class Closure:
    """A closed set of windows that all obey the criterion. Its text is the certificate."""

    form: UniformForm
    alphabet: Alphabet
    windows: tuple[Window, ...]

    def __str__(self) -> str:
        if passage := self.form.passage_fields():
            version = 2 if "cuts" in passage else 1
            head = {"format": MORPHIC_FORMAT, "version": version, "alphabet": self.alphabet.value}
            return one_field_a_line(head | passage | {"windows": self.windows})
        fields: dict[str, object] = {
            "format": FORMAT,
            "version": VERSION,
            "alphabet": self.alphabet.value,
            "base": self.form.base,
            "order": self.form.order,
            "rules": self.form.rules,
            "words": self.form.words,
            "windows": self.windows,
        }
        return one_field_a_line(fields)


def close(form: UniformForm, alphabet: Alphabet, limit: int = MAX_WINDOWS) -> Verdict | None:
    """The verdict, or None if there are over `limit` windows. Each window costs `base` steps."""
    rows, terms = form.tables()
    outputs: list[Any] = terms
    signs = alphabet is Alphabet.SIGNS
    if not signs and outputs[0] == 0:
        return starts_with_zero("closure")
    marks = [value != 1 for value in outputs]
    limit = min(limit, MAX_STEPS // form.base)
    trail: Trail = {}
    visits = _msd_visits(rows, trail) if form.order == "msd" else _lsd_visits(rows, trail)
    for window, a, b, c, d in visits:
        if not marks[a] ^ (signs and marks[b]) ^ marks[c] ^ marks[d]:
            values = [outputs[q] for q in ((a, b, c, d) if signs else (a, c, d))]
            n = _index(window, trail, form)
            return refuted_at(n, alphabet, values, "closure")
        if len(trail) > limit:
            return None
    proof = Closure(form, alphabet, tuple(trail))
    return Verdict("proved", alphabet, method="closure", _proof=proof)


def _msd_visits(rows: Rows, trail: Trail) -> Iterator[Visit]:
    """Here a window is the states at n, n + 1, 2n, 2n + 1 and 2n + 2."""
    one = rows[0][1]
    two = (rows[0] + rows[one])[2]
    queue: list[Window] = [(0, one, 0, one, two)]
    trail[queue[0]] = None
    yield queue[0], 0, one, one, two
    for parent in watched(queue):
        a, b, c, d, e = parent
        near, far = rows[a] + rows[b][:1], rows[c] + rows[d] + rows[e][:1]
        children = zip(near, near[1:], far[::2], far[1::2], far[2::2], strict=False)
        for digit, window in enumerate(children):
            if window not in trail:
                trail[window] = parent, digit
                queue.append(window)
                yield window, window[0], window[1], window[3], window[4]


def _lsd_visits(rows: Rows, trail: Trail) -> Iterator[Visit]:
    """Here a window is a state and a carry for each of n, n + 1, 2n + 1 and 2n + 2."""
    base = len(rows[0])

    def step(window: Window, digit: int) -> Window:
        following: list[int] = []
        for factor, state, carry in zip((1, 1, 2, 2), window[::2], window[1::2], strict=True):
            carry, written = divmod(factor * digit + carry, base)
            following += rows[state][written], carry
        return tuple(following)

    def visit(window: Window) -> Visit:
        # A carry is at most 2, so two zeros write it out.
        a, b, c, d = step(step(window, 0), 0)[::2]
        return window, a, b, c, d

    level: list[Window] = [(0, 0, 0, 1, 0, 1, 0, 2)]
    trail[level[0]] = None
    yield visit(level[0])
    while level:
        parents, level = level, []
        # The new digit is the most significant, so it is the outer loop.
        for digit in range(base):
            for parent in watched(parents):
                if (window := step(parent, digit)) not in trail:
                    trail[window] = parent, digit
                    level.append(window)
                    yield visit(window)


def _index(window: Window, trail: Trail, form: UniformForm) -> int:
    """The n at which `window` was met."""
    digits = []
    while link := trail[window]:
        window, digit = link
        digits.append(digit)
    n = 0
    for digit in reversed(digits) if form.order == "msd" else digits:
        n = n * form.base + digit
    return n
