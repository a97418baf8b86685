import math
from fractions import Fraction

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.pade import pade


def solvable(terms, p, q, modulus):
    """Whether the q linear equations for the denominator have a solution."""

    def rank(first):
        cells = [
            terms[e - j] if e >= j else 0
            for e in range(p + 1, p + q + 1)
            for j in range(first, q + 1)
        ]
        matrix = flint.fmpz_mat(q, q + 1 - first, cells)
        return (flint.nmod_mat(matrix, modulus) if modulus else matrix).rank()

    return rank(0) == rank(1)


@pytest.mark.parametrize("modulus", [None, 2, 3])
@settings(max_examples=250)
@given(
    st.lists(st.sampled_from([0, 0, 1, 1, -1]), min_size=15, max_size=18),
    st.integers(0, 7),
    st.integers(0, 7),
)
def test_the_definition(modulus, terms, p, q):
    if not solvable(terms, p, q, modulus):
        with pytest.raises(InputError, match="does not exist"):
            pade(terms, p, q, modulus=modulus)
        return
    found = pade(terms, p, q, modulus=modulus)
    top, bottom = found.numerator, found.denominator
    assert len(top) <= p + 1
    assert len(bottom) <= q + 1
    assert bottom[0] == 1
    series = []
    for i in range(len(terms)):
        known = sum(c * s for c, s in zip(bottom[1:], series[::-1], strict=False))
        series.append((top[i] if i < len(top) else 0) - known)
    errors = [(a - s) % modulus if modulus else a - s for a, s in zip(terms, series, strict=True)]
    first = next(((e, c) for e, c in enumerate(errors) if c), (len(terms), None))
    assert (found.remainder_order, found.remainder_coefficient) == first
    assert found.remainder_order > p + q
    if modulus:
        assert flint.nmod_poly(list(top), modulus).gcd(flint.nmod_poly(list(bottom), modulus)) == 1


def test_the_exponential():
    found = pade([Fraction(1, math.factorial(i)) for i in range(6)], 2, 2)
    assert str(found) == "(1 + 1/2*x + 1/12*x^2) / (1 - 1/2*x + 1/12*x^2)"
    assert found.to_json()["remainder"] == {"order": 5, "coefficient": "1/720"}
    assert found._repr_latex_().startswith(r"$\displaystyle \frac{1 + \frac{1}{2} x + ")


@pytest.mark.parametrize("n", [1, 2, 11, 60])
def test_the_remainder_is_a_ratio_of_determinants(n):
    terms = [(-1) ** i.bit_count() for i in range(2 * n + 1)]
    found = pade(terms, n - 1, n)
    ratio = Fraction(hankel_determinant(terms, n + 1), hankel_determinant(terms, n))
    assert (found.remainder_order, found.remainder_coefficient) == (2 * n, ratio)


def test_too_few_terms():
    with pytest.raises(PrecisionError, match="needs 6 terms"):
        pade([1, 2, 3], 2, 3)
