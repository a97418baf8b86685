"""Deciding both criteria for an algebraic series over GF(2).

There f(x²) = f², the odd part of f is x·f' and the even part is f + x·f'. So the series whose
coefficient at x^(2n+2) is 1 just where the criterion fails at n is

    on bits:   x(1 + x)·f' + f + 1 + x²f²                 (Lemma 3.1; at x^0 it is c_0 + 1)
    on signs:  x(1 + x)·f' + f + (1 + x²)f² + x²/(1 + x²)

where d_n = (-1)^(c_n) turns the ±1 criterion into c_n + c_(n+1) + c_(2n+1) + c_(2n+2) = 1.
"""

from __future__ import annotations

from dataclasses import replace

from apwen_sym.criteria.scan import scan
from apwen_sym.series.algebraic import AlgebraicSeries
from apwen_sym.series.roots import PLANE, Bivariate
from apwen_sym.verdict import Alphabet, Verdict


def decide_algebraic(series: AlgebraicSeries, alphabet: Alphabet) -> Verdict:
    """Prove or refute the criterion for all n. On signs, 0 is read as +1 and 1 as -1.

    >>> decide_algebraic(AlgebraicSeries("x*f^2+f+1"), Alphabet.BITS).verdict
    'proved'
    >>> decide_algebraic(AlgebraicSeries("x*f^3+f+1"), Alphabet.BITS).index
    0
    """
    alphabet, minimal = Alphabet(alphabet), series.minimal_polynomial
    defect = _defect(minimal, alphabet)
    notes = (f"the minimal polynomial is {series.equation}",)
    if (defect % minimal).is_zero():
        lemmas = ("lemma-3.1",) if alphabet is Alphabet.BITS else ()
        return Verdict("proved", alphabet, method="equation", lemmas=lemmas, notes=notes)
    # Then the two are coprime. Their resultant, a non-zero polynomial in x, is a multiple of the
    # defect at f, so its degree bounds the position 2n + 2 of the first failure.
    (a, b), (c, d) = minimal.degrees(), defect.degrees()
    verdict = scan(series, alphabet, int(a * d + b * c) + 1)
    if verdict.verdict != "refuted":
        raise AssertionError(f"{series} breaks the identity, yet no term shows it")
    return replace(verdict, method="equation", notes=notes)


def _defect(minimal: Bivariate, alphabet: Alphabet) -> Bivariate:
    """The series of failures with f' = P_x/P_f, cleared of denominators.

    P_f is not 0 at the root, which is simple, so the one vanishes just when the other does.
    """
    f, x = PLANE.gens()
    p_f, p_x = minimal.derivative("f"), minimal.derivative("x")
    shared = x * (1 + x) * p_x + f * p_f
    if alphabet is Alphabet.BITS:
        return shared + (1 + x**2 * f**2) * p_f
    return (1 + x**2) * (shared + (1 + x**2) * f**2 * p_f) + x**2 * p_f
