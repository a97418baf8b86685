import hashlib
import itertools

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym.hankel.complexity import complexity_profile, first_deviation, linear_complexity


def shortest_recurrence(terms, modulus):
    """The least length for which the linear system for a recurrence can be solved."""

    def rank(length, width):
        rows = len(terms) - length
        matrix = flint.fmpz_mat(rows, width, [x for i in range(rows) for x in terms[i : i + width]])
        return (flint.nmod_mat(matrix, modulus) if modulus else matrix).rank()

    return next(n for n in range(len(terms) + 1) if rank(n, n) == rank(n, n + 1))


@pytest.mark.parametrize("modulus", [None, 2, 3, 2**64 - 59])
@given(st.lists(st.sampled_from([0, 0, 0, 1, 1, -1]), max_size=18))
def test_against_linear_algebra(modulus, terms):
    found = linear_complexity(terms, modulus=modulus)
    profile = [shortest_recurrence(terms[:m], modulus) for m in range(1, len(terms) + 1)]
    assert list(found.profile) == complexity_profile(terms, modulus=modulus) == profile
    assert found.complexity == shortest_recurrence(terms, modulus)
    assert found.minimal_polynomial[-1] == 1
    for i in range(len(terms) - found.complexity):
        total = sum(c * a for c, a in zip(found.minimal_polynomial, terms[i:], strict=False))
        assert (total % modulus if modulus else total) == 0


@pytest.mark.parametrize(
    ("word", "complexity", "unique"), [("0000010001", 6, False), ("1101011110001", 4, True)]
)
def test_known_words(word, complexity, unique):
    found = linear_complexity(list(map(int, word)), modulus=2)
    assert (found.complexity, found.unique) == (complexity, unique)


@pytest.mark.parametrize("prime", [2, 5])
def test_a_long_minimal_polynomial_is_flints(prime):
    period = [byte % prime for byte in hashlib.shake_128(b"period").digest(2500)]
    terms = period * 2 + period[:100]
    expected = flint.fmpz_mod_poly_ctx(prime).minpoly(terms).coeffs()
    assert linear_complexity(terms, modulus=prime).minimal_polynomial == tuple(map(int, expected))


def test_perfect_profiles_are_those_of_the_recurrence_of_wang_and_massey():
    for c in itertools.product((0, 1), repeat=11):
        expected = c[0] == 1 and all(c[n] == c[2 * n + 1] ^ c[2 * n + 2] for n in range(5))
        assert (first_deviation(complexity_profile(c, modulus=2)) is None) == expected
