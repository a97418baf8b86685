"""The manual as a site, and the pictures and the table that its pages show."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import apwen_sym

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def build(root, site):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", site]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    return folder, build(ROOT, folder)


@pytest.fixture(scope="module")
def site(built):
    """The text of each built page, and of the index for searching."""
    folder, _ = built
    files = [*folder.glob("*.html"), folder / "search" / "search_index.json"]
    return {path.stem: path.read_text(encoding="utf-8") for path in files}


def prose(page):
    article = page[page.index("<article") : page.index("</article>")]
    return re.sub(r"<(pre|code|math)\b.*?</\1>", "", article, flags=re.S)


def test_the_build_has_no_warning(built):
    _, outcome = built
    assert outcome.returncode == 0, outcome.stderr


def test_every_public_name_is_in_the_api_reference_with_its_example(site):
    entries = dict(re.findall(r'<h3 id="apwen_sym\.(\w+)"(.*?)(?=<h[23] |\Z)', site["api"], re.S))
    assert sorted(entries) == sorted(apwen_sym.__all__)
    assert [name for name, entry in entries.items() if "&gt;&gt;&gt;" not in entry] == []
    assert ">>>" not in prose(site["api"]).replace("&gt;", ">")
    assert "<em>" not in prose(site["api"])


def test_every_page_can_be_searched(site):
    indexed = {
        entry["location"].split("#")[0] for entry in json.loads(site["search_index"])["docs"]
    }
    assert indexed == {
        "index.html",
        "api.html",
        *(page.relative_to(DOCS).with_suffix(".html").as_posix() for page in DOCS.rglob("*.md")),
    }


def test_mathematics_is_typeset_with_no_script_from_elsewhere(site):
    assert "<mtable" in site["background"]
    for page in DOCS.glob("*.md"):
        assert "$" not in prose(site[page.stem]), page.name
        assert not re.search(r'<(script|link|img)\b[^>]*"(https?:)?//', site[page.stem]), page.name


def test_lists_and_tables_are_not_left_as_text(site):
    # GitHub is more lenient than MkDocs about the blank line before one, and about indentation.
    for page in DOCS.glob("*.md"):
        assert not re.findall(r"^\s*(?:[-*] |\d\. |\|).*", prose(site[page.stem]), re.M), page.name


def test_a_fault_in_a_page_fails_the_build(tmp_path):
    shutil.copytree(DOCS / "tools", tmp_path / "docs" / "tools")
    (tmp_path / "README.md").write_text(r"[a](docs/reference.md#nowhere) and $\nosuch{x}$")
    (tmp_path / "docs" / "reference.md").write_text("# Python")
    settings = f"INHERIT: {ROOT / 'mkdocs.yml'}\nnav: [index.md, api.md]\nplugins: []\nwatch: []"
    (tmp_path / "mkdocs.yml").write_text(settings)
    built = build(tmp_path, tmp_path / "site")
    assert built.returncode == 1
    assert "3 warnings" in built.stdout + built.stderr
    assert all(fault in built.stderr for fault in ("#nowhere", r"\nosuch", "- reference.md"))


def test_the_script_draws_every_figure_that_a_page_shows(tmp_path):
    runpy.run_path(DOCS / "tools" / "draw_figures.py")["main"](tmp_path)
    pages = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    drawn = {path.name for path in tmp_path.iterdir()}
    assert drawn == set(re.findall(r"\(figures/(.+?)\)", pages))
    assert drawn == {path.name for path in (DOCS / "figures").iterdir()}


def test_the_closure_in_the_background_is_that_of_period_doubling():
    text = (DOCS / "background.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([A-C]).*? \| (.+?) \| (.+?) \| ([A-C]) \| ([A-C]) \|", text, re.M)
    table = {name: (f"{near}, {far}", after) for name, near, far, *after in rows}
    # Term n is 1 exactly when n + 1 has an even number of factors 2.
    c = [(m & -m).bit_length() % 2 for m in range(1, 500)]
    for n in range(200):
        window = "A"
        for digit in f"{n:b}":
            window = table[window][1][int(digit)]
        assert table[window][0] == ", ".join(map(str, c[n : n + 2] + c[2 * n : 2 * n + 3]))
