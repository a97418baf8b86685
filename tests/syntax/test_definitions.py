import warnings
from fractions import Fraction
from math import comb

import pytest
import sympy

from apwen_sym import InputError, LimitError, Series, check_identity, hankel_determinants
from apwen_sym import read_sequence as read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(6)]
CENTRAL = [comb(2 * n, n) for n in range(6)]
ONES = [1] * 6


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("x*f^2 - f + 1 = 0", CATALAN),
        ("x*f^2 + f + 1 = 0", [-a for a in CATALAN]),
        ("f=1+x*f^3", [comb(3 * n, n) // (2 * n + 1) for n in range(6)]),
        ("f - f^2 = x;0", [0, *CATALAN[:5]]),
        ("equation:Phi=1+q*Phi^2", CATALAN),
        (r"equation:\Phi=1+q\Phi^2", CATALAN),
        ("equation:X*F^2-F+1=0", CATALAN),
        ("G.f. A(x) satisfies the equation A(x) = 1 + x*A(x)^2.", CATALAN),
        ("G.f. A(x)=y satisfies x*y^2 - y + 1 = 0.", CATALAN),
        ("G.f. A(x) satisfies 0 = f(x, A(x)) where f(x, y) = x*y^2 - y + 1", CATALAN),
        ("G.f. A(x) satisfies 0 = f(A(x), A(x^2)) where f(u, v) = u - (1+x)v; 1", ONES),
        ("A(x) = 1 + x*A(x)^2 = 1/(1-x*A(x))", CATALAN),
        (r"\sum_{n\ge 0} C_n x^{n+1} = \frac{1-\sqrt{1-4x}}{2}", CATALAN),
        (r"\sum_{n\ge 0} C_n x^{2n} = \frac{1-\sqrt{1-4x^2}}{2x^2}", CATALAN),
        (r"\sum_{n\ge 0} (-1)^n a_n x^n = \frac{2}{1+\sqrt{1+4x}}", CATALAN),
        (r"\sum_{n\ge 1} (-1)^{n+1} a_n x^{n-1} = \frac{2}{1+\sqrt{1+4x}}", CATALAN),
        (r"\sum_{n=0}^{\infty} a_n z^{-n-1} = \frac{1-\sqrt{1-4/z}}{2}", CATALAN),
        (r"\sum_{n=0}^\infty \frac{a_n}{z^{2n+1}} = \frac{z-\sqrt{z^2-4}}{2}", CATALAN),
        (r"gf:A(x) = \sum a_n x^n = 1/(1-x)", ONES),
        ("Sum_{n>=0} a(n)*x^n = 1/(1-x)", ONES),
        ("F(x) = (1-4x)^(-1/2)     (2)", CENTRAL),
        (r"F(x) = (1-4x)^{-1/2} \qquad (2)", CENTRAL),
        (r"F(x) = (1-4x)^{-1/2} \tag{2}", CENTRAL),
        ("F(x) = (1-4x)^(-1/2). (2.1)", CENTRAL),
        ("(2)   F(x) = (1-4x)^(-1/2)", CENTRAL),
        ("equation:f = 1+x f^2,   (2)", CATALAN),
        ("gf:2/(1-x)/  (2)", ONES),
        ("G.f.: 1/(1-x)\n-x^2", [1, 1, 0, 1, 1, 1]),
        ("A(x) = 1/(1-x) +\nx^2", [1, 1, 2, 1, 1, 1]),
        ("(1-sqrt(1-4*x))/(2*x);", CATALAN),
        ("gf := 1/(1-x);", ONES),
        ("%2 = -1/(x^2 + x - 1)", [1, 1, 2, 3, 5, 8]),
        ("Out[3]= 1/Sqrt[1 - 4 x]", CENTRAL),
        ("f[x_] := 1/(1-x)", ONES),
        ("x |--> 1/(1-x)", ONES),
        ("G.f.: 2/(1+sqrt(1-4x)) = (1-sqrt(1-4x))/(2x).", CATALAN),
        ("Empirical g.f.: 1/(1-x)^2", [1, 2, 3, 4, 5, 6]),
        (r"\Phi(q)=\frac{1}{1-q}", ONES),
        ("gf:x^k/(1-x) where k = 2", [0, 0, 1, 1, 1, 1]),
        ("G.f.: 1/(1-x). - _A.-B. Contributor_, Jan 1 2005, after _C. O'Other_", ONES),
        ("algebraic:f = 1 + xff (mod 2)", [a % 2 for a in CATALAN]),
    ],
)
def test_a_text_gives_its_series(text, terms):
    series = read(text)
    assert series.prefix(6) == terms
    assert read(str(series)).prefix(6) == terms


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("E.g.f. = 1 + x + x^2 + 5/6*x^3 + ...", [1, 1, 2, 5]),
        ("E.g.f.: A(x) = 1 + x + 2*x^2/2! + 5*x^3/3! + ...", [1, 1, 2, 5]),
        (r"\sum_{n\ge 0} a_n \frac{x^n}{n!} = 1 + x + \frac{3}{2} x^2 + O(x^3)", [1, 1, 3]),
        (r"\sum_{n\ge 0} (-1)^n a_n x^{2n+1} = x - x^3 + 2x^5 + O(x^7)", [1, 1, 2]),
        ("1 + 1*x + 2*x^2 + Order(x^3)", [1, 1, 2]),
        ("1 + 1/x + 2/x^2 + 5/x^3 + O(1/x^4)", [1, 1, 2, 5]),
        ("1/z + 2/z^2 + ...", [0, 1, 2]),
        ("1/(1-x) = 1 + x + x^2 + O(x^3)", [1, 1, 1]),
        ("1 + 1/2 x + O(x^2)", [1, Fraction(1, 2)]),
    ],
)
def test_an_expansion_gives_its_terms(text, terms):
    assert list(read(text)) == terms


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\sum_{n\ge 0} n a_n x^n = \frac{x}{1-x}", "left side"),
        (r"\sum_{n=0}^5 a_n x^n = \frac{x}{1-x}", "left side"),
        (r"\sum_{n\ge 0} a_n x^{n+1} = \frac{1}{1-x}", "pole"),
        (r"\sum_{n\ge 0} a_n x^{2n} = \frac{1}{1-x}", "irrational"),
        (r"\sum_{n\ge 0} (-1)^n a_n x^n = \sqrt{x^2+x^3}", "put -x for x"),
        (r"\sum_{n\ge 0} a_n x^{2n} = 1 + x + O(x^3)", r"no term in x\^1"),
        ("F(x) = (1-4x)^(-1/2) (2)", "number of the equation"),
        ("equation:(2) f = 2+2x f^2", "number of the equation"),
        ("G.f.: 1/(1-x) = 1/(1-x) + x^100", "different series"),
        ("G.f.: 1/(1-t*x) = 1+t*x", "different series"),
        ("equation:f = 1+x*f^2 = 1+x*f", "different series"),
        ("1/(1-x) = 1 + x + 2x^2 + ...", "does not have the expansion"),
        ("1/x + 1 + x + ...", "pole"),
        ("1 + x + ... + O(y^3)", "not an expansion"),
        ("equation:f(x) = (1+x]*f(x^2);1", "close the bracket"),
        ("equation:f^2+f-x;f(1)=0", "first terms"),
        ("algebraic:f = 1+x2", r"x\^2"),
        ("gf:1/(1-x) (mod 3)", "--mod 3"),
    ],
)
def test_what_is_not_understood_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("1, I, -1", "square root of -1"),
        ("1, I, I^2", "square root of -1"),
        ("gf:1/(1-I*x)", "square root of -1"),
        ("1/(1-t)\n-t^2\n+t", "each line was read as a term"),
        ("gf:1+x\nx^2", "line break"),
        ("G.f.: 1/(1-x)\n-1", "one formula"),
        (r"\sum_{n\ge 1} a_n x^n = \frac{x}{1-x}", "starts at n = 1"),
        (r"\sum_{n\ge 0} \binom{2n}{n} x^n = \frac{1}{\sqrt{1-4x}}", "not checked"),
        ("x*A(x) = x + x^2 + ...", "not used"),
        ("xA(x) = x + x^2 + ...", "not used"),
        ("log A = x + x^2 + ...", "not used"),
        ("G.f. A(x) satisfies B = 1 + x*B^2", "solved for B"),
    ],
)
def test_a_doubtful_reading_is_a_warning(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(text)


def test_an_answer_shows_what_a_pasted_formula_gave(apwen):
    outcome = apwen("hankel", r"\sum C_n x^{n+1} = \frac{1-\sqrt{1-4x}}{2}", "-n", 3, "--json")
    assert outcome.json["reading"]["first"][:6] == CATALAN
    assert "function: 1, 1, 2, 3, 5" in apwen("hankel", "gf:1/(1-x-x^2)", "-n", 3).err
    assert "as an equation: -1, -1, -2, -5" in apwen("hankel", "x*f^2 + f + 1 = 0", "-n", 3).err


def test_two_letters_are_a_product():
    a, b = sympy.symbols("a b")
    with pytest.warns(UserWarning, match="parameters: a, b$"):
        bare = hankel_determinants("1, ab, ba")
    assert bare == hankel_determinants("1, ab, ba^1")
    assert bare[1].expand() == a * b - (a * b) ** 2


@pytest.mark.parametrize(
    "text", ["x_{n+1} = 1 0 1 1", r"\sigma^2(1) = 1011", "G.f.: 1/(1-x)\n1\n0\n1\n1"]
)
def test_mathematics_in_a_label_makes_no_equation(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert list(read(text)) == [1, 0, 1, 1]


@pytest.mark.parametrize(
    "text",
    [
        r"$A(x) = \dfrac{1}{1-x}$. - _A. Contributor_, Jan 01 2005",
        "G.f.: c(x)*c(-x)*(1+x), where c(t) = 1/(1-t).",
        r"\sum_{n\ge0} a_n x^{n+1} = \frac x{1-x} \qquad (3)",
        "Out[1]= 1/(1 − x);",
    ],
)
def test_series_read_the_same_grammar(text):
    assert Series.from_expression(text, 6, modulus=None).coefficients() == ONES
    assert read(f"gf:{text}").prefix(6) == ONES


def test_identities_read_the_same_grammar():
    catalan = Series(CATALAN, modulus=None)
    assert check_identity(r"f = \frac{1}{1 - x f}", f=catalan).order == 6
    assert check_identity("gf = 1 + x f^2", f=catalan, g=1).order == 6
    with pytest.warns(UserWarning, match="ambiguous"):
        assert Series.from_expression("x^1/2", 2, modulus=None)[1] == Fraction(1, 2)


@pytest.mark.parametrize(
    "text",
    [
        "gf:" + r"\frac1{" * 60 + "x" + "}" * 60,
        "gf:" + r"\sum " * 60 + "x",
        "gf:" + "c(" * 45 + "x" + ")" * 45 + " where c(x) = 1/(1+(1+(1+x)^2)^2)",
        "1 + 9^9999999*x + O(x^2)",
        "E.g.f.: 1 + O(x^999999)",
    ],
    ids=range(5),
)
def test_limits(text):
    with pytest.raises(LimitError):
        read(text)
