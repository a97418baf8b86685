"""§5: the type II substitutions, and the cycles of τ that count the apwenian ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import lcm

from flint import nmod_mat
from sympy import divisors, primefactors, primerange

from apwen_sym.counting import formulas
from apwen_sym.counting.listing import list_type_two
from apwen_sym.counting.tau import tau_cycles, tau_graph
from apwen_sym.proofs.evidence import Evidence, Level, all_of, for_all
from apwen_sym.proofs.paper import routes, words
from apwen_sym.proofs.paper.searches import apwenian_substitutions, count_by_z3
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry, Slip
from apwen_sym.sequences.notation import format_signs
from apwen_sym.verdict import Alphabet

NINE = ("++---+--+", "++-++---+", "+---++-++", "+--+---++")
WIEFERICH = 1093


def meets_condition(v: Sequence[int]) -> bool:
    """The test of Theorem 5.2 on the image v, for either parity of its length."""
    p = len(v)
    if p % 2 == 0:
        return p.bit_count() == 1 and all(x == (-1) ** j.bit_count() for j, x in enumerate(v))
    sums = (v[j] + v[j + 1] - v[(2 * j + 1) % p] - v[(2 * j + 2) % p] for j in range(p - 1))
    return all(total // 2 % 2 for total in sums)


def theorem_5_2(level: Level, *, condition: Callable[[Word], bool] = meets_condition) -> Evidence:
    every, top = level.pick((9, 16), (14, 64), (17, 96))
    lengths = range(2, every + 1)
    images = [(1, *rest) for p in lengths for rest in words.all_words(Alphabet.SIGNS, p - 1)]
    sides = {"condition": condition, "automaton": words.is_apwenian_image}

    def listed(p: int) -> set[Word]:
        images = (tuple(map(int, sigma[1])) for sigma in list_type_two(p))
        return set(filter(condition, images))

    def found(p: int) -> set[object]:
        return {s[1] for s in apwenian_substitutions(Alphabet.SIGNS, p, p) if s.is_type_two}

    return all_of(
        routes.agree(f"every image to p = {every}", images, sides, engine="automaton", name="v"),
        routes.agree(
            f"Z3's solutions against those that Remark 5.5's method lists, to p = {top}",
            range(2, top + 1),
            {"condition": listed, "Z3": found},
            engine="Z3",
            assumes=("theorem-1.1",),
        ),
    )


def remark_5_3(
    level: Level, *, count: Callable[[int], int] = formulas.count_by_formula
) -> Evidence:
    every, top = level.pick((8, 16), (14, 64), (20, 96))
    decided = {"claimed": count, "automaton": lambda p: len(words.apwenian_images(p))}
    return all_of(
        routes.agree(
            f"every image of even length to {every}",
            range(2, every + 1, 2),
            decided,
            engine="automaton",
            assumes=("theorem-1.1",),
        ),
        routes.agree(
            f"Z3 for even p ≤ {top}",
            range(2, top + 1, 2),
            {"claimed": count, "Z3": count_by_z3},
            engine="Z3",
            assumes=("theorem-1.1",),
        ),
    )


def _solutions_by_rank(p: int) -> int:
    """The number of solutions of δ(j) + δ(2j + 1 mod p) = 1 over GF(2)."""
    plain, augmented = nmod_mat(p - 1, p - 1, 2), nmod_mat(p - 1, p, 2)
    for j in range(p - 1):
        augmented[j, p - 1] = 1
        for column in (j, (2 * j + 1) % p):
            plain[j, column] += 1
            augmented[j, column] += 1
    rank = int(plain.rank())
    return 1 << (p - 1 - rank) if rank == augmented.rank() else 0


def proposition_5_4(
    level: Level, *, count: Callable[[int], int] = routes.count_by_cycles
) -> Evidence:
    top = level.pick(100, 300, 1000)
    sides = {"by cycles": count, "by rank": _solutions_by_rank}
    return routes.agree(f"odd p ≤ {top}", range(3, top + 1, 2), sides, engine="FLINT, networkx")


def _printed_delta(x: int, y: int) -> Word:
    return (x, 1 - x, y, x, 1 - x, 1 - y, x, 1 - x)


def remark_5_5(
    *, images: Sequence[str] = NINE, delta: Callable[[int, int], Word] = _printed_delta
) -> Evidence:
    """The images are the rows of the printed table, in its order of (x, y)."""
    deltas = [delta(x, y) for x, y in product((0, 1), repeat=2)]
    printed = {
        "cycles": [[0, 1, 3, 7, 6, 4], [2, 5]],
        "images": sorted(images),
        "solutions δ": sorted(deltas),
        "δ of each row": deltas,
    }
    computed = {
        "cycles": tau_cycles(9),
        "images": sorted(map(format_signs, words.apwenian_images(9))),
        "solutions δ": [
            d
            for d in product((0, 1), repeat=8)
            if all(d[j] != d[(2 * j + 1) % 9] for j in range(8))
        ],
        "δ of each row": [tuple(int(a != b) for a, b in pairwise(v)) for v in images],
    }
    evidence = routes.agree(
        "p = 9",
        list(printed),
        {"printed": printed.__getitem__, "computed": computed.__getitem__},
        engine="networkx, automaton",
        name="what",
        assumes=("theorem-1.1",),
    )
    note = (
        "All 256 vectors δ are tried. Every image of length 9 is refuted by the criterion, or "
        "proved by a closure that a separate checker replays."
    )
    return routes.exhaustive(evidence, note)


def proposition_5_6(
    level: Level, *, k: Callable[[int], Fraction] = formulas.cycles_by_gcds
) -> Evidence:
    top, small = level.pick((200, 50), (2000, 300), (5000, 1000))
    sums = {"networkx": routes.cycle_count, "gcds": k, "divisors": formulas.cycles_by_divisors}
    fixed = {"networkx": routes.cycle_count, "fixed points": formulas.cycles_by_fixed_points}
    return all_of(
        routes.agree(f"odd p ≤ {top}", range(3, top + 1, 2), sums, engine="networkx"),
        routes.agree(
            f"the fixed points one by one for odd p ≤ {small}",
            range(3, small + 1, 2),
            fixed,
            engine="networkx",
        ),
    )


def _walk_cycles(p: int) -> int:
    """The number of cycles of τ. At p = 1093² a graph would take a gigabyte."""
    seen, count = bytearray(p - 1), 0
    j = 0
    while (j := seen.find(0, j)) >= 0:
        count += 1
        while not seen[j]:
            seen[j] = 1
            j = (2 * j + 1) % p
    return count


def corollary_5_7(
    level: Level, *, hypothesis: Callable[[int], bool] = formulas.order_grows
) -> Evidence:
    top, size = level.pick((30, 10**4), (100, 10**5), (300, 10**6))
    primes = [int(q) for q in primerange(3, top)]
    powers = [(q, e) for q in primes for e in range(1, 20) if q**e <= size] + [(WIEFERICH, 2)]

    def of_power(case: tuple[int, int]) -> bool:
        q, e = case
        if q != WIEFERICH:
            return hypothesis(q) and _walk_cycles(q**e) == formulas.cycles_of_prime_power(q, e)
        # At 1093 the formula must be false: that is why the corollary has its hypothesis.
        return not hypothesis(q) and _walk_cycles(q**e) * formulas.mu(q) != (q - 1) * e

    return all_of(
        for_all(
            powers,
            of_power,
            bound=f"odd primes to {top}, their powers to {size:,}, and the exception 1093²",
            name="prime, exponent",
        ),
        for_all(
            combinations(primes, 2),
            lambda pair: _walk_cycles(pair[0] * pair[1]) == formulas.cycles_of_two_primes(*pair),
            bound="products of two of those primes",
            name="primes",
        ),
    )


def _order(modulus: int, multiple: int) -> int:
    """The order of 2, from a multiple of it. SymPy's own routine relies on Lemma 5.8."""
    assert pow(2, multiple, modulus) == 1
    for prime in map(int, primefactors(multiple)):
        while multiple % prime == 0 and pow(2, multiple // prime, modulus) == 1:
            multiple //= prime
    return multiple


def lemma_5_8(level: Level, *, combine: Callable[[int, int], int] = lcm) -> Evidence:
    top, highest = level.pick((30, 5), (100, 8), (1000, 12))
    primes = [*map(int, primerange(3, top)), WIEFERICH]

    def mu(q: int, e: int = 1) -> int:
        return _order(q**e, (q - 1) * q ** (e - 1))

    def grows(q: int, e: int) -> bool:
        return mu(q, e) == q * mu(q, e - 1)

    def of_pair(pair: tuple[int, int]) -> bool:
        q, r = pair
        return _order(q * r, (q - 1) * (r - 1)) == combine(mu(q), mu(r))

    return all_of(
        for_all(
            ((q, s) for q in primes for s in range(2, highest) if grows(q, s)),
            lambda case: grows(case[0], case[1] + 1),
            bound=f"odd primes to {top} and 1093, exponents to {highest}",
            name="prime, s",
        ),
        for_all(combinations(primes, 2), of_pair, bound="pairs of them", name="primes"),
    )


def proposition_5_9(
    level: Level, *, test: Callable[[int], bool] = formulas.has_odd_cycle
) -> Evidence:
    top = level.pick(200, 2000, 5000)
    sides = {"by divisors": test, "networkx": routes.has_odd_length}
    return routes.agree(f"odd p ≤ {top}", range(3, top + 1, 2), sides, engine="SymPy, networkx")


def remark_5_10(
    level: Level, *, count: Callable[[int], int] = formulas.count_by_formula
) -> Evidence:
    top = level.pick(200, 2000, 5000)
    return routes.agree(
        f"odd p ≤ {top}",
        range(3, top + 1, 2),
        {"formula": count, "networkx": routes.count_by_cycles},
        engine="SymPy, networkx",
        assumes=("proposition-5.4", "theorem-5.2"),
    )


def _negative_delta() -> Mapping[str, object] | None:
    deltas = [
        (v, j, (v[j] - v[j + 1]) // 2) for v in words.apwenian_images(5) for j in range(len(v) - 1)
    ]
    return next(({"v": v, "j": j, "δ(j)": delta} for v, j, delta in deltas if delta < 0), None)


def _nine_values() -> Mapping[str, object] | None:
    values = [image for _, image in sorted(tau_graph(9).edges)]
    return {"τ": values} if 8 not in values else None


def _divisor_one() -> Mapping[str, object] | None:
    order = next(j for j in range(1, 3) if (2**j - 1) % divisors(3)[0] == 0)
    data = {"p": 3, "p_1": 1, "μ(1)": order, "cycle lengths": routes.cycle_lengths(3)}
    return data if order % 2 and not routes.has_odd_length(3) else None


def register(paper: Registry) -> None:
    paper.add(
        "theorem-5.2",
        "Take the type II substitution 1 → v, −1 → −v, of length p ≥ 2, with v_0 = 1. For odd p "
        "its fixed point from 1 is apwenian exactly when v, read cyclically, obeys the ±1 "
        "criterion at 0 ≤ j ≤ p − 2. For even p it is apwenian exactly when it is Thue–Morse.",
        check=theorem_5_2,
        proof=routes.z3_proof("theorem-5.2"),
        depends_on=["theorem-1.1"],
    )
    paper.add(
        "remark-5.3",
        "For even p, N_p is 1 if p is a power of 2, and 0 if not.",
        check=remark_5_3,
        proof=routes.z3_proof("remark-5.3"),
        depends_on=["theorem-5.2"],
    )
    paper.add(
        "proposition-5.4",
        "For odd p ≥ 3, the system δ(j) + δ(τ(j)) = 1 over GF(2) has no solution if τ has a cycle "
        "of odd length, and otherwise 2^k of them, where τ has k cycles.",
        check=proposition_5_4,
        missing="A count of solutions for every p; the Z3 proof layer has no cardinalities.",
        slips=[
            Slip(
                "§5.1",
                "δ(j) = (v_j − v_(j+1))/2 is said to be 0 or 1. It may be −1, so read it modulo 2.",
                _negative_delta,
            )
        ],
    )
    paper.add(
        "remark-5.5",
        "For p = 9, τ = (0 1 3 7 6 4)(2 5), and the solutions of the system are "
        "δ = (x, 1 − x, y, x, 1 − x, 1 − y, x, 1 − x) for bits x and y. For xy = 00, 01, 10, 11 "
        f"they give the apwenian images, which are {', '.join(NINE)}.",
        proof=remark_5_5,
        depends_on=["theorem-1.1"],
        slips=[
            Slip(
                "Remark 5.5",
                "τ is printed with nine values. It acts on 0 to 7, so the last value, 8, is spare.",
                _nine_values,
            )
        ],
    )
    paper.add(
        "proposition-5.6",
        "For odd p ≥ 3, the number of cycles of τ is the mean over 0 ≤ j < μ(p) of the number of "
        "0 ≤ n ≤ p − 2 for which p divides (2^j − 1)(n + 1). That is one less than the mean of "
        "gcd(2^j − 1, p).",
        check=proposition_5_6,
        missing="Burnside's lemma.",
    )
    paper.add(
        "corollary-5.7",
        "If q is an odd prime and μ(q²) = q·μ(q), then τ has ℓ(q − 1)/μ(q) cycles for p = q^ℓ. For "
        "p = qr, with any two distinct odd primes, it has "
        "(q − 1)(r − 1)/lcm(μ(q), μ(r)) + (q − 1)/μ(q) + (r − 1)/μ(r).",
        check=corollary_5_7,
        depends_on=["proposition-5.6", "lemma-5.8"],
        missing="Proofs of Proposition 5.6 and Lemma 5.8.",
    )
    paper.add(
        "lemma-5.8",
        "For an odd prime q, once μ(q^s) = q·μ(q^(s−1)) for some s ≥ 2, the same holds at every "
        "higher power. For distinct odd primes, μ(qr) = lcm(μ(q), μ(r)).",
        check=lemma_5_8,
        missing="Lifting the exponent, and the Chinese remainder theorem, for an unknown prime.",
    )
    paper.add(
        "proposition-5.9",
        "For odd p ≥ 3, τ has a cycle of odd length exactly when μ(p_1) is odd for some divisor "
        "p_1 ≥ 3 of p.",
        check=proposition_5_9,
        proof=routes.z3_proof("proposition-5.9"),
        slips=[
            Slip(
                "Proposition 5.9",
                "The condition p_1 ≥ 3 of Remark 5.10 is left tacit. With μ(1) = 1, as in the "
                "proof of Corollary 5.7, the divisor 1 would give every p an odd cycle.",
                _divisor_one,
            )
        ],
    )
    paper.add(
        "remark-5.10",
        "For odd p ≥ 3, N_p is 0 if μ(p_1) is odd for some divisor p_1 ≥ 3, and otherwise 2^k with "
        "k as in Proposition 5.6.",
        check=remark_5_10,
        depends_on=["theorem-1.4", "proposition-5.9"],
        missing="A proof of Theorem 1.4.",
    )
