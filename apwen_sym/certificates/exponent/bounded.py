"""The proofs that the gaps are bounded, so that ρ = 1."""

from __future__ import annotations

import json
from typing import Any

from apwen_sym.certificates import wall
from apwen_sym.certificates.closure import replay_closure
from apwen_sym.certificates.exponent.arithmetic import (
    MAX_ORDER,
    Ring,
    Row,
    nonzero_orders,
    read_prime,
)
from apwen_sym.certificates.exponent.series import Series, read_row, read_rows
from apwen_sym.certificates.loader import Budget, require
from apwen_sym.certificates.pattern.notation import read_fields, read_items


def assumptions(f: Series, proof: object) -> list[str]:
    """The statements that the proof takes for granted. It also shows that f is not rational."""
    method, p, change, reason = read_fields(proof, "method modulus change reason")
    require(len(read_items(change)) == 3, "the change must have three parts")
    g = f.changed(read_row(change[:1], f.ring), *read_rows(change[1:], 2, f.ring))
    if method == "apwenian":
        replay_closure(json.dumps(reason))
        plain = reason["order"] == "msd" and all(len(word) == 1 for word in reason["words"])
        require(plain and p is None, "the automaton must be msd, with one output to a state")
        _require_automaton(g, reason["rules"], [word[0] for word in reason["words"]], f.ring)
        return ["theorem-1.5" if reason["alphabet"] == "01" else "theorem-1.1"]
    field = Ring(f.ring.budget, read_prime(p))
    if method == "wall":
        wall.replay(json.dumps(reason))
        require(reason["modulus"] == field.p, "the wall has another modulus")
        require(type(reason["largest_window"]) is int, "the windows of the wall are not bounded")
        _require_automaton(g, reason["transitions"], reason["outputs"], field)
        return ["frame-theorem"]
    require(method == "quadratic", "the method is unknown")
    _require_quadratic(g, read_rows(reason, 3, field), field)
    return []


def _require_quadratic(g: Series, rows: list[Row], field: Ring) -> None:
    """Modulo p, g is a root of rows[0] + rows[1]·g + rows[2]·g², and is not rational.

    As g(x^d) = g^d, it is a root of a polynomial of degree d. If the value at g were not 0, it
    would divide a resultant that is not 0, and whose degree is below n.
    """
    require(any(rows), "the quadratic equation is 0 = 0")
    require(field.p ** g.d.bit_length() % g.d == 0, "the base is not a power of the modulus")
    height, own = max(map(len, rows)) - 1, max(map(len, g.rows)) - 1
    n = max(g.d * height + 2 * own + 1, 8 * height + 16)
    Budget(2 * MAX_ORDER).spend(n)
    terms, value = g.terms(n, field), Row()
    for row in reversed(rows):
        value = field.plus(field.times(value, terms), row)[:n]
    require(not any(value), "the series does not solve the quadratic equation")
    # A rational root has a numerator and a denominator of degrees up to the height.
    last = nonzero_orders(terms[: 8 * height + 16], field)[-1]
    require(last > height + 1, "the series is rational modulo the prime")


def _require_automaton(g: Series, rules: list[Row], outputs: Row, ring: Ring) -> None:
    """The automaton gives g: it starts alike, and obeys the equation in every block of d terms.

    Block m depends only on the states at m - reach, ..., m. A blank stands before index 0.
    """
    blank, k = len(rules), len(rules[0])
    rules, outputs = [*rules, [blank] * k], [*outputs, 0]

    def image(word: Any, length: int) -> list[int]:
        while len(word) < length:
            ring.budget.spend(k * len(word))
            word = [state for q in word for state in rules[q]]
        return list(word)

    require(len(image([0], g.d)) == g.d, "the base is not a power of the automaton's")
    start = [outputs[q] for q in image([0], len(g.head))[: len(g.head)]]
    require(start == g.terms(len(g.head), ring), "the automaton starts with other terms")
    (a, b, c), reach = map(ring.of, g.rows), max(map(len, g.rows)) // g.d + 1
    windows = [(*[blank] * reach, 0)]
    seen = set(windows)
    for window in windows:
        left = ring.times(b, [outputs[q] for q in image(window, g.d * len(window))])
        right = ring.times(a, ring.spread([outputs[q] for q in window], g.d))
        if blank in window:
            right = ring.plus(right, [0] * (g.d * window.count(blank)) + c)
        block = ring.plus(left, right, -1)[reach * g.d : (reach + 1) * g.d]
        require(not any(block), "the automaton does not obey the equation")
        word = image(window, k * len(window))
        ring.budget.spend(k * len(window))
        new = {tuple(word[i - reach : i + 1]) for i in range(reach * k, len(word))} - seen
        seen |= new
        windows += new
