"""The series that a name or a number of the OEIS may stand for, in place of a formula."""

KNOWN = {
    ("catalan", "A000108"): "(1-sqrt(1-4*x))/(2*x)",
    ("motzkin", "A001006"): "(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)",
}
