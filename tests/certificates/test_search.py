"""The certificate of a complete search."""

import json
import random
import re
import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from apwen_sym import CertificateError, InputError
from apwen_sym import search_substitutions as search
from apwen_sym.certificates.search import trees as checker
from apwen_sym.certificates.search.trees import replay
from apwen_sym.errors import GrowthError
from apwen_sym.search import certify
from apwen_sym.search.ledger import _checksum


def certificate(alphabet, **question):
    with TemporaryDirectory() as folder:
        result = search(alphabet, **question).run(certificate=Path(folder, "proof.json"))
        assert result.certificate_file, result.notes
        return Path(result.certificate_file).read_text(encoding="utf-8")


def count(text):
    """The number of sequences that the certificate proves, or None if it is rejected."""
    try:
        claim = replay(text if isinstance(text, str) else json.dumps(text))
    except CertificateError:
        return None
    return int(re.search(r"exactly (\d+)|no sequence", claim)[1] or 0)


SMALL = {
    "two": ("pm1", {"max_length": 3}),
    "three": ("01", {"letters": 3, "length": 2}),
    "unequal": ("01", {"lengths": (3, 1, 2)}),
    "constrained": ("pm1", {"length": 5, "avoid": "++++"}),
}


@cache
def small(name):
    return certificate(SMALL[name][0], **SMALL[name][1])


def test_the_claim_is_given_in_full():
    assert replay(certificate("pm1", length=range(2, 4), prefix="+-")).splitlines() == [
        "exactly 2 sequences that start with 1 and obey the ±1 criterion for all n (by Theorem "
        "1.1, apwenian) come from a fixed point of σ that starts with +, where σ is on the letters "
        "+, -, which all occur, with equal image lengths 2..3, 2..3; the sequence starts with +-",
        "  +->+-,-->-+",
        "  +->+--,-->-++",
    ]


def test_a_stored_certificate():
    text = (Path(__file__).parents[1] / "stored" / "search-1.json").read_text(encoding="utf-8")
    assert count(text) == 7
    assert "undecided" in replay(text)


@pytest.mark.parametrize(
    ("alphabet", "question", "expected"),
    [
        # N_p from the paper's table and Theorem 1.4, and period-doubling alone on bits.
        *(("pm1", {"length": p}, n) for p, n in [(7, 0), (15, 16), (64, 1), (99, 128), (100, 0)]),
        ("01", {"length": range(2, 101)}, 1),
        ("01", {"lengths": (range(98, 101), range(101))}, 0),
        ("pm1", {"lengths": (range(3), range(101)), "non_constant": True}, 0),
        # Thue-Morse in the bases 4 and 8, of which neither is a power of the other.
        ("pm1", {"length": range(4, 9, 4)}, 1),
        # The census, which its own test confirms by brute force.
        ("01", {"letters": 5, "length": 2}, 86),
        ("pm1", {"letters": 5, "length": 2}, 92),
    ],
)
def test_known_counts(alphabet, question, expected):
    assert count(certificate(alphabet, **question)) == expected


def test_a_long_prefix_picks_one_of_billions():
    prefix = next(iter(search("pm1", length=255))).sequence.prefix(255)
    assert count(certificate("pm1", length=255, prefix=prefix, type_two=True)) == 1


CONSTRAINED = [
    ("pm1", {"length": 9}, {"prefix": "++"}),
    ("pm1", {"length": 3}, {"prefix": "++-++---+++-++---+--+--+++-++---+"}),
    ("pm1", {"length": range(2, 6)}, {"avoid": "+++"}),
    ("pm1", {"length": range(2, 6)}, {"palindromic": True}),
    ("pm1", {"length": range(2, 6)}, {"images": {1: "+-???"}}),
    ("pm1", {"length": range(2, 6)}, {"counts": {(1, -1): range(2, 4)}}),
    ("01", {"letters": 3, "length": 2}, {"primitive": True}),
    ("01", {"letters": 3, "length": 2}, {"prefix": "11"}),
    ("01", {"letters": 3, "length": 2}, {"avoid": "0" * 40}),
    ("01", {"letters": 3, "length": 2}, {"images": {"c": "cc"}}),
    ("01", {"letters": 3, "length": 2}, {"counts": {("b", "c"): 0, ("a", "c"): 0}}),
    ("pm1", {"letters": 4, "length": 2}, {"palindromic": True}),
    ("01", {"coding": "x->1,yy->1,7->0", "length": 2}, {"primitive": True}),
]


@pytest.mark.parametrize(("alphabet", "family", "constraints"), CONSTRAINED)
@pytest.mark.filterwarnings("ignore:the constraints alone")
def test_a_constraint_is_part_of_the_claim(alphabet, family, constraints):
    """Z3 gives the counts. Neither certificate passes for the other's question."""
    texts = [json.loads(certificate(alphabet, **family, **x)) for x in ({}, constraints)]
    counts = [len(list(search(alphabet, **family, **x, engine="z3"))) for x in ({}, constraints)]
    assert list(map(count, texts)) == counts
    assert counts[0] > counts[1]
    assert count(texts[0] | {"constraints": texts[1]["constraints"]}) is None
    assert count(texts[1] | {"constraints": []}) is None


@pytest.mark.parametrize("name", SMALL)
def test_a_dropped_solution_is_rejected(name):
    """Whatever takes the place of its leaves."""
    data = json.loads(small(name))
    total = len(data["sequences"])
    covers = ["", "cancel", "lacks", "breaks:0", "next cancel cancel", "cell:0:1 cancel cancel"]
    covers += [f"is:{j}" for j in range(total)] + [f"fails:{n}" for n in range(8)]
    for j in range(total):
        for cover in covers:

            def mend(leaf, j=j, cover=cover):
                return cover if int(leaf[1]) == j else f"is:{int(leaf[1]) - (int(leaf[1]) > j)}"

            rest = data["sequences"][:j] + data["sequences"][j + 1 :]
            mended = {key: re.sub(r"is:(\d+)", mend, x) for key, x in data["trees"].items()}
            assert count(data | {"sequences": rest, "trees": mended}) is None


@pytest.mark.parametrize("name", SMALL)
def test_a_truncated_file_is_rejected(name):
    text = small(name).rstrip()
    assert {count(text[:end]) for end in range(len(text))} == {None}
    data = json.loads(text)
    for key, tree in data["trees"].items():
        steps = tree.split()
        for kept in steps[:-1], steps[1:], steps[: len(steps) // 2], [*steps, "cancel"]:
            assert count(data | {"trees": data["trees"] | {key: " ".join(kept)}}) is None
        assert count(data | {"trees": {k: x for k, x in data["trees"].items() if k != key}}) is None


@pytest.mark.parametrize("name", SMALL)
def test_no_altered_file_proves_a_false_count(name):
    """A few alterations leave a proof: another index may fail too, or a constraint be as good."""
    text, chance, rejected = small(name), random.Random(11), 0
    expected, words = count(text), list(re.finditer(r"-?\d+|[a-z]{2,}", text))
    others = ["0", "1", "2", "-1", "7", "10" * 30, "1.0", "true", "false", "null", "[]", "{}", '""']
    others += ["next", "cancel", "lacks", "fails", "breaks", "is", "cell"]
    for _ in range(400):
        word = chance.choice(words)
        other = chance.choice([x for x in others if x != word[0]])
        altered = text[: word.start()] + other + text[word.end() :]
        if count(altered) is None:
            rejected += 1
        else:
            assert count(altered) == expected or "undecided" in replay(altered), altered
    assert rejected > 380


THUE_MORSE = {"rules": [[0, 1, 1, 0], [1, 0, 0, 1]], "coding": [1, -1], "proved": True}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "newer apwen"),
        ({"alphabet": "01"}, "wrong form"),
        ({"lengths": [[2, 5, 1], [2, 5, 1]]}, "one tree for each"),
        ({"unequal": True}, "one tree for each"),
        ({"letters": ["+", "- and all others"]}, "wrong form"),
        ({"comment": "trust me"}, "fields must be"),
        ({"extra": THUE_MORSE}, "listed twice"),
        ({"extra": THUE_MORSE | {"rules": [[0, 1], [0, 0]]}}, "breaks the criterion"),
        (
            {"extra": THUE_MORSE | {"rules": [[0, 0, 1, 0, 0], [1, 1, 0, 1, 1]]}},
            "not in the family",
        ),
        ({"extra": THUE_MORSE | {"rules": [[1, 0], [0, 1]]}}, "not in the family"),
    ],
)
def test_the_reason_is_given(change, message):
    data, change = json.loads(certificate("pm1", length=range(2, 5))), dict(change)
    data["sequences"] += [change.pop("extra")] if "extra" in change else []
    with pytest.raises(CertificateError, match=message):
        replay(json.dumps(data | change))


def test_an_undecided_sequence_cannot_be_called_proved(no_hidden_automata):
    text = certificate("01", lengths=(3, 1, 2))
    assert "undecided, up to the names of their letters: 1" in replay(text)
    assert count(text.replace('"proved":false', '"proved":true')) is None


def test_each_passage_is_needed_and_is_replayed():
    data = json.loads(certificate("01", letters=3, max_length=3, non_constant=True))
    passages = data["passages"]
    assert (data["version"], json.loads(small("three"))["version"]) == (2, 1)
    assert all(entry["proved"] for entry in data["sequences"])
    assert len(passages) > 1
    for i, passage in enumerate(passages):
        others = passages[:i] + passages[i + 1 :]
        assert count(data | {"passages": others}) is None
        # A true proof, but of another substitution.
        borrowed = others[0] | {"rules": passage["rules"], "coding": passage["coding"]}
        assert count(data | {"passages": [*others, borrowed]}) is None


def test_a_small_file_cannot_ask_for_endless_work():
    data = json.loads(small("unequal"))
    with pytest.raises(GrowthError, match="more work"):
        replay(json.dumps(data | {"trees": {"3,1,2": f"fails:{10**30}"}}))
    data = json.loads(certificate("pm1", length=7))
    for step in "next ", "cell:0:1 ":
        assert count(data | {"trees": {"7,7": step * 10**5}}) is None


@pytest.mark.parametrize(
    ("question", "options", "reason"),
    [
        ({"length": 3, "where": lambda u: u.term(1, 1)}, {}, "`where`"),
        ({"length": 3}, {"limit": 1}, "not complete"),
        ({"lengths": (10**30, 7)}, {}, "lengths up to 2,000.*Conjecture 7.2"),
        ({"max_length": 300, "non_constant": True}, {}, "40,000 choices"),
        ({"max_length": 150, "non_constant": True}, {}, "add up to"),
        ({"letters": 7, "length": 2, "prefix": "+++"}, {"cubes": 1}, "at most 6 letters"),
    ],
)
def test_where_there_is_none_the_answer_says_why(question, options, reason, tmp_path):
    result = search("pm1", **question).run(certificate=tmp_path / "proof", **options)
    assert (tmp_path / "proof").exists() is False
    assert (result.certificate_file, result.to_json()["certificate"]) == (None, None)
    assert re.search(f"no certificate.*{reason}", str(result))


def test_a_tree_past_its_limits(tmp_path, monkeypatch):
    for module, name in (
        (certify, "MAX_STEPS"),
        (certify, "MAX_SUBSTITUTIONS"),
        (checker, "MAX_WORK"),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(module, name, 3)
            result = search("pm1", length=9).run(certificate=tmp_path / "proof")
        assert (result.complete, result.certificate_file) == (True, None)
        assert "no certificate" in result.notes[0]


def test_a_ledger_that_lost_a_solution_gets_no_certificate(tmp_path):
    search("pm1", length=3).run(ledger=tmp_path / "ledger")
    with closing(sqlite3.connect(tmp_path / "ledger", isolation_level=None)) as database:
        ((key,),) = database.execute("SELECT key FROM tasks")
        row = "[[],0,0]", _checksum(key, "[[],0,0]")
        database.execute("UPDATE tasks SET outcome = ?, checksum = ?", row)
    with pytest.raises(AssertionError, match="missed"):
        search("pm1", length=3).run(ledger=tmp_path / "ledger", certificate=tmp_path / "proof")
    assert not (tmp_path / "proof").exists()


def test_a_bad_place_is_refused_at_once(tmp_path):
    for place in tmp_path, True, "", tmp_path / "ledger":
        with pytest.raises(InputError, match="certificate"):
            search("pm1", length=255).run(certificate=place, ledger=tmp_path / "ledger")


@pytest.mark.parametrize(
    ("question", "said"),
    [
        # This admits a->a,b->bac,c->bab, which fixes period-doubling without growing from a.
        (
            {"coding": "a->1,b->0,c->1", "lengths": (range(1, 3), 3, 3), "images": {"a": "a"}},
            "; σ(a) has length 2 or more; σ(a) is a",
        ),
        ({"letters": 3, "max_length": 2}, "on 3 or more letters σ(a) has length 2 or more"),
        ({"max_length": 2}, "; the images are not all of length 1"),
        ({"lengths": (range(3), range(3))}, "; the images are not all of length 0;"),
        ({"max_length": 2, "non_constant": True}, "lengths 1..2, 1..2 (not all equal)"),
    ],
)
def test_the_claim_names_the_lengths_that_it_leaves_out(question, said, tmp_path):
    result = search("01", **question).run(certificate=tmp_path / "proof")
    assert said in replay((tmp_path / "proof").read_text(encoding="utf-8"))
    assert ("2 or more" in said) == ("2 or more" in str(result))


def test_no_claim_is_made_of_an_empty_image_on_three_letters(tmp_path):
    search("01", lengths=(2, 2, 2)).run(certificate=tmp_path / "proof")
    data = json.loads((tmp_path / "proof").read_text(encoding="utf-8"))
    data |= {"lengths": [[3, 3, 1], [3, 3, 1], [0, 0, 1]], "sequences": [], "trees": {}}
    assert replay(json.dumps(data)).endswith("; no image is empty")
