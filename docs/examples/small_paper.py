"""A small paper on one sequence, from its substitution through its wall to its exponent.

Running it writes small-paper.md, the appendix small-paper.tex, and the certificates in the folder
small-paper-certificates. With --coq, the criterion and Han's theorem are proved, not assumed.
"""

import sys

import apwen_sym as ap

WORD = "1->10,0->11"
paper = ap.Registry("The period-doubling word", command="python small_paper.py {id}{coq}")


def parities(shift, period):
    """A cross-check from the determinants themselves, which ties a wording to its proof."""

    def check(level):
        top = level.pick(50, 200, 1000)
        found = ap.hankel_determinants(WORD, top, shift=shift)
        return ap.for_all(
            range(1, top + 1),
            lambda n: found[n - 1] % 2 == period[(n - 1) % len(period)],
            bound=f"n ≤ {top}",
            name="n",
        )

    return check


paper.add(
    "apwenian",
    "Every Hankel determinant of the fixed point of 1 → 10, 0 → 11 is odd.",
    proof=lambda: ap.check(WORD),
    check=parities(0, [1]),
)
paper.add(
    "unique",
    "No other apwenian word is fixed by a substitution on 0 and 1 of constant length up to 8.",
    proof=lambda: ap.search_substitutions("01", length=range(2, 9)),
    depends_on=["apwenian"],
)
paper.add(
    "shifted",
    "Modulo 2, its determinants with shift 2 repeat 1, 0, 1.",
    proof=lambda: ap.hankel_pattern(WORD, 2, shift=2),
    check=parities(2, [1, 0, 1]),
)
paper.add(
    "wall",
    "Modulo 2, its determinants of all orders and shifts form a 2-automatic table.",
    proof=lambda: ap.number_wall(WORD, 2),
)
paper.add(
    "exponent",
    "For each integer b ≥ 2, the number Σ cₙ/bⁿ has the irrationality exponent 2.",
    proof=lambda: ap.irrationality_exponent(WORD),
    depends_on=["apwenian"],
)

if __name__ == "__main__":
    ids = [argument for argument in sys.argv[1:] if argument != "--coq"]
    report = ap.verify(ids or None, registry=paper, coq="--coq" in sys.argv)
    print(report)
    # A run of a few statements must not replace the report on all of them.
    if not ids:
        ap.write_report(report, "small-paper.md")
        ap.write_report(report, "small-paper.tex")
    sys.exit(0 if report.passed else 1)
