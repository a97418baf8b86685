"""From a text, a file or an object to the sequence that it describes, before any option."""

from __future__ import annotations

import re
from typing import NamedTuple

from apwen_sym.definitions.named import NAMES
from apwen_sym.definitions.table import FORMS
from apwen_sym.errors import InputError
from apwen_sym.reading.account import Account
from apwen_sym.reading.lines import comment_lines
from apwen_sym.reading.sources import existing_path, file_text
from apwen_sym.reading.table import recognise
from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.morphic import MorphicSequence, Substitution, small_powers
from apwen_sym.sequences.notation import Letter, as_letter, format_letter
from apwen_sym.support.context import doubt
from apwen_sym.support.integers import excerpt

_FORMULAS = {title for title, _ in FORMS.values()}
_LETTERS_SHOWN = 8


class Reading(NamedTuple):
    """A sequence, and how it was read."""

    sequence: Seq
    account: Account


def read(source: object, start: Letter | None = None, modulus: int | None = None) -> Reading:
    """The sequence, not reduced: the prime `modulus` only names the field of an equation."""
    if (file := file_text(source)) is not None:
        name, content = file
        if isinstance(source, str) and _is_notation(source.strip()):
            raise InputError(
                f"{excerpt(source.strip())} is both a sequence and a file here; write ./ before it "
                "for the file, or rename the file"
            )
        text = Text(content, file=name, modulus=modulus)
        try:
            notation, found = recognise(text)
        except InputError as error:
            raise type(error)(f"{name}: {error}") from None
    elif isinstance(source, str):
        name, text = "the input", Text(source.strip(), modulus=modulus)
        notation, found = _recognise_argument(text, source)
    else:
        sequence = _started(_from_object(source, modulus), start)
        return Reading(sequence, Account("an object", sequence, plain=True))
    sequence = _started(found, start)
    if isinstance(found, Substitution) and (unused := _unreached(found, sequence)):
        text.remark(f"the fixed point never reaches {unused}")
    # An entry or a page says in its own words what it skipped, and JSON has no comments.
    comments = [] if "OEIS" in notation or notation == "JSON" else comment_lines(text.whole)
    account = Account(
        notation,
        sequence,
        name,
        skipped=tuple(sorted([*comments, *text.skipped])),
        remarks=tuple(text.remarks),
        doubts=tuple(text.doubts),
        plain=_is_plain(text, notation, sequence),
        formula=notation in _FORMULAS and sequence.as_fixed_point() is None,
        modulus=text.stated_modulus,
        doubt_as_numbers=text.doubt_as_numbers,
        claims=tuple(text.claims),
    )
    return Reading(sequence, account)


def _from_object(source: object, modulus: int | None) -> Seq | Substitution:
    if isinstance(source, Seq):
        return source
    from apwen_sym.reading.objects import from_object

    return from_object(source, modulus)


def _is_plain(text: Text, notation: str, sequence: Seq) -> bool:
    """Whether the text is one line as we would print it, with nothing to interpret."""
    if text.from_file or text.skipped or text.remarks or sequence.offset:
        return False
    spaced = sequence.length is not None and notation != "JSON" and " " in text.given
    return text.given == text.body and "\n" not in text.given and not spaced


def _started(found: Seq | Substitution, start: Letter | None) -> Seq:
    if isinstance(found, Substitution):
        return MorphicSequence(_prolongable(found, start), start=start)
    if start is None:
        return found
    if (fixed := found.as_fixed_point()) is None:
        raise InputError("only a substitution has a start letter; drop the start")
    return MorphicSequence(
        _prolongable(Substitution(fixed.rules), start), start=start, coding=fixed.coding
    )


def _unreached(sigma: Substitution, sequence: Seq) -> str | None:
    """Words for the rules that play no part, which may well point to a slip in another."""
    fixed = sequence.as_fixed_point()
    reached = set(sigma.descendants([fixed.start]) if fixed else sigma)
    if not (letters := [format_letter(letter) for letter in sigma if letter not in reached]):
        return None
    if len(letters) == 1:
        return f"the letter {letters[0]}, so its rule is not used"
    shown = [*letters[:_LETTERS_SHOWN], "..."] if len(letters) > _LETTERS_SHOWN else letters
    return f"the letters {', '.join(shown)}, so their rules are not used"


def _prolongable(sigma: Substitution, start: Letter | None) -> Substitution:
    """σ, or the least power of it that has a fixed point from `start`: a limiting word of σ."""
    if start is None or (letter := as_letter(start)) in sigma.prolongable_letters():
        return sigma
    for exponent, power in small_powers(sigma):
        if letter in power.prolongable_letters():
            doubt(
                f"the substitution has no fixed point that starts with {format_letter(letter)}, so "
                f"that of its power {exponent} was taken"
            )
            return power
    return sigma


def _recognise_argument(text: Text, argument: str) -> tuple[str, Seq | Substitution]:
    try:
        return recognise(text)
    except InputError:
        if (path := existing_path(argument)) is not None:
            raise InputError(f"{path} is a folder; name a file in it") from None
        if _looks_like_a_name(text.given):
            raise InputError(
                f"there is no file or sequence named {excerpt(text.given, 200)}; check the path, "
                f"or use one of {', '.join(NAMES)}"
            ) from None
        raise


def _is_notation(argument: str) -> bool:
    if argument == "-" or "/" in argument or " " in argument:
        return False
    try:
        recognise(Text(argument))
    except InputError:
        return False
    return True


def _looks_like_a_name(text: str) -> bool:
    if re.search(r"[,;>→↦=#\n^*]|^\w[\w ]+:|^[\[({]|^\w+\(|(?<!\S)-?\d+\s+-?\d+(?!\S)", text):
        return False
    if re.search(r"/ ?\(|sqrt|\\frac|(?i:g\.f\.)", text) and not re.search(r"\.\w+$", text):
        return False
    return re.search(r"[^\W\d_]{2}|^[^\W\d_]", text) is not None
