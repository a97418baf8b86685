"""Whole entries of the OEIS, and patterns that are proved for a guess."""

import json
import warnings
from collections import Counter
from math import comb

import pytest

from apwen_sym import check, hankel_determinants, hankel_pattern, read_sequence

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(14)]
SIGNS = [(-1) ** n.bit_count() for n in range(40)]


def entry(terms, *lines, offset=0):
    fields = [("S", ",".join(map(str, terms))), ("N", "A sequence."), *(("F", x) for x in lines)]
    return "\n".join(f"%{key} A999999 {text}" for key, text in [*fields, ("O", f"{offset},1")])


@pytest.mark.parametrize(
    ("line", "offset"),
    [
        ("G.f.: (1-sqrt(1-4*x))/(2*x). - _A. Person_, Jan 02 2003", 0),
        ("G.f.: (1-sqrt(1-4*x))/2.", 1),
        ("G.f.: (1-sqrt(1-4*x))/(2*x).", 1),
        ("G.f.: 1 + x^2*c(x), where c(x) is the g.f. of A000108.", 2),
        ("G.f. A(x) satisfies A(x) = x + A(x)^2.", 1),
        ("a(n+1) = Sum_{k=0..n} a(k)*a(n-k).", 0),
        ("a(1) = 1; a(n) = Sum_{k=1..n-1} a(k)*a(n-k) for n > 1.", 1),
        ("a(n) = Sum_{k=1..n-1} a(k)*a(n-k). - _A. Person_, Jan 02 2003", 1),
        ("Series reversion of x - x^2.", 1),
        ("a(n) ~ 4^n/sqrt(Pi*n^3). G.f.: 2/(1+sqrt(1-4*x)). Cf. A000984.", 0),
        ("G.f.: hypergeom([1/2,1],[2],4*x) = 2/(1+sqrt(1-4*x)).", 0),
    ],
)
def test_a_line_that_gives_the_terms_is_proved_and_quoted(line, offset):
    found = hankel_pattern(entry(CATALAN, line, offset=offset), shift=2)
    assert (found.verdict, found.given, found.at(99)) == ("proved", None, 100)
    assert any(f'about the formula of line 3, "{line}"' in note for note in found.notes)


def test_a_wrong_line_is_named_and_not_used():
    wrong = "G.f.: (1-sqrt(1-4*x))/(2*x) + x^13."
    found = hankel_pattern(entry(CATALAN, wrong))
    assert (found.verdict, found.given) == ("bounded", "equation:x*f^2-f+1")
    (note,) = found.notes
    assert note.startswith(f'line 3, "{wrong}", disagrees')
    assert note.endswith("a(13) = 742901, and not 742900")
    both = hankel_pattern(entry(CATALAN, wrong, "G.f.: 2/(1+sqrt(1-4*x))."))
    assert (both.verdict, both.notes[0], "line 4" in both.notes[1]) == ("proved", note, True)


def test_a_page_and_a_record():
    terms, name = ", ".join(map(str, CATALAN)), "Expansion of 2/(1+sqrt(1-4*x))."
    page = f"A999999 {{}}\n{terms}\nOFFSET\n0,3\nFORMULA\n{{}}\nEXAMPLE\nG.f.: 1/(1-x)."
    record = {"data": terms.replace(" ", ""), "offset": "0,3", "name": "Trees", "formula": [name]}
    for text in page.format(name, ""), page.format("Trees.", name), json.dumps(record):
        found = hankel_pattern(text)
        assert (found.verdict, len(found.notes)) == ("proved", 1)


def test_options_apply_to_the_formula():
    text = entry(CATALAN, "G.f.: (1-sqrt(1-4*x))/2.", offset=1)
    found = hankel_pattern(text, 7, slice="2::1")
    assert (found.verdict, found.period) == ("proved", (2, 3, 4, 5, 6, 0, 1))
    verdict = check(text, modulus=2)
    assert (verdict.verdict, verdict.offset) == ("proved", 1)
    assert "about the formula of line 3" in verdict.notes[0]


def test_check_decides_the_formula_beyond_the_list():
    assert check(entry(SIGNS, "G.f. A(x) satisfies A(x) = (1-x)*A(x^2).")).verdict == "proved"
    late = check(entry([c % 2 for c in CATALAN], "G.f.: 2/(1+sqrt(1-4*x))."))
    assert (late.verdict, "disagrees" in late.notes[0]) == ("bounded", True)
    late = check(entry([1, 1, 0, 1, 0, 0, 0], "G.f.: 1 + x + x^3."))
    assert (late.verdict, late.index) == ("refuted", 3)


@pytest.mark.parametrize(
    "line",
    [
        "a(2n) = a(n), a(2n+1) = -a(n).",
        "a(0) = 1; a(2*n) = a(n); a(2*n+1) = -a(n). Cf. A010060.",
        "G.f.: Product_{k>=0} (1 - x^(2^k)).",
    ],
)
def test_definitions_of_thue_morse(line):
    assert check(entry(SIGNS, "a(n) = (-1)^n.", line)).verdict == "proved"
    assert hankel_pattern(entry(SIGNS, line), 2, coding="1->0,-1->1").verdict == "proved"


def test_a_formula_for_the_term_supplies_more_terms():
    terms = [comb(2 * n, n) for n in range(4)]
    found = hankel_pattern(entry(terms, "a(n) = binomial(2*n-2, n-1).", offset=1))
    assert (found.verdict, found.kind, found.at(30)) == ("bounded", "geometric", 2**29)
    assert found.given == "equation:4*x*f^2-f^2+1;1"
    assert "about the formula of line 3" in found.notes[0]


def test_a_formula_confirms_a_guess_that_the_list_is_too_short_for():
    terms, line = [1, 1, 2, 4, 9, 21, 51], "a(n) = Sum_{k=0..n} binomial(n, 2*k)*A000108(k)."
    assert hankel_pattern(terms).given is None
    found = hankel_pattern(entry(terms, line))
    assert (found.finite, found.given) == (True, "equation:x^2*f^2+x*f-f+1")


def test_a_function_that_is_defined_later_is_not_called_wrong():
    assert not hankel_pattern(entry(CATALAN, "G.f.: Q(0); Q(k) = 1/(1 - x*Q(k+1)).")).notes


def test_other_commands_keep_to_the_listed_terms(apwen):
    text = entry(CATALAN, "G.f.: 2/(1+sqrt(1-4*x)).")
    assert apwen("terms", text, "--json").json["terms"] == CATALAN
    assert apwen("hankel", text, "--json").json["determinants"] == [1] * 7
    run = apwen("pattern", text)
    assert (run.status, run.out[:6], "formula of line 3" in run.out) == (0, "proved", True)


@pytest.mark.parametrize("options", [{}, {"shift": 3}, {"shift": -2}, {"modulus": 3}])
def test_a_list_is_given_and_never_proved(options):
    found = hankel_pattern(CATALAN, **options)
    assert (found.verdict, found.certificate) == ("bounded", None)
    assert found.to_json()["given"] == found.given
    assert "proved for this guessed series" in str(found)
    proved = hankel_pattern(found.given, **options)
    assert (proved.verdict, proved.kind, proved.at(50)) == ("proved", found.kind, found.at(50))


def test_a_long_proof_is_not_made_unasked():
    found = hankel_pattern(read_sequence("equation:f=1+x^2+x*f^2").prefix(30), 1_000_003)
    assert (found.verdict, found.given) == ("bounded", None)
    assert "given up" in found.notes[0]


def test_the_sample_of_entries(shared_data):
    counts = Counter()
    for text in (shared_data / "oeis" / "hankel_entries.txt").read_text().strip().split("\n\n"):
        with warnings.catch_warnings(action="ignore"):
            found, listed = hankel_pattern(text), hankel_determinants(text)
        counts[found.verdict if found.given is None else "given"] += 1
        if found.kind:
            assert [found.at(n + 1) for n in range(len(listed))] == listed, text[:10]
    assert counts["proved"] >= 30
    assert counts["proved"] + counts["given"] >= 40
