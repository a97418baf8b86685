"""Write the Coq proof of Conjecture 7.2: the theories, a certificate as data, and a Makefile.

Nothing here is trusted. The certificate is only transcribed, and Coq decides whether it is valid.
"""

from __future__ import annotations

import os
from itertools import pairwise
from pathlib import Path

from apwen_sym.errors import CertificateError, InputError
from apwen_sym.proofs.conjecture import checker
from apwen_sym.proofs.conjecture.saved import as_specified
from apwen_sym.support.files import read_bytes, write_atomically

THEORIES = Path(__file__).with_name("theories")

# In the order of compilation. Certificate is generated, and the others are in THEORIES.
_MODULES = (
    "Definitions",
    "Words",
    "Encoding",
    "Examples",
    "Forms",
    "Checker",
    "Soundness",
    "Certificate",
    "Theorems",
    "Report",
)
_MARK = "# Conjecture 7.2 in Coq, as written by apwen. Run make to check the proof.\n"
_PREAMBLE = """\
(** The certificate, as written by apwen. Theorems.v checks it. *)

From Coq Require Import List ZArith.
From Apwen Require Import Forms Checker.
Import ListNotations.
"""
_LETTERS = ("false", "true")
# Coq overflows its stack on a list literal of some thousands of items.
_LINES_PER_LITERAL = 250


def export_development(directory: Path, certificate: Path | None = None) -> list[Path]:
    """Write the development into `directory`, and return its files. `make` there checks it.

    `certificate` is by default the one that ships. Only its syntax is checked here, so the cost
    is linear in its size, and Coq is not needed. An earlier export is replaced; any other file
    that is in the way is an error.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in export_development(Path(folder))]
    ['Makefile', 'Definitions.v', ..., 'Certificate.v', 'Theorems.v', 'Report.v']
    """
    data = _transcribe(checker.SHIPPED if certificate is None else certificate)
    files = {directory / "Makefile": _makefile()}
    for module in _MODULES:
        name = f"{module}.v"
        text = data if module == "Certificate" else (THEORIES / name).read_text(encoding="ascii")
        files[directory / name] = text
    _refuse_to_overwrite(list(files), directory / "Makefile")
    for path, text in files.items():
        write_atomically(path, text)
    return list(files)


def _refuse_to_overwrite(paths: list[Path], makefile: Path) -> None:
    if os.path.isfile(makefile) and read_bytes(makefile).startswith(_MARK.encode()):
        return
    for path in paths:
        if os.path.lexists(path):
            raise InputError(f"{path} exists and is not from an export; choose an empty folder")


def _makefile() -> str:
    *_, last, report = _MODULES
    chain = "".join(f"{later}.vo: {earlier}.vo\n" for earlier, later in pairwise(_MODULES[:-1]))
    return (
        f"{_MARK}\nCOQC ?= coqc\n\n.PHONY: report\n"
        f"report: {last}.vo\n\t$(COQC) -noglob -Q . Apwen {report}.v\n\n"
        f"%.vo: %.v\n\t$(COQC) -noglob -Q . Apwen $<\n\n{chain}"
    )


def _transcribe(certificate: Path) -> str:
    """The text of Certificate.v."""
    data = as_specified(read_bytes(certificate, checker.MAX_BYTES))
    try:
        return _Transcript(checker.Reader(checker.decode(data))).file()
    except checker.Rejected as error:
        raise CertificateError(f"{certificate} is not a certificate: {error}") from None


class _Transcript:
    """Coq definitions for a certificate. Each leaf has its own, named for the line it is on."""

    def __init__(self, reader: checker.Reader) -> None:
        self._reader = reader
        self._parts = [_PREAMBLE]

    def file(self) -> str:
        try:
            self._cases()
        except checker.Rejected as error:
            raise checker.Rejected(f"line {self._reader.taken}: {error}") from None
        return "\n".join(self._parts)

    def _cases(self) -> None:
        self._reader.expect(checker.HEADER)
        for alphabet in ("signs", "bits"):
            for field, order in (("shorter", "a<b"), ("longer", "a>b")):
                self._reader.expect(f"case {alphabet} {order}")
                self._define(f"{alphabet}_{field}", self._tree(1))
            self._define(alphabet, f"Certificate {alphabet}_shorter {alphabet}_longer")
        if self._reader.taken != len(self._reader.lines):
            raise checker.Rejected("something follows the last tree")

    def _define(self, name: str, term: str) -> str:
        self._parts.append(f"Definition {name} :=\n  {term}.\n")
        return name

    def _tree(self, depth: int) -> str:
        if depth > checker.MAX_DEPTH:
            raise checker.Rejected("the tree is too deep")
        match self._reader.item():
            case "branch", ():
                node = "Branch"
            case "split", (p, q, r):
                node = f"Split {_form(p, q, r)}"
            case "parity u", ():
                node = "ParityU"
            case "parity v", ():
                node = "ParityV"
            case "empty", (p, q, r):
                return f"(Empty {_form(p, q, r)})"
            case "leaf", (count,) if count >= 0:
                return self._leaf(count)
            case _:
                raise checker.Rejected("this is no node")
        indent = "\n " + " " * (depth + 1)
        return f"({node}{indent}{self._tree(depth + 1)}{indent}{self._tree(depth + 1)})"

    def _leaf(self, count: int) -> str:
        name = f"leaf_{self._reader.taken}"
        lines = [_line(*self._reader.item()) for _ in range(count)]
        literals = [
            "[" + ";\n    ".join(lines[first : first + _LINES_PER_LITERAL]) + "]"
            for first in range(0, count, _LINES_PER_LITERAL)
        ]
        return self._define(name, "Leaf (\n   " + " ++\n   ".join(literals or ["[]"]) + ")")


def _line(rule: str, numbers: tuple[int, ...]) -> str:
    match rule, numbers:
        case "criterion", (p, q, r):
            return f"Criterion {_form(p, q, r)}"
        case "prefix", (k,):
            return f"Prefix {_integer(k)}"
        case "block", (i, p, q, r):
            return f"Block {_integer(i)} {_form(p, q, r)}"
        case "equal", (0 | 1 as c, p, q, r, p2, q2, r2):
            return f"Equal {_LETTERS[c]} {_form(p, q, r)} {_form(p2, q2, r2)}"
        case "erased", (0 | 1 as c,):
            return f"Erased {_LETTERS[c]}"
    raise checker.Rejected("this is no equation")


def _form(p: int, q: int, r: int) -> str:
    return f"(Form {_integer(p)} {_integer(q)} {_integer(r)})"


def _integer(n: int) -> str:
    return str(n) if n >= 0 else f"({n})"
