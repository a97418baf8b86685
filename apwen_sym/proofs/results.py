"""What a run of the checks found."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from apwen_sym.proofs.evidence import Evidence, Level, Status
from apwen_sym.proofs.registry import Registry
from apwen_sym.support.integers import format_integer

REPORT_VERSION = 1
SHOWN_CHARACTERS = 500


def plain(value: object) -> object:
    """`value` as JSON data. What JSON has no form for becomes its text."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return f"{_text(int(value.numerator))}/{_text(int(value.denominator))}".removesuffix("/1")
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted((plain(item) for item in value), key=_text)
    return str(value)


def _text(data: object, leaf: Callable[[object], str] = str) -> str:
    """`str` of JSON data, without Python's limit on the digits of an integer."""
    if isinstance(data, list):
        return f"[{', '.join(_text(item, repr) for item in data)}]"
    if isinstance(data, dict):
        return f"{{{', '.join(f'{key!r}: {_text(item, repr)}' for key, item in data.items())}}}"
    return format_integer(data) if type(data) is int else leaf(data)


@dataclass(frozen=True)
class Result:
    """One statement's evidence, and any `cross_check` of its proof. It is true if it passed."""

    id: str
    evidence: Evidence
    seconds: float = 0.0
    cross_check: Evidence | None = None
    slips: tuple[Mapping[str, object], ...] = ()

    @property
    def status(self) -> Status:
        """The status of the evidence."""
        return self.evidence.status

    @property
    def summary(self) -> str:
        """How far the evidence reaches, or what went wrong, in one line."""
        evidence = self.evidence
        if evidence.counterexample is not None:
            # The note tells a rejected step of a proof from a refuted statement.
            shown = f"counterexample: {describe(evidence.counterexample)}"
            return f"{evidence.note} ({shown})" if evidence.note else shown
        if not self.status.passed:
            return evidence.note
        reach = "outright" if self.status is Status.PROVED else evidence.bound or ""
        if not evidence.assumes:
            return reach
        assuming = f"assuming {', '.join(evidence.assumes)}"
        return assuming if self.status is Status.PROVED else f"{reach} ({assuming})"

    def to_json(self) -> dict[str, object]:
        """The result as JSON data."""
        return {
            "id": self.id,
            **_evidence_json(self.evidence),
            "seconds": round(self.seconds, 3),
            "cross_check": None if self.cross_check is None else _evidence_json(self.cross_check),
            "slips": plain(self.slips),
        }

    def __bool__(self) -> bool:
        return self.status.passed


def describe(data: Mapping[str, object]) -> str:
    """A counterexample in one line, with long values cut short."""
    parts = (" ".join(f"{key} = {_text(plain(value))}".split()) for key, value in data.items())
    return ", ".join(
        p if len(p) <= SHOWN_CHARACTERS else f"{p[:SHOWN_CHARACTERS]}..." for p in parts
    )


def _evidence_json(evidence: Evidence) -> dict[str, object]:
    return {
        "status": evidence.status.value,
        "assumes": list(evidence.assumes),
        "bound": evidence.bound,
        "instances": evidence.instances,
        "engine": evidence.engine,
        "counterexample": plain(evidence.counterexample),
        "note": evidence.note,
    }


@dataclass(frozen=True, eq=False)
class Report:
    """The results of `verify`. Index it by id, or iterate over it. It is true if all passed.

    >>> from apwen_sym import verify
    >>> report = verify(["example-4.1"], level="quick")
    >>> report.passed, str(report["example-4.1"].status), report["example-4.1"].summary
    (True, 'proved', 'assuming theorem-1.5')
    """

    registry: Registry = field(repr=False)
    level: Level
    results: tuple[Result, ...]

    @property
    def passed(self) -> bool:
        """Whether no statement failed or stayed undecided."""
        return all(self)

    @property
    def tally(self) -> str:
        """How many statements have each status, in words."""
        counts = Counter(result.status for result in self)
        return ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])

    def to_json(self) -> dict[str, object]:
        """The report as JSON data, as `apwen verify --json` prints it."""
        return {
            "version": REPORT_VERSION,
            "level": self.level.value,
            "passed": self.passed,
            "statements": [result.to_json() for result in self],
        }

    def __getitem__(self, id: str) -> Result:
        return {result.id: result for result in self}[id]

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        lines = [f"{result.id}: {result.status}, {result.summary}" for result in self]
        return "\n".join([*lines, self.tally])
