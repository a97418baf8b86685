"""The start of a power series, such as 1 + x^2 + O(x^5), as computer algebra systems print it."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.syntax.lexer import Token, spaced, split
from apwen_sym.syntax.parser import Parser
from apwen_sym.syntax.rewriting import Monomials, monomials, names_of
from apwen_sym.syntax.statement import Statement, head_of
from apwen_sym.syntax.tree import FUNCTIONS, Call, Node, Power, Sum
from apwen_sym.syntax.weights import Weights, weights_of

MAX_ORDER = 10**7
MAX_EXPONENTIAL_ORDER = 10**4
MAX_LENGTH = 10**9

# After dots, an O term says no more than which the variable is.
_DOTS = r"[-+] \.\.\.(?: \+ O \( (?:1 / )?(\w)(?: \^ [-({ ]*\w+(?: [)}])?| ?\d+)? \))?$"


class Expansion(NamedTuple):
    """The `terms`, and the `label` before them. Each of the `formulas` was said to be equal."""

    terms: list[int | Fraction]
    label: str
    formulas: list[str]
    modulus: int | None
    remarks: list[str]
    doubts: list[str]


def read_expansion(text: str) -> Expansion | None:
    """The coefficients below the power in O(...), or up to the last power before "+ ...".

    None says that the dots end something else, such as a list.

    >>> read_expansion("E.g.f.: 1 + x + x^2 + 5/6*x^3 + ...").terms == [1, 1, 2, 5]
    True
    """
    statement = Statement(text, limit=MAX_LENGTH)
    ends = [token for token in statement.tokens if (token.kind, token.text) == ("function", "O")]
    if len(ends) > 1:
        raise InputError("there are several series; keep one")
    *before, series = split(statement.mathematics, "=", ":")
    dots = re.search(_DOTS, spaced(series[-16:]))
    written = _written(statement, series[: -len(dots[0].split())] if dots else series, bool(dots))
    if written is None and (dots or not ends):
        return None
    stated = {statement.variable, dots[1] if dots else None}
    if written is None or statement.rest or stated - {None, written[0]}:
        raise InputError(
            f"{excerpt(text[series[0].start :] if series else text)} is not an expansion such as "
            "1 + 2*x + x^2/3 + O(x^5); write its terms out, or give a formula without its O term"
        )
    variable, coefficients, order = written
    label = " ".join(text[: series[0].start].split())
    found = Expansion([], label, [], statement.modulus, statement.remarks, statement.parser.doubts)
    if dots:
        found.remarks.append("the coefficients were read up to the last power that is written")
    weights = Weights(variable, -1 if order < 0 else 1)
    for side in filter(None, before):
        weights = weights_of(statement, side) or _described(statement, side, weights, found)
    if weights.variable != variable or weights.step * order < 0:
        raise InputError(f"the left side is not in the same powers of {variable} as the right")
    if weights.step < 0:
        found.remarks.append(f"the series was read in powers of 1/{variable}")
    if "exponential" in statement.openings or weights.exponential:
        weights = weights._replace(exponential=True)
        found.remarks.append("the series is exponential, so term n is n! times its coefficient")
    found.doubts.extend(filter(None, [weights.doubt]))
    if found.formulas and weights != Weights(variable):
        found.doubts.append(f"{excerpt(found.formulas[0])} was not compared with the terms")
        found.formulas.clear()
    return found._replace(terms=_terms(coefficients, order, weights))


def _written(
    statement: Statement, tokens: list[Token], dots: bool
) -> tuple[str, Monomials, int] | None:
    """The variable, the coefficients, and the first exponent whose coefficient is not known."""
    statement.parser = Parser(statement.source, printed=True)
    try:
        tree = statement.parser.parse(statement.named(_unflattened(tokens)))
    except LimitError:
        raise
    except InputError:
        return None
    names, summands = names_of(tree), tree.terms if isinstance(tree, Sum) else (tree,)
    if dots:
        found = monomials(tree, names[0]) if len(names) == 1 else None
        if found and min(found) < 0 and (max(found) > 0 or list(found)[-1] != min(found)):
            raise InputError("the expansion has a pole, so it is not a power series")
        return (
            (names[0], found, min(found) - 1 if min(found) < 0 else max(found) + 1)
            if found
            else None
        )
    variable, bound = (*names_of(summands[-1]), *names, "x")[0], _bound(summands[-1])
    last = None if bound is None else monomials(bound, variable)
    if last is None or list(last.values()) != [1]:
        return None
    (order,) = last
    found = monomials(Sum(summands[:-1]), variable)
    strays = [name for name in names if name != variable]
    known = range(0, order, -1 if order < 0 else 1)
    if strays := strays or [f"{variable}^{excerpt(k)}" for k in found or () if k not in known]:
        raise InputError(
            f"the term in {strays[0]} does not belong before O({variable}^{order}); mend it"
        )
    return None if found is None else (variable, found, order)


def _bound(node: Node) -> Node | None:
    """The x^5 of O(x^5), or of Mathematica's O[x]^5."""
    match node:
        case Call("O", (bound,)):
            return bound
        case Power(Call("O", (base,)), k):
            return Power(base, k)
    return None


def _unflattened(tokens: list[Token]) -> list[Token]:
    """A PDF flattens x^5 to x5, which shows in O(x5)."""
    if not (flat := re.search(r"O \( ([^\W\d_])\d+ \)$", spaced(tokens[-4:]))):
        return tokens
    result = []
    for token in tokens:
        if token.kind == "word" and token.text[0] == flat[1] and token.text[1:].isdigit():
            pieces = ("name", flat[1]), ("sign", "^"), ("number", token.text[1:])
            result += [token._replace(kind=kind, text=piece) for kind, piece in pieces]
        else:
            result.append(token)
    return result


def _described(
    statement: Statement, side: list[Token], weights: Weights, found: Expansion
) -> Weights:
    """`weights`, after a side that is a name, a title or a formula for the same series."""
    text = statement.source[side[0].start : side[-1].end]
    if re.search(r"(?i)\be\.?g\.?f\b|exponential", text):
        found.doubts.append(f"{excerpt(text)} was taken to name an exponential series")
        return weights._replace(exponential=True)
    if not _is_name(side, weights.variable) and not re.fullmatch(r"A\d{6}", text):
        found.formulas.append(text)
    return weights


def _is_name(side: list[Token], variable: str) -> bool:
    """Whether it is a name or a title in words, unlike xA(x), x A and log A."""
    if side[0].text in FUNCTIONS or (len(side) > 1 and side[0].text == variable):
        return False
    if re.fullmatch(f"{variable}[A-Z]", side[0].text):
        return False
    head = head_of(side)
    words = all(token.kind in ("word", "joint", "gloss") for token in side)
    return head.variable in (None, variable) if head else words


def _terms(coefficients: Monomials, order: int, weights: Weights) -> list[int | Fraction]:
    exponents = range(weights.offset, order, weights.step)
    limit = MAX_EXPONENTIAL_ORDER if weights.exponential else MAX_ORDER
    count = as_integer(
        max(-((weights.offset - order) // weights.step), 0), "the order", limit=limit
    )
    terms: list[int | Fraction] = [0] * count
    for k, value in coefficients.items():
        if value and k not in exponents:
            raise InputError(f"the left side has no term in {weights.variable}^{k}; mend one side")
        if value:
            n = exponents.index(k)
            scale = math.factorial(n) if weights.exponential else 1
            terms[n] = value * scale * weights.sign * weights.ratio ** (n % 2)
    return terms
