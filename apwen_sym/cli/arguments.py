"""What holds for the arguments of every command, going by the types in its signature.

An option that takes one value is given one. An `int` may be written as 1e3 or 2^61-1. A `Path` is
an output, a folder if it is shown as DIR, and its place is checked before the command starts.
"""

from __future__ import annotations

import os
import re
import sys
from contextlib import redirect_stdout, suppress
from enum import Enum
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from typer.core import TyperCommand, TyperGroup

from apwen_sym.counting.numerals import parse_whole
from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt
from apwen_sym.support.places import note_input, reserve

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


def _plain_switches(parameters: list[Any]) -> list[Any]:
    """A switch takes no value, so its help should not show the type of one."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _plain_switches(super().get_params(ctx))


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _plain_switches(super().get_params(ctx))

    def make_parser(self, ctx: Any) -> Any:
        # Typer's parser keeps only the last value of an option, unless that may be repeated.
        options: list[Any] = [p for p in self.params if p.param_type_name == "option"]
        single = [option for option in options if not (option.is_flag or option.multiple)]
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
        values, extra, order = self._parser.parse_args(args=args)
        command = self._ctx.command
        if values.get("help"):
            return values, extra, order
        quotable = any(parameter.metavar == "SEQ" for parameter in command.params)
        if extra:
            raise InputError(
                f"there are too many arguments, from {excerpt(_as_typed(extra[0]))} on; "
                + (_QUOTE if quotable else "see --help")
            )
        types = _types(command)
        for parameter in command.params:
            if isinstance(given := values.get(parameter.name), str | list | tuple):
                advice = _QUOTE if quotable and parameter.param_type_name == "argument" else ""
                values[parameter.name] = _value(parameter, types[parameter.name], given, advice)
        return values, extra, order


def _types(command: Any) -> dict[str, Any]:
    """The type of one value of each parameter."""

    def bare(kind: Any) -> Any:
        return kind if get_origin(kind) in (None, Literal) else bare(get_args(kind)[0])

    return {name: bare(kind) for name, kind in get_type_hints(command.callback).items()}


def _value(parameter: Any, kind: Any, given: Any, advice: str) -> Any:
    """The parameter's value, from all the texts that were given for it."""
    is_option = parameter.param_type_name == "option"
    name = "/".join(parameter.opts) if is_option else parameter.metavar or parameter.name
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
    elif choices := _choices(kind):
        value = text if text in choices else None
        wanted = " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))
        advice = ""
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


def _choices(kind: Any) -> list[str]:
    if isinstance(kind, type) and issubclass(kind, Enum):
        return [str(member.value) for member in kind]
    return list(map(str, get_args(kind)))


def _place_files(ctx: Any) -> None:
    """Tell the run of the command's paths. An output named - has standard output to itself."""
    note_input(0, "standard input")
    taken = "--json" if ctx.params.get("as_json") else None
    types = _types(ctx.command)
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
