"""From an equation modulo a prime to the automaton of its root, or to one far term.

The section S_r takes the series Σ a_n x^n to Σ a_(pn+r) x^n. Let E(x, y) be the minimal equation
of f, of degree d in y and h in x. The series Q(x, f)/E_y(x, f), for the polynomials Q of degree
below d in y and at most h in x, form a space that holds f and that every S_r maps into itself
(Bostan, Caruso, Christol and Dumas, "Fast coefficient computation for algebraic power series in
positive characteristic", 2019). So the orbit of f is an automaton that reads the least
significant digit first. Different Q give different series, so that automaton is minimal.
"""

from __future__ import annotations

from collections.abc import Callable

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.polynomials import Polynomial, valuation
from apwen_sym.errors import GrowthError, LimitError
from apwen_sym.sequences.tables import digits
from apwen_sym.sequences.uniform import UniformForm
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.context import checkpoint, watched

# The first n terms of the root, as residues.
Prefix = Callable[[int], list[int]]

MAX_ENTRIES = 3 * 10**7
MAX_TERMS = 2 * 10**7
MAX_TRANSITIONS = 2 * 10**6
_MAX_PRODUCTS = 2 * 10**10
_SMALL_PRIME = 50


def separation(equation: Equation, prefix: Prefix) -> int:
    """The valuation v of E_y(x, f). The first v + 1 terms tell f from the other roots."""
    slope, n = equation.derivative(), 8
    while not (value := slope.at(equation.domain.polynomial(prefix(n)), n)):
        # The resultant of E and E_y is a multiple of E_y(x, f), and has a smaller degree.
        if n > 2 * equation.degree * equation.height:
            raise AssertionError(f"{equation} is not the minimal equation of its root")
        n *= 2
    return valuation(value)


class Sections:
    """The sections as matrices that act on rows. Coordinate j(h + 1) + i is that of x^i·f^j/E_y."""

    def __init__(self, equation: Equation, prefix: Prefix) -> None:
        assert equation.modulus is not None
        self.p, self._d, self._h = equation.modulus, equation.degree, equation.height
        self.size = self._d * (self._h + 1)
        if self.p * self.size**2 > MAX_ENTRIES:
            raise GrowthError(
                f"an equation of degree {self._d} in f and {self._h} in x is too large modulo "
                f"{self.p}: p·(d(h + 1))² is past the limit of {MAX_ENTRIES:,}"
            )
        self._equation, self._v = equation, separation(equation, prefix)
        self._first = equation.domain.polynomial(prefix(self._v + 1))
        self._j, self._i = np.divmod(np.arange(self.size), self._h + 1)
        # f = (y·E_y - d·E)/E_y at y = f, and that numerator has no term in y^d.
        self.start = np.zeros(self.size, np.int64)
        for j, row in enumerate(equation.rows[:-1]):
            self.start[j * (self._h + 1) :][: len(row)] = [(j - self._d) * c % self.p for c in row]
        self.output = self._coefficients(self._basis(1), np.zeros(1, np.int64))[:, 0]
        self.matrix = self._by_power() if self.p < _SMALL_PRIME else self._by_series()

    def _by_power(self) -> Callable[[int], Array]:
        """S_r takes Q to the part of Q·E^(p-1) with exponents r in x and p - 1 in y, modulo p."""
        p, h, d = self.p, self._h, self._d
        width = p * (h + 1) + h
        packed = sum(row.left_shift(j * width) for (j,), row in self._equation.coefficients.items())
        # The end of each line is zero, and is what a negative exponent of x reads.
        power = _array(packed ** (p - 1), width * (p + 1) * d).reshape(-1, width)
        in_y = p * self._j + p - 1 - self._j[:, None]
        in_x = p * self._i - self._i[:, None]
        return lambda r: power[in_y, in_x + r]

    def _by_series(self) -> Callable[[int], Array]:
        """For a large p that power is too large, so a section is known by a few of its terms."""
        from flint import nmod_mat

        # The resultant of Q and E bounds the valuation of Q(x, f).
        places = np.arange(2 * self._d * self._h + 1) - self._v
        table = self._coefficients(self._basis(int(places[-1]) + 1), places)
        echelon = nmod_mat(table.tolist(), self.p).rref()[0].tolist()
        pivots = [next(i for i, entry in enumerate(row) if entry) for row in echelon]
        inverse = nmod_mat(table[:, pivots].tolist(), self.p).inv()
        solve = np.array([list(map(int, row)) for row in inverse.tolist()], np.int64)
        basis = self._basis(self.p * (max(int(places[pivots[-1]]), 0) + 1))
        return lambda r: self._coefficients(basis, self.p * places[pivots] + r) @ solve % self.p

    def _basis(self, n: int) -> Array:
        """Row j is x^v·f^j/E_y, as far as the term of f^j/E_y in x^(n-1)."""
        v, n = self._v, max(n, 1) + self._v
        if n * self._d > MAX_TERMS:
            raise GrowthError(
                f"modulo {self.p} the sections need {n * self._d:,} terms, "
                f"past the limit of {MAX_TERMS:,}"
            )
        equation, f, known = self._equation, self._first, v + 1
        slope, inverse = equation.derivative(), equation.domain.inverse
        while known < n + v:
            # Newton's step, which loses v terms to the division by E_y.
            known = min(2 * known - v, n + v)
            unit = inverse(slope.at(f, known + v).right_shift(v), known)
            f -= equation.at(f, known + v).right_shift(v).mul_low(unit, known)
        basis = [inverse(slope.at(f, n + v).right_shift(v), n)]
        while len(basis) < self._d:
            basis.append(basis[-1].mul_low(f, n))
        return np.stack([_array(row, n) for row in basis])

    def _coefficients(self, basis: Array, places: Array) -> Array:
        """Each element of the basis has a row, with its terms at these powers of x."""
        index = places + self._v - self._i[:, None]
        return np.where(index >= 0, basis[self._j[:, None], np.maximum(index, 0)], 0)


def _array(f: Polynomial, n: int) -> Array:
    values = np.zeros(n, np.int64)
    values[: len(f)] = np.fromiter(map(int, f.coeffs()), np.int64, len(f))
    return values


def automaton_of_root(equation: Equation, prefix: Prefix, most: int | None = None) -> UniformForm:
    """The minimal automaton that reads the least significant digit first, up to `most` states."""
    sections = Sections(equation, prefix)
    p, size = sections.p, sections.size
    limit = min(MAX_TRANSITIONS // p, _MAX_PRODUCTS // (p * size**2), MAX_ENTRIES // (p * size))
    limit = min(limit, most or limit)
    if not limit:
        raise GrowthError(f"an automaton in base {p} has over {MAX_TRANSITIONS:,} transitions")
    # Sums of products of residues stay below p²·size < 2^53, so floats hold them exactly.
    matrices = np.concatenate([sections.matrix(r) for r in range(p)], axis=1)
    matrices, kind = matrices.astype(np.float64), np.min_scalar_type(p)
    states, targets = [sections.start.astype(kind).tobytes()], list[int]()
    number = {states[0]: 0}
    while batch := states[len(targets) // p :][: 1 + 10**6 // (p * size)]:
        checkpoint()
        vectors = np.frombuffer(b"".join(batch), kind).reshape(-1, size)
        images = ((vectors @ matrices).astype(np.int64) % p).astype(kind).tobytes()
        for begin in range(0, len(images), width := len(states[0])):
            image = images[begin : begin + width]
            targets.append(number.setdefault(image, len(states)))
            if targets[-1] == len(states):
                states.append(image)
        if len(states) > limit:
            raise GrowthError(f"the automaton modulo {p} passed the limit of {limit:,} states")
    outputs = np.frombuffer(b"".join(states), kind).reshape(-1, size) @ sections.output % p
    rows = tuple(tuple(targets[i : i + p]) for i in range(0, len(targets), p))
    return UniformForm.of(rows, outputs.tolist(), "lsd")


def term_of_root(equation: Equation, prefix: Prefix, n: int) -> int:
    """Term n of the root, by one section for each digit of n and with no automaton."""
    if equation.degree == 1:
        return _term_of_quotient(equation, n)
    try:
        sections = Sections(equation, prefix)
    except GrowthError as error:
        raise LimitError(f"a far term is out of reach: {error}") from None
    vector = sections.start
    for digit in watched(digits(n, sections.p)):
        vector = vector @ sections.matrix(digit) % sections.p
    return int(vector @ sections.output % sections.p)


def _term_of_quotient(equation: Equation, n: int) -> int:
    """Make the denominator even, then keep the even or the odd part: any prime will do."""
    domain, (top, bottom) = equation.domain, equation.polynomials()
    for bit in digits(n, 2):
        checkpoint()
        mirror = domain.dilate(bottom, -1, 1)
        top = domain.of_scalars((top * mirror).coeffs()[bit::2])
        bottom = domain.of_scalars((bottom * mirror).coeffs()[::2])
    return int(-top[0] / bottom[0])
