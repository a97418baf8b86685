"""The checker of the certificates of `apwen exponent`."""

import json
import random
from functools import cache

import pytest

import apwen_sym as ap
from apwen_sym.certificates.exponent.arithmetic import Ring, nonzero_orders
from apwen_sym.certificates.exponent.claims import replay
from apwen_sym.certificates.loader import Budget
from apwen_sym.hankel.definition import hankel_determinant

SQUARE, SUM, OPEN = "product:1+2x+x^2;base=3", "equation:f(x)=x+f(x^3);0", "product:1+x/2;base=2"
FAMILY = "proof", "families", 0


@cache
def certificate(text):
    return ap.irrationality_exponent(text, orders=60).certificate


def altered(text, path, value):
    data = place = json.loads(certificate(text))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return json.dumps(data)


def paths(data, path=()):
    yield path
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(min(len(data), 3)):
            yield from paths(data[key], (*path, key))


@pytest.mark.parametrize("p", [2, 3, 4194301])
def test_the_orders_are_those_of_the_matrix_determinants(p):
    rng = random.Random(p)
    for _ in range(8):
        terms = [rng.choice([0, 0, 0, 1, p - 1]) for _ in range(79)]
        found = [n for n in nonzero_orders(terms, Ring(Budget(10**9), p)) if n <= 40]
        assert found == [0, *(n for n in range(1, 41) if hankel_determinant(terms, n) % p)]


@pytest.mark.parametrize(
    ("text", "path", "value", "message"),
    [
        (SQUARE, ("lower",), "5/2", "only the lower bound 12/5"),
        (SQUARE, ("upper",), "7/3", "only the upper bound 12/5"),
        (OPEN, ("upper",), 2, "only the upper bound"),
        (OPEN, ("terms",), [], "too few terms"),
        (OPEN, ("equation", 2), [1], "no solution starts"),
        (OPEN, ("equation", 0), [2, 2], "is 0 modulo"),
        (OPEN, ("proof", "order"), 1, "not rational"),
        (OPEN, ("proof", "modulus"), 2, "no residue"),
        (OPEN, ("proof", "modulus"), 9, "not prime"),
        (SQUARE, (*FAMILY, "gap"), [5, 9], "not all 0"),
        (SQUARE, (*FAMILY, "tail"), None, "only the upper bound"),
        (SQUARE, (*FAMILY, "tail", "factors"), [], "is not listed"),
        (SQUARE, (*FAMILY, "tail", "cancels"), [1, 1], "does not divide"),
        (SQUARE, (*FAMILY, "tail", "factors"), [[[2, 2], 2]], "loses its degree"),
        (
            SUM,
            (*FAMILY, "tail"),
            {"cancels": [1], "gauge": [[1], [], [1]], "factors": [[[0, 1], 5]]},
            "may cancel",
        ),
        ("cantor", ("proof", "reason"), [[], [], []], "0 = 0"),
        ("cantor", ("proof", "reason"), [[1], [1], [1]], "does not solve"),
        ("cantor", ("proof", "modulus"), 5, "not a power of the modulus"),
        ("thue-morse", ("equation", 0), [1, 1], "does not obey"),
        ("thue-morse", ("terms",), [2], "other terms"),
        ("thue-morse", ("base",), 3, "not a power of the automaton's"),
        ("thue-morse", ("proof", "reason", "windows"), [], "closure certificate is not valid"),
    ],
)
def test_an_altered_certificate_is_rejected(text, path, value, message):
    assert "is irrational" in replay(certificate(text))
    with pytest.raises(ap.CertificateError, match=message):
        replay(altered(text, path, value))


def test_a_series_that_is_rational_modulo_the_prime_proves_nothing():
    # Modulo 2, Stern's series is 1/(1 + x + x²).
    proof = {"method": "quadratic", "modulus": 2, "change": [1, [], [1]]}
    with pytest.raises(ap.CertificateError, match="is rational modulo"):
        replay(altered("stern", ("proof",), proof | {"reason": [[1], [1, 1, 1], []]}))


@pytest.mark.parametrize("text", [SUM, "stern", "thue-morse"])
def test_a_value_of_the_wrong_type_never_crashes_the_checker(text):
    rejected = 0
    for path in list(paths(json.loads(certificate(text))))[1:]:
        for value in (None, [], 0, "x", [[]], {}):
            try:
                claim = replay(altered(text, path, value))
            except ap.CertificateError:
                rejected += 1
            else:
                assert "is irrational" in claim
    assert rejected > 100
