"""The harness of the benchmarks repeats close comparisons and judges their median."""

import importlib
from itertools import count
from pathlib import Path

import pytest


@pytest.fixture
def harness(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    return importlib.import_module("harness")


@pytest.fixture
def calls():
    return []


@pytest.fixture
def side(harness, calls):
    """A measurement whose runs take these times."""

    @harness.repeatable
    def run(name, times):
        calls.append(name)
        return harness.Measurement(next(times), 10, "the result")

    return lambda name, *times: run(name, iter(times))


def test_close_sides_alternate_and_the_median_ratio_decides(harness, side, calls):
    ours, peer = side("ours", 2, 1, 1, 1, 1, 4, 1), side("peer", *[1.2] * 7)
    line = importlib.import_module("run")._line(harness.against("task", ours, "peer", peer, 1))
    assert calls == ["ours", "peer"] * 7
    assert line == (
        "| task | 1 s, 10 MB | peer: 1.2 s, 10 MB | 1.2 (0.3 to 1.2 in 7 runs) | no slower: met |"
    )


@pytest.mark.parametrize(
    ("ratio", "least", "rounds", "met"),
    [(3, 1, 1, True), (0.1, 1, 7, False), (999, 1000, 7, False), (3590, 1000, 1, True)],
)
def test_which_ratios_are_repeated(harness, side, ratio, least, rounds, met):
    row = harness.against("", side("ours", *[1] * 7), "peer", side("peer", *[ratio] * 7), least)
    runs = harness.runs_of(row)
    assert (len(runs.ours), len(runs.others), runs.met) == (rounds, rounds, met)


def test_goals_without_a_peer(harness, side):
    limit = harness.Row("", side("ours", 9, *[11] * 6), most=10)
    growth = harness.Row("", side("ours", 6, *[5] * 6), most=5.5, base=side("base", *[1] * 7))
    memory = harness.Row("", side("ours", 1), most=10, holds=False)
    absent = harness.against("", side("ours", 1), "peer", None, 1)
    found = [harness.runs_of(row).met for row in (limit, growth, memory, absent)]
    assert found == [False, True, False, None]


def test_long_rounds_are_five(harness, side, monkeypatch):
    monkeypatch.setattr(harness.time, "perf_counter", count(step=60).__next__)
    assert len(harness.runs_of(harness.Row("", side("ours", *[9] * 7), most=10)).ours) == 5
