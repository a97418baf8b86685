"""The recursion of euclid.py on arrays, with exact products by NumPy's FFT.

A state has the shape (2, n) and a matrix (2, 2, length), with the coefficients along the last of
these axes. One more axis may follow, with an entry for each of several primes.

The matrix of n/2 steps usually has entries of length n/4. It is transformed once, at a size of
about n/2. That serves both to advance the state, of which only the two windows that matter are
transformed (a middle product), and to multiply it by the matrix of the other n/2 steps.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import lru_cache
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from apwen_sym.support.context import checkpoint

Array: TypeAlias = NDArray[Any]

_KEPT_BYTES = 31 * 2**20


def rounding_bound(length: int, size: int) -> float:
    """A bound on the error in any coefficient of a product of 2 x 2 matrices by the FFT.

    It is for coefficients of absolute value at most 1, `length` of them in each entry of one
    factor and `size` in the other, and scales with both. docs/determinants.md derives it.
    """
    return 2 * math.sqrt(length * size) * 16 * (math.log2(size) + 1) / 2**53


@lru_cache(maxsize=1024)
def transform_size(least: int) -> int:
    """The first length from `least` on among some with only the prime factors 2, 3 and 5."""
    odds = (1, 3, 5, 9, 15, 25, 27, 45, 75, 81, 125, 135, 225, 405)
    return min(odd << max(((least - 1) // odd).bit_length(), 1) for odd in odds)


class Factor(Protocol):
    """A matrix that has been transformed, to be multiplied modulo x^size - 1."""

    size: int

    def times(self, other: Array, kept: slice, *, transposed: bool) -> Array:
        """The `kept` coefficients of this matrix, or of its transpose, times the other."""


class Halving(ABC):
    """Takes as many steps as a state has coefficients: `leaf` or fewer at a time."""

    leaf: int

    @abstractmethod
    def steps(self, state: Array) -> Array:
        """Take the steps one by one, record their digits and return their matrix."""

    @abstractmethod
    def factor(self, matrix: Array, size: int) -> Factor: ...

    def run(self, state: Array) -> None:
        # Once glibc has freed a block so large, it keeps smaller ones for the next transform.
        # Otherwise each gets fresh pages, which can take a tenth of the time. No page is touched.
        np.empty(_KEPT_BYTES, np.uint8)
        while state.shape[1] > self.leaf:
            state = self._first_half(state)[2]
        self.steps(state)

    def _first_half(self, state: Array) -> tuple[Array, Factor, Array]:
        """Take half the steps. Return their matrix, its transform and the new state."""
        n, lanes = state.shape[1], state.shape[2:]
        half = n // 2
        first = self._matrix(state[:, :half])
        length, width = first.shape[2], (n - half + 1) // 2
        reach = length - 1 + width
        # The other half's matrix is about as long, and their product should not wrap around.
        size = transform_size(max(reach, 2 * length - 1 + min(length // 16, 16)))
        factor = self.factor(first, size)
        windows = np.zeros((2, 2, size, *lanes), state.dtype)
        for column, start in enumerate((half - length + 1, half - length + 1 + width)):
            window = state[:, start : start + reach]
            windows[:, column, : window.shape[1]] = window
        pieces = factor.times(windows, slice(length - 1, reach), transposed=False)
        state = pieces.astype(state.dtype, copy=False).reshape(2, 2 * width, *lanes)
        return first, factor, state[:, : n - half]

    def _matrix(self, state: Array) -> Array:
        checkpoint()
        if state.shape[1] <= self.leaf:
            return _trimmed(self.steps(state))
        first, factor, state = self._first_half(state)
        second = self._matrix(state)
        length = first.shape[2] + second.shape[2] - 1
        if length > factor.size:
            factor = self.factor(first, transform_size(length))
        product = factor.times(second.swapaxes(0, 1), slice(length), transposed=True)
        return _trimmed(product.swapaxes(0, 1))


def _trimmed(matrix: Array) -> Array:
    """Without the zeros at the end of all its entries. The matrix is never 0."""
    used = np.asarray(matrix.any(axis=(0, 1, *range(3, matrix.ndim))))
    return matrix[:, :, : len(used) - int(used[::-1].argmax())]
