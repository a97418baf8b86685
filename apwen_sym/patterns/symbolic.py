"""Proofs whose numbers are rational functions: of n for a J-fraction, and of parameters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from math import prod
from operator import mul
from typing import Any

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.polynomials import Polynomial, Scalar, valuation
from apwen_sym.algebra.printing import multivariate_text, number_text
from apwen_sym.certificates.pattern import family, product
from apwen_sym.patterns.laws.base import Law
from apwen_sym.patterns.laws.geometric import Geometric
from apwen_sym.patterns.laws.product import Product, in_n
from apwen_sym.patterns.laws.somos import SOMOS, SomosFour, somos_parameters
from apwen_sym.patterns.proof import FAMILY, HAN, Proof, certificate_text
from apwen_sym.patterns.rounds import width
from apwen_sym.patterns.steps import (
    Level,
    Root,
    State,
    advance,
    is_reduced,
    shifted_equation,
    step_from_terms,
    terms_needed,
)
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.offers import Levels
from apwen_sym.support.wrapping import Display

# A family is followed for so many orders past its first reduced level, and while a level has at
# most so many monomials: the second number if Somos-4 is at hand.
_ORDERS, _MONOMIALS = 12, (60, 8)
_QUOTED, _OPENING_TERMS = 3, (6, 12, 24)


Trail = list[tuple[Level, Any]]
"""Levels, each with the k, v and D of the step that leads to it."""


class SymbolicProof(Proof):
    """`data` is the whole certificate."""

    @property
    def assumes(self) -> tuple[str, ...]:
        return (HAN, SOMOS) if isinstance(self.law, SomosFour) else (HAN,)

    def certificate(self) -> str:
        return certificate_text(self.data)

    def replay(self) -> None:
        (product if isinstance(self.law, Product) else family).replay(self.certificate())


class _Writer:
    """Writes numbers, and polynomials in the variable, as the checker's quotients."""

    def __init__(self, variable: str, parameters: Sequence[str]) -> None:
        self.parameters = parameters
        self.field: Any = domain_of([variable, *parameters])

    def __call__(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return list(map(self, value))
        if hasattr(value, "terms"):
            variable = self.field.scalar(self.field.parameters[0])
            value = self.field.convert(value, value.domain)(variable)
        ratio = self.field.scalar(value)
        parts = map(self.field.unpack, (ratio.top, ratio.bottom))
        return [[(c, *e) for e, c in part.items()] for part in parts]

    def document(self, name: str, law: Law, **entries: Any) -> dict[str, Any]:
        claim = law.claim() | ({"ratios": law.functions} if isinstance(law, Product) else {})
        claim |= {key: self(claim[key]) for key in claim.keys() - {"kind", "step", "from"}}
        head = {"format": f"apwen-{name}", "version": 1, "parameters": self.parameters}
        return head | entries | {"claim": claim}


def _denominators(values: Iterable[Any]) -> tuple[str, ...]:
    """Their irreducible factors that hold parameters."""
    factored = [value.factored for value in values if hasattr(value, "factored")]
    found = (
        multivariate_text(dict(factor), x.parameters)
        for x in factored
        for factor, exponent in x.factors
        if exponent < 0
        and any(p != "n" and i for e, _ in factor for p, i in zip(x.parameters, e, strict=True))
    )
    return tuple(dict.fromkeys(found))


def prove_product(levels: Levels, parameters: Sequence[str]) -> Proof:
    """H_(n+1) H_(n-1) = v_n H_n^2, and so over T steps a product of 2T - 1 levels."""
    (first, formulas), domain = levels.v, domain_of(parameters)
    formulas = formulas[:1] if len(set(formulas)) == 1 else formulas
    step, wide = len(formulas), formulas[0].field

    def level(j: int, point: Scalar, over: Domain) -> Scalar:
        top, bottom = in_n(formulas[j % step], over)
        return over.scalar(0) if top.is_zero() else top(point) / bottom(point)

    ratios = tuple(
        prod(
            level(j + i, wide.scalar("n") + i, wide) ** (step - abs(i))
            for i in range(1 - step, step)
        )
        for j in range(step)
    )
    later = range(len(first), len(first) + 2 * step - 2)
    v = [*map(domain.scalar, first), *(level(n, domain.scalar(n), domain) for n in later)]
    law = Product(domain, ratios, tuple(map(domain.number, accumulate(accumulate(v, mul), mul))))
    write = _Writer("n", parameters)
    data = write.document("product", law, first=write(first), formulas=write(formulas))
    about = [
        "Let $f = a_0 + a_1*x + ...$ be the continued fraction",
        Display("v_0/(1 + u_1*x - v_1*x^2/(1 + u_2*x - v_2*x^2/(1 + ...))),"),
        "in which the $u_n$ are arbitrary, and",
        *(Display(f"v_{n} = {number_text(x)},") for n, x in enumerate(first)),
    ]
    for j, formula in enumerate(formulas):
        where = f" with $n mod {step} = {j}$" if step > 1 else ""
        about += [
            f"and for $n >= {len(first)}${where},",
            Display(f"v_n = {formula}{',' if j < step - 1 else '.'}"),
        ]
    method = "the determinants of a J-fraction are products of its levels"
    excluded = _denominators([*first, *formulas])
    proof = SymbolicProof(Root((), (), 0, None), law, data, method, about=about, excluded=excluded)
    return proof.confirmed()


def _determines_its_root(state: State) -> bool:
    _, b, c = state
    return bool(b[0]) and c.truncate(2).is_zero()


def _cleared(state: State, domain: Any) -> list[Polynomial]:
    """The equation without denominators, which keeps the checker's products short."""
    scale = domain.whole_multiples(
        [domain.scalar(1), *(c for p in state for c in p.terms.values())]
    )[0]
    return [p * scale for p in state]


def _walk(
    state: State, start: Polynomial, count: int, domain: Domain
) -> Iterator[tuple[Level, Any]]:
    """The levels, each with the k, v and D that lead to it, while the known terms last."""
    level = Level(state, 0, domain.scalar(1), domain.scalar(1))
    while True:
        a, b, _ = state
        if _determines_its_root(state) and not a.is_zero():
            count = 2 * valuation(a) + 2
            start = -a.mul_low(domain.inverse(b, count), count)
        if start.is_zero() or count < 2 * (k := valuation(start)) + 2:
            return
        v, pivot = start[k], level.pivot * start[k]
        state, d, start = step_from_terms(state, start, count, domain)
        level = Level(state, level.order + k + 1, advance(level.value, pivot, k), pivot)
        count -= 2 * k + 2
        yield level, (k, v, d)


def _determinants(trail: Iterable[tuple[Level, Any]], last: int | None = None) -> list[Scalar]:
    values: list[Scalar] = []
    for level, (k, _, _) in trail:
        values += [level.value * 0] * k + [level.value]
        if last and len(values) >= last:
            break
    return values


def _walked_to(first: Level, domain: Domain, n: int) -> Scalar:
    """H_n from the steps, which zeros do not stop."""
    m = n - first.order
    values = _determinants(_walk(first.state, domain.polynomial([]), 0, domain), m)
    return first.value * first.pivot**m * values[m - 1]


def _recurrence(trail: Trail, domain: Domain) -> tuple[Law, Level] | None:
    """The geometric law, if the last equation is that of an earlier level, and that level."""
    last, h = trail[-1][0], _determinants(trail)
    for start, _ in trail[:-1] if is_reduced(last.state) else ():
        if all((p - q).is_zero() for p, q in zip(start.state, last.state, strict=True)):
            b = last.pivot / start.pivot
            a = last.value / start.value / b**start.order
            law = Geometric.through(domain, a, b, h[start.order - 1 : -1], start.order)
            return law.after(h), start
    return None


def _somos(first: Level, trail: Trail, domain: Domain) -> tuple[Law, Level]:
    low, middle, high = first.state
    numbers = somos_parameters(-low[0], -low[1], middle[1], middle[2], high[2], high[3])
    law = SomosFour(domain, 4, numbers, (), partial(_walked_to, first, domain))
    return law.after(_determinants(trail)[: first.order + 3]), first


def _family_law(
    state: State, start: Polynomial, count: int, least: int, domain: Domain
) -> tuple[tuple[Law, Level], Trail] | None:
    """The law and the level from which it is proved, and steps to at least the order `least`."""
    one, trail, found = domain.scalar(1), Trail(), None
    first = Level(state, 0, one, one) if _determines_its_root(state) else None
    for level, step in _walk(state, start, count, domain):
        trail.append((level, step))
        found = found or _recurrence(trail, domain)
        first = first or (level if is_reduced(level.state) else None)
        if first is None or level.order < max(least, first.order + 3):
            continue
        size = sum(len(c.top) for c in level.state[0].terms.values())
        elliptic, late = width(first.state) <= 2, level.order > first.order + _ORDERS
        if found or late or size > _MONOMIALS[elliptic]:
            if found or not elliptic:
                return None if found is None else (found, trail)
            # The checker reads the last determinant off the last equation.
            steps = sum(x.order < max(least, first.order + 2) for x, _ in trail) + 1
            return _somos(first, trail, domain), trail[:steps]
    return None


def prove_family(source: Seq, equation: Equation, shift: int) -> Proof | None:
    """A geometric law if the equation recurs, and otherwise Somos-4 if its degrees are low."""
    domain = domain_of(source.parameters)
    count = max(terms_needed(equation.rows, domain), _QUOTED, shift)
    for more in _OPENING_TERMS:
        terms = domain.reduce(source.array(count + more).tolist())
        root = Root(equation.rows, tuple(terms[:count]), shift, None)
        state, start = shifted_equation(root, terms, domain)
        if found := _family_law(state, start, len(terms) - shift, (count - shift + 1) // 2, domain):
            break
    else:
        return None
    ((law, level), trail), write = found, _Writer("x", source.parameters)
    steps = [
        {"k": k, "v": write(v), "d": write(d), "equation": write(_cleared(x.state, domain))}
        | {"pivot": write(x.pivot), "value": write(x.value)}
        for x, (k, v, d) in trail
    ]
    _, b, c = rows = list(map(domain.polynomial, equation.rows))
    data = write.document(
        "family",
        law,
        equation=write(rows),
        terms=write(root.terms),
        shift=shift,
        steps=steps,
        order=level.order,
    )
    # Each later term is found by dividing by the lowest coefficient of B + 2Cf.
    radical, claim = b + c * domain.polynomial(root.terms) * 2, law.keys()
    excluded = _denominators([1 / radical[valuation(radical)], *root.terms, *claim.values()])
    method = "the equation recurs" if isinstance(law, Geometric) else FAMILY
    return SymbolicProof(root, law, data, method, excluded=excluded).confirmed()
