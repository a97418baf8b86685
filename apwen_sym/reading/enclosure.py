"""Taking off what TeX and other programs print around a list and around each of its terms."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.lines import Line
from apwen_sym.reading.text import Text
from apwen_sym.reading.titles import label_of
from apwen_sym.sequences.tokens import without_layout
from apwen_sym.support.integers import excerpt

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_CONSTRUCTOR = r"(?:(?:np|numpy)\.)?(?:array|Terms|vector|List|Vec|Vecsmall|Word|Sequence)\((?=\[)"
_KEYWORDS = r"(?:,\s*(?:dtype|shape)=(?:[\w.'<]+|\(\d+,\)))*\s*\)$"
# How a list of NumPy's, FLINT's or Python's own numbers prints.
_INTEGER = r"\b(?:np\.(?:u?int|float)\d+|Integer|[fm]?mpz)\((-?[\d.]+)\)"
_FRACTION = r"\b(?:Fraction|Rational|[fm]?mpq)\((-?\d+), ?(\d+)\)"
_TEX_FRACTION = r"(?<!\d)\\[dt]?frac ?(?:\{(-?\d+)\}|(\d)) ?(?:\{(\d+)\}|(\d))"


def plain_lines(text: Text) -> list[Line]:
    """The lines without TeX's layout, and with each number in plain digits."""
    if "\\" not in text.body and "(" not in text.body:
        return text.lines
    lines = []
    for number, content in _rejoined(text):
        if "\\" in text.body:
            content = without_layout(plain_fractions(content), tex=True)
        if "(" in content:
            content = re.sub(_FRACTION, r"\1/\2", re.sub(_INTEGER, r"\1", content))
        lines += [Line(number, part.strip()) for part in content.split("\n") if part.strip()]
    return lines


def plain_fractions(text: str) -> str:
    r"""`text` with \frac{p}{q} as p/q."""
    return re.sub(
        _TEX_FRACTION, lambda match: f"{match[1] or match[2]}/{match[3] or match[4]}", text
    )


def _rejoined(text: Text) -> list[Line]:
    """Mathematica, Maple and GAP end a line in one backslash where it goes on in the next."""
    groups: list[tuple[int, list[str]]] = []
    goes_on = False
    for number, content in text.lines:
        if not goes_on:
            groups.append((number, []))
        goes_on = content.endswith("\\") and not content.endswith("\\\\")
        groups[-1][1].append(content[:-1] if goes_on else content)
    if len(groups) < len(text.lines):
        text.remark("a line that ends in \\ was joined to the next")
    return [Line(number, "".join(parts)) for number, parts in groups]


def unwrapped(lines: list[Line], text: Text) -> tuple[list[Line], str, bool]:
    """The lines without a label, brackets and closing dots; the label; whether it had brackets."""
    if not lines:
        return [], "", False
    lines = list(lines)
    label, first = _label_and_rest(lines)
    if called := "([" in first[:30] and re.match(_CONSTRUCTOR, first):
        first = first[called.end() :]
    closing = _CLOSING.get(first[:1])
    lines[0] = Line(lines[0].number, first[1:].lstrip() if closing else first)
    if called:
        _change_end(lines, re.sub(_KEYWORDS, "", lines[-1].text.rstrip(";")))
        if lines[-1].text.startswith(("dtype=", "shape=")) and len(lines) > 1:
            lines.pop()
    if closing:
        # PARI/GP marks a column with ~.
        last = lines[-1].text.rstrip(";.,:~ ")
        if not last.endswith(closing):
            raise InputError(f"the list is not closed; end it with {closing}")
        _change_end(lines, last[:-1])
    last = lines[-1].text.rstrip(",; ")
    if last.endswith(("...", "... .")):
        _change_end(lines, last[: last.rindex("...")].removesuffix("."))
    elif last.endswith(".") and text.body.count(".") == 1:
        _change_end(lines, last[:-1])
    else:
        _change_end(lines, last)
    for place in (-1, 0):
        if lines and not lines[place].text.strip(",; "):
            del lines[place]
    return lines, label, closing is not None


def _change_end(lines: list[Line], last: str) -> None:
    lines[-1] = Line(lines[-1].number, last.strip())
    if len(lines) > 1 and not lines[-1].text:
        lines.pop()


def _label_and_rest(lines: list[Line]) -> tuple[str, str]:
    number, first = lines[0]
    if not (label := label_of(lines[0], last=len(lines) == 1)):
        return "", first
    rest = first[len(label) :].lstrip()
    if len(lines) > 1 and re.fullmatch(r"(?![01]{4})[-+]?\d+", rest):
        raise InputError(
            f"line {number}: {excerpt(first)} may be a title or hold the first term; put # before "
            "it, or start the terms on a line of their own"
        )
    return label, rest
