"""From the equation of a rational or quadratic series to a proved pattern and its certificate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import number_text
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.patterns.cycle import Tick, find_cycle, primes_of
from apwen_sym.patterns.laws.base import MAX_LISTED, Law
from apwen_sym.patterns.laws.periodic import SAMPLE, Periodic
from apwen_sym.patterns.laws.somos import Somos, somos_parameters
from apwen_sym.patterns.rounds import find_rounds, simplest, width
from apwen_sym.patterns.steps import Level, Root, opening, values_after, walk
from apwen_sym.support.markup import one_field_a_line

FORMAT = "apwen-pattern"
HAN = "han-hfraction"
# About half a second of the checker, in the units of `_replay_cost`.
_CHEAP = 3 * 10**6


@dataclass(frozen=True)
class Proof:
    """A pattern of a root, with the data from which the checker proves it, and whether it has."""

    root: Root
    law: Law
    data: dict[str, Any]
    method: str
    primes: Sequence[int] = ()
    replayed: bool = False

    @property
    def assumes(self) -> tuple[str, ...]:
        of_signs = self.root.normalized and self.root.modulus == 2
        return (HAN, *self.law.assumes, *(["lemma-3.4"] if of_signs else []))

    def certificate(self) -> str:
        entries = {
            "format": FORMAT,
            "version": 1,
            "modulus": self.root.modulus,
            "equation": [*self.root.rows, ()][:3],
            "terms": self.root.terms,
            "shift": self.root.shift,
            "proof": self.data,
            "claim": self.law.claim(),
            "primes": self.primes,
        }
        # What version 1 can say is written in it, so that older checkers read it too.
        if self.root.normalized:
            entries |= {"version": 2, "normalized": self.root.normalized, "also": []}
        return one_field_a_line({key: _stored(value) for key, value in entries.items()})


def _stored(value: object) -> object:
    """Fractions, and integers too long for some readers of JSON, become strings."""
    if isinstance(value, dict):
        return {key: _stored(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_stored, value))
    if isinstance(value, Fraction) or (isinstance(value, int) and value.bit_length() > 1000):
        return number_text(value)
    return value


def prove(root: Root, terms: Sequence[Number], tick: Tick) -> Proof | None:
    """The pattern, if one is found; modulo a prime one always is. `terms` cover the shift too."""
    field = Domain(root.modulus)
    values, first = opening(root, terms, field)
    if first is None or len(root.rows) == 2:
        exact = _rational(root, values, first, field, tick)
    elif root.modulus is not None:
        exact = _modular(root, values, first, field, tick)
    else:
        proof = _in_rounds(root, values, first, field, tick)
        outranked = proof is None or proof.law.kind == "scaled-quasi-polynomial"
        if outranked and width(first.state) <= 2:
            return _confirmed(_somos(root, values, first, field))
        return proof
    return _confirmed(exact) if _replay_cost(exact) <= _CHEAP else exact


def _confirmed(proof: Proof) -> Proof:
    try:
        replay(proof.certificate())
    except CertificateError as error:
        raise AssertionError("the search and the checker disagree") from error
    return replace(proof, replayed=True)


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
    data = _cycle_data(cycle.start, cycle.length, int(cycle.a), int(cycle.b), 0)
    return Proof(root, cycle.periodic(period), data, _cycle_method(cycle.levels, 0), primes)


def _cycle_data(order: int, length: int, a: Number, b: Number, degree: int) -> dict[str, Any]:
    return {"method": "cycle", "order": order, "length": length, "a": a, "b": b, "degree": degree}


def _cycle_method(levels: int, degree: int) -> str:
    steps = f"{levels:,} step{'s' * (levels > 1)} of the H-fraction"
    if degree:
        return f"rounds of {steps}, with equations of degree {degree} in the round"
    return f"the equation recurs after {steps}"


def _in_rounds(
    root: Root, values: list[Scalar], first: Level, field: Domain, tick: Tick
) -> Proof | None:
    for guess in find_rounds(values, first, field, tick):
        formula, law = guess.formula, simplest(guess.formula)
        a, b = map(field.number, (formula.times * formula.base**guess.order, formula.base))
        data = _cycle_data(guess.order, formula.step, a, b, guess.degree)
        primes = primes_of(law.period_length) if isinstance(law, Periodic) else []
        proof = Proof(root, law, data, _cycle_method(guess.levels, guess.degree), primes)
        try:
            replay(proof.certificate())
        except (CertificateError, GrowthError):
            continue
        return replace(proof, replayed=True)
    return None


def _somos(root: Root, values: list[Scalar], first: Level, field: Domain) -> Proof:
    a, b, c = first.state
    parameters = somos_parameters(-a[0], -a[1], b[1], b[2], c[2], c[3])
    law = Somos(field, parameters, (), partial(_walked_to, values, first, field))
    data = {"method": "somos-4", "order": first.order}
    method = "the H-fraction enters a family of equations that its step keeps"
    early = [*values, *islice(values_after(first, field), 3)]
    return Proof(root, law.after([field.number(x) for x in early]), data, method)


def _walked_to(values: list[Scalar], first: Level, field: Domain, n: int) -> Number:
    """H_n from the steps, which zeros do not stop."""
    return field.number(next(islice(chain(values, values_after(first, field)), n - 1, None)))
