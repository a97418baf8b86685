"""Linear and bilinear recurrences, against determinants computed from the terms."""

import json
import pickle
import random
from functools import reduce
from math import comb
from operator import getitem

import pytest
import sympy

from apwen_sym import hankel_determinants, hankel_pattern, read_sequence
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import roots
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import CertificateError, LimitError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.patterns import rationals

C = "((1-sqrt(1-4*x))/(2*x))"
FIBONACCI = f"gf:{C}+({C}-1)/x"
SCHROEDER = "gf:(1-x-sqrt(1-6*x+x^2))/(2*x)"
EIGHT = "equation:f=1+x^2+x*f^2"
EVEN = "equation:x-x^2+(x^2-1)*f+(2x+2x^2)*f^2;0"


def obeys(law, h):
    """Whether H_0, H_1, ... obey a recurrence as its JSON states it."""
    orders = range(law["from"], len(h))
    c = list(map(sympy.Rational, law.get("coefficients") or (law["alpha"], law["beta"])))
    h = list(map(sympy.Rational, h))
    if list(map(sympy.Rational, law["initial"])) != h[1 : law["from"]]:
        return False
    if law["kind"] == "linear-recurrence":
        u = [x / sympy.Rational(law["b"]) ** comb(n, 2) for n, x in enumerate(h)]
        return all(u[n] == sum(x * u[n - i] for i, x in enumerate(c, 1)) for n in orders)
    k = law.get("order", 4)
    return all(
        h[n] * h[n - k] == sum(x * h[n - i] * h[n - k + i] for i, x in enumerate(c, 1))
        for n in orders
    )


def recurrences(pattern):
    data = pattern.to_json()
    return [law for law in (data, *data["also"]) if {"coefficients", "alpha"} & set(law)]


def test_the_theorem_leads_with_the_linear_law_and_the_kind_stays():
    pattern = hankel_pattern(FIBONACCI)
    (linear,) = pattern.to_json()["also"]
    assert (pattern.kind, linear["kind"]) == ("somos-4", "linear-recurrence")
    assert (linear["coefficients"], linear["from"], linear["initial"]) == ([3, -1], 3, [2, 5])
    assert pattern.assumes == ("han-hfraction", "somos-4")
    assert linear["assumes"] == list(pattern.also[0].assumes) == ["han-hfraction", "genus-0"]
    text = str(pattern)
    assert "assumes han-hfraction, genus-0" in text
    assert text.index("sqrt(5)") < text.index("3*H_(n-1) - H_(n-2)") < text.index("H_(n-4)")
    assert r"\sqrt{5}" in pattern.latex()
    assert pickle.loads(pickle.dumps(pattern)).at(10**4) == sympy.fibonacci(2 * 10**4 + 1)
    assert "u_(n-2)" in replay(pattern.also[0].certificate)
    with pytest.raises(LimitError, match="digits"):
        pattern.at(10**100)


@pytest.mark.parametrize(
    ("sequence", "shift", "order", "b"),
    [
        (f"gf:{C}+({C}-1-x)/x^2", 0, 4, 1),
        (f"gf:{C}/(1-x-x^2)", 0, 8, 1),
        (SCHROEDER, 3, 4, 2),
        (SCHROEDER, 5, 15, 2),
    ],
)
def test_known_orders(sequence, shift, order, b):
    pattern = hankel_pattern(sequence, shift=shift, orders=1)
    assert (pattern.kind, len(pattern.coefficients), pattern.b) == ("linear-recurrence", order, b)
    assert pattern.at(70) == hankel_determinants(sequence, 70, shift=shift)[-1]


def test_a_closed_form_gives_the_determinants():
    for sequence, shift, b in [(FIBONACCI, 0, 1), (SCHROEDER, 3, 2), (f"gf:{C}+1/(1-9*x/2)", 0, 1)]:
        text = " ".join(str(hankel_pattern(sequence, shift=shift)).split())
        form = text.split(", and for all")[0].split("_n = ")[-1]
        values = [sympy.sympify(form).subs("n", n).expand() * b ** comb(n, 2) for n in range(5, 9)]
        assert values == hankel_determinants(sequence, 8, shift=shift)[4:]


@pytest.mark.parametrize("seed", range(25))
def test_random_series_of_genus_zero(seed):
    choose = random.Random(seed).randint
    r, s, q = (f"({choose(1, 2)}+({choose(-2, 2)})*x)" for _ in range(3))
    root = f"sqrt((1-({choose(-2, 2)})*x)^2-({choose(-2, 1) or 2})*4*x^2)"
    sequence, shift, normalized = f"gf:({r}-{s}*{root})/{q}", choose(0, 3), seed % 5 == 0
    pattern = hankel_pattern(sequence, shift=shift, orders=1, normalized=normalized)
    h = [1, *hankel_determinants(sequence, 50, shift=shift, normalized=normalized)]
    assert "linear-recurrence" in [law["kind"] for law in recurrences(pattern)]
    assert all(obeys(law, h) for law in recurrences(pattern))
    assert pattern.at(50) == h[50]


@pytest.mark.parametrize(("sequence", "shift"), [("catalan", 7), ("motzkin", 7), (f"gf:{C}^12", 0)])
def test_interpolation_gives_the_formula_of_the_rounds(sequence, shift, monkeypatch):
    by_rounds = hankel_pattern(sequence, shift=shift, orders=1)
    monkeypatch.setattr(rationals, "_FOR_ROUNDS", 0)
    quick = hankel_pattern(sequence, shift=shift, orders=1)
    assert (by_rounds.assumes, quick.assumes) == (("han-hfraction",), ("han-hfraction", "genus-0"))
    assert (quick.step, quick.polynomials) == (by_rounds.step, by_rounds.polynomials)


def test_every_equation_of_degree_two_in_x_gets_a_proof():
    rng, zeros = random.Random(2), 0
    for _ in range(120):
        rows = [[rng.randint(-2, 2) for _ in range(3)] for _ in range(3)]
        for root in roots(Equation.of_rows(rows, None))[0] if any(rows[2]) else ():
            series = EquationSeries(root)
            pattern = hankel_pattern(series, orders=1)
            h = [hankel_determinant(series.prefix(35), n) for n in range(19)]
            assert [pattern.at(n) for n in range(19)] == h, rows
            assert all(obeys(law, h) for law in recurrences(pattern)), rows
            zeros += pattern.kind == "somos" and 0 in h[:10]
    assert zeros > 5


def test_somos_four_on_an_even_curve():
    pattern = hankel_pattern(EVEN)
    assert (pattern.verdict, pattern.kind, pattern.also[0].order) == ("proved", "somos-4", 6)
    assert pattern.at(80) == hankel_determinants(EVEN, 80)[-1]


def test_recurrences_are_observed_in_terms():
    linear = hankel_pattern(read_sequence(SCHROEDER).prefix(50), shift=3)
    assert (linear.verdict, linear.coefficients) == ("bounded", (18, -112, 288, -256))
    somos = hankel_pattern(read_sequence(EIGHT).prefix(40))
    assert (somos.verdict, somos.coefficients) == ("bounded", hankel_pattern(EIGHT).coefficients)


def test_a_recurrence_that_breaks_late_is_not_proved():
    late = f"{FIBONACCI}+x^80"
    assert hankel_pattern(late, orders=35).verdict == "bounded"
    forged = json.loads(hankel_pattern(FIBONACCI).also[0].certificate)
    series = read_sequence(f"{FIBONACCI}+x^4")
    forged |= {"equation": series.as_equation().rows, "terms": series.prefix(6)}
    with pytest.raises(CertificateError, match="fails at n = 3"):
        replay(json.dumps(forged))


def numbers_in(data, path):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from numbers_in(data[key], (*path, key))
    elif path[-1] != "kind":
        yield path


@pytest.mark.parametrize(
    ("sequence", "shift"), [(SCHROEDER, 3), (EIGHT, 0), (EVEN, 0), ("motzkin", 7)]
)
def test_no_number_of_a_claim_can_be_changed(sequence, shift, monkeypatch):
    monkeypatch.setattr(rationals, "_FOR_ROUNDS", 0)
    text = hankel_pattern(sequence, shift=shift, orders=1).certificate
    data = json.loads(text)
    places = [*numbers_in(data["claim"], ("claim",))][:20]
    for i, law in enumerate(data["also"]):
        places += numbers_in(law["claim"], ("also", i, "claim"))
    for *path, key in places:
        wrong = json.loads(text)
        parent = reduce(getitem, path, wrong)
        parent[key] = str(sympy.Rational(parent[key]) + 1)
        with pytest.raises(CertificateError):
            replay(json.dumps(wrong))
