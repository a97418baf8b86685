from functools import cache

import numpy as np
import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import Alphabet, InputError
from apwen_sym import search_substitutions as search
from apwen_sym.search.constraints import Avoid
from apwen_sym.search.problem import Candidate, Problem

FAMILIES = [("pm1", (3, 3)), ("pm1", (5, 5)), ("01", (4, 4)), ("01", (2, 2, 2)), ("01", (3, 3, 3))]
FAMILIES += [("pm1", (2, 2, 2)), ("01", (3, 2, 2))]


def rules(result):
    assert result.complete
    return {str(found) for found in result.sequences}


@pytest.fixture(scope="module")
def survivors(brute_force):
    return cache(lambda *family: list(brute_force.survivors(*family)))


def is_primitive(images):
    counts = np.array([[image.count(c) for c in range(len(images))] for image in images])
    return np.linalg.matrix_power(counts, 8).all()


@settings(max_examples=120)
@given(st.data())
def test_constraints_compose_as_brute_force_says(survivors, data):
    alphabet, lengths = data.draw(st.sampled_from(FAMILIES))
    values, size = Alphabet(alphabet).letters, len(lengths)
    names = values if size == 2 else "abc"
    letter, word = (
        st.integers(0, size - 1),
        st.lists(st.sampled_from(values), min_size=3, max_size=5),
    )
    kinds = ["prefix", "avoid", "images", "counts", "palindromic", "primitive"]
    left, asked = survivors(alphabet, lengths), {}
    for kind in data.draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=2, unique=True)):
        i, c, w = data.draw(letter), data.draw(letter), tuple(data.draw(word))
        t = data.draw(st.integers(0, lengths[i] - 1))
        if kind == "prefix":
            asked[kind], left = (1, *w[:2]), [s for s in left if s[2][1:3] == w[:2]]
        elif kind == "avoid":
            asked[kind] = [w]
            left = [s for s in left if all(s[2][n : n + len(w)] != w for n in range(2000))]
        elif kind == "images":
            asked[kind] = {names[i]: [names[c] if j == t else None for j in range(lengths[i])]}
            left = [s for s in left if s[0][i][t] == c]
        elif kind == "counts":
            asked[kind] = {(names[i], names[c]): range(t, t + 2)}
            left = [s for s in left if t <= s[0][i].count(c) <= t + 1]
        elif kind == "palindromic":
            asked[kind], left = True, [s for s in left if all(v == v[::-1] for v in s[0])]
        else:
            asked[kind], left = True, [s for s in left if is_primitive(s[0])]
    for engine in ["z3", "elimination"] if size == 2 else ["z3"]:
        result = search(alphabet, lengths=lengths, engine=engine, **asked).run()
        assert result.complete
        assert {tuple(f.sequence.prefix(2000)) for f in result.sequences} == {s[2] for s in left}


@pytest.mark.parametrize("engine", ["z3", "elimination"])
def test_constraints_as_text(engine):
    def found(**constraints):
        return rules(search("pm1", length=range(2, 6), engine=engine, **constraints).run())

    assert found(images={"+": "+?-"}) == {"+->++-,-->--+", "+->+--,-->-++"}
    assert found(images={-1: "-?1-1 -1"}) == {"+->++-++,-->--+--"}
    assert found(avoid=["+++", "---"]) == {"+->+-,-->-+"}
    assert found(prefix="+---", palindromic=True) == {"+->+---+,-->-+++-"}
    assert found(type_two=True) == found()


@pytest.mark.parametrize("engine", ["z3", "elimination"])
def test_a_long_prefix_picks_one_of_billions(engine):
    first = next(iter(search("pm1", length=255)))
    question = search("pm1", length=255, prefix=first.sequence.prefix(255), engine=engine)
    assert rules(question.run()) == {str(first)}


def test_a_factor_is_found_however_late():
    # The coding of 0->01, 1->21, 2->22 has 1s at the 2^k - 1, so 0^40 first occurs at 64.
    problem = Problem(Alphabet.BITS, tuple("abc"), (2, 2, 2), None)
    candidate = Candidate(((0, 1), (2, 1), (2, 2)), (0, 0, 1))
    assert not Avoid((1,) * 40).holds(problem, candidate)
    assert not Avoid((0, *(1,) * 63, 0)).holds(problem, candidate)
    assert Avoid((0, *(1,) * 62, 0)).holds(problem, candidate)
    assert len(rules(search("01", letters=3, length=2, avoid="0" * 300).run())) == 2


def test_formulas():
    everything = search("pm1", length=15).run().sequences

    def check(where, test):
        expected = {str(found) for found in everything if test(found)}
        assert 0 < len(expected) < len(everything)
        assert rules(search("pm1", length=15, where=where).run()) == expected

    check(lambda u: u.image(1, 4, -1), lambda f: f.substitution[1][4] == -1)
    check(lambda u: u.same(1, 3, -1, 4), lambda f: f.substitution[1][3] == f.substitution[-1][4])
    check(lambda u: u.term(1000, 1), lambda f: f.sequence.prefix(1001)[-1] == 1)
    check(
        [lambda u: [u.term(1, 1), u.term(3, 1)], lambda u: True],
        lambda f: f.sequence.prefix(4)[1::2] == [1, 1],
    )
    total = z3.Int("total")
    check(
        lambda u: [total == z3.Sum([z3.If(u.image(1, t, 1), 1, -1) for t in range(15)]), total > 0],
        lambda f: sum(f.substitution[1]) > 0,
    )


def test_formulas_on_a_coding(survivors):
    expected = {t for _, coding, t in survivors("01", (3, 2, 2)) if coding[1] == 0 and t[60] == 1}
    result = search("01", lengths=(3, 2, 2), where=lambda u: [u.code("b", 0), u.term(60, 1)]).run()
    assert expected
    assert {tuple(found.sequence.prefix(2000)) for found in result.sequences} == expected


def test_a_formula_that_z3_gives_up_on_is_undecided():
    x = z3.Real("x")
    question = search("pm1", length=3, where=lambda u: 2**x == 3)
    assert not question.run(timeout=5).complete
    with pytest.raises(InputError, match="cannot finish"):
        list(question)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"type_two": True}, "type II"),
        ({"prefix": "01"}, "start with 1"),
        ({"prefix": "+-"}, "not a letter here"),
        ({"prefix": 101}, "must be a word"),
        ({"avoid": [""]}, "at least 1"),
        ({"images": {1: "1?"}}, "has length 2"),
        ({"images": {"a": "1??"}}, "not a letter here"),
        ({"images": "1??"}, "dictionary"),
        ({"counts": {1: 2}}, "dictionary"),
        ({"counts": {(1, 0): -1}}, "at least 0"),
        ({"where": z3.Bool("x")}, "must be a function"),
        ({"where": lambda u: None}, "return a Z3 formula"),
        ({"where": lambda u: u.image(1, 3, 0)}, "no offset 3"),
        ({"where": lambda u: u.term(10**12, 0)}, "limit"),
        ({"where": lambda u: True, "engine": "elimination"}, "no Z3 formula"),
    ],
)
def test_bad_constraints(arguments, message):
    with pytest.raises(InputError, match=message):
        search("01", length=3, **arguments).run()
