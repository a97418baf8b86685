"""Theorem 1.3 in numbers: the value f(1/b) of a type II product, and rationals close to it.

Here f(z) = P(z) P(z^p) P(z^(p^2)) ..., and P has the p coefficients v_0 = 1, v_1, ..., each +1 or
-1. Every real number is a ball of FLINT's that is certain to contain it.
"""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import as_numbers
from apwen_sym.algebra.printing import short_repr
from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.euclid import check_size
from apwen_sym.hankel.pade import pade
from apwen_sym.support.integers import as_integer

MAX_DIGITS = 10_000_000
SHOWN_DIGITS = 10
_GUARD_BITS = 64
_PRECISION_LOCK = threading.RLock()


@dataclass(frozen=True)
class Approximation:
    """The rational r/s = P(1/b) P(1/b^p) ... P(1/b^(p^(m-1))) [n-1/n](1/b^(p^m)), in lowest terms.

    It comes from f(z) = P(z) f(z^p), used m times, and the Padé approximant [n-1/n] of f.
    `error` is a ball around |f(1/b) - r/s| that excludes zero. `exponent` is a ball around the ν
    with error = 1/s^ν, or None if s = 1.

    >>> close = approximation([1, -1], 2, 2, 3)
    >>> close.numerator, close.denominator
    (22950, 65537)
    >>> close.error.str(3, radius=False), close.exponent.str(3, radius=False)
    ('1.63e-10', '2.03')
    """

    n: int
    m: int
    numerator: int
    denominator: int
    error: arb
    exponent: arb | None

    def __repr__(self) -> str:
        return short_repr(self)

    def to_json(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "m": self.m,
            "numerator": self.numerator,
            "denominator": self.denominator,
            "error": self.error.str(SHOWN_DIGITS),
            "exponent": None if self.exponent is None else self.exponent.str(SHOWN_DIGITS),
        }


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Compute with balls of so many bits. FLINT has one precision for all threads: they queue."""
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


def product_value(signs: Sequence[int], b: int, digits: int = 50) -> arb:
    """f(1/b) for the signs v_0, ..., v_(p-1), as a ball with at least `digits` correct digits.

    >>> product_value([1, -1], 2, 20).str(20, radius=False)
    '0.35018386543956960887'
    """
    signs, b = _as_signs(signs), as_integer(b, "b", least=2)
    digits = as_integer(digits, "the number of digits", least=1)
    if digits > MAX_DIGITS:
        raise LimitError(f"values are limited to {MAX_DIGITS:,} digits; ask for fewer")
    return _value(signs, b, math.ceil(digits * math.log2(10)) + _GUARD_BITS)


def approximation(signs: Sequence[int], b: int, n: int, m: int) -> Approximation:
    """The approximation of f(1/b) from [n-1/n] and m uses of the functional equation.

    Its denominator has about n p^m log10(b) digits. If H_n and H_(n+1) are not zero, as for every
    apwenian product, its exponent tends to at least 2 as m grows.
    """
    signs, b = _as_signs(signs), as_integer(b, "b", least=2)
    n, m = as_integer(n, "the order n", least=1), as_integer(m, "the depth m", least=0)
    check_approximation_size(len(signs), b, n, m)
    base, rational = fmpz(b), fmpq(1)
    for _ in range(m):
        rational *= _at_reciprocal(signs, base)
        base **= len(signs)
    rational *= _pade_value(signs, n, base)
    error = _distance(signs, b, rational, 2 * n * base.bit_length())
    with precision(_GUARD_BITS):
        exponent = None if rational.q == 1 else -error.log() / arb(rational.q).log()
    return Approximation(n, m, int(rational.p), int(rational.q), error, exponent)


def check_approximation_size(p: int, b: int, n: int, m: int) -> None:
    """Refuse an approximation whose error would take more digits than the limit to resolve."""
    check_size(2 * n, None)
    if m > 64 or 2 * n * p**m > MAX_DIGITS / math.log10(b):
        raise LimitError(
            f"the approximation at this order and depth is correct to over {MAX_DIGITS:,} digits, "
            "which is the limit; lower the order or the depth"
        )


def _as_signs(signs: Sequence[int]) -> list[int]:
    values = as_numbers(signs)
    if len(values) < 2 or values[0] != 1 or not set(values) <= {1, -1}:
        raise InputError("a product needs at least two signs, each 1 or -1 and the first 1")
    return [int(value) for value in values]


def _at_reciprocal(coefficients: list[int], base: fmpz) -> fmpq:
    return fmpq(fmpz_poly(coefficients[::-1])(base), base ** (len(coefficients) - 1))


def _pade_value(signs: list[int], n: int, base: fmpz) -> fmpq:
    terms = [1]
    for i in range(1, 2 * n):
        terms.append(terms[i // len(signs)] * signs[i % len(signs)])
    approximant, field, z = pade(terms, n - 1, n), Domain(None), fmpq(1, base)
    bottom = field.polynomial(approximant.denominator)(z)
    if not bottom:
        raise InputError(f"[{n - 1}/{n}] has a pole at this point; take another order or depth")
    value: fmpq = field.polynomial(approximant.numerator)(z) / bottom
    return value


def _value(signs: list[int], b: int, bits: int) -> arb:
    """f(1/b) to nearly `bits` significant bits."""
    p, base = len(signs), fmpz(b)
    with precision(bits):
        # The first factor can be as small as 2^(1-p), so it is taken whole.
        value = arb(fmpz_poly(signs[::-1])(base)) / arb(base) ** (p - 1)
        # Terms of size at most z^t, z^(t+1), ... add up to at most 2 z^t, as z <= 1/2. So when
        # z^t < 2^-bits, all that is left out of f(z) is within `tail`.
        tail = arb(0, arb(2) ** (1 - bits))
        while (base.bit_length() - 1) * p <= bits:
            base **= p
            kept = signs[: bits // (base.bit_length() - 1) + 1]
            value *= arb(fmpz_poly(kept[::-1])(base)) / arb(base) ** (len(kept) - 1) + tail
        return value * (1 + tail)


def _distance(signs: list[int], b: int, rational: fmpq, expected_bits: int) -> arb:
    """|f(1/b) - rational| to a good relative accuracy, at whatever precision that takes."""
    for doubling in range(5):
        bits = (expected_bits + 2 * _GUARD_BITS) << doubling
        with precision(bits):
            error = abs(_value(signs, b, bits) - arb(rational))
        if error.rel_accuracy_bits() >= _GUARD_BITS:
            with precision(_GUARD_BITS):
                return +error
    raise InputError(
        f"the approximation agrees with f(1/b) to {bits} bits, as when f is a rational function; "
        "give an apwenian product"
    )
