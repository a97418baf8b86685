"""The checker's rules, held against real words and against enumeration of points."""

import re
from itertools import accumulate, product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym.certificates.conjecture import checker
from apwen_sym.certificates.conjecture.checker import Rejected, State

SOLUTIONS = [("signs", "10", "01"), ("signs", "100", "011"), ("bits", "10", "11")]
UNEQUAL = [("10", "1"), ("1101", "00"), ("10", "01101"), ("101", "")]
FORMS = list(product(range(-1, 4), range(-1, 4), range(-2, 3)))
forms = st.tuples(*[st.integers(-6, 6)] * 3)


class Word:
    """A fixed point, and the values that it gives the unknowns."""

    def __init__(self, alphabet, one, zero):
        self.images = [[int(c) for c in image] for image in (zero, one)]
        self.x = [1]
        while len(self.x) < 400:
            self.x = [c for letter in self.x for c in self.images[letter]]
        self.state = State(alphabet, (), tuple(self.x[:9]))
        self.point = (len(one), len(zero))
        words = {"X": self.x, "Y0": self.images[0], "Y1": self.images[1]}
        if alphabet == "bits":
            words = {name: list(accumulate(word, initial=0)) for name, word in words.items()}
        self.values = {name: dict(enumerate(word)) for name, word in words.items()}

    def truths(self, rule, arguments):
        """For each equation whose conditions hold, whether it is true."""
        found = []
        for numbers in arguments:
            unknowns, value, conditions = checker.equation(self.state, rule, numbers)
            if all(at(f, self.point) >= 0 for f in conditions):
                total = sum(self.values[name][at(f, self.point)] for name, f in unknowns)
                found.append(total % 2 == value % 2)
        return set(found)


def at(form, point):
    return form[0] * point[0] + form[1] * point[1] + form[2]


def forced(region, form):
    try:
        checker.require_forced(tuple(region), form)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("solution", SOLUTIONS)
def test_criterion_and_branches_hold_for_apwenian_words(solution):
    word = Word(*solution)
    assert word.truths("criterion", FORMS) == {True}
    state = State(solution[0], ())
    for letter in word.x[1:60:2]:
        state = checker.extended(state, letter)
    assert list(state.prefix) == word.x[:61]


@pytest.mark.parametrize("alphabet", ["signs", "bits"])
@pytest.mark.parametrize("images", UNEQUAL)
def test_blocks_hold_for_any_fixed_point_and_the_criterion_does_not(alphabet, images):
    word = Word(alphabet, *images)
    assert word.truths("block", [(i, *f) for i in range(9) for f in FORMS]) == {True}
    assert word.truths("prefix", [(k,) for k in range(9 + (alphabet == "bits"))]) == {True}
    assert False in word.truths("criterion", FORMS)


def test_erased_applies_only_to_an_empty_image():
    word = Word("bits", "101", "")
    assert word.truths("erased", [(0,)]) == {True}
    assert word.truths("erased", [(1,)]) == set()


@pytest.mark.parametrize(
    ("alphabet", "rule", "numbers"),
    [
        ("signs", "prefix", (1,)),
        ("signs", "prefix", (-1,)),
        ("bits", "prefix", (2,)),
        ("bits", "prefix", (-1,)),
        ("bits", "block", (1, 0, 0, 0)),
        ("bits", "block", (-1, 0, 0, 0)),
        ("bits", "equal", (2, 0, 0, 0, 0, 0, 0)),
        ("bits", "erased", (-1,)),
        ("signs", "erased", (0,)),
        ("bits", "criterion", (1, 0)),
    ],
)
def test_arguments_out_of_range(alphabet, rule, numbers):
    with pytest.raises(Rejected):
        checker.equation(State(alphabet, ()), rule, numbers)


@given(st.lists(forms, max_size=3), forms)
def test_a_forced_form_holds_at_every_point(region, form):
    region = [(1, 0, 0), (0, 1, 0), *region]
    points = [p for p in product(range(25), repeat=2) if all(at(f, p) >= 0 for f in region)]
    assert not forced(region, form) or all(at(form, p) >= 0 for p in points)


def test_forcing_rounds_up_but_no_further():
    assert forced([(2, 0, -1), (0, 1, 0)], (1, 0, -1))
    assert not forced([(2, 0, 0), (0, 1, 0)], (1, 0, -1))


@given(forms, st.integers(-9, 9), st.integers(-9, 9), st.sampled_from([0, 1]))
def test_splits_and_parities_lose_no_point(form, u, v, e):
    assert (at(form, (u, v)) >= 0) != (at(checker.opposite(form), (u, v)) >= 0)
    for variable, before in (("u", (2 * u + e, v)), ("v", (u, 2 * v + e))):
        state = checker.substituted(State("bits", (form,)), variable, e)
        assert at(state.region[0], (u, v)) == at(form, before)
        assert (at(state.a, (u, v)), at(state.b, (u, v))) == before


def test_the_example_of_the_specification():
    page = (Path(__file__).parents[3] / "docs/certificates/searches.md").read_text(encoding="utf-8")
    example = re.search(r"```text\n(leaf.*?)```", page, re.DOTALL)[1]
    state = State("signs", ((0, 1, -1), (1, -1, -1)), (1, 1, 0, 1, 1))
    assert len(list(checker.check_tree(checker.Reader(example), state))) == 1
