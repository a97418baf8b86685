"""Run the benchmarks and write their page.

    python benchmarks/run.py [PAGE] [--only SECTION ...]

Without a page the tables are printed. With --only, the other sections of the page stay as they are.
"""

from __future__ import annotations

import argparse
import compileall
import os
import platform
import re
import sys
import time
import traceback
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from statistics import median

from harness import CLOSE, FEW_ROUNDS, LONG_ROUND, ROUNDS, Measurement, Row, runs_of

import apwen_sym
from apwen_sym.support.files import write_atomically

# Each section is a module of this folder, whose function `run` returns its rows.
SECTIONS = {
    "paper": "Verifying the paper",
    "check": "Deciding and scanning",
    "automata": "Automata and far terms",
    "formulas": "Formulas and equations",
    "guessing": "Guessing",
    "hankel": "Determinants and fractions",
    "pattern": "Patterns for every n",
    "wall": "Number walls",
    "exponent": "Irrationality exponents",
    "series": "Power series",
    "search": "Searching",
}
PACKAGES = ("numpy", "python-flint", "sympy", "z3-solver")

SETTING = "The machine has {machine}. It runs Python {python} with {packages}."
HEAD = f"""\
# Benchmarks

This page is written by `make benchmarks`, on an otherwise idle machine.
{{setting}}

A run gives a wall time, the best of the repeats that the scripts in `benchmarks/` set, and the
peak resident memory of its process; for a command, of the largest of its processes. Imports and
the making of the input are not timed, except where a row says "whole command".

A row's peer is the fastest other way that we know to do its task, or a part of it where the row
says so. The ratio is the peer's time over ours, so above 1 we are faster. Times differ between
machines and runs, on a virtual machine by a factor of 2 or more, so compare within a row.

One run cannot settle a close comparison. If the first ratio is below {CLOSE}, or a goal on time is
within a factor of {CLOSE} of the first result, the two sides run alternately in fresh processes,
{ROUNDS} times each, or {FEW_ROUNDS} times if a pair of runs takes over {LONG_ROUND} s.
The row then gives the median times, and the median of the pairs' ratios with their range. Its goal
is judged on that median. A figure without a range comes from one run.

The peers are optional, and a row says so if one was absent. Walnut needs Java and
`.ci/fetch-walnut .venv/bin/python`. NTL needs `g++` and its library, which is `libntl-dev` on
Debian. FriCAS is Debian's `fricas`. The scripts need Linux. To measure one section again and keep
the others, name its script: `python benchmarks/run.py docs/benchmarks.md --only hankel`.
"""


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    name = model[1] if model else platform.machine()
    return f"{len(os.sched_getaffinity(0))} cores of {name}, {memory:.0f} GiB"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _figure(runs: list[Measurement]) -> str:
    seconds, megabytes = median(run.seconds for run in runs), max(run.megabytes for run in runs)
    scale, unit = (1000, "ms") if seconds < 1 else (1, "s")
    return f"{_rounded(scale * seconds)} {unit}, {megabytes:,.0f} MB"


def _spread(values: list[float], unit: str = "") -> str:
    middle, low, high = (_rounded(choose(values)) for choose in (median, min, max))
    return middle + unit + (f" ({low} to {high} in {len(values)} runs)" if len(values) > 1 else "")


def _line(row: Row) -> str:
    runs = runs_of(row)
    peer = row.peer_name and f"{row.peer_name}: {_figure(runs.others) if row.peer else 'not run'}"
    ratio = _spread([1 / share for share in runs.shares]) if row.peer else ""
    outcome = {True: "met", False: "**missed**", None: "not judged"}[runs.met]
    goal = row.goal and f"{row.goal}: {outcome}"
    if row.base or (len(runs.ours) > 1 and not row.peer):
        goal += f", at {_spread(runs.shares, ' times' if row.base else ' s')}"
    return f"| {row.task} | {_figure(runs.ours)} | {peer} | {ratio} | {goal} |"


def _setting() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return SETTING.format(machine=_machine(), python=platform.python_version(), packages=packages)


def _section(name: str) -> str:
    began = time.perf_counter()
    print(f"{SECTIONS[name]}... ", end="", file=sys.stderr, flush=True)
    lines = [
        f"## {SECTIONS[name]}\n",
        "| task | ours | peer | ratio | goal |",
        "|---|---|---|---|---|",
    ]
    lines += map(_line, import_module(name).run())
    print(f"{time.perf_counter() - began:.0f} s", file=sys.stderr)
    return "\n".join(lines) + "\n"


def _sections_of(page: str) -> dict[str, str]:
    parts = re.split(r"\n(?=## )", page)
    return {n: p for n, title in SECTIONS.items() for p in parts if p.startswith(f"## {title}\n")}


def main() -> int:
    parser = argparse.ArgumentParser(description="Run the benchmarks and write their page.")
    parser.add_argument("page", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", choices=SECTIONS)
    given = parser.parse_args()
    sections, failed = {}, []
    if given.only and given.page:
        if not given.page.is_file() or _setting() not in (old := given.page.read_text()):
            parser.error(f"{given.page} is not from this machine and these versions; drop --only")
        sections = _sections_of(old)
    # An installed package has its bytecode; a checkout may not.
    compileall.compile_dir(Path(apwen_sym.__file__).parent, quiet=1)
    for name in given.only or SECTIONS:
        try:
            sections[name] = _section(name)
        except Exception:
            # The other sections take minutes, and are worth keeping.
            traceback.print_exc()
            sections[name] = f"## {SECTIONS[name]}\n\nThis section failed to run.\n"
            failed.append(name)
    ordered = [sections[name] for name in SECTIONS if name in sections]
    page = "\n".join([HEAD.format(setting=_setting()), *ordered])
    if given.page:
        write_atomically(given.page, page)
    else:
        print(page)
    if failed:
        print(f"failed; run again with --only {' '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
