"""Series from formulas, against FLINT's product and SymPy; determinants with a parameter."""

from __future__ import annotations

from harness import Row, against, measure

READ = "from apwen_sym import hankel_determinants, read_sequence; read_sequence('catalan')[3]\n"
CATALAN = "(1-sqrt(1-4*x))/(2*x)"
PRIME = 1_000_003


def _newton() -> Row:
    """The peer is one product of polynomials of that length, from a list and back to a list."""
    work = f"terms = read_sequence('gf:{CATALAN}', modulus={PRIME}).prefix(10**5)"
    ours = measure(READ, work, after="result = terms[-1]")
    setup = f"""{READ}{work}
from flint import nmod_poly
"""
    # The square of Catalan's series is that series without its first term.
    product = (
        f"f = nmod_poly(terms, {PRIME}); square = list(map(int, f.mul_low(f, 10**5).coeffs()))"
    )
    peer = measure(setup, product, after="result = square[-2]")
    task = f"10^5 terms of a quadratic series modulo {PRIME:,}"
    return against(task, ours, "one product by FLINT, list to list", peer, 1 / 5)


def _rational() -> Row:
    after = f"result = int(last) % {PRIME}"
    ours = measure(READ, f"last = read_sequence('gf:{CATALAN}').prefix(300)[-1]", after=after)
    setup = "from sympy import Symbol, series, sqrt; x = Symbol('x')"
    peer = measure(
        setup, f"last = series({CATALAN}, x, 0, 300).coeff(x, 299)", repeat=1, after=after
    )
    return against("300 terms of a quadratic series over Q", ours, "SymPy's `series`", peer, 100)


def _exponential() -> Row:
    """Both sides end with the list of the Bell numbers."""
    after = f"result = terms[-1] % {PRIME}"
    ours = measure(READ, "terms = read_sequence('egf:exp(exp(x)-1)').prefix(1000)", after=after)
    setup = "from flint import ctx, fmpq_series, fmpz; ctx.cap = 1000"
    work = """series = (fmpq_series([0, 1]).exp() - 1).exp()
below = series.denom()
terms = [int(c * fmpz.fac_ui(n) // below) for n, c in enumerate(series.numer().coeffs())]"""
    peer = measure(setup, work, after=after)
    return against("1,000 terms of `egf:exp(exp(x)-1)`", ours, "FLINT's series", peer, 1 / 3)


def _digits() -> Row:
    ours, peer = (
        measure(
            f"{READ}read_sequence({text!r})[3]",
            f"terms = read_sequence({text!r}).array(10**7)",
            repeat=9,
            after="result = int(terms[::3].sum())",
        )
        for text in ("recurrence:a(2n)=a(n),a(2n+1)=-a(n);1", "+->+-,-->-+")
    )
    return against("10^7 terms of a recurrence on digits", ours, "its substitution", peer, 1)


def _parameter(name: str, formula: str, shift: int) -> Row:
    setup = f"{READ}import sympy; t = sympy.Symbol('t')\n"
    work = f"last = hankel_determinants('gf:{formula}', 20, shift={shift})[-1]"
    ours = measure(setup, work)
    task = f"H_1 to H_20 in one parameter, factored: {name}"
    return Row(task, ours, goal="about a second", most=1.5)


def run() -> list[Row]:
    return [
        _newton(),
        _rational(),
        _exponential(),
        _digits(),
        _parameter("weighted Motzkin paths", "(1-t*x-sqrt((1-t*x)^2-4*x^2))/(2*x^2)", 1),
        _parameter("a series whose H_20 has degree 380", "sqrt(1+t*x+x^3)/(1-x-t*x^2)", 0),
    ]
