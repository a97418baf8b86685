"""Numbers and polynomials as text, LaTeX and JSON.

A coefficient is an int or a Fraction; or it holds parameters, as a `Ratio` or a SymPy expression.
"""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, islice
from typing import Any

from apwen_sym.algebra.numbers import is_number, is_parametric
from apwen_sym.algebra.tex import parametric_tex
from apwen_sym.support.integers import format_integer

# What a repr or a notebook shows of a long list, a long polynomial and a long integer.
SHOWN_ENTRIES = 20
SHOWN_TERMS = 12
SHOWN_DIGITS = 60


def number_text(value: Any, *, latex: bool = False, short: bool = False) -> str:
    """A coefficient. It is in full, unless `short` lets dots stand for a long integer's middle."""
    if not is_number(value):
        return _parametric_text(value, latex)
    top = _integer_text(abs(value.numerator), latex, short)
    sign = "-" if value < 0 else ""
    if value.denominator == 1:
        return sign + top
    bottom = _integer_text(value.denominator, latex, short)
    return rf"{sign}\frac{{{top}}}{{{bottom}}}" if latex else f"{sign}{top}/{bottom}"


def _integer_text(value: int, latex: bool, short: bool) -> str:
    text = format_integer(value)
    if not short or len(text) <= SHOWN_DIGITS:
        return text
    return text[:10] + (r"{\ldots}" if latex else "...") + text[-10:]


def _parametric_text(value: Any, latex: bool) -> str:
    if not latex:
        return str(value).replace("**", "^")
    if is_parametric(value):
        return parametric_tex(str(value), value.field.parameters)
    import sympy

    return str(sympy.latex(value))


def list_text(values: Iterable[Any]) -> str:
    """Coefficients with commas between them, as they are typed."""
    return ",".join(map(number_text, values))


def number_json(value: Any) -> int | str:
    """A JSON number for an integer, and a string such as "p/q" for any other coefficient."""
    return value.numerator if is_number(value) and value.denominator == 1 else number_text(value)


def numbers_json(values: Iterable[Any]) -> list[int | str]:
    """The same for each. If one holds parameters, all are strings."""
    given = list(values)
    plain = all(issubclass(kind, int | Fraction) for kind in set(map(type, given)))
    return list(map(number_json if plain else number_text, given))


def sum_text(terms: Iterable[str], *, compact: bool = False) -> str:
    """
    >>> sum_text(["1", "-x"]), sum_text(["1", "-x"], compact=True), sum_text([])
    ('1 - x', '1-x', '0')
    """
    if compact:
        return "+".join(terms).replace("+-", "-") or "0"
    return " + ".join(terms).replace("+ -", "- ") or "0"


def times_text(factor: str, rest: str, *, latex: bool = False) -> str:
    """A product, in which `rest` is no sum. If it is empty, it stands for 1.

    >>> times_text("-1", "x"), times_text("t-1", "x"), times_text("1/(t-1)", "x")
    ('-x', '(t-1)*x', '1/(t-1)*x')
    """
    if not rest:
        return factor
    if factor in ("1", "-1"):
        return factor[:-1] + rest
    if _is_sum(factor):
        factor = rf"\left({factor}\right)" if latex else f"({factor})"
    return factor + (" " if latex else "*") + rest


def _is_sum(text: str) -> bool:
    signs = re.findall(r"[-+(){}]", text.removeprefix("-"))
    depths = accumulate((sign in "({") - (sign in ")}") for sign in signs)
    return any(sign in "+-" and depth == 0 for sign, depth in zip(signs, depths, strict=True))


def power_text(base: str, exponent: int, *, latex: bool = False) -> str:
    """A power of a name or a bracket. For the exponent 0 it is empty."""
    if exponent in (0, 1):
        return base if exponent else ""
    return f"{base}^{{{exponent}}}" if latex else f"{base}^{exponent}"


def monomial_text(
    coefficient: Any, degree: int, *, latex: bool = False, short: bool = False
) -> str:
    """
    >>> monomial_text(-1, 1), monomial_text(3, 12, latex=True)
    ('-x', '3 x^{12}')
    """
    factor = number_text(coefficient, latex=latex, short=short)
    return times_text(factor, power_text("x", degree, latex=latex), latex=latex)


def polynomial_text(
    coefficients: Iterable[Any], *, latex: bool = False, short: bool = False
) -> str:
    """
    >>> polynomial_text([1, -1, 0, 2])
    '1 - x + 2*x^3'
    """
    terms = ((degree, c) for degree, c in enumerate(coefficients) if c)
    return sum_text(monomials_text(terms, SHOWN_TERMS if short else None, latex=latex, short=short))


def monomials_text(
    terms: Iterable[tuple[int, Any]], most: int | None, *, latex: bool, short: bool
) -> list[str]:
    """Each pair of a degree and a coefficient, and dots for those after the first `most`."""
    rest = iter(terms)
    parts = [monomial_text(c, degree, latex=latex, short=short) for degree, c in islice(rest, most)]
    return parts if next(rest, None) is None else [*parts, r"\cdots" if latex else "..."]


def multivariate_text(monomials: Mapping[Any, Any], variables: Sequence[str]) -> str:
    """A polynomial as it is typed, with the terms in the order given.

    >>> multivariate_text({(1, 2): 1, (0, 1): -2, (0, 0): 1}, ["x", "f"])
    'x*f^2-2*f+1'
    """
    terms = (
        times_text(number_text(c), "*".join(filter(None, map(power_text, variables, exponents))))
        for exponents, c in monomials.items()
    )
    return sum_text(terms, compact=True)


def short_repr(result: Any) -> str:
    """The usual repr of a dataclass, but with dots for most of a long list or integer."""
    fields = (f"{f.name}={_short(getattr(result, f.name))}" for f in dataclasses.fields(result))
    return f"{type(result).__name__}({', '.join(fields)})"


def _short(value: object) -> str:
    if type(value) is int:
        return number_text(value, short=True)
    if isinstance(value, Fraction):
        return f"Fraction({_short(value.numerator)}, {_short(value.denominator)})"
    if not isinstance(value, tuple):
        return repr(value)
    if len(value) > SHOWN_ENTRIES:
        return f"({', '.join(map(_short, value[:6]))}, ... {len(value) - 6:,} more)"
    return f"({', '.join(map(_short, value))}{',' * (len(value) == 1)})"


def field_text(modulus: int | None) -> str:
    return "over the rationals" if modulus is None else f"modulo {format_integer(modulus)}"


def display_math(formula: str, modulus: int | None) -> str:
    """A formula as a notebook shows it."""
    suffix = "" if modulus is None else rf" \pmod{{{format_integer(modulus)}}}"
    return rf"$\displaystyle {formula}{suffix}$"
