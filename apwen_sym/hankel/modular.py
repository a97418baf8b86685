"""Products of matrices of polynomials modulo odd primes of up to 63 bits, by the FFT.

Residues have an absolute value of at most about p/2. They are cut into limbs, which are digits of
either sign: as few as keep the bound on the rounding below 1/2.
"""

from __future__ import annotations

from itertools import chain, count

import numpy as np

from apwen_sym.hankel.transforms import Array, rounding_bound, spectral_product, spectrum
from apwen_sym.support.context import checkpoint

MAX_PRIME = 2**63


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

    def join(self, high: Array | None, bits: int, sums: Array) -> Array:
        """The residues of high·2^bits + sums."""
        if high is not None:
            sums += high * 2.0**bits
        return self.reduce(sums)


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

    def join(self, high: Array | None, bits: int, sums: Array) -> Array:
        # Floats give the quotient nearly, and the remainder is small, so overflows cancel in it.
        exact = sums.astype(np.int64)
        if high is not None:
            exact += high << bits
            sums += high * 2.0**bits
        sums *= 1 / self.value
        exact -= np.rint(sums, out=sums).astype(np.int64) * self.value
        return exact


def limbs_for(largest: int, length: int, size: int) -> tuple[int, int, int]:
    """Into how many limbs each of the two factors is cut, and the bits of a limb."""
    for own, other in chain([(1, 1), (2, 1)], ((k, k) for k in count(2))):
        bits = -(-(largest.bit_length() + 1) // own)
        limb = largest if own == 1 else 2 ** (bits - 1)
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
        own = [limb.swapaxes(0, 1) for limb in self._spectra] if transposed else self._spectra
        if other.size < 2**16:
            return self._times(own, other, kept)
        # A column at a time takes half the memory.
        return np.concatenate([self._times(own, other[:, j : j + 1], kept) for j in (0, 1)], axis=1)

    def _times(self, own: list[Array], other: Array, kept: slice) -> Array:
        others = self._transform(other, self._other_count)
        result = None
        for k in reversed(range(len(own) + len(others) - 1)):
            checkpoint()
            pairs = [(own[k - j], limb) for j, limb in enumerate(others) if 0 <= k - j < len(own)]
            product = spectral_product(*pairs[0])
            for pair in pairs[1:]:
                product += spectral_product(*pair)
            sums = np.rint(np.fft.irfft(product, self.size, axis=2)[:, :, kept])
            result = self._primes.join(result, self._bits, sums)
        assert result is not None
        return result

    def _transform(self, matrix: Array, limbs: int) -> list[Array]:
        """The transforms of the limbs, the lowest first. None is above 2^(bits-1) in size."""
        spectra = []
        for _ in range(limbs - 1):
            low, matrix = self._primes.split(matrix, self._bits)
            spectra.append(spectrum(low, self.size))
        return [*spectra, spectrum(matrix, self.size)]
