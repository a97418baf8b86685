"""Roots at which an equation divides by 0, and p-adic poles that cancel or nearly do."""

import pytest

from apwen_sym import InputError
from apwen_sym import read_sequence as read


@pytest.mark.parametrize("p", [None, 2, 3, 2**89 - 1])
@pytest.mark.parametrize(
    "text",
    [
        "(f^2-1)/(f-1)=2",
        "f=x/(1+x/f);0",
        "f(x)^2/f(-x)=1+x;0",
        "(f(x)-1)^2/(f(-x)-1)=1+x;1",
        "f(x)/f(x^2)=1+x;0,0",
        "f(x)=1/(1/f(x^2)+x);0",
        "(f(x)-1)/(f(x^2)-1)=1+x;1,0",
        "(x f^2-f+1)^2/(x f^2-f+1)=0",
    ],
)
def test_a_root_of_a_divisor_is_refused(text, p):
    with pytest.raises(InputError, match="no root"):
        read(f"equation:{text}", modulus=p)


@pytest.mark.parametrize("p", [None, 5])
def test_a_root_of_a_divisor_is_not_offered(p):
    assert read("equation:f(x)=1+x f(x)/f(-x)", modulus=p).prefix(5) == [1, 1, 2, 2, 2]
    with pytest.raises(InputError, match=r"as in ';1'$"):
        read("equation:f(x)=1+x f(x)/f(-x);2", modulus=p)


def test_a_divisor_that_only_starts_with_zeros_is_allowed():
    assert read("equation:f=1+x^50/f;0").prefix(52) == [0] * 50 + [-1, 0]
    series = read("equation:(f(x)-x^40-x f(x^2))/f(x^2)=0")
    assert [n for n, term in enumerate(series.prefix(200)) if term] == [40, 81, 163]


def test_a_divisor_that_cannot_be_told_from_zero_is_refused():
    with pytest.raises(InputError, match="clear that denominator"):
        read("equation:(f(x)-1-x f(x^2))^2/(f(x)-1-x f(x^2))=0")


def test_a_divisor_that_is_zero_only_modulo_p():
    # Over Q the root is 2x, and the divisor f is not 0.
    assert read("equation:f^2/f=2x", modulus=2).prefix(3) == [0, 0, 0]


@pytest.mark.parametrize("k", [1, 3])
def test_a_pole_that_cancels_or_nearly_does(k):
    # At x^k = 2 the root is -3 in the 2-adic numbers.
    text = "gf:(sqrt(1+4x^{k})+3+{error})/(2-x^{k})".format
    whole = read(text(k=k, error=0))
    assert whole.as_equation(2) is not None
    assert whole.residues(2).prefix(400) == [term % 2 for term in whole.prefix(400)]
    late = read(text(k=k, error="2^300"))
    first = next(n for n, term in enumerate(late.prefix(1000)) if term.denominator > 1)
    assert first == 300 * k
    with pytest.raises(InputError, match=f"term {first} "):
        late.residues(2)
