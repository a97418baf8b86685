"""Files as each version of a format wrote them. They must keep opening, so never remake them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from apwen_sym import check_certificate, named_sequence, search_substitutions, take_census
from apwen_sym.search import sweep

HERE = Path(__file__).parent


@pytest.fixture
def ledger(tmp_path, monkeypatch):
    """Restores a ledger from its dump. Everything is recorded there, so no task may be done."""
    monkeypatch.setattr(sweep, "perform", lambda *_: pytest.fail("a recorded task was redone"))

    def restore(name):
        with closing(sqlite3.connect(tmp_path / "ledger")) as database:
            database.executescript((HERE / name).read_text(encoding="utf-8"))
        return tmp_path / "ledger"

    return restore


@pytest.mark.parametrize("name", ["closure-1-msd.json", "closure-1-lsd.json"])
def test_a_closure_certificate(name):
    assert check_certificate(HERE / name).valid


@pytest.mark.parametrize(
    ("command", "name", "count"),
    [("jfraction", "thue-morse", 24), ("hfraction", "rudin-shapiro", 12)],
)
def test_a_continued_fraction(apwen, command, name, count):
    run = apwen(command, HERE / f"{command}-1.json", "--expand", "--json")
    assert run.json["terms"] == named_sequence(name).prefix(count)


def test_the_ledger_of_a_search(ledger):
    search = search_substitutions("01", letters=3, length=range(2, 4), avoid="0000", prefix="1")
    result = search.run(ledger=ledger("ledger-1-search.sql"))
    assert (result.complete, len(result.sequences)) == (True, 4)


def test_the_ledger_of_a_census(ledger):
    census = take_census(3, 2, ledger=ledger("ledger-1-census.sql"))
    assert [cell.count for cell in census.cells] == [1, 1, 3, 2]
