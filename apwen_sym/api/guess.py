"""A definition of a sequence, guessed from its terms."""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.algebra.domain import Domain
from apwen_sym.errors import InputError
from apwen_sym.guessing.search import KINDS, Guess, find_guess
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import within
from apwen_sym.support.integers import as_integer, excerpt

MAX_TERMS = 10**7
# Of a sequence without end: how many terms are taken, and how many if its values are few.
_TAKEN, _TAKEN_OF_LETTERS = 128, 4096


def guess(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    kind: str | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
) -> Guess:
    """A definition that gives the first n terms, over Q or modulo a prime. It is never a proof.

    The kinds are "rational", "algebraic", "automaton", "mahler" and "recurrence", and `kind` asks
    for just one. By default n is the length of a finite sequence; of any other it is 128, or 4,096
    if the values are few. The result's `sequence` is a text that every function takes, or None if
    the terms confirm nothing. After `timeout` seconds, `TimeLimitError` is raised.

    >>> found = guess([1, 1, 2, 5, 14, 42, 132, 429, 1430])
    >>> found.sequence, found.kind, found.confirmed_by
    ('equation:x*f^2-f+1', 'algebraic', 6)
    >>> guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]).sequence is None
    True
    """
    if kind not in (None, *KINDS):
        raise InputError(f"there is no kind {excerpt(kind)}; choose from {', '.join(KINDS)}")
    with within(timeout):
        request = Request.of(sequence, start, coding, slice, modulus)
        given = request.read(numbers=True)
        source, field = given.require_numbers("a guess").sequence, Domain(given.modulus)
        if n is None:
            few = field.modulus or source.possible_letters
            n = source.length or (_TAKEN_OF_LETTERS if few else _TAKEN)
            terms = source.cursor(n).take(as_integer(n, "the number of terms", limit=MAX_TERMS))
        else:
            terms = source.array(as_integer(n, "the number of terms", least=1, limit=MAX_TERMS))
        if not len(terms):
            raise InputError("there are no terms; give at least one")
        kinds = KINDS if kind is None else {kind: KINDS[kind]}
        found = find_guess(field.reduce(terms.tolist()), field, kinds)
        return replace(found, _subject=subject_of(request))
