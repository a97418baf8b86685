"""A run of the checks as a Markdown page. It holds no timings, so it can be kept under git."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from urllib.parse import quote

from apwen_sym.formats import entries
from apwen_sym.formats.entries import KINDS, WORDS, kinds_of
from apwen_sym.proofs.coq.claims import SOURCES
from apwen_sym.proofs.formal import COQ
from apwen_sym.proofs.results import REPORT_VERSION, Report, Result

_DEFINITIONS = "This is Definitions.v. It defines the notions that the statements in Coq use."


def escape(text: str) -> str:
    """`text` on one line, with nothing that Markdown or HTML would act on."""
    line = re.sub(r"[\\`*\[\]|~$#]|(?<!\w)_|_(?![^\W_]|\()", r"\\\g<0>", " ".join(text.split()))
    line = line.replace("&", "&amp;").replace("<", "&lt;")
    return re.sub(r"^(\d*)([-+>=]|(?<=\d)[.)])", r"\1\\\2", line)


def markdown(report: Report, folder: str | None = None) -> str:
    """The page: a table, the dependency graph, each statement's evidence and the slips.

    The certificates are in `folder`, beside it, if they are written at all.
    """
    kinds = kinds_of(report)
    blocks = [
        f"<!-- apwen report, format {REPORT_VERSION}. Generated: do not edit. -->",
        f"# {escape(report.registry.title)}",
        entries.tally(report),
        *map(escape, report.remarks()),
        f"A statement *rests on* {entries.RESTS_ON}",
        *entries.advice(report, folder),
        "\n".join(_table(report)),
        "## Dependencies",
        "An arrow runs from a statement to one whose argument uses it.",
        "\n".join(_graph(report, kinds)),
        "\n".join(_legend(kinds)),
        "## Statements",
    ]
    for result in report:
        blocks += _section(report, result, kinds, folder)
    if assumed := entries.assumed(report):
        blocks.append(f"## {entries.ASSUMED}")
    for id, wording in assumed.items():
        blocks += [f"### {escape(id)}", escape(wording), *_repeat(report, id, "Check")]
    if any(formal.system == COQ for result in report for formal in result.evidence.formal):
        definitions = (SOURCES / "paper" / "Definitions.v").read_text(encoding="utf-8")
        blocks += ["## The definitions in Coq", _DEFINITIONS, _fenced(definitions.strip(), "coq")]
    if slips := [
        f"1. **{escape(where)}.** {escape(text)}" for where, text in entries.slips(report)
    ]:
        blocks += ["## Slips in the printed text", "\n".join(slips)]
    return "\n\n".join(blocks) + "\n"


def _table(report: Report) -> Iterator[str]:
    yield "| statement | status | reach | rests on |\n|---|---|---|---|"
    for result in report:
        link = f"[{escape(result.id)}](#{re.sub('[.:]', '', result.id.lower())})"
        warnings = (f"**Warning:** {escape(warning)}" for warning in result.warnings)
        reach = ". ".join([escape(result.summary), *warnings])
        yield f"| {link} | {result.status} | {reach} | {escape(', '.join(result.rests_on))} |"


def _graph(report: Report, kinds: Mapping[str, str]) -> Iterator[str]:
    node = {id: f"s{number}" for number, id in enumerate(kinds)}
    yield "```mermaid\nflowchart LR"
    for id, kind in kinds.items():
        label = [f"{id}: {WORDS.get(kind, kind)}", *(_caveats(report[id]) if id in report else ())]
        yield f'    {node[id]}["{"<br>".join(label)}"]:::{kind}'
    for result in report:
        if result.warnings:
            yield f"    style {node[result.id]} stroke:#c00,stroke-width:3px"
        for need in entries.needs(report, result):
            yield f"    {node[need]} --> {node[result.id]}"
    for kind in dict.fromkeys(kinds.values()):
        yield f"    classDef {kind} fill:{KINDS[kind][0]},color:#000"
    yield "```"


def _caveats(result: Result) -> Iterator[str]:
    """What a reader of the graph alone must not miss."""
    if result.rests_on:
        yield f"rests on {', '.join(result.rests_on)}"
    if result and any(formal.may_be_vacuous for formal in result.evidence.formal):
        yield "no example of its hypotheses is given"
    if result.failed_dependencies:
        yield f"depends on {', '.join(result.failed_dependencies)}, which failed"
    elif result.warnings:
        yield "see its warning"


def _legend(kinds: Mapping[str, str]) -> Iterator[str]:
    used = set(kinds.values())
    yield "| colour | status | meaning |\n|---|---|---|"
    for kind, (_, colour, meaning) in KINDS.items():
        if kind in used:
            yield f"| {colour} | {WORDS.get(kind, kind)} | {meaning} |"


def _section(
    report: Report, result: Result, kinds: Mapping[str, str], folder: str | None
) -> list[str]:
    lines = [
        f"- {f'**{name}**' if i == 0 or name == 'Warning' else name}: {escape(text)}"
        for i, (name, text) in enumerate(entries.facts(report, result, kinds).items())
    ]
    for name, certificate in result.certificate_files.items() if folder else ():
        link = f"[{escape(name)}]({quote(f'{folder}/{name}')})"
        lines.append(f"- Certificate: {link}, with the SHA-256 sum `{certificate.sha256}`")
    wording = report.statement(result.id).wording
    blocks = [f"### {escape(result.id)}", escape(wording), "\n".join(lines)]
    if not result.evidence.formal:
        blocks += map(escape, result.formal_lines())
    for formal in result.evidence.formal:
        language = "coq" if formal.system == COQ else "text"
        blocks += [f"{escape(formal.title)}:", _fenced("\n".join(formal.lines()), language)]
    return [*blocks, *_repeat(report, result.id, "Repeat")]


def _repeat(report: Report, id: str, verb: str) -> list[str]:
    command = entries.command(report, id)
    return [f"{verb} it with:\n\n    {command}"] if command else []


def _fenced(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"
