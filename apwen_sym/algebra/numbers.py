"""Exact numbers in Python's own types, and their residues."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import as_integer, as_rational, excerpt

Number: TypeAlias = int | Fraction

MAX_MODULUS_BITS = 4096
# A large prime that fits a machine word, for a quick look at numbers that may be huge.
WORD_PRIME = 2**61 - 1


class NoResidueError(InputError):
    """A denominator shares a factor with the modulus."""


def is_number(value: object) -> bool:
    """Whether a coefficient is free of parameters, by its type."""
    return isinstance(value, int | Fraction)


def is_parametric(value: object) -> bool:
    """Whether it is a `Ratio`. That class is not loaded until there is one."""
    return hasattr(type(value), "factored")


def is_prime(modulus: int) -> bool:
    from flint import fmpz

    # A composite that passed would do no harm: a division fails, or every result is right.
    return bool(fmpz(modulus).is_probable_prime())


def as_modulus(modulus: int | None) -> int | None:
    if modulus is None:
        return None
    modulus = as_integer(modulus, "the modulus", least=2)
    if modulus.bit_length() > MAX_MODULUS_BITS:
        raise LimitError(f"the modulus has more than {MAX_MODULUS_BITS:,} bits; give a smaller one")
    return modulus


def as_count(value: object, name: str) -> int:
    """An order, a degree or a number of levels. What is affordable is for `check_size` to say."""
    return as_integer(value, name, least=0, limit=10**12)


def as_numbers(values: Iterable[object]) -> list[Number]:
    """A new list of ints and Fractions. Floats and all else that is inexact are refused."""
    items: list[Any] = list(values)
    if set(map(type, items)) <= {int}:
        return items
    return [_as_number(item, index) for index, item in enumerate(items)]


def _as_number(value: object, index: int) -> Number:
    if type(value) is int:
        return value
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value if value.denominator > 1 else value.numerator
    if isinstance(value, str):
        raise InputError(
            f"term {index} is the letter {excerpt(value)}, not a number; "
            "give a coding onto numbers, such as 'a->1,b->-1'"
        )
    if (number := as_rational(value)) is None:
        raise InputError(
            f"term {index} is a {type(value).__name__}, not an exact number; "
            "give integers or Fractions"
        )
    return number


def residue(term: Any, modulus: int) -> Any:
    """A number, or a rational function of parameters, modulo `modulus`."""
    if isinstance(term, int):
        return term % modulus
    if isinstance(term, str):
        raise InputError(f"the letter {term} has no residue; give a coding onto numbers")
    if not isinstance(term, Fraction):
        return term.residue(modulus)
    try:
        return term.numerator * pow(term.denominator, -1, modulus) % modulus
    except ValueError:
        raise NoResidueError(
            f"the term {excerpt(term)} has no residue modulo {modulus}, which "
            f"{'shares a factor with' if term.denominator % modulus else 'divides'} its denominator"
        ) from None


def residues(values: Sequence[Any], modulus: int) -> list[Any]:
    """The residues of a list of terms. The error gives the index of the first that has none."""
    found: list[Any] = []
    try:
        for value in values:
            found.append(value % modulus if type(value) is int else residue(value, modulus))
    except NoResidueError:
        raise NoResidueError(
            f"term {len(found)} has no residue, as its denominator shares a factor with the "
            "modulus; choose another modulus"
        ) from None
    return found


def multiplicity(number: int, p: int) -> int:
    """How often p divides a number that is not 0."""
    if number % p:
        return 0
    twice = multiplicity(number, p * p)
    return 2 * twice + int(number // p ** (2 * twice) % p == 0)
