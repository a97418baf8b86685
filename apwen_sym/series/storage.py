"""How a `Series` is held: its coefficients choose their domain, and operands share one.

Numbers are FLINT's, and symbols are SymPy's. FLINT puts rationals over one denominator. Where
that would be far longer than their own, as for the sum of x^n/n, they are kept term by term.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from itertools import islice
from typing import Any

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.series.laurent import Laurent
from apwen_sym.algebra.series.truncated import Truncated
from apwen_sym.algebra.symbols import Symbols
from apwen_sym.algebra.termwise import TermwiseDomain
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import as_term
from apwen_sym.support.integers import as_integer, excerpt

MAX_PRECISION = 2**22
MAX_BITS = 2**28
# The bits that a common denominator may add to a series that is only being stored.
_SPARE_BITS = 2**22


class Stored:
    """What formulas need to know of a `Series`, which in turn takes formulas as operands."""

    __slots__ = ("_series",)
    _series: Truncated

    @property
    def precision(self) -> int:
        """The number of known coefficients: the n of O(x^n)."""
        return self._series.precision

    @property
    def modulus(self) -> int | None:
        """The characteristic, or None over Q."""
        return self._series.domain.modulus


def as_precision(n: object) -> int:
    return as_integer(n, "the precision", least=0, limit=MAX_PRECISION)


def require_precision(series: Truncated, count: int) -> None:
    if count > series.precision:
        raise PrecisionError(
            f"{excerpt(count)} coefficients are needed, but only {series.precision} are known; "
            "start from a higher precision"
        )


def power_series(series: Laurent) -> Truncated:
    """All that is known of a result, which must have no pole."""
    found = Truncated.of(series, MAX_PRECISION)
    if found.order < 0 and found.known:
        raise InputError("the result has a negative power of x, so it is no power series")
    if found.order < 0:
        raise PrecisionError(
            "the result may have a negative power of x; start from a higher precision"
        )
    return found


def stored(values: list[Any], modulus: int | None) -> Truncated:
    """The series with these coefficients: exact numbers, or rational functions of symbols."""
    domain, numbers = coerce([c if type(c) is int else _exact(c) for c in values], modulus)
    if not domain.parameters:
        room = max(_SPARE_BITS, 64 * len(numbers))
        denominators = () if modulus else {number.denominator for number in numbers}
        domain = _numeric(denominators, len(numbers), room, modulus)
    return Truncated(domain, domain.polynomial(numbers), 0, len(numbers))


def _exact(value: Any) -> Any:
    if isinstance(value, str):
        raise InputError(f"the coefficient {excerpt(value)} is text; give numbers or SymPy symbols")
    return value if getattr(value, "free_symbols", None) else as_term(value)


def common_domain(series: Collection[Truncated], modulus: int | None) -> Domain:
    """The domain in which these can be combined."""
    for f in series:
        if f.domain.modulus != modulus:
            raise InputError(
                f"one series has modulus {modulus} and the other {f.domain.modulus}; "
                "use reduce(modulus) on a rational one"
            )
    if symbolic := [f.domain for f in series if f.domain.parameters]:
        symbols = {symbol for domain in symbolic for symbol in domain.parameters}
        wide = (domain for domain in symbolic if len(domain.parameters) == len(symbols))
        return next(wide, None) or Symbols(symbols, modulus)
    denominators = (d for f in series for d in f.domain.denominators(f.polynomial))
    length = max((len(f.polynomial) for f in series), default=0)
    return _numeric(denominators, length, MAX_BITS, modulus)


def _numeric(denominators: Iterable[int], length: int, room: int, modulus: int | None) -> Domain:
    """FLINT's, if a copy of the common denominator for each coefficient fits in so many bits."""
    common = 1
    for denominator in denominators:
        if (common := math.lcm(common, denominator)).bit_length() * length > room:
            return TermwiseDomain(None)
    return Domain(modulus, MAX_BITS)


def reduced(series: Truncated, modulus: int | None) -> Truncated:
    """A series over Q, modulo a prime."""
    if (own := series.domain.modulus) == modulus:
        return series
    if own is not None:
        raise InputError(f"the series is known only modulo {own}; keep that modulus")
    symbols = series.domain.parameters
    return series.over(Symbols(symbols, modulus) if symbols else Domain(modulus, MAX_BITS))


def first_terms(coefficients: Iterable[object], n: int | None, modulus: int | None) -> list[object]:
    """The first n of a list, an iterator or a `Seq`, by default all."""
    if not isinstance(coefficients, Seq):
        return _first_of_iterable(coefficients, n)
    if (own := coefficients.modulus) not in (None, modulus):
        raise InputError(f"the terms are residues modulo {own}; give modulus={own}")
    if n is None and coefficients.length is None:
        raise InputError("the sequence is infinite; give the precision n")
    values = coefficients.prefix(as_precision(coefficients.length if n is None else n))
    if modulus == 2 and set(values) == {1, -1}:
        raise InputError("both signs are 1 modulo 2; give modulus=None for a series of signs")
    return values


def _first_of_iterable(coefficients: Iterable[object], n: int | None) -> list[object]:
    if isinstance(coefficients, str | dict | set) or not isinstance(coefficients, Iterable):
        raise InputError(
            f"{excerpt(coefficients)} is no list of coefficients; "
            "for a formula use Series.from_expression"
        )
    values = list(islice(coefficients, MAX_PRECISION + 1 if n is None else as_precision(n)))
    if as_precision(len(values)) < (n or 0):
        raise PrecisionError(
            f"{n} coefficients are needed, but only {len(values)} are given; "
            "for a polynomial add zeros or use Series.from_expression"
        )
    return values
