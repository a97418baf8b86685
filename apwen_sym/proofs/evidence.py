"""What a check hands back: a status, and how far it reaches."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from numbers import Integral
from typing import Any, NoReturn, TypeVar

from apwen_sym.errors import InputError
from apwen_sym.proofs.claims import Certificate, Shipped, certificates_of, formal_of, note_of
from apwen_sym.proofs.formal import Formal
from apwen_sym.proofs.inversion import inverts
from apwen_sym.support.claims import Claimant
from apwen_sym.support.integers import excerpt

T = TypeVar("T")

_TILDE = (
    "in Python ~True is -2, which counts as true, so write `not` for a negation, "
    "and `!= 0` after an integer"
)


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

    @classmethod
    def _missing_(cls, value: object) -> Status:
        raise InputError(f"the status must be one of {', '.join(cls)}, not {excerpt(value)}")

    @property
    def passed(self) -> bool:
        """Whether the statement held on all that was asked."""
        return self not in (Status.FAILED, Status.UNDECIDED)

    def __bool__(self) -> bool:
        # As mere text, "failed" would get through `assert result.status`.
        return self.passed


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
    granted. `note` names an induction, or the reason for a failure. `formal` holds what a proof
    established, as its checker read it, and `warnings` the signs of a slip in the check.
    `certificates` are those that a report writes beside its page.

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
    formal: tuple[Formal, ...] = ()
    warnings: tuple[str, ...] = ()
    certificates: tuple[Certificate, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        assumes = (self.assumes,) if isinstance(self.assumes, str) else tuple(self.assumes)
        object.__setattr__(self, "assumes", assumes)
        if isinstance(self.warnings, str):
            object.__setattr__(self, "warnings", (self.warnings,))
        object.__setattr__(self, "status", Status(self.status))
        if not all(isinstance(text, str) for text in (self.engine, self.bound or "", self.note)):
            raise InputError("the engine, the bound and the note of evidence must be text")
        if not all(isinstance(id, str) for id in assumes):
            raise InputError("evidence assumes statements by their ids, which are text")
        if not isinstance(self.instances, Integral) or isinstance(self.instances, bool):
            raise InputError(f"instances must be a count, not {excerpt(self.instances)}")
        object.__setattr__(self, "instances", int(self.instances))
        if not isinstance(self.counterexample, Mapping | None):
            raise InputError("a counterexample must be a dictionary, such as {'n': 3}")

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


def as_evidence(value: object) -> Evidence | None:
    """The evidence that a theorem or a result of the library is; None for any other value."""
    if isinstance(value, Evidence):
        return value
    if not isinstance(value, Claimant):
        found = value.evidence() if callable(getattr(value, "evidence", None)) else None  # type: ignore[attr-defined]
        return found if isinstance(found, Evidence) else None
    claim = value._claim()
    return Evidence(
        Status(claim.status),
        claim.engine,
        claim.instances if claim.theorem else 0,
        claim.bound,
        tuple(map(Shipped, dict.fromkeys(claim.assumes))),
        claim.counterexample,
        note_of(claim),
        formal=formal_of(claim),
        certificates=certificates_of(claim),
    )


def not_evidence(value: object) -> str:
    """The type of something that was given for evidence, and how to get evidence from it."""
    kind = type(value).__name__
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"{kind}; join several pieces as all_of(*pieces), or test values with for_all"
    return f"{kind}; give a result such as that of check, a theorem, or what for_all gives"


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
    Python's `~` does not negate a bool, so a test that uses it is refused if it answers -2, which
    is `~True`, and never an integer that bools could not have given.

    >>> for_all(range(9), lambda n: n * n >= n, bound="n < 9").instances
    9
    >>> for_all(range(9), lambda n: n * n > n, bound="n < 9", name="n").counterexample
    {'n': 0}
    """
    if not callable(holds):
        raise InputError(f"the test must be a function of one case, not {excerpt(holds)}")
    # The answers that ~ can make of bools, each with its first case. None stands for any other.
    answers: dict[object, T] = {}
    count = 0
    for case in cases:
        count += 1
        answer: object = holds(case)
        # Python takes the word "refuted", a generator and [False] all for true.
        if not _is_integer(answer) and answer not in (True, False):
            raise InputError(f"the test must give True or False, not {excerpt(answer)}")
        if type(answer) in (bool, int):
            answers.setdefault(answer if answer in (-2, -1, 1) else None, case)
        if not answer:
            return Evidence(Status.FAILED, engine, count, bound, assumes, {name: case})
    warnings: tuple[str, ...] = ()
    if answers and inverts(holds):
        if -2 in answers and None not in answers:
            raise InputError(f"the test gave -2 at {excerpt(answers[-2])}; {_TILDE}")
        warnings = (f"the test uses ~; {_TILDE}",)
    elif count > 1 and -2 in answers and answers.keys() <= {-1, -2}:
        warnings = (f"every answer of the test was -1 or -2; {_TILDE}",)
    return audited(Evidence(Status.BOUNDED, engine, count, bound, assumes, warnings=warnings))


def _is_integer(answer: Any) -> bool:
    try:
        operator.index(answer)
    except TypeError:
        return False
    return True


def all_of(*parts: object) -> Evidence:
    """Evidence for a conjunction. It is as weak as its weakest part: bounded, cited, proved.

    A part is evidence, a theorem, or a result of the library.

    >>> from apwen_sym import check
    >>> str(all_of(check("thue-morse"), for_all([1], bool, bound="n = 1")).status)
    'bounded'
    """
    pieces = []
    for part in parts:
        if (piece := as_evidence(part)) is None:
            raise InputError(f"all_of joins evidence, not {not_evidence(part)}")
        pieces.append(audited(piece))
    return _conjunction(pieces)


def _conjunction(parts: list[Evidence]) -> Evidence:
    if not parts:
        return Evidence(Status.UNDECIDED, "none", note="there was no evidence to join")
    for status in (Status.FAILED, Status.UNDECIDED):
        for part in parts:
            if part.status is status:
                return part
    # A user's statement may have the same id as a shipped one.
    assumed = {(id, type(id)): id for part in parts for id in part.assumes}
    statuses = {part.status for part in parts}
    return Evidence(
        next(s for s in (Status.BOUNDED, Status.CITED, Status.PROVED) if s in statuses),
        ", ".join(dict.fromkeys(name for part in parts for name in part.engine.split(", "))),
        sum(part.instances for part in parts),
        "; ".join(dict.fromkeys(part.bound for part in parts if part.bound)) or None,
        tuple(sorted(assumed.values())),
        note=" ".join(dict.fromkeys(part.note for part in parts if part.note)),
        obligations=tuple(dict.fromkeys(o for part in parts for o in part.obligations)),
        formal=tuple(dict.fromkeys(formal for part in parts for formal in part.formal)),
        warnings=tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
        certificates=tuple(dict.fromkeys(c for part in parts for c in part.certificates)),
    )
