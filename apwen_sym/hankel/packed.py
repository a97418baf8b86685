"""The digits of euclid.py over GF(2): packed bits for short runs of steps, the FFT above them.

FLINT spends a machine word on each coefficient of a polynomial over GF(2). Here a step is at most
two shifts and two XORs of Python integers, and long runs are joined as in transforms.py.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from apwen_sym.algebra.numbers import Number
from apwen_sym.hankel.transforms import Array, Halving, rounding_bound, spectral_product, spectrum
from apwen_sym.support.context import checkpoint
from apwen_sym.support.progress import Progress

LEAF = 4096


def binary_digits(bits: Sequence[Number], progress: Progress) -> bytes:
    """The digits of a sequence of zeros and ones."""
    return bytes(_run(bits, progress).digits)


def binary_determinants(bits: Sequence[Number], progress: Progress) -> list[int]:
    """H_1, ..., H_n modulo 2 from 2n - 1 bits. H_m is 1 if a level ends with digit 2m - 1."""
    return list(_run(bits, progress).ends[1 : len(bits) + 1 : 2])


def _run(bits: Sequence[Number], progress: Progress) -> _Euclid:
    state = np.zeros((2, len(bits)), np.uint8)
    state[0, :1] = 1
    state[1] = np.frombuffer(bytes(bits), np.uint8)  # type: ignore[arg-type]
    engine = _Euclid(len(bits), progress)
    engine.run(state)
    return engine


class BinaryFactor:
    """Where the rounding allows it, both columns of the other factor travel in one float.

    A coefficient of the product counts at most 2·length ones, so it has at most `gap` bits, and
    the second column can lie that far above the first.
    """

    def __init__(self, matrix: Array, size: int) -> None:
        self.size, length = size, matrix.shape[2]
        self.gap = (2 * length).bit_length()
        self.packs = rounding_bound(length, size) * (2**self.gap + 1) < 0.5
        self._spectrum = spectrum(matrix, size)

    def times(self, other: Array, kept: slice, *, transposed: bool) -> Array:
        own = self._spectrum.swapaxes(0, 1) if transposed else self._spectrum
        if self.packs:
            sums = self._sums(own, other[:, 1:] * 2.0**self.gap + other[:, :1], kept)
            columns = [sums.astype(np.uint8), (sums >> self.gap).astype(np.uint8)]
        else:
            columns = [self._sums(own, other[:, j : j + 1], kept).astype(np.uint8) for j in (0, 1)]
        return np.concatenate(columns, axis=1) & np.uint8(1)

    def _sums(self, own: Array, column: Array, kept: slice) -> Array:
        checkpoint()
        product = spectral_product(own, spectrum(column, self.size))
        sums = np.fft.irfft(product, self.size)[:, :, kept]
        # This rounds to whole numbers, and leaves them in the low 51 bits of the floats.
        sums += 1.5 * 2**52
        return sums.view(np.int64)


class _Euclid(Halving):
    def __init__(self, count: int, progress: Progress) -> None:
        self.leaf = LEAF
        self.digits = bytearray(count)
        self.ends = bytearray(2 * count)
        self.done = 0
        self.delta = 1
        self.progress = progress

    def factor(self, matrix: Array, size: int) -> BinaryFactor:
        return BinaryFactor(matrix, size)

    def steps(self, state: Array) -> Array:
        # The constant term is the highest bit, and g is never divided by x: its bit length tells
        # the step of the next digit 1. A row of the matrix is one integer, its entries interleaved.
        n = state.shape[1]
        f, g = (int.from_bytes(row.tobytes()) >> -n % 8 for row in np.packbits(state, 1))
        f_row, g_row = 1, 2
        digits, ends, offset = self.digits, self.ends, self.done + n
        # delta is edge - length, where length is that of g at this step.
        f_length, edge = n, n + self.delta
        while length := g.bit_length():
            digits[offset - length] = 1
            lag = f_length - length
            if length < edge:
                f, g = g, g ^ f >> lag
                f_row, g_row = g_row, g_row ^ f_row << lag + lag
                f_length, edge = length, length + length - edge
                ends[offset - edge] = 1
            else:
                g ^= f >> lag
                g_row ^= f_row << lag + lag
        self.delta = edge
        self.done += n
        self.progress(self.done, len(digits))
        rows = b"".join(r.to_bytes(n // 4 + 1, "little") for r in (f_row << 2 * f_length, g_row))
        bits = np.unpackbits(np.frombuffer(rows, np.uint8), bitorder="little")
        return bits.reshape(2, -1, 2)[:, : n + 1].transpose(0, 2, 1).copy()
