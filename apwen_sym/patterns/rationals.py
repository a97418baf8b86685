"""Over the rationals: every law that can be proved of the determinants of a quadratic series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from typing import Any

from flint import fmpq_mat

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.certificates.pattern.recurrences import invariants, somos_8_rows
from apwen_sym.errors import GrowthError
from apwen_sym.patterns.cycle import Tick, primes_of
from apwen_sym.patterns.genus_zero import GENUS_ZERO, Curve
from apwen_sym.patterns.laws import LAWS
from apwen_sym.patterns.laws.base import Law
from apwen_sym.patterns.laws.linear import LinearRecurrence
from apwen_sym.patterns.laws.periodic import Periodic
from apwen_sym.patterns.laws.quasi_polynomial import ScaledQuasiPolynomial
from apwen_sym.patterns.laws.somos import SOMOS, SOMOS_8, WIDER, Somos, SomosFour, somos_parameters
from apwen_sym.patterns.proof import FAMILY, Proof, cycle_data, cycle_method
from apwen_sym.patterns.rounds import find_rounds, simplest, width
from apwen_sym.patterns.steps import Level, Root, values_after

# The largest bound on the order of a linear recurrence: alone, and beside a formula for H_n.
MAX_BOUND, MAX_BOUND_BESIDE = 300, 40
# The limit on the orders that a formula of genus 0 needs, times its degree and the width.
MAX_INTERPOLATION = 10**8
# Up to this much of the same work, a proof by rounds goes first. It is slower, but assumes less.
_FOR_ROUNDS = 2 * 10**6


def prove_over_rationals(
    root: Root, terms: Sequence[Number], head: list[Scalar], first: Level, tick: Tick
) -> Proof | None:
    """The first law that is proved, with the others in `also`. The checker has accepted each."""
    search, curve = _Search(root, head, first, tick), Curve.of(root, terms)
    attempts = [search.in_rounds(), search.interpolated(curve)]
    formula = _accepted(chain(*attempts[:: -1 if search.work(curve) > _FOR_ROUNDS else 1]))
    linear = _accepted(search.linear(curve, MAX_BOUND_BESIDE if formula else MAX_BOUND))
    somos = None
    with suppress(GrowthError):
        somos = next(map(Proof.confirmed, search.somos()), None)
    shorter = _accepted(search.shorter(somos)) if somos else None
    proofs = sorted(filter(None, [formula, linear, somos, shorter]), key=_rank)
    return replace(proofs[0], also=tuple(proofs[1:])) if proofs else None


def _rank(proof: Proof) -> float:
    """The order of `LAWS`, except that Somos-4 outranks a formula only by its own statement."""
    if isinstance(proof.law, SomosFour) and proof.data["method"] != SOMOS:
        return LAWS.index(ScaledQuasiPolynomial) + 0.5
    return LAWS.index(type(proof.law))


def _accepted(attempts: Iterator[Proof]) -> Proof | None:
    return next(filter(None, map(Proof.accepted, attempts)), None)


@dataclass(frozen=True)
class _Search:
    """Each method yields what it takes for proofs. `head` has the determinants up to `first`."""

    root: Root
    head: list[Scalar]
    first: Level
    tick: Tick

    def _values(self, count: int) -> list[Scalar]:
        values = []
        for value in islice(chain(self.head, values_after(self.first, Q)), count):
            values.append(value)
            self.tick(len(values))
        return values

    def _proof(self, law: Law, data: dict[str, Any], method: str) -> Proof:
        primes = primes_of(law.period_length) if isinstance(law, Periodic) else []
        return Proof(self.root, law, data, method, primes)

    def in_rounds(self) -> Iterator[Proof]:
        for guess in find_rounds(self.head, self.first, Q, self.tick):
            formula = guess.formula
            a, b = map(Q.number, (formula.times * formula.base**guess.order, formula.base))
            data = cycle_data(guess.order, formula.step, a, b, guess.degree)
            yield self._proof(simplest(formula), data, cycle_method(guess.levels, guess.degree))

    def work(self, curve: Curve | None) -> int:
        """That of a formula of genus 0, or 0 if there is none."""
        if curve is None or curve.length is None:
            return 0
        return curve.orders(curve.length) * curve.degree * width(self.first.state)

    def interpolated(self, curve: Curve | None) -> Iterator[Proof]:
        if curve and (length := curve.length) and self.work(curve) <= MAX_INTERPOLATION:
            law = simplest(curve.formula(length, self._values(curve.orders(length))))
            method = f"the curve has genus 0, which bounds the degree by {curve.degree}"
            yield self._proof(law, {"method": GENUS_ZERO, "length": length}, method)

    def linear(self, curve: Curve | None, most: int) -> Iterator[Proof]:
        if curve is not None and curve.bound <= most:
            values = self._values(2 * (curve.start + curve.bound))
            if (law := LinearRecurrence.through(values, curve.t)) is not None:
                method = f"the curve has genus 0, which bounds the order by {curve.bound}"
                yield self._proof(law, {"method": GENUS_ZERO}, method)

    def somos(self) -> Iterator[Proof]:
        a, b, c = self.first.state
        if (size := width(self.first.state)) > 3:
            return
        parameters: Sequence[Scalar]
        if size <= 2:
            method, parameters = SOMOS, somos_parameters(-a[0], -a[1], b[1], b[2], c[2], c[3])
        else:
            delta = b * b - 4 * a * c
            rows = somos_8_rows(*invariants([delta[i] for i in range(7)]))
            # The first row that depends on those before it gives the shortest recurrence.
            reduced, _ = fmpq_mat(list(map(list, rows))).transpose().rref()
            j = next((j for j in (2, 3) if reduced[j, j] == 0), 4)
            method, parameters = SOMOS_8, [reduced[i, j] for i in reversed(range(j))]
        order, otherwise = 2 * len(parameters), partial(_walked_to, self.head, self.first)
        law = (SomosFour if order == 4 else Somos)(Q, order, tuple(parameters), (), otherwise)
        early = list(map(Q.number, self._values(self.first.order + 8)))
        yield self._proof(law.after(early), {"method": method, "order": self.first.order}, FAMILY)

    def shorter(self, proof: Proof) -> Iterator[Proof]:
        """Somos-4 behind Somos-6, from the first eight determinants in a row that are not zero."""
        if isinstance(somos := proof.law, Somos) and somos.order == 6:
            h = [Q.scalar(1), *self._values(self.first.order + 24)]
            starts = [n for n in range(self.first.order, len(h) - 8) if all(h[n : n + 8])]
            for found in SomosFour.fits(list(map(Q.number, h[1:])), h, Q) if starts else ():
                assert isinstance(found.law, Somos)
                law = replace(found.law, otherwise=somos.otherwise)
                method = "it holds at first, and the relations of orders 6 and 8 carry it on"
                yield self._proof(law, {"method": WIDER, "order": starts[0]}, method)


def _walked_to(head: list[Scalar], first: Level, n: int) -> Number:
    """H_n from the steps, which zeros do not stop."""
    return Q.number(next(islice(chain(head, values_after(first, Q)), n - 1, None)))
