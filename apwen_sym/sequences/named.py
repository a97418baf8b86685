"""The sequences that have names."""

from apwen_sym.errors import InputError
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.support.integers import excerpt

NAMES: dict[str, tuple[str, str | None]] = {
    "thue-morse": ("+->+-,-->-+", None),
    "period-doubling": ("1->10,0->11", None),
    "paperfolding": ("a->ab,b->cb,c->ad,d->cd", "a->1,b->1,c->0,d->0"),
    "fibonacci": ("1->10,0->1", None),
    "rudin-shapiro": ("a->ab,b->ac,c->db,d->dc", "a->1,b->1,c->-1,d->-1"),
    "rueppel": ("a->ab,b->cb,c->cc", "a->1,b->1,c->0"),
    "cantor": ("1->101,0->000", None),
}


def named_sequence(name: str) -> MorphicSequence:
    """One of the named sequences, each starting with 1.

    On ±1: thue-morse and rudin-shapiro. On 0-1: period-doubling, paperfolding, rueppel, cantor
    and fibonacci, which is the word 10110... of Example 7.4. Terms count from 0, and n of them
    take time linear in n.

    >>> named_sequence("thue-morse").prefix(4)
    [1, -1, -1, 1]
    """
    if name not in NAMES:
        raise InputError(f"no sequence is named {excerpt(name)}; the names are {', '.join(NAMES)}")
    rules, coding = NAMES[name]
    return MorphicSequence(rules, coding=coding)
