import math
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq

from apwen_sym import product_approximation, product_value, read_sequence
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel import approximation as module

PRODUCTS = [[1, -1], [1, -1, -1], [1, 1, -1], [1, -1, -1, -1, 1]]


def partial_sum(signs, b, count):
    """The sum of `count` terms, each from its index's digits; the rest is below 2 / b^count."""
    total = 0
    for index in range(count):
        sign = 1
        while index:
            index, digit = divmod(index, len(signs))
            sign *= signs[digit]
        total = total * b + sign
    return Fraction(total, b ** (count - 1))


def approximation(signs, *arguments):
    return module.approximation(FirstOrder.product(signs, len(signs)), *arguments)


def ball(value):
    return arb(fmpq(value.numerator, value.denominator))


@pytest.mark.parametrize("signs", [*PRODUCTS, [1, 1], [1] + [-1] * 400])
@pytest.mark.parametrize("b", [2, 3, 10, 10**30])
@pytest.mark.parametrize("digits", [1, 30, 200])
def test_the_ball_holds_the_value_and_is_small(signs, b, digits):
    value = module.value_at(FirstOrder.product(signs, len(signs)), b, digits)
    assert value.rel_accuracy_bits() > digits * math.log2(10)
    with ctx.workprec(3000):
        assert value.contains(ball(partial_sum(signs, b, 2500 // (b.bit_length() - 1))))


def test_the_working_precision_is_restored():
    before = ctx.prec
    approximation([1, -1, -1], 2, 2, 2)
    assert ctx.prec == before


@pytest.mark.parametrize("signs", PRODUCTS)
@pytest.mark.parametrize(("b", "n", "m"), [(2, 1, 1), (2, 3, 2), (3, 2, 0), (10, 4, 2)])
def test_errors_and_exponents_against_exact_sums(signs, b, n, m):
    found = approximation(signs, b, n, m)
    assert math.gcd(found.numerator, found.denominator) == 1
    error = abs(partial_sum(signs, b, 1200) - Fraction(found.numerator, found.denominator))
    with ctx.workprec(300):
        assert found.error.contains(ball(error))
        assert found.error.rel_accuracy_bits() > 50
        if found.denominator > 1:
            assert found.exponent.contains(-ball(error).log() / arb(found.denominator).log())
        else:
            assert found.exponent is None


@pytest.mark.parametrize("signs", PRODUCTS[:3])
def test_the_exponent_approaches_two(signs):
    assert abs(approximation(signs, 2, 5, 8).exponent - 2) < 0.05


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, -1], 1, 1, 1), InputError, "b must be at least 2"),
        (([1, -1], 2.0, 1, 1), InputError, "b must be an integer"),
        (([1, -2], 2, 1, 1), InputError, "is rational; take another b"),
        (([1, -1], 2, 0, 1), InputError, "at least 1"),
        (([1, -1], 2, 1, 10**30), LimitError, "lower the order or the depth"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        approximation(*arguments)


@pytest.mark.parametrize(
    ("text", "b"),
    [
        ("paperfolding", 2),
        ("stern", 3),
        ("product:1+x/3-5x^3;base=2", 2),
        ("equation:f(x)=x+f(x^3);0", 10),
        ("equation:(1-3x)*f(x)=(1+x)*f(x^2)+x^3;1", 5),
        ("equation:x^2*f(x)=f(x^2)+x^5;0,0,1", 2),
    ],
)
def test_any_series_of_order_one_against_its_partial_sum(text, b):
    total = Fraction(0)
    for term in reversed(read_sequence(text).prefix(900)):
        total = total / b + term
    value, close = product_value(text, b, digits=60), product_approximation(text, b, 6, 1)
    assert value.rel_accuracy_bits() > 200
    with ctx.workprec(600):
        assert value.contains(ball(total))
        assert close.error.contains(abs(ball(total - Fraction(close.numerator, close.denominator))))


def test_a_b_at_which_the_series_diverges_is_refused():
    with pytest.raises(InputError, match="may diverge at 1/b for b < 4"):
        product_value("equation:(1-3x)*f(x)=f(x^2);1", 3)
