"""The terms that some rules define: at an index, or at once for every n in a residue class."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any

from apwen_sym.algebra.coercion import domain_of
from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.ratios import Ratio
from apwen_sym.algebra.values import Function, NoValueError, Values
from apwen_sym.errors import InputError, LimitError
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.indexed import Rule, Rules

MAX_BITS = 2**30
MAX_STEPS = 10**8
MAX_WAITING = 10**4
# Python's stack holds so many terms that wait for each other. The others wait in a list.
_STACKED = 3
_MAX_SYMBOLIC_DEPTH = 4


class _TooDeepError(Exception):
    """The term that it names must be worked out first."""


class System(Values):
    """A term that is stated goes before a rule. Rules that overlap must agree.

    A rule holds for n ≥ 0 unless it says otherwise, and a recurrence does not reach back beyond
    the first term that is stated.
    """

    def __init__(self, rules: Rules) -> None:
        super().__init__(domain_of(rules.parameters))
        self.rules: dict[str, list[Rule]] = defaultdict(list)
        self.stated: dict[str, dict[int, list[Rule]]] = defaultdict(dict)
        for rule in rules.rules:
            stated = self.stated[rule.name]
            (self.rules[rule.name] if rule.step else stated.setdefault(rule.shift, [])).append(rule)
        self._functions: dict[int, Function] = {id(r): self.function(r.tree) for r in rules.rules}
        self._floors = {name: self.start(name) for name in self.stated if rules.is_recursive(name)}
        self._known: dict[tuple[str, int], Any] = {}
        self._waiting: dict[tuple[str, int], None] = {}
        self._depth = self._bits = self._total = 0

    def start(self, name: str) -> int:
        """The first index that is stated or in a stated range; else the first that a rule gives."""
        rules = self.rules[name]
        explicit = [*self.stated[name], *(_first(r) for r in rules if r.least is not None)]
        return max(min(explicit if self.stated[name] else map(_first, rules)), 0)

    def threshold(self, name: str) -> int:
        """An index from which on no term is stated and every rule holds."""
        after = (index + 1 for index in self.stated[name])
        return max(0, *after, *map(_first, self.rules[name]))

    def value(self, name: str, index: int) -> Any:
        """One term, with the whole allowance of work."""
        if self._total > MAX_STEPS and (name, index) not in self._known:
            raise LimitError(f"the terms take more than the limit of {MAX_STEPS:,} steps")
        self._total += self.steps
        self.steps, self._depth, self._waiting = 0, 0, {}
        wanted = [(name, index)]
        while True:
            try:
                self._waiting.pop(wanted[-1], None)
                value = self.term(*wanted[-1])
            except _TooDeepError as deep:
                self._waiting[wanted[-1]] = None
                wanted.append(deep.args)
                if len(wanted) > MAX_WAITING:
                    raise LimitError(
                        f"{name}({index}) waits for more than the limit of {MAX_WAITING:,} other "
                        "terms; a rule must lead to earlier terms"
                    ) from None
                continue
            except InputError as error:
                kind = LimitError if isinstance(error, LimitError) else InputError
                raise kind(f"cannot work out {name}({index}): {error}") from None
            wanted.pop()
            if not wanted:
                return value

    def term(self, name: str, index: Any) -> Any:
        if (value := self._known.get(key := (name, index))) is not None:
            return value
        n = self.whole(index, f"an index of {name}")
        if not (rules := self._rules_for(name, n)):
            raise NoValueError(f"{name}({excerpt(n)}) is not given; state it, or mend the range")
        if key in self._waiting:
            raise NoValueError(f"{name}({excerpt(n)}) is defined by itself; state it")
        if self._depth == _STACKED:
            raise _TooDeepError(*key)
        self._depth, self._waiting[key] = self._depth + 1, None
        try:
            value, *others = (self._by_rule(rule, n) for rule in rules)
        finally:
            self._depth -= 1
            del self._waiting[key]
        if any(other != value for other in others):
            raise InputError(f"the rules give {name}({excerpt(n)}) two values; mend their ranges")
        self._bits += size_of(value)
        self.require_room(0)
        self._known[key] = value
        return value

    def require_room(self, bits: int) -> None:
        """Refuse unless so many more bits of terms can be kept."""
        if self._bits + bits > MAX_BITS:
            raise LimitError(
                f"the terms are past the limit of {MAX_BITS // 2**23} MB; ask for fewer"
            )

    def trial(self, rule: Rule, index: int) -> Any:
        """What a rule gives for a term that is known, or None if it gives nothing."""
        try:
            return self._by_rule(rule, index)
        except (InputError, _TooDeepError):
            return None

    def _by_rule(self, rule: Rule, index: int) -> Any:
        return self._functions[id(rule)]({"n": (index - rule.shift) // (rule.step or 1)})

    def _rules_for(self, name: str, index: int) -> list[Rule]:
        if (stated := self.stated[name].get(index)) or index < self._floors.get(name, 0):
            return stated or []
        return [
            r for r in self.rules[name] if index >= _first(r) and not (index - r.shift) % r.step
        ]


def size_of(value: Any) -> int:
    """About the bits that it takes to keep a term."""
    return 1000 + (0 if isinstance(value, Ratio) else int(value.numerator.bit_length()))


def _first(rule: Rule) -> int:
    return rule.step * (rule.least or 0) + rule.shift


class OnClass(Values):
    """Values as rational functions of n, for all n ≡ `residue` (mod `period`) from `least` on.

    What cannot be had so, such as floor(n/2) for the period 1, raises `InputError`.
    """

    max_steps = 10**5

    def __init__(self, system: System, period: int = 1, residue: int = 0) -> None:
        super().__init__(domain_of(["n", *system.domain.parameters]))
        self._system, self._period, self._residue = system, period, residue
        self.n: Ratio = self.domain.scalar("n")
        self.least, self._depth = 0, 0

    def coefficients(self, value: Any) -> list[Any]:
        """Those of a polynomial in n alone."""
        ratio = self.domain.scalar(value)
        top, bottom = map(ratio.field.unpack, (ratio.top, ratio.bottom))
        if any(any(e[1:]) for e in top) or any(map(any, bottom)):
            raise InputError(f"{excerpt(value)} is no polynomial in n")
        own = {e[0]: Fraction(c, *bottom.values()) for e, c in top.items()}
        return [own.get(i, 0) for i in range(max(own, default=0) + 1)]

    def remainder(self, a: Any, m: Any) -> Any:
        """A polynomial of degree d that is a multiple of m at d + 1 steps of one is so at all."""
        row = self.coefficients(a)
        self.spend(len(row) ** 2)
        points = (self._residue + self._period * j for j in range(len(row)))
        values = [sum(c * n**i for i, c in enumerate(row)) for n in points]
        if len(found := {Values.remainder(self, value, m) for value in values}) > 1:
            raise InputError(f"{excerpt(a)} has several remainders")
        return found.pop()

    def quotient(self, a: Any, b: Any) -> Any:
        if isinstance(b, Ratio):
            # Where b is 0, so is the polynomial in n before any one monomial in the parameters.
            top = b.field.unpack(b.top)
            row = {e[0]: c for e, c in top.items() if e[1:] == next(iter(top))[1:]}
            roots = Q.roots(Q.polynomial(row.get(i, 0) for i in range(max(row) + 1)))
            self.least = max([self.least, *(root + 1 for root in roots if type(root) is int)])
        return super().quotient(a, b)

    def place(self, name: str, index: Ratio) -> tuple[Any, Any]:
        """The s > 0 and t of an index s·n + t. `least` is raised to where the rules hold at it."""
        t, s, *higher = self.coefficients(index)
        if higher or s < 0:
            raise InputError(f"the index {excerpt(index)} does not grow in proportion to n")
        self.least = max(self.least, -((t - self._system.threshold(name)) // s))
        return s, t

    def rule_at(self, name: str, index: Ratio) -> tuple[Rule, Any]:
        """The one rule that gives the term, and the value of its own n."""
        self.place(name, index)
        self.spend(20)
        rules = [r for r in self._system.rules[name] if not self.remainder(index - r.shift, r.step)]
        if len(rules) != 1:
            raise InputError(f"not just one rule gives {name}({excerpt(index)})")
        return rules[0], (index - rules[0].shift) / rules[0].step

    def term(self, name: str, index: Any) -> Any:
        if not isinstance(index, Ratio):
            value = self._system.value(name, index)
            return self.domain.scalar(value) if isinstance(value, Ratio) else value
        if self._depth == _MAX_SYMBOLIC_DEPTH:
            raise InputError(f"{name} has no closed form")
        rule, n = self.rule_at(name, index)
        self._depth += 1
        try:
            return self.function(rule.tree)({"n": n})
        finally:
            self._depth -= 1
