"""Proposition 7.1 from the definition of a Sturmian sequence by its factors."""

from itertools import product

import pytest

from apwen_sym import Alphabet, named_sequence, paper_registry
from apwen_sym.criteria.terms import first_failure
from apwen_sym.proofs.paper import section7, words


def has_few_factors(word):
    text = "".join("ab"[letter == 1] for letter in word)
    return all(
        sum("".join(factor) in text for factor in product("ab", repeat=n)) <= n + 1
        for n in range(1, len(text) // 2 + 1)  # A longer factor has at most n + 1 places.
    )


@pytest.mark.parametrize("alphabet", Alphabet)
def test_the_prefixes_are_those_that_the_criterion_finds_among_all_words(alphabet):
    every = (word for n in range(1, 12) for word in product(alphabet.letters, repeat=n))
    expected = {
        word
        for word in every
        if word[0] != 0 and first_failure(word, alphabet) is None and has_few_factors(word)
    }
    found = section7.apwenian_prefixes(alphabet, 11, section7.sturmian_factors)
    assert sorted(found) == sorted(expected)
    assert max(map(len, found)) <= 10


def test_the_fibonacci_word_has_the_factors_of_a_sturmian_sequence():
    word = tuple(named_sequence("fibonacci").prefix(200))
    for n in range(1, 30):
        assert words.factor_count(word, n) == section7.sturmian_factors(n)


def test_a_bound_that_period_doubling_meets_keeps_its_prefixes():
    word = tuple(named_sequence("period-doubling").prefix(11))
    assert word in section7.apwenian_prefixes(Alphabet.BITS, 11, lambda n: 2 * n)


def test_the_proof_assumes_no_other_statement():
    evidence = paper_registry()["proposition-7.1"].proof()
    assert (evidence.status, evidence.assumes) == ("proved", ())
