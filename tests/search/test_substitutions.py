from itertools import islice, product

import pytest

from apwen_sym import InputError, LimitError, MorphicSequence, named_sequence
from apwen_sym import search_substitutions as search
from apwen_sym.search import elimination, sat

ALPHABETS = ["01", "pm1"]
ENGINES = ["z3", "elimination"]
# The paper's table of N_p, for p = 2..19.
N_P = [1, 2, 1, 2, 0, 0, 1, 4, 0, 2, 0, 2, 0, 16, 1, 4, 0, 2]


def terms_of(result, n=2000):
    assert result.complete
    found = {tuple(found.sequence.prefix(n)) for found in result.sequences}
    assert len(found) == len(result.sequences)
    return found


def n_p(p):
    """Theorem 1.4, from the cycles of doubling modulo p."""
    if p % 2 == 0:
        return int(p & (p - 1) == 0)
    cycles = {frozenset(j * 2**i % p for i in range(p)) for j in range(1, p)}
    return 0 if any(len(cycle) % 2 for cycle in cycles) else 2 ** len(cycles)


@pytest.mark.parametrize("engine", ENGINES)
def test_equal_lengths_on_signs_give_n_p(engine):
    lengths = range(2, 34 if engine == "z3" else 65)
    results = [search("pm1", lengths=(p, p), engine=engine).run() for p in lengths]
    counts = [len(result.sequences) for result in results]
    assert counts[:18] == N_P
    assert counts == [n_p(p) for p in lengths]
    for result in results:
        assert result.complete
        assert all(f.verdict == "proved" and f.substitution.is_type_two for f in result.sequences)


@pytest.mark.parametrize("engine", ENGINES)
def test_equal_lengths_on_bits_give_period_doubling(engine):
    doubling = {tuple(named_sequence("period-doubling").prefix(2000))}
    for p in range(2, 65):
        found = terms_of(search("01", lengths=(p, p), engine=engine).run())
        assert found == (doubling if p & (p - 1) == 0 else set())


@pytest.mark.parametrize(("alphabet", "engine"), list(product(ALPHABETS, ENGINES)))
def test_two_letters_match_brute_force(alphabet, engine, brute_force):
    for lengths in product(range(2, 6), range(1, 6)):
        expected = {terms for *_, terms in brute_force.survivors(alphabet, lengths)}
        assert terms_of(search(alphabet, lengths=lengths, engine=engine).run()) == expected


@pytest.mark.parametrize(("alphabet", "engine"), list(product(ALPHABETS, ENGINES)))
def test_unequal_lengths_are_refuted_without_the_conjecture(alphabet, engine):
    result = search(alphabet, lengths=[range(10)] * 2, non_constant=True, engine=engine).run()
    assert (result.complete, result.sequences, result.engines) == (True, (), (engine,))
    assert "conjecture-7.2" not in result.assumes
    assert f"on the first {result.depth} terms" in str(result)


@pytest.mark.parametrize(("alphabet", "engine"), list(product(ALPHABETS, ENGINES)))
@pytest.mark.parametrize("lengths", [(0, 4), (5, 0), (1, 4), (4, 1), (3, 5), (6, 6), (1, 0)])
def test_no_fixed_point_outlives_the_depth(alphabet, engine, lengths, brute_force):
    """Here x = σ(x) need not come from iterating σ."""
    depth = search(alphabet, lengths=lengths, engine=engine).run().depth
    letters = (1, 0 if alphabet == "01" else -1)
    for one, other in product(*(product(letters, repeat=length) for length in lengths)):
        images, words = dict(zip(letters, (one, other), strict=True)), [(1,)]
        if 0 in lengths:
            words = [w for w in [((one + other) * depth)[:depth]] if w[0] == 1]
        while words and len(words[0]) < depth:
            longer = [(*word, letter) for word in words for letter in letters]
            words = [w for w in longer if sum(map(images.get, w), ())[: len(w)] == w]
            words = [w for w in words if brute_force.obeys(w, alphabet)]
        assert not any(brute_force.obeys(word, alphabet) for word in words)


def test_unequal_lengths_are_answered_at_any_size():
    for result in (
        search("01", lengths=(10**40, 7)).run(),
        search("pm1", max_length=10**30, non_constant=True).run(),
        search("pm1", lengths=(range(1, 10**30), 10**40)).run(),
    ):
        assert (result.complete, result.sequences, result.engines) == (True, (), ())
        assert result.assumes == (result.alphabet.criterion, "conjecture-7.2")
        assert "Conjecture 7.2" in str(result)
    assert search("01", lengths=(4, 4)).run().assumes == ("theorem-1.5",)
    assert search("01", lengths=(2, 3, 1)).run().assumes == ("theorem-1.5",)


@pytest.mark.parametrize("alphabet", ALPHABETS)
@pytest.mark.parametrize(
    "lengths", [(2, 2, 2), (3, 3, 3), (2, 1, 3), (3, 2, 2), (3, 2, 1)], ids=str
)
def test_three_letters_match_brute_force(alphabet, lengths, brute_force):
    expected = {terms for *_, terms in brute_force.survivors(alphabet, lengths)}
    assert terms_of(search(alphabet, lengths=lengths).run()) == expected


def test_at_most_three_letters():
    results = [search(alphabet, letters=3, length=2).run() for alphabet in ALPHABETS]
    assert [len(result.sequences) for result in results] == [3, 2]
    assert [len(found.substitution) for found in results[0].sequences] == [2, 3, 3]


def test_a_given_coding(brute_force):
    expected = {t for _, coding, t in brute_force.survivors("01", (2, 2, 2)) if coding == (1, 1, 0)}
    result = search("01", length=2, coding="x->1,y->1,z->0").run()
    assert terms_of(result) == expected
    assert {str(found.coding) for found in result.sequences} == {"x->1,y->1,z->0"}


def test_a_candidate_without_an_automaton_is_only_bounded(no_hidden_automata):
    result = search("01", lengths=(3, 1, 2)).run()
    assert "bounded" in {found.verdict for found in result.sequences}
    assert "1,000,000 terms" in str(result)


def test_sequences_are_distinct_across_lengths():
    assert len(terms_of(search("01", max_length=64).run())) == 1
    # Thue-Morse comes at 2, 4 and 8, and both sequences of length 3 come again at 9.
    assert len(terms_of(search("pm1", length=range(2, 10)).run())) == sum(N_P[:8]) - 4
    terms_of(search("01", letters=3, max_length=3).run())


@pytest.mark.parametrize("engine", ENGINES)
def test_false_candidates_are_never_listed(engine, monkeypatch):
    monkeypatch.setattr(sat, "FIRST_BLOCKS", 1)
    monkeypatch.setattr(elimination, "_TRIAL_EQUAL", 1)
    monkeypatch.setattr(elimination, "_TRIAL_UNEQUAL", 1)
    counts = [len(search("pm1", length=p, engine=engine).run().sequences) for p in range(2, 20)]
    assert counts == N_P
    assert terms_of(search("01", max_length=7, non_constant=True, engine=engine).run()) == set()


@pytest.mark.parametrize("engine", ENGINES)
def test_results_are_lazy(engine):
    question = search("pm1", length=255, engine=engine)
    assert len({str(found) for found in islice(question, 3)}) == 3
    result = question.run(limit=2)
    assert (result.complete, len(result.sequences)) == (False, 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_time_out_keeps_what_was_found(engine, monkeypatch):
    from apwen_sym.search import problem

    seen = []

    class Clock:
        time = staticmethod(lambda: 1000.0 * (len(seen) >= 3))

    monkeypatch.setattr(problem, "time", Clock)
    result = search("pm1", length=255, engine=engine).run(timeout=500, on_found=seen.append)
    assert (result.complete, result.sequences) == (False, tuple(seen))
    assert len(seen) == 3
    assert "incomplete" in str(result)


def test_a_time_out_is_not_a_refutation():
    result = search("pm1", length=7).run(timeout=1e-9)
    assert not result.complete
    assert "refuted" not in str(result)


@pytest.mark.parametrize(
    "family",
    [
        {"length": 9},
        {"length": 9, "engine": "z3"},
        {"letters": 4, "length": 3},
        {"lengths": [2] * 3},
    ],
)
def test_cubes_lose_nothing(family):
    question = search("pm1", **family)
    assert terms_of(question.run(cubes=20)) == terms_of(question.run())


def test_what_is_printed_parses_back():
    for alphabet in ALPHABETS:
        for found in [*search(alphabet, letters=3, length=3), *search(alphabet, length=4)]:
            data = found.to_json()
            assert MorphicSequence(data["substitution"], coding=data["coding"]) == found.sequence


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "exactly one"),
        ({"length": 2, "max_length": 3}, "exactly one"),
        ({"length": 1}, "at least 2"),
        ({"length": 2.0}, "integer"),
        ({"length": range(5, 2)}, "empty range"),
        ({"length": 3, "non_constant": True}, "cannot be non-constant"),
        ({"lengths": (3, 3), "non_constant": True}, "none is non-constant"),
        ({"lengths": (1, 1)}, "generate no sequence"),
        ({"lengths": 3}, "one for each letter"),
        ({"lengths": (3,)}, "at least 2"),
        ({"lengths": (3, -1)}, "at least 0"),
        ({"lengths": (2, 0, 2)}, "erasing"),
        ({"lengths": (1, 2, 2)}, "2 or more"),
        ({"lengths": (2, 2), "letters": 3}, "one for each letter"),
        ({"length": 2, "coding": "a->1,b->2"}, "to 1 or 0"),
        ({"length": 2, "coding": "a->0,b->1"}, "list first"),
        ({"length": 2, "engine": "cvc5"}, "engine must be"),
        ({"length": 2, "letters": 3, "engine": "elimination"}, "two letters"),
    ],
)
def test_bad_families(arguments, message):
    with pytest.raises(InputError, match=message):
        search("01", **arguments).run()


@pytest.mark.parametrize(
    "arguments",
    [
        {"length": 10**9},
        {"max_length": 10**30},
        {"lengths": (range(1, 10**30), range(5, 10**20))},
        {"max_length": 5000, "engine": "elimination"},
        {"lengths": (40_000, 30_000), "engine": "z3"},
        {"length": 2, "letters": 27},
    ],
)
def test_limits(arguments):
    with pytest.raises(LimitError):
        search("01", **arguments).run()
