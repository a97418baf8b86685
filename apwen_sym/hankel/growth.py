"""Choosing between the rationals and many primes, by the growth of the digits seen so far.

The cost over the rationals follows the real length of the digits, and the cost with primes follows
Hadamard's bound. The choice affects only the time.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.hankel.multimodular import MAX_BITS, Bound


class TooLong(Exception):
    """The digits grow so fast that starting again with primes will take less time."""


class Growth:
    def __init__(self, terms: Sequence[int]) -> None:
        self._terms, self._order = terms, (len(terms) + 1) // 2
        self.seen = 0
        # The first digits are cheap, and say little.
        self._next = min(max(len(terms) // 8, 128), 1024)

    @cached_property
    def bound(self) -> Bound:
        return Bound(self._terms)

    def watch(self, digits: Sequence[Scalar]) -> None:
        """Raises `TooLong`, but not once most of the work is done."""
        self.seen = seen = len(digits)
        if not self._next <= seen <= 0.8 * len(self._terms):
            return
        self._next = seen + seen // 4
        height = max(digit.height_bits() for digit in digits[-32:])
        if height < 64 or not self._primes_suffice():
            return
        bits = self.bound.bits(self._order)
        final = height * bits / max(self.bound.bits(seen // 2), 1)
        # Both sides are times for one order, fitted to measurements at orders 100 to 1,000.
        if 1.6 * final * math.sqrt(1 + final / 8000) > 600 + bits:
            raise TooLong

    def _primes_suffice(self) -> bool:
        longest = max(map(int.bit_length, self._terms))
        return (self._order + 1) * (longest + 8) <= MAX_BITS
