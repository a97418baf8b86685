"""S-fractions, against a fraction that is expanded from its last level up."""

import json
import random
from fractions import Fraction

import pytest
import sympy

from apwen_sym import InputError, PrecisionError, SFraction, sfraction


def expanded(first, c, count):
    tail = [Fraction(1)] + [0] * count
    for level in reversed(c):
        inverse = [Fraction(1)]
        for n in range(1, count + 1):
            inverse.append(level * sum(tail[i] * inverse[n - 1 - i] for i in range(n)))
        tail = inverse
    return [first * term for term in tail[:count]]


@pytest.mark.parametrize("levels", range(1, 12))
def test_there_and_back(levels):
    rng = random.Random(levels)
    first, *c = (Fraction(rng.choice([-3, -1, 1, 2]), rng.randint(1, 3)) for _ in range(levels + 1))
    terms = expanded(first, c, levels + 6)
    assert sfraction(terms, levels) == SFraction(c, first)
    assert SFraction(c, first).terms() == terms[: levels + 1]
    assert SFraction(c, first).approximant().terms(levels + 6) == terms
    assert sfraction(terms).c == (*c, 0, 0, 0, 0, 0)
    assert sfraction(terms, modulus=101) == SFraction([*c, 0, 0, 0, 0, 0], first, 101)


def test_narayana_polynomials():
    t = sympy.Symbol("t")
    assert sfraction("1, t, t^2+t, t^3+3*t^2+t").c == (t, 1, t)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [("0,1,1,2", "first term is 0"), ("1,0,1,0,2", "c_1 = 0"), ("catalan", "no known end")],
)
def test_series_that_have_none(terms, cause):
    with pytest.raises(InputError, match=cause):
        sfraction(terms)


def test_no_terms_beyond_those_determined():
    with pytest.raises(PrecisionError, match="only 3 terms"):
        SFraction([1, 2]).terms(4)


@pytest.mark.parametrize("terms", ["1,1,2,6,24", "2,1/2,3,7", "1,t,t^2+t"])
def test_the_command_and_its_way_back(apwen, tmp_path, terms):
    data = apwen("sfraction", terms, "--json").json
    assert (data["version"], len(data["c"])) == (1, terms.count(","))
    (path := tmp_path / "fraction.json").write_text(json.dumps(data))
    back = apwen("sfraction", path, "--expand", "--json").json["terms"]
    assert back == apwen("terms", terms, "--json").json["terms"]


def test_latex():
    assert (
        r"\cfrac{3}{1 - \cfrac{x}{1 + \cfrac{2 x}{1}}}" in SFraction([1, -2, 0], 3)._repr_latex_()
    )
