"""What holds for the arguments of every command, going by the types in its signature.

An option that takes one value is given one. An `int` may be written as 1e3 or 2^61-1. A `Path` is
an output, a folder if it is shown as DIR, and its place is checked before the command starts.
"""

from __future__ import annotations

import os
import re
import sys
from contextlib import redirect_stdout, suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

from typer import TyperException
from typer.core import TyperCommand, TyperGroup

from apwen_sym.cli.usage import (
    choices_of,
    either,
    missing,
    misused,
    name_of,
    no_command,
    options_of,
    types_of,
)
from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt
from apwen_sym.support.places import note_input, reserve

# An option of the first name also has the second, so that one spelling works everywhere.
SPELLINGS = {
    "--mod": "--modulus",
    "--order": "--orders",
    "--orders": "--order",
    "--terms": "-n",
    "--to": "--format",
}
_PLAIN_FORMAT = {"text": "table", "table": "text"}
# The only paths that are read, by command and parameter.
_INPUTS = {("apwen certificate check", "file"), ("apwen certificate export", "certificate")}
_QUOTE = "put a sequence that has spaces in quotes, as in '1, 1, 2, 5'"


class _Shielded(str):
    """An argument with a space in front, which the parser does not take for an option."""


def shield(argument: str) -> str:
    """Keeps sequences such as -++- or -1,1 from being read as options."""
    return _Shielded(f" {argument}") if re.match(r"-[0-9+,>(\s]|--[-+>]", argument) else argument


def _as_typed(argument: str) -> str:
    return argument[1:] if isinstance(argument, _Shielded) else argument


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _help(ctx)

    def make_parser(self, ctx: Any) -> Any:
        return _Parser(super().make_parser(ctx), ctx)


class Command(TyperCommand):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        for option in options_of(self):
            others = [SPELLINGS[name] for name in option.opts if name in SPELLINGS]
            option.opts = list(dict.fromkeys([*option.opts, *others]))

    def get_help(self, ctx: Any) -> str:
        return _help(ctx)

    def make_parser(self, ctx: Any) -> Any:
        # Typer's parser keeps only the last value of an option, unless that may be repeated.
        single = [option for option in options_of(self) if not (option.is_flag or option.multiple)]
        for option in single:
            option.multiple = True
        parser = super().make_parser(ctx)
        for option in single:
            option.multiple = False
        return _Parser(parser, ctx)

    def invoke(self, ctx: Any) -> Any:
        _place_files(ctx)
        return super().invoke(ctx)


class _Parser:
    """Typer's parser, whose values are converted here, so that the complaints are ours."""

    def __init__(self, parser: Any, ctx: Any) -> None:
        self._parser, self._ctx = parser, ctx

    def __getattr__(self, name: str) -> Any:
        return getattr(self._parser, name)

    def parse_args(self, args: list[str]) -> tuple[dict[str, Any], list[str], list[Any]]:
        try:
            values, extra, order = self._parser.parse_args(args=list(args))
        except TyperException as error:
            if not hasattr(error, "option_name"):
                raise
            raise misused(self._ctx, error.option_name, args) from None
        if commands := getattr(self._ctx.command, "commands", None):
            if not (values or (extra and extra[0] in commands)):
                raise no_command(self._ctx, _as_typed(extra[0]) if extra else None)
        elif not values.get("help"):
            self._convert(values, extra)
        return values, extra, order

    def _convert(self, values: dict[str, Any], extra: list[str]) -> None:
        command = self._ctx.command
        quotable = any(parameter.metavar == "SEQ" for parameter in command.params)
        if extra:
            raise InputError(
                f"there are too many arguments, from {excerpt(_as_typed(extra[0]))} on; "
                + (_QUOTE if quotable else "see --help")
            )
        types = types_of(command)
        for parameter in command.params:
            if isinstance(given := values.get(parameter.name), str | list | tuple):
                advice = _QUOTE if quotable and parameter.param_type_name == "argument" else ""
                values[parameter.name] = _value(parameter, types[parameter.name], given, advice)
        for parameter in command.params:
            if parameter.required and values.get(parameter.name) is None:
                raise missing(self._ctx, parameter)


def _help(ctx: Any) -> str:
    from apwen_sym.cli.help import help_text

    return help_text(ctx)


def _value(parameter: Any, kind: Any, given: Any, advice: str) -> Any:
    """The parameter's value, from all the texts that were given for it."""
    name = name_of(parameter)
    texts = list(map(_as_typed, [given] if isinstance(given, str) else given))
    values = [_converted(text, kind, name, advice) for text in texts]
    if parameter.multiple or parameter.nargs != 1:
        return values
    for text, value in zip(texts[1:], values[1:], strict=True):
        if value != values[0]:
            raise InputError(
                f"{name} is given twice, as {excerpt(texts[0])} and as {excerpt(text)}, but takes "
                "one value; give it once"
            )
    return values[0]


def _converted(text: str, kind: Any, name: str, advice: str) -> Any:
    value: object
    if kind is int:
        value, wanted = parse_whole(text), "a whole number, such as 12, 1e3 or 2^61-1"
    elif kind is float:
        value, wanted = _real(text), "a number, such as 60 or 0.5"
    elif kind is Path:
        # Path would drop the ./ that tells a file named - from a standard stream.
        value = os.path.abspath(text) if text != "-" and Path(text) == Path("-") else text or None
        wanted = "the name of a file or a folder"
    elif choices := choices_of(kind):
        value = next((x for x in (text, _PLAIN_FORMAT.get(text)) if x in choices), None)
        wanted, advice = either(choices), ""
    else:
        return text
    if value is None:
        raise InputError(f"{name} must be {wanted}, not {excerpt(text)}; {advice or 'see --help'}")
    return value


def _real(text: str) -> float | None:
    with suppress(ValueError):
        return float(text)
    with suppress(ValueError, ArithmeticError):
        whole = parse_whole(text)
        return float(Fraction(text) if whole is None else whole)
    return None


def _place_files(ctx: Any) -> None:
    """Tell the run of the command's paths. An output named - has standard output to itself."""
    note_input(0, "standard input")
    taken = "--json" if ctx.params.get("as_json") else None
    types = types_of(ctx.command)
    for parameter in ctx.command.params:
        if types[parameter.name] is not Path or ctx.params.get(parameter.name) is None:
            continue
        # Typer 0.28 still holds a path as text here.
        path = Path(ctx.params[parameter.name])
        if (ctx.command_path, parameter.name) in _INPUTS:
            if path == Path("-"):
                path = ctx.params[parameter.name] = Path("/dev/stdin")
            note_input(path, str(path))
            continue
        if path == Path("-"):
            if taken:
                raise InputError(f"standard output is taken by {taken}; name a file in place of -")
            taken = parameter.opts[0]
            path = ctx.params[parameter.name] = Path("/dev/stdout")
            ctx.with_resource(redirect_stdout(sys.stderr))
        reserve(path, folder=parameter.metavar == "DIR")
