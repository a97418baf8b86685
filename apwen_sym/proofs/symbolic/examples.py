"""Example 7.4, and the half of Example 7.5 that no automaton decides."""

from __future__ import annotations

from apwen_sym.proofs.kernel.facts import Theorem
from apwen_sym.proofs.kernel.terms import Term, Value
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.words import ThueMorse, bit_criterion, fixed_point


def unique_extension() -> list[Theorem]:
    """Example 7.4: a word y is apwenian with given odd-indexed terms exactly when it is c."""
    theory = Theory("extension")
    odd, y = theory.word("odd"), theory.word("y")
    c = theory.define(
        "c",
        lambda c, n: (n == 0) | (n % 2 == 1).select(odd(n // 2), c(n // 2 - 1) ^ odd(n // 2 - 1)),
        word=True,
    )

    def extends_at(n: Term) -> Term:
        return y(0) & bit_criterion(y, n) & (y(2 * n + 1) == odd(n))

    extends = theory.every("extends", extends_at)
    equal = theory.every("is-c", lambda n: y(n) == c(n))
    goal = theory.goal("example-7.4", extends.holds == equal.holds)

    exists = theory.step(
        "c-extends",
        lambda n: equal.holds.implies(extends_at(n)),
        lambda n: [
            *equal.at.each(0, n, 2 * n + 1, 2 * n + 2),
            *c.unfold.each(0, 2 * n + 1, 2 * n + 2),
        ],
    )
    unique = theory.step(
        "extension-is-unique",
        lambda n: extends.holds.implies(y(n) == c(n)),
        lambda n: [c.unfold(n), extends.at(n // 2), extends.at(n // 2 - 1)],
        earlier=lambda n: [n // 2 - 1],
    )
    using = [exists(extends.witness), unique(equal.witness)]
    return [theory.prove(goal, [*using, extends.conversely, equal.conversely])]


def doubled_is_not_type_two() -> list[Theorem]:
    """Example 7.5: no type II substitution fixes Thue–Morse with each letter doubled."""
    theory = Theory("doubled")
    p, v = theory.integer("p"), theory.word("v")
    t = ThueMorse(theory)

    def d(n: Value) -> Term:
        return t.word(n // 2)

    length = theory.assume("length", p >= 2)
    fixed = theory.assume("fixed", fixed_point(d, p, v, lambda j: ~v(j)))
    goal = theory.goal("example-7.5", Theory.FALSE)

    # d(1) and d(2) differ, but for even p both d(p) and d(2p) are t(p).
    odd = theory.step(
        "length-is-odd",
        p % 2 == 1,
        [length, t.doubles(0), t.doubles(p // 2), fixed(1, 0), fixed(2, 0)],
    )
    # Each block starts with a repeated letter, yet block 1 or block 3 starts at some 4k + 1.
    repeats = theory.step(
        "blocks-start-with-a-pair",
        lambda n: d(n * p) == d(n * p + 1),
        lambda n: [length, *(fixed(i, j) for i in (0, n) for j in (0, 1))],
    )
    straddles = theory.step(
        "no-block-starts-at-4k-plus-1",
        lambda n, k: n * p != 4 * k + 1,
        lambda n, k: [repeats(n), t.doubles(k)],
    )
    return [theory.prove(goal, [length, odd, straddles(1, p // 4), straddles(3, 3 * (p // 4) + 2)])]
