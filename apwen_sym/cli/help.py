"""The text of --help. It has no frames, and an example is never broken, so that it pastes."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from typing import Any

from apwen_sym.cli.contents import QUESTIONS
from apwen_sym.cli.usage import arguments_of, choices_of, name_of, options_of, types_of
from apwen_sym.support.wrapping import TIE, narrowed, screen_width, tied, wrap

_PIPED, _WIDEST = 80, 100
# The explanation of a longer name starts on the line below.
_LONGEST_NAME = 22

Rows = list[tuple[str, str]]


def help_text(ctx: Any) -> str:
    """The usage, the command's docstring up to its examples, its parameters, and the examples."""
    command, width = ctx.command, narrowed(_WIDEST) if screen_width() else _PIPED
    about, heading, examples = inspect.cleandoc(command.help).partition("Examples:")
    blocks = [wrap(_usage(ctx), width, rest=" " * 7)]
    blocks += [_paragraph(text, width) for text in about.strip().split("\n\n")]
    sections = _sections(ctx)
    names = [len(name) for rows in sections.values() for name, _ in rows]
    column = max(n for n in names if n <= _LONGEST_NAME) + 4
    lines = [[title, *_aligned(rows, column, width)] for title, rows in sections.items()]
    # The list of commands is long enough without empty lines.
    blocks += lines if ctx.parent else [[line for block in lines for line in block]]
    return "\n\n".join([*map("\n".join, blocks), heading + examples])


def _paragraph(text: str, width: int) -> list[str]:
    # An exit status stays with its meaning.
    return wrap(re.sub(r"(?<=[:;] \d) ", TIE, tied(" ".join(text.split()))), width)


def _usage(ctx: Any) -> str:
    command, words = ctx.command, ["Usage:", ctx.command_path]
    if hasattr(command, "commands"):
        return " ".join([*words, "COMMAND ..."])
    for argument in arguments_of(command):
        name = name_of(argument) + ("..." if argument.nargs != 1 else "")
        words.append(name if argument.required else f"[{name}]")
    needed = (option for option in options_of(command) if option.required)
    words += [f"{option.opts[0]} {_placeholder(command, option)}" for option in needed]
    return " ".join([*words, "[OPTIONS]"])


def _sections(ctx: Any) -> dict[str, Rows]:
    command = ctx.command
    if ctx.parent is None:
        return {question: list(rows.items()) for question, rows in QUESTIONS.items()}
    if hasattr(command, "commands"):
        parts = command.commands.items()
        return {"Commands:": [(name, part.help.partition("\n")[0]) for name, part in parts]}
    sections = {"Arguments:": [(name_of(p), p.help) for p in arguments_of(command)], "Options:": []}
    for option in options_of(command):
        title = f"{option.rich_help_panel or 'Options'}:"
        sections.setdefault(title, []).append(_option_row(command, option))
    return {title: rows for title, rows in sections.items() if rows}


def _option_row(command: Any, option: Any) -> tuple[str, str]:
    name, text = ", ".join(sorted(option.opts, key=len)), option.help or ""
    if option.is_flag:
        return name, text
    if (default := option.default) is not None and not option.required:
        text += f" By default {default.value if isinstance(default, Enum) else default}."
    return f"{name} {_placeholder(command, option)}", text


def _placeholder(command: Any, option: Any) -> str:
    return option.metavar or "|".join(choices_of(types_of(command)[option.name])) or "N"


def _aligned(rows: Rows, column: int, width: int) -> Iterator[str]:
    margin = " " * column
    for name, text in rows:
        first = f"  {name}  ".ljust(column)
        if len(first) > column:
            yield first.rstrip()
            first = margin
        yield from wrap(tied(text), width, first, margin)
