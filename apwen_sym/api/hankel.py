"""Determinants, continued fractions, approximants and linear complexity of any sequence.

Each function takes `start`, `coding` and `slice` as `read_sequence` does, and raises
`TimeLimitError` after `timeout` seconds. Where the terms hold parameters, so do the results, as
expressions of SymPy.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, TypeVar

from apwen_sym.algebra.coercion import in_sympy
from apwen_sym.algebra.numbers import Number, as_count, residues
from apwen_sym.errors import InputError, LimitError, PrecisionError
from apwen_sym.hankel import complexity as _complexity
from apwen_sym.hankel import determinants as _determinants
from apwen_sym.hankel import fractions as _fractions
from apwen_sym.hankel import pade as _pade
from apwen_sym.hankel.complexity import LinearComplexity
from apwen_sym.hankel.euclid import check_size, size_limit
from apwen_sym.hankel.fractions import HFraction, JFraction, SFraction
from apwen_sym.hankel.pade import Pade
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Given, Reduction, Request
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, report, within
from apwen_sym.support.integers import as_integer
from apwen_sym.support.progress import Progress, silent

T = TypeVar("T")

MAX_SHIFT = 10**8
# How far past the terms that must be read a run of zeros is followed.
LOOK_AHEAD = 4096
_LOOK_AHEAD_WITH_PARAMETERS = 32
_LONG_RUN = 32


def hankel_determinants(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    shift: int = 0,
    normalized: bool = False,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> list[Number]:
    """[H_1, ..., H_n], where H_m = det(a_(shift+i+j)) over 0 <= i, j < m.

    The values are exact, ints where they are whole and Fractions elsewhere, or residues if there is
    a modulus. H_n takes shift + 2n - 1 terms; for a finite sequence n defaults to the highest order
    that it determines. A shift of -K puts K zeros in front.
    `normalized` gives H_m / 2^(m-1), divided before any reduction. Terms with
    parameters, such as "1, t, t^2+t", give factored expressions of SymPy.

    Terms that are residues, such as Sage's elements of GF(p), need their own modulus. Those of an
    `algebraic:` series are taken for the integers 0 and 1 without it, with a warning.

    All orders together cost O(log n) products of polynomials of degree 2n, zeros or no zeros.
    With `normalized` or a composite modulus, the work is done over the rationals.

    >>> hankel_determinants("thue-morse", 10)
    [1, -2, 4, 8, -16, -32, -64, 128, -256, -1536]
    >>> hankel_determinants("thue-morse", 10, normalized=True)
    [1, -1, 1, 1, -1, -1, -1, 1, -1, -3]
    >>> hankel_determinants([1, 1, 2, 5, 14, 42, 132], shift=2)
    [2, 3, 4]
    """
    with within(timeout, progress):
        request = Request.of(sequence, start, coding, slice, modulus)
        given = request.read(Reduction.RESULTS if normalized else Reduction.TERMS)
        values, quotients = determinants_of(given, n, shift, normalized=normalized)
        return _for_caller(values if quotients is None else quotients, sequence, given.sequence)


def determinants_of(
    given: Given, n: int | None, shift: int, *, normalized: bool = False
) -> tuple[list[Number], list[Number] | None]:
    """H_1, ..., H_n, and with `normalized` also each H_m / 2^(m-1)."""
    n, shift, purpose = _order(given.sequence, n, shift)
    working = None if normalized else given.modulus
    taken = _take_array(given.sequence, _determinants.terms_for_order(n), working, purpose, shift)
    # Modulo 2, a list of the terms would cost a good part of the whole time.
    terms = taken.tobytes() if working == 2 and taken.dtype == np.int8 else taken.tolist()
    values = _determinants.determinants(terms, n, modulus=working, progress=report)
    if not normalized:
        return values, None
    quotients = _determinants.normalize(values)
    return _reduce_exact(values, given.modulus), _reduce_exact(quotients, given.modulus)


def as_shift(shift: int) -> int:
    """A shift of K leaves out the first K terms, and one of -K puts K zeros in front."""
    return as_integer(shift, "the shift", least=-MAX_SHIFT, limit=MAX_SHIFT)


def _order(source: Seq, n: int | None, shift: int) -> tuple[int, int, str]:
    """The last order and the shift, checked, and what to call them in an error."""
    shift = as_shift(shift)
    if n is None:
        n = max((_length(source, "the order n") - shift + 1) // 2, 1)
    n = as_count(n, "the order")
    return n, shift, f"H_{n} with a shift of {shift}" if shift else f"H_{n}"


def _reduce_exact(values: list[Number], modulus: int | None) -> list[Number]:
    """The residues of values that were computed over the rationals, if there is a modulus."""
    if modulus is None:
        return values
    try:
        return list(residues(values, modulus))
    except InputError:
        raise InputError(
            "one of the values has no residue, as its denominator shares a factor with the "
            "modulus; drop the modulus to see it"
        ) from None


def hankel_valuations(
    sequence: object,
    n: int | None = None,
    *,
    shift: int = 0,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> list[int | None]:
    """The 2-adic valuations of H_1, ..., H_n, with None where a determinant is zero.

    The arguments and the cost are those of `hankel_determinants` over the rationals.

    >>> hankel_valuations("rudin-shapiro", 6)
    [0, None, 2, 3, None, 5]
    """
    with within(timeout, progress):
        given = Request.of(sequence, start, coding, slice).read(Reduction.TERMS)
        refuse_valuations(given.modulus)
        given.require_numbers("a valuation")
        return _determinants.valuations(determinants_of(given, n, shift)[0])


def refuse_valuations(modulus: int | None) -> None:
    """Only exact values have them."""
    if modulus is not None:
        raise InputError("residues have no 2-adic valuations; drop the modulus or the valuations")


def jfraction(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> JFraction:
    """n levels of v_0 / (1 + u_1 x - v_1 x^2 / (1 + u_2 x - ...)), the J-fraction of Σ a_i x^i.

    They take 2n terms, and cost what H_1, ..., H_n do. For a finite sequence n defaults to half its
    length. If one of H_1, ..., H_n is zero the J-fraction does not exist, and the error says which.

    >>> fraction = jfraction("thue-morse", 4)
    >>> fraction.u, fraction.v
    ((1, -1, 1, -1), (1, -2, 1, -1))
    >>> fraction.terms()
    [1, -1, -1, 1, -1, 1, 1, -1]
    """
    with within(timeout, progress):
        source, modulus = _read(sequence, start, coding, slice, modulus)
        if n is None:
            n = max(_length(source, "the number of levels n") // 2, 1)
        n = as_count(n, "the number of levels")
        terms = _take(source, 2 * n, modulus, f"level {n} of a J-fraction")
        found = _fractions.jfraction(terms, n, modulus=modulus, progress=report)
        return _for_caller(found, sequence, source)


def sfraction(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> SFraction:
    """n levels of c_0 / (1 - c_1 x / (1 - c_2 x / (1 - ...))), the S-fraction of Σ a_i x^i.

    They take n + 1 terms, and cost what the determinants of those do. For a finite sequence n
    defaults to all that it determines. If c_j is zero, then either the terms are those of the
    fraction that ends there, and the later c are zero too, or the error says that there is none.

    >>> sfraction([1, 1, 2, 6, 24]).c
    (1, 1, 2, 2)
    """
    with within(timeout, progress):
        source, modulus = _read(sequence, start, coding, slice, modulus)
        if n is None:
            n = max(_length(source, "the number of levels n") - 1, 1)
        n = as_count(n, "the number of levels")
        terms = _take(source, n + 1, modulus, f"level {n} of an S-fraction")
        found = _fractions.sfraction(terms, modulus=modulus, progress=report)
        return _for_caller(found, sequence, source)


def hfraction(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> HFraction:
    """n levels of Han's H-fraction, which every series has: one level for each non-zero H_m.

    For a finite sequence n defaults to all the levels that it determines in full. A level takes
    2k + 2 terms, where k is not known in advance. So up to 64n + 4096 terms are read, in portions
    that double, and the cost is about twice that of the determinants on the terms that were needed.
    The fraction of a series that is known to be rational ends, and so may have fewer than n levels.

    >>> fraction = hfraction("rudin-shapiro", 3)
    >>> fraction.k, fraction.v, fraction.u
    ((0, 1, 0), (1, -2, -1), ((-1,), (2, 3), (-1,)))
    """
    with within(timeout, progress):
        source, modulus = _read(sequence, start, coding, slice, modulus)
        if n is None:
            terms = _take(
                source, _length(source, "the number of levels n"), modulus, "the H-fraction"
            )
            found = _fractions.hfraction(terms, modulus=modulus, progress=report)
        else:
            found = _first_levels(source, as_count(n, "the number of levels"), modulus)
        return _for_caller(found, sequence, source)


def _first_levels(source: Seq, n: int, modulus: int | None) -> HFraction:
    """n levels of the H-fraction, or all of them if it is proved to have fewer."""
    count = 2 * n
    check_size(count, modulus)
    reach = min(
        source.length or (2 if source.parameters else 32) * count + _look_ahead(source),
        size_limit(modulus),
    )
    while True:
        terms = _take_up_to(source, count)
        try:
            return _fractions.hfraction(terms, n, modulus=modulus, progress=report)
        except PrecisionError:
            if len(terms) < count:
                raise
            if count >= _LONG_RUN and (whole := _whole_fraction(source, terms, modulus)):
                return whole
            if count >= reach:
                raise
        count = min(2 * count, reach)


def _whole_fraction(source: Seq, terms: list[Any], modulus: int | None) -> HFraction | None:
    """The finite H-fraction of a series that is known to be rational, if these terms hold it.

    A quotient of polynomials of degree h at most has H_m = 0 for all m > h + 1.
    """
    found = _fractions.hfraction(terms, modulus=modulus)
    # Finding an equation can be a long search, so the terms must suggest one.
    if source.length is None and 2 * found.precision <= len(terms):
        with suppress(LimitError):
            equation = source.as_equation(modulus)
            if equation and equation.degree == 1 and len(terms) >= 2 * equation.height + 2:
                return found
    return None


def pade(
    sequence: object,
    p: int,
    q: int,
    *,
    modulus: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Pade:
    """The Padé approximant [p/q] of f = Σ a_i x^i, with the leading term of its remainder.

    It is P/Q with deg P <= p, deg Q <= q, Q(0) = 1 and f - P/Q = O(x^(p+q+1)); the error says so
    where there is none. It takes p + q + 1 terms, and costs about what H_1, ..., H_q do. The
    remainder's leading term is sought in as many terms again, and 4096 more.

    >>> approximant = pade("thue-morse", 1, 2)
    >>> print(approximant)
    (1 - x) / (1 + x^2)
    >>> approximant.remainder_coefficient, approximant.remainder_order
    (-2, 4)
    """
    with within(timeout, progress):
        source, modulus = _read(sequence, start, coding, slice, modulus)
        p, q = as_count(p, "the numerator's degree"), as_count(q, "the denominator's degree")
        needed = p + q + 1
        check_size(max(2 * q, needed), modulus)
        # Nearly always the remainder shows at once, and later terms may be costly to make.
        for count in (needed + (2 if source.parameters else 16), 2 * needed + _look_ahead(source)):
            terms = _take_up_to(source, count)
            found = _pade.pade(terms, p, q, modulus=modulus, progress=report)
            if found.remainder_coefficient is not None or len(terms) < count:
                break
        return _for_caller(found, sequence, source)


def linear_complexity(
    sequence: object,
    n: int | None = None,
    *,
    modulus: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> LinearComplexity:
    """The linear complexity profile and a minimal polynomial of the first n terms.

    For a finite sequence n defaults to its length. The field is Q unless there is a modulus, so
    give `modulus=2` for a stream of bits. It costs O(log n) products of polynomials of degree n.

    >>> found = linear_complexity("1101011110001", modulus=2)
    >>> found.complexity, found.minimal_polynomial
    (4, (1, 1, 0, 0, 1))
    >>> linear_complexity("period-doubling", 1000, modulus=2).perfect
    True
    """
    with within(timeout, progress):
        source, modulus = _read(sequence, start, coding, slice, modulus)
        n = _length(source, "the number of terms n") if n is None else n
        terms = _take(source, as_count(n, "the number of terms"), modulus, "this profile")
        found = _complexity.linear_complexity(terms, modulus=modulus, progress=report)
        return _for_caller(found, sequence, source)


def _read(sequence: object, *options: Any) -> tuple[Seq, int | None]:
    """The sequence and the modulus, for a method that reduces the terms itself."""
    given = Request.of(sequence, *options).read(Reduction.TERMS)
    return given.sequence, given.modulus


def _for_caller(result: T, sequence: object, source: Seq) -> T:
    """A command prints what holds parameters as it is, and Python's users get it from SymPy."""
    return in_sympy(result) if source.parameters and not isinstance(sequence, Request) else result


def _look_ahead(source: Seq) -> int:
    return _LOOK_AHEAD_WITH_PARAMETERS if source.parameters else LOOK_AHEAD


def _length(source: Seq, size: str) -> int:
    if source.length is None:
        raise InputError(f"the sequence has no known end; give {size}")
    return source.length


def _take(source: Seq, count: int, modulus: int | None, purpose: str, shift: int = 0) -> list[Any]:
    terms: list[Any] = _take_array(source, count, modulus, purpose, shift).tolist()
    checkpoint()
    return terms


def _take_array(source: Seq, count: int, modulus: int | None, purpose: str, shift: int) -> Array:
    if source.length is not None:
        _determinants.require_terms(source.length, shift + count, purpose)
    check_size(count, modulus)
    terms = source.array(max(shift + count, 0))[max(shift, 0) :]
    return terms if shift >= 0 else np.concatenate((np.zeros(min(-shift, count), np.int8), terms))


def _take_up_to(source: Seq, count: int) -> list[Any]:
    return list(source.cursor(count).take(count).tolist())
