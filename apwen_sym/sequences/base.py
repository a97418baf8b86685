"""What every sequence can do, and the three kinds that any other can give by itself.

Those are its first terms, its slices and its residues. `Seq` makes them and they are its
subclasses, so in a module of their own they would close a circle of imports.
"""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from apwen_sym.algebra.numbers import is_parametric, residue
from apwen_sym.errors import ApwenError, GrowthError, InputError, LimitError, PrecisionError
from apwen_sym.sequences.expansion import stream_form
from apwen_sym.sequences.notation import format_letter, format_terms
from apwen_sym.sequences.offers import BinarySeries, FixedPoint, Guarantee, Levels
from apwen_sym.sequences.tables import run
from apwen_sym.sequences.transforms import combine
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.sequences.values import CHUNK, Cursor, Term, as_term, pack
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, watched
from apwen_sym.support.integers import as_integer, as_prime, excerpt, format_integer
from apwen_sym.support.markup import html_table

if TYPE_CHECKING:
    from apwen_sym.algebra.equations.equation import Equation
    from apwen_sym.sequences.hidden import Hidden

MAX_PREFIX = 10**9
MAX_INDEX_DIGITS = 1000
# Up to here, making all the terms is as quick as any way to skip them.
_NEAR = 1 << 14
_SHOWN = 16


class Seq(ABC):
    """A finite or infinite sequence, indexed from 0. Iterating over it gives its terms.

    `seq[n]` is a term, and `seq[b::a]` the sequence of the terms b, b + a, b + 2a, ... On an
    automatic or morphic sequence, and on an algebraic series modulo a prime, an index may have a
    hundred digits. A slice of an automatic sequence is automatic.

    A new kind of sequence defines `chunks`. It then overrides whichever of `letters`,
    `as_automaton` and `as_equation` it can answer, and every method of the library uses those.

    >>> from apwen_sym import named_sequence
    >>> doubling = named_sequence("period-doubling")
    >>> doubling.prefix(6), doubling[10**40], doubling[1::2].prefix(4)
    ([1, 0, 1, 1, 1, 0], 1, [0, 1, 0, 0])
    """

    @property
    def length(self) -> int | None:
        """The number of terms, or None if there is no known end."""
        return None

    @property
    def letters(self) -> frozenset[Term] | None:
        """Exactly the values that occur, or None if they are not known in advance."""
        return None

    @property
    def possible_letters(self) -> frozenset[Term] | None:
        """A set that holds every term, where the sequence is sure to go on for ever.

        That is not so of an iterator, which may stop, nor of a function, which may fail.
        """
        if self.length is not None:
            return None
        return frozenset({0, 1}) if self.as_binary_series() else self.letters

    @property
    def modulus(self) -> int | None:
        """The prime p, if the terms are residues from 0 to p - 1 and not integers."""
        return None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of which the terms are rational functions, if they are not numbers."""
        return ()

    @property
    def offset(self) -> int | None:
        """The index that the source gave to the first term, if it gave one."""
        return None

    @property
    def notes(self) -> tuple[str, ...]:
        """What every answer on this sequence should say about how it was understood."""
        return ()

    @property
    def horizon(self) -> int:
        """A number of terms within which the criterion is likely to fail; 0 if none is known."""
        return 0

    @property
    def can_jump(self) -> bool:
        """Whether a far term can be had without those before it."""
        return self._own_equation() is not None

    @property
    def has_quick_residues(self) -> bool:
        """Whether it is a series, whose residues can be had far sooner than its growing terms."""
        return self.length is None and self.letters is None

    @property
    def passes_for_integers(self) -> bool:
        """Whether its terms are residues that may be taken for integers, with a warning."""
        return False

    @property
    def is_given_by_equation(self) -> bool:
        """Whether any equation that it has defines it, and is not derived from an automaton."""
        return True

    def as_diagram(self) -> UniformForm | None:
        """An automaton whose states are the user's own, to be shown just as it is."""
        return None

    def as_fixed_point(self) -> FixedPoint | None:
        """The substitution that it is given by, with its start and its coding."""
        return None

    def as_family(self) -> Equation | None:
        """For terms with parameters, an irreducible algebraic equation over their field."""
        return None

    def as_levels(self) -> Levels | None:
        """The levels of the continued fraction that it is given by, as functions of n."""
        return None

    def as_hidden(self) -> Hidden | None:
        """The search on which its automaton rests, if it is made from rules that show none."""
        return None

    def as_automaton(self) -> UniformForm | None:
        """The tables of an automaton for it, if one is known. `Automaton.of` makes the object."""
        return self._automaton_of_root()

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        """The minimal equation of the generating function, over Q or modulo a prime, if known."""
        return None

    def as_mahler_equation(self) -> Equation | None:
        """An equation over Q between f(x) and values f(x^k) that is proved to hold, if known."""
        return None

    def as_binary_series(self) -> BinarySeries | None:
        """The algebraic series over GF(2) that it is given by, with two letters for 0 and 1."""
        equation = self._own_equation() if self.modulus == 2 else None
        return None if equation is None else BinarySeries(equation, (0, 1))

    def guarantee(self) -> Guarantee | None:
        """The lemmas by which it is apwenian, if it was constructed to be."""
        return None

    @abstractmethod
    def chunks(self) -> Iterator[Array]:
        """All the terms from the first, as arrays of bounded size that must not be changed."""

    def array(self, n: int) -> Array:
        """The first n terms as a NumPy array, in time linear in n."""
        n = as_integer(n, "the number of terms", least=0, limit=MAX_PREFIX)
        terms = self.cursor(n).take(n)
        if len(terms) < n:
            raise PrecisionError(f"{n} terms are needed, but the sequence has only {len(terms)}")
        return terms

    def prefix(self, n: int) -> list[Any]:
        """The first n terms as a list, in time linear in n. Those with parameters are SymPy's."""
        return self._for_users(self.array(n).tolist())

    def cursor(self, n: int) -> Cursor:
        """A reader of the terms from the first, for one who will take n at most."""
        return Cursor(self._chunks_for(n))

    def term(self, n: int) -> Term:
        """The term of index n ≥ 0."""
        term: Term = self._for_users([self._term(as_integer(n, "the index", least=0))])[0]
        return term

    def residues(self, p: int) -> Seq:
        """The terms modulo the prime p, from 0 to p - 1."""
        return self if as_prime(p) == self.modulus else Residues(self, p).settled()

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> Seq: ...
    def __getitem__(self, index: int | slice) -> Any:
        if not isinstance(index, slice):
            n = as_integer(index, "the index", least=0 if self.length is None else -self.length)
            return self.term(n + (self.length or 0) * (n < 0))
        start = 0 if index.start is None else as_index(index.start, "a slice's start")
        stop = None if index.stop is None else as_index(index.stop, "a slice's end")
        step = 1 if index.step is None else as_index(index.step, "a slice's step", least=1)
        sliced = Sliced(self, start, step)
        if stop is None:
            return self if (start, step) == (0, 1) else sliced.settled()
        size = max(-((start - stop) // step), 0)
        size = as_integer(min(size, sliced.length or size), "a slice's length", limit=MAX_PREFIX)
        return sliced.settled(size)

    def __iter__(self) -> Iterator[Any]:
        for chunk in self.chunks():
            checkpoint()
            yield from self._for_users(chunk.tolist())

    def _repr_html_(self) -> str:
        try:
            terms = self.cursor(_SHOWN + 1).take(_SHOWN + 1).tolist()
        except ApwenError:
            terms = []
        more = ["..."] * (len(terms) > _SHOWN)
        shown = [format_letter(term)[:40] for term in terms[:_SHOWN]]
        header = ["n", *range(len(shown)), *more]
        caption = "\n".join([excerpt(self, 200), *self.notes])
        return html_table([["term", *shown, *more]], header=header, caption=caption)

    def _for_users(self, terms: list[Any]) -> list[Any]:
        return [term._sympy_() for term in terms] if self.parameters else terms

    def _chunks_for(self, n: int) -> Iterator[Array]:
        """`chunks`, for a reader who will stop after n terms."""
        return self.chunks()

    def _own_equation(self) -> Equation | None:
        return None if self.modulus is None else self.as_equation(self.modulus)

    def _automaton_of_root(self) -> UniformForm | None:
        if (equation := self._own_equation()) is None:
            return None
        from apwen_sym.sequences.christol import automaton_of_root

        return automaton_of_root(equation, self.prefix)

    def _term(self, n: int) -> Term:
        return self._term_of_root(n)

    def _term_of_root(self, n: int) -> Term:
        if n > _NEAR and (equation := self._own_equation()) is not None:
            from apwen_sym.sequences.christol import term_of_root

            try:
                return term_of_root(equation, self.prefix, as_index(n, "the index"))
            except LimitError:
                if n >= MAX_PREFIX:
                    raise
        return self._walk_to(n)

    def _walk_to(self, n: int) -> Term:
        if self.length is None or n < self.length:
            _require_near(n)
            for chunk in self._chunks_for(n + 1):
                checkpoint()
                if n < len(chunk):
                    return as_term(chunk[n])
                n -= len(chunk)
        raise PrecisionError("the sequence ends before that index; terms count from 0")


class Automatic(Seq):
    """A sequence that finds its equation from its automaton, where it has one."""

    @property
    def is_given_by_equation(self) -> bool:
        return False

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        from apwen_sym.sequences.relations import equation_of_automaton

        if modulus not in self._equations:
            reduced = self if modulus is None else self.residues(modulus)
            form = None if modulus is None and self.modulus else self.as_automaton()
            if form is not None and modulus is not None:
                form = form.mapped(lambda term: residue(term, modulus))
            found = None if form is None else equation_of_automaton(form, reduced.prefix, modulus)
            self._equations[modulus] = found
        return self._equations[modulus]

    def as_mahler_equation(self) -> Equation | None:
        from apwen_sym.sequences.mahler import mahler_equation_of

        form = None if self.modulus or self.parameters else self.as_automaton()
        if form is None or any(isinstance(term, str) for term in form.letters):
            return None
        return mahler_equation_of(form, self.prefix)

    @cached_property
    def _equations(self) -> dict[int | None, Equation | None]:
        return {}

    def _own_equation(self) -> Equation | None:
        return None


class Terms(Seq):
    """Finitely many terms: integers, fractions or named letters. Floats are refused.

    The first term has index 0 whatever `offset` is; that only records how a file numbered it.
    With a prime `modulus` the terms are reduced. The values are copied, in linear time.

    >>> Terms([1, -1, -1, 1]).length
    4
    >>> print(Terms([1, -1, -1, 1]))
    +--+
    """

    _modulus: int | None = None

    def __init__(
        self, values: Iterable[object], *, offset: int | None = None, modulus: int | None = None
    ) -> None:
        if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind == "i":
            self._values = values.copy()
        else:
            items = list(values)
            self._values = pack(items if set(map(type, items)) <= {int} else [*map(as_term, items)])
        if modulus is not None:
            self._modulus = as_prime(modulus)
            self._values = _reduced(self._values, self._modulus)
        self._values.flags.writeable = False
        self._offset = offset

    @property
    def length(self) -> int:
        return len(self._values)

    @property
    def offset(self) -> int | None:
        """The index that the source gave to the first term, if it gave one."""
        return self._offset

    @property
    def modulus(self) -> int | None:
        return self._modulus

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        first: Any = self._values[0] if self.length else 0
        return first.field.parameters if is_parametric(first) else ()

    @cached_property
    def letters(self) -> frozenset[Term]:
        values = self._values if self._values.dtype == object else np.unique(self._values)
        return frozenset(values.tolist())

    def chunks(self) -> Iterator[Array]:
        return (self._values[i : i + CHUNK] for i in range(0, self.length, CHUNK))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Terms) and np.array_equal(self._values, other._values)

    def __hash__(self) -> int:
        return hash(tuple(self._values.tolist()))

    def __str__(self) -> str:
        return format_terms(self._values.tolist())

    def __repr__(self) -> str:
        shown = ", ".join(map(excerpt, self._values[:20].tolist()))
        modulus = "" if self._modulus is None else f", modulus={self._modulus}"
        return f"Terms([{shown}{', ...' * (self.length > 20)}]{modulus})"


@dataclass(frozen=True)
class Derived(Automatic):
    """A sequence made from another. It answers by transforming the answers of its source."""

    source: Seq

    @abstractmethod
    def _transform(self, form: UniformForm) -> UniformForm | None:
        """The automaton, given that of the source; None if that does not give one."""

    def as_hidden(self) -> Hidden | None:
        return self.source.as_hidden()

    def as_automaton(self) -> UniformForm | None:
        if isinstance(self._form, GrowthError):
            raise self._form
        return self._form

    @cached_property
    def _form(self) -> UniformForm | GrowthError | None:
        try:
            form = self.source.as_automaton()
            return None if form is None else self._transform(form)
        except GrowthError as error:
            # Kept, so that the limit is not met again by each question.
            return error

    @property
    def letters(self) -> frozenset[Term] | None:
        # An automaton is worth building for this only if it will be needed anyway.
        if self.as_binary_series() or not isinstance(self._form, UniformForm):
            return None
        return self._form.letters

    @property
    def notes(self) -> tuple[str, ...]:
        return self.source.notes

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.source.parameters

    @property
    def horizon(self) -> int:
        return self.source.horizon

    @property
    def has_quick_residues(self) -> bool:
        return self.length is None and self.source.has_quick_residues

    @property
    def passes_for_integers(self) -> bool:
        return self.source.passes_for_integers

    @property
    def can_jump(self) -> bool:
        return isinstance(self._form, UniformForm)

    def _term(self, n: int) -> Term:
        if n <= _NEAR or not isinstance(self._form, UniformForm):
            return self._walk_to(n)
        rows, outputs = self._form.tables()
        return outputs[run(rows, self._form.order, n)]

    def settled(self, most: int | None = None) -> Seq:
        """A finite result, or the first `most` terms, as plain terms, which print and compare."""
        if (size := self.length if most is None else most) is None:
            return self
        return Terms(self.cursor(size).take(size), offset=self.offset, modulus=self.modulus)


@dataclass(frozen=True, repr=False)
class Sliced(Derived):
    """The terms of the source at start, start + step, start + 2·step, ..."""

    start: int
    step: int

    @property
    def length(self) -> int | None:
        size = self.source.length
        return None if size is None else max(-((self.start - size) // self.step), 0)

    @property
    def modulus(self) -> int | None:
        return self.source.modulus

    @property
    def possible_letters(self) -> frozenset[Term] | None:
        return self.source.possible_letters

    @property
    def can_jump(self) -> bool:
        return self.source.can_jump

    def residues(self, p: int) -> Seq:
        return self._slice_of_residues(p) or super().residues(p)

    def _slice_of_residues(self, p: int) -> Seq | None:
        """The better way round, unless a term that the slice leaves out may have no residue."""
        reduced = residues_in_advance(self.source, p)
        return None if reduced is None else Sliced(reduced, self.start, self.step)

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        if modulus is not None and self.modulus is None:
            reduced = self._slice_of_residues(modulus)
            return None if reduced is None else reduced.as_equation(modulus)
        if self._is_shift and (equation := self.source.as_equation(modulus)) is not None:
            head = self.source if modulus is None else self.source.residues(modulus)
            return equation.shifted(head.prefix(self.start))
        return (self._section if modulus is None else None) or super().as_equation(modulus)

    def as_mahler_equation(self) -> Equation | None:
        from apwen_sym.algebra.equations.mahler import shifted_equation

        if self._is_shift and (equation := self.source.as_mahler_equation()) is not None:
            return shifted_equation(equation, self.source.prefix(self.start))
        return super().as_mahler_equation()

    @cached_property
    def _section(self) -> Equation | None:
        """Over Q, every m-th term of an algebraic series gives an algebraic series again."""
        from apwen_sym.algebra.equations.sections import equation_of_section

        source = self.source
        with suppress(LimitError):
            if self.step > 1 and source.is_given_by_equation and (known := source.as_equation()):
                return equation_of_section(known, source.prefix, self.start, self.step)
        return None

    def as_binary_series(self) -> BinarySeries | None:
        if not self._is_shift or (series := self.source.as_binary_series()) is None:
            return None
        head = [series.letters.index(term) for term in self.source.prefix(self.start)]
        return series._replace(equation=series.equation.shifted(head))

    @property
    def _is_shift(self) -> bool:
        """Whether it only drops a few terms, which is a change of variable in an equation."""
        return self.step == 1 and self.start <= 1000

    def _transform(self, form: UniformForm) -> UniformForm:
        return combine(form, self.step, (self.start,), lambda term: term)

    def _term(self, n: int) -> Term:
        return self.source._term(self.start + self.step * n)

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(sys.maxsize)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        if self.length == 0 or n == 0:
            return
        if (self.start > 64 * _NEAR or self.step > 1000) and self.source.can_jump:
            yield from self._by_jumps(n)
            return
        if self.source.length is None:
            _require_near(max(self.start, self.step))
        skip, last = self.start, self.start + self.step * (n - 1)
        endless = n == sys.maxsize
        for chunk in self.source.chunks() if endless else self.source._chunks_for(last + 1):
            checkpoint()
            if skip < len(chunk):
                yield chunk[skip :: min(self.step, len(chunk))]
                skip = (skip - len(chunk)) % self.step
            else:
                skip -= len(chunk)

    def _by_jumps(self, n: int) -> Iterator[Array]:
        if n > 256 and isinstance(self._form, UniformForm):
            yield from stream_form(self._form)
            return
        done = 0
        while size := min(done + 1, n - done, 1024):
            yield pack([self._term(i) for i in watched(range(done, done + size))])
            done += size

    def __repr__(self) -> str:
        return f"{self.source!r}[{format_integer(self.start)}::{format_integer(self.step)}]"


@dataclass(frozen=True, repr=False)
class Residues(Derived):
    """The terms of the source modulo the prime p."""

    p: int

    @property
    def length(self) -> int | None:
        return self.source.length

    @property
    def offset(self) -> int | None:
        return self.source.offset

    @property
    def modulus(self) -> int:
        return self.p

    @property
    def possible_letters(self) -> frozenset[Term] | None:
        if (letters := self.source.possible_letters) is None:
            return None
        found = frozenset(residue(letter, self.p) for letter in letters)
        return frozenset({0, 1}) if self.p == 2 else found

    @property
    def can_jump(self) -> bool:
        return self.source.can_jump or self._own_equation() is not None

    def as_automaton(self) -> UniformForm | None:
        return super().as_automaton() or self._automaton_of_root()

    def _own_equation(self) -> Equation | None:
        return self.source.as_equation(self.p) if self._form is None else None

    def as_equation(self, modulus: int | None = None) -> Equation | None:
        known = self.source.as_equation(modulus) if modulus == self.p else None
        return known or (super().as_equation(modulus) if self.source.modulus else None)

    def _transform(self, form: UniformForm) -> UniformForm:
        return form.mapped(lambda term: residue(term, self.p))

    def _term(self, n: int) -> Term:
        if self._own_equation():
            return self._term_of_root(n)
        term: Term = residue(self.source._term(n), self.p)
        return term

    def chunks(self) -> Iterator[Array]:
        return (_reduced(chunk, self.p) for chunk in self.source.chunks())

    def _chunks_for(self, n: int) -> Iterator[Array]:
        for chunk in self.source._chunks_for(n):
            # A term that is not asked for need not have a residue.
            yield _reduced(chunk[:n], self.p)
            if (n := n - len(chunk)) <= 0:
                return

    def __repr__(self) -> str:
        return f"{self.source!r}.residues({self.p})"


def residues_in_advance(sequence: Seq, p: int) -> Seq | None:
    """The residues of a sequence without end, if reducing it before slicing it gains anything.

    Those of a series may have an automaton where the series has none, and a slice keeps it.
    """
    p = as_prime(p)
    if sequence.modulus == p:
        return sequence
    if sequence.has_quick_residues or (sequence.length is None and sequence.letters is not None):
        with suppress(InputError):
            return sequence.residues(p)
    return None


def as_index(value: object, name: str, least: int = 0) -> int:
    """`value` as an index, which may be far but not without limit."""
    n = as_integer(value, name, least=least)
    if n >= 10**MAX_INDEX_DIGITS:
        raise LimitError(f"{name} is past the limit of {MAX_INDEX_DIGITS:,} digits")
    return n


def _require_near(n: int) -> None:
    if n >= MAX_PREFIX:
        raise LimitError(
            f"term {excerpt(n)} is past the limit of {MAX_PREFIX:,} terms; only an automatic or "
            "morphic sequence, or an algebraic series modulo a prime, can skip those before it"
        )


def _reduced(terms: Array, p: int) -> Array:
    if terms.dtype != object and p < 128:
        return (terms % p).astype(np.int8, copy=False)
    return pack([residue(term, p) for term in watched(terms.tolist())])
