"""Sequences whose terms hold parameters, and their Hankel determinants."""

from __future__ import annotations

import re
import unicodedata
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from typing import Any, NoReturn

from apwen_sym.errors import InputError, PrecisionError
from apwen_sym.hankel.field import Number, residues
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import Term
from apwen_sym.series.closed_forms import Formulas
from apwen_sym.series.factoring import SORTABLE, over_integers
from apwen_sym.series.formula import format_polynomial
from apwen_sym.series.parameters import Expansions, Parameters, Ratio, field_of, words
from apwen_sym.series.rings import Ring
from apwen_sym.support.integers import as_integer, format_integer
from apwen_sym.support.markup import latex_text
from apwen_sym.support.progress import Progress, silent
from apwen_sym.syntax.grammar import GREEK
from apwen_sym.syntax.tree import Node, Product

MAX_TERMS = 1000

# The coefficients of a polynomial in the parameters, by tuple of exponents.
Factor = tuple[tuple[tuple[int, ...], int], ...]


@dataclass(frozen=True)
class Factored:
    """`constant` times powers of irreducible polynomials in `parameters`. Some may be negative."""

    constant: Number
    factors: tuple[tuple[Factor, int], ...]
    parameters: tuple[str, ...]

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

    def latex(self) -> str:
        """The same for LaTeX's mathematics mode."""
        text = re.sub(r"[^\W\d]\w*", lambda name: _latex_name(name[0]), str(self))
        return re.sub(r"\^([0-9]+)", r"^{\1}", text).replace("*", " ")

    def _powers(self, sign: int) -> list[str]:
        powers = []
        for factor, e in self.factors:
            if e * sign > 0:
                text = format_polynomial(dict(factor), self.parameters)
                text = text if len(factor) == 1 else f"({text})"
                powers.append(text if abs(e) == 1 else f"{text}^{abs(e)}")
        return powers


def _latex_name(name: str) -> str:
    stem = name.rstrip("_0123456789")
    index = name[len(stem) :].replace("_", "")
    if len(stem) == 1 and "α" <= stem <= "ω":
        stem = unicodedata.name(stem).split()[-1].lower().replace("lamda", "lambda")
    if re.fullmatch(GREEK, stem):
        stem = f"\\{stem}"
    elif len(stem) > 1:
        stem = rf"\mathit{{{latex_text(stem)}}}"
    return f"{stem}_{{{index}}}" if index else stem


class Parametric(Seq):
    """Terms that are rational functions of `parameters`. They are no letters, so only
    `determinants` can read them.
    """

    parameters: tuple[str, ...]

    @abstractmethod
    def moments(self, field: Parameters, n: int) -> list[Ratio]:
        """The first n terms."""

    def chunks(self) -> NoReturn:
        raise InputError(
            f"the terms hold the parameter {self.parameters[0]}, and only Hankel determinants can "
            "be taken of such terms; give it a value"
        )

    def residues(self, modulus: int) -> Seq:
        return self

    def __repr__(self) -> str:
        return f"<a sequence in the parameters {', '.join(self.parameters)}>"

    def first(self, n: int) -> list[Factored]:
        """The first n terms, factored."""
        field = field_of(self.parameters)
        return [_factored(term, field, None) for term in self.moments(field, n)]


class ParametricTerms(Parametric):
    def __init__(self, trees: Sequence[Node], parameters: Sequence[str]) -> None:
        self._trees, self.parameters = tuple(trees), tuple(parameters)

    @property
    def length(self) -> int:
        return len(self._trees)

    def moments(self, field: Parameters, n: int) -> list[Ratio]:
        if n > self.length:
            raise PrecisionError(f"{n} terms are needed, but the sequence has only {self.length}")
        return [field.evaluate(tree) for tree in self._trees[:n]]

    def __str__(self) -> str:
        return ",".join(map(str, self.first(self.length)))


class ParametricFormula(Parametric):
    def __init__(self, tree: Node, text: str, variable: str, parameters: Sequence[str]) -> None:
        self._tree, self._text, self._variable = tree, text, variable
        self.parameters = tuple(parameters)
        self.moments(field_of(parameters), 1)

    @property
    def notes(self) -> tuple[str, ...]:
        kind = "is a parameter" if len(self.parameters) == 1 else "are parameters"
        return (
            f"the series is in powers of {self._variable}; {', '.join(self.parameters)} {kind}",
        )

    def moments(self, field: Parameters, n: int) -> list[Ratio]:
        # No exact test for 0 is at hand, so a sum that cancels for too long meets a limit.
        formulas = Formulas(Expansions(field), self._variable, lambda parts: False)
        series = formulas.power_series(self._tree)
        unit = series.unit(max(n - series.order, 1))
        return [unit[i - series.order] if i >= series.order else field.number(0) for i in range(n)]

    def __str__(self) -> str:
        return f"gf:{self._text}"


def tree_of_term(term: Term) -> Node:
    """A number or a letter as a formula."""
    return Product((term.numerator,), (term.denominator,)) if isinstance(term, Fraction) else term


def with_parameters(sequence: Seq) -> Parametric | None:
    """The sequence, if it holds parameters. The named letters of a finite one are taken as such."""
    if isinstance(sequence, Parametric):
        return sequence
    if (sequence.length or MAX_TERMS + 1) > MAX_TERMS:
        return None
    terms = list(sequence)
    names = sorted({term for term in terms if isinstance(term, str)})
    if not names or not all(name.isidentifier() for name in names):
        return None
    return ParametricTerms([tree_of_term(term) for term in terms], names)


def determinants(
    sequence: Parametric,
    n: int,
    *,
    shift: int = 0,
    modulus: int | None = None,
    normalized: bool = False,
    progress: Progress = silent,
) -> list[Factored]:
    """H_1, ..., H_n, factored over Q or modulo a prime. `normalized` divides H_m by 2^(m-1).

    It takes O(n²) products and greatest common divisors of polynomials in the parameters.

    >>> from apwen_sym.syntax.grammar import parse_formula
    >>> bell = ["1", "t", "t^2+t", "t^3+3t^2+t", "t^4+6t^3+7t^2+t"]
    >>> terms = ParametricTerms([parse_formula(term, "t") for term in bell], ["t"])
    >>> [str(value) for value in determinants(terms, 3)]
    ['1', 't', '2*t^3']
    """
    field, ring = field_of(sequence.parameters), Ring(modulus)
    as_integer(modulus or 0, "with parameters, the modulus", limit=SORTABLE)
    count = as_integer(shift + 2 * n - 1, "the number of terms with parameters", limit=MAX_TERMS)
    terms = sequence.moments(field, count)[shift:] if n > 0 else []
    for index, term in enumerate(terms if modulus and not normalized else (), shift):
        if int(term.bottom.content()) % (modulus or 1) == 0:
            raise InputError(
                f"term {index} has no residue modulo {modulus}; choose another modulus"
            )
    values = []
    for m, value in zip(range(n), _walk(field, terms), strict=False):
        value = field.divide(value, field.number(2**m)) if normalized else value
        values.append(_factored(value, field, ring if modulus else None))
        field.note_step(n)
        progress(m + 1, n)
    return values


def _walk(field: Parameters, terms: list[Ratio]) -> Iterator[Ratio]:
    """H_1, H_2, ..., by the levels of the H-fraction, which pass over determinants that are 0.

    The series of a level is scale·a/(b/b_0), for the series a and b, whose terms are polynomials.
    Each a is cleared of its common factor, as that keeps the polynomials small. As with
    subresultants, that factor is mostly the square of the b_0 of the level before.
    """
    common = field.one
    for term in terms:
        common = field.times(common, term.bottom / field.gcd(common, term.bottom))
    a = [field.times(term.top, common / term.bottom) for term in terms]
    b = [field.one] + [0 * field.one] * len(a)
    scale, running, value = Ratio(field.one, common), field.number(1), field.number(1)
    likely = field.one
    while (k := next((i for i, c in enumerate(a) if not c.is_zero()), None)) is not None:
        yield from [field.number(0)] * k
        likely, a = field.divided(a[k:], likely)
        common, a = field.divided(a, a[0])
        for factor in (likely, common, a[0]):
            scale = field.multiply(scale, Ratio(factor, field.one))
        running = field.multiply(running, scale)
        value = field.multiply(value, field.power(running, k + 1))
        value = Ratio(-value.top, value.bottom) if k % 4 in (1, 2) else value
        yield value
        rest, divisor, primitive = b[: len(a)], b[0], b[0] / b[0].content()
        likely = field.times(primitive, primitive)
        for i in range(min(k + 2, len(a))):
            first, lead = field.lowest(rest[i], a[0])
            divisor = field.times(divisor, lead)
            rest[i:] = [
                field.times(lead, r) - field.times(first, c)
                for r, c in zip(rest[i:], a, strict=False)
            ]
        a, b, scale = rest[k + 2 :], a, field.lowest(-field.one, divisor)
    while True:
        yield field.number(0)


def _factored(value: Ratio, field: Parameters, ring: Ring | None) -> Factored:
    value = Ratio(*map(field.sparse, value))
    if ring is not None:
        context, p = ring.context(*field.context.names()), ring.modulus
        tables = ({e: c % p for e, c in part.terms() if c % p} for part in value)
        top, bottom = map(context.from_dict, tables)
        if bottom.is_zero():
            raise InputError(f"one of the values has no residue modulo {p}; drop the modulus")
        value = Ratio(top / (common := top.gcd(bottom)), bottom / common)
    constant, factors = Fraction(1), []
    for sign, part in zip((1, -1), value, strict=True):
        size = len(part) * 20 * (1 if ring else words(part))
        field.spend(len(part) * (size + 4000 * len(field.names)))
        content, found = (
            (0, []) if part.is_zero() else part.factor() if ring else over_integers(part)
        )
        constant *= Fraction(int(content)) ** sign
        factors += [
            (tuple((tuple(map(int, e)), int(c)) for e, c in factor.terms()), sign * int(power))
            for factor, power in found
        ]
    factors.sort(
        key=lambda pair: (len(pair[0]), sum(pair[0][0][0]), [-e for e in pair[0][0][0]], pair)
    )
    number: Number = constant.numerator if constant.denominator == 1 else constant
    if ring is not None and ring.modulus is not None:
        number = residues([number], ring.modulus)[0]
    return Factored(number, tuple(factors), field.names)
