"""The longest words that obey the criterion under a constraint."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, islice
from typing import Any

import z3

from apwen_sym.criteria.terms import first_failure
from apwen_sym.search import conditions
from apwen_sym.search.conditions import WordLike
from apwen_sym.search.constraints import Constraint
from apwen_sym.search.encoding import Script, either, every
from apwen_sym.search.problem import Bits, Deadline, Stopped
from apwen_sym.search.sat import is_satisfiable, make_solver, truth
from apwen_sym.search.unknowns import as_formulas
from apwen_sym.sequences.base import Terms
from apwen_sym.support.integers import as_integer
from apwen_sym.support.limits import as_timeout
from apwen_sym.verdict import Alphabet

MAX_LENGTH = 10**5
MAX_WORDS = 10**4

_FIRST_LENGTH = 12

Where = Callable[[list[Any]], object]


@dataclass(frozen=True)
class LongestWords:
    """The longest words found that start with 1, obey the criterion and meet the constraints.

    `complete` says that no longer word does, so that no apwenian sequence meets the constraints.
    Otherwise `stopped` says why the search ended. `more` is False only if `words` are all the
    words of that `length`.

    >>> longest_words("01", avoid=["00", "111"]).to_json()
    {'complete': True, 'length': 10, 'words': ['1101011011', '1101011010'], 'more': False, ...}
    """

    alphabet: Alphabet
    length: int
    words: tuple[Terms, ...]
    more: bool
    stopped: str | None

    @property
    def complete(self) -> bool:
        """Whether `length` is the greatest that such a word has."""
        return self.stopped is None

    def to_json(self) -> dict[str, object]:
        """What `apwen words --json` prints."""
        return {
            "complete": self.complete,
            "length": self.length,
            "words": list(map(str, self.words)),
            "more": self.more,
            "alphabet": self.alphabet.value,
            "stopped": self.stopped,
        }

    def __str__(self) -> str:
        if not self.complete:
            answer = f"incomplete: the longest so far has length {self.length:,}; {self.stopped}"
        elif self.words:
            answer = f"complete: the longest such word has length {self.length:,}"
        else:
            answer = "complete: there is no such word"
        more = ["..."] * (self.more and bool(self.words))
        return "\n".join([*map(str, self.words), *more, answer])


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

    >>> longest_words("pm1", balanced=True).length
    10
    """
    alphabet = Alphabet(alphabet)
    start = conditions.read_prefix([1] if prefix is None else prefix, alphabet)
    least = len(start.word)
    n = as_integer(n, "the greatest length", least=least, limit=MAX_LENGTH)
    limit = as_integer(limit, "the number of words", least=1, limit=MAX_WORDS)
    question = _Question(
        alphabet,
        [start, *conditions.read_factors(avoid, alphabet)],
        balanced,
        conditions.read_functions(where),
        Deadline.after(as_timeout(timeout)),
    )
    # Words of length `low` exist, if any do, and none of length `high` is wanted or exists.
    low, high, found, more, stopped = least - 1, n + 1, [], True, None
    try:
        while low + 1 < high:
            length = min(max(2 * low, _FIRST_LENGTH), n) if high > n else (low + high) // 2
            if word := next(question.words(length), None):
                low, found = length, [word]
            else:
                high = length
        if found:
            found = sorted(islice(question.words(low), limit + 1))
        more = len(found) > limit
    except Stopped as reason:
        stopped = str(reason)
    if low + 1 == high:
        stopped = "that is the bound asked for" if low == n else None
    words = tuple(Terms(alphabet.letters[bit] for bit in word) for word in found[:limit])
    return LongestWords(alphabet, low if found else 0, words, more, stopped)


@dataclass(frozen=True)
class _Question:
    alphabet: Alphabet
    rules: Sequence[Constraint]
    balanced: bool
    functions: Sequence[Where]
    deadline: Deadline

    def words(self, length: int) -> Iterator[Bits]:
        """The words of this length, as codes."""
        self.deadline.check()
        script = Script(self.alphabet)
        script.extend(length, self.rules)
        if self.balanced:
            _balance(script, length)
        solver = make_solver(bool(self.functions), z3.main_ctx())
        solver.from_string(script.take())
        terms = [z3.Bool(script.term(i, 0)) for i in range(length)]
        for function in self.functions:
            solver.add(as_formulas(function(list(terms))))
        names = [term.decl() for term in terms]
        while is_satisfiable(solver, self.deadline):
            word = tuple(int(not one) for one in truth(solver.model(), names))
            if not self._holds(word):
                raise AssertionError(f"Z3's word {word} does not meet the definition")
            yield word
            script.require(either(script.term(i, 1 - bit) for i, bit in enumerate(word)))
            solver.from_string(script.take())

    def _holds(self, word: Bits) -> bool:
        """The definitions again, without Z3."""
        return (
            first_failure([self.alphabet.letters[bit] for bit in word], self.alphabet) is None
            and all(rule.holds_of(word) for rule in self.rules)
            and (not self.balanced or _is_balanced(word))
        )


def _balance(script: Script, length: int) -> None:
    """A word is balanced just when it never has both 0w0 and 1w1 as factors."""
    # This has cubic size. Its start is enough to refute long words, by Proposition 7.1.
    length = min(length, 2 * _FIRST_LENGTH)
    for i, j in combinations(range(length), 2):
        for last in range(1, length - j):
            ends = (f"(= t.{i} t.{i + last})", f"(= t.{j} t.{j + last})", f"(xor t.{i} t.{j})")
            middle = (f"(= t.{i + t} t.{j + t})" for t in range(1, last))
            script.require(f"(not {every([*ends, *middle])})")


def _is_balanced(word: Bits) -> bool:
    sums = list(accumulate(word, initial=0))
    counts = ({b - a for a, b in zip(sums, sums[k:], strict=False)} for k in range(1, len(sums)))
    return all(len(found) <= 2 for found in counts)
