"""The search for apwenian fixed points: asking the question, and running it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from apwen_sym.errors import InputError, LimitError
from apwen_sym.search import conditions
from apwen_sym.search.bases import BASES
from apwen_sym.search.conditions import WordLike
from apwen_sym.search.constraints import Palindromic, Primitive
from apwen_sym.search.distinct import Distinct
from apwen_sym.search.family import Family, Span, make_family
from apwen_sym.search.feasibility import is_hopeless
from apwen_sym.search.finds import by_task, distinct, lazily
from apwen_sym.search.judge import Judge
from apwen_sym.search.ledger import Ledger, open_ledger
from apwen_sym.search.planning import Plan, Planner
from apwen_sym.search.problem import Constraint, Deadline, Problem, Stopped
from apwen_sym.search.results import CONJECTURE, OF_SEQUENCES, Found, SearchResult
from apwen_sym.search.sweep import Sweep
from apwen_sym.search.tasks import ENOUGH, Engine
from apwen_sym.sequences.morphism import Rules
from apwen_sym.support.claims import Claim
from apwen_sym.support.files import PathLike, write_proof
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.limits import as_jobs
from apwen_sym.support.places import one_run, reserve
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet

if TYPE_CHECKING:
    from apwen_sym.search.unknowns import Unknowns

DEFAULT_LIMIT = 10**5

_FEW_PROBLEMS = 500
# A certificate that was not asked for must not take much over a second.
_STEPS_UNASKED = 50_000
_UNMET = (
    "the constraints alone cannot be met: no substitution {} meets them, apwenian or not, so look "
    "for a slip in them"
)
_RANGE = (
    "a range given as `lengths` is one length for each letter; for a range of constant lengths, "
    "give it as `length`"
)
_GROWING = (
    "on 3 or more letters the scope holds only fixed points that grow from their first letter, so "
    "σ({}) has length 2 or more"
)
_UNASKED = (
    "the `where` was not called, since the lengths are past the limit for Z3; there is no apwenian "
    "sequence in the scope, whatever it says"
)
_REDONE = (
    "the ledger is from release 0.1.0, and Z3 printed its `where` in another way, or it was "
    "another `where`; {:,} of its {:,} recorded tasks were recognised, and any others were not used"
)

Where = Callable[["Unknowns"], object]


def search_substitutions(
    alphabet: Alphabet | str,
    *,
    lengths: Iterable[Span] | None = None,
    length: Span | None = None,
    max_length: int | None = None,
    non_constant: bool = False,
    letters: int | None = None,
    coding: Rules | None = None,
    every_substitution: bool = False,
    type_two: bool = False,
    prefix: WordLike | None = None,
    images: Mapping[Any, Any] | None = None,
    avoid: str | Iterable[WordLike] = (),
    palindromic: bool = False,
    counts: Mapping[tuple[Any, Any], Span] | None = None,
    primitive: bool = False,
    where: Where | Iterable[Where] = (),
    engine: Engine | None = None,
    bases_theorem: bool = True,
) -> Search:
    """The search for apwenian sequences that start with 1 and are (coded) fixed points.

    Give one of `lengths` (one for each letter, that of the first letter first), `length`
    (constant) and `max_length`; a length may be a range. The letters are the alphabet's own two,
    or those of `coding`, or a, b, c, ... under every coding: at most `letters` of them, or one
    for each of three or more `lengths`. Every letter must occur in the fixed point.

    Each sequence is found once. With `every_substitution`, each substitution and coding that gives
    it is found; if no `coding` is given, that is up to the names of the letters.

    All the constraints given must hold. `prefix` and `avoid` are words of the coded sequence.
    `images` gives images in part, as {1: "1?0??"}. `counts` says how often a letter occurs in an
    image: {(1, 0): 2} asks for two 0s in the image of 1. `where` is a function from `Unknowns` to
    a Z3 formula, or several.

    Nothing is solved until the result is iterated or `run`. Two letters cost about the square of
    the length; more letters cost time exponential in their number. Unequal lengths on two letters
    are answered by Conjecture 7.2 at no cost, and on more letters a constant length k with N_k = 0
    by the theorem on bases, unless `engine` forces "z3" or "elimination". `bases_theorem=False`
    does without the second only.

    >>> [str(found) for found in search_substitutions("pm1", lengths=(3, 3))]
    ['+->++-,-->--+', '+->+--,-->-++']
    """
    alphabet = Alphabet(alphabet)
    family = make_family(alphabet, lengths, length, max_length, non_constant, letters, coding)
    family = replace(family, every=bool(every_substitution))
    rules: list[Constraint] = [
        *([conditions.read_type_two(family)] if type_two else []),
        *([] if prefix is None else [conditions.read_prefix(prefix, alphabet)]),
        *conditions.read_patterns({} if images is None else images, family),
        *conditions.read_factors(avoid, alphabet),
        *([Palindromic()] if palindromic else []),
        *conditions.read_counts({} if counts is None else counts, family),
        *([Primitive()] if primitive else []),
    ]
    if engine not in (None, "z3", "elimination"):
        raise InputError(f"the engine must be 'z3' or 'elimination', not {excerpt(engine)}")
    notes = (_RANGE,) * isinstance(lengths, range)
    if len(family.letters) > 2 and 1 in family.spans[0]:
        notes += (_GROWING.format(family.letters[0]),)
    functions = conditions.read_functions(where)
    return Search(family, tuple(rules), functions, engine, notes, bases_theorem)


class Search:
    """A question made by `search_substitutions`.

    Iterating over it finds its sequences one at a time, in this process. `run` collects them and
    says whether the search was complete. Either starts afresh each time. An iteration that ends
    gives a warning where `run` would note a slip in the constraints.

    >>> search = search_substitutions("pm1", length=255)
    >>> next(iter(search)).verdict
    'proved'
    >>> search.run(limit=3).complete
    False
    """

    def __init__(
        self,
        family: Family,
        rules: tuple[Constraint, ...],
        functions: Sequence[Where],
        engine: Engine | None,
        notes: tuple[str, ...] = (),
        bases_theorem: bool = True,
    ) -> None:
        self._family, self._rules, self._notes = family, rules, notes
        self._functions = functions
        self._planner = Planner(family, rules, functions, engine, bases_theorem)

    def __iter__(self) -> Iterator[Found]:
        plan, judge, empty = self._planner.plan(None), Judge(Deadline()), True
        try:
            for found in distinct(lazily(plan.tasks, judge, silent), Distinct()):
                empty = False
                yield found
        except Stopped as reason:
            # An iterator that simply ended would claim that there is nothing more.
            raise InputError(f"the search cannot finish: {reason}; `run` keeps its finds") from None
        notes = self._doubts(plan, None)
        if empty:
            result = self._explained(self._result(plan, (), None, 0, ()), plan, judge.deadline)
            notes += result.notes[len(self._notes) :]
        for note in notes:
            warnings.warn(note, stacklevel=2)

    def run(
        self,
        *,
        limit: int = DEFAULT_LIMIT,
        timeout: float | None = None,
        jobs: int | None = 1,
        scheduler: str | None = None,
        cubes: int | None = None,
        ledger: PathLike | None = None,
        certificate: PathLike | None = None,
        progress: Progress = silent,
        on_found: Callable[[Found], object] | None = None,
    ) -> SearchResult:
        """Search until the end, `limit` sequences or `timeout` seconds, keeping what was found.

        The work is done on `jobs` processes (None: one for each core), or on the Dask cluster at
        the address `scheduler`. Each choice of lengths is split into about `cubes` tasks; by
        default only hard ones are. The file `ledger` records finished tasks,
        which a later run of the same search skips. `on_found` sees each sequence as it comes.

        A complete search writes its proof to the file `certificate`, for `check_certificate`.
        Where there can be none, as with a `where` or past the stated size, the result's
        `certificate_file` is None and its `notes` say why.
        """
        limit, jobs = as_integer(limit, "the limit", least=1), as_jobs(jobs)
        judge = Judge(Deadline.after(timeout))
        _check_places(ledger=ledger, certificate=certificate)
        plan = self._planner.plan(cubes, ledger)
        tasks = plan.tasks
        found: list[Found] = []
        stopped, seen = None, Distinct()
        with open_ledger(ledger, self._scope(), plan.in_ledger, plan.spellings) as book:
            if book is None and scheduler is None and min(jobs, len(tasks)) <= 1:
                finds = lazily(tasks, judge, progress)
            else:
                sweep = Sweep(judge.deadline, limit, jobs, scheduler, book)
                finds = by_task(tasks, judge, progress, sweep)
            with closing(finds):
                try:
                    for sequence in distinct(finds, seen):
                        found.append(sequence)
                        if on_found is not None:
                            on_found(sequence)
                        if len(found) == limit:
                            raise Stopped(ENOUGH)
                except Stopped as reason:
                    stopped = str(reason)
            notes = self._doubts(plan, book)
        result = self._result(plan, tuple(found), stopped, judge.depth, notes)
        result = replace(result, _twins=seen.twins)
        if result.complete and not found:
            result = self._explained(result, plan, judge.deadline)
        if certificate is not None:
            result = self._certified(result, certificate, judge.deadline, progress)
        return result

    def _claim(self) -> Claim:
        return self.run()._claim()

    def __repr__(self) -> str:
        return f"<Search: {self._scope()}>"

    def _scope(self) -> str:
        count = len(self._rules) + len(self._functions)
        return f"{self._family}" + f", {count} constraint{'s' * (count > 1)}" * (count > 0)

    def _doubts(self, plan: Plan, book: Ledger | None) -> list[str]:
        """Notes on a ledger that was not all recognised or written, and on a wavering `where`."""
        notes = [] if book is None else book.settle()
        if book is not None and book.unsure:
            notes.append(_REDONE.format(*book.recognised(plan.in_ledger)))
        asked = plan.formulas
        if self._functions and plan.empty_bases and not asked:
            notes.append(_UNASKED)
        if len(asked) > 1:
            from apwen_sym.search.formulas import WAVERS, wavers
            from apwen_sym.search.unknowns import formula_for

            problem, formula = asked[0]
            notes += [WAVERS] * wavers(formula, partial(formula_for, problem, self._functions))
        return notes

    def _result(
        self,
        plan: Plan,
        found: tuple[Found, ...],
        stopped: str | None,
        depth: int,
        notes: Sequence[str],
    ) -> SearchResult:
        alphabet, letters = self._family.alphabet, self._family.letters
        engines = tuple(dict.fromkeys(task.engine for task in plan.tasks))
        answered = self._planner.engine is None and self._family.has_unequal_pairs
        assumes = (alphabet.criterion, *[CONJECTURE] * answered, *[BASES] * bool(plan.empty_bases))
        rules = [*self._rules, *(formula for _, formula in plan.formulas[:1])]
        said = tuple(rule.describe(letters, alphabet) for rule in rules)
        return SearchResult(
            alphabet,
            self._scope(),
            found,
            stopped,
            depth,
            engines,
            assumes,
            said,
            every_substitution=self._family.every,
            notes=(*self._notes, *notes),
            empty_bases=plan.empty_bases,
            _subject=self._family.coding_in_words(),
            _certify=partial(self._certifier(found), most_steps=_STEPS_UNASKED),
        )

    def _explained(self, empty: SearchResult, plan: Plan, deadline: Deadline) -> SearchResult:
        """The result, with a warning if it is empty for want of anything to search."""
        if not (self._rules or self._functions):
            return empty
        if not is_hopeless(plan.problems, deadline):
            return empty
        whole = CONJECTURE not in empty.assumes
        if not whole and self._family.count() <= _FEW_PROBLEMS:
            # The answer needs no formula at these lengths, so a function may well fail on them.
            with suppress(Exception):
                others = (p for p in self._planner.every_problem() if not p.is_constant)
                whole = is_hopeless((p for p in others if len(p.letters) == 2), deadline)
        if not (whole or self._family.count(unequal_pairs=False)):
            return empty
        note = _UNMET.format("in the scope" if whole else "at the lengths that were searched")
        return replace(empty, vacuous=whole, notes=(*empty.notes, note))

    def _certifier(self, found: Sequence[Found]) -> Callable[..., tuple[str | None, str]]:
        """It holds none of the user's functions, so that a result can be pickled."""
        return partial(_certificate, self._family, self._rules, bool(self._functions), found)

    def _certified(
        self, result: SearchResult, path: PathLike, deadline: Deadline, progress: Progress
    ) -> SearchResult:
        """The result, with its certificate written or with the reason why there is none."""
        text, reason = None, "the search is not complete"
        if result.complete:
            text, reason = self._certifier(result.sequences)(deadline, progress)
        result = replace(result, _certify=partial(_as_made, text, reason))
        if (unwritten := write_proof(path, text, reason)) is None:
            notes = (*result.notes, OF_SEQUENCES) if self._family.every else result.notes
            return replace(result, certificate_file=os.fspath(path), notes=notes)
        note = f"there is no certificate, and {unwritten}"
        if CONJECTURE in result.assumes:
            note += "; `apwen certificate check` replays the proof of Conjecture 7.2"
        if BASES in result.assumes:
            note += f"; `apwen verify {BASES} --coq` replays the proof of the theorem on bases"
        return replace(result, notes=(*result.notes, note))

    def _only_problem(self) -> Problem:
        """The one problem on all the letters."""
        size = len(self._family.letters)
        problems = [p for p in self._planner.every_problem() if len(p.letters) == size]
        if len(problems) != 1:
            raise InputError(
                f"an instance has one choice of lengths, but this search allows {len(problems):,}; "
                "give each length exactly"
            )
        return problems[0]


def _certificate(
    family: Family,
    rules: tuple[Constraint, ...],
    has_where: bool,
    found: Sequence[Found],
    deadline: Deadline | None = None,
    progress: Progress = silent,
    most_steps: int | None = None,
) -> tuple[str | None, str]:
    """The certificate of a complete search, or the reason why there is none."""
    from apwen_sym.search.certify import certify

    if has_where:
        return None, "only Z3 can test a `where` formula"
    try:
        return certify(family, rules, found, deadline or Deadline(), progress, most_steps), ""
    except (LimitError, Stopped) as error:
        return None, str(error)


def _as_made(text: str | None, reason: str) -> tuple[str | None, str]:
    """In place of `_certificate`, once that has run. A lambda could not be pickled."""
    return text, reason


def _check_places(**outputs: PathLike | None) -> None:
    """Refuse before a long search what would be refused, or would do harm, after it."""
    with one_run():
        for role, path in outputs.items():
            try:
                if path is not None:
                    reserve(path)
            except InputError as error:
                raise InputError(f"the {role} has no place: {error}") from None
