"""A pattern in the words of a theorem, as plain text or as LaTeX.

The sentences are written once, with formulas between dollar signs in the notation of the plain
text. Of the user's text, only the names of parameters enter them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import number_text, polynomial_text, sum_text, times_text
from apwen_sym.algebra.tex import parametric_tex, tex
from apwen_sym.patterns.steps import Root
from apwen_sym.support.markup import html_table
from apwen_sym.support.wrapping import Display

# A list of more values than the first number is cut to the second.
LONG, SHOWN = 100, 40
NOT_REPLAYED = (
    "not replayed: the independent checker would be slow here; to run it, save the certificate "
    "and use 'apwen certificate check'"
)


class Setting(NamedTuple):
    """Which determinants are meant, and for which values of the parameters."""

    modulus: int | None
    shift: int
    normalized: bool
    parameters: Sequence[str]
    excluded: Sequence[str]


def statement(
    claims: Iterable[Iterable[str]], root: Root | None, about: Sequence[str], setting: Setting
) -> list[str]:
    """The sentences and displays. Without a root they speak of the sequence that was given."""
    *parts, last = _hypotheses(root, about, setting)
    first, *rest = (
        re.sub("^Then,", "Also,", part) if i and not isinstance(part, Display) else part
        for i, claim in enumerate(claims)
        for part in claim
    )
    if setting.parameters:
        names = ", ".join(f"${name}$" for name in setting.parameters)
        zeros = " or ".join(f"${factor} = 0$" for factor in setting.excluded)
        zeros += " for some $n$" if re.search(r"\bn\b", zeros) else ""
        rest.append(
            f"This holds for all values of {names}{f', except where {zeros}' if zeros else ''}."
        )
    return [*parts, f"{last} {first}", *rest]


def _hypotheses(root: Root | None, about: Sequence[str], setting: Setting) -> list[str]:
    modulus, shift, normalized, parameters, _ = setting
    field = "Q" if modulus is None else f"GF({number_text(modulus)})"
    field += f"({', '.join(parameters)})" if parameters else ""
    index = f"(i+j+{shift})" if shift else "(i+j)"
    matrix = f"$H_n = det(a_{index}){'/2^(n-1)' if normalized else ''}$, where $0 <= i, j < n$"
    if normalized and modulus == 2:
        matrix = matrix.replace("$, where", "$ modulo $2$, where")
        if root is None:
            field = "Q"
        else:
            matrix = (
                "$d_0, d_1, ...$ be signs, of which $d_i$ and $d_(i+2)$ differ just where "
                f"$a_i = 1$, and let {matrix.replace('a_', 'd_')}"
            )
    if root is None:
        return [f"Let $a_0, a_1, ...$ be the given sequence, over ${field}$, and let {matrix}."]
    if about:
        return [*about, f"Let {matrix}."]
    return [
        f"Let $f = a_0 + a_1*x + ...$ be the power series over ${field}$ with",
        Display(_equation(root.rows, modulus)),
        f"whose terms begin ${', '.join(map(number_text, root.terms))}$. Let {matrix}.",
    ]


def _equation(rows: Sequence[Sequence[int]], modulus: int | None) -> str:
    if modulus is not None:
        rows = [[c - modulus * (2 * c > modulus) for c in row] for row in rows]
    unknowns = zip(rows, ("", "f", "f^2"), strict=False)
    return (
        sum_text([times_text(polynomial_text(row), f) for row, f in unknowns if any(row)][::-1])
        + " = 0"
    )


def weight_text(base: Number, exponent: str) -> list[str]:
    text = number_text(base)
    return [] if base == 1 else [f"{text if text.isalnum() else f'({text})'}^{exponent}"]


def multiple_text(factor: str, rest: str) -> str:
    """A quotient of letters is put in brackets, as TeX has no sign to show where it ends."""
    quotient = "/" in factor and any(map(str.isalpha, factor))
    return times_text(f"({factor})" if quotient else factor, rest)


def values_text(values: Sequence[Number], length: int | None = None) -> str:
    length = len(values) if length is None else length
    shown = map(number_text, values[:SHOWN] if length > LONG else values)
    return ", ".join([*shown, *["..."] * (length > LONG)])


def initial_values(values: Sequence[Number], *, first: int = 1) -> Iterator[str]:
    last = first + len(values) - 1
    if len(values) == 1:
        yield f"Moreover $H_{first} = {number_text(values[0])}$."
    elif values:
        yield f"The values of $H_{first}$ {'and' if len(values) == 2 else 'to'} $H_{last}$ are"
        yield Display(values_text(values) + "." * (len(values) <= LONG))


def as_latex(
    parts: Sequence[str], parameters: Sequence[str] = (), *, notebook: bool = False
) -> str:
    """The body of a theorem. Long formulas are set so that TeX can break them."""

    def name(match: re.Match[str]) -> str:
        return f"{{{parametric_tex(match[0], parameters)}}}" if match[0] in unusual else match[0]

    def typeset(formula: str) -> str:
        return tex(re.sub(r"[^\W\d]\w*", name, formula))

    lines, unusual = [], [p for p in parameters if not re.fullmatch("[A-Za-z]", p)]
    for part in parts:
        if not isinstance(part, Display):
            lines.append(re.sub(r"\$([^$]*)\$", lambda match: f"${typeset(match[1])}$", part))
        elif notebook:
            lines.append(f"$${typeset(part)}$$")
        elif len(part) <= 70:
            lines.append(rf"\[ {typeset(part)} \]")
        else:
            loose = typeset(part).replace(", ", r",\allowbreak ").replace(") (", r")\allowbreak (")
            lines.append(rf"\begin{{flushleft}} ${loose}$ \end{{flushleft}}")
    return "\n".join(lines)


def as_markdown(
    parts: Sequence[str], heading: str, grounds: Sequence[str], parameters: Sequence[str] = ()
) -> str:
    """For a notebook. The grounds may quote the user, so they are not typeset."""
    body = as_latex(parts, parameters, notebook=True)
    return f"**{heading}.** {body}\n\n{html_table([line] for line in grounds)}"
