"""`apwen search`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from apwen_sym.cli.common import ExitStatus, JsonFlag, emit, finish, progress_bar
from apwen_sym.cli.proof_file import CertificateOption
from apwen_sym.cli.searching import (
    CONSTRAINTS,
    RUNNING,
    AvoidOption,
    BasesOption,
    JobsOption,
    LedgerOption,
    PrefixOption,
    SchedulerOption,
    SearchAlphabet,
    TimeoutOption,
    parse_span,
)
from apwen_sym.cli.streams import tell
from apwen_sym.errors import InputError
from apwen_sym.support.files import write_atomically
from apwen_sym.support.integers import excerpt

if TYPE_CHECKING:
    from apwen_sym.search.substitutions import Search

_FAMILY = "Substitutions"
_EXPORT = "Export, in place of a search"


def _option(name: str, metavar: str | None, panel: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel=panel)


def command(
    alphabet: SearchAlphabet,
    lengths: Annotated[
        str | None,
        _option("--lengths", "A,B", _FAMILY, "Image lengths or ranges, that of 1 first: 9,2..5."),
    ] = None,
    length: Annotated[
        str | None, _option("--length", "K", _FAMILY, "A constant length, or a range: 2..9.")
    ] = None,
    max_length: Annotated[
        int | None, _option("--max-length", "N", _FAMILY, "All lengths from 1 to N.")
    ] = None,
    non_constant: Annotated[
        bool, _option("--non-constant", None, _FAMILY, "Leave out the constant lengths.")
    ] = False,
    letters: Annotated[
        int | None, _option("--letters", "M", _FAMILY, "At most M letters, under every coding.")
    ] = None,
    coding: Annotated[
        str | None, _option("--coding", "RULES", _FAMILY, "This coding, such as 'a->1,b->1,c->0'.")
    ] = None,
    every_substitution: Annotated[
        bool, _option("--every-substitution", None, _FAMILY, "List each, not one for a sequence.")
    ] = False,
    type_two: Annotated[
        bool, _option("--type-two", None, CONSTRAINTS, "The image of -1 is minus that of 1.")
    ] = False,
    prefix: PrefixOption = None,
    image: Annotated[
        list[str] | None,
        _option("--image", "RULE", CONSTRAINTS, "An image in part: '1->1?0??'. May be repeated."),
    ] = None,
    avoid: AvoidOption = None,
    palindromic: Annotated[
        bool, _option("--palindromic", None, CONSTRAINTS, "Every image is a palindrome.")
    ] = False,
    count: Annotated[
        list[str] | None,
        _option("--count", "A:B=N", CONSTRAINTS, "The image of A has N letters B, or N1..N2."),
    ] = None,
    primitive: Annotated[
        bool, _option("--primitive", None, CONSTRAINTS, "The substitution is primitive.")
    ] = False,
    engine: Annotated[
        Literal["z3", "elimination"] | None,
        _option("--engine", None, RUNNING, "Force an engine, and with it a real search."),
    ] = None,
    no_bases_theorem: BasesOption = False,
    limit: Annotated[
        int | None, _option("--limit", "N", RUNNING, "Stop at N sequences. By default 100,000.")
    ] = None,
    timeout: TimeoutOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    cubes: Annotated[
        int | None, _option("--cubes", "N", RUNNING, "Split each choice of lengths into N or so.")
    ] = None,
    ledger: LedgerOption = None,
    certificate: CertificateOption = None,
    smtlib: Annotated[Path | None, _option("--smtlib", "FILE", _EXPORT, "Write SMT-LIB 2.")] = None,
    dimacs: Annotated[Path | None, _option("--dimacs", "FILE", _EXPORT, "Write DIMACS.")] = None,
    blocks: Annotated[
        int | None, _option("--blocks", "N", _EXPORT, "How many images to encode. By default 24.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find every apwenian fixed point with these lengths and constraints, or show there is none.

    Exit status: 0 if the search finished or reached --limit, 3 if anything else stopped it.

    Examples:
      apwen search --alphabet pm1 --lengths 9,9
      apwen search --alphabet 01 --letters 3 --length 2 --certificate proof.json
      apwen search --alphabet pm1 --length 2..40 --prefix +-- --avoid ++++
      apwen search --alphabet 01 --max-length 128 --non-constant
    """
    from apwen_sym.search.results import listed
    from apwen_sym.search.substitutions import DEFAULT_LIMIT, search_substitutions

    search = search_substitutions(
        alphabet,
        lengths=None
        if lengths is None
        else [parse_span(x, "--lengths") for x in lengths.split(",")],
        length=None if length is None else parse_span(length, "--length"),
        max_length=max_length,
        non_constant=non_constant,
        letters=letters,
        coding=coding,
        every_substitution=every_substitution,
        type_two=type_two,
        prefix=prefix,
        images=_images(image or []),
        avoid=avoid or (),
        palindromic=palindromic,
        counts=_counts(count or []),
        primitive=primitive,
        engine=engine,
        bases_theorem=not no_bases_theorem,
    )
    if smtlib or dimacs or blocks is not None:
        if certificate is not None:
            raise InputError(
                "an export runs no search, and so has no certificate; ask for one only"
            )
        _export(search, {"smtlib": smtlib, "dimacs": dimacs}, blocks, as_json)
        return
    with progress_bar("Searching") as progress:
        result = search.run(
            limit=DEFAULT_LIMIT if limit is None else limit,
            timeout=timeout,
            jobs=jobs,
            scheduler=scheduler,
            cubes=cubes,
            ledger=ledger,
            certificate=certificate,
            progress=progress,
            on_found=None if as_json else lambda found: _show(listed(found)),
        )
    emit(as_json, result.to_json() if as_json else {}, result.summary, prose=True)
    if as_json and certificate is not None and result.certificate_file is None:
        tell(result.notes[-1])
    if not result.complete and len(result.sequences) != limit:
        finish(ExitStatus.UNDECIDED)


def _show(line: str) -> None:
    # On a terminal the line takes the place of the progress bar, which is drawn again beneath.
    print("\r\x1b[2K" * (sys.stdout.isatty() and sys.stderr.isatty()) + line, flush=True)


def _images(texts: list[str]) -> dict[str, str]:
    images = {}
    for text in texts:
        letter, arrow, word = (part.strip() for part in text.replace("=", "->").partition("->"))
        if not arrow or "->" in word or letter in images:
            raise InputError(
                f"cannot use --image {excerpt(text.strip())}; give one for each letter, "
                "such as '1->1?0??'"
            )
        images[letter] = word
    return images


def _counts(texts: list[str]) -> dict[tuple[str, str], range]:
    counts = {}
    for text in texts:
        pair, equals, times = text.partition("=")
        letter, colon, value = (part.strip() for part in pair.partition(":"))
        if not (equals and colon) or (letter, value) in counts:
            raise InputError(
                f"cannot use --count {excerpt(text.strip())}; give one for each pair of letters, "
                "such as 1:0=2 for two 0s in the image of 1"
            )
        counts[letter, value] = parse_span(times, "--count")
    return counts


def _export(
    search: Search,
    paths: dict[str, Path | None],
    blocks: int | None,
    as_json: bool,
) -> None:
    from apwen_sym.formats.instances import DEFAULT_BLOCKS, to_dimacs, to_smtlib

    wanted = {to: path for to, path in paths.items() if path is not None}
    if not wanted:
        raise InputError("--blocks is the depth of an export; add --smtlib FILE or --dimacs FILE")
    blocks = DEFAULT_BLOCKS if blocks is None else blocks
    for to, path in wanted.items():
        writer = to_smtlib if to == "smtlib" else to_dimacs
        write_atomically(path, writer(search, blocks=blocks))
    data: dict[str, object] = {to: str(path) for to, path in wanted.items()}
    emit(as_json, data | {"blocks": blocks}, "\n".join(f"wrote {p}" for p in wanted.values()))
