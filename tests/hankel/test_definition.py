from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import PrecisionError
from apwen_sym.hankel.definition import hankel_determinant


@given(
    st.lists(st.fractions(-3, 3, max_denominator=2) | st.integers(-2, 2), min_size=7, max_size=7)
)
def test_the_oracle_matches_sympy(terms):
    assert hankel_determinant(terms, 4) == sympy.Matrix(4, 4, lambda i, j: terms[i + j]).det()


def test_the_hilbert_matrix():
    assert hankel_determinant([Fraction(1, n) for n in range(1, 8)], 4) == Fraction(1, 6048000)


def test_too_few_terms():
    with pytest.raises(PrecisionError, match="needs 5 terms"):
        hankel_determinant([1, 2, 3, 4], 3)
