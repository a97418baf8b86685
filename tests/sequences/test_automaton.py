from fractions import Fraction
from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import Automaton, InputError, LimitError, MorphicSequence, Morphism, Terms
from apwen_sym.sequences.coding import apply_coding
from apwen_sym.sequences.streams import FunctionSequence, Stream


@st.composite
def tables(draw):
    """Tables to which leading zeros make no difference, in either order."""
    size, base = draw(st.integers(1, 5)), draw(st.integers(2, 4))
    order = draw(st.sampled_from(["msd", "lsd"]))
    outputs = [draw(st.sampled_from([0, 1, -1, 300])) for _ in range(size)]
    rows = [[draw(st.integers(0, size - 1)) for _ in range(base)] for _ in range(size)]
    for q, row in enumerate(rows):
        if (q == 0) if order == "msd" else (outputs[row[0]] != outputs[q]):
            row[0] = q
    return rows, outputs, order


def run(rows, outputs, order, n):
    base = len(rows[0])
    digits = [n // base**i % base for i in range(70)]
    state = 0
    for digit in reversed(digits) if order == "msd" else digits:
        state = rows[state][digit]
    return outputs[state]


@given(tables())
def test_terms_are_those_of_the_definition(table):
    rows, outputs, order = table
    automaton = Automaton(rows, outputs, order=order)
    terms = automaton.array(200_000)
    for n in [*range(30), 65_535, 65_536, 131_073, 199_999]:
        assert terms[n] == automaton.term(n) == run(*table, n)
    assert automaton.term(2**64 + 5) == run(*table, 2**64 + 5)


@given(tables())
def test_other_forms_have_the_same_terms(table):
    automaton = Automaton(*table[:2], order=table[2])
    terms = automaton.prefix(1024)
    assert automaton.letters == set(terms)
    assert automaton.minimal().prefix(1024) == automaton.to_morphic().prefix(1024) == terms


@given(tables())
def test_a_redundant_copy_has_the_same_minimal_automaton(table):
    rows, outputs, order = table
    size = len(rows)
    doubled = [
        [r + size * (copy ^ (d == 1)) for d, r in enumerate(row)] for copy in (0, 1) for row in rows
    ]
    one, two = Automaton(rows, outputs, order=order), Automaton(doubled, outputs * 2, order=order)
    assert len({one.minimal(), two.minimal()}) == 1


def test_minimal_automata_tell_late_differences():
    def single_one(length):
        rows = [[0, 1], *([q + 1, length + 1] for q in range(1, length + 1)), [length + 1] * 2]
        return Automaton(rows, [0] * length + [1, 0]).minimal()

    assert single_one(60).term(2**59) == 1
    assert single_one(60) != single_one(61)


@pytest.mark.parametrize(
    ("rules", "coding"),
    [
        ("a->ab,b->ba", "a->110,b->011"),
        ("a->ab,b->ba,c->c", None),
        ("a->abc,b->ac,c->b", "a->011,b->01,c->0"),
        ("a->abab,b->", "a->1,b->0"),
        ("a->acb,b->bca,c->", "a->1,b->0,c->"),
    ],
)
def test_from_morphic_keeps_the_terms(rules, coding):
    sequence = MorphicSequence(rules, coding=coding)
    assert Automaton.from_morphic(sequence).prefix(500) == sequence.prefix(500)


def test_the_fibonacci_word_has_no_automaton():
    with pytest.raises(InputError, match="no automaton is known"):
        Automaton.from_morphic(MorphicSequence("1->10,0->1"))


def test_a_first_state_without_a_loop_is_fine_if_zeros_are_harmless():
    assert Automaton([[1, 2], [1, 2], [2, 0]], [1, 1, -1]).prefix(8) == [1, -1, -1, 1, -1, 1, 1, -1]


@pytest.mark.parametrize(
    ("rows", "outputs", "order", "cause"),
    [
        ([[1, 0], [0, 1]], [0, 1], "msd", "leading zeros"),
        ([[1, 2], [1, 1], [2, 2]], [0, 0, 1], "msd", "leading zeros"),
        ([[0, 1], [0, 1]], [0, 1], "lsd", "leading zeros"),
        ([[0, 2], [1, 0]], [0, 1], "msd", "outside"),
        ([[0, -1], [1, 0]], [0, 1], "msd", "outside"),
        ([[0, 1], [1]], [0, 1], "msd", "each digit"),
        ([[0]], [0], "msd", "each digit"),
        ([[0, 0]], [0, 1], "msd", "one for each state"),
        ([[0, 0.0]], [0], "msd", "integer"),
        ([0, 1], [0, 1], "msd", "list of rows"),
        ([[0, 0]], [0], "big", "order"),
    ],
)
def test_bad_tables_are_refused(rows, outputs, order, cause):
    with pytest.raises(InputError, match=cause):
        Automaton(rows, outputs, order=order)


def test_an_exponential_reversal_is_refused(monkeypatch):
    for module in ("tables", "uniform"):
        monkeypatch.setattr(f"apwen_sym.sequences.{module}.MAX_TRANSITIONS", 10**4)
    rows = [[q + 1, q + 1] for q in range(30)] + [[31, 32], [31, 31], [32, 32]]
    with pytest.raises(LimitError, match="reversing"):
        Automaton(rows, [0] * 32 + [1], order="lsd").to_morphic()


def test_an_iterator_can_be_read_again_and_is_not_overdrawn():
    source = count()
    stream = Stream(n % 3 % 2 if n < 500 else Fraction(n, 2) for n in source)
    assert stream.prefix(10) == stream.prefix(10) == [0, 1, 0, 0, 1, 0, 0, 1, 0, 0]
    assert stream.prefix(502)[-3:] == [1, 250, Fraction(501, 2)]
    assert next(source) == 502


def test_an_iterator_that_gave_a_float_never_skips_it():
    stream = Stream(iter([1, 0.5, 1, 0, 1, 1, 0]))
    for _ in range(2):
        with pytest.raises(InputError, match="not exact"):
            stream.prefix(3)


@pytest.mark.parametrize("coding", ["0->1,1->-1", "0->10,1->11", "0->1,1->100"])
def test_a_coding_acts_alike_on_every_kind_of_sequence(coding):
    coding = Morphism(coding)
    bits = [n.bit_count() % 2 for n in range(64)]
    for source in (
        Terms(bits),
        MorphicSequence("0->01,1->10"),
        Automaton([[0, 1], [1, 0]], [0, 1]),
        Automaton([[0, 1], [1, 0]], [0, 1], order="lsd"),
        FunctionSequence(lambda n: n.bit_count() % 2),
        Stream(bits),
    ):
        assert tuple(islice(apply_coding(source, coding), 64)) == coding(bits)[:64]
