"""Every Hankel determinant of a sequence at once."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, cast

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import (
    Number,
    as_count,
    as_modulus,
    as_numbers,
    is_number,
    is_prime,
    residues,
)
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.errors import PrecisionError
from apwen_sym.hankel.euclid import check_size, digits_of, levels
from apwen_sym.hankel.growth import Growth, TooLong
from apwen_sym.hankel.multimodular import determinants_by_primes
from apwen_sym.hankel.packed import binary_determinants
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.progress import Progress, silent


def determinants(
    terms: Sequence[Number],
    n: int | None = None,
    *,
    modulus: int | None = None,
    progress: Progress = silent,
) -> list[Number]:
    """H_1, ..., H_n, where H_m = det(terms[i + j]) over 0 <= i, j < m.

    H_n takes 2n - 1 terms, and n defaults to the highest order that the terms determine. With a
    composite modulus the determinants are found over the integers and then reduced.

    >>> determinants([1, -1, -1, 1, -1, 1, 1])
    [1, -2, 4, 8]
    >>> determinants([0, 0, 1, 0, 0, 0, 0], modulus=5)
    [0, 0, 4, 0]
    """
    n = (len(terms) + 1) // 2 if n is None else as_count(n, "the order")
    modulus = as_modulus(modulus)
    needed = terms_for_order(n)
    require_terms(len(terms), needed, f"H_{n}")
    if modulus is None or is_prime(modulus):
        check_size(needed, modulus)
        if modulus == 2 and isinstance(terms, bytes):
            return binary_determinants(terms[:needed], progress)
        field, used = coerce(terms[:needed], modulus)
        if field.parameters:
            from apwen_sym.hankel.parametric import parametric_determinants

            return cast(list[Any], parametric_determinants(used, cast(Any, field), progress))
        checkpoint()
        if modulus == 2:
            return binary_determinants(used, progress)
        if modulus is None and set(map(type, used)) == {int}:
            return _of_integers(used, n, progress)
        return _from_digits(digits_of(used, field, progress, with_u=False), n, field)
    # Residues near zero keep the integer determinants small.
    lifts = [r - modulus * (2 * r > modulus) for r in residues(as_numbers(terms[:needed]), modulus)]
    return list(residues(determinants(lifts, n, progress=progress), modulus))


def normalize(values: Sequence[Number]) -> list[Number]:
    """H_n / 2^(n-1) from the exact H_1, H_2, ... On signs these are integers.

    >>> normalize([1, -2, 4, 8, 8])
    [1, -1, 1, 1, Fraction(1, 2)]
    """
    return [_halved(value, i) for i, value in enumerate(watched(values))]


def _halved(value: Any, times: int) -> Any:
    if not is_number(value):
        return value / (1 << times)
    return Fraction(value, 1 << times) if value % (1 << times) else value.numerator >> times


def valuations(values: Sequence[Number]) -> list[int | None]:
    """The exponent of 2 in each value, or None for a zero.

    >>> valuations([-12, 0, Fraction(3, 2)])
    [2, None, -1]
    """
    return [
        (x.numerator & -x.numerator).bit_length() - (x.denominator & -x.denominator).bit_length()
        if x
        else None
        for x in values
    ]


def terms_for_order(n: int) -> int:
    """How many terms H_n depends on."""
    return max(2 * n - 1, 0)


def require_terms(count: int, needed: int, purpose: str) -> None:
    if count < needed:
        raise PrecisionError(
            f"{purpose} needs {needed} terms, but the sequence has only {count}; "
            "give more terms or ask for less"
        )


def _of_integers(terms: Sequence[int], n: int, progress: Progress) -> list[Number]:
    """Over the rationals, until their growth shows that primes would be faster."""
    field, growth = Domain(None), Growth(terms)
    try:
        return _from_digits(digits_of(terms, field, progress, growth.watch), n, field)
    except TooLong:
        spent, count = growth.seen, len(terms)

    def report(done: int, total: int | None) -> None:
        progress(spent + (count - spent) * done // (total or 1), count)

    return list(determinants_by_primes(terms, growth.bound, report))


def _from_digits(digits: Sequence[Scalar], n: int, field: Domain) -> list[Number]:
    """Han's formula: a level with k zeros skips k orders, where the determinant vanishes."""
    result: list[Number] = [0] * n
    order, pivot, determinant = 0, 1, 1
    number: Callable[[Scalar], Number] = field.number if field.modulus is None else int
    for k, t in watched(levels(digits)):
        order += k + 1
        if order > n:
            break
        pivot *= digits[t]
        if k:
            determinant *= -(pivot**k) if k % 4 in (1, 2) else pivot**k
        determinant *= pivot
        result[order - 1] = number(determinant)
    return result
