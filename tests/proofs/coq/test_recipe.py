"""The recipe that ends in Coq, with the step that tests/test_docs.py leaves out."""

import doctest
import re
import shlex
from pathlib import Path

PAGE = Path(__file__).resolve().parents[3] / "docs" / "guide" / "check.md"


def test_from_a_substitution_to_a_theorem(mathcomp, make, apwen, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = PAGE.read_text(encoding="utf-8")
    for command in re.findall(r"^\$ apwen (.*)", text, re.M):
        assert apwen(*shlex.split(command)).status == 0
    ((folder, expected),) = re.findall(r"^\$ make --silent -C (\w+)\n(.*?)^```", text, re.M | re.S)
    built = make(folder)
    assert built.returncode == 0, built.stderr
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(expected, built.stdout, flags), built.stdout
