"""The bounds on ρ that come from gaps and their families."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from itertools import pairwise

from apwen_sym.certificates.exponent.arithmetic import (
    MAX_ORDER,
    Ring,
    Row,
    nonzero_orders,
    read_prime,
)
from apwen_sym.certificates.exponent.series import Series, read_row, read_rows
from apwen_sym.certificates.loader import Budget, require
from apwen_sym.certificates.pattern.notation import read_count, read_fields, read_items

WORK_PER_ORDER = 200

Gap = tuple[int, int]


def bounds(f: Series, proof: object) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound. An upper bound is given only if f is not rational."""
    _, p, order, families = read_fields(proof, "method modulus order families")
    order = read_count(order, 1, MAX_ORDER)
    field = Ring(Budget(f.ring.budget.limit + WORK_PER_ORDER * order), read_prime(p))
    lower, known = Fraction(1), set[Gap]()
    for family in read_items(families):
        ratio, members = _family(f, family, order)
        lower, known = max(lower, ratio), known | members
    terms = f.terms(2 * order - 1, field)
    with field.budget.waived():  # The limit on the order bounds this.
        orders = [n for n in nonzero_orders(terms, field) if n <= order]
    require(orders[-1] == order, f"H_{order} is 0 modulo {field.p}")
    a, b = (len(row) - 1 for row in f.in_z[:2])
    last = [(u, v) for u, v in pairwise(orders) if f.d * (v - 1) + b >= order]
    last.append((order, order + a + b))
    require(order > f.alpha, "the order is too small to show that the series is not rational")
    if last[0][0] <= f.alpha:
        return lower, Fraction(f.d)
    ceilings = [(v + f.beta) / (u - f.alpha) for u, v in last if (u, v) not in known]
    return lower, min(max(lower, *ceilings), Fraction(f.d))


def _family(f: Series, family: object, order: int) -> tuple[Fraction, set[Gap]]:
    """A lower bound; and the members below the order whose descendants have it for a limit."""
    gap, denominator, cancelled, tail = read_fields(family, "gap denominator cancelled tail")
    ring, d, (a, b, c) = f.ring, f.d, f.in_z
    require(len(read_items(gap)) == 2, "a gap must be two orders")
    u, v = (read_count(n, 0, MAX_ORDER) for n in gap)
    q = read_row(denominator, ring)
    require(len(q) == u + 1 and v - u > f.alpha + f.beta, "a family must start with a wide gap")
    product = ring.times(q[::-1], f.terms(u + v - 1, ring)) + [0] * u
    require(not any(product[u : u + v - 1]), f"the determinants between {u} and {v} are not all 0")
    p, members = ring.of(product[:u][::-1]), [(u, v)]

    def descend(lost: int) -> None:
        u, v = members[-1]
        members.append((d * u + len(b) - 1 - lost, d * v - len(a) + 1 + lost))

    for factor in (read_row(row, ring) for row in read_items(cancelled)):
        p, q = ring.spread(p, d), ring.spread(q, d)
        p = ring.quotient(ring.plus(ring.times(a, p), ring.times(c, q)), factor)
        q = ring.quotient(ring.times(b, q), factor)
        descend(len(factor) - 1)
    (u, v), lost = members[-1], 0 if tail is None else _tail(f, p, q, tail)
    gain = Fraction(lost, d - 1)
    require(u + f.beta > gain, "the orders of a family do not grow")
    # From here on the fractions are known to be in lowest terms, once one of them is.
    exact = set()
    while tail is not None and members[-1][0] < order:
        exact.add(members[-1])
        descend(lost)
    return (v - f.alpha + gain) / (u + f.beta - gain), exact


def _tail(f: Series, p: Row, q: Row, tail: object) -> int:
    """The degree of G, once it is proved that in the gauge each later step cancels just G."""
    cancels, gauge, factors = read_fields(tail, "cancels gauge factors")
    ring, (a, b, c) = f.ring, f.in_z
    times, over, g = ring.times, ring.quotient, read_row(cancels, ring)
    lift, shift, pole = gauge = read_rows(gauge, 3, ring)
    far_lift, far_shift, far_pole = (ring.spread(row, f.d) for row in gauge)
    q = over(q, pole)
    p = over(ring.plus(p, times(shift, q), -1), lift)
    new_a = over(times(a, far_lift), times(g, lift))
    new_b = over(times(b, far_pole), times(g, pole))
    rest = ring.plus(times(a, far_shift), times(c, far_pole))
    new_c = over(ring.plus(rest, times(times(g, shift), new_b), -1), times(g, lift))
    left = times(new_a, new_b)
    rows = ring.primitive([new_a, new_b, new_c]) + ring.primitive([p, q])
    for entry in read_items(factors):
        require(len(read_items(entry)) == 2, "each factor must come with a prime")
        factor, field = read_row(entry[0], ring), Ring(ring.budget, read_prime(entry[1]))
        require(len(field.of(factor)) == len(factor) > 1, "a factor loses its degree, or has none")
        _never_cancels(field.of(factor), list(map(field.of, rows)), f.d, field)
        while not (division := ring.divide(left, factor))[1]:
            left = division[0]
    require(len(left) == 1, "a factor that might cancel is not listed")
    return len(g) - 1


def _never_cancels(factor: Row, rows: list[Row], d: int, field: Ring) -> None:
    """After m steps the pair is X·(p, q)(y), with y = z^(d^m). Modulo the factor these recur."""

    def times(a: Row, b: Row) -> Row:
        field.budget.spend(50)
        return field.divide(field.times(a, b), factor)[1]

    def at(row: Row, y: Row) -> Row:
        return reduce(lambda total, c: field.plus(times(total, y), [c]), reversed(row), Row())

    y, x11, x12, x22 = times([0, 1], [1]), [1], Row(), [1]
    seen = set()
    while (state := tuple(map(tuple, (y, x11, x12, x22)))) not in seen:
        seen.add(state)
        a, b, c, p, q = (at(row, y) for row in rows)
        common = field.gcd(factor, field.plus(times(x11, p), times(x12, q)))
        require(len(field.gcd(common, times(x22, q))) == 1, "a listed factor may cancel")
        x11, x12, x22 = times(x11, a), field.plus(times(x11, c), times(x12, b)), times(x22, b)
        power = y
        for digit in f"{d:b}"[1:]:
            power = times(times(power, power), y if digit == "1" else [1])
        y = power
