"""apwen export: a sequence as a Walnut automaton or an OEIS b-file."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    AlphabetOption,
    CodingOption,
    JsonFlag,
    ModOption,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.running import running
from apwen_sym.cli.terms import CountOption, first_terms
from apwen_sym.errors import InputError
from apwen_sym.support.files import write_atomically
from apwen_sym.verdict import Alphabet

if TYPE_CHECKING:
    from apwen_sym.reading.reader import Given

MAX_LINES = 5 * 10**6


class Target(StrEnum):
    """The formats that can be written."""

    WALNUT = "walnut"
    BFILE = "bfile"


def command(
    sequence: SeqArgument,
    to: Annotated[Target, typer.Option("--to", help="The format.")],
    n: CountOption = None,
    offset: Annotated[
        int | None,
        typer.Option(metavar="N", help="A b-file's first index. By default the input's, or 0."),
    ] = None,
    query: Annotated[
        bool, typer.Option("--query", help="Give Walnut's query in place of the automaton.")
    ] = False,
    name: Annotated[
        str, typer.Option("--name", metavar="NAME", help="The automaton's name in the query.")
    ] = "D",
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write to this file.")
    ] = None,
    alphabet: AlphabetOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    modulus: ModOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a sequence as a Walnut automaton or as an OEIS b-file.

    Examples:
      apwen export product:+-- --to walnut -o 'Word Automata Library/D.txt'
      apwen export product:+-- --to walnut --query
      apwen export catalan --mod 3 --to walnut
      apwen export period-doubling --to bfile -n 10000
    """
    from apwen_sym.api.sequences import to_walnut, walnut_query
    from apwen_sym.formats.oeis import write_bfile
    from apwen_sym.reading.reader import Reduction, Request

    if to is Target.BFILE and query:
        raise InputError("only Walnut has a query; drop --query, or use --to walnut")
    if to is Target.WALNUT and (n, offset) != (None, None):
        raise InputError("an automaton gives all the terms from index 0; drop -n and --offset")
    request = Request(sequence, start, coding, part, modulus)
    data: dict[str, object] = {"format": to.value}
    with running(request, as_json, timeout, "terms") as run:
        given = request.read(Reduction.PRIME if to is Target.WALNUT or alphabet else Reduction.ANY)
        given = _read_over(given.require_numbers("an export"), alphabet)
        source = given.sequence
        if to is Target.BFILE:
            first = source.offset if offset is None else offset
            text = write_bfile(first_terms(given, n, MAX_LINES), offset=first or 0)
        else:
            text = walnut_query(source, name=name) + "\n" if query else to_walnut(source)
            if as_json and any(set(x.letters) >= (source.letters or {2}) for x in Alphabet):
                data["query"] = walnut_query(source, name=name)
    if output is not None:
        write_atomically(output, text)
    if as_json or output is None:
        run.emit(data | {"text": text}, text.removesuffix("\n"))
    else:
        run.tell()


def _read_over(given: Given, alphabet: Alphabet | None) -> Given:
    """The sequence, with bits turned into signs if those are asked for."""
    from apwen_sym.criteria.verdicts import choose_alphabet, relabelled
    from apwen_sym.sequences.coding import apply_coding
    from apwen_sym.sequences.morphism import Morphism

    if alphabet is None:
        return given
    # On the command line, only a series over GF(2) does not know its letters in advance.
    letters = given.sequence.letters or {0, 1}
    if relabelled(letters, choose_alphabet(letters, alphabet)):
        signs = apply_coding(given.sequence, Morphism({0: 1, 1: -1}))
        return given._replace(sequence=signs, modulus=None)
    return given
