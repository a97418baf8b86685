"""Hankel determinants and J-fractions, against FLINT and Sage. Both sides must agree.

Sage runs in the interpreter that APWEN_SAGE_PYTHON names, by default this one. It needs the
package passagemath-modules there; without it that row has no peer.
"""

from __future__ import annotations

import os
import subprocess
import sys

from harness import Measurement, Row, measure

SAGE_PYTHON = os.environ.get("APWEN_SAGE_PYTHON", sys.executable)
WORD_PRIME = 2**61 - 1

# The bits of the module `random` obey a recurrence of length 19,937, which would flatter us.
_INPUTS = """
import hashlib
def thue_morse(count): return [(-1) ** i.bit_count() for i in range(count)]
def bits(count): return [byte & 1 for byte in hashlib.shake_128(b"apwenian").digest(count)]
def signs(count): return [1 - 2 * bit for bit in bits(count)]
"""
_OURS = _INPUTS + "from apwen_sym import hankel_determinants, jfraction, linear_complexity\n"
_FLINT = _INPUTS + "from flint import fmpz_mat, fmpz_mod_poly_ctx\n"
_SAGE = _INPUTS + "from passagemath_modules import QQ, PowerSeriesRing\n"


def _row(task: str, ours: Measurement, name: str, peer: Measurement | None, factor: int) -> Row:
    """A row whose goal is to be `factor` times as fast as the peer, in under 1 GB."""
    goal = f"{factor:,} times as fast" if factor > 1 else "as fast, in under 1 GB"
    if peer is None:
        return Row(task, ours, name, None, goal)
    if ours.result != peer.result:
        raise AssertionError(f"{task}: {name} gives another result")
    met = peer.seconds >= factor * ours.seconds and ours.megabytes < 1000
    return Row(task, ours, name, peer, goal, met)


def _integers(name: str, maker: str, factor: int) -> Row:
    terms = f"a = {maker}(599)"
    ours = measure(_OURS + terms, "result = hankel_determinants(a)", repeat=20)
    work = "result = [int(fmpz_mat([a[i:i+n] for i in range(n)]).det()) for n in range(1, 301)]"
    peer = measure(_FLINT + terms, work, repeat=1)
    return _row(f"H_1..H_300 of {name}, over Z", ours, "FLINT det, order by order", peer, factor)


def _jfraction() -> Row:
    terms = "a = thue_morse(602)"
    # Sage's pairs are (u_j, -v_j) from j = 1, so its 300 levels reach v_300.
    work = "f = jfraction(a); result = [f'{u} {-v}' for u, v in zip(f.u, f.v[1:])]"
    ours = measure(_OURS + terms, work, repeat=20)
    peer = None
    if subprocess.run([SAGE_PYTHON, "-c", _SAGE], capture_output=True).returncode == 0:
        setup = _SAGE + terms + "; f = PowerSeriesRing(QQ, 'x')(a, len(a))"
        work = "result = [f'{u} {v}' for u, v in f.jacobi_continued_fraction()]"
        peer = measure(setup, work, repeat=1, python=SAGE_PYTHON)
    name = "Sage jacobi_continued_fraction"
    return _row("J-fraction of Thue–Morse, 300 levels", ours, name, peer, 1000)


def _modular(orders: int, prime: int, field: str) -> Row:
    terms, repeat = f"a = bits({2 * orders})", 3 if orders * prime < 10**6 else 1
    # These 2n terms have a linear complexity L <= n, so H_L is the last determinant that is not 0.
    work = (
        f"h = hankel_determinants(a, modulus={prime}); "
        "result = next(n for n in range(len(h), 0, -1) if h[n - 1])"
    )
    ours = measure(_OURS + terms, work, repeat=repeat)
    work = f"result = fmpz_mod_poly_ctx({prime}).minpoly(a).degree()"
    peer = measure(_FLINT + terms, work, repeat=repeat)
    task = f"all {orders:,} orders of random bits, over {field}"
    return _row(task, ours, "FLINT minpoly, the last order alone", peer, 1)


def run() -> list[Row]:
    return [
        _integers("Thue–Morse", "thue_morse", 1000),
        _integers("random signs", "signs", 100),
        _jfraction(),
        _modular(10**5, 2, "GF(2)"),
        _modular(10**6, 2, "GF(2)"),
        _modular(10**5, WORD_PRIME, "GF(2^61 - 1)"),
        Row(
            "H_1..H_10000 of Thue–Morse, over Z",
            measure(_OURS, "hankel_determinants('thue-morse', 10000)", repeat=1),
        ),
        Row(
            "H_1..H_1000 of random signs, over Z",
            measure(_OURS + "a = signs(1999)", "hankel_determinants(a)", repeat=1),
        ),
    ]
