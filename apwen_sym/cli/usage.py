"""What a command takes, and our words for a command line that does not fit it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any, Literal, get_args, get_origin, get_type_hints

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt


def options_of(command: Any) -> list[Any]:
    return [p for p in command.params if p.param_type_name == "option"]


def arguments_of(command: Any) -> list[Any]:
    return [p for p in command.params if p.param_type_name == "argument"]


def name_of(parameter: Any) -> str:
    """What a message calls it."""
    is_option = parameter.param_type_name == "option"
    return "/".join(parameter.opts) if is_option else str(parameter.metavar or parameter.name)


def types_of(command: Any) -> dict[str, Any]:
    """The type of one value of each parameter."""

    def bare(kind: Any) -> Any:
        return kind if get_origin(kind) in (None, Literal) else bare(get_args(kind)[0])

    return {name: bare(kind) for name, kind in get_type_hints(command.callback).items()}


def choices_of(kind: Any) -> list[str]:
    """The texts that a value of this type may be, if they are few."""
    if isinstance(kind, type) and issubclass(kind, Enum):
        return [str(member.value) for member in kind]
    return list(map(str, get_args(kind)))


def either(choices: Sequence[str]) -> str:
    """The choices, as in "a, b or c"."""
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def misused(ctx: Any, flag: str, typed: Sequence[str]) -> InputError:
    """The complaint about an option at which the parser stopped."""
    options = ctx.command.get_params(ctx)
    if option := next((p for p in options if flag in p.opts), None):
        if option.is_flag:
            return InputError(f"{flag} takes no value; give it alone")
        return InputError(f"{flag} needs a value after it; {_wanted(ctx, option)}")
    if not flag.startswith("--"):
        # The parser takes -mod for -m, -o and -d.
        flag = next((word for word in typed if word.startswith(flag)), flag)
    known = [name for option in options_of(ctx.command) for name in option.opts]
    advice = _suggestion(flag, known) or (
        "put options after the command" if hasattr(ctx.command, "commands") else _see(ctx)
    )
    return InputError(f"{_lacks(ctx)} option {excerpt(flag)}; {advice}")


def missing(ctx: Any, parameter: Any) -> InputError:
    """The complaint about a parameter that must be given, and was not."""
    name = parameter.opts[0] if parameter.param_type_name == "option" else name_of(parameter)
    return InputError(f"'{ctx.command_path}' needs {name}; {_wanted(ctx, parameter)}")


def no_command(ctx: Any, word: str | None) -> InputError:
    """The complaint about what stands where a command belongs."""
    known = list(ctx.command.commands)
    advice = _suggestion(word or "", known) or (
        f"give {either(known)}" if ctx.parent else _see(ctx)
    )
    if word is None:
        return InputError(f"'{ctx.command_path}' needs a command; {advice}")
    return InputError(f"{_lacks(ctx)} command {excerpt(word)}; {advice}")


def _lacks(ctx: Any) -> str:
    return f"'{ctx.command_path}' has no" if ctx.parent else "there is no"


def _see(ctx: Any) -> str:
    return f"see '{ctx.command_path} --help'"


def _wanted(ctx: Any, parameter: Any) -> str:
    if choices := choices_of(types_of(ctx.command)[parameter.name]):
        return f"give {either(choices)}"
    if parameter.metavar == "SEQ":
        return "give a sequence, such as thue-morse, '1->10,0->11', 1,1,2,5 or a file"
    return _see(ctx)


def _suggestion(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    names, word = {name.lstrip("-"): name for name in known}, word.lstrip("-").lower()
    close = get_close_matches(word, names, 1, 0.7)
    close += [name for name in names if len(word) > 2 and name.startswith(word)]
    return f"did you mean {names[close[0]]}?" if close else None
