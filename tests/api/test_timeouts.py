"""A time-out is undecided, in any thread, and nothing remembers it."""

import itertools
import os
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import apwen_sym as ap
from apwen_sym.hankel import multimodular
from apwen_sym.support import context

NO_TIME = 1e-9


@pytest.mark.parametrize(
    "call",
    [
        lambda **time: ap.hankel_determinants("paperfolding", 500, **time),
        lambda **time: ap.hankel_determinants("paperfolding", 500, modulus=2, **time),
        lambda **time: ap.hankel_valuations("thue-morse", 50, **time),
        lambda **time: ap.jfraction("thue-morse", 50, **time),
        lambda **time: ap.hfraction("cantor", 50, modulus=3, **time),
        lambda **time: ap.pade("thue-morse", 20, 20, **time),
        lambda **time: ap.linear_complexity("cantor", 500, modulus=5, **time),
        lambda **time: ap.to_walnut("paperfolding", slice="1::3", **time),
        lambda **time: ap.product_value("product:+--", 2, **time),
    ],
)
def test_a_function_without_a_verdict_raises_in_any_thread(call):
    with ThreadPoolExecutor(1) as pool, pytest.raises(ap.TimeLimitError, match="time-out"):
        pool.submit(call, timeout=NO_TIME).result()
    assert str(call(timeout=600)) == str(call())


@pytest.mark.parametrize("function", [ap.check, ap.minimal_equation, ap.hankel_pattern])
def test_a_verdict_is_undecided_and_is_not_remembered(function):
    sequence = ap.read_sequence("period-doubling", slice="1::3", modulus=2)
    result = function(sequence, timeout=NO_TIME)
    assert (result.verdict, result.certificate) == ("undecided", None)
    assert "time-out" in result.to_json()["reason"]
    assert str(result).startswith("undecided")
    fresh = ap.read_sequence("period-doubling", slice="1::3", modulus=2)
    assert function(sequence).to_json() == function(fresh).to_json()


def test_an_undecided_verdict_claims_no_order():
    verdict = ap.check(lambda n: (-1) ** n.bit_count(), terms=10**12, timeout=0.05)
    assert (verdict.verdict, verdict.holds_to, verdict.assumes) == ("undecided", 0, ())


def test_an_iterator_loses_no_term_to_a_time_out():
    signs = ap.read_sequence((-1) ** n.bit_count() for n in itertools.count())
    assert ap.check(signs, terms=10**12, timeout=0.05).verdict == "undecided"
    assert signs.prefix(400_000) == ap.named_sequence("thue-morse").prefix(400_000)


def test_the_threads_of_a_determinant_meet_the_deadline():
    def task(batch, report):
        try:
            context.checkpoint()
        except ap.TimeLimitError:
            return "late"

    with context.within(NO_TIME):
        found = multimodular._on_threads(task, [[3], [5]], 2, 1, lambda done, total: None)
        assert list(found) == ["late", "late"]


def test_progress_is_heard_by_its_own_caller():
    terms, heard = [random.Random(n).randrange(9) for n in range(199)], []
    ap.hankel_determinants(terms, progress=lambda done, total: heard.append((done, total)))
    assert heard[-1] == (199, 199)
    count = len(heard)
    ap.hankel_determinants(terms)
    assert len(heard) == count


@pytest.mark.parametrize(
    "line",
    [
        "check thue-morse",
        "terms thue-morse",
        "export thue-morse --to walnut",
        "equation paperfolding --mod 2",
        "hankel thue-morse",
        "jfraction thue-morse",
        "hfraction thue-morse",
        "pade thue-morse 2 2",
        "complexity thue-morse",
        "approximate thue-morse",
        "pattern paperfolding --mod 2",
    ],
)
def test_a_command_is_undecided(apwen, line):
    result = apwen(*line.split(), "--timeout", NO_TIME, "--json")
    assert (result.status, result.json["verdict"]) == (3, "undecided")
    result = apwen(*line.split(), "--timeout", NO_TIME)
    assert result.status == 3
    assert "undecided" in result.out + result.err


def test_waiting_for_input_counts(apwen, monkeypatch):
    silent, other_end = os.pipe()
    with open(silent) as stdin, open(other_end, "w"):
        monkeypatch.setattr(sys, "stdin", stdin)
        result = apwen("pattern", "-", "--mod", 3, "--timeout", 0.01, "--json")
    assert (result.status, result.json["verdict"], result.json["modulus"]) == (3, "undecided", 3)
