"""Filling a number wall, against a plain loop in C, and proving the published walls.

The loop is wall.c, which is built here. Without a C compiler those rows have no peer.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

from harness import Row, against, build, measure, measure_command, measure_program

from apwen_sym import read_sequence

SIZE = 2048
PAGODA = (
    "a->ab,b->cd,c->ef,d->cg,e->ah,f->ij,g->cg,h->cd,i->ek,j->il,k->ij,l->il",
    "--coding",
    "a->2,b->0,c->1,d->2,e->2,f->1,g->0,h->2,i->1,j->0,k->0,l->1",
)
PUBLISHED = [
    ("Paperfolding", 3, ("paperfolding",)),
    ("Pagoda", 3, PAGODA),
    ("Thue–Morse", 2, ("0->01,1->10",)),
    ("Paperfolding", 2, ("paperfolding",)),
    ("Pagoda", 2, PAGODA),
    ("Rueppel", 2, ("rueppel",)),
    ("The bits of Rudin–Shapiro", 2, ("rudin-shapiro", "--coding", "1->0,-1->1")),
    ("Cantor", 3, ("cantor",)),
]


def _filled(loop: Path | None, p: int) -> Row:
    ours = measure(
        "from apwen_sym import number_wall\nimport numpy",
        f"wall = number_wall('paperfolding', {p}, orders={SIZE}, shifts={SIZE}, work=0)",
        after="result = sum(n * int(row.sum()) for n, row in enumerate(wall._table, 1))",
    )
    terms = read_sequence("paperfolding").prefix(3 * SIZE - 2)
    peer = loop and measure_program(loop, [p, SIZE, 3], terms)
    task = f"The paperfolding wall modulo {p}, {SIZE:,} orders by {SIZE:,} shifts"
    return against(task, ours, "a plain loop in C", peer, 1 / 5)


def _proved(name: str, p: int, sequence: tuple[str, ...]) -> Row:
    command = [sys.executable, "-m", "apwen_sym", "wall", *sequence, "--mod", str(p), "--json"]
    ours = measure_command(command, repeat=1)
    answer = json.loads(str(ours.result))
    assert answer["verdict"] == "proved"
    task = f"{name} modulo {p}, proved and replayed with {answer['tiles']:,} tiles; whole command"
    return Row(task, ours, goal="10 s and 1 GB", most=10, holds=ours.megabytes <= 1024)


def run() -> list[Row]:
    loop = build("cc", "wall.c")
    return [_filled(loop, p) for p in (2, 3, 7)] + [_proved(*case) for case in PUBLISHED]
