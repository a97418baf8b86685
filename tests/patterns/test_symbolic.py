"""Products, and laws with parameters, against determinants at values of the parameters."""

import json
import pickle
import random
from fractions import Fraction
from functools import reduce
from math import factorial
from operator import getitem

import pytest
import sympy

from apwen_sym import hankel_determinants, hankel_pattern, read_sequence
from apwen_sym.certificates.formats import replay
from apwen_sym.errors import CertificateError, InputError, LimitError
from apwen_sym.hankel.definition import hankel_determinant

NARAYANA = "gf:(1-(t-1)*x-sqrt(1-2*(t+1)*x+(t-1)^2*x^2))/(2*x)"
SOMOS = "equation:f=1+r*x+x*f+s*x^2*f^2"
BELL = "jfraction:u(n)=-n,v(n)=n,v(0)=1"
TWO_CLASSES = "jfraction:u(n)=0,v(2n)=n,v(2n+1)=n+t,v(0)=1"


@pytest.mark.parametrize(
    ("sequence", "ratios"),
    [
        ([factorial(n) for n in range(30)], ["n^2"]),
        ("egf:exp(exp(x)-1)", ["n"]),
        ("term:1/(n+1)", ["n^2/(4*(2*n-1)*(2*n+1))"]),
        ("jfraction:u(n)=1,v(n)=n*2^n,v(0)=1", ["n*2^n"]),
    ],
    ids=["factorials", "Bell", "Hilbert", "exponential"],
)
def test_an_observed_product(sequence, ratios):
    pattern = hankel_pattern(sequence, orders=15)
    assert (pattern.verdict, pattern.kind, list(pattern.ratios)) == ("bounded", "product", ratios)
    if isinstance(sequence, str):
        assert pattern.at(20) == hankel_determinants(sequence, 20)[-1]


def test_a_product_that_breaks_is_not_reported():
    terms = [factorial(n) for n in range(41)]
    assert hankel_pattern([*terms[:-1], terms[-1] + 1]).kind is None


@pytest.mark.parametrize("seed", range(12))
def test_a_fraction_has_a_proved_product(seed):
    """Some of these end in a level that is zero."""
    choose = random.Random(seed).randint
    even, odd = (f"(n+({choose(-4, 2)}))/(n+{choose(1, 3)})" for _ in range(2))
    levels = f"v(2n)={even},v(2n+1)={odd}" if seed % 2 else f"v(n)={even}"
    sequence = f"jfraction:u(n)=n^2,{levels},v(0)=3,v(1)={choose(1, 3)}"
    pattern, terms = hankel_pattern(sequence, orders=1), read_sequence(sequence).prefix(27)
    assert pattern.verdict == "proved"
    assert [pattern.at(n) for n in range(15)] == [hankel_determinant(terms, n) for n in range(15)]


def test_a_product_in_json_and_latex(apwen):
    found = apwen("pattern", "sfraction:c(n)=ceiling(n/2)", "--json", "--at", 4).json
    keys = ("verdict", "kind", "step", "ratios", "from", "initial", "value")
    assert [found[key] for key in keys] == ["proved", "product", 1, ["n^2"], 1, [1], 144]
    assert "(n^2/4) H_n^2" in hankel_pattern("jfraction:u(n)=0,v(n)=n^2/4,v(0)=1").latex()
    with pytest.raises(LimitError, match="digits"):
        hankel_pattern(BELL).at(10**5)


def test_narayana_polynomials(apwen):
    found = apwen("pattern", NARAYANA, "--json", "--at", 10).json
    keys = ("verdict", "kind", "step", "a", "b", "initial", "value", "excluded")
    assert [found[key] for key in keys] == ["proved", "geometric", 1, "1", "t", ["1"], "t^45", []]


@pytest.mark.parametrize(
    ("sequence", "shift", "kind"),
    [
        (NARAYANA, 1, "geometric"),
        (NARAYANA, 2, "somos-4"),
        ("gf:1/sqrt(1-2*r*x+s*x^2)", 0, "geometric"),
        ("equation:f=r*x+x^3*f^2", 0, "geometric"),
        (SOMOS, 0, "somos-4"),
        ("equation:f*(1+x^2*(1+t*x)*f)-x", 0, "somos-4"),
        (TWO_CLASSES, 0, "product"),
    ],
)
def test_a_family_at_values_of_its_parameters(sequence, shift, kind):
    pattern = pickle.loads(pickle.dumps(hankel_pattern(sequence, shift=shift, orders=1)))
    assert (pattern.verdict, pattern.kind, pattern.excluded) == ("proved", kind, ())
    values, terms = [pattern.at(n) for n in range(1, 9)], read_sequence(sequence).prefix(17)
    for point in ({"r": 2, "s": -3, "t": 5}, {"r": 0, "s": 1, "t": -1}):
        numbers = [Fraction(str(term.subs(point))) for term in terms[shift:]]
        expected = [hankel_determinant(numbers, n) for n in range(1, 9)]
        assert [sympy.sympify(value).subs(point) for value in values] == expected


def test_the_values_that_are_left_out():
    pattern = hankel_pattern("equation:(alpha-1)*f=1+x*f^2")
    assert pattern.excluded == ("alpha-1",)
    assert r"except where ${\alpha}-1 = 0$" in pattern.latex()


def test_a_family_without_a_law_and_what_is_refused():
    assert hankel_pattern("equation:f=1+t*x^2+x*f^2").kind is None
    for sequence, modulus in [("1, t, t^2, t^3", None), (NARAYANA, 5), ("gf:exp(t*x)", None)]:
        with pytest.raises(InputError, match="parameter t"):
            hankel_pattern(sequence, modulus)


def integers_in(data, path=()):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from integers_in(data[key], (*path, key))
    elif type(data) is int:
        yield path


@pytest.mark.parametrize("sequence", [NARAYANA, SOMOS, TWO_CLASSES])
def test_no_number_of_a_certificate_can_be_changed(sequence):
    text = hankel_pattern(sequence).certificate
    assert "han-hfraction" in replay(text.encode())
    places = [path for path in integers_in(json.loads(text)) if path != ("order",)]
    for *path, key in random.Random(0).sample(places, 60):
        wrong = json.loads(text)
        reduce(getitem, path, wrong)[key] += 1
        with pytest.raises(CertificateError):
            replay(json.dumps(wrong).encode())
