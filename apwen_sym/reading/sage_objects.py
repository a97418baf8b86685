"""Sequences from the objects of Sage, which are known by their classes' names.

Sage need not be installed. Its polynomials and series can be called and iterated over, but
neither gives their coefficients from the constant one on.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from itertools import chain, islice
from typing import Any, cast

from apwen_sym.errors import InputError
from apwen_sym.reading import formula
from apwen_sym.reading.oeis import DEAD
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import MAX_PREFIX, Seq, Terms
from apwen_sym.sequences.notation import format_letter
from apwen_sym.sequences.streams import FunctionSequence, Stream
from apwen_sym.sequences.values import as_term
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt


def sage_classes(source: object) -> set[str]:
    """The names of those classes of the object that belong to Sage."""
    return {kind.__name__ for kind in type(source).__mro__ if kind.__module__.startswith("sage.")}


def from_sage(source: Any, modulus: int | None) -> Seq | None:
    """The sequence, or None for an object that is only a list or a function like any other."""
    classes = sage_classes(source)
    if "OEISSequence" in classes:
        if "dead" in source.keywords():
            doubt(DEAD)
        return Terms(source.first_terms(), offset=next(map(int, source.offsets()), None))
    if classes & {"MPowerSeries", "MPolynomial"}:
        raise _several_variables(source)
    if "LazyCauchyProductSeries" in classes:
        return _lazy_series(source)
    if "LaurentPolynomial" in classes:
        if source.valuation() < 0:
            raise _pole(source)
        return with_field(source[k] for k in range(source.degree() + 1 if source else 1))
    if "LaurentSeries" in classes or hasattr(source, "common_prec"):
        return _truncated_series(source)
    if "Polynomial" in classes:
        return _over(source.base_ring(), Terms(source.list() or [0]))
    if classes & {"FractionFieldElement", "FpTElement", "FunctionFieldElement_rational"}:
        return _rational_function(source)
    if "CFiniteSequence" in classes:
        return _rational_function(source.ogf())
    if "Word_class" in classes:
        # An infinite word has a method for its length, which fails.
        return with_field(source) if "FiniteWord_class" in classes else stream(source)
    if hasattr(source, "nrows") and 1 not in source.dimensions():
        raise InputError(f"a matrix of shape {source.dimensions()} is not a sequence; give one row")
    if hasattr(source, "is_dense"):
        return with_field(source.list())
    if "Expression" in classes:
        return _symbolic(source, modulus)
    if "Set_object_enumerated" in classes or ("Element" in classes and callable(source)):
        raise InputError(
            f"Sage's {type(source).__name__.partition('_with_')[0]} is not a sequence that is "
            "known here; give a list of its terms, or a lambda of the index"
        )
    return None


def with_field(values: Iterable[Any]) -> Seq:
    """The terms, as residues if some lie in GF(p): Sage would then compute with them all there."""
    values = list(values)
    kinds = {type(value): value for value in values}
    if not any(_is_residue(value) for value in kinds.values()):
        return Terms(values)
    rings = {value.parent() for value in values if _is_residue(value)}
    if len({int(ring.order()) for ring in rings}) > 1:
        raise InputError("the terms lie in different finite rings; give them all in one field")
    ring = rings.pop()
    _characteristic(ring)
    return _over(ring, Terms(values))


def stream(values: Iterable[Any]) -> Seq:
    """The terms of an iterator, as residues if the first lies in GF(p)."""
    if not _has_finite_fields():
        return Stream(values)
    first = list(islice(rest := iter(values), 1))
    return _like(first[0], Stream(chain(first, rest))) if first else Stream(rest)


def function(term: Callable[[int], Any]) -> Seq:
    """The values of a function of the index, as residues if the first lies in GF(p)."""
    sequence = FunctionSequence(term)
    return _like(term(0), sequence) if _has_finite_fields() else sequence


def _has_finite_fields() -> bool:
    """Without them there is no reason to draw a term before it is needed."""
    return "sage.rings.finite_rings.element_base" in sys.modules


def _like(first: Any, sequence: Seq) -> Seq:
    return _over(first.parent(), sequence) if _is_residue(first) else sequence


def _is_residue(value: object) -> bool:
    return "FiniteRingElement" in sage_classes(value)


def _characteristic(ring: Any) -> int:
    """0, or the p of GF(p). Any other finite ring is refused."""
    p = int(ring.characteristic())
    if p and not (ring.is_field() and ring.order() == p):
        raise InputError(
            f"the terms lie in {excerpt(ring, 60)}, which is not GF(p) for a prime p; "
            "lift them to integers"
        )
    return p


def _over(ring: Any, sequence: Seq) -> Seq:
    return sequence.residues(p) if (p := _characteristic(ring)) else sequence


def _lazy_series(series: Any) -> Seq:
    if series.parent().ngens() > 1:
        raise _several_variables(series)
    # A lazy series may not know its valuation, but it does know where to start looking.
    if any(series[n] for n in range(min(series._coeff_stream._approximate_order, 0), 0)):
        raise _pole(series)
    return _over(series.base_ring(), FunctionSequence(series.__getitem__))


def _truncated_series(series: Any) -> Seq:
    if series.prec() > MAX_PREFIX:
        raise InputError(f"{excerpt(series)} has no O term; add one with add_bigoh")
    if "LaurentSeries" in sage_classes(series):
        if series.valuation() < 0:
            raise _pole(series)
        series = series.power_series()
    return with_field(series.padded_list(series.prec()))


def _rational_function(quotient: Any) -> Seq:
    parts = quotient.numerator(), quotient.denominator()
    if "Polynomial" not in sage_classes(parts[0]):
        raise _several_variables(quotient)
    top, bottom = (
        "+".join(f"({_spelled(c)})*x^{k}" for k, c in enumerate(part.list() or [0]))
        for part in parts
    )
    # In lowest terms there is no other way to lack a series, over any field.
    if not parts[1][0]:
        raise _pole(quotient)
    return _over(parts[0].base_ring(), _formula(f"({top})/({bottom})", None))


def _spelled(coefficient: object) -> str:
    return format_letter(as_term(coefficient))


def _symbolic(expression: Any, modulus: int | None) -> Seq | None:
    """A formula is read from its text. One with named arguments is a function of the index."""
    if "Callable" in type(expression.parent()).__name__:
        return None
    return _formula(str(expression), modulus)


def _formula(text: str, modulus: int | None) -> Seq:
    return cast(Seq, formula.recognise(Text(f"gf:{text}", modulus=modulus)))


def _pole(source: object) -> InputError:
    return InputError(f"{excerpt(source)} has a pole at 0; multiply it by a power of its variable")


def _several_variables(source: object) -> InputError:
    return InputError(
        f"{excerpt(source)} is in several variables; give one, or write an equation as the text "
        "'equation:...'"
    )
