"""The parts that a formula defines after itself: c(x^2)/(1-x), where c(x) is ..."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.reading.spelling import MAX_LENGTH, Spelled, names_in, plain, unsigned
from apwen_sym.series.named import FORMULAS
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.grammar import GREEK, MAX_NESTING, ROOTS

MAX_PARTS = 16

_NAME = rf"(?:{GREEK}|[^\W\d_])(?:_?[0-9]+)?"
_HEAD = rf"\$?\\?({_NAME})(?:\(([^\W\d_])\))?\$? ?"
_GF = r"(?:the )?(?:(?:o\.)?g\.f\.?|gf|(?:ordinary )?generating function)"
_OPENING = re.compile(rf",? ?\b(?:where|with)\b|, ?(?={_HEAD}(?:is )?{_GF})")
_BETWEEN = re.compile(rf"(?:,? and|,) (?:where )?(?={_HEAD}(?::?=|is |{_GF}))")
# Words that only describe a part. Those that may go on to change it are left to be refused.
_GLOSS = re.compile(
    rf"(?:,? is (?:the |a )?[a-z]|, {_GF}| (?=the ){_GF})"
    r"(?:(?!\b(?:minus|plus|times|divided|multiplied|mod)\b| - )[^=+*/^]){0,200}$"
)
_KNOWN = {"catalan": "A000108", "motzkin": "A001006"}
_POWER_FIRST = re.compile(r" ?\^ ?(?:-?\d+|[({][-\d/ ]+[)}]) ?[(\[]")
_BRACKET = re.compile(r" ?[(\[{]")
_TOKEN = re.compile("|".join([*ROOTS, _NAME]))


class _Part(NamedTuple):
    """`variable` is None for a part that is named without one, as in C = 1/(1-x).

    `implied` is the variable that it has where it stands bare, if the text does not spell that out.
    """

    variable: str | None
    formula: str
    implied: str | None = None


def written_out(text: str, *, equation: bool = False) -> Spelled:
    """`plain(text)`, with each part that is defined after "where" put in its places.

    >>> written_out("G.f.: x*c(x^2), where c(t) = 1/(1-t).").text
    'x*(1/(1-(x^2)))'
    """
    main, *rest = _OPENING.split(text := unsigned(text), maxsplit=1)
    if not rest:
        return plain(text)
    formula, satisfies = plain(main)
    starts = [0, *(i for cut in _BETWEEN.finditer(rest[-1]) for i in cut.span()), len(rest[-1])]
    if len(starts) > 2 * MAX_PARTS:
        raise LimitError(f"the formula defines more parts than the limit of {MAX_PARTS}")
    clauses = [
        _clause(rest[-1][a:b].strip()) for a, b in zip(starts[::2], starts[1::2], strict=True)
    ]
    if len(parts := dict(clauses)) < len(clauses):
        raise InputError("the formula defines a part twice; keep one of the definitions")
    used = set(names_in(" ".join([formula, *(part.formula for part in parts.values())])))
    if unused := parts.keys() - used:
        raise InputError(f"the formula defines {min(unused)} but does not use it; check the names")
    resolved = _resolved(parts)
    _refuse_clashes(formula, resolved)
    for name, part in parts.items():
        if part.variable and re.search(rf"(?<![\\a-z]){name} ?\\[dtc]?frac", text):
            raise InputError(f"a fraction after {name} is ambiguous; write {name}({part.variable})")
        if equation:
            _refuse_hidden_series(name, resolved[name], text)
    return Spelled(_substituted(formula, resolved, 0), satisfies)


def _refuse_clashes(formula: str, parts: Mapping[str, _Part]) -> None:
    """Parts are put in as text, which is right only while each letter has one meaning."""
    variables = {part.variable for part in parts.values() if part.variable}
    usual = set(_TOKEN.findall(formula)) & set("xzqt") - parts.keys()
    for name, part in parts.items():
        free = set(_TOKEN.findall(part.formula)) - {part.variable} if part.variable else set()
        if clash := variables & {name, *free}:
            raise InputError(
                f"{min(clash)} is the variable of one part and has another meaning as well; "
                "use two letters"
            )
        own = part.variable or part.implied
        tokens = (token for token in _TOKEN.finditer(formula) if token[0] == name)
        bare = any(not _BRACKET.match(formula, token.end()) for token in tokens)
        if own and bare and usual and own not in usual:
            raise InputError(
                f"the variable of {name} is not clear; write {name}({min(usual)}) or {name}({own}) "
                f"in the formula, and define {name}({own})"
            )


def _refuse_hidden_series(name: str, part: _Part, text: str) -> None:
    """In c(x) = f^2 the f hides an x, which c(x^2) would leave as it is."""
    if (x := part.variable) is None:
        return
    others = set(_TOKEN.findall(part.formula)) - {x, "x", *ROOTS}
    moved = re.search(rf"{name} ?(?:\\left)?[(\[{{](?! ?{x} ?(?:\\right)?[)\]}}])", text)
    if others and moved:
        raise InputError(
            f"{name} holds the series {min(others)} and is taken at another argument than {x}; "
            f"write that value out, as in {min(others)}({x}^2)"
        )


def _clause(text: str) -> tuple[str, _Part]:
    if head := re.match(_HEAD, text):
        name, variable, rest = head[1], head[2], text[head.end() :]
        for known, number in _KNOWN.items():
            title = f"(?:the )?{known}(?: numbers| sequence)?"
            which = rf"{number}(?:,? \(?{title}\)?)?|{title}(?:,? \(?{number}\)?)?"
            if re.fullmatch(rf"(?:is |= ?)?{_GF} (?:of|for) (?:{which})[.,]?", rest, re.IGNORECASE):
                return name, _Part(variable, FORMULAS[known].replace("x", variable or "x"), "x")
        if (sign := re.match(":?=", rest)) and not _GLOSS.match(rest, sign.end()):
            formula = plain(_GLOSS.sub("", rest[sign.end() :])).text
            worded = re.search(r"g\.f|generating", rest) and not _GLOSS.search(rest)
            if not worded and "=" not in formula and _closing(formula + ")", 0) > len(formula):
                return name, _Part(variable, formula)
    raise InputError(
        f"cannot use {excerpt(text, 40)} after 'where'; define a part by one formula, as in "
        "c(x) = 1/(1-x). First terms go after a semicolon"
    )


def _resolved(parts: Mapping[str, _Part]) -> dict[str, _Part]:
    """The same parts, none of them in terms of another."""
    done: dict[str, _Part] = {}
    needs = {name: set(_TOKEN.findall(part.formula)) & parts.keys() for name, part in parts.items()}
    while waiting := [name for name in parts if name not in done]:
        if not (ready := [name for name in waiting if needs[name] <= done.keys()]):
            raise InputError(
                f"{waiting[0]} is defined in terms of itself; after 'where' give closed formulas, "
                "or give the equation of the whole series after equation:"
            )
        for name in ready:
            done[name] = parts[name]._replace(formula=_substituted(parts[name].formula, done, 0))
    return done


def _substituted(text: str, parts: Mapping[str, _Part], depth: int) -> str:
    if depth > MAX_NESTING:
        raise LimitError(f"the formula is nested deeper than the limit of {MAX_NESTING}")
    result, position = "", 0
    while token := _TOKEN.search(text, position):
        result, position = result + text[position : token.start()], token.end()
        if (name := token[0]) not in parts:
            result += name
            continue
        formula = parts[name].formula
        if _POWER_FIRST.match(text, position):
            raise InputError(
                f"a bracket after a power of {name} is ambiguous; write {name}(x)^2 for a power "
                "of its value, or put * before the bracket"
            )
        if opening := _BRACKET.match(text, position):
            position = _closing(text, opening.end())
            argument = _substituted(text[opening.end() : position - 1].strip(), parts, depth + 1)
            formula = _applied(name, parts[name], argument)
        # After a name, round brackets would make the part an argument of that name.
        after_sign = result.rstrip()[-1:] in "+-*/(="
        result += f"({formula})" if after_sign else f"{{{formula}}}"
        _limit(len(result))
    return result + text[position:]


def _applied(name: str, part: _Part, argument: str) -> str:
    if part.variable is None:
        if set(names_in(part.formula)) == {argument}:
            return part.formula
        raise InputError(
            f"{name}({argument[:24]}) is ambiguous, as {name} is defined without a variable; "
            f"define {name}(x), or write {name}*(...) for a product"
        )
    if argument == part.variable:
        return part.formula
    _limit(len(argument) * part.formula.count(part.variable))
    return _TOKEN.sub(lambda t: f"({argument})" if t[0] == part.variable else t[0], part.formula)


def _closing(text: str, start: int) -> int:
    """Just past the bracket that closes one opened before `start`."""
    level = 1
    for bracket in re.compile(r"[][(){}]").finditer(text, start):
        if (level := level + (1 if bracket[0] in "([{" else -1)) == 0:
            return bracket.end()
    raise InputError(f"the formula {excerpt(text)} ends too soon; close its brackets")


def _limit(length: int) -> None:
    if length > MAX_LENGTH:
        raise LimitError(
            f"with its parts written out, the formula is past the limit of {MAX_LENGTH:,} "
            "characters"
        )
