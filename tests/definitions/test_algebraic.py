import pickle
import random
from itertools import product
from math import comb

import pytest
import sympy

from apwen_sym import AlgebraicSeries, InputError, LimitError, named_sequence
from apwen_sym.algebra.printing import multivariate_text

CATALAN = AlgebraicSeries("x*f^2+f+1")


def test_known_series():
    assert CATALAN.prefix(300) == [comb(2 * n, n) // (n + 1) % 2 for n in range(300)]
    doubling = AlgebraicSeries("x*(1+x)*f^2+(1+x)*f+1")
    expected = [1 - ((n + 1 & ~n).bit_length() - 1) % 2 for n in range(5000)]
    assert expected == named_sequence("period-doubling").prefix(5000)
    assert doubling.prefix(5000) == expected


x, f = sympy.symbols("x f")


@pytest.mark.parametrize(
    "equation",
    [
        "f(x) ≡ 1 + x f(x²) (mod 2)",
        "f = 1/(1 - x f)",
        "3x f^2 - f + 1 + 2x^9",
        "x^5 (1+x) (x f^2 + f + 1)^3 (f + x)",
        "x^2 f^4 + f^2 + 1",
        "(x f^2 + f + 1)(f^2 + 1 + x)",
        "(x f^2 + f + 1)(f + 1)/(f + 1)",
        x * f**2 + f + 1,
        sympy.Eq(f, 1 / (1 - x * f)),
        sympy.Poly(x * f**2 + f + 1, modulus=2),
        x * sympy.Function("f")(x) ** 2 + sympy.Function("f")(x) + 1,
    ],
    ids=str,
)
def test_one_series_in_many_equations(equation):
    assert AlgebraicSeries(equation) == CATALAN


def test_singular_roots_that_part_late():
    # f = 1 + x^20 g with g^2 + g + x = 0.
    equation = "(f+1)^2 + x^20 (f+1) + x^41"
    with pytest.raises(InputError, match="2 roots with f"):
        AlgebraicSeries(equation)
    for g0 in (0, 1):
        series = AlgebraicSeries(equation, [1] + [0] * 19 + [g0])
        assert series.prefix(29)[20:] == [g0, 1, 1, 0, 1, 0, 0, 0, 1]
        assert reread(series) == series


def reread(series):
    equation, _, terms = str(series).removeprefix("algebraic:").partition(";")
    return AlgebraicSeries(equation, [int(bit) for bit in terms.split(",")] if terms else None)


def test_planted_roots_are_all_found():
    rng = random.Random(1)
    for _ in range(40):
        roots = rng.sample(list(product((0, 1), repeat=4)), 4)
        texts = [multivariate_text({(i,): 1 for i in range(4) if r[i]}, "x") for r in roots]
        equation = "".join(f"(f + {text})^{rng.randint(1, 3)}" for text in texts) + "(f^2 + x)"
        for start in product((0, 1), repeat=4):
            if start in roots:
                assert AlgebraicSeries(equation, start).prefix(9) == [*start, 0, 0, 0, 0, 0]
            else:
                with pytest.raises(InputError, match="no root"):
                    AlgebraicSeries(equation, start)


def test_letters():
    found = [AlgebraicSeries(*a).letters for a in (("f", [0]), ("f = 1/(1+x)",), ("f = 1",))]
    assert found == [{0}, {1}, {0, 1}]


def test_pickle():
    assert pickle.loads(pickle.dumps(CATALAN)).prefix(9) == CATALAN.prefix(9)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["f^2 + f + 1"], "no root that is a power series"),
        (["f^2 + 1 + x"], "no root that is a power series"),
        (["x f + 1"], "no root that is a power series"),
        (["(f+1)^2 + x^3 + x^2 (f+1)"], "no root that is a power series"),
        (["f + x"], r"no root with f\(0\) = 1.*';0'"),
        (["(f+1)(f+1+x^2)"], "2 roots.*';1,0,0' or ';1,0,1'"),
        (["x f^2 + f + 1", [1, 1, 0, 0]], "no root with those"),
        (["2f = 4"], "0 = 0"),
        (["2f + x"], "does not hold f"),
        (["f = 1/2"], "0 modulo 2"),
        (["f = f(x^3)"], "no polynomial"),
        (["f' = f"], "derivative"),
        (["f + 1", [1, -1]], "must be bits"),
        (["f + 1", []], "must be bits"),
        ([f + sympy.Symbol("y")], "holds y"),
        ([f + 0.5], "cannot use"),
        ([None], "cannot use"),
    ],
)
def test_errors_name_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        AlgebraicSeries(*arguments)


@pytest.mark.parametrize("text", ["f+x^(10^12)", "f+9^9^9^9", "(x+f+1)^9999", "x^4000+f^200"])
def test_limits(text):
    with pytest.raises(LimitError):
        AlgebraicSeries(text)


def test_limit_on_terms():
    with pytest.raises(LimitError):
        CATALAN.prefix(10**9)
