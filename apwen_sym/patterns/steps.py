"""The H-fraction of a rational or quadratic series, as a walk from equation to equation.

A series f = v x^k + ... is v x^k/(D - x^(k+2) g), where D is a polynomial with D(0) = 1 and degree
at most k + 1. If f solves A + B f + C f^2 = 0, then g solves an equation of the same shape.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar, valuation
from apwen_sym.support.context import checkpoint

State = tuple[Any, Any, Any]
"""A, B and C with B(0) = 1 and C(0) = 0. Over GF(2) each is an int, with a bit for each power."""


class Root(NamedTuple):
    """The series that solves A + B f + C f^2 = 0 and begins with `terms`, less `shift` terms.

    If `normalized`, H_n is divided by 2^(n-1). Modulo 2 the series is then that of the bits of a
    sequence of signs, whose H_n/2^(n-1) is the H_(n-1) of the bits, by Lemma 3.4.
    """

    rows: tuple[tuple[int, ...], ...]
    terms: tuple[Number, ...]
    shift: int
    modulus: int | None
    normalized: bool = False


class Level(NamedTuple):
    """A place in the walk. With g the root of `state`, H_(order+n) = value * pivot^n * H_n(g)."""

    state: State
    order: int
    value: Scalar
    pivot: Scalar


def terms_needed(rows: Sequence[Sequence[int]], field: Domain) -> int:
    """How many first terms tell a root of this irreducible equation from the other root."""
    a, b, c = _polynomials(rows, field)
    if c.is_zero():
        return 0
    return max(valuation(b * b - a * c * 4) // 2 - valuation(c) + 1, 0)


def _polynomials(rows: Sequence[Sequence[int]], field: Domain) -> State:
    a, b, c = (field.polynomial(field.reduce(row)) for row in [*rows, ()][:3])
    return a, b, c


def _normal(a: Polynomial, b: Polynomial, c: Polynomial) -> State:
    """The equation with no common power of x, and with 1 for the lowest coefficient of B."""
    common = min(valuation(p) for p in (a, b, c) if not p.is_zero())
    lowest = 1 if b.is_zero() else b[valuation(b)]
    a, b, c = (p.right_shift(common) / lowest for p in (a, b, c))
    return a, b, c


def _tail(state: State, terms: Polynomial, count: int) -> State:
    """The equation of h, where f = terms + x^count h."""
    a, b, c = state
    return _normal(
        a + terms * (b + c * terms), (b + c * terms * 2).left_shift(count), c.left_shift(2 * count)
    )


def _quotient(top: Polynomial, bottom: Polynomial, count: int, field: Domain) -> Polynomial:
    """The first terms of top/bottom."""
    return top.mul_low(field.inverse(bottom, count), count)


def _extend(state: State, terms: Polynomial, count: int, wanted: int, field: Domain) -> Polynomial:
    """More terms of the root that these `count` terms single out, by Newton's iteration."""
    a, b, c = _tail(state, terms, count)
    rest, known = a * 0, 0
    while known < wanted - count:
        known = min(2 * known + 1, wanted - count)
        rest = rest - _quotient(a + rest * (b + c * rest), b + 2 * c * rest, known, field)
    return terms + rest.left_shift(count)


def shifted_equation(
    root: Root, terms: Sequence[Number], field: Domain
) -> tuple[State, Polynomial]:
    """The equation of the series without its first `shift` terms, and its known terms."""
    known, shift = field.reduce(terms), root.shift
    state = _tail(_polynomials(root.rows, field), field.polynomial(known[:shift]), shift)
    return state, field.polynomial(known[shift:])


def opening(
    root: Root, terms: Sequence[Number], field: Domain
) -> tuple[list[Scalar], Level | None]:
    """H_1, H_2, ... as far as the first reduced level, and that level.

    There C starts with -x^2 or -x^3 or ..., as it does ever after, and each step can be undone.
    The level is None if every later determinant is zero. `terms` must single out the root, and
    number at least `shift`.
    """
    (state, start), count = shifted_equation(root, terms, field), len(terms) - root.shift
    values: list[Scalar] = []
    zero = field.scalar(0)
    value = pivot = zero + 1
    if root.normalized and field.modulus == 2:
        values.append(value)
    elif root.normalized:
        value, pivot = value * 2, pivot / 2
    while True:
        checkpoint()
        if start.is_zero() and state[0].is_zero():
            return values, None
        k = (
            count + valuation(_tail(state, start, count)[0])
            if start.is_zero()
            else valuation(start)
        )
        if count < 2 * k + 2:
            start, count = _extend(state, start, count, 2 * k + 2, field), 2 * k + 2
        pivot = pivot * start[k]
        state, _, start = step_from_terms(state, start, count, field)
        count, value = count - 2 * k - 2, advance(value, pivot, k)
        values += [zero] * k + [value]
        if is_reduced(state):
            return values, Level(_packed(state, field), len(values), value, pivot)


def step_from_terms(
    state: State, start: Polynomial, count: int, field: Domain
) -> tuple[State, Polynomial, Polynomial]:
    """The next equation, D, and the next root's terms, from `count` ≥ 2k + 2 terms of this root."""
    v = start[k := valuation(start)]
    inverse = field.inverse(start.right_shift(k), count - k) * v
    d, (a, b, c) = inverse.truncate(k + 2), state
    b = (b * v).left_shift(k)
    state = _normal(
        d * (a * d + b) + (c * v * v).left_shift(2 * k),
        -(a * d * 2 + b).left_shift(k + 2),
        a.left_shift(2 * k + 4),
    )
    return state, d, -inverse.right_shift(k + 2)


def is_reduced(state: State) -> bool:
    _, b, c = state
    return bool(b[0] != 0 and not c.is_zero() and valuation(c) >= 2 and c[valuation(c)] == -1)


def _packed(state: State, field: Domain) -> State:
    if field.modulus != 2:
        return state
    a, b, c = (int("0" + "".join(map(str, field.coefficients(p)[::-1])), 2) for p in state)
    return a, b, c


def advance(value: Scalar, pivot: Scalar, k: int) -> Scalar:
    """The determinant that follows `value` and k zeros, given the new pivot."""
    if not k:
        return value * pivot
    value = value * pivot ** (k + 1)
    return -value if k % 4 in (1, 2) else value


def steps(state: State, field: Domain) -> Iterator[tuple[State, int, Scalar]]:
    """The next equation, with the k and v of the step to it, and so on until the root is zero."""
    a, b, c = state
    x = field.polynomial([0, 1])
    while not a.is_zero():
        k = valuation(a)
        v = -a[k]
        unit = a.right_shift(k) / -v
        d = _quotient(b, unit, k + 2, field) if k else x * (b[1] - unit[1]) + 1
        product = unit * d
        rest = b - product
        a = (rest * d + (c * v).left_shift(k)).right_shift(k + 2)
        b, c = product - rest, -unit.left_shift(k + 2)
        yield (a, b, c), k, v


def walk(level: Level, field: Domain) -> Iterator[Level]:
    """The levels after this one."""
    return _walk_bits(level) if field.modulus == 2 else _walk(level, field)


def _walk(level: Level, field: Domain) -> Iterator[Level]:
    _, order, value, pivot = level
    for state, k, v in steps(level.state, field):
        order, pivot = order + k + 1, pivot * v
        value = advance(value, pivot, k)
        yield Level(state, order, value, pivot)


def _walk_bits(level: Level) -> Iterator[Level]:
    """Over GF(2) every v is 1 and B never changes."""
    (a, b, c), order, one, _ = level
    new = tuple.__new__
    while a:
        k = (a & -a).bit_length() - 1
        unit = a >> k
        # Long division finds the powers in D, and leaves rest = B + unit * D.
        rest, powers = b ^ unit, []
        for i in range(1, k + 2):
            if rest >> i & 1:
                rest ^= unit << i
                powers.append(i)
        a = c << k ^ rest
        for i in powers:
            a ^= rest << i
        a, c, order = a >> k + 2, unit << k + 2, order + k + 1
        yield new(Level, ((a, b, c), order, one, one))


def values_after(level: Level, field: Domain) -> Iterator[Scalar]:
    """The determinants after this level's order, without end."""
    order, zero = level.order, field.scalar(0)
    for _, following, value, _ in walk(level, field):
        if following > order + 1:
            yield from [zero] * (following - order - 1)
        yield value
        order = following
    while True:
        yield zero
