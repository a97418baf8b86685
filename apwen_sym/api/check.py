"""Is this sequence apwenian?"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from apwen_sym.criteria.decide import decide
from apwen_sym.errors import TimeLimitError
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import report, within
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet, Verdict


class _Borrowed(Terms):
    """The caller's array, for the length of one call: a copy would cost as much as the scan."""

    def __init__(self, values: Array) -> None:
        self._values, self._offset = values, None


def check(
    sequence: object,
    *,
    alphabet: Alphabet | str | None = None,
    terms: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    modulus: int | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Whether H_n is odd (on bits), or H_n/2^(n-1) is (on signs), for every n ≥ 1.

    `sequence` is anything that `read_sequence` takes, and so are `start`, `coding`, `slice` and
    `modulus`. The alphabet follows from the letters; "pm1" reads the bits 0 and 1 as +1 and -1.

    Automatic sequences and algebraic series are decided for all n, a substitution of constant
    length p in time linear in p. So is one of unequal lengths in which an automaton is found. Any
    other is scanned in linear time, up to its first failure or for `terms` terms: by default all
    of a finite sequence, and a million of an infinite one. After `timeout` seconds the verdict is
    "undecided". An entry of the OEIS stands for a formula of its own that gives its terms.

    >>> check("1->10,0->11").verdict
    'proved'
    >>> check("catalan", modulus=2).verdict
    'proved'
    >>> check("product:+-+").index
    0
    >>> verdict = check(lambda n: (-1) ** n.bit_count(), terms=1001)
    >>> verdict.verdict, verdict.holds_to
    ('bounded', 501)
    """
    asked = None if alphabet is None else Alphabet(alphabet)
    if (
        not isinstance(sequence, str | Seq | Request)
        and type(sequence) is np.ndarray
        and (sequence.ndim, sequence.dtype.kind) == (1, "i")
    ):
        sequence = _Borrowed(sequence)
    try:
        with within(timeout, progress):
            request = Request.of(sequence, start, coding, slice, modulus)
            given = request.read().require_numbers("a criterion")
            decided = partial(decide, alphabet=asked, terms=terms, progress=report)
            verdict = decided(given.sequence)
            if given.account.claims:
                from apwen_sym.guessing.answers import verdict_on_entry

                verdict = verdict_on_entry(request, verdict, decided, terms)
                given = request.read()
            subject = subject_of(request)
    except TimeLimitError as error:
        return Verdict("undecided", asked, reason=str(error))
    if asked is Alphabet.SIGNS and -1 not in (given.sequence.possible_letters or ()):
        subject += ("If it is one of bits, each 0 is read as +1 and each 1 as -1.",)
    notes = tuple(dict.fromkeys([*given.notes, *verdict.notes]))
    return replace(verdict, notes=notes, _subject=subject)
