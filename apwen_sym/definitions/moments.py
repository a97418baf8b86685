"""Finitely many terms that hold parameters, such as 1, t, t^2+t."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from apwen_sym.algebra.parameters import Parameters
from apwen_sym.algebra.ratios import Ratio
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.syntax.moments import read_moments
from apwen_sym.syntax.tree import Algebra, Node


class _Values(Algebra[Ratio]):
    def __init__(self, field: Parameters) -> None:
        self._field = field

    def number(self, value: int) -> Ratio:
        return self._field.scalar(value)

    def variable(self, name: str) -> Ratio:
        return self._field.scalar(name)

    def add(self, terms: list[Ratio]) -> Ratio:
        return self._field.total([(term.top, term.bottom) for term in terms])

    def multiply(self, a: Ratio, b: Ratio) -> Ratio:
        return a * b

    def divide(self, a: Ratio, b: Ratio) -> Ratio:
        return a / b


def terms_of_trees(trees: Iterable[Node], parameters: Sequence[str]) -> Terms:
    """The values of formulas in the parameters.

    >>> from apwen_sym.syntax.grammar import parse_formula
    >>> print(terms_of_trees([parse_formula(term, "t") for term in ("1", "t^2+t")], ["t"]))
    1,t*(t+1)
    """
    return Terms(map(_Values(Parameters(parameters)).evaluate, trees))


def terms_of_texts(values: Sequence[object]) -> Terms:
    """The terms that we print as these strings, in JSON."""
    found = read_moments(",".join(map(str, values)))
    if len(found.trees) != len(values):
        raise InputError("a term holds a comma; give one formula for each term")
    # A part of what held parameters may happen to hold none.
    terms = terms_of_trees(found.trees, found.parameters or ["t"])
    return terms if found.parameters else Terms(terms)


def letters_as_parameters(sequence: Seq, letters: Sequence[str]) -> Terms:
    """A finite sequence with its named letters read as a formula reads them, so that ab is a·b.

    Where they are no formulas, as words are not, each is one parameter.
    """
    trees: Sequence[Node]
    try:
        trees, parameters, _ = read_moments(",".join(letters))
    except InputError:
        trees = parameters = list(letters)
    field = Parameters(parameters)
    values = dict(zip(letters, map(_Values(field).evaluate, trees), strict=True))
    return Terms(field.reduce(values.get(term, term) for term in sequence), offset=sequence.offset)
