"""apwen plot: the number wall of a sequence, or its automaton."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    ModOption,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.running import running


class Picture(StrEnum):
    """The pictures that are not the result of another command."""

    WALL = "wall"
    AUTOMATON = "automaton"


def command(
    kind: Annotated[Picture, typer.Argument(metavar="KIND", help="wall or automaton.")],
    sequence: SeqArgument,
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A .png, .svg or .pdf file.")],
    n: Annotated[
        int | None,
        typer.Option("-n", "--order", metavar="N", help="A wall's last order; by default 128."),
    ] = None,
    shifts: Annotated[
        int | None,
        typer.Option("--shifts", metavar="M", help="How many shifts a wall has; by default 128."),
    ] = None,
    shift: Annotated[int, typer.Option("--shift", metavar="K", help="A wall's first shift.")] = 0,
    modulus: ModOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Draw the number wall of a sequence, or its automaton.

    The wall is H_n modulo a prime for every order n and shift k. Without --mod the prime is 2, or
    3 for signs. For other pictures, give --plot to hankel, complexity or tau.

    Examples:
      apwen plot wall paperfolding wall.png --mod 3 -n 200 --shifts 300
      apwen plot automaton catalan catalan.svg --mod 3
    """
    from apwen_sym.api.pictures import plot
    from apwen_sym.formats.canvas import check_target, save
    from apwen_sym.reading.reader import Request

    check_target(path)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "orders") as run:
        figure = plot(request, n, kind=kind.value, shift=shift, shifts=shifts)
    save(figure, path)
    title = " ".join(figure.axes[0].get_title().splitlines())
    run.emit({"file": str(path), "title": title}, f"wrote {path}: {title}", wrapped=True)
