"""Divisibility and greatest common divisors, in steps small enough for any solver."""

from __future__ import annotations

from apwen_sym.proofs.kernel.facts import Definition, Fact
from apwen_sym.proofs.kernel.theory import Theory


def powers_of_two(theory: Theory) -> Definition:
    """The function k -> 2^k."""
    return theory.define("power", lambda f, k: (k == 0).select(1, 2 * f(k - 1)))


class Divisibility:
    """The relation `divides(n, x)`, the function `gcd(a, b)`, and their laws on the naturals."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self.divides = divides = theory.define("divides", lambda _, n, x: x % n == 0, word=True)
        self.gcd = theory.define("gcd", lambda f, a, b: (a == 0).select(b, f(b % a, a)))
        self.division = theory.step(
            "division",
            lambda x, n: (n >= 1).implies(
                (x == x // n * n + x % n) & (x // n >= 0) & (x % n >= 0) & (x % n < n)
            ),
        )
        self.spacing = theory.step(
            "multiples-are-spaced", lambda n, a, b: (a < b).implies(n * a + n <= n * b)
        )
        self.quotient = theory.step(
            "quotient",
            lambda n, x: ((n >= 1) & divides(n, x)).implies((x == x // n * n) & (x // n >= 0)),
            lambda n, x: [divides.unfold(n, x), self.division(x, n)],
        )
        self.multiple = theory.step(
            "multiple",
            lambda n, x, k: ((n >= 1) & (x == n * k)).implies(divides(n, x)),
            lambda n, x, k: [
                *(divides.unfold(n, x), self.division(x, n)),
                *(self.spacing(n, k, x // n), self.spacing(n, x // n, k)),
            ],
        )
        self.times = theory.step("equals-times", lambda x, y, c: (x == y).implies(c * x == c * y))
        self.shift = self._shift()
        self.common = self._common()
        self.greatest = self._greatest()
        self.cancel = self._cancel()

    def _shift(self) -> Fact:
        divides = self.divides
        return self._theory.step(
            "adding-a-multiple",
            lambda n, x, y, c, z: ((n >= 1) & divides(n, y) & (z == x + c * y)).implies(
                divides(n, z) == divides(n, x)
            ),
            lambda n, x, y, c, z: [
                *(self.quotient(n, value) for value in (x, y, z)),
                self.times(y, y // n * n, c),
                self.multiple(n, z, x // n + c * (y // n)),
                self.multiple(n, x, z // n - c * (y // n)),
                self.spacing(n, z // n, c * (y // n)),
            ],
        )

    def _common(self) -> Fact:
        divides, gcd = self.divides, self.gcd
        return self._theory.step(
            "gcd-divides-both",
            lambda a, b: (b >= 1).implies(
                (gcd(a, b) >= 1) & divides(gcd(a, b), a) & divides(gcd(a, b), b)
            ),
            lambda a, b: [
                *(gcd.unfold(a, b), self.division(b, a)),
                *(self.multiple(b, 0, 0), self.multiple(b, b, 1)),
                self.shift(gcd(a, b), b % a, a, b // a, b),
            ],
            earlier=lambda a, b: [(b % a, a)],
        )

    def _greatest(self) -> Fact:
        divides, gcd = self.divides, self.gcd
        return self._theory.step(
            "gcd-keeps-multiples",
            lambda a, b, n, e: ((n >= 1) & divides(n, a * e) & divides(n, b * e)).implies(
                divides(n, gcd(a, b) * e)
            ),
            lambda a, b, n, e: [
                *(gcd.unfold(a, b), self.division(b, a)),
                self.times(b, b // a * a + b % a, e),
                self.shift(n, b % a * e, a * e, b // a, b * e),
            ],
            earlier=lambda a, b, n, e: [(b % a, a, n, e)],
        )

    def _cancel(self) -> Fact:
        divides = self.divides
        return self._theory.step(
            "cancelling-a-factor",
            lambda n, m, q, e: ((n >= 1) & (n == m * q)).implies(
                divides(n, m * e) == divides(q, e)
            ),
            lambda n, m, q, e: [
                *(self.quotient(q, e), self.quotient(n, m * e)),
                *(self.times(e, e // q * q, m), self.times(n, m * q, e // q)),
                self.times(n, m * q, m * e // n),
                *(self.spacing(m, e, q * (m * e // n)), self.spacing(m, q * (m * e // n), e)),
                *(self.multiple(n, m * e, e // q), self.multiple(q, e, m * e // n)),
            ],
        )
