"""Exact numbers and polynomials as text, LaTeX and JSON."""

from collections.abc import Iterable, Sequence

from apwen_sym.hankel.field import Number
from apwen_sym.support.integers import format_integer


def number_text(value: Number, *, latex: bool = False) -> str:
    """An integer or p/q, of any length."""
    if value.denominator == 1:
        return format_integer(value.numerator)
    top, bottom = format_integer(abs(value.numerator)), format_integer(value.denominator)
    sign = "-" if value < 0 else ""
    return rf"{sign}\frac{{{top}}}{{{bottom}}}" if latex else f"{sign}{top}/{bottom}"


def number_json(value: Number) -> int | str:
    """A JSON number for an integer, the string "p/q" for any other rational."""
    return value.numerator if value.denominator == 1 else number_text(value)


def numbers_json(values: Iterable[Number]) -> list[int | str]:
    return [number_json(value) for value in values]


def monomial_text(coefficient: Number, degree: int, *, latex: bool = False) -> str:
    """
    >>> monomial_text(-1, 1), monomial_text(3, 12, latex=True)
    ('-x', '3 x^{12}')
    """
    if degree == 0:
        return number_text(coefficient, latex=latex)
    power = "x" if degree == 1 else f"x^{{{degree}}}" if latex else f"x^{degree}"
    if abs(coefficient) == 1:
        return power if coefficient > 0 else f"-{power}"
    return number_text(coefficient, latex=latex) + (" " if latex else "*") + power


def polynomial_text(coefficients: Sequence[Number], *, latex: bool = False) -> str:
    """
    >>> polynomial_text([1, -1, 0, 2])
    '1 - x + 2*x^3'
    """
    parts = (monomial_text(c, degree, latex=latex) for degree, c in enumerate(coefficients) if c)
    return " + ".join(parts).replace("+ -", "- ") or "0"


def field_text(modulus: int | None) -> str:
    return "over the rationals" if modulus is None else f"modulo {format_integer(modulus)}"


def display_math(formula: str, modulus: int | None) -> str:
    """A formula as a notebook shows it."""
    suffix = "" if modulus is None else rf" \pmod{{{format_integer(modulus)}}}"
    return rf"$\displaystyle {formula}{suffix}$"
