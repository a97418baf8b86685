"""The terms of a linear Mahler equation of order 1, from the digits of their indices."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.roots import Root
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import digits, explore
from apwen_sym.sequences.uniform import UniformForm

# Over Q most orbits are infinite, so the search gives up much sooner.
MAX_WORK = {"Q": 10**5, "GF(p)": 10**6}

# The coefficients of A and B in the series A·f + B.
State = tuple[tuple[Number, ...], tuple[Number, ...]]
_WHOLE: State = (1,), ()


@dataclass(frozen=True)
class Recursion:
    """f(x) = factor·f(x^base) + rest with f(0) = first, for polynomials `factor` and `rest`.

    The terms of A·f + B at the indices d, d + base, d + 2·base, ... form a series of the same kind,
    whose A and B are of bounded degree. So the digits of an index lead to its term.
    """

    domain: Domain
    base: int
    factor: Polynomial
    rest: Polynomial
    first: Number

    @classmethod
    def of(cls, root: Root) -> Recursion | None:
        """The equation of the root in that form, if it has it."""
        rows, arguments = root.equation.coefficients, root.equation.arguments
        if len(arguments) != 1 or not rows.keys() <= {(1, 0), (0, 1), (0, 0)}:
            return None
        (sign, base), zero = arguments[0], root.domain.polynomial([])
        if sign < 0 or len(rows[1, 0]) > 1:
            return None
        factor, rest = (rows.get(e, zero) * (-1 / rows[1, 0][0]) for e in ((0, 1), (0, 0)))
        return cls(root.domain, base, factor, rest, root.prefix(1)[0])

    def term(self, n: int) -> Number:
        state = _WHOLE
        for digit in digits(n, self.base):
            a, b = self._spread(state)
            state = a[digit :: self.base], b[digit :: self.base]
        return self._output(state)

    def automaton(self) -> UniformForm | None:
        """Modulo a prime there is always one. Over Q, None unless a small one turns up."""
        if self.domain.parameters:
            return None
        limit = MAX_WORK["GF(p)" if self.domain.modulus else "Q"]
        work = count(0, 20 + self.base + len(self.factor) + len(self.rest))

        def following(state: State) -> list[State]:
            if next(work) > limit:
                raise GrowthError(
                    f"the automaton of the series in base {self.base} passed the limit of "
                    f"{limit:,} steps"
                )
            a, b = self._spread(state)
            return [(_cut(a[d :: self.base]), _cut(b[d :: self.base])) for d in range(self.base)]

        try:
            states, rows = explore(_WHOLE, following)
        except GrowthError:
            if self.domain.modulus is None:
                return None
            raise
        return UniformForm.of(rows, map(self._output, states), "lsd")

    def _spread(self, state: State) -> State:
        """A·f + B as a multiple of f(x^base) and a polynomial."""
        a, b = map(self.domain.polynomial, state)
        return self.domain.coefficients(a * self.factor), self.domain.coefficients(
            a * self.rest + b
        )

    def _output(self, state: State) -> Number:
        a, b = (self.domain.polynomial(part[:1]) for part in state)
        number: Number = self.domain.terms(a * self.domain.polynomial([self.first]) + b, 1)[0]
        return number


def _cut(coefficients: tuple[Number, ...]) -> tuple[Number, ...]:
    n = len(coefficients)
    while n and not coefficients[n - 1]:
        n -= 1
    return coefficients[:n]
