"""The certificate that starts from a substitution of unequal lengths."""

import json
import random

import pytest

from apwen_sym import Automaton, CertificateError, MorphicSequence, check
from apwen_sym.certificates.loader import Budget
from apwen_sym.certificates.morphic import replay, verify_passage
from apwen_sym.errors import GrowthError

DOUBLING = "a->aba,b->c,c->b", "a->1,b->0,c->1"
DRIFTING = "a->abc,b->bbd,c->c,d->d", "a->1,b->0,c->1,d->0"
CUT = "a->ab,b->cbd,c->c,d->dcd", "a->1,b->1,c->0,d->0"


def certificate(rules, coding):
    return json.loads(check(rules, coding=coding).certificate)


def numbers(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        if isinstance(data[key], list):
            yield from numbers(data[key])
        elif isinstance(data[key], int):
            yield data, key


def test_the_claim_names_the_users_letters_and_start():
    claim = replay(json.dumps(certificate("y->z,x->xyx,z->y", "x->1,y->0,z->1")))
    assert claim.startswith(
        "the fixed point of x->xyx,y->z,z->y that starts with x, under x->1,y->0"
    )


@pytest.mark.parametrize("source", [DOUBLING, DRIFTING, CUT])
def test_a_changed_number_is_rejected_or_leaves_a_true_claim(source):
    data, accepted = certificate(*source), 0
    for holder, key in numbers(data):
        for change in 1, -1:
            holder[key] += change
            try:
                replay(json.dumps(data))
            except CertificateError:
                pass
            else:
                accepted += 1
                rules, words = dict(enumerate(data["rules"])), dict(enumerate(data["words"]))
                terms = MorphicSequence(rules, coding=words).prefix(2000)
                assert terms == Automaton(data["transitions"], data["outputs"]).prefix(2000)
            holder[key] -= change
    assert accepted < 10


def test_the_facts_of_one_substitution_prove_no_other_sequence():
    rng, data = random.Random(1), certificate(*DRIFTING)
    terms, accepted = Automaton(data["transitions"], data["outputs"]).prefix(500), 0
    for _ in range(200):
        rules = [rng.sample(image, len(image)) for image in data["rules"]]
        try:
            verify_passage(rules, data["words"], data, Budget(10**6).spend)
        except CertificateError:
            continue
        accepted += 1
        coding = dict(enumerate(data["words"]))
        assert MorphicSequence(dict(enumerate(rules)), coding=coding).prefix(500) == terms
    assert 0 < accepted < 100


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"recurrence": [0, 2]}, "recurrence is false"),
        ({"rules": [[1, 0, 0], [2], [1]]}, "does not start with its own"),
        ({"words": [[], [], []]}, "finite"),
        ({"facts": []}, "wrong form"),
        ({"facts": [[0, [0, 1], [0, 0], [1, 3], []]]}, "does not follow"),
        ({"outputs": [0, 1]}, "false at j = 0"),
        ({"transitions": [[1, 1], [0, 0]]}, "leading zeros"),
        ({"windows": [[0, 1, 0, 1, 0]]}, "is missing"),
        ({"letters": ["a", "a", "c"]}, "misnamed"),
        ({"letters": ["a", "b", "c,d->d"]}, "misnamed"),
        ({"letters": ["a", "b", "ε"]}, "misnamed"),
        ({"alphabet": "pm1"}, "foreign"),
    ],
)
def test_the_reason_is_given(change, message):
    with pytest.raises(CertificateError, match=message):
        replay(json.dumps(certificate(*DOUBLING) | change))


def test_the_cuts_are_held_to_the_users_rules():
    data = certificate(*CUT)
    assert (data["version"], certificate(*DRIFTING)["version"]) == (2, 1)
    data["rules"][1] = [2, 3, 1]
    with pytest.raises(CertificateError, match="a cut changes a block"):
        replay(json.dumps(data))


def test_a_small_file_cannot_ask_for_endless_work(monkeypatch):
    monkeypatch.setattr("apwen_sym.certificates.morphic.MAX_WORK", 10**5)
    with pytest.raises(GrowthError):
        replay(json.dumps(certificate(*DOUBLING) | {"power": 100}))
