"""Polynomials as lists from the constant term on, and the orders at which H is not 0 modulo p."""

from __future__ import annotations

import sys
from array import array
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from math import gcd, isqrt, lcm
from typing import Any

from apwen_sym.certificates.loader import Budget, require
from apwen_sym.certificates.pattern.notation import read_count
from apwen_sym.certificates.pattern.walk import bits, cost

# With these limits a coefficient of a product of residues fits in 64 bits.
MAX_PRIME, MAX_ORDER = 2**22, 2**18
_LEAF = 32

Row = list[Any]


def read_prime(data: object) -> int:
    p = read_count(data, 2, MAX_PRIME)
    require(all(p % k for k in range(2, isqrt(p) + 1)), "a modulus is not prime")
    return p


@dataclass(frozen=True)
class Ring:
    """Polynomials over Q if p is 0, and otherwise over GF(p). None ends in a zero."""

    budget: Budget
    p: int = 0

    def number(self, x: Any) -> Any:
        if x.denominator == 1:
            return x.numerator % self.p if self.p else x.numerator
        require(not self.p or x.denominator % self.p, "a number has no residue")
        return x.numerator * pow(x.denominator, -1, self.p) % self.p if self.p else x

    def of(self, row: Row) -> Row:
        self.budget.spend(len(row) + 1)
        row = list(map(self.number, row))
        while row and not row[-1]:
            row.pop()
        return row

    def plus(self, a: Row, b: Row, sign: int = 1) -> Row:
        self.spend(len(a) + len(b), a, b)
        return self.of([x + sign * y for x, y in zip_longest(a, b, fillvalue=0)])

    def times(self, a: Row, b: Row) -> Row:
        if self.p:
            return self.of(_product(a, b, self))
        left, right = ([(i, x) for i, x in enumerate(row) if x] for row in (a, b))
        self.spend(len(left) * len(right), a, b)
        total = [0] * (len(a) + len(b))
        for i, x in left:
            for j, y in right:
                total[i + j] += x * y
        return self.of(total)

    def divide(self, a: Row, b: Row) -> tuple[Row, Row]:
        """The quotient and the remainder."""
        require(b, "a divisor is 0")
        rest, quotient, inverse = list(a), [], self.number(Fraction(1, b[-1]))
        for i in reversed(range(len(a) - len(b) + 1)):
            quotient.append(c := self.number(rest[i + len(b) - 1] * inverse))
            if c:
                self.spend(len(b), [c], b)
                rest[i : i + len(b)] = [
                    x - c * y for x, y in zip(rest[i : i + len(b)], b, strict=True)
                ]
        return quotient[::-1], self.of(rest[: len(b) - 1])

    def quotient(self, a: Row, b: Row) -> Row:
        quotient, rest = self.divide(a, b)
        require(not rest, "a factor that is said to cancel does not divide")
        return quotient

    def gcd(self, a: Row, b: Row) -> Row:
        while b:
            a, b = b, self.divide(a, b)[1]
        return a

    def primitive(self, rows: list[Row]) -> list[Row]:
        """The rows, which are not all 0, scaled together to coprime integers."""
        top, bottom = 1, 0
        for x in (x for row in rows for x in row):
            self.spend(2, [top, bottom], [x])
            top, bottom = lcm(top, x.denominator), gcd(bottom, x.numerator)
        return [self.times(row, [Fraction(top, bottom)]) for row in rows]

    def spread(self, row: Row, d: int) -> Row:
        """The polynomial at x^d."""
        self.budget.spend(len(row) * d)
        spread = [0] * (len(row) * d)
        spread[::d] = row
        return self.of(spread)

    def spend(self, operations: int, a: Row, b: Row) -> None:
        """For so many operations on a number of each row."""
        if not self.p:
            slow = any(type(x) is not int for x in a + b)
            operations *= cost(max(map(bits, a + b), default=0)) * (10 if slow else 1)
        self.budget.spend(operations + len(a) + len(b))


def _product(a: Row, b: Row, ring: Ring) -> Row:
    """Of residues, by one product of long integers."""
    short, long = sorted((len(a), len(b)))
    ring.budget.spend(long + int(long * short**0.6) // 8)
    x, y = (int.from_bytes(array("Q", row).tobytes(), sys.byteorder) for row in (a, b))
    size = 8 * max(short + long - 1, 0)
    return [c % ring.p for c in array("Q", (x * y).to_bytes(size, sys.byteorder))]


def nonzero_orders(terms: Row, ring: Ring) -> list[int]:
    """The orders with H_n not 0, from 0 on: the degrees of the convergents in Euclid's algorithm.

    The series is g/f. A step cancels g(0) against f and divides by x; it also exchanges the two
    where a new partial quotient starts, whose degree is `delta`. As n steps depend on n terms
    alone, half of them are taken on half the terms, and their matrix is applied to the rest.
    """
    orders, delta, p = [0], 1, ring.p

    def leaf(f: Row, g: Row, n: int) -> list[Row]:
        nonlocal delta
        ring.budget.spend(3 * n * n)
        # A series and its row of the matrix are interleaved.
        top, bottom = [0] * (3 * n + 3), [0] * (3 * n + 3)
        top[: 3 * len(f) : 3], bottom[: 3 * len(g) : 3], top[1], bottom[2] = f, g, 1, 1
        for k in range(0, 3 * n, 3):
            lead, c = top[k], bottom[k]
            new = [(lead * y - c * x) % p for x, y in zip(top, bottom, strict=True)]
            if c and delta > 0:
                orders.append(orders[-1] + delta)
                top, delta = bottom, -delta
            top, bottom, delta = [0, 0, 0, *top[:-3]], new, delta + 1
        return [ring.of(row[i::3]) for row in (top, bottom) for i in (1, 2)]

    def combined(a: Row, b: Row, x: Row, y: Row) -> Row:
        return ring.plus(_product(a, x, ring), _product(b, y, ring))

    def matrix(f: Row, g: Row, n: int) -> list[Row]:
        f, g, half = f[:n], g[:n], n // 2
        if n <= _LEAF:
            return leaf(f, g, n)
        a, b, c, d = matrix(f, g, half)
        w, x, y, z = matrix(combined(a, b, f, g)[half:], combined(c, d, f, g)[half:], n - half)
        if n == len(terms):
            return []
        return [combined(*row, *column) for row in ((w, x), (y, z)) for column in ((a, c), (b, d))]

    matrix([1], terms, len(terms))
    return orders
