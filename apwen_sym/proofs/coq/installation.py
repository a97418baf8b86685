"""Finding Coq and MathComp, and telling whether the proofs are tested with their versions."""

from __future__ import annotations

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from apwen_sym.errors import MissingExtraError
from apwen_sym.proofs.coq.build import build, compiler
from apwen_sym.support.causes import cause_of
from apwen_sym.support.progress import silent

INSTALL = "apt-get install coq libcoq-mathcomp-solvable libcoq-mathcomp-zify"
# Those of Debian 12 and 13. CI builds the proofs with each pair.
SUPPORTED = (("8.16", "1.15"), ("8.20", "2.3"))

_MEND = f"on Debian 12 or 13, run as root: {INSTALL}"
_OLDEST_COQ = (8, 16)
_SECONDS_TO_ANSWER = 60
# MathComp does not give its version, so that is told by the newest of these names that it has.
_FIRST_IN = {
    "mkseqS": "1.15",
    "leqVgt": "1.16 to 1.19",
    "semiRingType": "2.0 to 2.2",
    "ltn_mull": "2.3",
    "pzRingType": "2.4 or later",
}
_PROBE = (
    "From Coq Require ZArith.\n"
    "From mathcomp Require all_ssreflect cyclic matrix poly zmodp ssrZ zify.\n"
) + "".join(f"Locate {name}.\n" for name in _FIRST_IN)


@dataclass(frozen=True)
class Installation:
    """The versions of Coq and of MathComp.

    >>> Installation("8.20", "2.3").supported, Installation("8.18", "2.0 to 2.2").supported
    (True, False)
    """

    coq: str
    mathcomp: str

    @property
    def supported(self) -> bool:
        return (self.coq, self.mathcomp) in SUPPORTED

    def refusal(self, failure: str) -> MissingExtraError:
        """The error for a proof that these versions reject, which is no verdict on the proof."""
        found = f"Coq {self.coq} with MathComp {self.mathcomp}"
        return _unsupported(found, f" It was tried, with this result: {failure}")


def require_coq() -> Installation:
    """What is installed. It takes a second or two.

    MissingExtraError is raised if Coq does not run or cannot load MathComp, or if one of them is
    older than every supported version.
    """
    coq = _coq_version()
    probe = {"Probe.MathComp": _PROBE}
    with tempfile.TemporaryDirectory(prefix="apwen-coq-") as folder:
        [outcome] = build(probe, probe, Path(folder), 1, silent).values()
    if outcome.failure is not None:
        raise MissingExtraError(
            f"Coq {coq} cannot load MathComp and its zify ({outcome.failure}); {_MEND}"
        )
    known = [v for name, v in _FIRST_IN.items() if re.search(rf"\.{name}\b", outcome.printed)]
    if not known:
        raise _unsupported(f"Coq {coq} with a MathComp before 1.15")
    return Installation(coq, known[-1])


def _coq_version() -> str:
    try:
        answer = subprocess.run(
            [*compiler(), "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS_TO_ANSWER,
            check=False,
        )
    except FileNotFoundError:
        cause = "Coq is not installed (there is no coqc or rocq on the PATH)"
        raise MissingExtraError(f"{cause}; {_MEND}") from None
    except (OSError, subprocess.TimeoutExpired) as error:
        cause = cause_of(error) if isinstance(error, OSError) else "it does not answer"
        raise MissingExtraError(f"{compiler()[0]} does not run ({cause}); {_MEND}") from None
    if not (found := re.search(rb"version (\d+)\.(\d+)", answer.stdout)):
        return "of an unknown version"
    major, minor = map(int, found.groups())
    if (major, minor) < _OLDEST_COQ:
        raise _unsupported(f"Coq {major}.{minor}")
    return f"{major}.{minor}"


def _unsupported(found: str, detail: str = "") -> MissingExtraError:
    pairs = ", or ".join(f"Coq {coq} with MathComp {mathcomp}" for coq, mathcomp in SUPPORTED)
    return MissingExtraError(f"{found} is not supported. Use {pairs}; {_MEND}.{detail}")
