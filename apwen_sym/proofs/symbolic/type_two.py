"""Theorem 5.2 and Remark 5.3: which type II substitutions have an apwenian fixed point."""

from __future__ import annotations

from apwen_sym.proofs.kernel.facts import Definition, Fact, Instance, Theorem
from apwen_sym.proofs.kernel.terms import Term, Value
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.arithmetic import powers_of_two
from apwen_sym.proofs.symbolic.words import (
    ThueMorse,
    division,
    fixed_point,
    half_sum_is_odd,
    sign_criterion,
)


class Setting:
    """d starts with 1 and is fixed by 1 -> v, -1 -> -v, where v has p >= 2 letters."""

    def __init__(self) -> None:
        self.theory = theory = Theory("type-two")
        self.p = p = theory.integer("p")
        self.d = d = theory.word("d")
        self.v = v = theory.word("v")
        self.length = theory.assume("length", p >= 2)
        self.start = theory.assume("start", d(0))
        self.fixed = theory.assume("fixed", fixed_point(d, p, v, lambda j: ~v(j)))

        self.t = t = ThueMorse(theory)
        self.power = powers_of_two(theory)
        self.criterion = theory.every("criterion", lambda n: sign_criterion(d, n))
        self.condition = theory.every(
            "condition", lambda j: (j <= p - 2).implies(self.condition_at(j))
        )
        self.equal = theory.every("is-thue-morse", lambda n: d(n) == t.word(n))
        self.prefix = theory.every("is-prefix", lambda j: (j < p).implies(v(j) == t.word(j)))
        self.no_power = theory.every("no-power", lambda k: p != self.power(k))
        self.odd, apwenian = p % 2 == 1, self.criterion.holds
        self.theorem = theory.goal(
            "theorem-5.2", apwenian == self.odd.select(self.condition.holds, self.equal.holds)
        )
        self.remark = theory.goal(
            "remark-5.3",
            (~self.odd).implies(apwenian == (~self.no_power.holds & self.prefix.holds)),
        )

    def condition_at(self, j: Term) -> Term:
        """The congruence of Theorem 5.2 (1) at j, with indices taken modulo p."""
        v, p = self.v, self.p
        return half_sum_is_odd(v(j), v(j + 1), v((2 * j + 1) % p), v((2 * j + 2) % p))

    def blocks(self, indices: list[Value], offsets: list[Value]) -> list[Instance]:
        """The fixed-point hypothesis at each of these offsets in each of these blocks."""
        return [self.fixed(n, j) for n in indices for j in offsets]


def theorems() -> list[Theorem]:
    """Theorem 5.2 and Remark 5.3."""
    s = Setting()
    theory = s.theory
    theory.satisfy(
        "Thue–Morse, with p = 2",
        {"p": 2, "d": s.t.word, "v": lambda j: j == 0},
        {s.start: [s.t.start], s.fixed: lambda n, j: [s.t.doubles(n)]},
    )
    divide = division(theory, s.p, s.length)
    even = _even_lengths(s)
    remark = [even, _needs_a_power(s), _powers_suffice(s, divide)]
    return [
        theory.prove(s.theorem, [_odd_lengths(s, divide), even]),
        theory.prove(s.remark, remark),
    ]


def _odd_lengths(s: Setting, divide: Fact) -> Fact:
    theory, p, d = s.theory, s.p, s.d
    wrap = theory.step(
        "wrap", lambda m: (m < 2 * p).implies(m % p == (m < p).select(m, m - p)), [s.length]
    )
    inside = theory.step(
        "inside-a-block",
        lambda n, j: ((j <= p - 2) & (2 * j + 2 != p)).implies(
            sign_criterion(d, n * p + j) == s.condition_at(j)
        ),
        lambda n, j: [
            *wrap.each(2 * j + 1, 2 * j + 2),
            *s.blocks([n], [j, j + 1]),
            *s.blocks([2 * n], [2 * j + 1, 2 * j + 2]),
            *s.blocks([2 * n + 1], [2 * j + 1 - p, 2 * j + 2 - p]),
        ],
    )
    across = theory.step(
        "across-two-blocks",
        lambda n: sign_criterion(d, n * p + p - 1) == sign_criterion(d, n),
        lambda n: [
            s.length,
            *s.blocks([n, 2 * n + 1], [p - 1]),
            *s.blocks([n + 1, 2 * n + 2], [0]),
        ],
    )
    sufficient = theory.step(
        "condition-gives-criterion",
        lambda m: (s.odd & s.condition.holds).implies(sign_criterion(d, m)),
        lambda m: [
            s.length,
            divide(m),
            inside(m // p, m % p),
            s.condition.at(m % p),
            across(m // p),
        ],
        earlier=lambda m: [m // p],
    )
    j = s.condition.witness
    return theory.step(
        "odd-lengths",
        s.odd.implies(s.criterion.holds == s.condition.holds),
        [
            *(sufficient(s.criterion.witness), s.criterion.conversely),
            *(inside(0, j), s.criterion.at(j), s.condition.conversely),
        ],
    )


def _even_lengths(s: Setting) -> Fact:
    theory, p, d, t, criterion = s.theory, s.p, s.d, s.t, s.criterion.at
    supposed = ~s.odd & s.criterion.holds
    # The criterion in the middle of block n compares blocks 2n and 2n + 1. This avoids the sum
    # over j in the paper's proof, at the price of ruling out d(0) = d(1) below.
    middle = theory.step(
        "middle-of-a-block",
        lambda n, q: (supposed & (p == 2 * q)).implies(
            (d(2 * n) == d(2 * n + 1)) == (d(0) == d(1))
        ),
        lambda n, q: [
            s.length,
            *criterion.each(q - 1, n * p + q - 1),
            *s.blocks([0, n], [q - 1, q]),
            *s.blocks([0, 2 * n], [p - 1]),
            *s.blocks([1, 2 * n + 1], [0]),
        ],
    )
    ratios = theory.step(
        "successive-ratios",
        lambda n: supposed.implies((d(2 * n + 2) ^ d(n + 1)) == (d(2 * n) ^ d(n) ^ d(1))),
        lambda n: [s.length, s.start, criterion(n), middle(n, p // 2)],
    )
    even_terms = theory.step(
        "even-indexed-terms",
        lambda n: supposed.implies(d(2 * n) == (d(n) ^ (d(1) & (n % 2 == 1)))),
        lambda n: [ratios(n - 1)],
        earlier=lambda n: [n - 1],
    )
    second = theory.step(
        "second-letter",
        supposed.implies(~d(1)),
        [s.length, s.start, even_terms(1), even_terms(p), *s.blocks([1, 2], [0])],
    )
    necessary = theory.step(
        "recurrence-gives-thue-morse",
        lambda n: supposed.implies(d(n) == t.word(n)),
        lambda n: [
            *(s.length, s.start, second, t.word.unfold(n)),
            *(even_terms(n // 2), middle(n // 2, p // 2)),
        ],
        earlier=lambda n: [n // 2],
    )
    sufficient = theory.step(
        "thue-morse-obeys",
        lambda n: s.equal.holds.implies(sign_criterion(d, n)),
        lambda n: [*s.equal.at.each(n, n + 1, 2 * n + 1, 2 * n + 2), *t.doubles.each(n, n + 1)],
    )
    return theory.step(
        "even-lengths",
        (~s.odd).implies(s.criterion.holds == s.equal.holds),
        [
            *(necessary(s.equal.witness), s.equal.conversely),
            *(sufficient(s.criterion.witness), s.criterion.conversely),
        ],
    )


def _needs_a_power(s: Setting) -> Fact:
    """If d is Thue–Morse, then p is a power of 2 and v is a prefix of d."""
    theory, p, t = s.theory, s.p, s.t
    twos = theory.define("twos", lambda f, q: ((q > 0) & (q % 2 == 0)).select(f(q // 2) + 1, 0))
    mismatch = _mismatch(s, twos)
    low, j = s.power(twos(p)), s.prefix.witness
    return theory.step(
        "thue-morse-needs-a-power",
        s.equal.holds.implies(~s.no_power.holds & s.prefix.holds),
        [
            *(s.length, s.start, mismatch(p), s.no_power.at(twos(p)), t.doubles(low)),
            *s.equal.at.each(low, 2 * low, p + low, p + 2 * low, j),
            *s.blocks([0, 1], [low, 2 * low]),
            *(s.fixed(0, j), s.prefix.conversely),
        ],
    )


def _mismatch(s: Setting, twos: Definition) -> Fact:
    """With l the greatest power of 2 dividing q: q = l, or t differs at q + l and q + 2l < 2q."""
    t, power = s.t.word, s.power

    def claim(q: Term) -> Term:
        low = power(twos(q))
        differs = (2 * low < q) & (t(q + low) != t(q + 2 * low))
        return (q >= 1).implies((twos(q) >= 0) & (low >= 1) & ((q == low) | differs))

    def using(q: Term) -> list[Instance]:
        half, low = q // 2, power(twos(q // 2))
        doubled = s.t.doubles.each(half + 1, half + low, half + 2 * low)
        return [twos.unfold(q), power.unfold(twos(q)), *doubled]

    return s.theory.step("mismatch-unless-a-power", claim, using, earlier=lambda q: [q // 2])


def _powers_suffice(s: Setting, divide: Fact) -> Fact:
    """If p is a power of 2 and v is a prefix of Thue–Morse, then d is Thue–Morse."""
    theory, p, d, t, power = s.theory, s.p, s.d, s.t.word, s.power
    splits = theory.step(
        "thue-morse-splits-at-powers",
        lambda k, n, j: (j < power(k)).implies(t(n * power(k) + j) == (t(n) == t(j))),
        lambda k, n, j: [
            *(s.t.start, power.unfold(k)),
            *s.t.doubles.each(j // 2, n * power(k - 1) + j // 2),
        ],
        earlier=lambda k, n, j: [(k - 1, n, j // 2)],
    )
    supposed = ~s.no_power.holds & s.prefix.holds
    equal = theory.step(
        "blocks-give-thue-morse",
        lambda m: supposed.implies(d(m) == t(m)),
        lambda m: [
            *(s.start, s.t.start, divide(m), s.fixed(m // p, m % p), s.prefix.at(m % p)),
            *(s.no_power.conversely, splits(s.no_power.witness, m // p, m % p)),
        ],
        earlier=lambda m: [m // p],
    )
    return theory.step(
        "powers-suffice",
        supposed.implies(s.equal.holds),
        [equal(s.equal.witness), s.equal.conversely],
    )
