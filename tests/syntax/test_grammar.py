import subprocess
import sys

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import AlgebraicSeries, InputError, LimitError, Series, check_identity
from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.numerator import equation_of
from apwen_sym.algebra.printing import multivariate_text
from apwen_sym.syntax.grammar import parse_formula, parse_number
from apwen_sym.syntax.rewriting import difference
from apwen_sym.syntax.tree import Power

XF = ("x", "f")


def parse_polynomial(text, variables):
    """The coefficients of P, from the equation f^50 = P, which is monic and so is not scaled."""
    tree = parse_formula(text, variables, series=["f"])
    terms = equation_of(difference(Power("f", 50), tree), Q).terms
    return {powers[::-1]: -c for powers, c in terms.items() if powers[0] < 50}


@pytest.mark.parametrize(
    "text",
    [
        "x*f^2-f+1",
        "x*f**2 - f + 1 = 0",
        "xf² − f + 1",
        "1 + x·f^2 = f.",
        "x f(x)^2 - f(x) + 1",
        "x f^2(x) - f(x) + 1",
        r"$x \cdot f^{2} - \left(f - 1\right)$",
        "\ufeff f(xf - 1) * 1 + 1\r\n",
        "-(-x)[f]^(1+1) + -f + 3^0",
    ],
)
def test_spellings(text):
    assert parse_polynomial(text, XF) == {(1, 2): 1, (0, 1): -1, (0, 0): 1}


def test_precedence():
    assert [parse_number(t) for t in ("-2^2", "2^3^2", "2(3)^2", "1-2-3", "2¹⁰")] == [
        -4,
        512,
        18,
        -4,
        1024,
    ]
    assert parse_polynomial("f^2(1+x)^2", XF) == parse_polynomial("(f+xf)^2", XF)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends too soon"),
        ("(x", "close the bracket"),
        ("(x]", "close the bracket"),
        ("x)", "matching brackets"),
        ("x=f=1", "at most one ="),
        ("x2", "before the number"),
        ("1.5x", "whole numbers"),
        ("1+x+...", "every term"),
        ("y+1", "names here are x, f"),
        ("x^f", "whole numbers"),
        ("x^(1/2)", "whole numbers"),
        ("1/2x", "ambiguous"),
        ("f(2x)", "ambiguous"),
        ("__import__('os')", "cannot read"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_polynomial(text, XF)


@pytest.mark.parametrize(
    "text",
    [
        "x^(10^12)",
        "9^9^9",
        "9^999999",
        "(x+f+1)^9999",
        "(x^9999)^9999",
        "(" * 5000 + "x" + ")" * 5000,
        "1^" * 5000 + "1",
        "x+" * 10**6 + "x",
        "9" * 20000,
    ],
    ids=lambda text: text[:16],
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse_polynomial(text, XF)


def test_sympy_stays_unloaded():
    code = (
        "import sys, apwen_sym as a, apwen_sym.counting.lengths;"
        "a.check('algebraic:x f^2 + f + 1'); a.check('catalan', modulus=2);"
        "a.read_sequence('equation:f=1+x f^3').prefix(9); a.read_sequence('gf:1/(1-t*x)');"
        "a.read_sequence('stern').prefix(9); sys.exit('sympy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, timeout=60)


@given(
    st.dictionaries(
        st.tuples(st.integers(0, 1000), st.integers(0, 9)), st.integers().filter(bool), max_size=8
    )
)
def test_printing_parses_back(polynomial):
    assert parse_polynomial(multivariate_text(polynomial, XF), XF) == polynomial


x, f = sympy.symbols("x f")
formulas = st.recursive(
    st.sampled_from([("x", x), ("f", f), ("2", sympy.S(2)), ("7", sympy.S(7))]),
    lambda inner: st.one_of(
        st.builds(lambda a, b: (f"({a[0]}-{b[0]})", a[1] - b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]})({b[0]})", a[1] * b[1]), inner, inner),
        st.builds(lambda a, k: (f"({a[0]})^{k}", a[1] ** k), inner, st.integers(0, 3)),
    ),
    max_leaves=8,
)


@given(formulas)
def test_against_sympy(formula):
    text, expression = formula
    assert parse_polynomial(text, XF) == sympy.Poly(expression, x, f).as_dict()


PIECES = [*"xxxfff+++-*/^^^(())[]{}=.' 0129²⁻−·٣\\", "**", "99999", "f(x^2)", "odd(", "(1+x)"]
soup = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12)


@pytest.mark.parametrize(
    "read",
    [
        lambda text: parse_polynomial(text, XF),
        AlgebraicSeries,
        lambda text: check_identity(text, f=Series([1, 2, 3], modulus=None)),
    ],
    ids=["polynomial", "equation", "identity"],
)
@settings(max_examples=400)
@given(text=soup)
def test_any_text_gives_a_value_or_one_line_of_ours(read, text):
    try:
        read(text)
    except InputError as error:
        message = str(error)
    else:
        message = "read"
    assert len(message.splitlines()) == 1
