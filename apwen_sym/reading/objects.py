"""Sequences from the objects of Python, NumPy, SymPy and FLINT."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set
from operator import countOf
from typing import Any

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.cells import parse_term
from apwen_sym.reading.moments import from_expressions
from apwen_sym.reading.sage_objects import from_sage, function, sage_classes, stream, with_field
from apwen_sym.reading.sympy_formulas import from_formula
from apwen_sym.sequences.base import MAX_PREFIX, Seq, Terms
from apwen_sym.sequences.morphic import Substitution
from apwen_sym.sequences.morphism import is_sage_morphism
from apwen_sym.sequences.streams import FunctionSequence
from apwen_sym.sequences.values import pack_integers
from apwen_sym.support.arrays import np
from apwen_sym.support.integers import as_integer, excerpt


def from_object(source: Any, modulus: int | None) -> Seq | Substitution:
    """The sequence that `source` stands for, or the substitution whose fixed point it is.

    Series and polynomials can often be called, or iterated over in some order of their own. So
    each library is asked what the object is, and it is a function of the index only if none knows.
    """
    for library in (_from_series, _from_sympy, _from_flint):
        if (found := library(source, modulus)) is not None:
            return found
    if isinstance(source, Mapping) or is_sage_morphism(source):
        return Substitution(source)
    if sage_classes(source) and (found := from_sage(source, modulus)) is not None:
        return found
    if hasattr(source, "__array__"):
        return _from_numpy(source)
    if isinstance(source, Iterable) and not isinstance(source, Set):
        return _from_iterable(source)
    if callable(source):
        return function(source)
    raise InputError(
        f"{excerpt(source)} is not a sequence; give text, a path, a list, a dictionary of rules, "
        "an iterator or a function of the index"
    )


def _from_series(source: Any, modulus: int | None) -> Seq | None:
    # No object of a class can exist before its module is loaded, and loading these is slow.
    module = sys.modules.get("apwen_sym.series.power_series")
    if module is None or not isinstance(source, module.Series):
        return None
    return _over(Terms(source.coefficients()), source.modulus)


def _over(terms: Seq, modulus: int | None) -> Seq:
    return terms.residues(int(modulus)) if modulus else terms


def _from_flint(source: Any, modulus: int | None) -> Seq | None:
    """A series to its precision, or a polynomial's coefficients."""
    name = type(source).__name__
    if not type(source).__module__.startswith("flint.") or not name.endswith(("_poly", "_series")):
        return None
    if not name.startswith(("fmpz", "fmpq", "nmod_poly")):
        raise InputError(f"FLINT's {name} is not over Q or GF(p); give a list of exact terms")
    values = source.coeffs() or [0]
    if name.endswith("_series"):
        return Terms((values + [0] * source.prec)[: source.prec])
    return _over(Terms(map(int, values)), source.modulus()) if "mod" in name else Terms(values)


def _from_numpy(source: Any) -> Seq:
    if isinstance(source, np.ndarray) and np.any(getattr(source, "mask", False)):
        raise InputError("some terms of the array are masked; fill them in, or cut it before them")
    # This old class lists the coefficients from the leading one down.
    return _from_array(
        np.asarray(source)[::-1] if type(source) is np.poly1d else np.asarray(source)
    )


def _from_array(array: Any) -> Seq:
    if array.ndim == 0 or array.size not in array.shape:
        raise InputError(f"an array of shape {array.shape} is not a sequence; give one row")
    array = array.reshape(-1)
    if array.dtype.kind == "b" or (array.dtype.kind == "u" and array.max(initial=0) < 128):
        array = array.astype(np.int8)
    return Terms(array) if array.dtype.kind == "i" else _from_list(array)


def _from_iterable(source: Any) -> Seq:
    try:
        length = len(source)
    except (TypeError, OverflowError):
        return stream(source)
    if length > MAX_PREFIX:
        raise LimitError(f"there are {length:,} terms, past the limit of {MAX_PREFIX:,}")
    return _from_list(source)


def _from_list(source: Iterable[Any]) -> Seq:
    values = list(source)
    if countOf(map(type, values), int) == len(values):
        return Terms(pack_integers(values))
    if any(issubclass(kind, str) for kind in set(map(type, values))):
        values = [parse_term(str(value)) if isinstance(value, str) else value for value in values]
    if "sympy" in sys.modules and any(map(_holds_symbols, values)):
        return from_expressions(values)
    return with_field(values)


def _holds_symbols(value: Any) -> bool:
    return type(value) is not int and bool(getattr(value, "free_symbols", None))


def _from_sympy(source: Any, modulus: int | None) -> Seq | None:
    if "sympy" not in sys.modules:
        return None
    import sympy
    from sympy.polys.fields import FracElement
    from sympy.polys.rings import PolyElement
    from sympy.series.sequences import SeqBase

    if isinstance(source, SeqBase):
        if source.length.is_finite:
            return _from_iterable(source)
        return FunctionSequence(lambda n: source.coeff(source.start + n))
    if isinstance(source, PolyElement | FracElement):
        over = source.parent().domain
        if isinstance(source, PolyElement):
            source = sympy.Poly(source.as_expr(), *source.ring.symbols, domain=over)
        else:
            return _over(from_formula(source.as_expr(), modulus), over.characteristic())
    if isinstance(source, sympy.Poly) and _is_plain_polynomial(source):
        return _over(Terms(source.all_coeffs()[::-1]), source.domain.characteristic())
    if isinstance(source, sympy.Lambda) or not isinstance(
        source, sympy.Expr | sympy.Poly | sympy.Eq
    ):
        return None
    if isinstance(source, sympy.Expr) and source.getO() is not None:
        return _from_expansion(source)
    return from_formula(source, modulus)


def _is_plain_polynomial(poly: Any) -> bool:
    """Whether it is in one variable, with numbers as coefficients. One in f is an equation."""
    return (
        poly.is_univariate
        and poly.gen.is_Symbol
        and poly.gen.name != "f"
        and len(poly.free_symbols | {poly.gen}) == 1
    )


def _from_expansion(series: Any) -> Terms:
    """The coefficients that an expansion at 0 such as 1 + x + O(x**5) determines."""
    order, known = series.getO(), series.removeO()
    x = order.variables[0] if len(order.variables) == 1 and order.point == (0,) else None
    if x is None or not known.is_polynomial(x) or order.expr.as_base_exp()[0] != x:
        raise InputError(f"{excerpt(series)} is not a power series at 0 in one variable")
    precision = as_integer(order.expr.as_base_exp()[1], "the order", least=1, limit=10**7)
    coefficients = known.as_poly(x).as_dict()
    return Terms(coefficients.get((n,), 0) for n in range(precision))
