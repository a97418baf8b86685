"""Series with the square root of a polynomial of degree at most 2: the statement `genus-0`.

It bounds the order of a linear recurrence for the determinants, so finitely many determine all.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, lcm, prod

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar, valuation
from apwen_sym.patterns.interpolation import differences, polynomial_through
from apwen_sym.patterns.laws.formula import Formula, weight
from apwen_sym.patterns.steps import Root, shifted_equation
from apwen_sym.support.context import checkpoint

GENUS_ZERO = "genus-0"
MAX_LENGTH = 400


@dataclass(frozen=True)
class Curve:
    """The numbers of the statement. `roots` has the irreducible factors of V·W, with exponents."""

    s: Scalar
    t: Scalar
    rate: Scalar
    start: int
    roots: Sequence[tuple[Polynomial, int]]

    @classmethod
    def of(cls, root: Root, terms: Sequence[Number]) -> Curve | None:
        """None if the genus is not 0."""
        state, known = shifted_equation(root, terms, Q)
        top = max(len(row) - i for i, row in enumerate(state))
        a, b, c = (
            Q.of_scalars(row.coeffs()[::-1]).left_shift(top + i - len(row))
            for i, row in enumerate(state)
        )
        one, factors = Q.polynomial([1]), (b * b - 4 * a * c).factor_squarefree()[1]
        conic = prod((factor for factor, k in factors if k % 2), start=one)
        if conic.degree() != 2:
            return None
        square = prod((factor ** (k // 2) for factor, k in factors), start=one)
        common = square.gcd(b).gcd(c)
        v, w, s = square // common, c // common, -conic[1] / conic[2] / 2
        t, radical = (s * s - conic[0] / conic[2]) / 4, state[1] + 2 * state[2] * known
        rate = -radical[valuation(radical)] * t / c.leading_coefficient()
        rate *= (-1) ** (v * w).degree() / Q.scalar(2 if root.normalized else 1)
        roots = [(p / p.leading_coefficient(), k) for p, k in (v * w).factor()[1]]
        return cls(s, t, rate, w.degree(), roots)

    def _is_branch(self, factor: Polynomial) -> bool:
        return bool(((Q.of_scalars([-self.s, 1]) ** 2 - 4 * self.t) % factor).is_zero())

    @property
    def _each_root(self) -> list[tuple[int, bool]]:
        return [(k, self._is_branch(p)) for p, k in self.roots for _ in range(p.degree())]

    @property
    def degree(self) -> int:
        """The highest degree of a polynomial in the formula for H_n."""
        return sum(comb(k + 1, 2) if branch else k * k // 4 for k, branch in self._each_root)

    @property
    def bound(self) -> int:
        """The order of a recurrence for H_n/t^(n(n-1)/2), from `start` on."""
        roots = self._each_root
        mean = sum(3 * k * (k + 1) if branch else k * (k - 1) for k, branch in roots)
        return prod(k + 1 for k, branch in roots if not branch) * (6 + mean) // 6

    def _chebyshev(self, factor: Polynomial, count: int) -> list[Polynomial]:
        """P_(-1) = 0, P_0, ..., P_count modulo the factor."""
        rows, centred = [factor * 0, Q.polynomial([1])], Q.of_scalars([-self.s, 1])
        for _ in range(count):
            checkpoint()
            rows.append((centred * rows[-1] - self.t * rows[-2]) % factor)
        return rows

    @cached_property
    def length(self) -> int | None:
        """The least T for which the two roots w over each root of V·W have the same T-th power."""
        lengths = []
        for factor, _ in self.roots:
            if not self._is_branch(factor):
                # A root of unity of order T has a degree above T/6, for all T up to the limit.
                rows = self._chebyshev(factor, min(12 * factor.degree(), MAX_LENGTH))
                lengths.append(next((i for i, p in enumerate(rows) if i and p.is_zero()), 0))
        return length if 0 < (length := lcm(*lengths)) <= MAX_LENGTH else None

    def orders(self, length: int) -> int:
        """How many determinants fix a formula with this step."""
        return self.start + length * (self.degree + 1)

    def formula(self, length: int, h: Sequence[Scalar]) -> Formula:
        """From H_1, H_2, ..., as many as `orders` says."""
        a, b = self.rate**length * self.t ** comb(length, 2), self.t**length
        for factor, k in self.roots:
            rows = self._chebyshev(factor, length)
            a *= factor.resultant((rows[-1] - self.t * rows[-3]) / 2) ** k
        a /= b**self.start
        classes = [Q.polynomial([])] * length
        for n in range(self.start + 1, self.start + 1 + length):
            checkpoint()
            orders = range(n, n + (self.degree + 1) * length, length)
            leading = differences((h[i - 1] / weight(a, b, length, i) for i in orders), None)
            classes[n % length] = polynomial_through(n, length, leading or [], Q)
        return Formula(Q, a, b, tuple(classes)).after([Q.number(x) for x in h[: self.start]])
