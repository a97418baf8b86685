"""All the sequences that have names: the morphic ones, and those given by their series."""

from __future__ import annotations

from typing import Any

from apwen_sym.definitions.table import Setting, module_of
from apwen_sym.errors import InputError
from apwen_sym.sequences import named as morphic
from apwen_sym.support.integers import excerpt
from apwen_sym.syntax.known import KNOWN

_DEFINED = {
    **{name: ("gf", formula) for (name, _), formula in KNOWN.items()},
    "stern": ("product", "1+x+x^2;base=2"),
}
NAMES = (*morphic.NAMES, *_DEFINED)


def named_sequence(name: str) -> Any:
    """One of the named sequences, each starting with 1. Terms count from 0.

    These are a `MorphicSequence`, and n terms take time linear in n. On ±1: thue-morse and
    rudin-shapiro. On 0-1: period-doubling, paperfolding, rueppel, cantor and fibonacci, which is
    the word 10110... of Example 7.4. The numbers catalan, motzkin and stern are a `Seq` that is
    given by its generating function.

    >>> named_sequence("thue-morse").prefix(4)
    [1, -1, -1, 1]
    >>> named_sequence("motzkin").prefix(6)
    [1, 1, 2, 4, 9, 21]
    """
    if name not in NAMES:
        raise InputError(f"no sequence is named {excerpt(name)}; the names are {', '.join(NAMES)}")
    if name in morphic.NAMES:
        return morphic.named_sequence(name)
    keyword, text = _DEFINED[name]
    form = module_of(keyword)
    return form.build(form.parse(text), Setting())
