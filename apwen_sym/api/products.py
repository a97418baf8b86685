"""The values of an apwenian product, and rationals close to them (Theorem 1.3)."""

from __future__ import annotations

from flint import arb

from apwen_sym.criteria.decide import decide
from apwen_sym.errors import InputError
from apwen_sym.hankel import approximation as _approximation
from apwen_sym.hankel.approximation import Approximation
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import MorphicSequence, Substitution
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
    """f(1/b) for an apwenian product f(z) = P(z) P(z^p) P(z^(p^2)) ... and an integer b >= 2.

    The result is a python-flint ball that contains the value, with at least `digits` significant
    digits. The time is nearly linear in `digits`.

    >>> product_value("product:+--", 2, digits=20).str(20)
    '[0.21442331213933739562 +/- 3.53e-22]'
    """
    with within(timeout):
        signs = apwenian_signs(Request.of(sequence, start, coding, slice))
        return _approximation.product_value(signs, b, digits)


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
    """A rational close to f(1/b), for an apwenian product f and an integer b >= 2 (Theorem 1.3).

    It is P(1/b) P(1/b^p) ... P(1/b^(p^(m-1))) [n-1/n](1/b^(p^m)), for n >= 1 and m >= 0, and comes
    with balls around its error and its exponent. The denominator has about n p^m log10(b) digits,
    and the time is nearly linear in that.

    >>> close = product_approximation("thue-morse", 2, 2, 3)
    >>> close.numerator, close.denominator, close.exponent.str(3, radius=False)
    (22950, 65537, '2.03')
    """
    with within(timeout):
        signs = apwenian_signs(Request.of(sequence, start, coding, slice))
        return _approximation.approximation(signs, b, n, m)


def apwenian_signs(request: Request) -> list[int]:
    """The coefficients of P, if the sequence is a product and is proved apwenian."""
    source = _as_product(request.read().sequence)
    if source is None:
        raise InputError(
            "this needs a type II product that starts with 1; give one such as product:+--, "
            "product:1-x-x^2 or thue-morse"
        )
    verdict = decide(source)
    if verdict.verdict == "refuted":
        raise InputError(
            f"the product is not apwenian, as the criterion fails at n = {verdict.index}; "
            "`apwen list P` gives those of length P that are"
        )
    if verdict.verdict != "proved":
        raise InputError("the product is too long to be proved apwenian; give a shorter one")
    return [int(sign) for sign in source.substitution[1]]


def _as_product(source: Seq) -> MorphicSequence | None:
    """The fixed point of type II that has these terms, if an automaton shows that there is one."""
    fixed = source.as_fixed_point()
    if fixed and not fixed.coding and (sigma := Substitution(fixed.rules)).is_type_two:
        return sigma.fixed_point(1) if fixed.start == 1 else None
    if source.as_automaton() is None or set(source.letters or ()) != {1, -1} or source.term(0) != 1:
        return None
    given = Automaton.of(Automaton.of(source).to_morphic()).minimal()
    product = Substitution.type_two(source.prefix(given.base)).fixed_point()
    return product if Automaton.of(product).minimal() == given else None
