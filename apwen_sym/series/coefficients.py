"""The rings of coefficients, and truncated products and quotients of polynomials over them.

The ground is Q or GF(p). Symbols make it a SymPy polynomial ring, or its field of fractions
once something is divided by a symbol. Without symbols the arithmetic goes through FLINT.
"""

from __future__ import annotations

import numbers
from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeAlias

import sympy
from sympy.polys.fields import FracElement
from sympy.polys.ring_series import rs_mul
from sympy.polys.rings import PolyElement, PolyRing

from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.field import Field
from apwen_sym.sequences.base import as_term
from apwen_sym.support.integers import excerpt

# SymPy is untyped: these name a PolyElement in x, its domain, and an element of that.
Poly: TypeAlias = Any
Domain: TypeAlias = Any
Element: TypeAlias = Any

X = sympy.Symbol("x")
MAX_BITS = 2**28
MAX_SYMBOLIC_WORK = 5 * 10**6


@lru_cache(maxsize=256)
def ring(modulus: int | None, symbols: tuple[Any, ...] = (), fractions: bool = False) -> Any:
    """The polynomials in x over the ground, extended by the symbols if there are any."""
    domain = sympy.QQ if Field(modulus).modulus is None else sympy.GF(modulus, symmetric=False)
    if symbols:
        domain = domain.frac_field(*symbols) if fractions else domain.poly_ring(*symbols)
    return PolyRing((X,), domain)


def modulus_of(poly: Poly) -> int | None:
    domain = poly.ring.domain
    return int((domain.domain if domain.is_Composite else domain).characteristic()) or None


def symbols_of(poly: Poly) -> tuple[Any, ...]:
    return tuple(getattr(poly.ring.domain, "symbols", ()))


def _ordered(symbols: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(sorted(set(symbols), key=sympy.default_sort_key))


def polynomial(values: Iterable[object], modulus: int | None) -> Poly:
    """The polynomial with these coefficients: exact numbers, or rational functions of symbols."""
    exact = [value if type(value) is int else _exact(value) for value in values]
    symbolic = [value for value in exact if isinstance(value, sympy.Expr)]
    if not symbolic:
        return _from_numbers(Field(modulus).reduce(exact), ring(modulus))
    symbols = _ordered(s for value in symbolic for s in _generators(value))
    if "x" in map(str, symbols):
        raise InputError("a coefficient holds x; expand such an expression with from_expression")
    rationals = ring(None, symbols, not all(value.is_polynomial() for value in symbolic))
    try:
        terms = {(i,): rationals.domain.from_sympy(sympy.S(c)) for i, c in enumerate(exact)}
    except (ValueError, sympy.CoercionFailed):
        raise InputError("each coefficient must be a rational function of symbols") from None
    return moved(rationals.from_dict(terms), ring(modulus, symbols, rationals.domain.is_Field))


def _generators(expression: Any) -> set[Any]:
    indexed = expression.atoms(sympy.Indexed)
    return {*indexed, *expression.xreplace(dict.fromkeys(indexed, sympy.pi)).free_symbols}


def _exact(value: Any) -> Any:
    if isinstance(value, sympy.Expr) and value.free_symbols and not value.has(sympy.Float):
        return value
    if isinstance(value, str):
        raise InputError(f"the coefficient {excerpt(value)} is text; give numbers or SymPy symbols")
    return as_term(value)


def _from_numbers(values: Iterable[numbers.Rational | int | Fraction], target: Any) -> Poly:
    domain = target.domain
    if domain.is_QQ:
        terms = {(i,): domain(c.numerator, c.denominator) for i, c in enumerate(values) if c}
    else:
        terms = {(i,): domain(c) for i, c in enumerate(values) if c}
    return target.zero.new(terms)


def exported(value: Element) -> Any:
    """A coefficient as an int, a Fraction or, if it holds symbols, a SymPy expression."""
    if isinstance(value, PolyElement | FracElement):
        expression = value.as_expr()
        return as_term(expression) if expression.is_Rational else expression
    if getattr(value, "denominator", 1) == 1:
        return int(value)
    return Fraction(int(value.numerator), int(value.denominator))


def moved(poly: Poly, target: Any) -> Poly:
    """`poly` in a ring with more symbols, with fractions, or with a modulus in place of none."""
    if poly.ring == target:
        return poly
    return target.from_dict({power: _moved(c, target.domain) for power, c in poly.items()})


def _moved(value: Element, domain: Domain) -> Element:
    if domain.is_FractionField:
        top, bottom = (value.numer, value.denom) if isinstance(value, FracElement) else (value, 1)
        polynomials = domain.get_ring()
        if not (divisor := _moved(bottom, polynomials)):
            raise InputError("a denominator is zero for this modulus; choose another modulus")
        return domain.field.new(_moved(top, polynomials), divisor)
    if not domain.is_PolynomialRing:
        number = exported(value)
        if not domain.is_QQ and number.denominator % domain.characteristic() == 0:
            raise InputError("a denominator is zero for this modulus; choose another modulus")
        return domain(number.numerator) / domain(number.denominator)
    if not isinstance(value, PolyElement):
        return domain.ring.ground_new(_moved(value, domain.domain))
    grounded = value.ring.clone(domain=domain.domain)
    terms = {monomial: _moved(c, domain.domain) for monomial, c in value.items()}
    return grounded.from_dict(terms).set_ring(domain.ring)


def unified(a: Poly, b: Poly) -> tuple[Poly, Poly]:
    """Both polynomials in one ring. Their moduli must be the same."""
    if a.ring == b.ring:
        return a, b
    if modulus_of(a) != modulus_of(b):
        raise InputError(
            f"one series has modulus {modulus_of(a)} and the other {modulus_of(b)}; "
            "use reduce(modulus) on a rational one"
        )
    fractions = a.ring.domain.is_FractionField or b.ring.domain.is_FractionField
    target = ring(modulus_of(a), _ordered(symbols_of(a) + symbols_of(b)), fractions)
    return moved(a, target), moved(b, target)


def on_bits(poly: Poly) -> Poly:
    """`poly` with s² = s for every symbol s."""
    if modulus_of(poly) != 2 or poly.ring.domain.is_FractionField:
        raise InputError("symbols can stand for bits only modulo 2, and never in a denominator")
    if not symbols_of(poly):
        return poly
    inner, terms = poly.ring.domain.ring, {}
    for power, value in poly.items():
        monomials: set[tuple[int, ...]] = set()
        for monomial in value:
            monomials ^= {tuple(min(e, 1) for e in monomial)}
        terms[power] = inner.from_dict(dict.fromkeys(monomials, 1))
    return poly.ring.from_dict(terms)


def window(poly: Poly, stop: int, shift: int = 0) -> Poly:
    """x^shift times `poly`, cut before x^stop. No term may get a negative exponent."""
    return poly.new({(i + shift,): c for (i,), c in poly.items() if i + shift < stop})


def product(a: Poly, b: Poly, n: int) -> Poly:
    """a·b modulo x^n."""
    a, b = unified(window(a, n), window(b, n))
    if symbols_of(a):
        _limit_work(_work(a, b, n))
        return rs_mul(a, b, a.ring.gens[0], n)
    return _from_flint(_flint_product(_to_flint(a), _to_flint(b), n), a)


def quotient(a: Poly, b: Poly, n: int) -> Poly:
    """a/b modulo x^n, where b(0) is not 0."""
    a, b = unified(window(a, n), window(b, max(n, 1)))
    if symbols_of(a):
        return _long_division(a, b, n)
    divisor = _to_flint(b)
    inverse, known = divisor.truncate(1) ** 0 * (1 / divisor[0]), 1
    while known < n:
        known = min(2 * known, n)
        inverse = _flint_product(inverse, 2 - _flint_product(divisor, inverse, known), known)
    return _from_flint(_flint_product(_to_flint(a), inverse, n), a)


def _to_flint(poly: Poly) -> Any:
    dense = [0] * (poly.degree() + 1 if poly else 0)
    for (i,), c in poly.items():
        dense[i] = exported(c)
    return Field(modulus_of(poly)).polynomial(dense)


def _from_flint(value: Any, like: Poly) -> Poly:
    return _from_numbers(Field(modulus_of(like)).coefficients(value), like.ring)


def _flint_product(a: Any, b: Any, n: int) -> Any:
    # FLINT ends the process when memory runs out, so the size is estimated first.
    if hasattr(a, "numer"):
        height = sum(c.numer().height_bits() + c.denom().bit_length() for c in (a, b))
        if height * max(min(n, len(a) + len(b)), 64) > MAX_BITS:
            raise LimitError(
                f"the coefficients would take more than the limit of {MAX_BITS:,} bits; "
                "lower the precision or use a modulus"
            )
    return a.mul_low(b, n)


def _long_division(a: Poly, b: Poly, n: int) -> Poly:
    if not a.ring.domain.is_FractionField and not b[0,].is_ground:
        fractions = ring(modulus_of(a), symbols_of(a), True)
        return _without_fractions(_long_division(moved(a, fractions), moved(b, fractions), n))
    zero, scale = a.ring.domain.zero, a.ring.domain.one / b[0,]
    later = sorted((i, c) for (i,), c in b.items() if i)
    found: list[Element] = []
    work = 0
    for k in range(n):
        pairs = [(c, found[k - i]) for i, c in later if i <= k]
        _limit_work(work := work + sum(_size(c) * _size(d) for c, d in pairs))
        found.append((a.get((k,), zero) - sum((c * d for c, d in pairs), zero)) * scale)
    return a.ring.from_dict({(k,): c for k, c in enumerate(found)})


def _without_fractions(poly: Poly) -> Poly:
    if not all(c.denom.is_ground for c in poly.values()):
        return poly
    terms = {power: c.numer.quo_ground(c.denom.LC) for power, c in poly.items()}
    return ring(modulus_of(poly), symbols_of(poly)).from_dict(terms)


def _size(value: Element) -> int:
    """The number of terms, a long rational counting as several."""
    if isinstance(value, FracElement):
        return _size(value.numer) + _size(value.denom)
    if not value.ring.domain.is_QQ:
        return len(value)
    lengths = (c.numerator.bit_length() + c.denominator.bit_length() for c in value.values())
    return sum(1 + int(length) // 1024 for length in lengths)


def _work(a: Poly, b: Poly, n: int) -> int:
    degrees = sorted(i for (i,) in b)
    below = [0, *accumulate(_size(b[i,]) for i in degrees)]
    return sum(_size(c) * below[bisect_left(degrees, n - i)] for (i,), c in a.items())


def _limit_work(work: int) -> None:
    if work > MAX_SYMBOLIC_WORK:
        raise LimitError(
            f"the symbolic coefficients need more than the limit of {MAX_SYMBOLIC_WORK:,} "
            "products; lower the precision"
        )
