"""The text of --help."""

import re

import pytest

from apwen_sym.cli.contents import COMMANDS, QUESTIONS

SUBCOMMANDS = [f"certificate {name}" for name in ("check", "build", "explain", "export")]


@pytest.mark.parametrize("command", [*COMMANDS, *SUBCOMMANDS])
def test_it_is_plain_and_fits_80_columns(apwen, command):
    text = apwen(*command.split(), "--help").out
    assert text.startswith(f"Usage: apwen {command} ")
    assert max(map(len, text.splitlines())) <= 80
    assert not re.search(r"<\w+[|>]|\[(required|default)|[│{}]|\bNone\b", text)
    examples = text.partition("Examples:\n")[2].splitlines()
    assert examples
    assert all(line.startswith("  apwen ") for line in examples)


def test_each_command_has_one_line_under_its_question(apwen):
    lines = apwen("--help").out.splitlines()
    assert len(lines) <= 45
    for question, commands in QUESTIONS.items():
        rows = lines[lines.index(question) + 1 :][: len(commands)]
        assert [tuple(row.split(None, 1)) for row in rows] == list(commands.items())


def test_it_shows_what_is_needed_and_what_is_the_default(apwen):
    text = " ".join(apwen("words", "-h").out.split())
    assert text.startswith("Usage: apwen words --alphabet 01|pm1 [OPTIONS] ")
    assert "--limit N Words to print. By default 10." in text
