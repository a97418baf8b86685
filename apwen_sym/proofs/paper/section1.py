"""§1, Introduction: the main theorems, the Padé remainder and the two tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import sympy
from flint import arb, fmpq, fmpz_poly
from sympy.polys.matrices import DomainMatrix

from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.counting.formulas import count_by_formula, cycles_by_gcds, has_odd_cycle
from apwen_sym.criteria.terms import first_failure
from apwen_sym.hankel.approximation import approximation, value_at
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.pade import pade
from apwen_sym.proofs.evidence import Evidence, Level, Status, all_of, for_all
from apwen_sym.proofs.generic import generic_hankel
from apwen_sym.proofs.paper import routes, section4, section5, words
from apwen_sym.proofs.paper.searches import apwenian_substitutions, count_by_z3
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry, Slip
from apwen_sym.sequences.constructions import OddExtension
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.sequences.named import named_sequence
from apwen_sym.series.power_series import Series
from apwen_sym.verdict import Alphabet

FU_HAN = {2: 1, 3: 1, 5: 1, 7: 0, 11: 1, 13: 1, 17: 2, 19: 1}
N_P = dict(enumerate([1, 2, 1, 2, 0, 0, 1, 4, 0, 2, 0, 2, 0, 16, 1, 4, 0, 2], 2))


def criterion(
    alphabet: Alphabet,
    level: Level,
    *,
    failure: Callable[[Word, Alphabet], int | None] = first_failure,
) -> Evidence:
    """The criterion first fails at n just when the determinants first go wrong at order n + 2."""

    def agrees(word: Word) -> bool:
        index = failure(word, alphabet)
        order = 1 if word[0] == 0 else None if index is None else index + 2
        return order == words.first_bad_order(word, alphabet)

    length, long, count = level.pick((11, 41, 10), (17, 101, 40), (21, 201, 100))
    ranges = {
        f"every word of length {length}": words.all_words(alphabet, length),
        f"{count} seeded words of length {long}": words.seeded_words(alphabet, long, count),
    }
    check = partial(for_all, holds=agrees, engine="exact determinants", name="word")
    return all_of(*(check(cases, bound=bound) for bound, cases in ranges.items()))


def theorem_1_2(level: Level, *, factor: Callable[[Word], Word] = lambda v: v) -> Evidence:
    top, order = level.pick((12, 256), (40, 2048), (64, 8192))

    def is_product(sigma: Substitution) -> bool:
        d = sigma.fixed_point(1)
        product = Series.mahler_product(factor(tuple(d.prefix(len(sigma[1])))), order)
        return Series(d, order, modulus=None) == product

    return for_all(
        (s for p in range(2, top + 1) for s in apwenian_substitutions(Alphabet.SIGNS, p, p)),
        is_product,
        bound=f"p ≤ {top}, to order {order}",
        engine="Z3, FLINT",
        name="substitution",
        assumes=("theorem-1.1",),
    )


def theorem_1_3(level: Level, *, exponent: Fraction = Fraction(19, 10)) -> Evidence:
    """The approximations behind the exponent 2: their errors are as predicted, and that small."""
    top, orders = level.pick((5, 2), (13, 4), (19, 6))

    def is_close(case: tuple[Word, int, int]) -> bool:
        v, b, n = case
        m = next(m for m in range(1, 9) if len(v) ** m > 200)
        terms = Substitution.type_two(v).fixed_point().prefix(2 * n + 1)
        ratio = fmpq(int(hankel_determinant(terms, n + 1)), int(hankel_determinant(terms, n)))
        f = FirstOrder.product(v, len(v))
        predicted = abs(value_at(f, b) * arb(ratio)) / arb(b) ** (2 * n * len(v) ** m)
        found = approximation(f, b, n, m)
        return bool(
            section5.meets_condition(v)
            and all(fmpz_poly(list(v))(fmpq(1, b ** len(v) ** i)) != 0 for i in range(m))
            and abs(found.error / predicted - 1) < arb(fmpq(1, 1000))
            and found.exponent is not None
            and found.exponent > arb(fmpq(exponent.numerator, exponent.denominator))
        )

    images = [v for p in range(3, top + 1, 2) for v in words.apwenian_images(p)]
    evidence = for_all(
        ((v, b, n) for v in images for b in (2, 3, 10) for n in range(1, orders + 1)),
        is_close,
        bound=f"approximations for p ≤ {top}, b = 2, 3, 10 and Padé orders to {orders}",
        engine="ball arithmetic",
        name="v, b, n",
    )
    if not evidence.status.passed:
        return evidence
    note = (
        "Transcendence is Mahler's theorem, and is cited. The exponent follows from Theorem 5.2, "
        "by which no Hankel determinant is 0, and from gap-theorem; the paper derives it from "
        "work of Badziahin, or of Bugeaud, Han, Wen and Yao. Checked here: the hypotheses, and "
        "that each approximation has the predicted error and an exponent above "
        f"{float(exponent)}."
    )
    return replace(evidence, status=Status.CITED, note=note)


def theorem_1_4(level: Level, *, k: Callable[[int], Fraction] = cycles_by_gcds) -> Evidence:
    top, searched = level.pick((200, 12), (2000, 40), (5000, 64))
    counts: dict[str, Callable[[int], object]] = {
        "formula": lambda p: 0 if has_odd_cycle(p) else 2 ** k(p),
        "networkx": routes.count_by_cycles,
    }
    return all_of(
        # Neither of these two routes looks at a sequence: they give N_p only by those statements.
        routes.agree(
            f"the formula against the cycles for odd p ≤ {top}",
            range(3, top + 1, 2),
            counts,
            engine="SymPy, networkx",
            assumes=("proposition-5.4", "theorem-5.2"),
        ),
        routes.agree(
            f"against Z3's count for odd p ≤ {searched}",
            range(3, searched + 1, 2),
            counts | {"Z3": count_by_z3},
            engine="Z3",
            assumes=("theorem-1.1",),
        ),
    )


def pade_error(
    level: Level, *, leading: Callable[[Any, Any], Any] = lambda below, above: above / below
) -> Evidence:
    top, seeded = level.pick((2, 6), (3, 12), (4, 25))

    def generic(n: int) -> bool:
        a = sympy.symbols(f"a:{2 * n + 1}")
        # Q = 1 + q_1 z + ... + q_n z^n must clear the coefficients n to 2n - 1 of Q·f.
        system = sympy.Matrix(n, n + 1, lambda i, j: a[n + i - j])
        kernel = DomainMatrix.from_Matrix(system).nullspace().to_Matrix()
        remainder = sum(q * a[2 * n - j] for j, q in enumerate(kernel)) / kernel[0]
        claimed = leading(generic_hankel(a, n), generic_hankel(a, n + 1))
        return bool(sympy.expand(sympy.numer(sympy.together(remainder - claimed))) == 0)

    def numeric(case: tuple[Word, int]) -> bool:
        terms, n = case
        found = pade(terms, n - 1, n)
        claimed = leading(*(Fraction(hankel_determinant(terms, m)) for m in (n, n + 1)))
        return bool((found.remainder_order, found.remainder_coefficient) == (2 * n, claimed))

    series = words.seeded_series(2 * seeded + 1, 20)
    return all_of(
        for_all(range(1, top + 1), generic, bound=f"generic terms, n ≤ {top}", engine="SymPy"),
        for_all(
            ((terms, n) for terms in series for n in range(1, seeded + 1)),
            numeric,
            bound=f"20 seeded series, n ≤ {seeded}",
            engine="exact determinants",
        ),
    )


def table(values: Mapping[int, int], second_letters: tuple[int, ...]) -> Evidence:
    """The table's counts, of the apwenian images whose v_1 is among `second_letters`."""
    evidence = routes.agree(
        "the table",
        list(values),
        {
            "printed": values.__getitem__,
            "decided": lambda p: sum(v[1] in second_letters for v in words.apwenian_images(p)),
        },
        engine="automaton",
        assumes=("theorem-1.1",),
    )
    return routes.exhaustive(evidence, words.EVERY_IMAGE)


def table_np(level: Level, *, values: Mapping[int, int] = N_P) -> Evidence:
    counts = {"printed": values.__getitem__, "formula": count_by_formula, "Z3": count_by_z3}
    odd = {"printed": values.__getitem__, "networkx": routes.count_by_cycles}
    return all_of(
        routes.agree(
            "the formula and Z3, p ≤ 19",
            list(values),
            counts,
            engine="Z3",
            assumes=("theorem-1.1",),
        ),
        routes.agree("networkx, odd p", [p for p in values if p % 2], odd, engine="networkx"),
    )


def table_fu_han(level: Level, *, values: Mapping[int, int] = FU_HAN) -> Evidence:
    halves = {"twice": lambda p: 2 * values[p], "formula": count_by_formula}
    bound = "twice each entry at an odd p, against the formula of Theorem 1.4"
    return routes.agree(bound, [p for p in values if p % 2], halves, engine="SymPy")


def _no_rational_root() -> Mapping[str, object] | None:
    polynomials = [
        fmpz_poly(list(v)) for p in range(2, 9) for v in words.all_words(Alphabet.SIGNS, p)
    ]
    linear = (f for p in polynomials for f, _ in p.factor()[1] if f.degree() == 1)
    roots = {Fraction(-int(f[0]), int(f[1])) for f in linear}
    return {"rational roots for p ≤ 8": sorted(roots)} if roots <= {1, -1} else None


def _length_one() -> Mapping[str, object] | None:
    word = OddExtension(named_sequence("fibonacci")).prefix(9)
    fixed = list(Substitution("1->1,0->0")(word)) == word
    apwenian = words.first_bad_order(tuple(word), Alphabet.BITS) is None
    differs = word != named_sequence("period-doubling").prefix(9)
    return {"its first terms": word} if fixed and apwenian and differs else None


def register(paper: Registry) -> None:
    paper.add(
        "theorem-1.1",
        "A sequence d of signs is apwenian exactly when d_n + d_(n+1) − d_(2n+1) − d_(2n+2) is "
        "twice an odd number for every n ≥ 0.",
        check=partial(criterion, Alphabet.SIGNS),
        depends_on=["theorem-1.5", "lemma-3.4"],
        missing="Proofs of Theorem 1.5 and Lemma 3.4, which speak of determinants of every order.",
    )
    paper.add(
        "theorem-1.2",
        "If a substitution of constant length p ≥ 2 on ±1 has an apwenian fixed point that starts "
        "with 1, its series is P(z)·P(z^p)·P(z^(p²))···, where P holds its first p terms.",
        check=theorem_1_2,
        proof=routes.z3_proof("theorem-1.2"),
        depends_on=["theorem-6.1"],
    )
    paper.add(
        "theorem-1.3",
        "For odd p ≥ 3, an image that meets the condition of Theorem 5.2 and an integer b ≥ 2, the "
        "product's value at 1/b is transcendental, with irrationality exponent 2.",
        check=theorem_1_3,
        depends_on=["theorem-5.2", "pade-error"],
        missing="Mahler's method, for transcendence. For the exponent, a formal proof of "
        "gap-theorem, which the manual proves in words.",
        slips=[
            Slip(
                "Theorem 1.3",
                "No error, but the hypothesis P(1/b^(p^i)) ≠ 0 always holds: a polynomial with "
                "coefficients ±1 has no rational root other than ±1.",
                _no_rational_root,
            )
        ],
    )
    paper.add(
        "theorem-1.4",
        "Let N_p count the apwenian products of Theorem 1.2. For odd p ≥ 3, let τ send j to "
        "2j + 1 mod p on 0, ..., p − 2, and let μ(p) be the order of 2 modulo p. "
        "Then N_p is 0 if τ has a cycle of odd length. Otherwise it is 2^k, where "
        "k + 1 is the mean of gcd(2^j − 1, p) over 0 ≤ j < μ(p).",
        check=theorem_1_4,
        depends_on=["theorem-5.2", "proposition-5.4", "proposition-5.6"],
        missing="Proofs of Propositions 5.4 and 5.6: counting is beyond the Z3 proof layer.",
    )
    paper.add(
        "theorem-1.5",
        "A 0-1 sequence c is apwenian exactly when c_0 = 1 and c_n + c_(2n+1) + c_(2n+2) is even "
        "for every n ≥ 0.",
        check=partial(criterion, Alphabet.BITS),
        depends_on=[
            "lemma-3.1",
            "lemma-3.2",
            "lemma-3.3",
            "jfraction-existence",
            "heilermann",
            "approximant-order",
        ],
        missing="Heilermann's formula at every order, and the induction over the levels of the "
        "J-fraction that joins it to Lemmas 3.1 to 3.3.",
    )
    paper.add(
        "theorem-1.6",
        "A 0-1 sequence that is fixed by a substitution of constant length p ≥ 2 is apwenian "
        "exactly when it is period-doubling.",
        check=section4.only_period_doubling,
        proof=routes.z3_proof("theorem-1.6"),
        depends_on=["theorem-4.2"],
        slips=[
            Slip(
                "Theorem 1.6",
                "It needs p ≥ 2, which §4 states and §1.2 leaves tacit. At p = 1 the identity "
                "fixes every sequence, the apwenian one of Example 7.4 among them.",
                _length_one,
            )
        ],
    )
    paper.add(
        "pade-error",
        "If H_n ≠ 0, the error of the Padé approximant [n−1/n] has no term below z^(2n), and "
        "there its coefficient is H_(n+1)/H_n (§1).",
        check=pade_error,
        missing="Cramer's rule at every order n.",
    )
    paper.add(
        "table-fu-han",
        "For p = 2, 3, 5, 7, 11, 13, 17 there are 1, 1, 1, 0, 1, 1, 2 apwenian products with "
        "v_1 = −1, and for p = 19 there is one, as Fu and Han conjectured (§1.1).",
        check=table_fu_han,
        proof=partial(table, FU_HAN, (-1,)),
        depends_on=["theorem-1.1"],
    )
    paper.add(
        "table-np",
        f"For p = 2 to 19, N_p is {', '.join(map(str, N_P.values()))} (§1.1).",
        check=table_np,
        proof=partial(table, N_P, (1, -1)),
        depends_on=["theorem-1.1"],
    )
