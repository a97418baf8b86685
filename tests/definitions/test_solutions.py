import pickle
import random
from math import comb

import pytest

from apwen_sym import AlgebraicSeries, InputError, LimitError, check, named_sequence
from apwen_sym import read_sequence as read
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import roots
from apwen_sym.algebra.printing import multivariate_text
from apwen_sym.definitions.equation import EquationSeries

PRIMES = [2, 3, 7, 2**31 + 11, 2**89 - 1]


def stern(n):
    """The number of ways to write n with each power of 2 at most twice."""
    a, b = 1, 0
    for digit in f"{n + 1:b}"[::-1]:
        a, b = (a, a + b) if digit == "1" else (a + b, b)
    return b


@pytest.mark.parametrize("k", [2, 3, 5, 40])
@pytest.mark.parametrize("p", [None, *PRIMES])
def test_fuss_catalan_numbers(k, p):
    expected = [comb(k * n, n) // ((k - 1) * n + 1) for n in range(70)]
    series = read(f"equation:f=1+x*f^{k}", modulus=p)
    assert series.prefix(70) == [a % p if p else a for a in expected]
    assert (series.modulus, series.as_equation(p).degree) == (p, k)
    assert read(str(series), modulus=p) == series == pickle.loads(pickle.dumps(series))


@pytest.mark.parametrize("p", [None, *PRIMES])
def test_planted_roots_are_found_with_their_factors(p):
    rng, values = random.Random(p), (0, 1) if p == 2 else (0, 1, 2 if p else 10**20)
    for _ in range(8):
        planted = {tuple(rng.choices(values, k=3)) for _ in range(3)}
        texts = [multivariate_text({(i,): c for i, c in enumerate(r)}, "x") for r in planted]
        equation = "".join(f"(f-({text}))^{rng.randint(1, 3)}" for text in texts) + "(f^3-x)"
        for start in planted:
            series = read(f"equation:{equation};{','.join(map(str, start))}", modulus=p)
            assert series.prefix(6) == [*start, 0, 0, 0]
            assert (series.as_equation(p).degree, series.first_terms) == (1, ())


@pytest.mark.parametrize("p", [None, 5, 2**61 - 1])
def test_the_minimal_factor_among_quadratic_ones(p):
    series = read("equation:(x f^2-f+1)(x f^2-f+3)(2x f^2-f+1);1,1", modulus=p)
    assert series.as_equation(p) == read("catalan").as_equation(p)


def test_inseparable_factors_have_no_root():
    assert str(read("equation:(f^3-1-x)(f-1-x^2)^3", modulus=3)) == "equation:f+2*x^2+2"


def test_first_terms_are_offered_and_printed():
    with pytest.raises(InputError, match=r"2 roots; .* ';1,0,-1/2' or ';1,0,1/2'"):
        read("equation:4(f-1)^2=x^4(1+x)")
    assert str(read("equation:4(f-1)^2=x^4(1+x);1,0,1/2,1/4")).endswith(";1,0,1/2")
    assert read("equation:f^2=100+x;10").prefix(1) == [10]
    equation = Equation.of_rows(((0, 1), (1,), (1,)), 2)
    assert sorted(root.prefix(3) for root in roots(equation)[0]) == [[0, 1, 1], [1, 1, 1]]
    assert EquationSeries.of(equation, [1, 1, 1]).prefix(5) == [1, 1, 1, 0, 1]


@pytest.mark.parametrize("equation", ["(1-2x f)^2=1-4x", "f/2=(1+x f^2)/2", "6f=6+6x f^2"])
def test_an_equation_that_says_nothing_modulo_2(equation):
    series = read(f"equation:{equation}", modulus=2)
    assert series == read("catalan", modulus=2)
    assert "root over Q" in series.notes[0]


def test_a_root_modulo_p_need_not_come_from_one_over_q():
    series = read("equation:f^2=1+2x", modulus=2)
    assert series.prefix(3) == [1, 0, 0]
    assert "solved over GF(2)" in series.notes[0]
    with pytest.raises(InputError, match="term 2 "):
        read("equation:f^2=1+2x;1").residues(2)


@pytest.mark.parametrize(
    "text", ["stern", "product:1+x+x^2;base=2", "equation:f(x)=(1+x+x^2)*f(x^2);1"]
)
def test_sterns_sequence(text):
    expected, far = [stern(n) for n in range(500)], 7**100
    assert (read(text).prefix(500), read(text)[far]) == (expected, stern(far))
    assert (read(text).as_equation(), read(text).as_automaton()) == (None, None)
    assert str(read(text, modulus=2)) == "equation:x^2*f+x*f+f+1"
    residues = read(text, modulus=3)
    assert (residues.prefix(500), residues[far]) == ([a % 3 for a in expected], stern(far) % 3)
    assert (residues.as_equation(3), residues.as_automaton().base) == (None, 2)
    assert residues[1::3].prefix(100) == [a % 3 for a in expected[1:300:3]]


@pytest.mark.parametrize(
    ("text", "name", "verdict"),
    [
        ("equation:f(x)=(1-x)f(x^2);1", "thue-morse", "proved"),
        ("equation:f(x)=1+x f(x^2)", "rueppel", "proved"),
        ("product:1+x^2;base=3", "cantor", "refuted"),
        ("product:(1-x)(1-x^2);base=4", "thue-morse", "proved"),
    ],
)
def test_mahler_equations_of_automatic_sequences(text, name, verdict):
    assert read(text).prefix(300) == named_sequence(name).prefix(300)
    assert check(text).verdict == verdict


def test_mahler_equations_against_their_recurrences():
    a = [1]
    for n in range(1, 80):
        signed = [(-1) ** i * a[i] for i in range((n + 1) // 2)]
        a.append(sum(c * a[n - 1 - 2 * i] for i, c in enumerate(signed)) + (n % 3 == 0) * a[n // 3])
    text = "equation:A(z) = z A(z) A(-z^2) + A(z^3); 1"
    assert read(text).prefix(80) == a
    for p in PRIMES:
        expected = [term % p for term in a]
        assert read(text, modulus=p).prefix(80) == read(text).residues(p).prefix(80) == expected


@pytest.mark.parametrize(("j", "k"), [(0, 1), (2, 1), (3, 2), (5, 3)])
def test_equations_with_f_of_minus_x(j, k):
    a = [1]
    while len(a) < 25:
        product = [1] + [0] * (len(a) - 1)
        for sign in [1] * j + [-1] * k:
            product = [
                sum(sign**i * a[i] * product[n - i] for i in range(n + 1)) for n in range(len(a))
            ]
        a.append(product[-1])
    for p in (None, 2, 3, 2**61 - 1):
        series = read(f"equation:f(x)=1+x f(x)^{j} f(-x)^{k}", modulus=p)
        assert series.prefix(25) == [term % p if p else term for term in a]
        assert read(str(series), modulus=p) == series


def test_a_base_that_is_a_power_of_p_is_algebraic():
    for base, p in ((4, 2), (9, 3), (5, 5)):
        product = read(f"product:1+x+3x^2-x^7;base={base}")
        equation = product.as_equation(p)
        assert equation.degree == base - 1
        assert EquationSeries.of(equation, [1]).prefix(200) == [a % p for a in product.prefix(200)]


def test_a_rational_product_knows_it():
    assert (
        read("product:1+x+x^2+x^3;base=2").as_equation() == read("1/((1-x)(1-x^2))").as_equation()
    )


def test_algebraic_series_are_residues():
    series = AlgebraicSeries("x*f^2-f+1")
    assert (series.modulus, series.as_equation(), series.as_equation(2).degree) == (2, None, 2)
    assert "equation:" in series.notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("f^2=2+x", "no root that is a power series over Q"),
        ("f^2+f-x;1", r"no root with f\(0\) = 1.*';-1' or ';0'"),
        ("f(x)=(1+x)f(x^2)", "leaves its root open.*';1'"),
        ("f(x)^2=f(x^2)", "leaves its root open"),
        ("f(x)=x+f(x^2);0,2", "no root with those"),
        ("f(x^2)=1+x^2", "does not hold f"),
        ("f=f", "0 = 0"),
        ("f=1/(f-f)", "divides by 0"),
        ("f=1+x sqrt(f)", "whole numbers"),
        ("f=1+x f(-x) f(x^2)", r"both f\(-x\)"),
        ("f(x) f(-x)=1", "leaves its root open"),
        ("f(x)+f(-x)=x", "no root"),
        ("f=1+x f^2;a", "not a number"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(f"equation:{text}")


@pytest.mark.parametrize(
    "text",
    [
        "equation:f=1+x f^257",
        "equation:f=1+x^5000 f^2",
        "equation:f^200=1+x^200",
        "equation:f^100=(1+x)^100",
        "equation:f=1+x f(x^99999)",
        "equation:f=9^99999+x f^2",
        "equation:f=1+x(f(x^2)+f(x^3)+f(x^5)+f(x^7)+f)^30",
        "product:1+x^9999;base=2",
        "product:1+x;base=99999",
    ],
)
def test_limits(text):
    with pytest.raises(LimitError):
        read(text)
