"""Products of matrices of polynomials modulo odd primes of up to 63 bits, by the FFT.

Residues have an absolute value of at most about p/2. They are cut into limbs, which are digits of
either sign: as few as keep the bound on the rounding below 1/2.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count

import numpy as np

from apwen_sym.hankel.transforms import Array, rounding_bound
from apwen_sym.support.context import checkpoint

MAX_PRIME = 2**63
# So many bytes stay in the cache. Limbs are transformed together as far as they fit in it.
CACHED = 2**20


class Primes:
    """Primes below 2^24, one for each entry of the last axis. Their residues are floats."""

    def __init__(self, primes: Array) -> None:
        self.values = np.asarray(primes, np.float64)
        self.largest_residue = (int(self.values.max()) + 1) // 2
        self._inverses = 1 / self.values

    def reduce(self, numbers: Array) -> Array:
        """In place, for whole numbers below 2^51. A residue is at most (p + 1)/2 in size."""
        multiples = numbers * self._inverses
        np.rint(multiples, out=multiples)
        multiples *= self.values
        numbers -= multiples
        return numbers

    def split(self, residues: Array, bits: int) -> tuple[Array, Array]:
        """The lowest limb, of at most 2^(bits-1) in size, and the rest."""
        high = np.rint(residues * 2.0**-bits)
        return residues - high * 2.0**bits, high

    def join(self, groups: Iterable[tuple[int, Array]], bits: int) -> Array:
        """The residues of Σ s_k·2^(k·bits). A group is k with s_k, s_(k+1), ...; k descends."""
        limbs = chain.from_iterable(sums[::-1] for _, sums in groups)
        high = self.reduce(next(limbs))
        for limb in limbs:
            limb += high * 2.0**bits
            high = self.reduce(limb)
        return high


class WordPrime:
    """One prime below 2^63, whose residues are integers of 64 bits."""

    def __init__(self, prime: int) -> None:
        self.value = prime
        self.largest_residue = prime // 2 + 1 + (prime >> 20)

    def centred(self, residues: Array) -> Array:
        """From residues in 0..p-1."""
        return np.where(residues > self.value // 2, residues - self.value, residues)

    def split(self, residues: Array, bits: int) -> tuple[Array, Array]:
        high = (residues + (1 << bits - 1)) >> bits
        return residues - (high << bits), high

    def join(self, groups: Iterable[tuple[int, Array]], bits: int) -> Array:
        # Floats give the quotient by p to within 1/2, as docs/determinants.md shows, so the
        # remainder fits in 64 bits and overflows cancel in it. A second division centres it.
        p, exact, quotient = self.value, np.int64(0), np.float64(0)
        for first, sums in groups:
            exponents = range(bits * first, bits * (first + len(sums)), bits)
            powers = self.centred(np.array([pow(2, exponent, p) for exponent in exponents]))
            exact = exact + np.einsum("k,k...", powers, sums.astype(np.int64))
            quotient = quotient + np.einsum("k,k...", powers / p, sums)
        residues: Array = exact - np.rint(quotient).astype(np.int64) * p
        residues -= np.rint(residues * (1 / p)).astype(np.int64) * p
        return residues


def limbs_for(largest: int, length: int, size: int) -> tuple[int, int, int]:
    """Into how many limbs each of the two factors is cut, and the bits of a limb."""
    for own, other in chain([(1, 1), (2, 1)], ((k, k) for k in count(2))):
        # A residue may be a little more than p/2, which must not cost every limb a bit.
        bits = -(-((largest - (largest >> 16)).bit_length() + 1) // own)
        limb = max(2 ** (bits - 1), (largest >> bits * (own - 1)) + 1) if own > 1 else largest
        weight = limb * largest if other == 1 else other * limb * limb
        if rounding_bound(length, size) * weight < 0.5:
            break
    return own, other, bits


class ModularFactor:
    def __init__(self, matrix: Array, size: int, primes: Primes | WordPrime) -> None:
        self.size, self._primes = size, primes
        own, self._other_count, self._bits = limbs_for(
            primes.largest_residue, matrix.shape[2], size
        )
        self._spectra = self._transform(matrix, own)

    def times(self, other: Array, kept: slice, *, transposed: bool) -> Array:
        own = self._spectra.swapaxes(1, 2) if transposed else self._spectra
        if other.size < 2**16:
            return self._times(own, other, kept)
        # A column at a time takes half the memory.
        return np.concatenate([self._times(own, other[:, j : j + 1], kept) for j in (0, 1)], axis=1)

    def _times(self, own: Array, other: Array, kept: slice) -> Array:
        others = self._transform(other, self._other_count)
        return self._primes.join(self._limbs(own, others, kept), self._bits)

    def _limbs(self, own: Array, others: Array, kept: slice) -> Iterator[tuple[int, Array]]:
        """The product's limbs in groups, as `join` takes them. Limbs i and j add to limb i + j."""
        together = _together(others)
        for stop in range(len(own) + len(others) - 1, 0, -together):
            checkpoint()
            start = max(stop - together, 0)
            products = np.zeros((stop - start, *others.shape[1:]), complex)
            for j, limb in enumerate(others):
                if len(limbs := own[max(start - j, 0) : max(stop - j, 0)]):
                    target = products[max(j - start, 0) :][: len(limbs)]
                    target += limbs[:, :, :1] * limb[0]
                    target += limbs[:, :, 1:] * limb[1]
            yield start, np.rint(np.fft.irfft(products, self.size, axis=3)[:, :, :, kept])

    def _transform(self, matrix: Array, limbs: int) -> Array:
        """The transforms of the limbs, the lowest first. Small terms leave the higher ones out."""
        padded = np.zeros((limbs, *matrix.shape[:2], self.size, *matrix.shape[3:]))
        used, length = 1, matrix.shape[2]
        while used < limbs and (parts := self._primes.split(matrix, self._bits))[1].any():
            padded[used - 1, :, :, :length], matrix = parts
            used += 1
        padded[used - 1, :, :, :length] = matrix
        spectra = np.empty(
            (used, *matrix.shape[:2], self.size // 2 + 1, *matrix.shape[3:]), complex
        )
        for start in range(0, used, together := _together(spectra)):
            checkpoint()
            group = slice(start, min(start + together, used))
            np.fft.rfft(padded[group], axis=3, out=spectra[group])
        return spectra


def _together(spectra: Array) -> int:
    return max(CACHED // int(spectra[0].nbytes), 1)
