"""Checking certificates, and building, explaining and exporting that of Conjecture 7.2."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import InitVar, asdict, dataclass, replace
from pathlib import Path
from typing import Literal

from apwen_sym.certificates.conjecture import checker
from apwen_sym.certificates.formats import CONJECTURE, as_specified, format_of, replay
from apwen_sym.errors import CertificateError, GrowthError, InputError, LimitError, TimeLimitError
from apwen_sym.proofs.conjecture.explain import Explanation, explain
from apwen_sym.proofs.conjecture.smtlib import obligation
from apwen_sym.proofs.coq.export import export_development
from apwen_sym.support.claims import Claim
from apwen_sym.support.context import checkpoint, within
from apwen_sym.support.files import PathLike, read_bytes, write_atomically
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.places import note_input, one_run
from apwen_sym.support.progress import Progress, silent
from apwen_sym.verdict import Alphabet

MAX_LENGTH = 10**100
_CLAIM = (
    "no fixed point of a substitution on two letters whose images differ in length obeys the "
    "criterion of Theorem 1.1 or 1.5; given those theorems, Conjecture 7.2 holds"
)


@dataclass(frozen=True)
class CertificateCheck:
    """The `claim` that a valid certificate proves, or the `reason` why it is invalid.

    It is true just when `valid` is. `leaves` and `equations` give the size of a valid certificate
    for Conjecture 7.2. If `undecided`, the checker ran out of time, work or memory: the
    certificate is not accepted, but neither is it shown to be wrong.

    >>> bool(CertificateCheck(False, reason="the file ends too soon"))
    False
    """

    valid: bool
    claim: str | None = None
    reason: str | None = None
    leaves: int | None = None
    equations: int | None = None
    undecided: bool = False
    # It is no field, so that the fields stay JSON data.
    _data: InitVar[bytes | None] = None

    def __post_init__(self, _data: bytes | None) -> None:
        object.__setattr__(self, "_data", _data)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if not self.valid:
            return f"{'undecided' if self.undecided else 'invalid'}: {self.reason}"
        size = f"\n{self.leaves:,} leaves, {self.equations:,} equations" if self.leaves else ""
        return f"valid: {self.claim}{size}"

    def to_json(self) -> dict[str, object]:
        """The outcome as JSON data."""
        return asdict(self)

    def _claim(self) -> Claim:
        if not self.valid or self.claim is None:
            return Claim("undecided" if self.undecided else "failed", "checker", reason=str(self))
        # A checker names what it assumes only in its sentence. A clause on probable primes may
        # follow the ids; it is no statement, and stays in the claim that is shown.
        _, said, assumed = self.claim.rpartition(". This assumes ")
        cited = re.search(r"Theorem (1\.[15])(?: or (1\.5))?", self.claim)
        assumes = [f"theorem-{number}" for number in cited.groups() if number] if cited else []
        return Claim(
            "proved",
            "checker",
            ["What the certificate claims is true."],
            [f"The certificate claims: {self.claim}"],
            assumed.partition(",")[0].split(" and ") if said else assumes,
            certificate=vars(self)["_data"],
        )


def check_certificate(
    path: PathLike | None = None, *, timeout: float | None = None
) -> CertificateCheck:
    """Replay a certificate: by default the one for Conjecture 7.2 that ships.

    The file may also be one that any command wrote with `--certificate`; the name of the format in
    it picks the checker. Only a file that cannot be read raises an error. No solver runs. At a
    checker's limit on work, or after `timeout` seconds, the result is `undecided`.

    >>> result = check_certificate()
    >>> result.valid, result.equations
    (True, 6003)
    """
    try:
        with within(timeout):
            data = read_bytes(checker.SHIPPED if path is None else path)
            return replace(_check(data), _data=data)
    except (LimitError, TimeLimitError, checker.Unfinished) as error:
        checkpoint()  # The caller's own deadline is the caller's to answer.
        return CertificateCheck(False, reason=str(error), undecided=True)
    except MemoryError:
        return CertificateCheck(False, reason="the checker ran out of memory", undecided=True)
    except (checker.Rejected, CertificateError) as error:
        return CertificateCheck(False, reason=str(error))


def build_certificate(path: PathLike | None = None, *, progress: Progress = silent) -> bytes:
    """Prove Conjecture 7.2 from nothing, in some seconds, and return the certificate as xz.

    It is checked, and then written to `path` if that is given. Its text is the same on every run.

    >>> import lzma
    >>> lzma.decompress(build_certificate()).splitlines()[:3]  # doctest: +SKIP
    [b'apwen-conjecture 1', b'case signs a<b', b'branch']
    """
    from apwen_sym.proofs.conjecture.prover import build

    data = build(progress=progress)
    _leaves(data, "the new certificate")
    if path is not None:
        write_atomically(path, data)
    return data


def explain_lengths(alphabet: Alphabet | str, lengths: Iterable[int]) -> Explanation:
    """Why no apwenian fixed point that starts with 1 has these two different image lengths.

    The first is the length of the image of 1. The argument is read from the certificate that
    ships, so its cost does not depend on the lengths.

    >>> print(explain_lengths("01", (3, 100)).refutations[0])
    x starts with 1010001, so blocks start at 0, 3, 103, 106, 206, 306.
      criterion at 2b - 1   s(199) + s(399) = 1
      block 3               s(199) = s0(100) + s0(93)
      block 5               s(399) = s0(100) + s0(93)
      This prefix is impossible whenever b ≥ 2a + 1.
    """
    try:
        first, second = lengths
    except (TypeError, ValueError):
        raise InputError(f"the lengths must be two integers, not {excerpt(lengths)}") from None
    a, b = (as_integer(n, "a length", least=0) for n in (first, second))
    if max(a, b) > MAX_LENGTH:
        raise LimitError("a length is past the limit of 10^100")
    if a == b:
        raise InputError("Conjecture 7.2 is about different lengths; for equal ones use search")
    return explain(_leaves_of(None), Alphabet(alphabet), a, b)


def export_certificate(
    directory: PathLike, *, to: Literal["coq", "smtlib"], certificate: PathLike | None = None
) -> list[Path]:
    """Write a proof for another tool to check, and return the files.

    "coq" gives a development that `make` builds, and "smtlib" one unsatisfiable script for each
    leaf. `certificate` is by default that of Conjecture 7.2. For Coq it may be the closure
    certificate of one sequence, which gives a theorem on its determinants. The cost is linear in
    its size.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export_certificate(folder, to="smtlib")[0].name
    'signs-line-0005.smt2'
    """
    if to not in ("coq", "smtlib"):
        raise InputError(f"cannot export to {excerpt(to)}; choose 'coq' or 'smtlib'")
    source = None if certificate is None else Path(certificate)
    with one_run():
        if source is not None:
            note_input(source, str(source))
        if to == "coq":
            return export_development(Path(directory), source)
        written = []
        for query in map(obligation, _leaves_of(source)):
            written.append(Path(directory, f"{query.name}.smt2"))
            write_atomically(written[-1], query.smtlib)
        return written


def _check(data: bytes) -> CertificateCheck:
    if format_of(data) != CONJECTURE:
        return CertificateCheck(True, replay(data))
    if not data.strip():
        raise CertificateError("the file is empty")
    if b'"format"' in data[:1000]:
        raise CertificateError("some text stands before the opening brace; remove it")
    leaves = checker.check(as_specified(data), checkpoint)
    equations = sum(len(leaf.equations) for leaf in leaves)
    return CertificateCheck(True, _CLAIM, leaves=len(leaves), equations=equations)


def _leaves_of(path: PathLike | None) -> list[checker.Leaf]:
    path = checker.SHIPPED if path is None else path
    if format_of(data := read_bytes(path)) != CONJECTURE:
        raise InputError("only the certificate of Conjecture 7.2 can be exported to SMT-LIB")
    return _leaves(as_specified(data), os.fspath(path))


def _leaves(data: bytes, source: str) -> list[checker.Leaf]:
    try:
        return checker.check(data, checkpoint)
    except checker.Unfinished as error:
        raise GrowthError(f"{source} was not checked: {error}") from None
    except checker.Rejected as error:
        raise CertificateError(f"{source} is invalid: {error}") from None
