"""The best verdict that a sequence's offers allow: by an equation, an automaton or a scan."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from apwen_sym.certificates import morphic
from apwen_sym.certificates.closure import replay_closure
from apwen_sym.criteria import closure
from apwen_sym.criteria.scan import scan
from apwen_sym.criteria.verdicts import choose_alphabet, known_letters, relabelled
from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet, Verdict

DEFAULT_TERMS = 10**6
MAX_TERMS = 10**13

_GLANCE = 129
_TERMS_BEFORE_SEARCHING = 2048
_WINDOWS_BEFORE_MINIMISING = 20_000
_DERIVED = (
    "the passage from the rules to their automaton was replayed, but the certificate starts from "
    "the automaton that was made from that one"
)


def decide(
    sequence: Seq,
    alphabet: Alphabet | None = None,
    *,
    terms: int | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Decide for all n where a method exists, and otherwise scan the first `terms` terms.

    By default a scan covers all of a finite sequence, and DEFAULT_TERMS of any other, or as many
    as its limits allow. A proof with a certificate is returned only once the independent checker
    has replayed it.
    """
    if terms is not None:
        terms = as_integer(terms, "the number of terms", least=1, limit=MAX_TERMS)
    obstacle: tuple[str, ...] = ()
    try:
        verdict = _for_all_n(sequence, alphabet, terms)
    except GrowthError as error:
        verdict, obstacle = None, (str(error),)
    if verdict is None:
        verdict = _by_scan(sequence, alphabet, terms, progress)
        if verdict.verdict == "bounded":
            verdict = replace(verdict, notes=(obstacle or _no_automaton(sequence)) + verdict.notes)
    if (notes := _notes(sequence)) or sequence.offset is not None:
        verdict = replace(verdict, notes=notes + verdict.notes, offset=sequence.offset)
    return verdict


def _notes(sequence: Seq) -> tuple[str, ...]:
    if sequence.modulus in (None, 2):
        return sequence.notes
    # Otherwise this could be taken for a claim on the determinants modulo that prime.
    return (
        *sequence.notes,
        f"this is about the residues modulo {excerpt(sequence.modulus)}, read as integers",
    )


def _no_automaton(sequence: Seq) -> tuple[str, ...]:
    hidden = sequence.as_hidden()
    return (hidden.obstacle,) if hidden and hidden.obstacle else ()


def _for_all_n(sequence: Seq, asked: Alphabet | None, terms: int | None) -> Verdict | None:
    # An equation comes first, as the automaton of its root can be exponentially larger.
    if (series := sequence.as_binary_series()) is not None:
        from apwen_sym.certificates.equation import replay
        from apwen_sym.criteria.algebraic import decide_by_equation

        return _replayed(decide_by_equation(sequence, series, asked), replay)
    if hidden := sequence.as_hidden():
        # Most such sequences fail early, and then no automaton need be looked for.
        early = scan(sequence, asked, min(terms or MAX_TERMS, _TERMS_BEFORE_SEARCHING))
        if early.verdict == "refuted":
            return early
    if (form := sequence.as_automaton()) is None:
        return None
    verdict = _by_closure(form, sequence, asked)
    if hidden and not form.passage and verdict.verdict == "proved":
        verdict = replace(verdict, notes=(_DERIVED,))
    return _replayed(verdict, morphic.replay if form.passage else replay_closure)


def _by_closure(form: UniformForm, sequence: Seq, asked: Alphabet | None) -> Verdict:
    alphabet = choose_alphabet(form.letters, asked)
    if relabelled(known_letters(sequence) | form.letters, alphabet):
        form = form.mapped(lambda bit: -1 if bit else 1)
    verdict = closure.close(form, alphabet, _WINDOWS_BEFORE_MINIMISING)
    if verdict is None:
        verdict = closure.close(form if form.passage else form.minimal(), alphabet)
    if verdict is None:
        raise GrowthError(
            f"the closure passed its limit of {closure.MAX_WINDOWS:,} windows or "
            f"{closure.MAX_STEPS:,} steps"
        )
    return verdict


def _by_scan(
    sequence: Seq, asked: Alphabet | None, terms: int | None, progress: Progress
) -> Verdict:
    """A scan, cut short by a guarantee, and carried further where a failure is to be expected."""
    if (guarantee := sequence.guarantee()) is not None:
        alphabet = choose_alphabet(sequence.possible_letters or (), asked)
        # On signs it does not matter which letter is read as 1.
        if alphabet is guarantee.alphabet and (guarantee.one == 1 or alphabet is Alphabet.SIGNS):
            return Verdict("proved", alphabet, method="construction", lemmas=guarantee.lemmas)
    limit = terms or (DEFAULT_TERMS if sequence.length is None else sequence.length)
    scan_to = partial(scan, sequence, asked, or_fewer=terms is None)
    reaches = [_GLANCE, sequence.horizon] if sequence.horizon else []
    if sequence.length is None and sequence.possible_letters is None:
        # A series expands as far as it is asked to, though its third term may be no bit or sign.
        reaches = [reach for reach in (_GLANCE, _GLANCE**2) if 8 * reach < limit]
    for reach in reaches:
        if (verdict := scan_to(reach)).verdict == "refuted":
            return verdict
    return scan_to(limit, progress)


def _replayed(verdict: Verdict, replay: Callable[[str], str]) -> Verdict:
    if (certificate := verdict.certificate) is not None:
        try:
            replay(certificate)
        except CertificateError as error:
            raise AssertionError("the search and the checker disagree") from error
    return verdict
