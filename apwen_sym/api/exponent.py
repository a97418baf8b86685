"""The irrationality exponent of the values of a series."""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.certificates.exponent.arithmetic import MAX_ORDER
from apwen_sym.errors import TimeLimitError
from apwen_sym.exponents.prove import find_exponent
from apwen_sym.exponents.result import IrrationalityExponent
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import within
from apwen_sym.support.integers import as_integer
from apwen_sym.support.progress import Progress, silent


def irrationality_exponent(
    sequence: object,
    *,
    orders: int | None = None,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> IrrationalityExponent:
    """The irrationality exponent of f(1/b) for integers b >= 2, or proved bounds on it.

    The series f must solve B(x)·f(x) = A(x)·f(x^d) + C(x) over Q, and must not be rational. If no
    exact value is found, the bounds come from the determinants up to `orders`; by default from
    enough for a width below 1/1000. The width falls like 1/`orders`, and the time is nearly linear
    in it. After `timeout` seconds the verdict is "undecided".

    >>> irrationality_exponent("cantor").exponent
    Fraction(2, 1)
    >>> irrationality_exponent("product:1-4x;base=2").excluded
    (2, 4)
    """
    if orders is not None:
        orders = as_integer(orders, "the number of orders", least=1, limit=MAX_ORDER)
    request = Request.of(sequence, start, coding, slice)
    try:
        with within(timeout, progress):
            given = request.read().require_numbers("f(1/b)")
            found = find_exponent(given.sequence, orders)
            subject = subject_of(request)
    except TimeLimitError as error:
        return IrrationalityExponent(None, None, reason=str(error))
    return replace(found, notes=tuple(given.notes), _subject=subject)
