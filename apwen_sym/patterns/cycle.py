"""Modulo a prime: the cycle of the equations, and from it the least period of the determinants."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from math import gcd

from flint import fmpz

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.patterns.laws.formula import weight
from apwen_sym.patterns.laws.periodic import Periodic
from apwen_sym.patterns.steps import Level, values_after, walk
from apwen_sym.support.context import checkpoint

Tick = Callable[[int], None]
"""Told now and then how many orders have been walked. It is also a `checkpoint`."""

MAX_MARKS = 256
TICK_EVERY = 256
# A number of this many bits is factored within a second.
_EASY_BITS = 150


@dataclass(frozen=True)
class Cycle:
    """H_(s+length+n) = a b^n H_(s+n) for n >= 0, where s is the order of the first mark.

    The marks are a bounded number of levels spread over one round, from which a walk can resume.
    `stride` is the greatest common divisor of the gaps between the orders of all levels.
    """

    field: Domain
    head: tuple[Number, ...]
    marks: tuple[Level, ...]
    levels: int
    length: int
    stride: int
    a: Scalar
    b: Scalar

    @property
    def start(self) -> int:
        return self.marks[0].order

    def values(self, n: int) -> Iterator[int]:
        """H_n, H_(n+1), ..., after walking a small part of one round."""
        if n < self.start:
            return chain(map(int, self.head[n - 1 : self.start - 1]), self.values(self.start))
        m, j = divmod(n - self.start, self.length)
        state, order, value, pivot = next(x for x in self.marks[::-1] if x.order <= self.start + j)
        place = order - self.start
        value = value * weight(self.a, self.b, self.length, m * self.length + place)
        later = values_after(Level(state, 0, value, pivot * self.b**m), self.field)
        return map(int, islice(chain([value], later), j - place, None))

    def part(self, n: int, count: int) -> list[int]:
        """`count` determinants from H_n. Past one round they come by multiplication."""
        early = max(self.start - n, 0)
        values = list(islice(self.values(n), min(count, early + self.length)))
        if len(values) < count:
            p, b = self.field.modulus or 0, int(self.b)
            factor = int(self.a * self.b ** (n + early - self.start))
            for i in range(early, count - self.length):
                values.append(values[i] * factor % p)
                factor = factor * b % p
        return values

    def least_period(self, tick: Tick) -> tuple[int, list[int]]:
        """The least period of the determinants, and its primes."""
        signs = self.a**2 == 1 and self.b**2 == 1
        rounds = 4 if signs else 2 * ((self.field.modulus or 0) - 1)
        primes = primes_of(rounds)
        for q in primes:
            while rounds % q == 0 and self._restores(rounds // q):
                rounds //= q
        period, own = rounds * self.length, primes_of(self.length)
        # The determinants can repeat sooner than the equations, which also hold each D.
        for q in own:
            while period % q == 0 and self._has_period(period // q, period, tick):
                period //= q
        return period, sorted(q for q in {*primes, *own} if period % q == 0)

    def _restores(self, rounds: int) -> bool:
        first = weight(self.a, self.b, self.length, rounds * self.length)
        return bool(first == 1 and self.b ** (rounds * self.stride) == 1)

    def _has_period(self, period: int, known: int, tick: Tick) -> bool:
        """Shifted by `period`, the determinants obey the same rule, so one round decides."""
        if self.b**period != 1:
            return False
        pairs = zip(self.values(self.start), self.values(self.start + period), strict=True)
        for i, (x, y) in enumerate(islice(pairs, min(self.length, known - period))):
            if x != y:
                return False
            if i % TICK_EVERY == 0:
                tick(i)
        return True

    def periodic(self, period: int) -> Periodic:
        """The pattern with this period and the least preperiod."""
        count = self.start - 1
        later = self.part(1 + period, count)
        while count and self.head[count - 1] == later[count - 1]:
            count -= 1
        return Periodic(self.head[:count], period, self.part)


def primes_of(n: int) -> list[int]:
    """FLINT cannot be interrupted, so a large number is tried for ever larger factors in turn."""
    primes, waiting = set[int](), [(fmpz(n), 16)]
    while waiting:
        checkpoint()
        part, bits = waiting.pop()
        if part.bit_length() <= _EASY_BITS:
            primes.update(int(q) for q, _ in part.factor())
        elif part.is_probable_prime():
            primes.add(int(part))
        else:
            waiting += [(q, bits + 2) for q, _ in part.factor_smooth(bits)]
    return sorted(primes)


def find_cycle(head: Sequence[Number], first: Level, field: Domain, tick: Tick) -> Cycle:
    """Walk from a reduced level until it returns. It must, since each step can be undone."""
    marks, spacing, stride = [first], 16, 0
    for count, level in enumerate(walk(first, field), 1):
        if stride != 1:
            stride = gcd(stride, level.order - first.order)
        if level.state == first.state:
            a, b = level.value / first.value, level.pivot / first.pivot
            length = level.order - first.order
            return Cycle(field, tuple(head), tuple(marks), count, length, stride, a, b)
        if count % 16:
            continue
        tick(level.order)
        if count % spacing == 0:
            marks.append(level)
            if len(marks) > MAX_MARKS:
                marks, spacing = marks[::2], 2 * spacing
    raise AssertionError("an irreducible quadratic equation has no rational root")
