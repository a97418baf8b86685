"""How every command reads its options."""

import random

import pytest
import typer

from apwen_sym.cli.app import build
from apwen_sym.counting.numerals import parse_whole


def options(command=None, path=()):
    command = command or typer.main.get_command(build())
    for name, child in getattr(command, "commands", {}).items():
        yield from options(child, (*path, name))
    for option in command.params:
        if option.param_type_name == "option" and not (option.is_flag or option.multiple):
            yield (*path, option.opts[0])


def test_no_option_drops_a_value(apwen):
    for *command, flag in options():
        run = apwen(*command, flag, "3", flag, "7")
        assert (run.status, run.out) == (2, ""), (command, flag)
        assert flag in run.err
        assert "'3' and as '7'" in run.err or "not '3'" in run.err


def test_the_same_value_twice_is_harmless(apwen):
    run = apwen("terms", "cantor", "-n", "10", "-n", "1e1", "--json", "--json")
    assert len(run.json["terms"]) == 10


def test_both_count_where_an_option_may_be_repeated(apwen):
    assert apwen("words", "--alphabet", "01", "--avoid", "00", "--avoid", "111").status == 0


def test_a_count_may_be_a_power(apwen):
    assert len(apwen("terms", "cantor", "-n", "1e3", "--json").json["terms"]) == 1000
    assert apwen("hankel", "catalan", "--mod", "2^61-1", "--json").json["modulus"] == 2**61 - 1
    assert apwen("count", "1e1-1", "--json").json["counts"][0]["p"] == 9
    assert apwen("pade", "catalan", "2^0", "1e0").out == apwen("pade", "catalan", 1, 1).out
    assert apwen("words", "--alphabet", "pm1", "--balanced", "--timeout", "10^3").status == 0


def test_scientific_notation_is_exact():
    rng = random.Random(1)
    for _ in range(100):
        digits, power = rng.randrange(1000, 10000), rng.randrange(3, 40)
        assert parse_whole(f"{digits // 1000}.{digits % 1000:03}e{power}") == digits * 10 ** (
            power - 3
        )


@pytest.mark.parametrize(
    "text", ["1.5", "1.25e1", "1e-3", "1 000", "1,000", "3=1", "2..5", "", "x"]
)
def test_what_is_not_one_whole_number(text):
    assert parse_whole(text) is None


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("search --alphabet pm1 --length 2-5", "write 2..5"),
        ("search --alphabet pm1 --lengths 3,2-5", "write 2..5"),
        ("search --alphabet 01 --length 4 --count 1:0=2-2", "write 2..2"),
        ("census --length 2-5", "write 2..5"),
        ("count 2-19", "write 2..19"),
        ("count 9 --format xml", "--format must be table, csv, json or latex, not 'xml'"),
        ("search --alphabet 01 --engine x", "--engine must be z3 or elimination, not 'x'"),
        ("words --alphabet 01 -n 2.5", "-n must be a whole number"),
        ("verify --timeout soon", "--timeout must be a number"),
        ("hankel 1, 1, 2, 5, 14", "in quotes"),
        ("check 1 -1 -1 1", "in quotes"),
        ("pade 1, 1, 2", "in quotes"),
        ("tau 9 11", "too many arguments, from '11' on"),
        ("chek cantor", "there is no command 'chek'; did you mean check?"),
        ("--json check cantor", "there is no option '--json'; put options after the command"),
        ("certificate", "needs a command; give check, build, explain or export"),
        ("certificate proof.json", "has no command 'proof.json'; give check, "),
        ("check", "'apwen check' needs SEQ; give a sequence"),
        ("count", "'apwen count' needs P; see 'apwen count --help'"),
        ("search --length 2", "needs --alphabet; give 01 or pm1"),
        ("check cantor -mod 2", "has no option '-mod'; did you mean --mod?"),
        ("exponent cantor --mod 2", "has no option '--mod'; see 'apwen exponent --help'"),
        ("check cantor --mod", "--mod needs a value after it"),
        ("check cantor --json=1", "--json takes no value"),
        ("check cantor --mod 2 --modulus 3", "is given twice"),
        ("certificate check no-such-file", "there is no such file; check the path"),
        ("certificate check .", "it is a folder; give the name of a file"),
        ('terms {"terms":[1,,2]}', "the JSON is broken at ',2]}'; check its"),
    ],
)
def test_the_complaint_names_the_mend(apwen, line, advice):
    run = apwen(*line.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert advice in run.err
