"""What holds for every command, mostly seen from outside its process."""

import os
import signal
import subprocess
import sys

import pytest

from apwen_sym.api import check
from apwen_sym.cli.app import COMMANDS

APWEN = [sys.executable, "-m", "apwen_sym"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
SUBCOMMANDS = [f"certificate {name}" for name in ("check", "build", "explain", "export")]


@pytest.mark.parametrize("command", [*(c for c in COMMANDS if c != "certificate"), *SUBCOMMANDS])
def test_help_has_examples_and_offers_json(apwen, command):
    run = apwen(*command.split(), "--help")
    assert run.status == 0
    assert f"apwen {command}" in run.out.partition("Examples:")[2]
    assert "Print JSON" in run.out


@pytest.mark.parametrize(
    ("arguments", "needed"),
    [
        (["--help"], []),
        (["check", "thue-morse"], []),
        (["hankel", "cantor"], ["flint", "numpy"]),
        (["count", "9"], ["flint"]),
    ],
)
def test_heavy_libraries_load_only_when_needed(arguments, needed):
    script = (
        f"import sys; from apwen_sym.cli.app import main; assert main({arguments}) == 0; "
        "print(sorted({'flint', 'numpy', 'sympy', 'z3', 'networkx'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], **PIPES).stdout.endswith(f"{needed}\n")


@pytest.mark.parametrize("arguments", [["nonsense"], ["check"], ["terms", "cantor", "-n", "x"]])
def test_a_usage_error_is_one_line(apwen, arguments):
    run = apwen(*arguments)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)


def test_a_sequence_may_start_with_a_minus_sign(apwen):
    assert apwen("terms", "-++-", "--json").json["terms"] == [-1, 1, 1, -1]
    assert apwen("terms", "--+", "--json").json["terms"] == [-1, -1, 1]


def test_a_crash_is_not_a_refutation(apwen, monkeypatch):
    monkeypatch.setattr(check, "decide", lambda *arguments, **options: 1 / 0)
    assert apwen("check", "thue-morse").status == 70


@pytest.mark.parametrize(
    ("stop", "status"),
    [(lambda child: child.stdout.close(), 141), (lambda c: c.send_signal(signal.SIGINT), 130)],
    ids=["closed pipe", "ctrl-c"],
)
def test_an_endless_listing_stops_quietly(stop, status):
    def default_interrupt():
        # A shell starts background jobs with SIGINT ignored, and children inherit that.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*APWEN, "list", "4097"], preexec_fn=default_interrupt, **PIPES) as child:
        assert child.stdout.readline().startswith("product:+")
        stop(child)
        if not child.stdout.closed:
            child.stdout.read()
        assert (child.stderr.read(), child.wait()) == ("", status)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_named():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*APWEN, "count", "9"], **(PIPES | {"stdout": full}))
    assert (done.returncode, done.stderr) == (
        2,
        "apwen: cannot write the output: the disk is full\n",
    )


def test_ctrl_c_in_a_finaliser_still_stops_the_command():
    script = """
import signal, sys, time
from apwen_sym.cli import app
class Term:
    def __del__(self):
        raise KeyboardInterrupt
signal.signal(signal.SIGINT, signal.default_int_handler)
app._run = lambda arguments: [Term() and None, *(time.sleep(0.01) for _ in range(3000))] and 0
sys.exit(app.main())
"""
    done = subprocess.run([sys.executable, "-c", script], **PIPES)
    assert (done.returncode, done.stderr) == (130, "")
