"""Mathematics that is put into a valid text is used or refused, wherever it lands."""

import random
import re
import warnings
from fractions import Fraction

import pytest
import sympy

from apwen_sym import InputError
from apwen_sym import read_sequence as read
from apwen_sym.syntax.grammar import parse_formula
from apwen_sym.syntax.rewriting import format_formula
from apwen_sym.syntax.tree import Algebra, Negative, Power, Product, Sum

x = sympy.Symbol("x")

# The formula stands between the bars. All else is decoration, or says how to take the formula.
TEXTS = [
    "G.f.: A(x) = | (2+x) / ( 3 - x ) |. - _A. Contributor_ , Jan 01 2005 (End)",
    "Empirical g.f.: | 1 / ( 2 - x ) + x | . [From _A. Contributor_ , Jan 01 2005 ]",
    "Expansion of | 5 + x / ( 1 - 2*x ) | in powers of x .",
    "Out[3] = | ( 1 + x ) / ( 1 - 3*x ) | ;",
    "%2 = | 1 / ( 1 - x - x^2 ) + 2 |",
    "F(x) = | 1 / ( 1 - 3*x ) + x |    (2)",
    r"\sum_{ n \ge0} a_n x^n = | 2 / ( 1 - 3*x ) + x |",
    "G.f.: 1*c(x) , where c(x) = | 2 / ( 1 - 3*x ) + x | is the g.f. of A000001 .",
    "G.f. A(x) satisfies the equation A(x) = | 2 / ( 1 - 3*x ) + x | . - _A. Contributor_",
    "equation: f = | 2 / ( 1 - 3*x ) + x | ;",
    "G.f.: | 2 + x + 3*x^2 | + O(x^4) .",
]
SPLICES = ["+ 7", "- 7*x", "* 7", "/ (7-x)", "+ x^2", "7 *", "7*x +", "7 -", "* (7+x)"]


def by_sympy(formula, n):
    """The coefficients, by SymPy's parser and long division."""
    explicit = re.sub(r"(?<=[\dx)]) +(?=[x(])", "*", formula)
    top, bottom = sympy.fraction(sympy.cancel(sympy.sympify(explicit)))
    top, bottom = (sympy.Poly(p, x).all_coeffs()[::-1] + [0] * n for p in (top, bottom))
    terms = []
    for k in range(n):
        terms.append((top[k] - sum(a * bottom[k - i] for i, a in enumerate(terms))) / bottom[0])
    return terms


@pytest.mark.parametrize("text", TEXTS)
def test_spliced_mathematics_is_never_dropped(text):
    rng, changed = random.Random(text), 0
    original = read(text.replace("|", "")).prefix(4)
    assert original == by_sympy(text.split("|")[1], 4)
    for gap in re.finditer(" +|$", text):
        for splice in rng.sample(SPLICES, 5):
            spliced = f"{text[: gap.start()]} {splice}{text[gap.start() :]}"
            with warnings.catch_warnings(record=True) as doubts:
                warnings.simplefilter("always")
                try:
                    terms = read(spliced.replace("|", "")).prefix(4)
                except InputError:
                    continue
            if splice in (formula := spliced.split("|")[1]):
                assert terms == by_sympy(formula, 4), spliced
            else:
                assert terms != original or doubts, spliced
            changed += terms != original
    assert changed >= 3


class AtAPoint(Algebra):
    def number(self, value):
        return Fraction(value)

    def variable(self, name):
        return Fraction({"x": 17, "t": -5}[name], 3)

    def add(self, terms):
        return sum(terms)

    def multiply(self, a, b):
        return a * b

    def divide(self, a, b):
        return a / b


def random_tree(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(["x", "t", 1, 2, 13])
    a, b, c = (random_tree(rng, depth - 1) for _ in range(3))
    choices = [Sum((a, b, c)), Negative(a), Product((a, b)), Product((a,), (b, c))]
    return rng.choice([*choices, Power(a, rng.choice([-2, -1, 0, 3]))])


def test_a_tree_is_written_so_that_it_reads_back():
    rng = random.Random(1)
    for tree in (random_tree(rng, 4) for _ in range(300)):
        try:
            value = AtAPoint().evaluate(tree)
        except ZeroDivisionError:
            continue
        assert AtAPoint().evaluate(parse_formula(format_formula(tree), "xt")) == value, tree
