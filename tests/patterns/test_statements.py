"""The statements that proofs assume hold, and false versions of them fail."""

from apwen_sym.certificates.pattern.recurrences import somos_4_rows, somos_8_rows
from apwen_sym.patterns.laws.somos import somos_parameters
from apwen_sym.proofs.evidence import Level, Status
from apwen_sym.proofs.hankel_curves import (
    genus_zero_check,
    somos_8_check,
    somos_8_proof,
    wider_proof,
)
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


def test_genus_zero():
    assert genus_zero_check(Level.QUICK).status is Status.BOUNDED
    assert genus_zero_check(Level.QUICK, slack=-1).status is Status.FAILED


def spoiled(rows):
    def wrong(*letters):
        *first, last = rows(*letters)
        return [*first, (last[0] + 1, *last[1:])]

    return wrong


def test_somos_eight():
    assert (somos_8_proof().status, somos_8_check(Level.QUICK).status) == ("proved", "bounded")
    assert somos_8_proof(rows=spoiled(somos_8_rows)).status is Status.FAILED
    assert somos_8_check(Level.QUICK, rows=spoiled(somos_8_rows)).status is Status.FAILED


def test_what_somos_four_implies():
    assert wider_proof().status is Status.PROVED
    assert wider_proof(rows=spoiled(somos_4_rows)).status is Status.FAILED
