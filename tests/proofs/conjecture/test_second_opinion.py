import random
from dataclasses import replace

import pytest

from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.conjecture import evidence
from apwen_sym.proofs.conjecture.smtlib import obligation
from apwen_sym.proofs.evidence import Level, Status


@pytest.fixture
def ask():
    pytest.importorskip("cvc5")
    return lambda leaf: evidence.ask_cvc5(obligation(leaf).smtlib)


def test_the_certificate_is_a_proof_from_the_two_criteria():
    found = evidence.certificate_evidence()
    assert (found.status, found.assumes) == (Status.PROVED, ("theorem-1.1", "theorem-1.5"))
    assert found.instances < 20_000
    assert checker.SHIPPED.stat().st_size < 100_000


@pytest.mark.parametrize("content", [b"apwen-conjecture 1\n", None])
def test_a_damaged_or_missing_certificate_fails(tmp_path, monkeypatch, content):
    monkeypatch.setattr(checker, "SHIPPED", tmp_path / "certificate.xz")
    if content:
        checker.SHIPPED.write_bytes(content)
    assert evidence.certificate_evidence().status is Status.FAILED
    assert evidence.second_opinion(Level.QUICK).status is Status.FAILED


@pytest.mark.usefixtures("ask")
def test_cvc5_refutes_a_sample():
    found = evidence.second_opinion(Level.STANDARD)
    assert (found.status, found.instances) == (Status.BOUNDED, 60)


def test_cvc5_refutes_a_leaf_with_each_rule(ask, leaves):
    examples = {
        (leaf.state.alphabet, rule, leaf.state.a, leaf.state.b): leaf
        for leaf in leaves
        for rule in [rule for rule, _ in leaf.equations] or ["empty"]
    }
    assert {key[1] for key in examples} >= {"erased", "equal", "prefix", "empty"}
    assert {ask(leaf) for leaf in examples.values()} == {"unsat"}


def test_the_scripts_do_not_refute_too_much(ask, leaves):
    for leaf in random.Random(4).sample([leaf for leaf in leaves if leaf.equations], 20):
        rest = tuple(line for line in leaf.equations if line[0] not in ("criterion", "prefix"))
        assert ask(leaf._replace(equations=rest)) == "sat"
        assert ask(leaf._replace(state=replace(leaf.state, region=()))) == "sat"


@pytest.mark.parametrize(("answer", "status"), [("sat", "failed"), ("unknown", "undecided")])
def test_only_unsat_passes(monkeypatch, answer, status):
    monkeypatch.setattr(evidence, "ask_cvc5", lambda _: answer)
    assert evidence.second_opinion(Level.QUICK).status == status
