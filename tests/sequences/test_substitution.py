import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import InputError, LimitError, Morphism, Substitution

LETTERS = st.one_of(st.integers(-12, 12), st.sampled_from(["a", "b", "ab", "x1", "α", "*"]))


@st.composite
def rules(draw, closed):
    letters = draw(st.lists(LETTERS, min_size=1, max_size=4, unique=True))
    image = st.lists(st.sampled_from(letters) if closed else LETTERS, max_size=4)
    return {letter: draw(image) for letter in letters}


@pytest.mark.parametrize(
    "text",
    [
        "+->+--,-->-++",
        "1->1 -1 -1, -1->-1 1 1",
        "1 ↦ 1 −1 −1; −1 ↦ −1 1 1",
        "1->1-1-1,-1->-111",
        "WordMorphism: -1->-1,1,1, 1->1,-1,-1",
        "+ -> + - -\n- -> - + +\n",
        "+1->+1-1-1, -1->-1+1+1",
    ],
)
def test_spellings_of_one_substitution(text):
    assert Substitution(text) == {1: (1, -1, -1), -1: (-1, 1, 1)}


def test_dictionaries_of_other_libraries():
    a, b = sympy.symbols("a b")
    assert Substitution({a: [a, b], b: [a]}) == Substitution("a->ab,b->a")
    assert Substitution({"0": "01", "1": np.array([1, 0])}) == Substitution("0->01,1->10")


@given(rules(closed=True))
def test_a_printed_substitution_parses_back(mapping):
    sigma = Substitution(mapping)
    assert list(Substitution(str(sigma)).items()) == list(sigma.items())


@given(rules(closed=False))
def test_a_printed_morphism_parses_back(mapping):
    assert Morphism(str(Morphism(mapping))) == Morphism(mapping)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("0->01", "has no rule"),
        ("0->0,0->00", "two rules"),
        ("0->011->10", "no separator"),
        ("0101", "no rule"),
        ("0->01,1->10,10->0", "spaces between letters"),
        ({0: [0.0, 1.0], 1: [0]}, "integer"),
        ({}, "no rules"),
    ],
)
def test_bad_rules_name_their_cause(rules, cause):
    with pytest.raises(InputError, match=cause):
        Substitution(rules)


def test_it_is_a_value():
    source = {0: [0, 1], 1: [1, 0]}
    sigma = Substitution(source)
    source[0].append(1)
    assert {sigma, Substitution("1->10,0->01"), pickle.loads(pickle.dumps(sigma))} == {sigma}
    with pytest.raises(TypeError):
        sigma[0] = (0,)


def test_types_one_and_two():
    assert Substitution("1->10,0->11").is_type_one
    assert not Substitution("1->01,0->01").is_type_one
    assert not Substitution("1->10,0->1").is_type_one
    assert Substitution.type_two("+--").is_type_two
    assert not Substitution("+->+-,-->++").is_type_two
    with pytest.raises(InputError, match="type II"):
        Substitution.type_two("-+")


@given(rules(closed=True))
def test_primitivity_matches_powers_of_the_matrix(mapping):
    matrix = np.array([[b in image for b in mapping] for image in mapping.values()], dtype=object)
    assert Substitution(mapping).is_primitive == np.linalg.matrix_power(matrix * 1, 10).all()


@given(rules(closed=True), st.integers(0, 5))
def test_a_power_is_repeated_application(mapping, exponent):
    for letter in mapping:
        word = [letter]
        for _ in range(exponent):
            word = [y for x in word for y in mapping[x]]
        assert list((Substitution(mapping) ** exponent)[letter]) == word


def test_a_huge_power_is_refused():
    with pytest.raises(LimitError):
        Substitution("0->01,1->10") ** 64
