"""`recurrence:` and `term:`, the sequence that rules for its terms define."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.definitions.kernel import automaton_of
from apwen_sym.definitions.solved import Solvable
from apwen_sym.definitions.summation import equation_of_rules
from apwen_sym.definitions.system import System, size_of
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.values import pack
from apwen_sym.support.arrays import Array
from apwen_sym.support.context import watched
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.definition import Definition, of_rules
from apwen_sym.syntax.indexed import Rules, read_rules

# So many terms past the stated ones are worked out at once, to find a faulty rule.
_TRIED = 4
_GLANCE = 256


def parse(text: str) -> Definition:
    if "," in text and not re.search(r"[^\W\d]", text):
        raise InputError("this keyword takes a formula in n; give a list of terms without it")
    return of_rules(read_rules(text))


def build(definition: Definition, setting: Setting) -> Seq:
    assert definition.rules is not None
    sequence = RecurrenceSeries(definition.rules)
    system, name, start = sequence.system, definition.rules.name, sequence.offset or 0
    if not system.rules[name]:
        raise InputError(f"single terms of {name} are stated, but no rule; give them as a list")
    end = max(system.threshold(name), start)
    with suppress(LimitError):
        for index in range(start, min(end, start + 64) + _TRIED):
            system.value(name, index)
    if start:
        stated = start in system.stated[name] and start == 1
        say = setting.remark if stated else setting.doubt
        say(f"the sequence was taken to start at {name}({start}), as no earlier term is given")
    for sentence in [*system.doubts, *_exceptions(system, name)]:
        setting.doubt(sentence)
    return sequence


def _exceptions(system: System, name: str) -> Iterator[str]:
    """Stated terms that break a rule: inside its range, or after one that keeps it."""
    kept = False
    for index in sorted(system.stated[name]):
        value = system.value(name, index)
        for rule in system.rules[name]:
            n, rest = divmod(index - rule.shift, rule.step)
            if rest or n < (rule.least or 0) or (ruled := system.trial(rule, index)) is None:
                continue
            if ruled != value and rule.least is not None:
                raise InputError(f"the rule gives {name}({index}) another value than is stated")
            if ruled != value and kept:
                yield f"{name}({index}) was taken as stated, though the rule gives {excerpt(ruled)}"
            kept |= ruled == value and index > min(system.stated[name])


class RecurrenceSeries(Solvable):
    """The terms from the first that the rules give.

    >>> lucas = RecurrenceSeries(read_rules("a(0)=2, a(1)=1, a(n)=a(n-1)+a(n-2)"))
    >>> lucas.prefix(5), str(lucas.as_equation())
    ([2, 1, 3, 4, 7], 'x^2*f+x*f-f-x+2')
    """

    def __init__(self, rules: Rules) -> None:
        self._rules, self.system = rules, System(rules)
        self._name, self._start = rules.name, self.system.start(rules.name)
        super().__init__(self.system.domain, rules.notes)

    @property
    def offset(self) -> int | None:
        return self._start or None

    def _values(self, low: int, high: int) -> list[object]:
        indices = watched(range(self._start + low, self._start + high))
        return [self.system.value(self._name, index) for index in indices]

    def _expansion(self, n: int) -> Polynomial:
        return self._domain.polynomial(self._domain.reduce(self._values(0, n)))

    def _own_chunks(self, n: int) -> Iterator[Array]:
        if self.parameters:
            yield from super()._own_chunks(n)
            return
        done = 0
        while True:
            # A reader may stop early, and a later term may be far dearer or have no value.
            end = done + 1 + min(done // 8, 1024)
            end = min(end, n) if done < n else end
            yield pack(values := self._values(done, end))
            if end > _GLANCE:
                self.system.require_room(min(map(size_of, values)) * (n - end))
            done = end

    def _equation(self) -> Equation:
        return equation_of_rules(self.system, self._name, self._start)

    def _find_twin(self) -> Seq | None:
        form = automaton_of(self.system, self._name, self._start)
        return super()._find_twin() if form is None else Automaton(*form.tables(), order=form.order)

    def __reduce__(self) -> tuple[object, ...]:
        return RecurrenceSeries, (self._rules,)

    def __str__(self) -> str:
        keyword = "recurrence" if self._rules.is_recursive(self._name) else "term"
        return f"{keyword}:{self._rules.text}"
