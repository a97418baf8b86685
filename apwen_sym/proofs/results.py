"""What a run of the checks found."""

from __future__ import annotations

import numbers
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property

from apwen_sym.proofs.claims import Certificate, Shipped
from apwen_sym.proofs.evidence import Evidence, Level, Status
from apwen_sym.proofs.formal import WIDTH
from apwen_sym.proofs.registry import QUALIFIER, Registry, Statement
from apwen_sym.support.integers import excerpt, format_integer
from apwen_sym.support.markup import html_table

REPORT_VERSION = 1
SHOWN_CHARACTERS = 500
_LISTED = 4
_COLUMNS = ("statement", "status", "reach", "rests on", "formally")
_LABEL = re.compile(r"^  (unknowns|definition|hypothesis|goal)  +", re.MULTILINE)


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


@dataclass(frozen=True, repr=False)
class Result:
    """One statement's evidence, and any `cross_check` of its proof. It is true if it passed.

    `rests_on` holds the ids, reached through `assumes` at any depth, that the run did not prove.
    `failed_dependencies` holds those that it depends on, at any depth, and that failed in the
    run. `in_coq` says that the statement has a proof in Coq, whether or not the run replayed it.
    """

    id: str
    evidence: Evidence
    seconds: float = 0.0
    cross_check: Evidence | None = None
    slips: tuple[Mapping[str, object], ...] = ()
    rests_on: tuple[str, ...] = ()
    failed_dependencies: tuple[str, ...] = ()
    in_coq: bool = False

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
        assuming = f"assuming {', '.join(evidence.assumes)}" if evidence.assumes else ""
        if self.status is not Status.PROVED:
            return f"{evidence.bound or ''} ({assuming})" if assuming else evidence.bound or ""
        if any(formal.may_be_vacuous for formal in evidence.formal):
            caveat = "under hypotheses that are not shown to be satisfiable"
        elif evidence.formal and all(formal.refutation for formal in evidence.formal):
            caveat = "as a refutation of its hypotheses"
        else:
            return assuming or "outright"
        return f"{caveat}, {assuming}" if assuming else caveat

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each reason to distrust the result that its status does not show."""
        failed = self.failed_dependencies
        return (
            *([f"it depends on {', '.join(failed)}, which failed"] if failed else []),
            *self.evidence.warnings,
            *(() if self.cross_check is None else self.cross_check.warnings),
        )

    @property
    def shipped_assumptions(self) -> tuple[str, ...]:
        """The library's own statements that a result assumed, with no need of `depends_on`."""
        return tuple(id for id in self.evidence.assumes if isinstance(id, Shipped))

    @property
    def certificate_files(self) -> dict[str, Certificate]:
        """The certificates of its evidence, under their names as files."""
        found = self.evidence.certificates
        return {f"{self.id}-{n}{each.suffix}": each for n, each in enumerate(found, 1)}

    def remarks(self) -> list[str]:
        """What it rests on, and the warnings, a line each."""
        rests = [f"rests on {', '.join(self.rests_on)}"] if self.rests_on else []
        return [*rests, *(f"warning: {warning}" for warning in self.warnings)]

    def formal_lines(self, width: int = WIDTH) -> list[str]:
        """What was formally proved. For a proof without a formal statement, it says so."""
        evidence = self.evidence
        if self.status is Status.PROVED and not evidence.formal:
            return [
                f"No formal statement: this is the word of its check (engine: {evidence.engine})."
            ]
        return [
            line
            for formal in evidence.formal
            for line in (f"{formal.title}:", *(f"  {line}" for line in formal.lines(width)))
        ]

    def to_json(self) -> dict[str, object]:
        """The result as JSON data."""
        return {
            "id": self.id,
            **_evidence_json(self.evidence),
            "seconds": round(self.seconds, 3),
            "cross_check": None if self.cross_check is None else _evidence_json(self.cross_check),
            "slips": plain(self.slips),
            "rests_on": list(self.rests_on),
            "failed_dependencies": list(self.failed_dependencies),
            "in_coq": self.in_coq,
        }

    def __bool__(self) -> bool:
        return self.status.passed

    def __str__(self) -> str:
        details = (f"    {line}" for line in (*self.remarks(), *self.formal_lines()))
        return "\n".join([f"{self.id}: {self.status}, {self.summary}", *details])

    def __repr__(self) -> str:
        said = "; ".join([self.summary, *self.remarks()])
        return f"<Result {self.id}: {self.status}, {said}>"

    def _repr_html_(self) -> str:
        return html_table([_row(self)], header=_COLUMNS)


def _row(result: Result) -> tuple[str, ...]:
    reach = "\n".join([result.summary, *(f"warning: {text}" for text in result.warnings)])
    # HTML drops the spaces that set a label apart.
    formal = _LABEL.sub(r"\1: ", "\n".join(result.formal_lines(sys.maxsize)))
    return result.id, result.status.value, reach, ", ".join(result.rests_on), formal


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
        "formal": [plain(asdict(formal)) for formal in evidence.formal],
        "warnings": list(evidence.warnings),
        "certificates": [certificate.sha256 for certificate in evidence.certificates],
    }


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """The results of `verify`. Index it by id, or iterate over it. It is true if all passed.

    >>> from apwen_sym import verify
    >>> report = verify(["example-4.1"], level="quick")
    >>> report.passed, str(report["example-4.1"].status), report["example-4.1"].summary
    (True, 'proved', 'assuming theorem-1.5')
    >>> report["example-4.1"].rests_on
    ('theorem-1.5',)
    """

    registry: Registry
    level: Level
    results: tuple[Result, ...]
    coq: bool = False
    _shipped: Callable[[], Registry] | None = None

    @cached_property
    def _library(self) -> Registry | None:
        """Made when first needed, as it loads SymPy and Z3."""
        return None if self._shipped is None else self._shipped()

    def home(self, id: str) -> Registry:
        """The registry that holds a statement which was run or assumed."""
        home = self.registry.home(id)
        if id in home or self._library is None:
            return home
        return self._library.home(id.removeprefix(QUALIFIER))

    def statement(self, id: str) -> Statement:
        """A statement that was run or assumed."""
        return self.home(id)[id.removeprefix(QUALIFIER)]

    @property
    def passed(self) -> bool:
        """Whether no statement failed or stayed undecided."""
        return all(self)

    @property
    def tally(self) -> str:
        """How many statements have each status, in words."""
        counts = Counter(result.status for result in self)
        return ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])

    def remarks(self) -> list[str]:
        """Which results are another registry's, what the proofs rest on, and what Coq could add."""
        proofs = [result for result in self if result.status is Status.PROVED]
        assumed = sorted({id for result in proofs for id in result.rests_on})
        waiting = [result.id for result in self if result.in_coq and not self.coq]
        named = ", ".join(waiting) if len(waiting) <= _LISTED else f"{len(waiting)} statements"
        settled = not assumed and any(result.evidence.assumes for result in proofs)
        sentences = {
            "Each statement that a proof assumes is proved here too.": settled,
            f"Assumed by the proofs, and not proved here: {', '.join(assumed)}.": assumed,
            f"This run did not replay the proofs in Coq of {named}. "
            "To replay them, run: apwen verify --coq": waiting,
        }
        guests: dict[str, list[str]] = {}
        for id in (result.id for result in self if result.id not in self.registry):
            guests.setdefault(self.home(id).title, []).append(id)
        return [
            *(f"{title}: {', '.join(ids)}." for title, ids in guests.items()),
            *(sentence for sentence, applies in sentences.items() if applies),
        ]

    def to_json(self) -> dict[str, object]:
        """The report as JSON data, as `apwen verify --json` prints it."""
        return {
            "version": REPORT_VERSION,
            "level": self.level.value,
            "coq": self.coq,
            "passed": self.passed,
            "statements": [result.to_json() for result in self],
        }

    def __getitem__(self, id: str) -> Result:
        return {result.id: result for result in self}[id]

    def __contains__(self, item: object) -> bool:
        return any(item in (result.id, result) for result in self)

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return "\n".join([*map(str, self), self.tally])

    def __repr__(self) -> str:
        return f"<Report on {excerpt(self.registry.title, 40)}: {self.tally}>"

    def _repr_html_(self) -> str:
        caption = f"{self.registry.title}, at the {self.level} level: {self.tally}."
        return html_table(
            map(_row, self), header=_COLUMNS, caption=" ".join([caption, *self.remarks()])
        )
