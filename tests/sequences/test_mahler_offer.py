"""The Mahler equation that a sequence offers."""

import random

import pytest

from apwen_sym import read_sequence
from apwen_sym.algebra.domain import Q
from apwen_sym.sequences import mahler


def assert_solves(sequence, n=3000):
    equation = sequence.as_mahler_equation()
    assert equation.at(Q.polynomial(sequence.prefix(n)), n).is_zero(), sequence
    return equation


@pytest.mark.parametrize(
    ("text", "powers"),
    [
        ("thue-morse", [2]),
        ("cantor", [3]),
        ("paperfolding", [2]),
        ("rueppel", [2]),
        ("stern", [2]),
        ("equation:f(x)=x/2+f(x^3)/(1-x);0", [3]),
        ("rudin-shapiro", [2, 4]),
    ],
)
def test_the_offered_equation_holds_and_survives_a_shift(text, powers):
    sequence = read_sequence(text)
    for part in sequence, sequence[3:]:
        assert [k for _, k in assert_solves(part, 600).arguments] == powers


def test_an_equation_of_order_one_in_the_square_of_the_base_is_found():
    powers_of_four = read_sequence("a->ab,b->cd,c->bd,d->dd", coding="a->0,b->1,c->0,d->0")
    assert assert_solves(powers_of_four).arguments == ((1, 4),)


def test_two_letters_of_constant_length_have_an_equation_of_order_one():
    rng = random.Random(24)
    for _ in range(30):
        k = rng.randint(2, 9)
        a, b = ("".join(rng.choices("ab", k=n)) for n in (k - 2, k))
        if f"ab{a}" != b:
            sequence = read_sequence(f"a->ab{a},b->{b}", coding="a->3,b->-2")
            assert assert_solves(sequence).arguments == ((1, k),)


def test_a_relation_that_fails_only_far_out_is_not_proved():
    # State j < 40 is that of 2^j, and the output is 1 at just those forty numbers.
    rules = ((0, 1), *((j + 1, 41) for j in range(1, 41)), (41, 41))
    rows = [Q.polynomial(row) for row in ([0, -1], [1], [-1])]
    assert not mahler._holds(rows, 1, rules, [0, *[1] * 40, 0])
    assert mahler._holds(rows, 1, ((0, 1), (1, 2), (2, 2)), [0, 1, 0])


def test_residues_letters_and_parameters_offer_none():
    for sequence in (
        read_sequence("cantor").residues(3),
        read_sequence("stern").residues(2),
        read_sequence("a->ab,b->ba"),
        read_sequence("product:1+u*x;base=2"),
        read_sequence("catalan"),
        read_sequence("fibonacci"),
    ):
        assert sequence.as_mahler_equation() is None
