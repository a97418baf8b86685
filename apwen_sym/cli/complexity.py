"""apwen complexity: the linear complexity profile and the minimal polynomial."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    ExitStatus,
    JsonFlag,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
    finish,
)
from apwen_sym.cli.numeric import (
    Format,
    FormatOption,
    ModulusOption,
    PlotOption,
    choose_format,
    show,
    size_for,
)
from apwen_sym.cli.running import running
from apwen_sym.cli.streams import say

if TYPE_CHECKING:
    from apwen_sym.hankel.complexity import LinearComplexity

DEFAULT_TERMS = 64
_LONGEST_SHOWN = 200

TermsOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--terms",
        metavar="N",
        help=f"How many terms. By default all of a finite input, and {DEFAULT_TERMS} of any other.",
    ),
]
PerfectFlag = Annotated[
    bool,
    typer.Option(
        "--perfect",
        help="Let the exit status say whether the profile is perfect: 0 yes, 1 no, 3 so far, but "
        "the sequence is infinite.",
    ),
]


def command(
    sequence: SeqArgument,
    n: TermsOption = None,
    modulus: ModulusOption = None,
    perfect: PerfectFlag = False,
    output: FormatOption = None,
    plot: PlotOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the linear complexity profile of a sequence, and its minimal polynomial.

    L_n is the length of the shortest linear recurrence for the first n terms. The profile is
    perfect if L_n = ceil(n/2) throughout. For a stream of bits, give --mod 2.

    Examples:
      apwen complexity 1101011110001 --mod 2
      apwen complexity period-doubling -n 100000 --mod 2 --perfect
      apwen complexity paperfolding -n 200 --mod 2 --plot profile.svg
    """
    from apwen_sym.api.hankel import linear_complexity
    from apwen_sym.formats.canvas import check_target, save
    from apwen_sym.reading.reader import Request

    chosen = choose_format(output, as_json)
    if plot is not None:
        check_target(plot)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, chosen is Format.JSON, timeout, "terms") as run:
        found = linear_complexity(request, size_for(request, n, DEFAULT_TERMS))
    source = request.read().sequence
    if plot is not None:
        from apwen_sym.api.pictures import title_of
        from apwen_sym.formats.plots import draw_profile

        save(draw_profile(found.profile, found.modulus, title_of(request)), plot)
    if chosen is Format.TABLE:
        say(_describe(found, bits=source.letters == frozenset({0, 1})))
        run.tell()
    else:
        counts = range(1, len(found.profile) + 1)
        show(run, chosen, found.to_json, lambda: {"n": counts, "L_n": found.profile})
    if perfect and not found.perfect:
        finish(ExitStatus.REFUTED)
    if perfect and source.length is None:
        finish(ExitStatus.UNDECIDED)


def _describe(found: LinearComplexity, *, bits: bool) -> str:
    from apwen_sym.algebra.printing import field_text, polynomial_text

    count, m = len(found.profile), found.first_deviation
    field = field_text(found.modulus)
    if bits and found.modulus is None:
        field += " (for GF(2), give --mod 2)"
    name = "minimal polynomial" if found.unique else "a minimal polynomial (the terms admit others)"
    polynomial, profile = "too long to show; see --json", "too long to show; see --format csv"
    if sum(map(bool, found.minimal_polynomial)) <= _LONGEST_SHOWN:
        polynomial = polynomial_text(found.minimal_polynomial)
    if count <= _LONGEST_SHOWN:
        profile = ", ".join(map(str, found.profile))
    if m is None:
        verdict = f"yes, on these {count} terms"
    else:
        verdict = f"no, L_{m} = {found.profile[m - 1]} and not {(m + 1) // 2}"
    return (
        f"linear complexity of {count} terms {field}: {found.complexity}\n"
        f"{name}: {polynomial}\nprofile: {profile}\nperfect profile: {verdict}"
    )
