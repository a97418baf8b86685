"""Fixed points of substitutions, and their images under codings and other morphisms."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq, Term, pack
from apwen_sym.sequences.expansion import Table, stream_image
from apwen_sym.sequences.notation import Letter, as_letter, format_letter
from apwen_sym.sequences.substitution import Morphism, Rules, Substitution
from apwen_sym.support.arrays import Array, np

_TABLE_SIZE = 1 << 16


class MorphicSequence(Seq):
    """The sequence coding(lim σ^n(start)). The coding may be any morphism, or absent.

    n terms take time linear in n, however slowly σ grows, and stream in bounded memory.

    >>> doubled = MorphicSequence("+->+-,-->-+", coding="+->++,-->--")
    >>> doubled.prefix(8)
    [1, 1, -1, -1, -1, -1, 1, 1]
    """

    def __init__(
        self, substitution: Rules, *, start: Letter | None = None, coding: Rules | None = None
    ) -> None:
        sigma = Substitution(substitution)
        self._substitution = sigma
        self._start = _choose_start(sigma, start)
        self._coding = None if coding is None else Morphism(coding)
        occurring = sigma.descendants([self._start])
        if self._coding is None:
            self._images = Morphism({letter: (letter,) for letter in occurring})
        else:
            self._images = Morphism({letter: self._coding([letter]) for letter in occurring})
        self._visible = _visible_part(sigma, self._images)
        if self._visible is None or self._start not in self._visible.prolongable_letters():
            raise InputError(
                "the coding erases all but finitely many letters of the fixed point; "
                "give a non-empty image to a letter that recurs"
            )

    @property
    def substitution(self) -> Substitution:
        """The substitution σ."""
        return self._substitution

    @property
    def start(self) -> Letter:
        """The first letter of σ's fixed point."""
        return self._start

    @property
    def coding(self) -> Morphism | None:
        """The morphism applied to the fixed point, if any."""
        return self._coding

    @property
    def images(self) -> Morphism:
        """The coding, or the identity, on just the letters of the fixed point, `start` first."""
        return self._images

    @cached_property
    def letters(self) -> frozenset[Term]:
        return frozenset(x for image in self._images.values() for x in image)

    def under(self, morphism: Rules) -> MorphicSequence:
        """The image of this sequence under a coding or another morphism."""
        outer = Morphism(morphism)
        coding = {letter: outer(image) for letter, image in self._images.items()}
        return MorphicSequence(self._substitution, start=self._start, coding=coding)

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(_TABLE_SIZE)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        return stream_image(*self._tables, min(n, _TABLE_SIZE))

    @cached_property
    def _tables(self) -> tuple[Table, Table]:
        sigma = self._visible
        assert sigma is not None
        number = {letter: i for i, letter in enumerate(sigma)}
        flat = np.array([number[x] for x in sigma(number)], np.min_scalar_type(len(number)))
        return (
            Table(flat, np.array([len(sigma[x]) for x in number])),
            Table(
                pack(list(self._images(number))), np.array([len(self._images[x]) for x in number])
            ),
        )

    def _key(self) -> tuple[object, ...]:
        return self._substitution, self._start, self._coding

    def __eq__(self, other: object) -> bool:
        """Whether the two are given in the same way. Unequal ones may have the same terms."""
        return isinstance(other, MorphicSequence) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        coding = "" if self._coding is None else f", coding={str(self._coding)!r}"
        return f"MorphicSequence({str(self._substitution)!r}, start={self._start!r}{coding})"


def _choose_start(sigma: Substitution, start: Letter | None) -> Letter:
    prolongable = sigma.prolongable_letters()
    need = "an image that starts with its own letter and keeps growing"
    if start is None:
        if not prolongable:
            raise InputError(
                f"the substitution is prolongable on no letter; a fixed point needs {need}, "
                "as a power of it may have"
            )
        return prolongable[0]
    letter = as_letter(start)
    if letter not in sigma:
        raise InputError(f"the start {format_letter(letter)} has no rule; pick a letter that has")
    if letter not in prolongable:
        mend = f"start at {format_letter(prolongable[0])}" if prolongable else f"it needs {need}"
        raise InputError(f"the substitution is not prolongable on {format_letter(letter)}; {mend}")
    return letter


def _visible_part(sigma: Substitution, images: Morphism) -> Substitution | None:
    """σ without the letters that never show in the image: they could swamp those that do."""
    shown = [letter for letter, image in images.items() if image]
    if len(shown) == len(images):
        return Substitution({letter: sigma[letter] for letter in images})
    visible = set(Substitution(sigma.parents()).descendants(shown))
    rules = {a: [x for x in sigma[a] if x in visible] for a in images if a in visible}
    return Substitution(rules) if rules else None
