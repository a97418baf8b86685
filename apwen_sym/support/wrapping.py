"""Breaking prose into lines. Only spaces are broken at, so a `SEQ` or a number still pastes."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

# A space at which no line is broken.
TIE = "\0"

_THEOREM_WIDTH = 92
_SCREEN: ContextVar[int | None] = ContextVar("screen", default=None)
_TOGETHER = re.compile(
    r"\b[A-Z]\w+\('.*\)"  # a SEQ such as MorphicSequence('a->ab,b->a', start='a')
    r"|(?<!\w)'\S[^']*'(?!\w)"  # text in quotes
    r"|(?<!\S)--[a-z-]+ (?=['0-9A-Z])"  # an option with its value
    r"|(?<!\S{30}) [<>]?[=<>≤≥] (?!\S{30})"  # the two sides of a relation, if they are short
)


class Display(str):
    """A formula on a line of its own."""


@contextmanager
def on_screen(width: int | None) -> Iterator[None]:
    """The command sets the width of its terminal. What Python prints never depends on one."""
    token = _SCREEN.set(width)
    try:
        yield
    finally:
        _SCREEN.reset(token)


def screen_width() -> int | None:
    """The width of the terminal that the command's answer goes to, if it goes to one."""
    return _SCREEN.get()


def narrowed(width: int, margin: int = 0) -> int:
    """The width, or what the terminal leaves beside the margin if that is less."""
    return min(width, (screen_width() or width + margin) - margin)


def wrap(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    """One paragraph, whose first line starts with `first` and the others with `rest`."""
    lines = textwrap.wrap(
        text,
        max(width, 1),
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(TIE, " ") for line in lines]


def tied(text: str) -> str:
    """The text with `TIE` for the spaces at which a break would spoil reading or pasting."""
    return _TOGETHER.sub(lambda match: match[0].replace(" ", TIE), text)


def fitted(text: str, width: int | None) -> str:
    """The text with each line that is too long broken, and continued further in.

    >>> print(fitted("  H_n is odd for every n >= 1", 26))
      H_n is odd for every
        n >= 1
    """
    if width is None:
        return text
    lines = []
    for line in text.split("\n"):
        indent = line[: len(line) - len(line.lstrip())]
        rest = f"{indent}  ".ljust(4)
        lines += wrap(tied(line.lstrip()), width, indent, rest) if len(line) > width else [line]
    return "\n".join(lines)


def theorem_lines(parts: Sequence[str], heading: str) -> list[str]:
    """Sentences with formulas in dollar signs. No short formula or short factor is broken."""
    lines: list[str] = []
    for i, part in enumerate(parts):
        indent = "    " * isinstance(part, Display)
        held = re.sub(r"\$[^$]*\$|\([^()]*\)", _tie, part)
        held = re.sub(r"\*(?=\()", "* ", held) if isinstance(part, Display) else held
        text = held if i else f"{heading}. {held}"
        wrapped = wrap(
            text, narrowed(_THEOREM_WIDTH, margin=2), indent, indent * (1 + ("=" in part))
        )
        lines += [line.replace("* ", "*") for line in wrapped]
    return lines


def _tie(match: re.Match[str]) -> str:
    formula = match[0].strip("$")
    return formula.replace(" ", TIE) if len(formula) < 50 else formula
