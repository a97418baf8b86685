"""A record of finished tasks in an SQLite file, from which a killed run resumes.

Each task is one row, written in one transaction once the task is done. So after any crash a task
is either recorded whole or is done again. The file is in SQLite's write-ahead mode, in which a
program that reads it does not hold up the one that writes.
"""

from __future__ import annotations

import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from apwen_sym.errors import InputError
from apwen_sym.search import keys
from apwen_sym.search.judge import Judge, Solution
from apwen_sym.search.problem import Candidate, Deadline, Problem
from apwen_sym.search.tasks import Outcome, Task
from apwen_sym.support.causes import cause_of
from apwen_sym.support.files import PathLike
from apwen_sym.support.places import check_output, is_stream

APPLICATION = int.from_bytes(b"apwn")
VERSION = 1

_TROUBLES = {
    "NOTADB": "it is not a database",
    "CANTOPEN": "it cannot be opened",
    "READONLY": "it is read-only",
    "FULL": "the disk is full",
    "IOERR": "the disk failed to read or write it",
}
_BUSY_SECONDS = 5
# How long a record waits for another program, before it is put off until the next one.
_RECORD_MILLISECONDS = 50
_LAST_MILLISECONDS = 1000


class Ledger:
    """The finished tasks of one search. They are recorded under the first of the `spellings`.

    It is `unsure` if the file may be of another search. A key is a digest of the whole task, so a
    record that is found under any spelling is still that task's.
    """

    def __init__(
        self,
        database: sqlite3.Connection,
        spellings: Sequence[keys.Spelling | None],
        *,
        unsure: bool = False,
    ) -> None:
        self._database, self._spellings, self.unsure = database, spellings, unsure
        self._before = {key for (key,) in database.execute("SELECT key FROM tasks") if unsure}
        self._pending: list[tuple[str, str, str]] = []
        self.recorded = 0
        self._write(_RECORD_MILLISECONDS)

    def recognised(self, tasks: Sequence[Task]) -> tuple[int, int]:
        """Of an unsure file: how many of its records were of these tasks, and how many it had."""
        wanted = {key for task in tasks for key in self._keys(task)}
        return len(wanted & self._before), len(self._before)

    def _keys(self, task: Task) -> Iterator[str]:
        return (keys.task_key(task, spelling) for spelling in self._spellings)

    def find(self, task: Task) -> Outcome | None:
        """The task's outcome, if it was finished. Each of its solutions is decided afresh."""
        query = "SELECT outcome, checksum, key FROM tasks WHERE key = ?"
        rows = (self._database.execute(query, [key]).fetchone() for key in self._keys(task))
        if (row := next(filter(None, rows), None)) is None:
            return None
        if row[1] != _checksum(row[2], row[0]):
            raise sqlite3.DatabaseError("a record is damaged")
        try:
            found, depth, seconds = json.loads(row[0])
            solutions = [
                (index, _confirmed(task.problems[index], images, codes))
                for index, ((images, codes), _) in found
            ]
            return Outcome(solutions, int(depth), float(seconds))
        except (ValueError, TypeError, IndexError):
            raise sqlite3.DatabaseError("a record is damaged") from None

    def record(self, task: Task, outcome: Outcome) -> None:
        """Keep the outcome, unless the task was cut short."""
        if outcome.stopped is None:
            found = [
                [i, [[s.candidate.images, s.candidate.codes], s.proved]]
                for i, s in outcome.solutions
            ]
            text = json.dumps([found, outcome.depth, outcome.cpu_seconds], separators=(",", ":"))
            key = next(self._keys(task))
            self._pending.append((key, text, _checksum(key, text)))
            self.recorded += 1
            # After one wait in vain, the others do not wait.
            self._write(_RECORD_MILLISECONDS if len(self._pending) == 1 else 0)

    def settle(self) -> list[str]:
        """Write what was put off. If that fails again, return a note that says so."""
        if self._pending:
            self._write(_LAST_MILLISECONDS)
        lost, self._pending = len(self._pending), []
        note = (
            f"another program kept the ledger locked, so it lacks {lost:,} of the finished tasks; "
            "close that program before the next run"
        )
        return [note] if lost else []

    def _write(self, milliseconds: int) -> None:
        """Another writer can be in the way, or a reader of a file not yet in write-ahead mode."""
        database = self._database
        database.execute(f"PRAGMA busy_timeout = {milliseconds}")
        try:
            database.execute("PRAGMA journal_mode = WAL").fetchall()
            while self._pending:
                database.execute("INSERT OR IGNORE INTO tasks VALUES (?, ?, ?)", self._pending[-1])
                self._pending.pop()
        except sqlite3.OperationalError as error:
            if not _is_busy(error):
                raise
        finally:
            database.execute(f"PRAGMA busy_timeout = {1000 * _BUSY_SECONDS}")


def _is_busy(error: sqlite3.Error) -> bool:
    return str(getattr(error, "sqlite_errorname", "")).startswith("SQLITE_BUSY")


def _confirmed(problem: Problem, images: list[list[int]], codes: list[int]) -> Solution:
    candidate = Candidate(tuple(map(tuple, images)), tuple(codes))
    shaped = tuple(map(len, images)) == problem.lengths and codes[0] == 0
    if shaped and (solution := Judge(Deadline()).rule(problem, candidate).solution):
        return solution
    raise sqlite3.DatabaseError("it records a sequence that is not a solution")


def may_hold_first_formulas(path: PathLike | None) -> bool:
    """Whether it is a ledger that knows a `where`, if any, by the text of first_ledgers.py."""
    if path is None or not os.path.isfile(path):
        return False
    try:
        with closing(sqlite3.connect(Path(path).absolute(), timeout=_BUSY_SECONDS)) as database:
            row = database.execute("SELECT identity FROM search").fetchone()
    except sqlite3.Error:
        return False
    return row is not None and not str(row[0]).startswith(keys.WITH_FORMULAS)


@contextmanager
def open_ledger(
    path: PathLike | None,
    title: str,
    tasks: Sequence[Task] | None = None,
    spellings: Sequence[keys.Spelling] = (),
) -> Iterator[Ledger | None]:
    """The ledger at `path`, new if need be; or None. Without `tasks` it is that of the census.

    `spellings` are other texts by which the file may know the tasks' formulas. Those cannot be
    made again for certain, so a file with this title is then taken whatever its identity.
    """
    if path is None:
        yield None
        return
    check_output(path)
    name = os.fspath(path)
    if is_stream(path):
        raise InputError(f"a ledger must be a file of its own, which {name} is not; name another")
    try:
        # An absolute path, so that SQLite gives no special meaning to ":memory:" or "".
        file = Path(path).absolute()
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {name}: {cause_of(error)}") from None
    try:
        database = sqlite3.connect(file, timeout=_BUSY_SECONDS, isolation_level=None)
        with closing(database):
            identity, their_title = _prepare(database, name, keys.identity(title, tasks), title)
            # The file's own title goes into the identity, so a search may be reworded.
            for spelling in [None, *spellings]:
                if keys.identity(their_title, tasks, spelling) == identity:
                    yield Ledger(database, [spelling])
                    return
            if not (spellings and their_title == title):
                detail = (
                    "other constraints, engine or cubes" if their_title == title else their_title
                )
                raise InputError(
                    f"{name} is the ledger of a different search ({detail}); name another file"
                )
            yield Ledger(database, [None, *spellings], unsure=True)
    except sqlite3.Error as error:
        raise InputError(f"cannot use {name} as a ledger: {_trouble(error)}") from None


def _trouble(error: sqlite3.Error) -> str:
    if _is_busy(error):
        return "it is locked; close the program that writes to it"
    code = str(getattr(error, "sqlite_errorname", "")).removeprefix("SQLITE_").partition("_")[0]
    return f"{_TROUBLES.get(code, 'it is damaged')}; name another file"


def _prepare(database: sqlite3.Connection, name: str, identity: str, title: str) -> tuple[str, str]:
    """The identity and the title in the file, which gets these if it is new."""
    if _is_empty(database):
        database.execute("BEGIN IMMEDIATE")
        # Another run may have come first.
        if _is_empty(database):
            _create(database, identity, title)
        database.execute("COMMIT")
    if database.execute("PRAGMA application_id").fetchone() != (APPLICATION,):
        raise InputError(f"{name} is some other program's database; name another file")
    if (version := database.execute("PRAGMA user_version").fetchone()[0]) != VERSION:
        raise InputError(
            f"{name} is a ledger of version {version}, not {VERSION}; name another file"
        )
    theirs = database.execute("SELECT identity, title FROM search").fetchone() or ("", "unknown")
    return str(theirs[0]), str(theirs[1])


def _is_empty(database: sqlite3.Connection) -> bool:
    return not database.execute("SELECT 1 FROM sqlite_master").fetchall()


def _create(database: sqlite3.Connection, identity: str, title: str) -> None:
    database.execute(f"PRAGMA application_id = {APPLICATION}")
    database.execute(f"PRAGMA user_version = {VERSION}")
    database.execute("CREATE TABLE search (identity TEXT NOT NULL, title TEXT NOT NULL)")
    database.execute("CREATE TABLE tasks (key TEXT PRIMARY KEY, outcome TEXT, checksum TEXT)")
    database.execute("INSERT INTO search VALUES (?, ?)", [identity, title])


def _checksum(key: str, text: object) -> str:
    return hashlib.sha256(f"{key}{text}".encode()).hexdigest()[:16]
