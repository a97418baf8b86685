"""The rational functions of SymPy's symbols, over Q or GF(p), on SymPy's own polynomials."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.polys.rings import PolyRing

from apwen_sym.algebra.domain import Monomials
from apwen_sym.algebra.polynomials import Multivariate
from apwen_sym.algebra.ratios import Ratio, RatioField
from apwen_sym.algebra.termwise import Termwise
from apwen_sym.errors import InputError
from apwen_sym.support.integers import as_rational

X = sympy.Symbol("x")


class Symbols(RatioField):
    """The field of some symbols. Its numbers are SymPy expressions, unless they are constant."""

    def __init__(self, parameters: Iterable[Any], modulus: int | None = None) -> None:
        symbols = sorted(set(parameters), key=sympy.default_sort_key)
        if "x" in map(str, symbols):
            raise InputError(
                "a coefficient holds x; expand such an expression with from_expression"
            )
        ground = sympy.ZZ if modulus is None else sympy.GF(modulus, symmetric=False)
        self._ring = PolyRing(symbols, ground)
        super().__init__(symbols, modulus)

    def _pack(self, monomials: Monomials) -> Multivariate:
        return self._ring.from_dict(monomials)

    def _leading(self, polynomial: Multivariate) -> int:
        return int(polynomial.LC)

    def _is_constant(self, polynomial: Multivariate) -> bool:
        return bool(polynomial.is_ground)

    def exact_quotient(self, a: Multivariate, b: Multivariate) -> Multivariate | None:
        quotient, remainder = a.div(b)
        return None if remainder else quotient

    def size(self, scalar: Ratio) -> int:
        numbers = [*scalar.top.values(), *scalar.bottom.values()]
        return sum(1 + int(c).bit_length() // 1024 for c in numbers) - 1

    def scalar(self, value: Any) -> Ratio:
        if not isinstance(value, sympy.Expr) or not value.free_symbols:
            return super().scalar(value)
        if value.has(sympy.Float):
            raise InputError("a coefficient holds a float; give integers or fractions")
        rationals = sympy.QQ.poly_ring if value.is_polynomial() else sympy.QQ.frac_field
        try:
            found = rationals(*self.parameters).from_sympy(value)
        except (ValueError, sympy.CoercionFailed):
            raise InputError("each coefficient must be a rational function of symbols") from None
        top, bottom = (
            (found, found.ring.one) if value.is_polynomial() else (found.numer, found.denom)
        )
        (a, top), (b, bottom) = top.clear_denoms(), bottom.clear_denoms()
        return self.quotient(self.unpack(top * b), self.unpack(bottom * a))

    def number(self, scalar: Ratio) -> Any:
        if (number := self.rational(scalar)) is not None:
            return as_rational(number)
        return scalar.top.as_expr() / scalar.bottom.as_expr()

    def on_bits(self, polynomial: Termwise) -> Termwise:
        """The polynomial with s² = s for every symbol s, over GF(2)."""
        return Termwise(self, ((i, self._on_bits(c)) for i, c in polynomial.terms.items()))

    def _on_bits(self, scalar: Ratio) -> Ratio:
        if scalar.bottom != self.one:
            raise InputError("symbols can stand for bits only modulo 2, and never in a denominator")
        monomials: set[tuple[int, ...]] = set()
        for powers in scalar.top:
            monomials ^= {tuple(min(e, 1) for e in powers)}
        return Ratio(self, self._pack(dict.fromkeys(monomials, 1)), self.one)


def symbols_in(value: Any) -> set[Any]:
    """The symbols of an expression. One with an index, such as u[1], counts as a whole."""
    indexed = value.atoms(sympy.Indexed)
    return {*indexed, *value.xreplace(dict.fromkeys(indexed, sympy.pi)).free_symbols}
