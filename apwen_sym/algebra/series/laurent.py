"""Laurent series that are expanded on demand, each kept as x^order times a unit.

A unit is a power series whose constant term is not zero. As every order is exact, so is every
division, and no expansion loses precision.

Each kind of series says what is known of it over Q: its equation, and whether it is bounded or
meromorphic at a prime, as `integrality` and `meromorphic` define those. By default nothing is.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, reduce

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations import elimination
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.integrality import content_valuation, tail_valuation
from apwen_sym.algebra.equations.meromorphic import (
    deciding_precision,
    has_whole_root,
    solves_by_one_root,
)
from apwen_sym.algebra.equations.roots import identify
from apwen_sym.algebra.numbers import multiplicity
from apwen_sym.algebra.polynomials import Polynomial, shifted_sum, truncated
from apwen_sym.errors import LimitError


class Laurent(ABC):
    """x^order times a unit, of which the first `known` terms are determined: mostly all.

    If none is, the series is O(x^order). The series 0 is the one `Finite` whose unit is 0.
    """

    def __init__(self, domain: Domain, order: int, known: float = math.inf) -> None:
        self.domain, self.order, self.known = domain, order, known
        self._cached: tuple[Polynomial, int] = domain.polynomial([]), 0

    @abstractmethod
    def _expand(self, n: int) -> Polynomial:
        """At least the first n ≥ 1 terms of the unit."""

    def unit(self, n: int) -> Polynomial:
        """The first n terms of the unit."""
        cached = self._cached
        if n > cached[1]:
            cached = self._cached = self._expand(n), n
        return truncated(cached[0], n)

    def expansion(self, n: int) -> Polynomial:
        """The first n terms of a series without a pole."""
        unit = self.unit(max(n - self.order, 0))
        return unit.left_shift(self.order) if 0 < self.order < n else unit

    @property
    def precision(self) -> float:
        """The n of O(x^n)."""
        return self.order + self.known

    def equation(self) -> Equation:
        """The minimal polynomial. Where none can be found, this raises `LimitError`."""
        return elimination.times_power_of_x(self.unit_equation, self.order)

    @cached_property
    def unit_equation(self) -> Equation:
        """The same for the unit."""
        if self.domain != Q or (found := self._unit_equation()) is None:
            raise LimitError("no algebraic equation is known for the series")
        return found

    def _unit_equation(self) -> Equation | None:
        return None

    def is_bounded(self, p: int) -> bool:
        """True if one power of p can be shown to clear p from all the denominators."""
        with suppress(LimitError):
            root = identify(self.unit_equation, lambda n: Q.terms(self.unit(n), n))
            return tail_valuation(root, p) is not None
        return False

    def is_meromorphic(self, p: int) -> bool | None:
        """Whether it is a quotient of two series over Z_p. None if neither can be shown."""
        with suppress(LimitError):
            if (answer := solves_by_one_root(self.unit_equation, p)) is not None:
                return answer
        return self.is_bounded(p) or None


class Finite(Laurent):
    """A polynomial times a power of x."""

    def __init__(self, domain: Domain, polynomial: Polynomial, order: int = 0) -> None:
        super().__init__(domain, order)
        self.polynomial = polynomial

    def _expand(self, n: int) -> Polynomial:
        return self.polynomial

    def _unit_equation(self) -> Equation:
        return elimination.of_polynomial(self.polynomial)

    def is_bounded(self, p: int) -> bool:
        return True

    def is_meromorphic(self, p: int) -> bool:
        return True


class _Combination(Laurent):
    """A sum or a product. Both keep series bounded and meromorphic."""

    parts: tuple[Laurent, ...]

    @abstractmethod
    def _equation_of_two(self, a: Laurent, b: Laurent) -> Equation: ...

    def _unit_equation(self) -> Equation:
        if len(self.parts) == 2:
            return self._equation_of_two(*self.parts)
        # With the rational parts first, the degree stays 1 for as long as it can.
        head, *parts = sorted(self.parts, key=lambda part: part.unit_equation.degree)
        size = 0
        for part in parts:
            head = self._of_two(head, part)
            if (size := size + len(head.unit_equation.terms)) > 2 * elimination.MAX_AREA:
                raise elimination.too_large()
        return elimination.times_power_of_x(head.unit_equation, head.order - self.order)

    @abstractmethod
    def _of_two(self, a: Laurent, b: Laurent) -> Laurent: ...

    def is_bounded(self, p: int) -> bool:
        # Poles of the parts may cancel, so the equation has a say too.
        return all(part.is_bounded(p) for part in self.parts) or super().is_bounded(p)

    def is_meromorphic(self, p: int) -> bool | None:
        parts = [part.is_meromorphic(p) for part in self.parts]
        if all(parts) or (None not in parts and parts.count(False) == 1):
            return all(parts)
        return super().is_meromorphic(p)


class Total(_Combination):
    """A sum, of which the terms below `order` cancel.

    By default that is the least order of a part. It is then only a bound, and "unit" a courtesy.
    """

    def __init__(self, parts: tuple[Laurent, ...], order: int | None = None) -> None:
        order = min(part.order for part in parts) if order is None else order
        super().__init__(parts[0].domain, order, min(part.precision for part in parts) - order)
        self.parts = parts

    def _expand(self, n: int) -> Polynomial:
        end = self.order + n
        low, total = shifted_sum(
            (p.order, p.unit(end - p.order)) for p in self.parts if p.order < end
        )
        return total.right_shift(self.order - low) if low < self.order else total

    def _of_two(self, a: Laurent, b: Laurent) -> Laurent:
        return Total((a, b))

    def _equation_of_two(self, a: Laurent, b: Laurent) -> Equation:
        whole = Total((a, b))
        first, second = (
            elimination.times_power_of_x(part.unit_equation, part.order - whole.order)
            for part in (a, b)
        )
        minimal = elimination.minimal_factor(elimination.of_sum(first, second), whole.unit)
        return elimination.times_power_of_x(minimal, whole.order - self.order)


class Multiple(_Combination):
    """A product."""

    def __init__(self, parts: tuple[Laurent, ...]) -> None:
        order, known = sum(part.order for part in parts), min(part.known for part in parts)
        super().__init__(parts[0].domain, order, known)
        self.parts = parts

    def _expand(self, n: int) -> Polynomial:
        units = (part.unit(n) for part in self.parts)
        return reduce(lambda a, b: self.domain.product(a, b, n), units)

    def _of_two(self, a: Laurent, b: Laurent) -> Laurent:
        return Multiple((a, b))

    def _equation_of_two(self, a: Laurent, b: Laurent) -> Equation:
        product = elimination.of_product(a.unit_equation, b.unit_equation)
        return elimination.minimal_factor(product, self.unit)


class Raised(Laurent):
    """A rational power other than 0. Unless it is whole, the base must start with 1·x^0."""

    def __init__(self, base: Laurent, exponent: int | Fraction) -> None:
        super().__init__(base.domain, int(base.order * exponent), base.known)
        self.base, self.exponent = base, Fraction(exponent)

    def _expand(self, n: int) -> Polynomial:
        domain, base, (top, index) = (
            self.domain,
            self.base.unit(n),
            self.exponent.as_integer_ratio(),
        )
        if index == 1 and top > 0:
            return domain.power(base, top, n)
        inverse = domain.inverse(base, n) if index == 1 else self._inverse_root(base, index, n)
        if top < 0:
            return domain.power(inverse, -top, n)
        whole = -(-top // index)
        rest = domain.power(inverse, whole * index - top, n)
        return domain.product(domain.power(base, whole, n), rest, n)

    def _inverse_root(self, base: Polynomial, index: int, n: int) -> Polynomial:
        """base^(-1/index), by Newton's iteration."""
        if n == 1:
            return base.truncate(1)
        domain, half = self.domain, (n + 1) // 2
        root = self._inverse_root(base, index, half)
        error = domain.product(truncated(base, n), domain.power(root, index, n), n).right_shift(
            half
        )
        return root - (domain.product(error, root, n - half) / index).left_shift(half)

    def _unit_equation(self) -> Equation:
        power = elimination.of_power(self.base.unit_equation, self.exponent)
        return elimination.minimal_factor(power, self.unit)

    def is_bounded(self, p: int) -> bool:
        return (self.base.is_bounded(p) and self._keeps_bounded(p)) or super().is_bounded(p)

    def _keeps_bounded(self, p: int) -> bool:
        """(1 + p^e·h)^r has no p in a denominator if r has none, or if p^(e-1)·r has none."""
        if self.exponent.denominator == 1 and self.exponent > 0:
            return True
        least = -math.inf
        with suppress(LimitError):
            head = Q.expand(self.base.unit, self.base.unit_equation.height + 1)
            least = content_valuation(head / head[0] - 1, p)
        wild = multiplicity(self.exponent.denominator, p)
        return least >= (wild + 1 if wild else 0)

    def is_meromorphic(self, p: int) -> bool | None:
        base, index = self.base.is_meromorphic(p), self.exponent.denominator
        if (self.exponent == -1 and base is not None) or (base and index == 1):
            return base
        with suppress(LimitError):
            equation = self.base.unit_equation
            if base and self._base_has_residues(deciding_precision(equation, p), p):
                return has_whole_root(self.base.unit, equation.degree * equation.height, index, p)
        return super().is_meromorphic(p)

    def _base_has_residues(self, n: int, p: int) -> bool:
        return content_valuation(Q.expand(self.base.unit, n), p) >= 0
