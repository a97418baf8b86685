"""Which sequence an answer is about, in words, for a reader who does not see the call."""

from __future__ import annotations

from contextlib import suppress

from apwen_sym.errors import InputError
from apwen_sym.reading.account import Account
from apwen_sym.reading.options import read_coding, read_slice
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.morphism import abridged
from apwen_sym.sequences.notation import format_letter
from apwen_sym.support.integers import excerpt, format_integer


def subject_of(request: Request) -> tuple[str, ...]:
    """Sentences on the sequence as it was understood, which may not be as it was meant."""
    given = request.read()
    account, sequence = given.account, given.sequence
    source, steps = account.sequence, [_source(account)]
    if request.coding is not None:
        steps.append(f"coded by {abridged(str(read_coding(request.coding)))}")
    if request.slice is not None:
        part = read_slice(request.slice)
        places = (
            "" if n is None else format_integer(n) for n in (part.start, part.stop, part.step)
        )
        steps.append(f"sliced as {':'.join(places)}")
    if sequence.modulus is not None:
        steps.append(f"taken modulo {format_integer(sequence.modulus)}")
    sentences = [f"The given sequence is {', '.join(steps)}."]
    # A function or an iterator is asked for no term that the answer did not need.
    if sequence.length or source.possible_letters or source.has_quick_residues:
        with suppress(InputError):
            first = account._replace(sequence=sequence).first
            shown = (x if isinstance(x, str) else excerpt(x, 24) for x in first)
            sentences[0] += f" It begins {', '.join(shown)}."
    return (*sentences, *(f"A doubt on reading it: {doubt}." for doubt in account.doubts))


def _source(account: Account) -> str:
    sequence = account.sequence
    if account.claims:
        return f"that of {account.format}, read from {account.source}"
    if (length := sequence.length) is not None:
        return f"the {length:,} term{'s' * (length > 1)} of {account.source}"
    if (fixed := sequence.as_fixed_point()) is None:
        return abridged(str(sequence))
    coding = "" if fixed.coding is None else f", coded by {abridged(str(fixed.coding))}"
    rules, start = abridged(str(fixed.rules)), format_letter(fixed.start)
    return f"the fixed point of {rules} that starts with {start}{coding}"
