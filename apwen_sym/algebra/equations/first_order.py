"""A power series over Q with a linear Mahler equation of order 1, and where it can be evaluated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, valuation
from apwen_sym.errors import LimitError
from apwen_sym.support.context import checkpoint

# The bits of a polynomial whose roots are being located.
MAX_BITS = 2**26


@dataclass(frozen=True)
class FirstOrder:
    """The series f that starts with `head` and has B(x)·f(x) = A(x)·f(x^d) + C(x).

    `a`, `b` and `c` list the whole coefficients of A, B and C, from x^0 on; A and B are not 0.
    Each term after the head follows from earlier ones. docs/arguments.md has the notation.

    >>> thue_morse = FirstOrder.product([1, -1], 2)
    >>> thue_morse.terms(6), thue_morse.alpha, thue_morse.beta
    ([1, -1, -1, 1, -1, 1], Fraction(1, 1), Fraction(0, 1))
    """

    d: int
    a: tuple[int, ...]
    b: tuple[int, ...]
    c: tuple[int, ...]
    head: tuple[Number, ...]

    @classmethod
    def of(
        cls, d: int, rows: Sequence[Polynomial], prefix: Callable[[int], Sequence[Any]]
    ) -> FirstOrder:
        """From A, B and C, whose coefficients are whole, and the terms of a solution."""
        count = max((valuation(rows[1]) - valuation(rows[0])) // (d - 1), 0) + 1
        a, b, c = map(Q.coefficients, rows)
        return cls(d, a, b, c, tuple(prefix(count)))

    @classmethod
    def product(cls, factor: Sequence[int], d: int) -> FirstOrder:
        """P(x)·P(x^d)···, from the whole coefficients of P, of which the first is 1."""
        return cls.of(d, [Q.polynomial(row) for row in (factor, [1], [])], lambda n: [1])

    def __reduce__(self) -> tuple[Any, ...]:
        # FLINT's polynomials, which the properties keep, cannot be pickled.
        return FirstOrder, (self.d, self.a, self.b, self.c, self.head)

    @cached_property
    def in_x(self) -> list[Polynomial]:
        """A, B and C."""
        return [Q.polynomial(row) for row in (self.a, self.b, self.c)]

    @cached_property
    def in_z(self) -> list[Polynomial]:
        """A*, B* and C*, which make the same equation for F(z) = f(1/z)/z."""
        rows = [(self.a, self.d), (self.b, 1), (self.c, 0)]
        top = max(len(row) - k for row, k in rows if row)
        return [Q.polynomial(row[::-1]).left_shift(max(top + k - len(row), 0)) for row, k in rows]

    @property
    def alpha(self) -> Fraction:
        return Fraction(self.in_z[0].degree(), self.d - 1)

    @property
    def beta(self) -> Fraction:
        return Fraction(self.in_z[1].degree(), self.d - 1)

    def has_residues(self, p: int) -> bool:
        """Whether the equation shows that every term has one modulo the prime p."""
        return bool(next(filter(None, self.b)) % p) and all(t.denominator % p for t in self.head)

    def terms(self, n: int, domain: Domain = Q) -> list[Any]:
        """The first n terms, over Q or modulo a prime for which it `has_residues`."""
        a, b, c = (domain.convert(row, Q) for row in self.in_x)
        low, lag = valuation(self.in_x[1]), valuation(self.in_x[1]) - valuation(self.in_x[0])
        head, b = domain.polynomial(domain.reduce(self.head)), b.right_shift(low)

        def expansion(n: int) -> Polynomial:
            if n <= len(self.head):
                return head.truncate(n)
            inner = domain.dilate(expansion(max(-(-(n + lag) // self.d), 1)), 1, self.d, n + low)
            right = (domain.product(a, inner, n + low) + c).right_shift(low)
            return domain.product(right.truncate(n), domain.inverse(b, n), n)

        return domain.terms(domain.expand(expansion, n), n)

    def changed(self, scale: int, top: Polynomial, bottom: Polynomial) -> FirstOrder:
        """The series g with f = scale·g + top/bottom, where bottom(0) is not 0."""
        a, b, c = self.in_x
        far_top, far_bottom = (Q.dilate(part, 1, self.d) for part in (top, bottom))
        both, n = bottom * far_bottom, len(self.head)
        rest = c * both + a * far_top * bottom - b * top * far_bottom
        rows = primitive(a * both * scale, b * both * scale, rest)
        head = (Q.polynomial(self.head) - Q.product(top, Q.inverse(bottom, n), n)) / scale
        return FirstOrder.of(self.d, rows, lambda n: Q.terms(head, n))

    @cached_property
    def least_b(self) -> int:
        """The least integer b >= 2 above every root of B* in size. From it on, f(1/b) converges."""
        low, high = 1, 2
        while not _has_roots_within(self.in_z[1], high):
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if _has_roots_within(self.in_z[1], middle) else (middle, high)
        return high

    @cached_property
    def vanishing(self) -> tuple[int, ...]:
        """The integers b >= 2 with A(b^(-d^m)) = 0 for some m >= 0."""
        found = set()
        for root in [] if _is_dominated(self.in_z[0], 2) else Q.roots(self.in_z[0]):
            while root.denominator == 1 and root >= 2:
                found.add(root)
                smaller = int(Q.scalar(root).p.root(self.d))
                root = smaller if smaller**self.d == root else 0
        return tuple(sorted(found))


def primitive(*rows: Polynomial) -> list[Polynomial]:
    """The polynomials times the positive number that makes their coefficients coprime integers."""
    together = Q.of_scalars([x for row in rows for x in row.coeffs()])
    return [row * together.denom() / together.numer().content() for row in rows]


def _is_dominated(polynomial: Polynomial, radius: int) -> bool:
    """Whether the leading term outweighs the others from this radius on, as is usual."""
    *others, lead = map(abs, Q.coefficients(polynomial))
    return bool(max(others, default=0) <= lead * (radius - 1))


def _has_roots_within(polynomial: Polynomial, radius: int) -> bool:
    """Whether every complex root is smaller than the radius, by the test of Schur and Cohn."""
    if _is_dominated(polynomial, radius):
        return True
    row = polynomial(Q.polynomial([0, radius])).numer()
    while (n := row.degree()) > 0:
        checkpoint()
        if n * row.height_bits() > MAX_BITS:
            raise LimitError("locating the poles of the series is past the limit on work")
        if abs(row[0]) >= abs(row[n]):
            return False
        row = (row * row[n] - type(row)(row.coeffs()[::-1]) * row[0]).right_shift(1)
        row /= row.content()
    return True
