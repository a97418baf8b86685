"""§7: Sturmian words, non-constant length, conjugates and the examples."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product

from apwen_sym.criteria.terms import first_failure
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.hankel.determinants import determinants
from apwen_sym.proofs.conjecture.evidence import certificate_evidence, second_opinion
from apwen_sym.proofs.evidence import Evidence, Level, Status, all_of, for_all
from apwen_sym.proofs.paper import routes, words
from apwen_sym.proofs.paper.searches import apwenian_substitutions
from apwen_sym.proofs.paper.words import Word
from apwen_sym.proofs.registry import Registry, Slip
from apwen_sym.proofs.symbolic import recurrences
from apwen_sym.proofs.symbolic.catalogue import prove
from apwen_sym.sequences.base import Seq
from apwen_sym.sequences.constructions import OddExtension, sturmian
from apwen_sym.sequences.morphic import MorphicSequence, Substitution
from apwen_sym.sequences.named import named_sequence
from apwen_sym.verdict import Alphabet

FIBONACCI = named_sequence("fibonacci")
EXTENDED = OddExtension(FIBONACCI)
DOUBLED = named_sequence("thue-morse").under("+->++,-->--")
PROJECTED = MorphicSequence({"a": ["a", 1], 1: "-+", -1: "+-"}, coding={"a": 1, 1: 1, -1: -1})
PRINTED_FIBONACCI = (1, 0, 1, 1, 0, 1, 0, 1, 1, 0, 1, 1, 0)
PRINTED_7_4 = (1, 1, 0, 0, 1, 1, 1, 1, 1, 0, 1, 1, 0, 0, 1, 1, 0)
PRINTED_7_5 = (1, 1, -1, -1, -1, -1, 1, 1, -1, -1, 1, 1, 1, 1, -1, -1)
PRINTED_7_6 = (1, 1, -1, 1, 1, -1, -1, 1, -1, 1, 1, -1, 1, -1, -1, 1)

CONJECTURE_STEPS = {
    "conjecture-7.2-negation": "If a fixed point on ±1 obeys the criterion, so does its negative, "
    "which is a fixed point with the two lengths exchanged. So it may be taken to start with 1.",
    "conjecture-7.2-erasing": "If just one of two images is empty, no fixed point that starts with "
    "1 obeys its criterion.",
    "conjecture-7.2-sums": "On bits, the prefix sums of a fixed point that obeys the criterion "
    "satisfy the equations that the certificate uses.",
    "conjecture-7.2-cases": "On each alphabet, the certificate's cases cover all lengths a ≠ b.",
}


def sturmian_factors(n: int) -> int:
    """How many factors of length n a Sturmian sequence has, by the definition in §2.1."""
    return n + 1


def apwenian_prefixes(alphabet: Alphabet, length: int, most: Callable[[int], int]) -> list[Word]:
    """The words up to `length` that are apwenian so far, with at most `most(n)` factors of each n.

    Both properties pass to prefixes, so growing the words from the empty one misses none.
    """

    def passes(word: Word) -> bool:
        few = all(words.factor_count(word, n) <= most(n) for n in range(1, len(word) + 1))
        return few and words.first_bad_order(word, alphabet) is None

    found: list[Word] = []
    last: list[Word] = [()]
    for _ in range(length):
        last = [*filter(passes, ((*word, letter) for word in last for letter in alphabet.letters))]
        found += last
    return found


def proposition_7_1_proof(*, most: Callable[[int], int] = sturmian_factors) -> Evidence:
    """An apwenian Sturmian sequence would have such a prefix of every length."""
    length = 11
    found = [word for alphabet in Alphabet for word in apwenian_prefixes(alphabet, length, most)]
    longest = max(found, key=len)
    engine = "exact determinants"
    if len(longest) == length:
        return Evidence(Status.FAILED, engine, len(found), counterexample={"word": longest})
    note = (
        "A Sturmian sequence has n + 1 factors of each length n, so its prefixes have at most "
        "that many. All words are grown, a letter at a time, while they keep to that bound and "
        "their determinants are those of an apwenian sequence. On neither alphabet does one pass "
        f"{len(longest)} letters."
    )
    return Evidence(Status.PROVED, engine, len(found), note=note)


def proposition_7_1(level: Level, *, order: int = 6) -> Evidence:
    """Each factor of a Sturmian word goes wrong by `order`."""
    top = level.pick(2, 3, 5)
    size = 2 * order - 1

    def factors(alphabet: Alphabet) -> list[tuple[Alphabet, Word]]:
        found: set[Word] = set()
        for directive in product(range(1, top + 1), repeat=3):
            terms = sturmian(directive, alphabet=alphabet).prefix(300)
            for word in (terms, [sum(alphabet.letters) - x for x in terms]):
                found.update(tuple(word[i : i + size]) for i in range(len(word) - size + 1))
        return [(alphabet, word) for word in sorted(found)]

    return for_all(
        factors(Alphabet.BITS) + factors(Alphabet.SIGNS),
        lambda case: words.first_bad_order(case[1], case[0]) is not None,
        bound="the factors in the first 300 terms of each Sturmian word whose directive repeats "
        f"three entries up to {top}",
        engine="exact determinants",
        name="alphabet, word",
    )


def conjecture_7_2_proof() -> Evidence:
    certificate = certificate_evidence()
    evidence = all_of(certificate, *map(prove, CONJECTURE_STEPS))
    if not evidence.status.passed:
        return evidence
    note = (
        f"{certificate.note} Four steps around it are proved by Z3 in this run too, and each has "
        "an entry with its formal statement. Informal: that these parts fit together, and that on "
        "0-1 a first term 0 makes H_1 even."
    )
    return replace(evidence, note=note, formal=certificate.formal)


def conjecture_7_2(
    level: Level, *, covers: Callable[[int, int], bool] = lambda a, b: a != b
) -> Evidence:
    top = level.pick(5, 12, 24)
    lengths = range(top + 1)
    searched = for_all(
        (
            (alphabet, a, b)
            for alphabet in Alphabet
            for a in lengths
            for b in lengths
            if covers(a, b)
        ),
        lambda case: not apwenian_substitutions(*case),
        bound=f"all lengths a ≠ b to {top}",
        engine="Z3",
        name="alphabet, a, b",
        assumes=("theorem-1.1", "theorem-1.5"),
    )
    return all_of(searched, second_opinion(level)) if level is Level.DEEP else searched


def _conjugate_terms(c: Word, gap: int = 2) -> tuple[int, int, int]:
    """H_n of c and of its conjugate, and H_(n-1) of c_i + c_(i+2), for the largest n in reach."""
    n = (len(c) + 1) // 2
    v = [(c[i] + c[(i + gap) % len(c)]) % 2 for i in range(len(c) - 2)]
    own, conjugate = hankel_determinant(c, n), hankel_determinant([1 - x for x in c], n)
    return int(own), int(conjugate), int(hankel_determinant(v, max(n - 1, 0)))


def proposition_7_3(level: Level, *, gap: int = 2) -> Evidence:
    length = level.pick(11, 15, 19)
    return for_all(
        words.odd_words(Alphabet.BITS, length),
        lambda c: sum(_conjugate_terms(c, gap)) % 2 == 0,
        bound=f"every word of odd length up to {length}",
        engine="exact determinants",
        name="c",
    )


def example_7_4_proof(*, c: Seq = EXTENDED) -> Evidence:
    """The printed terms are those of the one extension, as they obey all that defines it."""
    terms = c.prefix(len(PRINTED_7_4))
    conditions = {
        "first term": terms[0] == 1,
        "criterion": first_failure(terms, Alphabet.BITS) is None,
        "odd-indexed terms": terms[1::2] == FIBONACCI.prefix(len(terms) // 2),
    }
    extends = for_all(conditions, conditions.__getitem__, bound="the printed terms", name="wrong")
    return all_of(
        prove("example-7.4"),
        routes.printed_terms(FIBONACCI, PRINTED_FIBONACCI),
        routes.printed_terms(c, PRINTED_7_4),
        routes.exhaustive(extends, "They obey the criterion, and extend the Fibonacci word."),
    )


def example_7_4(level: Level, *, c: Seq = EXTENDED) -> Evidence:
    order, direct = level.pick((100, 20), (500, 60), (2000, 150))
    terms = c.prefix(2 * order - 1)
    exact = determinants(terms, order)
    return for_all(
        range(1, order + 1),
        lambda n: (
            exact[n - 1] % 2 == 1 and (n > direct or exact[n - 1] == hankel_determinant(terms, n))
        ),
        bound=f"determinants to order {order}",
        engine="exact determinants",
        name="order",
    )


def example_7_5_proof(*, d: MorphicSequence = DOUBLED) -> Evidence:
    """The closure is of d's automaton, and the refutation of t(n div 2). Z3 shows them equal."""
    return all_of(
        routes.by_automaton(d, recurrences.doubled),
        prove("example-7.5"),
        routes.printed_terms(d, PRINTED_7_5),
    )


def example_7_5(level: Level, *, d: Seq = DOUBLED) -> Evidence:
    top = level.pick(50, 200, 1000)
    terms = d.prefix(8 * top)

    def is_not_fixed(p: int) -> bool:
        return list(Substitution.type_two(terms[:p])(terms[:8])) != terms[: 8 * p]

    return for_all(range(2, top + 1), is_not_fixed, bound=f"not type II for p ≤ {top}", name="p")


def example_7_6(*, d: MorphicSequence = PROJECTED) -> Evidence:
    return all_of(
        routes.by_automaton(d, recurrences.projected), routes.printed_terms(d, PRINTED_7_6)
    )


def _order_zero() -> Mapping[str, object] | None:
    total = sum(_conjugate_terms(())[:2])
    return {"n": 0, "H_0(c) + H_0(conjugate)": total} if total % 2 == 0 else None


def _last_line() -> Mapping[str, object] | None:
    own, left, shifted = _conjugate_terms((0, 1, 0))
    right = own - shifted
    return {"c": "010", "n": 2, "left": left, "right": right} if left != right else None


def register(paper: Registry) -> None:
    criteria = ["theorem-1.1", "theorem-1.5"]
    paper.add(
        "proposition-7.1",
        "No Sturmian sequence is apwenian, on either alphabet.",
        check=proposition_7_1,
        proof=proposition_7_1_proof,
        depends_on=criteria,
    )
    paper.add(
        "conjecture-7.2",
        "On {0, 1} or ±1, no fixed point of a substitution whose two images differ in length is "
        "apwenian. The authors state this as a conjecture; the proof here is by computer, and has "
        "not been peer reviewed.",
        check=conjecture_7_2,
        proof=conjecture_7_2_proof,
        depends_on=[*criteria, *CONJECTURE_STEPS],
    )
    for id, wording in CONJECTURE_STEPS.items():
        paper.add(id, f"{wording} (A step of ours, not the paper's.)", proof=routes.z3_proof(id))
    paper.add(
        "proposition-7.3",
        "For bits c with conjugate c', H_n(c) + H_n(c') has the parity of H_(n−1)(v), where "
        "v_i = c_i + c_(i+2) mod 2. So the sum is odd for all n ≥ 1 exactly when v is apwenian.",
        check=proposition_7_3,
        missing="Row and column operations on a determinant of arbitrary order.",
        slips=[
            Slip(
                "Proposition 7.3",
                "It is stated for n ≥ 0, but H_n is defined from n = 1, and the usual H_0 = 1 "
                "gives an even sum. Read n ≥ 1.",
                _order_zero,
            ),
            Slip(
                "Proposition 7.3",
                "The proof ends with an equation that is only a congruence modulo 2.",
                _last_line,
            ),
        ],
    )
    paper.add(
        "example-7.4",
        "Any bits c_1, c_3, c_5, ... are the odd-indexed terms of just one apwenian sequence. The "
        "Fibonacci word gives 1100 1111 1011 0011 0...",
        check=example_7_4,
        proof=example_7_4_proof,
        depends_on=["theorem-1.5"],
    )
    paper.add(
        "example-7.5",
        "Let d be Thue–Morse with every letter doubled. Then d_(4n) = d_(4n+1) = d_(2n) and "
        "d_(4n+2) = d_(4n+3) = −d_(2n). It is apwenian, and no type II substitution fixes it.",
        check=example_7_5,
        proof=example_7_5_proof,
        depends_on=["theorem-1.1"],
    )
    paper.add(
        "example-7.6",
        "Let d be the fixed point of a → a+, + → −+, − → +−, with a read as +. Then d_0 = 1, "
        "d_(2n+1) = d_n and d_(2n+2) = −d_(n+1), and d is apwenian.",
        proof=example_7_6,
        depends_on=["theorem-1.1"],
    )
