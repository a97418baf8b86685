"""What a search for the longest words answers."""

from __future__ import annotations

from dataclasses import dataclass, field

from apwen_sym.sequences.base import Terms
from apwen_sym.support.claims import Claim
from apwen_sym.support.markup import html_table
from apwen_sym.verdict import Alphabet

ASSUMED = "this assumes that `where` holds of every prefix of a word of which it holds"
UNMET = "the constraints alone cannot be met"


@dataclass(frozen=True, repr=False)
class LongestWords:
    """The longest words found that start with 1, obey the criterion and meet the constraints.

    `complete` says that no longer word does, so that no apwenian sequence meets the constraints.
    Otherwise `stopped` says why the search ended. `more` is False only if `words` are all the
    words of that `length`. `notes` hold whatever else a reader of the answer should know.

    >>> from apwen_sym import longest_words
    >>> longest_words("01", avoid=["00", "111"]).to_json()
    {'complete': True, 'length': 10, 'words': ['1101011011', '1101011010'], 'more': False, ...}
    """

    alphabet: Alphabet
    length: int
    words: tuple[Terms, ...]
    more: bool
    stopped: str | None
    notes: tuple[str, ...] = ()
    _subject: tuple[str, ...] = field(default=(), repr=False, compare=False)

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
            "notes": list(self.notes),
        }

    def _claim(self) -> Claim:
        if not self.complete:
            return Claim("undecided", "Z3", reason=self._answer().splitlines()[0])
        if slip := next((note for note in self.notes if note.startswith(UNMET)), None):
            return Claim("undecided", "Z3", reason=slip)
        # Nothing shows that a `where` is as it must be, so longer words may yet meet it.
        tried = "the lengths that were tried" if ASSUMED in self.notes else None
        kind = "0-1" if self.alphabet is Alphabet.BITS else "±1"
        words = f"word that obeys the {kind} criterion and meets the constraints"
        theorem = f"The longest {words} has length ${self.length}$."
        theorem = theorem if self.words else f"There is no {words}."
        return Claim(
            "bounded" if tried else "proved",
            "Z3",
            [theorem],
            self._subject,
            bound=tried,
            notes=self.notes,
            heading=f"Conjecture, from {tried}" if tried else None,
        )

    def _answer(self) -> str:
        if not self.complete:
            answer = f"incomplete: the longest so far has length {self.length:,}; {self.stopped}"
        elif self.words:
            answer = f"complete: the longest such word has length {self.length:,}"
        else:
            answer = "complete: there is no such word"
        return "\n  ".join([answer, *(f"note: {note}" for note in self.notes)])

    def _lines(self) -> list[str]:
        return [*map(str, self.words), *["..."] * (self.more and bool(self.words))]

    def __str__(self) -> str:
        return "\n".join([*self._lines(), self._answer()])

    def __repr__(self) -> str:
        return f"<LongestWords: {self._answer().splitlines()[0]}>"

    def _repr_html_(self) -> str:
        return html_table([[line] for line in self._lines()], caption=self._answer())
