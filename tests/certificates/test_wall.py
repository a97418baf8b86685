"""The local rule against matrix determinants, and the checker against altered certificates."""

import functools
import itertools
import json
import random

import pytest
from flint import nmod_mat

from apwen_sym import number_wall
from apwen_sym.certificates import wall
from apwen_sym.errors import CertificateError, GrowthError

rule = functools.cache(wall.rule)


@functools.cache
def toeplitz(p, terms):
    n = (len(terms) + 1) // 2
    return int(nmod_mat(n, n, [terms[n - 1 + i - j] for i in range(n) for j in range(n)], p).det())


def next_row(p, older, old, beyond, terms=None):
    """The only row that the rule allows, given two values to its east. Index 2 is shift 0."""

    def cell(row, s):
        around = (row[s], old[s + 1], older[s + 2], old[s], old[s + 2], *row[s - 2 : s][::-1])
        return rule(p, (*around, row[s + 1], row[s + 2]), terms is not None)

    inner = range(len(old) - 3, 1, -1)
    values = [0, 0, *(terms or [0] * len(inner)), *beyond]
    for s in inner:
        values[s] = cell(values, s) % p
    return [0, 0, *(cell(values, s) for s in reversed(inner)), 0, 0]


def compare_with_matrices(p, word):
    """Zeros follow the word, so its last window has no eastern side, and a false frame is offered.

    Returns the values, for the orders and shifts that the word alone determines.
    """
    terms, found = (*word, 0, 0, 0), []
    older, old = [0] * (len(terms) + 4), [0, 0, *[1] * (len(terms) + 2)]
    for n in range(1, (len(word) + 3) // 2):
        row = next_row(p, older, old, (0, 0) if n == 1 else (1, p - 1), terms if n == 1 else None)
        values = [x % p for x in row[2 : len(word) - 2 * n + 4]]
        assert values == [toeplitz(p, word[s : s + 2 * n - 1]) for s in range(len(values))], word
        assert not any(x % p for x in row[len(word) + 2 :]), word
        older, old = old, row
        found.append(values)
    return found


@pytest.mark.parametrize(("p", "length"), [(2, 11), (3, 7), (5, 5)])
def test_the_rule_has_only_the_true_solution_on_every_short_word(p, length):
    cut = touching = closed = 0
    for word in itertools.product(range(p), repeat=length):
        first, second, third, *_ = compare_with_matrices(p, word)
        cut += first[:2] == [0, 0] and second[0] == 0
        touching += [x == 0 for x in first[:5]] == [False, True, False, True, False]
        closed += first[2] == 0 and second[1] != 0 and third[0] != 0
    assert min(cut, touching, closed) > 50


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_the_rule_on_words_with_large_windows(p):
    rng = random.Random(p)
    for _ in range(60):
        word = []
        while len(word) < 25:
            word += rng.choices([0, *range(p)], k=rng.randint(1, 3)) * rng.randint(1, 5)
        compare_with_matrices(p, tuple(word[:25]))


@functools.cache
def certificate(name):
    arguments = {"rueppel": ("rueppel", 2), "powers": ("a->abc,b->bcc,c->ccc", 3)}[name]
    coding = "a->1,b->2,c->0" if name == "powers" else None
    return number_wall(*arguments, coding=coding, orders=8, shifts=8).certificate


def refusal(data):
    with pytest.raises(CertificateError) as error:
        wall.replay(json.dumps(data))
    return str(error.value)


@pytest.mark.parametrize("name", ["rueppel", "powers"])
@pytest.mark.parametrize("digit", range(5), ids=["value", "q", "e", "f", "h"])
def test_a_changed_cell_or_signal_is_rejected(name, digit):
    rng = random.Random(digit)
    for _ in range(15):
        data = json.loads(certificate(name))
        tile, p = rng.choice(data["tiles"]), data["modulus"]
        i = rng.randrange(len(tile))
        old = tile[i] // p**digit % p
        tile[i] += ((old + rng.randrange(1, p)) % p - old) * p**digit
        refusal(data)


def test_every_changed_tile_of_an_image_is_rejected():
    original = json.loads(certificate("rueppel"))
    for tile, place in itertools.product(range(len(original["images"])), range(4)):
        data = json.loads(certificate("rueppel"))
        data["images"][tile][place] = (data["images"][tile][place] + 1) % len(data["images"])
        refusal(data)


def test_a_sequence_that_differs_only_far_out_is_rejected():
    data = json.loads(certificate("rueppel"))
    # The terms 2^j - 1 are the ones, and this automaton drops those from j = 40 on.
    data["transitions"] = [[41 * (j > 0), j + 1] for j in range(40)] + [[41, 41]] * 2
    data["outputs"] = [1] * 40 + [0, 0]
    assert "order 1 is not the sequence" in refusal(data)
    data["transitions"][39][1] = 39
    assert "(1,1,0,1,0,0,0,1," in wall.replay(json.dumps(data))


def test_a_false_claim_on_the_windows_is_rejected():
    data = json.loads(certificate("rueppel"))
    assert "the largest window is unbounded" in refusal(data | {"largest_window": 7})
    data = json.loads(number_wall("paperfolding", 3).certificate)
    assert "the largest window is 3" in refusal(data | {"largest_window": 2})


def test_a_frame_under_a_window_without_end_is_rejected():
    """Rows of ones obey the rule on the centre, so only the signals tell them from the zeros."""
    data = json.loads(number_wall("0->00", 2).certificate)
    top, side = data["tiles"][0], data["side"]
    top[4 * side : 5 * side] = [1] * side
    assert "breaks the rule" in refusal(data)


def test_the_work_is_limited(monkeypatch):
    text = certificate("rueppel")
    monkeypatch.setattr(wall, "BASE_WORK", 0)
    monkeypatch.setattr(wall, "WORK_PER_CELL", 1)
    with pytest.raises(GrowthError):
        wall.replay(text)
