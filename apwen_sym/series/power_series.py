"""Formal power series in x that know their precision."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from types import EllipsisType
from typing import Any, Self

import sympy

from apwen_sym.algebra.numbers import as_modulus
from apwen_sym.algebra.printing import (
    SHOWN_TERMS,
    display_math,
    monomial_text,
    monomials_text,
    sum_text,
)
from apwen_sym.algebra.series.laurent import Laurent, Multiple, Raised, Total
from apwen_sym.algebra.series.truncated import Truncated
from apwen_sym.algebra.symbols import Symbols, X
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.fractions import JFraction, jfraction
from apwen_sym.series.evaluation import expand, operand
from apwen_sym.series.storage import (
    MAX_PRECISION,
    Stored,
    as_precision,
    common_domain,
    first_terms,
    power_series,
    reduced,
    require_precision,
    stored,
)
from apwen_sym.support.integers import as_integer


class Series(Stored):
    """a_0 + a_1 x + ... + O(x^n), over GF(2), another prime field, or Q if `modulus` is None.

    The coefficients are exact numbers or SymPy expressions in other symbols than x. They come
    from a list, an iterator or a `Seq`: the first n, by default all. Every operation works out
    how many coefficients of its result are known, and asking for more raises `PrecisionError`.
    The other operand may be a number or a SymPy expression in x. Products and quotients take
    nearly linear time with numbers, and quadratic time with symbols.

    >>> f = Series([1, 1, 0, 0, 1])
    >>> print(1 / f)
    1 + x + x^2 + x^3 + O(x^5)
    >>> f**2 == f.dilate(2).truncate(5)
    True
    """

    __slots__ = ()
    # Keeps NumPy from treating a series as an array of its coefficients.
    __array_ufunc__ = None

    def __init__(
        self, coefficients: Iterable[object], n: int | None = None, *, modulus: int | None = 2
    ) -> None:
        modulus = as_modulus(modulus)
        self._series = stored(first_terms(coefficients, n, modulus), modulus)

    @classmethod
    def _of(cls, series: Laurent) -> Self:
        result = object.__new__(cls)
        result._series = power_series(series)
        return result

    @classmethod
    def constant(cls, value: object, n: int, modulus: int | None) -> Self:
        """value + O(x^n)."""
        return cls._of(_padded(stored([value], modulus), n))

    @staticmethod
    def from_expression(
        expression: object,
        n: int | None = None,
        *,
        modulus: int | EllipsisType | None = ...,
        **named: object,
    ) -> Series:
        """The first n coefficients of text or a SymPy expression in x and the `named` series.

        n may be left out if the expression ends in SymPy's O(x**n) or names a `Series`. The
        modulus is by default that of the named series, or else 2.

        >>> print(Series.from_expression("1/(1 - x - x^2)", 5, modulus=None))
        1 + x + 2*x^2 + 3*x^3 + 5*x^4 + O(x^5)
        """
        return Series._of(expand(expression, n, modulus, named))

    @staticmethod
    def from_jfraction(
        u: Iterable[object], v: Iterable[object], n: int | None = None, *, modulus: int | None = 2
    ) -> Series:
        """v_0/(1 + u_1 x - v_1 x²/(1 + u_2 x - ...)) for u_1, ..., u_k and v_0, ..., v_(k-1).

        By default n is 2k, as far as the levels settle. Past that, the fraction stops after them.

        >>> a, b = sympy.symbols("a b")
        >>> Series.from_jfraction([a, b], [1, 1]).coefficients()
        [1, a, a**2 + 1, a**3 + b]
        """
        u, v = (Series(entries, modulus=modulus).coefficients() for entries in (u, v))
        whole = JFraction(u, v, modulus)
        n = as_precision(whole.precision if n is None else n)
        # Level j first shows at x^(2j).
        seen = JFraction(u[: (n + 1) // 2], v[: (n + 1) // 2], modulus)
        return Series(seen.approximant().terms(n), modulus=modulus)

    @staticmethod
    def mahler_product(
        factor: Iterable[object], n: int, *, base: int | None = None, modulus: int | None = None
    ) -> Series:
        """The product of P(x^(base^i)) over i ≥ 0, which solves f(x) = P(x) f(x^base), f(0) = 1.

        `factor` lists the coefficients of P, from P(0) = 1, and `base` is by default their
        number. Signs vanish modulo 2, so here the coefficients are rational by default.

        >>> Series.mahler_product([1, -1], 8).coefficients()
        [1, -1, -1, 1, -1, 1, 1, -1]
        """
        n, given = as_precision(n), Series(factor, modulus=modulus)
        if not given.precision or given[0] != 1:
            raise InputError("the product converges only if P(0) = 1; start the factor with 1")
        base = as_integer(given.precision if base is None else base, "the base", least=2)
        result, polynomial = given.truncate(1), Series._of(_padded(given._series, n))
        while result.precision < n:
            result = polynomial * result.dilate(base)
        return result.truncate(n)

    @property
    def valuation(self) -> int | None:
        """The index of the first non-zero coefficient, or None if all that are known are 0."""
        return self._series.order if self._series.known else None

    def coefficients(self) -> list[Any]:
        """The known coefficients from a_0, as ints, Fractions or SymPy expressions."""
        f = self._series
        return [0] * f.order + f.domain.terms(f.polynomial, f.known)

    def __getitem__(self, index: int) -> Any:
        f, index = self._series, as_integer(index, "the index", least=0)
        require_precision(f, index + 1)
        return f.domain.number(f.polynomial[index - f.order]) if index >= f.order else 0

    def __iter__(self) -> Iterator[Any]:
        return iter(self.coefficients())

    def _terms(self) -> Iterator[tuple[int, Any]]:
        """The degree and the coefficient of each term that is not 0."""
        f = self._series
        scalars = enumerate(map(f.polynomial.__getitem__, range(len(f.polynomial))), f.order)
        return ((i, f.domain.number(c)) for i, c in scalars if c)

    def truncate(self, n: int) -> Self:
        """The same series with only its first n coefficients known."""
        require_precision(self._series, n := as_precision(n))
        return self._of(Truncated.of(self._series, n))

    def shift(self, k: int) -> Self:
        """x^k times the series. For k < 0 the first -k coefficients must be 0."""
        return self._of(self._series.shifted(as_integer(k, "the shift")))

    def dilate(self, k: int = 2) -> Self:
        """f(x^k), which has k times the precision."""
        k = as_integer(k, "the power of x", least=1)
        return self._of(self._series.dilated(1, k, MAX_PRECISION))

    def even(self) -> Self:
        """The terms a_(2i) x^(2i), as in Lemma 3.1."""
        return self._of(self._series.part(0))

    def odd(self) -> Self:
        """The terms a_(2i+1) x^(2i+1), as in Lemma 3.1."""
        return self._of(self._series.part(1))

    def derivative(self) -> Self:
        """f', which has one known coefficient fewer."""
        return self._of(self._series.derivative())

    def inverse(self) -> Self:
        """1/f, for f(0) ≠ 0. If f(0) holds symbols, the result is valid where it is not 0."""
        return self**-1

    def reduce(self, modulus: int | None) -> Self:
        """A series over Q, modulo a prime."""
        return self._of(reduced(self._series, as_modulus(modulus)))

    def on_bits(self) -> Self:
        """The series over GF(2) with each symbol s standing for a bit, so that s² = s."""
        if self.modulus != 2:
            raise InputError("symbols can stand for bits only modulo 2, and never in a denominator")
        f = self._series
        if not isinstance(f.domain, Symbols):
            return self
        return self._of(Truncated(f.domain, f.domain.on_bits(f.polynomial), f.order, f.precision))

    def _operands(self, other: object) -> tuple[Truncated, Truncated]:
        f = self._series
        g = (
            other._series
            if isinstance(other, Stored)
            else operand(other, f.precision, self.modulus)
        )
        domain = common_domain([f, g], self.modulus)
        return f.over(domain), g.over(domain)

    def __add__(self, other: object) -> Self:
        return self._of(Total(self._operands(other)))

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._of(-self._series)

    def __sub__(self, other: object) -> Self:
        f, g = self._operands(other)
        return self._of(Total((f, -g)))

    def __rsub__(self, other: object) -> Self:
        return -self + other

    def __mul__(self, other: object) -> Self:
        return self._of(Multiple(self._operands(other)))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Self:
        f, g = self._operands(other)
        return self._of(Multiple((f, _power(g, -1))))

    def __rtruediv__(self, other: object) -> Self:
        f, g = self._operands(other)
        return self._of(Multiple((g, _power(f, -1))))

    def __pow__(self, exponent: int) -> Self:
        if (exponent := as_integer(exponent, "the exponent")) == 0:
            return self.constant(1, self.precision, self.modulus)
        return self._of(_power(self._operands(self)[0], exponent))

    def __eq__(self, other: object) -> bool:
        """Whether modulus, precision and coefficients are all the same."""
        if not isinstance(other, Series):
            return NotImplemented
        same_kind = (self.modulus, self.precision) == (other.modulus, other.precision)
        return same_kind and (self - other).valuation is None

    def __hash__(self) -> int:
        return hash((self.modulus, self.precision, self.valuation))

    def to_expression(self) -> Any:
        """A SymPy expression in the symbol x, ending in O(x**n). `removeO()` drops that."""
        terms = (sympy.S(c) * X**i for i, c in self._terms())
        return sympy.Add(*terms, sympy.Order(X**self.precision, X))

    def jfraction(self, n: int | None = None) -> JFraction:
        """The first n levels `u`, `v` of the J-fraction. They take 2n coefficients.

        >>> Series([1, 0, 1, 1, 1, 0]).jfraction()
        JFraction(u=(0, 1, 1), v=(1, 1, 1), modulus=2)
        """
        n = self.precision // 2 if n is None else as_integer(n, "the number of levels", least=0)
        return jfraction(self.truncate(2 * n).coefficients(), n, modulus=self.modulus)

    def __reduce__(self) -> tuple[object, ...]:
        # SymPy's rings and FLINT's polynomials cannot be pickled.
        return partial(Series, modulus=self.modulus), (self.coefficients(),)

    def __str__(self) -> str:
        return self._text(latex=False)

    def __repr__(self) -> str:
        field = "Q" if self.modulus is None else f"GF({self.modulus})"
        return f"<Series over {field}: {self}>"

    def _repr_latex_(self) -> str:
        return display_math(self._text(latex=True), self.modulus)

    def _text(self, *, latex: bool) -> str:
        terms = monomials_text(self._terms(), SHOWN_TERMS, latex=latex, short=latex)
        return sum_text([*terms, f"O({monomial_text(1, self.precision, latex=latex)})"])


def _padded(polynomial: Truncated, n: int) -> Truncated:
    """The known coefficients and then zeros, to O(x^n)."""
    return Truncated(polynomial.domain, polynomial.polynomial, polynomial.order, n)


def _power(f: Truncated, exponent: int) -> Laurent:
    if exponent < 0 and not f.known:
        raise PrecisionError(f"cannot divide by {Series._of(f)}: all its known coefficients are 0")
    return Raised(f, exponent)
