"""`apwen words`."""

from __future__ import annotations

from typing import Annotated

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, emit, finish
from apwen_sym.cli.searching import (
    CONSTRAINTS,
    AvoidOption,
    PrefixOption,
    SearchAlphabet,
    TimeoutOption,
)


def command(
    alphabet: SearchAlphabet,
    n: Annotated[
        int, typer.Option("--max-length", "-n", metavar="N", help="The greatest length to try.")
    ] = 1000,
    prefix: PrefixOption = None,
    avoid: AvoidOption = None,
    balanced: Annotated[
        bool, typer.Option("--balanced", help="Balanced words only.", rich_help_panel=CONSTRAINTS)
    ] = False,
    limit: Annotated[int, typer.Option("--limit", metavar="N", help="Words to print.")] = 10,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the longest words that start with 1, obey the criterion and meet the constraints.

    Exit status: 0 if there is a longest, 3 if words reach length N or the time runs out.

    Examples:
      apwen words --alphabet pm1 --balanced
      apwen words --alphabet 01 --avoid 00 --avoid 111
    """
    from apwen_sym.search.words import longest_words

    result = longest_words(
        alphabet,
        n,
        prefix=prefix,
        avoid=avoid or (),
        balanced=balanced,
        limit=limit,
        timeout=timeout,
    )
    emit(as_json, result.to_json(), str(result), prose=True)
    if not result.complete:
        finish(ExitStatus.UNDECIDED)
