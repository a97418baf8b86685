"""A small grammar for formulas as they are typed or pasted from a paper. Nothing is evaluated.

formula = sum ["=" sum]
sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | factor}
signed  = {"+" | "-"} factor
factor  = atom ["'"] ["^" exponent] [argument ["^" exponent]]
atom    = number | name | ("odd" | "even" | "sqrt" | "cbrt") bracket | bracket
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import NoReturn

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt, parse_integer
from apwen_sym.syntax.tree import (
    Composition,
    Exponents,
    Negative,
    Node,
    Operation,
    Power,
    Product,
    Sum,
    raised,
)

MAX_LENGTH = 2 * 10**6
MAX_NESTING = 50

_PASTED = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("·⋅×∗", "*")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("$\ufeff\u200b", " ")
    | {"≡": "="}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_PARTS = ("odd", "even")
ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi"
    "|omega"
)
_END = ""


def parse_formula(
    text: str, names: Collection[str], *, series: Collection[str] = (), variable: str = "x"
) -> Node:
    """The tree of `text`, or of its left side minus its right.

    `names` may occur in it. Those also in `series` are functions of `variable`, and may be
    written f(x).
    """
    return _Parser(normalise_formula(text), names, series, variable).formula()


def normalise_formula(text: str) -> str:
    """`text` with the signs of PDFs and TeX replaced by those of a keyboard."""
    if not isinstance(text, str):
        raise InputError(f"a formula must be text, not {excerpt(text)}")
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the formula is longer than the limit of {MAX_LENGTH:,} characters")
    text = text.translate(_PASTED).replace("**", "^")
    text = re.sub(r"\\(?:left|right|[,;! ])", " ", text)
    text = re.sub(r"\\(?:cdot|times)", "*", text).replace(r"\equiv", "=")
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: f"^({run[0].translate(_SUPERSCRIPTS)})", text)
    text = text.strip()
    return text[:-1] if text.endswith((".", ",", ";")) else text


class _Parser:
    def __init__(
        self, text: str, names: Collection[str], series: Collection[str], variable: str
    ) -> None:
        self._text, self._names, self._series, self._variable = text, names, series, variable
        self._words = {*names, *ROOTS, *(_PARTS if series else ())}
        # Longest first, so that xf is x times f while f1 can still be one name.
        known = [re.escape(word) for word in sorted(self._words, key=len, reverse=True)]
        self._tokens = re.finditer("|".join([*known, r"[0-9]+", r"[^\W\d]+", r"\S"]), text)
        self._depth = 0
        self._token, self._position = _END, 0
        self._take()

    def _take(self) -> str:
        taken, match = self._token, next(self._tokens, None)
        self._token, self._position = (match[0], match.start()) if match else (_END, 0)
        return taken

    def _accept(self, token: str) -> bool:
        return self._token == token and bool(self._take())

    def _fail(self, mend: str) -> NoReturn:
        if self._token == _END:
            raise InputError(f"the formula {excerpt(self._text)} ends too soon; {mend}")
        if self._token[0].isalpha() and self._token not in self._words:
            mend = f"the names here are {', '.join(self._names)}" if self._names else "use numbers"
        elif self._token == ".":
            mend = "write every term out, with whole numbers only"
        rest = self._text[self._position : self._position + 40]
        raise InputError(f"cannot read the formula at {excerpt(rest, 24)}; {mend}")

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(f"the formula is nested deeper than the limit of {MAX_NESTING}")
        yield
        self._depth -= 1

    def formula(self) -> Node:
        left = self._sum()
        right = self._sum() if self._accept("=") else 0
        if self._token != _END:
            self._fail("use + - * / ^, matching brackets and at most one =")
        return left if right == 0 else Sum((left, Negative(right)))

    def _sum(self) -> Node:
        terms = [self._product()]
        while self._token in ("+", "-"):
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def _product(self) -> Node:
        factors, divided = [self._signed()], False
        divisors: list[Node] = []
        while True:
            if self._token in ("*", "/"):
                divided = self._take() == "/"
                (divisors if divided else factors).append(self._signed())
            elif self._token in self._words or self._token in _CLOSING:
                if divided:
                    self._fail("a/bc is ambiguous, so write a/(bc) or (a/b)c")
                factors.append(self._factor())
            elif self._at_number():
                self._fail("put ^ or * before the number")
            elif len(factors) == 1 and not divisors:
                return factors[0]
            else:
                return Product(tuple(factors), tuple(divisors))

    def _negated(self) -> bool:
        negated = False
        while self._token in ("+", "-"):
            negated ^= self._take() == "-"
        return negated

    def _signed(self) -> Node:
        return Negative(self._factor()) if self._negated() else self._factor()

    def _factor(self) -> Node:
        is_series = self._token in self._series
        node = self._atom()
        if self._accept("'"):
            node = Operation("derivative", node)
        exponent = self._exponent()
        if not is_series or self._token != "(":
            return raised(node, exponent)
        # Papers write f(x), f(x^2), f^2(x) and f(x)^2, but also the product f(1+x).
        bracket = self._bracket()
        if isinstance(bracket, Sum) and any(map(_is_constant, bracket.terms)):
            return Product((raised(node, exponent), raised(bracket, self._exponent())))
        if (applied := composition(node, bracket, self._variable)) is None:
            raise InputError(
                "a bracket straight after a series is ambiguous unless it holds x^k or -x^k; "
                "put * before it for a product"
            )
        return raised(raised(applied, exponent), self._exponent())

    def _exponent(self) -> int | Fraction:
        if not self._accept("^"):
            return 1
        with self._nested():
            sign = -1 if self._negated() else 1
            return sign * Exponents().evaluate(raised(self._atom(), self._exponent()))

    def _at_number(self) -> bool:
        return self._token.isascii() and self._token.isdigit()

    def _atom(self) -> Node:
        if self._token in self._names:
            return self._take()
        if self._at_number():
            return parse_integer(self._take())
        if self._token in ROOTS:
            exponent = ROOTS[self._take()]
            return raised(self._bracket(), exponent)
        if self._token in self._words:
            return Operation(f"{self._take()} part", self._bracket())
        if self._token not in _CLOSING:
            self._fail("a number, a name or a bracket is needed there")
        return self._bracket()

    def _bracket(self) -> Node:
        if self._token not in _CLOSING:
            self._fail("a bracket is needed there")
        closing = _CLOSING[self._take()]
        with self._nested():
            node = self._sum()
        if not self._accept(closing):
            self._fail(f"close the bracket with {closing}")
        return node


def _is_constant(node: Node) -> bool:
    return isinstance(node.operand if isinstance(node, Negative) else node, int)


def composition(series: Node, argument: Node, variable: str = "x") -> Node | None:
    """The tree of `series` at `argument`, or None unless that is x^k or -x^k."""
    sign, inner = (-1, argument.operand) if isinstance(argument, Negative) else (1, argument)
    base, k = (inner.base, inner.exponent) if isinstance(inner, Power) else (inner, 1)
    if base != variable or k < 1:
        return None
    return series if (sign, k) == (1, 1) else Composition(series, sign, k)
