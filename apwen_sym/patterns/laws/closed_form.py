"""The solution of a linear recurrence as a sum of powers, where square roots suffice for it."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpq, fmpq_mat

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.algebra.printing import number_text, power_text, sum_text, times_text

MAX_ORDER = 8
_MAX_RADICAND = 10**18


def closed_form(characteristic: Polynomial, values: Sequence[Scalar], start: int) -> str | None:
    """The formula in n for the solution that has these values from n = `start` on.

    >>> closed_form(Q.polynomial([6, -5, 1]), [fmpq(5), fmpq(13)], 1)
    '2^n + 3^n'
    """
    if characteristic.degree() > MAX_ORDER:
        return None
    factors = [(_root(factor), k) for factor, k in characteristic.factor()[1]]
    roots = sorted((root, k) for root, k in factors if root is not None)
    if len(roots) < len(factors):
        return None
    # A root p + q·√d has the n-th power P + Q·√d. The unknowns multiply n^i·P and n^i·Q.
    columns: list[list[Scalar]] = []
    for (d, p, q), k in roots:
        orders = range(start, start + len(values))
        powers = [Q.of_scalars([p, q]) ** n % Q.polynomial([-d, 0, 1]) for n in orders]
        for part in range(2 if q else 1):
            columns += [
                [n**i * x[part] for n, x in zip(orders, powers, strict=True)] for i in range(k)
            ]
    solution = fmpq_mat(columns).transpose().solve(fmpq_mat([[x] for x in values]))
    unknowns, terms = iter(solution.entries()), []
    for (d, p, q), k in roots:
        even = [next(unknowns) / (2 if q else 1) for _ in range(k)]
        odd = [next(unknowns) / (2 * d) if q else fmpq(0) for _ in range(k)]
        for sign in (1, -1) if q else (1,):
            parts = [(i, _surd(even[i], sign * odd[i], d)) for i in range(k)]
            factor = sum_text(times_text(c, power_text("n", i)) for i, c in parts if c != "0")
            base = _surd(p, sign * q, d)
            power = f"{base}^n" if base.isdigit() else f"({base})^n"
            terms.append(times_text(factor, "" if base == "1" else power))
    return sum_text(terms)


def _root(factor: Polynomial) -> tuple[int, Scalar, Scalar] | None:
    """The square-free d, and the p and q, of a root p + q·√d of an irreducible factor."""
    if factor.degree() == 1:
        return 1, -factor[0] / factor[1], fmpq(0)
    whole = factor.numer()
    radicand = whole[1] ** 2 - 4 * whole[0] * whole[2]
    if factor.degree() > 2 or abs(radicand) > _MAX_RADICAND:
        return None
    outside = prod(p ** (k // 2) for p, k in radicand.factor())
    return int(radicand // outside**2), fmpq(-whole[1], 2 * whole[2]), fmpq(outside, 2 * whole[2])


def _surd(p: Scalar, q: Scalar, d: int) -> str:
    parts = (p, ""), (q, f"sqrt({d})")
    return sum_text(times_text(number_text(Q.number(c)), root) for c, root in parts if c)
