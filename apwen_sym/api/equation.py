"""The minimal equation of a sequence's generating function."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.certificates import christol as christol_certificate
from apwen_sym.errors import CertificateError, GrowthError, InputError, TimeLimitError
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import SIGNS_AS_BITS, Request
from apwen_sym.reading.subject import subject_of
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.christol import separation
from apwen_sym.sequences.notation import Letter
from apwen_sym.sequences.relations import exponent_of
from apwen_sym.support.claims import Claim
from apwen_sym.support.context import spell_option, within
from apwen_sym.support.integers import excerpt, format_integer
from apwen_sym.support.markup import html_table, one_field_a_line
from apwen_sym.support.wrapping import Display


@dataclass(frozen=True, repr=False)
class MinimalEquation:
    """The irreducible equation of a generating function f, over Q or over GF(`modulus`).

    `verdict` is "proved", or "undecided" for the `reason` given. `sequence` is the equation with
    the first terms that pick f among its roots, as text that reads back under the same modulus.
    `degree` is its degree in f, and `rows[j][i]` its coefficient of x^i·f^j. `certificate` is the
    text of the proof, where the equation came from an automaton.
    """

    verdict: Literal["proved", "undecided"]
    modulus: int | None
    sequence: str | None = None
    rows: tuple[tuple[int, ...], ...] = ()
    reason: str | None = None
    certificate: str | None = field(default=None, compare=False)
    _subject: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def degree(self) -> int | None:
        """The degree in f."""
        return len(self.rows) - 1 if self.rows else None

    def to_json(self) -> dict[str, object]:
        """What `apwen equation --json` prints."""
        return {
            "verdict": self.verdict,
            "sequence": self.sequence,
            "degree": self.degree,
            "modulus": self.modulus,
            "rows": [list(row) for row in self.rows],
            "reason": self.reason,
        }

    def _claim(self) -> Claim:
        if self.sequence is None:
            return Claim("undecided", "none", reason=self.reason)
        ground = "Q" if self.modulus is None else f"GF({format_integer(self.modulus)})"
        theorem = [
            f"Over ${ground}$, the generating function $f$ of the given sequence has degree "
            f"${self.degree}$, and its minimal equation is",
            Display(f"{self.sequence.removeprefix('equation:').partition(';')[0]} = 0."),
        ]
        return Claim("proved", "equation", theorem, self._subject, certificate=self.certificate)

    def __str__(self) -> str:
        if self.sequence is None:
            return f"undecided: {self.reason}"
        ground = "Q" if self.modulus is None else f"GF({excerpt(self.modulus, 400)})"
        finding = f"proved: over {ground} the minimal equation has degree {self.degree}"
        return f"{finding}\n  {self.sequence}"

    def __repr__(self) -> str:
        return f"<MinimalEquation {self.verdict}: {excerpt(self.sequence or self.reason, 200)}>"

    def _repr_html_(self) -> str:
        caption, *lines = str(self).split("\n  ")
        return html_table([[line] for line in lines], caption=caption)


def minimal_equation(
    sequence: object,
    modulus: int | None = None,
    *,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    timeout: float | None = None,
) -> MinimalEquation:
    """The minimal polynomial P(x, f) of f = Σ a_n x^n, modulo a prime or over Q.

    By Christol's theorem a sequence that is automatic in base p, or a power of p, has one modulo
    p. It is guessed from the terms, and proved by comparing the automaton of its root with the
    sequence's own. A formula or an equation has one too. After `timeout` seconds the verdict is
    "undecided".

    >>> print(minimal_equation("paperfolding", 2))
    proved: over GF(2) the minimal equation has degree 2
      equation:x^5*f^2+x*f^2+x^4*f+f+1
    >>> minimal_equation("catalan").sequence
    'equation:x*f^2-f+1'
    """
    request = Request.of(sequence, start, coding, slice, modulus)
    try:
        with within(timeout):
            found = _minimal_equation(request.read().require_numbers("a minimal equation").sequence)
            return replace(found, _subject=subject_of(request))
    except TimeLimitError as error:
        return MinimalEquation("undecided", request.known_modulus, reason=str(error))


def _minimal_equation(source: Seq) -> MinimalEquation:
    from apwen_sym.definitions.equation import EquationSeries

    p = source.modulus
    try:
        equation = source.as_equation(p)
        if equation is None:
            raise InputError(_why_none(source))
    except GrowthError as error:
        return MinimalEquation("undecided", p, reason=str(error))
    terms = source.prefix(separation(equation, source.prefix) + 1)
    text, certificate = str(EquationSeries.of(equation, terms)), None
    with suppress(GrowthError):
        certificate = _certificate(source, equation)
    return MinimalEquation("proved", p, text, equation.rows, None, certificate)


def _why_none(source: Seq) -> str:
    if source.length is not None:
        return "finitely many terms do not determine an equation; give a rule or a formula"
    if (form := source.as_automaton()) is None:
        return (
            "neither an automaton nor an algebraic equation is known for this sequence; give a "
            "substitution of constant length, an automaton, or an algebraic formula"
        )
    if any(isinstance(letter, str) for letter in form.letters):
        return "the terms are letters; give a coding onto numbers"
    primes = [p for p in range(2, form.base + 1) if form.base % p == 0][:1]
    mend = "".join(f"; try the modulus {p}" for p in primes if exponent_of(form.base, p))
    if mend and primes == [2] and form.letters == {1, -1}:
        mend += f" with {spell_option('coding', SIGNS_AS_BITS)}, as both signs are 1 modulo 2"
    if source.modulus is None:
        return (
            "over Q an automatic sequence is algebraic only if it is eventually periodic (Fatou's "
            f"theorem), and no period was found{mend}"
        )
    return (
        f"the sequence is automatic in base {form.base}, which is no power of {source.modulus}. By "
        f"the theorems of Christol and Cobham it is then algebraic modulo {source.modulus} only if "
        f"it is eventually periodic, and no period was found{mend}"
    )


def _certificate(source: Seq, equation: Equation) -> str | None:
    """The proof for an equation that came from an automaton, once its checker has accepted it."""
    p, d, h = equation.modulus, equation.degree, equation.height
    if p is None or source.is_given_by_equation:
        return None
    if (form := source.as_automaton()) is None or exponent_of(form.base, p) is None:
        return None
    rows, outputs = form.ordered("lsd").minimal().tables()
    if christol_certificate.work(p, d, h, len(rows), form.base) > christol_certificate.MAX_WORK:
        return None
    text = one_field_a_line(
        {
            "format": "apwen-christol",
            "version": 1,
            "modulus": p,
            "polynomial": [[*row, *[0] * (h + 1 - len(row))] for row in equation.rows],
            "transitions": rows,
            "outputs": outputs,
        }
    )
    try:
        christol_certificate.replay(text)
    except CertificateError as error:
        raise AssertionError("the search and the checker disagree") from error
    return text
