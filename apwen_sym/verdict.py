"""The two alphabets, and the answer to "is this sequence apwenian?"."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from apwen_sym.errors import InputError
from apwen_sym.support.claims import Claim
from apwen_sym.support.integers import excerpt, format_integer
from apwen_sym.support.markup import html_table


class Alphabet(StrEnum):
    """Bits or signs. Wherever one is asked for, the strings "01" and "pm1" do as well.

    >>> Alphabet("pm1").letters, Alphabet.BITS.letters
    ((1, -1), (1, 0))
    """

    BITS = "01"
    SIGNS = "pm1"

    @classmethod
    def _missing_(cls, value: object) -> Alphabet:
        raise InputError(f"the alphabet must be '01' or 'pm1', not {excerpt(value)}")

    @classmethod
    def of(cls, letters: Iterable[object]) -> Alphabet:
        """The alphabet that holds these letters. Letters that are all 1 count as bits."""
        found = set(letters)
        for alphabet in cls:
            if found <= set(alphabet.letters):
                return alphabet
        shown = ", ".join(sorted(excerpt(letter, 12) for letter in found)[:8])
        raise InputError(
            f"the letters {shown} are neither bits (0, 1) nor signs (1, -1); "
            "give a coding onto one of the two, or reduce them modulo 2"
        )

    @property
    def letters(self) -> tuple[int, int]:
        """The letter 1, then the other."""
        return (1, 0) if self is Alphabet.BITS else (1, -1)

    @property
    def criterion(self) -> str:
        """The id of the theorem that turns the criterion into a statement on determinants."""
        return "theorem-1.5" if self is Alphabet.BITS else "theorem-1.1"


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether a sequence is apwenian, and on what grounds. Terms count from 0, orders from 1.

    `verdict` is "proved" (for all n), "refuted", or "bounded": no failure in the first `scanned`
    terms. After a time-out it is "undecided", for the `reason` given, and `alphabet` is None unless
    one was asked for. `finite` says that the input is known to end.

    `index` is the least n at which the criterion fails, and `order` the least order whose
    determinant has the wrong parity: `index` + 2, or 1 (with no index) when c_0 = 0. `involved`
    holds the position and value of each term of the failing instance, where they are in reach.

    `method` is "closure", "equation", "construction" or "scan". `lemmas` are the statements used
    besides the criterion, and `notes` whatever else a reader of the verdict should know.

    >>> from apwen_sym import check
    >>> verdict = check("paperfolding")
    >>> verdict.verdict, verdict.index, verdict.order, verdict.involved
    ('refuted', 1, 3, ((1, 1), (3, 1), (4, 1)))
    """

    verdict: Literal["proved", "refuted", "bounded", "undecided"]
    alphabet: Alphabet | None
    index: int | None = None
    order: int | None = None
    method: Literal["closure", "equation", "construction", "scan"] = "scan"
    involved: tuple[tuple[int, int], ...] = ()
    scanned: int | None = None
    finite: bool = False
    lemmas: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    offset: int | None = None
    _proof: object = field(default=None, repr=False, compare=False)
    reason: str | None = None
    _subject: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        # Otherwise `if check(...)` would pass on a refutation.
        raise TypeError("a verdict is not true or false; compare its .verdict with 'proved'")

    @property
    def assumes(self) -> tuple[str, ...]:
        """The ids of the paper's statements on which the claim about determinants rests."""
        if self.order == 1 or self.verdict == "undecided" or self.alphabet is None:
            return ()
        return (self.alphabet.criterion, *self.lemmas)

    @property
    def holds_to(self) -> int | None:
        """The last order up to which the determinants are known to be right; None if all are."""
        if self.verdict == "undecided":
            return 0
        if self.order is not None:
            return self.order - 1
        return None if self.scanned is None else (self.scanned + 1) // 2

    @property
    def certificate(self) -> str | None:
        """The text of the certificate, for a proof by closure or from an equation."""
        return None if self._proof is None else str(self._proof)

    def to_json(self) -> dict[str, object]:
        """What `apwen check --json` prints."""
        return {
            "verdict": self.verdict,
            "alphabet": None if self.alphabet is None else self.alphabet.value,
            "index": self.index,
            "order": self.order,
            "involved": [{"position": i, "value": value} for i, value in self.involved],
            "holds_to": self.holds_to,
            "scanned": self.scanned,
            "finite": self.finite,
            "method": None if self.verdict == "undecided" else self.method,
            "assumes": list(self.assumes),
            "offset": self.offset,
            "notes": list(self.notes),
            "reason": self.reason,
        }

    def _claim(self) -> Claim:
        if self.verdict == "undecided":
            return Claim("undecided", "none", reason=self.reason)
        bits, order = self.alphabet is Alphabet.BITS, self.order
        quantity = "$H_n$" if bits else "$H_n/2^(n-1)$"
        conclusion = {
            "proved": "odd for every $n >= 1$, so the sequence is apwenian",
            "bounded": f"odd for $1 <= n <= {self.holds_to}$",
            "refuted": f"first even at $n = {format_integer(order or 0)}$, so the sequence is "
            "not apwenian",
        }[self.verdict]
        bounded = self.verdict == "bounded"
        return Claim(
            "failed" if self.verdict == "refuted" else self.verdict,
            self.method,
            [
                f"Let $a_0, a_1, ...$ be the given sequence, and let "
                f"$H_n = det(a_(i+j))$, where $0 <= i, j < n$. Then {quantity} is {conclusion}."
            ],
            self._subject,
            self.assumes,
            instances=max(((self.scanned or 0) - 1) // 2, 0) if bounded else 1,
            bound=f"the first {self.scanned or 0:,} terms" if bounded else None,
            counterexample=None if order is None else {"order": order},
            notes=self.notes,
            certificate=self.certificate,
        )

    def __str__(self) -> str:
        lines = self._finding()
        grounds = _METHODS[self.method]
        if self.assumes:
            grounds += "; assumes " + " and ".join(self.assumes)
        if self.verdict != "undecided":
            lines.append(f"method: {grounds}")
        lines += [f"note: {note}" for note in self.notes]
        if self.offset is not None:
            shift = "; that term is term 0 here" * (self.offset != 0)
            lines.append(f"offset: the input starts at index {format_integer(self.offset)}{shift}")
        return "\n  ".join(lines)

    def __repr__(self) -> str:
        return f"<Verdict {self._finding()[0]}>"

    def _repr_html_(self) -> str:
        caption, *lines = str(self).split("\n  ")
        return html_table([[line] for line in lines], caption=caption)

    def _finding(self) -> list[str]:
        bits = self.alphabet is Alphabet.BITS
        kind, name = ("0-1", "c") if bits else ("±1", "d")
        quantity = "H_n" if bits else "H_n/2^(n-1)"
        if self.verdict == "undecided":
            return [f"undecided: {self.reason}"]
        if self.verdict == "proved":
            return [f"proved: {kind} apwenian", f"{quantity} is odd for every n >= 1"]
        if self.verdict == "bounded":
            return [self._extent(kind), f"{quantity} is odd for 1 <= n <= {self.holds_to}"]
        if self.index is None or self.order is None:
            return [f"refuted: not {kind} apwenian, as the first term is 0", "H_1 is even"]
        terms = ", ".join(f"{name}_{format_integer(i)} = {x}" for i, x in self.involved)
        rule = "c_n + c_(2n+1) + c_(2n+2) is odd" if bits else "d_n d_(n+1) d_(2n+1) d_(2n+2) = 1"
        return [
            f"refuted: not {kind} apwenian; the criterion first fails at n = "
            + format_integer(self.index),
            f"{rule}: {terms}" if terms else rule,
            f"{quantity} is first even at order {format_integer(self.order)}",
        ]

    def _extent(self, kind: str) -> str:
        count = self.scanned or 0
        if count < 3:
            return f"bounded: too few terms to test the {kind} criterion, which needs 3"
        spare = " (the last decides nothing without the next)" * (self.finite and count % 2 == 0)
        beyond = "" if self.finite else "; undecided beyond"
        return f"bounded: the {kind} criterion holds on the first {count} terms{spare}{beyond}"


_METHODS = {
    "closure": "closure of the automaton's windows",
    "equation": "the series' algebraic equation",
    "construction": "the way the sequence was constructed",
    "scan": "scan of the terms",
}
