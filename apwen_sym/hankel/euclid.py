"""Euclid's algorithm on a power series: the one engine under this subpackage.

It turns N terms into N *digits*, of which the t-th depends on the terms 0..t alone. The digits
spell out the H-fraction (see fractions.py), level after level:

    k zeros,  v (not zero),  the k + 1 coefficients of -u.

The state is a series g/f with f(0) = 1, and a counter `delta` that is positive while v is
sought. One step reads the digit c = g(0) and replaces (f, g) by

    (g/c, (g/c - f)/x)   if c is the v that was sought,
    (f, (g - c f)/x)     otherwise.

These are the division steps of Bernstein and Yang. As n steps look at only n coefficients and
act linearly, the first half of them can be done on half the coefficients and then applied to the
rest as one 2 x 2 matrix. That takes O(log N) rounds of polynomial products of total length O(N).
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from apwen_sym.errors import LimitError
from apwen_sym.hankel.field import Field, Number, Polynomial, Scalar
from apwen_sym.hankel.packed import binary_digits
from apwen_sym.support.progress import Progress, silent

MAX_TERMS_RATIONAL = 40_000
MAX_TERMS_MODULAR = 20_000_000

# The matrix (a, b, c, d) of n steps takes (f, g) to (a f + b g, c f + d g) / x^n.
_Matrix: TypeAlias = tuple[Polynomial, Polynomial, Polynomial, Polynomial]


def check_size(count: int, modulus: int | None) -> None:
    """Refuse a computation on more terms than the stated limit."""
    if modulus is None and count > MAX_TERMS_RATIONAL:
        raise LimitError(
            f"exact computations are limited to {MAX_TERMS_RATIONAL:,} terms, which is order "
            f"{MAX_TERMS_RATIONAL // 2:,}; ask for a lower order, or work modulo a prime"
        )
    if count > MAX_TERMS_MODULAR:
        raise LimitError(
            f"computations modulo a prime are limited to {MAX_TERMS_MODULAR:,} terms, which is "
            f"order {MAX_TERMS_MODULAR // 2:,}; ask for a lower order"
        )


def digits_of(
    terms: Sequence[Number], field: Field, progress: Progress = silent
) -> Sequence[Scalar]:
    """The digits of terms that `field.reduce` has passed."""
    check_size(len(terms), field.modulus)
    if field.modulus == 2:
        return binary_digits(terms, progress)
    return _Euclid(field, len(terms), progress).run(field.polynomial(terms))


def levels(digits: Sequence[Scalar]) -> Iterator[tuple[int, int]]:
    """Yield (k, t) for each level whose v, which is digits[t], is known.

    The level ends with digits[t + k + 1], which for the last one may not be there.
    """
    start = t = 0
    count = len(digits)
    while t < count:
        if digits[t]:
            k = t - start
            yield k, t
            start = t = t + k + 2
        else:
            t += 1


class _Euclid:
    def __init__(self, field: Field, count: int, progress: Progress) -> None:
        self.one = field.polynomial([1])
        self.leaf = 32 if field.modulus is None else 64
        self.count = count
        self.progress = progress
        self.delta = 1
        self.digits: list[Scalar] = []

    def run(self, series: Polynomial) -> list[Scalar]:
        f, g, n = self.one, series, self.count
        while n > self.leaf:
            half = n // 2
            f, g = _apply(self.matrix(f, g, half), f, g, half, n)
            n -= half
        self.steps(f, g, n)
        return self.digits

    def matrix(self, f: Polynomial, g: Polynomial, n: int) -> _Matrix:
        """Take n steps, and return their matrix."""
        f, g = f.truncate(n), g.truncate(n)
        if n <= self.leaf:
            # The rows of the matrix ride in the high coefficients, so a step stays three calls.
            f, g = self.steps(f + self.one.left_shift(2 * n), g + self.one.left_shift(3 * n + 1), n)
            a, c = f.right_shift(n).truncate(n + 1), g.right_shift(n).truncate(n + 1)
            return a, f.right_shift(2 * n + 1), c, g.right_shift(2 * n + 1)
        half = n // 2
        a, b, c, d = first = self.matrix(f, g, half)
        p, q, r, s = self.matrix(*_apply(first, f, g, half, n), n - half)
        return p * a + q * c, p * b + q * d, r * a + s * c, r * b + s * d

    def steps(self, f: Polynomial, g: Polynomial, n: int) -> tuple[Polynomial, Polynomial]:
        delta, record = self.delta, self.digits.append
        for _ in range(n):
            digit = g[0]
            record(digit)
            if digit and delta > 0:
                g /= digit
                f, g, delta = g, g - f, -delta
            elif digit:
                g -= f * digit
            g = g.right_shift(1)
            delta += 1
        self.delta = delta
        self.progress(len(self.digits), self.count)
        return f, g


def _apply(
    matrix: _Matrix, f: Polynomial, g: Polynomial, steps: int, n: int
) -> tuple[Polynomial, Polynomial]:
    """The state after the matrix's steps, from n coefficients of the state before them."""
    a, b, c, d = matrix
    return (
        (a.mul_low(f, n) + b.mul_low(g, n)).right_shift(steps),
        (c.mul_low(f, n) + d.mul_low(g, n)).right_shift(steps),
    )
