"""The values f(1/b) of a product or another Mahler series, and rationals close to them."""

from __future__ import annotations

from flint import arb

from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.exponents.series import first_order, witness_prime
from apwen_sym.hankel.approximation import Approximation, approximation, value_at
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import within


def product_value(
    sequence: object,
    b: int,
    *,
    digits: int = 50,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
) -> arb:
    """f(1/b), for a series that `irrationality_exponent` takes and a b that it does not exclude.

    The result is a python-flint ball that contains the value, with at least `digits` significant
    digits. The time is nearly linear in `digits`.

    >>> product_value("product:+--", 2, digits=20).str(20)
    '[0.21442331213933739562 +/- 3.53e-22]'
    """
    with within(timeout):
        return value_at(irrational_series(Request.of(sequence, start, coding, slice)), b, digits)


def product_approximation(
    sequence: object,
    b: int,
    n: int,
    m: int,
    *,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
) -> Approximation:
    """A rational close to f(1/b), for a series and an integer b as in `product_value`.

    The equation of f is used m >= 0 times, and then the Padé approximant [n-1/n] stands for f. For
    a product that is P(1/b) P(1/b^d) ... P(1/b^(d^(m-1))) [n-1/n](1/b^(d^m)). It comes with balls
    around its error and its exponent. The denominator has about n d^m log10(b) digits, and the time
    is nearly linear in that.

    >>> close = product_approximation("thue-morse", 2, 2, 3)
    >>> close.numerator, close.denominator, close.exponent.str(3, radius=False)
    (22950, 65537, '2.03')
    """
    with within(timeout):
        return approximation(irrational_series(Request.of(sequence, start, coding, slice)), b, n, m)


def irrational_series(request: Request) -> FirstOrder:
    """The series, once it is proved not to be rational."""
    f = first_order(request.read().require_numbers("f(1/b)").sequence)
    witness_prime(f)
    return f
