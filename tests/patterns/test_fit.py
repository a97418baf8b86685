"""Patterns that are only observed."""

import hashlib
import json
import random

import pytest

from apwen_sym.algebra.domain import Domain
from apwen_sym.api.pattern import hankel_pattern
from apwen_sym.errors import PrecisionError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.patterns.fit import fit
from apwen_sym.reading.reader import read_sequence
from apwen_sym.sequences import relations

C = "((1-sqrt(1-4*x))/(2*x))"
SOMOS = "gf:(1-x+x^2-sqrt(1-6*x+3*x^2-6*x^3+x^4))/(2*x*(1+x^2))"
KEYS = (
    "kind",
    "preperiod",
    "period",
    "step",
    "a",
    "b",
    "polynomials",
    "alpha",
    "beta",
    "from_order",
)


@pytest.mark.parametrize(
    ("sequence", "modulus", "count", "fitted"),
    [
        (f"gf:{C}^3", None, 30, 6),
        ("gf:1/(1-x-x^2)", None, 20, 3),
        ("gf:(1-x-sqrt(1-6*x+x^2))/(2*x)", None, 20, 3),
        ("gf:x/sqrt(1-12*x^2)", None, 40, 6),
        (f"gf:{C}^4", None, 27, 8),
        (f"gf:{C}^7", None, 300, 56),
        (SOMOS, None, 17, 5),
        ("equation:-1+(1-x^4)*f+(x^5-x)*f^2", 5, 100, 16),
    ],
)
def test_the_terms_of_a_series_show_the_pattern_that_its_equation_proves(
    sequence, modulus, count, fitted
):
    terms = read_sequence(sequence, modulus=modulus).prefix(count)
    seen, proof = hankel_pattern(terms, modulus), hankel_pattern(sequence, modulus)
    assert (seen.verdict, seen.certificate, seen.assumes, seen.finite) == (
        "bounded",
        None,
        (),
        True,
    )
    assert [getattr(seen, key) for key in KEYS] == [getattr(proof, key) for key in KEYS]
    assert seen.to_json()["confirmed"] == [fitted + 1, (count + 1) // 2]
    assert seen.at(170) == proof.at(170)


@pytest.mark.parametrize(
    ("sequence", "kind"), [(SOMOS, "somos-4"), (f"gf:{C}^4", "quasi-polynomial")]
)
def test_fits_modulo_a_large_prime(sequence, kind):
    assert hankel_pattern(read_sequence(sequence).prefix(80), 1_000_003).kind == kind


@pytest.mark.parametrize("modulus", [None, 2, 3, 101])
def test_noise_has_no_pattern(modulus):
    for size in [*range(1, 40), *range(40, 120, 7)]:
        terms = list(hashlib.shake_128(bytes(size)).digest(size))
        assert hankel_pattern(terms, modulus).kind is None, size


def test_stern_has_no_pattern_but_its_values_are_known():
    pattern = hankel_pattern("product:1+x+x^2;base=2")
    assert (pattern.verdict, pattern.kind, pattern.finite) == ("bounded", None, False)
    assert [pattern.at(n) for n in range(1, 11)] == [1, 1, -2, 0, 32, 16, -32, 128, 256, -2816]
    with pytest.raises(PrecisionError, match="first 200"):
        pattern.at(201)


def test_a_series_of_higher_degree_is_only_observed():
    pattern = hankel_pattern("equation:f=1+x*f^3", 3)
    assert (pattern.verdict, pattern.computed) == ("bounded", 4000)
    assert "degree 3" in pattern.reason


def test_an_irrational_series_is_not_said_to_end_in_zeros():
    assert hankel_pattern("equation:f=1+x^90*f^3", orders=20).kind is None
    assert hankel_pattern([1] + [0] * 39).period == (0,)


def test_a_recurrence_that_reads_0_equals_0_is_not_conjectured():
    assert hankel_pattern("1->101,0->1").kind is None


@pytest.mark.parametrize(
    ("kind", "value"),
    [("periodic", lambda m: 5), ("geometric", lambda m: 2**m), ("quasi-polynomial", lambda m: m)],
)
def test_zeros_confirm_no_kind_of_law(kind, value):
    values = [value(n // 10) if n % 10 == 0 else 0 for n in range(1, 70)]
    for count, reported in ((39, False), (69, True)):
        found, missing = fit(values[:count], Domain(None), may_end=True)
        assert (found is not None and not missing) == reported
    assert found.law.kind == kind


@pytest.mark.parametrize(
    ("sequence", "shift", "order", "value"), [("0->001,1->0", 0, 239, -70), ("cantor", 243, 244, 1)]
)
def test_zeros_that_end_are_followed_to_their_end(sequence, shift, order, value):
    pattern = hankel_pattern(sequence, shift=shift)
    assert (pattern.kind, pattern.at(order)) == (None, value)
    assert hankel_pattern(sequence, shift=shift, orders=200).kind is None


def test_zeros_that_end_far_off_are_not_conjectured():
    pattern = hankel_pattern("cantor", shift=3**11)
    assert (pattern.kind, f"end at H_{3**11 + 1}," in pattern.reason) == (None, True)
    assert hankel_pattern(lambda n: 2**n + (n == 3000)).kind is None


@pytest.mark.parametrize("modulus", [None, 3])
def test_the_end_of_the_zeros_is_that_of_the_matrices(modulus):
    rng = random.Random(modulus or 0)
    for _ in range(10):
        terms = [rng.randint(-2, 2) for _ in range(2)]
        while len(terms) < 90:
            terms.append(terms[-1] - terms[-2])
        terms[rng.randint(36, 40)] += 1
        h = Domain(modulus).reduce([hankel_determinant(terms, n) for n in range(3, 42)])
        order = next(n for n, x in enumerate(h, 3) if x)
        assert f"end at H_{order}," in hankel_pattern(terms[:41], modulus).reason, terms


def test_a_rational_series_may_end_in_zeros_though_it_has_no_equation():
    table = [3**n for n in range(100)]
    assert hankel_pattern(lambda n: n * 2**n).period == (0,)
    assert hankel_pattern(table.__getitem__, orders=20).period == (0,)


def test_a_fit_that_is_nearly_confirmed_asks_for_the_terms_that_it_lacks():
    terms = [1, 2, 6, 20, 70, 252, 924, 3432, 12870, 48620, 184756]
    assert hankel_pattern(terms[:9]).reason.endswith("give more terms, at least 2")
    assert hankel_pattern(terms[:10]).reason.endswith("give more terms, at least 1")
    assert hankel_pattern(terms).kind == "geometric"


@pytest.mark.parametrize(
    ("name", "odd"), [("thue-morse", True), ("period-doubling", True), ("rudin-shapiro", False)]
)
def test_odd_determinants_point_to_check(name, odd):
    assert ("'apwen check'" in hankel_pattern(name, orders=30).reason) == odd


def test_one_late_term_spoils_a_fit():
    terms = read_sequence("catalan").prefix(601)
    assert hankel_pattern(terms).period == (1,)
    assert hankel_pattern([*terms[:-1], terms[-1] + 1]).kind is None


def test_an_answer_on_part_of_a_list_is_not_called_finite():
    assert not hankel_pattern([1] * 30, orders=10).finite
    assert hankel_pattern(iter([1] * 30)).finite
    with pytest.raises(PrecisionError, match="H_16 needs 31 terms"):
        hankel_pattern([1] * 30, orders=16)
    with pytest.raises(PrecisionError, match="shift of 30"):
        hankel_pattern([1] * 30, shift=30)


def test_fits_agree_with_the_oeis(shared_data):
    for entry in json.loads((shared_data / "oeis" / "hankel_pairs.json").read_text()):
        pattern = hankel_pattern(entry["terms"])
        published = entry["hankel"][: None if pattern.kind else pattern.computed]
        assert [pattern.at(n + 1) for n in range(len(published))] == published, entry["name"]


def test_a_stray_value_near_the_end_is_no_geometric_pattern():
    values = [2 ** (n * n) for n in range(1, 201)]
    values[197] = 1
    assert fit(values, Domain(None), may_end=True) == (None, 0)


def test_an_equation_that_outgrows_its_limit_is_the_reason_given(monkeypatch):
    monkeypatch.setattr(relations, "_guesses", lambda *_: ())
    pattern = hankel_pattern("1->110,0->001", 3)
    assert (pattern.verdict, "too large to be proved" in pattern.reason) == ("bounded", True)
