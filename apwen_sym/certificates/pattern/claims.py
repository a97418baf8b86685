"""What each method of proof shows, and whether that implies the claim."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice, pairwise, zip_longest
from math import lcm
from typing import Any

from apwen_sym.certificates.pattern.notation import (
    read_count,
    read_fields,
    read_items,
    read_numbers,
    spell,
    spell_list,
    spell_polynomial,
    unique_keys,
)
from apwen_sym.certificates.pattern.walk import (
    Equation,
    Field,
    Number,
    Tick,
    Walk,
    as_whole,
    coefficient_at,
    require,
)
from apwen_sym.errors import CertificateError

MAX_SHIFT = 10**4
MAX_ORDERS = 10**8
MAX_RATIONAL_ORDERS = 10**6
# Miller and Rabin's test with these bases is exact below this bound.
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_EXACT_BELOW = 33 * 10**23


def _is_prime(n: int) -> bool:
    if n < 2 or any(n % base == 0 for base in _BASES):
        return n in _BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    return all(
        pow(base, n >> twos, n) == 1
        or any(pow(base, n >> i, n) == n - 1 for i in range(1, twos + 1))
        for base in _BASES
    )


def _differences(values: Sequence[Number], degree: int) -> list[Number]:
    """The leading differences of values that must be those of a polynomial of this degree."""
    scale, *row = as_whole([1, *values])
    leading: list[Number] = []
    while any(row):
        require(len(leading) <= degree, f"the equations are not polynomials of degree {degree}")
        leading.append(Fraction(row[0], scale))
        row = [y - x for x, y in pairwise(row)]
    return leading


@dataclass(frozen=True)
class _Proved:
    """H_(start + m T + j) = a^m b^(j m + T m(m-1)/2) h_j(m), with h_j given by its differences."""

    field: Field
    head: list[Number]
    a: Number
    b: Number
    classes: Sequence[Sequence[Number]]

    def weight(self, n: int) -> Number:
        size, power = len(self.classes), self.field.power
        m, j = divmod(n - len(self.head), size)
        return power(self.a, m) * power(self.b, j * m + size * m * (m - 1) // 2)

    def __call__(self, n: int) -> Number:
        if n < len(self.head):
            return self.head[n]
        m, j = divmod(n - len(self.head), len(self.classes))
        total: Number = 0
        binomial = 1
        for i, difference in enumerate(self.classes[j]):
            total, binomial = total + difference * binomial, binomial * (m - i) // (i + 1)
        return self.field.of(total * self.weight(n)) if total else 0

    def has_period(self, length: int) -> bool:
        """Both H_n and H_(n+length) obey one recurrence, so a round of them decides."""
        orders = range(len(self.head), len(self.head) + len(self.classes))
        same_rule = self.field.power(self.b, length) == 1
        return same_rule and all(self(n) == self(n + length) for n in orders)


def _end(walk: Walk, proof: dict[str, Any]) -> _Proved:
    (order,) = read_fields(proof, "method order")[1:]
    order = read_count(order, 0, MAX_RATIONAL_ORDERS)
    while walk.order < order:
        walk.step()
    require(walk.order == order and walk.ended, f"the series does not end at order {order}")
    return _Proved(walk.field, walk.values, 1, 1, [[]])


def _cycle(walk: Walk, proof: dict[str, Any]) -> _Proved:
    field, limit = walk.field, MAX_ORDERS if walk.field.p else MAX_RATIONAL_ORDERS
    start, size, a, b, degree = read_fields(proof, "method order length a b degree")[1:]
    start, size, (a, b) = (
        read_count(start, 0, limit),
        read_count(size, 1, limit),
        read_numbers([a, b], field),
    )
    degree = read_count(degree, 0, 0 if field.p else limit // size // 4)
    require(a and b, "a and b must not be zero")
    walk.reach(start)
    head, first = walk.values[:start], (walk.equation, walk.value)
    if degree:
        return _Proved(field, head, a, b, _polynomial_rounds(walk, size, a, b, degree))
    walk.reach(start + size)
    walk.rescale(a, b)
    require((walk.equation, walk.value) == first, "the equation does not recur as stated")
    return _Proved(field, head, a, b, [(h,) if h else () for h in walk.values[start:-1]])


def _polynomial_rounds(
    walk: Walk, size: int, a: Number, b: Number, degree: int
) -> list[list[Number]]:
    """A step is an identity of degree at most (k + 4) * degree in the number of the round."""
    start, shape, rounds = walk.order, list[int](), list[list[tuple[Equation, Number]]]()
    while len(rounds) < (max(shape, default=0) + 4) * degree + 2:
        end, zeros, levels = walk.order + size, [], []
        while walk.order < end:
            levels.append((walk.equation, walk.value))
            zeros.append(walk.step())
        shape = shape or zeros
        require(walk.order == end and zeros == shape, "the zeros do not repeat in each round")
        walk.rescale(a, b)
        rounds.append(levels)
    for column in zip(*rounds, strict=True):
        walk.tick(walk.order)
        _, *scales = as_whole([1, *(Fraction(h * h, rows[1][0]) for rows, h in column)])
        for i in range(3):
            for entries in zip_longest(*(rows[i] for rows, _ in column), fillvalue=0):
                _differences([s * c for s, c in zip(scales, entries, strict=True)], degree)
    return [_differences(walk.values[start + j : -1 : size], degree) for j in range(size)]


def _periodic(proved: _Proved, claim: dict[str, Any], primes: list[int]) -> str:
    field, start = proved.field, len(proved.head)
    before, length, period = read_fields(claim, "kind preperiod period_length period")[1:]
    before, length, period = (
        read_numbers(before, field),
        read_count(length, 1),
        read_numbers(period, field),
    )
    listed = len(period) == length or (field.p and len(period) < length)
    require(listed, "the period does not have the stated length")
    _agree(proved, [*before, *period])
    bounded = field.p or abs(proved.a) == abs(proved.b) == 1
    require(bounded and max(map(len, proved.classes)) < 2, "the determinants are not bounded")
    early = all(proved(n) == proved(n + length) for n in range(len(before) + 1, start))
    require(early and proved.has_period(length), f"{spell(length)} is not a period")
    last = len(before)
    require(not last or proved(last) != proved(last + length), "the preperiod is not the least")
    rest = length
    for prime in primes:
        require(_is_prime(prime) and rest % prime == 0, "a stated prime is not one of the period")
        require(not proved.has_period(length // prime), "the period is not the least")
        while rest % prime == 0:
            rest //= prime
    require(rest == 1, "a prime of the period is missing")
    return (
        f"H_1, H_2, ... has the least preperiod {spell_list(before)}, of length {last}, and "
        f"the least period {spell_list(period, length)}, of length {spell(length)}"
    )


def _formula(proved: _Proved, claim: dict[str, Any]) -> str:
    """The claim is H_n = w_n P_(n mod T)(n), with w_(n+T) = a b^n w_n and w_n = 1 for n < T."""
    field, kind = proved.field, claim["kind"]
    require(not field.p, "modulo a prime the pattern must be periodic")
    names = {"geometric": "a b", "quasi-polynomial": "polynomials"}.get(kind, "a b polynomials")
    size, first, initial = read_fields(claim, f"kind step from initial {names}")[1:4]
    size, first = read_count(size, 1, MAX_RATIONAL_ORDERS), read_count(first, 1)
    initial = read_numbers(initial, field)
    a, b = read_numbers([claim.get("a", 1), claim.get("b", 1)], field)
    require(a and b, "a and b must not be zero")
    expected = first - 1 + size * (kind == "geometric")
    require(len(initial) == expected, f"there must be {expected} initial values")
    weight = _Proved(field, [], a, b, [()] * size)
    growth = f"_(n+{size}) = ({spell(a)})*({spell(b)})^n"
    if kind == "geometric":
        orders = sorted(range(first, first + size), key=lambda n: n % size)
        rows = [[field.over(initial[n - 1], weight.weight(n))] for n in orders]
        rule = f"H{growth}*H_n"
    else:
        rows = [read_numbers(row, field) for row in read_items(claim["polynomials"])]
        require(len(rows) == size, f"there must be {size} polynomials")
        rule = f"H_n = P_(n mod {size})(n), where "
        if kind != "quasi-polynomial":
            rule = rule.replace("P", "w_n*P") + f"w_n = 1 for n < {size}, w{growth}*w_n, "
        rule += (
            ", ".join(f"P_{j}(n) = {spell_polynomial(row, 'n')}" for j, row in enumerate(rows))
            + ","
        )
    _agree(proved, initial)
    # In a class modulo `span` each side is a polynomial times a weight whose exponents are
    # quadratic. Three points show that the weights are in proportion, and then few are needed.
    span, late = lcm(size, len(proved.classes)), max(first, len(proved.head))
    points = max(3, *map(len, rows), *map(len, proved.classes))
    require(span * points <= MAX_RATIONAL_ORDERS, "the formula is past the checker's limit")
    for n in range(late, late + span):
        ratios = {proved.weight(i) / weight.weight(i) for i in range(n, n + 3 * span, span)}
        require(len(ratios) == 1 or not any(rows[n % size]), "the growth is not as claimed")
    for n in range(first, late + span * points):
        total: Number = 0
        for coefficient in reversed(rows[n % size]):
            total = total * n + coefficient
        require(proved(n) == total * weight.weight(n), f"the formula is wrong for H_{n}")
    return f"{rule} for n >= {first}, with the initial values {spell_list(initial)} from H_1"


def _somos(walk: Walk, proof: dict[str, Any], claim: dict[str, Any]) -> str:
    field = walk.field
    require(not field.p and claim["kind"] == "somos-4", "this method proves Somos-4 over Q only")
    start = read_count(read_fields(proof, "method order")[1], 0, MAX_RATIONAL_ORDERS)
    alpha, beta, first, initial = read_fields(claim, "kind alpha beta from initial")[1:]
    first, initial = read_count(first, 4), read_numbers(initial, field)
    require(len(initial) == first - 1, f"there must be {first - 1} initial values")
    walk.reach(start)
    rows = walk.equation
    require(all(len(row) <= i + 2 for i, row in enumerate(rows)), "the degrees are too high")
    places = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3)]
    a, b, c, d, e, g = (
        Fraction(coefficient_at(rows[j], i), rows[1][0] * (1 if j else -1)) for j, i in places
    )
    q, r, s = d + 2 * a * e, a * g + b * e - a * c * e, b * g - a * e * (d + a * e)
    alpha, beta = read_numbers([alpha, beta], field)
    require((alpha, beta) == (r * r, r * r * q - c * r * s + s * s), "alpha or beta is wrong")
    last = max(start + 3, first)
    while walk.order < last and not walk.ended:
        walk.step()
    h = walk.values + [0] * last
    _agree(h.__getitem__, initial)
    for n in range(first, start + 4):
        right = alpha * h[n - 1] * h[n - 3] + beta * h[n - 2] ** 2
        require(h[n] * h[n - 4] == right, f"the recurrence fails at n = {n}")
    return (
        f"H_n*H_(n-4) = ({spell(alpha)})*H_(n-1)*H_(n-3) + ({spell(beta)})*H_(n-2)^2 for "
        f"n >= {first}, with H_0 = 1 and the initial values {spell_list(initial)} from H_1"
    )


def _agree(proved: Callable[[int], Number], values: Sequence[Number]) -> None:
    for n, value in enumerate(values, 1):
        require(proved(n) == value, f"H_{n} is not the stated value")


def replay(text: str, tick: Tick = lambda order: None) -> str:
    """The claim that a certificate proves, or CertificateError. `tick` hears each order reached."""
    try:
        data = json.loads(text.lstrip("\ufeff"), object_pairs_hook=unique_keys)
    except (ValueError, RecursionError):
        raise CertificateError("the certificate is not valid JSON") from None
    known = isinstance(data, dict) and data.get("format") == "apwen-pattern"
    require(known, "the format is not apwen-pattern")
    require(repr(data.get("version")) == "1", "this release reads only version 1 of the format")
    keys = "format version modulus equation terms shift proof claim primes"
    modulus, rows, terms, shift, proof, claim, primes = read_fields(data, keys)[2:]
    field = Field(0 if modulus is None else read_count(modulus, 2))
    require(modulus is None or _is_prime(field.p), "the modulus is not prime")
    rows, terms = [read_numbers(row, field) for row in read_items(rows)], read_numbers(terms, field)
    whole = len(rows) == 3 and all(type(c) is int for row in rows for c in row)
    require(whole, "the equation must be three rows of integers")
    shift, primes = read_count(shift, 0, MAX_SHIFT), [read_count(q, 2) for q in read_items(primes)]
    equation = field.tidy(*rows)
    source = field.expand(equation, terms)
    known_terms = [next(source) for _ in range(max(len(terms), 1))]
    for term in islice(chain(known_terms, source), shift):
        tick(0)
        equation = field.peel(equation, term)
    walk = Walk(field, equation, known_terms[shift:], tick)
    method = proof.get("method") if isinstance(proof, dict) else None
    kind = claim.get("kind") if isinstance(claim, dict) else None
    kinds = ("periodic", "geometric", "quasi-polynomial", "scaled-quasi-polynomial", "somos-4")
    require(method in ("end", "cycle", "somos-4") and kind in kinds, "unknown method or kind")
    require(kind == "periodic" or not primes, "only a period has primes")
    require(method == "somos-4" or kind != "somos-4", "Somos-4 needs the method somos-4")
    if method == "somos-4":
        pattern = _somos(walk, proof, claim)
    else:
        proved = (_end if method == "end" else _cycle)(walk, proof)
        pattern = (
            _periodic(proved, claim, primes) if kind == "periodic" else _formula(proved, claim)
        )
    a, b, c = (spell_polynomial(row, "x") for row in rows)
    doubt = max([field.p, *primes]) >= _EXACT_BELOW
    return (
        f"let f = a_0 + a_1*x + ... be the one power series over "
        f"{f'GF({spell(field.p)})' if field.p else 'Q'} with ({a}) + ({b})*f + ({c})*f^2 = 0 whose "
        f"terms begin [{', '.join(map(spell, terms))}], and let H_n = "
        f"det(a_(i+j{f'+{shift}' * (shift > 0)})) over 0 <= i, j < n. Then {pattern}. This assumes "
        f"han-hfraction{' and somos-4' * (method == 'somos-4')}"
        + ", and that the strong probable primes above 10^24 in the file are prime"
        * doubt
    )
