"""From the equation of a rational or quadratic series to a proved pattern and its certificate."""

from __future__ import annotations

from collections.abc import Sequence

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.patterns.cycle import Tick, find_cycle
from apwen_sym.patterns.laws.base import MAX_LISTED
from apwen_sym.patterns.laws.periodic import SAMPLE, Periodic
from apwen_sym.patterns.proof import Proof, cycle_data, cycle_method
from apwen_sym.patterns.rationals import prove_over_rationals
from apwen_sym.patterns.steps import Level, Root, opening, walk

# About half a second of the checker, in the units of `_replay_cost`.
_CHEAP = 3 * 10**6


def prove(root: Root, terms: Sequence[Number], tick: Tick) -> Proof | None:
    """The pattern, if one is found; modulo a prime one always is. `terms` cover the shift too."""
    field = Domain(root.modulus)
    values, first = opening(root, terms, field)
    if first is None or len(root.rows) == 2:
        exact = _rational(root, values, first, field, tick)
    elif root.modulus is not None:
        exact = _modular(root, values, first, field, tick)
    else:
        return prove_over_rationals(root, terms, values, first, tick)
    return exact.confirmed() if _replay_cost(exact) <= _CHEAP else exact


def _replay_cost(proof: Proof) -> int:
    """Roughly the coefficients that the checker handles for a periodic claim, by their size."""
    root, law = proof.root, proof.law
    assert isinstance(law, Periodic)
    orders = proof.data["order"] + proof.data.get("length", 0)
    # A shift lengthens a quadratic equation, and a step costs as much as 100 coefficients.
    size = 100 + max(map(len, root.rows)) + root.shift * (len(root.rows) > 2)
    numbers = [root.modulus] if root.modulus else [*root.terms, *law.preperiod]
    bits = max(abs(x.numerator * x.denominator).bit_length() for x in numbers)
    listed = law.period_length if law.period_length <= MAX_LISTED else SAMPLE
    return int((orders * size + 40 * listed) * (1 + bits // 100) ** 2 + 2 * root.shift * size)


def _rational(
    root: Root, values: list[Scalar], first: Level | None, field: Domain, tick: Tick
) -> Proof:
    head = [field.number(x) for x in values]
    for level in walk(first, field) if first else ():
        head += [0] * (level.order - len(head) - 1) + [field.number(level.value)]
        tick(level.order)
    data = {"method": "end", "order": len(head)}
    return Proof(root, Periodic.of(head, [0]), data, "the H-fraction ends")


def _modular(root: Root, values: list[Scalar], first: Level, field: Domain, tick: Tick) -> Proof:
    cycle = find_cycle([field.number(x) for x in values], first, field, tick)
    period, primes = cycle.least_period(tick)
    data = cycle_data(cycle.start, cycle.length, int(cycle.a), int(cycle.b), 0)
    return Proof(root, cycle.periodic(period), data, cycle_method(cycle.levels, 0), primes)
