"""The paper's notions as formulas. A letter is the formula "it is 1"; the other is 0 or -1."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

from apwen_sym.proofs.kernel.facts import Definition, Fact
from apwen_sym.proofs.kernel.terms import Term, Value
from apwen_sym.proofs.kernel.theory import Theory

Word: TypeAlias = Callable[[Value], Term]


def sign(letter: Term) -> Term:
    """The letter as 1 or -1."""
    return letter.select(1, -1)


def bit(letter: Term) -> Term:
    """The letter as 1 or 0."""
    return letter.select(1, 0)


def half_sum_is_odd(a: Term, b: Term, c: Term, d: Term) -> Term:
    """(a + b - c - d) / 2 is odd, for four signs."""
    return (sign(a) + sign(b) - sign(c) - sign(d)) // 2 % 2 == 1


def sign_criterion(d: Word, n: Value) -> Term:
    """The condition of Theorem 1.1 at n."""
    return half_sum_is_odd(d(n), d(n + 1), d(2 * n + 1), d(2 * n + 2))


def bit_criterion(c: Word, n: Value) -> Term:
    """The congruence of Theorem 1.5 at n. That theorem also asks for c(0)."""
    return bit(c(n)) == (bit(c(2 * n + 1)) + bit(c(2 * n + 2))) % 2


def fixed_point(x: Word, p: Term, v: Word, w: Word) -> Callable[[Term, Term], Term]:
    """The claim that x is fixed by the length-p substitution that sends 1 to v, the other to w."""
    return lambda n, j: (j < p).implies(x(n * p + j) == x(n).select(v(j), w(j)))


def division(theory: Theory, p: Term, length: Fact) -> Fact:
    """Each position m is at an offset below p in a block, whose index is below m unless m = 0."""
    return theory.step(
        "division",
        lambda m: (
            (m == m // p * p + m % p)
            & ((m % p >= 0) & (m % p < p))
            & ((m // p >= 0) & ((m == 0) | (m // p < m)))
        ),
        [length],
    )


def period_doubling(theory: Theory) -> Definition:
    """The fixed point of 1 -> 10, 0 -> 11."""
    return theory.define("period-doubling", lambda c, n: (n % 2 == 0) | ~c(n // 2), word=True)


class ThueMorse:
    """The word t with t(0) = 1, t(2n) = t(n) and t(2n + 1) the other letter, in one theory."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self.word = theory.define(
            "thue-morse", lambda t, n: (n == 0) | (t(n // 2) == (n % 2 == 0)), word=True
        )
        self.start = self.word.unfold(0)

    @cached_property
    def doubles(self) -> Fact:
        """The two recurrences. Proved on first use, as no hypothesis may follow a step."""
        t = self.word
        return self._theory.step(
            "thue-morse-doubles",
            lambda n: (t(2 * n) == t(n)) & (t(2 * n + 1) != t(n)),
            lambda n: [t.unfold(2 * n), t.unfold(2 * n + 1)],
        )
