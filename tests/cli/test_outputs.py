"""No output takes the place of a file that must stay, and no failed stream is a verdict."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from apwen_sym import InputError, search_substitutions, take_census, verify, write_report
from apwen_sym.api import verification
from apwen_sym.certificates.conjecture.checker import SHIPPED
from apwen_sym.support.files import write_atomically

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these use Linux's devices")

RULES = "1->10,0->11\n"
SEARCH = "search --alphabet pm1 --length 2 --jobs 1"
BFILE = "0 1\n1 0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pd.txt").write_text(RULES)
    Path("coding.txt").write_text("0->0,1->1\n")
    Path("pd.svg").symlink_to("pd.txt")
    os.link("pd.txt", "hard.txt")
    Path("kept.svg").write_text("kept")
    Path("kept.svg").chmod(0o444)


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def shell(line):
    script = f'set -o pipefail; apwen() {{ "$0" -m apwen_sym "$@"; }}; {line}'
    command = ["bash", "-c", script, sys.executable]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check pd.txt --certificate pd.txt", "an input"),
        ("check pd.txt --certificate hard.txt", "an input"),
        ("check pd.svg --certificate ./pd.txt", "an input"),
        ("check period-doubling --coding coding.txt --certificate coding.txt", "an input"),
        ("export pd.txt --to walnut -o pd.txt", "an input"),
        ("equation pd.txt --mod 2 --certificate pd.txt", "an input"),
        ("pattern pd.txt --mod 2 --certificate pd.txt", "an input"),
        ("plot automaton pd.txt pd.svg", "an input"),
        ("hankel pd.txt --plot pd.svg", "an input"),
        (f"{SEARCH} --smtlib new --dimacs ./new", "another output"),
        (f"{SEARCH} --certificate new --ledger new", "another output"),
        ("census --ledger new --report new", "another output"),
        ("verify --report new --export new", "another output"),
        ("check thue-morse --certificate kept.svg", "read-only"),
        ("tau 9 --plot kept.svg", "read-only"),
        ("certificate build -o kept.svg", "read-only"),
        (f"{SEARCH} --ledger kept.svg", "read-only"),
        (f"{SEARCH} --ledger /dev/null", "a file of its own"),
        ("certificate export --to smtlib pd.txt", "give the name of a folder"),
        ("check thue-morse --certificate - --json", "taken by --json"),
        (f"{SEARCH} --smtlib - --dimacs -", "taken by --smtlib"),
    ],
)
def test_a_file_that_must_stay_is_refused(apwen, line, cause):
    before = files()
    run = apwen(*line.split())
    assert (run.status, run.out, files()) == (2, "", before)
    assert cause in run.err


def test_the_refusal_comes_before_the_work(apwen, monkeypatch):
    monkeypatch.setattr(verification, "verify", lambda *_, **__: pytest.fail("it began"))
    assert apwen("verify", "--report", "kept.svg").status == 2


def test_an_export_does_not_replace_its_certificate_or_its_report(apwen):
    assert apwen("certificate", "export", "--to", "coq", "proof").status == 0
    Path("proof/Report.v").write_bytes(SHIPPED.read_bytes())
    run = apwen("certificate", "export", "--to", "coq", "--certificate", "proof/Report.v", "proof")
    assert (run.status, "an input" in run.err) == (2, True)
    options = ["verify", "lemma-3.1", "--level", "quick", "--jobs", 1, "--export", "queries"]
    assert apwen(*options).status == 0
    run = apwen(*options, "--report", next(Path("queries").rglob("*.smt2")))
    assert (run.status, "another output" in run.err) == (2, True)


def test_python_keeps_the_same_files():
    before, search = files(), search_substitutions("pm1", length=2)
    for write in (
        lambda: search.run(certificate="kept.svg"),
        lambda: search.run(certificate="hard.txt", ledger="pd.svg"),
        lambda: take_census(2, 2, ledger="kept.svg"),
        lambda: write_report(verify(["remark-5.5"], jobs=1), "kept.svg"),
    ):
        with pytest.raises(InputError, match=r"read-only|another output"):
            write()
    assert files() == before


def test_standard_input_is_an_input():
    assert shell("apwen export - --to walnut -o pd.txt < pd.txt").returncode == 2
    assert Path("pd.txt").read_text() == RULES


@pytest.mark.parametrize("target", ["/dev/stdout >> log", "/dev/fd/7 7>> log", "log >> log"])
def test_a_log_is_added_to(target):
    Path("log").write_text("earlier\n")
    assert shell(f"apwen export pd.txt --to bfile -n 2 -o {target}").returncode == 0
    assert Path("log").read_text() == "earlier\n" + BFILE


def test_a_pipe_is_written_to():
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write_atomically("pipe", "through")
        assert (pipe.read(), Path("pipe").is_fifo()) == (b"through", True)


def test_a_dash_is_a_standard_stream():
    before = files()
    done = shell(f"apwen {SEARCH} --certificate - | apwen certificate check - --json")
    assert (done.returncode, json.loads(done.stdout)["valid"], files()) == (0, True, before)
    assert "complete: 1 sequence" in done.stderr


@pytest.mark.parametrize("name", ["-1.txt", "./-", "-+.txt"])
def test_a_name_may_start_with_a_dash(apwen, name):
    assert apwen("export", "pd.txt", "--to", "bfile", "-n", 2, "-o", name).status == 0
    assert Path(name).read_text() == BFILE


@pytest.mark.parametrize(
    "line", ["check thue-morse --certificate", "check paperfolding --certificate", "check"]
)
def test_a_name_cannot_steer_the_terminal(apwen, line):
    name = "red\x1b[31m.txt"
    Path(name).write_text("# bits\n0 1\n1 1\n2 0\n")
    run = apwen(*line.split(), name)
    assert "\x1b" not in run.out + run.err
    assert "red\\x1b[31m.txt" in run.out + run.err


def test_an_older_certificate_is_pointed_out_by_a_search_too(apwen):
    run = apwen(*SEARCH.split(), "--limit", 1, "--certificate", "pd.txt")
    assert "the file that is there is an older one" in run.out


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("apwen check thue-morse >/dev/full 2>&1", 2),
        ("apwen check paperfolding >/dev/full 2>&-", 2),
        ("apwen check nosuch 2>/dev/full", 2),
        ("apwen check nosuch 2>&{gone}", 2),
        ("apwen check thue-morse >&{gone} 2>&1", 141),
        ("apwen --help >&{gone}", 141),
        ("apwen export thue-morse --to walnut -o - >&{gone}", 141),
        ("apwen terms pd.txt >&- 2>&- <&-", 0),
        ("apwen check paperfolding --certificate none 2>/dev/full", 1),
        ("ulimit -f 0; apwen check thue-morse >log 2>&1", 2),
        ("ulimit -f 0; apwen check thue-morse --certificate pd.txt", 2),
    ],
)
def test_a_failed_stream_is_no_verdict(line, status):
    # The reader of this pipe has ended before the command starts.
    done = shell(f"exec 9> >(true); wait $!; {line.format(gone=9)}")
    assert (done.returncode, Path("pd.txt").read_text()) == (status, RULES)
    assert "Traceback" not in done.stderr


def test_without_standard_error_the_json_stands_alone():
    done = shell(f"apwen terms {shlex.quote('a = 1, 0, 1')} --json 2>&-")
    assert (done.returncode, json.loads(done.stdout)["terms"]) == (0, [1, 0, 1])
