import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import InputError, LimitError, MissingExtraError
from apwen_sym.support.extras import require
from apwen_sym.support.files import decode, read_text, write_atomically
from apwen_sym.support.gf2 import LinearSystem
from apwen_sym.support.integers import as_integer, format_integer, parse_integer
from apwen_sym.support.limits import as_jobs, as_timeout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_reads_alike_however_saved(encoding, newline):
    text = "# Peyrière\n0 1\n1 −1\n"
    assert decode(text.replace("\n", newline).encode(encoding)) == text


def test_unreadable_files(tmp_path):
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    with pytest.raises(InputError, match="not a text file"):
        read_text(tmp_path / "binary")
    with pytest.raises(LimitError):
        read_text(tmp_path / "binary", limit=100)
    with pytest.raises(InputError, match="cannot read"):
        read_text(tmp_path / "absent")


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "new" / "file", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        write_atomically(tmp_path / "new" / "file", "new")
    assert [file.read_text() for file in (tmp_path / "new").iterdir()] == ["old"]


def test_integers_past_pythons_limit_on_digits():
    assert format_integer(-(10**5000)) == "-1" + "0" * 5000
    assert parse_integer("+1" + "0" * 5000) == 10**5000


@pytest.mark.parametrize("value", [2.0, "2", True, None, -1])
def test_what_is_not_a_count(value):
    with pytest.raises(InputError, match="n must be"):
        as_integer(value, "n", least=0)


def test_jobs_and_timeouts():
    assert (as_jobs(3), as_timeout(None), as_timeout(0.5)) == (3, None, 0.5)
    for bad in (0, -1, float("nan"), "1"):
        with pytest.raises(InputError):
            as_timeout(bad)


def test_a_missing_extra_names_its_command():
    with pytest.raises(MissingExtraError, match=r'pip install "\.\[plot\]"'):
        require("no_such_module", "plot")


@given(st.lists(st.tuples(st.integers(0, 31), st.integers(0, 1)), max_size=8))
def test_elimination_matches_brute_force(equations):
    system, points = LinearSystem(5), set(range(32))
    for mask, value in equations:
        left = {x for x in points if (x & mask).bit_count() % 2 == value}
        assert system.extend([mask << 1 | value]) == bool(left)
        points = left or points
    assert sorted(system.solutions()) == sorted(points)
