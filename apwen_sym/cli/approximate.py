"""apwen approximate: the number f(1/b), and rationals close to it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.running import running
from apwen_sym.support.context import doubt, report
from apwen_sym.support.integers import as_integer, format_integer

if TYPE_CHECKING:
    from apwen_sym.algebra.equations.first_order import FirstOrder
    from apwen_sym.hankel.approximation import Approximation

_USUAL_ORDER = 3
_DEFAULT_DEPTH = 6
_DEFAULT_DIGITS = 10_000
_LONGEST_SHOWN = 18

OrderOption = Annotated[
    int | None,
    typer.Option(
        "-n",
        "--order",
        metavar="N",
        help="The Padé denominator's degree. By default one that gives the best exponents: "
        f"{_USUAL_ORDER} for an apwenian product.",
    ),
]
DepthOption = Annotated[
    int | None,
    typer.Option(
        "-m",
        "--depth",
        metavar="M",
        help=f"Use the functional equation up to M times. By default {_DEFAULT_DEPTH}, or fewer if "
        f"denominators would pass {_DEFAULT_DIGITS:,} digits.",
    ),
]


def command(
    sequence: SeqArgument,
    b: Annotated[
        int, typer.Option("-b", "--base", metavar="B", help="An integer, at least 2.")
    ] = 2,
    digits: Annotated[int, typer.Option("--digits", metavar="D", help="Digits of f(1/b).")] = 50,
    n: OrderOption = None,
    depth: DepthOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print f(1/b), and rationals r/s close to it, for a series that 'apwen exponent' takes.

    Row m comes from the equation of f, used m times, and a Padé approximant of f. Its exponent is
    the ν with |f(1/b) - r/s| = 1/s^ν. All real numbers come from ball arithmetic.

    Examples:
      apwen approximate product:+-- -b 10
      apwen approximate 'product:1+2x+x^2;base=3'
      apwen approximate thue-morse --digits 1000 -n 5 --depth 10 --json
    """
    from apwen_sym.api.products import irrational_series
    from apwen_sym.exponents.bounds import attaining_order
    from apwen_sym.hankel.approximation import as_base, check_approximation_size, value_at
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part)
    with running(request, as_json, timeout, "approximations") as run:
        f = irrational_series(request)
        b, n = as_base(f, b), attaining_order(f, _USUAL_ORDER) if n is None else n
        n = as_integer(n, "the order n", least=1, limit=10**9)
        if depth is None:
            room = _DEFAULT_DIGITS / (n * math.log10(b))
            depth = sum(f.d**m <= room for m in range(1, _DEFAULT_DEPTH + 1))
        check_approximation_size(f, b, n, as_integer(depth, "the depth", least=0))
        value, found = value_at(f, b, digits).str(digits), _rows(f, b, n, depth)
    data = {"b": b, "value": value, "approximations": [row.to_json() for row in found]}
    run.emit(data, lambda: f"f(1/{b}) = {value}\n{_table(found)}")


def _rows(f: FirstOrder, b: int, n: int, depth: int) -> list[Approximation]:
    from apwen_sym.hankel.approximation import PoleError, approximation

    found = []
    for m in range(depth + 1):
        report(m, depth + 1)
        try:
            found.append(approximation(f, b, n, m))
        except PoleError:
            doubt(f"there is no row for m = {m}, where the approximant has a pole")
    return found


def _table(found: list[Approximation]) -> str:
    from apwen_sym.formats.columns import write_table

    return write_table(
        {
            "n": [row.n for row in found],
            "m": [row.m for row in found],
            "r/s": [_fraction(row) for row in found],
            "error": [row.error.str(3, radius=False) for row in found],
            "exponent": [
                "-" if row.exponent is None else row.exponent.str(5, radius=False) for row in found
            ],
        }
    )


def _fraction(row: Approximation) -> str:
    digits = len(format_integer(row.denominator))
    if digits > _LONGEST_SHOWN:
        return f"(s has {digits} digits)"
    return f"{row.numerator}/{row.denominator}"
