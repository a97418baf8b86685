"""Check a certificate for Conjecture 7.2. Usage: python checker.py [FILE]

The claim: no fixed point x of a substitution on {0, 1} whose images differ in length starts with 1
and obeys the criterion for signs, or that for bits. docs/certificates/searches.md specifies it.

On purpose, this file needs only the standard library and shares no code with the prover.
"""

from __future__ import annotations

import lzma
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

SHIPPED = Path(__file__).with_name("certificate.xz")
HEADER = "apwen-conjecture 1"
MAX_BYTES = 1_000_000
MAX_XZ_MEMORY = 64 * 2**20
MAX_DEPTH = 100
MAX_REGION = 40
MAX_WORK = 10**7  # An equation counts as the square of the number of forms in its region.

Form = tuple[int, int, int]  # (p, q, r) stands for p*u + q*v + r
Unknown = tuple[str, Form]
ONE = (0, 0, 1)


class Rejected(Exception):
    """The file does not prove the claim."""


class Unfinished(Rejected):
    """The checker reached its limit on work or memory, so the file may yet be right."""


class Case(NamedTuple):
    """The lengths (a, b) = (u, v) at which every form of `region` is at least 0."""

    name: str
    alphabet: str
    region: tuple[Form, ...]


CASES = (
    Case("signs a<b", "signs", ((1, 0, 0), (0, 1, 0), (-1, 1, -1))),
    Case("signs a>b", "signs", ((1, 0, 0), (0, 1, 0), (1, -1, -1))),
    Case("bits a<b", "bits", ((1, 0, 0), (0, 1, 0), (-1, 1, -1))),
    Case("bits a>b", "bits", ((1, 0, 0), (0, 1, 0), (1, -1, -1))),
)


@dataclass(frozen=True)
class State:
    """What a node may assume: x starts with `prefix`, and the lengths a and b lie in `region`."""

    alphabet: str
    region: tuple[Form, ...]
    prefix: tuple[int, ...] = (1,)
    a: Form = (1, 0, 0)
    b: Form = (0, 1, 0)


class Leaf(NamedTuple):
    """A tip of a tree that has been checked. An `empty` node has no equations."""

    line: int
    state: State
    equations: tuple[tuple[str, tuple[int, ...]], ...]


def combine(m: int, f: Form, n: int, g: Form) -> Form:
    """The form m*f + n*g."""
    return (m * f[0] + n * g[0], m * f[1] + n * g[1], m * f[2] + n * g[2])


def minus(f: Form, g: Form) -> Form:
    """The form f - g."""
    return combine(1, f, -1, g)


def opposite(f: Form) -> Form:
    """The form -f - 1, which is at least 0 at just those integer points where f is not."""
    return combine(-1, f, -1, ONE)


def require_forced(region: tuple[Form, ...], f: Form) -> None:
    """Reject unless f = (l*g + m*h) / d + k for g, h in the region, l, m >= 0 < d and k > -1."""
    for g, h in product(region, repeat=2):
        d = g[0] * h[1] - g[1] * h[0]
        if d > 0:
            of_g, of_h = f[0] * h[1] - f[1] * h[0], g[0] * f[1] - g[1] * f[0]
            if of_g >= 0 and of_h >= 0 and d * f[2] - of_g * g[2] - of_h * h[2] > -d:
                return
    raise Rejected(f"the region does not force {f[0]}*u + {f[1]}*v + {f[2]} >= 0")


def equation(
    state: State, rule: str, numbers: tuple[int, ...]
) -> tuple[list[Unknown], int, list[Form]]:
    """The unknowns of an equation, their sum, and the forms that must be at least 0."""
    w, bits, length = state.prefix, state.alphabet == "bits", (state.b, state.a)
    match rule, numbers:
        case "criterion", (p, q, r):
            n, odd = (p, q, r), (2 * p, 2 * q, 2 * r + 1)
            others = [] if bits else [(p, q, r + 1), (2 * p, 2 * q, 2 * r + 2)]
            return [("X", f) for f in (n, odd, *others)], 1, [n]
        case "prefix", (k,) if bits and 0 <= k <= len(w):
            return [("X", (0, 0, k))], sum(w[:k]), []
        case "prefix", (k,) if not bits and 0 <= k < len(w):
            return [("X", (0, 0, k))], w[k], []
        case "block", (i, p, q, r) if 0 <= i < len(w):
            ones, zeros = w[:i].count(1), w[:i].count(0)
            t = minus((p, q, r), combine(ones, state.a, zeros, state.b))
            unknowns = [("X", (p, q, r)), (f"Y{w[i]}", t)]
            room = minus(length[w[i]], t)
            if bits:
                earlier = [("Y1", state.a)] * (ones % 2) + [("Y0", state.b)] * (zeros % 2)
                return unknowns + earlier, 0, [t, room]
            return unknowns, 0, [t, minus(room, ONE)]
        case "equal", (c, p, q, r, p2, q2, r2) if c in (0, 1):
            f, g = (p, q, r), (p2, q2, r2)
            return [(f"Y{c}", f), (f"Y{c}", g)], 0, [minus(f, g), minus(g, f)]
        case "erased", (c,) if bits and c in (0, 1):
            return [(f"Y{c}", length[c])], 0, [minus((0, 0, 0), length[c])]
    raise Rejected("this is no equation, or its index is out of range")


def extended(state: State, letter: int) -> State:
    """The state with x[2n+1] = `letter`, and the x[2n+2] that the criterion at n then demands."""
    w, n = (*state.prefix, letter), len(state.prefix) // 2
    last = w[n] + letter if state.alphabet == "bits" else 1 + w[n] + w[n + 1] + letter
    return replace(state, prefix=(*w, last % 2))


def substituted(state: State, variable: str, e: int) -> State:
    """The state with `variable` replaced by twice itself plus e."""

    def image(f: Form) -> Form:
        p, q, r = f
        return (2 * p, q, r + e * p) if variable == "u" else (p, 2 * q, r + e * q)

    return replace(
        state, region=tuple(map(image, state.region)), a=image(state.a), b=image(state.b)
    )


class Reader:
    """The lines of a certificate, taken one at a time."""

    def __init__(self, text: str) -> None:
        *self.lines, rest = text.split("\n")
        self.taken = self.work = 0
        if rest:
            raise Rejected("the last line has no line feed")

    def line(self) -> str:
        """The next line."""
        if self.taken == len(self.lines):
            raise Rejected("the file ends too soon")
        self.taken += 1
        return self.lines[self.taken - 1]

    def expect(self, line: str) -> None:
        """Reject unless this line comes next."""
        if self.line() != line:
            raise Rejected(f"expected '{line}'")

    def item(self) -> tuple[str, tuple[int, ...]]:
        """The next line, as its keyword and its integers."""
        found = re.fullmatch(r"(parity [uv]|[a-z]+)((?: 0| -?[1-9][0-9]{0,5}){0,7})", self.line())
        if not found:
            raise Rejected("expected a keyword and integers of at most six digits")
        return found[1], tuple(map(int, found[2].split()))


def check_leaf(reader: Reader, state: State, count: int) -> Leaf:
    """Read `count` equations, and reject unless they apply here and add up to 0 = 1."""
    line, equations = reader.taken, []
    left: set[Unknown] = set()
    right = 0
    for _ in range(count):
        equations.append(reader.item())
        reader.work += len(state.region) ** 2
        if reader.work > MAX_WORK:
            raise Unfinished("the replay needs more work than the checker's limit")
        unknowns, value, conditions = equation(state, *equations[-1])
        for condition in conditions:
            require_forced(state.region, condition)
        for unknown in unknowns:
            left ^= {unknown}
        right += value
    if left or right % 2 == 0:
        raise Rejected("the equations of this leaf do not add up to 0 = 1")
    return Leaf(line, state, tuple(equations))


def check_tree(reader: Reader, state: State, depth: int = 1) -> Iterator[Leaf]:
    """Read one tree, yielding its tips. Only if this runs to its end is `state` refuted."""
    if depth > MAX_DEPTH or len(state.region) > MAX_REGION:
        raise Rejected("the tree is too deep")
    match reader.item():
        case "branch", ():
            children = [extended(state, 0), extended(state, 1)]
        case "split", (p, q, r):
            sides = [(p, q, r), opposite((p, q, r))]
            children = [replace(state, region=(*state.region, f)) for f in sides]
        case ("parity u" | "parity v") as node, ():
            children = [substituted(state, node[-1], 0), substituted(state, node[-1], 1)]
        case "empty", (p, q, r):
            require_forced(state.region, (p, q, r))
            require_forced(state.region, opposite((p, q, r)))
            yield Leaf(reader.taken, state, ())
            return
        case "leaf", (count,):
            yield check_leaf(reader, state, count)
            return
        case _:
            raise Rejected("this is no node")
    for child in children:
        yield from check_tree(reader, child, depth + 1)


def decode(data: bytes) -> str:
    """The text of a certificate, which may be compressed."""
    if len(data) <= MAX_BYTES and data.startswith(b"\xfd7zXZ\0"):
        stream = lzma.LZMADecompressor(lzma.FORMAT_XZ, MAX_XZ_MEMORY)
        try:
            data = stream.decompress(data, MAX_BYTES + 1)
        except lzma.LZMAError:
            raise Rejected("the xz stream cannot be read: it is damaged or too large") from None
        if len(data) <= MAX_BYTES and (not stream.eof or stream.unused_data):
            raise Rejected("the xz stream is cut short, or something follows it")
    if len(data) > MAX_BYTES:
        raise Rejected(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
    if not data.isascii():
        raise Rejected("the file is neither ASCII text nor xz")
    return data.decode("ascii")


def check(data: bytes, tick: Callable[[], None] = lambda: None) -> list[Leaf]:
    """The tips of a certificate that proves the claim. Any other input raises Rejected.

    `tick` is called at each tip, and may raise to end the check.
    """
    try:
        reader = Reader(decode(data))
        try:
            return check_cases(reader, tick)
        except Rejected as error:
            raise type(error)(f"line {reader.taken}: {error}") from None
    except (MemoryError, RecursionError):
        raise Unfinished("the checker ran out of memory") from None


def check_cases(reader: Reader, tick: Callable[[], None]) -> list[Leaf]:
    """Read a whole certificate: the header, a tree for each case, and nothing more."""
    leaves: list[Leaf] = []
    reader.expect(HEADER)
    for case in CASES:
        reader.expect(f"case {case.name}")
        for leaf in check_tree(reader, State(case.alphabet, case.region)):
            tick()
            leaves.append(leaf)
    if reader.taken != len(reader.lines):
        raise Rejected("something follows the last tree")
    return leaves


def main(arguments: list[str]) -> int:
    """The exit status: 0 if valid, 1 if not, 2 if no file was read, 3 if it was not finished."""
    if len(arguments) > 1:
        print("usage: python checker.py [FILE]", file=sys.stderr)
        return 2
    try:
        with open(arguments[0] if arguments else SHIPPED, "rb") as file:
            leaves = check(file.read(MAX_BYTES + 1))
    except OSError as error:
        print(f"cannot read {error.filename}: {error.strerror}", file=sys.stderr)
        return 2
    except Rejected as error:
        word, status = ("undecided", 3) if isinstance(error, Unfinished) else ("invalid", 1)
        print(f"{word}: {error}")
        return status
    print(f"valid: {len(leaves)} leaves, {sum(len(leaf.equations) for leaf in leaves)} equations")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
