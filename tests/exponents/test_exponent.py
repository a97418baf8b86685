"""The irrationality exponent: published values, second routes, and what is refused."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import pytest

import apwen_sym as ap
from apwen_sym.certificates.exponent.claims import replay
from apwen_sym.exponents import prove
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.proofs.gap_theorem import gap_theorem, observed_exponent

SQUARE = "product:1+2x+x^2;base=3"
# Its terms have no residues modulo 2, and it has no automaton, so no proof of 2 applies.
OPEN = "product:1+x/2;base=2"


@pytest.mark.parametrize(
    ("text", "exponent", "method"),
    [
        ("thue-morse", 2, "apwenian"),
        ("product:+--", 2, "apwenian"),
        ("0->01,1->10", 2, "apwenian"),
        ("period-doubling", 2, "apwenian"),
        ("paperfolding", 2, "quadratic"),
        ("cantor", 2, "quadratic"),
        ("stern", 2, "quadratic"),
        (SQUARE, Fraction(12, 5), "gaps"),
        ("product:1+2x+4x^2;base=3", 3, "gaps"),
        ("equation:f(x)=x+f(x^3);0", 3, "gaps"),
        ("equation:f(x)=x+f(x^7);0", 7, "gaps"),
        # The series of SQUARE over 1 - 4x. A factor cancels at every step, at no root of unity.
        ("equation:(1-4x)*f(x)=(1-4x^3)*(1+x)^2*f(x^3);1", Fraction(12, 5), "gaps"),
    ],
)
def test_exact_values(text, exponent, method):
    found = ap.irrationality_exponent(text, start=0 if text.startswith("0") else None)
    assert (found.lower, found.upper, found.exponent) == (exponent,) * 3
    assert (found.verdict, found.method, found.replayed) == ("proved", method, True)
    assert found.assumes[-1] == "gap-theorem"


def test_a_shift_keeps_the_exponent():
    assert ap.irrationality_exponent(SQUARE, slice="2::1").exponent == Fraction(12, 5)


def test_bounded_windows_give_the_exponent_two(monkeypatch):
    monkeypatch.setattr(prove, "by_quadratic", lambda f: None)
    found = ap.irrationality_exponent("paperfolding")
    assert (found.exponent, found.method, found.modulus, found.replayed) == (2, "wall", 3, True)
    assert found.assumes == ("frame-theorem", "gap-theorem")
    with pytest.raises(ap.CertificateError, match="does not obey the equation"):
        replay(found.certificate.replace("[0,-1,0,0,0,1]", "[0,1,0,0,0,-1]", 1))


def test_the_gaps_are_those_of_the_matrix_determinants():
    found, terms = ap.irrationality_exponent(SQUARE), ap.read_sequence(SQUARE).prefix(130)
    orders = [0, *(n for n in range(1, 65) if hankel_determinant(terms, n))]
    assert found.gaps == found.family == ((5, 8), (15, 22), (45, 64), (135, 190))
    assert set(found.gaps[:3]) <= set(pairwise(orders))


def test_more_orders_narrow_the_interval():
    few, more, usual = (ap.irrationality_exponent(OPEN, orders=n) for n in (20, 400, None))
    assert few.lower == more.lower == usual.lower == 2
    assert few.upper > more.upper > Fraction(2001, 1000) > usual.upper > 2
    assert (more.verdict, more.exponent, more.gaps) == ("interval", None, ((200, 201),))
    assert (more.replayed, usual.replayed, "not replayed" in str(usual)) == (True, False, True)


def random_series(rng):
    def polynomial(first):
        rest = "".join(f"{rng.choice([-2, -1, 0, 0, 1, 2]):+}*x^{i}" for i in (1, 2, 3))
        return f"({first}{rest})"

    d = rng.randint(3, 5)
    one, zero = ("".join(rng.choices("01", k=k)) for k in (d - 1, d))
    return rng.choice(
        [
            f"product:{polynomial(1)};base={d}",
            f"1->1{one},0->{zero}",
            f"equation:{polynomial(1)}*f(x)={polynomial(2)}*f(x^{d})+{polynomial(0)};0",
        ]
    )


def test_the_bounds_agree_with_the_continued_fraction_of_the_number():
    rng, b, count, above = random.Random(24), 101, 2500, 0
    for text in (random_series(rng) for _ in range(25)):
        try:
            found = ap.irrationality_exponent(text, orders=300)
        except ap.InputError:
            assert ap.hankel_determinants(text, 40)[20:] == [0] * 20, text
            continue
        total = 0
        for term in ap.read_sequence(text).prefix(count):
            total = total * b + term
        seen = observed_exponent(Fraction(total, b ** (count - 1)), 0.7 * count * math.log(b))
        assert found.replayed, text
        assert found.lower - 0.1 < seen < found.upper + 0.15, text
        above += found.lower > 2.2
    assert above >= 4


@pytest.mark.parametrize(
    ("text", "exponent"),
    [
        (SQUARE, 2.4),
        ("product:1+2x+4x^2;base=3", 3),
        ("equation:f(x)=x+f(x^3);0", 3),
        ("cantor", 2),
    ],
)
def test_the_approximations_attain_the_lower_bound(apwen, text, exponent):
    last = apwen("approximate", text, "-m", 5, "--json").json["approximations"][-1]
    assert float(last["exponent"].strip("[").split()[0]) == pytest.approx(exponent, abs=0.02)


@pytest.mark.parametrize(
    ("text", "excluded"),
    [
        ("thue-morse", ()),
        ("product:1-16x;base=2", (2, 4, 16)),
        ("product:1-16x;base=3", (16,)),
        ("product:1+4x;base=2", ()),
        ("equation:(1-3x)*f(x)=f(x^2);1", (2, 3)),
        ("equation:(1+9x^2)*f(x)=(1-7x)*f(x^2);1", (2, 3, 7)),
        ("equation:(1+8x^2)*f(x)=f(x^2);1", (2,)),
        ("equation:(1-x-x^2)*f(x)=f(x^2);1", ()),
    ],
)
def test_excluded_integers(text, excluded):
    assert ap.irrationality_exponent(text, orders=50).excluded == excluded


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("product:+-+", "rational function"),
        ("gf:1/(1-x-x^2)", "rational function"),
        ("equation:(1-x^300)*f(x)=(1-x^600)*f(x^2);1", "rational function"),
        ("rudin-shapiro", "none is known for this series; it solves .* which has order 2"),
        ("equation:f(x)=1+x*f(x^2)^2", "is not linear"),
        ("catalan", "none was found"),
        ("a->ab,b->ba", "letters"),
        ("algebraic:x*f^2+f+1", "residues modulo 2"),
        ("product:1+u*x;base=2", "parameter u"),
        ("1,2,3", "finitely many terms"),
    ],
)
def test_refusals(apwen, text, message):
    with pytest.raises(ap.InputError, match=message):
        ap.irrationality_exponent(text)
    run = apwen("exponent", text)
    assert (run.status, run.out) == (2, "")


def test_a_series_that_is_rational_modulo_the_first_prime_is_not_called_rational():
    found = ap.irrationality_exponent("product:1+4194302*x;base=2", orders=40)
    assert found.lower == 2


def test_the_command(apwen, tmp_path):
    path = tmp_path / "proof.json"
    run = apwen("exponent", SQUARE, "--json", "--certificate", path)
    keys = "lower", "upper", "exponent", "excluded", "assumes", "certificate"
    assert run.status == 0
    assert [run.json[key] for key in keys] == [*["12/5"] * 3, [], ["gap-theorem"], str(path)]
    assert "exponent is 12/5" in apwen("certificate", "check", path).out
    run = apwen("exponent", OPEN, "-n", 100, "--json")
    assert (run.status, run.json["lower"], run.json["exponent"]) == (3, 2, None)
    latex = apwen("exponent", "product:1-4x;base=2", "--format", "latex").out
    assert r"\begin{theorem}" in latex
    assert r"$b \ge 2$ other than $2, 4$" in latex


def test_a_time_out_gives_no_number():
    found = ap.irrationality_exponent(OPEN, orders=200_000, timeout=0.01)
    assert (found.verdict, found.lower, found.exponent) == ("undecided", None, None)


def test_the_check_of_the_theorem_on_gaps_can_fail():
    assert gap_theorem(ap.Level.QUICK).status is ap.Status.BOUNDED
    assert gap_theorem(ap.Level.QUICK, offset=0).status is ap.Status.FAILED
