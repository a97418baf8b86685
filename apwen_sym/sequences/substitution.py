"""Morphisms and substitutions over any finite alphabet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any, ClassVar

from apwen_sym.errors import InputError, LimitError
from apwen_sym.sequences.notation import (
    Letter,
    Word,
    as_letter,
    format_letter,
    format_rules,
    parse_rules,
    parse_word,
    read_rules,
)
from apwen_sym.support.integers import as_integer, excerpt

if TYPE_CHECKING:
    from apwen_sym.sequences.morphic import MorphicSequence

Rules = str | Mapping[Any, Any]
MAX_WORD = 10**8


def is_sage_morphism(value: object) -> bool:
    """Whether it is a WordMorphism. Only its name can tell, as Sage need not be installed."""
    return type(value).__name__ == "WordMorphism"


class Morphism(Mapping[Letter, Word]):
    """An immutable map from letters to words; a coding, if each word is one letter.

    Give rules as text, a dictionary or Sage's WordMorphism. Letters are integers or names, and
    + and - stand for 1 and -1. Calling it on a word costs the length of the result.

    >>> Morphism("a->11,b->0")("aba")
    (1, 1, 0, 1, 1)
    >>> print(Morphism({"a": 1, "b": -1}))
    a->1,b->-1
    """

    _closed: ClassVar[bool] = False

    def __init__(self, rules: Rules) -> None:
        if isinstance(rules, str):
            self._rules = parse_rules(rules, closed=self._closed)
        elif isinstance(rules, Morphism):
            self._rules = dict(rules)
        elif isinstance(rules, Mapping) and rules:
            self._rules = read_rules(list(rules.items()), closed=self._closed)
        elif is_sage_morphism(rules):
            sage: Any = rules
            pairs = [(letter, sage.image(letter)) for letter in sage.domain().alphabet()]
            self._rules = read_rules(pairs, closed=self._closed)
        else:
            raise InputError(
                f"{excerpt(rules)} holds no rules; give text such as '0->01,1->10' or a dictionary"
            )

    @property
    def length(self) -> int | None:
        """The common length of the images, or None if they differ."""
        lengths = set(map(len, self._rules.values()))
        return lengths.pop() if len(lengths) == 1 else None

    def __call__(self, word: str | Iterable[Letter]) -> Word:
        letters = parse_word(word, self._rules) if isinstance(word, str) else word
        try:
            images = [self._rules[letter] for letter in letters]
        except KeyError as error:
            raise InputError(f"the letter {excerpt(error.args[0])} has no rule; add one") from None
        if sum(map(len, images)) > MAX_WORD:
            raise LimitError(f"the image is longer than the limit of {MAX_WORD:,} letters")
        return tuple(chain.from_iterable(images))

    def __getitem__(self, letter: Letter) -> Word:
        return self._rules[letter]

    def __iter__(self) -> Iterator[Letter]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __hash__(self) -> int:
        return hash(frozenset(self._rules.items()))

    def __str__(self) -> str:
        return format_rules(self._rules)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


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
        from apwen_sym.sequences.morphic import MorphicSequence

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
