"""The one request: a sequence in any form, with its start, coding, slice and modulus."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from apwen_sym.algebra.numbers import as_modulus, as_numbers, is_prime, residues
from apwen_sym.errors import InputError
from apwen_sym.reading.account import Account
from apwen_sym.reading.options import Coding, Slice, read_coding, read_slice
from apwen_sym.reading.recognition import read
from apwen_sym.sequences.base import Seq, residues_in_advance
from apwen_sym.sequences.coding import apply_coding
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.morphism import Morphism
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import doubt, spell_option, within
from apwen_sym.support.integers import as_prime, excerpt

# `residues` proves its modulus prime, which past so many bits takes longer than it saves.
_QUICKLY_PROVED = 256
_GLANCE = 32
_MOST_NAMED = 1000
SIGNS_AS_BITS = "1->0,-1->1"


class Reduction(Enum):
    """What a method does with the modulus."""

    PRIME = auto()
    """It takes the terms reduced modulo a prime. Residues bring their own."""
    ANY = auto()
    """The same, but modulo a composite number it reduces the terms itself."""
    TERMS = auto()
    """It reduces those terms that it needs. Residues do not pass for integers unremarked."""
    RESULTS = auto()
    """It works over the rationals, and reduces only its results."""


_OF_NUMBERS = (Reduction.TERMS, Reduction.RESULTS)


class Given(NamedTuple):
    """What a method works on, and what every answer should say of how it was understood.

    The `coding` is kept, as a pipe cannot be read again. `formula` is set if the answer is about
    that formula of an entry, and not about its listed terms.
    """

    sequence: Seq
    modulus: int | None
    account: Account
    notes: tuple[str, ...]
    coding: Morphism | None = None
    formula: Seq | None = None

    def reduce(self, terms: list[Any]) -> list[Any]:
        """Some of the terms, reduced if the sequence could not be, as modulo a composite number."""
        if self.modulus in (None, self.sequence.modulus):
            return terms
        return residues(as_numbers(terms), self.modulus)

    def require_numbers(self, purpose: str) -> Given:
        """Refuse terms that hold parameters, for a purpose such as "a picture"."""
        if parameters := self.sequence.parameters:
            raise InputError(
                f"the terms hold the parameter {parameters[0]}, and {purpose} needs numbers; "
                "give it a value"
            )
        return self


@dataclass
class Request:
    """A sequence as the user gave it, and the options that go with any sequence.

    It is read once. A command hands its request to the Python function in place of a sequence, and
    then finds in `given` what the answer was about.
    """

    source: object
    start: Letter | None = None
    coding: Coding | None = None
    slice: Slice | None = None
    modulus: int | None = None
    given: Given | None = field(default=None, init=False)

    @classmethod
    def of(cls, source: object, *options: Any) -> Request:
        """The request that a function's arguments make, unless its first is one already."""
        return source if isinstance(source, Request) else cls(source, *options)

    @property
    def known_modulus(self) -> int | None:
        """The modulus, for an answer that was cut short perhaps before the sequence was read."""
        return self.modulus if self.given is None else self.given.modulus

    def read(self, reduction: Reduction = Reduction.PRIME, *, numbers: bool = False) -> Given:
        """The fixed point from `start`, under the coding, then sliced, then reduced.

        `numbers` says that the terms will be computed with, as the last two reductions imply.
        """
        if self.given is None:
            self.given = self._read(reduction, numbers or reduction in _OF_NUMBERS)
        return self.given

    def _read(self, reduction: Reduction, numbers: bool) -> Given:
        modulus, prime = _checked(self.modulus, reduction)
        part = None if self.slice is None else read_slice(self.slice)
        sequence, account = read(self.source, self.start, prime)
        for sentence in account.doubts:
            doubt(f"{account.source}: {sentence}")
        if sequence.length == 0:
            raise InputError("there are no terms; give at least one")
        coding = None if self.coding is None else read_coding(self.coding)
        if coding is not None:
            sequence = _coded(sequence, coding)
        elif account.modulus is not None:
            modulus, prime = _with_stated(modulus, account.modulus, reduction)
        if reduction in (Reduction.TERMS, Reduction.RESULTS):
            sequence = _letters_as_parameters(sequence)
        if sequence.parameters and modulus is not None:
            as_prime(modulus)
        doubts = _check_residues(sequence, modulus, reduction)
        # The doubt on residues says all that the note of such a sequence does.
        noted = () if doubts else account.sequence.notes
        if prime == 2 and _are_signs(sequence):
            doubts.append(_signs_are_lost(coded=self.coding is not None))
        if numbers and account.doubt_as_numbers and self.coding is None:
            doubts.append(account.doubt_as_numbers)
        for sentence in doubts:
            doubt(sentence)
        if reduction is Reduction.TERMS and not _is_worth_reducing(sequence, prime):
            prime = None
        sequence = _sliced_and_reduced(sequence, part, prime)
        if modulus is None and reduction not in _OF_NUMBERS:
            modulus = sequence.modulus
        later = [note for note in sequence.notes if note not in account.sequence.notes]
        notes = dict.fromkeys([*noted, *later, *doubts])
        return Given(sequence, modulus, account, tuple(notes), coding)


def read_sequence(
    source: object,
    *,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    modulus: int | None = None,
    timeout: float | None = None,
) -> Seq:
    """The sequence that `source` describes, indexed from 0.

    `source` is text in any form of docs/guide/sequences.md, a path, an open file, "-" for standard
    input, a dictionary of rules, a list, a NumPy array, an object of SymPy or Sage, an iterator, a
    function of the index, or a sequence already. `start` picks the fixed point of a substitution.
    Then `coding` is applied, a `slice` such as "1::2" is taken, and the terms are reduced modulo
    the prime `modulus`; an equation is solved over that field. No text is evaluated. Where
    a text leaves a doubt, such as an empty line in a column, it is raised as a warning.
    After `timeout` seconds, `TimeLimitError` is raised.

    >>> read_sequence("product:1-x-x^2").prefix(6)
    [1, -1, -1, -1, 1, 1]
    >>> read_sequence({"a": "ab", "b": "a"}, coding="a->0,b->1").prefix(5)
    [0, 1, 0, 0, 1]
    >>> read_sequence("1, −1, −1, …").length
    3
    """
    with within(timeout):
        return Request.of(source, start, coding, slice, modulus).read().sequence


def _checked(modulus: int | None, reduction: Reduction) -> tuple[int | None, int | None]:
    """The modulus, and the prime modulo which the terms may be taken, if it is one."""
    if modulus is None:
        return None, None
    if reduction is Reduction.PRIME:
        return (prime := as_prime(modulus)), prime
    modulus = as_modulus(modulus)
    usable = modulus is not None and reduction is not Reduction.RESULTS and is_prime(modulus)
    return modulus, modulus if usable else None


def _with_stated(
    modulus: int | None, stated: int, reduction: Reduction
) -> tuple[int | None, int | None]:
    """The same for terms whose text says that they are residues modulo `stated`."""
    if modulus is not None and stated % modulus:
        raise _no_value(stated, modulus)
    if reduction is Reduction.RESULTS and (modulus or stated) % 2 == 0:
        raise InputError(
            f"the terms are residues modulo {excerpt(stated)}, where nothing can be divided by 2; "
            "give them as integers"
        )
    if reduction is Reduction.PRIME and modulus is None and not _checked(stated, Reduction.ANY)[1]:
        doubt(
            f"the terms are residues modulo {excerpt(stated)}, which is not prime, and are "
            "taken here for integers"
        )
        return None, None
    return _checked(modulus or stated, reduction)


def _letters_as_parameters(sequence: Seq) -> Seq:
    """For a method that computes with the terms, the named letters of a short list are such."""
    if (sequence.length or _MOST_NAMED + 1) > _MOST_NAMED:
        return sequence
    names = sorted(letter for letter in sequence.letters or () if isinstance(letter, str))
    if not names or not all(name.isidentifier() for name in names):
        return sequence
    from apwen_sym.definitions.moments import letters_as_parameters

    found = letters_as_parameters(sequence, names)
    # A slip such as the letter O for a zero must not pass unseen.
    doubt(f"named letters were taken for parameters: {', '.join(found.parameters)}")
    return found


def _check_residues(sequence: Seq, modulus: int | None, reduction: Reduction) -> list[str]:
    """Residues must not pass for the integers that stand for them. Gives what is to be doubted."""
    own = sequence.modulus
    if own is None or own == modulus:
        return []
    if reduction not in _OF_NUMBERS:
        if modulus is not None:
            raise _no_value(own, modulus)
        return []
    if not sequence.passes_for_integers:
        raise InputError(
            f"the terms are over GF({excerpt(own)}); give modulus={excerpt(own)}, or a list of "
            "integers to take them as such"
        )
    return [
        "the terms are residues modulo 2, as algebraic: solves over GF(2), and are taken here for "
        "the integers 0 and 1; give the modulus 2 to work in GF(2), or equation: for the series "
        "over Q"
    ]


def _no_value(own: int, modulus: int) -> InputError:
    return InputError(
        f"the terms are residues modulo {excerpt(own)}, which have no value modulo "
        f"{excerpt(modulus)}; keep their modulus"
    )


def _are_signs(sequence: Seq) -> bool:
    """Whether the terms are 1 and -1, as far as its letters or else its first terms show."""
    if sequence.modulus is None and not sequence.parameters:
        with suppress(InputError):
            letters = sequence.letters or set(sequence.cursor(_GLANCE).take(_GLANCE).tolist())
            return letters == {1, -1}
    return False


def _signs_are_lost(*, coded: bool) -> str:
    mend = "code onto 0 and 1" if coded else f"add {spell_option('coding', SIGNS_AS_BITS)}"
    return f"modulo 2 both signs are 1; to read them as bits, {mend}"


def _is_worth_reducing(sequence: Seq, prime: int | None) -> bool:
    quick = prime is not None and prime.bit_length() <= _QUICKLY_PROVED
    return quick and sequence.modulus is None and sequence.has_quick_residues


def _coded(sequence: Seq, morphism: Morphism) -> Seq:
    if (fixed := sequence.as_fixed_point()) is not None and fixed.coding is None:
        return MorphicSequence(fixed.rules, start=fixed.start, coding=morphism)
    return apply_coding(sequence, morphism)


def _sliced_and_reduced(sequence: Seq, part: slice | None, prime: int | None) -> Seq:
    """A term that the slice leaves out need not have a residue."""
    if part is not None:
        if prime is not None:
            sequence = residues_in_advance(sequence, prime) or sequence
        length, sequence = sequence.length, sequence[part]
        if sequence.length == 0:
            raise InputError("the slice holds no terms" + f"; there are {length:,}" * bool(length))
    return sequence if prime in (None, sequence.modulus) else sequence.residues(prime)
