"""The prover's geometry: integer forms in two variables, and the polygons that they cut out."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

import z3

from apwen_sym.errors import ProofError
from apwen_sym.support.solvers import new_context

Point = tuple[int, int]

# So far out that small forms have equal values only where the whole region makes them equal.
_FAR = 1_000_003
# Weights for the two rays of a cone: the middle first, and no ratio of small integers.
_MIXTURES = (
    (1009, 997),
    (701, 1303),
    (1301, 709),
    (401, 1601),
    (1607, 409),
    (199, 1801),
    (1811, 193),
    (53, 1949),
    (1951, 59),
    (1, 1999),
    (1997, 1),
)
_WINDOW = range(-4, 5)
_LINES_SAMPLED = 12
_NEAR_SAMPLED = 30


class Form(NamedTuple):
    """The function p·u + q·v + r. As a condition it says that this is at least 0."""

    p: int
    q: int
    r: int

    def __str__(self) -> str:
        return f"{self.p} {self.q} {self.r}"

    def at(self, point: Point) -> int:
        """The value at (u, v) = `point`."""
        return self.p * point[0] + self.q * point[1] + self.r

    def plus(self, other: Form, times: int = 1) -> Form:
        """This form plus a multiple of another."""
        return Form(self.p + times * other.p, self.q + times * other.q, self.r + times * other.r)

    def opposite(self) -> Form:
        """The condition that holds at the other integer points."""
        return Form(-self.p, -self.q, -self.r - 1)

    def tightened(self) -> Form:
        """The condition with the same integer points whose edge passes through some of them."""
        divisor = gcd(self.p, self.q) or 1
        return Form(self.p // divisor, self.q // divisor, self.r // divisor)

    def substituted(self, variable: str, e: int) -> Form:
        """The form with `variable` replaced by twice itself plus e."""
        p, q, r = self
        return Form(2 * p, q, r + e * p) if variable == "u" else Form(p, 2 * q, r + e * q)


ZERO, ONE, U, V = Form(0, 0, 0), Form(0, 0, 1), Form(1, 0, 0), Form(0, 1, 0)


class Region:
    """The real points at which some conditions hold. It must contain no whole line.

    A corner (u, v, d) is the point (u/d, v/d), and a ray (u, v, 0) is a direction to infinity.

    >>> region = Region([U, V, Form(-1, 2, -3)])
    >>> region.corners, region.rays, region.least
    ([(0, 3, 2)], [(0, 1, 0), (2, 1, 0)], (0, 2))
    """

    def __init__(self, forms: Iterable[Form]) -> None:
        self.forms = list(forms)
        extremes = sorted(self._extremes())
        self.corners = [point for point in extremes if point[2]]
        self.rays = [point for point in extremes if not point[2]]
        if self.corners:
            self.forms = [f for f in self.forms if any(_dot(f, c) == 0 for c in self.corners)]

    def _extremes(self) -> set[tuple[int, int, int]]:
        found = set()
        for f, g in combinations([*self.forms, ONE], 2):
            u, v, d = f.q * g.r - f.r * g.q, f.r * g.p - f.p * g.r, f.p * g.q - f.q * g.p
            if divisor := gcd(u, v, d):
                found |= {(u // k, v // k, d // k) for k in (divisor, -divisor)}
        return {point for point in found if all(_dot(f, point) >= 0 for f in [*self.forms, ONE])}

    def __and__(self, form: Form) -> Region:
        return Region([*self.forms, form])

    def __contains__(self, point: Point) -> bool:
        return all(form.at(point) >= 0 for form in self.forms)

    def forces(self, form: Form) -> bool:
        """Whether `form` exceeds -1 throughout."""
        return all(_dot(form, corner) > -corner[2] for corner in self.corners) and all(
            _dot(form, ray) >= 0 for ray in self.rays
        )

    def span(self, form: Form) -> tuple[Fraction, Fraction] | None:
        """The least and greatest values of `form`, if it is bounded."""
        if any(_dot(form, ray) for ray in self.rays):
            return None
        values = [Fraction(_dot(form, corner), corner[2]) for corner in self.corners]
        return min(values), max(values)

    @cached_property
    def least(self) -> Point | None:
        """The integer point with the least u + v, then the least u, from Z3.

        It is unique, so the proof does not depend on which models Z3 favours.
        """
        solver = z3.Optimize(ctx=new_context())
        solver.set(ctrl_c=False)
        conditions = (f"(assert (>= (+ (* {p} u) (* {q} v) {r}) 0))" for p, q, r in self.forms)
        solver.from_string(
            f"(declare-const u Int) (declare-const v Int) {' '.join(conditions)} "
            "(minimize (+ u v)) (minimize u)"
        )
        answer = solver.check()
        if answer == z3.unknown:
            raise ProofError(f"Z3 could not pick lengths: {solver.reason_unknown()}")
        if answer == z3.unsat:
            return None
        u, v = (
            solver.model().eval(variable, True).as_long() for variable in z3.Ints("u v", solver.ctx)
        )
        return u, v

    @cached_property
    def near(self) -> list[Point]:
        """The integer points close to a corner or to the least point, the largest first."""
        centres = [] if self.least is None else [self.least]
        centres += [(u // d, v // d) for u, v, d in self.corners]
        points = {(u + i, v + j) for u, v in centres for i, j in product(_WINDOW, _WINDOW)}
        return sorted((point for point in points if point in self), key=lambda p: (-sum(p), p))

    @cached_property
    def samples(self) -> list[Point]:
        """Integer points, those that stand for the most others first: inside, edges, corners."""
        points = []
        if len(self.rays) == 2:
            (u, v), (one, other) = self.near[-1], self.rays
            for i, j in _MIXTURES:
                m, n = i * _FAR + 12347, j * _FAR + 7717
                points.append((u + m * one[0] + n * other[0], v + m * one[1] + n * other[1]))
        for ray in self.rays:
            points += self._far_along(ray)[-_LINES_SAMPLED:]
        return points + self.near[-_NEAR_SAMPLED:]

    @property
    def breadth(self) -> int | None:
        """Roughly how many lines fill a strip, or points a bounded region. None for a cone."""
        if len(self.rays) == 2:
            return None
        return len(self._far_along(self.rays[0]) if self.rays else self.near)

    def _far_along(self, ray: tuple[int, int, int]) -> list[Point]:
        """A distant point on each nearby line in this direction, those at an edge last."""
        lines = {u * ray[1] - v * ray[0]: (u, v) for u, v in self.near}
        edges = [form for form in self.forms if _dot(form, ray) == 0]
        starts = sorted(lines.values(), key=lambda point: -min(f.at(point) for f in edges))
        return [(u + _FAR * ray[0], v + _FAR * ray[1]) for u, v in starts]


def _dot(form: Form, point: tuple[int, int, int]) -> int:
    return form.p * point[0] + form.q * point[1] + form.r * point[2]
