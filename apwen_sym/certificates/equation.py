"""Replaying an equation certificate: the proof that an algebraic series modulo 2 is apwenian.

This checker deliberately shares no code with the search that writes the certificates, and needs
only the standard library. docs/certificates/sequences.md has the format and the argument.

A polynomial in x over GF(2) is an integer, with bit i for x^i. One in x and f is a list of those,
with entry j for f^j.
"""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from apwen_sym.certificates.loader import Budget, Data, checker, is_table, require

MAX_EXPONENT = 2**21
# In operations on one bit.
MAX_WORK = 2**38


@checker("equation", "alphabet polynomial terms cofactor")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> from apwen_sym import check
    >>> print(replay(check("algebraic:x*f^2+f+1").certificate))
    over GF(2), the root of x*f^2+f+1 that starts 1,1,0,1,0,0,0,1,0,0,0,0 obeys the 0-1 criterion...
    """
    _require_form(data)
    budget = Budget(MAX_WORK)
    # A row is kept in several copies, so its length counts for far more than one operation.
    budget.spend(sum((len(row) + 2**10) * max(row, default=0) for row in data["polynomial"]))
    p, cofactor = (
        [sum(1 << i for i in row) for row in data[k]] for k in ("polynomial", "cofactor")
    )
    p_f = [row * (j % 2) for j, row in enumerate(p)][1:]
    p_x = [sum(1 << (i - 1) for i in row if i % 2) for row in data["polynomial"]]
    _require_root(p, p_f, data["terms"], budget)
    # The series below is 0 just when the criterion holds for all n. As f' = P_x/P_f, `failures`
    # is that series times P_f, and on signs times 1 + x² too. Neither factor is 0 at the root.
    #   bits:   x(1 + x)f' + f + x²f² + 1
    #   signs:  x(1 + x)f' + f + (1 + x²)f² + x²/(1 + x²)
    if data["alphabet"] == "01":
        failures = _plus(_times([0b110], p_x), _times([1, 1, 0b100], p_f))
    else:
        failures = _plus(_times([0b11110], p_x), _times([0b100, 0b101, 0b10001], p_f))
    require(not any(_plus(failures, _times(cofactor, p))), "the cofactor does not fit")
    shown = ",".join(map(str, data["terms"][:200])) + ",..." * (len(data["terms"]) > 200)
    root = f"over GF(2), the root of {_spell(data['polynomial'])} that starts {shown}"
    if data["alphabet"] == "01":
        return f"{root} obeys the 0-1 criterion for all n"
    return f"{root}, with 0 read as +1 and 1 as -1, obeys the ±1 criterion for all n"


def _require_root(p: list[int], p_f: list[int], terms: list[int], budget: Budget) -> None:
    """Hensel's lemma: just one root starts with these n terms, and P_f is not 0 there.

    That is so if, at the polynomial with these terms, P_f has order v < n and P has order n + v.
    """
    n, start = len(terms), int("".join(map(str, reversed(terms))), 2)
    slope = _value(p_f, start, n, budget)
    require(slope != 0, "the terms do not single out a simple root")
    v = (slope & -slope).bit_length() - 1
    require(_value(p, start, n + v, budget) == 0, "no root starts with these terms")


def _value(polynomial: list[int], f: int, n: int, budget: Budget) -> int:
    value = 0
    for row in reversed(polynomial):
        # The interpreter takes as long over one turn of a loop as over 2^11 bits.
        budget.spend(2**11 * n + f.bit_count() * (n + value.bit_length()))
        value = (_product(f, value) ^ row) & ((1 << n) - 1)
    return value


def _product(a: int, b: int) -> int:
    total = 0
    for i, bit in enumerate(reversed(f"{a:b}")):
        if bit == "1":
            total ^= b << i
    return total


def _plus(a: list[int], b: list[int]) -> list[int]:
    return [x ^ y for x, y in zip_longest(a, b, fillvalue=0)]


def _times(a: list[int], b: list[int]) -> list[int]:
    total: list[int] = []
    for j, factor in enumerate(a):
        total = _plus(total, [0] * j + [_product(factor, row) for row in b])
    return total


def _spell(table: list[list[int]]) -> str:
    def power(name: str, k: int) -> list[str]:
        return [name if k == 1 else f"{name}^{k}"] if k else []

    pairs = sorted(((j, i) for j, row in enumerate(table) for i in row), reverse=True)
    if len(pairs) > 200:
        return f"the file's polynomial of {len(pairs)} terms"
    return "+".join("*".join(power("x", i) + power("f", j)) or "1" for j, i in pairs)


def _require_form(data: Data) -> None:
    def are_below(values: Any, bound: int) -> bool:
        return is_table([values]) and all(0 <= x < bound for x in values)

    def is_polynomial(rows: Any, in_f: int, in_x: int) -> bool:
        listed = type(rows) is list and len(rows) <= in_f
        return listed and all(are_below(row, in_x) and len(set(row)) == len(row) for row in rows)

    require(data["alphabet"] in ("01", "pm1"), "the alphabet is not 01 or pm1")
    require(is_polynomial(data["polynomial"], 2**12, MAX_EXPONENT), "its polynomial is bad")
    require(is_polynomial(data["cofactor"], 4, 16), "its cofactor is bad")
    require(are_below(data["terms"], 2) and data["terms"] != [], "its terms are not bits")
