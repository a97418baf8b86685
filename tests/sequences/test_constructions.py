from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import InputError, Terms, conjugate, named_sequence
from apwen_sym.sequences.constructions import BitsOfSigns, OddExtension, SignsOfBits

BITS = st.lists(st.integers(0, 1), max_size=40)
SIGNS = st.lists(st.sampled_from([1, -1]), min_size=2, max_size=40)


@given(SIGNS)
def test_lemma_3_4_and_its_inverse(d):
    c = BitsOfSigns(Terms(d))
    assert list(c) == [(d[i] - d[i + 2]) // 2 % 2 for i in range(len(d) - 2)]
    assert list(SignsOfBits(c, (d[0], d[1]))) == d
    assert c.length == len(d) - 2


def test_the_maps_carry_across_chunks():
    d, n = named_sequence("thue-morse"), 3_000_000
    assert np.array_equal(SignsOfBits(BitsOfSigns(d), (1, -1)).array(n), d.array(n))


@given(BITS)
def test_extension_keeps_the_odd_terms_and_obeys_the_criterion(odd):
    c = list(OddExtension(Terms(odd)))
    assert (c[0], c[1::2], len(c)) == (1, odd, 2 * len(odd) + 1)
    assert all(c[n] == (c[2 * n + 1] + c[2 * n + 2]) % 2 for n in range(len(odd)))


def test_extension_of_an_infinite_sequence():
    c = OddExtension(named_sequence("fibonacci")).array(1_000_001)
    assert np.array_equal(c[:500_000], c[1::2] ^ c[2::2])


def test_conjugation():
    assert list(conjugate(Terms([1, 0, 0]), alphabet="01")) == [0, 1, 1]
    assert conjugate(named_sequence("thue-morse"), alphabet="pm1").prefix(3) == [-1, 1, 1]
    with pytest.raises(InputError, match="neither 1 nor 0"):
        list(conjugate(Terms([1, -1]), alphabet="01"))


def test_terms_are_exact_whatever_their_type():
    terms = Terms([np.uint64(2**63), sympy.Rational(1, 2), Fraction(4, 2), True, 10**30])
    assert terms.prefix(5) == [2**63, Fraction(1, 2), 2, 1, 10**30]
    for inexact in ([1.0], np.ones(2), [sympy.Float(1)]):
        with pytest.raises(InputError, match="not exact"):
            Terms(inexact)


def test_terms_given_as_text_are_the_numbers_they_spell():
    assert Terms("10+-a") == Terms([1, 0, 1, -1, "a"])
    with pytest.raises(InputError, match="type NoneType"):
        Terms([None])
