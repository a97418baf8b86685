"""The series that a name or a number of the OEIS may stand for, in place of a formula."""

KNOWN = {
    ("catalan", "A000108"): "(1-sqrt(1-4*x))/(2*x)",
    ("motzkin", "A001006"): "(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)",
}

# Those that a formula may cite, as in "where c(x) is the g.f. of A000108".
SERIES = KNOWN | {
    ("central binomial", "A000984"): "1/sqrt(1-4*x)",
    ("central trinomial", "A002426"): "1/sqrt(1-2*x-3*x^2)",
    ("fibonacci", "A000045"): "x/(1-x-x^2)",
    ("large schroeder", "A006318"): "(1-x-sqrt(1-6*x+x^2))/(2*x)",
    ("little schroeder", "A001003"): "(1+x-sqrt(1-6*x+x^2))/(4*x)",
    ("A001405", "A001405"): "2/(1-2*x+sqrt(1-4*x^2))",
}

# The sequences that a formula for a term may cite, by their names and their numbers in the OEIS.
CITED = {
    ("Catalan", "A000108"): "a(n) = binomial(2n,n)/(n+1)",
    ("Motzkin", "A001006"): "a(0) = a(1) = 1, a(n) = ((2n+1)*a(n-1) + 3(n-1)*a(n-2))/(n+2)",
    ("Fibonacci", "A000045"): "a(0) = 0, a(1) = 1, a(n) = a(n-1) + a(n-2)",
    ("Lucas", "A000032"): "a(0) = 2, a(1) = 1, a(n) = a(n-1) + a(n-2)",
    ("Bell", "A000110"): "a(0) = 1, a(n) = Sum_{k=0..n-1} binomial(n-1,k)*a(k)",
    ("A000120",): "a(0) = 0, a(2n) = a(n), a(2n+1) = a(n) + 1",
    ("A000142",): "a(n) = n!",
    ("A000984",): "a(n) = binomial(2n,n)",
    ("A001147",): "a(n) = (2n-1)!!",
    ("A001405",): "a(n) = binomial(n,floor(n/2))",
    ("A001764",): "a(n) = binomial(3n,n)/(2n+1)",
    ("A002426",): "a(0) = a(1) = 1, a(n) = ((2n-1)*a(n-1) + 3(n-1)*a(n-2))/n",
    ("A006318",): "a(0) = 1, a(1) = 2, a(n) = (3(2n-1)*a(n-1) - (n-2)*a(n-2))/(n+1)",
    ("A010060",): "a(0) = 0, a(2n) = a(n), a(2n+1) = 1 - a(n)",
}
