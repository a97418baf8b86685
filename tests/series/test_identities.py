import pytest
import sympy

from apwen_sym import InputError, PrecisionError, Series, check_identity, named_sequence

LEMMA = "1 + x² f(x²) ≡ x odd(f) + even(f)"
x, F = sympy.Symbol("x"), sympy.Function("f")
DOUBLING = named_sequence("period-doubling")


def test_every_form_of_one_identity():
    f = Series(DOUBLING, 100)
    differential = x * (1 + x) * F(x).diff(x) + F(x)
    for identity in (
        LEMMA,
        "x(1+x)f'(x) + f + 1 + x^2 f^2",
        (1 + x**2 * f.dilate(), x * f.odd() + f.even()),
        sympy.Eq(differential, 1 + x**2 * F(x**2)),
        (differential, "1 + x^2 f(-x) f"),
    ):
        result = check_identity(identity, 100, f=f)
        assert result
        assert str(result) == "holds to order 100 modulo 2"


@pytest.mark.parametrize("spoilt", [0, 37, 98])
def test_first_difference(spoilt):
    terms = DOUBLING.prefix(100)
    terms[spoilt] ^= 1
    result = check_identity(LEMMA, f=Series(terms))
    assert not result
    assert result.order == spoilt + spoilt % 2
    assert {result.left, result.right} == {0, 1}


def test_symbolic_coefficients_spell_out_the_criterion():
    c = [1, *sympy.symbols("c1:64")]
    defect = Series.from_expression(LEMMA, f=Series(c))
    assert list(defect)[2::2] == [c[n] + c[2 * n + 1] + c[2 * n + 2] for n in range(31)]
    assert defect.odd().valuation is None


def test_symbols_as_bits():
    f = Series.from_jfraction(sympy.symbols("u1:7"), [1] * 6)
    assert check_identity(LEMMA, f=f, bits=True).order == 12
    assert check_identity(LEMMA, f=f).order == 2


def test_modulus_follows_the_series():
    f = Series.mahler_product([1, -1], 64)
    assert check_identity("f = (1 - x) f(x^2)", f=f)
    assert not check_identity("f = (1 + x) f(x^2)", f=f)
    assert check_identity("f = (1 + x) f(x^2)", f=f, modulus=2)


def test_unknown_coefficients_never_count_as_agreement():
    f = Series(DOUBLING, 10)
    assert check_identity("f' = odd(f)/x", f=f).order == 9
    with pytest.raises(PrecisionError):
        check_identity(LEMMA, 20, f=f)
    with pytest.raises(PrecisionError):
        check_identity("f' = 0", f=Series([1]))
    with pytest.raises(PrecisionError):
        check_identity((1 + sympy.O(x**3), 1), 5)


@pytest.mark.parametrize("identity", [True, sympy.Eq(x, x), "x = x = x", "x =", "g = 1", (1, 2, 3)])
def test_bad_identities(identity):
    with pytest.raises(InputError):
        check_identity(identity, 5)


def test_a_list_names_a_series():
    assert check_identity("f = 1 + x f^2", f=[1, 1, 0, 1, 0]).order == 5
    assert not check_identity("f = 1 + x f^2", f=(1, 1, 1))
