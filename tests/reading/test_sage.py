"""Real objects of Sage, from passagemath-combinat and passagemath-modules."""

import importlib
import os
from fractions import Fraction
from types import SimpleNamespace

import pytest
import z3

from apwen_sym import (
    InputError,
    Theory,
    check,
    hankel_determinants,
    read_sequence,
    search_substitutions,
)


@pytest.fixture(scope="module")
def sage():
    try:
        parts = [
            importlib.import_module(f"sage.all__sagemath_{x}") for x in ("combinat", "modules")
        ]
    except ImportError:
        reason = "these tests need passagemath-combinat and passagemath-modules"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return SimpleNamespace(**(vars(parts[0]) | vars(parts[1])))


def test_polynomials_and_rational_functions(sage):
    y, u = sage.QQ["y"].gen(), sage.GF(3)["u"].gen()
    assert hankel_determinants(1 / (1 - 2 * y), 3) == [1, 0, 0]
    assert read_sequence(y / (2 - y)).prefix(3) == [0, Fraction(1, 2), Fraction(1, 4)]
    for x in (y, sage.LaurentPolynomialRing(sage.QQ, "q").gen()):
        assert list(read_sequence(x + 3 * x**3)) == [0, 1, 0, 3]
    for source in (1 / (1 - y - y**2), sage.CFiniteSequence(1 / (1 - y - y**2))):
        assert read_sequence(source).prefix(6) == [1, 1, 2, 3, 5, 8]
    assert read_sequence(1 / (1 - sage.FunctionField(sage.QQ, "v").gen())).prefix(2) == [1, 1]
    residues = read_sequence(1 / (1 - u - u**2))
    assert (residues.prefix(6), residues.modulus) == ([1, 1, 2, 0, 2, 2], 3)


def test_lazy_series(sage):
    z, w = (
        sage.LazyPowerSeriesRing(sage.QQ, "z").gen(),
        sage.LazyLaurentSeriesRing(sage.ZZ, "w").gen(),
    )
    assert read_sequence(1 + z + z**3).prefix(6) == [1, 1, 0, 1, 0, 0]
    assert read_sequence(1 / (1 - z - z**2)).prefix(5) == [1, 1, 2, 3, 5]
    assert read_sequence(w**2 / (1 - w)).prefix(4) == [0, 0, 1, 1]
    assert read_sequence((1 / (1 - w - w**2) - 1) / w).prefix(3) == [1, 2, 3]
    catalan = z.parent().undefined()
    catalan.define(1 + z * catalan**2)
    assert hankel_determinants(catalan, 4, shift=2) == [2, 3, 4, 5]


def test_truncated_series(sage):
    for ring in (sage.LaurentSeriesRing, sage.PowerSeriesRing):
        t = ring(sage.QQ, "t").gen()
        series = (t + t**2).add_bigoh(5)
        assert list(read_sequence(series)) == list(read_sequence(str(series))) == [0, 1, 1, 0, 0]


def test_elements_of_a_finite_field_are_residues(sage):
    bits, field = [1, 0, 1, 1, 0, 1, 1], sage.GF(2)
    matrices = (sage.matrix(field, n, n, lambda i, j: bits[i + j]) for n in range(1, 5))
    expected = [int(matrix.det()) for matrix in matrices]
    assert expected != hankel_determinants(bits)
    for source in (
        list(map(field, bits)),
        [1, *map(field, bits[1:])],
        map(field, bits),
        sage.vector(field, bits),
        sage.PowerSeriesRing(field, "t")(bits, 7),
        sage.LazyPowerSeriesRing(field, "t")(bits),
        lambda n: field(bits[n]),
    ):
        sequence = read_sequence(source)
        assert hankel_determinants(sequence, 4, modulus=2) == expected
        with pytest.raises(InputError, match=r"over GF\(2\); give modulus=2"):
            hankel_determinants(sequence, 4)


def test_words_and_morphisms(sage):
    rules = {1: [1, -1], -1: [-1, 1]}
    assert read_sequence(sage.WordMorphism(rules)) == read_sequence(rules)
    doubling = sage.WordMorphism("1->10,0->11")
    for source in (doubling, str(doubling), repr(doubling), str(sage.latex(doubling))):
        assert check(source).verdict == "proved"
    assert read_sequence(doubling.fixed_point("1")).prefix(6) == [1, 0, 1, 1, 1, 0]
    assert check(sage.words.ThueMorseWord(), alphabet="pm1", terms=500).verdict == "bounded"
    for word in (sage.Word([1, 0, 1]), sage.Word([1, -1, 12])):
        assert list(read_sequence(word)) == list(read_sequence(repr(word))) == list(word)


def test_vectors_matrices_and_functions(sage):
    values = [sage.QQ(1) / 2, sage.ZZ(3), 0]
    vector = sage.vector(values)
    for source in (values, vector, sage.matrix([values]), str(vector), str(sage.latex(vector))):
        assert list(read_sequence(source)) == [Fraction(1, 2), 3, 0]
    assert read_sequence(sage.BinaryRecurrenceSequence(1, 1)).prefix(5) == [0, 1, 1, 2, 3]
    assert read_sequence(sage.catalan_number).prefix(5) == [1, 1, 2, 5, 14]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda s: 1 / s.QQ["y"].gen(), "pole"),
        (lambda s: 1 / s.LazyLaurentSeriesRing(s.QQ, "w").gen(), "pole"),
        (lambda s: (1 / s.LaurentSeriesRing(s.QQ, "t").gen()).add_bigoh(3), "pole"),
        (lambda s: s.PowerSeriesRing(s.QQ, "t").gen(), "no O term"),
        (lambda s: s.LaurentSeriesRing(s.QQ, "t").gen(), "no O term"),
        (lambda s: s.LaurentPolynomialRing(s.QQ, "q").gen() ** -1, "pole"),
        (lambda s: s.QQ["a,b"].gen(), "several variables"),
        (lambda s: s.PowerSeriesRing(s.QQ, "a,b").gen(), "several variables"),
        (lambda s: s.LazyPowerSeriesRing(s.QQ, "a,b").gen(), "several variables"),
        (lambda s: s.LazyDirichletSeriesRing(s.QQ, "s")(lambda n: 1), "not a sequence"),
        (lambda s: s.Set([1, 2]), "not a sequence"),
        (lambda s: [s.Zmod(6)(5)], "not GF"),
        (lambda s: [s.GF(2)(1), s.GF(3)(1)], "different finite rings"),
        (lambda s: [s.RR(1)], "not exact"),
        (lambda s: s.matrix([[1, 2], [3, 4]]), "one row"),
    ],
)
def test_refusals(sage, make, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(make(sage))


def test_sage_numbers_in_arguments_theories_and_formulas(sage):
    one, half = sage.Integer(1), sage.RealNumber("0.5")

    def mostly_plus(u):
        return z3.Sum([z3.If(u.term(i, one), one, -one) for i in range(3)]) > half

    for timeout in 600 * one, 1200 * half:
        result = search_substitutions("pm1", length=3 * one, where=mostly_plus).run(timeout=timeout)
        assert list(map(str, result.sequences)) == ["+->++-,-->--+"]
    c = Theory("sage").function("c")
    assert repr(2 * one * c(0 * one) == one) == "(2 * c(0)) = 1"
