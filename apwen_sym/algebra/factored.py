"""A rational function of parameters as a product of irreducible polynomials, as it is shown."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from apwen_sym.algebra.domain import Domain, Monomials
from apwen_sym.algebra.factoring import factorisation
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import multivariate_text, power_text
from apwen_sym.support.context import checkpoint
from apwen_sym.support.integers import format_integer

# The coefficients of a polynomial in the parameters, by tuple of exponents.
Factor = tuple[tuple[tuple[int, ...], int], ...]


@dataclass(frozen=True)
class Factored:
    """`constant` times powers of irreducible polynomials in `parameters`. Some may be negative."""

    constant: Number
    factors: tuple[tuple[Factor, int], ...]
    parameters: tuple[str, ...]

    @classmethod
    def of(
        cls, top: Monomials, bottom: Monomials, parameters: Sequence[str], modulus: int | None
    ) -> Factored:
        """The quotient of two coprime polynomials, over Q or modulo a prime."""
        checkpoint()
        domain, names = Domain(modulus), [f"t{i}" for i in range(len(parameters))]
        constant, factors = Fraction(1), []
        for sign, part in ((1, top), (-1, bottom)):
            polynomial = domain.multivariate(part, *names)
            content, found = factorisation(polynomial, "lex" if modulus else "deglex")
            constant *= Fraction(content) ** sign
            factors += [(tuple(domain.monomials(f).items()), sign * e) for f, e in found]
        factors.sort(
            key=lambda pair: (len(pair[0]), sum(pair[0][0][0]), [-e for e in pair[0][0][0]], pair)
        )
        return cls(domain.reduce([constant])[0], tuple(factors), tuple(parameters))

    def as_sympy(self) -> Any:
        """The same product, with a plain `Symbol` for each parameter."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self.parameters]

        def term(exponents: tuple[int, ...], c: int) -> Any:
            monomial = sympy.Mul(*map(sympy.Pow, symbols, exponents))
            if c == 1 or not any(exponents):
                return c * monomial
            # This is already its simplest form, which SymPy is slow to confirm.
            return sympy.Mul(c, *sympy.Mul.make_args(monomial), evaluate=False)

        def total(factor: Factor) -> Any:
            # In SymPy's own order, so that it equals the sum that SymPy would be slow to form.
            terms = sorted((term(*pair) for pair in factor), key=cmp_to_key(sympy.Basic.compare))
            terms.sort(key=lambda part: not part.is_Integer)
            return sympy.Add(*terms, evaluate=False)

        powers = [total(f) ** e for f, e in self.factors]
        constant = sympy.Rational(self.constant.numerator, self.constant.denominator)
        if constant not in (1, -1) and len(powers) == 1 and powers[0].is_Add:
            return sympy.Mul(constant, powers[0], evaluate=False)
        return sympy.Mul(constant, *powers)

    def __str__(self) -> str:
        top, bottom = (self._powers(sign) for sign in (1, -1))
        numerator, denominator = self.constant.as_integer_ratio()
        if abs(numerator) != 1 or not top:
            top.insert(0, format_integer(abs(numerator)))
        if denominator > 1:
            bottom.insert(0, format_integer(denominator))
        text = "-" * (numerator < 0) + "*".join(top)
        if bottom:
            return f"{text}/{bottom[0]}" if len(bottom) == 1 else f"{text}/({'*'.join(bottom)})"
        return text[1:-1] if len(top) == 1 and text[0] + text[-1] == "()" else text

    def _powers(self, sign: int) -> list[str]:
        powers = []
        for factor, e in self.factors:
            if e * sign > 0:
                text = multivariate_text(dict(factor), self.parameters)
                powers.append(power_text(text if len(factor) == 1 else f"({text})", abs(e)))
        return powers
