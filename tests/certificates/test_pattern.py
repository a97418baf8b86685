"""The checker accepts what is proved, and nothing that is altered."""

import copy
import json
import re
from fractions import Fraction
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.api.hankel import hankel_determinants
from apwen_sym.api.pattern import hankel_pattern
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import CertificateError

FOLDER = Path(__file__).parents[1] / "stored"
STORED = sorted(FOLDER.glob("pattern-1-*.json"))


def stored(name):
    return json.loads(FOLDER.joinpath(f"pattern-1-{name}.json").read_text())


def rejected(data, reason):
    with pytest.raises(CertificateError, match=reason):
        replay(json.dumps(data))


def places(data, path=()):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (*path, key)
            yield from places(data[key], (*path, key))


def altered(data, path, change):
    data = parent = copy.deepcopy(data)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = change(parent[path[-1]])
    return data


def test_there_is_a_stored_certificate_of_each_kind_and_method():
    found = [json.loads(path.read_text()) for path in STORED]
    assert len({data["claim"]["kind"] for data in found}) == 5
    assert len({data["proof"]["method"] for data in found}) == 3


def test_the_claim_names_the_series_and_the_whole_pattern():
    assert replay(json.dumps(stored("modular"))) == (
        "let f = a_0 + a_1*x + ... be the one power series over GF(5) with (4) + (1 + 4*x^4)*f + "
        "(4*x + x^5)*f^2 = 0 whose terms begin [1, 1, 2, 0, 0, 4], and let H_n = det(a_(i+j)) over "
        "0 <= i, j < n. Then H_1, H_2, ... has the least preperiod [], of length 0, and the least "
        "period [1, 1, 2, 0, 2, 4, 1, 4, 1, 4, 2, 0, 2, 1, 1, 1], of length 16. This assumes "
        "han-hfraction"
    )


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_changed_number_is_rejected(path):
    data = json.loads(path.read_text())
    assert replay(path.read_text())
    for place in places(data):
        value = reduce(getitem, place, data)
        for step in (1, -1) if re.fullmatch("-?[0-9/]+", str(value)) else ():
            changed = value + step if type(value) is int else str(Fraction(value) + step)
            wrong = altered(data, place, lambda _, changed=changed: changed)
            try:
                replay(json.dumps(wrong))
            except CertificateError:
                continue
            # Another route to the same claim may be as good, and another series may share it.
            if place not in [("proof", "order"), ("proof", "degree")]:
                assert place[0] in ("equation", "shift"), place
                assert determinants_of(wrong) == determinants_of(data), place


def determinants_of(data):
    rows, p = tuple(map(tuple, data["equation"])), data["modulus"]
    root = EquationSeries.of(Equation.of_rows(rows, p), map(Fraction, data["terms"]))
    return hankel_determinants(root, 60, modulus=p, shift=data["shift"])


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_value_of_the_wrong_type_is_rejected(path):
    data = json.loads(path.read_text())
    for place in places(data):
        for junk in (True, 1.0, "x", {}, [[[]]], "1/0"):
            rejected(altered(data, place, lambda _, junk=junk: junk), None)


@pytest.mark.parametrize("text", ["", "[]", "{", "[" * 10**5, '{"format": "apwen-pattern"}'])
def test_other_text_is_rejected(text):
    with pytest.raises(CertificateError):
        replay(text)


def test_a_repeated_or_unknown_key_is_rejected():
    data = stored("modular")
    rejected(data | {"remark": 1}, "fields must be")
    with pytest.raises(CertificateError, match="twice"):
        replay(json.dumps(data)[:-1] + ', "shift": 0}')


def test_a_true_period_that_is_not_the_least_is_rejected():
    data = stored("modular")
    claim, period = data["claim"], data["claim"]["period"]
    tripled = claim | {"period": period * 3, "period_length": 48}
    rejected(data | {"claim": tripled, "primes": [2, 3]}, "period is not the least")
    rejected(data | {"claim": tripled}, "prime of the period is missing")
    rejected(data | {"claim": tripled, "primes": [48]}, "stated prime")
    late = claim | {"preperiod": period[:1], "period": period[1:] + period[:1]}
    rejected(data | {"claim": late}, "preperiod is not the least")
    half = claim | {"period": period[:8], "period_length": 8}
    rejected(data | {"claim": half}, "8 is not a period")


def test_too_short_a_preperiod_is_rejected():
    data = stored("rational")
    first = data["claim"]["preperiod"][:1]
    rejected(data | {"claim": data["claim"] | {"preperiod": [], "period": first}}, "not a period")


def test_the_terms_must_single_out_a_root():
    data = json.loads(hankel_pattern("gf:1+x^9*sqrt(1+4*x)", 3).certificate)
    assert len(data["terms"]) == 10
    rejected(data | {"terms": data["terms"][:9]}, "single out")


def test_the_modulus_must_be_prime():
    rejected(stored("modular") | {"modulus": 3215031751}, "not prime")


def test_a_polynomial_that_agrees_for_a_while_is_rejected():
    data = json.loads(hankel_pattern("catalan", shift=2).certificate)
    row = [1]
    for n in range(1, 40):
        row = [x - n * y for x, y in zip([0, *row], [*row, 0], strict=True)]
    row[0], row[1] = row[0] + 1, row[1] + 1
    rejected(data | {"claim": data["claim"] | {"polynomials": [row]}}, "wrong for H_40")


def test_too_low_a_degree_is_rejected():
    data = stored("quasi-polynomial")
    rejected(data | {"proof": data["proof"] | {"degree": 1}}, "not polynomials of degree 1")
