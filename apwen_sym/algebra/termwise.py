"""Polynomials in x that keep each term by itself, for the domains that FLINT has none over.

Those are the domains with parameters or symbols. It is also Q itself where one common denominator
would be far longer than the terms' own, as in the sum of x^n/n.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.errors import LimitError
from apwen_sym.support.context import checkpoint

MAX_PRODUCTS = 5 * 10**6


class TermwiseDomain(Domain):
    """Q, with `Termwise` polynomials. A subclass brings other scalars, which have operators."""

    def scalar(self, value: object) -> Scalar:
        return Q.scalar(value)

    def dot(self, pairs: list[tuple[Scalar, Scalar]]) -> Scalar:
        """The sum of the products of one or more pairs."""
        return sum(a * b for a, b in pairs)

    def size(self, scalar: Scalar) -> int:
        """The number of monomials in a scalar, a long one counting as several."""
        return 1 + int(scalar.height_bits()) // 1024

    def polynomial(self, coefficients: Iterable[Any]) -> Termwise:
        return Termwise(self, ((i, self.scalar(c)) for i, c in enumerate(coefficients) if c))

    def of_scalars(self, coefficients: list[Scalar]) -> Termwise:
        return Termwise(self, enumerate(coefficients))

    def convert(self, polynomial: Polynomial, source: Domain) -> Termwise:
        if not isinstance(polynomial, Termwise):
            return self.polynomial(source.coefficients(polynomial))
        return Termwise(self, ((i, self.scalar(c)) for i, c in polynomial.terms.items()))

    def coefficients(self, polynomial: Polynomial) -> tuple[Any, ...]:
        numbers = self.reduce([0]) * len(polynomial)
        for i, c in polynomial.terms.items():
            numbers[i] = self.number(c)
        return tuple(numbers)

    def denominators(self, polynomial: Polynomial) -> Iterable[int]:
        return {int(c.denominator) for c in polynomial.terms.values()}

    def height(self, series: Polynomial) -> int:
        # It is the work that is limited here, and not the size.
        return 1

    def dilate(self, series: Polynomial, sign: int, k: int, n: int | None = None) -> Termwise:
        terms = series.terms.items()
        dilated = Termwise(self, ((i * k, -c if sign < 0 and i % 2 else c) for i, c in terms))
        return dilated if n is None else dilated.truncate(n)

    def part(self, series: Polynomial, parity: int) -> Termwise:
        return Termwise(self, ((i, c) for i, c in series.terms.items() if i % 2 == parity))

    def product(self, a: Polynomial, b: Polynomial, n: int) -> Termwise:
        right = sorted(b.terms.items())
        degrees = [j for j, _ in right]
        below = [0, *accumulate(self.size(c) for _, c in right)]
        counts = {i: bisect_left(degrees, n - i) for i in a.terms}
        _limit(sum(self.size(a[i]) * below[count] for i, count in counts.items()))
        pairs = defaultdict(list)
        for i, c in a.terms.items():
            for j, d in right[: counts[i]]:
                pairs[i + j].append((c, d))
        return Termwise(self, ((k, self.dot(group)) for k, group in pairs.items()))

    def inverse(self, polynomial: Polynomial, n: int) -> Termwise:
        found = {0: 1 / polynomial[0]}
        later = sorted((i, -c * found[0]) for i, c in polynomial.terms.items() if 0 < i < n)
        work = 0
        for k in range(1, n if later else 0):
            if pairs := [(c, found[k - i]) for i, c in later if k - i in found]:
                _limit(work := work + sum(self.size(c) * self.size(d) for c, d in pairs))
                found[k] = self.dot(pairs)
        return Termwise(self, found.items()).truncate(n)


def _limit(products: int) -> None:
    checkpoint()
    if products > MAX_PRODUCTS:
        raise LimitError(
            f"multiplying term by term needs more than the limit of {MAX_PRODUCTS:,} products; "
            "lower the precision"
        )


class Termwise:
    """A polynomial with those methods of FLINT's that we use. It is never changed."""

    __slots__ = ("domain", "terms")

    def __init__(self, domain: TermwiseDomain, terms: Iterable[tuple[int, Scalar]]) -> None:
        self.domain, self.terms = domain, {i: c for i, c in terms if c}

    def __getitem__(self, i: int) -> Scalar:
        return self.terms[i] if i in self.terms else self.domain.scalar(0)

    def __len__(self) -> int:
        return max(self.terms, default=-1) + 1

    def is_zero(self) -> bool:
        return not self.terms

    def truncate(self, n: int) -> Termwise:
        return Termwise(self.domain, ((i, c) for i, c in self.terms.items() if i < n))

    def left_shift(self, n: int) -> Termwise:
        return Termwise(self.domain, ((i + n, c) for i, c in self.terms.items() if i + n >= 0))

    def right_shift(self, n: int) -> Termwise:
        return self.left_shift(-n)

    def derivative(self) -> Termwise:
        return Termwise(self.domain, ((i - 1, c * i) for i, c in self.terms.items()))

    def integral(self) -> Termwise:
        return Termwise(self.domain, ((i + 1, c / (i + 1)) for i, c in self.terms.items()))

    def __call__(self, point: Scalar) -> Scalar:
        return sum(c * point**i for i, c in self.terms.items())

    def __neg__(self) -> Termwise:
        return Termwise(self.domain, ((i, -c) for i, c in self.terms.items()))

    def __add__(self, other: Termwise) -> Termwise:
        terms = dict(self.terms)
        for i, c in other.terms.items():
            terms[i] = terms[i] + c if i in terms else c
        return Termwise(self.domain, terms.items())

    def __sub__(self, other: Termwise) -> Termwise:
        return self + -other

    def __mul__(self, other: Termwise | Scalar) -> Termwise:
        if isinstance(other, Termwise):
            return self.mul_low(other, len(self) + len(other))
        return Termwise(self.domain, ((i, c * other) for i, c in self.terms.items()))

    def __truediv__(self, scalar: Scalar) -> Termwise:
        return Termwise(self.domain, ((i, c / scalar) for i, c in self.terms.items()))

    def __pow__(self, exponent: int) -> Polynomial:
        return self.pow_trunc(exponent, exponent * len(self) + 1)

    def mul_low(self, other: Termwise, n: int) -> Termwise:
        return self.domain.product(self, other, n)

    def pow_trunc(self, exponent: int, n: int) -> Polynomial:
        return self.domain.power(self, exponent, n)
