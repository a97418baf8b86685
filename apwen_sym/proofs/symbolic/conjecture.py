"""The steps of the proof of Conjecture 7.2 that lie outside its certificate.

The hypotheses are those of the certificate's specification, under the same names.
"""

from __future__ import annotations

from functools import reduce
from operator import and_, or_

from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.kernel.facts import Definition, Fact, Instance, Theorem
from apwen_sym.proofs.kernel.terms import FALSE, Term, Value
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.words import (
    ThueMorse,
    Word,
    bit,
    bit_criterion,
    period_doubling,
    sign_criterion,
)

# The criterion puts each letter at least four times into a prefix this long, on both alphabets.
MIXED_PREFIX = 17


class Blocks:
    """A word x in blocks: 1 has the image `one`, of length a, and 0 has `zero`, of length b."""

    def __init__(
        self, theory: Theory, name: str, x: Word, images: tuple[Word, Word], a: Term, b: Term
    ) -> None:
        self.x, (self.one, self.zero), self.a, self.b = x, images, a, b
        self.ones = _count(theory, f"ones-in-{name}", x)
        self.zeros = _count(theory, f"zeros-in-{name}", lambda n: ~x(n))

    def start(self, i: Value) -> Term:
        """P(i), where block i starts."""
        return self.ones(i) * self.a + self.zeros(i) * self.b

    def length(self, i: Value) -> Term:
        """The length of block i."""
        return self.x(i).select(self.a, self.b)

    def is_image(self, i: Term, t: Term) -> Term:
        """Block i has at offset t the letter that the image of x(i) has there."""
        letter = self.x(i).select(self.one(t), self.zero(t))
        return (t < self.length(i)).implies(self.x(self.start(i) + t) == letter)

    def counts(self, i: Value) -> list[Instance]:
        """The definitions of both counts at i."""
        return [self.ones.unfold(i), self.zeros.unfold(i)]


class Setting(Blocks):
    """The unknown word and substitution, with a, b >= 0 and the hypothesis `blocks`."""

    def __init__(self, name: str) -> None:
        self.theory = theory = Theory(name)
        x, images = theory.word("x"), (theory.word("one"), theory.word("zero"))
        super().__init__(theory, "x", x, images, theory.integer("a"), theory.integer("b"))
        self.lengths = theory.assume("lengths", (self.a >= 0) & (self.b >= 0))
        self.blocks = theory.assume("blocks", self.is_image)

    def total(self) -> Fact:
        """The two counts add up to i. An example needs this to place its blocks."""
        return self.theory.step(
            "counts-add-up",
            lambda i: self.ones(i) + self.zeros(i) == i,
            self.counts,
            earlier=lambda i: [i - 1],
        )

    def advance(self) -> Fact:
        """Each block starts where the one before it ends."""
        return self.theory.step(
            "blocks-abut",
            lambda i: (self.start(0) == 0) & (self.start(i + 1) == self.start(i) + self.length(i)),
            lambda i: [*self.counts(0), *self.counts(i + 1)],
        )


def _count(theory: Theory, name: str, x: Word) -> Definition:
    return theory.define(name, lambda f, i: (i == 0).select(0, f(i - 1) + bit(x(i - 1))))


def _running_sum(theory: Theory, name: str, x: Word) -> Definition:
    """x(0) + ... + x(n - 1) modulo 2."""
    return theory.define(name, lambda f, n: (n > 0) & (f(n - 1) ^ x(n - 1)), word=True)


def _criterion_on_sums(
    s: Setting, sums: Definition, obeyed: Term, start: Fact, criterion: Fact
) -> Fact:
    """X(n) + X(2n + 1) = 1 where `obeyed`, from the hypotheses `start` and `criterion`."""
    return s.theory.step(
        "criterion-on-sums",
        lambda n: obeyed.implies(sums(n) ^ sums(2 * n + 1)),
        lambda n: [start, criterion(n - 1), *sums.unfold.each(n, 2 * n, 2 * n + 1)],
        earlier=lambda n: [n - 1],
    )


def negation() -> list[Theorem]:
    """On signs, -x obeys the criterion and is fixed by a substitution with a and b exchanged."""
    s = Setting("negation")
    theory, t = s.theory, ThueMorse(s.theory)
    criterion = theory.assume("criterion", lambda n: sign_criterion(s.x, n))
    images = (lambda t: ~s.zero(t), lambda t: ~s.one(t))
    y = Blocks(theory, "y", lambda n: ~s.x(n), images, s.b, s.a)
    goal = theory.goal(
        "conjecture-7.2-negation",
        lambda n, i, t: (s.x(0) | y.x(0)) & sign_criterion(y.x, n) & y.is_image(i, t),
    )
    total = s.total()
    theory.satisfy(
        "Thue–Morse, with a = b = 2",
        {"a": 2, "b": 2, "x": t.word, "one": lambda j: j == 0, "zero": lambda j: j == 1},
        {
            s.blocks: lambda i, _: [total(i), t.doubles(i)],
            criterion: lambda n: [t.doubles(n), t.doubles(n + 1)],
        },
    )
    exchanged = theory.step(
        "counts-are-exchanged",
        lambda i: (y.ones(i) == s.zeros(i)) & (y.zeros(i) == s.ones(i)),
        lambda i: [*s.counts(i), *y.counts(i)],
        earlier=lambda i: [i - 1],
    )
    return [theory.prove(goal, lambda n, i, t: [criterion(n), exchanged(i), s.blocks(i, t)])]


class SumsSetting(Setting):
    """On bits: x starts with 1 and obeys the criterion. X, Y1 and Y0 are the running sums."""

    def __init__(self) -> None:
        super().__init__("sums")
        theory = self.theory
        self.first = theory.assume("start", self.x(0))
        self.criterion = theory.assume("criterion", lambda n: bit_criterion(self.x, n))
        self.sum_x = _running_sum(theory, "sum-x", self.x)
        self.sum_one = _running_sum(theory, "sum-one", self.one)
        self.sum_zero = _running_sum(theory, "sum-zero", self.zero)
        self.goal = theory.goal("conjecture-7.2-sums", self._rules)

    def before(self, i: Value) -> Term:
        """α(i)·Y1(a) + β(i)·Y0(b), modulo 2."""
        ones = (self.ones(i) % 2 == 1) & self.sum_one(self.a)
        return ones ^ ((self.zeros(i) % 2 == 1) & self.sum_zero(self.b))

    def within(self, i: Value, t: Value) -> Term:
        """Yc(t), where c = x(i)."""
        return self.x(i).select(self.sum_one(t), self.sum_zero(t))

    def _rules(self, n: Term, i: Term, t: Term) -> Term:
        a, b, total = self.a, self.b, self.sum_x
        block = total(self.start(i) + t) == (self.before(i) ^ self.within(i, t))
        erased = (a <= 0).implies(~self.sum_one(a)) & (b <= 0).implies(~self.sum_zero(b))
        return (total(n) ^ total(2 * n + 1)) & (t <= self.length(i)).implies(block) & erased


def sums() -> list[Theorem]:
    """On bits, the certificate's rules `criterion`, `block` and `erased` hold."""
    s = SumsSetting()
    theory, doubling, total = s.theory, period_doubling(s.theory), s.total()
    theory.satisfy(
        "period-doubling, with a = b = 2",
        {"a": 2, "b": 2, "x": doubling, "one": lambda t: t == 0, "zero": lambda t: t < 2},
        {
            s.blocks: lambda i, t: [total(i), doubling.unfold(2 * i + t)],
            s.first: [doubling.unfold(0)],
            s.criterion: lambda n: [doubling.unfold(2 * n + 1), doubling.unfold(2 * n + 2)],
        },
    )
    criterion = _criterion_on_sums(s, s.sum_x, ~FALSE, s.first, s.criterion)
    within, before = _block_sums(s)
    empty = [s.lengths, s.sum_one.unfold(0), s.sum_zero.unfold(0)]
    return [theory.prove(s.goal, lambda n, i, t: [criterion(n), within(t, i), before(i), *empty])]


def _block_sums(s: SumsSetting) -> tuple[Fact, Fact]:
    theory, total, advance = s.theory, s.sum_x, s.advance()
    natural = theory.step(
        "starts-are-natural",
        lambda i: s.start(i) >= 0,
        lambda i: [s.lengths, advance(0), advance(i - 1)],
        earlier=lambda i: [i - 1],
    )
    within = theory.step(
        "sum-within-a-block",
        lambda t, i: (t <= s.length(i)).implies(
            total(s.start(i) + t) == (total(s.start(i)) ^ s.within(i, t))
        ),
        lambda t, i: [
            *(natural(i), s.blocks(i, t - 1), total.unfold(s.start(i) + t)),
            *(s.sum_one.unfold(t), s.sum_zero.unfold(t)),
        ],
        earlier=lambda t, i: [(t - 1, i)],
    )
    before = theory.step(
        "sum-before-a-block",
        lambda i: total(s.start(i)) == s.before(i),
        lambda i: [
            *(s.lengths, total.unfold(0), *s.counts(i)),
            *(advance(i - 1), within(s.length(i - 1), i - 1)),
        ],
        earlier=lambda i: [i - 1],
    )
    return within, before


def erasing() -> list[Theorem]:
    """If just one image is empty then x breaks the criterion, on either alphabet."""
    s = Setting("erasing")
    theory, x, q = s.theory, s.x, s.a + s.b
    signs = theory.word("signs", 0)()
    erased = theory.assume("erased", (s.a == 0) ^ (s.b == 0))
    start = theory.assume("start", x(0))
    criterion = theory.assume(
        "criterion", lambda n: signs.select(sign_criterion(x, n), bit_criterion(x, n))
    )
    goal = theory.goal("conjecture-7.2-erasing", FALSE)

    periodic = _periodic(s, erased, _mixed(s, start, criterion))
    total = _running_sum(theory, "sum-x", x)
    on_sums = _criterion_on_sums(s, total, ~signs, start, criterion)
    shifted = theory.step(
        "sums-over-a-period",
        lambda n: (n <= 3 * q).implies(total(n + q) == (total(n) ^ total(q))),
        lambda n: [s.lengths, periodic(n - 1), total.unfold(n), total.unfold(n + q)],
        earlier=lambda n: [n - 1],
    )
    for_signs = [criterion(q - 1), periodic(q - 1), periodic(q)]
    for_bits = [on_sums(2 * q - 1), shifted(2 * q - 1), shifted(3 * q - 1)]
    return [theory.prove(goal, [s.lengths, erased, *for_signs, *for_bits])]


def _mixed(s: Setting, start: Fact, criterion: Fact) -> Fact:
    counts = [count for i in range(MIXED_PREFIX + 1) for count in s.counts(i)]
    return s.theory.step(
        "both-letters-recur",
        (s.ones(MIXED_PREFIX) >= 4) & (s.zeros(MIXED_PREFIX) >= 4),
        [start, *criterion.each(*range(MIXED_PREFIX // 2)), *counts],
    )


def _periodic(s: Setting, erased: Fact, mixed: Fact) -> Fact:
    """x starts with four copies of the image that is not empty, whose length is q."""
    theory, x, q, advance = s.theory, s.x, s.a + s.b, s.advance()
    known = [s.lengths, erased, advance(0)]

    def ends_with_image(i: Term, t: Term) -> Term:
        letter = x(s.start(i) - q + t) == (s.a == 0).select(s.zero(t), s.one(t))
        return (s.start(i) == 0) | ((s.start(i) >= q) & (t < q).implies(letter))

    last = theory.step(
        "blocks-end-with-the-image",
        ends_with_image,
        lambda i, t: [*known, advance(i - 1), s.blocks(i - 1, t)],
        earlier=lambda i, t: [(i - 1, t)],
    )
    repeats = theory.step(
        "blocks-repeat",
        lambda i, m: (m + q < s.start(i)).implies(x(m + q) == x(m)),
        lambda i, m: [
            *(*known, advance(i - 1), last(i - 1, 0)),
            *(fact(i - 1, m + q - s.start(i - 1)) for fact in (s.blocks, last)),
        ],
        earlier=lambda i, m: [(i - 1, m)],
    )
    return theory.step(
        "four-periods",
        lambda m: (m < 3 * q).implies(x(m + q) == x(m)),
        lambda m: [s.lengths, mixed, repeats(MIXED_PREFIX, m)],
    )


def cases() -> list[Theorem]:
    """On each alphabet, every a != b with a, b >= 0 lies in one of the checker's cases."""
    theory = Theory("cases")

    def covered(alphabet: str, a: Term, b: Term) -> Term:
        regions = (
            reduce(and_, (p * a + q * b + r >= 0 for p, q, r in case.region), ~FALSE)
            for case in checker.CASES
            if case.alphabet == alphabet
        )
        return reduce(or_, regions, FALSE)

    goal = theory.goal(
        "conjecture-7.2-cases",
        lambda a, b: (a != b).implies(covered("signs", a, b) & covered("bits", a, b)),
    )
    return [theory.prove(goal)]
