"""The power series that solve an algebraic or a Mahler equation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.equations.equation import Coefficients, Equation
from apwen_sym.algebra.factoring import square_free
from apwen_sym.algebra.hermite_pade import hermite_pade, powers
from apwen_sym.algebra.polynomials import Polynomial, horner, valuation
from apwen_sym.errors import LimitError
from apwen_sym.support.context import checkpoint

MAX_WORK = 2 * 10**9
MAX_UNKNOWNS = 400
MAX_ROOTS = 32

Prefix = tuple[Any, ...]


class Root:
    """The root start + x^len(start)·g of `equation`, where g(0) = `seed` and `rows`(g) = 0.

    At x = 0 the derivative of the rows in g(x) is not zero, so by Hensel's lemma g exists and is
    unique. An algebraic `equation` is irreducible.
    """

    def __init__(self, equation: Equation, start: Prefix, seed: Any, rows: Coefficients) -> None:
        self.equation, self.start, self.seed, self._rows = equation, start, seed, rows
        self.domain = domain = equation.domain
        # Each with the number of its terms that are right.
        self._tail = domain.polynomial([seed]), 1
        self._inverse = domain.polynomial([1]), 0

    def expansion(self, n: int) -> Polynomial:
        """The first n terms, for a few products of polynomials of that length."""
        skipped = len(self.start)
        self._lift(n - skipped)
        return (self.domain.polynomial(self.start) + self._tail[0].left_shift(skipped)).truncate(n)

    def prefix(self, n: int) -> list[Any]:
        return self.domain.terms(self.domain.expand(self.expansion, n), n)

    def seems_to_solve(self, equation: Equation, n: int) -> bool:
        """Whether another equation holds for it to n terms."""
        return bool(equation.at(self.domain.expand(self.expansion, n), n).is_zero())

    def _lift(self, n: int) -> None:
        """Newton's iteration. Half of the terms of g give all n of each g(x^k)."""
        if n <= self._tail[1]:
            return
        self._lift((n + 1) // 2)
        checkpoint()
        g, known = self._tail
        rows, fresh = self.equation.in_f_alone(self._rows, g, n), n - known
        error = horner(rows.items(), g, n).right_shift(known)
        slope = horner([(j - 1, row * j) for j, row in rows.items() if j], g.truncate(fresh), fresh)
        inverse = self._inverse_of(slope, fresh)
        self._tail = g - self.domain.product(error, inverse, fresh).left_shift(known), n

    def _inverse_of(self, slope: Polynomial, n: int) -> Polynomial:
        """1/slope to n terms. The slope's first terms stay, so one step of Newton's mostly does."""
        inverse, right = self._inverse
        if n > 2 * right:
            inverse = self.domain.inverse(slope, n)
        elif n > right:
            error = self.domain.product(slope, inverse, n).right_shift(right)
            inverse = inverse - self.domain.product(error, inverse, n - right).left_shift(right)
        self._inverse = inverse, max(right, n)
        return inverse


def roots(equation: Equation, given: Prefix = ()) -> tuple[list[Root], list[Prefix]]:
    """Each root once, and the prefixes after which a Mahler equation leaves a term open.

    `given` fills such terms in; a Mahler equation's roots that differ from it may be left out.
    """
    found: list[Root] = []
    unsettled: list[Prefix] = []
    for factor in [equation] if equation.arguments else _factors(equation):
        for branch in _branches(factor, given if equation.arguments else ()):
            if isinstance(branch, Root):
                found.append(branch)
            else:
                unsettled.append(branch)
    return found, unsettled


def _factors(equation: Equation) -> list[Equation]:
    try:
        return equation.factors()
    except OverflowError:
        # See `factoring`. The modulus is then far above every degree.
        return _split(Equation(equation.domain, square_free(equation.polynomial)).normalised())


def _split(equation: Equation) -> list[Equation]:
    """The factors that have a root, of a square-free equation modulo a large prime.

    With degrees d in f and h in x, a polynomial of lower degree in f that vanishes at a root to
    2dh + 1 terms vanishes there exactly: otherwise a resultant of degree below that would too.
    """
    domain, d, h = equation.domain, equation.degree, equation.height
    root = next(_branches(equation, ()), None)
    if not isinstance(root, Root) or d == 1:
        return [equation] if isinstance(root, Root) else []
    if d * (h + 1) > MAX_UNKNOWNS:
        raise LimitError(
            "modulo a prime above 2^31, a reducible equation is limited to degrees whose product "
            f"is below {MAX_UNKNOWNS}; give the factor that is meant"
        )
    n = 2 * d * h + 1
    lower = hermite_pade(powers(root.expansion(n), d - 1, n, domain), h, n, domain)
    if lower is None:
        return [equation]
    common = equation.polynomial.gcd(Equation.of_polynomials(domain, lower).polynomial)
    parts = common, equation.polynomial / common
    return [factor for part in parts for factor in _split(Equation(domain, part).normalised())]


def _branches(equation: Equation, given: Prefix) -> Iterator[Root | Prefix]:
    """Fix one term after another. Algebraic roots are distinct, so there every branch ends."""
    domain, work = equation.domain, 0
    deepest = len(given) + equation.height + 32 if equation.arguments else None
    # A Mahler equation may have a root for every power of x.
    left = MAX_ROOTS if equation.arguments else equation.degree + 1
    pending: list[tuple[Prefix, Coefficients]] = [((), _without_x(equation.coefficients))]
    while pending:
        checkpoint()
        start, rows = pending.pop()
        value, slope = _at_zero(rows, domain)
        if len(start) < len(given):
            seeds = [given[len(start)]]
        elif value.is_zero() or len(start) == deepest or left <= 0:
            yield start
            continue
        else:
            seeds = domain.roots(value)
        for seed in seeds:
            constant = domain.polynomial([seed])
            if value(constant[0]) != 0:
                continue
            if slope(constant[0]) != 0:
                left -= 1
                yield Root(equation, start, seed, rows)
                continue
            work += substitution_cost(rows, domain) if seed else _size(rows, domain)
            # Over GF(2), every algebraic equation within the limits on degrees is promised.
            if work > MAX_WORK and (domain.modulus != 2 or equation.arguments):
                raise LimitError(
                    "telling the roots of the equation apart is past the limit on work"
                )
            pending.append(((*start, seed), substituted(equation, rows, constant, 1)))


def _size(rows: Coefficients, domain: Domain) -> int:
    return sum(5000 + len(row) * (1 + domain.height(row) // 8) for row in rows.values())


def substitution_cost(rows: Coefficients, domain: Domain) -> int:
    """Roughly the nanoseconds that it takes to move the unknown by a constant."""
    degree = max(map(sum, rows))
    passes = min(degree, (domain.modulus or degree) * degree.bit_length() // 4 + 1)
    return passes * _size(rows, domain) * max(1, (degree + 1) // len(rows))


def _at_zero(rows: Coefficients, domain: Domain) -> tuple[Polynomial, Polynomial]:
    """The rows and their derivative in g(x) at x = 0, as polynomials in g(0)."""
    value = slope = domain.polynomial([])
    for exponents, row in rows.items():
        if not (constant := row.truncate(1)).is_zero():
            value += constant.left_shift(sum(exponents))
            if exponents[0]:
                slope += (constant * exponents[0]).left_shift(sum(exponents) - 1)
    return value, slope


def substituted(equation: Equation, rows: Coefficients, head: Polynomial, n: int) -> Coefficients:
    """The rows for g after putting head + x^n·g for the unknown, without their common x^i."""
    domain, arguments = equation.domain, ((1, 1), *equation.arguments)
    for position, (sign, k) in enumerate(arguments if not head.is_zero() else ()):
        lines: dict[tuple[int, ...], dict[int, Polynomial]] = defaultdict(dict)
        for exponents, row in rows.items():
            lines[exponents[:position] + exponents[position + 1 :]][exponents[position]] = row
        step = domain.dilate(head, sign, k)
        rows = {
            (*rest[:position], j, *rest[position:]): row
            for rest, line in lines.items()
            for j, row in enumerate(_translated(line, step, domain))
            if not row.is_zero()
        }
    scaled = {}
    for exponents, row in rows.items():
        pairs = list(zip(exponents, arguments, strict=True))
        odd = n * sum(e for e, (sign, _) in pairs if sign < 0) % 2
        scaled[exponents] = (-row if odd else row).left_shift(n * sum(e * k for e, (_, k) in pairs))
    return _without_x(scaled)


def _translated(line: dict[int, Polynomial], step: Polynomial, domain: Domain) -> list[Polynomial]:
    """P(g + step). Modulo p, (g + step)^p = g^p + step^p, so each digit of j is moved apart."""
    rows = [line.get(j, domain.polynomial([])) for j in range(max(line) + 1)]
    base, stride = min(domain.modulus or len(rows), len(rows)), 1
    while stride < len(rows):
        power = step**stride
        for lowest in range(base - 1):
            for j in reversed(range(stride, len(rows))):
                if j // stride % base > lowest:
                    rows[j - stride] = rows[j - stride] + power * rows[j]
        stride *= base
    return rows


def _without_x(rows: Coefficients) -> Coefficients:
    common = min(map(valuation, rows.values()))
    return {exponents: row.right_shift(common) for exponents, row in rows.items()}


def separating_prefixes(found: Sequence[Root]) -> list[Prefix]:
    """For each of these distinct roots, the shortest prefix that no other has."""
    n = 1
    while len(set(prefixes := [tuple(root.prefix(n)) for root in found])) < len(found):
        n *= 2
    return [
        prefix[
            : max((_shared(prefix, other) + 1 for other in prefixes if other != prefix), default=0)
        ]
        for prefix in prefixes
    ]


def _shared(a: Prefix, b: Prefix) -> int:
    return next(i for i, (s, t) in enumerate(zip(a, b, strict=True)) if s != t)


def identify(equation: Equation, prefix: Callable[[int], Sequence[Any]]) -> Root:
    """The root with these first terms, of an algebraic equation that they are known to satisfy."""
    found, n = roots(equation)[0], 4
    while True:
        wanted = list(prefix(n))
        found = [root for root in found if root.prefix(n) == wanted]
        if len(found) <= 1:
            (root,) = found
            return root
        n *= 2
