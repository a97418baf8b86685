"""Bounds on ρ = lim sup v/u from the gaps up to some order."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.certificates.exponent.arithmetic import MAX_ORDER
from apwen_sym.exponents.families import Convergent, Family, Gap
from apwen_sym.exponents.series import nonzero_orders, witness_prime
from apwen_sym.hankel.euclid import digits_of
from apwen_sym.hankel.fractions import read_levels
from apwen_sym.hankel.rational import convergent

# By default the interval is to be narrower than this, if so many orders do it.
WIDTH, DEFAULT_ORDERS = Fraction(1, 1000), 2**16
# A family starts at an order up to this, as its first member is found over Q.
MAX_FIRST = 256
_QUICK = 32, 128, 512


@dataclass
class Bounds:
    """What the determinants up to `order`, where H is not 0 modulo `prime`, say of ρ.

    `upper` is None until the order passes α. `worst` is the last gap with the largest bound.
    """

    f: FirstOrder
    prime: int
    order: int = 0
    upper: Fraction | None = None
    worst: Gap | None = None
    families: list[Family] = field(default_factory=list)
    _tried: set[Gap] = field(default_factory=set)

    @property
    def lower(self) -> Fraction:
        return max([Fraction(1), *(family.ratio for family in self.families)])

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    def glance(self, most: int | None = None) -> None:
        """Take a few orders, which mostly settle a value above 1."""
        for n in _QUICK:
            if not self.is_exact:
                self._take(min(n, most or n))

    def narrow(self, orders: int | None) -> None:
        """After a glance, take so many orders or enough for WIDTH; and more if α needs more."""
        if (n := orders or _QUICK[-1]) > _QUICK[-1]:
            self._take(n)
        while self.upper is None:
            self._take(n := 2 * n)
        while not orders and self.upper - self.lower >= WIDTH and n < DEFAULT_ORDERS:
            # The width falls like 1/n.
            wanted = math.ceil(n * (self.upper - self.lower) / WIDTH * Fraction(11, 10))
            self._take(n := min(wanted, DEFAULT_ORDERS))

    def _take(self, n: int) -> None:
        f, (a, b, _) = self.f, self.f.in_z
        gaps = self.follow(n)
        order = gaps[-1][1] if gaps else 0
        # Each later gap is narrow, or descends from a narrow one or from one of these.
        last = [(u, v) for u, v in gaps if f.d * (v - 1) + b.degree() >= order]
        if min([order, *(u for u, _ in last)]) <= f.alpha:
            if order > f.alpha and self.upper is None:
                # In any case v <= d·u + deg B*.
                self.order, self.upper = order, Fraction(f.d)
            return
        known = {gap for family in self.families for gap in family.settled(order)}
        # Of the gaps of one width, the first has the largest bound.
        firsts = {v - u: (u, v) for u, v in reversed(last) if (u, v) not in known}
        worst = max(firsts.values(), key=self._ceiling, default=None)
        narrow = order, order + a.degree() + b.degree()
        upper = max(self.lower, self._ceiling(narrow), self._ceiling(worst or narrow))
        upper = min(upper, Fraction(f.d))
        if self.upper is None or upper <= self.upper:
            self.order, self.upper, self.worst = order, upper, worst

    def _ceiling(self, gap: Gap) -> Fraction:
        """No descendant of the gap, nor of one inside it, has a larger v/u."""
        return (gap[1] + self.f.beta) / (gap[0] - self.f.alpha)

    def follow(self, n: int) -> list[Gap]:
        """The gaps modulo the prime up to order n. A wide one that may matter starts a family."""
        gaps = list(pairwise(nonzero_orders(self.f, n, Domain(self.prime))))
        f, width, end = self.f, math.floor(self.f.alpha + self.f.beta), gaps[-1][1] if gaps else 0
        self._tried.update(gap for family in self.families for gap in family.gaps(end))
        for u, v in gaps:
            if u > MAX_FIRST or v - u <= width or (u, v) in self._tried:
                continue
            self._tried.add((u, v))
            if u <= f.alpha or self._ceiling((u, v)) > self.lower:
                first = _convergent(f, (u, v))
                if first.gap[1] - u > width:
                    self.families.append(Family(f, first))
                    self._tried.update(self.families[-1].gaps(end))
        return gaps


def _convergent(f: FirstOrder, gap: Gap) -> Convergent:
    """That of the gap over Q which starts where this gap modulo a prime does."""
    u, n = gap[0], sum(gap)
    terms = f.terms(n)
    _, bottom = convergent(*read_levels(digits_of(terms[: 2 * u], Q), Q), Q)
    product = Q.terms(Q.product(bottom, Q.polynomial(terms), n), n)
    v = next(i for i in range(u, n) if product[i]) - u + 1
    return Convergent(
        Q.polynomial(product[:u][::-1]), Q.polynomial(Q.terms(bottom, u + 1)[::-1]), (u, v)
    )


def attaining_order(f: FirstOrder, usual: int) -> int:
    """An order whose approximants come closest to the lower bound; `usual` if that attains it."""
    bounds = Bounds(f, witness_prime(f))
    gaps = bounds.follow(MAX_FIRST * min(f.d, 4))[: _QUICK[0]]
    if bounds.families:
        best = max(bounds.families, key=lambda family: family.ratio)
        return next(u for u, _ in best.gaps(MAX_ORDER) if u)
    floors = {u: (v - f.alpha) / (u + f.beta) for u, v in gaps if u}
    return max(floors, key=lambda u: (floors[u], u == usual), default=usual)
