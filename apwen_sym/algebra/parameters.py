"""The rational functions of parameters, over Q or GF(p), on FLINT."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from apwen_sym.algebra.domain import Monomials
from apwen_sym.algebra.factoring import SORTABLE, factoring_work, factorisation, words
from apwen_sym.algebra.polynomials import Multivariate, Polynomial
from apwen_sym.algebra.ratios import Ratio, RatioField
from apwen_sym.errors import LimitError
from apwen_sym.support.context import checkpoint
from apwen_sym.support.integers import as_integer

MAX_PARAMETERS = 32
MAX_DEGREE = 10**4
MAX_TERMS = 1000
MAX_WORK = 2 * 10**9
# For a task that is forecast to end within it, so that only success takes this long.
MAX_FORECAST = 2 * 10**10


class Parameters(RatioField):
    """The field of the named parameters. It counts its work, and stops at a limit.

    A lone parameter has dense polynomials, which FLINT multiplies and divides much faster.
    """

    def __init__(self, parameters: Sequence[str], modulus: int | None = None) -> None:
        if len(parameters) > MAX_PARAMETERS:
            raise LimitError(f"there are more parameters than the limit of {MAX_PARAMETERS}")
        as_integer(modulus or 0, "with parameters, the modulus", limit=SORTABLE)
        self._dense = len(parameters) == 1
        super().__init__(parameters, modulus)
        self._work, self._limit = 0, MAX_WORK
        self._history: list[int] = []

    def _pack(self, monomials: Monomials) -> Multivariate:
        if not self._dense:
            return self.context().from_dict(monomials)
        row = [monomials.get((i,), 0) for i in range(max(monomials, default=(0,))[0] + 1)]
        return flint.nmod_poly(row, self.modulus) if self.modulus else flint.fmpz_poly(row)

    def unpack(self, polynomial: Multivariate) -> Monomials:
        if self._dense:
            return {(i,): int(c) for i, c in enumerate(polynomial.coeffs()) if c}
        return super().unpack(polynomial)

    def _leading(self, polynomial: Multivariate) -> int:
        return int(polynomial.leading_coefficient())

    def _is_constant(self, polynomial: Multivariate) -> bool:
        return self._degree(polynomial) <= 0

    def _degree(self, polynomial: Multivariate) -> int:
        return len(polynomial) - 1 if self._dense else int(polynomial.total_degree())

    def exact_quotient(self, a: Multivariate, b: Multivariate) -> Multivariate | None:
        if b.is_one():
            return a
        # A division that fails takes as long as any other, so the values at a point are tried.
        point = range(11, 11 + len(self.parameters))
        if self.modulus is None and (divisor := b(*point)) and a(*point) % divisor:
            return None
        try:
            quotient = a / b
        except DomainError:
            return None
        self._spend_on(quotient, b, 4)
        return quotient

    def times(self, a: Multivariate, b: Multivariate) -> Multivariate:
        if self._degree(a) + self._degree(b) > MAX_DEGREE:
            raise LimitError(f"the degree in the parameters is past the limit of {MAX_DEGREE:,}")
        return super().times(a, b)

    def size(self, scalar: Ratio) -> int:
        return 1

    def multivariate(self, monomials: Monomials, *names: str) -> Multivariate:
        spread = {
            (*powers, *own): c
            for powers, value in monomials.items()
            for own, c in self.unpack(self.scalar(value).top).items()
        }
        return super().multivariate(spread, *names)

    def monomials(self, polynomial: Multivariate) -> Monomials:
        count, tops = len(self.parameters), defaultdict[Any, Any](dict)
        for powers, c in super().monomials(polynomial).items():
            tops[powers[:-count]][powers[-count:]] = c
        return {powers: Ratio(self, self._pack(top), self.one) for powers, top in tops.items()}

    def whole_multiples(self, numbers: Sequence[Ratio]) -> list[Ratio]:
        return [Ratio(self, top, self.one) for top in self.cleared(numbers)[0]]

    def roots(self, polynomial: Polynomial) -> list[Ratio]:
        whole = self.whole_multiples(self.coefficients(polynomial))
        in_y = self.multivariate({(i,): c for i, c in enumerate(whole)}, "y")
        self.spend(factoring_work(in_y))
        linear = [self.monomials(f) for f, _ in factorisation(in_y)[1] if f.degrees()[0] == 1]
        return [-factor.get((0,), 0) / factor[1,] for factor in linear]

    def expand(self, expansion: Callable[[int], Polynomial], n: int) -> Polynomial:
        as_integer(n, "the number of terms with parameters", limit=MAX_TERMS)
        # A sequence keeps its domain, and each expansion has the whole allowance.
        self._work = 0
        return expansion(n)

    def _spend_on(self, a: Multivariate, b: Multivariate, products: int) -> None:
        if self._dense:
            bits = 0 if self.modulus else a.height_bits() + b.height_bits()
            size = (len(a) + len(b)) * (1 + bits // 64)
            return self.spend(products * (4000 + size * min(6 * min(len(a), len(b)), 120)))
        # FLINT multiplies term by term, or as dense polynomials where that is quicker.
        s, t = words(a), words(b)
        work = len(a) * len(b) * (min(7 * len(self.parameters), 30) + s * t)
        if work > 10**5:
            degrees = zip(a.degrees(), b.degrees(), strict=True)
            work = min(work, 300 * (s + t) * math.prod(int(i + j) + 1 for i, j in degrees))
        return self.spend(products * (work + 15000))

    def note_step(self, steps: int) -> None:
        # Suppose that the work goes on growing as a power of the steps.
        self._history.append(self._work + 1)
        if 2 < (done := len(self._history)) <= steps and self._work <= MAX_WORK:
            power = math.log(self._history[-1] / self._history[-2], done / (done - 1))
            # In many parameters the growth is steeper than any power, so less is risked.
            reach = MAX_FORECAST if len(self.parameters) < 3 else MAX_FORECAST // 2
            in_reach = power * math.log(steps / done) <= math.log(reach / self._history[-1])
            self._limit = reach if in_reach and 2 * done >= steps else MAX_WORK

    def spend(self, work: int) -> None:
        checkpoint()
        self._work += work
        if self._work > self._limit:
            raise LimitError(
                "the polynomials in the parameters are past the limit on work; ask for a lower "
                "order, or give some parameters a value"
            )
