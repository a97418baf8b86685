"""What Coq proves for `pattern` is what the search uses. Coq is not needed."""

import re

import sympy

from apwen_sym import verify
from apwen_sym.patterns.laws.somos import somos_parameters
from apwen_sym.proofs.coq import driver
from apwen_sym.proofs.coq.claims import claims


def test_the_somos_parameters_are_those_of_the_theorem():
    text = claims()["somos-4"].theorems["Somos.somos_4"]
    text = re.sub(r"%:?[RN]", "", text).replace("^+", "**")
    names = {name: sympy.Symbol(name) for name in "abcdeg"}
    for name, value in re.findall(r"let ([qrs]) := (.*) in", text):
        names[name] = sympy.sympify(value, names)
    [stated] = re.findall(r"(.*) \* H \(n - 1\) \* H \(n - 3\) \+ (.*) \* H \(n - 2\)", text)
    used = somos_parameters(*sympy.symbols("a b c d e g"))
    for formula, value in zip(stated, used, strict=True):
        assert sympy.expand(sympy.sympify(formula, names) - value) == 0


def test_with_coq_nothing_is_left_assumed(monkeypatch):
    proof = driver.Proof(None, {"File.theorem": "True"})
    monkeypatch.setattr(driver, "require_coq", lambda: None)
    monkeypatch.setattr(driver, "prove", lambda ids, **_: dict.fromkeys(ids, proof))
    report = verify(["somos-4"], level="quick", coq=True)
    assert [(r.id, r.status, r.rests_on) for r in report] == [
        ("somos-4", "proved", ()),
        ("han-hfraction", "proved", ()),
    ]
