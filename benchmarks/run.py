"""Run the benchmarks and write their page. Usage: python benchmarks/run.py [PAGE]"""

from __future__ import annotations

import compileall
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

import check
import hankel
import paper
import search
from harness import Measurement, Row

import apwen_sym
from apwen_sym.support.files import write_atomically

TOPICS = {
    "Verifying the paper": paper,
    "Deciding and scanning": check,
    "Determinants and fractions": hankel,
    "Searching": search,
}
PACKAGES = ("numpy", "python-flint", "sympy", "z3-solver")

HEAD = """\
# Benchmarks

This page is written by `make benchmarks`, from one run on an otherwise idle machine: {machine}.
It used Python {python} with {packages}.

Each figure is wall time, the best of the repeats that the scripts in `benchmarks/` set, with the
peak resident memory of its process; for a command, of the largest of its processes. Imports and
the making of the input are not timed, except where a row says "whole command". The ratio is the
peer's time over ours. Times differ between machines and runs, so compare within a row.

The peers are optional, and a row says so if one was absent. Walnut needs Java and
`.ci/fetch-walnut .venv/bin/python`. Sage's routine is in the `bench` extra; `APWEN_SAGE_PYTHON` may
name another interpreter that has it. The scripts need Linux.
"""


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    name = model[1] if model else platform.machine()
    return f"{len(os.sched_getaffinity(0))} cores of {name}, {memory:.0f} GiB"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _figure(measured: Measurement) -> str:
    scale, unit = (1000, "ms") if measured.seconds < 1 else (1, "s")
    return f"{_rounded(scale * measured.seconds)} {unit}, {measured.megabytes:,.0f} MB"


def _line(row: Row) -> str:
    peer = row.peer_name and f"{row.peer_name}: {_figure(row.peer) if row.peer else 'not run'}"
    ratio = _rounded(row.peer.seconds / row.ours.seconds) if row.peer else ""
    outcome = {True: "met", False: "**missed**", None: "not judged"}[row.met]
    goal = row.goal and f"{row.goal}: {outcome}"
    return f"| {row.task} | {_figure(row.ours)} | {peer} | {ratio} | {goal} |"


def page() -> str:
    # An installed package has its bytecode; a checkout may not.
    compileall.compile_dir(Path(apwen_sym.__file__).parent, quiet=1)
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    lines = [HEAD.format(machine=_machine(), python=platform.python_version(), packages=packages)]
    for title, topic in TOPICS.items():
        print(f"{title}...", file=sys.stderr)
        lines += [f"## {title}\n", "| task | ours | peer | ratio | goal |", "|---|---|---|---|---|"]
        lines += [*map(_line, topic.run()), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write_atomically(sys.argv[1], page())
    else:
        print(page())
