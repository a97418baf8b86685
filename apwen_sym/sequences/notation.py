"""Letters, words and rules as text, both ways."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import takewhile

from apwen_sym.algebra.printing import number_text
from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.rule_text import split_rules
from apwen_sym.sequences.tokens import attach_signs, normalise
from apwen_sym.support.integers import as_integer, excerpt, parse_integer

Letter = int | str
Word = tuple[Letter, ...]

MAX_RULES_TEXT = 10**7

_NAME = re.compile(r"[^\W\d]\w*|[*$@!%&~^]")
_PIECE = re.compile(r"-?[0-9]|.")
_GAP = re.compile(r"[\s,]+")
_EMPTY = ("ε", "ϵ")
INDEX_NAMES = ("n", "i", "k", "index")


def as_letter(value: object) -> Letter:
    """`value` as a letter: an integer or a name. "+" is 1, "-" is -1 and "7" is 7."""
    if getattr(value, "is_Symbol", False):
        value = str(value)
    if not isinstance(value, str):
        return as_integer(value, "a letter that is not a name")
    if value.isascii() and value.isdigit() and len(value) < 100 and value[0] != "0":
        return int(value)
    text = normalise(value).strip()
    if text in ("+", "-"):
        return 1 if text == "+" else -1
    if re.fullmatch(r"[+-]?(0|[1-9][0-9]*)", text):
        return parse_integer(text)
    if not _NAME.fullmatch(text) or text in _EMPTY:
        raise InputError(f"{excerpt(value)} is not a letter; write an integer, +, - or a name")
    return text


def parse_word(text: str, letters: Collection[Letter] | None = None) -> Word:
    """The word that `text` spells. Spaces, commas or brackets keep longer letters whole.

    Given the `letters`, a run of characters is one letter if it is among them.

    >>> parse_word("+--"), parse_word("10"), parse_word("[10]"), parse_word("1 -1")
    ((1, -1, -1), (1, 0), (10,), (1, -1))
    """
    text = normalise(text)
    short = letters is not None and _all_short(letters)
    return _parse_word(attach_signs(text) or text, letters, short)


def _parse_word(text: str, letters: Collection[Letter] | None, short: bool) -> Word:
    text = text.strip()
    bracketed = text[:1] + text[-1:] in ("[]", "()", "{}")
    tokens = [t for t in _GAP.split(text[1:-1] if bracketed else text) if t and t not in _EMPTY]
    if short or (letters is None and len(tokens) == 1 and not bracketed):
        tokens = [piece for token in tokens for piece in _PIECE.findall(re.sub(r"\+1", "1", token))]
    try:
        meaning = {token: as_letter(token) for token in dict.fromkeys(tokens)}
    except InputError as error:
        if letters is None or short:
            raise
        raise InputError(f"{error}, with spaces between letters as some are long") from None
    return tuple(meaning[token] for token in tokens)


def parse_rules(text: str, *, closed: bool) -> dict[Letter, Word]:
    """The rules `letter->word` in `text`. If `closed`, words are over the letters that have rules.

    >>> parse_rules("+->+--,-->-++", closed=True)
    {1: (1, -1, -1), -1: (-1, 1, 1)}
    """
    if len(text) > MAX_RULES_TEXT:
        raise LimitError(f"the rules are longer than the limit of {MAX_RULES_TEXT:,} characters")
    return read_rules(split_rules(text, closed=closed), closed=closed)


def read_rules(rules: Sequence[tuple[object, object]], *, closed: bool) -> dict[Letter, Word]:
    """Rules from pairs of a letter and its image: text, a list of letters or one integer."""
    heads: dict[Letter, object] = {}
    for head, image in rules:
        letter = as_letter(head)
        if letter in heads:
            raise InputError(f"the letter {format_letter(letter)} has two rules; keep one")
        heads[letter] = image
    letters, short = (heads.keys(), _all_short(heads)) if closed else (None, False)

    def word(image: object) -> Word:
        if isinstance(image, str):
            return _parse_word(normalise(image), letters, short)
        if hasattr(image, "__iter__"):
            return tuple(x if type(x) is int else as_letter(x) for x in image)
        return (as_letter(image),)

    return {letter: word(image) for letter, image in heads.items()}


def _all_short(letters: Collection[Letter]) -> bool:
    return all(-9 <= x <= 9 if isinstance(x, int) else len(x) == 1 for x in letters)


def _are_signs(letters: Collection[object]) -> bool:
    return -1 in letters and all(x in (1, -1) for x in letters)


def format_letter(letter: Letter | Fraction) -> str:
    """One letter or term."""
    return letter if isinstance(letter, str) else number_text(letter)


def format_signs(signs: Sequence[object]) -> str:
    """A word over ±1 as + and -."""
    return "".join("+" if sign == 1 else "-" for sign in signs)


def format_terms(terms: Sequence[Letter | Fraction]) -> str:
    """Terms as the reader of sequences takes them back.

    >>> format_terms([1, 0, 1]), format_terms([1, -1]), format_terms([1, 2, 5]), format_terms([10])
    ('101', '+-', '1,2,5', '[10]')
    """
    letters = set(terms)
    # "-" and "--" mean something else on a command line.
    if _are_signs(letters) and (1 in letters or len(terms) > 2):
        return format_signs(terms)
    if terms and letters <= {0, 1}:
        return "".join(map(str, terms))
    text = ",".join(map(format_letter, terms))
    return text if len(terms) > 1 and not could_be_header(terms) else f"[{text}]"


def could_be_header(terms: Sequence[object]) -> bool:
    """Whether these are different names that would head the columns of a table, as n,a would."""
    names = list(takewhile(lambda term: isinstance(term, str), terms))
    if len(set(names)) < len(terms):
        return False
    return any(len(name) > 2 or name.lower() in INDEX_NAMES for name in map(str, names))


def format_rules(rules: Mapping[Letter, Word]) -> str:
    """Rules as `parse_rules` takes them back."""
    letters = {*rules, *(x for image in rules.values() for x in set(image))}
    if _are_signs(letters):
        return ",".join(f"{format_signs([x])}->{format_signs(w)}" for x, w in rules.items())
    short = _all_short(letters)
    gap = "" if short and not any(isinstance(x, int) and x < 0 for x in letters) else " "

    def word(image: Word) -> str:
        text = gap.join(map(format_letter, image)) or "ε"
        return f"[{text}]" if len(image) == 1 and not _all_short(image) else text

    comma = "," if short else ", "
    return comma.join(f"{format_letter(x)}->{word(w)}" for x, w in rules.items())
