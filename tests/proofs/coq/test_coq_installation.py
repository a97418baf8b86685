"""What is missing or not supported is exit status 2 with its cause. A script stands in for Coq."""

import os
import shutil

import pytest

from apwen_sym.errors import MissingExtraError
from apwen_sym.proofs.coq.driver import prove
from apwen_sym.proofs.coq.export import export_development
from apwen_sym.proofs.coq.installation import INSTALL, Installation, require_coq

NAMES = ["mkseqS", "leqVgt", "semiRingType", "ltn_mull", "pzRingType"]
ID = "theorem-1.5"


def coq(version, names):
    """A Coq whose MathComp has these names, and which rejects every proof."""
    located = "".join(
        f"Constant mathcomp.{name}\n" if name in names else f"No object of basename {name}\n"
        for name in NAMES
    )
    return (
        '#!/bin/sh\ncase "$*" in\n'
        f'*--version) echo "The Coq Proof Assistant, version {version}";;\n'
        f'*Probe/*) echo "{located}";;\n'
        '*) echo "Error: no $1" >&2; exit 1;;\nesac\n'
    )


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", os.fspath(tmp_path))

    def write(name, text):
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)

    return write


@pytest.mark.parametrize(
    ("coqc", "cause"),
    [
        (None, "Coq is not installed"),
        ("#!/bin/sh\nexit 1\n", "cannot load MathComp"),
        ("", "does not run"),
        (coq("8.15.2", NAMES[:1]), "Coq 8.15 is not supported"),
        (coq("8.16.1", []), "MathComp before 1.15 is not supported"),
        (coq("8.16.1", NAMES[:2]), "Coq 8.16 with MathComp 1.16 to 1.19 is not supported"),
        (coq("8.18.0", NAMES[:3]), "Coq 8.18 with MathComp 2.0 to 2.2 is not supported"),
        (coq("8.20.1", NAMES), "MathComp 2.4 or later is not supported.* Error: no"),
    ],
    ids=["no coq", "no mathcomp", "broken", "old coq", "old mathcomp", "1.17", "2.1", "2.4"],
)
def test_the_cause_is_named_with_its_remedy(apwen, install, coqc, cause):
    if coqc is not None:
        install("coqc", coqc)
    with pytest.raises(MissingExtraError, match=cause):
        prove([ID])
    outcome = apwen("verify", ID, "--coq", "--level", "quick")
    assert (outcome.status, outcome.out) == (2, "")
    assert INSTALL in " ".join(outcome.err.split())


@pytest.mark.parametrize(("version", "count"), [("8.16.1", 1), ("8.20.1", 4)])
def test_a_proof_that_a_supported_version_rejects_has_failed(install, version, count):
    install("coqc", coq(version, NAMES[:count]))
    assert prove([ID])[ID].failure.startswith("Coq rejected ApwenPaper.Definitions")


def test_rocq_is_run_where_there_is_no_coqc(install):
    install("rocq", coq("9.0.0", NAMES))
    with pytest.raises(MissingExtraError, match=r"Coq 9\.0 with .* Error: no compile"):
        prove([ID])
    install("coqc", coq("8.16.1", NAMES[:1]))
    assert require_coq() == Installation("8.16", "1.15")


def test_an_export_runs_rocq_where_there_is_no_coqc(make, tmp_path, monkeypatch):
    (tmp_path / "make").symlink_to(shutil.which("make"))
    (tmp_path / "rocq").write_text(coq("9.0.0", []))
    (tmp_path / "rocq").chmod(0o755)
    monkeypatch.setenv("PATH", os.fspath(tmp_path))
    export_development(tmp_path / "proof")
    assert "Error: no compile" in make(tmp_path / "proof").stderr
