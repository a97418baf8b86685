"""From a sequence to a series that the theorem is about: of order 1, and proved irrational."""

from __future__ import annotations

import math
from itertools import accumulate

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.algebra.equations.mahler import linear_rows
from apwen_sym.algebra.numbers import is_prime
from apwen_sym.certificates.exponent.arithmetic import MAX_PRIME
from apwen_sym.errors import InputError
from apwen_sym.hankel.euclid import check_size, digits_of, levels
from apwen_sym.sequences.base import Seq
from apwen_sym.support.context import report
from apwen_sym.support.integers import excerpt

_NEEDS = "this needs a Mahler equation of order 1, B(x)*f(x) = A(x)*f(x^d) + C(x)"
_RATIONAL = (
    "the series is a rational function, so f(1/b) is a rational number wherever it converges; "
    "give a series that is not rational"
)


def first_order(source: Seq) -> FirstOrder:
    """The series of a sequence without parameters, or an error that says what it lacks."""
    if source.length is not None:
        raise InputError("finitely many terms do not determine f(1/b); give a rule or an equation")
    if source.modulus is not None:
        raise InputError(
            f"the terms are residues modulo {excerpt(source.modulus)}, and f(1/b) is a sum of real "
            "numbers; give a coding that sends each residue to an integer"
        )
    if any(isinstance(letter, str) for letter in source.letters or ()):
        raise InputError("the terms are letters, and f(1/b) needs numbers; give a coding")
    if (algebraic := source.as_equation()) is not None and algebraic.degree == 1:
        raise InputError(_RATIONAL)
    if (equation := source.as_mahler_equation()) is None:
        raise InputError(f"{_NEEDS}, and none was found for this series")
    shown = f"{excerpt(str(equation), 120)} = 0"
    if (linear := linear_rows(equation)) is None:
        raise InputError(f"{_NEEDS}, and {shown} is not linear in f(x), f(x^d), f(x^(d^2)), ...")
    d, (c, b, *others) = linear
    if len(others) > 1:
        raise InputError(
            f"{_NEEDS}, and none is known for this series; it solves {shown}, "
            f"which has order {len(others)}"
        )
    return FirstOrder.of(d, [-others[0], b, -c], source.prefix)


def witness_prime(f: FirstOrder) -> int:
    """A prime modulo which some H_n with n > α is not 0, which proves that f is not rational.

    If f is not rational there is such an n up to d·α + deg B*, so the other case is proved too.
    """
    most = math.floor(f.d * f.alpha) + f.in_z[1].degree()
    primes = (p for p in range(MAX_PRIME - 1, 1, -2) if is_prime(p) and f.has_residues(p))
    for p in primes:
        if all(x % p for x in {*f.a, *f.b} - {0}):
            n = math.floor(f.alpha) + 8
            while not (found := nonzero_orders(f, n, Domain(p))[-1] > f.alpha) and n < most:
                n = min(4 * n, most)
            if found:
                return p
            if nonzero_orders(f, max(most, 1), Q)[-1] <= f.alpha:
                break
    raise InputError(_RATIONAL)


def nonzero_orders(f: FirstOrder, n: int, domain: Domain) -> list[int]:
    """The orders from 0 to n at which H is not 0 in the domain."""
    check_size(2 * n - 1, domain.modulus)
    digits = digits_of(f.terms(2 * n - 1, domain), domain, report)
    orders = accumulate((k + 1 for k, _ in levels(digits)), initial=0)
    return [order for order in orders if order <= n]
