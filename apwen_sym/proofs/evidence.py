"""What a check hands back: a status, and how far it reaches."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from numbers import Integral
from typing import NoReturn, TypeVar

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt

T = TypeVar("T")


class Level(StrEnum):
    """How far the bounded checks go. Proofs are the same at every level.

    >>> Level.STANDARD.pick(10, 100, 1000)
    100
    """

    QUICK = "quick"
    STANDARD = "standard"
    DEEP = "deep"

    @classmethod
    def _missing_(cls, value: object) -> Level:
        raise InputError(f"the level must be quick, standard or deep, not {excerpt(value)}")

    def pick(self, quick: T, standard: T, deep: T) -> T:
        """The argument that belongs to this level."""
        return {Level.QUICK: quick, Level.STANDARD: standard, Level.DEEP: deep}[self]


class Status(StrEnum):
    """The kind of evidence for a statement.

    `proved`: for all values of its parameters, given what it assumes. `bounded`: up to a bound.
    `cited`: proved in the literature; only consequences are checked. `failed`: a counterexample
    was found, or the check broke. `undecided`: a time-out, or no instance met the hypothesis.

    >>> Status("bounded").passed, Status("undecided").passed
    (True, False)
    """

    PROVED = "proved"
    BOUNDED = "bounded"
    CITED = "cited"
    FAILED = "failed"
    UNDECIDED = "undecided"

    @property
    def passed(self) -> bool:
        """Whether the statement held on all that was asked."""
        return self not in (Status.FAILED, Status.UNDECIDED)


@dataclass(frozen=True)
class Obligation:
    """One query that Z3 refuted, as a whole SMT-LIB 2 script whose answer must be `unsat`."""

    name: str
    smtlib: str = field(repr=False)


@dataclass(frozen=True)
class Evidence:
    """The outcome of one check or proof.

    `instances` counts the cases that met the hypothesis, or the steps of a proof. `bound` says
    in words how far a bounded check went. `assumes` holds the ids of the statements taken for
    granted. `note` names an induction, or the reason for a failure.

    >>> Evidence(Status.BOUNDED, "direct", instances=9, bound="n < 9").status.passed
    True
    """

    status: Status
    engine: str
    instances: int = 0
    bound: str | None = None
    assumes: tuple[str, ...] = ()
    counterexample: Mapping[str, object] | None = None
    note: str = ""
    obligations: tuple[Obligation, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        assumes = (self.assumes,) if isinstance(self.assumes, str) else tuple(self.assumes)
        object.__setattr__(self, "assumes", assumes)
        object.__setattr__(self, "status", Status(self.status))
        if not all(isinstance(text, str) for text in (self.engine, self.bound or "", self.note)):
            raise InputError("the engine, the bound and the note of evidence must be text")

    def __bool__(self) -> NoReturn:
        # Otherwise `assert for_all(...)` would pass on a counterexample.
        raise TypeError("evidence is not true or false; use its .status.passed")


def audited(evidence: Evidence) -> Evidence:
    """The evidence, with its status lowered to what its other fields bear out."""
    status = evidence.status
    if evidence.counterexample is not None:
        return replace(evidence, status=Status.FAILED)
    if status is Status.BOUNDED and not evidence.bound:
        return replace(evidence, status=Status.FAILED, note="bounded evidence must state its bound")
    if status is Status.PROVED and evidence.bound:
        return replace(evidence, status=Status.FAILED, note="a proof has no bound; call it bounded")
    if status in (Status.PROVED, Status.BOUNDED) and evidence.instances < 1:
        return replace(evidence, status=Status.UNDECIDED, note="no instance met the hypothesis")
    return evidence


def for_all(
    cases: Iterable[T],
    holds: Callable[[T], bool],
    *,
    bound: str,
    engine: str = "direct",
    name: str = "case",
    assumes: tuple[str, ...] = (),
) -> Evidence:
    """Bounded evidence that `holds` is true of every case, at one call for each.

    The first case that fails becomes the counterexample, under the key `name`. With no case at
    all nothing was checked, and the status is undecided. `holds` must give a bool or an integer.

    >>> for_all(range(9), lambda n: n * n >= n, bound="n < 9").instances
    9
    >>> for_all(range(9), lambda n: n * n > n, bound="n < 9", name="n").counterexample
    {'n': 0}
    """
    count = 0
    for case in cases:
        count += 1
        answer: object = holds(case)
        # Python takes the word "refuted", a generator and [False] all for true.
        if not isinstance(answer, Integral) and answer not in (True, False):
            raise InputError(f"the test must give True or False, not {excerpt(answer)}")
        if not answer:
            return Evidence(Status.FAILED, engine, count, bound, assumes, {name: case})
    return audited(Evidence(Status.BOUNDED, engine, count, bound, assumes))


def all_of(*parts: Evidence) -> Evidence:
    """Evidence for a conjunction. It is as weak as its weakest part: bounded, cited, proved.

    >>> proof = Evidence(Status.PROVED, "Z3", 2)
    >>> str(all_of(proof, for_all([1], bool, bound="n = 1")).status)
    'bounded'
    """
    if not parts:
        return Evidence(Status.UNDECIDED, "none", note="there was no evidence to join")
    parts = tuple(map(audited, parts))
    for status in (Status.FAILED, Status.UNDECIDED):
        for part in parts:
            if part.status is status:
                return part
    statuses = {part.status for part in parts}
    return Evidence(
        next(s for s in (Status.BOUNDED, Status.CITED, Status.PROVED) if s in statuses),
        ", ".join(dict.fromkeys(name for part in parts for name in part.engine.split(", "))),
        sum(part.instances for part in parts),
        "; ".join(dict.fromkeys(part.bound for part in parts if part.bound)) or None,
        tuple(sorted({name for part in parts for name in part.assumes})),
        note=" ".join(dict.fromkeys(part.note for part in parts if part.note)),
        obligations=tuple(dict.fromkeys(o for part in parts for o in part.obligations)),
    )
