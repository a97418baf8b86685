"""The census as Markdown."""

from __future__ import annotations

import platform
from collections.abc import Callable, Sequence
from importlib.metadata import version

from apwen_sym.search.census import Cell, Census
from apwen_sym.sequences.notation import format_terms
from apwen_sym.verdict import Alphabet

_NAMES = {Alphabet.BITS: "0-1", Alphabet.SIGNS: "±1"}
_EXAMPLES_PER_LENGTH = 3

_INTRODUCTION = """\
# Census of automatic apwenian sequences

The cell in row k and column m counts the distinct apwenian sequences that start with 1 and are
codings of a fixed point of length k on at most m letters. These are the k-automatic ones whose
automaton, reading the most significant digit first, needs at most m states. On ±1 each also has
an apwenian negative, which is not counted.

Each sequence counted is proved apwenian for all n by closure of its automaton, given Theorem 1.1
or 1.5. Sequences are told apart by their minimal automata. That a cell misses none rests on Z3's
word from three letters on.

This page is generated. The command below makes it again; with `--ledger FILE` it can be stopped
and resumed, and a cell that did not finish goes on from where it was.
"""


def census_page(census: Census) -> str:
    """The whole page."""
    first, last = census.lengths[0], census.lengths[-1]
    timeout = "" if census.timeout is None else f" --timeout {census.timeout:g}"
    command = f"apwen census --letters {census.letters} --length {first}..{last}{timeout}"
    parts = [
        _INTRODUCTION,
        f"```sh\n{command} --report docs/census.md\n```\n",
        f"## Counts\n\n{census_tables(census)}\n",
        _examples(census),
        _costs(census),
    ]
    return "\n".join(parts)


def census_tables(census: Census) -> str:
    """The counts on each alphabet."""
    text = _grids(census, lambda cell: f"{'' if cell.complete else '≥ '}{cell.count:,}")
    key = "\n\n≥ marks a cell that was tried and did not finish. A blank one was not tried."
    return text if census.complete else text + key


def _examples(census: Census) -> str:
    parts = [
        "## The smallest new examples\n\n"
        "A sequence is new in a cell if no cell with fewer letters has it, nor one with as many\n"
        f"letters and a shorter length. For each length, the first {_EXAMPLES_PER_LENGTH} complete "
        "cells that have new\nsequences show the least of them, in the order of their rules. "
        "`apwen check RULES --coding CODING`\nproves any of them.\n"
    ]
    for alphabet in Alphabet:
        rows = []
        for k in census.lengths:
            cells = [c for c in census.cells if (c.alphabet, c.length) == (alphabet, k)]
            shown = [(c.letters, c.example) for c in cells if c.complete and c.example]
            for m, found in shown[:_EXAMPLES_PER_LENGTH]:
                coding = "" if found.coding is None else f"`{found.coding}`"
                terms = format_terms(found.sequence.prefix(24))
                rows.append([str(k), str(m), f"`{found.substitution}`", coding, f"`{terms}`"])
        parts.append(
            _table([f"{_NAMES[alphabet]}: k", "m", "rules", "coding", "terms"], rows) + "\n"
        )
    return "\n".join(parts)


def _costs(census: Census) -> str:
    total = sum(cell.cpu_seconds for cell in census.cells)
    text = (
        "## Cost\n\n"
        f"CPU seconds that each cell's tasks took, {total:,.0f} in all, on {platform.machine()} "
        f"with Python {platform.python_version()} and\nZ3 {version('z3-solver')}. "
        "Where a cell did not finish, the brackets say how many of its tasks did.\n\n"
    )
    return text + _grids(census, _cost) + "\n"


def _cost(cell: Cell) -> str:
    seconds = "< 0.1" if cell.cpu_seconds < 0.1 else f"{cell.cpu_seconds:,.1f}"
    return seconds if cell.complete else f"{seconds} ({cell.finished:,} of {cell.tasks:,})"


def _grids(census: Census, entry: Callable[[Cell], str]) -> str:
    entries = {(cell.alphabet, cell.length, cell.letters): entry(cell) for cell in census.cells}
    letters = sorted({cell.letters for cell in census.cells})
    tables = []
    for alphabet in Alphabet:
        rows = [
            [f"k = {k}", *(entries.get((alphabet, k, m), "") for m in letters)]
            for k in census.lengths
        ]
        tables.append(_table([_NAMES[alphabet], *(f"m = {m}" for m in letters)], rows))
    return "\n\n".join(tables)


def _table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(head, *rows, strict=True)]
    lines = [head, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
