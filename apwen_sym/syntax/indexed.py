"""Rules for terms: a(0) = 1, a(n) = n*a(n-1) for n > 0, and the like.

text      = clause {("," | ";" | "." | "where" | "with" | "and" | "for" | "if") clause} [";" terms]
clause    = side {"=" side} | letter (">" | ">=") number | letter ["is"] ("even" | "odd")
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import parse_integer
from apwen_sym.syntax.known import CITED
from apwen_sym.syntax.lexer import OPENINGS, Token, spaced, split, tokens_of, with_names
from apwen_sym.syntax.parser import Parser
from apwen_sym.syntax.rewriting import (
    difference,
    linear,
    mapped,
    names_of,
    nodes,
    solved_for,
    substituted,
)
from apwen_sym.syntax.roles import question_parameters, refuse_loose_indices
from apwen_sym.syntax.tree import FUNCTIONS, Call, Node, Product, Sum

MAX_LENGTH = 10**4
MAX_INDEX = 10**4

_INDICES = "nkmij"
_JOINTS = (",", ";", ".", "where", "with", "and", "for", "For", "if", "when")
_CONDITION = (
    r"(?:all )?(?P<n>[a-z]) (?:(?P<sign>>=|>) (?P<least>(?:- )?\d+)|(?:is )?(?P<parity>even|odd))"
)
_SPELLED = {name.lower(): names[-1] for names in CITED for name in names}
_TERM = r"\b([^\W\d]) (?:[(\[]|_)"


class Rule(NamedTuple):
    """name(step·n + shift) = tree, for n ≥ `least` if the text says so. Step 0 gives one term."""

    name: str
    step: int
    shift: int
    tree: Node
    least: int | None = None


@dataclass(frozen=True)
class Rules:
    """`name` is the first sequence that they define. `text` reads back as the same."""

    name: str
    rules: tuple[Rule, ...]
    text: str
    parameters: tuple[str, ...]
    remarks: tuple[str, ...]
    doubts: tuple[str, ...]

    @property
    def notes(self) -> list[str]:
        """What every answer says of the parameters."""
        return [f"{name} is a parameter" for name in self.parameters]

    def is_recursive(self, name: str) -> bool:
        """Whether a term of this sequence may depend on another of its terms."""
        return name in self._used(self._needs(name))

    def _needs(self, name: str) -> set[str]:
        own = [rule.tree for rule in self.rules if rule.name == name]
        return {call.name for tree in own for call in terms_in(tree)}

    def _used(self, wanted: Collection[str]) -> set[str]:
        used = list(wanted)
        for name in used:
            used += self._needs(name) - {*used}
        return {*used}

    def unused(self, wanted: Collection[str]) -> set[str]:
        """The sequences that they define, but that the `wanted` ones do not depend on."""
        return {rule.name for rule in self.rules} - self._used(wanted)


def read_rules(text: str, name: str = "a") -> Rules:
    """A formula with no left side defines `name`.

    >>> read_rules("a(2n+1) = -a(n) for n > 0").rules[0]._replace(tree=0)
    Rule(name='a', step=2, shift=1, tree=0, least=1)
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the rules are longer than the limit of {MAX_LENGTH:,} characters")
    tokens = [part for token in tokens_of(text) for part in _respelled(token)]
    remarks = [f"skipped the number {t.text} of the equation" for t in tokens if t.kind == "label"]
    if any(token.kind == "empirical" for token in tokens):
        remarks.append("its source gives the formula as empirical; the answer is about the formula")
    skipped = ("label", "credit", "empirical", "recurrence", "prompt")
    tokens = [token for token in tokens if token.kind not in skipped]
    if not tokens or any(token.kind in OPENINGS for token in tokens):
        raise InputError("give a formula in n, or rules such as a(0) = 1, a(n) = n*a(n-1)")
    reader = _Reader(text, tokens, name)
    rules = reader.rules()
    parameters = _parameters(rules)
    if reader.parser.slips:
        raise InputError(reader.parser.slips[0])
    doubts = question_parameters(parameters, reader.parser.applied) + reader.parser.doubts
    cited = {call.name for rule in rules for call in terms_in(rule.tree)}
    if "C" in cited - {rule.name for rule in rules}:
        rules.append(Rule("C", 1, 0, Call("A000108", ("n",))))
        doubts.append("C with one index was read as the Catalan number")
    rules += _cited(rules)
    shown = " ".join(text[tokens[0].start : tokens[-1].end].split())
    return Rules(rules[0].name, tuple(rules), shown, parameters, tuple(remarks), tuple(doubts))


def terms_in(tree: Node) -> list[Call]:
    """The terms of sequences that the tree holds."""
    return [node for node in nodes(tree) if isinstance(node, Call) and node.name not in FUNCTIONS]


def _respelled(token: Token) -> Iterator[Token]:
    """TeX's a_0 is a term, and no name of its own. A cited sequence goes by its number."""
    if token.kind == "word" and (term := re.fullmatch(r"(\w+)_(\d+)", token.text)):
        pieces = ("word", term[1]), ("sign", "_"), ("sign", "{"), ("number", term[2]), ("sign", "}")
        yield from (token._replace(kind=kind, text=piece) for kind, piece in pieces)
    elif token.text.lower() in _SPELLED:
        yield token._replace(kind="name", text=_SPELLED[token.text.lower()])
    else:
        yield token


class _Reader:
    def __init__(self, text: str, tokens: list[Token], name: str) -> None:
        self._name = name
        self._words = {token.text for token in tokens if token.kind == "word"}
        *before, last = split(tokens, ";")
        listed = before and last and not any(t.kind == "word" or t.text == "=" for t in last)
        self._listed = split(last[: -1 if last[-1].text == "." else None], ",") if listed else []
        self._clauses = list(
            filter(None, split(tokens[: -len(last) if listed else None], *_JOINTS))
        )
        self._formulas = [c for c in self._clauses if not re.fullmatch(_CONDITION, spaced(c))]
        self._sequences = {name for c in self._formulas for name in self._defined(c)}
        known = {*self._sequences, *_SPELLED.values(), "C"}
        self.parser = Parser(text, parts=dict.fromkeys(known, ()), indexed=True)

    def _defined(self, clause: list[Token]) -> list[str]:
        """The name that starts the clause with an index, or else the commonest such name."""
        if len(split(clause, "=")) < 2:
            return []
        shape = spaced(with_names(clause, self._words))
        found = [name for name in re.findall(_TERM, shape) if name not in _INDICES]
        first = re.match(rf"{_TERM}[^=]*=", shape)
        return [first[1]] if first and first[1] in found else sorted(found, key=found.count)[-1:]

    def _tree(self, tokens: list[Token]) -> Node:
        return _with_binomials(self.parser.parse(with_names(tokens, self._words)))

    def rules(self) -> list[Rule]:
        rules: list[Rule] = []
        values: dict[str, Node] = {}
        for clause, conditions in self._with_conditions():
            sides = list(map(self._tree, split(clause, "=")))
            if len(sides) == 2 and isinstance(sides[0], str) and not conditions:
                if sides[0] in _INDICES or sides[0] in values or names_of(sides[1]):
                    raise InputError(f"cannot use {sides[0]} = ...; give a letter one number")
                values[sides[0]] = sides[1]
            else:
                rules += self._rules_of(sides, conditions)
        if not rules:
            raise InputError("the text defines no term; give a rule such as a(n) = n*a(n-1)")
        if unused := values.keys() - {name for rule in rules for name in names_of(rule.tree)}:
            raise InputError(f"the text defines {min(unused)} but does not use it; check the names")
        if self._listed and not all(rule.step for rule in rules if rule.name == rules[0].name):
            raise InputError("the first terms are given twice; keep those after the semicolon")
        rules += [Rule(rules[0].name, 0, i, self._tree(c)) for i, c in enumerate(self._listed)]
        return [rule._replace(tree=substituted(rule.tree, values)) for rule in rules]

    def _with_conditions(self) -> list[tuple[list[Token], list[re.Match[str]]]]:
        """A condition belongs to the rule before it, or as in "For n > 0, ..." to the next."""
        found: list[tuple[list[Token], list[re.Match[str]]]] = []
        waiting: list[re.Match[str]] = []
        for clause in self._clauses:
            if not (condition := re.fullmatch(_CONDITION, spaced(clause))):
                found.append((clause, waiting))
                waiting = []
            elif self._opens(clause) or not any(t.text == condition["n"] for t in found[-1][0]):
                waiting.append(condition)
            else:
                found[-1][1].append(condition)
        if waiting:
            raise InputError(f"cannot tell which rule holds for {waiting[0][0]}; put it after that")
        return found

    def _opens(self, clause: list[Token]) -> bool:
        """Whether no rule stands before the clause in its sentence, and one stands after it."""
        before = [c[-1].end for c in self._formulas if c[0].start < clause[0].start]
        between = self.parser.source[before[-1] : clause[0].start] if before else ""
        return not before or (len(before) < len(self._formulas) and bool(set(between) & {*";."}))

    def _rules_of(self, sides: list[Node], conditions: list[re.Match[str]]) -> Iterator[Rule]:
        free = {name for side in sides for name in names_of(side)}
        index = next((n for n in _INDICES if n in free), "n")
        least, parity = _range(conditions, index)
        if len(sides) == 1:
            sides = [Call(self._name, (index,)), *sides]
        value: Node = "n" if parity is None else Sum((Product((2, "n")), parity))
        if least is not None and parity is not None:
            least = (least - parity + 1) // 2
        if value != index:
            sides = [substituted(side, {index: value}) for side in sides]
        heads = [side for side in sides[:-1] if self._is_term(side)]
        if heads and sides[: len(heads)] == heads:
            pairs = [(head, side) for head in heads for side in sides[len(heads) :]]
        else:
            pairs = [self._solved(list(pair)) for pair in pairwise(sides)]
        for head, tree in pairs:
            assert isinstance(head, Call)
            step, shift = _place(head)
            if not step and "n" in names_of(tree):
                raise InputError(f"{head.name}({shift}) is given by a formula in {index}; mend it")
            yield Rule(head.name, step, shift, tree, least)

    def _is_term(self, side: Node) -> bool:
        return isinstance(side, Call) and side.name in {*self._sequences, self._name}

    def _last(self, sides: list[Node]) -> Node:
        """The latest term in an equation."""
        terms = [call for side in sides for call in terms_in(side) if self._is_term(call)]
        placed = [call for call in terms if linear(call.arguments[0], "n")]
        if not placed:
            raise InputError("a clause defines no term; write it as in a(n) = n*a(n-1)")
        return max(placed, key=_place)

    def _solved(self, sides: list[Node]) -> tuple[Node, Node]:
        last = self._last(sides)
        if (tree := solved_for(last, difference(*sides), 0)) is None:
            raise InputError("cannot solve the recurrence for its latest term; write a(n) = ...")
        return last, tree


def _range(conditions: list[re.Match[str]], index: str) -> tuple[int | None, int | None]:
    """The least index, and its parity."""
    if strange := [c[0] for c in conditions if c["n"] != index]:
        raise InputError(f"cannot use {strange[0]}, as the index of that rule is {index}")
    lows = [
        parse_integer(c["least"].replace(" ", "")) + (c["sign"] == ">")
        for c in conditions
        if c["least"]
    ]
    parities = [int(c["parity"] == "odd") for c in conditions if c["parity"]]
    if len(lows) > 1 or len(parities) > 1:
        raise InputError("a rule has two conditions of one kind; keep one")
    return _near(lows[0]) if lows else None, parities[0] if parities else None


def _place(term: Call) -> tuple[int, int]:
    line = linear(term.arguments[0], "n") if len(term.arguments) == 1 else None
    if line is None or line[0] < 0:
        raise InputError(f"a rule must define {term.name} at one index such as 0, n or 2n+1")
    return _near(line[0]), _near(line[1])


def _near(index: int) -> int:
    if abs(index) > MAX_INDEX:
        raise LimitError(f"an index in a rule is past the limit of {MAX_INDEX:,}")
    return index


def _with_binomials(tree: Node) -> Node:
    tree = mapped(tree, _with_binomials)
    if isinstance(tree, Call) and tree.name == "C" and len(tree.arguments) == 2:
        return Call("binomial", tree.arguments)
    return tree


def _parameters(rules: Collection[Rule]) -> tuple[str, ...]:
    names = {name for rule in rules for name in names_of(rule.tree)} - {"n"}
    refuse_loose_indices(names, [rule.tree for rule in rules])
    if loose := names & {*_INDICES}:
        raise InputError(f"the formula has two indices, {min(loose)} and n; name a parameter t")
    if bare := names & {"C", *_SPELLED.values(), *(rule.name for rule in rules)}:
        raise InputError(f"{min(bare)} is a sequence, but has no index; write {min(bare)}(n)")
    return tuple(sorted(names))


def _cited(rules: list[Rule]) -> Iterator[Rule]:
    """The rules of the known sequences that these use. Any other must be defined."""
    calls = [call for rule in rules for call in terms_in(rule.tree)]
    if several := [call.name for call in calls if len(call.arguments) > 1]:
        raise InputError(f"{several[0]} has more than one index; write its formula out")
    texts = {names[-1]: text for names, text in CITED.items()}
    for name in sorted({call.name for call in calls} - {rule.name for rule in rules}):
        if name not in texts:
            raise InputError(
                f"the formula uses {name}, but does not define it; add {name}(n) = ..."
            )
        for rule in read_rules(texts[name]).rules:
            yield rule._replace(name=name, tree=_renamed(rule.tree, name))


def _renamed(tree: Node, name: str) -> Node:
    tree = mapped(tree, lambda child: _renamed(child, name))
    return replace(tree, name=name) if isinstance(tree, Call) and tree.name == "a" else tree
