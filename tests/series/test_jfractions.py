import pytest
import sympy

from apwen_sym import InputError, PrecisionError, Series, named_sequence

u, v = sympy.symbols("u1:5"), sympy.symbols("v0:4")


def test_motzkin():
    f = Series.from_jfraction([-1] * 4, [1] * 4, modulus=None)
    assert f.coefficients() == [1, 1, 2, 4, 9, 21, 51, 127]
    assert (f.jfraction().u, f.jfraction().v) == ((-1,) * 4, (1,) * 4)


def test_period_doubling_round_trip():
    f = Series(named_sequence("period-doubling"), 256)
    fraction = f.jfraction()
    assert Series.from_jfraction(fraction.u, fraction.v) == f


@pytest.mark.parametrize("modulus", [2, None])
def test_symbolic_round_trip(modulus):
    fraction = Series.from_jfraction(u, v, modulus=modulus).jfraction()
    assert (fraction.u, fraction.v) == (u, v)
    assert r"\cfrac{v_{0}}{1 + u_{1} x - \cfrac{v_{1} x^{2}}" in fraction._repr_latex_()


@pytest.mark.parametrize("n", [0, 1, 5, 8, 11])
def test_symbolic_route_agrees_with_numeric(n):
    point = dict(zip(u + v, [2, -1, 0, 3, 1, 5, -2, 7], strict=True))
    symbolic = [sympy.S(c).xreplace(point) for c in Series.from_jfraction(u, v, n, modulus=None)]
    numeric = Series.from_jfraction(map(point.get, u), map(point.get, v), n, modulus=None)
    assert symbolic == numeric.coefficients()


def test_generic_coefficients_give_quotients_of_determinants():
    a = sympy.symbols("a0:6")
    h = [sympy.Matrix(n, n, lambda i, j: a[i + j]).det() for n in range(4)]
    fraction = Series(a, modulus=None).jfraction()
    assert sympy.cancel(fraction.v[2] - h[3] * h[1] / h[2] ** 2) == 0


def test_errors():
    with pytest.raises(InputError, match="H_2 = 0"):
        Series([1, u[0], u[0] ** 2, 0]).jfraction()
    with pytest.raises(InputError, match="v_1 is zero"):
        Series.from_jfraction(u[:2], [1, 2])
    with pytest.raises(InputError, match="entries"):
        Series.from_jfraction(u, [1])
    with pytest.raises(PrecisionError):
        Series([1, 0, 1]).jfraction(2)
