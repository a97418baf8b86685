"""Replaying the certificate of a complete search. docs/certificates/searches.md specifies it.

This checker deliberately shares no code with the search or with what writes the certificates, and
needs only claim.py, morphic.py, the loader and the standard library. Letters are numbers, and the
first term is letter 0. The mark of a term is 0 if the term is 1, and otherwise 1. Both criteria
then say that a sum of marks is odd: those at n, 2n + 1 and 2n + 2, and on signs that at n + 1 too.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, combinations
from typing import Any, NamedTuple, TypeVar

from apwen_sym.certificates.loader import Budget, Data, checker, require
from apwen_sym.certificates.morphic import verify_passage
from apwen_sym.certificates.search.claim import Lengths, claim, is_well_formed, lengths_in
from apwen_sym.errors import CertificateError

MAX_BLOCKS = 200
MAX_WORK = 5 * 10**8

_FIELDS = "alphabet letters fewest coding lengths constant unequal constraints sequences trees"
_STEP = re.compile(r"next|cancel|lacks|(?:fails|breaks|is|cell:[0-9]{1,2}):[0-9]{1,40}")

T = TypeVar("T")
Automaton = tuple[list[list[int]], list[int]]


class _Known(NamedTuple):
    """The images of σ and the marks of its letters, with None for each that is still open."""

    images: list[list[Any]]
    marks: list[Any]

    def letters(self) -> list[int]:
        """Those known to occur. Once no place is open, they are in the order of the fixed point."""
        return list(_closure(0, lambda a: (c for c in self.images[a] if c is not None)))

    def is_whole(self) -> bool:
        return not any(None in image for image in self.images)

    def renamed(self) -> list[tuple[list[int], int]]:
        order = self.letters()
        return [([order.index(c) for c in self.images[a]], self.marks[a]) for a in order]


class _Linear(NamedTuple):
    """On two letters, which are their own marks: equations over GF(2) in the images' letters.

    A sum of unknowns is an integer with a bit for each, and bit 0 for the constant 1. `zeros` are
    sums known to be 0, each under its highest bit. `x` is the first `blocks` images in x = σ(x).
    """

    zeros: dict[int, int]
    x: list[int]
    blocks: int


@checker("search", _FIELDS, f"{_FIELDS} passages")
def replay(data: Data) -> str:
    """The claim that the certificate proves.

    >>> replay('{"format": "apwen-search", "version": 1}')
    Traceback (most recent call last):
    apwen_sym.errors.CertificateError: the search certificate is not valid: its fields must be ...
    """
    require(is_well_formed(data), "a field has the wrong form")
    replayer = _Checker(data)
    family = {",".join(map(str, lengths)): lengths for lengths in lengths_in(data)}
    require(set(data["trees"]) == set(family), "there is not one tree for each choice of lengths")
    replayer.check_the_list(set(family.values()))
    for name, lengths in family.items():
        replayer.place = f" at lengths {name}"
        replayer.check_the_tree(lengths, data["trees"][name])
    return claim(data)


def _closure(start: T, following: Callable[[T], Iterable[T]]) -> Iterator[T]:
    queue, seen = [start], {start}
    for item in queue:
        yield item
        for other in following(item):
            if other not in seen:
                seen.add(other)
                queue.append(other)


class _Checker:
    def __init__(self, data: Data) -> None:
        def marks(terms: list[int]) -> list[int]:
            return [int(term != 1) for term in terms]

        self.signs = data["alphabet"] == "pm1"
        self.coding = data["coding"] and marks(data["coding"])
        self.rules = [
            [kind, marks(rest[0])] if kind in ("prefix", "avoid") else [kind, *rest]
            for kind, *rest in data["constraints"]
        ]
        self.listed = [_Known(x["rules"], marks(x["coding"])) for x in data["sequences"]]
        self.proved = [x["proved"] for x in data["sequences"]]
        self.spend, self.place = Budget(MAX_WORK).spend, ""
        self.hidden: dict[str, Automaton] = {}
        for x in data.get("passages", ()):
            verify_passage(x["rules"], [[term] for term in x["coding"]], x, self.spend)
            require({*x["coding"]}.issuperset(x["outputs"]), "an output is foreign")
            name = str(_Known(x["rules"], marks(x["coding"])).renamed())
            self.hidden[name] = x["transitions"], marks(x["outputs"])

    def check_the_list(self, family: set[Lengths]) -> None:
        """Each entry belongs to the question. The proved ones obey the criterion, and differ."""
        alike: dict[bytes, list[_Known]] = {}
        longest = max(map(sum, family), default=0)
        for j, known in enumerate(self.listed):
            lengths, letters = tuple(map(len, known.images)), known.letters()
            belongs = lengths in family and len(letters) == len(lengths) and _grows(known)
            coded = known.marks[0] == 0 and self.coding in (None, known.marks)
            require(belongs and coded, f"entry {j} is not in the family")
            broken = any(self.breaks(known, rule) for rule in self.rules)
            require(not broken, f"entry {j} breaks a constraint")
            if self.proved[j]:
                require(self.obeys(self.automaton(known)), f"entry {j} breaks the criterion")
                start = self.word(known, 512 + longest)
                alike.setdefault(bytes(known.marks[c] for c in start), []).append(known)
        pairs = (pair for group in alike.values() for pair in combinations(group, 2))
        require(not any(self.equal(*pair) for pair in pairs), "a sequence is listed twice")

    def first_marks(self, size: int) -> list[Any]:
        return [0, 1] if size == 2 else self.coding or [0] + [None] * (size - 1)

    def check_the_tree(self, lengths: Lengths, text: str) -> None:
        """Every fixed point with these lengths follows some path, and each path ends in a leaf."""
        images: list[list[Any]] = [[None] * length for length in lengths]
        waiting: list[_Known | _Linear] = [_Known(images, self.first_marks(len(lengths)))]
        if len(lengths) == 2:
            waiting = [self.placed(self.given(lengths), lengths, 0)]
        else:
            images[0][0] = 0
        for step in text.split():
            require(waiting and _STEP.fullmatch(step), f"a step is spare or unknown{self.place}")
            self.spend(sum(lengths) + len(self.rules))
            kind, *numbers = step.split(":")
            children = self.children(waiting.pop(), lengths, kind, *map(int, numbers))
            require(children is not None, f"a step {step} is false{self.place}")
            waiting += reversed(children or [])
            require(len(waiting) <= 2000, f"the tree is too deep{self.place}")
        require(not waiting, f"a case is left open{self.place}")

    def children(
        self, state: _Known | _Linear, lengths: Lengths, kind: str, i: int = 0, t: int = 0
    ) -> list[Any] | None:
        """The cases into which a step divides the state; none for a leaf; None if it is false."""
        if kind == "cell" and not (i < len(lengths) and t < lengths[i]):
            return None
        if isinstance(state, _Linear):
            if kind == "next" and state.blocks < MAX_BLOCKS:
                return [self.placed(state, lengths, c) for c in (0, 1)]
            if kind == "cell":
                place = _unknowns(lengths, i)[t]
                return [state._replace(zeros=self.added(state.zeros, [place ^ c])) for c in (0, 1)]
            if kind == "cancel":
                return [] if 1 in state.zeros else None
            state = self.solved(state, lengths)
        elif kind == "cell":
            is_open = i in state.letters() and state.images[i][t] is None
            return list(self.filled(state, i, t)) if is_open else None
        return [] if self.is_leaf(state, kind, i) else None

    def is_leaf(self, known: _Known, kind: str, i: int) -> bool:
        if kind == "fails":
            places = (i, i + 1, 2 * i + 1, 2 * i + 2) if self.signs else (i, 2 * i + 1, 2 * i + 2)
            letters = self.letters_at(known, places)
            return None not in letters and sum(known.marks[c] for c in letters) % 2 == 0
        if kind == "breaks":
            return i < len(self.rules) and self.breaks(known, self.rules[i])
        if kind == "lacks" and _grows(known):
            seen = known.letters()
            return len(seen) < len(known.images) and all(None not in known.images[a] for a in seen)
        if kind == "is" and i < len(self.listed) and known.is_whole() and _grows(known):
            same = known.renamed() == self.listed[i].renamed()
            return same or (self.proved[i] and self.equal(known, self.listed[i]))
        return False

    def filled(self, known: _Known, a: int, t: int) -> Iterator[_Known]:
        """Each letter for this place, and each mark for a letter that had none."""
        seen, tried = known.letters(), set()
        named = self.coding or any(rule[0] in ("image", "count") for rule in self.rules)
        for c, image in enumerate(known.images):
            if c not in seen and not named:
                # Exchanging two unseen letters of one length changes nothing that is asked.
                if len(image) in tried:
                    continue
                tried.add(len(image))
            for mark in (0, 1) if known.marks[c] is None else (known.marks[c],):
                child = _Known(list(known.images), list(known.marks))
                child.images[a] = [*known.images[a][:t], c, *known.images[a][t + 1 :]]
                child.marks[c] = mark
                self.spend(len(child.images[a]))
                yield child

    def given(self, lengths: Lengths) -> _Linear:
        """The equations that the constraints put on two images."""
        images = _unknowns(lengths, 0), _unknowns(lengths, 1)
        sums: list[int] = []
        for rule in self.rules:
            match rule:
                case ["type-two"]:
                    sums += (p ^ q ^ 1 for p, q in zip(*images, strict=False))
                case ["palindromic"]:
                    sums += (p ^ q for w in images for p, q in zip(w, w[::-1], strict=True))
                case ["image", 0 | 1 as a, word]:
                    sums += (p ^ c for p, c in zip(images[a], word, strict=False) if c in (0, 1))
        return _Linear(self.added({}, sums), [], 0)

    def placed(self, state: _Linear, lengths: Lengths, letter: int) -> _Linear:
        """The next letter of x is `letter`, so its image follows those placed before."""
        # If one image is empty, x = σ(x) is the other one repeated.
        x = state.x + (_unknowns(lengths, letter) or _unknowns(lengths, 1 - letter))
        sums, old = [x[state.blocks] ^ letter], len(state.x)
        for n in range(max(old - 1, 0) // 2, (len(x) - 1) // 2):
            sums.append(x[n] ^ (x[n + 1] if self.signs else 0) ^ x[2 * n + 1] ^ x[2 * n + 2] ^ 1)
        for kind, *words in self.rules:
            if kind == "prefix":
                sums += (p ^ mark for p, mark in zip(x[old:], words[0][old:], strict=False))
        self.spend(len(x))
        return _Linear(self.added(state.zeros, sums), x, state.blocks + 1)

    def added(self, zeros: dict[int, int], sums: Iterable[int]) -> dict[int, int]:
        """More sums are 0. If they cancel to leave 1 = 0, the answer has that under the key 1."""
        zeros, work = dict(zeros), len(zeros)
        for total in sums:
            while known := zeros.get(total.bit_length()):
                total ^= known
                work += 1
            if total:
                zeros[total.bit_length()] = total
            if total == 1:
                break
        self.spend(work)
        return zeros

    def solved(self, state: _Linear, lengths: Lengths) -> _Known:
        """The images, if the equations leave no letter open; otherwise nothing of them."""
        letters: list[Any] = [None] * sum(lengths)
        if all(i + 2 in state.zeros for i in range(len(letters))):
            ones = 1
            for i in range(len(letters)):
                letters[i] = (state.zeros[i + 2] & ones).bit_count() % 2
                ones |= letters[i] << (i + 1)
        return _Known([letters[: lengths[0]], letters[lengths[0] :]], [0, 1])

    def word(self, known: _Known, size: int) -> list[Any]:
        """The first letters of the fixed point, with None for each that is not known."""
        self.spend(10 * size)
        word = list(known.images[0]) if _grows(known) else []
        for k in range(1, size):
            if len(word) >= size or k >= len(word) or word[k] is None:
                break
            word += known.images[word[k]]
        return word[:size] + [None] * (size - len(word))

    def letters_at(self, known: _Known, places: tuple[int, ...]) -> list[Any]:
        def by_digits(n: int) -> Any:
            parent = by_digits(n // base) if n else None
            return 0 if n == 0 else None if parent is None else known.images[parent][n % base]

        base = len(known.images[0])
        if all(len(image) == base for image in known.images):
            return list(map(by_digits, places))
        word = self.word(known, max(places) + 1)
        return [word[n] for n in places]

    def breaks(self, known: _Known, rule: list[Any]) -> bool:
        """Whether what is known rules the constraint out. If all is known, the test is exact."""

        def differ(one: list[Any], other: list[Any]) -> bool:
            pairs = zip(one, other, strict=False)
            return len(one) != len(other) or any(None not in x and x[0] != x[1] for x in pairs)

        images, size = known.images, len(known.images)
        self.spend(sum(map(len, images)))
        match rule:
            case ["type-two"]:
                return differ(images[0], [None if c is None else 1 - c for c in images[1]])
            case ["palindromic"]:
                return any(differ(image, image[::-1]) for image in images)
            case ["image", a, word]:
                return any(c >= size for c in (a, *filter(None, word))) or differ(images[a], word)
            case ["count", a, c, least, most]:
                if a >= size:
                    return True
                sure, unsure = images[a].count(c), images[a].count(None) * (c < size)
                return bool(sure > most or sure + unsure < least)
            case ["prefix", marks]:
                start = self.word(known, len(marks))
                return differ([None if c is None else known.marks[c] for c in start], marks)
            case ["avoid", marks]:
                return any([known.marks[c] for c in w] == marks for w in self.factors(known, marks))
        # Primitive. Letter 0 is in its own image, so it is enough that each letter leads to all.
        reached = (set(_closure(a, images.__getitem__)) for a in range(size))
        return known.is_whole() and _grows(known) and any(len(x) < size for x in reached)

    def factors(self, known: _Known, like: list[int]) -> Iterable[tuple[int, ...]]:
        """Each but the first starts in the image of the first letter of an earlier one."""

        def following(factor: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
            image = tuple(c for a in factor for c in known.images[a])
            self.spend(len(image) + len(like) * len(known.images[factor[0]]))
            starts = range(len(known.images[factor[0]]))
            return (w for t in starts if None not in (w := image[t : t + len(like)]))

        first = tuple(self.word(known, len(like)))
        return () if None in first else _closure(first, following)

    def automaton(self, known: _Known) -> Automaton:
        """That of its passage; or a state for each place in words σ^j(a) that all grow alike."""
        if self.hidden and (found := self.hidden.get(str(known.renamed()))):
            return found
        words = [[mark] for mark in known.marks]
        for _ in range(4):
            grown = [sum(len(words[c]) for c in image) for image in known.images]
            self.spend(10 * sum(grown))
            base = grown[0] // len(words[0])
            if base > 1 and grown == [base * len(word) for word in words]:
                ends = list(accumulate(map(len, words), initial=0))
                flat = [q for w in known.images for c in w for q in range(ends[c], ends[c + 1])]
                rows = [flat[i : i + base] for i in range(0, len(flat), base)]
                return rows, [mark for word in words for mark in word]
            words = [[mark for c in image for mark in words[c]] for image in known.images]
        raise CertificateError("a sequence has no automaton")

    def obeys(self, automaton: Automaton) -> bool:
        """A window is the states at n, n + 1, 2n, 2n + 1 and 2n + 2. Digits lead to all of them."""
        rows, out = automaton

        def following(window: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
            near, far = ([r for q in part for r in rows[q]] for part in (window[:2], window[2:]))
            self.spend(10 * len(rows[0]))
            return ((*near[j : j + 2], *far[2 * j : 2 * j + 3]) for j in range(len(rows[0])))

        zero, one, two = (rows[0] + rows[rows[0][1]])[:3]
        first: tuple[int, ...] = zero, one, zero, one, two
        windows = _closure(first, following)
        return all(
            (out[a] + self.signs * out[b] + out[c] + out[d]) % 2 for a, b, _, c, d in windows
        )

    def equal(self, one: _Known, other: _Known) -> bool:
        """Both automata read the same digits, in a base of which both of theirs are powers."""
        tables = self.automaton(one), self.automaton(other)
        bases = [len(rows[0]) for rows, _ in tables]
        powers = (
            (r, {r**j for j in range(1, max(bases).bit_length())}) for r in range(2, bases[0] + 1)
        )
        root = next((r for r, found in powers if found.issuperset(bases)), None)
        if root is None:
            return False

        def read(rows: list[list[int]], q: int, value: int, scale: int) -> tuple[int, int, int]:
            return (rows[q][value], 0, 1) if scale == len(rows[0]) else (q, value, scale)

        def following(pair: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
            self.spend(10 * root)
            for digit in range(root):
                sides = zip(tables, pair, strict=True)
                yield tuple(read(t[0], q, v * root + digit, s * root) for t, (q, v, s) in sides)

        pairs = _closure(((0, 0, 1), (0, 0, 1)), following)
        return all(
            tables[0][1][p] == tables[1][1][q] for (p, _, s), (q, _, t) in pairs if s == t == 1
        )


def _grows(known: _Known) -> bool:
    """Whether the fixed point is the limit of σ^n(0)."""
    return all(known.images) and len(known.images[0]) > 1 and known.images[0][0] == 0


def _unknowns(lengths: Lengths, letter: int) -> list[int]:
    return [2 << (letter * lengths[0] + t) for t in range(lengths[letter])]
