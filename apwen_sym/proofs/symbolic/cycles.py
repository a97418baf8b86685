"""Proposition 5.9: the cycle lengths of τ are the orders of 2 modulo the divisors q >= 3 of p."""

from __future__ import annotations

from collections.abc import Callable

from apwen_sym.proofs.kernel.facts import Fact, Theorem
from apwen_sym.proofs.kernel.terms import Term
from apwen_sym.proofs.kernel.theory import Theory
from apwen_sym.proofs.symbolic.arithmetic import Divisibility, powers_of_two


class Least:
    """Calling this on k and x says that k is the least positive number with `hit(k, x)`."""

    def __init__(self, theory: Theory, name: str, hit: Callable[[Term, Term], Term]) -> None:
        self.hit = hit
        self.none_up_to = theory.define(
            name, lambda f, k, x: (k == 0) | (f(k - 1, x) & ~hit(k, x)), word=True
        )

    def __call__(self, k: Term, x: Term) -> Term:
        return (k >= 1) & self.hit(k, x) & self.none_up_to(k - 1, x)


class Setting:
    """p >= 3 is odd, and τ(j) = 2j + 1 mod p. The goal names the witness of each direction."""

    def __init__(self) -> None:
        self.theory = theory = Theory("cycles")
        self.p = p = theory.integer("p")
        self.odd = theory.assume("odd", (p >= 3) & (p % 2 == 1))

        self.laws = Divisibility(theory)
        self.power = powers_of_two(theory)
        self.orbit = theory.define(
            "orbit", lambda f, k, j: (k == 0).select(j, (2 * f(k - 1, j) + 1) % p)
        )
        self.cycle = Least(theory, "no-return", lambda k, j: self.orbit(k, j) == j)
        self.order = Least(theory, "no-unit", lambda k, q: self.laws.divides(q, self.power(k) - 1))
        self.goal = theory.goal("proposition-5.9", self._both_directions)

    def part(self, j: Term) -> Term:
        """gcd(j + 1, p)."""
        return self.laws.gcd(j + 1, self.p)

    def divisor(self, j: Term) -> Term:
        """The divisor of p that belongs to j."""
        return self.p // self.part(j)

    def _both_directions(self, k: Term, j: Term, m: Term, q: Term) -> Term:
        p, own = self.p, self.divisor(j)
        only_if = ((j <= p - 2) & self.cycle(k, j)).implies(
            (p == self.part(j) * own) & (own >= 3) & self.order(k, own)
        )
        if_ = ((p == m * q) & (q >= 3) & self.order(k, q)).implies(
            (m >= 1) & (m - 1 <= p - 2) & self.cycle(k, m - 1)
        )
        return only_if & if_


def theorems() -> list[Theorem]:
    """Proposition 5.9, for cycles of every length k and so for the odd ones."""
    s = Setting()
    theory, p, laws = s.theory, s.p, s.laws
    theory.satisfy("p = 7", {"p": 7})
    factors = theory.step(
        "factors",
        lambda j: (j <= p - 2).implies(
            (p == s.part(j) * s.divisor(j)) & (s.part(j) >= 1) & (s.divisor(j) >= 3)
        ),
        lambda j: [
            *(s.odd, laws.common(j + 1, p)),
            *(laws.quotient(s.part(j), p), laws.quotient(s.part(j), j + 1)),
            laws.spacing(s.part(j), 0, (j + 1) // s.part(j)),
        ],
    )
    proper = theory.step(
        "proper",
        lambda m, q: ((p == m * q) & (q >= 3)).implies((m >= 1) & (m - 1 <= p - 2)),
        lambda m, q: [s.odd, laws.spacing(m, 1, q)],
    )
    agree = _agreement(s, factors)
    return [
        theory.prove(
            s.goal,
            lambda k, j, m, q: [
                *(factors(j), agree(k, j, s.divisor(j)), agree(k - 1, j, s.divisor(j))),
                *(proper(m, q), agree(k, m - 1, q), agree(k - 1, m - 1, q)),
            ],
        )
    ]


def _agreement(s: Setting, factors: Fact) -> Fact:
    """If q belongs to j, or p = (j + 1)q, then τ^k fixes j exactly when q divides 2^k - 1."""
    theory, p, laws, divides = s.theory, s.p, s.laws, s.laws.divides
    returns = _returns(s)
    reduced = theory.step(
        "only-the-gcd-matters",
        lambda j, e: divides(p, (j + 1) * e) == divides(p, s.part(j) * e),
        lambda j, e: [
            *(s.odd, laws.common(j + 1, p), laws.quotient(s.part(j), j + 1)),
            *(laws.multiple(p, 0, 0), laws.multiple(p, p * e, e), laws.greatest(j + 1, p, p, e)),
            laws.times(j + 1, (j + 1) // s.part(j) * s.part(j), e),
            laws.shift(p, 0, s.part(j) * e, (j + 1) // s.part(j), (j + 1) * e),
        ],
    )

    def paired(j: Term, q: Term) -> Term:
        return (j <= p - 2) & ((q == s.divisor(j)) | (p == (j + 1) * q))

    cancelled = theory.step(
        "cancelled",
        lambda j, q, e: paired(j, q).implies(divides(p, (j + 1) * e) == divides(q, e)),
        lambda j, q, e: [
            *(s.odd, factors(j), reduced(j, e)),
            *(laws.cancel(p, s.part(j), s.divisor(j), e), laws.cancel(p, j + 1, q, e)),
        ],
    )
    no_return, no_unit = s.cycle.none_up_to, s.order.none_up_to
    return theory.step(
        "returns-match-units",
        lambda k, j, q: paired(j, q).implies(
            (s.cycle.hit(k, j) == s.order.hit(k, q)) & (no_return(k, j) == no_unit(k, q))
        ),
        lambda k, j, q: [
            *(returns(k, j), cancelled(j, q, s.power(k) - 1)),
            *(no_return.unfold(k, j), no_unit.unfold(k, q)),
        ],
        earlier=lambda k, j, q: [(k - 1, j, q)],
    )


def _returns(s: Setting) -> Fact:
    """τ^k fixes j exactly when p divides (j + 1)(2^k - 1)."""
    theory, p, laws, orbit, power = s.theory, s.p, s.laws, s.orbit, s.power
    laps = theory.define(
        "laps", lambda f, k, j: (k == 0).select(0, 2 * f(k - 1, j) + (2 * orbit(k - 1, j) + 1) // p)
    )
    closed = theory.step(
        "closed-form-of-the-orbit",
        lambda k, j: (j < p).implies(
            ((j + 1) * power(k) == p * laps(k, j) + orbit(k, j) + 1)
            & ((power(k) >= 1) & (laps(k, j) >= 0) & (orbit(k, j) >= 0) & (orbit(k, j) < p))
        ),
        lambda k, j: [
            *(power.unfold(k), orbit.unfold(k, j), laps.unfold(k, j)),
            laws.division(2 * orbit(k - 1, j) + 1, p),
            laws.times(power(k), 2 * power(k - 1), j + 1),
            laws.times(laps(k, j), 2 * laps(k - 1, j) + (2 * orbit(k - 1, j) + 1) // p, p),
        ],
        earlier=lambda k, j: [(k - 1, j)],
    )
    congruent = theory.step(
        "congruent-residues",
        lambda x, c, i, j: ((i < p) & (j < p) & (x == p * c + i - j)).implies(
            (i == j) == laws.divides(p, x)
        ),
        lambda x, c, i, j: [
            *(laws.multiple(p, x, c), laws.quotient(p, x)),
            *(laws.spacing(p, c, x // p), laws.spacing(p, x // p, c)),
        ],
    )
    return theory.step(
        "returns",
        lambda k, j: (j < p).implies(
            (power(k) >= 1) & ((orbit(k, j) == j) == laws.divides(p, (j + 1) * (power(k) - 1)))
        ),
        lambda k, j: [
            closed(k, j),
            congruent((j + 1) * (power(k) - 1), laps(k, j), orbit(k, j), j),
        ],
    )
