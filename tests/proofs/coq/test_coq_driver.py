"""Each way to spoil a proof must fail it. The whole development is built by `make prove`.

These tests compile only the five files under Theorem 1.5, once, and then what they spoil.
"""

import re
import shutil
from functools import partial

import pytest

from apwen_sym.errors import InputError
from apwen_sym.proofs.coq import build, driver
from apwen_sym.proofs.coq.claims import SOURCES, changed_definitions, claims
from apwen_sym.proofs.coq.driver import prove
from apwen_sym.proofs.coq.installation import Installation
from apwen_sym.support.progress import silent

ID = "theorem-1.5"
IMPORTS = """\
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From ApwenPaper Require Import Definitions Criteria.
"""


def claim(id, name, statement):
    return f"[\"{id}\"]\nexamples = {{}}\ntheorems = {{\"{name}\" = '''{statement}'''}}\n"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The sources, with Theorem 1.5 as the only claim."""
    folder = tmp_path_factory.mktemp("original")
    shutil.copytree(SOURCES / "paper", folder / "paper")
    table, name = folder / "paper" / "statements.toml", "Criteria.theorem_1_5"
    [digest] = re.findall(r"^definitions = .*\n", table.read_text(encoding="utf-8"), re.MULTILINE)
    table.write_text(digest + claim(ID, name, claims()[ID].theorems[name]), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory, original, mathcomp):
    """A folder in which Theorem 1.5 was proved, the answer, and the calls of progress."""
    folder, calls = tmp_path_factory.mktemp("built"), []
    answer = prove([ID], sources=original, folder=folder, progress=lambda *at: calls.append(at))
    return folder, answer[ID], calls


@pytest.fixture
def sources(original, tmp_path):
    return shutil.copytree(original, tmp_path / "sources")


@pytest.fixture
def replay(built, sources, tmp_path, monkeypatch):
    """`prove` on `sources`, with a supported Coq. Only what was edited is compiled again."""
    monkeypatch.setattr(driver, "require_coq", lambda: Installation("8.16", "1.15"))
    return partial(prove, sources=sources, folder=shutil.copytree(built[0], tmp_path / "build"))


@pytest.fixture
def failure(apwen, replay, monkeypatch):
    """Why `verify --coq` fails on `sources`."""
    monkeypatch.setattr(driver, "prove", replay)

    def run():
        outcome = apwen("verify", ID, "--coq", "--level", "quick", "--json")
        [statement] = outcome.json["statements"]
        assert (outcome.status, statement["status"]) == (1, "failed")
        return statement["note"]

    return run


def edit(sources, name, old, new):
    path = sources / "paper" / name
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


def replace_theorem(sources, text):
    """Take Theorem 1.5 from a new file with this text, on which nothing else depends."""
    (sources / "paper" / "Spoilt.v").write_text(IMPORTS + text, encoding="utf-8")
    edit(sources, "statements.toml", "Criteria.theorem_1_5", "Spoilt.theorem_1_5")


def test_the_statement_comes_back_as_coq_prints_it(built):
    _, proof, calls = built
    assert proof.failure is None
    assert " ".join(proof.statements["Criteria.theorem_1_5"].split()) == (
        "forall c : nat -> Z, bits c -> "
        "apwenian_bits c <-> c 0 = 1%Z /\\ (forall n : nat, bit_rule c n)"
    )
    assert calls == [(done, 6) for done in range(7)]


def test_a_falsified_criterion_fails(sources, failure):
    edit(sources, "Definitions.v", "+ c (2 * n + 2)%N) mod 2", "+ c (2 * n + 3)%N) mod 2")
    digest = changed_definitions(sources)
    assert digest in failure()
    table = sources / "paper" / "statements.toml"
    table.write_text(re.sub(r"[0-9a-f]{64}", digest, table.read_text()))
    assert failure().startswith("Coq rejected ApwenPaper.")


def test_an_admitted_lemma_fails_even_if_nothing_uses_it(sources, failure):
    edit(sources, "Parity.v", "Lemma F2_char", "Lemma idle : False. Admitted.\nLemma F2_char")
    assert failure() == "ApwenPaper.Parity contains Admitted"


def test_coq_reports_an_axiom_by_any_name(sources, failure):
    replace_theorem(
        sources,
        "Conjecture leap : True.\nDefinition theorem_1_5 := let 'I := leap in theorem_1_5.",
    )
    assert "not closed. Axioms: Spoilt.leap : True" in failure()


def test_a_weakened_theorem_fails(sources, failure):
    replace_theorem(sources, "Definition theorem_1_5 (_ : False) := theorem_1_5.")
    assert failure().startswith("Coq rejected Audit.theorem_1_5")


def add_claims(sources, text, **entries):
    (sources / "paper" / "More.v").write_text(text, encoding="utf-8")
    with (sources / "paper" / "statements.toml").open("a", encoding="utf-8") as table:
        table.writelines(claim(id, *entry) for id, entry in entries.items())


def test_each_claim_of_a_joint_audit_gets_its_own_statement(sources, replay, monkeypatch):
    monkeypatch.setattr(driver, "require_coq", lambda: Installation("8.18", "2.0 to 2.2"))
    add_claims(sources, "Definition p := eq_refl 7.", seven=("More.p", "7 = 7"))
    proofs = replay(["seven", ID])
    assert proofs["seven"].statements == {"More.p": "7 = 7"}
    assert "apwenian_bits" in proofs[ID].statements["Criteria.theorem_1_5"]


def test_only_the_claims_at_fault_fail(sources, replay):
    add_claims(
        sources, "Conjecture leap : True.", leap=("More.leap", "True"), lost=("Lost.p", "True")
    )
    proofs = replay([ID, "leap", "lost"])
    assert proofs[ID].failure is None
    assert proofs["leap"].failure.endswith("not closed. Axioms: More.leap : True")
    assert proofs["lost"].failure == "there is no file for ApwenPaper.Lost"


def test_a_proof_cannot_redefine_a_notion(sources, failure):
    replace_theorem(
        sources,
        "Definition bits (c : nat -> Z) := False.\nTheorem theorem_1_5 c : bits c -> "
        "apwenian_bits c <-> c 0%N = 1%Z /\\ forall n, bit_rule c n. Proof. by []. Qed.",
    )
    assert failure().startswith("Coq rejected Audit.theorem_1_5")


def test_a_missing_file_fails(sources, failure):
    (sources / "paper" / "Orthogonal.v").unlink()
    assert failure() == "there is no file for ApwenPaper.Orthogonal"


def test_a_file_is_compiled_again_when_one_below_it_changes(tmp_path, mathcomp):
    def outcomes(value):
        texts = {
            "Apwen.Low": f"Definition x := {value}.",
            "Apwen.High": "From Apwen Require Import Low.\nDefinition p : x = 1 := eq_refl.",
            "Apwen.Apart": "Check tt.",
        }
        return build.build(texts, ["Apwen.High", "Apwen.Apart"], tmp_path, 2, silent)

    assert outcomes(1)["Apwen.High"].failure is None
    compiled = (tmp_path / "Apwen" / "Apart.vo").stat().st_mtime_ns
    second = outcomes(2)
    assert second["Apwen.High"].failure.startswith("Coq rejected Apwen.High: line 2")
    assert second["Apwen.Apart"].printed.split() == ["tt", ":", "unit"]
    assert (tmp_path / "Apwen" / "Apart.vo").stat().st_mtime_ns == compiled


def test_a_file_that_takes_too_long_fails(tmp_path, mathcomp, monkeypatch):
    monkeypatch.setattr(build, "SECONDS_PER_FILE", 0)
    texts = {"Apwen.Slow": "Goal True. do 100000000 idtac. trivial. Qed."}
    [outcome] = build.build(texts, texts, tmp_path, 1, silent).values()
    assert outcome.failure == "Coq took over 0 s on Apwen.Slow"


def test_an_id_without_a_proof_is_refused():
    with pytest.raises(InputError, match="has no proof in Coq"):
        prove(["theorem-1.3"])


def test_every_claim_has_a_theorem_and_an_example():
    assert all(claim.theorems and claim.examples for claim in claims().values())


def test_other_line_ends_are_no_change_of_the_definitions(sources):
    path = sources / "paper" / "Definitions.v"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert changed_definitions(sources) is None
