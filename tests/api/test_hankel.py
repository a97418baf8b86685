import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy

from apwen_sym import (
    InputError,
    LimitError,
    PrecisionError,
    Series,
    hankel_determinants,
    hankel_valuations,
    hfraction,
    jfraction,
    linear_complexity,
    named_sequence,
    pade,
    product_approximation,
    product_value,
)
from apwen_sym.hankel.definition import hankel_determinant

SIGNS = [1, -1, -1, 1, -1, 1, 1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: "thue-morse",
        lambda: "product:1-x",
        lambda: "+--+-++",
        lambda: np.array(SIGNS, np.int8),
        lambda: [sympy.Integer(sign) for sign in SIGNS],
        lambda: iter(SIGNS),
        lambda: lambda n: (-1) ** n.bit_count(),
    ],
)
def test_every_form_of_a_sequence(make):
    assert hankel_determinants(make(), 4) == [1, -2, 4, 8]
    assert jfraction(make(), 3).v == hfraction(make(), 3).v == (1, -2, 1)
    assert pade(make(), 2, 3).remainder_coefficient == 2
    assert linear_complexity(make(), 7).profile == (1, 1, 2, 2, 3, 3, 4)


@pytest.mark.parametrize("shift", [0, 1, 2, 7])
def test_shifts(shift):
    terms = named_sequence("cantor").prefix(40)
    expected = [hankel_determinant(terms[shift:], n) for n in range(1, (41 - shift) // 2 + 1)]
    assert hankel_determinants(terms, shift=shift) == expected
    assert hankel_determinants("cantor", len(expected), shift=shift) == expected


def test_normalized_determinants_are_divided_before_they_are_reduced():
    assert hankel_determinants("product:+--", 200, normalized=True, modulus=2) == [1] * 200
    assert hankel_determinants([1, 0, 1], normalized=True) == [1, Fraction(1, 2)]
    assert hankel_determinants([1, 0, 1], normalized=True, modulus=5) == [1, 3]
    with pytest.raises(InputError, match="no residue"):
        hankel_determinants([1, 0, 1], normalized=True, modulus=2)


def test_valuations():
    assert hankel_valuations("thue-morse", 300) == list(range(300))
    assert hankel_valuations("1/4, 0, 0") == [-2, None]


def test_long_runs_of_zeros_are_followed_in_an_infinite_sequence():
    def spikes(n):
        return int(n in (0, 1000))

    assert hfraction(spikes, 2).k == (0, 998)
    found = pade(spikes, 1, 1)
    assert (found.remainder_order, found.remainder_coefficient) == (1000, 1)


def test_a_rational_series_is_not_followed_for_ever():
    with pytest.raises(PrecisionError, match="up to level 1, where it may end"):
        hfraction(itertools.repeat(1), 2)
    with pytest.raises(PrecisionError, match="the first 5 determine it up to level 1"):
        hfraction(iter([1] * 5), 2)
    found = pade(itertools.repeat(1), 0, 1)
    assert (found.remainder_order, found.remainder_coefficient) == (4100, None)


def test_products_in_any_notation():
    assert product_value("+->+--,-->-++", 3).overlaps(product_value("product:1-x-x^2", 3, digits=9))
    close = product_approximation("product:+--", 10, 3, 1)
    assert (close.numerator, close.denominator) == (889109110, 10**9 + 1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: hankel_determinants("thue-morse"), InputError, "give the order n"),
        (lambda: hankel_determinants([1, 2.0, 3]), InputError, "float"),
        (lambda: hankel_determinants("a->ab,b->a", 2), InputError, "give a coding"),
        (lambda: hankel_determinants(SIGNS, 4, shift=1), PrecisionError, "needs 8 terms"),
        (lambda: hankel_determinants(SIGNS, shift=-(10**9)), InputError, "at least -"),
        (lambda: hankel_determinants("thue-morse", 10**9, modulus=2), LimitError, "ask for less"),
        (lambda: hankel_determinants("thue-morse", 10**5000), LimitError, "past the limit"),
        (lambda: jfraction("thue-morse", 10**7, modulus=2**127 - 1), LimitError, "this modulus"),
        (lambda: pade("thue-morse", 1, 10**9), LimitError, "exact computations"),
        (lambda: linear_complexity(SIGNS, 8), PrecisionError, "needs 8 terms"),
        (lambda: product_value("product:+-+", 2), InputError, "rational function"),
        (lambda: product_value("rudin-shapiro", 2), InputError, "has order 2"),
        (lambda: product_value("thue-morse", 2, digits=10**8), LimitError, "ask for fewer"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_residues_do_not_pass_for_integers():
    f = Series([1, 2, 2, 1, 1], modulus=3)
    assert hankel_determinants(f, modulus=3) == [1, 1, 0]
    assert hankel_determinants(Series(f.coefficients(), modulus=None)) == [1, -2, -3]
    for function in (hankel_determinants, hankel_valuations, jfraction, linear_complexity):
        with pytest.raises(InputError, match=r"over GF\(3\)"):
            function(f)


@pytest.mark.parametrize("largest", [127, 128, 255, 256, -1, -128, -129, 10**30])
@pytest.mark.parametrize("shift", [-3, 0, 2])
def test_terms_at_the_ends_of_a_byte_modulo_2(largest, shift):
    terms = [3, largest, 0, 1, largest, 6, 5, 1, largest, 2, 7]
    exact = hankel_determinants(terms, shift=shift)
    assert hankel_determinants(terms, shift=shift, modulus=2) == [h % 2 for h in exact]
    assert hankel_determinants(terms, 2)[1] == -(largest**2)
