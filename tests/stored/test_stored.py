"""Files as each version of a format wrote them. They must keep opening, so never remake them."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import z3

from apwen_sym import check_certificate, named_sequence, search_substitutions, take_census
from apwen_sym.search import sweep

HERE = Path(__file__).parent


@pytest.fixture
def done(monkeypatch):
    """The tasks that are done, as against read from a ledger."""
    tasks, perform = [], sweep.perform

    def spy(task, *rest):
        tasks.append(task)
        return perform(task, *rest)

    monkeypatch.setattr(sweep, "perform", spy)
    return tasks


@pytest.fixture
def ledger(tmp_path):
    """Restores a ledger from its dump."""

    def restore(name):
        with closing(sqlite3.connect(tmp_path / "ledger")) as database:
            database.executescript((HERE / name).read_text(encoding="utf-8"))
        return tmp_path / "ledger"

    return restore


@pytest.mark.parametrize(
    "name",
    [
        "closure-1-msd.json",
        "closure-1-lsd.json",
        "conjecture-1.xz",
        "equation-1.json",
        "christol-1.json",
        "morphic-1.json",
        "morphic-2.json",
        "search-1.json",
        "wall-1.json",
        *sorted(path.name for path in HERE.glob("exponent-1-*.json")),
        "search-2.json",
        *sorted(path.name for path in HERE.glob("pattern-1-*.json")),
    ],
)
def test_a_certificate(name):
    assert check_certificate(HERE / name).valid


@pytest.mark.parametrize(
    ("command", "name", "count"),
    [("jfraction", "thue-morse", 24), ("hfraction", "rudin-shapiro", 12)],
)
def test_a_continued_fraction(apwen, command, name, count):
    run = apwen(command, HERE / f"{command}-1.json", "--expand", "--json")
    assert run.json["terms"] == named_sequence(name).prefix(count)


def test_the_ledger_of_a_search(ledger, done):
    search = search_substitutions("01", letters=3, length=range(2, 4), avoid="0000", prefix="1")
    result = search.run(ledger=ledger("ledger-1-search.sql"))
    assert (result.complete, len(result.sequences), done) == (True, 4, [])


def test_a_partial_ledger(ledger, done):
    search = search_substitutions("pm1", length=range(2, 10))
    result = search.run(ledger=ledger("ledger-1-partial.sql"))
    assert (result.complete, len(result.sequences)) == (True, 7)
    assert [problem.lengths[0] for task in done for problem in task.problems] == [4, 5, 6, 7, 8, 9]


def test_a_ledger_with_constraints_and_a_formula(ledger, done):
    def where(u):
        spare = z3.Bool("spare")
        return [spare == u.term(1, -1), z3.Or(spare, u.same(1, 1, -1, 1))]

    search = search_substitutions(
        "pm1",
        length=range(2, 6),
        type_two=True,
        prefix="+",
        avoid=["+++++++"],
        counts={(1, -1): range(1, 5)},
        primitive=True,
        where=where,
    )
    result = search.run(ledger=ledger("ledger-1-where.sql"))
    assert (result.complete, len(result.sequences), done) == (True, 3, [])


def test_the_ledger_of_a_census(ledger, done):
    census = take_census(3, 2, ledger=ledger("ledger-1-census.sql"))
    assert ([cell.count for cell in census.cells], done) == ([1, 1, 3, 2], [])


def test_a_report(apwen, tmp_path):
    """Only users' programs read a report, so under one version its keys keep their meaning."""
    then = json.loads((HERE / "report-1.json").read_text(encoding="utf-8"))
    ids = [entry["id"] for entry in then["statements"]]
    page = tmp_path / "report.md"
    now = apwen("verify", *ids, "--level", "quick", "--jobs", 1, "--json", "--report", page).json
    assert (now["version"], now["level"], now["passed"]) == (1, then["level"], then["passed"])
    for old, new in zip(then["statements"], now["statements"], strict=True):
        assert old.keys() <= new.keys()
        assert (old["id"], old["status"]) == (new["id"], new["status"])
        assert set(new["assumes"]) <= set(old["assumes"])
    opening = (HERE / "report-1.md").read_text(encoding="utf-8").partition("\n")[0]
    assert page.read_text(encoding="utf-8").startswith(opening)
