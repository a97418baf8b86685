"""Terms that hold parameters, such as 1, t, t^2+t."""

from __future__ import annotations

from typing import NamedTuple

from apwen_sym.errors import InputError
from apwen_sym.syntax.lexer import split, tokens_of, with_names
from apwen_sym.syntax.parser import Parser
from apwen_sym.syntax.rewriting import names_of
from apwen_sym.syntax.roles import question_parameters
from apwen_sym.syntax.tree import Node


class Moments(NamedTuple):
    """A tree for each term, and the parameters in alphabetical order."""

    trees: list[Node]
    parameters: list[str]
    doubts: list[str]


def read_moments(text: str) -> Moments:
    """Formulas between commas.

    >>> read_moments("1, ab, ba").parameters
    ['a', 'b']
    """
    tokens = tokens_of(text)
    words, parser = {token.text for token in tokens}, Parser(text)
    trees = [parser.parse(cell) for cell in split(with_names(tokens, words), ",")]
    if parser.slips:
        raise InputError(parser.slips[0])
    parameters = sorted({name for tree in trees for name in names_of(tree)})
    return Moments(trees, parameters, question_parameters(parameters, parser.applied))
