"""apwen guess: a definition of a sequence, from its terms."""

from __future__ import annotations

from typing import Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    ExitStatus,
    JsonFlag,
    ModOption,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
    finish,
)
from apwen_sym.cli.running import running

CountOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--terms",
        metavar="N",
        help="How many terms to use. By default all of a finite input, and of any other 128, or "
        "4,096 if its values are few.",
    ),
]
KindOption = Annotated[
    str | None,
    typer.Option(
        "--kind",
        metavar="KIND",
        help="Seek only this: rational, algebraic, automaton, mahler or recurrence.",
    ),
]


def command(
    sequence: SeqArgument,
    n: CountOption = None,
    modulus: ModOption = None,
    kind: KindOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Guess an equation, an automaton or a recurrence that gives the terms.

    It is printed as a SEQ for the other commands, which need the same --mod. It is never a proof.

    Exit status: 0 there is a guess; 3 there is none, or out of time.

    Examples:
      apwen guess 1,1,2,4,9,21,51,127,323,835
      apwen guess motzkin --kind recurrence
      apwen guess paperfolding --mod 2 --kind algebraic
    """
    from apwen_sym.api.guess import guess
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "terms") as run:
        found = guess(request, n, kind=kind)
    run.emit(found.to_json(), str(found), prose=True)
    if not found:
        finish(ExitStatus.UNDECIDED)
