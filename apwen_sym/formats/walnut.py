"""Writing a word automaton for the Walnut prover, and the query that asks it our question."""

from __future__ import annotations

import re
from collections.abc import Sequence

from apwen_sym.errors import InputError
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.tables import Rows
from apwen_sym.sequences.values import Term
from apwen_sym.support.integers import excerpt
from apwen_sym.verdict import Alphabet


def write_walnut(automaton: Automaton) -> str:
    """The file for Walnut's Word Automata Library. It has no comments: Walnut 6.2 refuses them."""
    blocks = [f"{automaton.order}_{automaton.base}\n"]
    for q, (row, output) in enumerate(zip(automaton.transitions, automaton.outputs, strict=True)):
        if not isinstance(output, int) or abs(output) >= 2**31:
            raise InputError(
                f"Walnut's outputs are 32-bit integers, which {excerpt(output)} is not; "
                "give a coding"
            )
        blocks.append(f"{q} {output}\n" + "".join(f"{d} -> {r}\n" for d, r in enumerate(row)))
    return "\n".join(blocks)


def write_wall(base: int, transitions: Rows, outputs: Sequence[Term]) -> str:
    """The same for a table of two indices, whose digits a and b are here the digit base·a + b."""
    blocks = [f"msd_{base} msd_{base}\n"]
    for q, (row, output) in enumerate(zip(transitions, outputs, strict=True)):
        arrows = (f"{d // base} {d % base} -> {r}\n" for d, r in enumerate(row))
        blocks.append(f"{q} {output}\n" + "".join(arrows))
    return "\n".join(blocks)


def write_query(automaton: Automaton, name: str) -> str:
    """The commands on which Walnut answers TRUE just when the automaton `name` is apwenian."""
    # Walnut reads a leading A, E or I as a quantifier, and n is the variable.
    if not re.fullmatch(r"[B-DF-HJ-Z][A-Za-z0-9_]*", name):
        raise InputError(
            f"Walnut cannot call an automaton {excerpt(name)}; use letters and digits, starting "
            "with a capital other than A, E and I"
        )
    # With equal neighbours defined apart, Walnut is many times faster than on one formula.
    system, same = f"?{automaton.order}_{automaton.base}", f"same_{name}"
    if Alphabet.of(automaton.letters) is Alphabet.BITS:
        formula = f"{name}[0]=@1 & An ({name}[n]=@0 <=> ${same}(2*n+1))"
    else:
        formula = f"An (${same}(n) <=> ~${same}(2*n+1))"
    return (
        f'def {same} "{system} {name}[n]={name}[n+1]";\neval apwenian_{name} "{system} {formula}";'
    )
