"""Sequences given by an algebraic or a Mahler equation, over Q or GF(p)."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from apwen_sym.errors import GrowthError, InputError, LimitError
from apwen_sym.hankel.field import Polynomial, residues
from apwen_sym.sequences.base import Residues, Seq, Sliced, as_index
from apwen_sym.sequences.equation import Equation
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import CHUNK, Term, pack, residue
from apwen_sym.series.choice import RootError, choose, spell
from apwen_sym.series.integrality import SOUGHT, no_residue, require_residues, tail_valuation
from apwen_sym.series.mahler import Recursion, as_quotient
from apwen_sym.series.meromorphic import solves_by_one_root, telling_length
from apwen_sym.series.reflection import REFLECTED
from apwen_sym.series.relations import (
    Argument,
    Degenerate,
    Relation,
    quotient_relation,
    relation_of,
)
from apwen_sym.series.rings import MAX_TERMS, Ring
from apwen_sym.series.roots import Prefix, Root, identify, roots, telling_prefixes
from apwen_sym.series.sections import Section
from apwen_sym.support.arrays import Array
from apwen_sym.support.integers import as_prime, excerpt
from apwen_sym.syntax.tree import Node

_GLANCE = 64


class GeneratingFunction(Seq):
    """The coefficients of a power series that can be expanded as far as is wanted."""

    _ring: Ring

    @abstractmethod
    def _expansion(self, n: int) -> Polynomial:
        """The first n terms."""

    @abstractmethod
    def _minimal(self) -> Relation | None:
        """The minimal polynomial, if the series is known to be algebraic."""

    @abstractmethod
    def _reduction(self, ring: Ring) -> Root | None:
        """The residues of a series over Q, if it can be proved that every term has one."""

    @property
    def modulus(self) -> int | None:
        return self._ring.modulus

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(_GLANCE)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        # A short chunk comes first, as a scan may end there, however far it was ready to go.
        done, end = 0, max(min(n, _GLANCE), 1)
        while True:
            series = self._ring.afford(self._expansion, end)
            for i in range(done, end, CHUNK):
                yield self._ring.array(series.right_shift(i), min(CHUNK, end - i))
            doubled = MAX_TERMS if end < MAX_TERMS < 2 * end else 2 * end
            done, end = end, n if end < n else doubled

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        if modulus == self.modulus:
            minimal = self._minimal()
            return None if minimal is None else minimal.as_equation()
        if modulus is None or self.modulus is not None:
            return None
        reduced = self._reduced(modulus)
        return None if reduced is None else reduced.as_equation(modulus)

    def residues(self, p: int) -> Seq:
        if self.modulus is not None:
            return super().residues(p)
        return self._reduced(p) or UnprovedResidues(self, p)

    def _reduced(self, p: int) -> Seq | None:
        known: dict[int, Seq | None] = self.__dict__.setdefault("_reductions", {})
        if (p := as_prime(p)) not in known:
            root = None
            with suppress(LimitError):
                root = self._reduction(Ring(p))
            known[p] = None if root is None else EquationSeries(root, self.notes)
        return known[p]

    def __getitem__(self, index: int | slice) -> Any:
        found = super().__getitem__(index)
        if isinstance(found, Sliced) and found.step > 1 and self.modulus is None:
            return Section(self, found.start, found.step)
        return found

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneratingFunction) or type(other) is not type(self):
            return False
        return (str(self), self.modulus) == (str(other), other.modulus)

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        text = str(self)
        return f"<{text[:160]}{'...' * (len(text) > 160)} over {self._ring.name}>"


class UnprovedResidues(Residues):
    """The residues of a series over Q, each found from its term, as a later one may have none."""

    @property
    def notes(self) -> tuple[str, ...]:
        return (
            *self.source.notes,
            f"it is not proved that every term has a residue modulo {excerpt(self.p)}, so each "
            "was reduced by itself and nothing is claimed of later ones",
        )

    def _chunks_for(self, n: int) -> Iterator[Array]:
        try:
            # A scan that fails early should not have to pay for all the terms that it might read.
            for chunk in self.source.chunks():
                yield pack([residue(term, self.p) for term in chunk[:n].tolist()])
                if (n := n - len(chunk)) <= 0:
                    return
        except LimitError:
            raise GrowthError(
                f"it is not proved that every term has a residue modulo {excerpt(self.p)}, and so "
                "many terms over Q are past the limit on size; ask for fewer"
            ) from None


class EquationSeries(GeneratingFunction):
    """The coefficients of a root of an equation. It prints as text that reads back.

    >>> catalan = series_of(Equation(((1,), (-1,), (0, 1)), None))
    >>> catalan.prefix(6), str(catalan), str(catalan.residues(3))
    ([1, 1, 2, 5, 14, 42], 'equation:x*f^2-f+1', 'equation:x*f^2+2*f+1')
    """

    def __init__(self, root: Root, notes: Iterable[str] = ()) -> None:
        self._root, self._ring, self._notes = root, root.ring, tuple(notes)

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    @cached_property
    def first_terms(self) -> Prefix:
        """The fewest terms that tell it from the other roots of the equation that it prints."""
        root = self._root
        terms = (*root.start, root.seed)
        for n in range(len(terms)):
            found, unsettled = roots(root.relation, terms[:n])
            if not root.relation.arguments:
                own = [(*other.start, other.seed) for other in found].index(terms)
                return telling_prefixes(found)[own]
            if len(found) == 1 and not unsettled:
                return terms[:n]
        return terms

    @property
    def letters(self) -> frozenset[Term] | None:
        if self.modulus != 2 or (minimal := self._minimal()) is None:
            return None
        return frozenset({"f": {0}, "x*f+f+1": {1}}.get(str(minimal), {0, 1}))

    def _expansion(self, n: int) -> Polynomial:
        return self._root.expansion(n)

    def _minimal(self) -> Relation | None:
        return self._rational if self._root.relation.arguments else self._root.relation

    @cached_property
    def _rational(self) -> Relation | None:
        return as_quotient(self._root)

    @cached_property
    def _recursion(self) -> Recursion | None:
        return Recursion.of(self._root)

    @property
    def can_jump(self) -> bool:
        return self._recursion is not None or super().can_jump

    def _term(self, n: int) -> Term:
        if self._recursion is None:
            return super()._term(n)
        return self._recursion.term(as_index(n, "the index"))

    def as_automaton(self) -> UniformForm | None:
        return super().as_automaton() if self._recursion is None else self._automaton

    @cached_property
    def _automaton(self) -> UniformForm | None:
        return None if self._recursion is None else self._recursion.automaton()

    def _reduction(self, ring: Ring) -> Root | None:
        root, p = self._root, ring.modulus or 0
        if (minimal := self._minimal()) is not None and root.relation.arguments:
            return EquationSeries(identify(minimal, root.prefix))._reduction(ring)
        if minimal is not None:
            bounded = tail_valuation(root, p) is not None
            return reduction(root, ring, bounded, lambda: solves_by_one_root(root.relation, p))
        n, least = tail_valuation(root, p) or (SOUGHT, -1)
        require_residues(head := root.prefix(n), p)
        if least < 0:
            return None
        if least > 0:
            top = ring.polynomial(residues(head, p))
            return roots(quotient_relation(ring, top, ring.polynomial([1])))[0][0]
        try:
            reduced = root.relation.reduced(ring)
        except LimitError:
            reduced = Relation.of(ring, root.relation.terms, root.relation.arguments)
        return choose(reduced.normalised(), tuple(residues(root.prefix(n + 1), p)))

    def __reduce__(self) -> tuple[object, ...]:
        relation = self._root.relation
        parts = relation.terms, relation.arguments, self.first_terms, self._notes
        return _restored, (self.modulus, *parts)

    def __str__(self) -> str:
        suffix = f";{spell(self.first_terms)}" if self.first_terms else ""
        return f"equation:{self._root.relation}{suffix}"


def _restored(
    modulus: int | None,
    terms: dict[tuple[int, ...], int],
    arguments: tuple[Argument, ...],
    first_terms: Prefix,
    notes: tuple[str, ...],
) -> EquationSeries:
    return EquationSeries(choose(Relation.of(Ring(modulus), terms, arguments), first_terms), notes)


def reduction(
    root: Root, ring: Ring, bounded: bool, meromorphic: Callable[[], bool | None]
) -> Root | None:
    """The residues of an algebraic series over Q. See `integrality` for the word `bounded`.

    If that is not known of it, `meromorphic` is asked what the module of that name can show.
    """
    relation, p = root.relation, ring.modulus or 0
    require_residues(root.prefix(relation.degree_in_x + 1), p)
    known: bool | None = bounded or None
    if not bounded and relation.degree == 1:
        # Fatou's lemma: in lowest terms, the denominator of a bounded quotient is a unit.
        known = relation.terms[min(e for e in relation.terms if e[0])] % p != 0
    if not known:
        require_residues(root.prefix(SOUGHT), p)
    if known is None and (known := meromorphic()):
        require_residues(root.prefix(telling_length(relation, p)), p)
    if known is None:
        return None
    if not known:
        raise no_residue("a late term", p)
    return identify(relation.reduced(ring), lambda n: residues(root.prefix(n), p))


def solve(
    tree: Node,
    first_terms: Iterable[object] = (),
    modulus: int | None = None,
    *,
    variable: str = "x",
) -> Seq:
    """The root of the equation `tree` = 0, over Q or over GF(modulus).

    Where the equation says too little modulo the prime, the root over Q is reduced instead.
    """
    ring, wanted = Ring(modulus), tuple(Ring(None).reduce(first_terms))
    try:
        return _noted(relation_of(tree, ring, variable), tuple(ring.reduce(wanted)))
    except (Degenerate, RootError) as error:
        if modulus is None or (isinstance(error, RootError) and not error.several):
            raise
        failure = error
    relation = relation_of(tree, Ring(None), variable)
    try:
        root = EquationSeries(choose(relation, wanted))._reduction(ring)
    except InputError:
        root = None
    if root is not None:
        note = f"modulo {modulus} the equation does not single out a series, so its root over Q"
        return EquationSeries(root, [f"{note} was reduced"])
    if not isinstance(failure, Degenerate) or (reduced := relation.reduced(ring)).degree < 1:
        raise failure
    note = f"the equation was scaled to coprime integers before it was reduced modulo {modulus}"
    divisors = tuple(divisor.reduced(ring) for divisor in relation.divisors)
    reduced = replace(reduced.normalised(), divisors=divisors)
    return EquationSeries(choose(reduced, tuple(ring.reduce(wanted))), [note])


def _noted(relation: Relation, wanted: Prefix) -> EquationSeries:
    root, ring = choose(relation, wanted), relation.ring
    whole = root.relation.degree == relation.degree or REFLECTED in relation.arguments
    if ring.modulus is None or whole:
        return EquationSeries(root)
    # Such a root need not be the reduction of one over Q: f^2 = 1 + 2x gives 1 modulo 2.
    factor = excerpt(str(root.relation), 80)
    return EquationSeries(root, [f"the equation was solved over {ring.name}, as {factor} = 0"])


def series_of(equation: Equation, first_terms: Iterable[object] = ()) -> EquationSeries:
    """The one root of `equation`, which may be reducible, that starts with these terms.

    >>> print(series_of(Equation(((0, 1), (1,), (1,)), 2), [0, 1, 1, 0, 1]))
    equation:f^2+f+x;0
    """
    relation = _checked(equation)
    return EquationSeries(choose(relation, tuple(relation.ring.reduce(first_terms))))


def series_roots(equation: Equation) -> list[EquationSeries]:
    """Every root of `equation` that is a power series, once. Each knows its irreducible factor.

    >>> sorted(root.prefix(3) for root in series_roots(Equation(((0, 1), (1,), (1,)), 2)))
    [[0, 1, 1], [1, 1, 1]]
    """
    return [EquationSeries(root) for root in roots(_checked(equation))[0]]


def _checked(equation: Equation) -> Relation:
    relation = Relation.from_equation(equation)
    if relation.polynomial.is_zero() or relation.degree == 0:
        raise InputError("the equation does not hold f, so it singles out no series")
    return relation
