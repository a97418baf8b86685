"""apwen wall, and the table of apwen hankel --shift A..B."""

import pytest

from apwen_sym import hankel_determinants, read_sequence
from apwen_sym.hankel.definition import hankel_determinant


def test_a_proof_with_its_files(apwen, tmp_path):
    proof, automaton = tmp_path / "proof.json", tmp_path / "W.txt"
    files = ("--certificate", proof, "--walnut", automaton)
    run = apwen("wall", "rueppel", "--mod", 2, "--at", "1,2^300-1", *files, "--json")
    expected = {"verdict": "proved", "base": 2, "largest_window": "unbounded", "value": 1}
    assert (run.status, run.json | expected) == (0, run.json)
    assert (run.json["certificate"], run.json["tiles"] > 0) == (str(proof), True)
    assert run.json["windows"][1] == {"order": 1, "shift": 4, "side": 3, "whole": True}
    assert automaton.read_text().startswith("msd_2 msd_2\n")
    replay = apwen("certificate", "check", proof)
    assert (replay.status, "assumes frame-theorem" in replay.out) == (0, True)


def test_without_a_proof_no_file_is_written(apwen, tmp_path):
    files = ("--certificate", tmp_path / "proof.json", "--walnut", tmp_path / "W.txt")
    run = apwen("wall", "1->10,0->1", "--mod", 3, "-n", 9, "--at", "40,7", *files, "--json")
    assert (run.status, run.json["verdict"], run.json["certificate"]) == (3, "bounded", None)
    assert (
        run.json["value"] == hankel_determinant(read_sequence("fibonacci").prefix(99)[7:], 40) % 3
    )
    assert (list(tmp_path.iterdir()), run.err.count("\n")) == ([], 2)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (("1,0,0,1,1,0,1", "--mod", 2), 0, "all that the 7 terms determine"),
        (("1,0,0,1,1,0,1", "--mod", 2, "-n", 2), 3, "first 2 orders and 7 shifts"),
        (("1,0,0,1", "--mod", 2, "--at", "3,0"), 0, "H_3 with shift 0 is not known"),
        (("cantor", "--mod", 3, "--work", 0, "--at", "10^100,0"), 3, "is not known"),
        (("thue-morse", "--mod", 2), 0, "both signs are 1"),
        (("rueppel", "--mod", 2, "--format", "latex"), 0, r"\begin{theorem}"),
        (("cantor", "--mod", 3, "--timeout", 1e-9), 3, "undecided"),
        (("cantor",), 2, "modulo a prime"),
        (("cantor", "--mod", 4), 2, "prime"),
        (("cantor", "--mod", 3, "--at", 5), 2, "an order and a shift"),
        (("cantor", "--mod", 3, "--at", "5,-1"), 2, "starts at shift 0"),
        (("1,t,2", "--mod", 3), 2, "t"),
        (("1,1/3,2", "--mod", 3), 2, "1/3"),
        (("a->ab,b->ba", "--mod", 3), 2, "coding"),
    ],
)
def test_what_is_said(apwen, arguments, status, words):
    run = apwen("wall", *arguments)
    assert (run.status, words in run.out + run.err) == (status, True), run


@pytest.mark.parametrize("modulus", [None, 2, 5, 6, 2**61 - 1])
def test_a_table_of_shifts(apwen, modulus):
    options = () if modulus is None else ("--mod", modulus)
    run = apwen("hankel", "motzkin", "--shift", "-3..4", "-n", 7, *options, "--json")
    terms = [0, 0, 0, *read_sequence("motzkin").prefix(20)]
    exact = {k: [hankel_determinant(terms[k + 3 :], n) for n in range(1, 8)] for k in range(-3, 5)}
    assert run.json["rows"] == [
        {"shift": k, "determinants": [h % modulus if modulus else h for h in column]}
        for k, column in exact.items()
    ]


@pytest.mark.parametrize("shifts", ["-30..-28", "100000..100002"])
def test_a_table_far_from_shift_0(apwen, shifts):
    for row in apwen("hankel", "cantor", "--shift", shifts, "--mod", 3, "--json").json["rows"]:
        assert row["determinants"] == hankel_determinants(
            "cantor", 20, modulus=3, shift=row["shift"]
        )


@pytest.mark.parametrize(
    ("options", "end"),
    [
        ((), "n  k=0   k=1\n1    1     2\n2   -3  -1/2\n"),
        (("--format", "csv"), "n,k=0,k=1\n1,1,2\n2,-3,-1/2\n"),
        (("--format", "latex"), "$2$ & $-3$ & $-\\frac{1}{2}$ \\\\\n\\end{tabular}\n"),
        (("--format", "csv", "--normalized"), "2,-3/2,-1/4\n"),
        (("--format", "bfile", "--valuations"), "from 0 to 1\n1 0\n2 0\n3 1\n4 -1\n"),
    ],
)
def test_a_table_in_each_format(apwen, options, end):
    assert apwen("hankel", "1,2,1,1/4", "--shift", "0..1", *options).out.endswith(end)


def test_a_table_of_a_list_has_what_the_terms_determine(apwen):
    run = apwen("hankel", "1,t,t^2+t", "--shift", "0..1", "--format", "csv")
    assert run.out == "n,k=0,k=1\n1,1,t\n2,t,\n"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--shift", "5..2"), "empty"),
        (("--shift", "2-5"), "write 2..5"),
        (("--shift", "0..10^7"), "limited"),
        (("--shift", "0..10^30"), "limit"),
        (("--shift", "0..2", "--plot", "a.png"), "plot wall"),
        (("--shift", "0..2", "--normalized", "--valuations"), "one quantity"),
    ],
)
def test_a_faulty_range_is_refused(apwen, options, words):
    run = apwen("hankel", "catalan", *options)
    assert (run.status, words in run.err) == (2, True), run
