"""Build the manual as a site: `python docs/tools/build_site.py FOLDER`.

The pages are plain Markdown for GitHub. Zensical gets a copy of them, with the README and a page
on the API, and the formulas in what it writes are then typeset.
"""

from __future__ import annotations

import html
import inspect
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import griffe
from math_core import LatexError, LatexToMathML

import apwen_sym

ROOT = Path(__file__).resolve().parents[2]

_FORMULA = re.compile(r'<(span|div) class="arithmatex">(.*?)</\1>([.,;:]?)', re.S)
_GRAPH = re.compile(r"^```mermaid\n(.*?)^```$", re.S | re.M)
# A line must not end inside an option such as --mod.
_OPTION, _WHOLE = re.compile(r"(?<=[> ])--?[a-z][a-z-]*"), r'<span class="option">\g<0></span>'
_API = """# Python API

This page is made from the docstrings, which `help(NAME)` shows too. The names in its first
three sections are imported from `apwen_sym`, and [the reference](reference.md#python) sorts them
by task.
"""


def build(root: Path, site: Path) -> list[str]:
    """Write the site of the repository at `root`, and return its faults."""
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        faults = _stage(root, stage)
        command = [sys.executable, "-m", "zensical", "build", "--strict"]
        run = subprocess.run(command, cwd=stage, capture_output=True, encoding="utf-8", check=False)
        if run.returncode:
            # Its warnings are followed by a traceback that only says that there were some.
            faults.append(re.sub(r"(?s)Traceback.*--strict flag.*", "", run.stdout + run.stderr))
        for page in (stage / "site").rglob("*.html"):
            name = page.relative_to(stage / "site").with_suffix(".md").as_posix()
            faults += [f"{name}: cannot typeset {latex}" for latex in _finish(page)]
        if not faults:
            shutil.copytree(stage / "site", site, dirs_exist_ok=True)
    return faults


def _stage(root: Path, stage: Path) -> list[str]:
    """Write what Zensical reads. A page that the README does not list is a fault."""
    docs = shutil.copytree(root / "docs", stage / "docs")
    pages = {page.relative_to(docs).as_posix(): page for page in sorted(docs.rglob("*.md"))}
    for page in pages.values():
        page.write_text(_GRAPH.sub(_arrows, page.read_text(encoding="utf-8")), encoding="utf-8")
    readme = (root / "README.md").read_text(encoding="utf-8").replace("](docs/", "](")
    (docs / "index.md").write_text(readme, encoding="utf-8")
    (docs / "api.md").write_text(api_page(), encoding="utf-8")
    navigation: list[dict[str, Any]] = [{"Home": "index.md"}, {"Python API": "api.md"}]
    for group, links in _contents(readme):
        entries = [{title[0].upper() + title[1:]: path} for title, path in links]
        navigation.insert(-1, {group: entries})
        for _, path in links:
            pages.pop(path, None)
    settings = (docs / "tools" / "site.yml").read_text(encoding="utf-8")
    (stage / "mkdocs.yml").write_text(f"{settings}nav: {json.dumps(navigation)}\n", "utf-8")
    return [f"{path}: not in the table under '## Manual' in README.md" for path in pages]


def _contents(readme: str) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Each row of the README's table of pages: its name, and the title and path of each page."""
    section = readme.partition("\n## Manual\n")[2].partition("\n## ")[0]
    for group, cells in re.findall(r"^\| (.+?) \|(.*)", section, re.M):
        if links := re.findall(r"\[([^]]+)\]\(([\w/-]+\.md)\)", cells):
            yield group, links


def _arrows(graph: re.Match[str]) -> str:
    """A Mermaid graph as rows of boxes, since drawing it would take a script from elsewhere."""
    fills = dict(re.findall(r"classDef (\S+) fill:(#\w+)", graph[1]))
    boxes = {
        node: f'<span class="box" style="background: {fills[kind]}">{label}</span>'
        for node, label, kind in re.findall(r'(\w+)\["(.*)"\]:::(\S+)', graph[1])
    }
    arrows = re.findall(r"(\w+) --> (\w+)", graph[1])
    rows = []
    for node, box in boxes.items():
        if sources := " ".join(boxes[tail] for tail, head in arrows if head == node):
            rows.append(f"<div>{sources}</div><div>→</div><div>{box}</div>")
    apart = " ".join(box for node, box in boxes.items() if all(node not in a for a in arrows))
    rest = f"<p>With no arrow: {apart}</p>" if apart else ""
    return f'<div class="arrows">{"".join(rows)}</div>\n\n{rest}'


def _finish(page: Path) -> list[str]:
    """Turn a built page's formulas into MathML, which needs no script. Return those that fail."""
    failed = []

    def typeset(formula: re.Match[str]) -> str:
        tag, latex = formula[1], html.unescape(formula[2])
        try:
            mathml = LatexToMathML().convert_with_local_state(latex, displaystyle=tag == "div")
        except LatexError:
            failed.append(latex)
            return formula[0]
        return f'<{tag} class="arithmatex">{mathml}{formula[3]}</{tag}>'

    text = _FORMULA.sub(typeset, page.read_text(encoding="utf-8"))
    # On GitHub a bar in a table needs a backslash even within code, and here it would show.
    text = re.sub(r"<td.*?</td>", lambda cell: cell[0].replace("\\|", "|"), text)
    text = re.sub(r"<code>[^<]*</code>", lambda code: _OPTION.sub(_WHOLE, code[0]), text)
    page.write_text(text, encoding="utf-8")
    return failed


def api_page() -> str:
    """Every public name, and then the classes that the functions return."""
    public = {name: getattr(apwen_sym, name) for name in sorted(apwen_sym.__all__)}
    sections: dict[str, list[str]] = {"Functions": [], "Classes": [], "Exceptions": []}
    results = {}
    for name, value in public.items():
        if inspect.isclass(value):
            section = "Exceptions" if issubclass(value, Exception) else "Classes"
        else:
            section = "Functions"
            for word in re.findall(r"\w+", str(inspect.signature(value).return_annotation)):
                result = inspect.unwrap(value).__globals__.get(word)
                ours = inspect.isclass(result) and result.__module__.startswith("apwen_sym.")
                if ours and result not in public.values():
                    results[word] = f"{result.__module__}.{result.__name__}"
        sections[section].append(f"apwen_sym.{name}")
    sections["Other results of the functions"] = [results[name] for name in sorted(results)]
    return _API + "".join(
        f"\n## {heading}\n" + "".join(f"\n::: {path}\n" for path in paths)
        for heading, paths in sections.items()
    )


class PlainDocstrings(griffe.Extension):
    """Docstrings are plain text with `code` and examples: a star or a bracket is mathematics."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring is not None:
            obj.docstring.value = "\n\n".join(map(_paragraph, obj.docstring.value.split("\n\n")))


def _paragraph(text: str) -> str:
    if text.startswith("    "):
        return text
    prose, prompt, example = text.partition(">>>")
    prose = re.sub(r"(`[^`]*`)|[\\*_\[\]<>$]", lambda found: found[1] or f"\\{found[0]}", prose)
    return f"{prose}\n```pycon\n{prompt}{example}\n```" if prompt else prose


if __name__ == "__main__":
    sys.exit("\n".join(build(ROOT, Path(sys.argv[1]))) or 0)
