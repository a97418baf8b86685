import subprocess
import sys

import pytest


def test_count(apwen):
    assert apwen("count", "6..7", "10^18+9", "65537", "2^32+1", "--json").json["counts"] == [
        {"p": 6, "count": 0, "log2": None},
        {"p": 7, "count": 0, "log2": None},
        {"p": 10**18 + 9, "count": 16, "log2": 4},
        {"p": 65537, "count": 2**2048, "log2": 2048},
        {"p": 2**32 + 1, "count": None, "log2": 2**26},
    ]
    assert apwen("count", 8, 65537).out == "N_8 = 1\nN_65537 = 2^2048\n"


def test_list(apwen):
    assert apwen("list", 3).out == "product:++-\nproduct:+--\n"
    assert apwen("list", 3, "--limit", 1, "--json").json == {
        "p": 3,
        "substitutions": ["++-"],
        "complete": False,
    }
    assert apwen("list", 3, "--limit", 2, "--json").json["complete"]
    assert apwen("list", 7, "--json").json["substitutions"] == []
    none = apwen("list", 7)
    assert (none.status, none.out) == (0, "")
    assert "No type II" in none.err


def test_listed_lines_are_proved(apwen):
    lines = apwen("list", 15).out.split()
    assert [apwen("check", line).status for line in lines] == [0] * 16


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_list_into_a_pipe_that_closes(flags):
    command = [sys.executable, "-m", "apwen_sym", "list", "65537", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"++-" in process.stdout.read(100)
        process.stdout.close()
        assert process.wait(timeout=60) == 141
        assert process.stderr.read() == b""


def test_tau(apwen, tmp_path):
    result = apwen("tau", 9, "--json", "--plot", tmp_path / "tau.svg").json
    assert (result["cycles"], result["mu"], result["count"]) == ([[0, 1, 3, 7, 6, 4], [2, 5]], 6, 4)
    assert "<svg" in (tmp_path / "tau.svg").read_text()
    assert apwen("tau", 7).out.endswith("cycles: 2, of odd length: 2, μ(7) = 3, N_7 = 0\n")


@pytest.mark.parametrize(
    "line",
    [
        "count",
        "count 1",
        "count -3",
        "count 2.5",
        "count nine",
        "count 9=2",
        "count 9..2",
        "count 2..",
        "count 2...9",
        "count 2..10^9",
        "count 9^9^9",
        "list 1",
        "list 2..5",
        "list 9 --limit=-1",
        "list 10^18+9 --json",
        "tau 1",
        "tau 8",
        "tau 10^18+9",
    ],
)
def test_bad_arguments(apwen, line):
    result = apwen(*line.split())
    assert (result.status, result.out, len(result.err.splitlines())) == (2, "", 1)
