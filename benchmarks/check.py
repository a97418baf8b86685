"""Deciding sequences, against Walnut 6.2, and scanning them, against a copy of the terms."""

from __future__ import annotations

import os
import re
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from harness import Measurement, Row, measure, measure_command, repeatable

from apwen_sym import list_type_two, to_walnut, walnut_query

_CACHED = Path(__file__).resolve().parents[1] / ".cache" / "walnut-6.2.jar"
JAR = Path(os.environ.get("APWEN_WALNUT_JAR", _CACHED)).resolve()
HAS_WALNUT = shutil.which("java") and JAR.is_file()
FOLDERS = [
    "Result",
    "Command Files",
    "Automata Library",
    "Word Automata Library",
    "Morphism Library",
]


@repeatable
def _walnut(sequence: object, repeat: int, *, logged: bool = False) -> Measurement:
    """Walnut's whole run on our query, or the part that it logs as computation."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        for folder in FOLDERS:
            (home / folder).mkdir()
        (home / "Word Automata Library" / "D.txt").write_text(to_walnut(sequence))
        (home / "Command Files" / "job.txt").write_text(walnut_query(sequence) + "\nexit;\n")
        whole = measure_command(["java", "-jar", str(JAR), "job.txt"], repeat=repeat, folder=home)
        assert (home / "Result" / "apwenian_D.txt").read_text().strip() == "true"
        logs = "".join(path.read_text() for path in (home / "Result").glob("*_log.txt"))
    spent = sum(map(int, re.findall(r"Total computation time: (\d+)ms", logs))) / 1000
    return replace(whole, seconds=spent) if logged else whole


def _type_two(p: int, repeat: int) -> Measurement:
    setup = f"from apwen_sym import check, list_type_two; sigma = next(list_type_two({p}))"
    ours = measure(setup, "result = check(sigma).verdict", repeat=repeat)
    assert ours.result == "proved"
    return ours


def _decisions() -> list[Row]:
    ours = _type_two(37, 50)
    peer = _walnut(next(list_type_two(37)), 1, logged=True) if HAS_WALNUT else None
    small, large = _type_two(10_037, 3), _type_two(100_003, 3)
    return [
        Row(
            "Decide a type II substitution, p = 37, and replay the certificate",
            ours,
            "Walnut 6.2 on the split query: its logged computation, without starting Java",
            peer,
            "1,000 times faster",
            1 / 1000,
        ),
        Row("The same, p = 10,037", small),
        Row(
            "The same, p = 100,003",
            large,
            goal="linear in p: under 19.9 times the time of p = 10,037",
            most=19.9,
            base=small,
        ),
    ]


@repeatable
def _median_decision() -> Measurement:
    setup = """
from statistics import median
from time import perf_counter
from apwen_sym import check, search_substitutions

cases = [
    (str(found.substitution), str(found.coding))
    for alphabet in ("01", "pm1")
    for letters, longest in ((3, 5), (4, 3))
    for found in search_substitutions(
        alphabet, letters=letters, max_length=longest, non_constant=True
    )
]

def seconds(rules, coding):
    began = perf_counter()
    assert check(rules, coding=coding).verdict == "proved"
    return perf_counter() - began
"""
    whole = measure(setup, "result = median(seconds(*case) for case in cases)", repeat=1)
    return replace(whole, seconds=float(str(whole.result)))


def _unequal_lengths() -> Row:
    task = (
        "Decide a substitution of unequal lengths, and replay the certificate: the median over "
        "the finds on 3 letters with images of up to 5, and on 4 with images of up to 3"
    )
    return Row(task, _median_decision(), goal="at most 20 ms", most=0.02)


def _whole_command() -> Row:
    script = Path(sys.executable).with_name("apwen")
    ours = measure_command([str(script), "check", "thue-morse"], repeat=4)
    assert str(ours.result).startswith("proved")
    peer = _walnut("thue-morse", 4) if HAS_WALNUT else None
    name = "Walnut 6.2, the whole run with Java's start"
    return Row("The whole command `apwen check thue-morse`", ours, name, peer, "faster", 1)


def _criterion(name: str) -> Row:
    setup = (
        f"from apwen_sym import check, named_sequence; a = named_sequence({name!r}).array(10**8)"
    )
    ours = measure(setup, "result = check(a).scanned", repeat=15)
    assert ours.result == 10**8
    peer = measure(setup, "a.copy()", repeat=15)
    task = f"The criterion on 10^8 terms of {name}, one byte each"
    return Row(task, ours, "NumPy's copy", peer, "within 3 times", 3)


def _stream() -> Row:
    # `check` would prove this sequence at once, so the scan is called directly.
    setup = "from apwen_sym import named_sequence; from apwen_sym.criteria.scan import scan"
    work = "result = scan(named_sequence('period-doubling'), None, 10**9).scanned"
    ours = measure(setup, work, repeat=1)
    assert ours.result == 10**9
    task = "Generate and scan 10^9 terms of a morphic sequence"
    return Row(task, ours, goal="under 500 MB", holds=ours.megabytes < 500)


def run() -> list[Row]:
    criteria = [_criterion("thue-morse"), _criterion("period-doubling")]
    return [*_decisions(), _unequal_lengths(), _whole_command(), *criteria, _stream()]
