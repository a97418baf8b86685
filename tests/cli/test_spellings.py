"""One idea has one spelling, in every command that there is."""

import pytest
import typer

from apwen_sym.cli.app import build
from apwen_sym.cli.usage import types_of

# The spelling that works everywhere, and the names that stand for its idea.
IDEAS = {
    "--mod": {"--modulus", "--modulo", "--prime"},
    "--modulus": {"--mod"},
    "-n": {"--terms", "--order", "--orders", "--levels"},
    "--order": {"--orders"},
    "--orders": {"--order"},
    "--format": {"--to"},
    "-o": {"--output", "--out"},
    "--output": {"-o"},
    "--timeout": {"--time-limit", "--seconds"},
    "--jobs": {"-j", "--processes", "--workers"},
}
# A command for each text that holds numbers, with {} where 10 stands.
NUMBERS_IN_TEXT = {
    ("terms", "--at"): "terms cantor --at {}",
    ("pattern", "--at"): "pattern catalan --mod 2 --at {}",
    ("wall", "--at"): "wall cantor --mod 2 -n 4 --shifts 4 --work 0 --at {0},{0}",
    ("hankel", "--shift"): "hankel cantor -n 2 --shift -{0}..{0}",
    ("count", "lengths"): "count 2..{0} {0}",
    ("list", "length"): "list {}",
    ("tau", "length"): "tau {}+1",
    ("search", "--lengths"): "search --alphabet pm1 --jobs 1 --lengths {0},9..{0}",
    ("search", "--length"): "search --alphabet pm1 --jobs 1 --length 9..{}",
    ("search", "--count"): "search --alphabet 01 --jobs 1 --length 2 --count 1:0=0..{}",
    ("census", "--length"): "census --letters 2 --jobs 1 --length {0}..{0}",
    ("explain", "--lengths"): "certificate explain --alphabet 01 --lengths 3,{}",
    (None, "--slice"): "terms cantor --slice {0}::{0}",
}
WORDS = {"SEQ", "ID", "LETTER", "RULES", "RULE", "WORD", "NAME", "KIND", "ADDRESS"}


def parameters(command=None):
    command = command or typer.main.get_command(build())
    for child in getattr(command, "commands", {}).values():
        yield from parameters(child)
    for parameter in command.params:
        yield command, parameter


def test_each_idea_has_its_spelling():
    for command, parameter in parameters():
        for spelling, names in IDEAS.items():
            if names & set(parameter.opts):
                assert spelling in parameter.opts, (command.name, parameter.opts)
        if parameter.name == "modulus":
            assert "--mod" in parameter.opts, command.name


def test_no_two_options_share_a_name():
    names = [(command, name) for command, parameter in parameters() for name in parameter.opts]
    assert len(names) == len(set(names))


def test_every_number_may_be_a_power():
    for command, parameter in parameters():
        kind, name = types_of(command)[parameter.name], parameter.opts[0]
        if kind is str and parameter.metavar not in WORDS:
            assert {(command.name, name), (None, name)} & set(NUMBERS_IN_TEXT), (command.name, name)
        elif kind in (int, float) and name.startswith("-"):
            needed = [p for p in command.params if p.required]
            given = [x for p in needed for x in some_value(command, p)]
            for text in ("10^6", "1e6"):
                context = command.make_context(command.name, [*given, name, text])
                assert context.params[parameter.name] == 10**6, (command.name, name)


def some_value(command, parameter):
    kind = types_of(command)[parameter.name]
    value = next(iter(kind)).value if hasattr(kind, "__members__") else "1"
    return [value] if parameter.param_type_name == "argument" else [parameter.opts[0], value]


@pytest.mark.parametrize("line", NUMBERS_IN_TEXT.values())
def test_a_number_within_a_text_may_be_a_power(apwen, line):
    plain, *others = (apwen(*line.format(x).split()) for x in ("10", "1e1", "10^1"))
    assert plain.status in (0, 3)
    assert [run.out for run in others] == [plain.out] * 2


@pytest.mark.parametrize(
    ("line", "other"),
    [
        ("hankel cantor --mod 3 --order 5", "hankel cantor --modulus 3 --orders 5 --format text"),
        ("check 1,0,1,1,1 --terms 3", "check 1,0,1,1,1 -n 3"),
        ("export cantor --to bfile", "export cantor --format bfile"),
    ],
)
def test_both_spellings_give_one_answer(apwen, line, other):
    run = apwen(*line.split())
    assert (run.status, run.out) == (0, apwen(*other.split()).out)
