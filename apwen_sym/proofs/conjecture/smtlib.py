"""Each leaf of a certificate as an SMT-LIB 2 script that must be unsatisfiable.

On purpose, this repeats none of the checker's rules. A line of the leaf only picks a ground
instance of a hypothesis, guards included; the solver works out block starts and cancellations.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from apwen_sym.certificates.conjecture.checker import Leaf
from apwen_sym.proofs.evidence import Obligation

_COMMON = """\
(set-logic QF_UFLIA)
(declare-const u Int)
(declare-const v Int)
(define-fun a () Int {a})
(define-fun b () Int {b})
(declare-fun x (Int) Bool)
(define-fun length ((c Bool)) Int (ite c a b))"""

_HYPOTHESES = {
    "signs": """\
; (image c t) is letter t of the image of c, and block i starts at position p.
(declare-fun image (Bool Int) Bool)
(define-fun criterion ((n Int)) Bool
  (=> (>= n 0) (xor (x n) (x (+ n 1)) (x (+ (* 2 n) 1)) (x (+ (* 2 n) 2)))))
(define-fun block ((i Int) (p Int) (n Int)) Bool
  (=> (and (<= p n) (< n (+ p (length (x i))))) (= (x n) (image (x i) (- n p)))))""",
    "bits": """\
; (sum n) adds the first n letters of x, and (part c t) the first t of the image of c.
; Block i starts at position p, and the blocks before it add up to s.
(declare-fun sum (Int) Bool)
(declare-fun part (Bool Int) Bool)
(define-fun whole ((c Bool)) Bool (part c (length c)))
(define-fun recurrence ((n Int)) Bool (=> (>= n 0) (= (sum (+ n 1)) (xor (sum n) (x n)))))
(define-fun criterion ((n Int)) Bool (=> (>= n 0) (xor (sum n) (sum (+ (* 2 n) 1)))))
(define-fun block ((i Int) (p Int) (s Bool) (n Int)) Bool
  (=> (and (<= p n) (<= n (+ p (length (x i))))) (= (sum n) (xor s (part (x i) (- n p))))))
(assert (not (or (sum 0) (part false 0) (part true 0))))""",
}


def obligation(leaf: Leaf) -> Obligation:
    """The script for a leaf, named for its line in the certificate."""
    state = leaf.state
    lines = [
        _COMMON.format(a=_term(state.a), b=_term(state.b)),
        _HYPOTHESES[state.alphabet],
        *_block_starts(len(state.prefix), state.alphabet == "bits"),
        *(f"(assert (>= {_term(form)} 0))" for form in state.region),
        *(f"(assert (= (x {i}) {'true' if c else 'false'}))" for i, c in enumerate(state.prefix)),
        *(f"(assert {instance})" for instance in dict.fromkeys(_instances(leaf))),
        "(check-sat)\n",
    ]
    return Obligation(f"{state.alphabet}-line-{leaf.line:04}", "\n".join(lines))


def _block_starts(count: int, bits: bool) -> Iterator[str]:
    yield "(define-fun p0 () Int 0)"
    for i in range(count - 1):
        yield f"(define-fun p{i + 1} () Int (+ p{i} (length (x {i}))))"
    if bits:
        yield "(define-fun s0 () Bool false)"
        for i in range(count - 1):
            yield f"(define-fun s{i + 1} () Bool (xor s{i} (whole (x {i}))))"


def _instances(leaf: Leaf) -> Iterator[str]:
    """`equal` and `erased` lines need none: the solver knows that functions respect equality."""
    bits = leaf.state.alphabet == "bits"
    for rule, numbers in leaf.equations:
        if rule == "criterion":
            yield f"(criterion {_term(numbers)})"
        elif rule == "block":
            i, *position = numbers
            yield f"(block {i} p{i} {f's{i} ' if bits else ''}{_term(position)})"
        elif rule == "prefix" and bits:
            yield from (f"(recurrence {n})" for n in range(numbers[0]))


def _term(form: Sequence[int]) -> str:
    p, q, r = (str(k) if k >= 0 else f"(- {-k})" for k in form)
    return f"(+ (* {p} u) (* {q} v) {r})"
