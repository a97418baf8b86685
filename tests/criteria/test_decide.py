import random
import tracemalloc
from itertools import count, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import (
    Alphabet,
    Automaton,
    InputError,
    LimitError,
    MorphicSequence,
    Terms,
    bits_to_signs,
    check,
    conjugate,
    extend_from_odd,
    named_sequence,
    read_sequence,
    signs_to_bits,
)
from apwen_sym.criteria.scan import scan
from apwen_sym.criteria.terms import BLOCK, first_failure
from apwen_sym.hankel.definition import hankel_determinant

THUE_MORSE = Automaton([[0, 1], [1, 0]], [1, -1])
APWENIAN = [
    THUE_MORSE,
    Automaton([[0, 1], [1, 0]], [1, -1], order="lsd"),
    Automaton([[0, 1], [0, 0]], [1, 0]),
    Automaton([[2, 1], [3, 0], [2, 2], [3, 3]], [1, 0, 1, 0], order="lsd"),
    Automaton([[0, 1, 1], [1, 0, 0]], [1, -1]),
    Automaton([[0, 1, 1], [1, 0, 0]], [1, -1], order="lsd"),
]


def least_failure(x, alphabet):
    """Theorems 1.1 and 1.5 as the paper states them."""
    for n in range((len(x) - 1) // 2):
        if alphabet == "01" and (x[n] - x[2 * n + 1] - x[2 * n + 2]) % 2 != 0:
            return n
        if alphabet == "pm1" and (x[n] + x[n + 1] - x[2 * n + 1] - x[2 * n + 2]) // 2 % 2 != 1:
            return n
    return None


def assert_agrees_with_terms(verdict, x):
    if verdict.alphabet == "01" and x[0] == 0:
        assert (verdict.verdict, verdict.index, verdict.order) == ("refuted", None, 1)
    elif (n := least_failure(x, verdict.alphabet)) is not None:
        assert (verdict.verdict, verdict.index, verdict.order) == ("refuted", n, n + 2)
        wanted = {n, n + (verdict.alphabet == "pm1"), 2 * n + 1, 2 * n + 2}
        assert verdict.involved == tuple((i, x[i]) for i in sorted(wanted))
    else:
        assert verdict.verdict != "refuted" or 2 * verdict.index + 2 >= len(x)


def flipped(automaton, position):
    """The same sequence but for one term: the product with an automaton that spots `position`."""
    base, digits = automaton.base, []
    while position:
        position, digit = divmod(position, base)
        digits.append(digit)
    msd = automaton.order == "msd"
    digits = digits[::-1] if msd else digits
    size = len(digits)

    def advance(i, digit):
        if digit == 0 and i == (0 if msd else size):
            return i
        return i + 1 if i < size and digit == digits[i] else size + 1

    width, total = len(automaton.outputs), sum(automaton.letters)
    states = list(product(range(size + 2), range(width)))
    rows = [
        [advance(i, d) * width + r for d, r in enumerate(automaton.transitions[q])]
        for i, q in states
    ]
    outputs = [
        total - automaton.outputs[q] if i == size else automaton.outputs[q] for i, q in states
    ]
    return Automaton(rows, outputs, order=automaton.order)


@pytest.mark.parametrize("alphabet", Alphabet)
def test_the_order_is_that_of_the_first_wrong_determinant(alphabet):
    for length in range(1, 10):
        for word in product(alphabet.letters, repeat=length):
            scale = 2 if alphabet == "pm1" else 1
            orders = range(1, (length + 1) // 2 + 1)
            wrong = [n for n in orders if hankel_determinant(word, n) // scale ** (n - 1) % 2 == 0]
            verdict = check(word, alphabet=alphabet)
            assert verdict.order == min(wrong, default=None)
            assert verdict.holds_to == min(wrong, default=len(orders) + 1) - 1
            assert verdict.finite
            assert_agrees_with_terms(verdict, word)


@pytest.mark.parametrize("name", ["thue-morse", "period-doubling"])
def test_a_flip_is_found_at_the_seams_between_blocks(name):
    terms = named_sequence(name).array(6 * BLOCK + 1)
    alphabet = Alphabet.of(terms[:3].tolist())
    assert first_failure(terms, alphabet) is None
    for position in [seam * BLOCK + step for seam in (1, 2, 4, 6) for step in range(-3, 1)]:
        changed = terms.astype(np.int64)
        changed[position] = sum(alphabet.letters) - changed[position]
        assert first_failure(changed, alphabet) == check(changed).index == (position - 1) // 2


@pytest.mark.parametrize("order", ["msd", "lsd"])
def test_random_automata_agree_with_their_terms(order):
    generator, outcomes = random.Random(1), set()
    for _ in range(1500):
        size, base = generator.randint(2, 5), generator.randint(2, 4)
        outputs = [1, *generator.choices(generator.choice([(0, 1), (1, -1)]), k=size - 1)]
        rows = [generator.choices(range(size), k=base) for _ in range(size)]
        for q, row in enumerate(rows):
            if (q == 0) if order == "msd" else (outputs[row[0]] != outputs[q]):
                row[0] = q
        automaton = Automaton(rows, outputs, order=order)
        verdict = check(automaton)
        count = 1000 if verdict.index is None else 2 * verdict.index + 3
        assert_agrees_with_terms(verdict, [automaton.term(n) for n in range(count)])
        outcomes.add(verdict.index)
    assert outcomes >= {None, 0, 1, 2, 3, 4}


@given(st.sampled_from(APWENIAN), st.integers(3, 300) | st.integers(2**59, 2**62))
def test_one_flipped_term_is_found_however_far(automaton, position):
    assert check(automaton).verdict == "proved"
    changed = flipped(automaton, position)
    verdict = check(changed)
    assert (verdict.index, verdict.method) == ((position - 1) // 2, "closure")
    assert position in dict(verdict.involved)
    assert all(changed.term(i) == value for i, value in verdict.involved)


@settings(max_examples=300)
@given(st.data())
def test_random_morphic_sequences_agree_with_their_terms(data):
    def word(letters, least):
        return data.draw(st.lists(st.sampled_from(letters), min_size=least, max_size=3))

    letters = data.draw(st.sampled_from([(1, 0), (1, -1)]))
    rules = {"a": ["a", *word("abc", 1)], "b": word("abc", 1), "c": word("abc", 1)}
    sequence = MorphicSequence(rules, coding={a: word(letters, 1) for a in "abc"})
    assert_agrees_with_terms(check(sequence), sequence.prefix(600))


@pytest.mark.parametrize(
    ("rules", "coding"),
    [
        ("1->10,0->11", None),
        ("+->+-,-->-+", "+->++,-->--"),
        ("a->a1,1->-1 1,-1->1 -1", "a->1,1->1,-1->-1"),
        ("1->10,0->11,2->2", None),
        ("a->acb,b->bca,c->", "a->1,b->-1,c->"),
        ("a->abc,b->ac,c->b", "a->+--,b->+-,c->+"),
    ],
)
def test_apwenian_morphic_sequences_are_proved(rules, coding):
    verdict = check(rules, coding=coding, terms=1)
    assert (verdict.verdict, verdict.method) == ("proved", "closure")
    assert_agrees_with_terms(verdict, MorphicSequence(rules, coding=coding).prefix(3000))


def test_an_automaton_with_many_needless_states_is_minimised_first(monkeypatch):
    monkeypatch.setattr("apwen_sym.criteria.decide._WINDOWS_BEFORE_MINIMISING", 100)
    generator = random.Random(2)
    noise = [[0, 1], *(generator.choices(range(60), k=2) for _ in range(59))]
    rows = [[2 * r + (q ^ d) for d, r in enumerate(row)] for row in noise for q in (0, 1)]
    verdict = check(Automaton(rows, [1, -1] * 60))
    assert verdict.certificate == check(THUE_MORSE).certificate


def test_a_closure_past_its_limit_is_no_proof(monkeypatch):
    monkeypatch.setattr("apwen_sym.criteria.closure.MAX_STEPS", 2)
    verdict = check(THUE_MORSE, terms=100)
    assert (verdict.verdict, verdict.certificate) == ("bounded", None)
    assert "limit" in str(verdict)


def test_two_letters_of_unequal_length_get_a_witness_past_the_bound():
    terms = named_sequence("thue-morse").prefix(5000)
    sequence = MorphicSequence({1: terms, -1: [-x for x in terms[:4001]]})
    verdict = check(sequence, terms=10)
    assert verdict.index > 2000
    assert_agrees_with_terms(verdict, sequence.prefix(2 * verdict.index + 3))


def test_bits_can_be_read_as_signs_but_not_the_reverse():
    assert check("0->01,1->10").order == 1
    assert check("0->01,1->10", alphabet="pm1").verdict == "proved"
    for source in ("01100", "0->011,1->001"):
        verdict = check(source, alphabet="pm1")
        assert_agrees_with_terms(verdict, [1, -1, -1, 1, 1])
    for source in ("thue-morse", "+--+", "1,1,1,-1", iter([1, -1, -1])):
        with pytest.raises(InputError, match="no bit"):
            check(source, alphabet="01")


@pytest.mark.parametrize("terms", [[1, 1, 1, 1, 5], [1, 0, 1, -1], [0, 2], [1] * 3 * BLOCK + [257]])
def test_a_stray_letter_is_an_error_even_after_a_failure(terms):
    with pytest.raises(InputError, match="neither bits"):
        check(terms)


def test_a_scan_says_how_far_it_went():
    def sign(n):
        return (-1) ** n.bit_count()

    infinite, ended = check(sign, terms=1000), check(map(sign, range(501)))
    assert (infinite.verdict, infinite.scanned, infinite.finite) == ("bounded", 1000, False)
    assert (ended.verdict, ended.scanned, ended.finite) == ("bounded", 501, True)
    assert check([1, -1, -1, 1, 1], terms=4).verdict == "bounded"
    with pytest.raises(InputError, match="no terms"):
        check(iter([]))


def test_a_scan_stops_soon_after_the_first_failure():
    indices = count()
    verdict = check((-1) ** (n.bit_count() + (n == 1001)) for n in indices)
    assert verdict.index == 500
    assert next(indices) < 2200


def test_a_scan_keeps_far_less_than_a_byte_for_each_term():
    tracemalloc.start()
    try:
        assert scan(named_sequence("thue-morse"), None, 2 * 10**8).verdict == "bounded"
        assert tracemalloc.get_traced_memory()[1] < 2 * 10**7
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("automaton", APWENIAN[::2])
@pytest.mark.parametrize("position", [None, 1, 2, 9, 1001, 2**60])
def test_constructions_take_the_verdict_of_their_source(automaton, position):
    source = automaton if position is None else flipped(automaton, position)
    signs = -1 in source.letters
    made = signs_to_bits(source) if signs else bits_to_signs(source, first=(-1, 1))
    before, after = check(source), check(made, terms=1)
    assert after.verdict == before.verdict
    assert_agrees_with_terms(after, made.prefix(2500))
    if position is None:
        assert (after.method, after.assumes) == ("closure", (after.alphabet.criterion,))
    else:
        assert after.order == before.order + (-1 if signs else 1)
    twice = conjugate(conjugate(made, alphabet=after.alphabet), alphabet=after.alphabet)
    assert check(twice, terms=1).order == after.order


def test_an_extension_is_proved_only_if_its_source_is_known_to_be_infinite():
    verdict = check(extend_from_odd("fibonacci"))
    assert (verdict.verdict, verdict.assumes) == ("proved", ("theorem-1.5", "example-7.4"))
    assert check(bits_to_signs(extend_from_odd("fibonacci"))).verdict == "proved"
    assert check(extend_from_odd(iter([1, 0] * 500))).scanned == 2001
    assert not verdict.notes
    assert extend_from_odd("101") == Terms([1, 1, 0, 0, 1, 1, 1])
    assert check(extend_from_odd("fibonacci"), alphabet="pm1").verdict == "refuted"


def test_a_construction_on_a_function_is_only_bounded():
    assert check(signs_to_bits(lambda n: (-1) ** n.bit_count()), terms=999).verdict == "bounded"
    with pytest.raises(InputError, match="neither 1 nor -1"):
        signs_to_bits("period-doubling")


def test_a_coded_algebraic_series_is_still_decided():
    catalan, thue_morse = "algebraic:x*f^2+f+1", "algebraic:(1+x)^3*f^2+(1+x)^2*f+x;0"
    assert check(catalan, coding="0->0,1->1").verdict == "proved"
    assert check(thue_morse, coding="0->-1,1->1").verdict == "proved"
    assert check(thue_morse, coding="0->1,1->0", alphabet="pm1").verdict == "proved"
    opposite = "algebraic:x*(f+1/(1+x))^2+f+1/(1+x)+1;0"
    assert check(opposite).order == 1
    assert check(conjugate(opposite)).verdict == "proved"


def test_a_verdict_is_not_mistaken_for_a_boolean():
    with pytest.raises(TypeError):
        bool(check("111"))


def test_an_extension_is_proved_only_if_its_source_is_sure_to_give_bits():
    def signs(n):
        return 7 if n == 5000 else (-1) ** n.bit_count()

    for source in [
        lambda n: 7 if n == 5000 else 1,
        signs_to_bits(signs),
        read_sequence("algebraic:f=x^4000;0", coding="0->0,1->7"),
        read_sequence("algebraic:f=x^4000;0", coding="0->0"),
    ]:
        extension = extend_from_odd(source)
        verdict = check(extension, terms=1000)
        assert (verdict.verdict, verdict.finite) == ("bounded", False)
        assert "Example 7.4" in verdict.notes[-1]
        assert check(bits_to_signs(extension), terms=1000).verdict == "bounded"
        with pytest.raises(InputError):
            check(extension)
    for source in [
        signs_to_bits("rudin-shapiro"),
        read_sequence("algebraic:x*f^3+f+1", coding="0->011,1->0"),
        conjugate(extend_from_odd("cantor")),
    ]:
        verdict = check(extend_from_odd(source))
        assert (verdict.verdict, verdict.notes) == ("proved", source.notes)


def test_a_scan_that_meets_a_limit_on_size_is_bounded_there(monkeypatch):
    monkeypatch.setattr("apwen_sym.definitions.system.MAX_BITS", 10**5)
    catalan = "term:binomial(2*n,n)/(n+1)"
    verdict = check(catalan, modulus=2)
    assert (verdict.verdict, verdict.finite) == ("bounded", False)
    assert 30 < verdict.scanned < 400
    assert "past a limit" in verdict.notes[-1]
    assert verdict.holds_to == check(catalan, modulus=2, terms=verdict.scanned).holds_to
    with pytest.raises(LimitError, match="ask for fewer"):
        check(catalan, modulus=2, terms=1000)
