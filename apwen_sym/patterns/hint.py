"""The line by which `apwen hankel` points to `apwen pattern`. It must cost next to nothing."""

from __future__ import annotations

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.numbers import is_prime
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq

_TERMS, _HEIGHT, _PRIME = 160, 20, 1_000_003


def pointer(sequence: Seq, modulus: int | None) -> str | None:
    """A sentence, if the series is rational or quadratic over the field and of modest height."""
    if sequence.length is not None or sequence.parameters:
        return None
    if modulus and not (modulus < 2**64 and is_prime(modulus)):
        return None
    try:
        # Finding an equation can be a long search, so the first terms must suggest one.
        equation = _looks_quadratic(sequence, modulus or _PRIME) and sequence.as_equation(modulus)
    except InputError:
        return None
    if not equation or equation.degree > 2:
        return None
    if modulus is None and equation.degree == 2:
        return "the series is quadratic, so 'apwen pattern' may prove a formula for every n"
    return "'apwen pattern' gives these determinants for every n, with a proof"


def _looks_quadratic(sequence: Seq, p: int) -> bool:
    field = Domain(p)
    f = field.polynomial(field.reduce(sequence.prefix(_TERMS)))
    return hermite_pade(powers(f, 2, _TERMS, field), _HEIGHT, _TERMS, field) is not None
