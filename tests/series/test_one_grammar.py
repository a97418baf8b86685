"""What gf: reads, `Series.from_expression` and `check_identity` read too."""

import warnings
from fractions import Fraction

import pytest
import sympy

from apwen_sym import InputError, Series, check_identity, jfraction, read_sequence

FORMULAS = [
    "sqrt(1-4*x)",
    r"\frac{1-\sqrt{1-4x}}{2x}",
    "sqrt(1-sqrt(1-16x))/sqrt(8x)",
    "x*c(-x^2), where c(x) = (1-sqrt(1-4x))/(2x)",
    "(2+4x)/(2-2x)",
    "(1-9x)^(-1/3)",
    "exp(log(1+x)*3)",
]


@pytest.mark.parametrize("modulus", [None, 2, 3])
@pytest.mark.parametrize("formula", FORMULAS)
def test_the_same_series(formula, modulus):
    expected = Series(read_sequence(f"gf:{formula}").prefix(12), modulus=modulus)
    assert Series.from_expression(formula, 12, modulus=modulus) == expected


def test_a_root_is_taken_over_q_and_then_reduced():
    assert Series.from_expression("sqrt(4+12x)", 2, modulus=3) == Series([2, 0], modulus=3)
    f = Series([1, 1, 0, 1, 0, 0])
    assert check_identity("f*g = g^2 where g = (1-sqrt(1-4x))/(2x)", f=f)
    for formula in ("sqrt(f)", "sqrt(1+x)", "exp(x)"):
        with pytest.raises(InputError):
            Series.from_expression(formula, 4, f=f)


def test_a_root_keeps_the_precision_of_its_series():
    f = Series([0, 0, 4, 4, 1], modulus=None)
    assert Series.from_expression("sqrt(f)", f=f) == Series([0, 2, 1, 0], modulus=None)


def test_functions_against_sympy():
    x = sympy.Symbol("x")
    formula = sympy.exp(x / (1 - x)) * sympy.log(1 + 2 * x - x**3) / x
    expansion = sympy.series(formula, x, 0, 6)
    assert read_sequence(formula).prefix(6) == [expansion.coeff(x, n) for n in range(6)]
    harmonic = [Fraction((-1) ** n, n + 1) for n in range(8)]
    assert jfraction("gf:log(1+t)/t", 4) == jfraction(harmonic)


def test_nothing_is_known_of_a_function_by_default():
    series = read_sequence("gf:1+exp(2*x)")
    assert series.as_equation() is None
    assert "not proved" in series.residues(2).notes[-1]
    with pytest.raises(InputError, match="term 3 "):
        series.residues(3)


def test_an_identity_names_its_modulus():
    catalan = read_sequence("catalan")
    with pytest.warns(UserWarning, match="f are not bits"):
        assert str(check_identity("f = 1 - x*f^2", 50, f=catalan)) == "holds to order 50 modulo 2"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert check_identity("f = 1 - x*f^2", 50, f=catalan, modulus=2)
        assert str(check_identity("f = 1 + x*f^2", 50, f=catalan, modulus=None)).endswith("50")
