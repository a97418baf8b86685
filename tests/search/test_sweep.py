"""Processes, the ledger and Dask. A test kills only the processes that it started."""

import json
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest

from apwen_sym import InputError, MissingExtraError
from apwen_sym import search_substitutions as search
from apwen_sym.search import sweep
from apwen_sym.search.keys import task_key


def rows(path):
    with closing(sqlite3.connect(path, timeout=30)) as database:
        try:
            return database.execute("SELECT key, outcome FROM tasks").fetchall()
        except sqlite3.OperationalError:
            return []


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (answer := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return answer


@contextmanager
def process(*arguments, folder=None):
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, cwd=folder
    ) as child:
        try:
            yield child
        finally:
            child.kill()


def test_processes_give_the_same_answer():
    question = search("pm1", max_length=20, engine="elimination")
    steps = []
    assert question.run(jobs=2, progress=lambda *step: steps.append(step)) == question.run()
    assert [done for done, _ in steps] == list(range(steps[0][1] + 1))


@pytest.mark.parametrize("fork", [True, False])
def test_a_formula_reaches_other_processes(fork, monkeypatch):
    if not fork:
        monkeypatch.delattr(os, "fork", raising=False)
        # Only a new interpreter has the engine.
        monkeypatch.setattr("apwen_sym.search.sat.solve", None)
    question = search("pm1", length=range(2, 10), where=lambda u: u.image(1, 1, 1))
    expected = search("pm1", length=range(2, 10), prefix="++").run().sequences
    assert set(question.run(jobs=2).sequences) == set(expected) != set()


def test_a_time_out_on_processes_keeps_what_was_found():
    result = search("pm1", length=range(3, 256, 252)).run(jobs=2, timeout=2)
    assert result.stopped == "the time ran out"
    assert [found.substitution.length for found in result.sequences[:2]] == [3, 3]


def test_a_limit_reaches_the_processes():
    result = search("pm1", length=range(253, 258)).run(jobs=2, limit=5)
    assert (result.complete, len(result.sequences)) == (False, 5)


def test_a_dead_process_makes_the_search_incomplete(monkeypatch):
    perform = sweep.perform

    def dying(task, *rest):
        return os._exit(9) if task.problems[0].lengths == (3, 3) else perform(task, *rest)

    monkeypatch.setattr(sweep, "perform", dying)
    result = search("pm1", length=range(2, 6)).run(jobs=2)
    assert "died" in result.stopped
    assert [found.substitution.length for found in result.sequences] == [2, 5, 5]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_killed_run_resumes(jobs, tmp_path, apwen, monkeypatch):
    ledger = tmp_path / "ledger.sqlite"
    arguments = ["search", "--alphabet", "pm1", "--length", "2..50", "--engine", "z3", "--json"]
    with process("-m", "apwen_sym", *arguments, "--jobs", jobs, "--ledger", ledger) as child:
        wait_for(lambda: ledger.exists() and len(rows(ledger)) >= 3)
        child.kill()
        assert child.wait() == -signal.SIGKILL
    kept, redone, perform = rows(ledger), [], sweep.perform
    assert 3 <= len(kept) < 49
    monkeypatch.setattr(
        sweep, "perform", lambda t, *rest: redone.append(task_key(t)) or perform(t, *rest)
    )
    resumed = apwen(*arguments, "--jobs", 1, "--ledger", ledger)
    assert sorted(redone + [key for key, _ in kept]) == sorted(key for key, _ in rows(ledger))
    assert len(rows(ledger)) == 49
    assert resumed.json["complete"]
    expected = [str(found) for found in search("pm1", length=range(2, 51))]
    assert sorted(x["substitution"] for x in resumed.json["sequences"]) == sorted(expected)


def test_a_task_cut_short_is_not_recorded(tmp_path):
    question = search("pm1", length=15)
    assert not question.run(limit=3, ledger=tmp_path / "ledger").complete
    assert rows(tmp_path / "ledger") == []
    for _ in range(2):
        assert question.run(ledger=tmp_path / "ledger") == question.run()


@pytest.mark.parametrize(
    "change",
    [
        {"alphabet": "01"},
        {"length": range(2, 6)},
        {"prefix": "1-1"},
        {"where": lambda u: u.term(2, 1)},
        {"where": ()},
    ],
)
def test_the_ledger_of_another_search_is_refused(change, tmp_path):
    arguments = {"alphabet": "pm1", "length": 3, "prefix": "1", "where": lambda u: u.term(1, 1)}
    first = search(**arguments).run(ledger=tmp_path / "ledger")
    before = (tmp_path / "ledger").read_bytes()
    with pytest.raises(InputError, match="different search"):
        search(**arguments | change).run(ledger=tmp_path / "ledger")
    assert search(**arguments).run(ledger=tmp_path / "ledger") == first
    assert (tmp_path / "ledger").read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("PRAGMA user_version = 2", "version 2"),
        ("PRAGMA application_id = 0", "other program"),
        (f"UPDATE tasks SET outcome = '{json.dumps([[], 9, 0])}'", "damaged"),
        ("DROP TABLE tasks", "cannot use"),
    ],
)
def test_a_damaged_ledger_is_refused(damage, message, tmp_path):
    search("pm1", length=3).run(ledger=tmp_path / "ledger")
    with closing(sqlite3.connect(tmp_path / "ledger", isolation_level=None)) as database:
        database.execute(damage)
    with pytest.raises(InputError, match=message):
        search("pm1", length=3).run(ledger=tmp_path / "ledger")


def test_other_files_are_left_alone(tmp_path):
    (tmp_path / "notes").write_text("not a database\n" * 100)
    for path in tmp_path / "notes", tmp_path, tmp_path / "notes" / "ledger":
        with pytest.raises(InputError, match="cannot"):
            search("pm1", length=3).run(ledger=path)
    assert (tmp_path / "notes").read_text() == "not a database\n" * 100


def test_a_missing_extra_names_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MissingExtraError, match=r"\[cluster\]"):
        search("pm1", length=3).run(scheduler="never used")


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    # The scheduler waits this long for a result that lay on a dead worker.
    patience = pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "3s"})
    with (
        patience,
        distributed.LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            protocol="tcp://",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
    ):
        yield cluster


def worker(cluster, name, tmp_path, folder=None):
    return process(
        *("-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--name", name),
        *("--host", "127.0.0.1", "--nthreads", 2, "--no-nanny", "--no-dashboard"),
        *("--dashboard-address", "127.0.0.1:0", "--local-directory", tmp_path),
        folder=folder,
    )


def test_a_cluster_survives_a_killed_worker(cluster, tmp_path):
    question, interrupted = search("01", letters=5, length=2), []

    def kill_once(done, total):
        busy = {w.name: len(w.processing) for w in list(cluster.scheduler.workers.values())}
        if done >= 3 and not interrupted:
            victim.kill()
            interrupted.append(busy["victim"])

    with worker(cluster, "victim", tmp_path) as victim, worker(cluster, "other", tmp_path):
        wait_for(lambda: len(cluster.scheduler.workers) == 2)
        result = question.run(
            scheduler=cluster.scheduler_address,
            cubes=40,
            ledger=tmp_path / "ledger",
            progress=kill_once,
            timeout=300,
        )
        assert victim.wait() == -signal.SIGKILL
    assert interrupted[0] > 0
    assert result.complete
    found = sorted(found.sequence.prefix(500) for found in result.sequences)
    assert found == sorted(found.sequence.prefix(500) for found in question)


def shadow(folder, source):
    """A process that starts in this folder imports `source` as the package."""
    (folder / "apwen_sym.py").write_text(source)
    return folder


def test_a_worker_with_another_version_is_named(cluster, tmp_path):
    with worker(cluster, "old", tmp_path, shadow(tmp_path, "__version__ = '0.0.1'")):
        wait_for(lambda: cluster.scheduler.workers)
        with pytest.raises(InputError, match=r"worker at tcp://127.0.0.1:\d+ has version 0.0.1"):
            search("pm1", length=3).run(scheduler=cluster.scheduler_address, timeout=60)


def test_a_scheduler_without_the_package_is_named(tmp_path):
    pytest.importorskip("distributed")
    file = tmp_path / "scheduler.json"
    with process(
        *("-m", "distributed.cli.dask_scheduler", "--host", "127.0.0.1", "--port", 0),
        *("--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file),
        folder=shadow(tmp_path, "raise ImportError('it is not installed')"),
    ):
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("\n}"))
        with pytest.raises(InputError, match=r"the scheduler has none .*it is not installed"):
            search("pm1", length=3).run(scheduler=json.loads(file.read_text())["address"])


def test_a_late_worker_that_fails_is_reported_in_full(cluster, tmp_path, monkeypatch):
    """It joins after the versions were compared."""
    monkeypatch.setattr("apwen_sym.search.cluster._require_our_version", lambda *_: None)
    source = f"raise ImportError('{'a long story ' * 30}and its cause')"
    with worker(cluster, "late", tmp_path, shadow(tmp_path, source)):
        result = search("pm1", length=3).run(scheduler=cluster.scheduler_address, timeout=20)
    assert not result.complete
    assert "and its cause" in result.stopped


def test_a_cluster_without_workers_times_out(cluster, monkeypatch):
    monkeypatch.setattr(sweep, "_GRACE", 0)
    result = search("pm1", length=3).run(scheduler=cluster.scheduler_address, timeout=0.3)
    assert (result.stopped, result.sequences) == ("the time ran out", ())


def test_an_absent_scheduler_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("apwen_sym.search.cluster._CONNECTION_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            search("pm1", length=3).run(scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


@contextmanager
def reading(path):
    """Another connection, in the middle of a SELECT."""
    with closing(sqlite3.connect(path)) as database:
        cursor = database.execute("SELECT * FROM tasks")
        assert cursor.fetchone()
        yield
        cursor.close()


def test_a_reader_does_not_stop_a_search(tmp_path):
    question, ledger = search("pm1", length=range(2, 12)), tmp_path / "ledger"
    question.run(ledger=ledger, cubes=2, limit=4)
    with reading(ledger):
        result = question.run(ledger=ledger, cubes=2)
    assert (result.complete, result.notes) == (True, ())
    assert len(rows(ledger)) == len(question._planner.plan(2).tasks)
    assert list(tmp_path.iterdir()) == [ledger]


def test_a_reader_of_a_ledger_with_a_rollback_journal_costs_only_records(tmp_path):
    question, ledger = search("pm1", length=range(2, 12)), tmp_path / "ledger"
    question.run(ledger=ledger, cubes=2, limit=4)
    with closing(sqlite3.connect(ledger)) as database:
        database.execute("PRAGMA journal_mode = DELETE")
    with reading(ledger):
        result = question.run(ledger=ledger, cubes=2)
    lacking = len(question._planner.plan(2).tasks) - len(rows(ledger))
    assert result.complete
    assert f"kept the ledger locked, so it lacks {lacking} of" in result.notes[0]


@pytest.mark.parametrize(
    "line", ["search --alphabet 01 --letters 7 --length 2 --cubes 200", "census --letters 7"]
)
def test_a_dead_scheduler_leaves_the_question_open(apwen, tmp_path, line, monkeypatch):
    pytest.importorskip("distributed")
    file, ledger = tmp_path / "scheduler.json", tmp_path / "ledger"
    with process(
        *("-m", "distributed.cli.dask_scheduler", "--host", "127.0.0.1", "--port", 0),
        *("--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file),
    ) as scheduler:
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]

        def kill_at_the_first_record():
            wait_for(lambda: ledger.exists() and rows(ledger))
            # The next cell of a census connects again.
            monkeypatch.setattr("apwen_sym.search.cluster._CONNECTION_SECONDS", 0.2)
            scheduler.kill()

        with (
            worker(SimpleNamespace(scheduler_address=address), "only", tmp_path),
            ThreadPoolExecutor(1) as pool,
        ):
            pool.submit(kill_at_the_first_record)
            run = apwen(*line.split(), "--scheduler", address, "--ledger", ledger)
    assert run.status == 3
    assert f"scheduler at {address} stopped answering" in run.out + run.err
    assert "resume from the ledger" in run.out + run.err
    assert "Traceback" not in run.err
