"""The two statements that proofs assume hold, and false versions of them fail."""

from apwen_sym.patterns.laws.somos import somos_parameters
from apwen_sym.proofs.evidence import Level, Status
from apwen_sym.proofs.hankel_patterns import han_hfraction, somos_check, somos_proof


def wrong_parameters(*letters):
    alpha, beta = somos_parameters(*letters)
    return alpha, beta + alpha


def test_hans_theorem():
    assert han_hfraction(Level.QUICK).status is Status.CITED
    assert han_hfraction(Level.QUICK, sign=lambda k: (-1) ** k).status is Status.FAILED


def test_somos():
    assert (somos_proof().status, somos_check(Level.QUICK).status) == ("proved", "bounded")
    assert somos_proof(parameters=wrong_parameters).status is Status.FAILED
    assert somos_check(Level.QUICK, parameters=wrong_parameters).status is Status.FAILED
