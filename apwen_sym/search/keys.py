"""The text from which a ledger's keys are made.

This is part of version 1 of the ledger's format. It looks like Python, but it is spelled out here
so that no class or field can be renamed in a way that changes it.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Sequence

from apwen_sym.search import constraints
from apwen_sym.search.problem import Problem
from apwen_sym.search.tasks import Task
from apwen_sym.verdict import Alphabet

_ALPHABETS = {Alphabet.BITS: "<Alphabet.BITS: '01'>", Alphabet.SIGNS: "<Alphabet.SIGNS: 'pm1'>"}
_ESCAPES = {ord("\\"): "\\\\", ord("\n"): "\\n", ord("\t"): "\\t", ord("\r"): "\\r"}

WITH_FORMULAS = "where:"

Spelling = Mapping[tuple[int, ...], constraints.Formula]
"""For each choice of lengths, the formula to write in place of the problem's own."""


def task_key(task: Task, spelling: Spelling | None = None) -> str:
    """The digest of all that decides the task's outcome."""
    problems = (_problem(problem, spelling) for problem in task.problems)
    return _digest(f"Task(engine={_text(task.engine)}, problems={_list(problems)})")


def identity(title: str, tasks: Sequence[Task] | None, spelling: Spelling | None = None) -> str:
    """What tells the ledger of one search from that of another. The census has no set tasks."""
    if tasks is None:
        return "census"
    keys = (task_key(task, spelling) for task in tasks if not is_extra(task.problems[0]))
    rules = tasks[0].problems[0].constraints if tasks and spelling is None else ()
    marked = any(isinstance(rule, constraints.Formula) for rule in rules)
    return WITH_FORMULAS * marked + _digest("\n".join([title, *keys]))


def is_extra(problem: Problem) -> bool:
    """Release 0.1.0 overlooked these problems. Its ledgers resume, and gain them."""
    rules = problem.constraints
    return any(isinstance(rule, constraints.Count) and rule.is_idle(problem) for rule in rules)


def _problem(problem: Problem, spelling: Spelling | None) -> str:
    rules = problem.constraints
    if spelling is not None and problem.lengths in spelling:
        # The formula is the last of the constraints.
        rules = (*rules[:-1], spelling[problem.lengths])
    letters = (_text(x) if isinstance(x, str) else x for x in problem.letters)
    return (
        f"Problem(alphabet={_ALPHABETS[problem.alphabet]}, letters={_list(letters)}, "
        f"lengths={_list(problem.lengths)}, "
        f"codes={'None' if problem.codes is None else _list(problem.codes)}, "
        f"constraints={_list(map(_constraint, rules))}, "
        f"ordered={'True' if problem.ordered else 'False'}, cube={_list(problem.cube)}"
        f"{', every=True' if problem.every else ''})"
    )


def _constraint(rule: object) -> str:
    match rule:
        case constraints.TypeTwo():
            return "TypeTwo()"
        case constraints.Palindromic():
            return "Palindromic()"
        case constraints.Primitive():
            return "Primitive()"
        case constraints.Prefix(word=word):
            return f"Prefix(word={_list(word)})"
        case constraints.Avoid(word=word):
            return f"Avoid(word={_list(word)})"
        case constraints.Pattern(letter=letter, word=image):
            places = ("None" if c is None else c for c in image)
            return f"Pattern(letter={letter}, word={_list(places)})"
        case constraints.Count(letter=letter, value=value, least=least, most=most):
            return f"Count(letter={letter}, value={value}, least={least}, most={most})"
        case constraints.Formula(text=text, terms=terms):
            return f"Formula(text={_text(text)}, terms={terms})"
    raise AssertionError(f"{type(rule).__name__} has no form in a ledger's keys")


def _list(items: Iterable[int | str]) -> str:
    parts = list(map(str, items))
    return f"({', '.join(parts)}{',' * (len(parts) == 1)})"


def _text(text: str) -> str:
    text = text.translate(_ESCAPES)
    if "'" in text and '"' not in text:
        return f'"{text}"'
    return "'" + text.replace("'", "\\'") + "'"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
