"""The exponential and the logarithm of a series. They divide by n, so they have no modulus."""

from __future__ import annotations

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.series.laurent import Laurent


class Exponential(Laurent):
    """exp(v), for a series v that starts with 0."""

    def __init__(self, v: Laurent) -> None:
        super().__init__(v.domain, 0, v.precision)
        self._v = v

    def _expand(self, n: int) -> Polynomial:
        return self._newton(self._v.expansion(n), n)

    def _newton(self, v: Polynomial, n: int) -> Polynomial:
        """If g is right to half the terms, then g·(1 + v - log g) is right to all."""
        if n == 1:
            return self.domain.polynomial([1])
        g = self._newton(v, (n + 1) // 2)
        return g + self.domain.product(g, v.truncate(n) - _log(g, n, self.domain), n)


class Logarithm(Laurent):
    """log(1 + v), for a series v that starts with 0."""

    def __init__(self, v: Laurent) -> None:
        super().__init__(v.domain, v.order, v.known)
        self._v = v

    def _expand(self, n: int) -> Polynomial:
        end = self.order + n
        argument = self.domain.polynomial([1]) + self._v.expansion(end)
        return _log(argument, end, self.domain).right_shift(self.order)


def _log(f: Polynomial, n: int, domain: Domain) -> Polynomial:
    return domain.product(f.derivative(), domain.inverse(f, n - 1), n - 1).integral()
