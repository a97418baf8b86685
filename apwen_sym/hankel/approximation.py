"""The value f(1/b) of a series with a Mahler equation of order 1, and rationals close to it.

The series must not be rational. Every real number is a ball of FLINT's that surely contains it.
"""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.algebra.polynomials import Polynomial, valuation
from apwen_sym.algebra.printing import short_repr
from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.euclid import check_size
from apwen_sym.hankel.pade import pade
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.integers import as_integer, excerpt

MAX_DIGITS = 10_000_000
SHOWN_DIGITS = 10
_GUARD_BITS = 64
_PRECISION_LOCK = threading.RLock()


class PoleError(InputError):
    """The Padé approximant has a pole just where it was to be evaluated."""


@dataclass(frozen=True)
class Approximation:
    """A rational r/s close to f(1/b), in lowest terms.

    The equation of f, used m times, gives f(1/b) from f(1/b^(d^m)), and the Padé approximant
    [n-1/n] stands for that.
    `error` is a ball around |f(1/b) - r/s| that excludes zero. `exponent` is a ball around the ν
    with error = 1/s^ν, or None if s = 1.

    >>> close = approximation(FirstOrder.product([1, -1], 2), 2, 2, 3)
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


def value_at(f: FirstOrder, b: int, digits: int = 50) -> arb:
    """f(1/b), as a ball with at least `digits` correct digits.

    >>> value_at(FirstOrder.product([1, -1], 2), 2, 20).str(20, radius=False)
    '0.35018386543956960887'
    """
    b, digits = as_base(f, b), as_integer(digits, "the number of digits", least=1)
    if digits > MAX_DIGITS:
        raise LimitError(f"values are limited to {MAX_DIGITS:,} digits; ask for fewer")
    bits = math.ceil(digits * math.log2(10))
    return _accurate(lambda n: _value(f, b, n), bits + _GUARD_BITS, bits + _GUARD_BITS // 2)


def approximation(f: FirstOrder, b: int, n: int, m: int) -> Approximation:
    """The approximation of f(1/b) from [n-1/n] and m uses of the functional equation.

    Its denominator has about n d^m log10(b) digits. As m grows, the exponent comes to be at least
    1 + (v - α)/(n + β), where (n, v) is a gap.
    """
    b = as_base(f, b)
    n, m = as_integer(n, "the order n", least=1), as_integer(m, "the depth m", least=0)
    check_approximation_size(f, b, n, m)
    approximant, x = pade(f.terms(2 * n), n - 1, n), fmpq(1, fmpz(b) ** f.d**m)
    if not (bottom := _exactly(Q.polynomial(approximant.denominator), x.q)):
        raise PoleError(f"[{n - 1}/{n}] has a pole at this point; take another order or depth")
    rational = _exactly(Q.polynomial(approximant.numerator), x.q) / bottom
    for j in watched(reversed(range(m))):
        times, over, plus = (_exactly(row, fmpz(b) ** f.d**j) for row in f.in_x)
        rational = (times * rational + plus) / over
    expected = 2 * n * x.q.bit_length() + 2 * _GUARD_BITS
    distance = _accurate(
        lambda bits: abs(_value(f, b, bits) - arb(rational)), expected, _GUARD_BITS
    )
    with precision(_GUARD_BITS):
        error = +distance
        exponent = None if rational.q == 1 else -error.log() / arb(rational.q).log()
    return Approximation(n, m, int(rational.p), int(rational.q), error, exponent)


def as_base(f: FirstOrder, b: object) -> int:
    """An integer b at which f(1/b) converges to an irrational number."""
    if (whole := as_integer(b, "b", least=2)) < f.least_b:
        raise InputError(f"the series may diverge at 1/b for b < {excerpt(f.least_b)}; raise b")
    if whole in f.vanishing:
        raise InputError(
            f"for b = {excerpt(whole)} the factor of f(x^{f.d}) in the equation is 0 at some "
            f"x = 1/b^({f.d}^m), so f(1/b) is rational; take another b"
        )
    return whole


def check_approximation_size(f: FirstOrder, b: int, n: int, m: int) -> None:
    """Refuse an approximation whose error would take more digits than the limit to resolve."""
    check_size(2 * n, None)
    if m > 64 or max(2 * n, f.alpha, f.beta) * f.d**m > MAX_DIGITS / math.log10(b):
        raise LimitError(
            f"the approximation at this order and depth is correct to over {MAX_DIGITS:,} digits, "
            "which is the limit; lower the order or the depth"
        )


def _exactly(polynomial: Polynomial, base: fmpz) -> fmpq:
    """Its value at 1/base."""
    checkpoint()
    top = fmpz_poly(polynomial.numer().coeffs()[::-1])(base)
    return fmpq(top, base ** max(polynomial.degree(), 0) * polynomial.denom())


def _accurate(compute: Callable[[int], arb], bits: int, wanted: int) -> arb:
    """A number that is not 0 to `wanted` significant bits, at whatever precision that takes."""
    while bits < 16 * MAX_DIGITS:
        with precision(bits):
            if (ball := compute(bits)).rel_accuracy_bits() >= wanted:
                return ball
        bits *= 2
    raise LimitError("resolving this number is past the limit on digits; ask for less")


def _value(f: FirstOrder, b: int, bits: int) -> arb:
    """f(1/b), where f = head + x^n·g, and g = (A'·g(x^d) + C')/B' with A'(0) = 0 and B'(0) ≠ 0."""
    head, n = Q.polynomial(f.head), len(f.head)
    times, over, plus = f.in_x
    low, plus = valuation(over), plus + times * Q.dilate(head, 1, f.d) - over * head
    rows = [
        row.right_shift(low + n) for row in (times.left_shift(n * f.d), over.left_shift(n), plus)
    ]
    bases = [fmpz(b)]
    while (bases[-1].bit_length() - 1) * f.d <= bits:
        bases.append(bases[-1] ** f.d)
    # For 0 <= x <= 2^-bits these hold A', B' and C'. If |A'/B'| < 1/2 there, |g| <= 2·max |C'/B'|.
    times, over, plus = (_near(row, None, bits) for row in rows)
    if not abs(times / over) < 0.5:
        return arb("nan")
    g = (times * arb(0, 2 * abs(plus / over).upper()) + plus) / over
    for base in reversed(bases):
        times, over, plus = (_near(row, base, bits) for row in rows)
        g = (times * g + plus) / over
    return arb(_exactly(head, bases[0])) + g / arb(b) ** n


def _near(polynomial: Polynomial, base: fmpz | None, bits: int) -> arb:
    """Its value at 1/base, or without a base its values from 0 to 2^-bits."""
    checkpoint()
    whole = polynomial.numer()
    kept = whole.coeffs()[: 1 if base is None else bits // (base.bit_length() - 1) + 1]
    value = arb(fmpz_poly(kept[::-1])(base or 0)) / arb(base or 1) ** max(len(kept) - 1, 0)
    # The powers that are left out are x^t <= 2^-bits and those after it, which add up to 2·x^t.
    rest = arb(0, arb(2) ** (whole.height_bits() + 1 - bits)) if len(kept) < len(whole) else 0
    ball: arb = (value + rest) / polynomial.denom()
    return ball
