"""Irrationality exponents: an exact value, and intervals that must be narrow in time."""

from __future__ import annotations

from harness import Measurement, Row, measure

# Stern's sequence has an exact answer, so its interval is asked of the layer beneath.
_SETUP = """
from apwen_sym import irrationality_exponent, named_sequence
from apwen_sym.exponents.bounds import Bounds
from apwen_sym.exponents.series import first_order, witness_prime
def width(orders):
    f = first_order(named_sequence("stern"))
    bounds = Bounds(f, witness_prime(f))
    bounds.glance(orders)
    bounds.narrow(orders)
    return float(bounds.upper - bounds.lower)
"""


def _row(task: str, ours: Measurement, seconds: int, width: float) -> Row:
    return Row(task, ours, goal=f"within {seconds} s", most=seconds, holds=ours.result < width)


def run() -> list[Row]:
    exact = "found = irrationality_exponent('stern'); result = float(found.upper - found.lower)"
    interval = "an interval narrower than {} for Stern's sequence, from the gaps alone"
    return [
        _row("the exact exponent for Stern's sequence", measure(_SETUP, exact), 2, 1e-300),
        _row(interval.format("0.001"), measure(_SETUP, "result = width(None)"), 2, 1e-3),
        _row(interval.format("0.0001"), measure(_SETUP, "result = width(90_000)"), 30, 1e-4),
    ]
