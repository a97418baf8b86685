"""The longest words that obey the criterion under a constraint."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from apwen_sym.errors import InputError
from apwen_sym.search import conditions
from apwen_sym.search.conditions import WordLike
from apwen_sym.search.constraints import Balanced, Prefix
from apwen_sym.search.feasibility import PATIENCE
from apwen_sym.search.formulas import WAVERS, wavers
from apwen_sym.search.problem import Bits, Deadline, Stopped
from apwen_sym.search.word_results import ASSUMED, UNMET, LongestWords
from apwen_sym.search.word_solver import Where, WordSolver
from apwen_sym.sequences.base import Terms
from apwen_sym.support.integers import as_integer
from apwen_sym.verdict import Alphabet

MAX_LENGTH = 10**5
MAX_WORDS = 10**4

_FIRST_LENGTH = 12
_NEIGHBOURS = 6
_SHOWN_LENGTHS = (4, 8, _FIRST_LENGTH)
_MEND = (
    "a `where` must hold of every prefix of a word of which it holds, so say what a word may not "
    "have, as z3.AtMost does, and not what it must"
)


def longest_words(
    alphabet: Alphabet | str,
    n: int = 1000,
    *,
    prefix: WordLike | None = None,
    avoid: str | Iterable[WordLike] = (),
    balanced: bool = False,
    where: Where | Iterable[Where] = (),
    limit: int = 10,
    timeout: float | None = None,
) -> LongestWords:
    """Up to `limit` of the longest words of at most n letters that obey the criterion.

    A word starts with 1, and obeys the criterion if it holds at each index whose terms it has.
    It must start with `prefix`, have no factor in `avoid`, and be `balanced` if that is asked:
    any two factors of one length have the same number of 1s, give or take one. `where` takes a
    list of Z3 Booleans, which say that each term is 1, and returns a formula. That must hold of
    the prefixes of any word of which it holds, as Z3 is asked about only some log n lengths.
    A formula that is seen to break this rule is refused.

    >>> longest_words("pm1", balanced=True).length
    10
    """
    alphabet = Alphabet(alphabet)
    start = conditions.read_prefix([1] if prefix is None else prefix, alphabet)
    least = len(start.word)
    n = as_integer(n, "the greatest length", least=least, limit=MAX_LENGTH)
    limit = as_integer(limit, "the number of words", least=1, limit=MAX_WORDS)
    rules = [start, *conditions.read_factors(avoid, alphabet), *[Balanced()] * bool(balanced)]
    solver = WordSolver(alphabet, rules, conditions.read_functions(where), Deadline.after(timeout))
    # Words of length `low` exist, if any do, and none of length `high` is wanted or exists.
    low, high, found, more, stopped = least - 1, n + 1, [], True, None
    settled = False
    if solver.functions:
        ask = partial(solver.formula, min(max(2 * low, _FIRST_LENGTH), n))
        if wavers(ask(), ask):
            raise InputError(WAVERS)
    try:
        while low + 1 < high:
            length = min(max(2 * low, _FIRST_LENGTH), n) if high > n else (low + high) // 2
            if word := next(solver.words(length), None):
                low, found = length, [word]
            else:
                high = length
        if solver.functions and low < n:
            _test_heredity(solver, found[0] if found else None, high, n)
        settled = True
        if found:
            found = sorted(islice(solver.words(low), limit + 1))
        more = len(found) > limit
    except Stopped as reason:
        stopped = str(reason)
    if settled:
        stopped = "that is the bound asked for" if low == n else None
    words = tuple(Terms(alphabet.letters[bit] for bit in word) for word in found[:limit])
    notes = () if stopped else _notes(solver, high)
    subject = tuple(f"Constraint: {rule.describe(alphabet.letters, alphabet)}." for rule in rules)
    return LongestWords(alphabet, low if found else 0, words, more, stopped, notes, subject)


def _test_heredity(solver: WordSolver, word: Bits | None, gap: int, n: int) -> None:
    """Look for a sign that `where` fails on a prefix, before calling `gap` the end of all words."""
    far = [n] if word is None else [min(2 * gap, n), min(4 * gap, n)]
    for length in sorted({*range(gap + 1, min(gap + _NEIGHBOURS, n) + 1), *far} - {gap}):
        if next(solver.words(length), None):
            raise InputError(f"there are words of length {length} but none of {gap}; {_MEND}")
    if word is None:
        return
    halves = (len(word) >> k for k in range(1, len(word).bit_length()))
    for length in sorted({*range(max(len(word) - _NEIGHBOURS, 1), len(word)), *halves}):
        # A function that reads a given term says nothing of words that are too short to have it.
        with suppress(IndexError):
            if not replace(solver, rules=[Prefix(word[:length])]).is_possible(length):
                raise InputError(
                    f"`where` holds of a word of length {len(word)} but not of its first "
                    f"{length} term{'s' * (length > 1)}; {_MEND}"
                )


def _reading(solver: WordSolver) -> list[str]:
    """The formula as Z3 received it, at a length short enough to read."""
    for length in _SHOWN_LENGTHS:
        # The answer needs no formula at these lengths, so a function may well fail on them.
        with suppress(Exception):
            return [f"`where`, at length {length}: {solver.formula(length, show=True).shown}"]
    return []


def _notes(solver: WordSolver, gap: int) -> tuple[str, ...]:
    notes = [ASSUMED, *_reading(solver)] if solver.functions else []
    with suppress(Stopped):
        if not replace(solver, deadline=solver.deadline.within(PATIENCE)).is_possible(gap):
            notes.append(
                f"{UNMET} at length {gap:,}: no word that starts with "
                "1 meets them, whether or not it obeys the criterion"
            )
    return tuple(notes)
