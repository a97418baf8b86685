"""The pattern that the Hankel determinants of any sequence follow."""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.algebra.numbers import as_count
from apwen_sym.api.hankel import as_shift
from apwen_sym.errors import TimeLimitError
from apwen_sym.guessing.answers import pattern_of
from apwen_sym.patterns.find import find_pattern
from apwen_sym.patterns.result import HankelPattern
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Reduction, Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.padding import Padded
from apwen_sym.support.context import report, within
from apwen_sym.support.integers import as_integer
from apwen_sym.support.progress import Progress, silent


def hankel_pattern(
    sequence: object,
    modulus: int | None = None,
    shift: int = 0,
    *,
    normalized: bool = False,
    orders: int | None = None,
    timeout: float | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    progress: Progress = silent,
) -> HankelPattern:
    """The pattern of H_n = det(a_(shift+i+j)) for every n, with a proof where one can be had.

    Modulo a prime, a rational or quadratic series always gets a proof of its least preperiod and
    period. The time is linear in the period of its equations, which can be as long as the prime to
    the power of their degree. Over the rationals such a series gets a proof if its determinants are
    of a kind that `HankelPattern` lists. A sequence of residues brings its own modulus.
    A shift of -K puts K zeros in front, and the result is that of the longer sequence, unshifted.
    `normalized` gives the pattern of H_n/2^(n-1), which for signs can be proved modulo 2.

    A series that is given by its continued fraction gets a product. With parameters, a quadratic
    series gets a geometric or Somos-4 law where one is found, in expressions of SymPy.

    Anything else gets a fit to its first `orders` determinants, and the verdict "bounded". After
    `timeout` seconds the verdict is "undecided". `progress` hears how many orders have been walked.
    An entry of the OEIS stands for a formula of its own that gives its terms, if that has a proof.

    >>> pattern = hankel_pattern("paperfolding", 2)
    >>> pattern.verdict, pattern.preperiod, pattern.period
    ('proved', (), (1, 1, 0, 0, 1, 0, 0, 1, 1, 1))
    >>> hankel_pattern("gf:(1-x-sqrt(1-6*x+x^2))/(2*x)").at(6)
    32768
    >>> hankel_pattern([1, 1, 2, 5, 14, 42, 132, 429, 1430]).verdict
    'bounded'
    """
    shift = as_shift(shift)
    if orders is not None:
        orders = as_count(
            as_integer(orders, "the number of orders", least=1), "the number of orders"
        )
    request = Request.of(sequence, start, coding, slice, modulus)
    try:
        with within(timeout, progress):
            # Modulo 2 the division must come before the reduction.
            reduction = (
                Reduction.RESULTS if normalized and request.modulus == 2 else Reduction.PRIME
            )
            given = request.read(reduction, numbers=True)

            def find(series: Seq, orders: int | None, progress: Progress) -> HankelPattern:
                source = series if shift >= 0 else Padded(series, -shift)
                return find_pattern(
                    source, given.modulus, max(shift, 0), orders, progress, normalized=normalized
                )

            if given.sequence.parameters:
                found = find(given.sequence, orders, report)
            else:
                found = pattern_of(request, find, orders)
            subject = subject_of(request, zeros=max(-shift, 0))
    except TimeLimitError as error:
        return HankelPattern(
            "undecided", request.known_modulus, shift, reason=str(error), normalized=normalized
        )
    notes = tuple(dict.fromkeys([*found.notes, *request.read().notes]))
    return replace(found, notes=notes, _subject=subject)
