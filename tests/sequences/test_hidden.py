"""Automata hidden in substitutions of unequal lengths, and the answers that rest on them."""

import json
import random
from itertools import pairwise

import pytest

from apwen_sym import (
    Automaton,
    InputError,
    MorphicSequence,
    bits_to_signs,
    check,
    conjugate,
    hankel_pattern,
    minimal_equation,
    read_sequence,
    to_walnut,
    walnut_query,
)
from apwen_sym.sequences import blocks

APWENIAN = [
    ("a->aba,b->c,c->b", "a->1,b->0,c->1", 2),
    ("a->abc,b->b,c->ca", "a->1,b->1,c->0", 2),
    ("a->abcca,b->bab,c->abcc", "a->1,b->1,c->0", 4),
    ("a->ab,b->c,c->db,d->ccc", "a->1,b->-1,c->-1,d->1", 2),
    ("a->abc,b->bbd,c->c,d->d", "a->1,b->0,c->1,d->0", 2),
    # The 1 in each block of b stays in place, while the block's ends drift.
    ("a->ab,b->cbd,c->c,d->dcd", "a->1,b->1,c->0,d->0", 2),
]
OTHERS = [
    ("a->aca,b->d,c->b,d->c", None, 2),
    ("0->01,1->0110", None, 3),
    ("1->13,2->132,3->1322", None, 3),
    # The rates are √2, the cube root of 2, and 2 with a second root -2.
    ("a->ab,b->cc,c->b", None, 2),
    ("a->ab,b->c,c->d,d->bb", None, 2),
    ("a->ab,b->cccc,c->b", None, 4),
    # The border between b and d drifts, but both are 0.
    ("a->abdc,b->bbd,c->c,d->de,e->e", "a->1,b->0,c->1,d->0,e->0", 2),
    ("a->abda,b->c,c->b,d->d", {"a": [1], "b": [0], "c": [1], "d": []}, 2),
    ({"a": "abda", "b": "c", "c": "b", "d": ""}, None, 2),
]


@pytest.fixture(autouse=True)
def give_up_sooner(monkeypatch):
    monkeypatch.setattr(blocks, "MAX_WORK", 400_000)


def expanded(sequence, size):
    word = [sequence.start]
    while len(terms := [x for a in word for x in sequence.images[a]]) < size:
        word = [b for a in word for b in sequence.substitution[a]]
    return terms[:size]


@pytest.mark.parametrize(("rules", "coding", "base"), APWENIAN + OTHERS)
def test_the_automaton_gives_the_fixed_point(rules, coding, base):
    sequence = MorphicSequence(rules, coding=coding)
    automaton = Automaton.of(sequence)
    assert automaton.base == base
    assert automaton.prefix(3000) == expanded(sequence, 3000)
    assert all(automaton[n] == sequence[n] for n in (10**30, 2**99 - 2, 2**99 - 1, 3**70))


def test_whatever_is_found_in_random_rules_is_right(monkeypatch):
    monkeypatch.setattr(blocks, "MAX_WORK", 50_000)
    rng, found = random.Random(22), 0
    while found < 30:
        rules = {a: rng.choices(range(4), k=rng.randint(1, 3)) for a in range(4)}
        rules[0] = [0, *rules[0]]
        coding = {a: rng.choices((0, 1), k=rng.choice((1, 1, 1, 2))) for a in rules}
        sequence = MorphicSequence(rules, coding=coding)
        if sequence.as_hidden() and sequence.as_automaton():
            found += 1
            assert Automaton.of(sequence).prefix(1000) == expanded(sequence, 1000), sequence


def test_walnut_agrees_that_they_are_apwenian(walnut):
    sequences = {f"S{i}": MorphicSequence(r, coding=c) for i, (r, c, _) in enumerate(APWENIAN)}
    assert {check(sequence).verdict for sequence in sequences.values()} == {"proved"}
    answers = walnut(
        {name: to_walnut(sequence) for name, sequence in sequences.items()},
        [walnut_query(sequence, name=name) for name, sequence in sequences.items()],
    )
    assert [answers[f"apwenian_{name}"] for name in sequences] == ["true"] * len(sequences)


def test_a_failure_far_past_the_scan_is_found():
    """A 1 stands at each 2^j - 2, until the last of the letters that count j gives a 0."""
    chain = [f"s{j}" for j in range(30)]
    rules = {"a": ["a", "b", "s0"], "b": ["b", "b", "d"], "d": ["d"]}
    rules |= {x: [y] for x, y in pairwise([*chain, "d"])}
    coding = {"a": 1, "b": 0, "d": 0} | dict.fromkeys(chain, 1)
    verdict = check(rules, coding=coding)
    assert (verdict.verdict, verdict.index) == ("refuted", 2**31 - 2)


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("a->aab,b->b", "in base 2 did not close"),
        ("a->abb,b->a", "in base 2 did not close"),
        ("a->ab,b->a", "about 1.6180, is irrational"),
        ("a->ab,b->bc,c->c", "only polynomially"),
        ({a: [0, a + 1] if a < 70 else [0] for a in range(71)}, "more than 64 letters"),
        ({0: [0] * 30_000 + [1], 1: [0]}, "more than 20,000 letters"),
    ],
)
def test_where_none_is_found_the_reason_is_given(rules, reason):
    with pytest.raises(InputError, match=reason):
        Automaton.of(MorphicSequence(rules)[1::2])


def test_a_bounded_verdict_says_why():
    verdict = check("a->ab,b->cab,c->a", coding="a->1,b->0,c->1", terms=3)
    assert verdict.verdict == "bounded"
    assert "irrational" in verdict.notes[0]


@pytest.mark.parametrize(
    "made", [lambda x: x, lambda x: x[::2], lambda x: x.residues(2), conjugate, bits_to_signs]
)
def test_nothing_rests_on_an_automaton_that_the_checker_has_not_passed(made, monkeypatch):
    minimise = blocks.minimise

    def spoilt(rows, outputs):
        rows, outputs = minimise(rows, outputs)
        return rows, [*outputs[:-1], 1 - outputs[-1]]

    monkeypatch.setattr(blocks, "minimise", spoilt)
    rules, coding, _ = APWENIAN[4]
    assert made(MorphicSequence(rules, coding=coding)).as_automaton() is None


def test_a_certificate_starts_from_the_rules_or_the_verdict_says_that_it_does_not():
    source = MorphicSequence("z->zz,c->b,a->aba,b->c", start="a", coding="a->3,b->2,c->5")
    verdict = check(source, modulus=2)
    data = json.loads(verdict.certificate)
    assert (data["letters"], data["words"], verdict.notes) == (["a", "c", "b"], [[1], [1], [0]], ())
    verdict = check(bits_to_signs(source.residues(2)))
    assert json.loads(verdict.certificate)["format"] == "apwen-closure"
    assert "starts from the automaton" in verdict.notes[0]


def test_it_has_an_equation_and_a_pattern():
    doubling = read_sequence("a->aba,b->c,c->b", coding="a->1,b->0,c->1")
    assert minimal_equation(doubling, 2).rows == minimal_equation("period-doubling", 2).rows
    assert hankel_pattern(doubling, modulus=2).verdict == "proved"
