"""One term of h(lim σ^m(0)), found by descending through σ^m(0) without writing it out."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from apwen_sym.errors import LimitError
from apwen_sym.sequences.tables import Rows
from apwen_sym.sequences.uniform import Words
from apwen_sym.sequences.values import Term
from apwen_sym.support.context import checkpoint

MAX_SLOW_DIGITS = 200
MAX_SLOW_LETTERS = 30
_LEVELS = 5000
_MAX_WORK = 10**7


class Descent:
    """Gives term n when called, where `rules` is σ and `words` is h."""

    def __init__(self, rules: Rows, words: Words) -> None:
        self._rules, self._words = rules, words
        # Entry a of level m is the length of h(σ^m(a)).
        self._levels = [[len(word) for word in words]]
        few = len(rules) <= MAX_SLOW_LETTERS
        self._most = _LEVELS if few else max(_MAX_WORK // sum(map(len, rules)), 200)

    def __call__(self, n: int) -> Term:
        levels = self._levels.copy()
        while levels[-1][0] <= n and len(levels) <= self._most:
            checkpoint()
            levels.append([sum(map(levels[-1].__getitem__, image)) for image in self._rules])
        self._levels, letter = levels, 0
        if levels[-1][0] <= n:
            return _by_leaps(self._rules, self._words, n)
        for lengths in reversed(levels[: bisect_right(levels, n, key=itemgetter(0))]):
            letter, n = _child(self._rules[letter], lengths.__getitem__, n)
        return self._words[letter][n]


def _child(image: tuple[int, ...], length: Callable[[int], int], n: int) -> tuple[int, int]:
    """The letter of `image` whose expansion holds place n, and the place within it."""
    for letter in image:
        if n < (size := length(letter)):
            return letter, n
        n -= size
    raise AssertionError("the place is past the end of the image")


def _by_leaps(rules: Rows, words: Words, n: int) -> Term:
    """Where σ grows polynomially there are too many levels to visit.

    But then the descent goes round a cycle of letters for long runs, and leaves each cycle only
    once. So it leaps 2^i levels along the cycle wherever that keeps place n in sight.
    """
    if len(rules) > MAX_SLOW_LETTERS or n >= 10**MAX_SLOW_DIGITS:
        raise LimitError(
            f"this substitution grows so slowly that a far term is past the limits of "
            f"{MAX_SLOW_LETTERS} letters and an index of {MAX_SLOW_DIGITS} digits"
        )
    from flint import fmpz_mat

    def counts(words: list[tuple[int, ...]]) -> Any:
        return fmpz_mat([[word.count(b) for b in range(len(rules))] for word in words])

    places = _places_in_cycles(rules)
    # After 2^i levels: the heir of each letter, the letters to its left, and all the letters.
    heirs = [[rules[a][j] if j >= 0 else -1 for a, j in enumerate(places)]]
    lefts = [counts([image[: max(j, 0)] for image, j in zip(rules, places, strict=True)])]
    powers, first = [counts(list(rules))], fmpz_mat([[len(word)] for word in words])
    while (powers[-1] * first)[0, 0] <= n:
        checkpoint()
        heir, left, power = heirs[-1], lefts[-1], powers[-1]
        heirs.append([heir[b] if b >= 0 else -1 for b in heir])
        lefts.append(left * power + counts([(b,) for b in heir]) * left)
        powers.append(power * power)

    def lengths(level: int) -> Any:
        checkpoint()
        vector = first
        for i, power in enumerate(powers):
            vector = power * vector if level >> i & 1 else vector
        return vector

    letter, level = 0, 1 << (len(powers) - 1)
    while level:
        for i in reversed(range(level.bit_length())):
            if level >> i and (b := heirs[i][letter]) >= 0:
                below = lengths(level - (1 << i))
                if 0 <= (place := n - int((lefts[i] * below)[letter, 0])) < below[b, 0]:
                    letter, level, n = b, level - (1 << i), place
        if level:
            level -= 1
            letter, n = _child(rules[letter], [*map(int, lengths(level).entries())].__getitem__, n)
    return words[letter][n]


def _places_in_cycles(rules: Rows) -> list[int]:
    """For each letter, the first place in its image that leads back to it, or -1."""
    reach = [set(image) | {a} for a, image in enumerate(rules)]
    for middle in range(len(rules)):
        for found in reach:
            if middle in found:
                found |= reach[middle]
    return [
        next((j for j, b in enumerate(image) if a in reach[b]), -1) for a, image in enumerate(rules)
    ]
