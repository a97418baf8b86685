"""What every kind of pattern provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, NamedTuple

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.errors import LimitError

MAX_LISTED = 10**6
MAX_VALUE_DIGITS = 10**6
# Where a value takes a step for each order, this bounds the order times the digits.
MAX_WORK = 10**9
MAX_STEP = 200


class Fit(NamedTuple):
    """A law, how many first orders determine it, and the step with which it relates orders."""

    law: Law
    fitted: int
    step: int


class Law(ABC):
    """A description of H_1, H_2, ... `KEYS` names the attributes that make it up."""

    kind: ClassVar[str]
    KEYS: ClassVar[tuple[str, ...]]
    # A theorem leads with the lowest: a formula for H_n, then a linear law, then a bilinear one.
    indirectness: ClassVar[int] = 0

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        """Laws of this kind that H_1, H_2, ... obey. `h` is H_0, H_1, ... in the field."""
        return iter(())

    def confirms(self, h: Sequence[Scalar], n: int) -> bool:
        """Whether the law says more than 0 = 0 at the order n."""
        return bool(h[n] != 0)

    @abstractmethod
    def at(self, n: int) -> Number:
        """H_n, for n from 1."""

    @abstractmethod
    def first(self, count: int) -> list[Number]:
        """H_1 to H_count."""

    @abstractmethod
    def conclusion(self) -> Iterator[str]:
        """The sentences and displays of the theorem that follow its hypotheses."""

    def keys(self) -> dict[str, Any]:
        """Its numbers, under the names that JSON gives them."""
        return {name.removesuffix("_order"): getattr(self, name) for name in self.KEYS}

    def claim(self) -> dict[str, Any]:
        """What its certificate claims."""
        return {"kind": self.kind, **self.keys()}


def steps_to_try(values: Sequence[Number]) -> range:
    return range(1, min(len(values) // 2, MAX_STEP) + 1)


def too_large(reason: str) -> LimitError:
    return LimitError(f"that determinant {reason}; ask for a lower order, or work modulo a prime")
