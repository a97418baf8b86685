"""apwen approximate: the number f(1/b) of Theorem 1.3, and rationals close to it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated

import typer

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.running import running
from apwen_sym.support.context import report
from apwen_sym.support.integers import as_integer, format_integer

if TYPE_CHECKING:
    from apwen_sym.hankel.approximation import Approximation

_DEFAULT_DEPTH = 6
_DEFAULT_DIGITS = 10_000
_LONGEST_SHOWN = 18

ProductArgument = Annotated[
    str,
    typer.Argument(
        metavar="SEQ", help="An apwenian product, such as product:+--, or its substitution."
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
    sequence: ProductArgument,
    b: Annotated[
        int, typer.Option("-b", "--base", metavar="B", help="An integer, at least 2.")
    ] = 2,
    digits: Annotated[int, typer.Option("--digits", metavar="D", help="Digits of f(1/b).")] = 50,
    n: Annotated[
        int, typer.Option("-n", "--order", metavar="N", help="The Padé denominator's degree.")
    ] = 3,
    depth: DepthOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print f(1/b) for an apwenian product f, and rational approximations r/s (Theorem 1.3).

    Row m comes from f(z) = P(z) f(z^p), used m times, and a Padé approximant of f. Its exponent is
    the ν with |f(1/b) - r/s| = 1/s^ν. All real numbers come from ball arithmetic.

    Examples:
      apwen approximate product:+-- -b 10
      apwen approximate thue-morse --digits 1000 -n 5 --depth 10 --json
    """
    from apwen_sym.api.products import apwenian_signs
    from apwen_sym.hankel.approximation import (
        approximation,
        check_approximation_size,
        product_value,
    )
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part)
    with running(request, as_json, timeout, "approximations") as run:
        signs = apwenian_signs(request)
        b, n = as_integer(b, "b", least=2), as_integer(n, "the order n", least=1, limit=10**9)
        if depth is None:
            room = _DEFAULT_DIGITS / (n * math.log10(b))
            depth = sum(len(signs) ** m <= room for m in range(1, _DEFAULT_DEPTH + 1))
        check_approximation_size(len(signs), b, n, as_integer(depth, "the depth", least=0))
        value = product_value(signs, b, digits).str(digits)
        found = []
        for m in range(depth + 1):
            report(m, depth + 1)
            found.append(approximation(signs, b, n, m))
    data = {"b": b, "value": value, "approximations": [row.to_json() for row in found]}
    run.emit(data, lambda: f"f(1/{b}) = {value}\n{_table(found)}")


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
