"""The tokens of a formula, as a keyboard, a PDF, TeX or a computer algebra system spells it.

Nothing but spacing is left out. A caption, a signature and the like are tokens too, of patterns
that can hold no mathematics, and the parser must account for them as for any other.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.context import checkpoint
from apwen_sym.syntax.tree import FUNCTIONS

MAX_TOKENS = 10**7

GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi"
    "|omega|Gamma|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega"
)
LETTER = r"[^\W\d_⁰¹²³⁴-⁹]"
NAME = rf"(?:{GREEK}|{LETTER})(?:_?[0-9]+)?"
GF = r"(?i:(?:the )?(?:(?:o\.?)?g\.f\b\.?|o?gf\b|(?:ordinary )?generating function))"
CLOSING = {"(": ")", "[": "]", "{": "}"}

_LEVELS = dict.fromkeys(CLOSING, 1) | dict.fromkeys(CLOSING.values(), -1)
_CONSTANTS = ("ln", "pi", "Pi", "π", "sh", "ch", "tg")
_FUNCTIONS = {
    other.lower(): name for name, (_, more) in FUNCTIONS.items() for other in (name, *more)
}
_SPELLINGS = (
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys([*"·⋅×∗", r"\cdot", r"\times"], "*")
    | dict.fromkeys(["≡", "==", ":=", r"\equiv"], "=")
    | dict.fromkeys(["≥", r"\ge", r"\geq", r"\geqslant"], ">=")
    | dict.fromkeys(["≤", r"\le", r"\leq", r"\leqslant"], "<=")
    | dict.fromkeys(["⌊", r"\lfloor"], "⌊")
    | dict.fromkeys(["⌋", r"\rfloor"], "⌋")
    | dict.fromkeys(["⌈", r"\lceil"], "⌈")
    | dict.fromkeys(["⌉", r"\rceil"], "⌉")
    | dict.fromkeys(["…", "⋯", r"\dots", r"\ldots", r"\cdots", r"\ddots"], "...")
    | dict.fromkeys(["∞", "oo", "inf", "infinity", "Infinity", r"\infty"], "oo")
    | dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"], r"\frac")
    | dict.fromkeys(["∑", "sum", "Sum", r"\sum"], "sum")
    | dict.fromkeys(["∏", "prod", "Prod", "product", "Product", r"\prod"], "product")
    | dict.fromkeys(["√", "sqrt", "Sqrt", "SQRT"], "sqrt")
    | {"∛": "cbrt", "cbrt": "cbrt", "**": "^", "′": "'", "’": "'", r"\{": "{", r"\}": "}"}
    | {r"\choose": r"\choose"}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SPACING = (
    r"(?>[\s$&~\ufeff\u200b]|\\[][(),;:! \\]|\\(?:begin|end|label)\{[\w*:-]{1,40}\}"
    r"|\\(?:left|right|[Bb]igg?[lr]?|q?quad|displaystyle|textstyle|limits|nonumber)(?![a-z]))*+"
)
# Prose is words of two letters or more, and none that says what to compute.
_ACTIVE = "minus|plus|times|divided|multiplied|mod|where|with|sqrt|in powers"
_WORD = rf"(?!(?:{_ACTIVE})\b){LETTER}{{2,}}+(?>-{LETTER}{{2,}}+)*+"
_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? \d\d?,? \d{4}\b"
_WHO = rf"(?>[\s_,;.'()]*(?:{_DATE}|(?<=[a-z_,] )[12]\d{{3}}\b|{_WORD}|[A-Z](?:\.-?|(?=[ '_]\w))))"
_CREDIT = (
    rf"(?:(?:- ?(?=_)|- (?=[A-Z]{_WHO}{{0,9}}?[^-+*/^]{{0,3}}{_DATE})|(?<=\. )- (?=[A-Z][a-z.]))"
    rf"{_WHO}{{1,30}}+|\[(?=[Ff]rom |[A-Za-z ]*ed by ){_WHO}{{1,30}}+[\s_.)]*\]|\(End\)"
    r"|\((?:an? )?continued fraction(?: expansion)? ?\)|\(conjectured?\))[\s_.);]*+"
)
_NEXT_PART = rf"(?:and )?{NAME}(?:\({LETTER}\))? ?(?::?=|is |{GF})"
_GLOSS = (
    rf"\b(?:is (?=an? |[a-z]{{3}}|{GF})|(?=[\w ]{{0,24}}(?:\.f|function|gf )){GF})"
    rf"(?>[\s,()']*(?!{_NEXT_PART})(?:{GF}|A\d{{6}}\b|a\b(?= \w\w)|{_WORD})){{0,40}}+\)?"
)
_NUMBERED = r"\([0-9]+(?:\.[0-9]+)*\)"
_SUBJECT = rf"\\?{NAME}(?:\({LETTER}\))?"
_CALLED = "|".join(sorted(_FUNCTIONS.keys() - {"o"}, key=len, reverse=True))
_OPENING = {
    "prompt": r"%[0-9]+ ?=|(?:In|Out) ?\[[0-9]+\] ?(?::?=|:)|sage:|(?:gp ?)?>+(?= )|\?(?= )",
    "label": rf"{_NUMBERED}(?=\s\s+[\w\\])|\([0-9]+\.[0-9]+\)(?=\s+[\w\\])",
    "empirical": r"(?i:(?:empirical|conjectur(?:ed?|al))\b:?)",
    "exponential": r"(?i:(?:the )?(?:e\.?g\.?f\b\.?|exponential(?: generating function| g\.f\.?)?)"
    r"(?:\s*(?:is\b|:=?|=))?)",
    "caption": rf"(?:(?!(?i:o?gf)\s*(?!:|is\b)\S){GF}|(?i:expansion of))(?:\s*(?:is\b:?|:=?|=))?",
    "satisfies": rf"(?:{_SUBJECT}(?: ?= ?{_SUBJECT})?\s+)?satisfies\b"
    r"(?: the(?: functional| algebraic| quadratic| cubic)? equation)?\s*:?",
    "recurrence": r"(?i:(?:[DP]-(?:finite|recursive)(?: with)?\s+)?recurrence\b\s*:?)",
    "mapping": rf"{LETTER} ?(?:\|?--?>|↦|\\mapsto)",
}
_TOKEN = {
    "number": r"[0-9]++(?![eE][0-9])",
    "credit": rf"(?=[-\[(])(?>{_CREDIT}){{1,4}}+\Z",
    "label": rf"(?:(?<=\s\s)|(?<=[.,]\s)|(?<=quad)|(?<=quad )|(?<=\s)(?=\([0-9]+\.)){_NUMBERED}"
    rf"(?=[\s.,;$]*(?:\Z|where\b))|\\tag\{{[\w.]{{1,9}}\}}|\\eqno ?{_NUMBERED}",
    "modulus": r"\( ?mod ?[0-9]+ ?\)|\\[pb]?mod ?(?:\{[0-9]+\}|[0-9]+)|\bmod ?[0-9]+",
    "sign": r"\*\*|[=:><]=|\.{2,}|[-+*/^()]",
    "powers": rf"\bin\s+powers\s+of\s+{LETTER}\b",
    "reversion": r"\b(?ai:(?:the )?(?:series )?reversion of)\b",
    "gloss": _GLOSS,
    "joint": r"\b(?:where|with|and)\b",
    "function": rf"(?:\\?(?ai:{_CALLED})|O)(?=\s*(?:[(\[{{]|\\left|\^[-{{\d}}]+\())"
    rf"|\\(?a:{_CALLED})(?![a-z])",
    "unknown": r"[0-9]+[eE][0-9]+|\bA[0-9]{6}\b",
    "superscript": "[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+",
    "word": rf"sqrt|Sqrt|SQRT|cbrt|[xz](?=(?:exp|log)\()|(?:\\(?:var)?(?:{GREEK})(?![a-z])"
    rf"|(?>(?!sqrt|Sqrt|SQRT|cbrt){LETTER})++)(?:_?[0-9]+|_\{{[0-9]+\}})?",
    "other": r"\\[A-Za-z]+|\\[{}]|\S",
}
# The commonest tokens, where they can be no other. Most formulas never need the table compiled.
_PLAIN = re.compile(
    r" ?(?:(?P<number>[0-9]++(?![eE]))|(?P<word>[a-z](?![\w.]))"
    r"|(?P<sign>[+/^)]|\*(?!\*)|-(?! ?[_A-Z])|\((?![0-9]+[.)]| ?mod|End|con|an? con)|sqrt))"
)
OPENINGS = frozenset(_OPENING)


class Token(NamedTuple):
    """`text` is in the grammar's own spelling. `gap` is the spacing that stood before it."""

    kind: str
    text: str
    start: int
    end: int
    gap: str = ""


def tokens_of(text: str, known: Collection[str] = ()) -> list[Token]:
    """The tokens of `text`. The `known` names are found even where they are run together."""
    longest_first = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    names = re.compile(f"(?:{longest_first})+") if known else None
    tokens: list[Token] = []
    place, opening = 0, not re.match(r"[-0-9]|\((?![0-9]+[.)])", text)
    while place < len(text):
        match = _pattern(True).match(text, place) if opening else None
        opening = match is not None
        if not (match := match or _PLAIN.match(text, place) or _pattern(False).match(text, place)):
            break
        kind = match.lastgroup or ""
        start, end = match.span(kind)
        token = Token(kind, match[kind], start, end, text[place:start])
        run = names and names.match(text, start)
        if run and run.end() >= end and (token.text in known or not _is_function(token)):
            for name in re.finditer(longest_first, run[0]):
                end = start + name.end()
                tokens.append(Token("name", name[0], start + name.start(), end, token.gap))
        elif match.re is _PLAIN:
            tokens.append(token)
        elif kind == "label" and tokens and tokens[-1].text in (*"+-*/^=", "sqrt", "cbrt"):
            tokens.append(token._replace(kind="sign", text="(", end=(end := start + 1)))
        else:
            tokens += _respelled(token)
        place = end
        if len(tokens) % 4096 == 0:
            checkpoint()
        if len(tokens) > MAX_TOKENS:
            raise LimitError(f"the text has more signs than the limit of {MAX_TOKENS:,}")
    return tokens


@cache
def _pattern(opening: bool) -> re.Pattern[str]:
    kinds = _OPENING if opening else _TOKEN
    choices = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items())
    return re.compile(f"{_SPACING}(?:{choices})")


def _is_function(token: Token) -> bool:
    return token.kind == "function" or token.text in ("sqrt", "cbrt")


def _respelled(token: Token) -> Iterator[Token]:
    kind, text = token.kind, token.text
    if kind == "superscript":
        for piece in ["^", "{", *re.findall("-|[0-9]+", text.translate(_SUPERSCRIPTS)), "}"]:
            yield token._replace(kind="number" if piece.isdigit() else "sign", text=piece)
        return
    if text in _SPELLINGS or text.startswith("..."):
        kind, text = "sign", _SPELLINGS.get(text, "...")
    elif kind == "function":
        text = _FUNCTIONS[text.lstrip("\\").lower()]
    elif kind == "reversion":
        kind, text = "sign", "reversion of"
    elif kind == "word":
        text = re.sub(r"^\\(?:var)?|[{}]", "", text)
    elif kind == "other":
        kind = "unknown" if len(text) > 1 and text != r"\sqrt" else "sign"
    yield token._replace(kind=kind, text=text)


def split(tokens: list[Token], *marks: str) -> list[list[Token]]:
    """The stretches between those `marks` that stand outside all brackets."""
    stretches: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += _LEVELS.get(token.text, 0)
        if depth == 0 and token.text in marks and token.kind != "name":
            stretches.append([])
        else:
            stretches[-1].append(token)
    return stretches


def up_to_dots(tokens: list[Token]) -> tuple[list[Token], bool]:
    """The tokens with their first dots as one of the kind "dots", which ends its bracket.

    Brackets that are open at the end are closed. The flag says whether anything written was cut.
    """
    place = next(i for i, token in enumerate(tokens) if token.text == "...")
    closings = []
    for token in tokens[:place]:
        if token.text in CLOSING:
            closings.append(CLOSING[token.text])
        elif closings and token.text == closings[-1]:
            closings.pop()
    depths = accumulate(_LEVELS.get(token.text, 0) for token in tokens[place:])
    end = place + next((i for i, depth in enumerate(depths) if depth < 0), len(tokens))
    rest = tokens[end:]
    if all(token.text == ")" for token in rest):
        rest = [tokens[-1]._replace(kind="sign", text=text) for text in reversed(closings)]
    cut = any(token.text not in (".", "...") for token in tokens[place:end])
    return [*tokens[:place], tokens[place]._replace(kind="dots"), *rest], cut


def spaced(tokens: Iterable[Token]) -> str:
    """The tokens with one space between them, so that a pattern can tell their shape."""
    return " ".join(token.text for token in tokens)


def with_names(tokens: list[Token], beside: Collection[str]) -> list[Token]:
    """`tokens` with each word taken apart into names. Two letters together are two, as in tx.

    `beside` has the words of the whole text: abx is a product only if a and b also stand alone.
    """
    named = []
    for token in tokens:
        if token.kind == "word":
            first, *others = _names(token.text, beside)
            named.append(token._replace(kind="name", text=first))
            named += [token._replace(kind="name", text=name, gap="") for name in others]
        elif token.kind == "unknown":
            raise _unknown(token.text)
        else:
            named.append(token)
    return named


def _names(word: str, beside: Collection[str]) -> list[str]:
    if len(word) == 1 and word.isascii():
        return [word]
    stem = word.rstrip("_0123456789")
    greek = re.fullmatch(rf"(\w??)({GREEK})(\w?)", stem)
    is_word = len(stem) > 2 and not greek and not all(letter in beside for letter in stem[:-1])
    if stem in _CONSTANTS or is_word or not stem.isalpha():
        raise _unknown(stem)
    *others, last = filter(None, greek.groups() if greek else list(stem))
    if stem != word and "_" not in word and last in beside:
        raise lost_power(last + word[len(stem) :])
    return [*others, last + word[len(stem) :]]


def lost_power(name: str) -> InputError:
    """The error for x2, which is what a PDF makes of x²."""
    stem = name.rstrip("_0123456789")
    return InputError(
        f"cannot read {name}; write {stem}^{name[len(stem) :].lstrip('_')} if it is a power, or "
        "put * before the number"
    )


def _unknown(word: str) -> InputError:
    return InputError(
        f"cannot read {word[:24]} in a formula; use whole numbers, single letters, + - * / ^ "
        "and sqrt"
    )
