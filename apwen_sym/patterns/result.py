"""The answer to "what pattern do these determinants follow?"."""

from __future__ import annotations

import pickle
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from apwen_sym.algebra.coercion import in_sympy
from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.numbers import Number, is_parametric
from apwen_sym.algebra.printing import field_text, number_json
from apwen_sym.algebra.tex import environment
from apwen_sym.errors import LimitError, PrecisionError
from apwen_sym.patterns.laws import LAWS
from apwen_sym.patterns.laws.base import Law
from apwen_sym.patterns.laws.formula import Formula
from apwen_sym.patterns.laws.product import Product
from apwen_sym.patterns.laws.somos import Somos
from apwen_sym.patterns.pickling import dumps
from apwen_sym.patterns.proof import Proof
from apwen_sym.patterns.theorem import NOT_REPLAYED, Setting, as_latex, as_markdown, statement
from apwen_sym.support.claims import Claim
from apwen_sym.support.integers import as_integer, format_integer
from apwen_sym.support.wrapping import theorem_lines

MAX_ORDER = 10**1000
_KEYS = {name for law in LAWS for name in law.KEYS}


@dataclass(frozen=True, eq=False, repr=False)
class HankelPattern:
    """A pattern in H_1, H_2, ..., and the grounds for it.

    `verdict` is "proved", for every n; "bounded", seen in the first `computed` orders, of which the
    first `fitted` determine the pattern and the others confirm it; or "undecided", out of time.
    `finite` says that those orders are all that the input determines. `reason` says why there is
    no proof. If `normalized`, H_n stands for the determinant divided by 2^(n-1). `given` is the
    text of a series, guessed from the terms, for which a "bounded" pattern is proved.

    `kind` is None if nothing was found. The numbers of each kind are attributes, and are None for
    the other kinds. Each formula holds for n >= `from_order`, after the values in `initial`.

    - "periodic": `preperiod`, `period` (None past a million values) and `period_length`.
    - "geometric": H_(n+`step`) = `a`·`b`^n·H_n.
    - "quasi-polynomial": H_n = P(n), where `polynomials[n % step]` lists the coefficients of P.
    - "somos-4": H_n·H_(n-4) = `alpha`·H_(n-1)·H_(n-3) + `beta`·H_(n-2)², with H_0 = 1.
    - "scaled-quasi-polynomial": a quasi-polynomial times w_n, where w_n = 1 for n < `step` and
      w_(n+step) = `a`·`b`^n·w_n.
    - "linear-recurrence": u_n = H_n/w_n is the sum of `coefficients`[i-1]·u_(n-i), with that w_n.
    - "somos": H_n·H_(n-`order`) is the sum of `coefficients`[i-1]·H_(n-i)·H_(n-`order`+i).
    - "product": H_(n+`step`)·H_(n-`step`) = R·H_n², where `ratios[n % step]` is the text of R.

    With `parameters` the numbers are SymPy's, and the law holds where nothing in `excluded` is 0.
    `also` has a result of the same class for each other law that is proved.

    >>> from apwen_sym import hankel_pattern
    >>> pattern = hankel_pattern("catalan", shift=2)
    >>> pattern.verdict, pattern.kind, pattern.polynomials, pattern.at(10**20)
    ('proved', 'quasi-polynomial', ((1, 1),), 100000000000000000001)
    """

    verdict: Literal["proved", "bounded", "undecided"]
    modulus: int | None
    shift: int
    fitted: int | None = None
    finite: bool = False
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _law: Law | None = None
    _proof: Proof | None = None
    _values: tuple[Number, ...] = ()
    normalized: bool = False
    given: str | None = None
    parameters: tuple[str, ...] = ()
    _subject: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        # Otherwise `if hankel_pattern(...)` would take a fit for a proof.
        raise TypeError("a pattern is not true or false; compare its .verdict with 'proved'")

    def __getattr__(self, name: str) -> Any:
        if name not in _KEYS:
            raise AttributeError(f"'HankelPattern' object has no attribute {name!r}")
        value = getattr(self._law, name) if self._law and name in self._law.KEYS else None
        return in_sympy(value) if self.parameters else value

    def __getstate__(self) -> bytes:
        return dumps(self.__dict__, Domain(self.modulus))

    def __setstate__(self, state: bytes) -> None:
        self.__dict__.update(pickle.loads(state))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_KEYS]

    @property
    def kind(self) -> str | None:
        """The kind of pattern, or None."""
        return None if self._law is None else self._law.kind

    @property
    def also(self) -> tuple[HankelPattern, ...]:
        """The other laws that are proved, each with its own proof."""
        others = self._proof.also if self._proof else ()
        return tuple(replace(self, _law=proof.law, _proof=proof) for proof in others)

    @property
    def _laws(self) -> list[Law]:
        """The most explicit first."""
        laws = filter(None, (pattern._law for pattern in (self, *self.also)))
        return sorted(laws, key=lambda law: law.indirectness)

    @property
    def _stated(self) -> list[Law]:
        """Beside a formula for H_n, a recurrence is spelled out only if it is the answer's kind."""
        laws = self._laws
        return [law for law in laws if laws[0].indirectness or law in (laws[0], self._law)]

    @property
    def computed(self) -> int:
        """How many first determinants were computed from the terms, and agree with the pattern."""
        return len(self._values)

    @property
    def assumes(self) -> tuple[str, ...]:
        """The ids of the statements that the law of `kind` rests on, for `apwen verify`."""
        return () if self._proof is None else self._proof.assumes

    @property
    def excluded(self) -> tuple[str, ...]:
        """Polynomials in the parameters, and perhaps in n, whose zeros the proof leaves out."""
        return () if self._proof is None else self._proof.excluded

    @property
    def replayed(self) -> bool:
        """Whether the independent checker has accepted the certificate. A long one is not run."""
        return self._proof is not None and self._proof.replayed

    @property
    def certificate(self) -> str | None:
        """The text of the certificate, where there is a proof."""
        return None if self._proof is None else self._proof.certificate()

    def at(self, n: int) -> Number:
        """H_n. Without a proof, past the orders computed, it is only what the pattern predicts."""
        return in_sympy(self._at(n))

    def _at(self, n: int) -> Number:
        n = as_order(n)
        if n <= self.computed:
            return self._values[n - 1] if n else 1
        if self._law is None:
            raise PrecisionError(
                f"no pattern was found, so only the first {self.computed} determinants are known"
            )
        law = self._laws[0]
        if self.parameters and isinstance(law, Formula | Somos | Product):
            # The field limits its work, and this gives each value the whole allowance.
            return law.field.expand(lambda _: law.at(n), 0)  # type: ignore[no-any-return]
        return law.at(n)

    def to_json(self) -> dict[str, object]:
        """What `apwen pattern --json` prints."""
        proof, fitted = self._proof, self.fitted
        others = proof.also if proof else ()
        data = {
            "verdict": self.verdict,
            "kind": self.kind,
            **(self._law.keys() if self._law else {}),
            "also": tuple(x.law.claim() | {"assumes": x.assumes} for x in others),
            "modulus": self.modulus,
            "shift": self.shift,
            "normalized": self.normalized,
            "equation": proof and (proof.root.rows or None),
            "terms": proof and (proof.root.terms or None),
            "parameters": self.parameters,
            "excluded": self.excluded,
            "method": proof and proof.method,
            "assumes": self.assumes,
            "replayed": self.replayed,
            "computed": self.computed,
            "fitted": fitted and (1, fitted),
            "confirmed": fitted and (fitted + 1, self.computed),
            "finite": self.finite,
            "given": self.given,
            "reason": self.reason,
            "notes": self.notes,
        }
        return {key: _json(value) for key, value in data.items()}

    def _statement(self) -> list[str]:
        if self._law is None:
            return []
        root, about = (self._proof.root, self._proof.about) if self._proof else (None, ())
        setting = Setting(self.modulus, self.shift, self.normalized, self.parameters, self.excluded)
        return statement([law.conclusion() for law in self._stated], root, about, setting)

    def _claim(self) -> Claim:
        if self.verdict == "undecided" or self._law is None:
            said = [self._headline().partition(": ")[2], self.reason]
            return Claim("undecided", "none", reason="; ".join(filter(None, said)))
        claim = Claim(
            "bounded",
            "a fit",
            self._statement(),
            self._subject,
            instances=self.computed,
            bound=f"H_1 to H_{self.computed}",
            notes=self.notes,
            parameters=self.parameters,
        )
        if (proof := self._proof) is None:
            given = [f"it is proved for this guessed series, {self.given}"] if self.given else []
            heading = f"Conjecture, checked only to order {self.computed}"
            return replace(claim, reason=self.reason, notes=[*given, *self.notes], heading=heading)
        # The theorem may spell out a law of `also`, which has assumptions of its own.
        stated = [part for part in proof.parts if part.law in self._stated]
        return replace(
            claim,
            status="proved",
            engine="H-fraction",
            assumes=[id for part in stated for id in part.assumes],
            instances=len(stated),
            bound=None,
            certificate=self.certificate,
            replayed=self.replayed,
        )

    def _headline(self) -> str:
        where = field_text(self.modulus) + f", with shift {self.shift}" * (self.shift > 0)
        where += ", normalized" if self.normalized else ""
        if self.verdict == "undecided":
            return f"undecided: no answer {where}"
        if self.kind is None:
            return f"bounded: no pattern found in H_1 to H_{self.computed} {where}"
        reach = "" if self.verdict == "proved" else f", up to H_{self.computed}"
        return f"{self.verdict}: {self.kind} {where}{reach}"

    def _grounds(self) -> list[str]:
        lines = []
        if self._proof is not None:
            lines.append(f"method: {self._proof.method}")
            lines.append(f"assumes: {', '.join(self.assumes)}")
            lines += [
                f"also {part.law.kind}: {part.method}; assumes {', '.join(part.assumes)}"
                for part in self._proof.also
            ]
            lines.append(f"compared: H_1 to H_{self.computed}, computed from the terms, agree")
            lines += [NOT_REPLAYED] * (not self.replayed)
        if self.fitted is not None:
            lines.append(
                f"fitted to the orders 1 to {self.fitted}, and confirmed by {self.fitted + 1} to "
                f"{self.computed}" + ("" if self.finite else "; undecided beyond")
            )
        if self.given is not None:
            lines.append(f"given: proved for this guessed series, {self.given}")
        lines += [f"not proved: {self.reason}"] * (self.reason is not None)
        return lines + [f"note: {note}" for note in self.notes]

    @property
    def _heading(self) -> str:
        return "Theorem" if self.verdict == "proved" else "Conjecture"

    def __str__(self) -> str:
        theorem = theorem_lines(self._statement(), self._heading)
        return "\n  ".join([self._headline(), *theorem, *self._grounds()])

    def __repr__(self) -> str:
        length = self.period_length
        return f"<HankelPattern {self._headline()}" + (
            ">" if length is None else f"; period {format_integer(length)}>"
        )

    def latex(self) -> str:
        """A `theorem` environment, or without a proof a `conjecture`, with the grounds in comments.

        It needs the packages amsmath and amssymb.
        """
        body = as_latex(self._statement(), self.parameters)
        return environment(self._heading.lower(), body, [self._headline(), *self._grounds()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_markdown_(self) -> str | None:
        if self._law is None:
            return None
        grounds = [self._headline(), *self._grounds()]
        return as_markdown(self._statement(), self._heading, grounds, self.parameters)

    def _repr_latex_(self) -> str | None:
        # Notes may quote the user, so an answer that has any is shown as plain text.
        if self._law is None or self.notes:
            return None
        grounds = "; ".join(self._grounds())
        body = as_latex(self._statement(), self.parameters, notebook=True)
        return f"{self._heading}. {body} ({grounds})"


def as_order(n: object) -> int:
    """An order that `at` accepts."""
    order = as_integer(n, "the order", least=0)
    if order > MAX_ORDER:
        raise LimitError("the order is past the limit of 10^1000")
    return order


def _json(value: object) -> object:
    if isinstance(value, dict):
        return {key: _json(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return list(map(_json, value))
    return number_json(value) if type(value) is Fraction or is_parametric(value) else value
