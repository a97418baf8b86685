"""Telling by its content what kind of sequence a text describes."""

from __future__ import annotations

import re
from itertools import dropwhile

from apwen_sym.errors import InputError
from apwen_sym.formats import oeis, walnut
from apwen_sym.formats.json_input import read_json
from apwen_sym.formats.lines import Line, content_lines, is_title
from apwen_sym.formats.terms import read_terms
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.named import NAMES, named_sequence
from apwen_sym.sequences.notation import normalise
from apwen_sym.sequences.substitution import Substitution
from apwen_sym.support.integers import excerpt


def parse_text(text: str, *, from_file: bool = False) -> Seq | Substitution:
    """The sequence that `text` describes, or the substitution whose fixed point it is."""
    text = normalise(text).replace("\r\n", "\n").replace("\r", "\n")
    if oeis.is_entry(text):
        return oeis.read_entry(text)
    if (terms := oeis.read_plain_bfile(text)) is not None:
        return terms
    lines = content_lines(text)
    if lines and lines[0].text[0] in "[{":
        # A # inside a string is no comment, so the text is only cleaned if it has to be.
        clean = text if text.lstrip()[0] in "[{" else "\n".join(line.text for line in lines)
        if (found := read_json(clean)) is not None:
            return found
    if len(lines) == 1 and (found := _one_line(lines[0].text)) is not None:
        return found
    if any("->" in line.text or line.text.startswith(("msd_", "lsd_")) for line in lines):
        return _with_arrows(list(dropwhile(_is_caption, lines)))
    return read_terms(lines, from_file=from_file)


def _is_caption(line: Line) -> bool:
    return "->" not in line.text and is_title(line) and not walnut.is_header(line)


def _with_arrows(lines: list[Line]) -> Seq | Substitution:
    if lines and walnut.is_header(lines[0]):
        return walnut.read_walnut(lines)
    for number, text in lines:
        # It could be the rest of an image, or terms below a title that has an arrow.
        if "->" not in text:
            raise InputError(
                f"line {number}: {excerpt(text)} is not a rule; keep each rule on one line, and "
                "start a Walnut automaton with its numeration, such as msd_2"
            )
    return Substitution("\n".join(line.text for line in lines))


def _one_line(text: str) -> Seq | Substitution | None:
    kind, colon, rest = text.partition(":")
    if colon and kind.strip().lower() == "product":
        return _product(rest.strip())
    if colon and kind.strip().lower() == "algebraic":
        return _algebraic(rest)
    name = re.sub(r"[\s_]+", "-", text[:40].lower())
    return named_sequence(name) if name in NAMES else None


def _product(text: str) -> Substitution:
    """The product of P(x^(p^i)) over i ≥ 0 is the fixed point of a type II substitution."""
    if not re.search(r"[^-+1,\s\[\]()]", text):
        return Substitution.type_two(text)
    from apwen_sym.series.formula import parse_polynomial

    variable = "z" if "z" in text else "x"
    terms = parse_polynomial(text, (variable,))
    for degree in range(max(len(terms), 2)):
        value = terms.get((degree,), 0)
        if value not in ((1, -1) if degree else (1,)):
            raise InputError(
                f"the coefficient of {variable}^{degree} is {excerpt(value)}; a type II product "
                "needs 1, then 1 or -1 at every power up to a degree of 1 or more"
            )
    return Substitution.type_two(terms[degree,] for degree in range(len(terms)))


def _algebraic(text: str) -> Seq:
    from apwen_sym.series.algebraic import AlgebraicSeries

    equation, _, first = text.partition(";")
    lines = content_lines(first)
    return AlgebraicSeries(equation, list(read_terms(lines)) if lines else None)
