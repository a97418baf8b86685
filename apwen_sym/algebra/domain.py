"""The field of the coefficients, Q or GF(p), between Python's numbers and FLINT's.

A polynomial also stands for the first terms of a series. FLINT ends the process when memory runs
out, so over Q the size of a result is estimated before it is computed.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import flint

from apwen_sym.algebra.numbers import Number, as_modulus, as_numbers, is_prime, residues
from apwen_sym.algebra.polynomials import Multivariate, Polynomial, Scalar, truncated
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import checkpoint

MAX_TERMS = 2**24
MAX_EXPANSION_BITS = 2**30
MAX_PRODUCT_BITS = 2**32

Monomials = Mapping[Any, Any]
"""The coefficients of a polynomial in several variables, by tuple of exponents."""

_PARITIES = bytes([0, 1] * 128)
_CAP_LOCK = threading.Lock()


class Domain:
    """The rationals if `modulus` is None, and otherwise the integers modulo that prime.

    A *number* is an element as users see it, and a *scalar* is one as it is computed with. No
    product over Q may take more than `max_bits`.
    """

    parameters: tuple[Any, ...] = ()

    def __init__(self, modulus: int | None, max_bits: int = MAX_PRODUCT_BITS) -> None:
        self.modulus = modulus = as_modulus(modulus)
        self.max_bits = max_bits
        self._polynomial: Callable[[list[Any]], Polynomial]
        if modulus is None:
            self._polynomial = flint.fmpq_poly
        elif not is_prime(modulus):
            raise InputError(
                "the modulus is not prime, and this computation needs a field; "
                "give a prime, or no modulus for the rationals"
            )
        elif modulus < 2**64:
            self._polynomial = partial(_word_polynomial, modulus)
        else:
            self._polynomial = flint.fmpz_mod_poly_ctx(modulus)

    def __str__(self) -> str:
        ground = "Q" if self.modulus is None else f"GF({self.modulus})"
        return f"{ground}({', '.join(map(str, self.parameters))})" if self.parameters else ground

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.modulus, self.max_bits)

    @property
    def _key(self) -> tuple[object, ...]:
        return type(self), self.modulus, self.parameters

    def reduce(self, values: Iterable[object]) -> list[Any]:
        """Check that the values are exact, and take their residues if there is a modulus."""
        exact: list[Any] = list(values)
        if self.modulus == 2:
            # Only integers from 0 to 255 make bytes, and they are the usual case.
            with suppress(TypeError, ValueError):
                return list(bytes(exact).translate(_PARITIES))
        if set(map(type, exact)) <= {int}:
            return exact if (modulus := self.modulus) is None else [c % modulus for c in exact]
        exact = as_numbers(exact)
        return exact if self.modulus is None else residues(exact, self.modulus)

    def scalar(self, value: object) -> Scalar:
        """The scalar of an exact value."""
        return self.polynomial(self.reduce([value]))[0]

    def number(self, scalar: Scalar) -> Number:
        """A residue in 0..p-1, or an int if the rational is whole, or a Fraction."""
        if self.modulus is not None:
            return int(scalar) % self.modulus
        numerator, denominator = int(scalar.numerator), int(scalar.denominator)
        return numerator if denominator == 1 else Fraction(numerator, denominator)

    def rational(self, scalar: Scalar) -> Fraction | None:
        """The value of a scalar, unless it holds parameters."""
        return Fraction(self.number(scalar))

    def polynomial(self, coefficients: Iterable[Any]) -> Polynomial:
        """The polynomial with these reduced numbers, the constant one first."""
        return self._polynomial(
            [c if type(c) is int else flint.fmpq(c.numerator, c.denominator) for c in coefficients]
        )

    def of_scalars(self, coefficients: list[Scalar]) -> Polynomial:
        """The same from a list of scalars."""
        return self._polynomial(coefficients)

    def convert(self, polynomial: Polynomial, source: Domain) -> Polynomial:
        """A polynomial over another domain, whose coefficients lie in this one or reduce to it."""
        return self.polynomial(self.reduce(source.coefficients(polynomial)))

    def coefficients(self, polynomial: Polynomial) -> tuple[Any, ...]:
        """The numbers up to the leading one; the zero polynomial has none."""
        if self.modulus is not None:
            return tuple(map(int, polynomial.coeffs()))
        if polynomial.denom() == 1:
            return tuple(map(int, polynomial.numer().coeffs()))
        return tuple(map(self.number, polynomial.coeffs()))

    def terms(self, series: Polynomial, n: int) -> list[Any]:
        """The first n numbers."""
        known = self.coefficients(truncated(series, n))
        return [*known, *self.reduce([0]) * (n - len(known))]

    def denominators(self, polynomial: Polynomial) -> Iterable[int]:
        """Integers whose least common multiple clears the denominators of numbers."""
        return () if self.modulus else (int(polynomial.denom()),)

    def whole_multiples(self, numbers: Sequence[Any]) -> list[Any]:
        """The numbers times their least common denominator."""
        scale = math.lcm(*(number.denominator for number in numbers))
        return [number.numerator * (scale // number.denominator) for number in numbers]

    def roots(self, polynomial: Polynomial) -> list[Any]:
        """The distinct numbers at which it vanishes."""
        return [self.number(root) for root, _ in polynomial.roots()]

    def height(self, series: Polynomial) -> int:
        """The bits of its largest coefficient."""
        if self.modulus is not None:
            return self.modulus.bit_length()
        return int(max(series.numer().height_bits(), series.denom().bit_length()))

    def dilate(self, series: Polynomial, sign: int, k: int, n: int | None = None) -> Polynomial:
        """The series at sign·x^k, to n terms if n is given."""
        series = series if n is None else truncated(series, -(-n // k))
        known = self._numerators(series)
        if sign < 0:
            known[1::2] = [-c for c in known[1::2]]
        spread = [0] * (k * (len(known) - 1) + 1)
        spread[::k] = known
        return self._with_numerators(series, spread)

    def part(self, series: Polynomial, parity: int) -> Polynomial:
        """The terms whose exponents have this parity."""
        kept = [0] * len(series)
        kept[parity::2] = self._numerators(series)[parity::2]
        return self._with_numerators(series, kept)

    def _numerators(self, series: Polynomial) -> list[Any]:
        return list((series if self.modulus else series.numer()).coeffs())

    def _with_numerators(self, series: Polynomial, numerators: list[Any]) -> Polynomial:
        changed = self._polynomial(numerators)
        return changed if self.modulus else changed / series.denom()

    def product(self, a: Polynomial, b: Polynomial, n: int) -> Polynomial:
        """a·b modulo x^n."""
        checkpoint()
        if self.modulus is None:
            self._require_room(_bits(a) + _bits(b), min(n, len(a) + len(b)))
        return a.mul_low(b, n)

    def power(self, base: Polynomial, exponent: int, n: int) -> Polynomial:
        """base^exponent modulo x^n, for an exponent of 0 or more."""
        result = truncated(base if exponent else self.polynomial([1]), n)
        for digit in f"{exponent:b}"[1:]:
            result = self.product(result, result, n)
            if digit == "1":
                result = self.product(result, base, n)
        return result

    def inverse(self, polynomial: Polynomial, n: int) -> Polynomial:
        """1/polynomial modulo x^n. Its constant term is not 0."""
        if n == 0:
            return polynomial.truncate(0)
        if self.modulus is not None:
            return polynomial.inverse_series_trunc(n)
        polynomial = truncated(polynomial, n)
        if len(polynomial) == 1:
            return polynomial / polynomial[0] ** 2
        # If g is the inverse modulo x^m and e = 1 - b·g, then g·(1 + e + ... + e^(k-1)) is the
        # inverse modulo x^(km). So its height is at most about k times those of b and g together.
        own, m = _bits(polynomial), 1
        height = 2 * own
        while m < n and (height + n.bit_length()) * -(-n // m) * n > 2 * self.max_bits:
            self._require_room(height, m := min(2 * m, n))
            if m < n:
                height = own + _bits(rational_series("inv", polynomial.truncate(m), m))
        return rational_series("inv", polynomial, n)

    def _require_room(self, height: int, length: int) -> None:
        if height * max(length, 64) > self.max_bits:
            raise LimitError(
                f"the coefficients would take more than the limit of {self.max_bits:,} bits; "
                "lower the precision or use a modulus"
            )

    def expand(self, expansion: Callable[[int], Polynomial], n: int) -> Polynomial:
        """`expansion(n)`, unless shorter expansions show that it would be too large."""
        if n > MAX_TERMS:
            raise LimitError(f"a formula or an equation gives at most {MAX_TERMS:,} terms")
        m = 4
        while True:
            checkpoint()
            height = self.height(expansion(m))
            # Over Q the size of a term tends to grow in proportion to its index.
            growth = 0 if self.modulus else max(height - 128, 0) * n // m
            if n * max(height, growth) > MAX_EXPANSION_BITS:
                raise LimitError(
                    f"{n:,} terms of this series are past the limit of "
                    f"{MAX_EXPANSION_BITS // 2**23} MB; ask for fewer, or for their residues "
                    "modulo a small prime"
                )
            if self.modulus or (m := 4 * m) > n // 2:
                return expansion(n)

    def context(self, *names: str) -> Any:
        """FLINT's ring of polynomials in these variables, and then in any parameters."""
        names += tuple(f"t{i}" for i in range(len(self.parameters)))
        if self.modulus is None:
            return flint.fmpz_mpoly_ctx.get(names)
        kind: Any = flint.nmod_mpoly_ctx if self.modulus < 2**64 else flint.fmpz_mod_mpoly_ctx
        return kind.get(names, modulus=self.modulus)

    def multivariate(self, monomials: Monomials, *names: str) -> Multivariate:
        """The polynomial of `context(*names)` with these coefficients, which are whole."""
        if self.modulus is not None:
            monomials = {powers: c % self.modulus for powers, c in monomials.items()}
        return self.context(*names).from_dict({e: c for e, c in monomials.items() if c})

    def monomials(self, polynomial: Multivariate) -> Monomials:
        """The way back from `multivariate`, with the leading coefficient first."""
        return {tuple(map(int, powers)): int(c) for powers, c in polynomial.terms()}


Q = Domain(None)


def _word_polynomial(modulus: int, coefficients: list[int]) -> Polynomial:
    return flint.nmod_poly(coefficients, modulus)


def _bits(polynomial: Polynomial) -> int:
    """The bits that one rational coefficient takes at most."""
    return int(polynomial.numer().height_bits() + polynomial.denom().bit_length())


def rational_series(method: str, polynomial: Polynomial, n: int) -> Polynomial:
    """One of FLINT's functions of a series over Q, whose precision a global setting caps."""
    with _CAP_LOCK:
        cap, flint.ctx.cap = flint.ctx.cap, n
        try:
            series: Any = getattr(flint.fmpq_series(polynomial, prec=n), method)()
        finally:
            flint.ctx.cap = cap
    return flint.fmpq_poly(series.numer().coeffs(), series.denom())
