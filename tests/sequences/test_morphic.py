import json
from itertools import islice

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from apwen_sym import InputError, MorphicSequence, Substitution, named_sequence, sturmian
from apwen_sym.sequences import expansion


def read_itself(rules, n):
    """The fixed point from 0 by the definition; shorter than n only if it is finite."""
    word, i = list(rules[0]), 1
    while i < len(word) < n:
        word += rules[word[i]]
        i += 1
    return word[:n]


IMAGE = st.lists(st.integers(0, 3), max_size=3)
RULES = st.tuples(IMAGE, IMAGE, IMAGE, IMAGE).map(lambda w: dict(enumerate([[0, *w[0]], *w[1:]])))


@given(RULES, st.integers(0, 400))
def test_a_fixed_point_matches_the_definition(rules, n):
    expected = read_itself(rules, 400)
    if len(expected) < 400:
        with pytest.raises(InputError, match="not prolongable"):
            MorphicSequence(rules, start=0)
    else:
        sequence = MorphicSequence(rules, start=0)
        assert sequence.prefix(n) == expected[:n]
        assert list(islice(sequence, 400)) == expected
        assert sequence.letters == set(expected)


@given(
    RULES, st.lists(st.lists(st.sampled_from([5, 300, "z"]), max_size=2), min_size=4, max_size=4)
)
def test_an_image_matches_the_definition(rules, images):
    word = read_itself(rules, 3000)
    assume(len(word) == 3000)
    expected = [y for x in word for y in images[x]]
    try:
        sequence = MorphicSequence(rules, start=0, coding=dict(enumerate(images)))
    except InputError:
        assert not any(images[x] for x in word[1000:])
    else:
        assert sequence.prefix(len(expected) + 50)[: len(expected)] == expected


@pytest.mark.parametrize("text", ["0->01,1->1", "0->01,1->12,2->2", "0->01,1->0", "0->010,1->"])
def test_blocks_too_long_to_keep_are_made_afresh(text, monkeypatch):
    monkeypatch.setattr(expansion, "_KEPT_BYTES", 10)
    sigma = Substitution(text)
    assert sigma.fixed_point().prefix(300_000) == read_itself(sigma, 300_000)


def test_slow_growth_reaches_far():
    assert Substitution("0->01,1->1").fixed_point().array(10**7).sum() == 10**7 - 1


def test_letters_that_never_show_do_not_swamp_the_rest():
    sparse = MorphicSequence("a->ab0,b->b,0->00", coding={"a": [], "b": [1], 0: []})
    assert sparse.prefix(1000) == [1] * 1000


def test_the_default_start_is_the_first_prolongable_letter():
    assert Substitution("0->11,1->10").fixed_point().start == 1
    with pytest.raises(InputError, match="no letter"):
        Substitution("0->10,1->01").fixed_point()
    with pytest.raises(InputError, match="start at 1"):
        Substitution("0->11,1->10").fixed_point(0)
    with pytest.raises(InputError, match="no rule"):
        Substitution("0->01,1->10").fixed_point(coding="0->1")


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("thue-morse", "A106400"),
        ("period-doubling", "A035263"),
        ("paperfolding", "A014577"),
        ("rudin-shapiro", "A020985"),
        ("rueppel", "A036987"),
        ("cantor", "A088917"),
        ("fibonacci", "A003849"),
    ],
)
def test_named_sequences_match_the_oeis(name, number, shared_data):
    terms = json.loads((shared_data / "oeis" / "terms.json").read_text())[number]["terms"]
    if name == "fibonacci":
        terms = [1 - term for term in terms]
    assert named_sequence(name).prefix(len(terms)) == terms


@given(st.lists(st.integers(1, 3), min_size=1, max_size=3), st.lists(st.integers(1, 3), max_size=2))
def test_a_sturmian_word_is_the_limit_of_standard_words(period, preperiod):
    older, word = [0], [1]
    for a in preperiod + period * 20:
        if len(word) < 2000:
            older, word = word, word * a + older
    assert sturmian(period, preperiod=preperiod).prefix(2000) == word[:2000]
    assert len({tuple(word[i : i + 7]) for i in range(1990)}) == 8
