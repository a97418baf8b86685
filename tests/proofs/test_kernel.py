import ast
import dataclasses
import operator
import os
import signal
import threading
from contextlib import suppress
from pathlib import Path

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

import apwen_sym
from apwen_sym import InputError, LimitError, ProofError, Status, Theory
from apwen_sym.proofs.kernel.facts import Instance, StepError
from apwen_sym.proofs.kernel.terms import term


@pytest.fixture
def theory():
    return Theory("test")


def rejected(call, *arguments, **options):
    """The countermodel with which Z3 turns a step down."""
    with pytest.raises(StepError) as caught:
        call(*arguments, **options)
    assert caught.value.countermodel is not None
    return caught.value.countermodel


class TestTerms:
    @settings(max_examples=40)
    @given(st.integers(-50, 50), st.integers(1, 50))
    def test_operators_agree_with_python(self, a, b):
        claim = -term(a) == -a
        for name in ["add", "sub", "mul", "floordiv", "mod"]:
            claim &= getattr(operator, name)(term(a), b) == getattr(operator, name)(a, b)
        for name in ["add", "sub", "mul"]:
            claim &= getattr(operator, name)(a, term(b)) == getattr(operator, name)(a, b)
        for name in ["lt", "le", "gt", "ge", "eq", "ne"]:
            for c in (a, b):
                compare = getattr(operator, name)
                claim &= compare(term(a), c).select(1, 0) == int(compare(a, c))
                claim &= compare(a, term(c)).select(1, 0) == int(compare(a, c))
        Theory("test").step("agree", claim)
        rejected(Theory("test").step, "differ", ~claim)

    @pytest.mark.parametrize("a", [False, True])
    @pytest.mark.parametrize("b", [False, True])
    def test_connectives_agree_with_python(self, theory, a, b):
        x, y = term(int(a)) == 1, term(int(b)) == 1
        table = [(x & y, a and b), (x | y, a or b), (x ^ y, a != b), (x == y, a == b)]
        table += [(x != y, a != b), (~x, not a), (x.implies(y), b or not a)]
        for index, (made, value) in enumerate(table):
            theory.step(f"row-{index}", made if value else ~made)

    @pytest.mark.parametrize(
        "claim",
        [
            lambda n: True,
            lambda n: n is n,
            lambda n: n == 0 and n == 1,
            lambda n: n == 0 or n >= 0,
            lambda n: not n == -1,  # noqa: SIM201
            lambda n: 0 <= n < n + 1,
            lambda n: n in [0, 1],
            lambda n: all([n >= 0]),
            lambda n: n >= 0 & n >= 0,
            lambda n: (n >= 0) | (1 == 1),
            lambda n: (1 == 1) | (n >= 0),
            lambda n: (1 == 1) == (n >= 0),
            lambda n: (n >= 0).implies(True),
            lambda n: n + True >= 0,
            lambda n: n >= -0.5,
            lambda n: (n >= 0) + 1 >= 0,
            lambda n: (n >= 0) == 1,
            lambda n: (n >= 0).select(n, n >= 0) >= 0,
            lambda n: n + 1,
            lambda n: None,
            "true",
            z3.BoolVal(True),
        ],
    )
    def test_what_only_looks_like_a_formula_is_refused(self, theory, claim):
        for rule in (theory.assume, theory.goal, theory.step):
            with pytest.raises(ProofError) as caught:
                rule("claim", claim)
            assert not isinstance(caught.value, StepError)

    def test_a_universal_has_no_truth_value(self, theory):
        with pytest.raises(ProofError, match="holds"):
            bool(theory.every("all", lambda n: n >= 0))

    def test_limits(self, theory):
        p = theory.integer("p")
        with pytest.raises(LimitError):
            p + 10**5000
        with pytest.raises(LimitError):  # noqa: PT012
            for _ in range(30):
                p = p + p
        with pytest.raises(ProofError, match="takes 2"):
            theory.function("f", 2)(1)


class TestNames:
    @pytest.mark.parametrize("name", ["", "P", "a b", "x)(assert false", "../x", "x\n", "n!0", 3])
    def test_bad_names(self, theory, name):
        for make in (Theory, theory.integer, lambda name: theory.goal(name, Theory.FALSE)):
            with pytest.raises(InputError):
                make(name)

    @pytest.mark.parametrize("name", ["true", "claim", "mod", "let", "fact.x"])
    def test_a_solvers_own_words_mean_nothing(self, theory, name):
        assert rejected(theory.step, "x", theory.word(name, 0)()) == {name: False}

    def test_a_name_is_used_once(self, theory):
        theory.integer("p")
        theory.step("q", lambda n: n >= 0)
        for name in "pq":
            with pytest.raises(ProofError, match="taken"):
                theory.word(name)
            with pytest.raises(ProofError, match="taken"):
                theory.step(name, lambda n: n >= 0)

    def test_a_rejected_step_leaves_its_name_free(self, theory):
        rejected(theory.step, "x", lambda n: n > 0)
        theory.step("x", lambda ν: ν >= 0)

    @pytest.mark.parametrize("effort", [0, 1.5, True, 2**32])
    def test_bad_effort(self, effort):
        with pytest.raises(InputError):
            Theory("test", effort=effort)


class TestSteps:
    def test_a_countermodel_breaks_the_claim(self, theory):
        p, f = theory.integer("p"), theory.function("f")
        large = theory.assume("large", p > 6)
        with pytest.raises(StepError) as caught:
            theory.step("x", lambda n: (p + n != 7) | (f(n) == 0), [large])
        model = caught.value.countermodel
        assert (model["p"], model["n"], set(model)) == (7, 0, {"p", "n", "f"})
        assert caught.value.evidence().status is Status.FAILED

    def test_a_hypothesis_counts_only_where_it_is_listed(self, theory):
        f = theory.function("f")
        zero = theory.assume("zero", lambda n: f(n) == 0)
        rejected(theory.step, "x", f(3) == 0)
        rejected(theory.step, "x", f(3) == 0, [zero(2)])
        theory.step("x", f(3) == 0, [zero(3)])

    def test_an_instance_says_nothing_at_a_negative_value(self, theory):
        natural = theory.step("natural", lambda m, n: (m >= 0) & (n >= 0))
        rejected(theory.step, "x", Theory.FALSE, [natural(-1, 0), natural(0, -1)])

    def test_instances_do_not_capture_variables(self, theory):
        f = theory.function("f", 2)
        below = theory.assume("below", lambda m, n: f(m, n) == m - n)
        theory.step("x", lambda m, n: f(n, m) == n - m, lambda m, n: [below(n, m)])
        rejected(theory.step, "y", lambda m, n: f(n, m) == m - n, lambda m, n: [below(n, m)])

    def test_a_variable_is_not_the_constant_of_the_same_name(self, theory):
        zero = theory.assume("zero", theory.integer("n") == 0)
        model = rejected(theory.step, "x", lambda n: n == 0, [zero])
        assert model["n"] == 0 != model["n'"]

    def test_a_variable_cannot_leave_its_step(self, theory):
        kept = []
        fact = theory.assume("x", lambda n: kept.append(n) or n >= 0)
        for attempt in (
            lambda: theory.assume("y", kept[0] == 0),
            lambda: theory.define("y", lambda f, n: kept[0]),
            lambda: theory.every("y", lambda n: n == kept[0]),
            lambda: theory.step("y", lambda n: n >= kept[0] * 0),
            lambda: theory.step("y", lambda n: n >= 0, [fact(kept[0])]),
        ):
            with pytest.raises(ProofError, match="another theory or step"):
                attempt()

    def test_nothing_comes_from_another_theory(self, theory):
        other = Theory("test")
        p, _ = other.integer("p"), theory.integer("p")
        absurd = other.assume("absurd", Theory.FALSE)
        with pytest.raises(ProofError, match="not a fact"):
            theory.step("x", Theory.FALSE, [absurd])
        with pytest.raises(ProofError, match="another theory"):
            theory.step("x", p == p)
        with pytest.raises(ProofError, match="not a goal"):
            theory.prove(other.goal("x", lambda n: n >= 0))

    def test_only_issued_facts_are_premises(self, theory):
        true = theory.step("true", lambda n: n >= 0)
        forged = dataclasses.replace(true, body=Theory.FALSE)
        goal = theory.goal("absurd", Theory.FALSE)
        for using in ([forged(0)], [Theory.FALSE], [goal], [Instance(goal, ())], [False]):
            with pytest.raises(ProofError, match="not a fact"):
                theory.prove(goal, using)

    def test_misshapen_premises(self, theory):
        true = theory.step("true", lambda n: n >= 0)
        for using in ([true], [true(1, 2)], true(1), true, lambda: [true(1)], lambda n: true(n)):
            with pytest.raises(ProofError):
                theory.step("x", lambda n: n >= 0, using)
        with pytest.raises(ProofError, match="not a formula"):
            theory.goal("x", true)

    @pytest.mark.parametrize("rule", ["goal", "step", "satisfy"])
    def test_hypotheses_come_first(self, theory, rule):
        getattr(theory, rule)("x", {} if rule == "satisfy" else ~Theory.FALSE)
        with pytest.raises(ProofError, match="too late"):
            theory.assume("convenient", Theory.FALSE)

    def test_giving_up_is_undecided(self):
        theory = Theory("test", effort=20_000)
        with pytest.raises(StepError, match="could not decide") as caught:
            theory.step("x", lambda x, y, z: (x * y == 0) | (x * x * x + y * y * y != z * z * z))
        assert caught.value.countermodel is None
        assert caught.value.evidence().status is Status.UNDECIDED


class TestInduction:
    def test_it_is_needed_and_enough(self, theory):
        f = theory.define("f", lambda f, n: (n == 0).select(0, f(n - 1) + 2))
        parts = ("x", lambda n: f(n) == 2 * n, lambda n: [f.unfold(n)])
        rejected(theory.step, *parts)
        theory.step(*parts, earlier=lambda n: [n - 1])

    @pytest.mark.parametrize(
        "earlier", [lambda n: [n], lambda n: [n + 1], lambda n: [n - 1], lambda n: [-1, 0, n // 2]]
    )
    def test_nothing_is_granted_at_zero(self, theory, earlier):
        assert rejected(theory.step, "x", lambda n: n != n, earlier=earlier)["n"] >= 0

    def test_only_the_first_variable_descends(self, theory):
        places = {"earlier": lambda m, n: [(m, n - 1), (m - 1, n + 1), (m + 1, n - 1)]}
        rejected(theory.step, "x", lambda m, n: m + n == 0, **places)

    def test_misshapen_inductions(self, theory):
        with pytest.raises(ProofError, match="no variable"):
            theory.step("x", Theory.FALSE, earlier=lambda: [()])
        with pytest.raises(ProofError, match="2 variables"):
            theory.step("x", lambda m, n: m >= 0, earlier=lambda m, n: [m - 1])


class TestDefinitions:
    @pytest.mark.parametrize(
        "body",
        [
            lambda f, n: f(n) + 1,
            lambda f, n: f(n + 1),
            lambda f, n: f(n - 1) + 1,
            lambda f, n: f(n // 2) + 1,
            lambda f, n: (n == 0).select(0, f(f(n - 1) + 1) + 1),
            lambda f, n, m: (m == 0).select(0, f(n, m - 1)),
        ],
    )
    def test_unfounded_recursion_is_rejected(self, theory, body):
        rejected(theory.define, "f", body)

    def test_a_liar_is_rejected_whatever_is_assumed(self, theory):
        theory.assume("absurd", Theory.FALSE)
        rejected(theory.define, "f", lambda f, n: ~f(n), word=True)

    def test_a_rejected_symbol_stays_unusable(self, theory):
        kept = []
        rejected(theory.define, "f", lambda f, n: kept.append(f) or f(n) + 1)
        with pytest.raises(ProofError, match="another theory or step"):
            theory.step("x", kept[0](0) == kept[0](0))

    def test_a_longer_name_is_not_taken_for_the_defined_one(self, theory):
        longer = theory.function("f-2")
        theory.define("f", lambda f, n: longer(n + 1))

    def test_misshapen_definitions(self, theory):
        for body in (lambda f: 1, 1, lambda f, n: n > 0):
            with pytest.raises(ProofError):
                theory.define("f", body)
        with pytest.raises(ProofError, match="one variable"):
            theory.every("all", lambda m, n: m >= n)

    def test_every_means_for_all(self, theory):
        true, false = theory.every("a", lambda n: n >= 0), theory.every("b", lambda n: n != 5)
        theory.step("x", true.holds & ~false.holds, [true.conversely, false.at(5)])
        theory.step("y", false.witness == 5, [false.conversely, false.at(5)])
        rejected(theory.step, "z", false.holds, [false.conversely, false.at(4)])

    def test_a_witness_is_not_arbitrary(self, theory):
        f = theory.word("f")
        every = theory.every("all", lambda n: f(n))
        fails = theory.assume("fails", ~every.holds)
        theory.step("x", ~f(every.witness), [fails, every.conversely])
        rejected(theory.step, "y", lambda n: ~f(n), [fails, every.conversely])


class TestExamples:
    def test_an_example_is_checked_and_named(self, theory):
        p, f = theory.integer("p"), theory.function("f")
        theory.assume("large", p > 2)
        theory.assume("grows", lambda n: f(n + 1) == f(n) + p)
        rejected(theory.satisfy, "wrong", {"p": 2, "f": lambda n: 2 * n})
        rejected(theory.satisfy, "wrong", {"p": 3, "f": lambda n: 2 * n})
        rejected(theory.satisfy, "partial", {"p": 3})
        theory.satisfy("3n", {"p": 3, "f": lambda n: 3 * n})
        evidence = theory.prove(theory.goal("x", lambda n: n >= 0)).evidence()
        assert "hold of 3n" in evidence.note
        assert evidence.instances == 3

    def test_the_examples_values_do_not_leak(self, theory):
        p = theory.integer("p")
        large = theory.assume("large", p > 2)
        theory.satisfy("3", {"p": 3})
        rejected(theory.step, "x", p == 3, [large])

    def test_hypotheses_cannot_vouch_for_themselves(self, theory):
        absurd = theory.assume("absurd", Theory.FALSE)
        laundered = theory.step("laundered", Theory.FALSE, [absurd])
        for premise in (absurd, laundered):
            with pytest.raises(ProofError, match="rests on a hypothesis"):
                theory.satisfy("nothing", {}, {absurd: [premise]})

    def test_values_cannot_depend_on_declared_symbols(self, theory):
        p = theory.integer("p")
        g = theory.define("g", lambda g, n: p + 1)
        h = theory.define("h", lambda h, n: g(n))
        zero = theory.every("zero", lambda n: p == 0)
        absurd = theory.assume("absurd", Theory.FALSE)
        for value in (p + 1, h(0), zero.holds.select(1, 0), zero.witness, Theory.FALSE):
            with pytest.raises(ProofError, match="no declared symbol"):
                theory.satisfy("circular", {"p": value}, {absurd: [g.unfold(0), h.unfold(0)]})
        with pytest.raises(ProofError, match="not a declared symbol"):
            theory.satisfy("redefined", {"g": lambda n: 0})


class TestTheorems:
    def test_something_weaker_does_not_prove_the_goal(self, theory):
        f = theory.word("f")
        large = theory.assume("large", lambda n: (n > 0).implies(f(n)))
        goal = theory.goal("all", lambda n: f(n))
        assert rejected(theory.prove, goal, lambda n: [large(n)])["n"] == 0
        with pytest.raises(ProofError, match="not a goal"):
            theory.prove(dataclasses.replace(goal, body=~Theory.FALSE))
        assert not hasattr(theory.step("weaker", f(1), [large(1)]), "evidence")

    def test_evidence_holds_what_the_proof_rests_on(self, theory):
        f = theory.define("f", lambda f, n: (n == 0).select(0, f(n - 1) + 1))
        goal = theory.goal("three", f(3) == 3)
        theory.step("unused", lambda n: n >= 0, earlier=lambda n: [])
        lemma = theory.step(
            "identity", lambda n: f(n) == n, lambda n: [f.unfold(n)], earlier=lambda n: [n - 1]
        )
        evidence = theory.prove(goal, [lemma(3)]).evidence(assumes=["lemma-1"], note="A note.")
        assert (evidence.status, evidence.engine, evidence.instances) == (Status.PROVED, "Z3", 3)
        assert [o.name for o in evidence.obligations] == ["test.f", "test.identity", "test.three"]
        assert evidence.assumes == ("lemma-1",)
        assert evidence.note == "A note. Inductions: identity."

    def test_only_the_theory_makes_facts(self):
        makers = set()
        for path in Path(apwen_sym.__file__).parent.glob("proofs/**/*.py"):
            source = path.read_text(encoding="utf-8")
            if "proofs.kernel" in source:
                calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
                called = {ast.unparse(call.func).rpartition(".")[2] for call in calls}
                if called & {"Fact", "Theorem", "Goal", "Example", "_issue"}:
                    makers.add(path.name)
                if called & {"Term", "Symbol", "combine"}:
                    assert path.parent.name == "kernel"
        assert makers == {"theory.py"}


def test_ctrl_c_is_not_taken_for_an_undecided_step():
    theory = Theory("cubes", effort=5_000_000)
    a, b, c = map(theory.integer, "abc")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            timer.start()
            with suppress(ProofError):
                theory.step("hard", a * a * a + b * b * b + c * c * c != 33)
            timer.join()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, handler)
