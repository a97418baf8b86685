"""What the shipped certificate shows, as evidence for the registry."""

from __future__ import annotations

import random

from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.conjecture.smtlib import obligation
from apwen_sym.proofs.evidence import Evidence, Level, Status
from apwen_sym.proofs.formal import Formal
from apwen_sym.support.extras import require

_CLAIM = (
    "no fixed point of a substitution on two letters whose images differ in length starts with 1 "
    "and obeys the 0-1 criterion or the ±1 criterion"
)
_SEED = 72
_MILLISECONDS_PER_LEAF = 120_000


def certificate_evidence() -> Evidence:
    """Replay the shipped certificate. It refutes the criteria; the two theorems do the rest.

    >>> evidence = certificate_evidence()
    >>> str(evidence.status), evidence.assumes
    ('proved', ('theorem-1.1', 'theorem-1.5'))
    """
    try:
        leaves = checker.check(checker.SHIPPED.read_bytes())
    except (checker.Rejected, OSError) as error:
        return Evidence(Status.FAILED, "certificate", note=f"The certificate fails: {error}")
    return Evidence(
        Status.PROVED,
        "certificate",
        sum(len(leaf.equations) for leaf in leaves),
        assumes=("theorem-1.1", "theorem-1.5"),
        note=f"A certificate of {len(leaves)} leaves covers all lengths a ≠ b.",
        formal=(Formal("the certificate's checker", "the criteria", _CLAIM, satisfiable=True),),
    )


def second_opinion(level: Level) -> Evidence:
    """Have cvc5 refute the leaves: all of them at the deep level, or else a seeded sample.

    The status is bounded at best, since cvc5 is not asked whether the leaves cover every case.
    """
    try:
        leaves = checker.check(checker.SHIPPED.read_bytes())
    except (checker.Rejected, OSError) as error:
        return Evidence(Status.FAILED, "cvc5", note=f"The certificate fails: {error}")
    chosen = random.Random(_SEED).sample(leaves, level.pick(10, 60, len(leaves)))
    for done, query in enumerate(map(obligation, chosen)):
        answer = ask_cvc5(query.smtlib)
        if answer == "sat":
            return Evidence(Status.FAILED, "cvc5", done, counterexample={"leaf": query.name})
        if answer != "unsat":
            return Evidence(Status.UNDECIDED, "cvc5", done, note=f"{query.name}: {answer}")
    bound = f"{len(chosen)} of the certificate's {len(leaves)} leaves"
    return Evidence(Status.BOUNDED, "cvc5", len(chosen), bound)


def ask_cvc5(script: str) -> str:
    """What cvc5 prints for an SMT-LIB 2 script."""
    cvc5 = require("cvc5", "cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(_MILLISECONDS_PER_LEAF))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    printed = []
    while not (command := parser.nextCommand()).isNull():
        printed.append(command.invoke(solver, parser.getSymbolManager()))
    return "".join(printed).strip()
