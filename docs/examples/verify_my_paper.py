"""A script for a paper's own CI: it exits with status 1 unless every claim below passes."""

import sys

from apwen_sym import (
    Evidence,
    Registry,
    Status,
    check,
    for_all,
    hankel_valuations,
    paper_registry,
    verify,
)

WORD = "product:+--+---++"
claims = Registry("My paper", extends=paper_registry())


def is_apwenian() -> Evidence:
    verdict = check(WORD)
    if verdict.verdict == "refuted":
        return Evidence(Status.FAILED, verdict.method, counterexample={"order": verdict.order})
    status = Status.PROVED if verdict.verdict == "proved" else Status.UNDECIDED
    return Evidence(status, verdict.method, instances=1, assumes=verdict.assumes)


def valuations(level) -> Evidence:
    top = level.pick(50, 500, 5000)
    found = enumerate(hankel_valuations(WORD, top), 1)
    return for_all(found, lambda pair: pair[1] == pair[0] - 1, bound=f"n <= {top}", name="n, v")


claims.add(
    "theorem-A",
    "The exponent of 2 in the n-th Hankel determinant of our word is n - 1.",
    proof=is_apwenian,
    check=valuations,
    depends_on=["theorem-1.1"],
)

if __name__ == "__main__":
    report = verify(sys.argv[1:] or None, registry=claims)
    print(report)
    sys.exit(0 if report.passed else 1)
