"""Padé approximants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.numbers import Number, as_count
from apwen_sym.algebra.printing import field_text, number_json
from apwen_sym.errors import InputError
from apwen_sym.hankel.determinants import require_terms
from apwen_sym.hankel.euclid import check_size, digits_of
from apwen_sym.hankel.fractions import read_levels
from apwen_sym.hankel.rational import RationalFunction, convergent
from apwen_sym.support.progress import Progress, silent


@dataclass(frozen=True, repr=False)
class Pade(RationalFunction):
    """The Padé approximant [p/q] of a series f: P/Q in lowest terms, with Q(0) = 1.

    f - P/Q = c x^e + O(x^(e+1)), where e is `remainder_order` and c is `remainder_coefficient`.
    If P/Q agrees with every term that was read, c is None and e is the number of those terms:
    all that is known is f - P/Q = O(x^e).

    >>> approximant = pade([1, 1, 2, 5, 14], 1, 2)
    >>> print(approximant)
    (1 - 2*x) / (1 - 3*x + x^2)
    >>> approximant.remainder_coefficient, approximant.remainder_order
    (1, 4)
    """

    p: int
    q: int
    remainder_order: int
    remainder_coefficient: Number | None

    def to_json(self) -> dict[str, Any]:
        c = self.remainder_coefficient
        remainder = {
            "order": self.remainder_order,
            "coefficient": None if c is None else number_json(c),
        }
        return {"p": self.p, "q": self.q, **super().to_json(), "remainder": remainder}


def pade(
    terms: Sequence[Number],
    p: int,
    q: int,
    *,
    modulus: int | None = None,
    progress: Progress = silent,
) -> Pade:
    """[p/q]: deg P <= p, deg Q <= q, Q(0) = 1 and f - P/Q = O(x^(p+q+1)), as in §1 of the paper.

    It takes p + q + 1 terms. Those after them serve to find the remainder's leading term.

    >>> pade([1, 0, 1], 1, 1)
    Traceback (most recent call last):
    apwen_sym.errors.InputError: the Padé approximant [1/1] does not exist over the rationals...
    """
    p, q = (
        as_count(p, "the numerator's degree"),
        as_count(q, "the denominator's degree"),
    )
    require_terms(len(terms), p + q + 1, f"the Padé approximant [{p}/{q}]")
    field, values = coerce(terms, modulus)
    check_size(max(2 * q, p + q + 1), field.modulus)
    # Q is a recurrence of length at most q for the 2q terms that end with term p + q.
    window = [*[0] * (q - p - 1), *values[max(p - q + 1, 0) : p + q + 1]]
    u, v = read_levels(digits_of(window, field, progress), field)
    if sum(map(len, u)) > q:
        raise InputError(
            f"the Padé approximant [{p}/{q}] does not exist {field_text(field.modulus)}: no "
            f"fraction of these degrees with Q(0) = 1 gives the first {p + q + 1} terms; "
            "try neighbouring degrees"
        )
    _, denominator = convergent(u, v, field)
    product = denominator.mul_low(field.polynomial(values), len(values))
    # As Q(0) = 1, the remainder f - P/Q starts as Q f - P does.
    order = next((e for e in range(p + q + 1, len(values)) if product[e]), len(values))
    return Pade(
        numerator=field.coefficients(product.truncate(p + 1)),
        denominator=field.coefficients(denominator),
        modulus=field.modulus,
        p=p,
        q=q,
        remainder_order=order,
        remainder_coefficient=field.number(product[order]) if order < len(values) else None,
    )
