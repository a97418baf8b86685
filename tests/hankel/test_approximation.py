import math
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq

from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.approximation import approximation, product_value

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


def ball(value):
    return arb(fmpq(value.numerator, value.denominator))


@pytest.mark.parametrize("signs", [*PRODUCTS, [1, 1], [1] + [-1] * 400])
@pytest.mark.parametrize("b", [2, 3, 10, 10**30])
@pytest.mark.parametrize("digits", [1, 30, 200])
def test_the_ball_holds_the_value_and_is_small(signs, b, digits):
    value = product_value(signs, b, digits)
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
        (([1, 0], 2, 1, 1), InputError, "each 1 or -1"),
        (([-1, 1], 2, 1, 1), InputError, "the first 1"),
        (([1, -1], 2, 0, 1), InputError, "at least 1"),
        (([1, -1], 2, 1, 10**30), LimitError, "lower the order or the depth"),
        (([1, -1, 1], 2, 1, 1), InputError, "rational function"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        approximation(*arguments)
