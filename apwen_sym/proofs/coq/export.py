"""Write a proof for Coq to check: the theories, a certificate as data, and a Makefile.

Nothing here is trusted. The certificate is only transcribed, and Coq decides whether it is valid.
"""

from __future__ import annotations

import os
import re
from itertools import pairwise
from pathlib import Path

from apwen_sym.certificates.conjecture import checker
from apwen_sym.certificates.formats import CONJECTURE, as_specified, format_of
from apwen_sym.errors import CertificateError, InputError
from apwen_sym.proofs.coq.build import FLAGS
from apwen_sym.proofs.coq.claims import SOURCES
from apwen_sym.proofs.coq.closure import sequence_modules
from apwen_sym.support.files import decode, read_bytes, write_atomically

THEORIES = SOURCES / "theories"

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
_CLOSURE_MODULES = ("Definitions", "Determinants", "Parity", "Orthogonal", "Criteria", "Closure")
_CLOSURE_MARK = "# An apwenian sequence in Coq, as written by apwen. Run make to check the proof.\n"
# As `compiler` of build.py chooses, on the machine where make runs.
_COMPILER = (
    "COQC ?= $(shell if ! command -v coqc >/dev/null && command -v rocq >/dev/null; \\\n"
    "  then echo rocq compile; else echo coqc; fi)"
)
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
    """Write a development into `directory`, and return its files. `make` there checks it.

    `certificate` is by default the one for Conjecture 7.2 that ships. Of such a certificate only
    the syntax is checked here. A closure or morphic certificate is replayed, and gives a
    development on the determinants of its sequence. Coq is not needed. An earlier export of the
    same kind is replaced; any other file that is in the way is an error.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in export_development(Path(folder))]
    ['Makefile', 'Definitions.v', ..., 'Certificate.v', 'Theorems.v', 'Report.v']
    """
    source = checker.SHIPPED if certificate is None else certificate
    data = read_bytes(source)
    if _is_closure(data, source):
        hidden = format_of(data) == "apwen-morphic"
        names = (*_CLOSURE_MODULES, "Passage") if hidden else _CLOSURE_MODULES
        modules = {name: _read(SOURCES / "paper", name) for name in names}
        modules |= sequence_modules(decode(data), hidden)
        mark, library = _CLOSURE_MARK, "ApwenPaper"
    else:
        table = _transcribe(data, source)
        modules = {m: table if m == "Certificate" else _read(THEORIES, m) for m in _MODULES}
        mark, library = _MARK, "Apwen"
    files = {directory / "Makefile": _makefile(mark, list(modules), library)}
    files |= {directory / f"{name}.v": text for name, text in modules.items()}
    _refuse_to_overwrite(list(files), directory / "Makefile", mark)
    for path, text in files.items():
        # Then make keeps what it compiled from an unchanged file.
        if not os.path.isfile(path) or read_bytes(path) != text.encode():
            write_atomically(path, text)
    return list(files)


def conjecture_data() -> str:
    """The text of Certificate.v, for the certificate that ships.

    >>> "Definition signs :=" in conjecture_data()
    True
    """
    return _transcribe(read_bytes(checker.SHIPPED), checker.SHIPPED)


def _is_closure(data: bytes, source: Path) -> bool:
    """Whether this is meant as a closure or morphic certificate. Any other in JSON is refused."""
    if (name := format_of(data)) == CONJECTURE:
        return False
    if name == "apwen-equation":
        signs = " --alphabet pm1" * bool(
            re.search(rb'"alphabet"\s*:\s*"pm1"', data.replace(b"\0", b""))
        )
        raise InputError(
            f"{source} cannot be exported to Coq, as it proves an equation and not a closure; run "
            "`apwen export SEQ --mod 2 --to walnut -o automaton.txt`, then "
            f"`apwen check automaton.txt{signs} --certificate closure.json`, and export that file"
        )
    if name not in ("apwen-closure", "apwen-morphic"):
        raise InputError(
            f"{source} cannot be exported to Coq, which takes a closure certificate or one for "
            "Conjecture 7.2; replay it with: apwen certificate check"
        )
    return True


def _read(folder: Path, module: str) -> str:
    return (folder / f"{module}.v").read_text(encoding="ascii")


def _refuse_to_overwrite(paths: list[Path], makefile: Path, mark: str) -> None:
    if os.path.isfile(makefile) and read_bytes(makefile).startswith(mark.encode()):
        return
    for path in paths:
        if os.path.lexists(path):
            raise InputError(
                f"{path} exists and is not from an export of this kind; choose an empty folder"
            )


def _makefile(mark: str, modules: list[str], library: str) -> str:
    flags = f"{' '.join(FLAGS)} -Q . {library}"
    *_, last, report = modules
    chain = "".join(f"{later}.vo: {earlier}.vo\n" for earlier, later in pairwise(modules[:-1]))
    return (
        f"{mark}\n{_COMPILER}\n\n.PHONY: report\n"
        f"report: {last}.vo\n\t$(COQC) {flags} {report}.v\n\n"
        f"%.vo: %.v\n\t$(COQC) {flags} $<\n\n{chain}"
    )


def _transcribe(data: bytes, source: Path) -> str:
    """The text of Certificate.v."""
    try:
        return _Transcript(checker.Reader(checker.decode(as_specified(data)))).file()
    except checker.Rejected as error:
        raise CertificateError(f"{source} is not a certificate: {error}") from None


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
