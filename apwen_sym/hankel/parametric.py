"""The levels of the H-fraction of terms that hold parameters, with as few fractions as can be.

The answers are those for parameters in general: at a value that makes a v zero, they may differ.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from apwen_sym.algebra.factoring import factoring_work
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.algebra.ratios import Ratio, RatioField
from apwen_sym.support.progress import Progress


def parametric_digits(
    terms: Sequence[object], field: RatioField, progress: Progress
) -> list[Ratio]:
    """What `euclid.digits_of` gives for numbers."""
    digits: list[Ratio] = []
    for k, v in _levels(terms, field, digits):
        digits += [*[field.scalar(0)] * k, v]
        field.note_step((len(terms) + 1) // 2)
        progress(len(digits), len(terms))
    return digits + [field.scalar(0)] * (len(terms) - len(digits))


def parametric_determinants(
    terms: Sequence[object], field: RatioField, progress: Progress
) -> list[Ratio]:
    """H_1, ..., H_n from 2n - 1 terms, in O(n²) products and gcds of polynomials."""
    n, pivot, value = (len(terms) + 1) // 2, field.scalar(1), field.scalar(1)
    values: list[Ratio] = []
    for k, v in _levels(terms, field, None):
        if len(values) + k >= n:
            break
        pivot *= v
        value *= -(pivot ** (k + 1)) if k % 4 in (1, 2) else pivot ** (k + 1)
        values += [*[field.scalar(0)] * k, value]
        # It will be shown factored.
        field.spend(factoring_work(value.top) + factoring_work(value.bottom))
        for _ in range(k + 1):
            field.note_step(n)
        progress(len(values), n)
    return values + [field.scalar(0)] * (n - len(values))


def _levels(
    terms: Sequence[object], field: RatioField, digits: list[Ratio] | None
) -> Iterator[tuple[int, Ratio]]:
    """k and v of each level. After each, the coefficients of its -u are added to `digits`.

    The series of a level is scale·a/(b/b_0), for the series a and b, whose terms are polynomials.
    Each a is cleared of its common factor, as that keeps the polynomials small. As with
    subresultants, that factor is mostly the square of the b_0 of the level before.
    """
    a, common = field.cleared([field.scalar(term) for term in terms])
    b = [field.one] + [field.one * 0] * len(a)
    scale, likely = field.normalised(field.one, common), field.one
    while (k := next((i for i, c in enumerate(a) if c), None)) is not None:
        likely, a = _without_factor(a[k:], likely, field)
        common, a = _without_factor(a, a[0], field)
        for factor in (likely, common, a[0]):
            scale *= Ratio(field, factor, field.one)
        yield k, scale
        rest, divisor = b[: len(a)], b[0]
        primitive = b[0] if field.modulus else b[0] / b[0].content()
        likely = field.times(primitive, primitive)
        for i in range(min(k + 2, len(a))):
            if i and digits is not None:
                digits.append(field.lowest(-rest[i], divisor))
            ratio = field.lowest(rest[i], a[0])
            divisor = field.times(divisor, ratio.bottom)
            rest[i:] = [
                field.times(ratio.bottom, r) - field.times(ratio.top, c)
                for r, c in zip(rest[i:], a, strict=False)
            ]
        a, b, scale = rest[k + 2 :], a, field.normalised(-field.one, divisor)


def _without_factor(
    row: list[Multivariate], common: Multivariate, field: RatioField
) -> tuple[Multivariate, list[Multivariate]]:
    """The greatest factor of `common` that divides all of a row, and the row without it."""
    quotients: list[Multivariate] = []
    for entry in row:
        if (quotient := field.exact_quotient(entry, common)) is None:
            smaller = field.gcd(common, entry)
            extra, common = common / smaller, smaller
            quotients, quotient = [field.times(q, extra) for q in quotients], entry / common
        quotients.append(quotient)
    return common, quotients
