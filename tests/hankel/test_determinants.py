import hashlib
import itertools
import json
import math
from fractions import Fraction

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym.errors import InputError, LimitError, PrecisionError
from apwen_sym.hankel import euclid, packed
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.determinants import determinants

WORD_PRIME = 2**64 - 59
LARGE_PRIME = 2**127 - 1

sparse_integers = st.lists(st.sampled_from([0, 0, 0, 0, 1, 1, -1, 2, 3, 2**70]), max_size=45)
sparse_rationals = st.lists(
    st.sampled_from([0, 0, 0, 1, -1, Fraction(1, 2), Fraction(-2, 5)]), max_size=35
)


def direct(terms):
    return [hankel_determinant(terms, n) for n in range(1, (len(terms) + 1) // 2 + 1)]


def direct_modulo(terms, n, prime):
    rows = [terms[i : i + n] for i in range(n)]
    return int(flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(prime)).det())


def noise(count, label):
    return list(hashlib.shake_128(label.encode()).digest(count))


@given(sparse_integers | sparse_rationals)
@settings(max_examples=300)
def test_exact_determinants_are_those_of_the_matrices(terms):
    found, expected = determinants(terms), direct(terms)
    assert found == expected
    assert list(map(type, found)) == list(map(type, expected))


@pytest.mark.parametrize("modulus", [2, 3, WORD_PRIME, LARGE_PRIME, 4, 6, 2**64])
@given(sparse_integers)
def test_residues_are_those_of_the_exact_determinants(modulus, terms):
    assert determinants(terms, modulus=modulus) == [value % modulus for value in direct(terms)]


@pytest.mark.parametrize("modulus", [3, 9, WORD_PRIME])
@given(sparse_rationals)
def test_rational_terms_have_residues(modulus, terms):
    expected = [h.numerator * pow(h.denominator, -1, modulus) % modulus for h in direct(terms)]
    assert determinants(terms, modulus=modulus) == expected


def test_every_binary_word_of_length_eleven():
    for word in itertools.product((0, 1), repeat=11):
        expected = direct(word)
        assert determinants(word) == expected
        assert determinants(word, modulus=2) == [value % 2 for value in expected]


@pytest.mark.parametrize("density", [3, 20, 128])
@pytest.mark.parametrize("modulus", [None, 2, 3, WORD_PRIME, LARGE_PRIME])
def test_runs_of_zeros_across_the_halves_of_the_recursion(density, modulus, monkeypatch):
    monkeypatch.setattr(packed, "LEAF", 7)
    terms = [int(byte < density) for byte in noise(181, f"sparse {density}")]
    expected = [h % modulus if modulus else h for h in direct(terms)]
    assert determinants(terms, modulus=modulus) == expected


@pytest.mark.parametrize("prime", [2, 3, WORD_PRIME])
def test_high_orders_modulo_a_prime(prime):
    terms = noise(599, "high orders")
    found = determinants(terms, modulus=prime)
    assert found[298:] == [direct_modulo(terms, n, prime) for n in range(299, 301)]


@pytest.mark.parametrize("density", [1, 128, 255])
def test_packed_bits_give_the_digits_of_the_general_engine(density):
    bits = [int(byte < density) for byte in noise(20_011, "bits")]
    field = euclid.Domain(2)
    general = euclid._Euclid(field, len(bits), lambda *_: None).run(field.polynomial(bits))
    assert list(euclid.digits_of(bits, field)) == list(map(int, general))


def test_period_doubling_has_odd_determinants_to_a_high_order():
    bits = [(i & -i).bit_length() % 2 for i in range(1, 200_000)]
    assert determinants(bits, modulus=2) == [1] * 100_000


def test_rational_series_and_leading_zeros():
    assert determinants([1, 2, 3] * 400) == [1, -1, -18] + [0] * 597
    assert determinants([0] * 501 + [2] + [0] * 600) == [0] * 501 + [-(2**502)] + [0] * 49
    assert determinants([0] * 99) == [0] * 50
    assert determinants([]) == determinants([], modulus=2) == []


def test_the_hilbert_matrix():
    def c(n):
        return math.prod(map(math.factorial, range(n)))

    found = determinants([Fraction(1, i) for i in range(1, 120)])
    assert found == [Fraction(c(n) ** 4, c(2 * n)) for n in range(1, 61)]


def test_published_pairs(shared_data):
    pairs = json.loads((shared_data / "oeis" / "hankel_pairs.json").read_text())
    assert len(pairs) == 10
    for pair in pairs:
        assert determinants(pair["terms"], len(pair["hankel"])) == pair["hankel"], pair["name"]


def test_all_orders_of_a056887(shared_data):
    lines = (shared_data / "oeis" / "b056887.txt").read_text().split("\n")
    published = [int(line.split()[1]) for line in lines if line.strip()]
    assert [1, *determinants([i.bit_count() % 2 for i in range(513)], 257)] == published


def test_progress_rises_to_the_total():
    for modulus in (None, 2, 3):
        calls = []
        determinants([1, 0, 0] * 6667, modulus=modulus, progress=lambda *c, to=calls: to.append(c))
        assert len(calls) > 2
        assert calls == sorted(calls)
        assert calls[-1] == (20_001, 20_001)


def test_the_terms_are_left_alone():
    terms = [5, 7, Fraction(4, 2)]
    determinants(terms, modulus=3)
    assert terms == [5, 7, 2]


@pytest.mark.parametrize(
    ("terms", "n", "modulus", "error", "message"),
    [
        ([1, 2, 3], 3, None, PrecisionError, "needs 5 terms"),
        ([1, 2.0, 3], 2, None, InputError, "term 1 is a float"),
        ([1, 2.0, 3], 2, 2, InputError, "term 1 is a float"),
        ([1, 2, 3], 2.0, None, InputError, "must be an integer"),
        ([1, 2, 3], -1, None, InputError, "at least 0"),
        ([1, 2, 3], 2, 1, InputError, "at least 2"),
        ([1, Fraction(1, 3), 3], 2, 3, InputError, "term 1 has no residue"),
        ([1, Fraction(1, 3), 3], 2, 6, InputError, "term 1 has no residue"),
        ([1] * 50_000, None, None, LimitError, "modulo a prime"),
        ([1, 2, 3], 2, 1 << 5000, LimitError, "4,096 bits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(terms, n, modulus, error, message):
    with pytest.raises(error, match=message):
        determinants(terms, n, modulus=modulus)
