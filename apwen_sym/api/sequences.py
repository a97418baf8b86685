"""Making one sequence from another, and writing one for Walnut, from any form of input."""

from __future__ import annotations

from apwen_sym.errors import InputError
from apwen_sym.formats import walnut
from apwen_sym.reading.options import Coding, Slice
from apwen_sym.reading.reader import Request, read_sequence
from apwen_sym.sequences import constructions
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.notation import Letter
from apwen_sym.support.context import within
from apwen_sym.verdict import Alphabet
from apwen_sym.walls.result import NumberWall, tiling_of


def conjugate(sequence: object, *, alphabet: Alphabet | str | None = None) -> Seq:
    """The sequence with its two letters exchanged (Proposition 7.3), in linear time.

    `alphabet` is needed only where the first terms are all 1 and so do not show it.

    >>> conjugate("period-doubling").prefix(6)
    [0, 1, 0, 0, 0, 1]
    """
    return constructions.conjugate(read_sequence(sequence), alphabet)


def signs_to_bits(sequence: object) -> Seq:
    """c_i = (d_i - d_(i+2))/2 mod 2, which is apwenian just when d is (Lemma 3.4), in linear time.

    >>> signs_to_bits("thue-morse").prefix(8)
    [1, 1, 0, 0, 1, 1, 1, 1]
    """
    return constructions.signs_to_bits(read_sequence(sequence))


def bits_to_signs(sequence: object, *, first: tuple[int, int] = (1, 1)) -> Seq:
    """The signs that start with `first` and that `signs_to_bits` takes to these bits.

    So d_(i+2) = (-1)^(c_i) d_i for i >= 0, and n terms take time linear in n.

    >>> print(bits_to_signs("110000", first=(1, -1)))
    +--+-+-+
    """
    return constructions.bits_to_signs(read_sequence(sequence), first)


def extend_from_odd(sequence: object) -> Seq:
    """The one apwenian 0-1 sequence with these terms at 1, 3, 5, ... (Example 7.4), in linear time.

    >>> extend_from_odd("fibonacci").prefix(10)
    [1, 1, 0, 0, 1, 1, 1, 1, 1, 0]
    """
    return constructions.extend_from_odd(read_sequence(sequence))


def to_walnut(
    sequence: object,
    *,
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    modulus: int | None = None,
    timeout: float | None = None,
) -> str:
    """The minimal automaton of an automatic sequence, as a file that Walnut loads.

    An algebraic series modulo a prime is automatic too, by Christol's theorem. With n states,
    minimising takes time n log n for each digit. A proved `NumberWall` gives an automaton with
    two indices, the order and the shift.

    >>> print(to_walnut("period-doubling"))
    msd_2
    0 1
    0 -> 0
    1 -> 1
    1 0
    0 -> 0
    1 -> 0
    """
    with within(timeout):
        if isinstance(sequence, NumberWall):
            if (start, coding, slice, modulus) != (None,) * 4:
                raise InputError("a wall takes no start, coding, slice or modulus here; drop it")
            tiling = tiling_of(sequence)
            return walnut.write_wall(tiling.base, *tiling.automaton())
        source = Request.of(sequence, start, coding, slice, modulus).read().sequence
        return walnut.write_walnut(Automaton.of(source).minimal())


def walnut_query(
    sequence: object,
    *,
    name: str = "D",
    start: Letter | None = None,
    coding: Coding | None = None,
    slice: Slice | None = None,
    modulus: int | None = None,
    timeout: float | None = None,
) -> str:
    """The commands that ask Walnut whether the file of `to_walnut`, saved as `name`, is apwenian.

    Walnut's answer to the last is TRUE just when the criterion holds for all n. Writing them
    takes time linear in the size of the automaton.

    >>> print(walnut_query("thue-morse", name="T"))
    def same_T "?msd_2 T[n]=T[n+1]";
    eval apwenian_T "?msd_2 An ($same_T(n) <=> ~$same_T(2*n+1))";
    """
    with within(timeout):
        source = Request.of(sequence, start, coding, slice, modulus).read().sequence
        return walnut.write_query(Automaton.of(source), name)
