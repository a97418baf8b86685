"""The methods that give a formula for every H_n, and whether that formula implies the claim."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, zip_longest
from math import lcm
from operator import sub

from apwen_sym.certificates.loader import Budget, Data, require
from apwen_sym.certificates.pattern.genus_zero import Curve
from apwen_sym.certificates.pattern.notation import (
    MAX_RATIONAL_ORDERS,
    read_count,
    read_fields,
    read_items,
    read_numbers,
    spell,
    spell_list,
    spell_polynomial,
)
from apwen_sym.certificates.pattern.walk import (
    Equation,
    Field,
    Number,
    Walk,
    bits,
    cost,
)
from apwen_sym.support.context import checkpoint

MAX_ORDERS = 10**8
# Miller and Rabin's test with these bases is exact below this bound.
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
EXACT_BELOW = 33 * 10**23

Values = Callable[[int], Number]


def is_prime(n: int) -> bool:
    if n < 2 or any(n % base == 0 for base in _BASES):
        return n in _BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in _BASES:
        squares = list(
            accumulate(range(1, twos), lambda x, _: x * x % n, initial=pow(base, n >> twos, n))
        )
        if squares[0] != 1 and n - 1 not in squares:
            return False
    return True


def _whole(numbers: Sequence[Number], budget: Budget) -> list[int]:
    """A common denominator, and the numbers times it."""
    scale = 1
    for denominator in {x.denominator for x in numbers}:
        budget.spend(cost(scale.bit_length(), denominator.bit_length()))
        scale = lcm(scale, denominator)
    budget.spend(len(numbers) * cost(scale.bit_length(), bits(numbers[-1])))
    return [scale, *(x.numerator * (scale // x.denominator) for x in numbers)]


def _differences(values: Sequence[Number], degree: int, budget: Budget) -> list[Number]:
    """The leading differences of values that must be those of a polynomial of this degree."""
    scale, *row = _whole(values, budget)
    leading: list[Number] = []
    while any(row):
        require(len(leading) <= degree, f"the equations are not polynomials of degree {degree}")
        size = max(row[0].bit_length(), row[-1].bit_length())
        budget.spend(len(row) * cost(size, 16) + cost(size, scale.bit_length()))
        leading.append(Fraction(row[0], scale) if scale > 1 else row[0])
        row = list(map(sub, row[1:], row))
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
        if self.a == self.b == 1 or 0 <= n - len(self.head) < len(self.classes):
            return 1
        size, power = len(self.classes), self.field.power
        m, j = divmod(n - len(self.head), size)
        return power(self.a, m) * power(self.b, j * m + size * m * (m - 1) // 2)

    def __call__(self, n: int) -> Number:
        if n < len(self.head):
            return self.head[n]
        m, j = divmod(n - len(self.head), len(self.classes))
        if not self.field.p:
            self.field.spend_on_polynomial(self.classes[j], m)
        elif j % 64 == 0:
            checkpoint()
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


def _end(walk: Walk, proof: Data) -> _Proved:
    (order,) = read_fields(proof, "method order")[1:]
    order = read_count(order, 0, MAX_RATIONAL_ORDERS)
    while walk.order < order:
        walk.step()
    require(walk.order == order and walk.ended, f"the series does not end at order {order}")
    return _Proved(walk.field, walk.values, 1, 1, [[]])


def _cycle(walk: Walk, proof: Data, claimed: Values | None) -> _Proved:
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
        weights = _Proved(field, head, a, b, [()] * size)
        return replace(weights, classes=_polynomial_rounds(walk, weights, degree, claimed))
    if field.p:
        # A short file can state a long cycle. Going round it once is what a true one takes.
        with field.budget.waived():
            walk.go_round(start + size)
    walk.reach(start + size)
    walk.rescale(a, b)
    require((walk.equation, walk.value) == first, "the equation does not recur as stated")
    return _Proved(field, head, a, b, [(h,) if h else () for h in walk.values[start:-1]])


def _polynomial_rounds(
    walk: Walk, weights: _Proved, degree: int, claimed: Values | None
) -> list[list[Number]]:
    """A step is an identity of degree at most (k + 4) * degree in the number of the round."""
    size, budget = len(weights.classes), walk.field.budget
    start, shape, rounds = walk.order, list[int](), list[list[tuple[Equation, Number]]]()
    while len(rounds) < (max(shape, default=0) + 4) * degree + 2:
        end, zeros, levels = walk.order + size, [], []
        while walk.order < end:
            levels.append((walk.equation, walk.value))
            zeros.append(walk.step())
        shape = shape or zeros
        require(walk.order == end and zeros == shape, "the zeros do not repeat in each round")
        walk.rescale(weights.a, weights.b)
        rounds.append(levels)
        # The proof does not need this test. It stops a false claim before its numbers grow large.
        if claimed and len(rounds) <= min(degree // 2 + 2, 16):
            right = claimed(end) == walk.value * weights.weight(end)
            require(right, f"the formula is wrong for H_{end}")
    for column in zip(*rounds, strict=True):
        _, *scales = _whole([Fraction(h * h, rows[1][0]) for rows, h in column], budget)
        for i in range(3):
            for entries in zip_longest(*(rows[i] for rows, _ in column), fillvalue=0):
                if not any(entries):
                    continue
                budget.spend(len(scales) * cost(bits(scales[-1]), bits(entries[-1])))
                _differences([s * c for s, c in zip(scales, entries, strict=True)], degree, budget)
    return [_differences(walk.values[start + j : -1 : size], degree, budget) for j in range(size)]


def _genus_zero(walk: Walk, proof: Data) -> _Proved:
    """The statement gives the weights and a bound on the degree, so interpolation is a proof."""
    field, curve = walk.field, Curve(walk)
    most = MAX_RATIONAL_ORDERS // (curve.degree + 1)
    size = read_count(read_fields(proof, "method length")[1], 1, most)
    end, (a, b) = curve.start + size * (curve.degree + 1), curve.weights(size)
    h = walk.values_to(end - 1)
    weights = _Proved(field, h[: curve.start], a, b, [()] * size)
    columns = (
        [field.over(h[n], weights.weight(n)) for n in range(curve.start + j, end, size)]
        for j in range(size)
    )
    return replace(weights, classes=[_differences(c, curve.degree, field.budget) for c in columns])


def _periodic(proved: _Proved, claim: Data, primes: list[int]) -> str:
    field, start = proved.field, len(proved.head)
    before, length, period = read_fields(claim, "kind preperiod period_length period")[1:]
    before, length, period = (
        read_numbers(before, field),
        read_count(length, 1),
        read_numbers(period, field),
    )
    listed = len(period) == length or (field.p and len(period) < length)
    require(listed, "the period does not have the stated length")
    # So many rounds bring every weight back to 1.
    most = 2 * (field.p - 1) * len(proved.classes)
    require(not field.p or length <= most, "the period is not the least")
    _agree(proved, [*before, *period])
    bounded = field.p or abs(proved.a) == abs(proved.b) == 1
    require(bounded and max(map(len, proved.classes)) < 2, "the determinants are not bounded")
    early = all(proved(n) == proved(n + length) for n in range(len(before) + 1, start))
    require(early and proved.has_period(length), f"{spell(length)} is not a period")
    last = len(before)
    require(not last or proved(last) != proved(last + length), "the preperiod is not the least")
    rest = length
    for prime in primes:
        require(rest % prime == 0 and is_prime(prime), "a stated prime is not one of the period")
        require(not proved.has_period(length // prime), "the period is not the least")
        while rest % prime == 0:
            rest //= prime
    require(rest == 1, "a prime of the period is missing")
    return (
        f"H_1, H_2, ... has the least preperiod {spell_list(before)}, of length {last}, and "
        f"the least period {spell_list(period, length)}, of length {spell(length)}"
    )


def _formula(field: Field, prove: Callable[[Values], _Proved], claim: Data) -> str:
    """The claim is H_n = w_n P_(n mod T)(n), with w_(n+T) = a b^n w_n and w_n = 1 for n < T."""
    kind = claim["kind"]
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
    whole = [_whole(row or [0], field.budget) for row in rows]

    def claimed(n: int) -> Number:
        if n < first:
            return initial[n - 1]
        scale, *row = whole[n % size]
        field.spend_on_polynomial(row, n)
        total = 0
        for coefficient in reversed(row):
            total = total * n + coefficient
        return Fraction(total, scale) * weight.weight(n)

    proved = prove(claimed)
    _agree(proved, initial)
    # In a class modulo `span` each side is a polynomial times a weight whose exponents are
    # quadratic. Three points show that the weights are in proportion, and then few are needed.
    span, late = lcm(size, len(proved.classes)), max(first, len(proved.head))
    points = max(3, *map(len, rows), *map(len, proved.classes))
    require(span * points <= MAX_RATIONAL_ORDERS, "the formula is past the checker's limit")
    for n in range(late, late + span):
        ratios = {
            field.over(proved.weight(i), weight.weight(i)) for i in range(n, n + 3 * span, span)
        }
        require(len(ratios) == 1 or not any(rows[n % size]), "the growth is not as claimed")
    for n in range(first, late + span * points):
        require(proved(n) == claimed(n), f"the formula is wrong for H_{n}")
    return f"{rule} for n >= {first}, with the initial values {spell_list(initial)} from H_1"


def _agree(proved: Values, values: Sequence[Number]) -> None:
    for n, value in enumerate(values, 1):
        require(proved(n) == value, f"H_{n} is not the stated value")


def closed_formula(walk: Walk, proof: Data, claim: Data, primes: list[int]) -> str:
    """The claim in words, once it is compared with the formula that the method proves."""
    method, kind = proof["method"], claim["kind"]

    def prove(claimed: Values | None) -> _Proved:
        if method == "genus-0":
            return _genus_zero(walk, proof)
        return _end(walk, proof) if method == "end" else _cycle(walk, proof, claimed)

    if kind == "periodic":
        return _periodic(prove(None), claim, primes)
    return _formula(walk.field, prove, claim)
