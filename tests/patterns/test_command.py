"""`apwen pattern`, as a user runs it."""

import shutil
import subprocess

import pytest

from apwen_sym import hankel_pattern

C = "((1-sqrt(1-4*x))/(2*x))"
SOMOS = "gf:(1-x+x^2-sqrt(1-6*x+3*x^2-6*x^3+x^4))/(2*x*(1+x^2))"
QUINTIC = "equation:-1+(1-x^4)*f+(x^5-x)*f^2"


def test_a_substitution_is_proved_and_its_certificate_replays(apwen, tmp_path):
    file = tmp_path / "proof.json"
    done = apwen(
        "pattern", "paperfolding", "--mod", 2, "--at", "10^100", "--certificate", file, "--json"
    )
    wanted = {"verdict": "proved", "kind": "periodic", "preperiod": [], "value": 1}
    assert (done.status, {key: done.json[key] for key in wanted}) == (0, wanted)
    assert done.json["period"] == [1, 1, 0, 0, 1, 0, 0, 1, 1, 1]
    replayed = apwen("certificate", "check", file)
    assert (replayed.status, "of length 10" in replayed.out) == (0, True)
    file.write_text(file.read_text().replace("[1,1,0,0,1,0,0,1,1,1]", "[1,1,0,0,1,0,0,1,1,0]"))
    assert apwen("certificate", "check", file).status == 1


@pytest.mark.parametrize(("name", "length"), [("P", 10), ("RS", 6), ("PD", 1)])
def test_walnut_automata(apwen, shared_data, name, length):
    found = apwen("pattern", shared_data / "walnut" / f"{name}.txt", "--mod", 2, "--json").json
    assert (found["verdict"], found["period_length"]) == ("proved", length)


def test_somos_keys_and_what_they_assume(apwen):
    found = apwen("pattern", SOMOS, "--json").json
    assert [found[key] for key in ("kind", "alpha", "beta", "from")] == ["somos-4", 36, -68, 4]
    assert apwen("verify", *found["assumes"], "--level", "quick", "--jobs", 1).status == 0


def test_fractions_are_strings_in_json(apwen):
    assert apwen("pattern", "catalan", "--shift", 3, "--json").json["polynomials"] == [
        [1, "13/6", "3/2", "1/3"]
    ]


def test_a_long_period_is_abridged_in_text_alone(apwen):
    text = apwen("pattern", QUINTIC, "--mod", 11).out
    assert ("least period 930" in text, ", ..." in text, len(text) < 900) == (True, True, True)
    assert len(apwen("pattern", QUINTIC, "--mod", 11, "--json").json["period"]) == 930


def test_signs_modulo_2_earn_a_note(apwen):
    assert "both signs are 1" in apwen("pattern", "rudin-shapiro", "--mod", 2).out
    coded = apwen("pattern", "rudin-shapiro", "--mod", 2, "--coding", "1->0,-1->1", "--json").json
    assert (coded["period"], coded["notes"]) == ([0, 0, 0, 1, 0, 1], [])


def test_a_sequence_of_residues_brings_its_modulus(apwen):
    assert apwen("pattern", "algebraic:x*f^2+f+1").out.startswith("proved: periodic modulo 2")


@pytest.mark.parametrize(
    ("arguments", "status", "verdict", "kind"),
    [
        (["1,1,2,5,14,42,132"], 0, "bounded", "periodic"),
        (["1,1,2,5,14,42,132,429,1430", "-n", 4], 3, "bounded", "periodic"),
        (["3,1,4,1,5,9,2,6,5"], 3, "bounded", None),
        (["rueppel"], 3, "bounded", "periodic"),
        (["stern"], 3, "bounded", None),
        ([QUINTIC, "--mod", 1_000_003, "--timeout", 0.1], 3, "undecided", None),
    ],
)
def test_what_is_not_proved(apwen, tmp_path, arguments, status, verdict, kind):
    file = tmp_path / "proof.json"
    done = apwen("pattern", *arguments, "--json", "--certificate", file, "--at", 1000)
    assert (done.status, done.json["verdict"], done.json["kind"]) == (status, verdict, kind)
    assert (done.json["predicted"], done.json["value"] is None) == (bool(kind), kind is None)
    assert (file.exists(), "not written" in done.err) == (False, True)
    assert "heorem" not in apwen("pattern", *arguments, "--format", "latex").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["catalan", "--mod", 4], "prime"),
        (["catalan", "--shift", -(10**9)], "shift"),
        (["catalan", "--at", "-1"], "at least 0"),
        (["catalan", "--at", "n"], "--at"),
        (["catalan", "--at", "10^1001"], "limit"),
        (["catalan", "-n", 0], "at least 1"),
        (["catalan", "--timeout", 0], "timeout"),
        (["catalan", "--json", "--format", "latex"], "disagree"),
        (["a->ab,b->a"], "coding"),
        (["gf:1/(3-x)", "--mod", 3], "residue"),
        ([SOMOS, "--at", "10^6"], "digits"),
    ],
)
def test_bad_input(apwen, arguments, cause):
    done = apwen("pattern", *arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


def test_the_theorem_in_latex():
    assert hankel_pattern(f"gf:{C}^4").latex().splitlines()[-3:] == [
        r"\[ H_{2m} = (-1)^m (m + 1), \]",
        r"\[ H_{2m+1} = (-1)^m (m + 1). \]",
        r"\end{theorem}",
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    cases = [(f"gf:{C}^9",), (SOMOS,), (QUINTIC, 11), ("gf:1/sqrt(1-x/3)", None, 4), ([1] * 20,)]
    head = r"\documentclass{article}\usepackage{amsmath,amssymb}"
    head += r"\newtheorem{theorem}{Theorem}\newtheorem{conjecture}{Conjecture}\begin{document}"
    parts = [head, *(hankel_pattern(*case).latex() for case in cases), r"\end{document}"]
    (tmp_path / "paper.tex").write_text("\n".join(parts))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_in_a_notebook():
    pattern = hankel_pattern("paperfolding", 2)
    assert repr(pattern) == "<HankelPattern proved: periodic modulo 2; period 10>"
    assert "$$1, 1, 0, 0, 1, 0, 0, 1, 1, 1.$$" in pattern._repr_latex_()
    assert hankel_pattern([1] * 20)._repr_latex_().startswith("Conjecture.")
    with pytest.raises(TypeError, match="verdict"):
        bool(pattern)
