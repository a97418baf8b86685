"""The series that a certificate is about."""

from __future__ import annotations

from fractions import Fraction

from apwen_sym.certificates.exponent.arithmetic import Ring, Row
from apwen_sym.certificates.loader import require
from apwen_sym.certificates.pattern.notation import read_items, read_numbers
from apwen_sym.certificates.pattern.walk import Field


def read_row(data: object, ring: Ring) -> Row:
    return ring.of(read_numbers(data, Field(ring.p, ring.budget)))


def read_rows(data: object, count: int, ring: Ring) -> list[Row]:
    require(len(rows := read_items(data)) == count, f"{count} polynomials are expected in a list")
    return [read_row(row, ring) for row in rows]


def valuation(row: Row) -> int:
    return next(i for i, x in enumerate(row) if x)


class Series:
    """The one power series that starts with `head` and has B·f = A·f(x^d) + C."""

    def __init__(self, d: int, rows: list[Row], head: Row, ring: Ring) -> None:
        require(rows[0] and rows[1], "A and B must not be 0")
        self.d, self.head, self.ring = d, head, ring
        self.rows = a, b, c = ring.primitive(rows)
        self.low = valuation(b)
        # Then the coefficient of x^(n + low) gives a_n from earlier terms, for each later n.
        require(len(head) * (d - 1) > max(self.low - valuation(a), 0), "it has too few terms")
        error = ring.plus(
            ring.times(b, head), ring.plus(ring.times(a, ring.spread(head, d)), c), -1
        )
        require(not any(error[: len(head) + self.low]), "no solution starts with these terms")
        top = max(len(a) - d, len(b) - 1, len(c) if c else -d)
        self.in_z = [
            ring.of([0] * (top + k - len(row)) + row[::-1]) for row, k in ((a, d), (b, 1), (c, 0))
        ]
        self.alpha, self.beta = (Fraction(len(row) - 1, d - 1) for row in self.in_z[:2])

    def terms(self, n: int, ring: Ring) -> Row:
        """The first n. Modulo a prime this fails unless every term is seen to have a residue."""
        a, b, c = map(ring.of, self.rows)
        inverse = ring.number(Fraction(1, self.rows[1][self.low]))
        far, near = ([(i, x) for i, x in enumerate(row) if x] for row in (a, b))
        terms, d, factors = list(map(ring.number, self.head)), self.d, [x for _, x in far + near]
        for k in range(len(terms) + self.low, n + self.low):
            ring.spend(len(factors), factors, terms[-1:])
            total = sum(x * terms[(k - i) // d] for i, x in far if i <= k and (k - i) % d == 0)
            total -= sum(x * terms[k - i] for i, x in near[1:] if i <= k)
            terms.append(ring.number((total + sum(c[k : k + 1])) * inverse))
        return terms[:n]

    def changed(self, scale: Row, top: Row, bottom: Row) -> Series:
        """The series g with f = scale·g + top/bottom."""
        require(len(scale) == 1 and bottom[:1] == [1], "the change is not of the right form")
        ring, (a, b, c), times = self.ring, self.rows, self.ring.times
        far_top, far_bottom = (ring.spread(row, self.d) for row in (top, bottom))
        both, quotient = times(bottom, far_bottom), Row()
        moved = ring.plus(times(a, times(far_top, bottom)), times(b, times(top, far_bottom)), -1)
        rows = [times(times(row, both), scale) for row in (a, b)]
        for n in range(len(self.head)):
            ring.spend(n, quotient, bottom)
            known = sum(x * y for x, y in zip(bottom[1:], reversed(quotient), strict=False))
            quotient.append(sum(top[n : n + 1]) - known)
        head = [Fraction(x - y, scale[0]) for x, y in zip(self.head, quotient, strict=True)]
        return Series(self.d, [*rows, ring.plus(times(c, both), moved)], head, ring)
