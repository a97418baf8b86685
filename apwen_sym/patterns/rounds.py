"""Over the rationals: equations that come round again, as polynomials in the round's number.

All that is found here is a guess, which the checker then proves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from flint import fmpz

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.patterns.cycle import Tick
from apwen_sym.patterns.interpolation import differences, limit, polynomial_through, rational_limit
from apwen_sym.patterns.laws.base import Law
from apwen_sym.patterns.laws.formula import Formula, weight
from apwen_sym.patterns.laws.geometric import Geometric
from apwen_sym.patterns.laws.periodic import Periodic
from apwen_sym.patterns.laws.quasi_polynomial import QuasiPolynomial, ScaledQuasiPolynomial
from apwen_sym.patterns.steps import Level, State, advance, steps
from apwen_sym.support.context import checkpoint

MAX_LEVELS = 2**16
# The most bits in a coefficient, and roughly in a whole equation.
MAX_BITS, MAX_SIZE = 60_000, 500_000
# The fewest rounds in which a guess is looked for.
_ROUNDS = 6
# Two primes: a quick one to find the round, and one wide enough to recover fractions from.
_QUICK, _WIDE = 10**18 + 3, 7**450 + 738
# An equation is told by its values at these points.
_POINTS = (1_000_003, 7919)

Step = tuple[State, int, Scalar]


@dataclass(frozen=True)
class Rounds:
    """The formula for H_n, and where and to what degree the checker can prove it."""

    formula: Formula
    order: int
    levels: int
    degree: int


def width(state: State) -> int:
    """One more than the arithmetic genus of the curve. The steps do not change it."""
    a, b, c = state
    return max(len(a), len(b) - 1, len(c) - 2)


def find_rounds(
    head: Sequence[Scalar], first: Level, field: Domain, tick: Tick
) -> Iterator[Rounds]:
    """Guesses from ever longer walks, for as long as the coefficients grow slowly."""
    size, source = width(first.state), steps(first.state, field)
    trail: list[Step] = []
    bits, order = 0, first.order
    while len(trail) < (MAX_LEVELS if size > 2 else 256):
        earlier = bits
        for step in islice(source, max(len(trail), 16)):
            trail.append(step)
            order += step[1] + 1
            tick(order)
            if step[0] == first.state:
                yield _recurring(head, first, trail, field)
                return
            bits = max(bits, step[0][0].numer().height_bits(), step[0][0].denom().bit_length())
            if bits > min(MAX_BITS, MAX_SIZE // size):
                return
        skip = len(trail) // 4
        # A denominator may be a multiple of one of the primes, and then there is no guess.
        with suppress(ZeroDivisionError):
            if (levels := _round(trail[skip:], 2 * size * size + 8)) is not None:
                yield from _settle(head, first, trail, skip, levels)
        # Under a pattern the bits grow like log n, and otherwise like n or n^2.
        if earlier and bits > max(1.6 * earlier, min(600 + 20 * size * size, 6000)):
            return


def _recurring(
    head: Sequence[Scalar], first: Level, trail: Sequence[Step], field: Domain
) -> Rounds:
    """The equation itself has come back, so the polynomials are constants."""
    values = list(head)
    last = _follow(first, trail, values)
    b = last.pivot / first.pivot
    a = last.value / first.value / b**first.order
    formula = Formula.through(field, a, b, values[first.order - 1 : -1], first.order)
    formula = formula.after([field.number(x) for x in head])
    return Rounds(formula, first.order, len(trail), 0)


def _follow(level: Level, trail: Sequence[Step], values: list[Scalar]) -> Level:
    """The level to which these steps lead. The determinants on the way are added to `values`."""
    for state, k, v in trail:
        pivot = level.pivot * v
        level = Level(state, level.order + k + 1, advance(level.value, pivot, k), pivot)
        values += [0 * v] * k + [level.value]
    return level


def _residue(x: Scalar, field: Domain) -> Scalar:
    top, bottom = (field.polynomial(field.reduce([int(i)]))[0] for i in (x.p, x.q))
    return top / bottom


def _round(trail: Sequence[Step], points: int) -> int | None:
    """The least number of levels after which the equation is a rational function of the round."""
    field, zeros = Domain(_QUICK), [k for _, k, _ in trail]
    near, far = _POINTS
    for levels in range(1, len(trail) // _ROUNDS + 1):
        if zeros[levels:] != zeros[:-levels]:
            continue
        checkpoint()
        states = [state for state, _, _ in trail[::levels][:points]]
        columns = (b(near) for _, b, _ in states), (a(near) / a(far) for a, _, _ in states)
        if all(limit([_residue(x, field) for x in xs], field) is not None for xs in columns):
            return levels
    return None


def _weight(
    first: Level, trail: Sequence[Step], skip: int, levels: int
) -> tuple[Scalar, Scalar] | None:
    """The a and b for which H_(n+T)/(a b^n H_n) tends to 1."""
    field = Domain(_WIDE)
    order, value, pivot = first.order, _residue(first.value, field), _residue(first.pivot, field)
    starts = []
    for i, (_, k, v) in enumerate(trail):
        if i >= skip and (i - skip) % levels == 0:
            starts.append((order, value, pivot))
        pivot = pivot * _residue(v, field)
        order, value = order + k + 1, advance(value, pivot, k)
    starts = starts[: 2 * width(first.state) ** 2 + 8]
    if (b := rational_limit([pivot for _, _, pivot in starts], field)) is None:
        return None
    step, base = starts[1][0] - starts[0][0], _residue(b, field)
    a = rational_limit([h / weight(base**0, base, step, n) for n, h, _ in starts], field)
    return None if a is None else (a, b)


def _settle(
    head: Sequence[Scalar], first: Level, trail: Sequence[Step], skip: int, levels: int
) -> Iterator[Rounds]:
    """The guess, if the levels from `skip` on are enough to make one."""
    values, field = list(head), Domain(None)
    if (found := _weight(first, trail, skip, levels)) is None:
        return
    (a, b), level = found, _follow(first, trail[:skip], values)
    step = sum(k + 1 for _, k, _ in trail[skip : skip + levels])
    columns = _columns(level, trail[skip:], levels, a * b**level.order, b)
    classes, degree = [field.polynomial([])] * step, 0
    for n, column in columns.items():
        checkpoint()
        leading = [d for part in zip(*column, strict=True) if (d := differences(part)) is not None]
        if len(leading) < len(column[0]):
            return
        degree = max(degree, *(len(d) - 1 for d in leading))
        classes[n % step] = polynomial_through(n, step, leading[0], field) / weight(a, b, step, n)
    formula = Formula(field, a, b, tuple(classes)).after([field.number(x) for x in values])
    reach = ((max(k for _, k, _ in trail[skip:]) + 4) * degree + 3) * step
    yield Rounds(formula, _clear_start(formula, first.order, reach), levels, degree)


def _columns(
    level: Level, trail: Sequence[Step], levels: int, a: Scalar, b: Scalar
) -> dict[int, list[tuple[Scalar, ...]]]:
    """For each level of a round, H and H^2 times the equation, round by round, without weights."""
    state, order, value, pivot = level
    columns: dict[int, list[tuple[Scalar, ...]]] = {}
    for i, (following, k, v) in enumerate(trail[: (width(state) ** 2 + 6) * levels], 1):
        low, middle, high = (row(_POINTS[0]) * value * value for row in state)
        columns.setdefault(order, []).append((value, low * pivot, middle, high / pivot))
        state, order, pivot = following, order + k + 1, pivot * v
        value = advance(value, pivot, k)
        if i % levels == 0:
            order, value, pivot = level.order, value / a, pivot / b
    return columns


def _clear_start(formula: Formula, least: int, reach: int) -> int:
    """The first order of a level after which no polynomial has a stray zero within `reach`."""
    strays = [
        int(root.p)
        for j, polynomial in enumerate(formula.classes)
        if polynomial.degree() > 0
        for root, _ in polynomial.roots()
        if root.q == 1 and root.p % formula.step == j
    ]
    order = max(least, len(formula.head) + 1)
    for stray in sorted(strays):
        if order <= stray <= order + reach + formula.step:
            order = stray + 1
    while formula.classes[order % formula.step](order) == 0:
        order += 1
    return order


def simplest(f: Formula) -> Law:
    """The first kind that fits, with the shortest step."""
    one = f.times**0
    signs = f.times**2 == f.base**2 == 1
    whole = 4 * f.step if signs else f.step
    steps = (t for t in range(1, whole + 1) if whole % t == 0)
    tries = (f.regrouped(t, *w) for t in steps for w in ([(one, one)] if signs else _weights(f, t)))
    f = next(filter(None, tries), f)
    if any(p.degree() > 0 for p in f.classes):
        return (QuasiPolynomial if f.times == f.base == 1 else ScaledQuasiPolynomial)(**vars(f))
    if f.times == f.base == 1:
        return Periodic.of(f.head, f.first(len(f.head) + f.step)[-f.step :])
    return Geometric(**vars(f))


def _weights(f: Formula, step: int) -> list[tuple[Scalar, Scalar]]:
    """The only a and b that could serve with this step, judging by leading coefficients."""
    n = next(j for j, p in enumerate(f.classes) if not p.is_zero())
    low, high = (f.classes[i % f.step].leading_coefficient() * f.weight(i) for i in (n, n + step))
    parts = (abs(f.base.numerator), f.base.denominator)
    top, bottom = (fmpz(part).root(f.step // step) for part in parts)
    root = f.base**0 * top / bottom
    return [(high / low / base**n, base) for base in (root, -root) if high != 0]
