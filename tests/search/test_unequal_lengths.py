"""Searches and the census at unequal lengths, and the listing of every substitution."""

from itertools import permutations, product
from pathlib import Path

import pytest

from apwen_sym import InputError, check_certificate, take_census
from apwen_sym import search_substitutions as search

PAGE = Path(__file__).parents[2] / "docs" / "census.md"


def numbered(found):
    letters = list(found.substitution)
    images = tuple(tuple(map(letters.index, image)) for image in found.substitution.values())
    return images, tuple(found.sequence.images[a][0] for a in letters)


def least_renaming(images, coding):
    orders = ((0, *rest) for rest in permutations(range(1, len(images))))
    return min(
        (tuple(tuple(map(order.index, images[a])) for a in order), tuple(coding[a] for a in order))
        for order in orders
    )


@pytest.fixture(scope="module")
def survivors(brute_force):
    """On bits and 3 letters, by their lengths up to 3."""
    choices = product((2, 3), (1, 2, 3), (1, 2, 3))
    return {lengths: list(brute_force.survivors("01", lengths)) for lengths in choices}


def test_every_substitution_is_listed_once_up_to_names(survivors):
    lengths = [range(1, 4)] * 3
    result = search("01", lengths=lengths, every_substitution=True).run()
    expected = {least_renaming(*x[:2]) for group in survivors.values() for x in group}
    assert sorted(least_renaming(*numbered(f)) for f in result.sequences) == sorted(expected)
    assert len(expected) > len(search("01", lengths=lengths).run().sequences)
    assert result.summary().startswith(f"complete: {len(expected)} substitutions")


def test_under_a_given_coding_the_names_count(survivors):
    question = search("01", max_length=3, coding="a->1,b->0,c->1", every_substitution=True)
    expected = [x[:2] for group in survivors.values() for x in group if x[1] == (1, 0, 1)]
    assert sorted(map(numbered, question.run(cubes=2).sequences)) == sorted(expected)


def test_on_two_letters_a_power_is_listed_too():
    assert len(search("01", length=range(2, 9), every_substitution=True).run().sequences) == 3


def test_a_ledger_of_sequences_is_not_taken_for_one_of_substitutions(tmp_path):
    search("01", lengths=(3, 3, 3)).run(ledger=tmp_path / "ledger")
    with pytest.raises(InputError, match="different search"):
        search("01", lengths=(3, 3, 3), every_substitution=True).run(ledger=tmp_path / "ledger")


def test_the_whole_answer_is_proved_and_certified(apwen, tmp_path):
    options = ["--alphabet", "01", "--lengths", "2,3,1,3", "--every-substitution", "--json"]
    answer = apwen("search", *options, "--certificate", tmp_path / "proof").json
    assert {entry["verdict"] for entry in answer["sequences"]} == {"proved"}
    assert '"cuts"' in (tmp_path / "proof").read_text(encoding="utf-8")
    assert "not that of substitutions" in answer["notes"][-1]
    assert check_certificate(tmp_path / "proof").claim.startswith("exactly")


def test_the_census_matches_brute_force_and_the_page(survivors):
    counts = [
        c.count for c in take_census(3, range(2, 4), non_constant=True).cells if c.alphabet == "01"
    ]
    published = PAGE.read_text(encoding="utf-8").partition("## Unequal")[2]
    for k, count in enumerate(counts, 2):
        groups = (x for lengths, x in survivors.items() if min(lengths) < max(lengths) <= k)
        assert count == len({terms for group in groups for _, _, terms in group})
        assert f"| k = {k} | {count} " in published
    assert take_census(3, 3, non_constant=True).cells[0].count == counts[1]


def test_a_find_without_a_proof_leaves_its_cell_open(no_hidden_automata):
    census = take_census(3, 3, non_constant=True)
    assert not census.cells[0].complete
    assert "no automaton was found" in census.notes[0]


def test_a_report_keeps_its_part_on_the_other_lengths(apwen, tmp_path):
    page, texts = tmp_path / "page.md", []
    for options in ["--non-constant"], [], ["--non-constant"]:
        apwen("census", "--letters", 3, "--length", 2, *options, "--report", page)
        texts.append(page.read_text(encoding="utf-8"))
    assert [text.count("## Unequal lengths") for text in texts] == [1, 1, 1]
    assert [text.count("## Counts") for text in texts] == [0, 1, 1]
