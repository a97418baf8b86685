"""The digits of euclid.py over GF(2): packed bits for short runs of steps, the FFT above them.

FLINT spends a machine word on each coefficient of a polynomial over GF(2). Here a step is at most
one shift and one XOR of Python integers, and long runs are joined as in transforms.py.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from apwen_sym.algebra.numbers import Number
from apwen_sym.hankel.transforms import Array, Halving, rounding_bound
from apwen_sym.support.context import checkpoint
from apwen_sym.support.progress import Progress

LEAF = 8192
# In a leaf, the entries of the matrix are given room to grow by so many bits at a time.
ROOM = 256


def binary_digits(bits: Sequence[Number], progress: Progress) -> bytes:
    """The digits of a sequence of zeros and ones."""
    digits = bytearray(len(bits))
    _run(bits, digits, progress)
    return bytes(digits)


def binary_determinants(bits: Sequence[Number], progress: Progress) -> list[Number]:
    """H_1, ..., H_n modulo 2 from 2n - 1 terms, each from 0 to 255."""
    return list(_run(bits, None, progress).determinants[1 : (len(bits) + 3) // 2])


def _run(bits: Sequence[Number], digits: bytearray | None, progress: Progress) -> _Euclid:
    state = np.zeros((2, len(bits)), np.uint8)
    state[0, :1] = 1
    state[1] = np.frombuffer(bytearray(bits), np.uint8) & 1  # type: ignore[arg-type]
    engine = _Euclid(len(bits), digits, progress)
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
        self._spectrum = self._transform(matrix)

    def times(self, other: Array, kept: slice, *, transposed: bool) -> Array:
        own = self._spectrum.swapaxes(0, 1) if transposed else self._spectrum
        if self.packs:
            sums = self._sums(own, other[:, 1].astype(np.int32) << self.gap | other[:, 0], kept)
            columns = [sums.astype(np.uint8), (sums >> self.gap).astype(np.uint8)]
        else:
            columns = [self._sums(own, other[:, j], kept).astype(np.uint8) for j in (0, 1)]
        return np.concatenate(columns, axis=1) & np.uint8(1)

    def _sums(self, own: Array, column: Array, kept: slice) -> Array:
        first, second = self._transform(column)
        product = own[:, 0] * first
        product += own[:, 1] * second
        checkpoint()
        sums = np.fft.irfft(product, self.size)[:, None, kept]
        # This rounds to whole numbers, and leaves them in the low 51 bits of the floats.
        sums += 1.5 * 2**52
        return sums.view(np.int64)

    def _transform(self, entries: Array) -> Array:
        checkpoint()
        # NumPy transforms several rows at a time only if it does not have to pad them itself.
        padded = np.zeros((*entries.shape[:-1], self.size))
        padded[..., : entries.shape[-1]] = entries
        return np.fft.rfft(padded)


class _Euclid(Halving):
    """With the constant term as the highest bit, the steps are long divisions of integers.

    The divisor stands for f and the dividend for g. Each step uses up one bit of the dividend, and
    delta is by how much the divisor is longer. Below its coefficients each carries its row of the
    matrix, in two fields of `width` bits, so that one shift and one XOR serve all three.
    """

    def __init__(self, count: int, digits: bytearray | None, progress: Progress) -> None:
        self.leaf, self.count, self.digits, self.progress = LEAF, count, digits, progress
        self.determinants = bytearray(count + 1)
        # The steps taken, and the last order at which they showed the determinant to be 1.
        self.done = self.order = 0

    def factor(self, matrix: Array, size: int) -> BinaryFactor:
        return BinaryFactor(matrix, size)

    def steps(self, state: Array) -> Array:
        n, delta = state.shape[1], self.done + 1 - 2 * self.order
        f, g = (int.from_bytes(row.tobytes()) >> -n % 8 for row in np.packbits(state, 1))
        # A delta beyond n takes the same n steps as n does.
        shifts = min(max(delta, 0), n), min(max(-delta, 0), n)
        stop, edge = n + max(shifts), self.order + n + max(delta, 0)
        self.done += n
        top, rows = self._rows(f << shifts[0], g << shifts[1], stop, edge)
        self.progress(self.done, self.count)
        # An entry's constant term lies as high as the length that its row has come to.
        entries = b"".join(
            (entry << n + shift >> length).to_bytes(n // 8 + 1)
            for row, length in zip(rows, (top, stop - top), strict=True)
            for entry, shift in zip(row, shifts, strict=True)
        )
        return np.unpackbits(np.frombuffer(entries, np.uint8)).reshape(2, 2, -1)[:, :, -n - 1 :]

    def _rows(
        self, divisor: int, dividend: int, stop: int, edge: int
    ) -> tuple[int, list[tuple[int, int]]]:
        """Divide until the lengths add up to `stop`. Return the divisor's length, and both rows.

        A divisor of length L shows that the determinant of order `edge` - L is 1.
        """
        divisor, dividend = divisor << 2 | 0b10, dividend << 2 | 0b01
        # The lengths of the coefficients are those of the integers less `offset`.
        width, offset = 1, 2
        while True:
            top, length = divisor.bit_length() - offset, dividend.bit_length() - offset
            if top + length <= stop:
                return top, [_row(divisor, width), _row(dividend, width)]
            # The entries grow as the divisor shrinks, and the lowest coefficients go out of use.
            shortest, unused = min(top, length) - ROOM, stop - max(top, length)
            wider = stop - shortest + 1
            divisor = _widened(divisor, width, wider, offset + unused)
            dividend = _widened(dividend, width, wider, offset + unused)
            width, offset = wider, 2 * wider - unused
            divisor, dividend = self._divide(
                divisor, dividend, stop + 2 * offset, edge + offset, shortest + offset
            )

    def _divide(
        self, divisor: int, dividend: int, stop: int, edge: int, shortest: int
    ) -> tuple[int, int]:
        """The same with the integers' own lengths, while no divisor is shorter than `shortest`."""
        determinants, digits, order = self.determinants, self.digits, self.order
        top, end = divisor.bit_length(), self.done + stop
        floor = stop - top
        while (length := dividend.bit_length()) > floor:
            if digits:
                digits[end - length - top] = 1
            if length < top:
                if length < shortest:
                    break
                divisor, dividend = dividend, divisor ^ dividend << top - length
                top, floor, order = length, stop - length, edge - length
                determinants[order] = 1
            elif length > top:
                dividend ^= divisor << length - top
            else:
                dividend ^= divisor
        self.order = order
        return divisor, dividend


def _row(packed: int, width: int) -> tuple[int, int]:
    mask = (1 << width) - 1
    return packed >> width & mask, packed & mask


def _widened(packed: int, width: int, wider: int, start: int) -> int:
    """The bits from `start` on, above the two fields at their new width."""
    first, second = _row(packed, width)
    return (packed >> start << wider | first) << wider | second
