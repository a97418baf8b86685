"""The pattern of H_n/2^(n-1), against the quotients of exact determinants."""

import json

import pytest

from apwen_sym import hankel_determinants, hankel_pattern
from apwen_sym.certificates.pattern.claims import replay
from apwen_sym.errors import CertificateError, InputError


def test_rudin_shapiro():
    pattern = hankel_pattern("rudin-shapiro", 2, normalized=True)
    assert (pattern.verdict, pattern.preperiod, pattern.period) == ("proved", (), (1, 0, 1))
    assert "lemma-3.4" in pattern.assumes
    assert "det(d_(i+j))/2^(n-1) modulo 2" in replay(pattern.certificate)
    with pytest.raises(CertificateError):
        replay(json.dumps(json.loads(pattern.certificate) | {"normalized": False}))


@pytest.mark.parametrize("shift", range(2))
@pytest.mark.parametrize(
    ("sequence", "modulus"),
    [
        *((signs, 2) for signs in ("thue-morse", "rudin-shapiro")),
        *(("gf:1/sqrt(1-4*x)", modulus) for modulus in (None, 3, 7)),
        ("gf:x^2/(1-x-x^2)", None),
        ("gf:(1-x^2-sqrt(1-6*x^2-4*x^3+x^4))/(2*x^2)", None),
    ],
)
def test_against_the_quotients(sequence, modulus, shift):
    pattern = hankel_pattern(sequence, modulus, shift, normalized=True, orders=1)
    expected = hankel_determinants(sequence, 30, modulus=modulus, shift=shift, normalized=True)
    assert pattern.replayed
    assert [pattern.at(n) for n in range(1, 31)] == expected


def test_modulo_two_other_terms_get_a_fit_or_a_refusal():
    pattern = hankel_pattern("gf:1/sqrt(1-4*x)", 2, normalized=True, orders=40)
    assert (pattern.verdict, pattern.period) == ("bounded", (1,))
    with pytest.raises(InputError, match=r"H_2/2\^1 has an even denominator"):
        hankel_pattern("catalan", 2, normalized=True, orders=10)
    with pytest.raises(InputError, match="nothing can be divided by 2"):
        hankel_pattern("algebraic:x*f^2+f+1", normalized=True)
