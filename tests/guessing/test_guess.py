"""A guess gives the terms that it never saw, and random terms get none."""

import json
import random
from fractions import Fraction
from math import comb, factorial

import pytest

from apwen_sym import InputError, TimeLimitError, guess, read_sequence


def fibonacci(n):
    return sum(comb(n - k, k) for k in range(n + 1))


def stern(n):
    return sum(comb(n - k, k) % 2 for k in range(n + 1))


def rudin_shapiro(n):
    return (-1) ** (n & n >> 1).bit_count()


@pytest.mark.parametrize(
    ("term", "count", "options", "kind"),
    [
        (fibonacci, 10, {}, "rational"),
        (fibonacci, 30, {"modulus": 5}, "rational"),
        (lambda n: Fraction(n, 3**n), 12, {}, "rational"),
        (lambda n: 10**30 * n + 7**40, 12, {}, "rational"),
        (lambda n: n % 100, 400, {"kind": "rational"}, "rational"),
        (lambda n: comb(2 * n, n), 9, {}, "algebraic"),
        (lambda n: comb(5 * n, n) // (4 * n + 1), 30, {}, "algebraic"),
        (lambda n: comb(2 * n, n), 60, {"modulus": 7}, "algebraic"),
        (lambda n: n.bit_count(), 80, {"modulus": 2}, "algebraic"),
        (lambda n: (-1) ** n.bit_count(), 32, {}, "automaton"),
        (rudin_shapiro, 100, {}, "automaton"),
        (rudin_shapiro, 100, {"kind": "mahler"}, "mahler"),
        (factorial, 12, {}, "recurrence"),
        (factorial, 25, {"modulus": 1009}, "recurrence"),
        (lambda n: factorial(n - 4) if n > 3 else n, 25, {}, "recurrence"),
        (lambda n: Fraction(1, n + 1), 14, {}, "recurrence"),
        (lambda n: sum(comb(n, k) ** 3 for k in range(n + 1)), 25, {}, "recurrence"),
        (stern, 40, {}, "mahler"),
        (stern, 60, {"modulus": 101}, "mahler"),
    ],
)
def test_the_text_gives_later_terms(term, count, options, kind):
    found, p = guess([term(n) for n in range(count)], **options), options.get("modulus")
    assert (found.kind, found.terms_used, found.modulus) == (kind, count, p)
    assert 0 < found.confirmed_by < count
    expected = [term(n) % p if p else term(n) for n in range(3 * count)]
    assert read_sequence(found.sequence, modulus=p).prefix(3 * count) == expected


def test_a_long_run_of_zeros_is_no_polynomial():
    assert guess([int(n in (1, 3, 9, 27)) for n in range(80)]).kind in ("automaton", "mahler")


@pytest.mark.parametrize("modulus", [None, 2, 5])
def test_random_terms_get_nothing(modulus):
    rng = random.Random(1)
    for count in [1, 2, 5, 12, 20, 30, 45, 70]:
        for size in (2, 10, 10**12):
            assert not guess([rng.randrange(size) for _ in range(count)], modulus=modulus)


def test_a_sturmian_word_gets_nothing():
    assert not guess("1->10,0->1", 120)


@pytest.mark.parametrize(("count", "place"), [(20, 19), (20, 10), (140, 139)])
def test_one_wrong_term_spoils_a_guess(count, place):
    terms = [comb(2 * n, n) for n in range(count)]
    terms[place] += 1
    assert not guess(terms, kind="algebraic")


def test_the_command(apwen):
    run = apwen("guess", "1,1,2,5,14,42,132,429,1430", "--json")
    assert (run.status, run.json["sequence"]) == (0, "equation:x*f^2-f+1")
    assert (run.json["kind"], run.json["confirmed_by"]) == ("algebraic", 6)
    assert read_sequence(json.dumps(run.json))[9] == 4862
    run = apwen("guess", "3,1,4,1,5,9,2,6,5,3,5,8,9,7,9", "--json")
    assert (run.status, run.json["sequence"], run.json["kind"]) == (3, None, None)


def test_refusals():
    with pytest.raises(InputError, match="no kind 'linear'"):
        guess("catalan", kind="linear")
    with pytest.raises(InputError, match="needs numbers"):
        guess("1, t, t^2")
    with pytest.raises(TimeLimitError):
        guess("catalan", timeout=1e-9)
