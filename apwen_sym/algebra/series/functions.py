"""Functions of a series v that starts with 0. They divide by n, so they have no modulus."""

from __future__ import annotations

from abc import abstractmethod
from contextlib import suppress

from apwen_sym.algebra.domain import Domain, Q, rational_series
from apwen_sym.algebra.equations import elimination
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import identify
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.series.laurent import Laurent
from apwen_sym.errors import LimitError

_MAX_QUICK, _MAX_QUICK_BITS = 2048, 2**36
# Past so many terms, a reversion that has an equation is quicker by Newton's iteration.
_SHORT = 128


class Exponential(Laurent):
    """exp(v)."""

    def __init__(self, v: Laurent) -> None:
        super().__init__(v.domain, 0, v.precision)
        self._v = v

    def _expand(self, n: int) -> Polynomial:
        v = self._v.expansion(n)
        return rational_series("exp", v, n) if _is_quick(self.domain, v, n) else self._newton(v, n)

    def _newton(self, v: Polynomial, n: int) -> Polynomial:
        """If g is right to half the terms, then g·(1 + v - log g) is right to all."""
        if n == 1:
            return self.domain.polynomial([1])
        g = self._newton(v, (n + 1) // 2)
        return g + self.domain.product(g, v.truncate(n) - _log(g, n, self.domain), n)


class _Vanishing(Laurent):
    """A function that is v + O(v²)."""

    def __init__(self, v: Laurent) -> None:
        super().__init__(v.domain, v.order, v.known)
        self._v = v

    def _expand(self, n: int) -> Polynomial:
        end = self.order + n
        return self._at(self._v.expansion(end), end).right_shift(self.order)

    @abstractmethod
    def _at(self, v: Polynomial, n: int) -> Polynomial: ...


class Logarithm(_Vanishing):
    """log(1 + v)."""

    def _at(self, v: Polynomial, n: int) -> Polynomial:
        return _log(self.domain.polynomial([1]) + v, n, self.domain)


class Arctangent(_Vanishing):
    def _at(self, v: Polynomial, n: int) -> Polynomial:
        return _arctangent(v, n, self.domain)


class Tangent(_Vanishing):
    def _at(self, v: Polynomial, n: int) -> Polynomial:
        """If g is right to half the terms, then g + (1 + g²)·(v - arctan g) is right to all."""
        if n <= 3:
            return v.truncate(n)
        domain, g = self.domain, self._at(v, (n + 1) // 2)
        slope = domain.polynomial([1]) + domain.product(g, g, n)
        return g + domain.product(slope, v.truncate(n) - _arctangent(g, n, domain), n)


class Reversion(Laurent):
    """The series g with v(g) = x, where v has the order 1."""

    def __init__(self, v: Laurent) -> None:
        super().__init__(v.domain, 1, v.known)
        self._v = v

    def _expand(self, n: int) -> Polynomial:
        if n > _SHORT:
            with suppress(LimitError):
                root = identify(self.unit_equation, lambda m: Q.terms(self._by_terms(m), m))
                return root.expansion(n)
        return self._by_terms(n)

    def _by_terms(self, n: int) -> Polynomial:
        """By Lagrange's formula, k times the term k is the term k - 1 of (x/v)^k."""
        domain = self.domain
        if _is_quick(domain, v := self._v.expansion(n + 1), 4 * n):
            return rational_series("reversion", v, n + 1).right_shift(1)
        base, power, terms = domain.inverse(self._v.unit(n), n), domain.polynomial([1]), []
        for k in range(1, n + 1):
            power = domain.product(power, base, n)
            terms.append(power[k - 1] / k)
        return domain.of_scalars(terms)

    def _unit_equation(self) -> Equation:
        """x and f change places."""
        terms = {(i, j): c for (j, i), c in self._v.equation().terms.items()}
        return elimination.times_power_of_x(Equation.of(Q, terms), -1).normalised()


def _is_quick(domain: Domain, v: Polynomial, n: int) -> bool:
    """Whether FLINT may do it in one call, which can be neither stopped nor refused its memory."""
    return domain == Q and n <= _MAX_QUICK and n * n * (Q.height(v) + 64) <= _MAX_QUICK_BITS


def _log(f: Polynomial, n: int, domain: Domain) -> Polynomial:
    return domain.product(f.derivative(), domain.inverse(f, n - 1), n - 1).integral()


def _arctangent(v: Polynomial, n: int, domain: Domain) -> Polynomial:
    below = domain.polynomial([1]) + domain.product(v, v, n)
    return domain.product(v.derivative(), domain.inverse(below, n - 1), n - 1).integral()
