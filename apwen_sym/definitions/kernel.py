"""The automaton of a recurrence on digits whose values are finitely many.

A state at q holds a few terms a(s·q + t). Those at base·q + d are reduced by the rules, for all
large q at once, to a formula in terms at q; any new one joins the state. If that closes and only
finitely many states can be reached, they are an automaton. Each small q is a state of its own.
"""

from __future__ import annotations

import math
from itertools import count
from typing import Any

from apwen_sym.algebra.ratios import Ratio
from apwen_sym.algebra.values import Function
from apwen_sym.definitions.system import OnClass, System
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.tables import explore
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.syntax.indexed import terms_in
from apwen_sym.syntax.rewriting import mapped, nodes, number_tree
from apwen_sym.syntax.tree import FUNCTIONS, Call, Iterated, Node, Product

MAX_BASE = 64
MAX_WIDTH = 32
MAX_VALUES = 256
MAX_WORK = 10**5
_MAX_DEPTH = 6

State = int | tuple[Any, ...]


def automaton_of(system: System, name: str, start: int) -> UniformForm | None:
    """The automaton of the terms from `start` on, if this method finds one."""
    if system.domain.parameters or not 2 <= (base := _base(system)) <= MAX_BASE:
        return None
    try:
        return _Kernel(system, name, start, base).automaton()
    except InputError:
        return None


def _base(system: System) -> int:
    """The least number of which the steps and the divisors, as in floor(n/2), may be powers.

    Where nothing suggests a base, it is 2.
    """
    rules = [rule for own in system.rules.values() for rule in own]
    products = [node for rule in rules for node in nodes(rule.tree) if isinstance(node, Product)]
    divisors = [d for node in products for d in node.divisors if isinstance(d, int)]
    moduli = [
        node.arguments[1]
        for rule in rules
        for node in nodes(rule.tree)
        if isinstance(node, Call) and node.name == "mod" and isinstance(node.arguments[1], int)
    ]
    choices = [rule.step for rule in rules], divisors, moduli
    whole = next((m for numbers in choices if (m := math.lcm(*numbers)) > 1), 1)
    return next((b for b in range(2, MAX_BASE + 1) if b ** round(math.log(whole, b)) == whole), 1)


class _Kernel:
    def __init__(self, system: System, name: str, start: int, base: int) -> None:
        self._system, self._symbolic, self._base = system, OnClass(system), base
        self._held: list[tuple[str, int, int]] = [(name, 1, start)]

    def _term(self, name: str, index: Ratio, depth: int) -> Node:
        """The term as a formula in those of the state, which are named by their places."""
        s, t = self._symbolic.place(name, index)
        if depth > _MAX_DEPTH or s.denominator > 1 or t.denominator > 1:
            raise LimitError("the rules do not lead to terms at smaller indices")
        size = len(self._held)
        try:
            rule, n = self._symbolic.rule_at(name, index)
            return self._reduced(rule.tree, n, depth + 1)
        except LimitError:
            raise
        except InputError:
            # The next digit of q is needed to go on.
            del self._held[size:]
        if (term := (name, int(s), int(t))) not in self._held:
            self._held.append(term)
        return str(self._held.index(term))

    def _reduced(self, tree: Node, n: Any, depth: int) -> Node:
        symbolic = self._symbolic
        if not terms_in(tree):
            return number_tree(symbolic.number(symbolic.function(tree)({"n": n})))
        if isinstance(tree, Iterated):
            raise LimitError("a rule holds a sum over terms")
        if not isinstance(tree, Call) or tree.name in FUNCTIONS:
            return mapped(tree, lambda child: self._reduced(child, n, depth))
        if isinstance(index := symbolic.function(tree.arguments[0])({"n": n}), Ratio):
            return self._term(tree.name, index, depth)
        return number_tree(self._system.value(tree.name, index))

    def _moves(self) -> list[list[Function]]:
        """For each digit, how each term of the next state follows from this one."""
        moves: list[list[Function]] = [[] for _ in range(self._base)]
        for name, s, t in self._held:
            if len(self._held) > MAX_WIDTH:
                raise LimitError("a state would hold too many terms")
            for digit, row in enumerate(moves):
                index = (self._symbolic.n * self._base + digit) * s + t
                row.append(self._system.function(self._term(name, index, 0)))
        return moves

    def _at(self, q: int) -> tuple[Any, ...]:
        return tuple(self._system.value(name, s * q + t) for name, s, t in self._held)

    def automaton(self) -> UniformForm:
        moves, base = self._moves(), self._base
        least, values = max(self._symbolic.least, 1), set[Any]()
        work = count(0, base * len(self._held))

        def following(state: State) -> list[State]:
            if next(work) > MAX_WORK or len(values) > MAX_VALUES:
                raise LimitError("the states are too many")
            if isinstance(state, int):
                children = range(base * state, base * state + base)
                return [q if q < least else self._at(q) for q in children]
            values.add(state[0])
            at = {str(place): value for place, value in enumerate(state)}
            return [tuple([move(at) for move in row]) for row in moves]

        origin: State = 0
        states, rows = explore(origin, following)
        name, _, start = self._held[0]
        value = self._system.value
        outputs = [value(name, q + start) if isinstance(q, int) else q[0] for q in states]
        return UniformForm.of(rows, outputs, "msd").minimal()
