"""Any text as ASCII that pdfLaTeX sets as it was typed, mathematical characters included."""

from __future__ import annotations

import re
import unicodedata

from apwen_sym.algebra.tex import greek
from apwen_sym.support.markup import latex_text

# Each entry is a character, and then its LaTeX.
_SYMBOLS = r"""
    ≤\le ≥\ge ≠\ne ≡\equiv ≢\not\equiv ≈\approx ∼\sim ±\pm ∓\mp −- ×\times ·\cdot ⋅\cdot ∘\circ
    ⊕\oplus ⊗\otimes ∑\sum ∏\prod √\surd ∞\infty ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap
    ∅\emptyset ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee →\to ←\leftarrow ↦\mapsto ↔\leftrightarrow
    ⇒\Rightarrow ⇔\Leftrightarrow ∣\mid ∤\nmid ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle
    ⋯\cdots ′\prime ℓ\ell µ\mu
"""
_SIGNS = r"""
    –\textendash —\textemdash “\textquotedblleft ”\textquotedblright ‘\textquoteleft
    ’\textquoteright …\dots §\S †\dag ß\ss ø\o Ø\O ł\l Ł\L æ\ae œ\oe
"""
_MATHEMATICS, _TEXT = ({x[0]: x[1:] for x in table.split()} for table in (_SYMBOLS, _SIGNS))
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))
_PLACES = {"<super>": "^", "<sub>": "_"}
# A word so long, such as a substitution, gets a place for a break after each such piece.
_UNBROKEN = re.compile(r"\S{12}(?=\S{12})")
_BREAK = "\0"


def prose(text: str) -> str:
    r"""A character that LaTeX may lack is given by its code.

    >>> print(prose("σ² ≥ 50% in +--, Padé 中"))
    \(\sigma\)\(^{2}\) \(\ge\) 50\% in +-{}-, Pad\'{e} [U+4E2D]
    """
    line = " ".join(unicodedata.normalize("NFC", text).replace(_BREAK, " ").split())
    found = "".join(map(_character, _UNBROKEN.sub(rf"\g<0>{_BREAK}", line)))
    # These pairs would join into a dash, a quotation mark or a Spanish one.
    return re.sub(r"-(?=-)|'(?=')|[`!?](?=`)|,(?=,)", r"\g<0>{}", found)


def _character(character: str) -> str:
    if character == _BREAK:
        return r"\allowbreak{}"
    if character.isascii() and character.isprintable():
        return latex_text(character)
    if character in _TEXT:
        return f"{_TEXT[character]}{{}}"
    if symbol := _symbol(character):
        return rf"\({symbol}\)"
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"[U+{ord(character):04X}]"


def _symbol(character: str) -> str | None:
    """The character in mathematics mode."""
    if found := _MATHEMATICS.get(character) or greek(character):
        return found
    kind, *_ = unicodedata.decomposition(character).split() or [""]
    plain = unicodedata.normalize("NFKC", character)
    if kind in _PLACES and (plain.isascii() or plain == "−"):
        return f"{_PLACES[kind]}{{{plain.replace('−', '-')}}}"
    is_blackboard = "DOUBLE-STRUCK CAPITAL" in unicodedata.name(character, "")
    return rf"\mathbb{{{plain}}}" if is_blackboard and plain.isascii() else None
