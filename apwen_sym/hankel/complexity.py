"""Linear complexity: the profile, the minimal polynomial and the test for a perfect profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import field_text, numbers_json, polynomial_text, short_repr
from apwen_sym.hankel.euclid import digits_of, levels
from apwen_sym.hankel.fractions import read_levels
from apwen_sym.hankel.rational import convergent
from apwen_sym.support.markup import html_table
from apwen_sym.support.progress import Progress, silent


@dataclass(frozen=True)
class LinearComplexity:
    """The shortest linear recurrences for the prefixes of N terms a_0, ..., a_(N-1).

    `profile` is (L_1, ..., L_N), where L_m is the length of the shortest recurrence for the first
    m terms. `minimal_polynomial` is (c_0, ..., c_L) with L = L_N and c_L = 1, such that
    c_0 a_i + ... + c_L a_(i+L) = 0 for 0 <= i < N - L.

    >>> fibonacci = linear_complexity([1, 1, 2, 3, 5, 8])
    >>> fibonacci.complexity, fibonacci.minimal_polynomial, fibonacci.unique
    (2, (-1, -1, 1), True)
    >>> fibonacci.profile, fibonacci.perfect, fibonacci.first_deviation
    ((1, 1, 2, 2, 2, 2), False, 5)
    """

    profile: tuple[int, ...]
    minimal_polynomial: tuple[Number, ...]
    modulus: int | None

    @property
    def complexity(self) -> int:
        """L_N, the linear complexity of all the terms."""
        return len(self.minimal_polynomial) - 1

    @property
    def unique(self) -> bool:
        """Whether the terms admit no other minimal polynomial, which is so when 2 L_N <= N."""
        return 2 * self.complexity <= len(self.profile)

    @property
    def first_deviation(self) -> int | None:
        """The least m <= N with L_m different from ceil(m/2), if there is one."""
        return first_deviation(self.profile)

    @property
    def perfect(self) -> bool:
        """Whether L_m = ceil(m/2) for every m <= N. It says nothing of later terms."""
        return self.first_deviation is None

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_html_(self) -> str:
        m = self.first_deviation
        rows = [
            ("linear complexity", self.complexity),
            ("minimal polynomial", polynomial_text(self.minimal_polynomial, short=True)),
            ("perfect profile", "yes" if m is None else f"no, L_{m} = {self.profile[m - 1]}"),
        ]
        return html_table(rows, caption=f"{len(self.profile):,} terms {field_text(self.modulus)}")

    def to_json(self) -> dict[str, Any]:
        return {
            "terms": len(self.profile),
            "complexity": self.complexity,
            "minimal_polynomial": numbers_json(self.minimal_polynomial),
            "unique": self.unique,
            "perfect": self.perfect,
            "first_deviation": self.first_deviation,
            "profile": list(self.profile),
            "modulus": self.modulus,
        }


def complexity_profile(
    terms: Sequence[Number], *, modulus: int | None = None, progress: Progress = silent
) -> list[int]:
    """L_1, ..., L_N alone, which costs less than `linear_complexity`.

    >>> complexity_profile([0, 0, 0, 0, 0, 1, 0, 0, 0, 1], modulus=2)
    [0, 0, 0, 0, 0, 6, 6, 6, 6, 6]
    """
    field, values = coerce(terms, modulus)
    return _profile(digits_of(values, field, progress))


def first_deviation(profile: Sequence[int]) -> int | None:
    """The least m with L_m different from ceil(m/2), or None if the profile is perfect.

    >>> first_deviation(complexity_profile([1, 0, 1, 1, 1, 0, 1, 0], modulus=2)) is None
    True
    """
    return next((m for m, length in enumerate(profile, 1) if length != (m + 1) // 2), None)


def linear_complexity(
    terms: Sequence[Number], *, modulus: int | None = None, progress: Progress = silent
) -> LinearComplexity:
    """The profile and a minimal polynomial of the terms."""
    field, values = coerce(terms, modulus)
    digits = digits_of(values, field, progress)
    u, v = read_levels(digits, field)
    denominator = field.coefficients(convergent(u, v, field)[1])
    padding = (0,) * (sum(map(len, u)) + 1 - len(denominator))
    return LinearComplexity(tuple(_profile(digits)), padding + denominator[::-1], field.modulus)


def _profile(digits: Sequence[Scalar]) -> list[int]:
    """The complexity rises by k + 1 at the term that reveals a level's v."""
    profile: list[int] = []
    length = 0
    for k, t in levels(digits):
        profile += [length] * (t - len(profile))
        length += k + 1
    return profile + [length] * (len(digits) - len(profile))
