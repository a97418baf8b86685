"""apwen terms: the first terms of a sequence."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.numeric import DEFAULT_WITH_PARAMETERS
from apwen_sym.cli.running import running
from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError
from apwen_sym.support.integers import as_integer, excerpt

if TYPE_CHECKING:
    from apwen_sym.reading.reader import Given
    from apwen_sym.sequences.base import Seq

DEFAULT_COUNT = 64
MAX_COUNT = 10**8

ResiduesOption = Annotated[
    int | None,
    typer.Option(
        "--mod",
        metavar="M",
        help="Reduce the terms modulo M. If M is prime, an equation is solved over GF(M).",
    ),
]
CountOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--terms",
        metavar="N",
        help=f"How many terms. By default all of a finite input, and {DEFAULT_COUNT} of any other.",
    ),
]


def first_terms(given: Given, n: int | None, limit: int = MAX_COUNT) -> list[Any]:
    """The terms that the option -n asks for."""
    source = given.sequence
    if n is None:
        n = source.length or (DEFAULT_WITH_PARAMETERS if source.parameters else DEFAULT_COUNT)
    n = as_integer(n, "the number of terms", least=0, limit=limit)
    return given.reduce(source.array(n).tolist())


def command(
    sequence: SeqArgument,
    n: CountOption = None,
    at: Annotated[
        str | None,
        typer.Option("--at", metavar="N", help="Only term N, counted from 0: 12345 or 10^100."),
    ] = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    modulus: ResiduesOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the first terms of a sequence, in a form that every command reads back.

    With --at, N may have hundreds of digits if the sequence is automatic or morphic, or algebraic
    and taken modulo a prime.

    Examples:
      apwen terms period-doubling -n 20
      apwen terms 'a->ab,b->a' --coding 'a->1,b->-1' -n 13
      apwen terms thue-morse --slice 1::3
      apwen terms motzkin --mod 5 --at 10^100
      apwen terms b010060.txt --json
    """
    from apwen_sym.reading.reader import Reduction, Request
    from apwen_sym.sequences.notation import format_letter, format_terms

    def for_json(values: list[Any]) -> list[Any]:
        return [x if type(x) is int else format_letter(x) for x in values]

    if at is not None and n is not None:
        raise InputError("--at gives one term and -n the first few; drop one of them")
    index = None if at is None else parse_index(at)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "terms") as run:
        given = request.read(Reduction.ANY)
        source = given.sequence
        terms = first_terms(given, n) if index is None else given.reduce([_term_at(source, index)])
    run.shows_terms = True
    field = {} if given.modulus is None else {"modulus": given.modulus}
    if index is not None:
        run.emit({"value": for_json(terms)[0], **field}, lambda: format_letter(terms[0]))
        return
    data: dict[str, object] = {"terms": for_json(terms) if as_json else terms}
    if source.offset is not None:
        data["offset"] = source.offset
    run.emit(data | field, lambda: format_terms(terms))


def _term_at(source: Seq, index: int) -> Any:
    # `term` would hand one with parameters to SymPy.
    return source[index:].array(1)[0] if source.parameters else source.term(index)


def parse_index(text: str) -> int:
    """The N of --at, in digits or as a formula such as 10^100+1."""
    if (index := parse_whole(text)) is None:
        raise InputError(
            f"--at needs a whole number such as 12345 or 10^100, not {excerpt(text.strip())}"
        )
    return as_integer(index, "the index after --at", least=0)
