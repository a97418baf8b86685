"""The two alphabets, and the answer to "is this sequence apwenian?"."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt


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
            "give a coding onto one of the two"
        )

    @property
    def letters(self) -> tuple[int, int]:
        """The letter 1, then the other."""
        return (1, 0) if self is Alphabet.BITS else (1, -1)

    @property
    def criterion(self) -> str:
        """The id of the theorem that turns the criterion into a statement on determinants."""
        return "theorem-1.5" if self is Alphabet.BITS else "theorem-1.1"


@dataclass(frozen=True)
class Verdict:
    """Whether a sequence is apwenian, and on what grounds.

    `index` is the least n at which the criterion fails, and `order` the least order whose
    determinant has the wrong parity: `index` + 2, or 1 (with no index) when c_0 = 0.
    """

    verdict: Literal["proved", "refuted", "bounded"]
    alphabet: Alphabet
    index: int | None = None
    order: int | None = None
