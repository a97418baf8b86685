"""The answer to "how well do rationals approximate f(1/b)?"."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import (
    number_json,
    number_text,
    polynomial_text,
    sum_text,
    times_text,
)
from apwen_sym.algebra.tex import environment
from apwen_sym.patterns.theorem import NOT_REPLAYED, as_latex, as_markdown, values_text
from apwen_sym.support.claims import Claim
from apwen_sym.support.wrapping import Display, theorem_lines

GAP_THEOREM = "gap-theorem"
_SHOWN_GAPS = 4


@dataclass(frozen=True, eq=False, repr=False)
class IrrationalityExponent:
    """Proved bounds on the irrationality exponent of f(1/b), for every b >= 2 not `excluded`.

    `exponent` is their common value if `lower` equals `upper`, and otherwise None. After a
    time-out both are None, for the `reason` given.

    `method` is "gaps" if they come from the determinants up to `orders`, modulo the prime
    `modulus`. Then `gaps` lists pairs of consecutive orders at which H is not 0, and `family`
    those of them that give the lower bound. The methods "apwenian", "quadratic" and "wall" show
    that all gaps are short, so that the exponent is 2. `assumes` has the ids of the statements
    that are used, for `apwen verify`. The last is the theorem of docs/arguments.md.

    >>> from apwen_sym import irrationality_exponent
    >>> found = irrationality_exponent("product:1+2x+x^2;base=3")
    >>> found.exponent, found.family[:3]
    (Fraction(12, 5), ((5, 8), (15, 22), (45, 64)))
    """

    lower: Fraction | None
    upper: Fraction | None
    method: str | None = None
    gaps: tuple[tuple[int, int], ...] = ()
    family: tuple[tuple[int, int], ...] = ()
    modulus: int | None = None
    orders: int | None = None
    assumes: tuple[str, ...] = ()
    certificate: str | None = None
    replayed: bool = False
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _series: FirstOrder | None = None
    _change: tuple[Number, tuple[Number, ...], tuple[Number, ...]] = (1, (), (1,))
    _subject: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        # Otherwise `if irrationality_exponent(...)` would take bounds for a value.
        raise TypeError("the result is not true or false; see whether its .exponent is None")

    @property
    def exponent(self) -> Fraction | None:
        """The exact value, if the bounds meet."""
        return self.lower if self.lower == self.upper else None

    @property
    def verdict(self) -> str:
        """It is "proved" for an exact value, "interval" for bounds that differ, or "undecided"."""
        return "undecided" if self.lower is None else "proved" if self.exponent else "interval"

    @property
    def excluded(self) -> tuple[int, ...]:
        """The integers b >= 2 at which the series may diverge, or a factor vanishes."""
        f = self._series
        return () if f is None else tuple(sorted({*range(2, f.least_b), *f.vanishing}))

    def to_json(self) -> dict[str, object]:
        """What `apwen exponent --json` prints."""
        values = {"lower": self.lower, "upper": self.upper, "exponent": self.exponent}
        return {
            "verdict": self.verdict,
            **{key: value and number_json(value) for key, value in values.items()},
            "method": self.method,
            "gaps": list(map(list, self.gaps)),
            "family": list(map(list, self.family)),
            "modulus": self.modulus,
            "orders": self.orders,
            "excluded": list(self.excluded),
            "equation": self._series and _equation(self._series),
            "assumes": list(self.assumes),
            "replayed": self.replayed,
            "reason": self.reason,
            "notes": list(self.notes),
        }

    def _headline(self) -> str:
        if self.lower is None or self.upper is None:
            return f"undecided: {self.reason}"
        if self.exponent:
            return f"proved: the irrationality exponent is {self.exponent}"
        low, high = math.floor(self.lower * 10**6), math.ceil(self.upper * 10**6)
        return f"interval: the irrationality exponent is from {low / 1e6:.6f} to {high / 1e6:.6f}"

    def _statement(self) -> list[str]:
        if (f := self._series) is None:
            return []
        others = f" other than ${values_text(gone)}$" if (gone := self._vanishing()) else ""
        value = self.exponent or f"at least ${self.lower}$ and at most ${self.upper}$"
        return [
            "Let $f = a_0 + a_1*x + ...$ be the power series over $Q$ with",
            Display(_equation(f)),
            f"whose terms begin ${', '.join(map(number_text, f.terms(max(len(f.head), 6))))}$. "
            f"Then for every integer $b >= {f.least_b}${others}, the number $f(1/b)$ is "
            "irrational, and its irrationality exponent is "
            f"{f'${value}$' if self.exponent else value}.",
        ]

    def _claim(self) -> Claim:
        if self.verdict == "undecided":
            return Claim("undecided", "none", reason=self.reason)
        # Bounds that differ are proved, but must not pass for a proof of a value.
        interval = self._headline().partition(": ")[2]
        return Claim(
            "proved" if self.exponent else "bounded",
            str(self.method),
            self._statement(),
            self._subject,
            self.assumes,
            bound=None
            if self.exponent
            else f"the first {self.orders:,} orders, by which {interval}",
            notes=self.notes,
            certificate=self.certificate,
            replayed=self.replayed,
            heading="Theorem",
        )

    def _vanishing(self) -> list[int]:
        return [b for b in f.vanishing if b >= f.least_b] if (f := self._series) else []

    def _grounds(self) -> list[str]:
        if (f := self._series) is None:
            return []
        lines = self._of_gaps() if self.method == "gaps" else [f"method: {self._of_bounded()}"]
        if f.least_b > 2:
            lines.append(f"excluded: for b < {f.least_b} the series may diverge at 1/b")
        if gone := self._vanishing():
            lines.append(
                f"excluded: for b = {values_text(gone)} the factor of f(x^{f.d}) is 0 at some "
                f"x = 1/b^({f.d}^m), so f(1/b) is rational"
            )
        lines.append(f"assumes: {' and '.join(self.assumes)} (which no person has refereed)")
        if not self.replayed:
            lines.append(NOT_REPLAYED)
        return lines + [f"note: {note}" for note in self.notes]

    def _of_gaps(self) -> list[str]:
        shown = ", ".join(map(str, self.family[:_SHOWN_GAPS]))
        lower = f"the gaps {shown} and their descendants" if shown else "f(1/b) is irrational"
        more = "" if self.exponent else "; more orders narrow it, by -n"
        upper = f"the gaps up to order {self.orders}, modulo {self.modulus}{more}"
        return [f"lower bound: {lower}", f"upper bound: {upper}"]

    def _of_bounded(self) -> str:
        scale, top, bottom = self._change
        rest = polynomial_text(top)
        if len(bottom) > 1:
            rest = f"({rest})" if " " in rest or "/" in rest else rest
            rest += f"/({polynomial_text(bottom)})"
        change = sum_text([times_text(number_text(scale), "g"), *([rest] if top else [])])
        name = "f" if change == "g" else f"g, where f = {change},"
        return {
            "apwenian": f"{name} is apwenian, so none of its determinants is 0",
            "quadratic": f"{name} is quadratic modulo {self.modulus}, so its gaps are bounded",
            "wall": f"{name} has bounded windows modulo {self.modulus}, so its gaps are bounded",
        }[str(self.method)]

    def __str__(self) -> str:
        theorem = theorem_lines(self._statement(), "Theorem")
        return "\n  ".join([self._headline(), *theorem, *self._grounds()])

    def __repr__(self) -> str:
        return f"<IrrationalityExponent {self._headline()}>"

    def latex(self) -> str:
        """A `theorem` environment, with the grounds in comments. It needs amsmath and amssymb."""
        body = as_latex(self._statement())
        return environment("theorem", body, [self._headline(), *self._grounds()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_markdown_(self) -> str | None:
        if self._series is None:
            return None
        return as_markdown(self._statement(), "Theorem", [self._headline(), *self._grounds()])


def _equation(f: FirstOrder) -> str:
    sign = 1 if next(filter(None, f.b)) > 0 else -1
    a, b, c = (polynomial_text(sign * x for x in row) for row in (f.a, f.b, f.c))
    right = [times_text(a, f"f(x^{f.d})"), *([c] if f.c else [])]
    return f"{times_text(b, 'f(x)')} = {sum_text(right)}"
