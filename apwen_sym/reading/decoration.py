"""Telling decoration, which a reader may pass over, from mathematics, which it may not."""

from __future__ import annotations

import re

_INDEX = r"(?:\w+|\{[^{}]{0,20}\}|\([^()]{0,8}\)|\\infty)"
# What only names something: an address, a date, a range, a sequence with its index.
_NAMING = "|".join(
    [
        r"\b\w{1,9}://\S+|(?<!\S)[~.]{0,2}/?(?:[\w.-]{2,40}/)+[\w.-]+",
        r"\d{4}-\d\d?(?:-\d\d?)?|\d\d?[-/]\d\d?[-/]\d{2,4}",
        r"\b[nik] ?= ?-?\d+ ?(?:\.\.+|to|, ?\.\.\.,?) ?\w+|\b[nik] ?[<>]=? ?\d+",
        r"\b0[-/]1\b|\+/?-1\b|\b[^\W\d_]-(?=[^\W\d_]{2})|\bOut\[\d+\]",
        rf"(?<=[)}}])_{_INDEX}(?:\^{_INDEX})?|(?<=[^\W\d])_{_INDEX}",
    ]
)
_FUNCTIONS = r"sqrt|exp|log|sin|cos|tan|sum|prod|product|binomial|floor|ceiling|frac|mod|pmod"
_ATOM_BEFORE = r"(?:\d|(?<![^\W\d_])[^\W\d_]|[)\]}])"
_ATOM_AFTER = r"(?:\d|[^\W\d_](?![^\W\d_])|[(\[{\\])"
_MATHEMATICS = "|".join(
    [
        r"[\w)\]}!] ?(?:\^|\*\*?|:?=|->|≡) ?[-+]?[\w(\[{\\]",
        rf"{_ATOM_BEFORE} ?[-+/×·] ?{_ATOM_AFTER}|{_ATOM_BEFORE}!|\w[²³⁴⁵⁶⁷⁸⁹ⁿ]|[√∑∏Σ]",
        rf"(?i:\b(?:{_FUNCTIONS})[(\[{{_]|\b(?:p?mod|modulo|modulus|GF)\W{{0,3}}\d)",
        r"\(\d+ ?[^\W\d]\)|(?<![^\s,;])[-+*/^] ?[^\W\d](?!\w)",
    ]
)
# Numbers that follow one of these words are not the terms of the sequence that is meant.
_KEYWORDS = (
    r"[elod]\.?g\.?f\.?|[sjhc]-?fraction|continued fraction|recurrence|term|period|periodic|"
    r"shift|slice|coding"
)
_NAMES_OF_LISTS = r"terms|data|values|list|seq|sequence|word|bits|signs"


def holds_mathematics(text: str) -> bool:
    """Whether there is an operation, a relation or a modulus in it, and not just words and names.

    >>> [holds_mathematics(x) for x in ("Thue-Morse, a(n) for n = 0..9", "2^n", "Catalan mod 3")]
    [False, True, True]
    """
    return re.search(_MATHEMATICS, re.sub(_NAMING, " ", text[:2000])) is not None


def is_prose(text: str) -> bool:
    """Whether it has a word that is no function's name, so that it may be a description."""
    words = re.findall(r"(?<!\\)\b[^\W\d_]{3,}", text[:2000])
    if re.search(r"(?i)g\.f\.", text[:2000]):
        return True
    return any(not re.fullmatch(_FUNCTIONS, word, re.IGNORECASE) for word in words)


def may_change_meaning(text: str) -> bool:
    """Whether the numbers beside this text may stand for something other than themselves."""
    named = re.search(rf"(?i)(?<![\w.])(?!term\b)(?:{_KEYWORDS})(?![\w-]| doubling)", text[:2000])
    return named is not None or holds_mathematics(text)


def keyword_of(text: str) -> str | None:
    """The keyword that opens the text: a known one, or a word that is set as keywords are.

    >>> [keyword_of(x) for x in ("egf: 1,2", "moments:1,2", "Catalan: 1,2", "terms:1,2")]
    ['egf', 'moments', None, None]
    """
    shaped = rf"(?!(?:{_NAMES_OF_LISTS}):)[a-z][-a-z]{{2,30}}(?=:[-+\d\[({{])"
    found = re.match(rf"(?i:{_KEYWORDS})(?= ?:(?!=))|{shaped}", text)
    return None if found is None else found[0]
