import pickle
import random
from fractions import Fraction
from math import comb

import pytest
import sympy

from apwen_sym import InputError, LimitError, check, hankel_determinants, named_sequence
from apwen_sym import read_sequence as read
from apwen_sym.definitions.equation import EquationSeries

C = "((1-sqrt(1-4*x))/(2*x))"


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def motzkin(n):
    return sum(comb(n, 2 * k) * catalan(k) for k in range(n // 2 + 1))


def reduced(terms, p):
    return [term.numerator * pow(term.denominator, -1, p) % p for term in terms]


def vanishes(equation, terms):
    """By schoolbook arithmetic, which shares nothing with the library."""
    n, value = len(terms), [0] * len(terms)
    for row in reversed(equation.rows):
        value = [sum(value[i] * terms[k - i] for i in range(k + 1)) for k in range(n)]
        value = [a + b for a, b in zip(value, [*row, *[0] * n], strict=False)]
    return not any(a % equation.modulus if equation.modulus else a for a in value)


CLOSED_FORMS = [
    (C, catalan, 2),
    ("(1-x-sqrt(1-2x-3x^2))/(2x^2)", motzkin, 2),
    ("1/sqrt(1-4x)", lambda n: comb(2 * n, n), 2),
    ("(1-4x)^(-3/2)", lambda n: (2 * n + 1) * comb(2 * n, n), 2),
    ("1/sqrt(1-6x+x^2)", lambda n: sum(comb(n, k) * comb(n + k, k) for k in range(n + 1)), 2),
    (f"{C}^5", lambda n: 5 * comb(2 * n + 5, n) // (2 * n + 5), 2),
    (f"{C}^3/sqrt(1-4x)", lambda n: comb(2 * n + 3, n), 2),
    ("sqrt(1-sqrt(1-16x))/sqrt(8x)", lambda n: catalan(2 * n), 4),
    ("sqrt((1+sqrt(1-16x))/2)/sqrt(1-16x)", lambda n: comb(4 * n, 2 * n), 4),
    ("1/(1-x-x^2)", lambda n: sum(comb(n - k, k) for k in range(n // 2 + 1)), 1),
    ("(x^2+x^3)/(x^2(1-x)^3)", lambda n: (n + 1) ** 2, 1),
    ("sqrt(1+x)sqrt(1-x)/sqrt(1-x^2)", lambda n: int(n == 0), 1),
    ("sqrt(1-4x)^2-1+4x", lambda n: 0, 1),
    ("cbrt(-8(1+x)^3)", lambda n: -2 * (n < 2), 1),
]


@pytest.mark.parametrize(
    ("formula", "term", "degree"), CLOSED_FORMS, ids=[row[0][:30] for row in CLOSED_FORMS]
)
def test_closed_forms_with_their_equations_and_residues(formula, term, degree):
    series, expected = read(f"gf:{formula}"), [term(n) for n in range(60)]
    assert series.prefix(60) == expected
    assert series.as_equation().degree == degree
    assert vanishes(series.as_equation(), expected)
    for p in (2, 3, 5, 1000003, 2**89 - 1):
        residues = series.residues(p)
        assert residues.prefix(60) == reduced(expected, p)
        assert vanishes(series.as_equation(p), expected)
        assert read(str(residues), modulus=p) == residues


def test_names_against_the_oeis():
    # A000108, A001006, and A002487 from its second term.
    assert named_sequence("catalan")[19] == 1767263190
    assert named_sequence("motzkin").prefix(11) == [1, 1, 2, 4, 9, 21, 51, 127, 323, 835, 2188]
    assert read("Stern").prefix(16) == [1, 1, 2, 1, 3, 2, 3, 1, 4, 3, 5, 2, 5, 3, 4, 1]


def test_published_determinants():
    a174171 = "(1-x-2*x^2-sqrt(1-2*x-7*x^2+4*x^3+4*x^4))/(2*x^2)"
    assert hankel_determinants(a174171, 5) == [1, 3, 11, 83, 1217]
    assert hankel_determinants("catalan", 3, shift=6) == [132, 4719, 81796]
    assert hankel_determinants("stern", 10) == [1, 1, -2, 0, 32, 16, -32, 128, 256, -2816]


def test_equations_that_degenerate_modulo_p():
    assert str(read("gf:1/sqrt(1-4x)", modulus=2)) == "equation:f+1"
    assert str(read("gf:(1-9x)^(1/3)", modulus=3)) == "equation:f+2"
    # Modulo 2 the equation of degree 4 is a square.
    assert read(f"gf:{C}+2sqrt(1-4x^2)", modulus=2) == read("catalan", modulus=2)


def test_check_decides_the_residues():
    assert check("catalan", modulus=2).verdict == "proved"
    assert check(f"gf:(2+x){C}-x{C}-{C}", modulus=2).verdict == "proved"
    with pytest.raises(InputError, match=r"\b2\b") as refusal:
        check("catalan")
    assert not isinstance(refusal.value, LimitError)
    late = check(f"gf:{C}+x^1001", modulus=2)
    assert (late.verdict, late.index) == ("refuted", 500)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sqrt(1+x)", "term 1 "),
        (f"{C}+x^1500/2", "term 1500 "),
        (f"{C}+2^100/(1-x/2)", "term 101 "),
        ("1/(1-x)+2^400/(2-x)", "a late term"),
        ("(1-4x)^(1/4)", "term 2 "),
        (f"{C}+2^900/(2-x)", "term 900 "),
        (f"{C}+2^900*sqrt(1+x)", "a late term"),
        (f"{C}+2^900/sqrt(1-x/2)", "a late term"),
        (f"2^900*sqrt({C}^2+2x)", "a late term"),
    ],
)
def test_a_denominator_that_shows_late_is_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        read(f"gf:{formula}", modulus=2)


@pytest.mark.parametrize("late", ["2^900*(sqrt(1+x)+sqrt(1-x))", "2^900/sqrt(1-x^2+x*sqrt(1+x))"])
def test_nothing_is_proved_from_a_long_whole_prefix(late):
    series = read(f"gf:{C}+{late}")
    assert series.residues(2).prefix(290) == read("catalan", modulus=2).prefix(290)
    assert series.as_equation(2) is None
    assert "not proved" in series.residues(2).notes[0]
    with pytest.raises(InputError, match="no residue"):
        check(series, modulus=2)


@pytest.mark.parametrize(
    ("text", "p"),
    [
        ("gf:(1-9x)^(1/3)", 3),
        ("gf:(1-8x)^(-1/4)", 2),
        ("gf:((1-2x-3x^2)^3+9x(1+3x))^(-1/3)", 3),
        (f"gf:sqrt({C}^2+4x)", 2),
        (f"gf:({C}^3+9x)^(1/3)", 3),
        (f"gf:sqrt((3-2x)^2(1-12x+4x^2))*{C}", 3),
        (f"gf:(sqrt(1+x)*sqrt(1-3x)+{C})", 2),
        ("gf:(sqrt(1+4x)+3)*sqrt(1-8x)/(x-2)", 2),
        ("equation:(f-1)^2=x^2(2+3x)^2(1+4x f);1,2", 2),
    ],
)
def test_residues_of_singular_roots_are_proved(text, p):
    series = read(text)
    expected = reduced(series.prefix(120), p)
    assert vanishes(series.as_equation(p), expected)
    assert series.residues(p).prefix(120) == expected


def test_the_proofs_on_residues_need_no_search_of_the_terms(monkeypatch):
    monkeypatch.setattr("apwen_sym.algebra.equations.reduction.SAMPLED_TERMS", 1)
    rng, outcomes = random.Random(5), set()
    for _ in range(60):
        p, k = rng.choice([(2, 2), (2, 2), (2, 4), (3, 3), (3, 2)])
        inner = rng.choice([C, "(1+x-x^2)", "(1/(1-x))", f"(1+x/{p})"])
        root = f"({inner}^{k}+{p ** rng.randint(1, 3)}*x*{rng.choice([1, C])})^(1/{k})"
        series = read(text := f"gf:{p}^20*{root}/({rng.choice([1, 1, p])}-x)")
        whole = all(term.denominator % p for term in series.prefix(150))
        try:
            outcome = series.as_equation(p) and "whole"
        except InputError:
            outcome = "not whole"
        assert outcome == "whole" if whole else outcome != "whole", text
        outcomes.add(outcome)
    assert outcomes >= {"whole", "not whole"}


@pytest.mark.parametrize(
    ("text", "start", "step", "degree"),
    [
        ("catalan", 1, 2, 4),
        ("catalan", 5, 2, 4),
        ("motzkin", 2, 3, 8),
        ("equation:f=1+x f^3", 0, 2, 9),
        ("1/(1-x-x^2)", 30, 7, 1),
        ("gf:sqrt(1+x/3)", 1, 2, 4),
        ("gf:2/(1+sqrt(1-4x^3))/(1-x)", 1, 3, 2),
        ("gf:sqrt(1-4x^2)", 1, 2, 1),
    ],
)
def test_a_slice_knows_its_equation(text, start, step, degree):
    equation = read(text)[start::step].as_equation()
    assert equation.degree == degree
    assert vanishes(equation, read(text).prefix(70 * step)[start::step])


def test_the_equation_of_a_slice_is_not_taken_from_its_first_terms():
    assert read("gf:1/(1-x)+x^60")[::2].as_equation() == read("gf:1/(1-x)+x^30").as_equation()
    assert read("catalan")[::200].as_equation() is None


def test_a_pattern_is_proved_of_a_slice(apwen):
    outcome = apwen("pattern", "gf:2/(1+sqrt(1-4x^2))/(1-x)", "--slice", "1::2")
    assert outcome.out.startswith("proved")


def random_formula(rng, depth):
    if depth == 0:
        constant, slope = rng.choice([1, 1, 2, 3]), rng.choice([1, 2, 3, 4, 8, 9, 16])
        return f"({constant}+{slope}*x**{rng.randint(1, 2)})"
    a, b = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    exponent = rng.choice(["1/2", "-1/2", "1/3"])
    root = f"(1+{rng.choice([1, 4, 9, 36])}*x*{a})**({exponent})"
    return rng.choice([f"({a}+{b})", f"({a}*{b})", f"({a}/{b})", root, f"({root}+{b})"])


def test_random_formulas():
    rng, proved = random.Random(14), 0
    for _ in range(60):
        series = read(text := "gf:" + random_formula(rng, 2))
        terms, equation = series.prefix(40), series.as_equation()
        assert vanishes(equation, terms[:16]), text
        assert EquationSeries.of(equation, terms[:16]).prefix(40) == terms, text
        for p in (2, 3):
            if all(term.denominator % p for term in terms):
                assert vanishes(series.as_equation(p), reduced(terms, p)), text
                assert series.residues(p).prefix(40) == reduced(terms, p), text
                proved += 1
            else:
                with pytest.raises(InputError, match="no residue"):
                    series.as_equation(p)
    assert proved > 30


def test_against_sympy():
    x = sympy.Symbol("x")
    formula = (8 + x) ** sympy.Rational(2, 3) / (1 - sympy.sqrt(4 - x))
    expansion = sympy.series(formula, x, 0, 5)
    expected = [Fraction(str(expansion.coeff(x, n))) for n in range(5)]
    assert read(formula).prefix(5) == expected


def test_it_prints_pickles_and_iterates():
    series = read("G.f.: 1/(1-z-z²).")
    assert read(str(series)) == series == pickle.loads(pickle.dumps(series))
    assert [term for term, _ in zip(series, range(200), strict=False)] == series.prefix(200)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("(1+sqrt(1-4x))/(2x)", "pole of order 1"),
        ("(1-sqrt(1-4x))/x^3", "pole of order 2"),
        ("sqrt(x+x^2)", r"factor x\^\(1/2\)"),
        ("sqrt(2+x)", r"factor 2\^\(1/2\)"),
        ("1+sqrt(5)x", "irrational factors"),
        ("sqrt(x-1)", "negative"),
        ("1/(sqrt(1-x)^2+x-1)", "divides by 0"),
        ("x^(1/0)", "divides by 0"),
    ],
)
def test_errors_name_the_cause(formula, cause):
    with pytest.raises(InputError, match=cause):
        read(f"gf:{formula}")


@pytest.mark.parametrize(
    "formula",
    [
        "x^(10^12)",
        "(2+x)^9999999",
        "sqrt(" * 60 + "1" + ")" * 60,
        r"\frac{1}{" * 60 + "1" + "}" * 60,
        "+".join(f"1/(1-{i}x)" for i in range(1, 999)),
        "1/(x^99999(1-x))+1-1/(x^99999(1-x))",
    ],
    ids=lambda text: text[:16],
)
def test_limits(formula):
    with pytest.raises(LimitError):
        read(f"gf:{formula}")


def test_past_the_limit_on_degree_there_are_terms_but_no_equation():
    series = read("gf:(1-49x)^(1/7)+(1-25x)^(1/5)")
    assert (series.prefix(2), series.as_equation(), series.as_equation(2)) == ([2, -12], None, None)
    with pytest.raises(LimitError, match="128 MB"):
        series.prefix(10**6)
