"""From an automatic sequence to its minimal equation: guessed from terms, then proved."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import isqrt
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.numbers import multiplicity
from apwen_sym.algebra.polynomials import Polynomial, valuation
from apwen_sym.errors import GrowthError
from apwen_sym.sequences.christol import Prefix, automaton_of_root
from apwen_sym.sequences.tables import Rows, explore
from apwen_sym.sequences.transforms import combine
from apwen_sym.sequences.uniform import UniformForm

MAX_TERMS = 4096
MAX_PERIOD = 1024
# A guess is worth a proof once it fits this many terms beyond those that determined it.
_SPARE = 32


def exponent_of(base: int, p: int) -> int | None:
    """The k with base = p^k, if there is one."""
    k = multiplicity(base, p)
    return k if p**k == base else None


def equation_of_automaton(
    form: UniformForm, prefix: Callable[[int], list[Any]], modulus: int | None
) -> Equation | None:
    """The minimal equation of the sequence with this automaton and these terms, already reduced.

    In a base that is a power of the modulus there always is one (Christol's theorem). In another
    base, or over Q, only an eventually periodic sequence has one (Cobham's and Fatou's theorems).
    """
    if (rational := _if_periodic(form, prefix(MAX_TERMS), modulus)) is not None:
        return rational
    if modulus is None or (k := exponent_of(form.base, modulus)) is None:
        return None
    kernel, tried = form.ordered("lsd").minimal(), set()
    for guess in _guesses(prefix, modulus):
        if guess not in tried and _has_root(guess, prefix, kernel, k):
            return guess
        tried.add(guess)
    raise GrowthError(
        f"the sequence has an equation modulo {modulus}, but it is too large to be proved: the "
        f"limits are degree {isqrt(MAX_TERMS)} in f, {MAX_TERMS:,} terms, and its automaton's size"
    )


def _if_periodic(form: UniformForm, terms: list[Any], modulus: int | None) -> Equation | None:
    if any(isinstance(term, str) for term in form.letters):
        return None
    for period in range(1, MAX_PERIOD + 1):
        if terms[MAX_PERIOD:-period] == terms[MAX_PERIOD + period :]:
            break
    else:
        return None
    start = max((i + 1 for i in range(MAX_PERIOD) if terms[i] != terms[i + period]), default=0)
    if combine(form, 1, (start, start + period), lambda a, b: int(a == b)).letters != {1}:
        return None
    domain = Domain(modulus)
    bottom = domain.polynomial([1, *[0] * (period - 1), -1])
    top = bottom.mul_low(domain.polynomial(terms[: start + period]), start + period)
    return Equation.of_polynomials(domain, [-top, bottom])


def _guesses(prefix: Prefix, p: int) -> Iterator[Equation]:
    """Irreducible equations that many terms obey, and that have a root with those first terms."""
    domain = Domain(p)
    for n in (MAX_TERMS // 16, MAX_TERMS // 4, MAX_TERMS):
        f, degree = domain.polynomial(prefix(n)), 1
        while degree**2 <= n:
            height = (n - _SPARE) // (degree + 1) - 1
            if rows := hermite_pade(powers(f, degree, n, domain), height, n, domain):
                guess = Equation.of_polynomials(domain, rows)
                yield from (factor for factor in guess.factors() if _lifts(factor, f, n))
            degree *= 2


def _lifts(equation: Equation, f: Polynomial, n: int) -> bool:
    """Whether Hensel's lemma gives a root that agrees with f as far as the valuation of E_y."""
    if not (slope := equation.derivative().at(f, n)):
        return False
    v = valuation(slope)
    return 2 * v < n and not equation.at(f, max(2 * v + 1, n // 2))


def _has_root(guess: Equation, prefix: Prefix, kernel: UniformForm, k: int) -> bool:
    """The proof: the root has the same minimal automaton, once that reads k digits at a time."""
    rows, outputs = kernel.tables()
    try:
        # Each state of the root's automaton is a state of the kernel after fewer than k digits.
        own, values = automaton_of_root(guess, prefix, len(rows) * kernel.base).tables()
    except GrowthError:
        return False
    states, table = explore(0, lambda q: _after(own, q, k))
    return table == rows and [values[q] for q in states] == outputs


def _after(rows: Rows, state: int, k: int) -> list[int]:
    """The states after each number below p^k, read as k digits from the least significant."""
    states = [state]
    for _ in range(k):
        states = [rows[q][digit] for digit in range(len(rows[0])) for q in states]
    return states
