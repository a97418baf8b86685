"""What every command that takes a sequence shares: the account, slices, moduli and formats."""

import math
import shlex
import shutil
import subprocess

import pytest
import sympy

from apwen_sym import Series, hankel_determinants, hankel_valuations, jfraction, read_sequence
from apwen_sym.errors import InputError

CATALAN = [math.comb(2 * n, n) // (n + 1) for n in range(40)]
COMMANDS = [
    ["terms"],
    ["export", "--to", "bfile"],
    ["hankel"],
    ["jfraction"],
    ["hfraction"],
    ["pade", 1, 1],
    ["complexity"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_an_answer_on_a_file_says_how_it_was_read(command, apwen, tmp_path):
    (path := tmp_path / "a.txt").write_text("Catalan numbers\n1, 1, 2, 5, 14, 42\n")
    name, *rest = command
    plain, saved = apwen(name, "1,1,2,5,14,42", *rest), apwen(name, path, *rest)
    assert (saved.out, plain.err) == (plain.out, "")
    assert saved.err.splitlines() == [
        f"apwen: read {path} as a list: 6 terms: 1, 1, 2, 5, 14, 42",
        "apwen: skipped line 1: 'Catalan numbers'",
    ]
    data = apwen(name, path, *rest, "--json").json
    reading = data.pop("reading")
    assert data == apwen(name, "1,1,2,5,14,42", *rest, "--json").json
    assert (reading["length"], reading["first"]) == (6, CATALAN[:6])
    assert reading["skipped"] == [{"line": 1, "text": "Catalan numbers"}]


def test_json_with_an_account_reads_back(apwen):
    printed = apwen("terms", '$a \\\\ b$, "c" \\text{d}\n1, 0, 1, 1', "--json").out
    assert apwen("terms", printed).out == "1011\n"


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_a_slice_is_taken_after_the_coding(command, apwen):
    name, *rest = command
    coded = ("abcdeedcbaab".replace("", ",")[1:-1], *rest, "--coding", "a->1,b->2,c->3,d->5,e->7")
    assert apwen(name, *coded, "--slice", "1::2").out == apwen(name, "2,5,7,3,1,2", *rest).out


def test_a_slice_of_an_automatic_sequence_is_automatic(apwen):
    exported = apwen("export", "thue-morse", "--slice", "1::3", "--to", "walnut").out
    assert read_sequence(exported).prefix(99) == [(-1) ** n.bit_count() for n in range(1, 298, 3)]
    even = apwen("approximate", "thue-morse", "--slice", "0::2", "-m", 1)
    assert (even.status, even.out) == (0, apwen("approximate", "thue-morse", "-m", 1).out)
    assert "of order 1" in apwen("approximate", "thue-morse", "--slice", "0::3").err


def test_terms_modulo_a_prime(apwen):
    expected = [c % 3 for c in CATALAN]
    for source in ("catalan", "equation:x*f^2-f+1", ",".join(map(str, CATALAN))):
        assert apwen("terms", source, "--mod", 3, "-n", 40, "--json").json["terms"] == expected
    automaton = apwen("export", "catalan", "--mod", 3, "--to", "walnut").out
    assert read_sequence(automaton).prefix(40) == expected
    assert apwen("terms", "1/3,1/2,2/3,5", "--slice", "1::2", "--mod", 3).out == "2,2\n"


def test_one_far_term(apwen):
    n = 10**100 + 7
    assert apwen("terms", "thue-morse", "--at", n, "--json").json == {
        "value": (-1) ** n.bit_count()
    }
    assert apwen("terms", "thue-morse", "--at", "2^300+1").out == "1\n"
    # A Catalan number is odd just when n + 1 is a power of 2.
    for index, odd in (("2^333-1", 1), ("2^333", 0)):
        assert apwen("terms", "catalan", "--mod", 2, "--at", index, "--json").json["value"] == odd
    assert apwen("terms", "1,1/2", "--at", 1, "--json").json == {"value": "1/2"}


def test_the_modulus_of_hankel_need_not_be_prime_and_comes_after_dividing(apwen):
    def determinants(*options):
        return apwen("hankel", "equation:x*f^2-f+1", "-n", 3, *options, "--json").json

    assert determinants("--shift", 3, "--mod", 6)["determinants"] == [5, 2, 0]
    assert determinants("--shift", 3, "--mod", 7)["determinants"] == [5, 0, 2]
    assert determinants("--mod", 3, "--normalized")["normalized"] == [1, 2, 1]
    assert hankel_determinants("catalan", 20_000, modulus=5) == [1] * 20_000


def test_the_bits_of_an_algebraic_series_are_integers_only_with_a_warning(apwen):
    source = "algebraic:x*f^2-f+1"
    result = apwen("hankel", source, "-n", 3, "--json")
    assert result.json["determinants"] == [1, -1, -1]
    for said in (result.err, result.json["notes"][0]):
        assert "residues modulo 2" in said
        assert "equation:" in said
    assert "warning" not in apwen("hankel", source, "-n", 3, "--mod", 2).err
    with pytest.warns(UserWarning, match="residues modulo 2"):
        assert hankel_determinants(source, 3) == [1, -1, -1]


def test_other_residues_need_their_modulus():
    residues = read_sequence("catalan", modulus=3)
    assert hankel_determinants(residues, 4, modulus=3) == [1] * 4
    for source in (residues, residues[1::2], Series([1, 2, 2], modulus=3)):
        with pytest.raises(InputError, match=r"over GF\(3\)"):
            jfraction(source, 1)


def test_determinants_with_parameters(apwen):
    bell, t = "1, t, t^2+t, t^3+3t^2+t, t^4+6t^3+7t^2+t", sympy.Symbol("t")
    data = apwen("hankel", bell, "--normalized", "--json").json
    assert (data["determinants"], data["parameters"]) == (["1", "t", "2*t^3"], ["t"])
    assert data["normalized"] == ["1", "t/2", "t^3/2"]
    assert "taken for parameters: O" in apwen("hankel", "1,O,1").err
    assert hankel_determinants(bell) == [1, t, 2 * t**3]
    assert hankel_determinants([1, t, t**2 + t]) == [1, t]
    with pytest.raises(InputError, match="parameter"):
        hankel_valuations(bell)


def test_hankel_points_to_pattern_only_beside_a_table(apwen):
    assert "apwen pattern" in apwen("hankel", "paperfolding", "--mod", 2).err
    assert apwen("hankel", "paperfolding", "--mod", 2, "--json").err == ""
    assert apwen("hankel", "1->10,0->1").err == ""


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("terms thue-morse --slice 1:2", "B::A"),
        ("terms thue-morse --slice 1::0", "at least 1"),
        ("terms thue-morse --slice -1::2", "B::A"),
        ("terms 1,0,1 --slice 3::2", "holds no terms"),
        ("check catalan --mod 4", "prime"),
        ("terms 1,1/3 --mod 3", "residue"),
        ("terms a,b --mod 3", "coding"),
        ("terms algebraic:x*f^2+f+1 --mod 3", "residues modulo 2"),
        ("terms 1,0,1 --at 3", "count from 0"),
        ("terms thue-morse --at -1", "at least 0"),
        ("terms thue-morse --at 1.5", "whole number"),
        ("terms thue-morse --at 5 -n 3", "drop one"),
        ("hankel 1,t,t^2 --valuations", "parameter t"),
        ("hankel 1,t,t^2 -n 3", "needs 5 terms"),
        ("count 3 --format bfile", "latex"),
        ("count 3 --json --format latex", "disagree"),
    ],
)
def test_a_slip_gets_one_line(line, message, apwen):
    result = apwen(*shlex.split(line))
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


TABLES = {
    "hankel rudin-shapiro -n 2 --normalized --valuations": r"$2$ & $0$ & $0$ & $\infty$ \\",
    "hankel 1,1/2,1/3": r"$2$ & $\frac{1}{12}$ \\",
    "hankel cantor -n 2 --mod 3": r"$n$ & $H_n \bmod 3$ \\",
    "hankel 1,t,t^2+t^11": r"$2$ & $t^{11}$ \\",
    "jfraction 1,1,2,4": r"$j$ & $v_{j-1}$ & $u_j$ \\",
    "hfraction rudin-shapiro -n 2": r"$2$ & $3$ & $1$ & $-2$ & $2 + 3 x$ \\",
    "complexity 011": r"$3$ & $2$ \\",
    "count 9 65537": r"$65537$ & $2^{2048}$ \\",
}


@pytest.mark.parametrize(("line", "row"), TABLES.items())
def test_tables_for_latex(line, row, apwen):
    assert row in apwen(*line.split(), "--format", "latex").out.splitlines()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles_the_tables(apwen, tmp_path):
    tables = [apwen(*line.split(), "--format", "latex").out for line in TABLES]
    page = "\n".join([r"\documentclass{article}\begin{document}", *tables, r"\end{document}"])
    (tmp_path / "tables.tex").write_text(page)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tables.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120).returncode == 0
