"""Formal power series in x that know their precision."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from types import EllipsisType
from typing import TYPE_CHECKING, Any

import sympy

from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.display import display_math, monomial_text
from apwen_sym.hankel.field import as_modulus
from apwen_sym.sequences.base import Seq
from apwen_sym.series import coefficients as rings
from apwen_sym.series.coefficients import Poly, X, window
from apwen_sym.support.integers import as_integer, excerpt

if TYPE_CHECKING:
    from apwen_sym.hankel.fractions import JFraction
    from apwen_sym.series.jfractions import SymbolicJFraction

MAX_PRECISION = 2**22
SHOWN_TERMS = 12


def as_precision(n: object) -> int:
    return as_integer(n, "the precision", least=0, limit=MAX_PRECISION)


class Series:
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

    __slots__ = ("_poly", "_precision")
    # Keeps NumPy from treating a series as an array of its coefficients.
    __array_ufunc__ = None

    def __init__(
        self, coefficients: Iterable[object], n: int | None = None, *, modulus: int | None = 2
    ) -> None:
        modulus = as_modulus(modulus)
        values = _first(coefficients, n)
        if modulus == 2 and isinstance(coefficients, Seq) and set(values) == {1, -1}:
            raise InputError("both signs are 1 modulo 2; give modulus=None for a series of signs")
        self._poly: Poly = rings.polynomial(values, modulus)
        self._precision = len(values)

    @classmethod
    def _of(cls, poly: Poly, precision: int) -> Series:
        series = object.__new__(cls)
        series._precision = min(precision, MAX_PRECISION)
        series._poly = window(poly, series._precision)
        return series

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
        from apwen_sym.series.evaluation import expand

        return expand(expression, n, modulus, named)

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
        from apwen_sym.series.jfractions import series_of_levels

        return series_of_levels(list(u), list(v), n, modulus)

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
        result, polynomial = given.truncate(1), Series._of(given._poly, n)
        while result.precision < n:
            result = polynomial * result.dilate(base)
        return result.truncate(n)

    @property
    def precision(self) -> int:
        """The number of known coefficients: the n of O(x^n)."""
        return self._precision

    @property
    def modulus(self) -> int | None:
        """The characteristic, or None over Q."""
        return rings.modulus_of(self._poly)

    @property
    def valuation(self) -> int | None:
        """The index of the first non-zero coefficient, or None if all that are known are 0."""
        return min(self._poly)[0] if self._poly else None

    def coefficients(self) -> list[Any]:
        """The known coefficients from a_0, as ints, Fractions or SymPy expressions."""
        values = [0] * self._precision
        for (i,), c in self._poly.items():
            values[i] = rings.exported(c)
        return values

    def __getitem__(self, index: int) -> Any:
        index = as_integer(index, "the index", least=0)
        self._require(index + 1)
        return rings.exported(self._poly.get((index,), 0))

    def __iter__(self) -> Iterator[Any]:
        return iter(self.coefficients())

    def to_expression(self) -> Any:
        """A SymPy expression in the symbol x, ending in O(x**n). `removeO()` drops that."""
        terms = (sympy.S(rings.exported(c)) * X**i for (i,), c in self._poly.items())
        return sympy.Add(*terms, sympy.Order(X**self._precision, X))

    def truncate(self, n: int) -> Series:
        """The same series with only its first n coefficients known."""
        self._require(n := as_precision(n))
        return self._of(self._poly, n)

    def shift(self, k: int) -> Series:
        """x^k times the series. For k < 0 the first -k coefficients must be 0."""
        k = as_integer(k, "the shift")
        if self._poly and self._order + k < 0:
            raise InputError("the result has a negative power of x, so it is no power series")
        self._require(-k)
        return self._of(window(self._poly, MAX_PRECISION, k), self._precision + k)

    def dilate(self, k: int = 2) -> Series:
        """f(x^k), which has k times the precision."""
        k = as_integer(k, "the power of x", least=1)
        terms = {(i * k,): c for (i,), c in self._poly.items()}
        return self._of(self._poly.new(terms), self._precision * k)

    def even(self) -> Series:
        """The terms a_(2i) x^(2i), as in Lemma 3.1."""
        return self._part(0)

    def odd(self) -> Series:
        """The terms a_(2i+1) x^(2i+1), as in Lemma 3.1."""
        return self._part(1)

    def derivative(self) -> Series:
        """f', which has one known coefficient fewer."""
        terms = {(i - 1,): c * i for (i,), c in self._poly.items() if i}
        return self._of(self._poly.ring.from_dict(terms), max(self._precision - 1, 0))

    def inverse(self) -> Series:
        """1/f, for f(0) ≠ 0. If f(0) holds symbols, the result is valid where it is not 0."""
        return self._of(self._poly.ring.one, self._precision) / self

    def reduce(self, modulus: int | None) -> Series:
        """A series over Q, modulo a prime."""
        if (modulus := as_modulus(modulus)) != self.modulus and self.modulus is not None:
            raise InputError(f"the series is known only modulo {self.modulus}; keep that modulus")
        fractions = self._poly.ring.domain.is_FractionField
        target = rings.ring(modulus, rings.symbols_of(self._poly), fractions)
        return self._of(rings.moved(self._poly, target), self._precision)

    def on_bits(self) -> Series:
        """The series over GF(2) with each symbol s standing for a bit, so that s² = s."""
        return self._of(rings.on_bits(self._poly), self._precision)

    def jfraction(self, n: int | None = None) -> JFraction | SymbolicJFraction:
        """The first n levels `u`, `v` of the J-fraction. They take 2n coefficients.

        >>> Series([1, 0, 1, 1, 1, 0]).jfraction()
        JFraction(u=(0, 1, 1), v=(1, 1, 1), modulus=2)
        """
        from apwen_sym.series.jfractions import levels_of

        return levels_of(self, n)

    def __add__(self, other: object) -> Series:
        other = self._operand(other)
        a, b = rings.unified(self._poly, other._poly)
        return self._of(a + b, min(self._precision, other._precision))

    __radd__ = __add__

    def __neg__(self) -> Series:
        return self._of(-self._poly, self._precision)

    def __sub__(self, other: object) -> Series:
        return self + -self._operand(other)

    def __rsub__(self, other: object) -> Series:
        return -self + other

    def __mul__(self, other: object) -> Series:
        other = self._operand(other)
        order = self._order + other._order
        a, b = self.shift(-self._order), other.shift(-other._order)
        n = min(a._precision, b._precision)
        return self._of(rings.product(a._poly, b._poly, n), n).shift(order)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Series:
        other = self._operand(other)
        if other.valuation is None:
            raise PrecisionError(f"cannot divide by {other}: all its known coefficients are 0")
        a, b = self.shift(-self._order), other.shift(-other._order)
        n = min(a._precision, b._precision)
        return self._of(rings.quotient(a._poly, b._poly, n), n).shift(self._order - other._order)

    def __rtruediv__(self, other: object) -> Series:
        return self._operand(other) / self

    def __pow__(self, exponent: int) -> Series:
        exponent = as_integer(exponent, "the exponent")
        if exponent == 0:
            return self._of(self._poly.ring.one, self._precision)
        result = base = self if exponent > 0 else self.inverse()
        for digit in f"{abs(exponent):b}"[1:]:
            result = result * result * base if digit == "1" else result * result
        return result

    def __eq__(self, other: object) -> bool:
        """Whether modulus, precision and coefficients are all the same."""
        if not isinstance(other, Series):
            return NotImplemented
        same_kind = (self.modulus, self._precision) == (other.modulus, other._precision)
        return same_kind and (self - other).valuation is None

    def __hash__(self) -> int:
        return hash((self.modulus, self._precision, frozenset(self._poly.keys())))

    def __reduce__(self) -> tuple[object, ...]:
        # SymPy's rings cannot be pickled.
        return partial(Series, modulus=self.modulus), (self.coefficients(),)

    def __str__(self) -> str:
        return self._text(latex=False)

    def __repr__(self) -> str:
        field = "Q" if self.modulus is None else f"GF({self.modulus})"
        return f"<Series over {field}: {self}>"

    def _repr_latex_(self) -> str:
        return display_math(self._text(latex=True), self.modulus)

    def _text(self, *, latex: bool) -> str:
        degrees = sorted(i for (i,) in self._poly)
        parts = [_term(self[i], i, latex) for i in degrees[:SHOWN_TERMS]]
        if len(degrees) > SHOWN_TERMS:
            parts.append(r"\cdots" if latex else "...")
        parts.append(f"O({monomial_text(1, self._precision, latex=latex)})")
        return " + ".join(parts).replace("+ -", "- ")

    @property
    def _order(self) -> int:
        """How many coefficients at the start are known to be 0."""
        valuation = self.valuation
        return self._precision if valuation is None else valuation

    def _part(self, parity: int) -> Series:
        terms = {(i,): c for (i,), c in self._poly.items() if i % 2 == parity}
        return self._of(self._poly.new(terms), self._precision + (self._precision + parity) % 2)

    def _require(self, count: int) -> None:
        if count > self._precision:
            raise PrecisionError(
                f"{excerpt(count)} coefficients are needed, but only {self._precision} are known; "
                "start from a higher precision"
            )

    def _operand(self, other: object) -> Series:
        if isinstance(other, Series):
            return other
        from apwen_sym.series.evaluation import operand

        return operand(other, self._precision, self.modulus)


def _first(coefficients: Iterable[object], n: int | None) -> list[object]:
    if isinstance(coefficients, str | dict | set) or not isinstance(coefficients, Iterable):
        raise InputError(
            f"{excerpt(coefficients)} is no list of coefficients; "
            "for a formula use Series.from_expression"
        )
    if n is None:
        if isinstance(coefficients, Seq) and coefficients.length is None:
            raise InputError("the sequence is infinite; give the precision n")
        values = list(islice(coefficients, MAX_PRECISION + 1))
        as_precision(len(values))
        return values
    n = as_precision(n)
    values = coefficients.prefix(n) if isinstance(coefficients, Seq) else [*islice(coefficients, n)]
    if len(values) < n:
        raise PrecisionError(
            f"{n} coefficients are needed, but only {len(values)} are given; "
            "for a polynomial add zeros or use Series.from_expression"
        )
    return values


def _term(coefficient: Any, degree: int, latex: bool) -> str:
    if not isinstance(coefficient, sympy.Expr):
        return monomial_text(coefficient, degree, latex=latex)
    text: str = sympy.latex(coefficient) if latex else str(coefficient).replace("**", "^")
    if not degree:
        return text
    if coefficient.is_Add:
        text = rf"\left({text}\right)" if latex else f"({text})"
    return text + (" " if latex else "*") + monomial_text(1, degree, latex=latex)
