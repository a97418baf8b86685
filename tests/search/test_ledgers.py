"""Ledgers that release 0.1.0 wrote, each in a new process but for IN_TURN.

Never remake the files in ledgers/.
"""

import hashlib
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import z3

from apwen_sym import InputError, take_census
from apwen_sym import search_substitutions as search
from apwen_sym.search import constraints, first_ledgers, sweep
from apwen_sym.search.family import Family
from apwen_sym.search.problem import Problem
from apwen_sym.search.tasks import Task

FOLDER = Path(__file__).parent / "ledgers"


def nearly_balanced(u):
    # Z3 sorts such sums and disjunctions by the history of the process.
    total = z3.Sum([z3.If(u.image(1, j, 1), 1, -1) for j in range(u.length(1))])
    slack = z3.Int("it's slack")
    some = z3.Or(u.term(5, 1), u.term(2, -1), z3.And(u.term(4, 1), u.term(3, 1)))
    return [total + slack == 0, slack * slack <= 1, some]


# The alphabet, the question, the cubes and the number of sequences.
STORED = {
    "linear": ("pm1", {"length": range(2, 10), "type_two": True, "palindromic": True}, None, 3),
    "images": ("pm1", {"length": 5, "images": {1: "+?-??"}, "prefix": "+"}, 3, 2),
    "counts": ("01", {"letters": 3, "length": 2, "counts": {("a", "c"): range(2)}}, None, 3),
    "coding": (
        "01",
        {"length": 2, "coding": "α->1,7->1,z->0", "primitive": True, "avoid": "000"},
        None,
        2,
    ),
    "unequal": ("01", {"lengths": [range(5), range(4)], "engine": "elimination"}, None, 1),
    "bounded": ("01", {"lengths": (3, 1, 2)}, None, 4),
    "formula": ("pm1", {"length": range(2, 10), "where": nearly_balanced}, None, 6),
}
IN_TURN = {
    "turn-1": nearly_balanced,
    "turn-2": lambda u: z3.AtMost(*[u.term(n, 1) for n in range(6)], 4),
}
SLIPS = {
    "slip-or": lambda u: u.term(1, 1) == u.term(2, 1) or u.term(2, 1),
    "slip-name": lambda u: z3.Not(z3.Bool("t.0")),
    "slip-xor": lambda u: z3.Xor(u.term(2, 1), u.term(2, 1), u.term(0, 1)),
}


def restore(name, folder):
    with closing(sqlite3.connect(folder / "ledger")) as database:
        database.executescript((FOLDER / f"{name}.sql").read_text(encoding="utf-8"))
    return folder / "ledger"


@pytest.mark.parametrize("name", STORED)
def test_no_task_is_redone(name, tmp_path, monkeypatch):
    alphabet, question, cubes, count = STORED[name]
    done, perform = [], sweep.perform
    monkeypatch.setattr(sweep, "perform", lambda t, *rest: done.append(t) or perform(t, *rest))
    result = search(alphabet, **question).run(cubes=cubes, ledger=restore(name, tmp_path))
    assert (result.complete, len(result.sequences)) == (True, count)
    # That release overlooked that an image on two letters has no c.
    assert [task.problems[0].lengths for task in done] == [(2, 2)] * (name == "counts")


@pytest.mark.parametrize("name", SLIPS)
def test_a_false_refutation_does_not_come_back(name, tmp_path):
    """Each of these files says that there is no sequence."""
    message = {"slip-or": "is true", "slip-name": "different search", "slip-xor": "too many"}
    with pytest.raises(InputError, match=message[name]):
        search("pm1", length=3, where=SLIPS[name]).run(ledger=restore(name, tmp_path))


def test_a_formula_that_is_not_recognised_is_searched_again(tmp_path, monkeypatch):
    """The records are of another `where`, as they would seem to be after another history."""
    question = search("pm1", length=range(2, 10), where=lambda u: u.term(1, -1))
    ledger, expected = restore("formula", tmp_path), question.run().sequences
    result = question.run(ledger=ledger)
    assert (result.complete, result.sequences) == (True, expected)
    assert "0 of its 8 recorded tasks" in result.notes[0]
    with pytest.raises(InputError, match="different search"):
        search("pm1", length=3, where=nearly_balanced).run(ledger=ledger)
    monkeypatch.setattr(sweep, "perform", None)
    assert question.run(ledger=ledger).sequences == expected
    assert len(search("pm1", **STORED["formula"][1]).run(ledger=ledger).sequences) == 6


def test_a_script_with_several_ledgers(tmp_path, monkeypatch):
    """One process wrote these in turn, so the first is in the history of the second."""
    first_ledgers._lasting_context.cache_clear()
    monkeypatch.setattr(sweep, "perform", None)
    for name, where in IN_TURN.items():
        (tmp_path / name).mkdir()
        ledger = restore(name, tmp_path / name)
        result = search("pm1", length=range(2, 5), where=where).run(ledger=ledger)
        assert (result.complete, result.notes) == (True, ())


def test_the_keys_of_a_formula_do_not_depend_on_the_process(tmp_path, monkeypatch):
    def where(u):
        return [*nearly_balanced(u), z3.FreshBool() == u.term(1, 1)]

    first = search("pm1", length=range(2, 6), where=where).run(ledger=tmp_path / "ledger")
    history = search("pm1", length=5, where=lambda u: [u.term(n, 1) for n in (4, 3, 5, 2)]).run()
    monkeypatch.setattr(sweep, "perform", None)
    again = search("pm1", length=range(2, 6), where=where).run(ledger=tmp_path / "ledger")
    assert again.sequences == first.sequences != history.sequences


def test_renaming_a_class_keeps_a_ledger(tmp_path, monkeypatch):
    for kind in constraints.TypeTwo, constraints.Palindromic, Problem, Task:
        monkeypatch.setattr(kind, "__repr__", lambda _: "Renamed()")
    monkeypatch.setattr(Family, "__str__", lambda _: "reworded")
    test_no_task_is_redone("linear", tmp_path, monkeypatch)


def forge(path, solution):
    """Every task gets this one solution, marked as proved, with a checksum to match."""
    text = json.dumps([[[0, [solution, True]]], 0, 0])
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        for (key,) in database.execute("SELECT key FROM tasks").fetchall():
            row = text, hashlib.sha256(f"{key}{text}".encode()).hexdigest()[:16], key
            database.execute("UPDATE tasks SET outcome = ?, checksum = ? WHERE key = ?", row)


@pytest.mark.parametrize(
    "images", [[[0, 1], [1, 1]], [[0, 1], [0]], [[0, 1], [7, 0]], [[1, 0], [0, 1]], "junk"]
)
def test_a_recorded_sequence_is_decided_again(images, tmp_path):
    question = search("pm1", length=2)
    for run in question.run, lambda ledger: take_census(2, 2, ledger=ledger):
        run(ledger=tmp_path / "ledger")
        forge(tmp_path / "ledger", [images, [0, 1]])
        with pytest.raises(InputError, match="cannot use"):
            run(ledger=tmp_path / "ledger")
        (tmp_path / "ledger").unlink()


def test_a_recorded_verdict_is_not_believed(tmp_path, no_hidden_automata):
    question = search("01", lengths=(3, 1, 2))
    bounded = next(
        f for f in question.run(ledger=tmp_path / "l").sequences if f.verdict != "proved"
    )
    images = [["abc".index(x) for x in bounded.substitution[a]] for a in "abc"]
    forge(tmp_path / "l", [images, [1 - bounded.coding[a][0] for a in "abc"]])
    assert question.run(ledger=tmp_path / "l").sequences == (bounded,)
