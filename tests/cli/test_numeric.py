"""The commands hankel, jfraction, hfraction, pade, complexity and approximate."""

import hashlib
import shlex
import signal
import subprocess
import sys
import time
from fractions import Fraction

import pytest
from flint import arb

from apwen_sym import hankel_determinants, read_sequence


def test_determinants_as_json(apwen):
    assert apwen("hankel", "thue-morse", "-n", 4, "--json").json["determinants"] == [1, -2, 4, 8]
    assert apwen("hankel", "1,1/2,1/3,1/4", "--json").json["determinants"] == [1, "1/12"]
    assert apwen("hankel", "-++-+", "--mod", 6, "--json").json["determinants"] == [5, 4, 2]
    assert apwen("hankel", "1,1,2,5,14", "--shift", 2, "--json").json["determinants"] == [2, 3]


def test_added_columns(apwen):
    arguments = ("hankel", "rudin-shapiro", "-n", 3, "--normalized", "--valuations")
    data = apwen(*arguments, "--json").json
    assert (data["normalized"], data["valuations"]) == ([1, 0, -1], [0, None, 2])
    assert apwen(*arguments, "--format", "csv").out.splitlines() == [
        "n,H_n,H_n/2^(n-1),valuation",
        "1,1,1,0",
        "2,0,0,inf",
        "3,-4,-1,2",
    ]
    odd = apwen("hankel", "thue-morse", "-n", 3, "--normalized", "--mod", 2, "--format", "bfile")
    assert odd.out == "1 1\n2 1\n3 1\n"


@pytest.mark.parametrize("kind", ["table", "csv", "bfile", "json"])
def test_integers_past_pythons_limit_on_digits_go_in_and_out(kind, apwen, tmp_path):
    (tmp_path / "in.txt").write_text(f"0 1{'0' * 5000}\n1 3\n2 -7\n3 0\n4 2\n")
    (tmp_path / "out.txt").write_text(apwen("hankel", tmp_path / "in.txt", "--format", kind).out)
    expected = hankel_determinants([10**5000, 3, -7, 0, 2])
    assert list(read_sequence(tmp_path / "out.txt")) == expected


def test_the_published_b_file(apwen, shared_data):
    oeis = shared_data / "oeis"
    printed = apwen("hankel", oeis / "b010060.txt", "-n", 257, "--format", "bfile").out
    assert ["0", "1", *printed.split()] == (oeis / "b056887.txt").read_text().split()


def test_a_file_that_starts_at_another_index_earns_a_note(apwen, tmp_path):
    (tmp_path / "b.txt").write_text("1 1\n2 2\n3 5\n")
    result = apwen("hankel", tmp_path / "b.txt", "--json")
    assert result.json["determinants"] == [1, 1]
    assert "starts at index 1" in result.err


def test_j_fraction(apwen):
    data = apwen("jfraction", "thue-morse", "-n", 11, "--json").json
    assert (data["u"][:3], data["v"][-3:]) == ([1, -1, 1], [1, -3, "1/3"])
    assert (
        apwen("jfraction", "1,1,2,4,9", "--format", "csv").out == "j,v_(j-1),u_j\n1,1,-1\n2,1,-1\n"
    )


@pytest.mark.parametrize(
    ("command", "terms"),
    [("jfraction", [2, 1, 3, Fraction(1, 2), 5, 7]), ("hfraction", [0, 1, 1, 0, 1, 0, 0, 1])],
)
def test_the_way_back(command, terms, apwen, tmp_path):
    (tmp_path / "f.json").write_text(apwen(command, ",".join(map(str, terms)), "--json").out)
    assert list(read_sequence(apwen(command, tmp_path / "f.json", "--expand").out)) == terms


def test_an_h_fraction_says_what_became_of_the_remaining_terms(apwen):
    assert "gives all 8 terms" in apwen("hfraction", "0,1,1,2,3,5,8,13").out
    assert "do not determine the next level" in apwen("hfraction", "0,1,1,2,3,5,8,14").out


def test_pade(apwen):
    data = apwen("pade", "1,1,2,5,14", 1, 2, "--json").json
    assert (data["numerator"], data["denominator"]) == ([1, -2], [1, -3, 1])
    assert data["remainder"] == {"order": 4, "coefficient": 1}
    assert "f - P/Q = O(x^4): P/Q gives all 4 terms" in apwen("pade", "1,1,2,5", 1, 2).out


def test_complexity(apwen):
    data = apwen("complexity", "1101011110001", "--mod", 2, "--json").json
    assert (data["complexity"], data["minimal_polynomial"]) == (4, [1, 1, 0, 0, 1])
    assert "the terms admit others" in apwen("complexity", "0000010001", "--mod", 2).out
    assert apwen("complexity", "011", "--format", "bfile").out == "1 0\n2 2\n3 2\n"


@pytest.mark.parametrize(
    ("sequence", "status"), [("10111010", 0), ("paperfolding", 1), ("period-doubling", 3)]
)
def test_the_exit_status_of_the_test_for_a_perfect_profile(sequence, status, apwen):
    assert apwen("complexity", sequence, "--mod", 2, "--perfect").status == status
    assert apwen("complexity", sequence, "--mod", 2).status == 0


def test_approximate(apwen):
    data = apwen("approximate", "thue-morse", "-n", 2, "-m", 3, "--digits", 12, "--json").json
    # 2 - 4t, for the Thue–Morse constant t = 0.41245403364010759778... (OEIS A014571).
    assert arb(data["value"]).contains(2 - 4 * arb("0.41245403364010759778"))
    assert [row["m"] for row in data["approximations"]] == [0, 1, 2, 3]
    last = data["approximations"][-1]
    assert abs(arb(data["value"]) - arb(last["numerator"]) / last["denominator"]).overlaps(
        arb(last["error"])
    )


@pytest.mark.parametrize(
    "line", ["hankel cantor", "hankel cantor --mod 3", "hankel 1 -n 0", "complexity cantor"]
)
def test_plots(line, apwen, tmp_path):
    assert apwen(*line.split(), "--plot", tmp_path / "a.svg").status == 0
    assert "<svg" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hankel 1,2,3 -n 3", "needs 5 terms"),
        ("hankel 1,2.5,3", "float"),
        ("hankel 1,2,3 --mod 0", "at least 2"),
        ("hankel 1,2,3 --mod 3 --valuations", "drop --mod"),
        ("hankel 1,2,3 --json --format csv", "disagree"),
        ("hankel 1,2,3 --format bfile --valuations --normalized", "one sequence"),
        ("hankel 1,1/2,1/3 --format bfile", "only integers"),
        ("hankel thue-morse -n 20000 --plot a.gif", ".png"),
        ("jfraction rudin-shapiro", "H_2 = 0 over the rationals"),
        ("jfraction 1,2,3 -n 2", "needs 4 terms"),
        ("jfraction 1,2 --mod 9", "not prime"),
        ("jfraction 1,2 --format bfile", "--format csv"),
        ("jfraction f.json --expand -n 3", "no option but --json"),
        ("hfraction 0,0,1,1 -n 1", "at least 6 terms"),
        ("pade 1,0,1 1 1", "does not exist"),
        ("approximate product:+-+", "rational function"),
        ("approximate thue-morse -b 1", "at least 2"),
        ("approximate thue-morse -m 40", "lower the order or the depth"),
    ],
)
def test_bad_input_gets_one_line(line, message, apwen):
    result = apwen(*shlex.split(line))
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_ctrl_c_ends_a_run_of_many_minutes():
    bits = bytes(48 + byte % 2 for byte in hashlib.shake_128(b"long").digest(10**6))
    with subprocess.Popen(
        [sys.executable, "-m", "apwen_sym", "hankel", "-", "-n", "15000"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            # The pipe is smaller than this, so the write returns only once the command is reading.
            process.stdin.write(bits)
            process.stdin.close()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=60) == 130
            assert process.stdout.read() == process.stderr.read() == b""
        finally:
            process.kill()


def test_a_closed_standard_input_is_bad_input(apwen, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    for arguments in (["jfraction", "-", "--expand"], ["hankel", "-"]):
        result = apwen(*arguments)
        assert result.status == 2
        assert "closed" in result.err
