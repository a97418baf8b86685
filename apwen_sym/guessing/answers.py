"""Answers on finitely many terms, by way of a definition: an entry's own, or a guessed one.

An answer on an entry's own formula is about that formula, and may be a proof. A proof for a guessed
series leaves the answer on the terms bounded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from apwen_sym.algebra.domain import Domain
from apwen_sym.errors import GrowthError, InputError, LimitError, PrecisionError
from apwen_sym.guessing.entries import Formula, briefly, survey
from apwen_sym.guessing.relations import algebraic, rational
from apwen_sym.guessing.search import Kind, find_guess, read_back
from apwen_sym.patterns.result import HankelPattern
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.base import Seq
from apwen_sym.support.context import report, within
from apwen_sym.support.progress import Progress
from apwen_sym.verdict import Verdict

# The pattern of a sequence, from so many orders.
Finder = Callable[[Seq, int | None, Progress], HankelPattern]

MAX_LISTED = 10**5
# A proof that nobody asked for is given up after so many orders: over Q, and modulo a prime.
_MOST_WALKED = (2000, 50_000)
# So many orders are fitted to an entry's formula, whose terms may be costly; and so many terms of
# a formula are guessed from, or scanned.
_FITTED, _TAKEN = 40, 128
_PROVABLE: dict[str, Kind] = {"rational": rational, "algebraic": partial(algebraic, most=2)}


def verdict_on_entry(
    request: Request, listed: Verdict, decide: Callable[..., Verdict], terms: int | None
) -> Verdict:
    """The verdict on the listed terms, unless they hold and a formula says more."""
    formulas = _formulas(request)
    if listed.verdict == "bounded" and (best := _best(formulas)):
        with suppress(InputError):
            verdict = decide(best.sequence, terms=terms or _TAKEN)
            if verdict.verdict != "bounded" or (verdict.scanned or 0) == terms:
                _adopt(request, best)
                return replace(verdict, offset=listed.offset)
    return listed


def pattern_of(request: Request, find: Finder, orders: int | None) -> HankelPattern:
    """A proof from an entry's formula; else the pattern of the terms; else a fit to a formula."""
    listed, best = request.read().sequence, _best(_formulas(request))
    provable = best is not None and briefly(partial(_is_provable, best.sequence), False)
    own = _limited(request, find, best.sequence, orders) if best and provable else None
    if own is None or own.verdict != "proved":
        try:
            found = find(listed, orders, report)
            found = found if provable else _with_guess(request, listed, found, find)
            if best and found.kind and not (found.given or provable):
                found = _with_guess(request, best.sequence, found, find, listed.length or 0)
            if found.kind or best is None or (provable and own is None):
                return found
        except PrecisionError:
            if best is None:
                raise
    assert best is not None
    _adopt(request, best)
    if own is not None:
        return own
    return _with_guess(request, best.sequence, find(best.sequence, orders or _FITTED, report), find)


def _adopt(request: Request, formula: Formula) -> None:
    """The answer is about this formula."""
    request.given = request.read()._replace(formula=formula.sequence)
    _note(request, formula.notes)


def _note(request: Request, notes: Iterable[str]) -> None:
    given = request.read()
    request.given = given._replace(notes=tuple(dict.fromkeys([*given.notes, *notes])))


def _formulas(request: Request) -> list[Formula]:
    """Those of an entry, under the options of the request. The wrong ones are noted."""
    given, found = request.read(), []
    formulas, faults = survey(given.account)
    _note(request, faults)
    for sequence, notes in formulas:
        with suppress(InputError), within(listener=lambda sentence: None):
            same = Request(sequence, None, given.coding, request.slice, given.sequence.modulus)
            if (sequence := same.read().sequence).length is None:
                found.append(Formula(sequence, notes))
    return found


def _best(formulas: list[Formula]) -> Formula | None:
    """The first of which something may be proved, or else the first whose terms are quick."""
    tests = (_is_provable, _degree, lambda sequence: len(sequence.array(_TAKEN)))
    for test in tests:
        for formula in formulas:
            with suppress(InputError):
                if briefly(partial(test, formula.sequence), False):
                    return formula
    return None


def _is_provable(sequence: Seq) -> bool:
    with suppress(LimitError):
        return _degree(sequence) in (1, 2) or sequence.as_automaton() is not None
    return False


def _degree(sequence: Seq) -> int | None:
    with suppress(LimitError):
        if (equation := sequence.as_equation(sequence.modulus)) is not None:
            return equation.degree
    return None


def _limited(
    request: Request, find: Finder, series: Seq, orders: int | None
) -> HankelPattern | None:
    """The pattern of a series that the user did not type, unless it is past a limit."""

    def progress(done: int, total: int | None) -> None:
        if total is None and done > _MOST_WALKED[bool(series.modulus)]:
            raise GrowthError("it is long; to have it made, give that as the sequence")
        report(done, total)

    try:
        return find(series, orders, progress)
    except LimitError as error:
        _note(request, [f"{series} gives these terms, but its proof was given up: {error}"])
        return None


def _with_guess(
    request: Request, source: Seq, found: HankelPattern, find: Finder, listed: int = 0
) -> HankelPattern:
    """The same answer, with the law that is proved for a series with the same terms, if any is.

    If the answer is on so many `listed` terms of the source, the guess may draw on more.
    """
    if found.verdict != "bounded" or (source.length or 0) > MAX_LISTED:
        return found
    if source.length is None and (source.possible_letters or _degree(source)):
        return found
    count = source.length or min(found.shift + 2 * found.computed - 1, _TAKEN)
    count = max(listed, _TAKEN) if listed else count
    for terms in _forms_of(request, source):
        with suppress(InputError):
            field = Domain(terms.modulus)
            guess = find_guess(field.reduce(terms.prefix(count)), field, _PROVABLE)
            # Where there are more terms, the fit has tested a rational guess on far more of them.
            doubted = guess.kind == "rational" and not (source.length or found.kind)
            if guess.sequence is None or doubted:
                continue
            proved = _limited(request, find, read_back(guess.sequence, source.modulus), None)
            if proved is not None and proved.verdict == "proved":
                for part in (x for x in (proved, *proved.also) if _agree(found, x)):
                    return replace(found, _law=part._law, given=guess.sequence)
    return found


def _forms_of(request: Request, source: Seq) -> Iterator[Seq]:
    """The terms before they were reduced, as they confirm far more; and then as they are."""
    original = request.read().account.sequence
    if source.length and source.modulus and not (original.modulus or request.coding):
        yield Request(original, slice=request.slice).read().sequence
    yield source


def _agree(found: HankelPattern, proved: HankelPattern) -> bool:
    """Whether the proved law gives all that was computed, and is any that was fitted."""
    law, fitted = proved._law, found._law
    if law is None or tuple(law.first(found.computed)) != found._values:
        return False
    return fitted is None or (fitted.kind, fitted.keys()) == (law.kind, law.keys())
