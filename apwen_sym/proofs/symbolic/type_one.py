"""Theorems 4.2 and 1.6: on {0, 1}, only period-doubling is an apwenian constant-length fixed point.

The paper squares the substitution to have p >= 3. Here p = 2 is carried along instead.
"""

from __future__ import annotations

from apwen_sym.proofs.kernel.facts import Fact, Instance, Premise, Theorem
from apwen_sym.proofs.kernel.terms import Term, Value
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.words import bit_criterion, fixed_point, period_doubling


class Setting:
    """c is a fixed point of 1 -> v, 0 -> w, where v and w have p >= 2 letters."""

    def __init__(self) -> None:
        self.theory = theory = Theory("type-one")
        self.p = p = theory.integer("p")
        self.c = c = theory.word("c")
        self.length = theory.assume("length", p >= 2)
        self.fixed = theory.assume("fixed", fixed_point(c, p, theory.word("v"), theory.word("w")))

        self.doubling = period_doubling(theory)
        self.criterion = theory.every("criterion", lambda n: bit_criterion(c, n))
        self.equal = theory.every("is-period-doubling", lambda n: c(n) == self.doubling(n))
        self.apwenian = c(0) & self.criterion.holds
        self.from_one = theory.goal(
            "theorem-4.2", c(0).implies(self.criterion.holds == self.equal.holds)
        )
        self.from_any = theory.goal("theorem-1.6", self.apwenian == self.equal.holds)

    def blocks(self, indices: list[Value], offsets: list[Value]) -> list[Instance]:
        """The fixed-point hypothesis at each of these offsets in each of these blocks."""
        return [self.fixed(n, j) for n in indices for j in offsets]


def theorems() -> list[Theorem]:
    """Theorems 4.2 and 1.6."""
    s = Setting()
    theory, c, unfold = s.theory, s.c, s.doubling.unfold
    theory.satisfy(
        "period-doubling, with p = 2",
        {"p": 2, "c": s.doubling, "v": lambda j: j == 0, "w": lambda j: j < 2},
        {s.fixed: lambda n, j: [unfold(2 * n + j)]},
    )
    recurrence = _recurrence(s)
    necessary = theory.step(
        "recurrence-gives-period-doubling",
        lambda n: s.apwenian.implies(c(n) == s.doubling(n)),
        lambda n: [unfold(n), recurrence(n // 2), recurrence(n // 2 - 1)],
        earlier=lambda n: [n // 2],
    )
    sufficient = theory.step(
        "period-doubling-obeys",
        lambda n: s.equal.holds.implies(c(0) & bit_criterion(c, n)),
        lambda n: [
            *s.equal.at.each(0, n, 2 * n + 1, 2 * n + 2),
            *unfold.each(0, 2 * n + 1, 2 * n + 2),
        ],
    )
    both = [
        *(necessary(s.equal.witness), s.equal.conversely),
        *(sufficient(s.criterion.witness), s.criterion.conversely),
    ]
    return [theory.prove(s.from_one, both), theory.prove(s.from_any, both)]


def _recurrence(s: Setting) -> Fact:
    """If c is apwenian then c(2n + 1) differs from c(n), and c(2n + 2) = 1."""
    theory, c, p, criterion = s.theory, s.c, s.p, s.criterion.at
    not_110 = theory.step(
        "does-not-start-110",
        s.apwenian.implies(~c(1) & c(2)),
        [
            s.length,
            *criterion.each(0, p - 1, p, 2 * p),
            *s.blocks([0, 1, 2, 4], [0, 1, 2]),
            *s.blocks([0, 1], [p - 1]),
        ],
    )
    first_letters = theory.step(
        "blocks-start-with-1",
        lambda n: s.apwenian.implies(c(n * p)),
        lambda n: [s.length, not_110, criterion(p), *s.blocks([0, 1, 2, n], [0, 1, 2])],
    )

    def last_letters(n: Term) -> list[Premise]:
        ends = s.blocks([n, 2 * n + 1], [p - 1])
        return [s.length, criterion(n * p + p - 1), first_letters(2 * n + 2), criterion(n), *ends]

    return theory.step(
        "recurrence",
        lambda n: s.apwenian.implies((c(2 * n + 1) != c(n)) & c(2 * n + 2)),
        last_letters,
    )
