"""The manual as a site, and the pictures and the table that its pages show."""

import importlib.util
import json
import re
import runpy
import shutil
from pathlib import Path

import pytest

import apwen_sym

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = ["index.html"]
PAGES += [page.relative_to(DOCS).with_suffix(".html").as_posix() for page in DOCS.rglob("*.md")]


@pytest.fixture(scope="module")
def builder():
    spec = importlib.util.spec_from_file_location("build_site", DOCS / "tools" / "build_site.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


@pytest.fixture(scope="module")
def site(builder, tmp_path_factory):
    """The text of each built page, and of the index for searching, by path."""
    folder = tmp_path_factory.mktemp("site")
    assert not (faults := builder.build(ROOT, folder)), "\n".join(faults)
    files = [*folder.rglob("*.html"), folder / "search.json"]
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in files}


def prose(page):
    article = page[page.index("<article") : page.index("</article>")]
    return re.sub(r"<(pre|code|math)\b.*?</\1>", "", article, flags=re.S)


def test_every_public_name_is_in_the_api_reference_with_its_example(site):
    entries = dict(
        re.findall(r'<h3 id="apwen_sym\.(\w+)"(.*?)(?=<h[23] |\Z)', site["api.html"], re.S)
    )
    assert sorted(entries) == sorted(apwen_sym.__all__)
    assert [name for name, entry in entries.items() if "&gt;&gt;&gt;" not in entry] == []
    assert ">>>" not in prose(site["api.html"]).replace("&gt;", ">")
    assert "<em>" not in prose(site["api.html"])


def test_every_page_can_be_searched(site):
    entries = json.loads(site["search.json"])["items"]
    assert {entry["location"].split("#")[0] for entry in entries} == {*PAGES, "api.html"}


def test_every_page_is_in_the_navigation(site):
    links = re.findall(r'<a href="(?:\./)?([^"#]+)" class="md-nav__link', site["index.html"])
    assert set(links) == {*PAGES, "api.html"}


def test_mathematics_is_typeset(site):
    assert any("<mtable" in site[page] for page in PAGES)
    assert [page for page in PAGES if "$" in prose(site[page])] == []


def test_no_page_asks_another_host_for_anything(site):
    for page in [*PAGES, "api.html"]:
        assert not re.search(r'<(script|link|img)\b[^>]*"(https?:)?//', site[page]), page
        # The theme would fetch a script to draw it.
        assert 'class="mermaid"' not in site[page], page


def test_the_graph_of_statements_keeps_every_box_and_arrow(site):
    source = (DOCS / "lemmas.md").read_text(encoding="utf-8")
    graph = source.partition("```mermaid")[2].partition("```")[0]
    box = r'<span class="box"[^>]*>(.*?)</span>'
    assert set(re.findall(box, site["lemmas.html"])) == set(graph.split('"')[1::2])
    rows = re.findall(
        r"<div>(<span class=\"box.*?)</div><div>→</div><div>(.*?)</div>", site["lemmas.html"]
    )
    arrows = [
        (tail.split(":")[0], re.findall(box, head)[0].split(":")[0])
        for tails, head in rows
        for tail in re.findall(box, tails)
    ]
    assert len(arrows) == graph.count("-->")
    assert ("theorem-1.5", "theorem-1.1") in arrows


def test_lists_and_tables_are_not_left_as_text(site):
    # GitHub is more lenient than Zensical about the blank line before one, and about indentation.
    for page in PAGES:
        assert not re.findall(r"^\s*(?:[-*] |\d\. |\|).*", prose(site[page]), re.M), page


def test_each_fault_in_a_page_fails_the_build(builder, tmp_path, monkeypatch):
    monkeypatch.setattr(builder, "api_page", lambda: "# Python API")
    shutil.copytree(DOCS / "tools", tmp_path / "docs" / "tools")
    (tmp_path / "README.md").write_text("# Home\n\n## Manual\n\n| Guide | [a](docs/guide/a.md) |")
    (tmp_path / "docs" / "b.md").write_text("# B")
    (tmp_path / "docs" / "guide").mkdir()
    links = "[a](../index.md#nowhere), [b](nowhere.md), ![c](nowhere.png)"
    formulas = [r"\nosuch{x}", r"\frac{x", "x_1_2"]
    text = f"# A\n\n{links}, ${'$, $'.join(formulas)}$, $x_1$"
    (tmp_path / "docs" / "guide" / "a.md").write_text(text)
    omitted, broken, *unset = builder.build(tmp_path, tmp_path / "site")
    assert omitted.startswith("b.md: not in the table")
    assert all(f"{target} does not exist" in broken for target in ("anchor", "page", "image"))
    assert unset == [f"guide/a.md: cannot typeset {formula}" for formula in formulas]
    assert not (tmp_path / "site").exists()


def test_the_script_draws_every_figure_that_a_page_shows(tmp_path):
    runpy.run_path(DOCS / "tools" / "draw_figures.py")["main"](tmp_path)
    pages = "".join(page.read_text(encoding="utf-8") for page in DOCS.rglob("*.md"))
    drawn = {path.name for path in tmp_path.iterdir()}
    assert drawn == set(re.findall(r"[(/]figures/(.+?)\)", pages))
    assert drawn == {path.name for path in (DOCS / "figures").iterdir()}


def test_the_closure_in_the_guide_is_that_of_period_doubling():
    text = (DOCS / "guide" / "check.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([A-C]).*? \| (.+?) \| (.+?) \| ([A-C]) \| ([A-C]) \|", text, re.M)
    table = {name: (f"{near}, {far}", after) for name, near, far, *after in rows}
    # Term n is 1 exactly when n + 1 has an even number of factors 2.
    c = [(m & -m).bit_length() % 2 for m in range(1, 500)]
    for n in range(200):
        window = "A"
        for digit in f"{n:b}":
            window = table[window][1][int(digit)]
        assert table[window][0] == ", ".join(map(str, c[n : n + 2] + c[2 * n : 2 * n + 3]))
