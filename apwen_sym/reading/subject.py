"""Which sequence an answer is about, in words, for a reader who does not see the call."""

from __future__ import annotations

from contextlib import suppress

from apwen_sym.errors import InputError
from apwen_sym.reading.account import Account
from apwen_sym.reading.options import read_slice
from apwen_sym.reading.reader import Request
from apwen_sym.sequences.morphism import abridged
from apwen_sym.sequences.notation import format_letter
from apwen_sym.support.integers import excerpt, format_integer


def subject_of(request: Request, zeros: int = 0) -> tuple[str, ...]:
    """Sentences on the sequence as it was understood, with so many `zeros` put in front."""
    given = request.read()
    account = given.account
    sequence = given.sequence if given.formula is None else given.formula
    source = account.sequence
    if given.formula is None:
        steps = [_source(account), *_changes(request)]
    else:
        steps = [f"{abridged(str(sequence))}, from a formula in {account.format}"]
    if sequence.modulus is not None:
        steps.append(f"taken modulo {format_integer(sequence.modulus)}")
    if zeros:
        steps.append(f"with {zeros:,} zero{'s' * (zeros > 1)} put in front")
    opening = f"The given sequence is {', '.join(steps)}."
    # Rules speak for themselves, and a function, or a series past its start, may be costly.
    is_series = (account.formula or source.has_quick_residues) and request.slice is None
    if not zeros and (sequence.length or is_series):
        with suppress(InputError):
            first = account._replace(sequence=sequence).first
            shown = (x if isinstance(x, str) else excerpt(x, 24) for x in first)
            opening += f" It begins {', '.join(shown)}."
    return (opening, *(f"A doubt on reading it: {doubt}." for doubt in account.doubts))


def _source(account: Account) -> str:
    sequence = account.sequence
    if (length := sequence.length) is not None:
        return f"the {length:,} term{'s' * (length > 1)} of {account.source}"
    if (fixed := sequence.as_fixed_point()) is None:
        return abridged(str(sequence))
    coding = "" if fixed.coding is None else f", coded by {abridged(str(fixed.coding))}"
    rules, start = abridged(str(fixed.rules)), format_letter(fixed.start)
    return f"the fixed point of {rules} that starts with {start}{coding}"


def _changes(request: Request) -> list[str]:
    coding = request.read().coding
    changes = [] if coding is None else [f"coded by {abridged(str(coding))}"]
    if request.slice is not None:
        part = read_slice(request.slice)
        ends = ("" if n is None else format_integer(n) for n in (part.start, part.stop, part.step))
        changes.append(f"sliced as {':'.join(ends)}")
    return changes
