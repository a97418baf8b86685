"""The best verdict that the form of a sequence allows."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import TYPE_CHECKING, TypeGuard

from apwen_sym.criteria.closure import MAX_STEPS, MAX_WINDOWS, close
from apwen_sym.criteria.scan import scan
from apwen_sym.criteria.verdicts import choose_alphabet
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq, Term, Terms
from apwen_sym.sequences.coding import Coded, apply_coding
from apwen_sym.sequences.constructions import BitsOfSigns, Conjugate, OddExtension, SignsOfBits
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.substitution import Morphism
from apwen_sym.sequences.uniform import UniformForm, uniform_form
from apwen_sym.support.integers import as_integer
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet, Verdict

if TYPE_CHECKING:
    from apwen_sym.series.algebraic import AlgebraicSeries

DEFAULT_TERMS = 10**6
MAX_TERMS = 10**13

_GLANCE = 129
_WINDOWS_BEFORE_MINIMISING = 20_000
_WITNESS_REACH = 10**7
_DERIVED = (BitsOfSigns, SignsOfBits, Conjugate, Coded, OddExtension)


def decide(
    sequence: Seq,
    alphabet: Alphabet | None = None,
    *,
    terms: int | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Decide for all n where a method exists, and otherwise scan the first `terms` terms.

    By default a scan covers all of a finite sequence, and DEFAULT_TERMS of any other.
    """
    if terms is not None:
        terms = as_integer(terms, "the number of terms", least=1, limit=MAX_TERMS)
    verdict = _for_all_n(sequence, alphabet)
    if verdict is None:
        limit = terms or (DEFAULT_TERMS if sequence.length is None else sequence.length)
        verdict = scan(sequence, alphabet, limit, progress)
        if verdict.verdict == "bounded":
            verdict = replace(verdict, notes=_why_bounded(sequence, verdict.alphabet))
    return replace(verdict, offset=sequence.offset) if isinstance(sequence, Terms) else verdict


def _why_bounded(sequence: Seq, alphabet: Alphabet) -> tuple[str, ...]:
    if _form(sequence) is not None:
        return (f"the closure passed its limit of {MAX_WINDOWS:,} windows or {MAX_STEPS:,} steps",)
    if isinstance(sequence, OddExtension) and alphabet is Alphabet.BITS:
        return ("by Example 7.4 it holds for as long as the source gives 0s and 1s",)
    return ()


def _form(sequence: Seq) -> UniformForm | None:
    if isinstance(sequence, MorphicSequence):
        return uniform_form(sequence)
    return sequence._form() if isinstance(sequence, Automaton) else None


def _for_all_n(sequence: Seq, alphabet: Alphabet | None) -> Verdict | None:
    """A proof or a refutation, or None where only a scan is left."""
    if isinstance(sequence, MorphicSequence | Automaton):
        alphabet = choose_alphabet(sequence.letters, alphabet)
        if (form := _form(sequence)) is not None:
            return _by_closure(form, alphabet)
        assert isinstance(sequence, MorphicSequence)
        return _early_failure(sequence, alphabet)
    if isinstance(sequence, _DERIVED):
        return _by_construction(sequence, alphabet) if _possible_letters(sequence) else None
    if _is_algebraic(sequence):
        from apwen_sym.criteria.algebraic import decide_algebraic

        return decide_algebraic(sequence, alphabet or Alphabet.BITS)
    return None


def _is_algebraic(sequence: Seq) -> TypeGuard[AlgebraicSeries]:
    # Such a series can exist only once its module is loaded, and loading it is slow.
    module = sys.modules.get("apwen_sym.series.algebraic")
    return module is not None and isinstance(sequence, module.AlgebraicSeries)


def _by_closure(form: UniformForm, alphabet: Alphabet) -> Verdict | None:
    verdict = close(form, alphabet, _WINDOWS_BEFORE_MINIMISING)
    if verdict is not None:
        return verdict
    return close(Automaton(*form.tables(), order=form.order).minimal()._form(), alphabet)


def _early_failure(sequence: MorphicSequence, alphabet: Alphabet) -> Verdict | None:
    """A fixed point of non-constant length on two letters fails within a few of its images.

    That is Conjecture 7.2. No verdict rests on it: it only says that this scan is worth making.
    """
    if len(sequence.images) > 2 or sequence.images.length != 1:
        return None
    longest = max(len(sequence.substitution[letter]) for letter in sequence.images)
    for limit in (_GLANCE, 1000 * longest):
        if (verdict := scan(sequence, alphabet, limit)).verdict == "refuted":
            return verdict
    return None


def _possible_letters(sequence: Seq) -> set[Term] | None:
    """The letters that may occur, if every term is sure to exist.

    It is not so for an iterator, which may stop, nor for a function, which may return anything.
    """
    if not isinstance(sequence, _DERIVED):
        ruled = isinstance(sequence, MorphicSequence | Automaton) or _is_algebraic(sequence)
        return set(sequence.letters or ()) if ruled else None
    if (given := _possible_letters(sequence.source)) is None:
        return None
    if isinstance(sequence, Coded):
        images = [image for letter, image in sequence.coding.items() if letter in given]
        return {x for image in images for x in image} if len(images) == len(given) else None
    takes, makes = sequence.alphabets
    return set(makes.letters) if given.issubset(takes.letters) else None


def _by_construction(
    sequence: BitsOfSigns | SignsOfBits | Conjugate | Coded | OddExtension, asked: Alphabet | None
) -> Verdict | None:
    """The verdict that follows from that on the source."""
    # The first terms show the alphabet, and are refused if the source has the wrong one.
    glance = scan(sequence, asked, _GLANCE)
    if glance.verdict == "refuted":
        return glance
    alphabet, source = glance.alphabet, sequence.source
    bits = alphabet is Alphabet.BITS
    match sequence:
        case OddExtension() if bits:
            return Verdict("proved", alphabet, method="construction", lemmas=("example-7.4",))
        case BitsOfSigns() if bits:
            return _carried(_for_all_n(source, Alphabet.SIGNS), sequence, alphabet, -1)
        case SignsOfBits():
            return _carried(_for_all_n(source, Alphabet.BITS), sequence, alphabet, 1)
        case Conjugate() if bits:
            return _of_flipped_bits(source)
        case Coded(coding=coding) if coding == {0: (1,), 1: (0,)} and bits:
            return _of_flipped_bits(source)
        case Coded(coding=coding) if coding == {0: (0,), 1: (1,)}:
            return _for_all_n(source, alphabet)
        case Conjugate() if not bits:
            return _carried(_for_all_n(source, alphabet), sequence, alphabet, 0)
        case Coded() if not bits and _renames_two_letters(sequence):
            return _carried(_for_all_n(source, alphabet), sequence, alphabet, 0)
    return None


def _of_flipped_bits(source: Seq) -> Verdict | None:
    if isinstance(source, Conjugate):
        return _for_all_n(source.source, Alphabet.BITS)
    if isinstance(source, MorphicSequence | Automaton):
        return _for_all_n(apply_coding(source, Morphism({0: 1, 1: 0})), Alphabet.BITS)
    if _is_algebraic(source):
        equation = source.equation.replace("f", "(f+1/(1+x))")
        return _for_all_n(
            type(source)(equation, [1 - x for x in source.first_terms]), Alphabet.BITS
        )
    return None


def _renames_two_letters(sequence: Coded) -> bool:
    coding = sequence.coding
    return (
        coding.length == 1
        and set(coding) in ({0, 1}, {1, -1})
        and set(coding.values()) in ({(0,), (1,)}, {(1,), (-1,)})
    )


def _carried(
    source: Verdict | None, sequence: Seq, alphabet: Alphabet, shift: int
) -> Verdict | None:
    """The verdict on a sequence whose H_(n + shift) is right just when the source's H_n is."""
    if source is None:
        return None
    lemmas = source.assumes + ("lemma-3.4",) * (shift != 0)
    lemmas = tuple(x for x in dict.fromkeys(lemmas) if x != alphabet.criterion)
    if source.order is None:
        return Verdict("proved", alphabet, method="construction", lemmas=lemmas, notes=source.notes)
    order = source.order + shift
    if order <= _WITNESS_REACH:
        return scan(sequence, alphabet, 2 * order)
    return Verdict("refuted", alphabet, order - 2, order, "construction", lemmas=lemmas)
