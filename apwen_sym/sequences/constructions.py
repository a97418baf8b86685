"""The paper's ways of making one sequence from another, and Sturmian words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Cursor, Seq
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.substitution import Substitution
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.verdict import Alphabet

_STEP = 1 << 16


def _checked(source: Seq, alphabet: Alphabet) -> Iterator[Array]:
    """The chunks of `source` as int8, refusing any letter outside the alphabet."""
    one, other = alphabet.letters
    for chunk in source.chunks():
        if len(stray := chunk[(chunk != one) & (chunk != other)]):
            raise InputError(
                f"the term {excerpt(stray[:1].tolist()[0])} is neither 1 nor {other}; "
                "this construction needs a sequence over those two"
            )
        yield chunk.astype(np.int8, copy=False)


@dataclass(frozen=True)
class Conjugate(Seq):
    """The sequence with its two letters exchanged."""

    source: Seq
    alphabet: Alphabet

    @property
    def alphabets(self) -> tuple[Alphabet, Alphabet]:
        """That of the source, and that of the result."""
        return self.alphabet, self.alphabet

    @property
    def length(self) -> int | None:
        return self.source.length

    def chunks(self) -> Iterator[Array]:
        total = sum(self.alphabet.letters)
        return (total - chunk for chunk in _checked(self.source, self.alphabet))


@dataclass(frozen=True)
class BitsOfSigns(Seq):
    """c_i = (d_i - d_(i+2))/2 mod 2, the map of Lemma 3.4."""

    source: Seq
    alphabets = Alphabet.SIGNS, Alphabet.BITS

    @property
    def length(self) -> int | None:
        return None if self.source.length is None else max(self.source.length - 2, 0)

    def chunks(self) -> Iterator[Array]:
        d: Array = np.empty(0, np.int8)
        for chunk in _checked(self.source, Alphabet.SIGNS):
            d = np.concatenate([d[-2:], chunk])
            yield (d[:-2] != d[2:]).astype(np.int8)


@dataclass(frozen=True)
class SignsOfBits(Seq):
    """The signs that start with `first` and that the map of Lemma 3.4 takes to `source`."""

    source: Seq
    first: tuple[int, int] = (1, 1)
    alphabets = Alphabet.BITS, Alphabet.SIGNS

    def __post_init__(self) -> None:
        if len(self.first) != 2 or any(as_integer(x, "a sign") ** 2 != 1 for x in self.first):
            raise InputError(f"the first terms must be two signs, not {excerpt(self.first)}")

    @property
    def length(self) -> int | None:
        return None if self.source.length is None else self.source.length + 2

    def chunks(self) -> Iterator[Array]:
        d: Array = np.array(self.first, np.int8)
        yield d
        for chunk in _checked(self.source, Alphabet.BITS):
            d = np.concatenate([d[-2:], 1 - 2 * chunk])
            for parity in (0, 1):
                d[parity::2] = np.cumprod(d[parity::2], dtype=np.int8)
            yield d[2:]


@dataclass(frozen=True)
class OddExtension(Seq):
    """The one apwenian 0-1 sequence whose odd-indexed terms are `source` (Example 7.4)."""

    source: Seq
    alphabets = Alphabet.BITS, Alphabet.BITS

    @property
    def length(self) -> int | None:
        return None if self.source.length is None else 2 * self.source.length + 1

    def chunks(self) -> Iterator[Array]:
        yield np.ones(1, np.int8)
        # c_(2n+2) = c_n + c_(2n+1). A second pass at half speed supplies c_n, so none is stored.
        earlier, odd = Cursor(self.chunks()), Cursor(_checked(self.source, Alphabet.BITS))
        size = 1
        while len(terms := odd.take(size)):
            yield np.stack([terms, terms ^ earlier.take(len(terms))], axis=1).ravel()
            size = min(2 * size, _STEP)


def sturmian(
    period: Iterable[int], *, preperiod: Iterable[int] = (), alphabet: Alphabet | str = "01"
) -> MorphicSequence:
    """The characteristic Sturmian word with directive sequence `preperiod`, then `period` repeated.

    With s_(-1) the other letter, s_0 = 1 and s_n = s_(n-1)^(a_n) s_(n-2), it is the limit of the
    s_n. Every a_n is at least 1. Setting it up costs the length of s_n after one period.

    >>> sturmian([1]).prefix(8)
    [1, 0, 1, 1, 0, 1, 0, 1]
    >>> sturmian([2], alphabet="pm1").prefix(7)
    [1, 1, -1, 1, 1, -1, 1]
    """
    one, other = Alphabet(alphabet).letters

    def compose(directive: Iterable[int]) -> Substitution:
        sigma = Substitution({one: [one], other: [other]})
        for entry in directive:
            a = as_integer(entry, "a directive entry", least=1, limit=10**7)
            sigma = Substitution({one: sigma([one] * a + [other]), other: sigma[one]})
        return sigma

    period, preperiod = list(period), list(preperiod)
    if not period:
        raise InputError("the period of the directive sequence is empty; give one entry or more")
    return compose(period).fixed_point(one, coding=compose(preperiod) if preperiod else None)
