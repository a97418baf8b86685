r"""The grammar of one side of a formula. Every token is used, or is an error.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | factor}
signed   = {"+" | "-"} factor
factor   = atom ["'" | "!"] ["^" exponent] [argument ["^" exponent]]
atom     = number | name ["_" group] | function ["^" number] arguments | bracket | dots
         | "\frac" group group | "\sqrt" [bracket] group | "⌊" sum "⌋" | "reversion of" sum
         | ("sum" | "product") (["_" range] product | "(" range "," sum ")")
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import NoReturn

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt, parse_integer
from apwen_sym.syntax.lexer import CLOSING, Token, spaced, split
from apwen_sym.syntax.rewriting import power
from apwen_sym.syntax.tree import (
    DOTS,
    FUNCTIONS,
    Call,
    Iterated,
    Negative,
    Node,
    Operation,
    Product,
    Sum,
    raised,
)

MAX_NESTING = 50
# Rules call one another, so their depths add up.
MAX_INDEXED_NESTING = 16

PARITIES = ("odd", "even")
_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
_ROUNDED = {"⌊": ("floor", "⌋"), "⌈": ("ceiling", "⌉")}
_RANGE = "write the range as in Sum_{n>=0} or Sum_{k=0..n}"
_STARTS = {*CLOSING, *_ROOTS, *_ROUNDED, r"\frac", r"\sqrt", "sum", "product", "reversion of"}
_SMALL_FACTORIAL = 1000
_END = Token("end", "", 0, 0)


class Parser:
    """It reads stretches of the tokens of `source`, and gathers what was questionable in them.

    A bracket after one of the `series`, or after one of the `parts`, which come with their
    variables, makes a `Call`. In a `printed` expansion 1/2 x is x/2. In an `indexed` formula,
    one for a term, "mod" is an operator.

    `slips` are readings that the grammar allows but that are hardly ever meant, and `doubts` those
    that could be wrong. `applied` has the other names that stood before a bracket as a function
    would, `called` the series that did, and `multiplied` the series before a bracket like (1+x).
    """

    def __init__(
        self,
        source: str,
        series: Collection[str] = (),
        parts: Mapping[str, tuple[str, ...]] | None = None,
        *,
        printed: bool = False,
        indexed: bool = False,
    ) -> None:
        self.source, self._series, self._parts = source, series, parts or {}
        self._printed, self._indexed = printed, indexed
        self.slips: list[str] = []
        self.doubts: list[str] = []
        self.applied: list[str] = []
        self.called: set[str] = set()
        self.multiplied: set[str] = set()

    def parse(self, tokens: list[Token]) -> Node:
        """The tree of all these tokens."""
        self._tokens, self._place, self._depth = [*tokens, _END], 0, 0
        self._token = self._tokens[0]
        self._indices: list[str] = []
        node = self._sum()
        if self._token is not _END:
            self._fail("use + - * / ^ and matching brackets")
        return node

    def _take(self) -> Token:
        self._place += 1
        taken, self._token = self._token, self._tokens[self._place]
        return taken

    def _accept(self, text: str) -> bool:
        return self._token.text == text and bool(self._take())

    def _require(self, text: str, mend: str) -> None:
        if not self._accept(text):
            self._fail(mend)

    def _ahead(self, pattern: str, back: int = 0) -> re.Match[str] | None:
        """A match of the next few tokens, with spaces between them."""
        return re.match(pattern, spaced(self._tokens[self._place - back : self._place + 9]))

    def _fail(self, mend: str) -> NoReturn:
        if self._token is _END:
            raise InputError(f"the formula {excerpt(self.source)} ends too soon; {mend}")
        if self._token.text in (".", "..."):
            mend = "write every term out, with whole numbers only"
        rest = self.source[self._token.start : self._token.start + 40]
        raise InputError(f"cannot read the formula at {excerpt(rest, 24)}; {mend}")

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > (limit := MAX_INDEXED_NESTING if self._indexed else MAX_NESTING):
            raise LimitError(f"the formula is nested deeper than the limit of {limit}")
        yield
        self._depth -= 1

    def _sum(self) -> Node:
        terms = [self._product()]
        while self._token.text in ("+", "-"):
            terms.append(self._product())
        if self._indexed and self._token.kind == "modulus":
            if len(terms) > 1 or re.search(r"\(|pmod", self._token.text):
                self._fail("for a remainder write (a+b) mod 2, and for residues give a modulus")
            return Call("mod", (terms[0], parse_integer(re.sub(r"\D", "", self._take().text))))
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def _product(self) -> Node:
        factors, divided = [self._signed()], False
        divisors: list[Node] = []
        while True:
            if self._token.text in ("*", "/"):
                divided = self._take().text == "/"
                (divisors if divided else factors).append(self._signed())
            elif self._token.kind in ("name", "function", "dots") or self._token.text in _STARTS:
                if divided and not (self._printed and self._ahead(r"\d+ / \d+ \w", back=3)):
                    self._fail("a/bc is ambiguous, so write a/(bc) or (a/b)c")
                self._question_juxtaposition()
                factors.append(self._factor())
            elif self._indexed and not divided and self._ahead(r"[)!}] \d+ \^", back=1):
                factors.append(self._factor())
            elif self._token.kind == "number":
                self._fail("put ^ or * before the number")
            elif len(factors) == 1 and not divisors:
                return factors[0]
            else:
                return Product(tuple(factors), tuple(divisors))

    def _question_juxtaposition(self) -> None:
        if not (gap := self._token.gap):
            return
        if "\n" in gap:
            self.doubts.append("a line break was read as a product; put * or + there to be sure")
        last = self._ahead(r"\( \d+ \) $" if len(gap) == 1 else r"\( \d+ (?:[a-z] )?\) $")
        if label := last or (self._place == 3 and self._ahead(r"\( \d+ \)", back=3)):
            self.slips.append(
                f"{label[0].replace(' ', '')} may be the number of the equation; remove it, or "
                "write * for a product"
            )

    def _negated(self) -> bool:
        negated = False
        while self._token.text in ("+", "-"):
            negated ^= self._take().text == "-"
        return negated

    def _signed(self) -> Node:
        return Negative(self._factor()) if self._negated() else self._factor()

    def _factor(self) -> Node:
        name = self._token.text if self._token.kind == "name" else ""
        if self._token.text == "[":
            self._question_extraction()
        node = self._atom()
        if name in self._parts and node == name:
            return self._part(name)
        primed = self._accept("'")
        if primed:
            node = Operation("derivative", node)
        elif self._accept("!"):
            node = Call("factorial2", (node,)) if self._accept("!") else _factorial(node)
        if name in self._series:
            return self._series_at(name, node, primed)
        if node == name and self._token.text in ("(", "["):
            # t(1+x) is a product, but c(x) and c(2x) are values of a function.
            self.applied += [] if self._holds_constant() else [name]
        return self._raised(node)

    def _question_extraction(self) -> None:
        before = self._tokens[self._place - 1]
        found = self._ahead(r"(\[ [^\W\d] (?:\^ [^][]+ )?\]) [\w({\\]")
        if found and before.kind not in ("name", "number") and before.text not in (")", "]"):
            self.slips.append(
                f"{found[1].replace(' ', '')} would take one coefficient; give the whole series, "
                "and use round brackets for a product"
            )

    def _holds_constant(self) -> bool:
        """Whether the bracket ahead holds no other, and is a sum with a number at one end."""
        end = self._place + 1
        while self._tokens[end].text not in ("(", "[", ")", "]", ""):
            end += 1
        inside = spaced(self._tokens[self._place + 1 : end + 1])
        return bool(re.fullmatch(r"(?:(?:- )?\d+ [-+] .*|.* [-+] \d+) [)\]]", inside))

    def _part(self, name: str) -> Node:
        if self._token.text == r"\frac" and self._parts[name]:
            raise InputError(f"a fraction after {name} is ambiguous; write {name}(x)")
        if self._token.text in CLOSING:
            return self._raised(Call(name, self._arguments()))
        node = self._raised(name)
        if self._token.text in ("(", "["):
            raise InputError(
                f"a bracket after a power of {name} is ambiguous; write {name}(x)^2 for a power "
                "of its value, or put * before the bracket"
            )
        return node

    def _series_at(self, name: str, node: Node, primed: bool) -> Node:
        """Papers write f(x), f(x^2), f^2(x) and f(x)^2, but also the product f(1+x)."""
        odd = self._ahead(r"\^ (?:\{ )?(\( \d+ \)|(?:\( )?- 1)[ )}]*[({][ (-]*[^\W\d] [)^]")
        exponent = self._exponent()
        # SymPy's TeX for f(x) is f{\left(x \right)}.
        if not self._ahead(r"[(\[]|\{ \([^()]*\) \}") or not (primed or node == name):
            return node if exponent is None else power(node, exponent)
        bracket = self._bracket()
        if isinstance(bracket, Sum) and any(map(_is_constant, bracket.terms)):
            self.multiplied.add(name)
            return Product(
                (power(node, 1 if exponent is None else exponent), self._raised(bracket))
            )
        if odd:
            self.slips.append(
                f"{name}^-1(x) may be a reversion; for the reciprocal write 1/{name}(x)"
                if "-" in odd[1]
                else f"{name}^(k)(x) may be a derivative; for a power write {name}(x)^2"
            )
        self.called.add(name)
        call = Call(f"{name}'" if primed else name, (bracket,))
        return self._raised(call if exponent is None else power(call, exponent))

    def _raised(self, base: Node) -> Node:
        return base if (exponent := self._exponent()) is None else power(base, exponent)

    def _exponent(self) -> Node | None:
        if not self._accept("^"):
            return None
        if self._token.text in ("1", "-") and (slip := self._ahead(r"(?:- )?1 / \d+")):
            root = slip[0].replace(" ", "")
            self.slips.append(f"^{root} is ambiguous; write ^({root}) for a root")
        with self._nested():
            negated, is_term = self._negated(), self._indexed and self._token.text in self._parts
            exponent = self._factor() if is_term else self._raised(self._atom())
        return Negative(exponent) if negated else exponent

    def _atom(self) -> Node:
        kind, text = self._token.kind, self._token.text
        if kind == "number":
            return parse_integer(self._take().text)
        if kind == "name":
            return self._name()
        if text in CLOSING:
            return self._bracket()
        if kind == "dots":
            self._take()
            return DOTS
        if kind != "function" and text not in _STARTS:
            self._fail("a number, a name or a bracket is needed there")
        self._take()
        if text in _ROOTS:
            return raised(self._bracket(), _ROOTS[text])
        if text == "reversion of":
            with self._nested():
                return Call("reversion", (self._sum(),))
        if text in _ROUNDED:
            with self._nested():
                inner = self._sum()
            self._require(_ROUNDED[text][1], f"close the bracket with {_ROUNDED[text][1]}")
            return Call(_ROUNDED[text][0], (inner,))
        if text == r"\frac":
            return Product((self._group(),), (self._group(),))
        if text == r"\sqrt":
            degree = self._bracket() if self._token.text == "[" else 2
            return power(self._group(), Product((1,), (degree,)))
        return self._call(text) if kind == "function" else self._iterated(text)

    def _name(self) -> Node:
        name = self._take().text
        if name in PARITIES:
            return Operation(f"{name} part", self._bracket())
        if self._accept("_"):
            indices = self._arguments() if self._token.text == "{" else (self._group(),)
            applied = self._token.text == "(" and not self._indexed
            return Call(name, indices + (self._arguments() if applied else ()))
        if (
            self._indices
            and name not in (*self._parts, *self._indices)
            and self._ahead(rf"[(\[] {self._indices[-1]} [,)\]]")
        ):
            return Call(name, self._arguments())
        return name

    def _call(self, name: str) -> Node:
        if (exponent := self._exponent()) is not None:
            if not isinstance(exponent, int):
                self._fail(f"write a power of {name} as in {name}(x)^2, and its inverse by name")
            with self._nested():
                return power(self._call(name), exponent)
        count = FUNCTIONS[name][0]
        arguments = self._arguments() if self._token.text in CLOSING else self._bare(count)
        if len(arguments) < count and self._token.text == "{":
            arguments += (self._group(),)
        if len(arguments) != count:
            raise InputError(f"{name} has {len(arguments)} arguments here, but takes {count}")
        return Call(name, arguments)

    def _bare(self, count: int) -> tuple[Node, ...]:
        r"""The arguments in TeX's \tan 2x or \binom nk."""
        if count > 1:
            return self._group(), self._group()
        factors = []
        with self._nested():
            while self._token.kind in ("name", "number") or self._token.text == r"\frac":
                factors.append(self._factor())
        if not factors or self._token.text in ("/", "*", *CLOSING):
            self._fail("put the argument of the function in brackets")
        return (Product(tuple(factors)),)

    def _iterated(self, operator: str) -> Node:
        """Sum_{k=0..n} t, as in TeX or with no range; or sum(k=0..n, t), with either bracket."""
        below = self._accept("_")
        enclosed = self._ahead(r"\{" if below else r"[({] \w+ >?=")
        closing = CLOSING[self._take().text] if enclosed else None
        opened = self._place
        with self._nested():
            index, start, stop = self._range(closing) if below or enclosed else ("n", 0, None)
            if not closing or self._place == opened + 1:
                self.slips.append(f"the {operator} does not say where it starts; {_RANGE}")
            if closing and self._accept(","):
                body = self._body(index, self._sum)
                self._require(closing, f"close the bracket with {closing}")
                return Iterated(operator, index, start, stop, body)
            if closing:
                self._require(closing, _RANGE)
            if stop is None and self._accept("^"):
                endless = self._ahead(r"oo|\{ (?:\+ )?oo \}")
                stop = None if endless else self._group()
                for _ in endless[0].split() if endless else ():
                    self._take()
            last = self._place
            body = self._body(index, self._product)
        if operator == "product" and isinstance(body, Product):
            self._question_extent(index, split(self._tokens[last : self._place], "*", "/"))
        return Iterated(operator, index, start, stop, body)

    def _range(self, closing: str | None) -> tuple[str, Node, Node | None]:
        """k; k >= 0; k = 0..n; 0 <= k <= n; or PARI's k = 0, n."""
        if closing and self._ahead(r"\w , \w+ <"):
            self._take()
            self._take()
        start: Node = 0
        if closing and self._ahead(r"\w+ <"):
            start = self._atom()
            start = Sum((start, 1)) if self._take().text == "<" else start
        if self._token.kind != "name":
            self._fail(_RANGE)
        index = self._take().text
        if closing and self._token.text in ("<", "<="):
            strict = self._take().text == "<"
            return (
                index,
                start,
                Sum((Call("ceiling", (self._sum(),)), -1)) if strict else self._sum(),
            )
        if not closing or self._token.text not in ("=", ">=", ">"):
            return index, start, None
        sign = self._take().text
        start = Sum((self._sum(), 1)) if sign == ">" else self._sum()
        bounded = sign == "=" and (self._accept("..") or (closing == ")" and self._accept(",")))
        return index, start, self._sum() if bounded and not self._accept("oo") else None

    def _body(self, index: str, parse: Callable[[], Node]) -> Node:
        self._indices.append(index)
        body = parse()
        self._indices.pop()
        return body

    def _question_extent(self, index: str, factors: list[list[Token]]) -> None:
        if len(factors) > 1 and not any(token.text == index for token in factors[-1]):
            self.doubts.append(
                f"the product over {index} was taken to include its last factor, which has no "
                f"{index}; use brackets to be sure"
            )

    def _group(self) -> Node:
        """An argument of TeX's: what braces hold, or else one character."""
        token = self._token
        if token.kind == "number" and len(token.text) > 1:
            self._token = self._tokens[self._place] = token._replace(text=token.text[1:])
            return int(token.text[0])
        if token.kind == "name":
            return self._take().text
        if token.kind != "number" and token.text != "{":
            self._fail("use { and } there")
        return self._atom()

    def _bracket(self) -> Node:
        return self._arguments(several=False)[0]

    def _arguments(self, *, several: bool = True) -> tuple[Node, ...]:
        if self._token.text not in CLOSING:
            self._fail("a bracket is needed there")
        opening = self._take()
        with self._nested():
            found = [self._sum()]
            if self._accept(r"\choose"):
                found = [Call("binomial", (found[0], self._sum()))]
            while several and self._accept(","):
                found.append(self._sum())
        if self._token is _END:
            rest = excerpt(self.source[opening.start : opening.start + 40], 24)
            raise InputError(
                f"cannot read the formula at {rest}, which ends too soon; close the bracket with "
                f"{CLOSING[opening.text]}"
            )
        self._require(CLOSING[opening.text], f"close the bracket with {CLOSING[opening.text]}")
        return tuple(found)


def _factorial(node: Node) -> Node:
    """That of a small number is worked out, as expansions are written with x^3/3!."""
    if isinstance(node, int) and node <= _SMALL_FACTORIAL:
        return math.factorial(node)
    return Call("factorial", (node,))


def _is_constant(node: Node) -> bool:
    return isinstance(node.operand if isinstance(node, Negative) else node, int)
