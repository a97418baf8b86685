"""Deciding both criteria for an algebraic series over GF(2).

There f(x²) = f², the odd part of f is x·f' and the even part is f + x·f'. So the series whose
coefficient at x^(2n+2) is 1 just where the criterion fails at n is

    on bits:   x(1 + x)·f' + f + 1 + x²f²                 (Lemma 3.1; at x^0 it is c_0 + 1)
    on signs:  x(1 + x)·f' + f + (1 + x²)f² + x²/(1 + x²)

where d_n = (-1)^(c_n) turns the ±1 criterion into c_n + c_(n+1) + c_(2n+1) + c_(2n+2) = 1.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.printing import multivariate_text
from apwen_sym.criteria.scan import scan
from apwen_sym.criteria.verdicts import choose_alphabet
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.christol import separation
from apwen_sym.sequences.offers import BinarySeries
from apwen_sym.support.markup import one_field_a_line
from apwen_sym.verdict import Alphabet, Verdict

FORMAT = "apwen-equation"
VERSION = 1
_SHOWN_TERMS = 12


def decide_by_equation(sequence: Seq, series: BinarySeries, asked: Alphabet | None) -> Verdict:
    """Prove or refute the criterion for all n. On signs, 0 is read as +1 and 1 as -1."""
    alphabet = choose_alphabet(series.letters, asked)
    zero = 0 if 0 in series.letters else 1
    equation = series.with_zero(zero)
    minimal = equation.polynomial
    defect = _defect(minimal, alphabet)
    text = multivariate_text({(i, j): 1 for j, i in reversed(equation.terms)}, "xf")
    whose = " of its bits (0 for +1)" if zero else ""
    notes = (f"the minimal polynomial{whose} is {text}",)
    cofactor, remainder = divmod(defect, minimal)
    if remainder.is_zero():
        lemmas = ("lemma-3.1",) if alphabet is Alphabet.BITS else ()
        proof = _certificate(sequence, zero, equation, alphabet, (minimal, cofactor))
        verdict = Verdict("proved", alphabet, method="equation", lemmas=lemmas, _proof=proof)
        return replace(verdict, notes=notes)
    # Then the two are coprime. Their resultant, a non-zero polynomial in x, is a multiple of the
    # defect at f, so its degree bounds the position 2n + 2 of the first failure.
    (a, b), (c, d) = minimal.degrees(), defect.degrees()
    verdict = scan(sequence, alphabet, int(a * d + b * c) + 1)
    if verdict.verdict != "refuted":
        raise AssertionError(f"{sequence} breaks the identity, yet no term shows it")
    return replace(verdict, method="equation", notes=notes)


def _defect(minimal: Any, alphabet: Alphabet) -> Any:
    """The series of failures with f' = P_x/P_f, cleared of denominators.

    P_f is not 0 at the root, which is simple, so the one vanishes just when the other does.
    """
    f, x = minimal.context().gens()
    p_f, p_x = minimal.derivative("f"), minimal.derivative("x")
    shared = x * (1 + x) * p_x + f * p_f
    if alphabet is Alphabet.BITS:
        return shared + (1 + x**2 * f**2) * p_f
    return (1 + x**2) * (shared + (1 + x**2) * f**2 * p_f) + x**2 * p_f


def _certificate(
    sequence: Seq, zero: int, equation: Equation, alphabet: Alphabet, factors: tuple[Any, Any]
) -> str:
    def bits(n: int) -> list[int]:
        return [int(term != zero) for term in sequence.prefix(n)]

    def exponents(polynomial: Any) -> list[list[int]]:
        rows: list[list[int]] = [[] for _ in range(int(polynomial.degrees()[0]) + 1)]
        for j, i in reversed(polynomial.monoms()):
            rows[j].append(int(i))
        return rows

    return one_field_a_line(
        {
            "format": FORMAT,
            "version": VERSION,
            "alphabet": alphabet.value,
            "polynomial": exponents(factors[0]),
            "terms": bits(max(separation(equation, bits) + 1, _SHOWN_TERMS)),
            "cofactor": exponents(factors[1]),
        }
    )
