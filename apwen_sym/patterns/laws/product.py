"""H_(n+T) H_(n-T) = R(n) H_n^2, with an R for each class of n modulo T, and with H_0 = 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice, pairwise
from math import log10

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.numbers import WORD_PRIME, Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.algebra.printing import number_text, times_text
from apwen_sym.errors import PrecisionError
from apwen_sym.patterns.interpolation import limit, rational_through
from apwen_sym.patterns.laws.base import (
    MAX_LISTED,
    MAX_VALUE_DIGITS,
    MAX_WORK,
    Fit,
    Law,
    too_large,
)
from apwen_sym.patterns.theorem import initial_values, multiple_text, weight_text
from apwen_sym.support.context import checkpoint
from apwen_sym.support.wrapping import Display

# A fit tries these steps, and takes the last so many orders of each class.
_STEPS, _POINTS = (1, 2, 3, 4), 40


@dataclass(frozen=True)
class Product(Law):
    """R(n) is `base`^n times one of `functions`, which are rational in the parameter "n"."""

    kind, KEYS, indirectness = "product", ("step", "ratios", "from_order", "initial"), 1

    field: Domain
    functions: tuple[Scalar, ...]
    initial: tuple[Number, ...]
    base: Number = 1

    @property
    def step(self) -> int:
        return len(self.functions)

    @property
    def from_order(self) -> int:
        return len(self.initial) - self.step + 1

    @property
    def ratios(self) -> tuple[str, ...]:
        power = "".join(weight_text(self.base, "n"))
        return tuple(times_text(number_text(f), power) for f in self.functions)

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        for step in _STEPS if field.modulus is None and all(values) else ():
            orders = range(step, len(h) - step)
            ratios = {n: h[n + step] / h[n] * h[n - step] / h[n] for n in orders[-_POINTS * step :]}
            # A residue may have a denominator of zero, and then there is no guess.
            with suppress(ZeroDivisionError):
                if len(ratios) > 2 * step and (law := _through(ratios, step)):
                    n = orders[-1]
                    while n >= step and law._holds(h, n):
                        n -= 1
                    law = replace(law, initial=tuple(values[: n + step]))
                    size = max(len(top) + len(bottom) - 1 for top, bottom in law._polynomials)
                    yield Fit(law, n + step + size * step + (law.base != 1), step)

    @cached_property
    def _polynomials(self) -> list[tuple[Polynomial, Polynomial]]:
        return [in_n(function, self.field) for function in self.functions]

    def _ratio(self, n: int) -> Scalar | None:
        top, bottom = (p(self.field.scalar(n)) for p in self._polynomials[n % self.step])
        return None if bottom == 0 else top / bottom * self.field.scalar(self.base) ** n

    def _holds(self, h: Sequence[Scalar], n: int) -> bool:
        return bool(h[n + self.step] / h[n] * h[n - self.step] / h[n] == self._ratio(n))

    def _class_of(self, order: int) -> Iterator[Scalar]:
        """H_order, H_(order+T), ..., where that is one of the last T initial values."""
        h = [self.field.scalar(x) for x in (1, *self.initial)]
        # Zeros come only from a fraction that ends, and then they go on.
        value, quotient = h[order], h[order] / h[order - self.step] if h[order] else h[order]
        for n in count(order, self.step):
            checkpoint()
            yield value
            if value and (ratio := self._ratio(n)) is None:
                raise PrecisionError(f"the ratio has a pole at n = {n}")
            quotient *= ratio if value else 0
            value *= quotient

    def at(self, n: int) -> Number:
        if n <= len(self.initial):
            return self.initial[n - 1]
        if n > MAX_LISTED:
            raise too_large(f"takes more than {MAX_LISTED:,} steps of the recurrence")
        steps, place = divmod(n - self.from_order, self.step)
        for i, value in enumerate(islice(self._class_of(self.from_order + place), steps + 1)):
            # Once the values are long, suppose that their digits grow in proportion to the order.
            if i and self.field == Q and (bits := value.height_bits()) > 10**4:
                digits = bits * log10(2) * steps / i
                if digits > MAX_VALUE_DIGITS or digits * steps > MAX_WORK:
                    raise too_large(
                        f"takes {steps:,} steps on numbers of {digits:.0e} digits or more"
                    )
        return self.field.number(value)

    def first(self, count: int) -> list[Number]:
        classes = [self._class_of(self.from_order + j) for j in range(self.step)]
        later = (next(classes[i % self.step]) for i in range(count - self.from_order + 1))
        return [*self.initial[: self.from_order - 1], *map(self.field.number, later)][:count]

    def conclusion(self) -> Iterator[str]:
        step = self.step
        yield f"Then, for all $n >= {self.from_order}$,"
        for j, ratio in enumerate(self.ratios):
            if step > 1:
                yield f"if $n mod {step} = {j}$,"
            end = "," if j < step - 1 else "."
            yield Display(f"H_(n+{step})*H_(n-{step}) = {multiple_text(ratio, 'H_n^2')}{end}")
        yield from initial_values([1, *self.initial], first=0)


def in_n(function: Scalar, field: Domain) -> tuple[Polynomial, Polynomial]:
    """The numerator and the denominator, as polynomials in n over a field that holds the rest."""
    own, parts = function.field, []
    place, one = own.parameters.index("n"), {(0,) * len(own.parameters): 1}
    for part in (function.top, function.bottom):
        total = field.polynomial([])
        for e, c in own.unpack(part).items():
            rest = own.quotient({(*e[:place], 0, *e[place + 1 :]): c}, one)
            total += field.polynomial([rest if field.parameters else c]).left_shift(e[place])
        parts.append(total)
    return parts[0], parts[1]


def _through(ratios: dict[int, Scalar], step: int) -> Product | None:
    """The law that these ratios suggest. A prime rules out most, at little cost."""
    word, field, base = Domain(WORD_PRIME), domain_of(["n"]), Q.scalar(1)
    residues = [word.scalar(int(x.p)) / word.scalar(int(x.q)) for x in ratios.values()]
    if step == 1 and rational_through(residues, word, 1) is None:
        if limit([y / x for x, y in pairwise(residues)], word) is None:
            return None
        if not (base := limit([y / x for x, y in pairwise(ratios.values())], Q)):
            return None
    functions = {}
    for j, start in enumerate(list(ratios)[:step]):
        if base == 1 and rational_through(residues[j::step], word, 1) is None:
            return None
        column = [ratios[n] / base**n for n in list(ratios)[j::step]]
        if (found := rational_through(column, Q, 1)) is None:
            return None
        m = (field.scalar("n") - start) / step
        top, bottom = (field.convert(part, Q)(m) for part in found)
        functions[start % step] = top / bottom
    return Product(Q, tuple(functions[j] for j in range(step)), (), Q.number(base))
