"""Substitutions, and their fixed points under codings and other morphisms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Automatic, as_index
from apwen_sym.sequences.expansion import Table, stream_image
from apwen_sym.sequences.hidden import Hidden
from apwen_sym.sequences.indexing import Descent
from apwen_sym.sequences.morphism import Morphism, Rules, abridged
from apwen_sym.sequences.notation import Letter, as_letter, format_letter, parse_word
from apwen_sym.sequences.offers import FixedPoint
from apwen_sym.sequences.tables import Rows
from apwen_sym.sequences.uniform import UniformForm, Words, uniform_form
from apwen_sym.sequences.values import Term, pack
from apwen_sym.support.arrays import Array, np
from apwen_sym.support.integers import as_integer, excerpt

_TABLE_SIZE = 1 << 16
_LONGEST_SUGGESTION = 400
_HIGHEST_POWER = 50


class Substitution(Morphism):
    """A morphism from an alphabet to its own words, of constant length or not.

    It is given as a `Morphism` is, and checked in time linear in the length of its rules.

    >>> sigma = Substitution("1->10,0->11")
    >>> sigma.length, sigma.is_type_one, sigma.fixed_point().prefix(8)
    (2, True, [1, 0, 1, 1, 1, 0, 1, 0])
    >>> print(sigma**2)
    1->1011,0->1010
    """

    _closed = True

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        for image in self.values():
            if missing := set(image).difference(self._rules):
                letter = format_letter(min(missing, key=image.index))
                raise InputError(
                    f"the letter {letter} occurs in an image but has no rule; add {letter}->..."
                )

    @classmethod
    def type_two(cls, image: str | Iterable[int]) -> Substitution:
        """The substitution 1 -> v, -1 -> -v, for signs v = v_0 ... v_(p-1) with v_0 = 1, p ≥ 2."""
        v = parse_word(image) if isinstance(image, str) else tuple(map(as_letter, image))
        if len(v) < 2 or v[0] != 1 or not set(v) <= {1, -1}:
            raise InputError(
                f"{excerpt(image)} is not a type II image; give two or more signs that start "
                "with +, such as +--"
            )
        return cls({1: v, -1: [-int(sign) for sign in v]})

    @property
    def is_type_one(self) -> bool:
        """Whether it is on {0, 1}, of constant length p ≥ 2, with σ(1) starting with 1 (§4)."""
        return set(self) == {0, 1} and (self.length or 0) >= 2 and self[1][0] == 1

    @property
    def is_type_two(self) -> bool:
        """Whether it is on ±1, of length p ≥ 2, σ(1) starts with 1 and σ(-1) = -σ(1) (§5)."""
        if set(self) != {1, -1} or (self.length or 0) < 2 or self[1][0] != 1:
            return False
        return all(v != w for v, w in zip(self[1], self[-1], strict=True))

    @property
    def is_primitive(self) -> bool:
        """Whether some power takes every letter to a word that holds all the letters."""
        import networkx as nx

        graph: nx.DiGraph[Letter] = nx.DiGraph()
        graph.add_nodes_from(self)
        graph.add_edges_from((letter, x) for letter, image in self.items() for x in set(image))
        return all(self.values()) and nx.is_strongly_connected(graph) and nx.is_aperiodic(graph)

    def descendants(self, letters: Iterable[Letter]) -> list[Letter]:
        """These letters, then all others that occur in their iterated images."""
        found = list(dict.fromkeys(letters))
        seen = set(found)
        for letter in found:
            fresh = [x for x in dict.fromkeys(self[letter]) if x not in seen]
            seen.update(fresh)
            found += fresh
        return found

    def mortal_letters(self) -> set[Letter]:
        """The letters that some power erases."""
        waiting = {letter: set(image) for letter, image in self.items()}
        dead = [letter for letter, children in waiting.items() if not children]
        parents = self.parents() if dead else {}
        for letter in dead:
            for parent in parents[letter]:
                waiting[parent].remove(letter)
                if not waiting[parent]:
                    dead.append(parent)
        return set(dead)

    def parents(self) -> dict[Letter, list[Letter]]:
        """For each letter, the letters in whose images it occurs."""
        parents: dict[Letter, list[Letter]] = {letter: [] for letter in self}
        for letter, image in self.items():
            for child in set(image):
                parents[child].append(letter)
        return parents

    def prolongable_letters(self) -> list[Letter]:
        """The letters a with σ(a) = a·u where no power erases u, in the order of the rules."""
        mortal = self.mortal_letters()
        return [a for a, w in self.items() if w[:1] == (a,) and not mortal.issuperset(w[1:])]

    def fixed_point(
        self, start: Letter | None = None, *, coding: Rules | None = None
    ) -> MorphicSequence:
        """The limit of σ^n(start), under `coding` if one is given.

        `start` is by default the first listed letter on which σ is prolongable.
        """
        return MorphicSequence(self, start=start, coding=coding)

    def __pow__(self, exponent: int) -> Substitution:
        exponent = as_integer(exponent, "the exponent", least=0)
        if exponent == 0:
            return Substitution({letter: (letter,) for letter in self})
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        square = Substitution({letter: half(image) for letter, image in half.items()})
        return Substitution({x: square(w) for x, w in self.items()}) if exponent % 2 else square


class MorphicSequence(Automatic):
    """The sequence coding(lim σ^n(start)). The coding may be any morphism, or absent.

    n terms take time linear in n, however slowly σ grows, and stream in bounded memory. Term n
    alone takes about log n steps, or their square if the images grow only polynomially.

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

    def as_fixed_point(self) -> FixedPoint:
        return FixedPoint(self._substitution, self._start, self._coding)

    def as_automaton(self) -> UniformForm | None:
        return self._form.form if isinstance(self._form, Hidden) else self._form

    def as_hidden(self) -> Hidden | None:
        return self._form if isinstance(self._form, Hidden) else None

    @cached_property
    def _form(self) -> UniformForm | Hidden:
        sigma = self._substitution
        if (shown := uniform_form(*self._numbered(sigma))) is not None:
            return shown
        # A certificate names the user's letters, in the user's order but for the start.
        letters = sorted((a for a in sigma if a in self._images), key=lambda a: a != self._start)
        return Hidden(tuple(map(format_letter, letters)), *self._numbered(sigma, letters))

    @property
    def horizon(self) -> int:
        # By Conjecture 7.2 a fixed point of non-constant length on two letters fails within a few
        # images. No verdict rests on that: it only says that this scan is worth making.
        if len(self._images) > 2 or self._images.length != 1:
            return 0
        return 1000 * max(len(self._substitution[letter]) for letter in self._images)

    @property
    def can_jump(self) -> bool:
        return True

    def _term(self, n: int) -> Term:
        return self._descent(as_index(n, "the index"))

    @cached_property
    def _descent(self) -> Descent:
        assert self._visible is not None
        return Descent(*self._numbered(self._visible))

    def _numbered(self, sigma: Substitution, order: Iterable[Letter] = ()) -> tuple[Rows, Words]:
        """σ and the coding on the letters 0, 1, ..., with 0 for the start."""
        number = {
            letter: i for i, letter in enumerate(x for x in order or self._images if x in sigma)
        }
        rules = tuple([tuple(map(number.__getitem__, sigma[letter])) for letter in number])
        return rules, tuple([self._images[letter] for letter in number])

    def chunks(self) -> Iterator[Array]:
        return self._chunks_for(_TABLE_SIZE)

    def _chunks_for(self, n: int) -> Iterator[Array]:
        return stream_image(*self._tables, min(n, _TABLE_SIZE))

    @cached_property
    def _tables(self) -> tuple[Table, Table]:
        sigma = self._visible
        assert sigma is not None
        number = {letter: i for i, letter in enumerate(sigma)}
        flat = np.array([number[x] for x in sigma([*number])], np.min_scalar_type(len(number)))
        return (
            Table(flat, np.array([len(sigma[x]) for x in number])),
            Table(
                pack(list(self._images([*number]))),
                np.array([len(self._images[x]) for x in number]),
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
        coding = "" if self._coding is None else f", coding={abridged(str(self._coding))!r}"
        rules = abridged(str(self._substitution))
        return f"MorphicSequence({rules!r}, start={self._start!r}{coding})"


def _choose_start(sigma: Substitution, start: Letter | None) -> Letter:
    prolongable = sigma.prolongable_letters()
    need = "an image that starts with its own letter and keeps growing"
    if start is None:
        if not prolongable:
            raise InputError(
                f"the substitution is prolongable on no letter; a fixed point needs {need}"
                + _power_with_a_fixed_point(sigma)
            )
        return prolongable[0]
    letter = as_letter(start)
    if letter not in sigma:
        raise InputError(f"the start {format_letter(letter)} has no rule; pick a letter that has")
    if letter not in prolongable:
        mend = f"start at {format_letter(prolongable[0])}" if prolongable else f"it needs {need}"
        raise InputError(f"the substitution is not prolongable on {format_letter(letter)}; {mend}")
    return letter


def small_powers(sigma: Substitution) -> Iterator[tuple[int, Substitution]]:
    """σ², σ³, ... with their exponents, while they are short and may have new fixed points."""
    power = sigma
    for exponent in range(2, min(len(sigma), _HIGHEST_POWER) + 1):
        if sum(map(len, power.values())) * max(map(len, sigma.values())) > 10**5:
            return
        yield exponent, (power := Substitution(sigma * power))


def _power_with_a_fixed_point(sigma: Substitution) -> str:
    """The end of an error message, which gives the least such power ready to paste."""
    exponent = 1
    for exponent, power in small_powers(sigma):
        if starts := power.prolongable_letters():
            name = "its square" if exponent == 2 else f"its power {exponent}"
            letters = " or ".join(map(format_letter, starts[:4]))
            rules = f": '{power}'" if len(str(power)) <= _LONGEST_SUGGESTION else ""
            return f"; {name} has a fixed point that starts with {letters}{rules}"
    return ", as a power of it may have" if exponent < min(len(sigma), _HIGHEST_POWER) else ""


def _visible_part(sigma: Substitution, images: Morphism) -> Substitution | None:
    """σ without the letters that never show in the image: they could swamp those that do."""
    shown = [letter for letter, image in images.items() if image]
    if len(shown) == len(images):
        return Substitution({letter: sigma[letter] for letter in images})
    visible = set(Substitution(sigma.parents()).descendants(shown))
    rules = {a: [x for x in sigma[a] if x in visible] for a in images if a in visible}
    return Substitution(rules) if rules else None
