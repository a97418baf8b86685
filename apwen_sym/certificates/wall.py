"""Replaying a wall certificate: the proof that a substitution on tiles generates a number wall.

This checker deliberately shares no code with the search that writes the certificates, and needs
only the standard library. The format is in docs/certificates/determinants.md,
and the argument in docs/arguments.md.

A cell is a number whose digits in base p are its value and its signals q, e, f and h. The tile -1
stands above order 0 and before shift 0, and its cells are 0.
"""

from __future__ import annotations

from operator import itemgetter
from typing import Any

from apwen_sym.certificates.loader import Budget, Data, checker, is_table, require

# A replay may look at so many cells, and at so many more for each cell in the file.
BASE_WORK, WORK_PER_CELL = 10**7, 100

Table = list[list[int]]
Patch = tuple[int, ...]

# The cell itself, then N, NN, NW, NE, W, WW, E and EE, by how far their order and shift differ.
NEIGHBOURS = ((0, 0), (-1, 1), (-2, 2), (-1, 0), (-1, 2), (0, -1), (0, -2), (0, 1), (0, 2))


@checker("wall", "modulus transitions outputs side tiles images largest_window")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> from apwen_sym import number_wall
    >>> print(replay(number_wall("rueppel", 2).certificate))
    for the sequence of the file's automaton (1,1,0,1,0,0,0,1,0,0,0,0,...), the file's ... tiles ...
    """
    _require_form(data)
    wall = _Wall(data)
    wall.check_top(data["transitions"], data["outputs"])
    wall.check_rules()
    largest = "unbounded" if wall.has_large_squares() else wall.longest_run()
    require(data["largest_window"] == largest, f"the largest window is {largest}")

    def state(n: int) -> Any:
        return data["transitions"][state(n // wall.k)][n % wall.k] if n else 0

    shown = ",".join(str(data["outputs"][state(n)]) for n in range(12))
    return (
        f"for the sequence of the file's automaton ({shown},...), the file's {len(data['tiles'])} "
        f"tiles give H_n modulo {wall.p} for every order and every shift from 0 on, so that this "
        f"table is {wall.k}-automatic. Its longest run of zeros at one order is {largest}. This "
        "assumes frame-theorem"
    )


def rule(p: int, around: Patch, given: bool) -> int:
    """What a cell must hold, from its NEIGHBOURS. At order 1 its value is `given`."""

    def over(a: int, b: int) -> int:
        return a * pow(b, -1, p) if b else 0

    def signals(cell: int) -> list[int]:
        return [cell // p**i % p for i in (1, 2, 3, 4)]

    x, n, nn, nw, ne, w, ww, e, ee = (cell % p for cell in around)
    (q_n, _, _, _), (q_nn, _, f_nn, h_nn) = signals(around[1]), signals(around[2])
    (q_nw, e_nw, f_nw, _), (_, _, _, h_ne) = signals(around[3]), signals(around[4])
    if given:
        value = x
    elif n:
        value = over(n * n - nw * ne, nn) if nn else ne * (q_nn * q_nn * h_nn + f_nn)
    else:
        value = q_n * ne if ne else over(e * e, ee) if q_n else 0
    if value % p:
        return value % p
    q_x = -q_nw if not w else -over(w, n) if n else q_n
    e_x = over(nn, nw) if n else -e_nw
    f_x = over(ww, nw) if w else -f_nw
    h_x = over(over(ee * ne, e), e) - e_x if e else -h_ne
    return sum(signal % p * p**i for i, signal in enumerate((q_x, e_x, f_x, h_x), 1))


class _Wall:
    """The array that the tiles generate from tile 0."""

    def __init__(self, data: Data) -> None:
        self.p, self.k = data["modulus"], len(data["transitions"][0])
        self.side = side = data["side"]
        self.images: Table = [*data["images"], [-1] * self.k**2]
        flat = [*data["tiles"], [0] * side**2]
        self.tiles = [[tile[r : r + side] for r in range(0, side**2, side)] for tile in flat]
        self.budget = Budget(BASE_WORK + WORK_PER_CELL * len(flat) * side**2)

    def patches(self, height: int, width: int) -> list[Patch]:
        """Every block of so many tiles whose last lies in the wall, row by row.

        Each is in the image of the block whose last tile is the parent of its own last tile.
        """
        k = self.k

        def place(r: int, c: int) -> int:
            return (r // k * width + c // k) * k * k + r % k * k + c % k

        shape = [(r, c) for r in range(height) for c in range(width)]
        top, left = (k - 1) * (height - 1), (k - 1) * (width - 1)
        self.budget.spend(k * k * len(shape))
        cuts = [
            itemgetter(*[place(top + a + r, left + b + c) for r, c in shape])
            for a in range(k)
            for b in range(k)
        ]
        found: list[Patch] = [(-1,) * (len(shape) - 1) + (0,)]
        seen = set(found)
        for patch in found:
            self.budget.spend(k * k * len(shape))
            image = [child for tile in patch for child in self.images[tile]]
            new = {cut(image) for cut in cuts} - seen
            seen |= new
            found += new
        return found

    def check_top(self, transitions: Table, outputs: list[int]) -> None:
        """Order 0 holds ones, and order 1 the sequence: each top tile is met with its states."""
        k, side, states = self.k, self.side, [0]
        for n in range(1, side):
            states.append(transitions[states[n // k]][n % k])
        found = [(0, tuple(states))]
        seen = set(found)
        for tile, below in found:
            self.budget.spend(10 * k * side)
            ones, terms = self.tiles[tile][:2]
            require(ones == [1] * side, "order 0 does not hold ones")
            wanted = [outputs[state] for state in below]
            require([cell % self.p for cell in terms] == wanted, "order 1 is not the sequence")
            states = [target for state in below for target in transitions[state]]
            parts = [tuple(states[b * side : (b + 1) * side]) for b in range(k)]
            new = set(zip(self.images[tile], parts, strict=False)) - seen
            seen |= new
            found += new

    def check_rules(self) -> None:
        """Every cell of order 1 or more obeys the rule.

        A patch of 2 by 2 tiles answers for the cells of its last tile, moved two shifts back.
        """
        side, tiles = self.side, self.tiles
        first: set[Patch] = set()
        later: set[Patch] = set()
        for a, b, c, d in self.patches(2, 2):
            self.budget.spend(side * side)
            halves = zip(tiles[a][-2:] + tiles[c], tiles[b][-2:] + tiles[d], strict=True)
            rows = [left[-4:] + right for left, right in halves]
            start = 4 if c < 0 else 2
            for r in range(3 if b < 0 else 2, side + 2):
                lines = [rows[r + i][start + j : side + 2 + j] for i, j in NEIGHBOURS]
                (first if b < 0 and r == 3 else later).update(zip(*lines, strict=True))
        for cases in (first, later):
            for around in cases:
                self.budget.spend(20)
                holds = rule(self.p, around, cases is first) == around[0]
                require(holds, f"a cell breaks the rule; with its neighbours it is {list(around)}")

    def has_large_squares(self) -> bool:
        """Whether, for every j, some tile has only zeros in its j-th image."""
        occurring = {tile for _, tile in self.patches(1, 2)}
        zero = frozenset(
            t for t in occurring if not any(x % self.p for row in self.tiles[t] for x in row)
        )
        seen = set()
        while zero and zero not in seen:
            self.budget.spend(len(occurring) * self.k**2)
            seen.add(zero)
            zero = frozenset(t for t in occurring if zero.issuperset(self.images[t]))
        return bool(zero)

    def longest_run(self) -> int:
        """The longest run of zeros at one order, from strips too wide to miss a longer one."""
        marks = [["".join("01"[x % self.p > 0] for x in row) for row in t] for t in self.tiles]
        marks[-1], width = ["1"] * self.side, 2
        while True:
            lines: set[str] = set()
            for strip in self.patches(1, width):
                self.budget.spend(width * self.side**2)
                lines.update(map("".join, zip(*[marks[tile] for tile in strip], strict=True)))
            longest = max(len(run) for line in lines for run in line.split("1"))
            if longest <= (width - 1) * self.side:
                return longest
            width *= 2


def _require_form(data: Data) -> None:
    def is_matrix(rows: Any, width: int, bound: int) -> bool:
        shaped = is_table(rows) and width > 0 and set(map(len, rows)) == {width}
        return shaped and all(min(row) >= 0 and max(row) < bound for row in rows)

    p, side, rows, tiles = (data[key] for key in ("modulus", "side", "transitions", "tiles"))
    prime = type(p) is int and 2 <= p < 10**4 and all(p % d for d in range(2, p))
    require(prime, "its modulus is not a prime below 10,000")
    require(is_table(rows) and rows and len(rows[0]) >= 2, "its base is not 2 or more")
    k = len(rows[0])
    require(is_matrix(rows, k, len(rows)), "its transitions are bad")
    require(is_matrix([data["outputs"]], len(rows), p), "its outputs are not residues")
    require(rows[0][0] == 0, "the first state does not ignore leading zeros")
    require(type(side) is int and side >= 4, "the side of a tile is not 4 or more")
    require(is_matrix(tiles, side * side, p**5), "its tiles are bad")
    images = data["images"]
    require(is_matrix(images, k * k, len(tiles)) and len(images) == len(tiles), "an image is bad")
    require(images[0][0] == 0, "the image of the first tile does not start with that tile")
    require(type(data["largest_window"]) in (int, str), "its largest window is not a number")
