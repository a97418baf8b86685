"""Reading a certificate, and sending each of its claims to the method that is to prove it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import nullcontext
from copy import copy
from itertools import chain, islice
from typing import Any

from apwen_sym.certificates.loader import Budget, Data, checker, require
from apwen_sym.certificates.pattern.formulas import EXACT_BELOW, closed_formula, is_prime
from apwen_sym.certificates.pattern.notation import (
    read_count,
    read_fields,
    read_items,
    read_numbers,
    spell,
    spell_polynomial,
)
from apwen_sym.certificates.pattern.recurrences import STATEMENTS, bilinear, linear
from apwen_sym.certificates.pattern.walk import (
    Equation,
    Field,
    Number,
    Walk,
    bits,
    cost,
)

MAX_SHIFT = 10**4
MAX_MODULUS_BITS = 4096
MAX_DROPPED_BITS = 2**31
# The work allowed is the first of these, plus the second times the square of the file's digits.
BASE_WORK, WORK_PER_SQUARE = 2 * 10**7, 10
MAX_LAWS = 6
_FORMULAS = ("periodic", "geometric", "quasi-polynomial", "scaled-quasi-polynomial")
# The kinds that each method can prove. Past the first two, a method is named after its statement.
_PROVES = {
    "end": _FORMULAS,
    "cycle": _FORMULAS,
    "genus-0": (*_FORMULAS, "linear-recurrence"),
    "somos-4": ("somos-4",),
    "somos-8": ("somos-4", "somos"),
    "somos-4-wider": ("somos-4",),
}
_FIELDS = "modulus equation terms shift proof claim primes"
_DIGITS_ONLY = {code: code if chr(code).isdigit() else 32 for code in range(128)}


def _shifted(field: Field, equation: Equation, terms: list[Number], shift: int) -> Walk:
    """The walk from the root that begins with these terms, less `shift` terms."""
    source, dropped = field.expand(equation, terms), Budget(MAX_DROPPED_BITS)
    known_terms = [next(source) for _ in range(max(len(terms), 1))]
    # A short certificate may need a long shift. Its work has a bound of its own unless the
    # equation gets both longer and larger, as a quadratic one does over Q.
    with field.budget.waived() if field.p or not equation[2] else nullcontext():
        for term in islice(chain(known_terms, source), shift):
            dropped.spend(bits(term))
            equation = field.peel(equation, term)
    if field.p:
        field.budget.limit += WORK_PER_SQUARE * shift * shift
    return Walk(field, equation, known_terms[shift:])


def _pattern(walk: Walk, proof: Any, claim: Any, primes: list[int]) -> str:
    """The claim on the determinants, in words, once it is proved."""
    method = proof.get("method") if isinstance(proof, dict) else None
    kind = claim.get("kind") if isinstance(claim, dict) else None
    known = method in list(_PROVES) and any(kind in kinds for kinds in _PROVES.values())
    require(known, "unknown method or kind")
    require(kind == "periodic" or not primes, "only a period has primes")
    able = " or ".join(name for name, kinds in _PROVES.items() if kind in kinds)
    require(kind in _PROVES[str(method)], f"the kind {kind} needs the method {able}")
    if method in STATEMENTS:
        return bilinear(walk, proof, claim)
    if kind == "linear-recurrence":
        return linear(walk, proof, claim)
    return closed_formula(walk, proof, claim, primes)


def _budget(data: Data) -> Budget:
    """Long proofs have long claims. A huge number elsewhere is no sign of one."""

    def lengths(value: object) -> list[int]:
        return list(map(len, json.dumps(value).translate(_DIGITS_ONLY).split()))

    claimed, others = (
        lengths([data["claim"], data.get("also")]),
        lengths(data | {"claim": None, "also": None}),
    )
    size = sum(claimed) + len(claimed) + sum(min(length, 4000) + 1 for length in others)
    budget = Budget(BASE_WORK + WORK_PER_SQUARE * size * size)
    budget.spend(sum(cost(4 * length) for length in claimed + others if length > 100))
    return budget


def _determinants(shift: int, normalized: bool, p: int) -> str:
    """What H_n stands for."""
    index = f"(i+j+{shift})" if shift else "(i+j)"
    if normalized and p == 2:
        return (
            f"H_n = det(d_{index})/2^(n-1) modulo 2 over 0 <= i, j < n, for any signs d in which "
            "d_i and d_(i+2) differ just where a_i = 1"
        )
    return f"H_n = det(a_{index}){'/2^(n-1)' if normalized else ''} over 0 <= i, j < n"


def assumptions(methods: Sequence[str], of_signs: bool) -> tuple[str, ...]:
    """The ids of the statements that these methods take for granted."""
    named = ["han-hfraction", *(name for name in methods if name not in ("end", "cycle"))]
    named += ["somos-8"] if "somos-4-wider" in methods else []
    return tuple(dict.fromkeys([*named, "lemma-3.4"] if of_signs else named))


def _laws(data: Data) -> list[tuple[Any, Any, list[int]]]:
    """The proof, the claim and the primes of each law in the file."""
    laws = [(data["proof"], data["claim"], [read_count(q, 2) for q in read_items(data["primes"])])]
    for law in read_items(data.get("also", [])):
        proof, claim = read_fields(law, "proof claim")
        laws.append((proof, claim, []))
    require(len(laws) <= MAX_LAWS, f"there are more than {MAX_LAWS} laws")
    return laws


@checker("pattern", _FIELDS, f"{_FIELDS} normalized also")
def replay(data: Data) -> str:
    """The claim that a certificate proves."""
    budget, modulus = _budget(data), data["modulus"]
    field = Field(0 if modulus is None else read_count(modulus, 2), budget)
    Budget(MAX_MODULUS_BITS).spend(field.p.bit_length())
    require(modulus is None or is_prime(field.p), "the modulus is not prime")
    rows: list[Any] = [read_numbers(row, field) for row in read_items(data["equation"])]
    whole = len(rows) == 3 and all(type(c) is int for row in rows for c in row)
    require(whole, "the equation must be three rows of integers")
    terms, shift = read_numbers(data["terms"], field), read_count(data["shift"], 0, MAX_SHIFT)
    normalized, laws, patterns = data.get("normalized", False), _laws(data), []
    require(type(normalized) is bool, "normalized must be true or false")
    for law in laws:
        # Each law has the whole allowance, so it is accepted here if it would be alone.
        own = Field(field.p, copy(budget))
        walk = _shifted(own, own.tidy(*rows), terms, shift)
        if normalized:
            walk.normalize()
        patterns.append(_pattern(walk, *law))
    assumed = assumptions([proof["method"] for proof, _, _ in laws], normalized and field.p == 2)
    a, b, c = (spell_polynomial(row, "x") for row in rows)
    doubt = max([field.p, *laws[0][2]]) >= EXACT_BELOW
    return (
        f"let f = a_0 + a_1*x + ... be the one power series over "
        f"{f'GF({spell(field.p)})' if field.p else 'Q'} with ({a}) + ({b})*f + ({c})*f^2 = 0 whose "
        f"terms begin [{', '.join(map(spell, terms))}], and let "
        f"{_determinants(shift, normalized, field.p)}. Then {'. Also '.join(patterns)}. This "
        f"assumes {' and '.join(assumed)}"
        + (
            ", and that the strong probable primes above 10^24 in the file are prime"
            if doubt
            else ""
        )
    )
