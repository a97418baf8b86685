"""The part of the certificate that concerns one pair of lengths, written out for a reader."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import gcd

from apwen_sym.certificates.conjecture import checker
from apwen_sym.certificates.conjecture.checker import Form, Leaf, State
from apwen_sym.support.wrapping import narrowed, wrap
from apwen_sym.verdict import Alphabet

Point = tuple[int, int]

_INTRODUCTIONS = {
    Alphabet.SIGNS: (
        "Suppose σ(x) = x, where σ(+) has length a = {a} and σ(-) has length b = {b}, and that "
        "x is apwenian and starts with +. (If it starts with -, negate it and exchange a and b.) "
        "By Theorem 1.1, x[n]·x[n+1]·x[2n+1]·x[2n+2] = -1 for all n. Block i of x is σ(x[i]).",
        "multiply to +1 = -1",
    ),
    Alphabet.BITS: (
        "Suppose σ(x) = x, where σ(1) has length a = {a} and σ(0) has length b = {b}, and that "
        "x is apwenian, so that it starts with 1. Let s(n), s1(n) and s0(n) be the sums mod 2 of "
        "the first n letters of x, σ(1) and σ(0). By Theorem 1.5, s(n) + s(2n+1) = 1 for all n. "
        "Block i of x is σ(x[i]). A sum that ends in it takes in the earlier blocks whole, and "
        "equal blocks cancel.",
        "add up to 0 = 1",
    ),
}


@dataclass(frozen=True)
class Refutation:
    """Why the fixed point cannot start with `prefix`, here and wherever `conditions` hold."""

    prefix: str
    block_starts: tuple[int, ...]
    equations: tuple[tuple[str, str], ...]
    conditions: tuple[str, ...]

    def __str__(self) -> str:
        width = max(len(reason) for reason, _ in self.equations)
        starts = ", ".join(map(str, self.block_starts))
        lines = [f"x starts with {self.prefix}, so blocks start at {starts}."]
        lines += [f"  {reason:{width}}   {equation}" for reason, equation in self.equations]
        scope = f"whenever {', '.join(self.conditions)}" if self.conditions else "for all lengths"
        return "\n".join([*lines, f"  This prefix is impossible {scope}."])


@dataclass(frozen=True)
class Explanation:
    """The proof of Conjecture 7.2 for one pair of lengths. Printing it gives the text.

    >>> from apwen_sym import explain_lengths
    >>> first = explain_lengths("pm1", (7, 10)).refutations[0]
    >>> first.prefix, first.conditions
    ('+--', ('b ≥ a + 1', 'a ≥ 1'))
    """

    alphabet: Alphabet
    lengths: tuple[int, int]
    refutations: tuple[Refutation, ...]

    def __str__(self) -> str:
        (a, b), (setting, absurdity) = self.lengths, _INTRODUCTIONS[self.alphabet]
        plan = (
            "The criterion fixes every second letter, which leaves the "
            f"{len(self.refutations)} beginnings below. In each, the unknown terms cancel in "
            f"pairs and the equations {absurdity}."
        )
        texts = (setting.format(a=a, b=b), plan)
        paragraphs = ["\n".join(wrap(text, narrowed(96))) for text in texts]
        return "\n\n".join([*paragraphs, *map(str, self.refutations), "So there is no such x."])

    def to_json(self) -> dict[str, object]:
        """The explanation as JSON data."""
        return {
            "alphabet": self.alphabet.value,
            "lengths": list(self.lengths),
            "refutations": [
                {
                    "prefix": refutation.prefix,
                    "block_starts": list(refutation.block_starts),
                    "equations": [{"reason": r, "equation": e} for r, e in refutation.equations],
                    "conditions": list(refutation.conditions),
                }
                for refutation in self.refutations
            ],
        }


def explain(leaves: Iterable[Leaf], alphabet: Alphabet, a: int, b: int) -> Explanation:
    """The argument that the leaves of a checked certificate give for lengths a ≠ b."""
    found = leaves_at(leaves, alphabet, a, b)
    return Explanation(alphabet, (a, b), tuple(_refutation(*pair) for pair in found))


def leaves_at(
    leaves: Iterable[Leaf], alphabet: Alphabet, a: int, b: int
) -> list[tuple[Leaf, Point]]:
    """The leaves whose regions hold these lengths, each with the lengths in its own variables."""
    name, found = "bits" if alphabet is Alphabet.BITS else "signs", []
    for leaf in leaves:
        state = leaf.state
        u, u_left = divmod(a - state.a[2], state.a[0])
        v, v_left = divmod(b - state.b[2], state.b[1])
        if state.alphabet != name or u_left or v_left:
            continue
        if all(_value(form, (u, v)) >= 0 for form in state.region):
            found.append((leaf, (u, v)))
    return found


def _refutation(leaf: Leaf, point: Point) -> Refutation:
    state = leaf.state
    # At given lengths an `equal` line says nothing, and two others may coincide and cancel.
    kept: dict[str, tuple[str, tuple[int, ...]]] = {}
    for line in leaf.equations:
        if line[0] != "equal" and not kept.pop(text := _equation(state, point, *line), None):
            kept[text] = line
    lines = kept.values()
    last = max((numbers[0] for rule, numbers in lines if rule == "block"), default=0)
    lengths = (_value(state.a if letter else state.b, point) for letter in state.prefix[:last])
    return Refutation(
        "".join(_letter(state, letter) for letter in state.prefix),
        tuple(accumulate(lengths, initial=0)),
        tuple((_reason(state, *line), text) for text, line in kept.items()),
        _conditions(leaf),
    )


def _reason(state: State, rule: str, numbers: tuple[int, ...]) -> str:
    match rule, numbers:
        case "criterion", (p, q, r):
            p, q, r, divisor = _in_lengths(state, (p, q, r))
            n = _polynomial(p, q, r)
            return f"criterion at {n}" if divisor == 1 else f"criterion at ({n})/{divisor}"
        case "block", (i, *_):
            return f"block {i}"
        case "erased", (letter,):
            return f"σ({letter}) is empty"
    return "prefix"


def _equation(state: State, point: Point, rule: str, numbers: tuple[int, ...]) -> str:
    unknowns, value, _ = checker.equation(state, rule, numbers)
    if state.alphabet == "bits":
        names, times, right = {"X": "s({})", "Y0": "s0({})", "Y1": "s1({})"}, " + ", str(value % 2)
    else:
        names, times = {"X": "x[{}]", "Y0": "σ(-)[{}]", "Y1": "σ(+)[{}]"}, "·"
        right = "+1" if rule == "prefix" and value else "-1"
    if rule == "criterion":
        unknowns.sort(key=lambda unknown: _value(unknown[1], point))
    terms = [names[symbol].format(_value(form, point)) for symbol, form in unknowns]
    if rule == "block":
        # The earlier blocks come first, and then the part of this one.
        return f"{terms[0]} = {times.join([*terms[2:], terms[1]])}"
    return f"{times.join(terms)} = {right}"


def _conditions(leaf: Leaf) -> tuple[str, ...]:
    """What the equations of a leaf ask of the lengths, beyond a ≥ 0 and b ≥ 0."""
    state = leaf.state
    needed = sorted({f for line in leaf.equations for f in checker.equation(state, *line)[2]})
    for form in needed[::-1]:
        others = [other for other in needed if other != form]
        try:
            checker.require_forced((state.a, state.b, *others), form)
        except checker.Rejected:
            continue
        needed = others
    residues = (("a", state.a[0], state.a[2]), ("b", state.b[1], state.b[2]))
    texts = [f"{name} ≡ {rest} mod {modulus}" for name, modulus, rest in residues if modulus > 1]
    for form in needed:
        mirror = checker.minus((0, 0, 0), form)
        if mirror not in needed or form > mirror:
            texts.append(_relation(state, form, "=" if mirror in needed else "≥"))
    return tuple(texts)


def _relation(state: State, form: Form, sign: str) -> str:
    p, q, r, _ = _in_lengths(state, form)
    divisor = gcd(p, q)
    coefficients = (p // divisor, q // divisor, r // divisor)
    left, right = (_polynomial(*(max(side * k, 0) for k in coefficients)) for side in (1, -1))
    return f"{right} = 0" if left == "0" else f"{left} {sign} {right}"


def _in_lengths(state: State, form: Form) -> tuple[int, int, int, int]:
    """The p, q, r and d, in lowest terms, with `form` = (p·a + q·b + r)/d."""
    (a_step, _, a_rest), (_, b_step, b_rest) = state.a, state.b
    p, q, d = form[0] * b_step, form[1] * a_step, a_step * b_step
    r = form[2] * d - p * a_rest - q * b_rest
    divisor = gcd(p, q, r, d)
    return p // divisor, q // divisor, r // divisor, d // divisor


def _polynomial(p: int, q: int, r: int) -> str:
    terms = [(k, name) for k, name in ((p, "a"), (q, "b"), (r, "")) if k]
    terms.sort(key=lambda term: (not term[1], term[0] < 0))
    text = "".join(
        f" {'+' if k > 0 else '-'} {'' if name and abs(k) == 1 else abs(k)}{name}"
        for k, name in terms
    )
    return text.removeprefix(" + ") if text.startswith(" +") else text.replace(" - ", "-", 1) or "0"


def _letter(state: State, letter: int) -> str:
    return str(letter) if state.alphabet == "bits" else "-+"[letter]


def _value(form: Form, point: Point) -> int:
    return form[0] * point[0] + form[1] * point[1] + form[2]
