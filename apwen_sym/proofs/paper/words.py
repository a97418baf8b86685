"""The finite words that the checks range over, and what the determinants say of them."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from apwen_sym.criteria.decide import decide
from apwen_sym.criteria.terms import first_failure
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.verdict import Alphabet

Word = tuple[int, ...]
SEED = 2021
EVERY_IMAGE = (
    "Every image of each length is refuted by the criterion, or proved by a closure that a "
    "separate checker replays. Informal: the products are the series of the type II fixed points, "
    "one for each image."
)


def all_words(alphabet: Alphabet, length: int) -> Iterator[Word]:
    return product(alphabet.letters, repeat=length)


def odd_words(alphabet: Alphabet, length: int) -> Iterator[Word]:
    """The words of odd length up to `length`. One of length 2n - 1 determines H_n."""
    return (word for size in range(1, length + 1, 2) for word in all_words(alphabet, size))


def factor_count(word: Word, n: int) -> int:
    """The number of different factors of length n."""
    return len({word[i : i + n] for i in range(len(word) - n + 1)})


def obedient_words(alphabet: Alphabet, length: int) -> list[Word]:
    """The words from 1 on which the criterion holds."""
    words: list[Word] = [(1,)]
    for _ in range(length - 1):
        longer = [(*word, letter) for word in words for letter in alphabet.letters]
        words = [w for w in longer if first_failure(w, alphabet) is None]
    return words


def seeded_words(alphabet: Alphabet, length: int, count: int) -> Iterator[Word]:
    """Words that obey the criterion, every other one with a letter changed.

    Words drawn uniformly would nearly all fail within five letters.
    """
    draw = random.Random(SEED)
    one, other = alphabet.letters
    for number in range(count):
        word = [one]
        while len(word) < length:
            word.append(draw.choice(alphabet.letters))
            if first_failure(word, alphabet) is not None:
                word[-1] = one + other - word[-1]
        if number % 2:
            place = draw.randrange(1, length)
            word[place] = one + other - word[place]
        yield tuple(word)


def seeded_series(length: int, count: int) -> Iterator[Word]:
    """Integer terms, none of whose Hankel determinants is zero."""
    draw = random.Random(SEED)
    while count:
        terms = tuple(draw.randint(-9, 9) for _ in range(length))
        if all(hankel_determinant(terms, n) for n in range(1, (length + 3) // 2)):
            count -= 1
            yield terms


def first_bad_order(word: Word, alphabet: Alphabet) -> int | None:
    """The least order at which the definition of apwenian fails, by exact determinants."""
    orders = range(1, (len(word) + 3) // 2)
    return next((n for n in orders if not _is_right(word[: 2 * n - 1], alphabet)), None)


@lru_cache(1 << 16)
def _is_right(word: Word, alphabet: Alphabet) -> bool:
    n = (len(word) + 1) // 2
    unit = 1 << (n - 1) if alphabet is Alphabet.SIGNS else 1
    return hankel_determinant(word, n) % (2 * unit) == unit


def is_apwenian_image(v: Word) -> bool:
    """Whether the type II substitution with σ(1) = v is apwenian, decided on its automaton.

    `decide` has a separate checker replay the closure before it answers "proved".
    """
    # State 0 is the letter 1 and state 1 the letter -1; digit j leads to place j of their images.
    rows = [[int(letter * sign < 0) for letter in v] for sign in (1, -1)]
    verdict = decide(Automaton(rows, (1, -1)), Alphabet.SIGNS).verdict
    if verdict == "bounded":
        raise TimeoutError(f"the automaton of {v} was not decided")
    return verdict == "proved"


def apwenian_images(p: int) -> list[Word]:
    """All such v of length p. The fixed point starts with v, so v itself obeys the criterion."""
    return [v for v in obedient_words(Alphabet.SIGNS, p) if is_apwenian_image(v)]
