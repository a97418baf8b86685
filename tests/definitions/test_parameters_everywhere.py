"""A sequence with parameters is an ordinary one. Giving them values is the second route."""

import pickle
import random

import pytest
import sympy

from apwen_sym import InputError, hankel_determinants, hfraction, jfraction, linear_complexity, pade
from apwen_sym import read_sequence as read

t, u, x = sympy.symbols("t u x")
NARAYANA = "gf:(1-(t-1)*x-sqrt(1-2*(t+1)*x+(t-1)^2*x^2))/(2*x)"
POINT = {t: sympy.Rational(17, 5), u: 101}


def at_point(values):
    if isinstance(values, list | tuple):
        return [at_point(value) for value in values]
    return sympy.S(values).subs(POINT)


def test_published_values():
    approximant = pade("1,t,t^2+t", 1, 1)
    assert (approximant.numerator, approximant.denominator) == ((1, -1), (1, -t - 1))
    assert linear_complexity("1,t,t^2,t^3").complexity == 1
    assert hankel_determinants(NARAYANA, 4) == [1, t, t**3, t**6]
    assert jfraction(NARAYANA, 3).v == (1, t, t)


def test_products():
    found = hankel_determinants("product:1+u*x;base=2", 3)
    assert [h.expand() for h in found] == [1, u - u**2, (u**2 * (u - 1) ** 2).expand()]
    assert list(map(str, hankel_determinants("product:1+x/2;base=2", 3))) == ["1", "1/4", "1/16"]
    assert read("product:1+u*x;base=2")[2**70 - 1] == u**70


@pytest.mark.parametrize(
    "text",
    [
        "equation:f=1+t*x*f+u*x^2*f^2",
        "equation:(t*f-1-x*f^3)*(f-2);2",
        "equation:f^2-f=t*x/u;0",
        "equation:f(x)=(1+t*x)*f(x^3)+u*x;1",
        "equation:f(x)=1+t*x*f(x)^2*f(-x)",
        "product:(1+t*x)*(1-x^2/u);base=3",
        "gf:exp(t*x)*log(1+u*x)/x",
    ],
)
def test_terms_against_their_values(text):
    series = read(text)
    numbers = read(text.replace("t*", "(17/5)*").replace("u*", "101*").replace("/u", "/101"))
    assert at_point(series.prefix(8)) == numbers.prefix(8)
    assert read(str(series)).prefix(8) == pickle.loads(pickle.dumps(series)).prefix(8)
    assert series[1::2].prefix(3) == series.prefix(6)[1::2]


def test_fractions_against_their_values():
    rng, pool = random.Random(5), [0, 0, 0, 1, t, -t, u * t + 2, t / 3, 1 / (u + 1)]
    for _ in range(10):
        terms = [*map(sympy.S, rng.choices(pool, k=5)), t + 1]
        numbers = at_point(terms)
        ours, theirs = hfraction(terms), hfraction(numbers)
        assert at_point([ours.u, ours.v]) == at_point([theirs.u, theirs.v]), terms
        assert at_point(ours.terms()) == numbers[: ours.precision], terms
        ours, theirs = linear_complexity(terms), linear_complexity(numbers)
        assert ours.profile == theirs.profile, terms
        assert at_point(ours.minimal_polynomial) == list(theirs.minimal_polynomial), terms


def test_a_determinant_may_vanish_only_modulo_p():
    terms = "1, t, t^2+2*t, t^3, 1, t"
    assert hfraction(terms).k == (0, 0, 0)
    with pytest.raises(InputError, match="H_2 = 0 modulo 2"):
        jfraction(terms, modulus=2)
    assert read(terms, modulus=2).prefix(3) == [1, t, t**2]


def test_what_the_commands_print_reads_back(apwen, tmp_path):
    terms = apwen("terms", NARAYANA, "-n", 4, "--json")
    assert terms.json["terms"] == ["1", "t", "t*(t+1)", "t*(t^2+3*t+1)"]
    assert read(terms.out) == read(apwen("terms", NARAYANA, "-n", 4).out) == read(NARAYANA)[:4]
    assert apwen("terms", NARAYANA, "--at", 2).out == "t*(t+1)\n"
    for command in ("jfraction", "hfraction"):
        (tmp_path / "levels").write_text(apwen(command, NARAYANA, "-n", 2, "--json").out)
        back = apwen(command, tmp_path / "levels", "--expand", "--json")
        assert back.json["terms"] == terms.json["terms"]
    assert "Q = 1 - (t+1)*x" in apwen("pade", "1,t,t^2+t", 1, 1).out


def test_no_two_names_look_the_same_in_latex(apwen):
    table = apwen("hankel", "1, a1, a_1+α*Γ", "--format", "latex").out
    assert all(name in table for name in (r"\mathit{a1}", "a_{1}", r"\alpha", r"\Gamma"))
