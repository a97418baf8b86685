"""A run of the checks as a section of LaTeX, to be input after \\appendix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

from apwen_sym.formats import entries
from apwen_sym.formats.latex_prose import prose
from apwen_sym.proofs.formal import Formal
from apwen_sym.proofs.results import REPORT_VERSION, Report, Result

# So many characters of the small typewriter font fit the lines of the class article.
_COLUMNS = 76


def appendix(report: Report, folder: str | None = None) -> str:
    """It needs amsmath and amssymb. The certificates are in `folder`, if they are written."""
    kinds = entries.kinds_of(report)
    meanings = {
        entries.WORDS.get(kind, kind): meaning
        for kind, (_, _, meaning) in entries.KINDS.items()
        if kind in kinds.values()
    }
    opening = [entries.tally(report), *report.remarks(), f"A statement rests on {entries.RESTS_ON}"]
    opening += entries.advice(report, folder)
    blocks = [
        f"% apwen report, format {REPORT_VERSION}. Generated: do not edit. "
        "It needs the packages amsmath and amssymb.",
        rf"\section{{{prose(report.registry.title)}}}",
        r"\begingroup\sloppy",
        prose(" ".join(opening)),
        _labelled(meanings.items()),
    ]
    for result in report:
        blocks += _section(report, result, kinds, folder)
    if assumed := entries.assumed(report):
        blocks.append(_heading(entries.ASSUMED))
    for id, wording in assumed.items():
        blocks += [_labelled([(id, wording)]), *_repeat(report, id, "Check")]
    if slips := entries.slips(report):
        blocks += [_heading("Slips in the printed text"), _labelled(slips)]
    return "\n\n".join([*blocks, r"\endgroup"]) + "\n"


def _section(
    report: Report, result: Result, kinds: Mapping[str, str], folder: str | None
) -> Iterator[str]:
    kind = kinds[result.id]
    yield _heading(f"{result.id}: {entries.WORDS.get(kind, kind)}")
    yield rf"{{\itshape {prose(report.statement(result.id).wording)}\par}}"
    yield _labelled(entries.facts(report, result, kinds).items())
    if not result.evidence.formal:
        yield from map(prose, result.formal_lines())
    for formal in result.evidence.formal:
        yield from _formal(formal)
    for name, certificate in result.certificate_files.items() if folder else ():
        yield r"\noindent A certificate, and its SHA-256 sum:"
        yield _typed([f"{folder}/{name}", certificate.sha256])
    yield from _repeat(report, result.id, "Repeat")


def _formal(formal: Formal) -> Iterator[str]:
    yield rf"\noindent {prose(formal.title)}:"
    if formal.latex is None:
        yield _typed(formal.lines(_COLUMNS))
    else:
        # The name of a parameter may have any letters.
        theorem = re.sub(r"[^\x00-\x7f]", lambda x: rf"\text{{{prose(x[0])}}}", formal.latex)
        parts = [*map(prose, formal.definitions), theorem]
        parts += map(prose, formal.remark.splitlines())
        yield "\\begin{quote}\n" + "\n\n".join(parts) + "\n\\end{quote}"


def _repeat(report: Report, id: str, verb: str) -> list[str]:
    command = entries.command(report, id)
    return [rf"\noindent {verb} it with:", _typed([command])] if command else []


def _heading(text: str) -> str:
    return rf"\subsection*{{{prose(text)}}}"


def _labelled(pairs: Iterable[tuple[str, str]]) -> str:
    items = (rf"\item[{{{prose(label)}:}}] {prose(text)}" for label, text in pairs)
    return "\n".join([r"\begin{description}", *items, r"\end{description}"])


def _typed(lines: Iterable[str]) -> str:
    """Not the environment verbatim, which a user's text could end, and which has no Greek."""
    rows = (
        rf"\noindent\hspace*{{{(len(line) - len(line.lstrip())) / 2}em}}{prose(line)}\par"
        for line in lines
    )
    return "\n".join([r"\begin{flushleft}\footnotesize\ttfamily", *rows, r"\end{flushleft}"])
