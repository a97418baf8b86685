import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import Alphabet, InputError, longest_words


def longest(brute_force, alphabet, test, n):
    words = [(1,)] if test((1,)) else []
    while words and len(words[0]) < n:
        longer = [(*word, x) for word in words for x in Alphabet(alphabet).letters]
        if not (longer := [w for w in longer if test(w) and brute_force.obeys(w, alphabet)]):
            break
        words = longer
    return set(words)


def factors(word, size):
    return {word[i : i + size] for i in range(len(word) - size + 1)}


@pytest.mark.parametrize("alphabet", ["01", "pm1"])
def test_the_longest_balanced_words(alphabet, brute_force):
    def is_balanced(word):
        counts = ([f.count(1) for f in factors(word, k)] for k in range(1, len(word)))
        return all(max(found) - min(found) <= 1 for found in counts)

    result = longest_words(alphabet, balanced=True)
    assert (result.complete, result.length, result.more) == (True, 10, False)
    assert set(map(tuple, result.words)) == longest(brute_force, alphabet, is_balanced, 99)


@settings(max_examples=40)
@given(st.sampled_from(["01", "pm1"]), st.data())
def test_forbidden_factors_match_brute_force(brute_force, alphabet, data):
    factor = st.lists(st.sampled_from(Alphabet(alphabet).letters), min_size=1, max_size=5)
    avoid = data.draw(st.lists(factor.map(tuple), min_size=1, max_size=3))
    expected = longest(
        brute_force, alphabet, lambda w: not any(f in factors(w, len(f)) for f in avoid), 15
    )
    result = longest_words(alphabet, 15, avoid=avoid, limit=1000)
    assert set(map(tuple, result.words)) == expected
    assert result.length == max(map(len, expected), default=0)
    assert result.complete == (result.length < 15)


def test_a_formula(brute_force):
    result = longest_words("01", where=lambda ones: z3.AtMost(*ones, 4), limit=1000)
    assert result.complete
    assert set(map(tuple, result.words)) == longest(brute_force, "01", lambda w: sum(w) <= 4, 99)


def test_a_prefix():
    assert longest_words("01", prefix="111").to_json()["words"] == []
    result = longest_words("pm1", 40, prefix="+--+-", limit=2)
    assert (result.complete, result.more, len(result.words)) == (False, True, 2)
    assert all(str(word).startswith("+--+-") for word in result.words)
    with pytest.raises(InputError, match="at least 5"):
        longest_words("pm1", 4, prefix="+--+-")


def test_a_time_out_is_not_an_answer():
    result = longest_words("01", balanced=True, timeout=1e-9)
    assert (result.complete, result.stopped) == (False, "the time ran out")
