"""Proving the wall of an automatic sequence: tiles of one side after another, until one replays."""

from __future__ import annotations

from contextlib import suppress

from apwen_sym.certificates.wall import replay
from apwen_sym.errors import CertificateError, GrowthError
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.support.arrays import Array
from apwen_sym.walls.search import Search, Work, WrongGuess
from apwen_sym.walls.tiling import Tiling

FRAME_THEOREM = "frame-theorem"
# The cells that a search may compute, unless it is allowed more.
DEFAULT_WORK = 2 * 10**8
MAX_MODULUS = 100
MIN_SIDE, MAX_SIDE = 6, 64


def prove(form: UniformForm, p: int, max_work: int) -> Tiling:
    """The wall of the residues that this automaton gives, once the checker has accepted it.

    It raises `GrowthError`, which says how far it came, if no tiles close within the work.
    """
    transitions, terms = form.ordered("msd").minimal().tables()
    outputs = tuple(map(int, terms))
    work = Work(max_work)
    for side in _sides(form.base):
        # The checker rejects a wrong guess that the search did not notice.
        with suppress(WrongGuess, CertificateError):
            tiling = Search(transitions, outputs, p, side, work).close()
            replay(tiling.certificate())
            return tiling
    raise GrowthError(
        f"no tiles of a side up to {MAX_SIDE} decide their images in base {form.base}"
    )


def compare(tiling: Tiling, table: Array) -> None:
    """The checker sees only the automaton. This table was filled from the sequence's own terms."""
    if (tiling.table(*table.shape) != table).any():
        raise AssertionError("the proved wall differs from the determinants of the terms")


def _sides(base: int) -> list[int]:
    """Powers of the base keep tiles in step with the sequence, and an even side with the signs."""
    sides = {factor * base**j for factor in (1, 2) for j in range(1, MAX_SIDE.bit_length())}
    return sorted(side for side in sides if MIN_SIDE <= side <= MAX_SIDE)
