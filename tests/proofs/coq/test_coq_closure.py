"""A user's own sequence, from its closure certificate to a theorem on its determinants."""

import json
import re
import shutil

import pytest

from apwen_sym import Automaton, check
from apwen_sym.counting.listing import list_type_two
from apwen_sym.errors import CertificateError, InputError, LimitError
from apwen_sym.proofs.coq.closure import FIRST_TERMS
from apwen_sym.proofs.coq.export import export_development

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
def theories(tmp_path_factory, mathcomp, make):
    folder = tmp_path_factory.mktemp("closure")
    export(folder, check("thue-morse").certificate)
    assert make(folder / "out", "Closure.vo").returncode == 0
    return folder / "out"


@pytest.fixture
def folder(theories, tmp_path):
    """Its `out` has the theories compiled, and an export there leaves them so."""
    shutil.copytree(theories, tmp_path / "out")
    return tmp_path


@pytest.mark.parametrize("case", CASES)
def test_coq_proves_the_determinants_of_this_sequence(folder, make, case):
    source, options, term = CASES[case]
    compiled = (folder / "out" / "Closure.vo").stat().st_mtime_ns
    export(folder, check(source, **options).certificate)
    outcome = make(folder / "out")
    assert (outcome.returncode, outcome.stderr) == (0, "")
    printed = " ".join(outcome.stdout.split())
    terms = [term(n) for n in range(FIRST_TERMS)]
    assert f"mkseq sequence {FIRST_TERMS} = [:: {'; '.join(map(str, terms))}]" in printed
    conclusion = ODD if 0 in terms else ODD_MULTIPLE
    assert printed.endswith(f"{conclusion} Closed under the global context")
    assert (folder / "out" / "Closure.vo").stat().st_mtime_ns == compiled


def test_coq_follows_unequal_lengths_from_the_rules(folder, make):
    export(folder, check("a->ab,b->cbd,c->c,d->dcd", coding="a->1,b->1,c->0,d->0").certificate)
    printed = " ".join(make(folder / "out").stdout.split())
    terms = "; ".join(str(int((n + 1).bit_count() == 1)) for n in range(FIRST_TERMS))
    assert f"= [:: {terms}]" in printed
    assert printed.endswith(f"{ODD} Closed under the global context")
    rules = folder / "out" / "Sequence.v"
    rules.write_text(rules.read_text().replace("[:: 2; 1; 3]", "[:: 2; 3; 1]"))
    assert 'Unable to unify "true" with "false"' in make(folder / "out").stderr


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
    outcome = make(folder / "out")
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
