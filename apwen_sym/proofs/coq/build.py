"""Compiling Coq files in the order of their dependencies, several at a time.

A module is named as Coq names it, `Library.File`, and is compiled from `Library/File.v`.
"""

from __future__ import annotations

import hashlib
import re
import shutil
import subprocess
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from apwen_sym.support.context import checkpoint
from apwen_sym.support.progress import Progress

# Importing MathComp 1.15 gives some dozens of the first two warnings. Coq 8.20 deprecates names
# for which Coq 8.16 has no other.
FLAGS = ("-q", "-noglob", "-w", "-notation-overridden,-ambiguous-paths,-deprecated")
SECONDS_PER_FILE = 1200
_SHOWN_CHARACTERS = 400
_POLL_SECONDS = 0.02

_REQUIRE = re.compile(r"^From (Apwen\w*) Require(?: Import| Export)?([\w\s]+)\.", re.MULTILINE)
# Coq reports what a theorem rests on. This also catches what no theorem uses.
_UNPROVED = re.compile(r"\b(Admitted|Axioms?|Parameters?)\b")


@dataclass(frozen=True)
class Outcome:
    """What Coq `printed` for one module, or the `failure` of it or of one that it requires."""

    printed: str = ""
    failure: str | None = None


def compiler() -> tuple[str, ...]:
    """The command that compiles a file. From version 9 on Coq is named Rocq, and may lack coqc."""
    return ("rocq", "compile") if shutil.which("rocq") and not shutil.which("coqc") else ("coqc",)


def requirements(texts: Mapping[str, str], targets: Iterable[str]) -> dict[str, list[str]]:
    """The targets and all that they require of ours, each with its direct requirements.

    >>> requirements({"Apwen.B": "From Apwen Require Import A."}, ["Apwen.B"])
    {'Apwen.B': ['Apwen.A'], 'Apwen.A': []}
    """
    graph: dict[str, list[str]] = {}
    waiting = list(targets)
    while waiting:
        if (module := waiting.pop()) not in graph:
            found = _REQUIRE.findall(texts.get(module, ""))
            graph[module] = [f"{lib}.{name}" for lib, names in found for name in names.split()]
            waiting += graph[module]
    return graph


def build(
    texts: Mapping[str, str], targets: Iterable[str], folder: Path, jobs: int, progress: Progress
) -> dict[str, Outcome]:
    """Compile the targets and what they require in `folder`, and give each module's outcome.

    A module that was compiled there before is kept if neither its text nor that of anything
    below it has changed.
    """
    graph = requirements(texts, targets)
    libraries = sorted({module.partition(".")[0] for module in graph})
    for library in libraries:
        (folder / library).mkdir(parents=True, exist_ok=True)
    order = TopologicalSorter(graph)
    order.prepare()
    ready: list[str] = []
    running: dict[str, _Compilation] = {}
    digests: dict[str, str] = {}
    outcomes: dict[str, Outcome] = {}

    def finish(module: str, outcome: Outcome) -> None:
        outcomes[module] = outcome
        order.done(module)
        progress(len(outcomes), len(graph))

    progress(0, len(graph))
    try:
        while order.is_active():
            checkpoint()
            ready += order.get_ready()
            if ready and len(running) < jobs:
                module = ready.pop(0)
                below = (outcomes[need].failure for need in graph[module])
                if failure := next(filter(None, below), None) or _refusal(module, texts):
                    finish(module, Outcome(failure=failure))
                    continue
                inputs = [texts[module], *(digests[need] for need in graph[module])]
                digests[module] = hashlib.sha256("".join(inputs).encode()).hexdigest()
                running[module] = _Compilation(folder, module, digests[module])
                running[module].start(texts[module], libraries)
                continue
            for module in list(running):
                if outcome := running[module].outcome():
                    del running[module]
                    finish(module, outcome)
                    break
            else:
                time.sleep(_POLL_SECONDS)
    finally:
        for compilation in running.values():
            compilation.stop()
    return outcomes


def _refusal(module: str, texts: Mapping[str, str]) -> str | None:
    if module not in texts:
        return f"there is no file for {module}"
    word = _UNPROVED.search(texts[module])
    return f"{module} contains {word[0]}" if word else None


class _Compilation:
    """One run of coqc. Its stamp is written last, and names the inputs of the compiled file."""

    def __init__(self, folder: Path, module: str, digest: str) -> None:
        self._folder, self._module, self._digest = folder, module, digest
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline = time.monotonic() + SECONDS_PER_FILE

    def _file(self, suffix: str) -> Path:
        return self._folder / f"{self._module.replace('.', '/')}.{suffix}"

    def _read(self, suffix: str) -> str:
        return self._file(suffix).read_text(encoding="utf-8", errors="replace")

    def start(self, text: str, libraries: list[str]) -> None:
        if self._file("stamp").exists() and self._read("stamp") == self._digest:
            return
        self._file("stamp").unlink(missing_ok=True)
        self._file("v").write_text(text, encoding="utf-8")
        paths = [word for library in libraries for word in ("-Q", library, library)]
        command = [*compiler(), *FLAGS, *paths, str(self._file("v").relative_to(self._folder))]
        with self._file("out").open("wb") as out, self._file("err").open("wb") as err:
            self._process = subprocess.Popen(
                command, cwd=self._folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err
            )

    def outcome(self) -> Outcome | None:
        """None while coqc runs."""
        status = 0 if self._process is None else self._process.poll()
        if status is None:
            if time.monotonic() < self._deadline:
                return None
            self.stop()
            return Outcome(failure=f"Coq took over {SECONDS_PER_FILE} s on {self._module}")
        if status != 0:
            reason = _last_error(self._read("err")) or f"it ended with status {status}"
            return Outcome(failure=f"Coq rejected {self._module}: {reason}")
        self._file("stamp").write_text(self._digest, encoding="utf-8")
        return Outcome(self._read("out"))

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()


def _last_error(log: str) -> str:
    """Coq's last message, in one line. Warnings may come before it."""
    return one_line(re.split(r'^File "[^"]*", ', log, flags=re.MULTILINE)[-1])


def one_line(text: str) -> str:
    """Coq's output, cut to fit the note of a failure.

    >>> one_line("Axioms:\\n  cheat : False\\n")
    'Axioms: cheat : False'
    """
    line = " ".join(text.split())
    return line if len(line) <= _SHOWN_CHARACTERS else f"{line[:_SHOWN_CHARACTERS]}..."
