"""The theorem on bases, which is not the paper's. docs/conjecture.md has its proof."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from apwen_sym.counting.count import count_is_zero
from apwen_sym.proofs.evidence import Evidence, Level, all_of, for_all
from apwen_sym.proofs.registry import Registry
from apwen_sym.search.bases import BASES
from apwen_sym.search.substitutions import search_substitutions
from apwen_sym.verdict import Alphabet

Case = tuple[str, int, int]


def _search_finds(alphabet: str, letters: int, base: int) -> bool:
    # Left to choose its engine, the search would answer from the theorem, which is under test.
    result = search_substitutions(alphabet, letters=letters, length=base, engine="z3").run(limit=1)
    if not (result.sequences or result.complete):
        raise TimeoutError(f"the search at length {base} did not finish: {result.stopped}")
    return bool(result.sequences)


def automatic_bases(level: Level, *, is_empty: Callable[[int], bool] = count_is_zero) -> Evidence:
    """Four letters are enough: the bits of Lemma 3.4 follow from two successive changes of sign."""
    both, empty_only = level.pick((7, 15), (10, 31), (16, 63))
    alphabets = [alphabet.value for alphabet in Alphabet]

    def holds(case: Case) -> bool:
        return _search_finds(*case) != is_empty(case[2])

    def over(letters: int, bases: list[int], bound: str) -> Evidence:
        cases = product(alphabets, [letters], bases)
        return for_all(cases, holds, bound=bound, engine="Z3", name="alphabet, letters, k")

    empty = [k for k in range(both + 1, empty_only + 1) if is_empty(k)]
    return all_of(
        over(4, list(range(2, both + 1)), f"4 letters, k ≤ {both}"),
        over(3, empty, f"3 letters, k ≤ {empty_only} with N_k = 0"),
    )


def register(registry: Registry) -> None:
    registry.add(
        BASES,
        "Let k ≥ 2. Some k-automatic sequence of bits is apwenian exactly when N_k > 0, and the "
        "same holds for signs. Any finite number of letters and any coding are allowed. N_k > 0 "
        "means that k is a power of 2, or that k is odd and 2 has even order modulo each of its "
        "prime factors.",
        check=automatic_bases,
        depends_on=["theorem-1.1", "theorem-1.4", "theorem-1.5", "lemma-3.4", "proposition-5.9"],
        missing="An argument for every number of letters.",
    )
