"""The formulas mean what the paper means: each is compared with a direct computation."""

import itertools
import random
from functools import reduce
from operator import and_

import pytest
import sympy

from apwen_sym import Theory, named_sequence
from apwen_sym.proofs.kernel.terms import term
from apwen_sym.proofs.symbolic import conjecture, constant_length, cycles, series, words

x = sympy.Symbol("x")


def truth(value):
    return ~Theory.FALSE if value else Theory.FALSE


def spelled(word, letters):
    """The formula that the word starts with these letters."""
    return reduce(and_, (word(n) == truth(letter == 1) for n, letter in enumerate(letters)))


def hankel(terms, n):
    return sympy.Matrix(n, n, lambda i, j: terms[i + j]).det()


@pytest.mark.parametrize("signs", [False, True])
def test_the_criteria_match_the_determinants(signs):
    theory = Theory("test")
    c = theory.word("c")
    criterion = words.sign_criterion if signs else words.bit_criterion
    for index, rest in enumerate(itertools.product([1, -1 if signs else 0], repeat=4)):
        terms = [1, *rest]
        odd = all(hankel(terms, n) // (2 ** (n - 1) if signs else 1) % 2 for n in (2, 3))
        obeys = criterion(c, 0) & criterion(c, 1)
        theory.step(f"word-{index}", spelled(c, terms).implies(obeys == truth(odd)))


@pytest.mark.parametrize(
    ("name", "define"),
    [("thue-morse", lambda t: words.ThueMorse(t).word), ("period-doubling", words.period_doubling)],
)
def test_the_named_words(name, define):
    theory = Theory("test")
    word = define(theory)
    letters = named_sequence(name).prefix(40)
    theory.step("prefix", spelled(word, letters), word.unfold.each(*range(40)))


def test_the_series_identity():
    rng = random.Random(31)
    c = [rng.randrange(-99, 99) for _ in range(14)]
    f = sum(value * x**n for n, value in enumerate(c))
    odd, even = (f - f.subs(x, -x)) / 2, (f + f.subs(x, -x)) / 2
    expected = sympy.expand(1 + x**2 * f.subs(x, x**2) - x * odd - even)
    theory = Theory("test")
    symbol = theory.function("c")
    given = theory.assume("given", reduce(and_, (symbol(n) == value for n, value in enumerate(c))))
    for m in range(14):
        claim = series.difference(symbol)(term(m)) == int(expected.coeff(x, m))
        theory.step(f"at-{m}", claim, [given])


def test_the_partial_products():
    s, v = constant_length.Setting(), [1, -1, -1]
    factor = sum(value * x**j for j, value in enumerate(v))
    expected = sympy.expand(factor * factor.subs(x, x**3))
    for m in range(12):
        claim = ((s.p == 3) & spelled(s.v, v)).implies(s.product(2, m) == int(expected.coeff(x, m)))
        s.theory.step(f"at-{m}", claim, [s.product.unfold(2 - k, m // 3**k) for k in range(3)])


def test_cycle_lengths_and_orders():
    """For p = 9 the cycles are (0 1 3 7 6 4) and (2 5), by Remark 5.5."""
    s = cycles.Setting()
    steps = range(13)
    for j, length in [(0, 6), (7, 6), (2, 2)]:
        using = [f.unfold(k, j) for k in steps for f in (s.orbit, s.cycle.none_up_to)]
        claims = (s.cycle(term(k), term(j)) == truth(k == length) for k in steps)
        s.theory.step(f"cycle-{j}", (s.p == 9).implies(reduce(and_, claims)), using)
    for q in (3, 7, 9):
        using = [s.order.none_up_to.unfold(k, q) for k in steps] + s.power.unfold.each(*steps)
        using += [s.laws.divides.unfold(q, 2**k - 1) for k in steps]
        claims = (s.order(term(k), term(q)) == truth(k == sympy.n_order(2, q)) for k in steps)
        s.theory.step(f"order-{q}", reduce(and_, claims), using)


def test_the_blocks_hypothesis_spells_out_the_fixed_point():
    s = conjecture.Setting("test")
    given = (s.a == 2) & (s.b == 1) & spelled(s.one, [1, 0]) & s.zero(0) & s.x(0)
    using = [
        premise for i in range(5) for premise in (*s.counts(i), s.blocks(i, 0), s.blocks(i, 1))
    ]
    s.theory.step("fibonacci", given.implies(spelled(s.x, [1, 0, 1, 1, 0, 1, 0, 1])), using)
