"""What a search for substitutions answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, replace
from typing import Literal

from apwen_sym.criteria.decide import DEFAULT_TERMS, decide
from apwen_sym.search.bases import BASES
from apwen_sym.sequences.morphic import MorphicSequence, Substitution
from apwen_sym.sequences.morphism import Morphism
from apwen_sym.sequences.notation import format_terms
from apwen_sym.support.claims import Claim
from apwen_sym.support.integers import format_integer
from apwen_sym.support.markup import html_table
from apwen_sym.verdict import Alphabet

CONJECTURE = "conjecture-7.2"
OF_SEQUENCES = "the certificate proves the list of distinct sequences, not that of substitutions"

_SHOWN_ROWS = 30
_SHOWN_WIDTH = 80
_HEADER = ("verdict", "substitution", "coding", "first terms")


@dataclass(frozen=True, repr=False)
class Found:
    """A sequence that a search found, with one substitution and coding that give it.

    `verdict` is "proved" (apwenian for all n), or "bounded" where no automaton is known and the
    criterion holds on the first million terms.

    >>> from apwen_sym import search_substitutions
    >>> (found,) = search_substitutions("01", length=2)
    >>> str(found.substitution), found.coding, found.verdict, found.sequence.prefix(4)
    ('1->10,0->11', None, 'proved', [1, 0, 1, 1])
    """

    sequence: MorphicSequence
    verdict: Literal["proved", "bounded"]

    @property
    def substitution(self) -> Substitution:
        """The substitution. The fixed point starts with its first letter."""
        return self.sequence.substitution

    @property
    def coding(self) -> Morphism | None:
        """The coding onto the alphabet, or None if the letters are the alphabet's own."""
        return self.sequence.coding

    def to_json(self) -> dict[str, object]:
        """An entry of what `apwen search --json` prints."""
        return {
            "substitution": str(self.substitution),
            "coding": None if self.coding is None else str(self.coding),
            "verdict": self.verdict,
        }

    def _claim(self) -> Claim:
        subject = f"The given sequence is the fixed point of {_short(self)}."
        return replace(decide(self.sequence)._claim(), subject=[subject])

    def __str__(self) -> str:
        return f"{self.substitution}" + ("" if self.coding is None else f"  coding {self.coding}")

    def __repr__(self) -> str:
        return f"<Found, {self.verdict}: {_short(self)}>"

    def _repr_html_(self) -> str:
        return html_table([self._row()], header=_HEADER)

    def _row(self) -> list[str]:
        terms = format_terms(self.sequence.prefix(24))
        return [self.verdict, _short(self.substitution), _short(self.coding or ""), f"{terms}..."]


@dataclass(frozen=True, repr=False)
class SearchResult:
    """The distinct sequences that a search found, and how far that answer goes.

    `complete` says that every substitution in `scope` was refuted, breaks a constraint, or gives
    one of `sequences`. Otherwise `stopped` says why not. `engines` did the searching, and used
    the criterion on the first `depth` terms at most. `assumes` holds the ids of the statements
    relied on: the criterion; "conjecture-7.2" if that answered for unequal lengths on two letters;
    and "automatic-bases" if that answered for some constant lengths, which are the `empty_bases`.
    `depth` says nothing of the lengths for which a theorem answered.

    `constraints` says in words how each was read. `vacuous` says that no substitution in `scope`
    meets them at all, which usually means a slip. `certificate_file` is the certificate that was
    written, if any, and `notes` hold whatever else a reader of the answer should know.
    With `every_substitution`, `sequences` has an entry for each one, so a sequence may recur.

    >>> from apwen_sym import search_substitutions
    >>> result = search_substitutions("pm1", lengths=(7, 7)).run()
    >>> result.complete, result.sequences, result.depth, result.assumes
    (True, (), 28, ('theorem-1.1',))
    """

    alphabet: Alphabet
    scope: str
    sequences: tuple[Found, ...]
    stopped: str | None
    depth: int
    engines: tuple[str, ...]
    assumes: tuple[str, ...]
    every_substitution: bool = field(default=False, kw_only=True)
    constraints: tuple[str, ...] = ()
    vacuous: bool = False
    certificate_file: str | None = None
    notes: tuple[str, ...] = ()
    empty_bases: tuple[int, ...] = ()
    # What the scope leaves unsaid, and how many bounded finds were taken for listed ones.
    _subject: tuple[str, ...] = field(default=(), compare=False)
    _twins: int = field(default=0, compare=False)
    # It gives the certificate, or the reason for none. It is no field, as it is no data.
    _certify: InitVar[Callable[[], tuple[str | None, str]] | None] = None

    def __post_init__(self, _certify: object) -> None:
        # Under this name `replace` passes it on.
        object.__setattr__(self, "_certify", _certify)

    @property
    def complete(self) -> bool:
        """Whether the search ran to its end. If so and it found nothing, it is a refutation."""
        return self.stopped is None

    def to_json(self) -> dict[str, object]:
        """What `apwen search --json` prints."""
        return {
            "complete": self.complete,
            "sequences": [found.to_json() for found in self.sequences],
            "alphabet": self.alphabet.value,
            "scope": self.scope,
            "stopped": self.stopped,
            "depth": self.depth,
            "engines": list(self.engines),
            "assumes": list(self.assumes),
            "empty_bases": list(self.empty_bases),
            "constraints": list(self.constraints),
            "vacuous": self.vacuous,
            "every_substitution": self.every_substitution,
            "certificate": self.certificate_file,
            "notes": list(self.notes),
        }

    def _claim(self) -> Claim:
        if not self.complete:
            return Claim("undecided", "none", reason=f"the search is incomplete: {self.stopped}")
        if self.vacuous:
            return Claim("undecided", "none", reason="; ".join(self.notes))
        count, shown = len(self.sequences), self.sequences[:_SHOWN_ROWS]
        bounded = self._twins + sum(found.verdict == "bounded" for found in self.sequences)
        noun = "substitution" if self.every_substitution else "sequence"
        answer = f"{'' if bounded else 'exactly '}{count:,}" if count else "no"
        theorem = f"The scope holds {answer} apwenian {noun}{'s' * (count > 1)}"
        theorem += f", to judge by their first {DEFAULT_TERMS:,} terms." if bounded else "."
        certify = vars(self)["_certify"]
        certificate, reason = certify() if certify else (None, "")
        caveat = [OF_SEQUENCES] if certificate and self.every_substitution else []
        return Claim(
            "bounded" if bounded else "proved",
            ", ".join(self.engines) or "theorems",
            [theorem],
            [
                f"The search is among fixed points of substitutions σ. Its scope: {self.scope}.",
                *self._subject,
                *(f"Constraint: {said}." for said in self.constraints),
            ],
            self.assumes,
            bound=f"the first {DEFAULT_TERMS:,} terms, for {bounded:,} of those found"
            if bounded
            else None,
            reason=reason,
            notes=[
                *(f"found, {found.verdict}: {_short(found)}" for found in shown),
                *[f"and {count - len(shown):,} more"] * (count > len(shown)),
                *dict.fromkeys([*self.notes, *caveat]),
            ],
            certificate=certificate,
        )

    def summary(self) -> str:
        """The answer in words, without the sequences."""
        count = len(self.sequences)
        noun = "substitution" if self.every_substitution else "sequence"
        found = f"{count:,} {noun}{'s' * (count != 1)}"
        if not self.complete:
            lines = [f"incomplete: {found} so far; {self.stopped}"]
        else:
            lines = [f"complete: {found}" if count else "complete: no apwenian sequence"]
        lines.append(f"scope: {self.scope}")
        lines += (f"constraint: {said}" for said in self.constraints)
        if bounded := sum(found.verdict == "bounded" for found in self.sequences):
            lines.append(
                f"bounded: {bounded:,} of them checked and compared only on the first "
                f"{DEFAULT_TERMS:,} terms"
            )
        if self._twins:
            lines.append(
                f"not listed: {self._twins:,} with no automaton, whose first {DEFAULT_TERMS:,} "
                "terms are those of a listed sequence"
            )
        if self.engines:
            what = "what it searched is refuted" if BASES in self.assumes else "refuted"
            depth = f"; {what} by the criterion on the first {self.depth:,} terms"
            refuted = self.complete and not count and self.depth > 0
            lines.append(f"engine: {' and '.join(self.engines)}{depth * refuted}")
        if CONJECTURE in self.assumes:
            lines.append(
                "two letters, unequal lengths: not searched; the computer proof of "
                "Conjecture 7.2 excludes them"
            )
        if self.empty_bases:
            lines.append(
                f"constant length {_short(', '.join(map(format_integer, self.empty_bases)))}: not "
                "searched; by the theorem on bases, no automatic sequence there is apwenian"
            )
        lines.append(f"assumes: {', '.join(self.assumes)}")
        lines += (f"note: {note}" for note in self.notes)
        if self.certificate_file is not None:
            lines.append(f"certificate: {self.certificate_file}")
        return "\n  ".join(lines)

    def __str__(self) -> str:
        return "\n".join([*map(listed, self.sequences), self.summary()])

    def __repr__(self) -> str:
        warning = "; the constraints alone cannot be met" * self.vacuous
        return f"<SearchResult: {self.summary().splitlines()[0]}{warning}; {self.scope}>"

    def _repr_html_(self) -> str:
        rows = [found._row() for found in self.sequences[:_SHOWN_ROWS]]
        if (hidden := len(self.sequences) - len(rows)) > 0:
            rows.append(["", f"and {hidden:,} more", "", ""])
        table = html_table(rows, header=_HEADER) if rows else ""
        return html_table([[line.strip()] for line in self.summary().splitlines()]) + table


def _short(value: object) -> str:
    text = str(value)
    return text if len(text) <= _SHOWN_WIDTH else f"{text[:_SHOWN_WIDTH]}..."


def listed(found: Found) -> str:
    """One line of a listing."""
    return f"{found.verdict:<7}  {found}"
