"""Every check, given a false version of its statement, must refute it."""

from fractions import Fraction
from functools import partial
from math import gcd, prod

import pytest
import z3

from apwen_sym import (
    Alphabet,
    CertificateError,
    Level,
    Substitution,
    named_sequence,
    paper_registry,
)
from apwen_sym.certificates import closure as certificate
from apwen_sym.counting import formulas
from apwen_sym.criteria.terms import first_failure
from apwen_sym.proofs.paper import routes, words
from apwen_sym.proofs.paper import section1 as s1
from apwen_sym.proofs.paper import section2 as s2
from apwen_sym.proofs.paper import section3 as s3
from apwen_sym.proofs.paper import section4 as s4
from apwen_sym.proofs.paper import section5 as s5
from apwen_sym.proofs.paper import section6 as s6
from apwen_sym.proofs.paper import section7 as s7
from apwen_sym.proofs.paper import section8 as s8
from apwen_sym.proofs.symbolic import recurrences
from apwen_sym.sequences.constructions import OddExtension

Q = Level.QUICK
THUE_MORSE_BITS = Substitution("1->10,0->01")


def blind_past(limit):
    """A criterion that is right at first, so that only the long words can expose it."""
    return lambda word, alphabet: first_failure(word[:limit], alphabet)


def without_minus_one(p):
    return formulas.cycles_by_gcds(p) + 1


def leaves_a(step):
    """The negation of "j outside A puts j + step inside it"."""

    def violation(u):
        p = u.length(1)
        pairs = [(j, j + step) for j in range(p) if 0 <= j + step < p]
        return z3.Or([z3.Not(z3.Or(s6.in_a(u, j), s6.in_a(u, k))) for j, k in pairs])

    return violation


FALSIFIED = [
    ("theorem-1.1", lambda: s1.criterion(Alphabet.SIGNS, Q, failure=blind_past(9))),
    ("theorem-1.1", lambda: s1.criterion(Alphabet.SIGNS, Q, failure=blind_past(11))),
    ("theorem-1.2", lambda: s1.theorem_1_2(Q, factor=lambda v: (*v[:-1], -v[-1]))),
    ("theorem-1.3", lambda: s1.theorem_1_3(Q, exponent=Fraction(21, 10))),
    ("theorem-1.4", lambda: s1.theorem_1_4(Q, k=without_minus_one)),
    ("theorem-1.5", lambda: s1.criterion(Alphabet.BITS, Q, failure=blind_past(9))),
    ("theorem-1.5", lambda: s1.criterion(Alphabet.BITS, Q, failure=blind_past(11))),
    ("theorem-1.6", lambda: s4.only_period_doubling(Q, sigma=THUE_MORSE_BITS)),
    ("pade-error", lambda: s1.pade_error(Q, leading=lambda below, above: below / above)),
    ("table-fu-han", lambda: s1.table(s1.FU_HAN | {17: 1}, (-1,))),
    ("table-fu-han", lambda: s1.table_fu_han(Q, values=s1.FU_HAN | {7: 1})),
    ("table-np", lambda: s1.table(s1.N_P | {9: 2}, (1, -1))),
    ("table-np", lambda: s1.table_np(Q, values=s1.N_P | {6: 1})),
    ("jfraction-existence", lambda: s2.jfraction_existence(Q, orders=lambda n: [n])),
    ("heilermann", lambda: s2.heilermann(Q, power=lambda n, i: i + 1)),
    ("approximant-order", lambda: s2.approximant_order(Q, order=lambda n: 2 * n + 1)),
    ("lemma-3.1", lambda: s3.lemma_3_1(Q, identity=lambda f: s3.defect(f) + f.odd())),
    ("lemma-3.2", lambda: s3.lemma_3_2(Q, power=3)),
    ("lemma-3.2", lambda: s3.lemma_3_2_proof(multiplier=lambda f: f**2)),
    ("lemma-3.3", lambda: s3.lemma_3_3(Q, gap=3)),
    ("lemma-3.4", lambda: s3.lemma_3_4(Q, gap=1)),
    ("example-4.1", lambda: s4.example_4_1(sigma=THUE_MORSE_BITS)),
    ("theorem-4.2", lambda: s4.only_period_doubling(Q, sigma=Substitution("1->11,0->10"))),
    (
        "theorem-5.2",
        lambda: s5.theorem_5_2(Q, condition=lambda v: v[1] < 0 < s5.meets_condition(v)),
    ),
    ("remark-5.3", lambda: s5.remark_5_3(Q, count=lambda p: int(p == 2 or p % 4 == 0))),
    ("proposition-5.4", lambda: s5.proposition_5_4(Q, count=lambda p: 2 ** routes.cycle_count(p))),
    ("remark-5.5", lambda: s5.remark_5_5(images=s5.NINE[:3])),
    ("remark-5.5", lambda: s5.remark_5_5(images=s5.NINE[::-1])),
    ("remark-5.5", lambda: s5.remark_5_5(delta=lambda x, y: (x, 1 - x, y, x, x, 1 - y, x, 1 - x))),
    ("proposition-5.6", lambda: s5.proposition_5_6(Q, k=without_minus_one)),
    ("corollary-5.7", lambda: s5.corollary_5_7(Q, hypothesis=lambda prime: True)),
    ("lemma-5.8", lambda: s5.lemma_5_8(Q, combine=lambda a, b: prod((a, b)))),
    ("proposition-5.9", lambda: s5.proposition_5_9(Q, test=lambda p: formulas.mu(p) % 2 == 1)),
    ("remark-5.10", lambda: s5.remark_5_10(Q, count=lambda p: 2 ** formulas.cycles_by_gcds(p))),
    ("theorem-6.1", lambda: s6.theorem_6_1(Q, allowed=s6.is_thue_morse)),
    ("lemma-6.2", lambda: s6.never(Q, s6.scales)),
    ("lemma-6.3", lambda: s6.never(Q, lambda u: z3.Not(s6.end_in_a(u)))),
    ("lemma-6.4", lambda: s6.never(Q, leaves_a(1))),
    ("lemma-6.5", lambda: s6.never(Q, leaves_a(-1))),
    ("proposition-7.1", lambda: s7.proposition_7_1_proof(most=lambda n: 2 * n)),
    ("proposition-7.1", lambda: s7.proposition_7_1(Q, order=4)),
    ("conjecture-7.2", lambda: s7.conjecture_7_2(Q, covers=lambda a, b: gcd(a, b) > 1)),
    ("proposition-7.3", lambda: s7.proposition_7_3(Q, gap=1)),
    ("example-7.4", lambda: s7.example_7_4(Q, c=named_sequence("fibonacci"))),
    ("example-7.4", lambda: s7.example_7_4_proof(c=OddExtension(named_sequence("cantor")))),
    # Each of these words is apwenian, so only its recurrences can object.
    ("example-7.5", lambda: routes.by_automaton(s7.PROJECTED, recurrences.doubled)),
    ("example-7.6", lambda: routes.by_automaton(s7.DOUBLED, recurrences.projected)),
    ("example-4.1", lambda: routes.by_automaton(s6.THUE_MORSE, recurrences.period_doubling)),
    # This one has the recurrences of Example 7.5 too, but is its negative.
    ("example-7.5", lambda: s7.example_7_5_proof(d=s6.THUE_MORSE.under("+->--,-->++"))),
    ("example-7.5", lambda: s7.example_7_5(Q, d=named_sequence("thue-morse"))),
    ("example-7.5", lambda: s7.example_7_5_proof(d=s6.THUE_MORSE.under("+->+++,-->---"))),
    ("example-7.6", lambda: s7.example_7_6(d=named_sequence("rudin-shapiro"))),
    ("example-7.6", lambda: s7.example_7_6(d=s7.DOUBLED)),
    ("cycle-count-totient", lambda: s8.cycle_count_totient(Q, k=without_minus_one)),
    ("plcp", lambda: s8.plcp(Q, perfect=lambda m: m // 2)),
]


@pytest.mark.parametrize("check", [pytest.param(check, id=id) for id, check in FALSIFIED])
def test_a_false_statement_is_refuted_with_a_counterexample(check):
    evidence = check()
    assert evidence.status == "failed"
    assert evidence.counterexample


def test_every_statement_of_the_paper_is_falsified():
    ids = {id for id, _ in FALSIFIED}
    assert ids == set(paper_registry()) - set(s7.CONJECTURE_STEPS)
    assert len(ids) == 40


def test_the_two_routes_of_theorem_1_4_find_odd_cycles_apart(monkeypatch):
    """15 is past the reach of Z3 at this level, so only the formula can object."""
    found = routes.has_odd_length
    monkeypatch.setattr(routes, "has_odd_length", lambda p: p == 15 or found(p))
    assert s1.theorem_1_4(Q).counterexample["p"] == 15


@pytest.mark.parametrize("alphabet", Alphabet)
def test_the_seeded_words_fall_on_both_sides(alphabet):
    bad = map(
        partial(words.first_bad_order, alphabet=alphabet), words.seeded_words(alphabet, 41, 10)
    )
    assert [order is None for order in bad] == [True, False] * 5


@pytest.mark.parametrize(
    "id", ["table-fu-han", "table-np", "remark-5.5", "example-4.1", "example-7.5", "example-7.6"]
)
def test_no_closure_is_taken_without_its_replay(id, monkeypatch):
    def refuse(*_):
        raise CertificateError("refused")

    monkeypatch.setattr(certificate, "verify_windows", refuse)
    with pytest.raises((AssertionError, CertificateError)) as caught:
        paper_registry()[id].proof()
    assert "refused" in f"{caught.value} {caught.value.__context__}"
