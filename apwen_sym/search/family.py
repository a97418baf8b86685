"""The substitutions that a search ranges over: their letters, image lengths and coding."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import product
from string import ascii_lowercase

from apwen_sym.errors import InputError, LimitError
from apwen_sym.search.problem import Bits, Problem
from apwen_sym.sequences.morphism import Morphism, Rules
from apwen_sym.sequences.notation import Letter, as_letter, format_letter
from apwen_sym.support.integers import as_integer, excerpt, format_integer
from apwen_sym.verdict import Alphabet

MAX_LETTERS = 26
MAX_LENGTH = 50_000
MAX_PROBLEMS = 10**6

Span = int | range


@dataclass(frozen=True)
class Family:
    """Substitutions on the first `fewest` or more of `letters`, each with a length in its span.

    `equal` and `unequal` say whether those of constant and of non-constant length belong.
    `every` says that each is to be listed, though several may give one sequence.
    """

    alphabet: Alphabet
    letters: tuple[Letter, ...]
    codes: Bits | None
    fewest: int
    spans: tuple[range, ...]
    equal: bool
    unequal: bool
    every: bool = False

    @property
    def has_unequal_pairs(self) -> bool:
        """Whether it holds substitutions of non-constant length on two letters."""
        first, second = self.spans[:2]
        return self.unequal and self.fewest == 2 and (first != second or _size(first) > 1)

    def _sizes(self, unequal_pairs: bool) -> tuple[Sequence[int], Sequence[int]]:
        """The numbers of letters at constant lengths, and at the others."""
        sizes = range(self.fewest, len(self.letters) + 1)
        varying = [m for m in sizes if self.unequal and (m > 2 or unequal_pairs)]
        return sizes if self.equal else (), varying

    def count(self, *, unequal_pairs: bool = True) -> int:
        """A bound on the number of its problems, and a close one."""
        constant, varying = self._sizes(unequal_pairs)
        count = sum(_size(self._common(m)) for m in constant)
        return count + sum(math.prod(map(_size, self.spans[:m])) for m in varying)

    def problems(
        self, *, unequal_pairs: bool = True, settled: Callable[[Problem], bool] = lambda _: False
    ) -> list[Problem]:
        """One for each tuple of lengths: constant ones first, then by letters and by length.

        Those that are `settled` will not be searched, and so may be of any length.
        """
        constant, varying = self._sizes(unequal_pairs)
        if self.count(unequal_pairs=unequal_pairs) > MAX_PROBLEMS:
            raise LimitError(
                f"the search covers more than the limit of {MAX_PROBLEMS:,} choices of lengths; "
                "narrow the lengths"
            )
        tuples = [(k,) * m for m in constant for k in self._common(m)]
        tuples += [lengths for m in varying for lengths in sorted(self._varying(m), key=max)]
        for lengths in sorted((t for t in tuples if max(t) > MAX_LENGTH), key=max, reverse=True):
            if not settled(self._problem(lengths)):
                as_integer(max(lengths), "a length to search", limit=MAX_LENGTH)
        return [self._problem(lengths) for lengths in tuples]

    def _common(self, size: int) -> Sequence[int]:
        """The constant lengths. With 0 or 1 a substitution generates nothing."""
        spans = sorted(self.spans[:size], key=_size)
        if len(set(spans)) == 1:
            return spans[0][len([k for k in (0, 1) if k in spans[0]]) :]
        least, most = max(2, *(s[0] for s in spans)), min(s[-1] for s in spans)
        if min(_size(spans[0]), most - least) > MAX_PROBLEMS:
            return range(least, most + 1)
        tried = min(spans[0], range(least, most + 1), key=_size)
        return [k for k in tried if k >= 2 and all(k in span for span in spans)]

    def _varying(self, size: int) -> Iterator[tuple[int, ...]]:
        for lengths in product(*self.spans[:size]):
            if min(lengths) != max(lengths) and (size == 2 or lengths[0] > 1):
                yield lengths

    def _problem(self, lengths: tuple[int, ...]) -> Problem:
        codes = (0, 1) if len(lengths) == 2 else self.codes
        return Problem(
            self.alphabet, self.letters[: len(lengths)], lengths, codes, every=self.every
        )

    def coding_in_words(self) -> tuple[str, ...]:
        """A sentence that spells out "the given coding", if there is one."""
        if self.codes is None or self.letters == self.alphabet.letters:
            return ()
        values = (self.alphabet.letters[code] for code in self.codes)
        rules = ",".join(f"{a}->{value}" for a, value in zip(self.letters, values, strict=True))
        return (f"The given coding is {rules}.",)

    def __str__(self) -> str:
        count = len(self.letters)
        letters = f"at most {count} letters" if self.fewest < count else f"{count} letters"
        letters += " that all occur" * (self.fewest > 2)
        spans = [_format_span(span) for span in self.spans]
        if not self.unequal:
            lengths = f"constant length {spans[0]}"
        else:
            shown = ",".join(spans[: 1 if count > 2 and self.fewest < count else None])
            lengths = f"{'' if self.equal else 'unequal '}lengths {shown}"
        coded = self.letters != self.alphabet.letters
        coding = ", any coding" if self.codes is None else ", the given coding" * coded
        kind = "0-1" if self.alphabet is Alphabet.BITS else "±1"
        names = ", up to the names of its letters" if self.codes is None else ""
        every = f"; every substitution{names}" if self.every else ""
        return f"{kind} sequences that start with 1; {letters}, {lengths}{coding}{every}"


def make_family(
    alphabet: Alphabet,
    lengths: Iterable[Span] | None,
    length: Span | None,
    max_length: int | None,
    non_constant: bool,
    letters: int | None,
    coding: Rules | None,
) -> Family:
    """The family that the arguments of `search_substitutions` describe."""
    if sum(given is not None for given in (lengths, length, max_length)) != 1:
        raise InputError("give exactly one of the lengths, a constant length or a maximum length")
    if non_constant and length is not None:
        raise InputError("a constant length cannot be non-constant; give a maximum length instead")
    # A set has no order, and a dictionary would be read as its keys.
    if isinstance(lengths, str | Set | Mapping) or not isinstance(lengths, Iterable | None):
        raise InputError(
            f"the lengths must be a list with one for each letter, not {excerpt(lengths)}"
        )
    spans = None if lengths is None else tuple(as_span(x, "a length", 0) for x in lengths)
    names, codes = _letters(alphabet, letters, coding, None if spans is None else len(spans))
    fewest = len(names) if spans or coding is not None else 2
    if spans is None and length is not None:
        spans = (as_span(length, "the length", 2),) * len(names)
    elif spans is None:
        spans = (range(1, as_integer(max_length, "the maximum length", least=2) + 1),) * len(names)
    _check_spans(spans, names, non_constant)
    return Family(alphabet, names, codes, fewest, spans, not non_constant, length is None)


def _letters(
    alphabet: Alphabet, letters: int | None, coding: Rules | None, lengths: int | None
) -> tuple[tuple[Letter, ...], Bits | None]:
    rules = None if coding is None else Morphism(coding)
    said = {"letters": letters, "lengths": lengths, "rules in the coding": rules and len(rules)}
    counts = {
        what: as_integer(count, f"the number of {what}", least=2, limit=MAX_LETTERS)
        for what, count in said.items()
        if count is not None
    }
    if len(set(counts.values())) > 1:
        shown = " and ".join(f"{count} {what}" for what, count in counts.items())
        raise InputError(f"there are {shown}; give one for each letter")
    if rules is not None:
        return tuple(rules), _codes(rules, alphabet)
    count = max(counts.values(), default=2)
    return (alphabet.letters, (0, 1)) if count == 2 else (tuple(ascii_lowercase[:count]), None)


def _codes(coding: Morphism, alphabet: Alphabet) -> Bits:
    one, other = alphabet.letters
    if set(coding.values()) != {(one,), (other,)}:
        raise InputError(f"the coding must take each letter to {one} or {other}, and use both")
    codes = tuple(int(image != (one,)) for image in coding.values())
    if codes[0]:
        raise InputError("the sequences searched start with 1; list first a letter coded as 1")
    return codes


def _check_spans(spans: tuple[range, ...], letters: tuple[Letter, ...], non_constant: bool) -> None:
    fixed = len(set(spans)) == 1 and _size(spans[0]) == 1
    if fixed and spans[0][0] < 2:
        raise InputError("images of length 0 or 1 alone generate no sequence; give a longer one")
    if fixed and non_constant:
        raise InputError("these lengths are equal, so none is non-constant; change one")
    if len(letters) > 2 and any(0 in span for span in spans):
        raise InputError("erasing rules are searched on two letters only; give lengths from 1")
    if len(letters) > 2 and spans[0][-1] < 2:
        raise InputError(
            f"the fixed point grows from the first letter, {letters[0]}; "
            "give its image a length of 2 or more"
        )


def as_span(value: object, name: str, least: int) -> range:
    """An integer or a range, as an increasing range that is not empty."""
    if not isinstance(value, range):
        number = as_integer(value, name, least=least)
        return range(number, number + 1)
    if not value:
        raise InputError(f"{name} is an empty range; put the smaller end first")
    span = value if value.step > 0 else value[::-1]
    as_integer(span[0], name, least=least)
    return span


def letter_index(letter: object, letters: Sequence[Letter]) -> int:
    """The number of a letter that the user named."""
    if (name := as_letter(letter)) not in letters:
        known = ", ".join(map(format_letter, letters))
        raise InputError(f"{excerpt(name)} is not a letter here; the letters are {known}")
    return letters.index(name)


def _size(span: Sequence[int]) -> int:
    """`len`, which overflows on a long range."""
    return (span[-1] - span[0]) // span.step + 1 if isinstance(span, range) and span else len(span)


def _format_span(span: range) -> str:
    first, last = format_integer(span[0]), format_integer(span[-1])
    if _size(span) == 1:
        return first
    return f"{first}..{last}" + f" by {span.step}" * (span.step > 1)
