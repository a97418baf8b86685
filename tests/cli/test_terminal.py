"""Answers on a terminal: prose is wrapped to it, and data is left to paste."""

import os
import random
import shlex

import pytest

from apwen_sym.cli.app import main
from apwen_sym.support.wrapping import fitted

termios = pytest.importorskip("termios")
WIDTH = 60


@pytest.fixture
def screen(monkeypatch):
    """What a command shows on a narrow terminal, which is the streams named."""

    def run(line, streams=("stdout", "stderr")):
        ours, theirs = os.openpty()
        termios.tcsetwinsize(theirs, (24, WIDTH))
        with open(theirs, "w", encoding="utf-8") as terminal, monkeypatch.context() as patch:
            for name in streams:
                patch.setattr(f"sys.{name}", terminal)
            # No progress bar is drawn on such a terminal.
            patch.setenv("TERM", "dumb")
            main(shlex.split(line))
            print("\0", file=terminal, flush=True)
            shown = b""
            while b"\0" not in shown:
                shown += os.read(ours, 4096)
        os.close(ours)
        text = shown.decode().partition("\0")[0].replace("\r\x1b[2K", "")
        return text.replace("\r\n", "\n").strip("\n")

    return run


@pytest.mark.parametrize(
    "line",
    [
        "check 1,1,0,1,0,1,1,1",
        "pattern catalan --shift 3",
        "wall thue-morse --mod 2 -n 9 --shifts 9 --work 0",
        "exponent cantor",
        "complexity period-doubling --mod 2",
        "hfraction paperfolding -n 4",
        "pade period-doubling 19 20",
        "count 7",
        "tau 101",
        "search --alphabet pm1 --lengths 3,3 --jobs 1",
        "terms nothing-of-that-name",
    ],
)
def test_prose_fits_and_keeps_its_words(apwen, screen, line):
    piped = apwen(*line.split())
    assert max(map(len, (piped.out + piped.err).splitlines())) > WIDTH
    shown = screen(line)
    assert max(map(len, shown.splitlines())) <= WIDTH
    assert shown.split() == (piped.out + piped.err).split()


@pytest.mark.parametrize(
    "line",
    [
        "terms catalan -n 30",
        "pattern motzkin --format latex",
        "hankel catalan --shift 0..9 -n 5 --format csv",
        "check thue-morse --json",
    ],
)
def test_data_is_not_wrapped(apwen, screen, line):
    assert screen(line, ["stdout"]) == apwen(*line.split()).out.strip("\n")


def test_a_guess_stays_on_one_line(apwen, screen):
    line = "guess motzkin --mod 3 --kind automaton -n 1000"
    guessed = apwen(*line.split(), "--json").json["sequence"]
    assert " " in guessed[WIDTH:]
    assert guessed in screen(line)


def test_a_pipe_is_not_wrapped_for_the_terminal_beside_it(apwen, screen, capsys):
    expected = apwen("exponent", "cantor").out
    screen("exponent cantor", ["stderr"])
    assert capsys.readouterr().out == expected


def test_a_wide_table_continues_below(apwen, screen):
    def columns(text):
        blocks = [map(str.split, block.splitlines()) for block in text.split("\n\n")]
        return [list(zip(*rows, strict=True)) for rows in blocks]

    line = "hankel catalan --shift 0..12 -n 6"
    [whole] = columns(apwen(*line.split()).out.partition("\n")[2])
    shown = screen(line, ["stdout"])
    assert max(map(len, shown.splitlines())) <= WIDTH
    blocks = columns(shown.partition("\n")[2])
    assert all(block[0] == whole[0] for block in blocks)
    assert [column for block in blocks for column in block[1:]] == whole[1:]


def test_what_belongs_together_is_not_broken():
    rng = random.Random(1)
    pieces = ["so", "file's", "n >= 1", "'1, 1, 2, 5'", "--mod 2", "--coding 'a->1'", "x" * 70]
    for _ in range(100):
        words, width = rng.choices(pieces, k=20), rng.randrange(25, 60)
        text = fitted("  " + " ".join(words), width)
        assert text.split() == " ".join(words).split()
        assert all(text.count(piece) == words.count(piece) for piece in pieces)
        first, *rest = text.splitlines()
        assert first.startswith(f"  {words[0]}")
        assert all(line.startswith("    ") for line in rest)
        assert all(len(line) <= width or line.strip() == "x" * 70 for line in [first, *rest])
