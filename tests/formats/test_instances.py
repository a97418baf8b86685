import re

import cvc5
import pytest
import z3

from apwen_sym import InputError, MorphicSequence, check, to_dimacs, to_smtlib
from apwen_sym import search_substitutions as search


def at_most(count):
    return lambda u: z3.AtMost(*(u.image(1, t, -1) for t in range(5)), count)


CASES = [
    ("pm1", {"length": 9}),
    ("pm1", {"length": 7}),
    ("01", {"length": 4}),
    ("01", {"length": 6}),
    ("01", {"lengths": (5, 3)}),
    ("pm1", {"lengths": (0, 3)}),
    ("01", {"length": 2, "letters": 3, "primitive": True, "prefix": "110"}),
    ("pm1", {"length": 2, "letters": 3, "palindromic": True}),
    ("pm1", {"length": 5, "counts": {(1, -1): 3}, "avoid": "+-+-+-+"}),
    ("pm1", {"length": 5, "counts": {(1, -1): 2}}),
    ("pm1", {"length": 5, "where": at_most(1)}),
    ("pm1", {"length": 5, "where": at_most(0)}),
]


def ask_cvc5(text, names):
    """The names that a model makes true, or None."""
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)

    def run(commands):
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, commands, "instance")
        answers = []
        while not (command := parser.nextCommand()).isNull():
            answers.append(command.invoke(solver, parser.getSymbolManager()))
        return "".join(answers).strip()

    answer = run(text)
    assert answer in ("sat", "unsat")
    if answer == "unsat":
        return None
    return set(re.findall(r"\((\S+) true\)", run(f"(get-value ({' '.join(names)}))")[1:]))


def as_smtlib(dimacs):
    head, *clauses = (line.split() for line in dimacs.splitlines() if not line.startswith("c"))
    assert head[:2] == ["p", "cnf"]
    assert len(clauses) == int(head[3])
    lines = ["(set-option :produce-models true)(set-logic QF_UF)"]
    lines += [f"(declare-const v{i + 1} Bool)" for i in range(int(head[2]))]
    for *literals, end in clauses:
        assert end == "0"
        terms = (f"(not v{x[1:]})" if x[0] == "-" else f"v{x}" for x in literals)
        lines.append(f"(assert (or false false {' '.join(terms)}))")
    return "\n".join([*lines, "(check-sat)"])


@pytest.mark.parametrize("to", ["smtlib", "dimacs"])
@pytest.mark.parametrize(("alphabet", "arguments"), CASES)
def test_cvc5_gives_the_same_answer(to, alphabet, arguments):
    question = search(alphabet, **arguments, engine="z3")
    text = to_smtlib(question) if to == "smtlib" else to_dimacs(question)
    meanings = {
        "v" * (to == "dimacs") + name: meaning.split()
        for name, meaning in re.findall(r"^[;c] map (\S+) (.*)$", text, re.MULTILINE)
    }
    true = ask_cvc5(text if to == "smtlib" else as_smtlib(text), meanings)
    expected = [found.sequence.prefix(200) for found in question]
    assert (true is not None) == bool(expected)
    if true is not None:
        letters, lengths = (re.search(f"{x} (.*)", text)[1].split() for x in ("letters", "lengths"))
        rules = {a: [letters[1]] * int(n) for a, n in zip(letters, lengths, strict=True)}
        coding = {a: [0 if alphabet == "01" else -1] for a in letters}
        for kind, letter, *rest in map(meanings.get, true):
            if kind == "code":
                coding[letter] = [1]
            else:
                rules[letter][int(rest[0])] = rest[1]
        sequence = MorphicSequence(rules, coding=coding)
        assert check(sequence).verdict == "proved"
        assert sequence.prefix(200) in expected


def test_what_cannot_be_exported():
    with pytest.raises(InputError, match="one choice of lengths"):
        to_smtlib(search("01", max_length=4))
    with pytest.raises(InputError, match="export SMT-LIB instead"):
        to_dimacs(search("01", length=2, where=lambda u: z3.Real("x") ** 2 == 2))
    with pytest.raises(InputError, match="limit"):
        to_dimacs(search("01", length=2), blocks=10**9)
