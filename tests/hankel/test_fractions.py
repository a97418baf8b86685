import json
import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.fractions import HFraction, JFraction, hfraction, jfraction

MODULI = [None, 2, 3, 2**64 - 59, 2**127 - 1]
THUE_MORSE = [(-1) ** i.bit_count() for i in range(600)]

sparse = st.lists(st.sampled_from([0, 0, 0, 1, 1, -1, 2]), max_size=80)
levels = st.lists(
    st.tuples(
        st.lists(st.integers(-2, 2), min_size=1, max_size=4),
        st.sampled_from([1, -1, 2, Fraction(1, 3)]),
    ),
    max_size=6,
)


def expand(u, v, count):
    """The continued fraction from the bottom up, by schoolbook division of series."""
    tail = [0] * count
    for entry, top in zip(u[::-1], v[::-1], strict=True):
        k = len(entry) - 1
        bottom = [1, *entry, *(-c for c in tail)]
        tail = []
        for i in range(count):
            tail.append(top * (i == k) - sum(bottom[j] * tail[i - j] for j in range(1, i + 1)))
    return tail


@given(levels)
def test_a_fraction_is_found_again_from_its_series(chosen):
    u, v = [entry for entry, _ in chosen], [top for _, top in chosen]
    fraction = HFraction(u, v)
    series = expand(u, v, fraction.precision + 5)
    assert fraction.terms() == series[:-5]
    assert fraction.approximant().terms(len(series)) == series
    assert hfraction(series) == hfraction(series[:-5]) == fraction


@pytest.mark.parametrize("modulus", MODULI)
@given(sparse)
def test_the_way_back(modulus, terms):
    fraction = hfraction(terms, modulus=modulus)
    reduced = [term % modulus if modulus else term for term in terms]
    assert fraction.terms() == reduced[: fraction.precision]


@given(sparse, sparse)
def test_later_terms_change_no_coefficient(terms, more):
    fraction = hfraction(terms)
    assert hfraction(terms + more, len(fraction.v)) == fraction


@given(sparse, st.integers(1, 3))
def test_the_stated_need_for_terms_is_the_least_possible(terms, extra):
    n = len(hfraction(terms).v) + extra
    with pytest.raises(PrecisionError, match=r"at least \d+ terms") as refusal:
        hfraction(terms, n)
    needed = int(str(refusal.value).split("at least ")[1].split()[0])
    generic = terms + [1009 ** (i * i) for i in range(1, 8)] + [0] * needed
    if needed <= len(terms) + 7:
        assert hfraction(generic, n).precision == needed


@given(sparse.map(lambda terms: terms[:30]))
def test_hans_formula(terms):
    fraction = hfraction(terms)
    k, v = fraction.k, fraction.v
    s = [sum(k[:j]) + j for j in range(len(k) + 1)]
    expected = dict.fromkeys(range(s[-1] + 1), 0)
    for j in range(len(s)):
        sign = (-1) ** sum(x * (x + 1) // 2 for x in k[:j])
        expected[s[j]] = sign * math.prod(v[i] ** (s[j] - s[i]) for i in range(j))
    assert expected == {n: hankel_determinant(terms, n) for n in expected}


def test_the_j_fraction_of_thue_morse_is_published(shared_data):
    entries = json.loads((shared_data / "oeis" / "terms.json").read_text())
    published = list(map(Fraction, entries["A186027"]["terms"], entries["A186028"]["terms"]))
    assert list(jfraction(THUE_MORSE, len(published)).v) == published


@pytest.mark.parametrize("modulus", [None, 2**64 - 59])
def test_three_hundred_levels_and_back(modulus):
    fraction = jfraction(THUE_MORSE, modulus=modulus)
    assert len(fraction.u) == len(fraction.v) == 300
    assert fraction.terms() == [term % modulus if modulus else term for term in THUE_MORSE]


def test_the_signs_are_those_of_the_paper():
    factorials = [math.factorial(i) for i in range(10)]
    assert jfraction(factorials) == JFraction(u=[-1, -3, -5, -7, -9], v=[1, 1, 4, 9, 16])


def test_a_missing_j_fraction_names_the_first_vanishing_determinant():
    fibonacci = [1, 1, 2, 3, 5, 8, 13, 21]
    assert jfraction(fibonacci, 2).v == (1, 1)
    with pytest.raises(InputError, match=r"H_3 = 0 over the rationals.*hfraction"):
        jfraction(fibonacci, 4)
    with pytest.raises(InputError, match="H_2 = 0 modulo 2"):
        jfraction(THUE_MORSE, 4, modulus=2)


def test_nothing_undetermined_is_given():
    assert len(jfraction(THUE_MORSE[:7]).v) == 3
    with pytest.raises(PrecisionError, match="needs 8 terms"):
        jfraction(THUE_MORSE[:7], 4)
    with pytest.raises(PrecisionError, match="only 6 terms"):
        jfraction(THUE_MORSE, 3).terms(7)
    assert hfraction([0, 0, 1, 1, 1]).v == ()


def test_latex():
    assert JFraction([1, 0], [-1, Fraction(-1, 2)])._repr_latex_() == (
        r"$\displaystyle \cfrac{-1}{1 + x + \cfrac{\frac{1}{2} x^{2}}{1 - \ddots}}$"
    )
    assert HFraction([[0, 1], [2]], [1, 2], 3)._repr_latex_() == (
        r"$\displaystyle \cfrac{x}{1 + x^{2} - \cfrac{2 x^{3}}{1 + 2 x - \ddots}} \pmod{3}$"
    )
    assert jfraction(THUE_MORSE)._repr_latex_().count("cfrac") == 8


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: JFraction([1], [1, 2]), "u has 1 entries and v has 2"),
        (lambda: JFraction([1, 1], [1, 3], 3), "v_1 is zero"),
        (lambda: JFraction([0.5], [1]), "float"),
        (lambda: HFraction([1], [1]), "each u must be a list"),
        (lambda: HFraction([[]], [1]), "each u must be a list"),
        (lambda: jfraction([1, 2], modulus=4), "not prime"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()
