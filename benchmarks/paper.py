"""Verifying the paper, and building and checking the certificate for Conjecture 7.2."""

from __future__ import annotations

import sys
from pathlib import Path

from harness import Row, measure_command

APWEN = str(Path(sys.executable).with_name("apwen"))


def _whole(arguments: str, shows: str, seconds: int) -> Row:
    ours = measure_command([APWEN, *arguments.split()], repeat=1)
    assert shows in str(ours.result), ours.result
    task = f"The whole command `apwen {arguments}`"
    return Row(task, ours, goal=f"at most {seconds} s", most=seconds)


def run() -> list[Row]:
    return [
        _whole("verify --level quick", "1 cited, at the quick level", 10),
        _whole("verify", "1 cited, at the standard level", 60),
        _whole("certificate check", "valid: no fixed point", 5),
        _whole("certificate build", "the same as", 180),
    ]
