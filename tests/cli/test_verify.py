import json
import re

import pytest

from apwen_sym import Registry, for_all, verify
from apwen_sym.api import verification
from apwen_sym.proofs.conjecture.evidence import ask_cvc5
from apwen_sym.proofs.paper import section1, statements

CRITERIA = {"theorem-1.1", "theorem-1.5"}
NOT_PROVED = CRITERIA | {
    *("theorem-1.3", "theorem-1.4", "pade-error", "heilermann", "approximant-order", "lemma-3.4"),
    *("proposition-5.4", "proposition-5.6", "corollary-5.7", "lemma-5.8", "remark-5.10"),
    *("proposition-7.3", "cycle-count-totient", "plcp", "jfraction-existence"),
}


@pytest.fixture(scope="module")
def report():
    return verify(level="quick")


@pytest.fixture
def checked(monkeypatch, report):
    """The command gets the report on the whole paper, which is made once."""
    monkeypatch.setattr(verification, "verify", lambda *_, **__: report)


def test_the_table_fits_a_screen_and_the_goals_come_when_asked_for(apwen, checked, report):
    text = apwen("verify").out
    lines = text.splitlines()
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 120
    assert all(" ".join([r.id, r.status, r.summary]) in " ".join(text.split()) for r in report)
    assert "hypothesis" not in text
    for flags in (["--goals"], ["theorem-6.1"]):
        assert "hypothesis  criterion" in apwen("verify", *flags).out


def test_the_whole_paper_and_every_query_of_its_proofs(apwen, checked, tmp_path):
    run = apwen("verify", "--json", "--export", tmp_path)
    rows = {row["id"]: row for row in run.json["statements"]}
    assert (run.status, run.err, len(rows)) == (0, "", 44)
    assert {id for id, row in rows.items() if row["status"] != "proved"} == NOT_PROVED
    assert rows["theorem-1.3"]["status"] == "cited"
    assert rows["conjecture-7.2"]["assumes"] == ["theorem-1.1", "theorem-1.5"]
    # Past Z3's reach these two count cycles, which is N_p only by other statements.
    for id in ("theorem-1.4", "remark-5.10"):
        assert {"proposition-5.4", "theorem-5.2"} <= set(rows[id]["assumes"])
    for id, row in rows.items():
        assert row["instances"] > 0
        assert (row["bound"] is None) == (id not in NOT_PROVED)
        assert id in NOT_PROVED or set(row["assumes"]) == set(row["rests_on"]) <= CRITERIA
        assert row["warnings"] == row["failed_dependencies"] == []
        assert (row["cross_check"] or {}).get("warnings", []) == []
        assert "Z3" not in row["engine"] or id in NOT_PROVED or row["formal"]
    assert rows["remark-5.10"]["rests_on"] == ["proposition-5.4", "theorem-1.1"]
    assert sum(len(row["slips"]) for row in rows.values()) == 11

    by_z3 = {id for id, row in rows.items() if row["status"] == "proved" and "Z3" in row["engine"]}
    assert {folder.name for folder in tmp_path.iterdir()} == by_z3
    scripts = {file.read_text(encoding="utf-8") for file in tmp_path.glob("*/*.smt2")}
    assert set(map(ask_cvc5, scripts)) == {"unsat"}


def test_each_unproved_statement_says_what_is_missing():
    paper = statements.paper_registry()
    assert {id for id in paper if paper[id].missing} == NOT_PROVED


def test_the_statements_that_are_false_at_length_one_exclude_it():
    paper = statements.paper_registry()
    ids = ["theorem-1.2", "theorem-1.3", "theorem-1.6", "lemma-6.2"]
    assert [id for id in ids if not re.search("p ≥ [23]", paper[id].wording)] == []


def test_the_table_of_fu_and_han_is_in_the_oeis(shared_data):
    entry = json.loads((shared_data / "oeis" / "terms.json").read_text())["A331838"]
    published = dict(enumerate(entry["terms"], entry["offset"]))
    assert published.items() >= section1.FU_HAN.items()
    assert section1.table(published, (-1,)).status == "proved"


def test_a_statement_reads_the_same_alone_as_with_others():
    together = verify(["theorem-6.1", "lemma-6.3"], level="quick", jobs=1)["lemma-6.3"]
    alone = verify(["lemma-6.3"], level="quick")["lemma-6.3"]
    assert (together.evidence, together.cross_check) == (alone.evidence, alone.cross_check)


@pytest.mark.parametrize(
    ("cases", "status", "shown"), [([1, 0], 1, "counterexample: n = 0"), ([], 3, "no instance")]
)
def test_exit_statuses(apwen, monkeypatch, cases, status, shown):
    registry = Registry("Test")
    registry.add("a", "W.", check=lambda level: for_all(cases, bool, bound="few", name="n"))
    monkeypatch.setattr(statements, "paper_registry", lambda: registry)
    run = apwen("verify")
    assert run.status == status
    assert shown in run.out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["theorem-9.9"], "no statement has the id 'theorem-9.9'; try theorem-"),
        (["--level", "fast"], "quick"),
        (["--jobs", "0"], "at least 1"),
        (["--timeout", "-1"], "positive"),
    ],
)
def test_bad_arguments(apwen, arguments, cause):
    run = apwen("verify", *arguments)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_the_statements_behind_patterns_are_run_when_asked_for(apwen, monkeypatch):
    run = apwen("verify", "somos-4", "han-hfraction", "--level", "quick")
    assert (run.status, "assuming han-hfraction" in run.out) == (0, True)
    assert "Statements of apwen from other sources: somos-4, han-hfraction." in run.out

    others = Registry("Others")
    paper = Registry("Test", extends=others)
    for registry, id in ((others, "a"), (paper, "b")):
        registry.add(id, "W.", check=lambda level: for_all([1], bool, bound="few"))
    monkeypatch.setattr(statements, "paper_registry", lambda: paper)
    for flags, ids in (([], ["b"]), (["--all"], ["b", "a"])):
        assert [row["id"] for row in apwen("verify", "--json", *flags).json["statements"]] == ids
