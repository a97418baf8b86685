import json
import os
import subprocess
import sys
import threading
import time
from fractions import Fraction

import numpy as np
import pytest
import sympy

from apwen_sym import Evidence, InputError, Registry, Status, Theory, all_of, for_all, verify
from apwen_sym.proofs.registry import Slip


def holds(level):
    return for_all(range(level.pick(1, 2, 3)), lambda n: n < 9, bound="small n")


def fails(level):
    return for_all(range(9), lambda n: n < 3, bound="n < 9", name="n")


def proof(*assumes):
    return lambda: Evidence(Status.PROVED, "Z3", 1, assumes=assumes)


def run(timeout=None, **checks):
    registry = Registry("Test")
    for id, check in checks.items():
        registry.add(id, "Wording.", check=check)
    return verify(registry=registry, timeout=timeout)


def test_a_check_that_breaks_fails_alone():
    report = run(
        raises=lambda level: 1 / 0,
        dies=lambda level: os._exit(9),
        exits=lambda level: exit(0),
        wrong_type=lambda level: True,
        good=holds,
    )
    assert [result.status for result in report] == ["failed"] * 4 + ["bounded"]
    assert "ZeroDivisionError" in report["raises"].summary
    assert "status 9" in report["dies"].summary
    assert not report


def test_a_time_out_is_undecided():
    report = run(timeout=0.2, slow=lambda level: time.sleep(600))
    assert (report["slow"].status, report.passed) == ("undecided", False)


def test_a_counterexample_is_data():
    data = json.loads(json.dumps(run(false=fails).to_json()))["statements"][0]
    assert (data["status"], data["counterexample"], data["instances"]) == ("failed", {"n": 3}, 4)


def test_evidence_is_held_to_the_rules():
    report = run(
        empty=lambda level: for_all([], bool, bound="nothing"),
        hollow=lambda level: Evidence(Status.PROVED, "none"),
        unbounded=lambda level: Evidence(Status.BOUNDED, "direct", 5),
        two_faced=lambda level: Evidence(Status.PROVED, "direct", 5, counterexample={"n": 1}),
        circular=lambda level: proof("circular")(),
        overstated=lambda level: Evidence(Status.PROVED, "direct", 5, "n < 5"),
        wordless=lambda level: for_all([1], bool, bound=1),
    )
    assert [result.status for result in report] == ["undecided"] * 2 + ["failed"] * 5
    assert not any(report)


@pytest.mark.parametrize(
    ("part", "status"),
    [
        (Evidence("failed", "direct", 1), "failed"),
        (Evidence("undecided", "direct", 1), "undecided"),
        (Evidence(Status.PROVED, "direct", 1, counterexample={"n": 1}), "failed"),
        (Evidence(Status.PROVED, "direct", 0), "undecided"),
        (Evidence(Status.PROVED, "direct", 1, "n < 5"), "failed"),
        (Evidence(Status.BOUNDED, "direct", 1), "failed"),
    ],
)
def test_a_good_part_does_not_cover_for_a_bad_one(part, status):
    for good in (proof()(), for_all([1], bool, bound="n = 1")):
        assert all_of(good, part).status == status


@pytest.mark.parametrize(
    "answer", ["refuted", [False], (False for _ in "a"), None, for_all([0], bool, bound="n = 0")]
)
def test_a_test_must_answer_yes_or_no(answer):
    with pytest.raises(InputError, match="True or False"):
        for_all([1], lambda n: answer, bound="n = 1")


@pytest.mark.parametrize(("yes", "no"), [(np.True_, np.False_), (sympy.true, sympy.false), (2, 0)])
def test_other_libraries_say_yes_and_no(yes, no):
    evidence = for_all([yes, no], lambda answer: answer, bound="both")
    assert (evidence.status, evidence.instances) == ("failed", 2)


def test_evidence_cannot_be_asserted_by_accident():
    with pytest.raises(TypeError, match="passed"):
        assert fails(None)


def test_any_counterexample_comes_back_and_prints_in_a_line():
    big = 10**5000
    cases = {"int": big, "nested": {"h": [big]}, "ratio": Fraction(big, 3), "long": [1] * 10**5}
    cases |= {"lock": threading.Lock(), "lines": "a\nb"}
    report = run(
        **{
            id: lambda _, case=case: for_all([case], lambda _: False, bound="one")
            for id, case in cases.items()
        }
    )
    assert report["int"].evidence.counterexample == {"case": big}
    *lines, _ = str(report).splitlines()
    assert [len(line) < 600 and "counterexample: case" in line for line in lines] == [True] * 6


def test_a_rejected_step_is_not_shown_as_a_refutation():
    def gap(level):
        theory = Theory("gap")
        p = theory.integer("p")
        theory.assume("large", p > 1)
        return theory.prove(theory.goal("positive", p > 0)).evidence()

    assert run(gap=gap)["gap"].summary.startswith("gap.positive does not follow")


def test_what_a_check_prints_reaches_a_pipe():
    script = (
        "from apwen_sym import Registry, verify\n"
        "registry = Registry('Test')\n"
        "registry.add('a', 'W.', check=print)\n"
        "verify(registry=registry)"
    )
    # -E, since PYTHONUNBUFFERED would hide the loss.
    assert subprocess.check_output([sys.executable, "-E", "-c", script], text=True) == "standard\n"


def test_a_proof_needs_its_cross_check_and_its_assumptions_to_pass():
    registry = Registry("Test")
    registry.add("far", "W.", proof=proof("near"), depends_on=["near"])
    registry.add("near", "W.", proof=proof("false"), depends_on=["false"])
    registry.add("false", "W.", proof=proof(), check=fails)
    registry.add("true", "W.", proof=proof(), check=holds)
    report = verify(registry=registry, level="deep")
    assert [result.status for result in report] == ["undecided", "undecided", "failed", "proved"]
    assert report["true"].cross_check.instances == 3
    assert verify("near", registry=registry)["near"].summary == "assuming false"


def test_a_slip_that_cannot_be_shown_fails_its_statement():
    registry = Registry("Test")
    registry.add("a", "W.", check=holds, slips=[Slip("§1", "Off by one.", lambda: None)])
    assert verify(registry=registry)["a"].status == "failed"


def test_a_conjunction_is_as_weak_as_its_weakest_part():
    bounded = for_all([1], bool, bound="n = 1")
    assert all_of(proof("a")(), proof("b")()).assumes == ("a", "b")
    assert all_of(proof()(), bounded).status == "bounded"
    assert all_of(Evidence(Status.CITED, "none"), bounded).status == "bounded"
    assert all_of(Evidence(Status.PROVED, "Z3", 1, assumes="one-id")).assumes == ("one-id",)
    assert all_of().status == "undecided"
    assert all_of(bounded, for_all([], bool, bound="none"), fails(None)).counterexample == {"n": 3}


def test_the_registry_refuses_bad_entries():
    base = Registry("Base")
    base.add("old", "W.", check=holds)
    registry = Registry("Test", extends=base)
    registry.add("a", "W.", check=holds, depends_on=["b", "old"])
    for id, options, cause in [
        ("a", {"check": holds}, "already"),
        ("old", {"check": holds}, "already"),
        ("b", {"check": holds, "depends_on": ["a"]}, "circle"),
        ("c", {}, "neither"),
        ("c", {"proof": proof()()}, "do not call"),
        ("../c", {"check": holds}, "not an id"),
    ]:
        with pytest.raises(InputError, match=cause):
            registry.add(id, "W.", **options)
    with pytest.raises(InputError, match="'b', which is not registered"):
        verify(registry=registry)
    with pytest.raises(InputError, match="try old"):
        verify(["olde"], registry=base)
    with pytest.raises(InputError, match="no statement"):
        verify([], registry=base)
    with pytest.raises(InputError, match="quick, standard or deep"):
        verify(registry=base, level="fast")
