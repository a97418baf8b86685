"""Functions of an index k that are sums of terms c·k^d·b^k, with rational c and b."""

from __future__ import annotations

from fractions import Fraction

from apwen_sym.errors import InputError
from apwen_sym.syntax.tree import Algebra, Exponential, Node

_MAX_TERMS, _MAX_BITS = 32, 4096

# The coefficients c, none of them 0, by b and d.
ClosedForm = dict[tuple[Fraction, int], Fraction]
CONSTANT = Fraction(1), 0


def closed_form(tree: Node, index: str) -> ClosedForm | None:
    """The tree as such a sum, if it plainly is one.

    >>> closed_form(Exponential(2, "k"), "k")
    {(Fraction(2, 1), 0): Fraction(1, 1)}
    """
    try:
        return ClosedForms(index).evaluate(tree)
    except InputError:
        return None


def value_at(form: ClosedForm, k: int) -> Fraction:
    return sum((c * k**d * b**k for (b, d), c in form.items()), Fraction(0))


class ClosedForms(Algebra[ClosedForm]):
    """The index stands for k + `shift`."""

    def __init__(self, index: str, shift: int = 0) -> None:
        self._index, self._shift = index, shift

    def number(self, value: int | Fraction) -> ClosedForm:
        return self.add([{CONSTANT: Fraction(value)}])

    def variable(self, name: str) -> ClosedForm:
        if name != self._index:
            raise InputError(f"{name} is not the index")
        return self.add([{(Fraction(1), 1): Fraction(1)}, self.number(self._shift)])

    def add(self, terms: list[ClosedForm]) -> ClosedForm:
        total: ClosedForm = {}
        for key, c in (pair for term in terms for pair in term.items()):
            total[key] = total.get(key, 0) + c
        numbers = [*total.values(), *(b for b, _ in total)]
        bits = [(number.numerator * number.denominator).bit_length() for number in numbers]
        if max([len(total), *(d for _, d in total)]) > _MAX_TERMS or max([0, *bits]) > _MAX_BITS:
            raise InputError("the closed form is too large")
        return {key: c for key, c in total.items() if c}

    def multiply(self, a: ClosedForm, b: ClosedForm) -> ClosedForm:
        pairs = [(left, right) for left in a.items() for right in b.items()]
        return self.add([{(r * s, i + j): c * d} for ((r, i), c), ((s, j), d) in pairs])

    def divide(self, a: ClosedForm, b: ClosedForm) -> ClosedForm:
        if len(b) != 1 or any(d for _, d in b):
            raise InputError("the quotient has no closed form")
        return self.multiply(a, {(1 / r, 0): 1 / c for (r, _), c in b.items()})

    def call(self, name: str, arguments: list[ClosedForm]) -> ClosedForm:
        if name != "binomial" or not 0 <= (k := self.whole(arguments[1])) <= _MAX_TERMS:
            raise InputError(f"{name} has no closed form")
        value = self.number(1)
        for j in range(k):
            factor = self.add([arguments[0], self.number(-j)])
            value = self.divide(self.multiply(value, factor), self.number(j + 1))
        return value

    def exponential(self, node: Exponential) -> ClosedForm:
        base, exponent = self.evaluate(node.base), self.evaluate(node.exponent)
        slope = self.whole({CONSTANT: exponent.pop((Fraction(1), 1), Fraction(0))})
        if base.keys() != {CONSTANT}:
            raise InputError("the power has no closed form")
        geometric = {(self.power(base, slope)[CONSTANT], 0): Fraction(1)}
        return self.multiply(geometric, self.power(base, self.whole(exponent)))

    def whole(self, form: ClosedForm) -> int:
        if form.keys() - {CONSTANT} or (value := form.get(CONSTANT, 0)).denominator > 1:
            raise InputError("a whole number is needed")
        return int(value)
