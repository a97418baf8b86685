"""Finding the domain that some values lie in, and handing results back to Python's users."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from apwen_sym.algebra.domain import Domain
from apwen_sym.errors import InputError

T = TypeVar("T")


def domain_of(parameters: Sequence[str], modulus: int | None = None) -> Domain:
    """Q or GF(p), with these parameters if there are any."""
    if not parameters:
        return Domain(modulus)
    from apwen_sym.algebra.parameters import Parameters

    return Parameters(parameters, modulus)


def coerce(values: Iterable[object], modulus: int | None) -> tuple[Domain, list[Any]]:
    """The smallest domain that holds the values, and the values reduced into it."""
    domain, given = Domain(modulus), values if isinstance(values, list) else list(values)
    try:
        # Numbers are by far the commonest, and must not wait for a search for symbols.
        return domain, domain.reduce(given)
    except InputError:
        if (wider := _symbolic_domain(given, modulus)) is None:
            raise
    return wider, wider.reduce(given)


def _symbolic_domain(values: list[Any], modulus: int | None) -> Domain | None:
    from apwen_sym.algebra.ratios import Ratio

    if fields := {value.field for value in values if isinstance(value, Ratio)}:
        return domain_of(sorted({name for field in fields for name in field.parameters}), modulus)
    if expressions := [value for value in values if getattr(value, "free_symbols", None)]:
        from apwen_sym.algebra.symbols import Symbols, symbols_in

        return Symbols(set().union(*map(symbols_in, expressions)), modulus)
    return None


def in_sympy(result: T) -> T:
    """A value, a list or a result, with SymPy's expressions for all that holds parameters."""
    found: Any = result
    if isinstance(found, list | tuple):
        found = type(found)(map(in_sympy, found))
    elif dataclasses.is_dataclass(found):
        found = copy.copy(found)
        for field in dataclasses.fields(found):
            object.__setattr__(found, field.name, in_sympy(getattr(found, field.name)))
    elif hasattr(found, "_sympy_"):
        found = found._sympy_()
    return found  # type: ignore[no-any-return]
