"""A series of which finitely many terms are known, and all are at hand."""

from __future__ import annotations

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Polynomial, truncated, valuation
from apwen_sym.algebra.series.laurent import Laurent


class Truncated(Laurent):
    """x^low·polynomial + O(x^precision). The polynomial may start with zeros, or be too long."""

    known: int

    def __init__(self, domain: Domain, polynomial: Polynomial, low: int, precision: int) -> None:
        polynomial = truncated(polynomial, max(precision - low, 0))
        if polynomial.is_zero():
            low = precision
        elif zeros := valuation(polynomial):
            polynomial, low = polynomial.right_shift(zeros), low + zeros
        super().__init__(domain, low, precision - low)
        self.polynomial = polynomial

    @classmethod
    def of(cls, series: Laurent, n: int) -> Truncated:
        """The series to O(x^n), or as far as it is known."""
        n = int(min(n, series.precision))
        return cls(series.domain, series.unit(max(n - series.order, 0)), series.order, n)

    @property
    def precision(self) -> int:
        return self.order + self.known

    def _expand(self, n: int) -> Polynomial:
        return self.polynomial

    def over(self, domain: Domain) -> Truncated:
        """The same over a domain that holds its coefficients, or to which they reduce."""
        if domain == self.domain:
            return self
        polynomial = domain.convert(self.polynomial, self.domain)
        return Truncated(domain, polynomial, self.order, self.precision)

    def __neg__(self) -> Truncated:
        return Truncated(self.domain, -self.polynomial, self.order, self.precision)

    def shifted(self, k: int) -> Truncated:
        """x^k times the series."""
        return Truncated(self.domain, self.polynomial, self.order + k, self.precision + k)

    def dilated(self, sign: int, k: int, most: int) -> Truncated:
        """The series at sign·x^k, to `most` terms from its first at most."""
        n = min(k * self.known, most)
        unit = self.domain.dilate(self.polynomial, sign, k, n)
        unit = -unit if sign < 0 and self.order % 2 else unit
        return Truncated(self.domain, unit, k * self.order, k * self.order + n)

    def part(self, parity: int) -> Truncated:
        """The terms whose exponents have this parity. The next of the other parity is known: 0."""
        kept = self.domain.part(self.polynomial, (parity - self.order) % 2)
        n = self.precision
        return Truncated(self.domain, kept, self.order, n + (n + parity) % 2)

    def derivative(self) -> Truncated:
        unit = self.polynomial * self.order + self.polynomial.derivative().left_shift(1)
        # The unknown constant term of O(1) leaves no trace.
        return Truncated(self.domain, unit, self.order - 1, self.precision - (self.precision != 0))
