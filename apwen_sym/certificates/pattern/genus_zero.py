"""What the statement `genus-0` says in advance of the determinants of a series.

Polynomials here are in z = 1/x, as lists from the constant term on, with no final zeros.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from math import comb, prod

from apwen_sym.certificates.loader import require
from apwen_sym.certificates.pattern.walk import Number, Walk, bits, cost

Polynomial = list[Number]


def _trimmed(p: Polynomial) -> Polynomial:
    while p and not p[-1]:
        p.pop()
    return p


def _plus(p: Sequence[Number], factor: Number, q: Sequence[Number]) -> Polynomial:
    return _trimmed([x + factor * y for x, y in zip_longest(p, q, fillvalue=0)])


def _monic(p: Polynomial) -> Polynomial:
    return [Fraction(c, p[-1]) for c in p]


class Curve:
    """The numbers of the statement, for the series at which a walk starts.

    `roots` has a square-free factor of V·W with its multiplicity, and whether it divides the conic.
    """

    def __init__(self, walk: Walk) -> None:
        self.field, rows = walk.field, walk.equation
        require(not self.field.p and rows[2], "the series is not quadratic over Q")
        top = max(len(row) - i for i, row in enumerate(rows))
        a, b, c = (_trimmed([*[0] * (top + i - len(r)), *r[::-1]]) for i, r in enumerate(rows))
        conic: Polynomial = [1]
        square: Polynomial = [1]
        for factor, k in self.square_free(_plus(self.times(b, b), -4, self.times(a, c))):
            conic = self.times(conic, factor) if k % 2 else conic
            for _ in range(k // 2):
                square = self.times(square, factor)
        require(len(conic) == 3, "the curve does not have genus 0")
        self.conic, self.s = conic, Fraction(conic[1], -2)
        self.t = (self.s * self.s - conic[0]) / 4
        common = self.gcd(self.gcd(square, c), b)
        v, w = (self.divide(p, common)[0] for p in (square, c))
        # The known terms single out the root, so they give the lowest term of B + 2Cf.
        lowest = next(filter(None, _plus(rows[1], 2, self.times(rows[2], walk.terms))))
        self.start = len(w) - 1
        self.rate = (-1) ** (len(v) + len(w)) * -lowest * self.t / c[-1]
        self.roots: list[tuple[Polynomial, int, bool]] = []
        for factor, k in self.square_free(self.times(v, w)):
            branch = self.gcd(factor, conic)
            self.roots += [(branch, k, True), (self.divide(factor, branch)[0], k, False)]

    @property
    def _each_root(self) -> list[tuple[int, bool]]:
        return [(k, branch) for factor, k, branch in self.roots for _ in factor[1:]]

    @property
    def degree(self) -> int:
        """The highest degree of a polynomial in the formula for H_n."""
        return sum(comb(k + 1, 2) if branch else k * k // 4 for k, branch in self._each_root)

    @property
    def bound(self) -> int:
        """The order of a recurrence for H_n/t^(n(n-1)/2), from `start` on."""
        roots = self._each_root
        sixths = 6 + sum(3 * k * (k + 1) if branch else k * (k - 1) for k, branch in roots)
        return prod(k + 1 for k, branch in roots if not branch) * sixths // 6

    def weights(self, length: int) -> tuple[Number, Number]:
        """The a and b of the formula in rounds, if both roots w have one power w^length."""
        power, centred = self.field.power, list[Number]([-self.s, 1])
        a = power(self.rate, length) * power(self.t, comb(length, 2))
        for factor, k, branch in self.roots:
            # Modulo the factor, and with w^2 = (z - s) w - t, the power of w is p w + q.
            p: Polynomial = []
            q: Polynomial = [1]
            for _ in range(length):
                following = self.divide(_plus(q, 1, self.times(p, centred)), factor)[1]
                p, q = following, _plus([], -self.t, p)
            require(branch or not p, f"the formula does not have the step {length}")
            a *= power(self.norm(factor, _plus(q, Fraction(1, 2), self.times(p, centred))), k)
        return a, power(self.t, length)

    def _spend(self, p: Sequence[Number], q: Sequence[Number]) -> None:
        work = cost(sum(map(bits, p)), sum(map(bits, q)))
        self.field.budget.spend(20 * (len(p) * sum(map(bool, q)) + work))

    def times(self, p: Sequence[Number], q: Sequence[Number]) -> Polynomial:
        self._spend(p, q)
        total: Polynomial = [0] * (len(p) + len(q))
        for i, y in enumerate(q):
            for j, x in enumerate(p if y else (), i):
                total[j] += x * y
        return _trimmed(total)

    def divide(self, p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
        rest, quotient = list(p), list[Number]()
        while len(rest) >= len(q):
            quotient.append(factor := Fraction(rest.pop(), q[-1]))
            self._spend(q, [factor])
            for i, y in enumerate(q[:-1] if factor else (), len(rest) - len(q) + 1):
                rest[i] -= factor * y
        return quotient[::-1], _trimmed(rest)

    def gcd(self, p: Polynomial, q: Polynomial) -> Polynomial:
        while q:
            p, q = q, _monic(self.divide(p, q)[1])
        return _monic(p)

    def norm(self, p: Polynomial, q: Polynomial) -> Number:
        """The product of the values of q at the roots of p, which is monic."""
        total: Number = 1
        while len(p) > 1:
            q = self.divide(q, p)[1]
            require(q, "a power of a root is zero")
            total *= self.field.power(q[-1] * (-1) ** (len(q) - 1), len(p) - 1)
            p, q = _monic(q), p
        return total

    def square_free(self, p: Polynomial) -> list[tuple[Polynomial, int]]:
        """For each k, the monic product of the factors that p has just k times."""
        require(p, "the equation has a double root")
        repeated = self.gcd(p, [i * c for i, c in enumerate(p)][1:])
        left, factors = _monic(self.divide(p, repeated)[0]), list[Polynomial]()
        while len(left) > 1:
            more = self.gcd(repeated, left)
            factors.append(self.divide(left, more)[0])
            left, repeated = more, self.divide(repeated, more)[0]
        return [(factor, k) for k, factor in enumerate(factors, 1) if len(factor) > 1]
