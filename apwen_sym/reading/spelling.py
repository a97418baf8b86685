"""Formulas as the OEIS, papers and computer algebra systems spell them."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.grammar import GREEK, MAX_NESTING, ROOTS, normalise_formula

MAX_LENGTH = 10**5

_NOT_ALGEBRAIC = ("ln", "pi", "Pi", "π", "oo", "sh", "ch", "tg")
_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? \d\d?,? \d{4}"
_SIGNATURE = re.compile(
    rf" ?(?:\. - _?[A-Z][^=^*/]{{1,80}}\d{{4}}| - _?[A-Z][^=^*/+\d]{{1,80}}{_DATE}"
    r"| - _[^=^*/+_]{2,60}_[\w ]{0,40}"
    r"|\[(?:[Ff]rom|[a-z ]*[Cc]orrected by) [^][=^*/]{1,80}\]|\(End\))\.?$"
)
_CAPTION = re.compile(
    r"(?:(?:the )?(?:o\.?)?g\.?f\.?|(?:the )?(?:ordinary )?generating function|expansion of)"
    r"(?:\s*(?:is\b|[:=]))?\s*",
    re.IGNORECASE,
)
_SATISFIES = re.compile(r"(?:(?:\w ?= ?)?[^\W\d](?:\([^\W\d]\))?\s+)?satisfies\b\s*:?\s*")
_LAYOUT = re.compile(r"\\(?:displaystyle|textstyle|[Bb]igg?[lr]?|q?quad)(?![a-z])|\\[\[\]():]|&|~")
_COMMAND = re.compile(r"\\[dtc]?frac|\\sqrt\s*(?:\[([^][]{1,20})\])?")
_WITH_CONSTANT = r"(?: ?-?[0-9]+ ?[-+][^][()]*|[^][()]*[-+] ?[0-9]+ ?)"
_NAME = re.compile(r"[^\W\d_]+(?:_?[0-9]+)?")


class Spelled(NamedTuple):
    """A formula in the grammar's own signs. `satisfies` if its caption said it is an equation."""

    text: str
    satisfies: bool


def unsigned(text: str) -> str:
    """`text` on one line, without the credits that end a line of the OEIS."""
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the formula is longer than the limit of {MAX_LENGTH:,} characters")
    text = " ".join(text.split())
    for _ in range(3):
        text = _SIGNATURE.sub("", text)
    return text


def plain(text: str) -> Spelled:
    """`text` without its caption, its signature and its TeX."""
    text = unsigned(text)
    # As in "Expansion of g.f. ...".
    for _ in range(2):
        if re.match(r"e\.?g\.?f\b|exponential", text, re.IGNORECASE):
            raise InputError("that is an exponential generating function; give the ordinary one")
        if caption := _CAPTION.match(text):
            text = text[caption.end() :]
    if satisfies := _SATISFIES.match(text):
        text = text[satisfies.end() :]
    text = re.sub(r" in powers of \w\.?$", "", text)
    if re.search("reversion|serreverse", text, re.IGNORECASE):
        raise InputError(
            "a reversion must be given by its equation; that of x-x^2 is 'equation:f-f^2=x;0'"
        )
    text = normalise_formula(_LAYOUT.sub(" ", text)).replace(r"\{", "{").replace(r"\}", "}")
    text = re.sub(rf"\\(?:var)?({GREEK})(?![a-z])", r" \1", text)
    text = re.sub(r"_\{([0-9]+)\}", r"_\1", _without_tex(text, 0))
    text = re.sub("√|Sqrt|SQRT", "sqrt", text).replace("∛", "cbrt").replace(":=", "=")
    return Spelled(" ".join(text.split()), satisfies is not None)


def _without_tex(text: str, depth: int) -> str:
    if depth > MAX_NESTING:
        raise LimitError(f"the formula is nested deeper than the limit of {MAX_NESTING}")
    parts, position = [], 0
    while command := _COMMAND.search(text, position):
        parts.append(text[position : command.start()])
        first, position = _argument(text, command.end(), depth)
        if "frac" in command[0]:
            second, position = _argument(text, position, depth)
            parts.append(f"(({first})/({second}))")
        else:
            parts.append(f"(({first})^(1/({command[1]})))" if command[1] else f" sqrt({first})")
    return "".join(parts) + text[position:]


def _argument(text: str, start: int, depth: int) -> tuple[str, int]:
    """The argument of a TeX command, and where it ends."""
    start += text[start : start + 1] == " "
    if text[start : start + 1].isalnum():
        return text[start], start + 1
    level = 0
    for brace in re.compile("[{}]").finditer(text, start) if text.startswith("{", start) else ():
        level += 1 if brace[0] == "{" else -1
        if level == 0:
            return _without_tex(text[start + 1 : brace.start()], depth + 1), brace.end()
    raise InputError(f"cannot read the formula at {excerpt(text[start:], 24)}; use {{ and }} there")


def names_in(text: str) -> list[str]:
    """The names of a plain formula, in order. Two letters together are two names, as in tx."""
    if command := re.search(r"\\[A-Za-z]+", text):
        raise _unknown(command[0])
    if number := re.search(r"[0-9][eE][0-9]+|\bA[0-9]{6}\b", text):
        raise _unknown(number[0])
    names: dict[str, None] = {}
    for word in dict.fromkeys(_NAME.findall(re.sub("|".join(ROOTS), " ", text))):
        stem = word.rstrip("_0123456789")
        greek = re.fullmatch(rf"(\w?)({GREEK})(\w?)", stem)
        is_word = len(stem) > 2 and not greek and not _is_monomial(stem, text)
        if stem in _NOT_ALGEBRAIC or is_word or not stem.isalpha():
            raise _unknown(stem)
        *others, last = filter(None, greek.groups()) if greek else stem
        names |= dict.fromkeys([*others, last + word[len(stem) :]])
    for name in names:
        if name[-1].isdigit() and "_" not in name and (stem := name.rstrip("0123456789")) in names:
            raise lost_power(name, stem)
    return list(names)


def _is_monomial(word: str, text: str) -> bool:
    """Whether a word such as abx is a product of names that also stand alone."""
    return all(re.search(rf"(?<![^\W\d]){letter}(?![^\W\d])", text) for letter in word[:-1])


def lost_power(name: str, stem: str) -> InputError:
    return InputError(f"cannot read {name}; write {stem}^{name[len(stem) :]} if it is a power")


def _unknown(word: str) -> InputError:
    return InputError(
        f"cannot read {word[:24]} in a formula; use whole numbers, single letters, + - * / ^ "
        "and sqrt"
    )


def refuse_slips(text: str, constants: Collection[str]) -> None:
    """Refuse what the grammar would read, but in a way that is hardly ever meant."""
    if slip := re.search(r"\^ ?(-?1) ?/ ?([0-9]+)", text):
        raise InputError(f"{slip[0]} is ambiguous; write ^({slip[1]}/{slip[2]}) for a root")
    if slip := re.search(r"(?<![\w)\]])\[ ?[^\W\d](?: ?\^[^][]{1,9})? ?\] ?[\w({]", text):
        raise InputError(
            f"{slip[0][:-1].strip()} would take one coefficient; give the whole series, and use "
            "round brackets for a product"
        )
    text = re.sub("|".join(ROOTS), "*", text)
    for name in constants:
        # t(1+x) is a product, but c(x) and c(2x) are values of a function that we do not know.
        if re.search(rf"{re.escape(name)}[(\[](?!{_WITH_CONSTANT}[)\]])", text):
            raise InputError(
                f"{name}(...) looks like a function; add its formula, as in ', where {name}(x) = "
                f"1/(1-x)', or write {name}*(...) for a product"
            )
