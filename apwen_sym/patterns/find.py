"""The pattern of a sequence: a proof where it has an equation of degree 1 or 2, else a fit."""

from __future__ import annotations

import time
from dataclasses import dataclass

from apwen_sym.certificates.pattern.claims import MAX_SHIFT
from apwen_sym.errors import GrowthError, PrecisionError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.determinants import determinants, require_terms, terms_for_order
from apwen_sym.hankel.euclid import check_size
from apwen_sym.hankel.field import Field, Number
from apwen_sym.patterns.fit import fit
from apwen_sym.patterns.prove import Proof, Root, prove
from apwen_sym.patterns.result import HankelPattern
from apwen_sym.patterns.steps import terms_needed
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.equation import Equation
from apwen_sym.support.progress import Progress

# Each pair is over the rationals, then modulo a prime: the orders that are fitted by default, the
# most that are taken from a finite input by default, and those that a proof is compared with.
_FITTED, _MOST, _COMPARED = (200, 4000), (1000, 10**5), (60, 500)
_BY_MATRICES = 12
# A theorem quotes at least this many terms.
_QUOTED = 6


class OutOfTime(BaseException):
    """The time allowed has passed. Like Ctrl-C, it is not for the code beneath to catch."""


@dataclass
class _Clock:
    progress: Progress
    deadline: float | None
    reached: int = 0

    def __call__(self, done: int, total: int | None = None) -> None:
        if self.deadline is not None and time.monotonic() > self.deadline:
            raise OutOfTime
        self.reached = max(self.reached, done)
        self.progress(done if total else self.reached, total)


def undecided(modulus: int | None, shift: int, timeout: float | None) -> HankelPattern:
    """The answer when time runs out."""
    return HankelPattern("undecided", modulus, shift, reason=f"the time, {timeout:g} s, ran out")


def find_pattern(
    source: Seq, shift: int, orders: int | None, timeout: float | None, progress: Progress
) -> HankelPattern:
    """The pattern over the field of the sequence's own terms."""
    clock = _Clock(progress, None if timeout is None else time.monotonic() + timeout)
    try:
        return _find(source, Field(source.modulus), shift, orders, clock)
    except OutOfTime:
        return undecided(source.modulus, shift, timeout)


def _find(
    source: Seq, field: Field, shift: int, orders: int | None, clock: _Clock
) -> HankelPattern:
    modulus, outgrown = field.modulus, None
    try:
        equation = source.as_equation(modulus)
    except GrowthError as error:
        equation, outgrown = None, str(error)
    if equation is None or equation.degree > 2 or shift > MAX_SHIFT:
        reason = outgrown or _obstacle(source, equation)
    elif (proof := _prove(source, equation, field, shift, clock)) is None:
        reason = (
            "the series is quadratic, but no proof was found; modulo a prime there always is one"
        )
    else:
        values = _compare(source, proof, field, orders or _COMPARED[bool(modulus)], clock)
        return HankelPattern(
            "proved",
            modulus,
            shift,
            notes=source.notes,
            _law=proof.law,
            _proof=proof,
            _values=values,
        )
    terms, finite = _terms(source, field, shift, orders)
    if orders is None and modulus is None and source.length is None and _grow_fast(terms):
        terms, finite = terms[: len(terms) // 2], False
    values = tuple(determinants(terms, modulus=modulus, progress=clock))
    found = fit(values, field, clock, irrational=equation is not None and equation.degree > 1)
    law, fitted = found or (None, None)
    return HankelPattern(
        "bounded", modulus, shift, fitted, finite, reason, source.notes, law, None, values
    )


def _grow_fast(terms: list[Number]) -> bool:
    """Whether the determinants are so large that half the usual orders must do."""
    early = determinants(terms[:80])
    return len(terms) > 200 and any(abs(h.numerator * h.denominator) >> 2000 for h in early)


def _obstacle(source: Seq, equation: Equation | None) -> str:
    if source.length is not None:
        return "finitely many terms prove nothing beyond themselves; give a formula or an equation"
    if equation is None:
        return "no algebraic equation is known for the series over this field, within the limits"
    if equation.degree > 2:
        return f"the series has degree {equation.degree}, and proofs are for degrees 1 and 2"
    return f"proofs are for shifts up to {MAX_SHIFT:,}"


def _prove(
    source: Seq, equation: Equation, field: Field, shift: int, clock: _Clock
) -> Proof | None:
    count = max(terms_needed(equation.rows, field), _QUOTED)
    terms = field.reduce(source.prefix(max(count, shift)))
    return prove(Root(equation.rows, tuple(terms[:count]), shift, field.modulus), terms, clock)


def _compare(
    source: Seq, proof: Proof, field: Field, orders: int, clock: _Clock
) -> tuple[Number, ...]:
    """The first determinants from the sequence's own terms, which the pattern must give too."""
    terms, _ = _terms(source, field, proof.root.shift, orders)
    values = determinants(terms, modulus=field.modulus, progress=clock)
    few = range(1, min(orders, _BY_MATRICES) + 1)
    matrices = field.reduce([hankel_determinant(terms, n) for n in few])
    if proof.law.first(orders) != values or values[: len(few)] != matrices:
        raise AssertionError("the pattern disagrees with the determinants computed from the terms")
    return tuple(values)


def _terms(source: Seq, field: Field, shift: int, orders: int | None) -> tuple[list[Number], bool]:
    """The terms from `shift` on that the orders need, and whether no other order is determined."""
    length = source.length
    wanted = orders or (_FITTED if length is None else _MOST)[bool(field.modulus)]
    count = terms_for_order(wanted)
    if orders:
        check_size(count, field.modulus)
    try:
        terms = source.array(min(shift + count, length or shift + count))[shift:].tolist()
    except PrecisionError:
        everything = list(source)
        terms, length = everything[shift:], len(everything)
    if length is not None:
        purpose = f"H_{orders or 1}" + f" with a shift of {shift}" * (shift > 0)
        require_terms(length, shift + terms_for_order(orders or 1), purpose)
    return field.reduce(terms), length is not None and length <= shift + count + 1
