"""H_n = P_(n mod T)(n), perhaps times a weight."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import ClassVar

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial, Scalar
from apwen_sym.algebra.printing import number_text, sum_text, times_text
from apwen_sym.patterns.interpolation import differences, polynomial_through
from apwen_sym.patterns.laws.base import Fit, Law, steps_to_try
from apwen_sym.patterns.laws.formula import Formula
from apwen_sym.patterns.theorem import initial_values, weight_text
from apwen_sym.support.wrapping import Display

MAX_DEGREE = 60


class ScaledQuasiPolynomial(Formula, Law):
    """It is proved for some series, and never fitted."""

    kind = "scaled-quasi-polynomial"
    KEYS: ClassVar[tuple[str, ...]] = ("step", "a", "b", "polynomials", "from_order", "initial")

    @property
    def polynomials(self) -> tuple[tuple[Number, ...], ...]:
        return tuple(map(self.field.coefficients, self.classes))

    @property
    def initial(self) -> tuple[Number, ...]:
        return self.head

    def _shown(self) -> Formula:
        return self

    def conclusion(self) -> Iterator[str]:
        law, field, start = self._shown(), self.field, self.from_order
        step, letter = law.step, "m" if law.step > 1 else "n"
        if step > 1:
            yield f"Then, for every integer $m$ that makes the order at least ${start}$,"
        else:
            yield f"Then, for all $n >= {start}$,"
        for j, polynomial in enumerate(law.classes):
            weights = [
                *weight_text(field.number(law.times * law.base**j), letter),
                *weight_text(field.number(law.base**step), f"({letter}({letter}-1)/2)"),
            ]
            right = _factored(polynomial, field.polynomial([j, step]), weights, field)
            left = "H_n" if step == 1 else f"H_({step}m{f'+{j}' * (j > 0)})"
            yield Display(f"{left} = {right.replace('x', letter)}{',' if j < step - 1 else '.'}")
        yield from initial_values(law.head)


class QuasiPolynomial(ScaledQuasiPolynomial):
    kind, KEYS = "quasi-polynomial", ("step", "polynomials", "from_order", "initial")

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        if field.modulus is not None and field.modulus <= len(values):
            return  # Modulo a small prime a polynomial is periodic.
        for step in steps_to_try(values):
            classes = [field.polynomial([])] * step
            for n in range(len(h) - step, len(h)):
                column = h[n:0:-step][: MAX_DEGREE + 4]
                tries = (differences(column, spare) for spare in (3, 2, 1))
                if (leading := next((d for d in tries if d is not None), None)) is None:
                    break
                classes[n % step] = polynomial_through(n, -step, leading, field)
            else:
                if (degree := max(p.degree() for p in classes)) > 0:
                    law = cls(field, h[0], h[0], tuple(classes)).after(values)
                    yield Fit(law, len(law.head) + step * (degree + 1), step)

    def _shown(self) -> Formula:
        """With half the step and a sign, where that is the same."""
        halved = self.step % 2 == 0 and self.regrouped(self.step // 2, -self.times, self.base)
        return halved or self


def _factored(outer: Polynomial, inner: Polynomial, weights: list[str], field: Domain) -> str:
    polynomial = inner * 0
    for coefficient in outer.coeffs()[::-1]:
        polynomial = polynomial * inner + coefficient
    if polynomial.is_zero():
        return "0"
    content, factors = polynomial.factor()
    rows = sorted((p.degree(), field.coefficients(p)[::-1], e) for p, e in factors)
    parts: list[str] = []
    for degree, row, exponent in rows:
        powers = ("" if i == 0 else "x" if i == 1 else f"x^{i}" for i in range(degree, -1, -1))
        text = sum_text(
            [times_text(number_text(c), x) for c, x in zip(row, powers, strict=True) if c]
        )
        parts.append((f"({text})" if " " in text else text) + f"^{exponent}" * (exponent > 1))
    constant = number_text(field.number(content))
    if constant == "1" and not weights and len(parts) == 1 and parts[0].endswith(")"):
        return parts[0][1:-1]
    return times_text(constant, "*".join([*weights, *parts]))
