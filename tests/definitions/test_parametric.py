import random
from math import comb, factorial, prod

import pytest
import sympy

from apwen_sym import InputError, LimitError, PrecisionError, hankel_determinants
from apwen_sym import read_sequence as read

t, a, b = sympy.symbols("t a b")
MOTZKIN = "gf:(1-t*x-sqrt((1-t*x)^2-4*x^2))/(2*x^2)"


def test_bell_polynomials():
    stirling = sympy.functions.combinatorial.numbers.stirling
    moments = [sum(stirling(n, k) * t**k for k in range(n + 1)) for n in range(39)]
    expected = [prod(map(factorial, range(n))) * t ** comb(n, 2) for n in range(1, 21)]
    assert hankel_determinants(moments) == expected
    assert hankel_determinants(", ".join(map(str, moments[:9])) + ", ...") == expected[:5]


def test_weighted_motzkin_paths():
    assert hankel_determinants(MOTZKIN, 20) == [1] * 20
    shifted = hankel_determinants(MOTZKIN, 12, shift=1)
    assert [h.expand() for h in shifted] == [sympy.chebyshevu(n, t / 2) for n in range(1, 13)]


def test_a_formula_may_divide_by_a_parameter():
    formula = "gf:(1-ax-sqrt((1-ax)^2-4b x^2))/(2b x^2)"
    assert hankel_determinants(formula, 6) == [b ** comb(n, 2) for n in range(1, 7)]


def test_random_terms_against_matrices_at_a_point(apwen):
    rng, pool = (
        random.Random(3),
        [0, 0, 0, 0, 1, t, -t, a * t + 2, t / 3, 1 / (a + 1), 10**12 * t - a],
    )
    point = {t: sympy.Rational(17, 5), a: 101}
    for _ in range(20):
        terms = [*map(sympy.S, rng.choices(pool, k=8)), t + 1]
        numbers = [term.subs(point) for term in terms]
        expected = [sympy.Matrix(n, n, lambda i, j, v=numbers: v[i + j]).det() for n in range(1, 6)]
        assert [h.subs(point) for h in hankel_determinants(terms)] == expected, terms
        printed = apwen("hankel", "--json", "--", read(terms)).json["determinants"]
        assert [sympy.S(str(h)).subs(point) for h in printed] == expected, terms


def test_order_20_of_a_series_without_structure():
    formula = "gf:sqrt(1+t*x+x^3)/(1-x-t*x^2)"
    values = hankel_determinants(formula, 20)
    at_three = hankel_determinants(f"{formula} where t = 3", 20)
    assert [sympy.Poly(h, t)(3) for h in values[-2:]] == at_three[-2:]


def test_the_values_are_in_sympys_own_form():
    for value in hankel_determinants("gf:sqrt(1+a*x-t*x^2)/(1-x-b*x^2)", 3):
        assert all(part == sympy.Add(*part.args) for part in value.atoms(sympy.Add))


def test_the_values_are_factored(apwen):
    def last(*arguments, key="determinants"):
        return apwen("hankel", *arguments, "--json").json[key][-1]

    assert last(MOTZKIN, "-n", 5, "--shift", 1) == "t*(t-1)*(t+1)*(t^2-3)"
    assert last(MOTZKIN, "-n", 5, "--shift", 1, "--mod", 2) == "t*(t+1)^4"
    assert last("1, 0, 6t^12", "--normalized", key="normalized") == "3*t^12"
    assert r"a_{1} \beta^{12}" in apwen("hankel", r"1, 0, a_1 \beta^12", "--format", "latex").out
    assert hankel_determinants("1, 0, (t+10^30)(t+10^31)")[-1] == (t + 10**30) * (t + 10**31)


def test_the_command(apwen):
    outcome = apwen("hankel", "1, t, t^2+t, t^3+3t^2+t, t^4+6t^3+7t^2+t, ...", "--json")
    assert outcome.json["determinants"] == ["1", "t", "2*t^3"]
    assert apwen("hankel", MOTZKIN, "-n", 3, "--shift", 1, "--format", "latex").status == 0
    for command in ("check", "equation"):
        refused = apwen(command, MOTZKIN)
        assert (refused.status, "parameter t" in refused.err) == (2, True)


def test_refusals():
    with pytest.raises(PrecisionError):
        hankel_determinants("1, t, t^2+t", 3)
    with pytest.raises(InputError, match="no residue"):
        hankel_determinants("1, t/2, t^2", modulus=2)
    with pytest.raises(InputError, match="under a root"):
        read("gf:sqrt(t^2-x)")
    with pytest.raises(LimitError):
        hankel_determinants("gf:(a+b+c+d+e+g+h+x)^60", 3)
    with pytest.raises(LimitError):
        hankel_determinants(MOTZKIN, 10**6)
