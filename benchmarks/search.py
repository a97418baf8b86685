"""The elimination engine against a plain Z3 encoding and as the lengths grow, and certificates."""

from __future__ import annotations

import json
import sys

from harness import Row, measure, measure_command

_OURS = """
from apwen_sym import search_substitutions
def refuted(a, b, engine="elimination"):
    searches = [search_substitutions(x, lengths=(a, b), engine=engine) for x in ("01", "pm1")]
    return all(r.complete and not r.sequences for r in [search.run() for search in searches])
refuted(5, 3)
"""

_ENGINE = """
from apwen_sym.search import elimination
from apwen_sym.search.judge import Judge
from apwen_sym.search.problem import Alphabet, Deadline, Problem
def refuted(a, b):
    problems = [Problem(x, x.letters, (a, b), (0, 1)) for x in Alphabet]
    return not any(list(elimination.solve(problem, Judge(Deadline()))) for problem in problems)
"""

# What one would write with z3py: a Boolean for each term, and a case for each place where a block
# can start. It gets Z3's SAT solver, and is told the number of blocks at which it is fastest.
_PLAIN = """
import z3
def refuted_on(signs, a, b, blocks=5):
    solver, starts = z3.SolverFor("QF_FD"), {0: z3.BoolVal(True)}
    x = [z3.Bool(f"x{n}") for n in range(blocks * max(a, b))]
    images = [[z3.Bool(f"s{i}_{t}") for t in range(n)] for i, n in enumerate((a, b))]
    for block in range(blocks):
        ends = {}
        for start, there in starts.items():
            for image, letter in zip(images, (x[block], z3.Not(x[block]))):
                case = z3.And(there, letter)
                solver.add(z3.Implies(case, z3.And([t == s for t, s in zip(x[start:], image)])))
                ends.setdefault(start + len(image), []).append(case)
        starts = {end: z3.Or(cases) for end, cases in ends.items()}
    for n in range((len(x) - 1) // 2):
        solver.add((x[n] == x[n + 1] if signs else x[n]) == z3.Xor(x[2 * n + 1], x[2 * n + 2]))
    solver.add(x[0])
    return solver.check() == z3.unsat
def refuted(a, b):
    return refuted_on(False, a, b) and refuted_on(True, a, b)
refuted(5, 3)
"""


def _against_z3() -> list[Row]:
    task, work = "refute lengths (301, 200), both alphabets", "result = refuted(301, 200)"
    engine, plain = measure(_ENGINE, work, repeat=3000), measure(_PLAIN, work, repeat=3)
    ours = measure(_OURS, work, repeat=3000)
    forced = measure(_OURS, "result = refuted(301, 200, 'z3')")
    if not (engine.result and plain.result and ours.result and forced.result):
        raise AssertionError(f"{task}: the engines disagree")
    peer = "plain z3py encoding at its best depth"
    return [
        Row(
            f"{task}: the elimination engine", engine, peer, plain, "1,000 times as fast", 1 / 1000
        ),
        Row(f"{task}: the whole call", ours, 'the same call with engine="z3"', forced),
    ]


def _sweep() -> Row:
    work = """
searches = [
    search_substitutions(x, max_length=128, non_constant=True, engine="elimination")
    for x in ("01", "pm1")
]
result = all(r.complete and not r.sequences for r in [search.run() for search in searches])
"""
    ours = measure(_OURS, work)
    if not ours.result:
        raise AssertionError("the sweep is not a refutation")
    task = "refute all unequal lengths to 128, both alphabets, one process"
    return Row(task, ours, goal="about 5 s", most=5)


def _growth(a: int, b: int) -> Row:
    ours = measure(_OURS, f"result = refuted({a}, {b})")
    if not ours.result:
        raise AssertionError(f"lengths ({a}, {b}) were not refuted")
    return Row(f"refute lengths ({a}, {b}), both alphabets", ours)


def _command() -> Row:
    arguments = "search --alphabet 01 --letters 5 --length 2 --json"
    ours = measure_command([sys.executable, "-m", "apwen_sym", *arguments.split()])
    count = len(json.loads(str(ours.result))["sequences"])
    return Row(f"all {count} sequences on 0-1 from 5 letters and length 2, whole command", ours)


def _certificate(task: str, question: str) -> Row:
    setup = f"""
import os, tempfile
from apwen_sym import search_substitutions
folder = tempfile.TemporaryDirectory()
search, file = search_substitutions({question}), os.path.join(folder.name, "proof.json")
"""
    ours = measure(setup, "result = bool(search.run(certificate=file).certificate_file)", repeat=1)
    alone = measure(setup, "result = search.run().complete", repeat=1)
    if not (ours.result and alone.result):
        raise AssertionError(f"{task}: there is no certificate")
    return Row(f"{task}, with its certificate written and replayed", ours, "without one", alone)


def run() -> list[Row]:
    growth = [_growth(1001, 700), _growth(3001, 2100), _growth(10001, 7000)]
    certificates = [
        _certificate("search two letters on ±1 to length 100", '"pm1", max_length=100'),
        _certificate("search 5 letters on 0-1 at length 2", '"01", letters=5, length=2'),
    ]
    return [*_against_z3(), _sweep(), *growth, _command(), *certificates]
