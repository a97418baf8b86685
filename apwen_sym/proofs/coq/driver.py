"""Replaying the proofs in Coq, and holding them to their claims.

An audit file is written from the claims. That file imports the definitions and none of the proofs,
has Coq check each theorem against the claimed statement, and then asks what the theorems rest on.
So no edit to a proof can weaken a statement unnoticed.
"""

from __future__ import annotations

import os
import re
import tempfile
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from apwen_sym.errors import InputError
from apwen_sym.proofs.coq.build import Outcome, build, one_line
from apwen_sym.proofs.coq.claims import SOURCES, Claim, changed_definitions, claims
from apwen_sym.proofs.coq.export import conjecture_data
from apwen_sym.proofs.coq.installation import INSTALL, require_coq
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.progress import Progress, silent

__all__ = ["INSTALL", "Proof", "prove", "require_coq"]

_CLOSED = "Closed under the global context"
_IMPORTS = """\
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly matrix zmodp ssrZ.
From ApwenPaper Require Import Definitions.
Unset Printing Implicit Defensive.
Set Printing Width 100.
Set Printing Depth 1000.
"""


@dataclass(frozen=True)
class Proof:
    """Coq's answer on one statement: the reason for its `failure`, or None if it is proved.

    `statements` and `examples` give each theorem, by its name, as Coq printed it. The proof rests
    on no axiom, and on no statement but those that it `assumes`.

    >>> Proof("Coq rejected ApwenPaper.Criteria").statements
    {}
    """

    failure: str | None
    statements: Mapping[str, str] = field(default_factory=dict)
    examples: Mapping[str, str] = field(default_factory=dict)
    assumes: tuple[str, ...] = ()


def prove(
    ids: Iterable[str],
    *,
    jobs: int | None = None,
    progress: Progress = silent,
    sources: Path = SOURCES,
    folder: Path | None = None,
) -> dict[str, Proof]:
    """Compile the proofs of these statements, and return Coq's answer on each.

    `jobs` files are compiled at a time, by default one for each core, and `progress` counts the
    files. The build starts from nothing, unless `folder` holds an earlier one. A proof that does
    not hold is a failure in the answer. But if the versions of Coq and MathComp are not supported,
    the fault may be theirs, and MissingExtraError is raised.
    """
    table = claims(sources)
    wanted = list(dict.fromkeys(ids))
    for id in wanted:
        if id not in table:
            raise InputError(f"{excerpt(id)} has no proof in Coq; try {', '.join(table)}")
    jobs = _cores() if jobs is None else as_integer(jobs, "jobs", least=1)
    installation = require_coq()
    if digest := changed_definitions(sources):
        reason = f"Definitions.v has the digest {digest}, and statements.toml is for another"
        return dict.fromkeys(wanted, Proof(reason))
    if not wanted:
        return {}
    texts = _texts(sources)
    with tempfile.TemporaryDirectory(prefix="apwen-coq-") as scratch:

        def run(audits: Mapping[str, str]) -> dict[str, Outcome]:
            return build(texts | dict(audits), audits, folder or Path(scratch), jobs, progress)

        proofs = _audited({id: table[id] for id in wanted}, run)
    for proof in proofs.values():
        if proof.failure is not None and not installation.supported:
            raise installation.refusal(proof.failure)
    return proofs


def _audited(
    table: Mapping[str, Claim], run: Callable[[Mapping[str, str]], Mapping[str, Outcome]]
) -> dict[str, Proof]:
    """Audit the claims together, since an audit takes seconds however small it is.

    If that fails, each claim whose files compiled is audited alone, to tell which are at fault.
    """
    names = {id: "Audit." + re.sub(r"\W", "_", id) for id in table}
    joint = next(iter(names.values())) if len(table) == 1 else "Audit.together"
    outcomes = run({joint: _audit(table.values())})
    proofs = _answers(table, outcomes[joint])
    if len(table) == 1 or not any(proof.failure for proof in proofs.values()):
        return proofs
    alone = {}
    for id, claim in table.items():
        below = (outcomes[f"ApwenPaper.{file}"].failure for file in _files([claim]))
        if failure := next(filter(None, below), None):
            proofs[id] = Proof(failure)
        else:
            alone[id] = claim
    outcomes = run({names[id]: _audit([claim]) for id, claim in alone.items()})
    for id, claim in alone.items():
        proofs |= _answers({id: claim}, outcomes[names[id]])
    return proofs


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _texts(sources: Path) -> dict[str, str]:
    texts = {
        f"{library}.{path.stem}": path.read_text(encoding="utf-8")
        for library, name in (("Apwen", "theories"), ("ApwenPaper", "paper"))
        for path in (sources / name).glob("*.v")
    }
    return texts | {"Apwen.Certificate": conjecture_data()}


def _statements(claims: Iterable[Claim]) -> list[tuple[str, str]]:
    return [item for claim in claims for item in (*claim.theorems.items(), *claim.examples.items())]


def _files(claims: Iterable[Claim]) -> list[str]:
    return list(dict.fromkeys(name.partition(".")[0] for name, _ in _statements(claims)))


def _audit(claims: Collection[Claim]) -> str:
    statements = _statements(claims)
    lines = [f"From ApwenPaper Require {' '.join(_files(claims))}.", _IMPORTS]
    for i, (name, statement) in enumerate(statements):
        lines += [f"Definition claim_{i} : {statement} := @ApwenPaper.{name}.", f"Check claim_{i}."]
    # One question for all of them, as each walks through much of MathComp.
    uses = "".join(f"  let _ := claim_{i} in\n" for i in range(len(statements)))
    lines += [f"Definition everything :=\n{uses}  tt.", "Print Assumptions everything.", ""]
    return "\n".join(lines)


def _answers(table: Mapping[str, Claim], outcome: Outcome) -> dict[str, Proof]:
    """Read the outcome of one audit. Its claims stand or fall together."""
    # Coq prints a name, and then its type on indented lines.
    checked = re.compile(r"^claim_\d+\n     : (.*\n(?: .*\n)*)", re.MULTILINE)
    types = [textwrap.dedent(" " * 7 + text).strip() for text in checked.findall(outcome.printed)]
    assumptions = checked.sub("", outcome.printed).strip()
    count = len(_statements(table.values()))
    failure = outcome.failure
    if failure is None and len(types) != count:
        failure = f"Coq printed {len(types)} of the {count} statements"
    if failure is None and assumptions != _CLOSED:
        failure = f"the proof in Coq is not closed. {one_line(assumptions)}"
    if failure is not None:
        return dict.fromkeys(table, Proof(failure))
    printed = iter(types)
    return {
        id: Proof(
            None,
            {name: next(printed) for name in claim.theorems},
            {name: next(printed) for name in claim.examples},
            claim.assumes,
        )
        for id, claim in table.items()
    }
