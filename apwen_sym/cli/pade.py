"""apwen pade: a Padé approximant and the leading term of its remainder."""

from __future__ import annotations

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
from apwen_sym.cli.numeric import ModulusOption
from apwen_sym.cli.running import running

if TYPE_CHECKING:
    from apwen_sym.hankel.pade import Pade


def command(
    sequence: SeqArgument,
    p: Annotated[int, typer.Argument(metavar="p", help="The greatest degree of the numerator.")],
    q: Annotated[int, typer.Argument(metavar="q", help="The greatest degree of the denominator.")],
    modulus: ModulusOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the Padé approximant P/Q of a sequence's series f, and how f - P/Q starts.

    The degrees are at most p and q, Q(0) = 1, and f - P/Q = O(x^(p+q+1)).

    Examples:
      apwen pade thue-morse 3 4
      apwen pade 1,1,1/2,1/6,1/24,1/120 2 2
      apwen pade period-doubling 9 10 --mod 2 --json
    """
    from apwen_sym.api.hankel import pade
    from apwen_sym.reading.reader import Request

    request = Request(sequence, start, coding, part, modulus)
    with running(request, as_json, timeout, "terms") as run:
        found = pade(request, p, q)
    run.emit(found.to_json(), lambda: _describe(found), wrapped=True)


def _describe(found: Pade) -> str:
    from apwen_sym.algebra.printing import field_text, monomial_text, polynomial_text

    order, coefficient = found.remainder_order, found.remainder_coefficient
    if coefficient is None:
        remainder = f"O({monomial_text(1, order)}): P/Q gives all {order} terms that were read"
    else:
        remainder = f"{monomial_text(coefficient, order)} + O(x^{order + 1})"
    return (
        f"[{found.p}/{found.q}] = P/Q {field_text(found.modulus)}\n"
        f"P = {polynomial_text(found.numerator)}\n"
        f"Q = {polynomial_text(found.denominator)}\n"
        f"f - P/Q = {remainder}"
    )
