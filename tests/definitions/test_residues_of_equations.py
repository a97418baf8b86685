"""An equation that names a series over Q stands for that series modulo every prime."""

import random
from fractions import Fraction

import pytest
import sympy

from apwen_sym import InputError, check, minimal_equation
from apwen_sym import read_sequence as read

pytestmark = pytest.mark.filterwarnings("ignore:the equation was")


def test_the_root_over_q_is_the_one_that_is_reduced():
    verdict = check("equation:(x*f^2-f+1)*(f-3)/(f+1);3", modulus=2)
    assert (verdict.verdict, verdict.order) == ("refuted", 2)
    assert read("equation:f+2*x/f=2+x;2", modulus=2).prefix(6) == [0] * 6


@pytest.mark.parametrize(
    ("equation", "p"), [("(3-x)*f=3", 3), ("f=1+x*f^2/2", 2), ("f^2=1+2x;1", 2)]
)
def test_a_root_without_residues_is_refused(equation, p):
    with pytest.raises(InputError, match=rf"no residue.*\(mod {p}\)"):
        read(f"equation:{equation}", modulus=p)


def test_an_equation_of_sympy_likewise():
    x, f = sympy.symbols("x f")
    with pytest.raises(InputError, match="no residue"):
        read(sympy.Eq((2 - x) * f, 2 - x + x**2), modulus=2)


def test_a_stated_modulus_is_the_field():
    assert read("equation:(3-x)*f=3+x (mod 3)", modulus=3).prefix(3) == [2, 0, 0]


def test_a_root_that_q_does_not_have_is_doubted():
    with pytest.warns(UserWarning, match=r"solved over GF\(2\)"):
        read("equation:f^2=1+2x", modulus=2)


def _factor(rng, p):
    """An equation with a planted first term, and with many multiples of p for coefficients."""
    pool = [0, 0, 1, -1, 2, p, -p, p * p, f"1/{p}"]
    first = rng.choice([0, 1, 1, -1, 2, p, p + 1])
    a, b, c, d = (f"({rng.choice(pool)})" for _ in range(4))
    return f"({rng.choice([1, 1, p])}*(f-({first}))+x*({a}+{b}*f+{c}*f^2+{d}*x))", first


def test_both_routes_agree_on_random_equations():
    rng, outcomes = random.Random(20), set()
    for _ in range(150):
        p = rng.choice([2, 2, 3, 5])
        factors, firsts = zip(*(_factor(rng, p) for _ in range(rng.choice([1, 2]))), strict=True)
        divisor = rng.choice(["1", "1", str(p), "(f+1)", f"(f+{p})"])
        text = f"equation:{'*'.join(factors)}/{divisor}" + rng.choice(["", f";{firsts[0]}"])
        try:
            exact = list(map(Fraction, read(text).prefix(24)))
        except InputError:
            continue
        if all(term.denominator % p for term in exact):
            expected = [term.numerator * pow(term.denominator, -1, p) % p for term in exact]
            assert read(text, modulus=p).prefix(24) == expected, (text, p)
            printed = minimal_equation(text, p).sequence
            assert read(printed, modulus=p).prefix(24) == expected, (text, p)
            outcomes.add("residues")
        else:
            with pytest.raises(InputError, match="no residue"):
                read(text, modulus=p)
            outcomes.add("none")
    assert outcomes == {"residues", "none"}
