"""Claims that the determinants obey a recurrence, linear or bilinear."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb
from typing import Any

from apwen_sym.certificates.loader import Data, require
from apwen_sym.certificates.pattern.genus_zero import Curve
from apwen_sym.certificates.pattern.notation import (
    MAX_RATIONAL_ORDERS,
    read_count,
    read_fields,
    read_numbers,
    spell,
    spell_list,
)
from apwen_sym.certificates.pattern.walk import Number, Walk, as_whole, bits, coefficient_at, cost


def _opening(walk: Walk, claim: Data, least: int) -> tuple[int, list[Number]]:
    """The order from which the recurrence is claimed, and the values before it."""
    first, initial = read_count(claim["from"], least), read_numbers(claim["initial"], walk.field)
    require(len(initial) == first - 1, f"there must be {first - 1} initial values")
    return first, initial


def _determinants(walk: Walk, last: int, initial: Sequence[Number]) -> list[Number]:
    """H_0 = 1 to H_last, which must begin as stated."""
    h = [1, *walk.values_to(last)[1:]]
    for n, value in enumerate(initial, 1):
        require(h[n] == value, f"H_{n} is not the stated value")
    return h


def linear(walk: Walk, proof: Data, claim: Data) -> str:
    """What the claim misses by obeys a recurrence of known order, so that many zeros suffice."""
    field, curve = walk.field, Curve(walk)
    read_fields(proof, "method")
    coefficients, step, a, b = read_fields(claim, "kind coefficients step a b from initial")[1:5]
    coefficients, weight = read_numbers(coefficients, field), read_numbers([step, a, b], field)
    require(weight == [1, 1, curve.t], f"step and a must be 1, and b must be {spell(curve.t)}")
    order = len(coefficients)
    first, initial = _opening(walk, claim, order + 1)
    last = max(first, curve.start + order) + curve.bound - 1
    require(last <= MAX_RATIONAL_ORDERS, "the bound on the order is past the checker's limit")
    h = _determinants(walk, last, initial)
    u = []
    for n, value in enumerate(h):
        field.budget.spend(cost(bits(value)))
        u.append(Fraction(value, field.power(curve.t, comb(n, 2))))
    field.budget.spend(2 * len(u) * cost(max(map(bits, u))))
    whole, row = as_whole(u), as_whole([*coefficients[::-1], -1])
    for n in range(first, last + 1):
        field.spend_on_product(window := whole[n - order : n + 1], [max(map(abs, row))])
        missed = sum(c * x for c, x in zip(row, window, strict=True))
        require(not missed, f"the recurrence fails at n = {n}")
    right = " + ".join(f"({spell(c)})*u_(n-{i})" for i, c in enumerate(coefficients, 1)) or "0"
    return (
        f"u_n = H_n/({spell(curve.t)})^(n(n-1)/2) obeys u_n = {right} for n >= {first}, with the "
        f"initial values {spell_list(initial)} from H_1"
    )


def genus_one(walk: Walk, coefficients: Sequence[Number]) -> None:
    """The statement `somos-4`."""
    rows = walk.equation
    require(all(len(row) <= i + 2 for i, row in enumerate(rows)), "the degrees are too high")
    places = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3)]
    a, b, c, d, e, g = (
        Fraction(coefficient_at(rows[j], i), rows[1][0] * (1 if j else -1)) for j, i in places
    )
    q, r, s = d + 2 * a * e, a * g + b * e - a * c * e, b * g - a * e * (d + a * e)
    require(coefficients == [r * r, r * r * q - c * r * s + s * s], "alpha or beta is wrong")


def somos_8_rows(f: Any, g: Any, u: Any, v: Any, w: Any) -> list[tuple[Any, ...]]:
    """The matrix M of the statement `somos-8`. Its proof reads this very function."""
    h = w - f * u
    k, e = v**2 - h * u, f * u * v + g * u**2 + h * v
    n = u * (f * v + g * u) ** 2 + (f * h - g * v - u**2) * v**2
    n += h * (f * h * u + 3 * g * u * v + h**2 + u**3)
    common = f * h * u**3 - 3 * f * u**2 * v**2 - 2 * g * u**3 * v - 3 * h * u * v**2 + u**5 + v**4
    return [
        (1, 0, 0, 0),
        (0, 1, 0, 0),
        (0, -h, -v, u),
        (-n, u**4 - f * u * k - v * e, u * e - v * k, -u * k),
        (
            u * (f * u**2 + 2 * h * u + v**2) * n
            + u**3 * (common - u * v * e + k**2 + 2 * k * v**2),
            k * common - (f * h * u + g * u * v + h**2 - u**3) * n,
            e * n - u * k * (u * e - 2 * v * k),
            k * n,
        ),
    ]


def invariants(delta: Sequence[Any]) -> tuple[Any, ...]:
    """The f, g, u, v and w of the statement `somos-8`, from the 7 coefficients of B² - 4AC."""
    shift = -delta[1] / 6
    d = [
        sum(comb(6 - i, j - i) * delta[i] * shift ** (j - i) for i in range(j)) + delta[j]
        for j in range(7)
    ]
    f, g = d[2] / 2, d[3] / 2
    return f, g, (d[4] - f * f) / 4, (d[5] - 2 * f * g) / 4, (d[6] - g * g) / 4


def _matrix(walk: Walk, coefficients: Sequence[Number]) -> list[tuple[Number, ...]]:
    a, b, c = rows = walk.equation
    require(all(len(row) <= i + 3 for i, row in enumerate(rows)), "the degrees are too high")
    delta = [Fraction(0)] * 7
    for factor, left, right in ((1, b, b), (-4, a, c)):
        for i, x in enumerate(left):
            for j, y in enumerate(right, i):
                delta[j] += Fraction(factor * x * y, b[0] ** 2)
    walk.field.budget.spend(100 * cost(32 * max(map(bits, delta)) + sum(map(bits, coefficients))))
    return somos_8_rows(*invariants(delta))


def genus_two(walk: Walk, coefficients: Sequence[Number]) -> None:
    """The statement `somos-8`."""
    for column in zip(*_matrix(walk, coefficients), strict=True):
        total = sum(x * y for x, y in zip([*coefficients[::-1], -1], column, strict=False))
        require(not total, "the coefficients are wrong")


def somos_4_rows(alpha: Any, beta: Any, v: Any, w: Any) -> list[tuple[Any, Any]]:
    """Rows 3 and 4 of the statement `somos-4-wider`, from two successive H_(m+1)·H_(m-1)/H_m²."""
    i = alpha**2 + beta * (v * w + (alpha * (v + w) + beta) / (v * w))
    return [(alpha * i, beta**2), (beta**4 - alpha**2 * beta * i, alpha * i**2)]


def even_curve(walk: Walk, coefficients: Sequence[Number]) -> None:
    """Somos-4 holds for a while, and so does what it implies at the orders 6 and 8, for ever."""
    (alpha, beta), start = coefficients, walk.order
    _, _, second, *later = rows = _matrix(walk, coefficients)
    require(second[3] and not any(row[2] for row in rows), "the curve is not even")
    h = walk.values_to(start + 7)[start:]
    require(start and alpha and beta and all(h), "a coefficient or a determinant is zero")
    for m in range(2, 6):
        right = alpha * h[m + 1] * h[m - 1] + beta * h[m] ** 2
        require(h[m + 2] * h[m - 2] == right, f"the recurrence fails at n = {start + m + 2}")
    v, w = (Fraction(h[m + 1] * h[m - 1], h[m] ** 2) for m in (1, 2))
    x, y = Fraction(beta, second[3]), Fraction(alpha - second[1], second[3])
    reduced = [(row[0] + row[3] * x, row[1] + row[3] * y) for row in later]
    require(reduced == somos_4_rows(alpha, beta, v, w), "alpha or beta is wrong")


STATEMENTS = {"somos-4": genus_one, "somos-8": genus_two, "somos-4-wider": even_curve}


def bilinear(walk: Walk, proof: Data, claim: Data) -> str:
    """The statement takes over some orders past a level, and the earlier ones are tested."""
    field, statement = walk.field, STATEMENTS[proof["method"]]
    require(not field.p, "this method proves a recurrence over Q only")
    start = read_count(read_fields(proof, "method order")[1], 0, MAX_RATIONAL_ORDERS)
    if claim["kind"] == "somos-4":
        order, coefficients = 4, read_fields(claim, "kind alpha beta from initial")[1:3]
    else:
        order, coefficients = read_fields(claim, "kind order coefficients from initial")[1:3]
        require(type(order) is int and order in (6, 8), "the order must be 6 or 8")
    coefficients = read_numbers(coefficients, field)
    require(2 * len(coefficients) == order, f"there must be {order // 2} coefficients")
    first, initial = _opening(walk, claim, order)
    walk.reach(start)
    statement(walk, coefficients)
    settled = start + (4 if statement is genus_one else 8)
    h = _determinants(walk, max(settled, first), initial)
    for n in range(first, settled + 1):
        right = sum(c * h[n - i] * h[n - order + i] for i, c in enumerate(coefficients, 1))
        require(h[n] * h[n - order] == right, f"the recurrence fails at n = {n}")
    products = [f"H_(n-{i})*H_(n-{order - i})" for i in range(1, order // 2)]
    terms = zip(coefficients, [*products, f"H_(n-{order // 2})^2"], strict=True)
    return (
        f"H_n*H_(n-{order}) = {' + '.join(f'({spell(c)})*{term}' for c, term in terms)} for "
        f"n >= {first}, with H_0 = 1 and the initial values {spell_list(initial)} from H_1"
    )
