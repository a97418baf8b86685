"""Functions, reversions, infinite sums and products, dots, and exponential series."""

import math
import pickle
import re
from fractions import Fraction

import flint
import pytest
import sympy

from apwen_sym import check, read_sequence
from apwen_sym.algebra.domain import Q
from apwen_sym.errors import InputError, LimitError

BELL, THUE_MORSE = [1, 1, 2, 5, 15, 52], [1, -1, -1, 1, -1, 1, 1, -1]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("egf:exp(exp(x)-1)", BELL),
        ("egf:tan(x)+sec(x)", [1, 1, 1, 2, 5, 16, 61]),
        ("Expansion of e.g.f. 1/(1-x)", [1, 1, 2, 6]),
        ("gf:E.g.f.: 1/(1-x)", [1, 1, 2, 6]),
        (r"\sum_{n\ge 0} a_n \frac{x^n}{n!} = \frac{1}{\sqrt{1-2x}}", [1, 1, 3, 15, 105]),
        (r"egf:\tan x+\sec x", [1, 1, 1, 2, 5, 16, 61]),
        (r"egf:\sin^2 \frac{x}{2} + \cos 2x", [1, 0, Fraction(-7, 2)]),
        ("E.g.f.: e^(e^x-1).", BELL),
        (r"\sum_{n\ge 0} x^{2^n}", [0, 1, 1, 0, 1]),
        ("egf:(1+x)^x", [1, 0, 2, -3, 20]),
        ("egf:reversion(x*exp(-x))", [0, 1, 2, 9, 64]),
        ("gf:log(1+x)/x", [1, Fraction(-1, 2), Fraction(1, 3)]),
        ("G.f.: Series_Reversion(x-x^2)", [0, 1, 1, 2, 5]),
        ("O.g.f. A(x) = 1/x * series reversion of x - x^3.", [1, 0, 1, 0, 3]),
        ("G.f.: 1/(1 + Sum_{k>=0} x^(2^k))", [1, -1, 0, 1, -2, 2]),
        ("G.f.: Product_{k>=0} (1-x^(2^k))", THUE_MORSE),
        (r"\prod_{k=0}^\infty (1-x^{2^k})", THUE_MORSE),
        ("gf:Product_{k>0} 1/(1-x^k)", [1, 1, 2, 3, 5, 7, 11]),
        ("gf:Sum_{n>=0} x^n/Product_{k=1..n} (1-k*x)", BELL),
        ("gf:Sum_{n>=0} Product_{k=1..n} (x/(1-k*x))", BELL),
        ("gf:Sum_{k>=0} x^((k-10)^2)", [1, 2, 0, 0, 2]),
        ("gf:Sum_{k>=1} k!*x^binomial(k,2)", [1, 2, 0, 6]),
        ("gf:Sum_{k=1..3} k*x^k", [0, 1, 2, 3, 0]),
        ("G.f.: S(x^2), S(x) the g.f. of A006318.", [1, 0, 2, 0, 6, 0, 22]),
    ],
)
def test_a_formula_gives_its_terms_and_reads_back(text, terms):
    sequence = read_sequence(text)
    assert sequence.prefix(len(terms)) == terms
    for copy in (read_sequence(str(sequence)), pickle.loads(pickle.dumps(sequence))):
        assert copy.prefix(12) == sequence.prefix(12)


@pytest.mark.parametrize(
    ("formula", "method"),
    [
        (f"{name}(V)", name)
        for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "atan", "asinh", "atanh"]
    ]
    + [("1/sec(V)", "cos"), ("1/csc(V)", "sin"), ("1/cot(V)", "tan")]
    + [("1/sech(V)", "cosh"), ("1/csch(V)", "sinh"), ("1/coth(V)", "tanh")],
)
def test_each_function_agrees_with_flint(formula, method):
    expected = getattr(flint.fmpq_series([0, 2, -1, 3], prec=10), method)().coeffs()
    terms = read_sequence("gf:" + formula.replace("V", "2x-x^2+3x^3")).prefix(10)
    assert Q.polynomial(terms) == flint.fmpq_poly(expected)


def test_a_long_reversion_agrees_with_its_closed_form():
    expected = [math.comb(3 * n, n) // (2 * n + 1) for n in range(300)]
    assert read_sequence("gf:reversion(x/(1+x)^3)+1").prefix(300) == expected


def test_functions_take_parameters():
    t = sympy.Symbol("t")
    assert read_sequence("gf:reversion(x-t*x^2)").prefix(5) == [0, 1, t, 2 * t**2, 5 * t**3]
    assert read_sequence("egf:(1-x)^(-t)").prefix(3) == [1, t, t * (t + 1)]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("G.f.: 1/(1-x-x^2/(1-x-x^2/(1-x-x^2/(1-...))))", [1, 1, 2, 4, 9, 21, 51]),
        (
            "G.f.: 1/(1-x/(1-x/(1-2x/(1-... (continued fraction). - _A. Name_, Apr 29 2009",
            [1, 1, 2, 6],
        ),
        ("G.f.: 1 / (1 + x / (1 + x^2 / (1 + x^3 / ... ))).", [1, -1, 1, 0, -1, 1]),
        ("gf:x+1/(1-x/(1-x/(1-...)))+x^2", [1, 2, 3]),
        (r"\cfrac{1}{1-\cfrac{x}{1-\cfrac{x}{1-\ddots}}}", [1, 1, 2]),
    ],
)
def test_dots_give_only_what_the_written_levels_determine(text, terms):
    assert list(read_sequence(text)) == terms


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("egf:1,1,2,5,15", "terms or the coefficients"),
        ("gf:cos(1+x)", "starts with 0"),
        (r"gf:\tan x/2", "in brackets"),
        (r"gf:\tan^{-1} x", "inverse"),
        ("egf:e^(e^x)/e", "Euler"),
        ("gf:2^x", "starts with 1"),
        ("gf:reversion(x^2)", "has a reversion"),
        ("gf:Sum_{k>=0} 1/2^k", "cannot show"),
        ("gf:Sum_{k>=0} x^(100k-k^2)", "cannot show"),
        ("gf:Sum_{k>=0} x^k/(k-100+x^k)", "cannot show"),
        ("gf:Product_{k>=0} (2-x^k)", "cannot show"),
        ("gf:Sum_k x^(k^2)", "where it starts"),
        ("gf:Sum_{k>=0} x^k + k", "outside its sum"),
        ("gf:1/(2-1/(2-1/(2-...)))", "higher power"),
        ("gf:1/(1-x-x^2-...)", "two levels"),
    ],
)
def test_what_is_no_power_series_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(text)


@pytest.mark.parametrize(
    "text",
    [
        "gf:Sum_{k=0..10^7} x^k",
        "gf:" + "Sum_{k=0..30} " * 5 + "x^k",
        "gf:Sum_{k>=0} x^(k/10^6)/(1-x)",
        "gf:sin(x)^2+cos(x)^2-1",
        "gf:" + "tanh(" * 49 + "x" + ")" * 49,
    ],
)
def test_long_work_is_refused(text):
    with pytest.raises(LimitError, match="limit"):
        read_sequence(text).prefix(10)


@pytest.mark.parametrize(
    "formula",
    [
        "Product_{k>=0} (1+x^(2^k)+x^(2^(k+1)))",
        "x/(1-x)*Product_{k>=1} 1/(1-2*x^(3^k))",
        "1/(1 + Sum_{k>=0} x^(2^k))",
        "Sum_{k>=0} x^(2^k-1)/(1-x)",
        "Sum_{k>=2} 3*(-1/2)^k*x^(2^k)/(1-x^(3*2^k))",
    ],
)
def test_a_sum_or_product_over_powers_has_its_mahler_equation(formula):
    equation = read_sequence(f"gf:{formula}").as_mahler_equation()
    written_out = read_sequence("gf:" + re.sub(r">=(\d)", r"=\1..8", formula)).prefix(300)
    assert equation.at(Q.polynomial(written_out), 300).is_zero()


def test_only_what_follows_from_the_formula_is_offered():
    assert check("G.f.: Product_{k>=0} (1-x^(2^k))").verdict == "proved"
    assert check("gf:Sum_{k>=0} x^(2^k-1)").verdict == "proved"
    assert read_sequence("gf:reversion(x-x^2)").as_equation().rows == ((0, 1), (-1,), (1,))
    assert read_sequence("egf:1/(1-x)").as_equation() is None
    for body in ("k*x^(2^k)", "x^(2^k+k)", "x^(2^k)/(1-x^(2^k+1))", "x^(2^k)+x^(3^k)"):
        assert read_sequence(f"gf:Sum_{{k>=0}} ({body})").as_mahler_equation() is None
