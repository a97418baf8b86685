"""Guessing an equation, against FriCAS. Both sides must find the same one."""

from __future__ import annotations

import re
import shutil
import tempfile
from pathlib import Path

from harness import Measurement, Row, against, measure, measure_command, repeatable

# Its clock ticks 100 times a second, so ten calls are timed together. The first ten load its code.
_FRICAS = """\
l := [binomial(5*n, n)/(4*n + 1) for n in 0..99];
clock() == integer(GET_-INTERNAL_-REAL_-TIME()$Lisp)$SExpression
for i in 1..4 repeat (t := clock(); for j in 1..10 repeat guessAlg l; output("ticks", clock() - t))
)lisp (format t "~%second ~d~%" internal-time-units-per-second)
guessAlg l
)quit
"""
_OURS = """
from math import comb
from apwen_sym import guess
terms = [comb(5 * n, n) // (4 * n + 1) for n in range(100)]
guess(terms)
"""
_EQUATION = "equation:x*f^5-f+1"


@repeatable
def _fricas() -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "guess.input").write_text(_FRICAS)
        run = measure_command(["sh", "-c", "fricas -nosman < guess.input"], folder=Path(folder))
    text = str(run.result)
    ticks = min(map(int, re.findall(r"ticks (\d+)", text)))
    seconds = ticks / 10 / int(re.findall(r"second (\d+)", text)[0])
    # It prints the exponent 5 on a line of its own.
    found = re.search(r" 5 .*\n.*x f\(x\) +- f\(x\) \+ 1 = 0", text)
    return Measurement(seconds, run.megabytes, found and _EQUATION)


def run() -> list[Row]:
    ours = measure(_OURS, "result = guess(terms).sequence", repeat=10)
    task, name = "the equation of a quintic series, from 100 terms", "FriCAS's `guessAlg`"
    if shutil.which("fricas") is None:
        return [against(task, ours, f"{name}, as `fricas` is not installed", None, 1)]
    return [against(task, ours, name, _fricas(), 1)]
