from math import prod

import pytest
from sympy import nextprime, primerange

from apwen_sym import InputError, LimitError, count_type_two, tau_cycles, tau_graph
from apwen_sym.counting import formulas
from apwen_sym.counting.count import Count

TABLE = [1, 2, 1, 2, 0, 0, 1, 4, 0, 2, 0, 2, 0, 16, 1, 4, 0, 2]


def test_the_papers_table():
    assert [count_type_two(p).count for p in range(2, 20)] == TABLE
    assert [formulas.count_by_formula(p) for p in range(2, 20)] == TABLE
    for p, count in zip(range(3, 20, 2), TABLE[1::2], strict=True):
        assert prod(0 if len(cycle) % 2 else 2 for cycle in tau_cycles(p)) == count


def test_every_formula_against_the_graph():
    for p in range(3, 400, 2):
        cycles = tau_cycles(p)
        odd = any(len(cycle) % 2 for cycle in cycles)
        assert formulas.cycles_by_fixed_points(p) == formulas.cycles_by_gcds(p) == len(cycles)
        assert formulas.cycles_by_divisors(p) == formulas.cycles_by_totients(p) == len(cycles)
        assert formulas.has_odd_cycle(p) == odd
        assert formulas.mu(p) == max(map(len, cycles))
        assert count_type_two(p).log2 == (None if odd else len(cycles))


def test_cycles_follow_the_edges():
    cycles = tau_cycles(63)
    edges = {(cycle[i - 1], cycle[i]) for cycle in cycles for i in range(len(cycle))}
    assert edges == set(tau_graph(63).edges)


def test_corollary_5_7():
    for q in primerange(3, 20):
        assert formulas.cycles_of_prime_power(q, 3) == len(tau_cycles(q**3))
        assert formulas.cycles_of_two_primes(q, 23) == len(tau_cycles(23 * q))


@pytest.mark.parametrize(
    "p", [1093**2, 1093**4 * 9, 3**20 * 5**3, 3 * 5 * 11 * 13 * 17 * 19 * 29, 10**18 + 9]
)
def test_large_lengths_against_the_totient_sum(p):
    assert count_type_two(p).log2 == formulas.cycles_by_totients(p)


def test_huge_lengths():
    assert count_type_two(3**2000).log2 == 2000
    assert count_type_two(2**3000).count == 1
    assert count_type_two(2**521 - 1).count == 0
    fermat = count_type_two(2**128 + 1)
    assert (fermat.log2, fermat.count) == (2**120, None)


def test_counts_are_expanded_to_4000_digits():
    assert len(str(Count(0, 13287).count)) == 4000
    assert Count(0, 13288).count is None
    assert 2**13288 >= 10**4000


def test_hard_factors_are_refused_unless_the_count_is_settled():
    hard = nextprime(10**40) * nextprime(10**41)
    with pytest.raises(LimitError, match="too hard to factor"):
        count_type_two(hard)
    assert count_type_two(7 * hard).count == count_type_two(2 * hard).count == 0


def test_many_primes():
    primes = [q for q in primerange(3, 150) if q % 8 in (3, 5)]
    assert count_type_two(prod(primes)).log2 > 2 ** len(primes)


@pytest.mark.parametrize(
    "bad",
    [
        lambda: count_type_two(1),
        lambda: count_type_two(9.0),
        lambda: count_type_two(10**1000),
        lambda: tau_graph(8),
        lambda: tau_graph(10**9 + 7),
        lambda: formulas.mu(4),
        lambda: formulas.cycles_of_prime_power(1093, 2),
        lambda: formulas.cycles_of_prime_power(9, 2),
        lambda: formulas.cycles_of_two_primes(3, 3),
    ],
)
def test_bad_input(bad):
    with pytest.raises(InputError):
        bad()
