"""A geometric or Somos-4 law for an equation with parameters.

The file lists each step of the H-fraction with its outcome, in lowest terms, so that the checker
only compares products.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

from apwen_sym.certificates.loader import Data, checker, require
from apwen_sym.certificates.pattern.notation import read_count, read_fields, read_items
from apwen_sym.certificates.pattern.quotients import MAX_EXPONENT, Quotient, Ring, spell_all

Rows = list[Quotient]


class _Level(NamedTuple):
    """With g the root of `rows`, H_(order+n) = value * pivot^n * H_n(g)."""

    rows: Rows
    order: int
    value: Quotient
    pivot: Quotient


def _rows(ring: Ring, data: object) -> Rows:
    rows = ring.read_all(data, MAX_EXPONENT)
    require(len(rows) == 3, "an equation must be three polynomials")
    return rows


def _same(rows: Rows, others: Rows) -> bool:
    """Whether the first equation is a multiple of the second."""
    (a, b, c), (p, q, r) = rows, others
    return bool(q) and (a * q).equals(b * p) and (c * q).equals(b * r)


def _reduced(level: _Level) -> _Level:
    _, b, c = level.rows
    require(b[0] and c.valuation >= 2, f"the equation at order {level.order} is not reduced")
    return level


def _levels(ring: Ring, rows: Rows, terms: Rows, shift: int, steps: list[Any]) -> list[_Level]:
    """The levels of the series that the steps make of the last root. It must start with `terms`."""
    x, (a, b, c) = ring.variable, rows
    dropped = known = ring.one - ring.one
    for i, term in enumerate(terms):
        known += term * ring.monomial(1, i)
        dropped = known if i < shift else dropped
    # This is C times the difference of the two roots.
    apart = (b + c * (known + known)).valuation
    require(shift <= len(terms) and apart < len(terms) + c.valuation, "too few terms are given")
    power = ring.monomial(1, shift)
    rows = [a + dropped * (b + c * dropped), (b + c * (dropped + dropped)) * power, c * power**2]
    common = int(min(row.valuation for row in rows))
    rows = [row.lowered(common) for row in rows]
    levels, quotients = [_Level(rows, 0, ring.one, ring.one)], []
    for step in steps:
        k, v, d, rows, pivot, value = read_fields(step, "k v d equation pivot value")
        k, (v, pivot, value) = read_count(k, 0, MAX_EXPONENT), ring.read_all([v, pivot, value])
        d, rows, last = ring.read(d, k + 1), _rows(ring, rows), levels[-1]
        top, gap, (a, b, c) = v * x**k, x ** (k + 2), last.rows
        # Without their denominators, f = s/(e - u g).
        s, e, u = top.cleared(d), d.cleared(top), gap.cleared(d, top)
        found = [e * (a * e + b * s) + c * s**2, -u * (a * (e + e) + b * s), a * u**2]
        right = last.value * pivot ** (k + 1) * ring.monomial((-1) ** (k * (k + 1) // 2), 0)
        require(v and d[0].equals(ring.one) and _same(found, rows), "a step is wrong")
        require(pivot.equals(last.pivot * v) and value.equals(right), "a determinant is wrong")
        if shift + 2 * last.order < len(terms):
            quotients.append((top, d, gap))
        levels.append(_Level(rows, last.order + k + 1, value, pivot))
    # The convergent of order s gives 2s terms. Its denominator is not 0 at x = 0.
    convergent = ring.one - ring.one
    for top, d, gap in reversed(quotients):
        convergent = top / (d - gap * convergent)
    missed = (dropped + power * convergent - known).valuation
    require(min(missed, shift + 2 * _reduced(levels[-1]).order) >= len(terms), "a term is wrong")
    return levels


def _somos(level: _Level, claim: Data, h: Rows, first: int) -> str:
    ring, (low, middle, high) = level.value.ring, level.rows
    alpha, beta = ring.read_all(read_fields(claim, "kind alpha beta from initial")[1:3])
    require(all(row.degree <= i + 1 for i, row in enumerate(level.rows)), "a degree is too high")
    a, b, c, d, e, g = (
        x / middle[0] for x in (-low[0], -low[1], middle[1], middle[2], high[2], high[3])
    )
    q, r, s = d + a * (e + e), a * g + b * e - a * c * e, b * g - a * e * (d + a * e)
    require(alpha.equals(r * r), "alpha is wrong")
    require(beta.equals(r * r * q - c * r * s + s * s), "beta is wrong")
    require(first >= 4 and len(h) > level.order + 3, "there are too few steps or initial values")
    for n in range(first, level.order + 4):
        right = alpha * h[n - 1] * h[n - 3] + beta * h[n - 2] ** 2
        require((h[n] * h[n - 4]).equals(right), f"the recurrence fails at n = {n}")
    return f"H_n*H_(n-4) = {alpha}*H_(n-1)*H_(n-3) + {beta}*H_(n-2)^2"


def _geometric(level: _Level, later: _Level, claim: Data, h: Rows, first: int) -> str:
    step = later.order - level.order
    a, b = level.value.ring.read_all(read_fields(claim, "kind a b step from initial")[1:3])
    require(_same(level.rows, later.rows), "the equation does not recur as stated")
    require(later.pivot.equals(level.pivot * b), "b is wrong")
    for n in range(min(first, level.order), level.order + 1):
        require(h[n + step].equals(a * b**n * h[n]), f"the recurrence fails at n = {n}")
    return f"H_(n+{step}) = {a}*{b}^n*H_n"


@checker("family", "parameters equation terms shift steps order claim")
def replay(data: Data) -> str:
    """The claim that a certificate proves."""
    ring, claim = Ring("x", data["parameters"]), data["claim"]
    rows, terms = _rows(ring, data["equation"]), ring.read_all(data["terms"])
    shift = read_count(data["shift"], 0)
    levels = _levels(ring, rows, terms, shift, read_items(data["steps"]))
    h = [ring.one]
    for before, level in pairwise(levels):
        h += [ring.one - ring.one] * (level.order - before.order - 1) + [level.value]
    # The last equation gives one more, without the longest of the steps.
    (a, b, _), _, value, pivot = levels[-1]
    h.append(-value * pivot * a[0] / b[0])

    def level_at(order: int) -> _Level:
        require(found := [x for x in levels if x.order == order], f"no level has the order {order}")
        return _reduced(found[0])

    kind = claim.get("kind") if isinstance(claim, dict) else None
    require(kind in ("geometric", "somos-4"), "unknown kind")
    level, first = level_at(read_count(data["order"], 0)), read_count(claim.get("from"), 1)
    step = read_count(claim.get("step"), 1) if kind == "geometric" else 0
    initial = ring.read_all(claim.get("initial"))
    require(len(initial) == first - 1 + step < len(h), "the initial values are too few or too many")
    require(all(map(Quotient.equals, initial, h[1:])), "an initial value is wrong")
    if step:
        rule = _geometric(level, level_at(level.order + step), claim, h, first)
    else:
        rule = _somos(level, claim, h, first)
    return (
        f"let f = a_0 + a_1*x + ... be the one power series over Q({', '.join(ring.names[1:])}) "
        f"with {rows[0]} + {rows[1]}*f + {rows[2]}*f^2 = 0 whose terms begin {spell_all(terms)}, "
        f"and let H_n = det(a_(i+j{f'+{shift}' if shift else ''})) over 0 <= i, j < n. Then {rule} "
        f"for n >= {first}, with H_0 = 1 and the initial values {spell_all(initial)} from H_1. "
        f"This assumes han-hfraction{'' if step else ' and somos-4'}"
    )
