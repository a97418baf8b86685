"""The pattern of a sequence: a proof where it has an equation of degree 1 or 2, else a fit."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.numbers import Number
from apwen_sym.certificates.pattern.claims import MAX_SHIFT
from apwen_sym.errors import GrowthError, InputError, PrecisionError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.determinants import determinants, normalize, require_terms, terms_for_order
from apwen_sym.hankel.euclid import check_size
from apwen_sym.hankel.pade import pade
from apwen_sym.patterns.fit import ends_in_zeros, fit
from apwen_sym.patterns.proof import Proof
from apwen_sym.patterns.prove import prove
from apwen_sym.patterns.result import HankelPattern
from apwen_sym.patterns.steps import Root, terms_needed
from apwen_sym.patterns.symbolic import prove_family, prove_product
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.constructions import signs_to_bits
from apwen_sym.support.context import checkpoint
from apwen_sym.support.progress import Progress

# Each pair is over the rationals, then modulo a prime: the orders that are fitted by default, the
# most that are taken from a finite input by default, and those that a proof is compared with.
_FITTED, _MOST, _COMPARED = (200, 4000), (1000, 10**5), (60, 500)
_BY_MATRICES, _COMPARED_WITH_PARAMETERS = 12, 5
# A theorem quotes at least this many terms.
_QUOTED = 6
# Final zeros are tested on this many times the terms that gave them, and where the terms are
# bounded, and so are cheap, on at least the first of these numbers and at most the second.
_AHEAD, _LEAST_AHEAD, _MOST_AHEAD = 16, 2**17, 2**22


@dataclass
class _Table:
    """The determinants in question. They lie in `field`, which need not be that of the terms."""

    source: Seq
    field: Domain
    shift: int
    normalized: bool
    progress: Progress
    reached: int = 0

    def report(self, done: int, total: int | None = None) -> None:
        checkpoint()
        self.reached = max(self.reached, done)
        self.progress(done if total else self.reached, total)

    @property
    def reduced_late(self) -> bool:
        """Whether they are computed over Q, divided by powers of 2, and only then reduced."""
        return self.field.modulus != self.source.modulus

    def determinants(self, terms: list[Number]) -> list[Number]:
        return self.in_field(determinants(terms, modulus=self.source.modulus, progress=self.report))

    def in_field(self, values: list[Number]) -> list[Number]:
        """From the plain H_1, H_2, ..."""
        values = normalize(values) if self.normalized else values
        for n, value in enumerate(values if self.reduced_late else (), 1):
            if value.denominator % 2 == 0:
                raise InputError(f"H_{n}/2^{n - 1} has an even denominator, so no residue modulo 2")
        return self.field.reduce(values)

    def answer(self, verdict: Literal["proved", "bounded"], **found: Any) -> HankelPattern:
        found |= {"notes": self.source.notes, "normalized": self.normalized}
        found["parameters"] = self.source.parameters
        return HankelPattern(verdict, self.field.modulus, self.shift, **found)


def find_pattern(
    source: Seq,
    modulus: int | None,
    shift: int,
    orders: int | None,
    progress: Progress,
    *,
    normalized: bool = False,
) -> HankelPattern:
    """The pattern over the field of the terms, or that of H_n/2^(n-1) modulo 2 from exact terms."""
    if normalized and source.modulus == 2:
        raise InputError(
            "the terms are residues modulo 2, where nothing can be divided by 2; give them as "
            "integers or signs"
        )
    table, series = _Table(source, Domain(modulus), shift, normalized, progress), source
    if source.parameters:
        return _with_parameters(table, orders)
    if table.reduced_late:
        if not (source.possible_letters or {0}) <= {1, -1}:
            reason = "modulo 2, proofs for H_n/2^(n-1) are for infinite sequences of signs"
            return _observe(table, orders, reason, may_end=False)
        series = signs_to_bits(source).residues(2)
    try:
        equation, outgrown = series.as_equation(modulus), None
    except GrowthError as error:
        equation, outgrown = None, str(error)
    if equation is None or equation.degree > 2 or shift > MAX_SHIFT:
        reason = outgrown or _obstacle(source, equation)
    elif (proof := _prove(table, series, equation)) is None:
        reason = (
            "the series is quadratic, but no proof was found; modulo a prime there always is one"
        )
    else:
        return _proved(table, proof, orders)
    if (proof := _of_fraction(table)) is not None:
        return _proved(table, proof, orders)
    irrational = equation is not None and equation.degree > 1
    return _observe(table, orders, reason, may_end=not (irrational or table.reduced_late))


def _of_fraction(table: _Table) -> Proof | None:
    """The product, for a sequence that is given by its continued fraction."""
    plain = not (table.field.modulus or table.shift or table.normalized)
    if not plain or (levels := table.source.as_levels()) is None:
        return None
    with suppress(GrowthError):
        return prove_product(levels, table.source.parameters)
    return None


def _with_parameters(table: _Table, orders: int | None) -> HankelPattern:
    """Nothing is fitted to determinants with parameters."""
    source, equation = table.source, table.source.as_family()
    if reserved := {"n", "H"} & set(source.parameters):
        raise InputError(f"the theorem needs the letter {min(reserved)}; rename that parameter")
    proof = _of_fraction(table)
    plain = not (table.field.modulus or table.normalized)
    if proof is None and not (plain and equation and equation.degree == 2):
        raise InputError(
            f"the terms hold the parameter {source.parameters[0]}; give it a value. With "
            "parameters a pattern needs the rationals, no normalizing, and a quadratic "
            "equation, a formula with one square root, or an unshifted continued fraction"
        )
    table.field = domain_of(source.parameters)
    if proof is None and equation is not None:
        with suppress(GrowthError):
            proof = prove_family(source, equation, table.shift)
    if proof is not None:
        return _proved(table, proof, orders or _COMPARED_WITH_PARAMETERS)
    terms, _ = _terms(source, table.shift, orders or _COMPARED_WITH_PARAMETERS)
    reason = "no geometric or Somos-4 law was proved for the family; give the parameters values"
    return table.answer("bounded", reason=reason, _values=tuple(table.determinants(terms)))


def _proved(table: _Table, proof: Proof, orders: int | None) -> HankelPattern:
    values = _compare(table, proof, orders or _COMPARED[bool(table.source.modulus)])
    return table.answer("proved", _law=proof.law, _proof=proof, _values=values)


def _observe(table: _Table, orders: int | None, reason: str, *, may_end: bool) -> HankelPattern:
    """A fit, or what stands in its way."""
    source, field, shift = table.source, table.field, table.shift
    free, modulus = orders is None and source.length is None, source.modulus
    terms, finite = _terms(source, shift, orders)
    if free and modulus is None and _grow_fast(terms):
        terms, finite = terms[: len(terms) // 2], False
    values = tuple(table.determinants(terms))
    found, missing = fit(values, field, may_end=may_end)
    ends = found and ends_in_zeros(found.law) and (finite or not missing)
    if found and ends and (order := _after_zeros(source, shift, found.fitted - 1, len(terms))):
        reason += f"; the zeros from H_{found.fitted} on end at H_{order}, which is not 0"
        if free and source.possible_letters and 2 * order <= _MOST[bool(modulus)]:
            return _observe(table, 2 * order, reason, may_end=False)
        found, missing = fit(values, field, may_end=False)
    if found and missing and finite:
        more = terms_for_order(len(values) + missing) + shift - (source.length or len(list(source)))
        reason += (
            f". A {found.law.kind} pattern fits, but too few orders confirm it: "
            f"give more terms, at least {more}"
        )
    law, fitted, _ = found if found and not missing else (None, None, None)
    if law is None and modulus is None and not shift and not table.normalized:
        reason += _parities(source, values)
    return table.answer(
        "bounded", fitted=fitted, finite=finite, reason=reason, _law=law, _values=values
    )


def _after_zeros(source: Seq, shift: int, rank: int, count: int) -> int | None:
    """The order at which the zeros that follow H_rank end, if more than `count` terms show one.

    They go on just as far as the terms obey the recurrence of length `rank` that they begin with.
    """
    most = source.length or _AHEAD * count
    if source.possible_letters:
        most = max(most, _LEAST_AHEAD, min(_AHEAD * shift, _MOST_AHEAD))
    # A function may fail, or a limit be reached, among terms that nobody asked for.
    with suppress(InputError, LookupError):
        cursor, terms = source.cursor(shift + most), list[Number]()
        cursor.take(shift)
        while more := cursor.take(min(max(len(terms), count), most - len(terms))).tolist():
            checkpoint()
            terms += more
            fraction = pade(terms, max(rank - 1, 0), rank, modulus=source.modulus)
            if fraction.remainder_coefficient is not None:
                return fraction.remainder_order - rank + 1
    return None


def _parities(source: Seq, values: Sequence[Number]) -> str:
    """The way to the one pattern that these determinants are seen to have, if they have it."""
    signs = source.possible_letters == frozenset({1, -1})
    binary = signs or source.possible_letters == frozenset({0, 1})
    if binary and all(x % 2 == 1 for x in (normalize(values) if signs else values)):
        name = "H_n/2^(n-1)" if signs else "H_n"
        return f". So far {name} is odd; to settle that for every n, use 'apwen check'"
    return ""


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


def _prove(table: _Table, series: Seq, equation: Equation) -> Proof | None:
    field, shift = table.field, table.shift
    count = max(terms_needed(equation.rows, field), _QUOTED)
    terms = field.reduce(series.prefix(max(count, shift)))
    root = Root(equation.rows, tuple(terms[:count]), shift, field.modulus, table.normalized)
    return prove(root, terms, table.report)


def _compare(table: _Table, proof: Proof, orders: int) -> tuple[Number, ...]:
    """The first determinants from the sequence's own terms, which the pattern must give too."""
    terms, _ = _terms(table.source, table.shift, orders)
    values = table.determinants(terms)
    few = range(0) if table.source.parameters else range(1, min(orders, _BY_MATRICES) + 1)
    matrices = table.in_field([hankel_determinant(terms, n) for n in few])
    if (
        any(part.law.first(orders) != values for part in proof.parts)
        or values[: len(few)] != matrices
    ):
        raise AssertionError("the pattern disagrees with the determinants computed from the terms")
    return tuple(values)


def _terms(source: Seq, shift: int, orders: int | None) -> tuple[list[Number], bool]:
    """The terms from `shift` on that the orders need, and whether no other order is determined."""
    length, field = source.length, domain_of(source.parameters, source.modulus)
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
