"""What programs and people set at the start of a list's lines: bullets, row numbers, a count."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.lines import Line, is_title
from apwen_sym.reading.text import Text

_BULLET = re.compile(r"([-+*•])[ \t]+([-+]?[\d/]+),?")
_PLACE = re.compile(r"\[ ?(?:n ?= ?)?(\d{1,9}) ?\]:?[ \t]+(?=[-+]?\d)")


def without_bullets(lines: list[Line], text: Text) -> list[Line]:
    """The lines, with a closing list of Markdown or YAML as a plain column."""
    if len(lines) < 2 or not (last := _BULLET.fullmatch(lines[-1].text)):
        return lines
    items: list[Line] = []
    for number, content in reversed(lines):
        if not (item := _BULLET.fullmatch(content)) or item[1] != last[1]:
            break
        items.append(Line(number, item[2]))
    above = [line for line in lines[: len(lines) - len(items)] if line.text != "---"]
    # A typeset minus is never a bullet.
    if len(items) < 2 or not all(map(is_title, above)) or "−" in text.given:
        return lines
    say = text.doubt if last[1] == "-" else text.remark
    say(f"the {last[1]} that starts each line was read as a bullet, and not as a sign")
    return [*above, *reversed(items)]


def without_places(lines: list[Line], text: Text) -> list[Line]:
    """The lines without the [2] of a row of an array, or the places that R prints before each."""
    if not lines or not _PLACE.match(lines[0].text):
        return lines
    marks = [_PLACE.match(line.text) for line in lines]
    bare = [
        Line(n, rest[m.end() :] if m else rest) for (n, rest), m in zip(lines, marks, strict=True)
    ]
    place = 1
    for line, mark in zip(bare, marks, strict=True) if any(marks[1:]) else ():
        if not mark or int(mark[1]) != place:
            raise InputError(f"line {line.number} is one of several rows of an array; keep one")
        place += len(line.text.split())
    text.skip_label(lines[0].text[: len(lines[0].text) - len(bare[0].text)].strip())
    if any(marks[1:]):
        return [Line(lines[0].number, " ".join(line.text for line in bare))]
    return bare


def without_count(lines: list[Line], text: Text) -> list[Line]:
    """The lines without a first that holds just the number of terms in the rows below it."""
    if len(lines) < 2 or not re.fullmatch(r"[1-9]\d{0,8}", lines[0].text):
        return lines
    count, second = int(lines[0].text), lines[1].text
    if len(lines) == 2 and re.fullmatch(r"[01]{4,}|[-+]{4,}", second):
        found = len(second)
    elif len(re.findall(r"[^\s,;]+", second[:2000])) > (1 if len(lines) == 2 else 2):
        found = sum(len(re.findall(r"[^\s,;]+", line.text)) for line in lines[1:])
    else:
        return lines
    if found != count:
        return lines
    text.doubt(f"line {lines[0].number} was taken for the number of terms, and not for a term")
    return lines[1:]
