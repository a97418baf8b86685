"""The continued fractions of Jacobi and Stieltjes, and Han's, which always exists."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, takewhile
from typing import Any

from apwen_sym.algebra.coercion import coerce
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number, as_count, is_number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import (
    display_math,
    field_text,
    monomial_text,
    numbers_json,
    polynomial_text,
    short_repr,
)
from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.determinants import require_terms
from apwen_sym.hankel.euclid import digits_of, levels
from apwen_sym.hankel.rational import RationalFunction, convergent
from apwen_sym.support.context import watched
from apwen_sym.support.progress import Progress, silent

FORMAT_VERSION = 1
LATEX_LEVELS = 8
_NO_FIRST_TERM = "the first term is 0, so there is no S-fraction; leave it out with a slice"


@dataclass(frozen=True)
class HFraction:
    """The first n levels of the H-fraction of a power series (G.-N. Han, 2016),

        v_0 x^k_0 / (1 + u_1(x) x - v_1 x^(k_0 + k_1 + 2) / (1 + u_2(x) x - ...)).

    `v` is (v_0, ..., v_(n-1)), none of them zero. `u` is (u_1, ..., u_n), each a tuple of
    coefficients from the constant one on. u_(j+1) has exactly k_j + 1 of them, zeros included,
    and that gives `k`. The levels fix the first `precision` terms of the series, and conversely.
    Expanding them costs about what finding them did.

    >>> fraction = HFraction(u=[(-1, -1)], v=[1])
    >>> fraction.k, fraction.precision, fraction.terms()
    ((1,), 4, [0, 1, 1, 2])
    >>> print(fraction.approximant())
    (x) / (1 - x - x^2)
    """

    u: Sequence[Sequence[Number]]
    v: Sequence[Number]
    modulus: int | None = None

    def __post_init__(self) -> None:
        if not all(isinstance(entry, Sequence) and entry for entry in self.u):
            raise InputError("each u must be a list of its k + 1 coefficients, such as [0]")
        field = self._domain
        object.__setattr__(self, "u", tuple(tuple(field.reduce(entry)) for entry in self.u))
        _set_v(self, field.reduce(self.v), field)

    @property
    def _domain(self) -> Domain:
        return coerce(chain(self.v, *self.u), self.modulus)[0]

    @property
    def k(self) -> tuple[int, ...]:
        """(k_0, ..., k_(n-1)): the lengths of the runs of vanishing determinants."""
        return tuple(len(entry) - 1 for entry in self.u)

    @property
    def precision(self) -> int:
        """How many terms of the series these levels determine."""
        return 2 * sum(map(len, self.u))

    def approximant(self) -> RationalFunction:
        """The rational function that the fraction equals if it stops after these levels."""
        field = self._domain
        top, bottom = convergent(self.u, self.v, field)
        return RationalFunction(field.coefficients(top), field.coefficients(bottom), self.modulus)

    def terms(self, count: int | None = None) -> list[Number]:
        """The first `count` terms of the series, by default all that the levels determine."""
        return _determined_terms(self, count)

    def to_json(self) -> dict[str, Any]:
        """What the command prints with --json, and reads back with --expand."""
        return {
            "version": FORMAT_VERSION,
            "k": list(self.k),
            "u": [numbers_json(entry) for entry in self.u],
            "v": numbers_json(self.v),
            "modulus": self.modulus,
        }

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_latex_(self) -> str:
        k, formula, sign = self.k, r"\ddots", "-"
        for j in reversed(range(min(len(k), LATEX_LEVELS))):
            degree = k[j - 1] + k[j] + 2 if j else k[0]
            v = self.v[j]
            negative = is_number(v) and v < 0
            top = monomial_text(-v if j and negative else v, degree, latex=True, short=True)
            bottom = polynomial_text([1, *self.u[j]], latex=True, short=True)
            formula = rf"\cfrac{{{top}}}{{{bottom} {sign} {formula}}}"
            sign = "+" if negative else "-"
        return display_math(formula, self.modulus)


@dataclass(frozen=True)
class JFraction:
    """The first n levels of the J-fraction of a power series, as in §2.2 of the paper:

        v_0 / (1 + u_1 x - v_1 x^2 / (1 + u_2 x - ...)).

    `u` is (u_1, ..., u_n) and `v` is (v_0, ..., v_(n-1)), none of the latter zero. The levels fix
    the first 2n terms of the series, and conversely. Expanding them costs about what finding them
    did.

    >>> motzkin = JFraction(u=[-1, -1, -1], v=[1, 1, 1])
    >>> motzkin.terms()
    [1, 1, 2, 4, 9, 21]
    >>> print(motzkin.approximant())
    (1 - 2*x) / (1 - 3*x + x^2 + x^3)
    """

    u: Sequence[Number]
    v: Sequence[Number]
    modulus: int | None = None

    def __post_init__(self) -> None:
        u = tuple(self.u)
        field, values = coerce([*u, *self.v], self.modulus)
        object.__setattr__(self, "u", tuple(values[: len(u)]))
        _set_v(self, values[len(u) :], field)

    @property
    def precision(self) -> int:
        """How many terms of the series these levels determine."""
        return 2 * len(self.u)

    def approximant(self) -> RationalFunction:
        """The n-th approximant J_n, which is the Padé approximant [n-1/n]."""
        return self._as_hfraction().approximant()

    def terms(self, count: int | None = None) -> list[Number]:
        """The first `count` terms of the series, by default the 2n that the levels determine."""
        return self._as_hfraction().terms(count)

    def to_json(self) -> dict[str, Any]:
        """What the command prints with --json, and reads back with --expand."""
        return {
            "version": FORMAT_VERSION,
            "u": numbers_json(self.u),
            "v": numbers_json(self.v),
            "modulus": self.modulus,
        }

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_latex_(self) -> str:
        shown = JFraction(self.u[:LATEX_LEVELS], self.v[:LATEX_LEVELS], self.modulus)
        return shown._as_hfraction()._repr_latex_()

    def _as_hfraction(self) -> HFraction:
        return HFraction([(entry,) for entry in self.u], self.v, self.modulus)


@dataclass(frozen=True)
class SFraction:
    """The first n levels of the Stieltjes fraction of a power series,

        c_0 / (1 - c_1 x / (1 - c_2 x / (1 - ...))).

    `c` is (c_1, ..., c_n), and `c0` is the first term. They fix the first n + 1 terms of the
    series, and conversely. The fraction ends at a c_j that is zero.

    >>> SFraction([1, 1, 2, 2]).terms()
    [1, 1, 2, 6, 24]
    """

    c: Sequence[Number]
    c0: Number = 1
    modulus: int | None = None

    def __post_init__(self) -> None:
        field, (first, *rest) = coerce([self.c0, *self.c], self.modulus)
        if first == 0:
            raise InputError(_NO_FIRST_TERM)
        object.__setattr__(self, "c", tuple(rest))
        object.__setattr__(self, "c0", first)
        object.__setattr__(self, "modulus", field.modulus)

    @property
    def precision(self) -> int:
        """How many terms of the series these levels determine."""
        return len(self.c) + 1

    def approximant(self) -> RationalFunction:
        """The rational function that the fraction equals if it stops after these levels."""
        field, (first, *rest) = coerce([self.c0, *self.c], self.modulus)
        # The contraction: u_(j+1) = -c_(2j) - c_(2j+1) and v_j = c_(2j-1)·c_(2j), with 0 for c_0.
        c = [field.scalar(x) for x in [0, *takewhile(lambda x: x != 0, rest), 0]]
        u = [field.number(-c[j] - c[j + 1]) for j in range(0, len(c) - 1, 2)]
        v = [field.number(c[j - 1] * c[j]) for j in range(2, len(c) - 1, 2)]
        return JFraction(u, [first, *v], self.modulus).approximant()

    def terms(self, count: int | None = None) -> list[Number]:
        """The first `count` terms of the series, by default the n + 1 that the levels determine."""
        return _determined_terms(self, count)

    def to_json(self) -> dict[str, Any]:
        """What the command prints with --json, and reads back with --expand."""
        first, *rest = numbers_json([self.c0, *self.c])
        return {"version": FORMAT_VERSION, "c": rest, "c0": first, "modulus": self.modulus}

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_latex_(self) -> str:
        shown = list(takewhile(lambda x: x != 0, self.c[:LATEX_LEVELS]))
        bottom = "1" if 0 in self.c[: len(shown) + 1] else r"1 - \ddots"
        for c in reversed(shown):
            sign, size = ("+", -c) if is_number(c) and c < 0 else ("-", c)
            top = monomial_text(size, 1, latex=True, short=True)
            bottom = rf"1 {sign} \cfrac{{{top}}}{{{bottom}}}"
        top = monomial_text(self.c0, 0, latex=True, short=True)
        return display_math(rf"\cfrac{{{top}}}{{{bottom}}}", self.modulus)


def _determined_terms(fraction: HFraction | SFraction, count: int | None) -> list[Number]:
    count = fraction.precision if count is None else as_count(count, "the number of terms")
    if count > fraction.precision:
        raise PrecisionError(
            f"these levels determine only {fraction.precision} terms; ask for no more, or use "
            "approximant().terms(count) for the fraction that stops here"
        )
    return fraction.approximant().terms(count)


def _set_v(fraction: HFraction | JFraction, v: list[Number], field: Domain) -> None:
    if len(v) != len(fraction.u):
        raise InputError(
            f"u has {len(fraction.u)} entries and v has {len(v)}; give u_1..u_n and v_0..v_(n-1)"
        )
    if 0 in v:
        raise InputError(f"v_{v.index(0)} is zero; end the fraction before that level")
    object.__setattr__(fraction, "v", tuple(v))
    object.__setattr__(fraction, "modulus", field.modulus)


def jfraction(
    terms: Sequence[Number],
    n: int | None = None,
    *,
    modulus: int | None = None,
    progress: Progress = silent,
) -> JFraction:
    """The first n levels of the J-fraction. They take 2n terms, and exist if H_1..H_n are not 0.

    >>> jfraction([1, -1, -1, 1, -1, 1], 3)
    JFraction(u=(1, -1, 1), v=(1, -2, 1), modulus=None)
    """
    n = len(terms) // 2 if n is None else as_count(n, "the number of levels")
    require_terms(len(terms), 2 * n, f"level {n} of a J-fraction")
    field, used = coerce(terms[: 2 * n], modulus)
    digits = digits_of(used, field, progress)
    v = [field.number(digit) for digit in digits[::2]]
    if 0 in v:
        order = v.index(0) + 1
        raise InputError(
            f"H_{order} = 0 {field_text(field.modulus)}, so the J-fraction has no level {order}; "
            "use hfraction, as the H-fraction always exists"
        )
    return JFraction([field.number(-digit) for digit in digits[1::2]], v, field.modulus)


def sfraction(
    terms: Sequence[Number], *, modulus: int | None = None, progress: Progress = silent
) -> SFraction:
    """The levels of the S-fraction that the terms determine, by undoing its contraction.

    >>> sfraction([1, 1, 2, 6, 24]).c, sfraction([3, 6, 12, 24]).c
    ((1, 1, 2, 2), (2, 0, 0))
    """
    field, used = coerce(terms, modulus)
    if used[0] == 0:
        raise InputError(_NO_FIRST_TERM)
    c: list[Number] = []
    last = field.scalar(0)
    for j, digit in watched(enumerate(digits_of(used, field, progress)[1:], 1)):
        last = digit - last if j % 2 else digit / last
        c.append(field.number(last))
        if c[-1] == 0:
            break
    found = SFraction(c + [0] * (len(used) - 1 - len(c)), used[0], field.modulus)
    if len(c) < len(found.c) and found.terms() != used:
        raise InputError(
            f"c_{len(c)} = 0 {field_text(field.modulus)} and the series does not end there, so the "
            f"S-fraction has no level {len(c) + 1}; use hfraction, as the H-fraction always exists"
        )
    return found


def hfraction(
    terms: Sequence[Number],
    n: int | None = None,
    *,
    modulus: int | None = None,
    progress: Progress = silent,
) -> HFraction:
    """The first n levels of the H-fraction, by default all that the terms determine in full.

    >>> hfraction([0, 1, 1, 0, 1, 0, 0])
    HFraction(u=((-1, 1), (Fraction(3, 2),)), v=(1, 2), modulus=None)
    """
    n = None if n is None else as_count(n, "the number of levels")
    field, used = coerce(terms, modulus)
    digits = digits_of(used, field, progress)
    u, v = read_levels(digits, field)
    found = len(u) if sum(map(len, u)) * 2 <= len(terms) else len(u) - 1
    if n is not None and n > found:
        raise _too_few_levels(len(terms), [len(entry) for entry in u], found, n)
    n = found if n is None else n
    return HFraction(u[:n], v[:n], field.modulus)


def read_levels(digits: Sequence[Scalar], field: Domain) -> tuple[list[list[Number]], list[Number]]:
    """u and v of each level whose v is known. Zeros stand for what is unknown of the last u."""
    u, v = [], []
    for k, t in watched(levels(digits)):
        known = [field.number(-digit) for digit in digits[t + 1 : t + k + 2]]
        u.append(known + [0] * (k + 1 - len(known)))
        v.append(field.number(digits[t]))
    return u, v


def _too_few_levels(count: int, sizes: list[int], found: int, n: int) -> PrecisionError:
    used = 2 * sum(sizes)
    # Digits after the last level are zeros, and each adds one to the k of the next.
    needed = used + 2 * max(count - used, 0) * (n > len(sizes)) + 2 * (n - len(sizes))
    ending = ", where it may end, as it does for a rational series" if count > used else ""
    return PrecisionError(
        f"level {n} of this H-fraction needs at least {needed} terms; the first {count} determine "
        f"it up to level {found}{ending}; ask for fewer levels or give more terms"
    )
