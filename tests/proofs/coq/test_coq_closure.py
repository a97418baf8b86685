"""A user's own sequence, from its closure certificate to a theorem on its determinants."""

import contextlib
import doctest
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from apwen_sym import Automaton, check
from apwen_sym.cli.app import main
from apwen_sym.counting.listing import list_type_two
from apwen_sym.errors import CertificateError, InputError, LimitError
from apwen_sym.proofs.coq.closure import FIRST_TERMS
from apwen_sym.proofs.coq.export import export_development

PAGE = Path(__file__).resolve().parents[3] / "docs" / "guide" / "check.md"
IMPORTS = """\
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ.
From ApwenPaper Require Import Definitions Closure.
"""
CLOSED = "Closed under the global context"
ODD = "determinants : forall n : nat, 0 < n -> Z.odd (hankel sequence n)"
ODD_MULTIPLE = (
    "determinants : forall n : nat, 0 < n -> "
    "exists2 q : Z, Z.odd q & hankel sequence n = (2 ^ Z.of_nat (n - 1) * q)%Z"
)
LSD_SIGNS = Automaton([[0, 1, 1], [1, 0, 0]], [1, -1], order="lsd")
LSD_BITS = Automaton([[2, 1], [3, 0], [2, 2], [3, 3]], [1, 0, 1, 0], order="lsd")
LONG = next(list_type_two(101))


def thue_morse(n):
    return (-1) ** n.bit_count()


def period_doubling(n):
    return 1 if n % 2 == 0 else 1 - period_doubling(n // 2)


def ternary(n):
    return 1 if n == 0 else ternary(n // 3) * (1, -1, -1)[n % 3]


# The arguments of check, and term n by a route of its own.
CASES = {
    "example 4.1": ("period-doubling", {}, period_doubling),
    "example 7.5": ("thue-morse", {"coding": "+->++,-->--"}, lambda n: thue_morse(n // 2)),
    "example 7.6": (
        "a->ap,p->mp,m->pm",
        {"coding": "a->1,p->1,m->-1"},
        lambda n: 1 if n == 0 else -((-1) ** (n.bit_length() - n.bit_count() + 1)),
    ),
    "bits as signs": ("0->011,1->100", {"alphabet": "pm1"}, ternary),
    "length 101": (LONG, {}, lambda n: LONG.fixed_point().prefix(n + 1)[n]),
    "lsd signs": (LSD_SIGNS, {}, ternary),
    "lsd bits": (LSD_BITS, {}, period_doubling),
}


def export(folder, certificate):
    (folder / "proof.json").write_text(certificate, encoding="utf-8")
    return export_development(folder / "out", folder / "proof.json")


@pytest.fixture(scope="module")
def recipe(tmp_path_factory, mathcomp, make):
    """The guide's export, built from nothing: its folder, the outcome, and what the guide shows."""
    text = PAGE.read_text(encoding="utf-8")
    ((name, shown),) = re.findall(r"^\$ make --silent -C (\w+)\n(.*?)^```", text, re.M | re.S)
    with contextlib.chdir(folder := tmp_path_factory.mktemp("closure")):
        for command in re.findall(r"^\$ apwen (.*--certificate.*)", text, re.M):
            assert main(shlex.split(command)) == 0
    return folder / name, make(folder / name), shown


@pytest.fixture
def folder(recipe, tmp_path):
    """Its `out` has the theories compiled, and an export there leaves them so."""
    shutil.copytree(recipe[0], tmp_path / "out")
    return tmp_path


def own_text(folder, *names):
    """These files of an export without their imports: loading MathComp takes most of the time."""
    text = "".join((folder / "out" / f"{name}.v").read_text() for name in names)
    return re.sub(r"^(From|Print Assumptions) .*\n", "", text, flags=re.M)


def compiled(folder, make, text):
    (folder / "out" / "Joined.v").write_text(IMPORTS + text)
    return make(folder / "out", "Joined.vo")


@pytest.fixture(scope="module")
def reports(recipe, tmp_path_factory, make):
    """What Coq prints for each case. They are modules of one file, with one question on axioms."""
    folder, text = tmp_path_factory.mktemp("cases"), ""
    shutil.copytree(recipe[0], folder / "out")
    for i, (source, options, _) in enumerate(CASES.values()):
        export(folder, check(source, **options).certificate)
        own = own_text(folder, "Sequence", "Windows", "Result", "Report")
        text += f"Module Case{i}.\n{own}End Case{i}.\n"
    every = ", ".join(f"Case{i}.everything" for i in range(len(CASES)))
    outcome = compiled(
        folder, make, f"{text}Definition cases := ({every}).\nPrint Assumptions cases."
    )
    assert (outcome.returncode, outcome.stderr) == (0, "")
    printed = " ".join(outcome.stdout.split())
    assert printed.endswith(CLOSED)
    return dict(zip(CASES, printed.removesuffix(CLOSED).split("first_terms")[1:], strict=True))


def test_from_a_substitution_to_a_theorem(recipe):
    _, built, shown = recipe
    assert (built.returncode, built.stderr) == (0, "")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(shown, built.stdout, flags), built.stdout


@pytest.mark.parametrize("case", CASES)
def test_coq_proves_the_determinants_of_this_sequence(reports, case):
    terms = [CASES[case][2](n) for n in range(FIRST_TERMS)]
    assert f"mkseq sequence {FIRST_TERMS} = [:: {'; '.join(map(str, terms))}]" in reports[case]
    assert reports[case].strip().endswith(ODD if 0 in terms else ODD_MULTIPLE)


def test_coq_follows_unequal_lengths_from_the_rules(folder, make):
    before = (folder / "out" / "Closure.vo").stat().st_mtime_ns
    export(folder, check("a->ab,b->cbd,c->c,d->dcd", coding="a->1,b->1,c->0,d->0").certificate)
    printed = " ".join(make(folder / "out").stdout.split())
    terms = "; ".join(str(int((n + 1).bit_count() == 1)) for n in range(FIRST_TERMS))
    assert f"= [:: {terms}]" in printed
    assert printed.endswith(f"{ODD} {CLOSED}")
    assert (folder / "out" / "Closure.vo").stat().st_mtime_ns == before
    text = own_text(folder, "Sequence", "Windows", "Result").replace(
        "[:: 2; 1; 3]", "[:: 2; 3; 1]", 1
    )
    outcome = compiled(folder, make, f"From ApwenPaper Require Import Passage.\n{text}")
    assert 'Unable to unify "true" with "false"' in outcome.stderr


def test_a_sequence_that_coq_would_misread_is_not_exported(tmp_path):
    verdict = check("s->scb,b->bbd,c->c,d->d", coding={"s": [], "b": [0], "c": [1], "d": [0]})
    with pytest.raises(InputError, match="erases too much"):
        export(tmp_path, verdict.certificate)


@pytest.mark.parametrize(
    ("source", "name", "old", "new"),
    [
        ("period-doubling", "Windows.v", r";\s*\[::[^]]*\]\]", "]"),
        ("period-doubling", "Sequence.v", r"\[:: 0\]\]", "[:: 1]]"),
        (LSD_SIGNS, "Sequence.v", r"\[:: 1; 0; 0\]", "[:: 1; 0; 1]"),
    ],
    ids=["a window is dropped", "a letter is changed", "a transition is changed"],
)
def test_coq_rejects_a_spoilt_export(folder, make, source, name, old, new):
    export(folder, check(source).certificate)
    text, count = re.subn(old, new, (folder / "out" / name).read_text())
    assert count == 1
    (folder / "out" / name).write_text(text)
    outcome = compiled(folder, make, own_text(folder, "Sequence", "Windows", "Result"))
    assert outcome.returncode != 0
    assert 'Unable to unify "true" with "false"' in outcome.stderr


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        ({"windows": []}, CertificateError, "window of n = 0 is missing"),
        ({"base": "2). Admitted."}, CertificateError, "base"),
        ({"rules": 7}, CertificateError, "table"),
        ({"format": "apwen-equation"}, InputError, "cannot be exported to Coq"),
        ({"base": 10**7}, LimitError, "windows × base is 30,000,000"),
        ({"base": 10**4, "order": "lsd"}, LimitError, "base²"),
        ({"words": [[1] * 300_000]}, LimitError, "count of numbers"),
    ],
    ids=range(7),
)
def test_a_bad_certificate_writes_nothing(tmp_path, change, error, reason):
    data = json.loads(check("period-doubling").certificate) | change
    with pytest.raises(error, match=reason):
        export(tmp_path, json.dumps(data))
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_by_an_editor_exports_the_same(tmp_path, encoding):
    certificate = check("period-doubling").certificate
    clean = [path.read_text() for path in export(tmp_path, certificate)]
    (tmp_path / "saved").write_bytes(certificate.replace("\n", "\r\n").encode(encoding))
    saved = export_development(tmp_path / "other", tmp_path / "saved")
    assert [path.read_text() for path in saved] == clean


def test_the_export_of_the_conjecture_is_not_overwritten(tmp_path):
    export_development(tmp_path / "out")
    with pytest.raises(InputError, match="export of this kind"):
        export(tmp_path, check("thue-morse").certificate)


@pytest.mark.parametrize(
    ("sequence", "alphabet"), [("catalan", "01"), ("equation:(1+x)^3*f^2+(1+x)^2*f+x;0", "pm1")]
)
def test_the_route_from_an_equation_works_as_told(apwen, tmp_path, monkeypatch, sequence, alphabet):
    monkeypatch.chdir(tmp_path)
    apwen("check", sequence, "--mod", 2, "--alphabet", alphabet, "--certificate", "equation.json")
    with pytest.raises(InputError, match="not a closure") as refusal:
        export_development(tmp_path / "proof", tmp_path / "equation.json")
    for command in re.findall("`apwen (.*?)`", str(refusal.value)):
        apwen(*command.replace("SEQ", sequence).split())
    export_development(tmp_path / "proof", tmp_path / "closure.json")
    kind = "apwenian_bits" if alphabet == "01" else "apwenian_signs"
    assert kind in (tmp_path / "proof" / "Result.v").read_text(encoding="utf-8")
