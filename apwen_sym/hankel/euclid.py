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

The products are FLINT's, but for primes of up to 63 bits, which have those of transforms.py.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias, cast

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_poly

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.errors import LimitError
from apwen_sym.hankel.modular import MAX_PRIME, ModularFactor, WordPrime
from apwen_sym.hankel.packed import binary_digits
from apwen_sym.hankel.transforms import Array, Halving
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.progress import Progress, silent

MAX_TERMS_RATIONAL = 40_000
# For a modulus of one machine word; a longer one has a share of it.
MAX_TERMS_MODULAR = 20_000_000
# Modulo an odd prime, FLINT's products are as fast as the FFT until the terms have so many bits.
MIN_BITS_FFT = 400_000

_State: TypeAlias = tuple[Polynomial, Polynomial]
# The matrix (a, b, c, d) of n steps takes (f, g) to (a f + b g, c f + d g) / x^n.
_Matrix: TypeAlias = tuple[Polynomial, Polynomial, Polynomial, Polynomial]


def size_limit(modulus: int | None) -> int:
    """The most terms that one computation takes."""
    if modulus is None:
        return MAX_TERMS_RATIONAL
    return MAX_TERMS_MODULAR // ((modulus.bit_length() + 63) // 64)


def check_size(count: int, modulus: int | None) -> None:
    if count > (limit := size_limit(modulus)):
        kind = "exact computations" if modulus is None else "computations with this modulus"
        raise LimitError(
            f"{kind} are limited to {limit:,} terms, which is order {limit // 2:,}; ask for less"
            + ", or work modulo a prime" * (modulus is None)
        )


def digits_of(
    terms: Sequence[Number],
    field: Domain,
    progress: Progress = silent,
    watch: Callable[[Sequence[Scalar]], None] | None = None,
    *,
    with_u: bool = True,
) -> Sequence[Scalar]:
    """The digits of terms that `field.reduce` has passed.

    Over the rationals, `watch` is shown the digits so far from time to time, and may raise.
    Without `with_u`, the digits that spell u may be wrong; that is faster.
    """
    check_size(len(terms), field.modulus)
    checkpoint()
    if field.parameters:
        from apwen_sym.hankel.parametric import parametric_digits

        return parametric_digits(terms, cast(Any, field), progress)
    if field.modulus == 2:
        return binary_digits(terms, progress)
    if (p := field.modulus) and p < MAX_PRIME and len(terms) * p.bit_length() > MIN_BITS_FFT:
        return _WordPrimeEuclid(_Euclid(field, len(terms), progress, with_u)).digits(terms)

    def report(done: int, total: int | None) -> None:
        progress(done, total)
        if watch:
            watch(engine.digits)

    engine = (_RationalEuclid if field.modulus is None else _Euclid)(field, len(terms), report)
    return engine.run(field.polynomial(terms))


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
    # Up to so many steps are taken one by one: in a leaf of the recursion, and at the very end.
    leaf = 128
    tail = 256

    def __init__(self, field: Domain, count: int, progress: Progress, with_u: bool = True) -> None:
        self.field, self.with_u = field, with_u
        self.one = field.polynomial([1])
        self.count = count
        self.progress = progress
        self.delta = 1
        self.digits: list[Scalar] = []

    def run(self, series: Polynomial) -> list[Scalar]:
        f, g, n = self.one, series, self.count
        while n > self.tail:
            half = n // 2
            f, g = _apply(self.matrix(f, g, half), f, g, half, n)
            n -= half
        self.steps(f, g, n, n)
        self.progress(len(self.digits), self.count)
        return self.digits

    def matrix(self, f: Polynomial, g: Polynomial, n: int) -> _Matrix:
        """Take n steps, and return their matrix."""
        checkpoint()
        f, g = f.truncate(n), g.truncate(n)
        if n <= self.leaf:
            return self.leaf_matrix(f, g, n, n)
        half = n // 2
        a, b, c, d = first = self.matrix(f, g, half)
        p, q, r, s = self.matrix(*_apply(first, f, g, half, n), n - half)
        rows = watched([(p, q, a, c), (p, q, b, d), (r, s, a, c), (r, s, b, d)])
        a, b, c, d = (u * x + v * y for u, v, x, y in rows)
        return a, b, c, d

    def leaf_matrix(self, f: Polynomial, g: Polynomial, n: int, batch: int) -> _Matrix:
        """The rows of the matrix ride in the high coefficients, so a step needs no more calls.

        Each batch of steps gives them just the room that it can use.
        """
        a, b, c, d = self.one, self.one * 0, self.one * 0, self.one
        while n:
            checkpoint()
            batch = min(n, batch)
            width = max(map(len, (a, b, c, d))) + batch
            f += (a + b.left_shift(width)).left_shift(n + batch)
            g += (c + d.left_shift(width)).left_shift(n + batch)
            f, g = self.steps(f, g, batch, n + batch + 2 * width)
            a, c = f.right_shift(n).truncate(width), g.right_shift(n).truncate(width)
            b, d = f.right_shift(n + width), g.right_shift(n + width)
            n -= batch
            f, g = f.truncate(n), g.truncate(n)
        self.progress(len(self.digits), self.count)
        return a, b, c, d

    def steps(self, f: Polynomial, g: Polynomial, n: int, known: int) -> _State:
        """Take n steps on a state with `known` coefficients, of which each step uses one up."""
        f, g, stop = f.truncate(known), g.truncate(known), len(self.digits) + n
        if g.truncate(n).is_zero():
            self.digits += [g[0]] * n
            self.delta += n
            return f, g.right_shift(n)
        while self.delta != 1 and len(self.digits) < stop:
            f, g = self.step(f, g)
        f, g = self.whole_levels(f, g, stop - len(self.digits), known)
        while len(self.digits) < stop:
            f, g = self.step(f, g)
        return f, g

    def step(self, f: Polynomial, g: Polynomial) -> _State:
        self.digits.append(digit := g[0])
        if digit and self.delta > 0:
            g /= digit
            f, g, self.delta = g, g - f, -self.delta
        elif digit:
            g -= f * digit
        self.delta += 1
        return f, g.right_shift(1)

    def whole_levels(self, f: Polynomial, g: Polynomial, n: int, degree: int) -> _State:
        """As many levels as fit in n steps. f and g have less than this degree.

        With the coefficients reversed a level is one division with remainder, and its quotient
        is a multiple of 1 + u x. The state is (f/`last`, `scale`·g), where `last` leads f.
        """
        last = scale = f[0]
        zero, minus_one, record, with_u = 0 * last, -last, self.digits.append, self.with_u
        f, g = f.reverse(degree), g.reverse(degree - 1)
        while (length := len(g)) and 2 * (k := degree - length) + 2 <= n:
            lead = g.leading_coefficient()
            (quotient, g), f = divmod(f, g), g
            if k:
                self.digits += [zero] * k
            record(lead * scale)
            scale, last = minus_one / last, lead
            if k:
                unit = lead * scale
                self.digits += [quotient[i] * unit for i in range(k, 0, -1)]
            record(quotient[0] * lead * scale if with_u else zero)
            n, degree = n - 2 * k - 2, length - 1
        return f.reverse(degree) * (1 / last), g.reverse(max(degree - 1, 0)) * scale


class _RationalEuclid(_Euclid):
    """Over the rationals most of the time goes into cancelling, so a level does it once at most."""

    leaf = 32
    tail = 800
    # FLINT is quickest on integers of up to 62 bits, and these leave room for one more level.
    uncancelled_bits = 40

    def steps(self, f: Polynomial, g: Polynomial, n: int, known: int) -> _State:
        # The state is (f/f(0), scale·g), with f and g over the integers.
        f, g, scale = f.numer(), g.numer(), fmpq(1, g.denom())
        stop = known - n
        while known > stop:
            checkpoint()
            batch = min(known - stop, self.leaf)
            if self.delta == 1 and g[0] and batch > 1:
                f, g, scale, taken = self.usual_levels(f, g, scale, batch, known)
            else:
                f, g, scale, taken = *self.integer_step(f, g, scale, known), 1
            known -= taken
            self.progress(len(self.digits), self.count)
        return fmpq_poly(f, f[0]), fmpq_poly(g) * scale

    def integer_step(
        self, f: Polynomial, g: Polynomial, scale: Scalar, known: int
    ) -> tuple[Polynomial, Polynomial, Scalar]:
        self.digits.append(digit := scale * g[0])
        if digit:
            ratio = fmpq(f[0], g[0])
            rest = g.mul_low(fmpz_poly([ratio.p]), known) - f.mul_low(fmpz_poly([ratio.q]), known)
            if self.delta > 0:
                f, scale, self.delta = g, fmpq(1, f[0] * ratio.q), -self.delta
            else:
                scale /= ratio.p
            content = rest.content() if rest.height_bits() > self.uncancelled_bits else 1
            g, scale = (rest / content, scale * content) if content > 1 else (rest, scale)
        self.delta += 1
        return f, g.right_shift(1), scale

    def usual_levels(
        self, f: Polynomial, g: Polynomial, scale: Scalar, n: int, known: int
    ) -> tuple[Polynomial, Polynomial, Scalar, int]:
        """Levels with k = 0, of which there is one at least, in up to n steps; and how many steps.

        The divisions by x wait until the end. After t steps g starts at x^t, and f at x^(t-2).
        """
        f0, g0, t = f[0], g[0], 0
        f_slope, v = fmpq(f[1], f0), scale * g0
        while g0 and t + 2 <= n:
            checkpoint()
            g_slope = fmpq(g[t + 1], g0)
            digit = g_slope - f_slope
            self.digits += v, digit
            # The next g is (1 - digit·x) g/g0 - f/f0, and `rest` is that times `common`.
            ratio = fmpq(f0, g0 * (q := digit.q))
            a, b = ratio.p, ratio.q
            rest = g.mul_low(fmpz_poly([a * q, -a * digit.p]), known)
            rest -= f.mul_low(fmpz_poly([0, 0, b] if t else [b]), known)
            common, t = b * f0, t + 2
            f, f0, f_slope, g = g, g0, g_slope, rest
            v = fmpq(g0 := g[t], common)
            if g0 and g.height_bits() > self.uncancelled_bits:
                g = fmpq_poly(g, g0).numer()
                g0 = g[t]
        return f.right_shift(t - 2), g.right_shift(t), v / g0 if g0 else fmpq(1, common), t


class _WordPrimeEuclid(Halving):
    """FLINT takes the short runs of steps, and the FFT joins them."""

    leaf = 1024
    batch = 80

    def __init__(self, short: _Euclid) -> None:
        assert short.field.modulus is not None
        self.short, self.prime = short, WordPrime(short.field.modulus)

    def digits(self, terms: Sequence[Number]) -> list[Scalar]:
        state = np.zeros((2, len(terms)), np.int64)
        state[0, 0], state[1] = 1, terms
        checkpoint()
        self.run(self.prime.centred(state))
        return self.short.digits

    def factor(self, matrix: Array, size: int) -> ModularFactor:
        return ModularFactor(matrix, size, self.prime)

    def steps(self, state: Array) -> Array:
        n = state.shape[1]
        f, g = map(self.short.field.of_scalars, (state % self.prime.value).tolist())
        entries = self.short.leaf_matrix(f, g, n, self.batch)
        matrix = np.zeros((4, n + 1), np.int64)
        for row, entry in zip(matrix, entries, strict=True):
            row[: len(entry)] = np.fromiter(map(int, entry.coeffs()), np.int64, len(entry))
        return self.prime.centred(matrix).reshape(2, 2, n + 1)


def _apply(matrix: _Matrix, f: Polynomial, g: Polynomial, steps: int, n: int) -> _State:
    """The state after the matrix's steps, from n coefficients of the state before them."""
    a, b, c, d = matrix
    # The entries are usually half as long as the steps, so the first coefficients play no part.
    unused = steps + 1 - max(map(len, matrix))
    f, g, steps, n = f.right_shift(unused), g.right_shift(unused), steps - unused, n - unused
    af, bg, cf, dg = (u.mul_low(x, n) for u, x in watched([(a, f), (b, g), (c, f), (d, g)]))
    return (af + bg).right_shift(steps), (cf + dg).right_shift(steps)
