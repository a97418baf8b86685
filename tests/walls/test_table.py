"""Tables by the frame rules against determinants shift by shift, and the windows in them."""

import itertools
import random
import re

import pytest

from apwen_sym import LimitError, hankel_determinants, number_wall
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.walls.table import UNKNOWN, fill


def with_windows(rng, p, length):
    word = []
    while len(word) < length:
        word += [rng.choice([0, rng.randrange(p)]) for _ in range(rng.randint(1, 3))] * rng.randint(
            1, 7
        )
    return word[:length]


@pytest.mark.parametrize("p", [2, 3, 5, 19, 23, 809, 821, 2**20 - 3, 2**20 + 7, 2**127 - 1])
def test_a_table_holds_the_matrix_determinants(p):
    rng = random.Random(p)
    for _ in range(6):
        terms = with_windows(rng, p, 30)
        expected = [
            [
                hankel_determinant(terms[s:], n) % p if s + 2 * n <= 31 else UNKNOWN
                for s in range(32)
            ]
            for n in range(1, 18)
        ]
        assert fill(terms, p, 17, 32).tolist() == expected, terms


@pytest.mark.parametrize("p", [2, 3, 7])
def test_windows_that_cross_the_ends_of_a_table_spoil_nothing(p):
    terms = (
        with_windows(random.Random(p), p, 100) + [0] * 90 + with_windows(random.Random(0), p, 200)
    )
    for first in (0, 120):
        columns = fill(terms[first:], p, 100, 40).T.tolist()
        assert columns == [
            hankel_determinants(terms, 100, modulus=p, shift=first + s) for s in range(40)
        ]


@pytest.mark.parametrize("p", [2, 3])
def test_the_windows_of_a_list(p):
    rng = random.Random(p)
    for _ in range(40):
        terms = with_windows(rng, p, rng.randint(1, 24))
        lines = [
            "".join(
                str(hankel_determinant(terms[s:], n) % p) for s in range(len(terms) - 2 * n + 2)
            )
            for n in range((len(terms) + 3) // 2)
        ]
        first, longest = {}, 0
        for n, (above, line) in enumerate(itertools.pairwise(lines), 1):
            for run in re.finditer("0+", line):
                longest = max(longest, len(run[0]))
                if run.start() > 0 and run.end() < len(line) and above[run.start() + 1] != "0":
                    first.setdefault(len(run[0]), (n, run.start(), len(run[0]), True))
        wall = number_wall(terms, p)
        assert (wall.verdict, wall.finite, wall.largest_window) == ("bounded", True, longest)
        assert [w for w in wall.windows if w.whole] == [first[side] for side in sorted(first)]
        for order, shift, side, _ in wall.windows:
            assert lines[order][shift : shift + side] == "0" * side


def test_an_iterator_that_ends_is_a_list():
    terms = [1, 0, 0, 2, 1, 0, 4]
    assert number_wall(iter(terms), 3).to_json() == number_wall(terms, 3).to_json()


def test_paperfolding_modulo_5_has_a_long_run():
    assert number_wall("paperfolding", 5, orders=400, shifts=400, work=0).largest_window == 65


@pytest.mark.parametrize("size", [(3, 10**5, 10), (3, 1, 10**30), (2**61 - 1, 4000, 4000)])
def test_a_table_past_the_limit_is_refused(size):
    with pytest.raises(LimitError, match="a wall"):
        number_wall("cantor", size[0], orders=size[1], shifts=size[2])
