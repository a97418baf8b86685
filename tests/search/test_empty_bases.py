"""Searches, the census and `count`, where the theorem on bases answers."""

import random
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from apwen_sym import (
    InputError,
    LimitError,
    check_certificate,
    search_substitutions,
    take_census,
    to_smtlib,
)
from apwen_sym.formats.census import census_page

THEOREM = "automatic-bases"


def has_a_sequence(k):
    """The fourth form of the theorem, by trial: no divisor may give 2 an odd order."""
    if k % 2 == 0:
        return k.bit_count() == 1
    return not any(pow(2, j, d) == 1 for d in range(3, k + 1) if k % d == 0 for j in range(1, d, 2))


def recorded(ledger):
    with closing(sqlite3.connect(ledger)) as database:
        return {key for (key,) in database.execute("SELECT key FROM tasks")}


@pytest.mark.parametrize("alphabet", ["01", "pm1"])
@pytest.mark.parametrize(
    ("family", "base"),
    [
        ({"letters": 26, "length": 6}, 6),
        ({"letters": 12, "length": 7 * 9**40}, 7 * 9**40),
        ({"lengths": [14] * 9}, 14),
        ({"letters": 3, "length": 10**30}, 10**30),
    ],
)
def test_an_empty_base_needs_no_engine(alphabet, family, base):
    result = search_substitutions(alphabet, **family).run()
    assert (result.complete, result.sequences, result.engines, result.depth) == (True, (), (), 0)
    assert (result.assumes[1:], result.empty_bases) == ((THEOREM,), (base,))


def test_a_coding_must_take_letters_to_letters():
    assert search_substitutions("01", coding="a->1,b->1,c->0", length=6).run().empty_bases == (6,)
    with pytest.raises(InputError, match="each letter"):
        search_substitutions("01", coding="a->1,b->10,c->0", length=6)


def test_exactly_the_empty_bases_are_left_out():
    result = search_substitutions("pm1", letters=3, length=range(2, 200)).run(limit=1)
    assert result.empty_bases == tuple(k for k in range(2, 200) if not has_a_sequence(k))


@pytest.mark.parametrize("seed", range(8))
def test_the_answer_is_the_same_without_the_theorem(seed):
    choose = random.Random(seed).choice
    family = choose(
        [
            {"letters": 3, "length": range(choose([2, 4, 6]), 8)},
            {"lengths": [range(5, 8), choose([6, 7]), range(6, 8)]},
        ]
    )
    rules = choose([{}, {"palindromic": True}, {"avoid": "111"}, {"primitive": True}])
    alphabet = choose(["01", "pm1"])
    used, unused = (
        search_substitutions(alphabet, **family, **rules, bases_theorem=flag).run()
        for flag in (True, False)
    )
    assert list(map(str, used.sequences)) == list(map(str, unused.sequences))
    assert (used.complete, unused.complete, used.vacuous) == (True, True, unused.vacuous)
    assert (THEOREM in used.assumes, THEOREM in unused.assumes) == (True, False)


@pytest.mark.parametrize(
    "family",
    [
        {"lengths": (6, 6, 1)},
        {"lengths": (6, 6, 12)},
        {"lengths": (6, 6, range(5, 7)), "non_constant": True},
        {"lengths": (6, 6)},
        {"letters": 3, "length": 6, "engine": "z3"},
    ],
)
def test_what_is_searched_does_not_name_the_theorem(family):
    result = search_substitutions("01", **family).run()
    assert (result.assumes, result.empty_bases) == (("theorem-1.5",), ())
    assert result.depth > 0


@pytest.mark.parametrize(
    "family",
    [
        {"length": 3**40},
        {"length": range(10**6, 10**6 + 2)},
        {"length": 10**30, "bases_theorem": False},
        {"lengths": (10**6, 10**6, 6)},
        {"length": 10**1000},
    ],
)
def test_a_length_that_must_be_searched_keeps_its_limit(family):
    with pytest.raises(LimitError):
        search_substitutions("pm1", letters=3, **family).run()


def test_an_export_is_of_the_real_instance():
    assert "(check-sat)" in to_smtlib(search_substitutions("01", letters=3, length=6))
    with pytest.raises(LimitError):
        to_smtlib(search_substitutions("01", letters=3, length=10**30))


def test_the_depth_is_not_claimed_for_what_the_theorem_answers():
    text = search_substitutions("01", lengths=(6, 6, range(5, 7))).run().summary()
    assert "what it searched is refuted" in text
    assert "constant length 6: not searched" in text


def test_slips_in_the_constraints_still_show():
    def run(**rules):
        return search_substitutions("01", letters=3, length=6, **rules).run()

    assert run(prefix="100", avoid="00").vacuous
    assert run(where=lambda u: [u.term(1, 0), u.term(1, 1)]).vacuous
    sound = run(where=lambda u: u.term(1, 0))
    assert (sound.vacuous, sound.notes, len(sound.constraints)) == (False, (), 1)
    with pytest.raises(InputError, match="asked Python"):
        run(where=lambda u: u.term(1, 0) or u.term(2, 0))


def test_a_where_past_the_limits_is_not_called_and_says_so(tmp_path):
    search = search_substitutions("01", letters=3, length=10**30, where=lambda u: 1 / 0)
    for _ in range(2):
        [note] = search.run(ledger=tmp_path / "ledger", cubes=5).notes
        assert "was not called" in note


def test_a_certificate_is_still_written_and_needs_no_theorem(tmp_path):
    texts = []
    for flag in (True, False):
        search = search_substitutions("01", letters=3, length=range(5, 8), bases_theorem=flag)
        file = search.run(certificate=tmp_path / f"{flag}.json").certificate_file
        assert check_certificate(file).valid
        texts.append(Path(file).read_text(encoding="utf-8"))
    assert texts[0] == texts[1]
    past = search_substitutions("01", letters=7, length=6).run(certificate=tmp_path / "none.json")
    assert (past.complete, past.certificate_file) == (True, None)
    assert f"apwen verify {THEOREM} --coq" in past.notes[-1]


@pytest.mark.parametrize("rules", [{}, {"where": lambda u: u.term(1, -1)}])
def test_one_ledger_serves_with_the_theorem_and_without(tmp_path, rules):
    def run(flag, name):
        search = search_substitutions(
            "pm1", letters=3, length=range(5, 7), bases_theorem=flag, **rules
        )
        return list(map(str, search.run(ledger=tmp_path / name, cubes=2).sequences))

    found, keys = run(False, "without"), recorded(tmp_path / "without")
    assert run(True, "without") == run(True, "with") == found != []
    assert recorded(tmp_path / "with") < recorded(tmp_path / "without") == keys
    assert run(False, "with") == found
    assert recorded(tmp_path / "with") == keys


def test_the_census_marks_the_cells_that_rest_on_the_theorem(tmp_path):
    def marked(census):
        assert census.complete
        return {(cell.letters, cell.length) for cell in census.cells if cell.by_theorem}

    census = take_census(3, range(5, 8))
    assert marked(census) == {(3, 6), (3, 7)}
    assert "0 †" in census_page(census)
    searched = take_census(3, range(5, 8), bases_theorem=False, ledger=tmp_path / "ledger")
    assert [cell.count for cell in searched.cells] == [cell.count for cell in census.cells]
    assert (marked(searched), "†" in census_page(searched)) == (set(), False)
    assert marked(take_census(26, 6, ledger=tmp_path / "ledger")) == {(m, 6) for m in range(4, 27)}


def test_the_commands(apwen):
    search = ("search", "--alphabet", "01", "--letters", 3, "--length", "6..7", "--json")
    assert apwen(*search).json["empty_bases"] == [6, 7]
    assert apwen(*search, "--no-bases-theorem").json["assumes"] == ["theorem-1.5"]
    census = ("census", "--letters", 3, "--length", 6, "--jobs", 1, "--json")
    assert apwen(*census).json["cells"][-1]["assumes"] == ["theorem-1.1", THEOREM]
    assert apwen(*census, "--no-bases-theorem").json["cells"][-1]["assumes"] == ["theorem-1.1"]
    assert apwen("count", "2..16", "--json").json["empty_bases"] == [6, 7, 10, 12, 14]
    assert (THEOREM in apwen("count", 6).out, THEOREM in apwen("count", 5).out) == (True, False)
