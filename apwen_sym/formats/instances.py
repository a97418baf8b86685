"""A search's encoding as a file for other solvers: SMT-LIB 2 or DIMACS CNF."""

from __future__ import annotations

import re
from dataclasses import replace

import z3

from apwen_sym.errors import InputError
from apwen_sym.formats.smtlib import standardise
from apwen_sym.search.constraints import Formula
from apwen_sym.search.encoding import Encoding, require_affordable
from apwen_sym.search.formulas import OUR_NAME
from apwen_sym.search.problem import Constraint, Problem
from apwen_sym.search.substitutions import Search
from apwen_sym.sequences.notation import format_letter
from apwen_sym.support.integers import as_integer, excerpt
from apwen_sym.support.solvers import new_context

VERSION = 1
DEFAULT_BLOCKS = 24


def to_smtlib(search: Search, *, blocks: int = DEFAULT_BLOCKS) -> str:
    """A search with one choice of lengths, as an SMT-LIB 2 script.

    The script says that x = σ(x) on the images of the first `blocks` letters of x, and that the
    criterion and the constraints hold there. So "unsat" is a refutation, while a model is only a
    candidate. Comments map the variables to letters. The size is about `blocks` times the sum of
    the lengths, and for unequal lengths `blocks` times that again.

    The script is standard SMT-LIB. A `where` formula that cannot be put so raises `InputError`.

    >>> from apwen_sym import search_substitutions
    >>> print(to_smtlib(search_substitutions("01", length=3)))
    ; apwen-search 1
    ...
    ; map s.1.2.0 image 0 2 1
    ...
    (check-sat)
    """
    problem, blocks = _question(search, blocks)
    rules = tuple(map(_standard, problem.constraints))
    return _smtlib(_encode(problem._replace(constraints=rules), blocks))


def to_dimacs(search: Search, *, blocks: int = DEFAULT_BLOCKS) -> str:
    """The instance of `to_smtlib` as DIMACS CNF, at a like cost. A formula must reduce to clauses.

    >>> from apwen_sym import search_substitutions
    >>> print(to_dimacs(search_substitutions("01", length=3)))
    c apwen-search 1
    ...
    p cnf ...
    """
    return _dimacs(_encode(*_question(search, blocks)))


def _question(search: Search, blocks: int) -> tuple[Problem, int]:
    if not isinstance(search, Search):
        raise InputError(f"give what search_substitutions returns, not {excerpt(search)}")
    blocks = as_integer(blocks, "the number of blocks", least=1)
    problem = search._only_problem()
    require_affordable(problem, blocks)
    return problem, blocks


def _standard(rule: Constraint) -> Constraint:
    if not isinstance(rule, Formula):
        return rule
    return replace(rule, text=standardise(rule.text, OUR_NAME.findall(rule.text)))


def _encode(problem: Problem, blocks: int) -> Encoding:
    encoding = Encoding(problem)
    encoding.deepen(blocks)
    return encoding


def _header(encoding: Encoding) -> list[str]:
    problem = encoding.problem
    return [
        f"apwen-search {VERSION}",
        f"alphabet {problem.alphabet.value}",
        f"letters {' '.join(map(format_letter, problem.letters))}",
        f"lengths {' '.join(map(str, problem.lengths))}",
        f"blocks {encoding.blocks}",
        "If this is unsatisfiable, no apwenian sequence that starts with 1, has all these letters",
        "and meets the constraints is a fixed point with these lengths. A model is a candidate.",
        "'map V image A T B': V is true when the image of A has the letter B at offset T.",
        "'map V code A 1': V is true when A is coded as 1.",
    ]


def _meanings(encoding: Encoding) -> dict[str, str]:
    letters = list(map(format_letter, encoding.problem.letters))
    cells = encoding.unknowns().items()
    meanings = {name: f"image {letters[i]} {t} {letters[c]}" for name, (i, t, c) in cells}
    return meanings | {encoding.code(i, 0): f"code {a} 1" for i, a in enumerate(letters)}


def _smtlib(encoding: Encoding) -> str:
    text = encoding.take()
    comments = _header(encoding) + [f"map {v} {said}" for v, said in _meanings(encoding).items()]
    options = ["(set-option :produce-models true)", "(set-logic ALL)"]
    return "\n".join([*(f"; {line}" for line in comments), *options, text, "(check-sat)\n"])


def _dimacs(encoding: Encoding) -> str:
    # None of these steps solves for a variable, so a model still shows the letters.
    options = {"pb.solver": "totalizer", "keep_cardinality_constraints": False}
    context = new_context()
    counters = z3.With("card2bv", ctx=context, **options)
    given = z3.Goal(ctx=context)
    given.add(z3.parse_smt2_string(encoding.take(), ctx=context))
    steps = z3.Then("simplify", counters, "simplify", "bit-blast", "tseitin-cnf", ctx=context)
    goal = steps(given)[0]
    if not z3.Probe("is-propositional", context)(goal):
        raise InputError(
            "a formula uses more than Booleans and bit-vectors, which DIMACS cannot hold; "
            "export SMT-LIB instead"
        )
    lines = goal.dimacs().splitlines()
    count = int(lines[0].split()[2])
    clauses = [line for line in lines[1:] if not line.startswith("c")]
    numbers = {name: int(k) for k, name in re.findall(r"^c (\d+) (\S+)$", "\n".join(lines), re.M)}
    comments = _header(encoding)
    for name, meaning in _meanings(encoding).items():
        if name not in numbers:
            numbers[name] = count = count + 1
        comments.append(f"map {numbers[name]} {meaning}")
    head = [*(f"c {line}" for line in comments), f"p cnf {count} {len(clauses)}"]
    return "\n".join([*head, *clauses, ""])
