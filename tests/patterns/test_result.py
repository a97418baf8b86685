"""What a result says of itself: the printed formulas, the checker's part, and copies."""

import pickle
import re
from fractions import Fraction

import pytest

from apwen_sym import hankel_determinants, hankel_pattern, read_sequence
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.errors import CertificateError, TimeLimitError
from apwen_sym.patterns import proof
from apwen_sym.patterns.cycle import primes_of
from apwen_sym.support.context import within

C = "((1-sqrt(1-4*x))/(2*x))"
QUINTIC = "equation:-1+(1-x^4)*f+(x^5-x)*f^2"
SOMOS_WITH_ZEROS = "equation:f*(1+x^2*(1+x)*f)-x"


@pytest.mark.parametrize(
    ("sequence", "modulus", "shift"),
    [
        ("gf:1/(1-x-x^2)", None, 0),
        ("gf:1/sqrt(1-x/3)", None, 0),
        ("gf:1/sqrt(1-12*x)", 2**89 - 1, 0),
        ("catalan", None, 3),
        ("paperfolding", 2, 0),
        (QUINTIC, 11, 1),
        (SOMOS_WITH_ZEROS, None, 0),
        (read_sequence(SOMOS_WITH_ZEROS).prefix(41), None, 0),
        (read_sequence("catalan").prefix(121), 1009, 3),
    ],
    ids=range(9),
)
def test_a_result_survives_pickling(sequence, modulus, shift):
    pattern = hankel_pattern(sequence, modulus, shift, orders=None if sequence[0] in (0, 1) else 1)
    copy = pickle.loads(pickle.dumps(pattern))
    assert pattern.kind is not None
    assert [copy.at(n) for n in range(70)] == [pattern.at(n) for n in range(70)]
    assert (copy.to_json(), copy.certificate) == (pattern.to_json(), pattern.certificate)


@pytest.mark.parametrize(
    ("sequence", "modulus"),
    [("gf:1/(1-x-x^2)", None), (QUINTIC, 11), ("catalan", None), (SOMOS_WITH_ZEROS, None)],
)
def test_a_short_proof_needs_the_checker(monkeypatch, sequence, modulus):
    pattern = hankel_pattern(sequence, modulus)
    assert (pattern.to_json()["replayed"], "not replayed" in str(pattern)) == (True, False)

    def refuse(text):
        raise CertificateError("refused")

    monkeypatch.setattr(proof, "replay", refuse)
    with pytest.raises(AssertionError, match="checker disagree"):
        hankel_pattern(sequence, modulus)


def test_a_long_proof_says_that_the_checker_has_not_run():
    pattern = hankel_pattern("equation:1+(1+x^32)*f+x*(1+x^32)*f^2", 2)
    assert (pattern.verdict, pattern.to_json()["replayed"]) == ("proved", False)
    assert ("not replayed" in str(pattern), "not replayed" in pattern.latex()) == (True, True)
    assert "of length 33994" in replay(pattern.certificate)


@pytest.mark.parametrize(
    ("scale", "power", "shift"),
    [("x", 6, 0), ("x", 1, 4), ("-x", 7, 1), ("2*x", 4, 0), ("x/3", 5, 0), ("-2*x^2", 1, 3)],
)
def test_the_printed_formulas_give_the_determinants(scale, power, shift):
    formula = f"gf:{C.replace('x', f'({scale})')}^{power}"
    text = re.sub(r"\n {10}", " ", str(hankel_pattern(formula, shift=shift)))
    first = int(re.search(r"(?:at least|n >=) (\d+),", text)[1])
    printed = {}
    for left, right in re.findall(r"^ {6}H_(\S+) = (.*)[,.]$", text, re.MULTILINE):
        right = re.sub(r"\d+", r"F(\g<0>)", right.replace("m(", "m*(").replace("n(", "n*("))
        for m in range(41):
            names = {"m": Fraction(m), "n": Fraction(m), "F": Fraction}
            printed[eval(left.replace("m", "*m"), names)] = eval(right.replace("^", "**"), names)
    wanted = hankel_determinants(formula, 40, shift=shift)
    assert [printed[n] for n in range(first, 41)] == wanted[first - 1 :]


def test_factoring_a_large_number_can_be_ended():
    small, large = [2, 3, 2**31 - 1, 2**521 - 1], (2**521 - 1) * (2**607 - 1)
    assert primes_of(12 * (2**31 - 1) ** 2 * (2**521 - 1)) == small
    with pytest.raises(TimeLimitError), within(0.01):
        primes_of(large)


def test_signs_modulo_2_earn_a_note_in_python_too():
    assert "both signs are 1" in hankel_pattern("rudin-shapiro", 2).notes[0]
    assert hankel_pattern("rudin-shapiro", 2, coding="1->0,-1->1").notes == ()


def test_a_slice():
    assert hankel_pattern("catalan", slice="2::1").polynomials == ((1, 1),)
