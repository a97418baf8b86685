"""Terms that hold parameters, such as 1, t, t^2+t."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq

_OPERATION = re.compile(r"[-+*/^(²³⁴⁵⁶⁷⁸⁹]")
_LETTER = re.compile(r"[^\W\d_]")
_FLOAT = re.compile(r"\d[eE][-+]?\d")
_INDEXED = re.compile(r"\d+\s+[^-+*/^\s]|\d+\s+-\S")


def recognise(text: Text) -> Seq | None:
    """Formulas between commas, or one on each line. Bare names are letters, and not for us."""
    if len(text.whole) > 10**6 or not _LETTER.search(text.body) or _FLOAT.search(text.body):
        return None
    cells = _cells([line.text for line in text.lines])
    # The first alone may be a title.
    if not any(_LETTER.search(cell) and _OPERATION.search(cell) for cell in cells[1:]):
        return None
    from apwen_sym.definitions.moments import terms_of_trees
    from apwen_sym.syntax.moments import read_moments

    try:
        found = read_moments(",".join(cells))
    except LimitError:
        raise
    except InputError:
        if len(text.lines) == 1 and "^" in text.body and not any("=" in cell for cell in cells):
            raise
        return None
    if "," not in text.body and all(cell[0] in "+-" for cell in cells[1:]):
        text.doubt("each line was read as a term; put gf: before them if they are one formula")
    for doubt in found.doubts:
        text.doubt(doubt)
    return terms_of_trees(found.trees, found.parameters) if found.parameters else None


def question_letters(text: Text) -> None:
    """Doubts about bare names among numbers, which a formula would read in another way."""
    if len(text.whole) > 10**5 or not _LETTER.search(text.body):
        return
    cells = _cells([line.text for line in text.lines])
    names = {cell for cell in cells if not re.fullmatch(r"[-+]?\d+(?:/\d+)?", cell)}
    if len(cells) < 3 or not all(name.isalpha() and len(name) < 3 for name in names):
        return
    # Words above numbers are a header, and words alone are the letters of an alphabet.
    if not names.intersection(cells[1:]) or names.issuperset(cells):
        return
    from apwen_sym.syntax.roles import question_parameters

    for doubt in question_parameters(names):
        text.doubt(doubt)


def _cells(lines: list[str]) -> list[str]:
    """The terms, or none if the lines may be rows of a table."""
    if not any("," in line for line in lines):
        return [] if all(map(_INDEXED.match, lines[1:])) else lines
    if not all(line.endswith(",") for line in lines[:-1]):
        return []
    body = re.sub(r"^\w+\s*:?=\s*", "", " ".join(lines)).strip("$ ")
    if body[:1] + body[-1:] in ("[]", "{}") or re.fullmatch(r"\([^()]*,.*\)", body):
        body = body[1:-1]
    return [cell.strip() for cell in body.rstrip(" .,").split(",")]


def from_expressions(values: Sequence[Any]) -> Seq:
    """Terms from a list of exact numbers, names and expressions of SymPy."""
    import sympy

    from apwen_sym.definitions.moments import terms_of_trees
    from apwen_sym.sequences.values import as_term
    from apwen_sym.syntax.expressions import tree_of
    from apwen_sym.syntax.tree import Product

    trees = []
    names: set[str] = set()
    for value in values:
        value = value.as_expr() if isinstance(value, sympy.Poly) else value
        if isinstance(value, sympy.Expr):
            tree, found = tree_of(value)
            if None in found.values():
                raise InputError("a term holds a function; use symbols and exact numbers")
            names |= found.keys()
        elif isinstance(term := as_term(value), str):
            names.add(tree := term)
        else:
            tree = Product((term.numerator,), (term.denominator,))
        trees.append(tree)
    return terms_of_trees(trees, sorted(names))
