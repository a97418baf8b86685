"""A whole line of mathematics, with each of its tokens given a role.

statement = {opening} side {"=" side} {("," | "where" | "with" | "and") clause} [";" rest] [credit]
clause    = name ["(" names ")"] ("=" side [gloss] | gloss) | name "(0) =" number

A token that has no other role stays in a side, where the parser uses it or refuses it.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt, parse_integer
from apwen_sym.syntax.known import SERIES
from apwen_sym.syntax.lexer import (
    GF,
    LETTER,
    NAME,
    OPENINGS,
    Token,
    spaced,
    split,
    tokens_of,
    with_names,
)
from apwen_sym.syntax.parser import Parser
from apwen_sym.syntax.parts import Part, written_out
from apwen_sym.syntax.rewriting import composition, mapped, substituted
from apwen_sym.syntax.tree import Call, Node, Operation

MAX_LENGTH = 2 * 10**6
MAX_PARTS = 16

_INITIAL = rf"({NAME}) \( 0 \) = ((?:- )?\d+(?: / \d+)?)"
_PART = rf"({NAME})(?: \( ({NAME}(?: , {NAME})*) \))?"
_HEAD = (
    rf"({LETTER}\w{{0,9}}(?: _ (?:\w+|\{{ \w+ \}}))?)(?: [(\[] ({NAME})((?: , \w)*)(?: _)? [)\]])?"
)


class Head(NamedTuple):
    """A side that only names the series. `variable` is the one of A(x), but not of A(x, y)."""

    name: str
    variable: str | None


def head_of(side: list[Token]) -> Head | None:
    """What the side names, if it is as plain as A or A(x)."""
    match = re.fullmatch(_HEAD, spaced(side)) if len(side) < 20 else None
    if not match or side[0].kind not in ("word", "name"):
        return None
    return Head(match[1].replace(" ", ""), None if match[3] else match[2])


class _Clause(NamedTuple):
    variables: tuple[str, ...]
    tokens: list[Token]
    quoted: str
    known: str | None = None


class Statement:
    """The tokens of `source` by their roles. `known` names are found even if run together.

    `openings` has the text of each kind of token that stood before the mathematics. `variable`
    and `modulus` are those that the text states. `initial` is the name and the value of a clause
    such as A(0) = 1, and `rest` the text after a semicolon: whoever reads on must use or refuse
    each of them. `mathematics` is all the rest, and `sides` what it holds before any clause.
    """

    def __init__(self, source: str, known: Collection[str] = (), limit: int = MAX_LENGTH) -> None:
        if not isinstance(source, str):
            raise InputError(f"a formula must be text, not {excerpt(source)}")
        if len(source) > limit:
            raise LimitError(f"the formula is longer than the limit of {limit:,} characters")
        self.source, self.tokens = source, tokens_of(source, known)
        self.remarks = [
            f"skipped the number {token.text} of the equation"
            for token in self.tokens
            if token.kind == "label"
        ]
        tokens = [token for token in self.tokens if token.kind not in ("label", "credit")]
        self.openings = {token.kind: token.text for token in tokens if token.kind in OPENINGS}
        main, *more = split([token for token in tokens if token.kind not in OPENINGS], ";")
        after = [token for stretch in more for token in stretch]
        self.rest = source[after[0].start : after[-1].end] if after else ""
        self.variable = self.openings["mapping"][0] if "mapping" in self.openings else None
        self.modulus: int | None = None
        self.initial: tuple[str, str] | None = None
        self.mathematics = self._trimmed(main)
        stretches = split(self.mathematics, ",", "where", "with", "and")
        formula, *self._others = map(self._trimmed, stretches)
        if spaced(formula[:2]) == "Eq (" and formula[-1].text == ")":
            self.sides = split(formula[2:-1], ",")
        else:
            self.sides = split(formula, "=")
        self._clauses: dict[str, _Clause] = {}
        self.parser = Parser(source)
        self._inner: dict[str, list[str]] = {}
        self._words = {*known, *(token.text for token in tokens if token.kind == "word")}

    def _trimmed(self, tokens: list[Token]) -> list[Token]:
        """`tokens` without the full stop, the modulus and the variable that may end them."""
        if tokens and tokens[-1].text in (".", ":"):
            tokens = tokens[:-1]
        if tokens and tokens[-1].kind == "modulus" and self.modulus is None:
            self.modulus = parse_integer(re.sub(r"\D", "", tokens.pop().text))
        if tokens and tokens[-1].kind == "powers" and self.variable is None:
            self.variable = tokens.pop().text[-1]
        return tokens

    def read_clauses(self) -> None:
        """Give each stretch after the formula its role. `names` and `trees` need this."""
        for tokens in filter(None, self._others):
            quoted = excerpt(self.source[tokens[0].start : tokens[-1].end], 40)
            initial = re.fullmatch(_INITIAL, spaced(tokens))
            if initial and self.initial is None:
                self.initial = initial[1], initial[2].replace(" ", "")
            elif not (self._clauses and [token.kind for token in tokens] == ["gloss"]):
                name, clause = _clause(tokens, quoted)
                if self._clauses.setdefault(name, clause) is not clause:
                    raise InputError(f"the formula defines {name} twice; keep one definition")
                if len(self._clauses) > MAX_PARTS:
                    raise LimitError(f"the formula has more parts than the limit of {MAX_PARTS}")

    def named(self, side: list[Token]) -> list[Token]:
        """The tokens of a side, with its words taken apart into names."""
        return with_names(side, self._words)

    def names(self, side: list[Token], within: Collection[str] = ()) -> list[str]:
        """The names that a side will hold once its parts are written out."""
        found: dict[str, None] = {}
        tokens = self.named(side)
        for token, following in zip(tokens, [*tokens[1:], None], strict=False):
            if token.kind == "name" and token.text not in self._clauses:
                found[token.text] = None
            elif token.kind == "name" and token.text not in within:
                clause = self._clauses[token.text]
                inner = self._inner.get(token.text)
                if inner is None:
                    inner = self.names(clause.tokens, [*within, token.text])
                    inner += (clause.variables or ["x"]) if clause.known else []
                    self._inner[token.text] = inner
                applied = following is not None and following.text in ("(", "[", "{")
                found |= {
                    name: None for name in inner if not applied or name not in clause.variables
                }
        return list(found)

    def trees(self, sides: list[list[Token]], series: Collection[str] = ()) -> list[Node]:
        """The trees of these sides, with the parts written out. `parser` has what was doubtful."""
        variables = {name: clause.variables for name, clause in self._clauses.items()}
        self.parser = Parser(self.source, series, variables)
        trees = [self.parser.parse(self.named(side)) for side in sides]
        parts = {name: self._part(clause) for name, clause in self._clauses.items()}
        for name in self.parser.called & self.parser.multiplied:
            self.parser.slips.append(
                f"cannot use {name}(1+x) or the like beside {name}(x); a series can be taken at "
                f"x^k only, and a recurrence is no equation of series. For a product write {name}*"
            )
        return written_out(trees, parts, series) if parts else trees

    @property
    def has_parts(self) -> bool:
        """Whether a clause defines a part."""
        return bool(self._clauses)

    def _part(self, clause: _Clause) -> Part:
        if clause.known:
            tree = Parser(clause.known).parse(tokens_of(clause.known, "x"))
            return Part(
                clause.variables, substituted(tree, {"x": (*clause.variables, "x")[0]}), "x"
            )
        try:
            return Part(clause.variables, self.parser.parse(self.named(clause.tokens)))
        except InputError as error:
            raise type(error)(f"cannot use {clause.quoted}: {error}") from None


def _clause(tokens: list[Token], quoted: str) -> tuple[str, _Clause]:
    gloss = " ".join(tokens[-1].text.split()) if tokens[-1].kind == "gloss" else ""
    left, *right = split(tokens[:-1] if gloss else tokens, "=")
    if head := re.fullmatch(_PART, spaced(left)):
        variables = tuple(head[2].split(" , ")) if head[2] else ()
        # Without "is" or "the", the words may be a factor, as in x^2 g.f. of A000108.
        described = not gloss or gloss.startswith(("is ", "the ")) or right[1:] == [[]]
        if right and right[0] and right[1:] in ([], [[]] if gloss else []) and described:
            if len(set(variables)) == len(variables):
                return head[1], _Clause(variables, right[0], quoted)
        elif right in ([], [[]]) and len(variables) < 2:
            for (name, number), formula in SERIES.items():
                title = f"(?:the )?{name}(?: numbers| sequence)?"
                which = rf"{number}(?:,? \(?{title}\)?)?|{title}(?:,? \(?{number}\)?)?"
                if re.fullmatch(rf"(?:is )?{GF} (?:of|for) (?:{which})", gloss, re.IGNORECASE):
                    return head[1], _Clause(variables, [], quoted, formula)
    raise InputError(
        f"cannot use {quoted} after the formula; define a part by one formula, as in 'where "
        "c(x) = 1/(1-x)'. First terms go after a semicolon"
    )


def composed(tree: Node, series: Collection[str], variable: str) -> Node:
    """`tree` with each call of one of the `series` as that series at x^k or -x^k."""
    if not (isinstance(tree, Call) and (name := tree.name.rstrip("'")) in series):
        return mapped(tree, lambda child: composed(child, series, variable))
    operand = name if name == tree.name else Operation("derivative", name)
    found = composition(operand, tree.arguments[0], variable)
    if found is None or len(tree.arguments) > 1:
        raise InputError(
            f"a bracket straight after a series is ambiguous unless it holds {variable}^k or "
            f"-{variable}^k; put * before it for a product"
        )
    return found
