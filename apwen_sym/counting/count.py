"""N_p, the number of apwenian type II substitutions of length p, from the factorisation of p."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from math import lcm

from apwen_sym.counting.factoring import prime_factors
from apwen_sym.errors import LimitError
from apwen_sym.support.integers import as_integer, excerpt, format_integer

MAX_P_DIGITS = 1000
MAX_ORDERS = 10**5
# 2^13287 is the last power of 2 with at most 4,000 digits.
MAX_EXPANDED_LOG2 = 13287


@dataclass(frozen=True)
class Count:
    """N_p = 2^`log2`, or 0 when `log2` is None; in that case no p-automatic sequence is apwenian.

    >>> print(Count(15, 4), Count(65537, 2048), Count(7, None))
    16 2^2048 0
    """

    p: int
    log2: int | None

    @property
    def count(self) -> int | None:
        """N_p itself, or None if it has more than 4,000 digits."""
        if self.log2 is None:
            return 0
        return 1 << self.log2 if self.log2 <= MAX_EXPANDED_LOG2 else None

    def to_json(self) -> dict[str, int | None]:
        """The entry that `apwen count --json` prints."""
        return {"p": self.p, "count": self.count, "log2": self.log2}

    def __str__(self) -> str:
        if self.log2 is not None and self.log2 > 32:
            return f"2^{format_integer(self.log2)}"
        return str(self.count)


def as_length(p: object) -> int:
    """p as an int, if it is a length that can be counted."""
    p = as_integer(p, "p", least=2)
    if p.bit_length() > 3 * MAX_P_DIGITS and p >= 10**MAX_P_DIGITS:
        raise LimitError(f"p is past the limit of {MAX_P_DIGITS:,} digits")
    return p


def count_type_two(p: int) -> Count:
    """N_p: how many substitutions 1 -> v, -1 -> -v with |v| = p ≥ 2 and v_0 = 1 are apwenian.

    It costs the factorisation of p and of q - 1 for each prime q in p, and no prime is merely
    probable. Numbers too hard to factor are refused with `LimitError`.

    >>> count_type_two(10**18 + 9).count
    16
    >>> count_type_two(65537).log2
    2048
    """
    p = as_length(p)
    primes = _primes_of_even_order(p) if p % 2 else None
    if primes is None:
        return Count(p, 0 if p.bit_count() == 1 else None)
    # τ is doubling on the non-zero residues j + 1, where a residue's cycle is as long as the
    # lcm of its cycles modulo the prime powers.
    residues = Counter({1: 1})
    for prime in primes:
        local, combined = _residues_by_order(p, prime), Counter[int]()
        for order, number in residues.items():
            for other, times in local.items():
                combined[lcm(order, other)] += number * times
            if len(combined) > MAX_ORDERS:
                raise LimitError(f"τ has more cycle lengths than the limit of {MAX_ORDERS:,}")
        residues = combined
    return Count(p, sum(number // order for order, number in residues.items()) - 1)


def count_is_zero(p: int) -> bool:
    """Whether N_p = 0. This needs the primes of p at most, and none of any q - 1."""
    p = as_length(p)
    return _primes_of_even_order(p) is None if p % 2 else p.bit_count() > 1


def _primes_of_even_order(p: int) -> list[int] | None:
    """The primes of p, or None as soon as one has odd μ, which settles N_p = 0 (Remark 5.10)."""
    primes = []
    for prime in prime_factors(p, f"p = {excerpt(p, 24)}"):
        odd_part = (prime - 1) // ((prime - 1) & (1 - prime))
        if pow(2, odd_part, prime) == 1:
            return None
        primes.append(prime)
    return primes


def _residues_by_order(p: int, prime: int) -> Counter[int]:
    """How many residues, modulo the power of `prime` in p, lie on cycles of each length."""
    order = prime - 1
    for factor in prime_factors(prime - 1, f"q - 1 for the prime q = {excerpt(prime, 24)}"):
        while order % factor == 0 and pow(2, order // factor, prime) == 1:
            order //= factor
    # 2^order - 1 holds this power of the prime; from there on the order gains the prime each step.
    reached = prime
    while p % (reached * prime) == 0 and pow(2, order, reached * prime) == 1:
        reached *= prime
    residues = Counter({1: 1, order: reached - 1})
    while p % (reached * prime) == 0:
        order *= prime
        residues[order] = reached * (prime - 1)
        reached *= prime
    return residues
