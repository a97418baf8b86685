"""Timing a piece of work in a process of its own, and repeating the comparisons that are close."""

from __future__ import annotations

import json
import math
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial, wraps
from pathlib import Path
from statistics import median

# A ratio below CLOSE, or within that factor of its goal, is measured ROUNDS times; only
# FEW_ROUNDS times if a round takes more than LONG_ROUND seconds.
CLOSE, ROUNDS, FEW_ROUNDS, LONG_ROUND = 2, 7, 5, 5

_PROGRAMS = tempfile.TemporaryDirectory()

# The peak comes from /proc: getrusage would count the memory of the parent before the exec.
_SCRIPT = """
import json, re, sys, time
setup, work, repeat, after = json.loads(sys.argv[1])
names, times = {}, []
exec(setup, names)
code = compile(work, "<work>", "exec")
for _ in range(repeat):
    began = time.perf_counter()
    exec(code, names)
    times.append(time.perf_counter() - began)
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
exec(after, names)
print(json.dumps([min(times), peak, names.get("result")], default=str))
"""

# The bits of the module `random` obey a recurrence of length 19,937, which would flatter us.
INPUTS = """
import hashlib
def thue_morse(count): return [(-1) ** i.bit_count() for i in range(count)]
def bits(count): return [byte & 1 for byte in hashlib.shake_128(b"apwenian").digest(count)]
def signs(count): return [1 - 2 * bit for bit in bits(count)]
"""

# As the peak would count the parent, a command is started from a small process of its own.
_LAUNCHER = """
import json, resource, subprocess, sys, time
began = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
seconds = time.perf_counter() - began
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(json.dumps([seconds, peak, done.stdout]))
"""


@dataclass(frozen=True)
class Measurement:
    """One run: its best wall time, the process's peak resident memory, and what it computed."""

    seconds: float
    megabytes: float
    result: object = None
    again: Callable[[], Measurement] | None = None


@dataclass(frozen=True)
class Row:
    """One line of the table. `peer` is None where there is none, or it could not be run.

    The goal is met if the rest of it `holds` and ours takes at most `most` times the time of
    `base`, or else of the peer; with neither, `most` is in seconds.
    """

    task: str
    ours: Measurement
    peer_name: str = ""
    peer: Measurement | None = None
    goal: str = ""
    most: float = math.inf
    base: Measurement | None = None
    holds: bool = True


@dataclass(frozen=True)
class Runs:
    """The runs of ours, and those of the row's base or peer that alternated with them."""

    row: Row
    ours: list[Measurement]
    others: list[Measurement]

    @property
    def shares(self) -> list[float]:
        """For each round, what the row's `most` bounds."""
        if not self.others:
            return [run.seconds for run in self.ours]
        return [a.seconds / b.seconds for a, b in zip(self.ours, self.others, strict=True)]

    @property
    def met(self) -> bool | None:
        if self.row.peer_name and not self.row.peer:
            return None
        return self.row.holds and median(self.shares) <= self.row.most


def runs_of(row: Row) -> Runs:
    """The row's own two runs, and further rounds if those leave it close."""
    other = row.base or row.peer
    runs = Runs(row, [row.ours], [other] if other else [])
    (share,) = runs.shares
    near_peer = row.peer and share > 1 / CLOSE
    near_goal = runs.met is not None and 1 / CLOSE <= share / row.most <= CLOSE
    if near_peer or near_goal:
        began = time.perf_counter()
        for done in range(1, ROUNDS):
            if done == FEW_ROUNDS and time.perf_counter() - began > (done - 1) * LONG_ROUND:
                break
            for side in filter(None, (runs.ours, runs.others)):
                side.append(side[0].again())
    return runs


def against(task: str, ours: Measurement, name: str, peer: Measurement | None, least: float) -> Row:
    """A row whose goal is a ratio of at least `least`. Both sides must have the same result."""
    if least == 1:
        goal = "no slower"
    else:
        goal = f"{least:,g} times as fast" if least > 1 else f"within {1 / least:g} times"
    if peer is not None and (ours.result is None or ours.result != peer.result):
        raise AssertionError(f"{task}: {name} gives another result")
    return Row(task, ours, name, peer, goal, 1 / least)


def repeatable(run: Callable[..., Measurement]) -> Callable[..., Measurement]:
    """Marks a function that makes a measurement, so that `runs_of` can call it again."""

    @wraps(run)
    def marked(*arguments: object, **options: object) -> Measurement:
        again = partial(run, *arguments, **options)
        return replace(again(), again=again)

    return marked


@repeatable
def measure(
    setup: str, work: str, *, repeat: int = 3, after: str = "", python: str = sys.executable
) -> Measurement:
    """Run the code `setup`, time `work`, then run `after`. A small `result` comes back."""
    command = [python, "-c", _SCRIPT, json.dumps([setup, work, repeat, after])]
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
    return Measurement(*json.loads(done.stdout.splitlines()[-1]))


@repeatable
def measure_command(
    command: Sequence[str], *, repeat: int = 3, folder: Path | None = None
) -> Measurement:
    """Time a whole command. Its standard output comes back as the result."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    runs = []
    for _ in range(repeat):
        done = subprocess.run(launcher, cwd=folder, check=True, stdout=subprocess.PIPE, text=True)
        runs.append(Measurement(*json.loads(done.stdout)))
    return min(runs, key=lambda run: run.seconds)


def build(compiler: str, source: str, *libraries: str) -> Path | None:
    """A peer's program from its source in this folder, or None if it cannot be built."""
    program = Path(_PROGRAMS.name, Path(source).stem)
    command = [compiler, "-O2", Path(__file__).with_name(source), "-o", program, *libraries]
    return program if shutil.which(compiler) and subprocess.run(command).returncode == 0 else None


@repeatable
def measure_program(program: Path, arguments: Sequence[int], terms: Sequence[int]) -> Measurement:
    """Run a program that reads terms, times itself and prints its measurement as JSON."""
    command, text = [program, *map(str, arguments)], " ".join(map(str, terms))
    done = subprocess.run(command, input=text, check=True, capture_output=True, text=True)
    return Measurement(*json.loads(done.stdout))
