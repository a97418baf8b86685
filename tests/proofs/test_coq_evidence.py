"""How Coq's answers reach a report. The answers are made up here; tests/proofs/coq runs Coq."""

import pytest

from apwen_sym import Evidence, Registry, Status, for_all, paper_registry, verify, write_report
from apwen_sym.proofs.coq import driver
from apwen_sym.proofs.coq.claims import claims
from apwen_sym.proofs.paper import section1, statements

PRINTED = "forall c : nat -> bool,\n  apwenian c <-> `|criterion c|"


@pytest.fixture
def failures(monkeypatch):
    """Coq accepts every statement but those put in this dictionary."""
    found = {}

    def prove(ids, *, jobs, progress):
        progress(1, 2)
        good = driver.Proof(None, {"File.theorem": PRINTED}, {"File.example": "H 2 = -2"})
        return {id: driver.Proof(found[id]) if id in found else good for id in ids}

    monkeypatch.setattr(driver, "require_coq", lambda: None)
    monkeypatch.setattr(driver, "prove", prove)
    return found


@pytest.fixture
def criterion_only(monkeypatch):
    """Only Theorem 1.5 has a proof in Coq, so that Theorem 4.2 has to assume it."""
    monkeypatch.setattr(statements, "claims", lambda: ["theorem-1.5"])


def test_a_proof_takes_the_place_of_the_bounded_check(failures, apwen, tmp_path):
    page = tmp_path / "page.md"
    run = apwen("verify", "theorem-1.5", "--coq", "--level", "quick", "--json", "--report", page)
    (row,) = run.json["statements"]
    assert (run.status, run.json["coq"]) == (0, True)
    assert (row["status"], row["engine"], row["bound"]) == ("proved", "Coq", None)
    assert [formal["goal"] for formal in row["formal"]] == [PRINTED, "H 2 = -2"]
    assert row["cross_check"]["status"] == "bounded"
    text = page.read_text(encoding="utf-8")
    assert f"```coq\n{PRINTED}\n```" in text
    assert "apwen verify theorem-1.5 --level quick --coq" in text
    assert "Definition apwenian" in text
    assert "Missing for a proof" not in text


def test_what_a_statement_assumes_is_proved_with_it(failures, criterion_only):
    seen = []
    report = verify(["theorem-4.2"], level="quick", coq=True, progress=lambda *at: seen.append(at))
    assert [(r.id, r.status, r.rests_on) for r in report] == [
        ("theorem-4.2", "proved", ()),
        ("theorem-1.5", "proved", ()),
    ]
    assert seen == [(0, 1), (1, 1), (2, 3)]


def test_a_failed_build_is_no_fall_back(failures, criterion_only, apwen):
    failures["theorem-1.5"] = "Coq rejected Criteria.v"
    run = apwen("verify", "theorem-4.2", "theorem-1.5", "--coq", "--level", "quick", "--json")
    assert run.status == 1
    assert [row["status"] for row in run.json["statements"]] == ["undecided", "failed"]
    assert apwen("verify", "theorem-4.2", "--coq", "--level", "quick").status == 1


def test_coq_does_not_cover_for_a_failed_check(failures, monkeypatch):
    monkeypatch.setattr(section1, "criterion", lambda *_: for_all([0], bool, bound="n = 0"))
    assert verify(["theorem-1.5"], coq=True)["theorem-1.5"].status == "failed"


def test_a_second_proof_is_kept_and_its_assumption_is_not(failures, monkeypatch):
    paper = paper_registry()
    paper._mark_in_coq(["example-4.1"])
    result = verify(["example-4.1"], registry=paper, coq=True)["example-4.1"]
    assert (result.summary, result.evidence.engine[:14]) == ("outright", "Coq, automaton")
    assert result.evidence.obligations
    failures["example-4.1"] = "no"
    assert verify(["example-4.1"], registry=paper, coq=True)["example-4.1"].status == "failed"


def test_a_users_statement_is_not_proved_by_its_id(failures):
    mine = Registry("Mine")
    mine.add("theorem-1.1", "Mine.", check=lambda _: for_all([1], bool, bound="n = 1"))
    assert verify(registry=mine, coq=True)["theorem-1.1"].status == "bounded"


def test_a_users_statement_may_rest_on_the_papers(failures, tmp_path):
    mine = Registry("Mine", extends=paper_registry(), command="python mine.py {id}")
    proof = Evidence(Status.PROVED, "direct", 1, assumes=("theorem-1.1",))
    mine.add("a", "W.", proof=lambda: proof, depends_on=["theorem-1.1"])
    assert verify(registry=mine)["a"].rests_on == ("theorem-1.1",)
    report = verify(registry=mine, coq=True)
    assert report["a"].rests_on == ()
    write_report(report, tmp_path / "page.md")
    assert "mine.py theorem-1.1" not in (tmp_path / "page.md").read_text(encoding="utf-8")


def test_without_the_flag_the_proofs_are_only_named(apwen, monkeypatch):
    monkeypatch.setenv("PATH", "")
    paper = paper_registry()
    assert {id for id in paper.graph() if paper.find(id).in_coq} == set(claims())
    run = apwen("verify", "theorem-1.5", "theorem-1.3", "--level", "quick")
    assert run.status == 0
    assert "in Coq of theorem-1.5. To replay them, run: apwen verify --coq" in run.out


def test_without_coq_the_flag_is_refused(apwen, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = apwen("verify", "--coq")
    assert (run.status, run.out) == (2, "")
    assert driver.INSTALL in run.err
