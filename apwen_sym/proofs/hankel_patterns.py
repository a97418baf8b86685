"""What the proofs of `apwen pattern` assume: Han's theorem on H-fractions, and Somos-4.

These are the checks that need no Coq. HanStep.v and Somos.v prove the two statements in full.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy

from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.patterns.laws.somos import SOMOS, somos_parameters
from apwen_sym.patterns.proof import HAN
from apwen_sym.proofs.evidence import Evidence, Level, Status, all_of, for_all
from apwen_sym.proofs.formal import Formal
from apwen_sym.proofs.generic import generic_hankel
from apwen_sym.proofs.registry import Registry

Parameters = Callable[..., tuple[Any, Any]]


def _level_above(v: Any, d: Sequence[Any], g: Sequence[Any], count: int) -> list[Any]:
    """The first terms of v x^k/(1 + d_1 x + ... + d_(k+1) x^(k+1) - x^(k+2) g)."""
    below, terms = [*d, *(-term for term in g)], [v]
    while len(terms) < count:
        terms.append(-sum(x * y for x, y in zip(below, reversed(terms), strict=False)))
    return ([0 * v] * (len(d) - 1) + terms)[:count]


def han_hfraction(
    level: Level, *, sign: Callable[[int], int] = lambda k: (-1) ** (k * (k + 1) // 2)
) -> Evidence:
    top, seeded = level.pick((3, 8), (4, 14), (5, 24))

    def holds(v: Any, d: Sequence[Any], g: Sequence[Any], n: int, det: Callable[..., Any]) -> bool:
        k, left = len(d) - 1, det(_level_above(v, d, g, 2 * n - 1), n)
        lower = 0 if n <= k else 1 if n == k + 1 else det(g, n - k - 1)
        return bool(left == sign(k) * v**n * lower)

    def generic(case: tuple[int, int]) -> bool:
        k, n = case
        _, v, *letters = sympy.ring(f"v,d:{k + 1},g:{2 * n}", sympy.ZZ)
        d, g = letters[: k + 1], letters[k + 1 :]

        def det(terms: Sequence[Any], order: int) -> Any:
            return v.ring(generic_hankel([term.as_expr() for term in terms], order))

        return holds(v, d, g, n, det)

    def numeric(case: tuple[int, int]) -> bool:
        (k, n), choose = case, random.Random(repr(case)).randint
        d, g = ([choose(-3, 3) for _ in range(size)] for size in (k + 1, 2 * n))
        return holds(choose(2, 5), d, g, n, hankel_determinant)

    def cases(last: int) -> Iterator[tuple[int, int]]:
        return ((k, n) for n in range(1, last + 1) for k in range(last))

    evidence = all_of(
        for_all(
            cases(top), generic, bound=f"generic letters, k < {top}, n ≤ {top}", engine="SymPy"
        ),
        for_all(
            cases(seeded), numeric, bound=f"seeded, k < {seeded}, n ≤ {seeded}", engine="FLINT"
        ),
    )
    note = (
        "From G.-N. Han, Hankel continued fraction and its applications (2016). Checked here "
        "against matrix determinants over the integers, and so in every characteristic."
    )
    return replace(evidence, status=Status.CITED, note=note) if evidence.status.passed else evidence


def somos_proof(*, parameters: Parameters = somos_parameters) -> Evidence:
    """Each claim is an identity in x, the six letters, and t, the series of the next level."""
    _, x, tail, *letters = sympy.field("x,t,a,b,c,d,e,g", sympy.QQ)

    def equation(f: Any, a: Any, b: Any, c: Any, d: Any, e: Any, g: Any) -> Any:
        return f * (1 + c * x + d * x**2 + x**2 * (e + g * x) * f) - a - b * x

    def step(a: Any, b: Any, c: Any, d: Any, e: Any, g: Any) -> tuple[Any, ...]:
        w = b / a
        rest = d - w * (c - w)
        return -rest - a * e, -rest * (c - w) - a * g, c, d - 2 * rest, -a / a, -w

    below = step(*letters)
    second = step(*below)
    a, b, c, _, e, _ = letters
    denominator = 1 + (c - b / a) * x - x**2 * tail
    alpha, beta = parameters(*letters)
    fixed = (1, 0, 0, 0, -1, 0)
    remainders = {
        "the step stays in the family": equation(a / denominator, *letters) * denominator**2
        - a * x**2 * equation(tail, *below),
        "alpha is kept": parameters(*below)[0] - alpha,
        "beta is kept": parameters(*below)[1] - beta,
        # After a step e is -1, so that -ae is v_n from n = 1 on.
        "three levels": second[0] * below[0] ** 2 * (-a * e) - alpha * below[0] - beta,
        "a point at which no v vanishes": int(step(*map(Fraction, fixed)) != fixed),
    }
    if wrong := {name: str(value) for name, value in remainders.items() if value != 0}:
        return Evidence(Status.FAILED, "SymPy", counterexample=wrong)
    note = (
        "The step with k = 0 keeps the family, α and β, and its values v obey v_(n+1)·v_n²·v_(n−1) "
        "= α·v_n + β for n ≥ 2. Informal: v_n = H_(n+1)·H_(n−1)/H_n² turns that into the "
        "recurrence. On generic letters no v_n is zero, as one point shows. Both sides of the "
        "recurrence are polynomials in the letters, so it holds where determinants vanish too."
    )
    formal = Formal(
        "SymPy",
        "identities of rational functions",
        "E(a/N)·N² = a·x²·E'(t)\nα' = α\nβ' = β\na''·(a')²·(−a·e) = α·a' + β",
        definitions=(
            "E(f) = f·(1 + c·x + d·x² + x²·(e + g·x)·f) − a − b·x",
            "N = 1 + (c − b/a)·x − x²·t",
            *(f"{old}' = {new}" for old, new in zip(letters, below, strict=True)),
            f"α = {alpha}",
            f"β = {beta}",
        ),
        unknowns=tuple(map(str, (x, tail, *letters))),
        satisfiable=True,
        remark="A prime puts the primed letters in place of the letters.",
    )
    return Evidence(
        Status.PROVED, "SymPy", len(remainders), assumes=(HAN,), note=note, formal=(formal,)
    )


def somos_check(level: Level, *, parameters: Parameters = somos_parameters) -> Evidence:
    count, top = level.pick((30, 9), (300, 12), (3000, 16))

    def holds(letters: tuple[int, ...]) -> bool:
        (a, b, c, d, e, g), f, square = letters, [0, 0, 0], [0, 0, 0]
        for n in range(2 * top):
            known = c * f[-1] + d * f[-2] + e * square[-2] + g * square[-3]
            f.append((a, b, 0)[min(n, 2)] - known)
            square.append(sum(y * z for y, z in zip(f[3:], f[:2:-1], strict=True)))
        h = [hankel_determinant(f[3:], n) for n in range(top + 1)]
        alpha, beta = parameters(*letters)
        return all(
            h[n] * h[n - 4] == alpha * h[n - 1] * h[n - 3] + beta * h[n - 2] ** 2
            for n in range(4, top + 1)
        )

    choose = random.Random(4).randint
    cases = (tuple(choose(-2, 2) for _ in range(6)) for _ in range(count))
    bound = f"{count} seeded equations, n ≤ {top}"
    return for_all(cases, holds, bound=bound, engine="FLINT", name="a, b, c, d, e, g")


def register(registry: Registry) -> None:
    registry.add(
        HAN,
        "Han's theorem on H-fractions. Let f = v·x^k/(D − x^(k+2)·g), where D is a polynomial of "
        "degree at most k + 1 with D(0) = 1. Then H_n(f) = 0 for 1 ≤ n ≤ k, and H_n(f) = "
        "(−1)^(k(k+1)/2)·v^n·H_(n−k−1)(g) for n > k.",
        check=han_hfraction,
        missing="The row and column operations at every order n.",
    )
    registry.add(
        SOMOS,
        "Let f = (a + bx)/(1 + cx + dx² + x²(e + gx)·f), q = d + 2ae, r = ag + be − ace and "
        "s = bg − ae(d + ae). Then H_n·H_(n−4) = α·H_(n−1)·H_(n−3) + β·H_(n−2)² for n ≥ 4, where "
        "α = r² and β = r²q − crs + s².",
        check=somos_check,
        proof=somos_proof,
        depends_on=[HAN],
    )
