"""§8, Concluding remarks: a second count of the cycles, and linear complexity."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from apwen_sym.counting.formulas import cycles_by_totients
from apwen_sym.hankel.complexity import complexity_profile
from apwen_sym.proofs.evidence import Evidence, Level, for_all
from apwen_sym.proofs.paper import routes, words
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry
from apwen_sym.verdict import Alphabet


def cycle_count_totient(
    level: Level, *, k: Callable[[int], Fraction] = cycles_by_totients
) -> Evidence:
    top = level.pick(200, 2000, 5000)
    sides = {"totients": k, "networkx": routes.cycle_count}
    return routes.agree(f"odd p ≤ {top}", range(3, top + 1, 2), sides, engine="SymPy, networkx")


def plcp(level: Level, *, perfect: Callable[[int], int] = lambda m: (m + 1) // 2) -> Evidence:
    length = level.pick(11, 17, 19)
    profile = [perfect(m) for m in range(1, length + 1)]

    def agrees(c: Word) -> bool:
        apwenian = words.first_bad_order(c, Alphabet.BITS) is None
        return apwenian == (complexity_profile(c, modulus=2) == profile)

    return for_all(
        words.all_words(Alphabet.BITS, length),
        agrees,
        bound=f"every word of length {length}",
        engine="exact determinants",
        name="c",
    )


def register(paper: Registry) -> None:
    paper.add(
        "cycle-count-totient",
        "For odd p ≥ 3, τ has Σ φ(d)/μ(d) cycles, summed over the divisors d > 1 of p (§8).",
        check=cycle_count_totient,
        missing="A count of the residues of each order, for every p.",
    )
    paper.add(
        "plcp",
        "A 0-1 sequence is apwenian exactly when its linear complexity profile is perfect: its "
        "first m terms have complexity ⌈m/2⌉ (§8, after Allouche, Han and Niederreiter).",
        check=plcp,
        missing="The link between Hankel determinants and shortest recurrences at every order.",
    )
