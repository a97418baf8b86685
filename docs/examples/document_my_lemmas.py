"""Check two lemmas of one's own, prove one of them, and write the page my-lemmas.md."""

import sys

from apwen_sym import Registry, Theory, for_all, hankel_determinants, verify, write_report

lemmas = Registry("Notes on period-doubling", command="python document_my_lemmas.py {id}")


def no_two_zeros():
    theory = Theory("period-doubling")
    c = theory.define("c", lambda c, n: (n % 2 == 0) | ~c(n // 2), word=True)
    goal = theory.goal("no-two-zeros", lambda n: c(n) | c(n + 1))
    return theory.prove(goal, lambda n: [c.unfold(n), c.unfold(n + 1)]).evidence()


lemmas.add("no-two-zeros", "The period-doubling word has no factor 00.", proof=no_two_zeros)


@lemmas.statement(
    "non-zero",
    "No Hankel determinant of the period-doubling word vanishes modulo 4.",
    missing="Theorem 1.5 would show that they are all odd.",
)
def non_zero(level):
    top = level.pick(50, 200, 1000)
    residues = hankel_determinants("period-doubling", top, modulus=4)
    return for_all(range(1, top + 1), lambda n: residues[n - 1] != 0, bound=f"n <= {top}", name="n")


if __name__ == "__main__":
    report = verify(sys.argv[1:] or None, registry=lemmas)
    write_report(report, "my-lemmas.md")
    print(report)
    sys.exit(0 if report.passed else 1)
