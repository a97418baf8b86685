"""What the answers of `apwen wall` assume: Lunnon's theorem on the frames of a number wall."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.proofs.evidence import Evidence, Level, Status, all_of, for_all
from apwen_sym.proofs.registry import Registry
from apwen_sym.walls.prove import FRAME_THEOREM

Wall = dict[tuple[int, int], int]
Word = tuple[int, tuple[int, ...]]
Sign = Callable[[int], int]


def _alternating(k: int) -> int:
    return -1 if k % 2 else 1


def _wall(p: int, terms: tuple[int, ...]) -> Wall:
    """Every W(n, c) that the terms determine, by matrix determinants."""
    wall = {(n, c): n + 1 for n in (-1, 0) for c in range(-2, len(terms) + 2)}
    for shift in range(len(terms)):
        for n in range(1, (len(terms) - shift + 1) // 2 + 1):
            value = int(hankel_determinant(terms[shift:], n)) * _alternating(n // 2)
            wall[n, shift + n - 1] = value % p
    return wall


def _cross_holds(p: int, wall: Wall) -> bool:
    return all(
        (wall[n - 1, c] ** 2 - wall[n - 2, c] * x - wall[n - 1, c - 1] * wall[n - 1, c + 1]) % p
        == 0
        for (n, c), x in wall.items()
        if n >= 1
    )


def _windows(wall: Wall) -> Iterator[tuple[int, int, int]]:
    """The row and column before each run of zeros that starts a window, and its length."""
    for (n, c), x in wall.items():
        if n >= 1 and x == 0 and wall[n - 1, c] and wall.get((n, c - 1)):
            side = 1
            while wall.get((n, c + side)) == 0:
                side += 1
            if (n, c + side) in wall:
                yield n - 1, c - 1, side


def _frames_hold(p: int, wall: Wall, window: tuple[int, int, int], sign: Sign) -> bool:
    top, left, g = window
    bottom, right, span = top + g + 1, left + g + 1, range(g + 2)
    square = [(j, k) for j in span for k in span if (top + j, left + k) in wall]
    if any((wall[top + j, left + k] == 0) != (0 < j <= g and 0 < k <= g) for j, k in square):
        return False
    if len(square) < (g + 2) ** 2:
        return True
    a, b, c, d = inner = (
        [wall[top, left + k] for k in span],
        [wall[top + k, left] for k in span],
        [wall[bottom - k, right] for k in span],
        [wall[bottom, right - k] for k in span],
    )
    ratios = [side[1] * pow(side[0], -1, p) for side in inner]
    P, Q, R, S = ratios
    laws = [P * S - sign(g) * Q * R]
    laws += [x[k] - x[0] * r**k for x, r in zip(inner, ratios, strict=True) for k in span]
    for k in range(1, g + 1):
        if (h := wall.get((bottom + 1, right - k))) is not None:
            e, f = wall[top - 1, left + k], wall[top + k, left - 1]
            upper = Q * e * pow(a[k], -1, p) + sign(k) * P * f * pow(b[k], -1, p)
            east = sign(k) * S * wall[bottom - k, right + 1] * pow(c[k], -1, p)
            laws.append(upper - R * h * pow(d[k], -1, p) - east)
    return not any(law % p for law in laws)


def frame_theorem(level: Level, *, sign: Sign = _alternating) -> Evidence:
    bits, count, length = level.pick((8, 20, 20), (10, 200, 26), (13, 2000, 36))
    seeded = random.Random(23)

    def holds(word: Word) -> bool:
        wall = _wall(*word)
        frames = (_frames_hold(word[0], wall, window, sign) for window in _windows(wall))
        return _cross_holds(word[0], wall) and all(frames)

    def planted(p: int) -> Word:
        """A stretch with a short period makes a large window."""
        terms, period = [seeded.randrange(p) for _ in range(length)], seeded.randint(1, 3)
        for i in range(length // 2 - 2, length // 2 + seeded.randint(0, 4)):
            terms[i] = terms[i - period]
        return p, tuple(terms)

    evidence = all_of(
        for_all(
            ((2, word) for word in product((0, 1), repeat=bits)),
            holds,
            bound=f"every word of {bits} bits",
            engine="FLINT",
        ),
        for_all(
            (planted(p) for p in (2, 3, 5, 7) for _ in range(count)),
            holds,
            bound=f"{count} seeded words of {length} terms for each prime up to 7",
            engine="FLINT",
        ),
    )
    note = (
        "From W. F. Lunnon, The number-wall algorithm, Journal of Integer Sequences 4 (2001). "
        "Checked here against matrix determinants."
    )
    return replace(evidence, status=Status.CITED, note=note) if evidence.status.passed else evidence


def register(registry: Registry) -> None:
    registry.add(
        FRAME_THEOREM,
        "Lunnon's frame theorem. Over a field let W(n, c) = det(a_(c+i−j)), of order n, with "
        "W(0, c) = 1 and W(−1, c) = 0. Then W(n, c)² = W(n−1, c)·W(n+1, c) + W(n, c−1)·W(n, c+1). "
        "Zeros form squares, each with a frame of non-zero cells. Round a square of side g, let A "
        "and B run east and south from the top left corner, and C and D north and west from the "
        "bottom right one, and let E, F, G and H be the next cells out. Then A, B, C and D are "
        "geometric, with ratios P, Q, R and S; P·S = (−1)^g·Q·R; and Q·E_k/A_k + "
        "(−1)^k·P·F_k/B_k = R·H_k/D_k + (−1)^k·S·G_k/C_k for 1 ≤ k ≤ g.",
        check=frame_theorem,
        missing="The determinant identities behind the frames, for a window of any side.",
    )
