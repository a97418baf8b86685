"""Proofs that the gaps have bounded width, so that the exponent is 2."""

from __future__ import annotations

import json
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from apwen_sym.algebra.domain import Domain, Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.numbers import residue
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.criteria.closure import close
from apwen_sym.errors import GrowthError
from apwen_sym.exponents.series import nonzero_orders
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.relations import exponent_of
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.verdict import Alphabet
from apwen_sym.walls.prove import FRAME_THEOREM, prove

# The terms that may be used to find and prove an equation modulo a prime, and its height.
MAX_TERMS, MAX_HEIGHT = 20_000, 400
MAX_WINDOWS = 20_000
MAX_WALL_WORK = 5 * 10**7
_MAX_DIVISIONS = 4
# A wall is tried modulo these primes, if so many orders show no gap that is wider than this.
_WALL_PRIMES, _WALL_ORDERS, _WIDEST = (2, 3, 5), 4000, 4

Change = tuple[Any, Polynomial, Polynomial]


class Bounded(NamedTuple):
    """The gaps of g are bounded, where f = scale·g + top/bottom. `proof` is as in a certificate."""

    method: str
    modulus: int | None
    change: Change
    proof: object
    assumes: tuple[str, ...] = ()


def automaton_of(source: Seq, f: FirstOrder) -> UniformForm | None:
    """The minimal automaton from the most significant digit, if d is a power of its base."""
    with suppress(GrowthError):
        if (form := source.as_automaton()) and exponent_of(f.d, form.base):
            return form.ordered("msd").minimal()
    return None


def by_criterion(form: UniformForm) -> Bounded | None:
    """If the two letters, read as signs or as bits, are apwenian, no determinant is 0."""
    for alphabet in (Alphabet.SIGNS, Alphabet.BITS) if len(form.letters) == 2 else ():
        coded, change = _recoded(form, alphabet)
        if (verdict := close(coded, alphabet, MAX_WINDOWS)) is not None and verdict.certificate:
            proof = json.loads(verdict.certificate)
            return Bounded("apwenian", None, change, proof, verdict.assumes)
    return None


def by_wall(form: UniformForm, f: FirstOrder) -> Bounded | None:
    """A run of zero determinants lies in a window of the wall, so bounded windows will do."""
    change: Change = 1, Q.polynomial([]), Q.polynomial([1])
    if len(form.letters) == 2:
        form, change = _recoded(form, Alphabet.BITS)
    g = f.changed(*change)
    for p in filter(g.has_residues, _WALL_PRIMES):
        gaps = list(pairwise(nonzero_orders(g, _WALL_ORDERS, Domain(p))))
        if gaps and gaps[-1][1] + _WIDEST > _WALL_ORDERS and all(v - u <= _WIDEST for u, v in gaps):
            with suppress(GrowthError):
                tiling = prove(form.mapped(partial(residue, modulus=p)), p, MAX_WALL_WORK)
                if isinstance(tiling.largest_window, int):
                    proof = json.loads(tiling.certificate())
                    return Bounded("wall", p, change, proof, (FRAME_THEOREM,))
    return None


def _recoded(form: UniformForm, alphabet: Alphabet) -> tuple[UniformForm, Change]:
    """A sequence of two letters on the alphabet, with 1 for its first term, and the way back."""
    first: Any = form.words[0][0]
    (other,) = form.letters - {first}
    scale = Q.number(Q.scalar(first - other) / (1 - alphabet.letters[1]))
    change = scale, Q.polynomial([first - scale]), Q.polynomial([1, -1])
    return form.mapped(dict(zip((first, other), alphabet.letters, strict=True)).__getitem__), change


def by_quadratic(f: FirstOrder) -> Bounded | None:
    """If d is a power of p, f is algebraic modulo p, and with degree 2 its gaps are bounded.

    Where it is rational modulo p, that part is taken off and the rest is divided by p.
    """
    p = next(p for p in range(2, f.d + 1) if f.d % p == 0)
    if exponent_of(f.d, p) is None or not f.has_residues(p):
        return None
    field, scale, top, bottom = Domain(p), 1, Q.polynomial([]), Q.polynomial([1])
    for _ in range(_MAX_DIVISIONS):
        g = f.changed(scale, top, bottom)
        height = max(map(len, (g.a, g.b, g.c))) - 1
        if (n := (g.d + 2) * height + 1) > MAX_TERMS or height > MAX_HEIGHT:
            break
        n = max(n, 4 * height + 4)
        columns = powers(field.polynomial(g.terms(n, field)), 2, n, field)
        if (rows := hermite_pade(columns[:2], height, n, field)) is None:
            rows = hermite_pade(columns, height, n, field)
            proof = [field.coefficients(row) for row in rows or ()]
            return Bounded("quadratic", p, (scale, top, bottom), proof) if proof else None
        common = rows[0].gcd(rows[1])
        u, v = (Q.convert(x // common / (rows[1] // common)[0], field) for x in (-rows[0], rows[1]))
        scale, top, bottom = scale * p, top * v + u * bottom * scale, bottom * v
    return None
