"""The slips of a mathematician who is new to Z3 and Python. None may pass without a sign."""

import json
import operator
import random
from functools import partial

import pytest

from apwen_sym import (
    Evidence,
    InputError,
    ProofError,
    Registry,
    Status,
    Theory,
    all_of,
    for_all,
    paper_registry,
    verify,
)
from apwen_sym.proofs.kernel.terms import term


@pytest.fixture
def theory():
    return Theory("test")


def reported(theorem):
    registry = Registry("Test")
    registry.add("claim", "Whatever was typed.", proof=theorem.evidence)
    return verify(registry=registry)


class TestFormalStatement:
    def test_a_refutation_shows_what_it_refutes(self, theory, views):
        d = theory.word("d")
        h = theory.assume("h", lambda n: d(2 * n) != d(n))
        report = reported(theory.prove(theory.goal("g", Theory.FALSE), [h(0)]))
        assert report["claim"].status == "proved"
        assert report["claim"].summary == "as a refutation of its hypotheses"
        for view in views(report):
            assert "h: for all n >= 0, d(2 * n) != d(n)" in view
            assert "on its own: h at n = 0 is false" in view
            assert "a hypothesis contradicts itself" in view
        *_, page, html = views(report)
        assert '["claim: proved<br>see its warning"]:::proved style s0 stroke:#c00' in page
        assert "<br>goal: false<br>" in html

    def test_hypotheses_without_an_example_are_not_outright(self, theory, views):
        f = theory.function("f")
        falls = theory.assume("falls", lambda n: (f(n + 1) < f(n)) & (f(n) >= 0))
        report = reported(theory.prove(theory.goal("g", f(0) >= 1), falls.each(0, 1)))
        assert report["claim"].evidence.formal[0].satisfiable is None
        assert all("not shown to be satisfiable" in view for view in views(report))
        assert "outright" not in str(report)
        assert "claim: proved<br>no example of its hypotheses" in views(report)[2]

    def test_an_example_is_shown_by_its_values(self, theory):
        p = theory.integer("p")
        large = theory.assume("large", p > 2)
        theory.assume("spare", p < 9)
        theory.satisfy("every prime", {"p": 3})
        (formal,) = theory.prove(theory.goal("g", p > 1), [large]).evidence().formal
        assert (formal.satisfiable, formal.remark[-7:]) == (True, "p := 3.")
        assert formal.hypotheses == ("large: p > 2", "spare (not used): p < 9")

    def test_missing_brackets_show(self, theory):
        c, p = theory.word("c"), theory.integer("p")
        assert repr(c(0) & c(1) == c(2)) == "(c(0) and c(1)) iff c(2)"
        assert repr(~c(p).implies(c(0))) == "not (c(p) implies c(0))"
        assert repr(c(0) | c(1) & c(2)) == "c(0) or (c(1) and c(2))"
        assert repr(-p // 2 == p + 1 % p) == "((-p) div 2) = (p + (1 mod p))"

    def test_no_two_things_are_shown_alike(self, theory):
        p, false = theory.integer("p"), theory.word("false", 0)()
        outer = p
        assert repr(theory.goal("a", lambda p: p == outer)) == "a: for all p' >= 0, p' = p"
        assert repr(theory.goal("b", lambda μ, ν: μ == ν)) == "b: for all μ, ν >= 0, μ = ν"
        assert repr(false) == "false'"

    def test_a_variable_is_not_the_constant_of_the_hypotheses(self, theory):
        theory.assume("odd", theory.integer("p") % 2 == 1)
        theorem = theory.prove(theory.goal("g", lambda p: p >= 0))
        assert theorem.formal.goal == "for all p' >= 0, p' >= 0"

    def test_definitions_are_shown_at_any_depth(self, theory):
        f = theory.define("f", lambda f, n: 0)
        g = theory.define("g", lambda g, n: f(n))
        theory.define("spare", lambda h, n: 1)
        zero = theory.every("zero", lambda n: g(n) == 0)
        using = [zero.conversely, f.unfold(zero.witness), g.unfold(zero.witness)]
        assert theory.prove(theory.goal("all", zero.holds), using).formal.definitions == (
            "for all n >= 0, f(n) = 0",
            "for all n >= 0, g(n) = f(n)",
            "zero means: for all n >= 0, g(n) = 0",
        )

    def test_infix_read_by_python_has_the_terms_value(self):
        draw = random.Random(11)

        def made(depth):
            if not depth:
                value = draw.randint(-5, 5)
                return term(value), value
            (a, x), (b, y) = made(depth - 1), made(draw.randrange(depth))
            choices = [operator.add, operator.sub, operator.mul]
            apply = draw.choice(choices + [operator.floordiv, operator.mod] * (y > 0))
            return apply(a, b), apply(x, y)

        for shown, value in (made(4) for _ in range(200)):
            assert eval(repr(shown).replace("div", "//").replace("mod", "%")) == value

    def test_a_deep_term_prints(self, theory):
        assert repr(sum([theory.integer("p")] * 3000)).count("+") == 3000

    def test_a_goal_that_was_assumed(self, theory):
        c = theory.word("c")
        given = theory.assume("given", lambda n: c(n))
        theorem = theory.prove(theory.goal("g", lambda m: c(m)), lambda m: [given(m)])
        assert "warning: the goal only repeats the hypothesis given" in str(reported(theorem))

    def test_evidence_made_by_hand_says_that_it_has_none(self, views):
        registry = Registry("Test")
        registry.add("a", "W.", proof=lambda: Evidence(Status.PROVED, "Z3", 1))
        text, _, page, html = views(verify(registry=registry))
        assert all("No formal statement" in view for view in (text, page, html))


def at_zero(theory, c):
    theory.assume("h", lambda n: c(n) != c(n // 2))


def meant_as_exists(theory, c):
    theory.assume("odd", lambda p: p % 2 == 1)


def together(theory, c):
    theory.assume("start", c(0) & ~c(3))
    theory.assume("next", lambda n: c(n).implies(c(n + 1)))


def far_out(theory, c):
    theory.assume("one", c(1000))
    theory.assume("none", lambda n: ~c(n + 1))


def at_a_constant(theory, c):
    p = theory.integer("p")
    theory.assume("one", (p > 500) & c(p))
    theory.assume("none", lambda n: ~c(n))


def through_a_definition(theory, c):
    t = theory.define("t", lambda t, n: (n == 0) | (t(n // 2) == (n % 2 == 0)), word=True)
    theory.assume("same", lambda n: c(n) == t(n))
    theory.assume("no-pairs", lambda n: c(n) != c(n + 1))


def through_a_witness(theory, c):
    theory.assume("not-all", ~theory.every("all", lambda n: c(n)).holds)
    theory.assume("each", lambda n: c(n))


class TestVacuity:
    @pytest.mark.parametrize(
        "state",
        [
            *(at_zero, meant_as_exists, together, far_out),
            *(at_a_constant, through_a_definition, through_a_witness),
        ],
    )
    def test_contradictory_hypotheses_prove_nothing(self, theory, state):
        state(theory, theory.word("c"))
        evidence = theory.prove(theory.goal("g", lambda n: n >= 0)).evidence()
        assert (evidence.status, evidence.formal[0].satisfiable) == ("undecided", False)
        assert all_of(evidence, Evidence(Status.PROVED, "Z3", 1)).status == "undecided"

    def test_the_instances_are_named(self, theory, views):
        d = theory.word("d")
        h = theory.assume("h", lambda n: d(2 * n) != d(n))
        report = reported(theory.prove(theory.goal("g", d(7)), [h(0)]))
        assert not report
        assert all("contradictory: h at n = 0 is false" in view for view in views(report))

    @pytest.mark.parametrize("through_a_step", [False, True])
    def test_a_contradiction_that_only_the_proof_finds(self, theory, through_a_step):
        c = theory.word("c")
        h = theory.assume("h", lambda n: n * n != 20_736)
        using = [theory.step("absurd", Theory.FALSE, [h(144)]) if through_a_step else h(144)]
        assert theory.prove(theory.goal("g", c(0)), using).evidence().status == "undecided"

    def test_a_condition_that_never_holds(self, theory):
        c, p = theory.word("c"), theory.integer("p")
        large = theory.assume("large", p > 2)
        theory.satisfy("3", {"p": 3})

        def is_flagged(name, claim, using=(large,)):
            theorem = theory.prove(theory.goal(name, claim), using)
            # Such a goal is true, and a loop over lengths may well state it on purpose.
            assert theorem.evidence().status == "proved"
            assert ("is vacuous" in repr(theorem)) == bool(theorem.evidence().warnings)
            return "is vacuous" in repr(theorem)

        assert is_flagged("negative", lambda n: (n < 0).implies(c(n)))
        assert is_flagged("small", (p < 2).implies(c(0)))
        assert is_flagged("nested", (p > 5).implies((p < 4).implies(c(0))))
        assert not is_flagged("meant", (p < 2).implies(Theory.FALSE))
        assert not is_flagged("meant-too", c(0).implies((p < 2).implies(Theory.FALSE)))
        assert not is_flagged("possible", (p < 4).implies(p == 3))
        never = theory.every("never", lambda n: c(2 * n) != c(n))
        step = theory.step("step", never.holds.implies(c(5)), [never.at(0)])
        assert is_flagged("through-a-step", never.holds.implies(c(5)), [step])


@pytest.mark.parametrize(
    ("claim", "mend"),
    [
        (lambda c, n: n / 2 == 1, "//"),
        (lambda c, n: n**2 == 1, r"n \* n"),
        (lambda c, n: 2**n == 1, "recursion"),
        (lambda c, n: (n ^ 2) == 1, "not a power"),
        (lambda c, n: c(n) == c, r"c\(n\)"),
    ],
)
def test_a_habit_from_elsewhere_gets_its_mend(theory, claim, mend):
    with pytest.raises(ProofError, match=mend):
        theory.goal("g", partial(claim, theory.word("c")))


class TestDependencies:
    @pytest.fixture
    def registry(self):
        def proof(*assumes):
            return lambda: Evidence(Status.PROVED, "Z3", 1, assumes=assumes)

        registry = Registry("Test")
        registry.add("c", "W.", proof=proof("b"), depends_on=["b"])
        registry.add("b", "W.", proof=proof("a", "sure"), depends_on=["a", "sure"])
        registry.add("a", "W.", check=lambda _: for_all([1], bool, bound="n = 1"))
        registry.add("sure", "W.", proof=proof())
        registry.add("safe", "W.", proof=proof("sure"), depends_on=["sure"])
        registry.add("no", "W.", check=lambda _: for_all([0], bool, bound="n = 0"))
        registry.add("near", "W.", proof=proof(), depends_on=["no"])
        registry.add("far", "W.", proof=proof(), depends_on=["near"])
        return registry

    def test_rests_on_goes_to_any_depth(self, registry, views):
        report = verify(["c", "b", "a", "sure", "safe"], registry=registry)
        assert [result.rests_on for result in report] == [("a",), ("a",), (), (), ()]
        text, data, page, html = views(report)
        assert text.startswith("c: proved, assuming b rests on a")
        assert json.loads(data)["statements"][0]["rests_on"] == ["a"]
        assert "| proved | assuming b | a |" in page
        assert "Rests on: a (bounded here)" in page
        assert '["c: proved, with assumptions<br>rests on a"]' in page
        assert '["safe: proved"]:::proved' in page
        assert ">a</td>" in html

    def test_what_was_not_run_is_not_proved(self, registry):
        assert verify(["c"], registry=registry)["c"].rests_on == ("b",)
        assert verify(["c", "b"], registry=registry)["c"].rests_on == ("a", "sure")

    def test_a_failed_dependency_shows(self, registry, views):
        report = verify(["far", "no"], registry=registry)
        assert (report["far"].status, report["far"].failed_dependencies) == ("proved", ("no",))
        text, data, page, html = views(report)
        assert json.loads(data)["statements"][0]["failed_dependencies"] == ["no"]
        assert all("depends on no, which failed" in view for view in (text, html))
        assert page.count("depends on no, which failed") == 3


def test_a_registry_in_the_place_of_the_ids_is_not_taken_for_the_papers():
    mine = Registry("Mine")
    mine.add("lemma-3.2", "False.", check=lambda _: for_all([0], bool, bound="n = 0"))
    assert verify(mine)["lemma-3.2"].status == "failed"


def test_a_bad_status_is_not_true():
    assert [status for status in Status if status] == ["proved", "bounded", "cited"]


@pytest.mark.parametrize(
    ("slip", "mend"),
    [
        (lambda: all_of([for_all([1], bool, bound="1")]), r"all_of\(\*pieces\)"),
        (lambda: all_of(True), "for_all"),
        (lambda: for_all([1], True, bound="1"), "function"),
        (lambda: Evidence("proven", "Z3", 1), "one of proved"),
        (lambda: Evidence("proved", "Z3", "n < 5"), "count"),
        (lambda: Evidence("failed", "Z3", counterexample=3), "dictionary"),
        (lambda: Registry("Test", extends=paper_registry), "call it"),
        (lambda: Registry("Test").add("a", print, check=print), "text"),
        (lambda: verify(registry=paper_registry), "must be a Registry"),
    ],
)
def test_a_misuse_gets_its_mend(slip, mend):
    with pytest.raises(InputError, match=mend):
        slip()


def test_a_theorem_is_evidence(theory):
    registry = Registry("Test")
    registry.add("a", "W.", proof=lambda: theory.prove(theory.goal("g", lambda n: n >= 0)))
    assert verify(registry=registry)["a"].evidence.formal[0].goal == "for all n >= 0, n >= 0"


def test_a_report_is_short_and_its_text_stays_text():
    registry = Registry("<b>Mine</b>")
    registry.add("a", "<i>W</i>", check=lambda _: for_all([1], bool, bound="<script>"))
    report = verify(registry=registry)
    assert repr(report) == "<Report on '<b>Mine</b>': 1 bounded>"
    assert ("a" in report, "b" in report, len(report)) == (True, False, 1)
    for shown in (report, report["a"], registry):
        assert not any(tag in shown._repr_html_() for tag in ("<b>", "<i>", "<script>"))
