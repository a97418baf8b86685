"""A wide gap and its descendants, and the proof that from some step on they all cancel alike."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations.first_order import FirstOrder, primitive
from apwen_sym.algebra.numbers import is_prime
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.support.context import checkpoint, watched

# How many descendants are tried as the start of the regular steps, and their largest order.
MAX_TRIES, MAX_START = 5, 600
# The longest orbit that is followed modulo a prime, in each of three rounds.
_ORBITS = 8, 40, 600
# A round takes at most so many operations for each factor.
MAX_WORK = 2 * 10**5
_SHOWN = 4
_PRIMES = [p for p in range(2, 200) if is_prime(p)]

Gap = tuple[int, int]


class Convergent(NamedTuple):
    """P/Q in z with deg Q = u and deg(F - P/Q) = -u - v, and what its step from the parent lost."""

    top: Polynomial
    bottom: Polynomial
    gap: Gap
    cancelled: Polynomial = None

    def child(self, f: FirstOrder) -> Convergent:
        checkpoint()
        a, b, c = f.in_z
        p, q = (Q.dilate(part, 1, f.d) for part in (self.top, self.bottom))
        top, bottom = a * p + c * q, b * q
        common = top.gcd(a * b).gcd(bottom)
        u = bottom.degree() - common.degree()
        v = f.d * self.gap[1] - a.degree() + common.degree()
        return Convergent(top // common, bottom // common, (u, v), common)


class Tail(NamedTuple):
    """Every later step cancels just `cancels`, once P = L·p + H·q and Q = K·q for the `gauge`.

    `factors` pairs each factor that might cancel besides with a prime modulo which it never does.
    """

    cancels: Polynomial
    gauge: tuple[Polynomial, Polynomial, Polynomial]
    factors: list[tuple[Polynomial, int]]


class Family:
    """The descendants of a wide gap. With a `tail` they are all known."""

    def __init__(self, f: FirstOrder, first: Convergent) -> None:
        self.f, self.members, self.tail = f, [first], None
        while self.members[-1].gap[0] <= MAX_START and len(self.members) <= MAX_TRIES:
            if tail := _tail(f, self.members[-1]):
                self.tail = tail
                break
            self.members.append(self.members[-1].child(f))

    def gaps(self, n: int) -> list[Gap]:
        """Those that start below the order n, and the first in any case."""
        f, (a, b, _) = self.f, self.f.in_z
        while not self.tail and f.d * self.members[-1].gap[0] - a.degree() < n:
            self.members.append(self.members[-1].child(f))
        gaps = [member.gap for member in self.members]
        while self.tail and gaps[-1][0] < n:
            (u, v), c = gaps[-1], self.tail.cancels.degree()
            gaps.append((f.d * u + b.degree() - c, f.d * v - a.degree() + c))
        return [gaps[0], *(gap for gap in gaps[1:] if gap[0] < n)]

    def shown(self) -> tuple[Gap, ...]:
        """The first few, each from its convergent in lowest terms."""
        members = list(self.members)
        while len(members) < _SHOWN and self.f.d * members[-1].gap[0] < 10**4:
            members.append(members[-1].child(self.f))
        return tuple(member.gap for member in members)

    def settled(self, n: int) -> list[Gap]:
        """Those below the order n that belong to the tail."""
        return self.gaps(n)[len(self.members) - 1 :] if self.tail else []

    @property
    def ratio(self) -> Fraction:
        """The limit of v/u if there is a tail, and otherwise a lower bound for it."""
        (u, v), f = self.members[-1].gap, self.f
        gain = Fraction(self.tail.cancels.degree() if self.tail else 0, f.d - 1)
        return (v - f.alpha + gain) / (u + f.beta - gain)


def _tail(f: FirstOrder, start: Convergent) -> Tail | None:
    (a, b, c), child = f.in_z, start.child(f)
    g, (lift, shift, pole) = child.cancelled, _gauge(f, start, child)
    far_lift, far_shift, far_pole = (Q.dilate(part, 1, f.d) for part in (lift, shift, pole))
    q, rest = divmod(start.bottom, pole)
    new_b, rest_b = divmod(b * far_pole, g * pole)
    parts = [
        divmod(a * far_lift, g * lift),
        divmod(a * far_shift + c * far_pole - g * shift * new_b, g * lift),
        divmod(start.top - shift * q, lift),
    ]
    if rest or rest_b or any(remainder for _, remainder in parts):
        return None
    (new_a, _), (new_c, _), (p, _) = parts
    factors, polynomials = [], [*primitive(new_a, new_b, new_c), *primitive(p, q)]
    if (size := sum(map(len, polynomials))) > 3 * MAX_START:
        return None
    for factor, _ in (new_a * new_b).factor()[1]:
        room = MAX_WORK // (size * factor.degree())
        tries = [(prime, n) for n in _ORBITS for prime in _PRIMES[: min(9000, room) // n]]
        good = (prime for prime, n in tries if _never_cancels(factor, polynomials, f.d, prime, n))
        if (prime := next(good, None)) is None:
            return None
        factors.append((factor, prime))
    return Tail(g, (lift, shift, pole), factors)


def _gauge(
    f: FirstOrder, start: Convergent, child: Convergent
) -> tuple[Polynomial, Polynomial, Polynomial]:
    """A guess of L, H and K: the poles and values that stay, where they cause the cancelling."""
    zero, one = Q.polynomial([]), Q.polynomial([1])
    pole = start.bottom.gcd(child.bottom)
    lift = (start.top * child.bottom - child.top * start.bottom) // pole
    if child.cancelled.degree() == 0 or lift.degree() > MAX_START:
        return one, zero, one
    places, rest = child.cancelled, [factor for factor, _ in (pole * lift).factor()[1]]
    # A point matters if it is ζ^d for a point ζ that does.
    while new := [x for x in watched(rest) if Q.dilate(x, 1, f.d).gcd(places).degree() > 0]:
        places, rest = reduce(lambda x, y: x * y, new, places), [x for x in rest if x not in new]
    for factor in rest:
        pole, lift = (_without(part, factor) for part in (pole, lift))
    (lift,), (pole,) = primitive(lift), primitive(pole)
    _, inverse, _ = (start.bottom // pole).xgcd(lift)
    return lift, start.top * inverse % lift, pole


def _without(polynomial: Polynomial, factor: Polynomial) -> Polynomial:
    while not polynomial % factor:
        polynomial //= factor
    return polynomial


def _never_cancels(
    factor: Polynomial, polynomials: list[Polynomial], d: int, prime: int, steps: int
) -> bool:
    """Whether modulo the prime the pairs repeat, and none has a root in common with the factor."""
    if factor[factor.degree()].p % prime == 0:
        return False
    field, seen = Domain(prime), set[object]()
    modulus, *reduced = (field.convert(x, Q) for x in (factor, *polynomials))
    for state, top, bottom in _pairs(field, modulus, reduced, d):
        if top.gcd(modulus).gcd(bottom).degree() > 0 or len(seen) > steps:
            break
        if state in seen:
            return True
        seen.add(state)
    return False


def _pairs(
    field: Domain, modulus: Polynomial, polynomials: list[Polynomial], d: int
) -> Iterator[tuple[object, Polynomial, Polynomial]]:
    """For m = 0, 1, ..., the pair after m steps, with all that decides the later ones."""
    y, x11, x12, x22 = (field.polynomial(row) % modulus for row in ([0, 1], [1], [], [1]))
    while True:
        checkpoint()
        a, b, c, p, q = (x.compose_mod(y, modulus) for x in polynomials)
        yield tuple(map(field.coefficients, (y, x11, x12, x22))), x11 * p + x12 * q, x22 * q
        x11, x12, x22 = x11 * a % modulus, (x11 * c + x12 * b) % modulus, x22 * b % modulus
        y = y.pow_mod(d, modulus)
