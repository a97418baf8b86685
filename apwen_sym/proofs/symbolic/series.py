"""Lemmas 3.1 and 3.3, for all coefficients. A series is the map from m to its coefficient."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from apwen_sym.proofs.kernel.facts import Fact, Theorem
from apwen_sym.proofs.kernel.terms import Term
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.words import ThueMorse, bit

Series: TypeAlias = Callable[[Term], Term]


def difference(f: Series) -> Series:
    """1 + x²f(x²) - x·odd(f) - even(f), which the lemmas want to vanish modulo 2."""
    left, right = _times_x(_times_x(_at_square(f))), _times_x(_part(f, 1))
    return lambda m: bit(m == 0) + left(m) - right(m) - _part(f, 0)(m)


def _times_x(f: Series) -> Series:
    return lambda m: (m >= 1).select(f(m - 1), 0)


def _at_square(f: Series) -> Series:
    return lambda m: (m % 2 == 0).select(f(m // 2), 0)


def _part(f: Series, parity: int) -> Series:
    return lambda m: (m % 2 == parity).select(f(m), 0)


def _defect(f: Series, n: Term) -> Term:
    return f(n) - f(2 * n + 1) - f(2 * n + 2)


def _coefficients(theory: Theory, f: Series) -> Fact:
    """The coefficient of the difference at m, where m is 0, 2n + 1 or 2n + 2."""
    return theory.step(
        "coefficients",
        lambda m, n: (
            (m == 0).implies(difference(f)(m) == 1 - f(m))
            & (m == 2 * n + 1).implies(difference(f)(m) == 0)
            & (m == 2 * n + 2).implies(difference(f)(m) == _defect(f, n))
        ),
    )


def criterion_as_identity() -> list[Theorem]:
    """Lemma 3.1, for any integer coefficients c with c(0) = 1."""
    theory = Theory("series")
    c = theory.function("c")
    start = theory.assume("start", c(0) == 1)
    criterion = theory.every("criterion", lambda n: _defect(c, n) % 2 == 0)
    identity = theory.every("identity", lambda m: difference(c)(m) % 2 == 0)
    goal = theory.goal("lemma-3.1", criterion.holds == identity.holds)
    theory.satisfy("the series 1/(1 - x)", {"c": lambda n: 1})

    coefficients = _coefficients(theory, c)
    m, n = identity.witness, criterion.witness
    forward = theory.step(
        "criterion-gives-identity",
        criterion.holds.implies(identity.holds),
        [
            *(start, coefficients(m, 0), coefficients(m, (m - 1) // 2)),
            *(criterion.at((m - 1) // 2), identity.conversely),
        ],
    )
    backward = [coefficients(2 * n + 2, n), identity.at(2 * n + 2)]
    return [theory.prove(goal, [forward, *backward, criterion.conversely])]


def thue_morse_solution() -> list[Theorem]:
    """Lemma 3.3: the series with coefficients t(n) + t(n + 2) satisfies the identity."""
    theory = Theory("solution")
    t = ThueMorse(theory)

    def g(n: Term) -> Term:
        return bit(t.word(n)) + bit(t.word(n + 2))

    goal = theory.goal("lemma-3.3", lambda m: difference(g)(m) % 2 == 0)
    coefficients = _coefficients(theory, g)
    obeys = theory.step(
        "obeys", lambda n: _defect(g, n) % 2 == 0, lambda n: [t.doubles(n + k) for k in range(3)]
    )
    theorem = theory.prove(
        goal,
        lambda m: [
            *(t.doubles(0), t.doubles(1), coefficients(m, 0)),
            *(coefficients(m, (m - 1) // 2), obeys((m - 1) // 2)),
        ],
    )
    return [theorem]
