"""Numeric series, against the calls of FLINT on which they rest. Both sides must agree."""

from __future__ import annotations

from harness import INPUTS, Row, against, measure

TERMS = 200_000
PRIME = 1_000_003

_DATA = INPUTS + f"n = {TERMS}; a, b = thue_morse(n), signs(n)\n"
_RESULT = "result = [str(h[i]) for i in range(n - 1, 0, -997)]"


def _row(task: str, modulus: int | None, work: str, maker: str, call: str, name: str) -> Row:
    ours = f"from apwen_sym import Series; f, g = (Series(c, modulus={modulus}) for c in (a, b))"
    peer = f"from flint import *; ctx.cap = n; f, g = ({maker} for c in (a, b))"
    field = "Q" if modulus is None else f"GF({modulus:,})"
    return against(
        f"{task} of {TERMS:,} terms, over {field}",
        measure(_DATA + ours, f"h = {work}", after=_RESULT),
        f"FLINT's `{name}`",
        measure(_DATA + peer, f"h = {call}", after=_RESULT),
        1 / 3,
    )


def run() -> list[Row]:
    product, inverse = "the product of two series", "the inverse of a series"
    residues, times = f"nmod_poly(c, {PRIME})", "f.mul_low(g, n)"
    return [
        _row(product, PRIME, "f * g", residues, times, "nmod_poly.mul_low"),
        _row(product, None, "f * g", "fmpz_poly(c)", times, "fmpz_poly.mul_low"),
        _row(
            inverse,
            PRIME,
            "f.inverse()",
            residues,
            "f.inverse_series_trunc(n)",
            "nmod_poly.inverse_series_trunc",
        ),
        _row(inverse, None, "f.inverse()", "fmpq_series(c, prec=n)", "f.inv()", "fmpq_series.inv"),
    ]
