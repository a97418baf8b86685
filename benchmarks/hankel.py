"""Hankel determinants and J-fractions, against FLINT and NTL. Both sides must agree.

NTL is called by minpoly.cpp, which is built here. Without g++ or NTL those rows have no peer.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from harness import INPUTS, Row, against, build, measure, measure_program

_OURS = INPUTS + "from apwen_sym import hankel_determinants, jfraction\n"
_FLINT = INPUTS + "from flint import fmpq_poly, fmpz_mat\n"

# Rows are exchanged only past a zero minor, so a pivot is a leading minor, up to the sign of the
# exchanges, exactly where the rows so far are the first ones.
_MINORS = """
rows = [row.index(1) for row in P.tolist()]
def sign(k): return (-1) ** sum(rows[i] > rows[j] for j in range(k) for i in range(j))
result = [sign(k) * int(U[k - 1, k - 1]) * (max(rows[:k]) < k) for k in range(1, 301)]
"""

# This is faster than reading the fraction from fflu, or than Sage's jacobi_continued_fraction.
_EUCLID = """
f, g, u, v = fmpq_poly([0] * 600 + [1]), fmpq_poly(a[::-1]), [], []
for _ in range(300):
    lead = g.leading_coefficient()
    g /= lead
    quotient, rest = divmod(f, g)
    u.append(quotient[0]), v.append(lead)
    f, g = g.right_shift(1), -rest.right_shift(1)
"""


def _integers(name: str, maker: str) -> Row:
    terms = f"a = {maker}(599)"
    ours = measure(_OURS + terms, "result = hankel_determinants(a)", repeat=20)
    setup = _FLINT + terms + "; matrix = fmpz_mat([a[i : i + 300] for i in range(300)])"
    peer = measure(setup, "P, _, _, U = matrix.fflu()", after=_MINORS)
    return against(f"H_1..H_300 of {name}, over Z", ours, "one call of FLINT's `fflu`", peer, 20)


def _jfraction() -> Row:
    terms, after = "a = thue_morse(600)", "result = [str(c) for c in (*u, *v)]"
    ours = measure(_OURS + terms, "f = jfraction(a); u, v = f.u, f.v", repeat=50, after=after)
    peer = measure(_FLINT + terms, _EUCLID, repeat=50, after=after)
    name = "Euclid's algorithm, as a loop of FLINT's divisions"
    return against("J-fraction of Thue–Morse, 300 levels", ours, name, peer, 1)


def _modular(ntl: Path | None, orders: int, p: int, field: str, repeat: int) -> Row:
    terms = f"a = bits({2 * orders})"
    # These 2n terms have a linear complexity L <= n, so H_L is the last determinant that is not 0.
    after = "result = next(n for n in range(len(h), 0, -1) if h[n - 1])"
    ours = measure(
        _OURS + terms, f"h = hankel_determinants(a, modulus={p})", repeat=repeat, after=after
    )
    peer = None
    if ntl:
        exec(INPUTS + terms, names := {})
        peer = measure_program(ntl, [p, repeat], names["a"])
    task = f"all {orders:,} orders of random bits, over {field}"
    return against(task, ours, "NTL's `MinPolySeq`, which gives the last order alone", peer, 1)


def _signs(order: int, repeat: int) -> Row:
    # Modulo a prime of this length the determinants come by another route.
    after = "p = 2**61 - 1; result = [x % p for x in h] == hankel_determinants(a, modulus=p)"
    setup = _OURS + f"a = signs({2 * order - 1})"
    ours = measure(setup, "h = hankel_determinants(a)", repeat=repeat, after=after)
    if not ours.result:
        raise AssertionError(f"the determinants to order {order} have the wrong residues")
    return Row(f"H_1..H_{order} of random signs, over Z", ours)


def _growth() -> list[Row]:
    first, second, third = _signs(1000, 2), _signs(2000, 2), _signs(4000, 1)
    goal = "at most 5.5 times the time of order 1,000"
    return [first, replace(second, goal=goal, most=5.5, base=first.ours), third]


def run() -> list[Row]:
    ntl = build("g++", "minpoly.cpp", "-lntl", "-lgmp", "-pthread")
    modular = [
        _modular(ntl, 10**5, 2, "GF(2)", 5),
        _modular(ntl, 10**6, 2, "GF(2)", 2),
        _modular(ntl, 10**5, 1_000_003, "GF(1,000,003)", 2),
        # The largest prime that NTL keeps in one word.
        _modular(ntl, 10**5, 2**60 - 93, "GF(2^60 - 93)", 2),
    ]
    long = measure(_OURS, "hankel_determinants('thue-morse', 10000)", repeat=1)
    return [
        _integers("Thue–Morse", "thue_morse"),
        _integers("random signs", "signs"),
        _jfraction(),
        *modular,
        Row("H_1..H_10000 of Thue–Morse, over Z", long),
        *_growth(),
    ]
