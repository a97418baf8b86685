"""Proving the pattern of the determinants for every n."""

from __future__ import annotations

from harness import Row, against, measure

OURS = "from apwen_sym import hankel_pattern\nhankel_pattern('equation:x*f^2-f+1', 3)\n"

# The step as one would first write it on FLINT. It gives the determinants of each level.
PLAIN = """
from flint import nmod, nmod_poly
from itertools import islice

def levels(rows, p):
    a, b, c = (nmod_poly(row, p) for row in rows)
    pivot = value = nmod(1, p)
    while True:
        k = 0
        while a[k] == 0:
            k += 1
        low, v = a.right_shift(k), -a[k]
        d = (b + (c * v).left_shift(k)).mul_low(low.inverse_series_trunc(k + 2), k + 2) * -v
        product, scaled = low * d, b * v
        a = ((product + scaled) * d + (c * (v * v)).left_shift(k)).right_shift(k + 2) / v
        b, c = (2 * product + scaled) / -v, low.left_shift(k + 2) / v
        pivot *= v
        value *= pivot ** (k + 1) * (-1) ** (k * (k + 1) // 2)
        yield [0] * k + [int(value)], (a, b, c, pivot, value)
"""
SPARSE = "[[1], [1] + [0] * 31 + [1], [0, 1] + [0] * 31 + [1]]"
QUINTIC, QUINTIC_ROWS = (
    "equation:-1+(1-x^4)*f+(x^5-x)*f^2",
    "[[-1], [1, 0, 0, 0, -1], [0, -1, 0, 0, 0, 1]]",
)
WHOLE_WALK = f"""
walk = levels({QUINTIC_ROWS}, 101)
_, first = next(walk)
result = 0
for values, state in walk:
    result += len(values)
    if state == first:
        break
"""
MOTZKIN = "gf:((1-x-sqrt(1-2*x-3*x^2))/(2*x^2))"
RANDOM_ROOTS = """
import random
from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.roots import roots
from apwen_sym.definitions.equation import EquationSeries

choose, found = random.Random(0).randint, []
while len(found) < 2000:
    rows = [[choose(-2, 2) for _ in range(3)] for _ in range(3)]
    if any(rows[2]):
        found += map(EquationSeries, roots(Equation.of_rows(rows))[0])
"""
SURVEY = "result = sum(hankel_pattern(f, orders=20).verdict == 'proved' for f in found[:2000])"


def _binary() -> Row:
    ours = measure(
        OURS,
        "period = hankel_pattern('equation:1+(1+x^32)*f+x*(1+x^32)*f^2', 2).period",
        after="result = len(period), hash(period)",
    )
    peer = measure(
        PLAIN,
        f"period = [h for values, _ in islice(levels({SPARSE}, 2), 34_000) for h in values]",
        after="result = 33_994, hash(tuple(period[:33_994]))",
    )
    task = "Modulo 2, from the text of an equation to its period of 33,994, with no replay"
    return against(task, ours, "34,000 steps on `nmod_poly`", peer, 2)


def _long() -> list[Row]:
    short = measure(OURS, f"result = hankel_pattern({QUINTIC!r}, 101).period_length")
    peer = measure(PLAIN, WHOLE_WALK, repeat=1)
    task = "Modulo 101, a period of 422,560 from the equations' period of 42,256 orders"
    long = measure(OURS, f"result = hankel_pattern({QUINTIC!r}, 211).period_length", repeat=1)
    return [
        against(task, short, "walking the whole period on `nmod_poly`", peer, 5),
        Row(
            f"The same equation modulo 211, a period of {long.result:,}",
            long,
            goal="within 2 MB of the memory modulo 101",
            holds=long.megabytes <= short.megabytes + 2,
        ),
    ]


def _catalan(power: int, shift: int = 0) -> Row:
    work = f"result = hankel_pattern('gf:((1-sqrt(1-4*x))/(2*x))^{power}', None, {shift}).replayed"
    ours = measure(OURS, work, repeat=1)
    assert ours.result
    change = f"with shift {shift}" if shift else f"to the power {power}"
    return Row(f"Over Q, the Catalan series {change}, proved and replayed", ours)


def _within(name: str, arguments: str, seconds: int) -> Row:
    ours = measure(OURS, f"result = hankel_pattern({arguments}).replayed", repeat=1)
    assert ours.result
    task = f"Over Q, {name}, proved and replayed"
    return Row(task, ours, goal=f"{seconds} s", most=seconds)


def _random_equations() -> Row:
    ours = measure(OURS + RANDOM_ROOTS, SURVEY, repeat=1)
    task = "Over Q, 2,000 seeded roots of equations with coefficients of degree at most 2"
    return Row(
        f"{task}, of which {ours.result:,} are proved", ours, goal="all", holds=ours.result == 2000
    )


def run() -> list[Row]:
    return [
        _binary(),
        *_long(),
        _catalan(15),
        _catalan(21),
        _catalan(1, 16),
        _within("the Catalan series with shift 40", "'catalan', None, 40", 10),
        _within("the Motzkin series to the power 16", repr(f"{MOTZKIN}^16"), 10),
        _within("the Motzkin series to the power 27", repr(f"{MOTZKIN}^27"), 120),
        _random_equations(),
    ]
