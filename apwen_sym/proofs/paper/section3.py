"""§3, Criteria for apwenian sequences: the lemmas behind Theorems 1.1 and 1.5."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

from apwen_sym.algebra.symbols import X
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.proofs.evidence import Evidence, Level, Status, for_all
from apwen_sym.proofs.formal import Formal
from apwen_sym.proofs.paper import routes, words
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry
from apwen_sym.series.power_series import Series
from apwen_sym.verdict import Alphabet


def defect(f: Series) -> Series:
    """The sum of the two sides of Lemma 3.1's identity over GF(2)."""
    return (1 + f.dilate(2).shift(2) + f.odd().shift(1) + f.even()).truncate(f.precision)


def lemma_3_1(level: Level, *, identity: Callable[[Series], Series] = defect) -> Evidence:
    """With unknown coefficients, those of the defect are the instances of the criterion."""
    order = level.pick(64, 256, 512)
    c = (1, *sympy.symbols(f"c1:{order}"))
    instances = [0 if k % 2 or not k else c[k // 2 - 1] + c[k - 1] + c[k] for k in range(order)]
    sides = {"defect": identity(Series(c)).__getitem__, "criterion": instances.__getitem__}
    bound = f"{order} symbolic coefficients"
    return routes.agree(bound, range(order), sides, engine="SymPy", name="power of x")


def lemma_3_2(level: Level, *, power: int = 2) -> Evidence:
    """The identity first fails for f two orders after it first fails for g, or never."""
    order, count = level.pick((64, 10), (256, 40), (1024, 100))

    def carries_over(case: tuple[Word, int]) -> bool:
        g, u = Series(case[0]), case[1]
        f = 1 / (1 + u * X - g.shift(power))
        return defect(f).truncate(order).valuation == defect(g).shift(2).truncate(order).valuation

    return for_all(
        ((g, u) for g in words.seeded_words(Alphabet.BITS, order, count) for u in (0, 1)),
        carries_over,
        bound=f"{count} seeded series, to order {order}",
        engine="FLINT",
        name="g, u",
    )


def lemma_3_2_proof(*, multiplier: Callable[[Any], Any] = lambda f: X**2 * f**2) -> Evidence:
    """C(f) = x²f²·C(g), where C is the defect, as a consequence of polynomial equations."""
    u, f_even, f_odd, g_even, g_odd = variables = sympy.symbols("u f_even f_odd g_even g_odd")
    f = f_even + f_odd

    def polynomial_defect(even: Any, odd: Any) -> Any:
        return 1 + X**2 * (even + odd) ** 2 + X * odd + even

    # The even and the odd half of f·(1 + ux + x²g) = 1, and that u is a bit.
    a, b = 1 + X**2 * g_even, u * X + X**2 * g_odd
    equations = [f_even * a + f_odd * b + 1, f_odd * a + f_even * b, u**2 + u]
    cofactors = [f_even + X * f_odd + equations[0], f_odd + X * f_even + equations[1], X**2 * f**2]
    target = polynomial_defect(f_even, f_odd) + multiplier(f) * polynomial_defect(g_even, g_odd)
    combination = sum(c * e for c, e in zip(cofactors, equations, strict=True))
    basis = sympy.groebner(equations, X, *variables, modulus=2, order="grevlex")
    remainders = {
        "by the Gröbner basis": basis.reduce(sympy.expand(target))[1],
        "by the cofactors": sympy.Poly(target - combination, X, *variables, modulus=2).as_expr(),
    }
    if basis.exprs == [1]:
        return Evidence(Status.UNDECIDED, "SymPy", note="the equations contradict each other")
    if any(remainder != 0 for remainder in remainders.values()):
        return Evidence(Status.FAILED, "SymPy", counterexample=remainders)
    note = (
        "Let C be the sum of the identity's two sides. Then C(f) + x²f²·C(g) = "
        "(f_even + x·f_odd + E)·E + (f_odd + x·f_even + O)·O + x²f²·(u² + u), where E and O are "
        "the even and odd parts of f·(1 + ux + x²g) + 1. This is expanded, and confirmed by a "
        "Gröbner basis. Informal: (1) 1 + ux − x²g has the constant term 1, so f exists and "
        "f(0) = 1; (2) over GF(2), minus is plus and h(x²) = h², which makes C a polynomial in the "
        "even and odd parts; (3) a product of two even or two odd series is even, and of one of "
        "each is odd, so the definition of f splits into E = 0 and O = 0; (4) u² = u for a bit; "
        "(5) x²f² is not zero and power series have no zero divisors, so C(f) = 0 exactly when "
        "C(g) = 0."
    )
    formal = Formal(
        "SymPy",
        "an identity in every ring of characteristic 2",
        f"{target} = 0",
        tuple(f"{equation} = 0" for equation in equations),
        satisfiable=True,
        remark="The hypotheses are satisfiable: their Gröbner basis is not 1.",
    )
    return Evidence(Status.PROVED, "SymPy", len(remainders), note=note, formal=(formal,))


def lemma_3_3(level: Level, *, gap: int = 2) -> Evidence:
    order = level.pick(256, 4096, 65536)
    t = [1 - n.bit_count() % 2 for n in range(order + gap)]
    left = defect(Series([t[n] + t[n + gap] for n in range(order)]))
    bound, name = f"to order {order}", "power of x"
    return for_all(range(order), lambda k: left[k] == 0, bound=bound, engine="FLINT", name=name)


def lemma_3_4(level: Level, *, gap: int = 2) -> Evidence:
    length = level.pick(11, 15, 19)

    def congruent(d: Word) -> bool:
        n = (len(d) + 1) // 2
        c = [(d[i] - d[(i + gap) % len(d)]) // 2 % 2 for i in range(len(d) - 2)]
        quotient, remainder = divmod(hankel_determinant(d, n), 2 ** (n - 1))
        return bool(remainder == 0 and (quotient - hankel_determinant(c, n - 1)) % 2 == 0)

    return for_all(
        words.odd_words(Alphabet.SIGNS, length),
        congruent,
        bound=f"every word of odd length up to {length}",
        engine="exact determinants",
        name="d",
    )


def register(paper: Registry) -> None:
    paper.add(
        "lemma-3.1",
        "For f = Σ c_n x^n with c_0 = 1, the 0-1 criterion says that "
        "1 + x²f(x²) = x·f_odd + f_even over GF(2).",
        check=lemma_3_1,
        proof=routes.z3_proof("lemma-3.1"),
    )
    paper.add(
        "lemma-3.2",
        "Over GF(2), let g(0) = 1, u be 0 or 1, and f = 1/(1 + ux − x²g). The identity of Lemma "
        "3.1 holds for f exactly when it holds for g.",
        check=lemma_3_2,
        proof=lemma_3_2_proof,
    )
    paper.add(
        "lemma-3.3",
        "With t = 1001 0110... the Thue–Morse sequence, Σ (t_n + t_(n+2)) x^n satisfies the "
        "identity of Lemma 3.1.",
        check=lemma_3_3,
        proof=routes.z3_proof("lemma-3.3"),
    )
    paper.add(
        "lemma-3.4",
        "For signs d and the bits c_i = (d_i − d_(i+2))/2 mod 2, H_n(d)/2^(n−1) and H_(n−1)(c) "
        "have the same parity for n ≥ 1, with H_0 = 1. So d is apwenian exactly when c is.",
        check=lemma_3_4,
        missing="Row and column operations on a determinant of arbitrary order.",
    )
