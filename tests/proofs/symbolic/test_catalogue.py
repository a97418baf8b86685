import re
from functools import wraps

import pytest

from apwen_sym import InputError, Status, Theory
from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.kernel.facts import StepError
from apwen_sym.proofs.symbolic import catalogue, conjecture
from apwen_sym.proofs.symbolic.catalogue import ENTRIES, prove

THEORIES = {entry.theorems: id for id, entry in ENTRIES.items()}
each_theory = pytest.mark.parametrize("theorems", THEORIES, ids=THEORIES.values())


@pytest.fixture
def uncached(monkeypatch):
    monkeypatch.setattr(catalogue, "_by_goal", catalogue._by_goal.__wrapped__)


def altered(claim, change):
    if callable(claim):
        return wraps(claim)(lambda *variables: change(claim(*variables)))
    return change(claim)


def opposite(formula):
    return ~formula


def cvc5_answer(script):
    cvc5 = pytest.importorskip("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit", "5000000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.strip()


@pytest.mark.parametrize("id", ENTRIES)
def test_proved(id):
    evidence = prove(id)
    names = [obligation.name for obligation in evidence.obligations]
    assert (evidence.status, evidence.engine) == (Status.PROVED, "Z3")
    assert evidence.instances == len(set(names)) == len(names)
    assert names[-1].endswith(f".{id}")
    assert all(re.fullmatch(r"[a-z][a-z0-9_.-]*", name) for name in names)
    assert set(evidence.assumes) <= {"theorem-1.1", "theorem-1.5"}
    (formal,) = evidence.formal
    assert formal.refutation == (id in {"example-7.5", "conjecture-7.2-erasing"})
    assert formal.satisfiable is not formal.refutation
    assert formal.satisfiable is not None
    assert "on its own" not in formal.remark


def test_cvc5_refutes_every_obligation():
    obligations = {obligation for id in ENTRIES for obligation in prove(id).obligations}
    assert len({obligation.name for obligation in obligations}) == len(obligations) > 100
    assert not [o.name for o in obligations if re.search("forall|exists", o.smtlib)]
    assert not [o.name for o in obligations if cvc5_answer(o.smtlib) != "unsat"]


def test_cvc5_does_not_refute_a_step_without_its_premises():
    script = prove("theorem-6.1").obligations[-1].smtlib
    assert cvc5_answer(re.sub(r"\(assert \(fact.*", "", script)) == "sat"


@each_theory
def test_each_step_is_rejected_when_falsified(theorems, monkeypatch):
    """This also shows that no step's premises contradict one another."""
    step, tried = Theory.step, []

    def suspicious(self, name, claim, *using, **earlier):
        with pytest.raises(StepError) as caught:
            step(self, name, altered(claim, opposite), *using, **earlier)
        assert caught.value.countermodel is not None, name
        tried.append(name)
        return step(self, name, claim, *using, **earlier)

    monkeypatch.setattr(Theory, "step", suspicious)
    theorems()
    assert tried or theorems is conjecture.cases


@pytest.mark.parametrize("id", sorted(set(ENTRIES) - {"example-7.5", "conjecture-7.2-erasing"}))
def test_the_opposite_goal_fails(id, monkeypatch, uncached):
    goal = Theory.goal

    def falsified(self, name, claim):
        return goal(self, name, altered(claim, opposite) if name == id else claim)

    monkeypatch.setattr(Theory, "goal", falsified)
    evidence = prove(id)
    assert evidence.status is Status.FAILED
    assert f".{id} does not follow" in evidence.note


@each_theory
def test_each_hypothesis_is_needed(theorems, monkeypatch):
    assume = Theory.assume
    for dropped in next(iter(catalogue._by_goal(theorems).values())).hypotheses:
        if (theorems, dropped.name) == (conjecture.negation, "lengths"):
            continue  # Shared with the other steps of the conjecture, which do need it.

        def forgetful(self, name, claim, dropped=dropped):
            empty = altered(claim, lambda formula: formula | ~formula)
            return assume(self, name, empty if name == dropped.name else claim)

        monkeypatch.setattr(Theory, "assume", forgetful)
        with pytest.raises(StepError):
            theorems()


@pytest.mark.parametrize("index", range(len(checker.CASES)))
@pytest.mark.parametrize("fault", ["dropped", "moved"])
def test_a_gap_between_the_cases_is_found(index, fault, monkeypatch, uncached):
    cases = list(checker.CASES)
    case = cases.pop(index)
    if fault == "moved":
        *others, (p, q, r) = case.region
        cases.append(case._replace(region=(*others, (p, q, r - 1))))
    monkeypatch.setattr(checker, "CASES", tuple(cases))
    gap = prove("conjecture-7.2-cases").counterexample
    assert all(p * gap["a"] + q * gap["b"] + r >= 0 for p, q, r in case.region)


def test_too_little_effort_is_undecided(monkeypatch, uncached):
    monkeypatch.setitem(Theory.__init__.__kwdefaults__, "effort", 10)
    assert prove("theorem-5.2").status is Status.UNDECIDED


def test_no_step_comes_near_the_limit(monkeypatch, uncached):
    defaults = Theory.__init__.__kwdefaults__
    monkeypatch.setitem(defaults, "effort", defaults["effort"] // 10)
    for theorems in THEORIES:
        assert theorems()


def test_unknown_id():
    with pytest.raises(InputError, match="no symbolic proof"):
        prove("theorem-1.1")
