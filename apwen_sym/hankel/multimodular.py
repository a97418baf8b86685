"""Determinants of integers from their residues modulo many primes.

The number of primes is fixed beforehand by Hadamard's bound, so nothing rests on a guess. Batches
of primes run on threads, as NumPy computes without the interpreter's lock. No process is started.
"""

from __future__ import annotations

import math
import threading
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from itertools import accumulate

import numpy as np
from flint import fmpz

from apwen_sym.hankel.lanes import determinants_in_lanes, running_products
from apwen_sym.hankel.modular import Primes
from apwen_sym.hankel.transforms import Array
from apwen_sym.support.context import watched
from apwen_sym.support.limits import as_jobs
from apwen_sym.support.progress import Progress

PRIME_BITS = 23
# The primes below 2^23 have about 12 million bits together.
MAX_BITS = 10**7
# With at most 256 primes in a batch, their sums of products by 32-bit limbs fit in 63 bits.
BATCH = 128
# With fewer primes in a batch, threads mostly wait for each other.
MIN_BATCH = 64
# Bits beyond the bound: one for the sign, the others to expose a wrong residue.
SPARE_BITS = 32


class Bound:
    """H_m is `divisor`^(m-1) times an integer of absolute value at most 2^`bits(m)`.

    `divisor` divides all differences of terms, and so every row once the first is subtracted from
    it. Hadamard's inequality bounds H_m by the product of the lengths of the rows.

    >>> bound = Bound([1, -1, -1, 1, -1, 1, 1])
    >>> bound.divisor, bound.bits(4)
    (2, 1.0)
    """

    def __init__(self, terms: Sequence[int]) -> None:
        self.divisor = math.gcd(*(term - terms[0] for term in terms)) or 1
        self._squares = [0, *accumulate(term * term for term in terms)]

    def bits(self, m: int) -> float:
        """It never falls as m grows. Its own rounding is far below one of the spare bits."""
        sums, least, share = self._squares, self.divisor**2, math.log2(self.divisor)
        rows = (math.log2(max(sums[i + m] - sums[i], least)) / 2 - share for i in range(m))
        return share + math.fsum(rows)


def determinants_by_primes(terms: Sequence[int], bound: Bound, progress: Progress) -> list[int]:
    """H_1, ..., H_n from 2n - 1 terms."""
    n = (len(terms) + 1) // 2
    batches, threads = _batches(_primes(bound.bits(n) + SPARE_BITS, bound.divisor))
    task = partial(_batch, [*terms, 0], bound.divisor, threading.Lock())
    values, modulus, settled = [fmpz(0)] * n, fmpz(1), 0
    for product, residues in _on_threads(task, batches, threads, 2 * n, progress):
        inverse = pow(int(modulus % product), -1, int(product))
        for i in watched(range(settled, n)):
            values[i] += modulus * ((residues[i] - values[i]) % product * inverse % product)
        modulus *= product
        room = math.log2(int(modulus)) - SPARE_BITS + 1
        start, settled = settled, bisect_right(range(1, n + 1), room, settled, key=bound.bits)
        for i in range(start, settled):
            if 2 * values[i] > modulus:
                values[i] -= modulus
            if values[i].bit_length() > room + 1:
                raise ArithmeticError(f"the residues of H_{i + 1} contradict Hadamard's bound")
    assert settled == n
    return [int(value * fmpz(bound.divisor) ** i) for i, value in enumerate(watched(values))]


def _primes(bits: float, divisor: int) -> list[int]:
    """The largest primes below 2^PRIME_BITS, without the divisor's, until they have these bits."""
    found = []
    for candidate in watched(range(2**PRIME_BITS - 1, 2, -2)):
        if divisor % candidate and fmpz(candidate).is_prime():
            found.append(candidate)
            if (bits := bits - math.log2(candidate)) < 0:
                break
    return found


def _batches(primes: list[int]) -> tuple[list[list[int]], int]:
    """Batches of one size, as many for each thread, and the number of threads.

    However many cores there are, at most half the primes are worked on at once, to save memory.
    """
    threads = max(min(as_jobs(None), len(primes) // (2 * MIN_BATCH)), 1)
    count = threads * max(-(-len(primes) // (threads * BATCH)), min(threads, 2))
    return [primes[i::count] for i in range(count)], threads


def _batch(
    terms: Sequence[int],
    divisor: int,
    turn: threading.Lock,
    batch: list[int],
    report: Callable[[int], None],
) -> tuple[fmpz, list[int]]:
    """The product of the primes, and each H_m/divisor^(m-1) modulo that."""
    primes = Primes(np.array(batch))
    found = determinants_in_lanes(_residues(terms, primes), primes, report, turn)
    if divisor > 1:
        scales = np.ones_like(found)
        scales[1:] = primes.reduce(np.array([pow(divisor, -1, p) for p in batch], np.float64))
        found = primes.reduce(found * running_products(scales, primes))
    product = math.prod(batch)
    units = _limbs([product // p * pow(product // p, -1, p) for p in batch], 4)
    found += (found < 0) * primes.values
    sums = found.astype(np.int64) @ np.asfortranarray(units, np.int64)
    low, high = sums.astype("<u4"), (sums >> 32).astype("<u4")
    return fmpz(product), [
        _integer(a) + (_integer(b) << 32) for a, b in zip(low, high, strict=True)
    ]


def _residues(terms: Sequence[int], primes: Primes) -> Array:
    """A row for each term and a column for each prime, by Horner's rule."""
    rows = np.zeros((len(terms), len(primes.values)))
    for limb in watched(_limbs([abs(term) for term in terms], 2).T[::-1]):
        rows = primes.reduce(rows * 2.0**16 + limb[:, None])
    rows[np.array([term < 0 for term in terms])] *= -1
    return rows.astype(np.float32)


def _limbs(numbers: Sequence[int], size: int) -> Array:
    """A row for each number, in limbs of `size` bytes, the lowest first."""
    length = size * (max(numbers).bit_length() // (8 * size) + 1)
    data = b"".join(number.to_bytes(length, "little") for number in numbers)
    return np.frombuffer(data, f"<u{size}").reshape(len(numbers), -1)


def _integer(limbs: Array) -> int:
    return int.from_bytes(limbs.tobytes(), "little")


def _on_threads(
    task: Callable[[list[int], Callable[[int], None]], tuple[fmpz, list[int]]],
    batches: list[list[int]],
    threads: int,
    steps: int,
    progress: Progress,
) -> Iterator[tuple[fmpz, list[int]]]:
    """In each round the caller's thread takes a batch too, and it alone reports progress.

    The other threads run in a copy of its context, and so meet the same deadline.
    """
    done, total, stopped = 0, steps * len(batches) // threads, threading.Event()

    def report(count: int) -> None:
        nonlocal done
        progress(done := done + count, total)

    def obey(_: int) -> None:
        if stopped.is_set():
            raise CancelledError

    def start(batch: list[int]) -> Callable[[], tuple[fmpz, list[int]]]:
        try:
            return pool.submit(copy_context().run, task, batch, obey).result
        except RuntimeError:
            # No thread can be started, as while Python shuts down.
            return partial(task, batch, obey)

    with ThreadPoolExecutor(threads) as pool:
        try:
            for i in range(0, len(batches), threads):
                others = [start(batch) for batch in batches[i + 1 : i + threads]]
                yield from [task(batches[i], report), *(result() for result in others)]
        finally:
            stopped.set()
