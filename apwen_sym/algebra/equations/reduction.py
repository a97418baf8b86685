"""The residues of a root over Q, as a root over GF(p), where it can be proved that it has them."""

from __future__ import annotations

from collections.abc import Callable

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.choice import choose
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.integrality import (
    SAMPLED_TERMS,
    no_residue,
    require_residues,
    tail_valuation,
)
from apwen_sym.algebra.equations.meromorphic import deciding_precision, solves_by_one_root
from apwen_sym.algebra.equations.roots import Root, identify
from apwen_sym.algebra.numbers import residues
from apwen_sym.errors import LimitError


def reduced_root(root: Root, p: int) -> Root | None:
    """None if it is not known whether every term has a residue, and an error if one has none."""
    if root.equation.arguments:
        return _reduced_mahler(root, p)
    bounded = tail_valuation(root, p) is not None
    return reduced_algebraic(root, p, bounded, lambda: solves_by_one_root(root.equation, p))


def reduced_algebraic(
    root: Root, p: int, bounded: bool, meromorphic: Callable[[], bool | None]
) -> Root | None:
    """The same for an algebraic series. See `integrality` for the word `bounded`.

    If that is not known of it, `meromorphic` is asked what the module of that name can show.
    """
    equation = root.equation
    require_residues(root.prefix(equation.height + 1), p)
    known: bool | None = bounded or None
    if not bounded and equation.degree == 1:
        # Fatou's lemma: in lowest terms, the denominator of a bounded quotient is a unit.
        known = equation.terms[min(e for e in equation.terms if e[0])] % p != 0
    if not known:
        require_residues(root.prefix(SAMPLED_TERMS), p)
    if known is None and (known := meromorphic()):
        require_residues(root.prefix(deciding_precision(equation, p)), p)
    if known is None:
        return None
    if not known:
        raise no_residue("a late term", p)
    return identify(equation.reduced(Domain(p)), lambda n: residues(root.prefix(n), p))


def _reduced_mahler(root: Root, p: int) -> Root | None:
    domain, (n, least) = Domain(p), tail_valuation(root, p) or (SAMPLED_TERMS, -1)
    require_residues(head := root.prefix(n), p)
    if least < 0:
        return None
    if least > 0:
        rows = [-domain.polynomial(residues(head, p)), domain.polynomial([1])]
        return choose(Equation.of_polynomials(domain, rows), ())
    try:
        reduced = root.equation.reduced(domain)
    except LimitError:
        reduced = Equation.of(domain, root.equation.terms, root.equation.arguments)
    return choose(reduced.normalised(), tuple(residues(root.prefix(n + 1), p)))
