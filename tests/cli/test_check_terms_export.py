import io
import subprocess
import sys

import pytest

from apwen_sym.certificates.closure import replay_closure


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (["thue-morse"], 0, ["proved", "pm1", None, None]),
        (["0 -> 01; 1 -> 10"], 1, ["refuted", "01", None, 1]),
        (["0->01,1->10", "--alphabet", "pm1"], 0, ["proved", "pm1", None, None]),
        (["-->-++,+->+--"], 0, ["proved", "pm1", None, None]),
        (["a->ab,b->aa", "--coding", "a->1,b->0"], 0, ["proved", "01", None, None]),
        (["cantor"], 1, ["refuted", "01", 3, 5]),
        (["fibonacci", "--terms", 1], 1, ["refuted", "01", 1, 3]),
        (["product:1-x-x^2"], 0, ["proved", "pm1", None, None]),
        (["algebraic:x*f^2+f+1"], 0, ["proved", "01", None, None]),
        (["algebraic:x*f^3+f+1"], 1, ["refuted", "01", 0, 2]),
        (["10111"], 0, ["bounded", "01", None, None]),
        (["-++-"], 0, ["bounded", "pm1", None, None]),
        (["1"], 0, ["bounded", "01", None, None]),
        (
            ["fibonacci", "--coding", "1->10111,0->1", "--terms", 5],
            3,
            ["bounded", "01", None, None],
        ),
    ],
)
def test_verdicts_and_exit_statuses(apwen, arguments, status, expected):
    result = apwen("check", *arguments, "--json")
    assert [result.json[key] for key in ("verdict", "alphabet", "index", "order")] == expected
    text = apwen("check", *arguments)
    assert result.status == text.status == status
    assert text.out.startswith(expected[0])


@pytest.mark.parametrize(
    "arguments",
    [
        ["check", "a->ab,b->ba"],
        ["check", "1,2,3"],
        ["check", "nowhere.txt"],
        ["check", "101", "--terms", 0],
        ["terms", "101", "-n", 4],
        ["terms", "thue-morse", "-n", 10**12],
        ["export", "fibonacci", "--to", "walnut"],
        ["export", "thue-morse", "--to", "walnut", "-n", 5],
        ["export", "1/2,1", "--to", "bfile"],
        ["export", "101", "--to", "bfile", "--query"],
    ],
)
def test_bad_input_is_one_line(apwen, arguments):
    result = apwen(*arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)


def test_a_certificate_is_saved_only_for_a_proof_by_closure(apwen, tmp_path):
    path = tmp_path / "proof.json"
    refuted = apwen("check", "cantor", "--certificate", path)
    assert (refuted.status, path.exists()) == (1, False)
    assert "not written" in refuted.err
    assert apwen("check", "thue-morse", "--certificate", path).status == 0
    assert "a->ab,b->ba" in replay_closure(path.read_text())


def test_the_offset_of_standard_input_is_reported(apwen, monkeypatch):
    def feed(*arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"1 1\r\n2 0\r\n3 1\r\n")))
        return apwen(*arguments)

    assert feed("check", "-", "--json").json["offset"] == 1
    assert "starts at index 1" in feed("check", "-").out
    printed = feed("terms", "-", "--json").json
    assert (printed["terms"], printed["offset"]) == ([1, 0, 1], 1)
    assert feed("export", "-", "--to", "bfile").out == "1 1\n2 0\n3 1\n"


@pytest.mark.parametrize("source", ["thue-morse", "rueppel", "a->a1,1->-1 1,-1->1 -1", "1/2,3,10"])
@pytest.mark.parametrize("n", [1, 2, 3])
def test_printed_terms_read_back(apwen, source, n):
    expected = apwen("terms", source, "-n", n, "--json")
    for text in (expected.out, apwen("terms", source, "-n", n).out):
        assert apwen("terms", text.strip(), "--json").json == expected.json


def test_export_to_walnut_and_back(apwen, tmp_path):
    path = tmp_path / "T.txt"
    source = ["0->01,1->10", "--to", "walnut", "--alphabet", "pm1", "--name", "T"]
    assert apwen("export", *source, "-o", path).out == ""
    assert apwen("terms", path, "-n", 4).out == "+--+\n"
    assert apwen("check", path, "--coding", "+->++,-->--").status == 0
    both = apwen("export", *source, "--json").json
    assert both["text"] == path.read_text()
    assert both["query"] + "\n" == apwen("export", *source, "--query").out


@pytest.mark.parametrize(("sequence", "more"), [("product:1-x-x^2", ""), ("thue-morse", "numpy")])
def test_check_loads_nothing_heavy(sequence, more):
    heavy = {"sympy", "z3", "networkx", "flint", more}
    code = (
        f"import sys; from apwen_sym.cli.app import main; main(['check', {sequence!r}]);"
        f"print(sorted({heavy} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.endswith("[]\n")


def test_an_error_can_quote_numbers_of_any_size(apwen):
    huge = "9" * 5000
    for arguments, quoted in [
        (["check", "1,1/2,1"], "1, 1/2"),
        (["check", f"1,1/{huge},1"], "1/999"),
        (["export", f"1,1/{huge}", "--to", "bfile"], "term 1 is 1/999"),
        (["terms", f"[[{huge}]]"], "a list is not a term"),
    ]:
        result = apwen(*arguments)
        assert result.status == 2
        assert quoted in result.err
