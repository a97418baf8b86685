import re
from pathlib import Path

import pytest

from apwen_sym import MorphicSequence, check, take_census
from apwen_sym.formats.census import census_page

PAGE = Path(__file__).parents[2] / "docs" / "census.md"


def counts_on(page):
    """The complete cells of a page's two tables of counts."""
    counts, alphabet = {}, None
    for line in page.partition("## Counts")[2].partition("##")[0].splitlines():
        name, *entries = (x.strip() for x in line.strip("|").split("|"))
        alphabet = {"0-1": "01", "±1": "pm1"}.get(name, alphabet)
        for m, entry in enumerate(entries, 2):
            if name.startswith("k = ") and re.fullmatch(r"[0-9,]+", entry):
                counts[alphabet, m, int(name[4:])] = int(entry.replace(",", ""))
    return counts


@pytest.mark.parametrize(("letters", "k", "terms"), [(5, 2, 300), (4, 3, 600), (3, 4, 600)])
def test_cells_match_brute_force_and_the_page(letters, k, terms, brute_force):
    published = counts_on(PAGE.read_text(encoding="utf-8"))
    census = take_census(letters, k)
    assert census.complete
    for cell in census.cells:
        expected = len(brute_force.automatic(cell.alphabet, cell.letters, k, terms))
        assert cell.count == expected == published[cell.alphabet, cell.letters, k]


def test_the_examples_on_the_page_are_apwenian_and_differ():
    text = PAGE.read_text(encoding="utf-8")
    rows = re.findall(r"\| `(\S+)` +\| (?:`(\S+)`)? +\| `(\S+)`", text)
    sequences = [MorphicSequence(rules, coding=coding or None) for rules, coding, _ in rows]
    assert len({tuple(sequence.prefix(5000)) for sequence in sequences}) == len(rows) > 10
    assert all(check(sequence).verdict == "proved" for sequence in sequences)


def test_an_unfinished_cell_is_marked_and_ends_its_row(tmp_path):
    take_census(3, 2, ledger=tmp_path / "ledger")
    census = take_census(5, 2, timeout=1e-9, ledger=tmp_path / "ledger")
    bits = [(c.letters, c.count, c.complete) for c in census.cells if c.alphabet == "01"]
    assert bits == [(2, 1, True), (3, 3, True), (4, 3, False)]
    assert not census.complete
    assert "≥ 3" in census_page(census)
    assert ("01", 4, 2) not in counts_on(census_page(census))
