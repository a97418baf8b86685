"""Lemmas 6.2 to 6.5, Theorems 6.1 and 1.2: on ±1, constant length forces type II."""

from __future__ import annotations

from apwen_sym.proofs.kernel.facts import Fact, Instance, Theorem
from apwen_sym.proofs.kernel.terms import Symbol, Term, Value
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.words import (
    ThueMorse,
    bit,
    division,
    fixed_point,
    sign,
    sign_criterion,
)


class Setting:
    """d starts with 1, obeys the criterion, and is fixed by 1 -> v, -1 -> w, of length p >= 2."""

    def __init__(self) -> None:
        self.theory = theory = Theory("constant-length")
        self.p = p = theory.integer("p")
        self.d, self.v, self.w = d, v, w = theory.word("d"), theory.word("v"), theory.word("w")
        self.length = theory.assume("length", p >= 2)
        self.start = theory.assume("start", d(0))
        self.fixed = theory.assume("fixed", fixed_point(d, p, v, w))
        self.criterion = theory.assume("criterion", lambda n: sign_criterion(d, n))

        self.t = t = ThueMorse(theory)
        self.equal = theory.every("is-thue-morse", lambda n: d(n) == t.word(n))
        self.scalings = (
            theory.every("even-copies", lambda n: d(2 * n) == d(n)),
            theory.every("even-negates", lambda n: d(2 * n) != d(n)),
            theory.every("odd-copies", lambda n: d(2 * n + 1) == d(n)),
            theory.every("odd-negates", lambda n: d(2 * n + 1) != d(n)),
        )
        first, second, third, fourth = (scaling.holds for scaling in self.scalings)
        self.scales = first | second | third | fourth
        self.product = theory.define("product", self._partial_product)

        free = self.outside_a
        self.lemma_6_2 = theory.goal("lemma-6.2", (~self.equal.holds).implies(~self.scales))
        self.lemma_6_3 = theory.goal("lemma-6.3", free(0) & free(p - 1))
        self.lemma_6_4 = theory.goal(
            "lemma-6.4", lambda j: ((j + 1 < p) & free(j) & (2 * j != p - 2)).implies(free(j + 1))
        )
        self.lemma_6_5 = theory.goal(
            "lemma-6.5",
            lambda j: ((j >= 1) & (j < p) & free(j) & (2 * j != p)).implies(free(j - 1)),
        )
        self.theorem_6_1 = theory.goal("theorem-6.1", lambda j: (j < p).implies(free(j)))
        self.theorem_1_2 = theory.goal(
            "theorem-1.2", lambda k, m: (m <= k).implies(self.product(k, m) == sign(d(m)))
        )

    def outside_a(self, j: Value) -> Term:
        """j is not in the paper's set A: the two images differ there."""
        return self.v(j) != self.w(j)

    def _partial_product(self, product: Symbol, k: Term, m: Term) -> Term:
        """The coefficient of z^m in F_k, where F_0 = 1 and F_k(z) = P(z)·F_(k-1)(z^p)."""
        inner = product(k - 1, m // self.p)
        return (k == 0).select(bit(m == 0), self.v(m % self.p).select(inner, -inner))

    def blocks(self, indices: list[Value], offsets: list[Value]) -> list[Instance]:
        """The fixed-point hypothesis at each of these offsets in each of these blocks."""
        return [self.fixed(n, j) for n in indices for j in offsets]


def theorems() -> list[Theorem]:
    """Lemmas 6.2 to 6.5, Theorem 6.1 and Theorem 1.2."""
    s = Setting()
    theory, p = s.theory, s.p
    _example(s)
    lemma_6_2 = _only_thue_morse_scales(s)
    rigid = _scaling_empties_a(s, lemma_6_2)
    lemma_6_3 = _ends(s, rigid)
    neighbours = _neighbours(s, rigid)
    lemma_6_4 = theory.prove(s.lemma_6_4, lambda j: [neighbours(j)])
    lemma_6_5 = theory.prove(s.lemma_6_5, lambda j: [neighbours(j - 1)])
    upwards = theory.step(
        "upwards-from-0",
        lambda j: (2 * j < p).implies(s.outside_a(j)),
        lambda j: [lemma_6_3, lemma_6_4(j - 1)],
        earlier=lambda j: [j - 1],
    )
    downwards = theory.step(
        "downwards-from-the-end",
        lambda k: (2 * (p - 1 - k) >= p).implies(s.outside_a(p - 1 - k)),
        lambda k: [lemma_6_3, lemma_6_5(p - k)],
        earlier=lambda k: [k - 1],
    )
    theorem_6_1 = theory.prove(s.theorem_6_1, lambda j: [upwards(j), downwards(p - 1 - j)])
    divide = division(theory, p, s.length)
    theorem_1_2 = theory.prove(
        s.theorem_1_2,
        lambda k, m: [
            *(s.length, s.start, s.product.unfold(k, m), divide(m)),
            *(s.fixed(m // p, m % p), theorem_6_1(m % p)),
        ],
        earlier=lambda k, m: [(k - 1, m // p)],
    )
    return [lemma_6_2, lemma_6_3, lemma_6_4, lemma_6_5, theorem_6_1, theorem_1_2]


def _example(s: Setting) -> None:
    """A word other than Thue–Morse, so that Lemma 6.2 speaks of it too."""
    e = s.theory.define("ternary", lambda e, n: (n == 0) | (e(n // 3) == (n % 3 == 0)), word=True)
    triples = s.theory.step(
        "ternary-triples",
        lambda n: (e(3 * n) == e(n)) & (e(3 * n + 1) != e(n)) & (e(3 * n + 2) != e(n)),
        lambda n: [e.unfold(3 * n + j) for j in range(3)],
    )
    obeys = s.theory.step(
        "ternary-obeys",
        lambda n: sign_criterion(e, n),
        lambda n: [triples(n // 3 * k + j) for k in (1, 2) for j in range(k + 1)],
        earlier=lambda n: [n // 3],
    )
    s.theory.satisfy(
        "the fixed point of + -> +--, - -> -++",
        {"p": 3, "d": e, "v": lambda j: j == 0, "w": lambda j: j != 0},
        {
            s.start: [e.unfold(0)],
            s.fixed: lambda n, j: [triples(n)],
            s.criterion: lambda n: [obeys(n)],
        },
    )


def _only_thue_morse_scales(s: Setting) -> Theorem:
    theory, p, d, t, criterion = s.theory, s.p, s.d, s.t.word, s.criterion
    even_copies, even_negates, odd_copies, odd_negates = s.scalings
    thue_morse = theory.step(
        "scaling-gives-thue-morse",
        lambda n: (even_copies.holds | odd_negates.holds).implies(d(n) == t(n)),
        lambda n: [
            *(s.start, t.unfold(n), criterion(n // 2), criterion(n // 2 - 1)),
            *even_copies.at.each(n // 2, n // 2 + 1),
            *odd_negates.at.each(n // 2, n // 2 - 1),
        ],
        earlier=lambda n: [n // 2],
    )
    alternates = theory.step(
        "odd-copies-so-even-negates",
        lambda n: (odd_copies.holds & (n >= 1)).implies(d(2 * n) != d(n)),
        lambda n: [criterion(n - 1), odd_copies.at(n - 1)],
    )
    # Blocks 1 and 4 would be images of the same letter, yet differ at offset 1.
    never = theory.step(
        "odd-never-copies",
        ~odd_copies.holds,
        [
            s.length,
            *odd_copies.at.each(0, 2 * p),
            *alternates.each(1, 2, p),
            *s.blocks([0, 1, 4], [0, 1]),
        ],
    )
    using = [never, thue_morse(s.equal.witness)]
    return theory.prove(s.lemma_6_2, [*using, even_negates.at(0), s.equal.conversely])


def _scaling_empties_a(s: Setting, lemma_6_2: Theorem) -> Fact:
    """Lemma 6.2 leaves Thue–Morse, for which the paper states without proof that A is empty."""
    theory, p, d, free, doubles = s.theory, s.p, s.d, s.outside_a, s.t.doubles
    halves = theory.step(
        "halves",
        lambda n: s.equal.holds.implies((d(2 * n) == d(n)) & (d(2 * n + 1) != d(n))),
        lambda n: [doubles(n), *s.equal.at.each(n, 2 * n, 2 * n + 1)],
    )
    uniform = theory.step(
        "thue-morse-offsets-alike",
        lambda j: (s.equal.holds & (j < p)).implies(free(j) == free(0)),
        lambda j: [
            *halves.each(0, 1, j // 2, p + j // 2),
            *s.blocks([0, 1], [j // 2]),
            *s.blocks([0, 2], [j]),
        ],
        earlier=lambda j: [j // 2],
    )
    return theory.step(
        "scaling-empties-a",
        lambda j: (s.scales & (j < p)).implies(free(j)),
        lambda j: [
            *(lemma_6_2, uniform(j), uniform(p - 1), halves(p - 1)),
            *s.blocks([0, 1], [p - 1]),
        ],
    )


def _ends(s: Setting, rigid: Fact) -> Theorem:
    p, d, free = s.p, s.d, s.outside_a
    _, _, odd_copies, odd_negates = s.scalings
    across = s.theory.step(
        "across-two-blocks",
        lambda n: (free(p - 1) & (d(n) != d(2 * n + 1))) ^ (free(0) & (d(n + 1) != d(2 * n + 2))),
        lambda n: [
            *(s.length, s.criterion(n * p + p - 1)),
            *s.blocks([n, 2 * n + 1], [p - 1]),
            *s.blocks([n + 1, 2 * n + 2], [0]),
        ],
    )
    return s.theory.prove(
        s.lemma_6_3,
        [
            *(s.length, rigid(0), rigid(p - 1), s.criterion(odd_copies.witness)),
            *(across(odd_copies.witness), odd_copies.conversely),
            *(across(odd_negates.witness), odd_negates.conversely),
        ],
    )


def _neighbours(s: Setting, rigid: Fact) -> Fact:
    """Away from the middle of the images, j and j + 1 are both in A or both outside it."""
    free = s.outside_a
    halves = [_half(s, 0), _half(s, 1)]
    return s.theory.step(
        "neighbours",
        lambda j: ((j + 1 < s.p) & (2 * j + 2 != s.p)).implies(free(j) == free(j + 1)),
        lambda j: [halves[0](j), halves[1](j), rigid(j), rigid(j + 1)],
    )


def _half(s: Setting, half: int) -> Fact:
    """If A holds just one of j and j + 1, then d scales. The paper omits the second half."""
    p, d, free = s.p, s.d, s.outside_a
    name = ("first-half", "second-half")[half]

    def offset(j: Term) -> Term:
        """Where position 2(np + j) + 1 lies in block 2n + half."""
        return 2 * j + 1 - half * p

    def supposed(j: Term) -> Term:
        return (offset(j) >= 0) & (offset(j) + 1 < p) & (j + 1 < p) & (free(j) != free(j + 1))

    window = s.theory.step(
        f"{name}-window",
        lambda j, n: supposed(j).implies(
            (d(n) != d(0))
            == ((free(offset(j)) != free(offset(j) + 1)) & (d(2 * n + half) != d(half)))
        ),
        lambda j, n: [
            *s.criterion.each(j, n * p + j),
            *s.blocks([0, n], [j, j + 1]),
            *s.blocks([half, 2 * n + half], [offset(j), offset(j) + 1]),
        ],
    )
    copies, negates = s.scalings[2 * half : 2 * half + 2]
    return s.theory.step(
        f"{name}-scales",
        lambda j: supposed(j).implies(s.scales),
        lambda j: [
            *(s.criterion(0), window(j, 2)),
            *(window(j, copies.witness), copies.conversely),
            *(window(j, negates.witness), negates.conversely),
        ],
    )
