"""Replaying a Christol certificate: the proof that an automatic sequence obeys an equation.

This checker deliberately shares no code with the search that writes the certificates, and needs
only the standard library. docs/certificates/sequences.md has the format and the argument.

A polynomial in x is the list of its coefficients. One in x and y is written as one in x, with
y = x^width for a width that no product reaches.
"""

from __future__ import annotations

import decimal
from typing import Any

from apwen_sym.certificates.loader import Budget, Data, checker, is_table, require
from apwen_sym.errors import CertificateError
from apwen_sym.support.context import checkpoint

MAX_WORK = 3 * 10**7
# Products of two coefficients, in evaluating polynomials at the root.
MAX_PRODUCTS = 15 * 10**7

# Decimal multiplies long numbers by a transform, and here it must never round.
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])

Table = list[list[int]]


@checker("Christol", "modulus polynomial transitions outputs")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> from apwen_sym import minimal_equation
    >>> print(replay(minimal_equation("period-doubling", 2).certificate))
    the sequence of the file's automaton (1,0,1,1,1,0,1,0,1,0,1,1,...) obeys x^2*f^2+... modulo 2
    """
    _require_form(data)
    p, e, rows, outputs = (data[k] for k in ("modulus", "polynomial", "transitions", "outputs"))
    d, h = len(e) - 1, len(e[0]) - 1
    Budget(MAX_WORK).spend(work(p, d, h, len(rows), len(rows[0])))
    products = Budget(MAX_PRODUCTS)

    def term(n: int, state: int = 0) -> int:
        return term(n // len(rows[0]), rows[state][n % len(rows[0])]) if n else int(outputs[state])

    # By Hensel's lemma a root f agrees with the sequence up to x^v, where E_y(x, f) has order v.
    n = 2 * (2 * d * h + 1)
    powers = [[1] + [0] * (n - 1), [term(i) for i in range(n)]]
    while len(powers) <= d:
        powers.append(_product(powers[-1], powers[1], p)[:n])

    def at_f(table: Table, i: int) -> int:
        products.spend(len(table) * min(i + 1, h + 1))
        pairs = zip(table, powers, strict=False)
        total = sum(c * power[i - j] for row, power in pairs for j, c in enumerate(row[: i + 1]))
        return int(total % p)

    e_y = [[j * c for c in row] for j, row in enumerate(e)][1:]
    v = next((i for i in range(n // 2) if at_f(e_y, i)), None)
    if v is None or any(at_f(e, i) for i in range(2 * v + 1)):
        raise CertificateError("the first terms are not those of a simple root")
    # Each state stands for a series Q(x, f)/E_y(x, f), whose first term must be its output.
    sections, lead = _Sections(e, p), at_f(e_y, v)
    series = {0: [[(j - d) * c % p for c in row] for j, row in enumerate(e[:-1])]}
    for state in (queue := [0]):
        first = at_f(series[state], v)
        require(first == lead * outputs[state] % p, f"state {state} has the wrong output")
        images = [series[state]]
        while len(images) < len(rows[0]):
            parts = [sections.of(q) for q in images]
            images = [part[digit] for digit in range(p) for part in parts]
        for target, image in zip(rows[state], images, strict=True):
            if target not in series:
                queue.append(target)
            same = series.setdefault(target, image) == image
            require(same, f"state {target} stands for two different series")
    shown = ",".join(str(term(i)) for i in range(12))
    return f"the sequence of the file's automaton ({shown},...) obeys {_spell(e)} = 0 modulo {p}"


def work(p: int, d: int, h: int, states: int, base: int) -> int:
    """About how many coefficients a replay handles, for degrees d in f and h in x."""
    products = 2 * p.bit_length() + states * (base - 1) // (p - 1)
    return products * p * p * d * (h + 1) + 4 * d * d * (h + 1)


class _Sections:
    """Section r of Q/E_y is Q'/E_y, where Q' is the part of Q·E^(p-1) at x^(pi+r)·y^(pj+p-1)."""

    def __init__(self, e: Table, p: int) -> None:
        self._p, self._d, self._width = p, len(e) - 1, p * len(e[0])
        self._power = base = self._flat(e)
        for bit in f"{p - 1:b}"[1:]:
            self._power = _product(self._power, self._power, p)
            self._power = _product(self._power, base, p) if bit == "1" else self._power

    def _flat(self, table: Table) -> list[int]:
        flat = [c for row in table[:-1] for c in row + [0] * (self._width - len(row))]
        return flat + table[-1]

    def of(self, q: Table) -> list[Table]:
        p, width = self._p, self._width
        product = _product(self._flat(q), self._power, p) + [0] * width
        starts = [(p * j + p - 1) * width for j in range(self._d)]
        return [[product[s + r : s + width : p] for s in starts] for r in range(p)]


def _product(a: list[int], b: list[int], p: int) -> list[int]:
    checkpoint()
    size = len(str(min(len(a), len(b)) * (p - 1) ** 2))
    spelled = [str(c).zfill(size) for c in range(p)]
    x, y = (decimal.Decimal("".join([spelled[c] for c in z])) for z in (a, b))
    digits = str(_EXACT.multiply(x, y)).zfill(size * (len(a) + len(b) - 1))
    return [int(digits[i : i + size]) % p for i in range(0, len(digits), size)]


def _spell(e: Table) -> str:
    def monomial(c: int, i: int, j: int) -> str:
        powers = [name if k == 1 else f"{name}^{k}" for name, k in (("x", i), ("f", j)) if k]
        return "*".join([str(c)] * (c > 1) + powers) or "1"

    terms = [monomial(c, i, j) for j, row in enumerate(e) for i, c in enumerate(row) if c]
    return "+".join(reversed(terms)) if len(terms) <= 200 else "the file's polynomial"


def _require_form(data: Data) -> None:
    def is_matrix(rows: Any, bound: int) -> bool:
        shaped = is_table(rows) and len(set(map(len, rows))) == 1
        return shaped and all(row and min(row) >= 0 and max(row) < bound for row in rows)

    p = data["modulus"]
    prime = type(p) is int and 2 <= p < 10**4 and all(p % k for k in range(2, p))
    require(prime, "its modulus is not a prime below 10,000")
    require(is_matrix([data["outputs"]], p), "its outputs are not residues")
    rows, e = data["transitions"], data["polynomial"]
    require(is_matrix(e, p) and len(e) > 1 and any(e[-1]), "its polynomial is bad")
    states = len(data["outputs"])
    require(is_matrix(rows, states) and len(rows) == states, "its transitions are bad")
    require(len(rows[0]) in [p**k for k in range(1, 32)], "its base is no power of the modulus")
