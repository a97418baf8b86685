"""Word automata of the Walnut prover, both ways, and the query that asks it our question."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from apwen_sym.errors import InputError, LimitError
from apwen_sym.formats.lines import Line
from apwen_sym.sequences.automaton import Automaton, explore
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.sequences.uniform import MAX_TRANSITIONS, DigitOrder
from apwen_sym.support.integers import excerpt, parse_integer
from apwen_sym.verdict import Alphabet

_INPUT = re.compile(r"\{[^{}]*\}|[^\s{}]+")
_HEADER_INPUT = re.compile(r"\{[-+\d,\s]*\}|[ml]sd(_\w+)?|fib|[2-9]|\d\d+")
_STATE = re.compile(r"([0-9]{1,18})\s+([-+]?[0-9]+)")
_TRANSITION = re.compile(r"(\*|[0-9]{1,18})\s*->\s*([0-9]{1,18})")
_INVALID = "invalid"


@dataclass
class _State:
    output: int
    line: int
    targets: dict[int, int] = field(default_factory=dict)


def is_header(line: Line) -> bool:
    """Whether the line lists numeration systems, as the first of an automaton does."""
    return len(line.text) < 1000 and all(map(_HEADER_INPUT.fullmatch, _INPUT.findall(line.text)))


def read_walnut(lines: list[Line]) -> Seq:
    """The sequence of an automaton with one input, in base k or in Fibonacci numeration."""
    order, base = _numeration(lines[0])
    states = _states(lines[1:], base)
    if base is None:
        return _fibonacci(states, order)
    names, rows = explore(next(iter(states)), lambda q: [_next(states, q, d) for d in range(base)])
    return Automaton(rows, [states[q].output for q in names], order=order)


def _numeration(header: Line) -> tuple[DigitOrder, int | None]:
    """The order of the digits, and the base or None for Fibonacci."""
    inputs = _INPUT.findall(header.text)
    if len(inputs) > 1:
        raise InputError(
            f"the automaton has {len(inputs)} inputs ({excerpt(header.text)}), and a sequence has "
            "one; fix the others in Walnut"
        )
    order: DigitOrder = "lsd" if header.text.startswith("lsd") else "msd"
    system = re.sub(r"^[ml]sd_?", "", header.text) or "2"
    if system == "fib":
        return order, None
    if not re.fullmatch(r"[0-9]+", system):
        raise InputError(
            f"the numeration system {excerpt(header.text)} is neither a base k >= 2 nor Fibonacci; "
            "give the automaton's terms instead"
        )
    if (base := parse_integer(system)) < 2:
        raise InputError(f"line {header.number}: the base must be at least 2, not {base}")
    return order, base


def _states(lines: list[Line], base: int | None) -> dict[int, _State]:
    # Some Fibonacci automata that ship with Walnut have transitions on 2, which no number uses.
    strict, base = base is not None, base or 2
    states: dict[int, _State] = {}
    state = None
    for number, text in lines:
        if match := _STATE.fullmatch(text):
            if (name := int(match[1])) in states:
                raise InputError(f"line {number}: state {name} is declared twice; keep one")
            if (len(states) + 1) * base > MAX_TRANSITIONS:
                raise LimitError(
                    f"the automaton is past the limit of {MAX_TRANSITIONS:,} transitions"
                )
            state = states[name] = _State(parse_integer(match[2]), number)
        elif (match := _TRANSITION.fullmatch(text)) and state is not None:
            target = int(match[2])
            if strict and match[1] != "*" and int(match[1]) >= base:
                raise InputError(
                    f"line {number}: {match[1]} is not a digit; they end at {base - 1}"
                )
            digits = range(base) if match[1] == "*" else [int(match[1])]
            if any(digit in state.targets for digit in digits):
                raise InputError(f"line {number}: a digit has a second transition; keep one")
            state.targets.update(dict.fromkeys(digits, target))
        else:
            raise InputError(
                f"line {number}: {excerpt(text)} is neither 'state output' nor, below one, "
                "'digit -> state'"
            )
    if not states:
        raise InputError("the automaton has no states; declare one as 'state output'")
    return states


def _next(states: dict[int, _State], name: int, digit: int) -> int:
    state = states[name]
    target = state.targets.get(digit)
    if target is None:
        raise InputError(
            f"line {state.line}: state {name} has no transition on the digit {digit}, which "
            "leaves some terms undefined; add it"
        )
    if target not in states:
        raise InputError(
            f"line {state.line}: state {name} leads to the undeclared state {target}; add it"
        )
    return target


def _fibonacci(states: dict[int, _State], order: DigitOrder) -> MorphicSequence:
    """Listing each state's successors on words without 11 gives a substitution for the sequence."""
    Place = tuple[int, int] | None  # A state and the last digit, or None after 11.

    def following(place: Place) -> list[Place]:
        if place is None:
            return [None, None]
        name, last = place
        return [(_next(states, name, 0), 0), None if last else (_next(states, name, 1), 1)]

    start: Place = (next(iter(states)), 0)
    places, rows = explore(start, following)
    outputs = [_INVALID if place is None else states[place[0]].output for place in places]
    binary = Automaton(rows, outputs, order=order).to_morphic()
    coding = {q: word for q, word in binary.images.items() if word != (_INVALID,)}
    rules = {q: [r for r in binary.substitution[q] if r in coding] for q in coding}
    return MorphicSequence(rules, start=0, coding=coding)


def write_walnut(automaton: Automaton) -> str:
    """The file for Walnut's Word Automata Library. It has no comments: Walnut 6.2 refuses them."""
    blocks = [f"{automaton.order}_{automaton.base}\n"]
    for q, (row, output) in enumerate(zip(automaton.transitions, automaton.outputs, strict=True)):
        if not isinstance(output, int) or abs(output) >= 2**31:
            raise InputError(
                f"Walnut's outputs are 32-bit integers, which {excerpt(output)} is not; "
                "give a coding"
            )
        blocks.append(f"{q} {output}\n" + "".join(f"{d} -> {r}\n" for d, r in enumerate(row)))
    return "\n".join(blocks)


def write_query(automaton: Automaton, name: str) -> str:
    """The commands on which Walnut answers TRUE just when the automaton `name` is apwenian."""
    # Walnut reads a leading A, E or I as a quantifier, and n is the variable.
    if not re.fullmatch(r"[B-DF-HJ-Z][A-Za-z0-9_]*", name):
        raise InputError(
            f"Walnut cannot call an automaton {excerpt(name)}; use letters and digits, starting "
            "with a capital other than A, E and I"
        )
    # With equal neighbours defined apart, Walnut is many times faster than on one formula.
    system, same = f"?{automaton.order}_{automaton.base}", f"same_{name}"
    if Alphabet.of(automaton.letters) is Alphabet.BITS:
        formula = f"{name}[0]=@1 & An ({name}[n]=@0 <=> ${same}(2*n+1))"
    else:
        formula = f"An (${same}(n) <=> ~${same}(2*n+1))"
    return (
        f'def {same} "{system} {name}[n]={name}[n+1]";\neval apwenian_{name} "{system} {formula}";'
    )
