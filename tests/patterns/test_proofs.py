"""Proved patterns, against matrix determinants and published periods."""

import random
import sys
from fractions import Fraction
from math import prod

import pytest
from flint import nmod_mat

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import roots
from apwen_sym.api.hankel import hankel_determinants
from apwen_sym.api.pattern import hankel_pattern
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import InputError, LimitError
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.patterns import find
from apwen_sym.reading.reader import read_sequence
from apwen_sym.support.context import within

C = "((1-sqrt(1-4*x))/(2*x))"
QUINTIC = "equation:-1+(1-x^4)*f+(x^5-x)*f^2"


def by_matrices(terms, count, p=None):
    if p is None:
        return [hankel_determinant(terms, n) for n in range(1, count + 1)]
    square = lambda n: [terms[i + j] for i in range(n) for j in range(n)]  # noqa: E731
    return [int(nmod_mat(n, n, square(n), p).det()) for n in range(1, count + 1)]


def proved(sequence, modulus=None, shift=0):
    """With one order compared, all later values come from the pattern."""
    pattern = hankel_pattern(sequence, modulus, shift, orders=1)
    assert pattern.verdict == "proved", sequence
    assert replay(pattern.certificate)
    return pattern


def values(pattern, count):
    return [pattern.at(n) for n in range(1, count + 1)]


def random_roots(rng, modulus, degree, count):
    """Roots of equations of every shape: B(0) may be 0, C(0) may not, and terms may be zero."""
    while count:
        rows = tuple(
            (0,) * rng.choice([0, 0, 0, 1, 2])
            + tuple(rng.randint(-2, 2) for _ in range(rng.randint(1, degree)))
            for _ in range(3)
        )
        rows = tuple(tuple(c % modulus if modulus else c for c in row) for row in rows)
        if any(rows[2]):
            for root in roots(Equation.of_rows(rows, modulus))[0][:count]:
                count -= 1
                yield EquationSeries(root)


def least_by_brute_force(h):
    """The least preperiod and period of a list whose last two thirds are periodic."""
    third = len(h) // 3
    size = next(t for t in range(1, third + 1) if h[third:-t] == h[third + t :])
    start = next(s for s in range(third + 1) if h[s:-size] == h[s + size :])
    return tuple(h[:start]), tuple(h[start : start + size])


@pytest.mark.parametrize(("p", "degree"), [(2, 6), (3, 4), (5, 3), (13, 2)])
def test_random_equations_modulo_a_prime(p, degree):
    rng, shapes = random.Random(p), set()
    for root in random_roots(rng, p, degree, 30 + 300 // p):
        shift = rng.choice([0, 0, 1, 2])
        pattern, rows = proved(root, p, shift), root.as_equation(p).rows
        assert values(pattern, 30) == by_matrices(root.prefix(70)[shift:], 30, p), (root, shift)
        if pattern.period_length < 1500:
            h = hankel_determinants(root, 3 * pattern.period_length + 300, modulus=p, shift=shift)
            assert (pattern.preperiod, pattern.period) == least_by_brute_force(h), (root, shift)
            assert pattern.at(len(h)) == h[-1]
        if len(rows) == 3:
            shapes |= {("B", not any(rows[1][:1])), ("C", any(rows[2][:1])), ("f", root[0] == 0)}
    assert len(shapes) == 6


def test_random_equations_over_the_rationals():
    rng, kinds = random.Random(0), set()
    for root in random_roots(rng, None, 3, 200):
        shift = rng.choice([0, 0, 1, 2])
        pattern = hankel_pattern(root, None, shift, orders=2)
        if pattern.verdict == "proved":
            assert values(pattern, 14) == by_matrices(root.prefix(30)[shift:], 14), (root, shift)
            assert replay(pattern.certificate)
            kinds.add(pattern.kind)
    assert kinds >= {"periodic", "geometric", "somos-4"}


@pytest.mark.parametrize("seed", range(12))
def test_random_changes_of_the_catalan_series(seed):
    choose = random.Random(seed).randint
    scale, power, lead = ["1", "-1", "2", "1/3"][seed % 4], choose(1, 4), choose(-3, 3)
    formula = f"gf:{lead}+x^{choose(0, 2)}*{C.replace('x', f'({scale}*x)')}^{power}"
    shift = choose(2, 5)
    pattern = proved(formula, shift=shift)
    assert values(pattern, 40) == hankel_determinants(formula, 40, shift=shift)


@pytest.mark.parametrize(
    ("equation", "p", "length"),
    [
        *(
            (f"equation:1+(1+x^{m})*f+x*(1+x^{m})*f^2", 2, length)
            for m, length in [(4, 10), (8, 74), (16, 1078), (32, 33994)]
        ),
        *((QUINTIC, p, length) for p, length in [(3, 32), (5, 16), (7, 24), (11, 930)]),
    ],
)
def test_known_periods(equation, p, length):
    pattern = proved(equation, p)
    assert (pattern.preperiod, pattern.period_length) == ((), length)
    assert list(pattern.period) * 2 == hankel_determinants(
        read_sequence(equation, modulus=p), 2 * length, modulus=p
    )


def test_a_long_period_is_not_walked_and_takes_little_memory():
    walked = [0]
    blocks = []

    def watch(order, total):
        walked[0] = max(walked[0], order)
        if order % 64 == 0:
            blocks.append(sys.getallocatedblocks())

    pattern = hankel_pattern(QUINTIC, 101, progress=watch)
    assert pattern.period_length == 422_560
    assert max(walked) < 50_000
    assert max(blocks) - blocks[0] < 10_000
    assert pattern.at(10**100) == pattern.period[(10**100 - 1) % 422_560]
    assert list(pattern.period[:50_000]) == hankel_determinants(
        read_sequence(QUINTIC, modulus=101), 50_000, modulus=101
    )


def test_a_period_too_long_to_list():
    p = 2**89 - 1
    pattern = proved("gf:1/sqrt(1-12*x)", p)
    assert (pattern.period, pattern.to_json()["period"]) == (None, None)
    n = 10**100
    assert pattern.at(n) == pow(2, n - 1, p) * pow(3, n * (n - 1), p) % p
    assert pattern.at(n + pattern.period_length) == pattern.at(n)
    assert "probable primes" in replay(pattern.certificate)


def test_a_long_preperiod():
    inner = "((1-sqrt(1-4*x^2))/(2*x^2))"
    for level in range(20):
        inner = f"(1/(1+x-{level % 3 + 2}*x^2*{inner}))"
    pattern = proved(f"gf:{inner}")
    assert (pattern.kind, pattern.from_order > 15) == ("geometric", True)
    assert values(pattern, 40) == hankel_determinants(f"gf:{inner}", 40)
    pattern = proved(f"gf:{inner}", 5)
    h = hankel_determinants(f"gf:{inner}", 300, modulus=5)
    assert (pattern.preperiod, pattern.period) == least_by_brute_force(h)
    assert len(pattern.preperiod) > 15


def test_time_running_out_is_undecided():
    pattern = hankel_pattern(QUINTIC, 1_000_003, timeout=0.1)
    assert (pattern.verdict, pattern.kind, pattern.certificate) == ("undecided", None, None)


def test_the_deadline_of_a_caller_ends_the_search():
    with within(0.01):
        pattern = hankel_pattern(QUINTIC, 1_000_003, timeout=100)
    assert (pattern.verdict, "0.01 s" in pattern.reason) == ("undecided", True)


def test_a_run_of_zeros_that_ends_after_hundreds_of_orders():
    pattern = proved("gf:1/(1-x)+x^600")
    assert (pattern.at(300), pattern.period, len(pattern.preperiod)) == (0, (0,), 602)
    assert values(pattern, 610) == hankel_determinants("gf:1/(1-x)+x^600", 610)


def test_a_pattern_that_breaks_after_hundreds_of_orders_is_not_proved():
    formula = f"gf:{C}+x^250"
    pattern = hankel_pattern(formula, orders=100)
    assert (pattern.verdict, pattern.kind) == ("bounded", "periodic")
    assert hankel_pattern(formula, orders=140).kind is None


@pytest.mark.parametrize("zero", [3, 20, 500, 10**30])
def test_a_polynomial_with_a_zero(zero):
    """Adding t to a_0 adds t times the determinant of order n - 1 with shift 2, which is n."""
    formula = f"gf:{C}-1/{zero}"
    pattern = proved(formula)
    assert (pattern.polynomials, pattern.from_order) == (((1, Fraction(-1, zero)),), 1)
    assert (pattern.at(zero), pattern.at(2 * zero)) == (0, -1)


@pytest.mark.parametrize("shift", [2, 3, 6, 9])
def test_shifted_catalan_numbers_follow_the_product_formula(shift):
    n, pairs = 10**40, [(i, j) for j in range(shift) for i in range(1, j + 1)]
    assert proved("catalan", shift=shift).at(n) == prod(
        Fraction(2 * n + i + j, i + j) for i, j in pairs
    )


@pytest.mark.parametrize("shift", range(8))
def test_shifted_motzkin_numbers(shift):
    pattern = proved("motzkin", shift=shift)
    assert pattern.kind == ("periodic" if shift < 2 else "quasi-polynomial")
    assert values(pattern, 90) == hankel_determinants("motzkin", 90, shift=shift)


def test_somos_gets_past_zero_determinants():
    rng, passed = random.Random(1), 0
    for _ in range(100):
        a, b, c, d, e, g = (rng.randint(-2, 2) for _ in range(6))
        equation = f"equation:f*(1+({c})*x+({d})*x^2+x^2*({e}+({g})*x)*f)-({a})-({b})*x"
        if not (a or b):
            continue
        pattern, h = proved(equation), hankel_determinants(equation, 20)
        assert values(pattern, 20) == h, equation
        passed += pattern.kind == "somos-4" and 0 in h[:16]
    assert passed > 5


def test_values_that_are_too_large_are_refused():
    somos = proved("gf:(1-x^2-sqrt(1-6*x^2-4*x^3+x^4))/(2*x^2)")
    for pattern, n in [(somos, 10**5), (somos, 10**100), (proved("gf:1/sqrt(1-4*x)"), 10**100)]:
        with pytest.raises(LimitError, match="modulo a prime"):
            pattern.at(n)
    assert somos.at(0) == 1
    with pytest.raises(InputError, match="at least 0"):
        somos.at(-1)


def test_a_pattern_that_the_terms_contradict_is_never_reported(monkeypatch):
    monkeypatch.setattr(find, "determinants", lambda terms, **_: [2] * 60)
    with pytest.raises(AssertionError, match="disagrees"):
        hankel_pattern("catalan")
