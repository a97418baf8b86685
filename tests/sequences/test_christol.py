"""Christol's theorem in both directions, against closed forms, each other and Walnut."""

import random
from collections import Counter
from math import comb

import pytest

from apwen_sym import (
    Automaton,
    InputError,
    LimitError,
    minimal_equation,
    read_sequence,
)
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import roots
from apwen_sym.definitions.equation import EquationSeries
from apwen_sym.errors import GrowthError

CATALAN = "equation:x*f^2-f+1"


def lucas(n, k, p):
    return comb(n % p, k % p) * lucas(n // p, k // p, p) % p if k else 1


def catalan(n, p):
    return (lucas(2 * n, n, p) - lucas(2 * n, n + 1, p)) % p


def obeys(rows, terms, p):
    value = [0] * len(terms)
    for row in reversed(rows):
        value = [sum(value[j] * terms[i - j] for j in range(i + 1)) for i in range(len(terms))]
        value = [(c + (row[i] if i < len(row) else 0)) % p for i, c in enumerate(value)]
    return not any(value)


@pytest.mark.parametrize("p", [2, 3, 5, 47, 53, 101, 10007])
def test_far_catalan_numbers_by_lucas(p):
    rng, series = random.Random(p), read_sequence(CATALAN, modulus=p)
    # Small digits keep the binomial coefficients from vanishing.
    far = [sum(rng.randrange(min(p // 2 + 1, 60)) * p**i for i in range(90)) for _ in range(3)]
    far += [p**120 - 1, 10**99]
    assert any(wanted := [catalan(n, p) for n in far])
    assert [series[n] for n in far] == wanted
    if p < 1000:
        automaton = Automaton.of(series)
        assert [automaton[n] for n in far] == wanted
        assert automaton.prefix(300) == [comb(2 * n, n) // (n + 1) % p for n in range(300)]
        assert automaton.minimal() == automaton


@pytest.mark.parametrize("p", [2, 10**9 + 7, 2**89 - 1])
def test_far_fibonacci_numbers_by_doubling(p):
    a, b = 0, 1
    for bit in f"{10**99 + 1:b}":
        a, b = a * (2 * b - a) % p, (a * a + b * b) % p
        a, b = (b, (a + b) % p) if bit == "1" else (a, b)
    assert read_sequence("gf:1/(1-x-x^2)", modulus=p)[10**99] == a


def test_from_random_equations_and_back():
    rng, seen = random.Random(7), Counter()
    while seen.total() < 45:
        p = rng.choice([2, 2, 3, 3, 5, 53])
        d, h = rng.randint(1, 3 if p < 5 else 2), 1 if p > 3 else rng.randint(1, 3)
        rows = [[rng.randrange(p) for _ in range(h + 1)] for _ in range(d + 1)]
        if rng.random() < 0.5:
            # The roots are multiplied by x, so that they all start alike.
            rows = [[0] * (d - j) + row for j, row in enumerate(rows)]
        found = roots(Equation.of_rows(rows, p))[0] if any(rows[-1]) else []
        for root in map(EquationSeries, found):
            automaton = Automaton.of(root)
            assert automaton.prefix(500) == root.prefix(500), (rows, p)
            assert automaton[10**50] == root[10**50], (rows, p)
            found = minimal_equation(automaton, p)
            assert found.rows == root.as_equation(p).rows, (rows, p)
            assert found.certificate or p == 53
            seen[found.degree, found.rows[1][:1] in ((), (0,))] += 1
    assert {(1, False), (2, False), (2, True), (3, False)} <= seen.keys()


@pytest.mark.parametrize(("p", "base", "size"), [(2, 2, 4), (3, 3, 2), (2, 4, 2), (5, 5, 1)])
def test_from_random_automata_and_back(p, base, size):
    rng = random.Random(base)
    for _ in range(12):
        rows = [rng.choices(range(size), k=base) for _ in range(size)]
        rows[0][0] = 0
        automaton = Automaton(rows, rng.choices(range(p), k=size))
        found = minimal_equation(automaton, p)
        assert obeys(found.rows, automaton.prefix(120), p), automaton
        root = read_sequence(found.sequence, modulus=p)
        assert root.prefix(2000) == automaton.prefix(2000), automaton
        assert root[10**60 + 3] == automaton[10**60 + 3], automaton
        assert found.certificate


def test_published_equations():
    def rows(*arguments, **options):
        return minimal_equation(*arguments, **options).rows

    # Christol's example, (1 + x)³f² + (1 + x)²f + x, and the Cantor sequence, (1 + x²)f² = 1.
    assert rows("0->01,1->10", 2) == ((0, 1), (1, 0, 1), (1, 1, 1, 1))
    assert rows("0->0110,1->1001", 2) == rows("0->01,1->10", 2)
    assert rows("cantor", 3) == ((2,), (), (1, 0, 1))
    assert rows("gf:(1-sqrt(1-4*x))/(2*x)") == ((1,), (-1,), (0, 1))
    assert rows(read_sequence("gf:sqrt(1+x)")[1:]) == ((-1,), (2,), (0, 1))


def test_a_late_difference_is_not_taken_for_the_equation_of_the_first_terms():
    # Thue–Morse, but for the other terms at the multiples of 2^21 other than 0.
    rows = [*([q + 1, 23] for q in range(21)), [21, 22], [22, 23], [23, 22]]
    late = Automaton(rows, [0] * 23 + [1], order="lsd")
    assert late.prefix(10_000) == read_sequence("0->01,1->10").prefix(10_000)
    assert minimal_equation(late, 2).verdict == "undecided"


def test_another_base_has_an_equation_only_if_it_is_periodic():
    assert minimal_equation("product:+--", 2).rows == ((1,), (1, 1))
    assert minimal_equation("1->121,2->212").sequence == "equation:x^2*f-f+2*x+1"
    with pytest.raises(InputError, match=r"base 3, which is no power of 2.*try the modulus 3"):
        minimal_equation("cantor", 2)
    with pytest.raises(InputError, match="over Q"):
        minimal_equation("cantor")
    # Its first 2^20 terms are 0, which is no proof that all are.
    rows = [[0, 1], *([min(q + 1, 21)] * 2 for q in range(1, 22))]
    with pytest.raises(InputError, match="no power of 3"):
        minimal_equation(Automaton(rows, [0] * 21 + [1]), 3)
    for source, cause in [("1,0,1", "finitely many"), ("fibonacci", "neither an automaton")]:
        with pytest.raises(InputError, match=cause):
            minimal_equation(source, 2)


def test_limits(apwen, monkeypatch):
    with pytest.raises(LimitError, match="out of reach"):
        read_sequence(CATALAN, modulus=10**9 + 7)[10**99]
    with pytest.raises(GrowthError):
        Automaton.of(read_sequence(CATALAN, modulus=10007))
    monkeypatch.setattr("apwen_sym.sequences.relations._SPARE", 10**6)
    run = apwen("equation", "paperfolding", "--mod", 2, "--json")
    assert (run.status, run.json["verdict"], run.json["sequence"]) == (3, "undecided", None)


def test_the_command(apwen, tmp_path):
    run = apwen("equation", "paperfolding", "--mod", 2, "--json", "--certificate", tmp_path / "c")
    assert (run.status, run.json["verdict"], run.json["degree"]) == (0, "proved", 2)
    again = apwen("terms", run.json["sequence"], "--mod", run.json["modulus"], "--json")
    assert again.json["terms"] == read_sequence("paperfolding").prefix(64)
    assert apwen("certificate", "check", tmp_path / "c").status == 0


def test_walnut_confirms_the_catalan_numbers_modulo_3(apwen, walnut):
    text = apwen("export", "catalan", "--mod", 3, "--to", "walnut").out
    far = 3**17 + 3**9 + 3**2
    claims = {
        # Deutsch and Sagan (2006): from n = 1 on, the residues come in threes.
        "threes": "An C[3*n+2]=C[3*n+3] & C[3*n+3]=C[3*n+4]",
        "never": "An C[n]!=@2",
        "some": " & ".join(f"C[{n}]=@{catalan(n, 3)}" for n in [*range(30), far]),
    }
    commands = [f'eval {name} "?lsd_3 {claim}";' for name, claim in claims.items()]
    answers = walnut({"C": text}, commands)
    assert [answers[name] for name in claims] == ["true", "false", "true"]
