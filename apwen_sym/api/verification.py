"""Verifying the paper's statements or one's own, and writing out what was found."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from apwen_sym.errors import InputError
from apwen_sym.formats.appendix import appendix
from apwen_sym.formats.report import markdown
from apwen_sym.proofs import runner
from apwen_sym.proofs.evidence import Level
from apwen_sym.proofs.registry import Registry
from apwen_sym.proofs.results import Report
from apwen_sym.support.files import PathLike, write_atomically
from apwen_sym.support.integers import excerpt
from apwen_sym.support.limits import as_jobs, as_timeout
from apwen_sym.support.places import check_output, is_stream
from apwen_sym.support.progress import Progress, silent


def verify(
    ids: Iterable[str] | None = None,
    *,
    level: Level | str = Level.STANDARD,
    registry: Registry | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
    coq: bool = False,
) -> Report:
    """Check these statements, or all, of `registry`, which is by default the paper's.

    They run on `jobs` processes, by default one for each core. A check that raises or crashes
    fails alone; one that takes more than `timeout` seconds is undecided. The cost is that of the
    checks: for the whole paper, seconds at the quick level and about a minute at the standard.

    With `coq`, the proofs in Coq of these statements, and of those that they assume, are built and
    replayed. That takes minutes, which `timeout` does not limit. It raises `MissingExtraError` if
    Coq or MathComp is absent, and a proof that does not build fails its statement.

    >>> print(verify(["theorem-6.1", "plcp"], level="quick"))
    theorem-6.1: proved, assuming theorem-1.1
        rests on theorem-1.1
        theorem-6.1, as checked by Z3:
          ...
          goal        for all j >= 0, (j < p) implies (v(j) != w(j))
          The hypotheses are satisfiable. ...
    plcp: bounded, every word of length 11
    1 proved, 1 bounded
    """
    level, jobs, timeout = Level(level), as_jobs(jobs), as_timeout(timeout)
    if isinstance(ids, Registry) and registry is None:
        # Its ids would be looked up in the paper, where "lemma-3.1" is another statement.
        registry = ids
    if not isinstance(registry, Registry | None):
        raise InputError(f"the registry must be a Registry, not {excerpt(registry)}")
    if registry is None:
        registry = _paper()
    statements = registry.select(ids)
    replay = _coq_replay(jobs, progress, len(statements)) if coq else None
    return runner.run(
        registry,
        statements,
        level,
        jobs=jobs,
        timeout=timeout,
        progress=progress,
        shipped=_paper,
        coq=replay,
    )


def _paper() -> Registry:
    from apwen_sym.proofs.paper.statements import paper_registry

    return paper_registry()


def _coq_replay(jobs: int, progress: Progress, checks: int) -> runner.Replay:
    from apwen_sym.proofs.coq.driver import require_coq
    from apwen_sym.proofs.coq_evidence import replay

    def after_the_checks(done: int, total: int | None) -> None:
        progress(checks + done, None if total is None else checks + total)

    require_coq()
    return partial(replay, jobs=jobs, progress=after_the_checks)


def write_report(report: Report, path: PathLike, *, certificates: bool = True) -> None:
    """Write each statement with its evidence, and the slips, as Markdown with a dependency graph.

    If `path` ends in .tex, it is written as a section of LaTeX, for the appendix of a paper. The
    certificates of the results go to a folder beside it, such as lemmas-certificates for lemmas.md,
    unless `certificates` is false or `path` is a stream.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     page = pathlib.Path(folder, "lemmas.md")
    ...     write_report(verify(["remark-5.5"]), page)
    ...     "At the standard level: 1 proved." in page.read_text(encoding="utf-8")
    True
    """
    # If the page is refused, the certificates that an older page names must stay as they are.
    check_output(path)
    page = Path(path)
    folder = f"{page.stem}-certificates" if certificates and not is_stream(path) else None
    text = (appendix if page.suffix.lower() == ".tex" else markdown)(report, folder)
    if folder is not None:
        for result in report:
            for name, certificate in result.certificate_files.items():
                write_atomically(page.with_name(folder) / name, certificate.data)
    write_atomically(path, text)


def export_obligations(report: Report, directory: PathLike) -> list[Path]:
    """Write each query of the Z3 proofs as `ID/NAME.smt2`, for another solver to refute.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     files = export_obligations(verify(["lemma-3.1"], level="quick"), folder)
    ...     files[0].parent.name, "(check-sat)" in files[0].read_text(encoding="utf-8")
    ('lemma-3.1', True)
    """
    written = []
    for result in report:
        for number, obligation in enumerate(result.evidence.obligations, 1):
            name = re.sub(r"[^A-Za-z0-9._-]+", "-", obligation.name)[:100]
            written.append(Path(directory, result.id, f"{number:03}-{name}.smt2"))
            write_atomically(written[-1], obligation.smtlib)
    return written
