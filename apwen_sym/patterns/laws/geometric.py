"""H_(n+T) = a b^n H_n."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Scalar
from apwen_sym.algebra.printing import number_text
from apwen_sym.patterns.laws.base import Fit, Law, steps_to_try
from apwen_sym.patterns.laws.formula import Formula
from apwen_sym.patterns.theorem import initial_values, multiple_text, weight_text
from apwen_sym.support.wrapping import Display


class Geometric(Formula, Law):
    kind, KEYS = "geometric", ("step", "a", "b", "from_order", "initial")

    @property
    def initial(self) -> tuple[Number, ...]:
        return tuple(self.first(len(self.head) + self.step))

    @classmethod
    def fits(cls, values: Sequence[Number], h: Sequence[Scalar], field: Domain) -> Iterator[Fit]:
        support, one = [n for n in range(1, len(h)) if values[n - 1]], field.polynomial([1])
        for step in steps_to_try(values):
            late = [n for n in support[-step - 3 :] if n + step < len(h)][-3:]
            ratios = [h[n + step] / h[n] for n in late]
            if len(late) < 3 or any(ratio == 0 for ratio in ratios):
                continue
            (_, middle, last), gaps = late, [y - x for x, y in pairwise(late)]
            early, rise = ratios[1] / ratios[0], ratios[2] / ratios[1]
            if max(gaps) > step or early ** gaps[1] != rise ** gaps[0]:
                continue
            roots = [root for root, _ in (one.left_shift(last - middle) - rise).roots()]
            for b in sorted(roots, key=lambda root: (field.number(root) < 0, field.number(root))):
                # One stray value can pass for a huge b, whose weights are costly to form.
                before = [n for n in support if middle - 2 * step <= n < late[0]][-1:]
                if any(h[n + step] * b ** (last - n) != ratios[2] * h[n] for n in before):
                    continue
                a = ratios[2] / b**last
                law = cls.through(field, a, b, h[-step:], len(h) - step).after(values)
                if len(used := [n for n in support if n > len(law.head)][:2]) == 2:
                    yield Fit(law, used[1] + step, step)

    def conclusion(self) -> Iterator[str]:
        right = multiple_text(number_text(self.a), "*".join([*weight_text(self.b, "n"), "H_n"]))
        yield f"Then, for all $n >= {self.from_order}$,"
        yield Display(f"H_(n+{self.step}) = {right}.")
        yield from initial_values(self.initial)
