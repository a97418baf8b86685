"""Each result of the library as a checked lemma, with its true status and its own statement."""

import dataclasses
import hashlib
import io
import json
import pickle
import re

import pytest
import z3

import apwen_sym as ap
from apwen_sym.proofs.coq import driver
from apwen_sym.search.finds import lazily

DOUBLING = "1->10,0->11"
CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430]


def signs(n):
    return (-1) ** n.bit_count()


def few_or_many(ones):
    """Period-doubling meets it from some length on."""
    return z3.Or(z3.AtMost(*ones, 3), z3.AtLeast(*ones, 100))


def search(**options):
    return ap.search_substitutions("pm1", **options)


# The result; its status, what it assumes, and whether it has a certificate; and what it must say.
CASES = {
    "check": (lambda: ap.check(DOUBLING), "proved theorem-1.5 +", "1->10,0->11 .* every n >= 1"),
    "refuted": (lambda: ap.check("paperfolding"), "failed theorem-1.5", "first even at n = 3"),
    "scan": (lambda: ap.check(signs, terms=101), "bounded theorem-1.1", "signs>.* 1 <= n <= 51"),
    "one-term": (lambda: ap.check([1]), "undecided theorem-1.5", "the 1 term"),
    "relabelled": (
        lambda: ap.check("0->01,1->10", alphabet="pm1"),
        "proved theorem-1.1 +",
        r"each 0 is read as \+1",
    ),
    "options": (
        lambda: ap.check("a->ab,b->aa", coding="a->3,b->2", slice="0::1", modulus=2),
        "proved theorem-1.5 +",
        "coded by a->3,b->2, sliced as 0::1, taken modulo 2",
    ),
    "late": (lambda: ap.check(signs, timeout=1e-9), "undecided", ""),
    "pattern": (
        lambda: ap.hankel_pattern("catalan", shift=2),
        "proved han-hfraction +",
        r"i\+j\+2.* H_n = n \+ 1",
    ),
    "fit": (lambda: ap.hankel_pattern(CATALAN), "bounded", "Conjecture, checked only to order 5"),
    "no-pattern": (lambda: ap.hankel_pattern("thue-morse", orders=30), "undecided", ""),
    "wall": (lambda: ap.number_wall(DOUBLING, 2, orders=8), "proved frame-theorem +", "unbounded"),
    "corner": (
        lambda: ap.number_wall([1, 0, 0, 1, 1, 0, 1], 2),
        "bounded frame-theorem",
        "the 7 terms determine.* length 2",
    ),
    "exponent": (
        lambda: ap.irrationality_exponent("product:1+2x+x^2;base=3"),
        "proved gap-theorem +",
        "exponent is 12/5",
    ),
    "search": (lambda: search(length=3).run(), "proved theorem-1.1 +", r"exactly 2 .*\+->\+--"),
    "none": (lambda: search(length=7, prefix="++"), "proved theorem-1.1 +", r"\+\+.* no apwenian"),
    "by-theorem": (
        lambda: search(lengths=(2, 3)),
        "proved theorem-1.1 conjecture-7.2 +",
        "no apwenian",
    ),
    "where": (lambda: search(length=3, where=lambda u: []), "proved theorem-1.1", "exactly 2"),
    "coding": (
        lambda: search(length=2, coding="a->1,b->-1,c->1"),
        "proved theorem-1.1 +",
        "coding is a->1,b->-1,c->1",
    ),
    "cut-short": (lambda: search(length=3).run(limit=1), "undecided", ""),
    "vacuous": (lambda: search(length=3, prefix="++", avoid="++"), "undecided", ""),
    "found": (lambda: next(iter(search(length=2))), "proved theorem-1.1 +", r"\+->\+-,-->-\+"),
    "words": (lambda: ap.longest_words("01", avoid=["00", "111"]), "proved", "111.* length 10"),
    "words-where": (lambda: ap.longest_words("01", 40, where=few_or_many), "bounded", "Conjecture"),
    "no-words": (lambda: ap.longest_words("01", prefix="11", avoid="11"), "undecided", ""),
    "late-guess": (lambda: ap.guess("catalan", timeout=1e-9), "undecided", ""),
    "zeros": (
        lambda: ap.hankel_pattern([*CATALAN, 4862, 16796, 58786, 208012], shift=-1),
        "bounded",
        "1 zero put in front",
    ),
    "entry": (
        lambda: ap.check("%S A000001 1,1,0,1,0,0,0,1,0\n%F A000001 G.f.: A(x) = 1 + x*A(x^2).\n"),
        "proved theorem-1.5 +",
        r"given sequence is equation:.*, from a formula in an OEIS entry",
    ),
    "every": (
        lambda: search(length=range(2, 5), every_substitution=True),
        "proved theorem-1.1 +",
        "exactly 4 apwenian substitutions.* not that of substitutions",
    ),
    "long-words": (lambda: ap.longest_words("01", 20), "undecided", ""),
    "census": (lambda: ap.take_census(3, 2), "proved theorem-1.5 theorem-1.1", "3, k = 2: 3"),
    "equation": (lambda: ap.minimal_equation("paperfolding", 2), "proved +", "has degree 2"),
    "guess": (lambda: ap.guess(CATALAN), "bounded", r"x\*f\^2-f\+1.* first 9 terms"),
    "no-guess": (lambda: ap.guess([2, 3, 5, 7, 11, 13]), "undecided", ""),
    "identity": (lambda: ap.check_identity("1/(1-x) = 1/(1+x)", 9, modulus=2), "bounded", "ulo 2"),
    "unequal": (lambda: ap.check_identity("1/(1-x) = 1/(1+x)", 9, modulus=3), "failed", "first 1 "),
    "replay": (ap.check_certificate, "proved theorem-1.1 theorem-1.5 +", "Conjecture 7.2"),
    "both": (
        lambda: ap.all_of(ap.check(DOUBLING), ap.hankel_pattern(DOUBLING, 2)),
        "proved han-hfraction theorem-1.5 +",
        "apwenian.* H_n = 1 for all",
    ),
}


def run(proofs, **options):
    lemmas = ap.Registry("Mine", **options)
    for id, proof in proofs.items():
        lemmas.add(id, "W.", proof=proof)
    return ap.verify(registry=lemmas, jobs=1)


def outcome(result):
    evidence = result.evidence
    return " ".join([evidence.status, *evidence.assumes, *"+" * bool(evidence.certificates)])


@pytest.fixture(scope="module")
def report():
    return run({id: proof for id, (proof, _, _) in CASES.items()})


@pytest.mark.parametrize("id", CASES)
def test_status_assumptions_and_statement(report, id):
    _, expected, said = CASES[id]
    assert outcome(report[id]) == expected
    text = " ".join(" ".join(report[id].formal_lines()).split())
    assert re.search(said, text) if said else not text
    assert report[id].rests_on == tuple(sorted(report[id].evidence.assumes))


def test_bounds_that_differ_are_no_proof_of_an_exponent():
    found = ap.irrationality_exponent("product:1+x/2;base=2", orders=20)
    assert found.exponent is None
    result = run({"a": lambda: found})["a"]
    assert outcome(result) == "bounded gap-theorem +"
    assert f"at least {found.lower} and at most {found.upper}" in " ".join(str(result).split())


def test_a_law_that_is_spelled_out_brings_its_assumptions():
    found = ap.hankel_pattern("gf:(1-x-sqrt(1-6*x+x^2))/(2*x)", shift=2)
    assert (found.kind, found.assumes) == ("somos-4", ("han-hfraction", "somos-4"))
    assert ap.all_of(found).assumes == ("genus-0", "han-hfraction", "somos-4")


def test_the_certificates_beside_the_page_are_those_that_it_names(report, tmp_path):
    ap.write_report(report, tmp_path / "my page.md")
    page = (tmp_path / "my page.md").read_text(encoding="utf-8")
    named = re.findall(r"\(my%20page-certificates/(\S+)\), with the SHA-256 sum `(\w+)`", page)
    files = {path.name: path for path in (tmp_path / "my page-certificates").iterdir()}
    assert len(named) == len(files) == 1 + sum("+" in case[1] for case in CASES.values())
    for name, digest in named:
        assert hashlib.sha256(files[name].read_bytes()).hexdigest() == digest
    # A replay is evidence in its turn, and finds the assumptions in the file alone.
    for id in ("pattern", "wall", "exponent", "search"):
        again = ap.all_of(ap.check_certificate(files[f"{id}-1.json"]))
        assert again.status == "proved"
        assert set(again.assumes) >= set(report[id].evidence.assumes)
    assert "No formal statement" not in page
    assert " 0x" not in page
    assert re.search(r"## What is assumed.*### gap-theorem.*no person has refereed", page, re.S)
    assert "apwen verify theorem-1.5 --level standard --coq" in page


def test_a_page_without_certificates_names_none(report, tmp_path):
    ap.write_report(report, tmp_path / "page.md", certificates=False)
    assert [path.name for path in tmp_path.iterdir()] == ["page.md"]
    assert "SHA-256" not in (tmp_path / "page.md").read_text(encoding="utf-8")


def test_a_replay_keeps_a_probable_prime_apart_from_the_ids_that_it_assumes(tmp_path):
    (tmp_path / "c.json").write_text(ap.hankel_pattern("catalan", 2**127 - 1).certificate)
    found = run({"a": lambda: ap.check_certificate(tmp_path / "c.json")})
    assert outcome(found["a"]) == "proved han-hfraction +"
    ap.write_report(found, tmp_path / "page.md")
    assert "strong probable primes" in " ".join((tmp_path / "page.md").read_text("utf-8").split())


def test_a_spoiled_certificate_fails(tmp_path):
    (tmp_path / "c.json").write_text(ap.check(DOUBLING).certificate[:-9])
    assert ap.all_of(ap.check_certificate(tmp_path / "c.json")).status == "failed"


def test_a_find_that_is_left_out_on_its_first_terms_leaves_the_list_bounded(monkeypatch):
    def with_a_twin(*arguments):
        for problem, solution in lazily(*arguments):
            yield from ((problem, solution), (problem, solution._replace(proved=False)))

    monkeypatch.setattr("apwen_sym.search.substitutions.lazily", with_a_twin)
    found = search(length=2).run()
    assert [each.verdict for each in found.sequences] == ["proved"]
    assert "not listed: 1 with no automaton" in str(found)
    assert ap.all_of(found).status == "bounded"


def test_a_long_certificate_is_made_only_on_request(monkeypatch, tmp_path):
    monkeypatch.setattr("apwen_sym.search.substitutions._STEPS_UNASKED", 3)
    unasked = ap.all_of(search(length=3))
    assert (unasked.status, unasked.certificates) == ("proved", ())
    assert "over 3 steps" in unasked.note
    (asked,) = ap.all_of(search(length=3).run(certificate=tmp_path / "c")).certificates
    assert asked.data == (tmp_path / "c").read_bytes()


def test_ordinary_callers_do_not_pay_for_the_statement():
    assert ap.check("a->ab,b->aa", coding=io.StringIO("a->1,b->0")).verdict == "proved"
    asked = []
    ap.check(lambda n: asked.append(n) or 0)
    assert max(asked) < 7
    for result in (ap.check_certificate(), search(length=7).run()):
        assert json.loads(json.dumps(dataclasses.asdict(result)))


def test_values_are_no_evidence():
    result = run({"a": lambda: ap.hankel_determinants("catalan", 3)})["a"]
    assert (result.status, "for_all" in result.summary) == ("failed", True)


@pytest.mark.parametrize("id", ["check", "pattern", "exponent", "search"])
def test_a_result_keeps_its_statement_when_it_is_pickled(report, id):
    evidence = ap.all_of(pickle.loads(pickle.dumps(CASES[id][0]())))
    assert evidence.formal == report[id].evidence.formal


def own_theorem():
    """A paper whose own Theorem 1.5 is proved, and whose Theorem 2 assumes both of that number."""
    lemmas = ap.Registry("Mine")
    given = ap.Evidence("proved", "paper", 1, assumes="theorem-1.5")
    lemmas.add("theorem-1.5", "Mine.", proof=lambda: ap.Evidence("proved", "paper", 1))
    lemmas.add(
        "theorem-2",
        "W.",
        proof=lambda: ap.all_of(given, ap.check(DOUBLING)),
        depends_on="theorem-1.5",
    )
    return lemmas


def test_a_theorem_of_the_user_does_not_stand_in_for_ours():
    result = ap.verify(registry=own_theorem(), jobs=1)["theorem-2"]
    assert set(result.evidence.assumes) == {"theorem-1.5", "apwen:theorem-1.5"}
    assert result.rests_on == ("apwen:theorem-1.5",)


@pytest.mark.parametrize(("failure", "status"), [(None, "proved"), ("no", "undecided")])
def test_coq_settles_what_a_result_assumes(monkeypatch, tmp_path, failure, status):
    proof = driver.Proof(failure, {"File.theorem": "True"}, {})
    monkeypatch.setattr(driver, "require_coq", lambda: None)
    monkeypatch.setattr(driver, "prove", lambda ids, **_: {"theorem-1.5": proof})
    report = ap.verify(registry=own_theorem(), jobs=1, coq=True)
    assert [result.id for result in report] == ["theorem-1.5", "theorem-2", "apwen:theorem-1.5"]
    assert report["theorem-1.5"].evidence.engine == "paper"
    assert (report["theorem-2"].status, not report["theorem-2"].rests_on) == (status, not failure)
    ap.write_report(report, tmp_path / "page.md")
    assert "A 0-1 sequence c is apwenian" in (tmp_path / "page.md").read_text(encoding="utf-8")


def test_a_registry_that_extends_the_paper_can_run_what_is_assumed():
    lemmas = ap.Registry("Mine", extends=ap.paper_registry())
    lemmas.add("a", "W.", proof=lambda: ap.check("catalan", modulus=2))
    report = ap.verify(["a", "lemma-3.1"], registry=lemmas, level="quick", jobs=1)
    assert report["a"].evidence.assumes == ("theorem-1.5", "lemma-3.1")
    assert report["a"].rests_on == ("theorem-1.5",)
