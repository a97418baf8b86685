"""Counting the apwenian sequences that come from m letters and length k."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from string import ascii_lowercase

from apwen_sym.search.bases import BASES, is_excluded
from apwen_sym.search.cluster import NoScheduler
from apwen_sym.search.distinct import canonical
from apwen_sym.search.family import MAX_LETTERS, Span, as_span
from apwen_sym.search.ledger import Ledger, open_ledger
from apwen_sym.search.problem import Candidate, Deadline, Problem, as_seconds
from apwen_sym.search.results import Found
from apwen_sym.search.sweep import Sweep
from apwen_sym.search.tasks import Outcome, Task, plan
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.support.claims import Claim
from apwen_sym.support.files import PathLike
from apwen_sym.support.integers import as_integer
from apwen_sym.support.limits import as_jobs
from apwen_sym.support.markup import html_table
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet

MAX_CENSUS_LENGTH = 100
NAMES = {Alphabet.BITS: "0-1", Alphabet.SIGNS: "±1"}
_UNFINISHED = "≥ marks a cell that was tried and did not finish. A blank one was not tried."
_BY_THEOREM = f"† marks a cell that was not searched, and rests on the theorem on bases ({BASES})."


@dataclass(frozen=True, repr=False)
class Cell:
    """The sequences of one length on at most `letters` letters.

    `count` is only a lower bound unless all the `tasks` are `finished`. `example` is the least
    that is in no cell with fewer letters, or with as many and a shorter length. A cell that is
    empty `by_theorem`, the one on bases, has no tasks.
    """

    alphabet: Alphabet
    letters: int
    length: int
    count: int
    example: Found | None
    tasks: int
    finished: int
    cpu_seconds: float
    by_theorem: bool = False

    @property
    def complete(self) -> bool:
        return self.finished == self.tasks

    @property
    def assumes(self) -> tuple[str, ...]:
        return (self.alphabet.criterion, *([BASES] if self.by_theorem else []))

    def to_json(self) -> dict[str, object]:
        return {
            "alphabet": self.alphabet.value,
            "letters": self.letters,
            "length": self.length,
            "count": self.count,
            "complete": self.complete,
            "example": None if self.example is None else self.example.to_json(),
            "tasks": self.tasks,
            "finished": self.finished,
            "cpu_seconds": round(self.cpu_seconds, 3),
            "assumes": list(self.assumes),
        }

    def __repr__(self) -> str:
        where = f"{NAMES[self.alphabet]}, at most {self.letters} letters, length {self.length}"
        return f"<Cell: {where}: {shown_count(self)}>"


@dataclass(frozen=True, repr=False)
class Census:
    """The cells that were tried, and the limits under which they were.

    Each cell has an `alphabet`, `letters`, a `length` and a `count`, which is only a lower bound
    unless the cell is `complete`; and its `cpu_seconds` and perhaps an `example`. It is
    `by_theorem` if the theorem on bases answered in place of a search. The `notes` tell of a
    scheduler that died or a ledger that was locked.

    >>> [cell.count for cell in take_census(3, 2).cells if cell.alphabet == "01"]
    [1, 3]
    """

    letters: int
    lengths: range
    timeout: float | None
    cells: tuple[Cell, ...]
    notes: tuple[str, ...] = ()
    non_constant: bool = False

    @property
    def complete(self) -> bool:
        """Whether every cell asked for was finished."""
        return all(cell.complete for cell in self.cells)

    def to_json(self) -> dict[str, object]:
        """What `apwen census --json` prints."""
        cells = [cell.to_json() for cell in self.cells]
        data: dict[str, object] = {"complete": self.complete, "cells": cells}
        data |= {"non_constant": True} if self.non_constant else {}
        return data | {"notes": list(self.notes)} if self.notes else data

    def _claim(self) -> Claim:
        if not self.complete:
            return Claim("undecided", "none", reason="some cells of the census did not finish")
        lengths = "unequal lengths up to" if self.non_constant else "constant length"
        theorem = [
            "The apwenian sequences that start with 1, and are codings of a fixed point on at most "
            f"$m$ letters with {lengths} $k$, are so many:",
            *(
                f"{NAMES[cell.alphabet]}, $m = {cell.letters}$, $k = {cell.length}$: {cell.count}."
                for cell in self.cells
            ),
        ]
        assumes = [id for cell in self.cells for id in cell.assumes]
        return Claim("proved", "census", theorem, (), assumes, len(self.cells), notes=self.notes)

    def __repr__(self) -> str:
        done = sum(cell.complete for cell in self.cells)
        return (
            f"<Census: at most {self.letters} letters, lengths {self.lengths[0]} to "
            f"{self.lengths[-1]}; {done} of {len(self.cells)} cells complete>"
        )

    def _repr_html_(self) -> str:
        caption = "Apwenian sequences of length k on at most m letters"
        caption += f". {' '.join(said)}" if (said := legend(self)) else ""
        tables = grids(self, shown_count)
        if self.non_constant:
            caption = caption.replace("length k", "unequal lengths up to k")
        return "".join(html_table(rows, header=head, caption=caption) for head, *rows in tables)


def shown_count(cell: Cell) -> str:
    """The count, marked if it is only a lower bound or rests on the theorem on bases."""
    return f"{'' if cell.complete else '≥ '}{cell.count:,}{' †' if cell.by_theorem else ''}"


def legend(census: Census) -> list[str]:
    """A sentence on each mark that its cells have."""
    used = {_UNFINISHED: not census.complete, _BY_THEOREM: any(c.by_theorem for c in census.cells)}
    return [sentence for sentence, applies in used.items() if applies]


def grids(census: Census, entry: Callable[[Cell], str]) -> list[list[list[str]]]:
    """For each alphabet, a header and then a row of entries for each length."""
    entries = {(cell.alphabet, cell.length, cell.letters): entry(cell) for cell in census.cells}
    letters = sorted({cell.letters for cell in census.cells})
    return [
        [
            [NAMES[a], *(f"m = {m}" for m in letters)],
            *([f"k = {k}", *(entries.get((a, k, m), "") for m in letters)] for k in census.lengths),
        ]
        for a in Alphabet
    ]


def take_census(
    letters: int,
    length: Span,
    *,
    non_constant: bool = False,
    timeout: float | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    ledger: PathLike | None = None,
    progress: Progress = silent,
    bases_theorem: bool = True,
) -> Census:
    """Count the apwenian codings of fixed points of constant length, on both alphabets.

    With `non_constant` they are those of unequal lengths up to the cell's, from 3 letters on. Such
    a cell counts only what is proved, and is not complete if a find stays bounded.

    A cell counts the distinct sequences that start with 1, for one length in `length` and at most
    m letters, where m goes from 2 to `letters`. Each cell gets `timeout` seconds, and one that
    does not finish is the last for its length and alphabet. The cost grows faster than
    exponentially in m. The other options are those of `Search.run`; one ledger serves any census.

    From three letters on, the theorem on bases answers for a length k with N_k = 0, unless
    `bases_theorem` is false or the ledger holds the whole search for that cell.

    >>> [cell.count for cell in take_census(4, 2).cells if cell.alphabet == "pm1"]
    [1, 2, 9]
    """
    letters = as_integer(letters, "the number of letters", least=2, limit=MAX_LETTERS)
    lengths, timeout, jobs = as_span(length, "the length", 2), as_seconds(timeout), as_jobs(jobs)
    as_integer(lengths[-1], "the length", limit=MAX_CENSUS_LENGTH)
    if non_constant:
        as_integer(letters, "the number of letters for unequal lengths", least=3)
        with open_ledger(ledger, "the census") as book:
            sweep = Sweep(Deadline(), None, jobs, scheduler, book)
            return _unequal_census(letters, lengths, timeout, sweep, progress)
    last: dict[tuple[Alphabet, int], Cell] = {}
    seen: dict[Alphabet, set[Automaton]] = {alphabet: set() for alphabet in Alphabet}
    cells: list[Cell] = []
    notes = []
    grid = [(m, k, a) for m in range(2, letters + 1) for k in lengths for a in Alphabet]
    with open_ledger(ledger, "the census") as book:
        for done, (m, k, alphabet) in enumerate(grid):
            progress(done, len(grid))
            before = last.get((alphabet, k))
            if before is not None and not before.complete:
                continue
            problem = _problem(alphabet, m, k)
            if bases_theorem and is_excluded(m, k) and not _is_recorded(problem, before, book):
                cells.append(Cell(alphabet, m, k, 0, None, 0, 0, 0.0, by_theorem=True))
                last[alphabet, k] = cells[-1]
                continue
            tasks = plan([problem], None, None)
            sweep = Sweep(Deadline.after(timeout), None, jobs, scheduler, book)
            outcomes = _outcomes(sweep, tasks, begun=bool(book.recorded if book else cells))
            cells.append(_cell(problem, outcomes, before, seen[alphabet]))
            last[alphabet, k] = cells[-1]
            if any(outcome.stopped == sweep.scheduler_lost for outcome in outcomes):
                notes.append(sweep.scheduler_lost)
                break
        notes += book.settle() if book else []
    return Census(letters, lengths, timeout, tuple(cells), tuple(notes))


def _is_recorded(problem: Problem, before: Cell | None, book: Ledger | None) -> bool:
    """Whether the ledger has this cell, and with it those on fewer letters that it counts too."""
    if book is None or (before is not None and before.by_theorem):
        return False
    return all(book.find(task) is not None for task in plan([problem], None, None))


def _outcomes(sweep: Sweep, tasks: Sequence[Task], *, begun: bool) -> list[Outcome]:
    """Once work has `begun` on a scheduler, its absence is no fault of the address."""
    try:
        return list(sweep.outcomes(tasks))
    except NoScheduler:
        if not begun:
            raise
        return [Outcome(stopped=sweep.scheduler_lost)] * len(tasks)


def _problem(alphabet: Alphabet, m: int, k: int) -> Problem:
    if m == 2:
        return Problem(alphabet, alphabet.letters, (k, k), (0, 1))
    return Problem(alphabet, tuple(ascii_lowercase[:m]), (k,) * m, None, ordered=True)


def _cell(
    problem: Problem, outcomes: Sequence[Outcome], before: Cell | None, seen: set[Automaton]
) -> Cell:
    """Those of the cell before, and the sequences whose minimal automaton needs every letter."""
    m, k = len(problem.letters), problem.lengths[0]
    solutions = [solution for outcome in outcomes for _, solution in outcome.solutions]
    if not all(solution.proved for solution in solutions):
        raise AssertionError("an automaton of the census was left undecided")
    minimal = {Automaton(*solution.candidate).minimal() for solution in solutions}
    keys = {automaton: canonical(automaton) for automaton in minimal if len(automaton.outputs) == m}
    fresh = [
        Candidate(automaton.transitions, tuple(map(int, automaton.outputs)))
        for automaton, key in keys.items()
        if key not in seen
    ]
    seen.update(keys.values())
    return Cell(
        problem.alphabet,
        m,
        k,
        count=len(keys) + (before.count if before else 0),
        example=Found(problem.sequence(min(fresh)), "proved") if fresh else None,
        tasks=len(outcomes),
        finished=sum(outcome.stopped is None for outcome in outcomes),
        cpu_seconds=sum(outcome.cpu_seconds for outcome in outcomes),
    )


def _unequal_census(
    letters: int, lengths: range, timeout: float | None, sweep: Sweep, progress: Progress
) -> Census:
    """A cell is tried once those with a letter fewer and with the length before were searched."""
    grid = [(m, k, a) for m in range(3, letters + 1) for k in lengths for a in Alphabet]
    searched: dict[tuple[int, int, Alphabet], tuple[set[Automaton], Cell]] = {}
    cells: list[Cell] = []
    notes: list[str] = []
    book = sweep.ledger
    for done, (m, k, alphabet) in enumerate(grid):
        progress(done, len(grid))
        shorter = k - lengths.step if k > lengths[0] else 0
        smaller = [(n, j, alphabet) for n, j in ((m - 1, k), (m, shorter)) if n > 2 and j]
        if not all(key in searched for key in smaller):
            continue
        tasks = _unequal_tasks(_problem(alphabet, m, k), shorter)
        sweep = replace(sweep, deadline=Deadline.after(timeout))
        outcomes = _outcomes(sweep, tasks, begun=bool(book.recorded if book else cells))
        seen = {automaton for key in smaller for automaton in searched[key][0]}
        still_open = sum(not searched[key][1].complete for key in smaller)
        cell, bounded = _unequal_cell(tasks, outcomes, seen, still_open)
        cells.append(cell)
        notes += (f"no automaton was found for {found}, so it is not counted" for found in bounded)
        if all(outcome.stopped is None for outcome in outcomes):
            searched[m, k, alphabet] = seen, cell
        if any(outcome.stopped == sweep.scheduler_lost for outcome in outcomes):
            notes.append(sweep.scheduler_lost)
            break
    notes += book.settle() if book else []
    return Census(letters, lengths, timeout, tuple(cells), tuple(notes), non_constant=True)


def _unequal_tasks(longest: Problem, shorter: int) -> list[Task]:
    """For the unequal lengths up to those of `longest`, of which one is above `shorter`."""
    choices = sorted(product(*(range(1, k + 1) for k in longest.lengths)), key=max)
    kept = (x for x in choices if x[0] > 1 and max(x) > max(min(x), shorter))
    # Each is planned alone, so that its tasks are the same in any census.
    return [task for x in kept for task in plan([longest._replace(lengths=x)], None, None)]


def _unequal_cell(
    tasks: Sequence[Task], outcomes: Sequence[Outcome], seen: set[Automaton], still_open: int
) -> tuple[Cell, list[Found]]:
    """The cell, and its first bounded find. `seen` gains the proved ones.

    Each smaller cell that is `still_open` counts as one more task.
    """
    fresh, bounded, finished = [], [], 0
    for task, outcome in zip(tasks, outcomes, strict=True):
        finished += outcome.stopped is None and all(s.proved for _, s in outcome.solutions)
        for index, (candidate, proved) in outcome.solutions:
            sequence = task.problems[index].sequence(candidate)
            if not proved:
                bounded.append(Found(sequence, "bounded"))
            elif (automaton := canonical(Automaton.of(sequence))) not in seen:
                seen.add(automaton)
                fresh.append(Found(sequence, "proved"))
    last, seconds = tasks[-1].problems[0], sum(outcome.cpu_seconds for outcome in outcomes)
    place = last.alphabet, len(last.letters), max(last.lengths)
    example = fresh[0] if fresh else None
    return Cell(*place, len(seen), example, len(tasks) + still_open, finished, seconds), bounded[:1]
