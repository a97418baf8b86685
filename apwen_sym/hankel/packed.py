"""The digits of euclid.py over GF(2): packed bits for short runs of steps, the FFT above them.

FLINT spends a machine word on each coefficient of a polynomial over GF(2). Here a step is an XOR
and a shift of one Python integer, and the matrices of long runs are multiplied as arrays of 0.0
and 1.0, so that each entry is transformed once for all the products in which it takes part.

The products are exact. Their coefficients are integers, and the error of a convolution of 0-1
vectors of length L in double precision is a small multiple of L log(L) / 2^53: below 10^-5 at the
limit on the number of terms, where anything below 1/2 would do.
"""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from apwen_sym.hankel.field import Number
from apwen_sym.support.progress import Progress

LEAF = 2048

# The last axis runs over the coefficients. A state has the shape (2, n), a matrix (2, 2, n + 1).
_Bits: TypeAlias = NDArray[np.uint8]
_Spectrum: TypeAlias = NDArray[np.complex128]


def binary_digits(bits: Sequence[Number], progress: Progress) -> bytes:
    """The digits of a sequence of zeros and ones."""
    state = np.zeros((2, len(bits)), np.uint8)
    state[0, :1] = 1
    state[1] = np.frombuffer(bytes(bits), np.uint8)  # type: ignore[arg-type]
    return _Euclid(len(bits), progress).run(state)


class _Euclid:
    def __init__(self, count: int, progress: Progress) -> None:
        self.digits = bytearray(count)
        self.done = 0
        self.delta = 1
        self.progress = progress

    def run(self, state: _Bits) -> bytes:
        while state.shape[1] > LEAF:
            _, state = self.first_half(state)
        self.steps(_pack(state[0]), _pack(state[1]), state.shape[1])
        return bytes(self.digits)

    def first_half(self, state: _Bits) -> tuple[_Spectrum, _Bits]:
        """Take half the steps. Return the transform of their matrix, and the new state."""
        n = state.shape[1]
        half, size = n // 2, _transform_size(n + 1)
        first = np.fft.rfft(self.matrix(state[:, :half]), size)
        f, g = np.fft.rfft(state, size)
        # The cyclic product wraps around only into the coefficients below `half`.
        return first, _parities(first[:, 0] * f + first[:, 1] * g, size, half, n)

    def matrix(self, state: _Bits) -> _Bits:
        """Take as many steps as the state has coefficients, and return their matrix."""
        n = state.shape[1]
        if n <= LEAF:
            # The rows of the matrix ride in the high bits.
            rows = self.steps(_pack(state[0]) | 1 << 2 * n, _pack(state[1]) | 1 << 3 * n + 1, n)
            return np.stack([_unpack(row >> n, 2 * n + 2) for row in rows]).reshape(2, 2, n + 1)
        size = _transform_size(n + 1)
        first, state = self.first_half(state)
        second = np.fft.rfft(self.matrix(state), size)
        return np.stack([_parities(p * first[0] + q * first[1], size, 0, n + 1) for p, q in second])

    def steps(self, f: int, g: int, n: int) -> tuple[int, int]:
        digits, delta = self.digits, self.delta
        for t in range(self.done, self.done + n):
            if g & 1:
                digits[t] = 1
                if delta > 0:
                    f, g, delta = g, g ^ f, -delta
                else:
                    g ^= f
            g >>= 1
            delta += 1
        self.delta = delta
        self.done += n
        self.progress(self.done, len(digits))
        return f, g


def _pack(bits: _Bits) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


def _unpack(number: int, count: int) -> _Bits:
    data = np.frombuffer(number.to_bytes((count + 7) // 8, "little"), np.uint8)
    return np.unpackbits(data, count=count, bitorder="little")


def _parities(spectrum: _Spectrum, size: int, start: int, stop: int) -> _Bits:
    sums = np.fft.irfft(spectrum, size)[..., start:stop]
    sums += 0.5
    return sums.astype(np.int32).astype(np.uint8) & np.uint8(1)


@cache
def _transform_size(least: int) -> int:
    """The first length from `least` on among some with only the prime factors 2, 3 and 5."""
    return min(odd << ((least - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15, 25, 27, 45))
