"""Formulas for a term, recurrences, and continued fractions that are given by their levels."""

import pickle
import random
import warnings
from fractions import Fraction
from functools import cache

import pytest
import sympy

from apwen_sym import check, hankel_determinants, jfraction, read_sequence
from apwen_sym.algebra.domain import Q
from apwen_sym.errors import InputError, LimitError

CATALAN, THUE_MORSE = [1, 1, 2, 5, 14, 42], [1, -1, -1, 1, -1, 1, 1, -1]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("a(0)=1,\r\na(2n)=a(n),\r\n# the odd terms\r\na(2n+1)=-a(n).\r\n", THUE_MORSE),
        ("recurrence: a(0)=1\na(n)=n*a(n-1)", [1, 1, 2, 6, 24]),
        ("a_0 = 2, a_1 = 1\n\na_n = a_{n-1} + a_{n-2}", [2, 1, 3, 4, 7]),
        ("jfraction:\nu(n)=-1\nv(n)=1", [1, 1, 2, 4, 9, 21]),
        ("a(n) = n\n + 1", [1, 2, 3]),
        ("f(n)=nm\nf(m)=n", list("nmnnm")),
    ],
)
def test_rules_may_have_a_line_each(text, terms):
    with warnings.catch_warnings(action="ignore"):
        assert read_sequence(text).prefix(len(terms)) == terms


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("term:binomial(3*n,n)/(2*n+1)", [1, 1, 3, 12, 55]),
        ("term:Sum_{k=0..n} binomial(n,k)^3", [1, 2, 10, 56, 346]),
        ("term:sum(k=0,n,stirling2(n,k))", [1, 1, 2, 5, 15, 52]),
        ("term:Sum_{0<=k<n} (2k+1)", [0, 1, 4, 9]),
        ("term:Product_{k=1..n} (2k-1) - (2n-1)!! + abs(1-n)", [1, 0, 1, 2]),
        ("term:(-1)^A000120(n)", THUE_MORSE),
        ("term:Fibonacci(n^2)", [0, 1, 3, 34, 987, 75025]),
        ("term:binomial(1/2,n)*4^(n/2)", [1, 1, Fraction(-1, 2), Fraction(1, 2)]),
        (r"term:\sum_{k=0}^{\lfloor n/2\rfloor} \binom{n}{2k} {2k \choose k}", [1, 1, 3, 7, 19]),
        ("a(n) = n!", [1, 1, 2, 6, 24]),
        ("binomial(2n,n)", [1, 2, 6, 20]),
        ("a_n = (n+1)/(n+2)", [Fraction(1, 2), Fraction(2, 3)]),
        ("n*(n+1)/2", [0, 1, 3, 6]),
        ("a(n) = C(n,n/2)*(1+(-1)^n)/2. - _A. Name_, May 18 2005", [1, 0, 2, 0, 6]),
        ("a(n) = sum{k=0..n, C(n,k)*A000108(k)}. (End)", [1, 2, 5, 15, 51]),
        ("recurrence:a(n)=a(n-1)+(n-1)*a(n-2);1,1", [1, 1, 2, 4, 10, 26]),
        ("recurrence:a(n)=a(n-1)+(n-1)*a(n-2);1", [1, 1, 2, 4, 10, 26]),
        ("a(0)=2, a(1)=1, a(n)=a(n-1)+a(n-2)", [2, 1, 3, 4, 7]),
        ("a(0) = 1; for n > 0, a(n) = n*a(n-1).", [1, 1, 2, 6]),
        (r"a_0=1, a_{n+1}=\sum_{k=0}^n a_k a_{n-k}", CATALAN),
        ("D-finite with recurrence (n+1)*a(n) +2*(1-2*n)*a(n-1)=0; 1", CATALAN),
        ("a(n+1) = Sum_{i=0..n} q^i*a(i)*a(n-i) with q=-1 and a(0)=1.", [1, 1, 0, -1, 0, 2]),
        ("a(1)=a(2)=1, a(n)=a(n-a(n-1))+a(n-a(n-2))", [1, 1, 2, 3, 3, 4, 5, 5]),
        ("recurrence:a(2n)=a(n),a(2n+1)=-a(n);1", THUE_MORSE),
        ("a(0)=1, a(n)=a(n/2) if n is even, a(n)=-a((n-1)/2) if n is odd", THUE_MORSE),
        ("sfraction:c(n)=ceiling(n/2)", [1, 1, 2, 6, 24, 120]),
        ("sfraction:c(n)=1", CATALAN),
        ("sfraction:c(n)=2-n", [1, 1, 1, 1, 1, 1]),
        ("jfraction:u(n)=-n,v(n)=n,v(0)=1", [1, 1, 2, 5, 15, 52, 203]),
    ],
)
def test_rules_give_their_terms_and_read_back(text, terms):
    sequence = read_sequence(text)
    assert sequence.prefix(len(terms)) == terms
    for copy in (read_sequence(str(sequence)), pickle.loads(pickle.dumps(sequence))):
        assert copy.prefix(12) == sequence.prefix(12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("recurrence:a(n)=a(n-1)+a(n-2)", r"a\(-\d\) is not given"),
        ("a(n) = 2*a(n-1) for n >= 2 with a(0) = 1", r"a\(1\) is not given"),
        ("a(2n)=a(n), a(2n+1)=-a(n)", r"a\(0\) is defined by itself"),
        ("a(0)=1, a(2n)=a(n)", r"a\(1\) is not given"),
        ("a(0)=1, a(1)=5, a(n)=2*a(n-1) for n>0", "another value"),
        ("a(n) = n^2 = n", "two values"),
        ("recurrence:a(n)^2=a(n-1);1", "cannot solve"),
        ("recurrence:a(n)=a(n-1),a(0)=1;2", "twice"),
        ("recurrence:a(n)=a(n-1),b(n)=n;1", "does not use"),
        ("term:1/n", r"a\(0\).*divides by 0"),
        ("term:Sum_{k=0..n} 1 + k", "outside its sum"),
        ("term:Sum_{k>=0} 1/2^k", "without end"),
        ("term:sqrt(n)", "not rational"),
        ("term:sin(n)", "rational value"),
        ("term:n + 1 mod 2", "remainder"),
        ("term:A999999(n)", "A999999"),
        ("term:n, n <= 5", "cannot read"),
        ("sfraction:c(n)=n;1,2", r"starts at c\(1\)"),
        ("jfraction:u(n)=-n,v(n)=n", r"state v\(0\)"),
        ("term:1,2,3", "list"),
        ("jfraction:1,2,3", "both u and v"),
    ],
)
def test_what_leaves_a_term_open_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(text).prefix(8)


@pytest.mark.parametrize(
    "text",
    [
        "term:Sum_{k=0..1000000000} k",
        "term:2^2^2^2^(n+2)",
        "term:(n+1000000)!",
        "term:binomial(n+10^7,5000000)",
        "recurrence:a(n)=a(n+1);1",
        "recurrence:a(n)=a(n-1)^3;2",
    ],
)
def test_vast_terms_are_refused(text):
    with pytest.raises(LimitError, match="limit"):
        read_sequence(text).prefix(40)


@pytest.mark.parametrize(
    ("text", "doubt", "terms"),
    [
        ("a(n) = 1/n for n > 0", r"start at a\(1\)", [1, Fraction(1, 2)]),
        ("a(n+1) = 2^n", r"start at a\(1\)", [1, 2]),
        ("term:C(n)", "Catalan", CATALAN),
        ("term:binomial(n-1,n-1)", "conventions", [0, 1, 1]),
        ("recurrence:a(n)=2*a(n-1);1,2,5", "as stated", [1, 2, 5, 10]),
        ("term:Product_{k=1..n} k/2", "last factor", [1, Fraction(1, 2), Fraction(1, 2)]),
    ],
)
def test_a_reading_that_could_be_wrong_is_doubted(text, doubt, terms):
    with pytest.warns(UserWarning, match=doubt):
        assert read_sequence(text).prefix(len(terms)) == terms


def test_a_stated_first_index_is_the_offset():
    assert read_sequence("a(1)=3, a(n)=n*a(n-1)").offset == 1


def test_a_list_of_levels_gives_only_the_terms_that_it_determines():
    assert list(read_sequence("sfraction:1,1,2,2")) == [1, 1, 2, 6, 24]
    assert list(read_sequence("sfraction:[1, t, ...]")) == [1, 1, 1 + sympy.Symbol("t")]


def test_rules_may_hold_parameters():
    t = sympy.Symbol("t")
    assert hankel_determinants("sfraction:c(2n)=t,c(2n+1)=1", 3) == [1, t, t**3]
    assert read_sequence("recurrence:a(n)=t*a(n-1);1").prefix(3) == [1, t, t**2]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("a(0)=1, a(2n)=a(n), a(2n+1)=-a(n)", "thue-morse"),
        ("a(0)=1, a(n)=(-1)^(n mod 2)*a(floor(n/2))", "thue-morse"),
        ("a(0)=1, a(2n)=a(n), a(2n+1)=(-1)^n*a(n)", "rudin-shapiro"),
        ("a(0)=b(0)=1, a(2n)=a(n), a(2n+1)=b(n), b(2n)=a(n), b(2n+1)=-b(n)", "rudin-shapiro"),
        ("a(4n)=1, a(4n+2)=0, a(2n+1)=a(n)", "paperfolding"),
        ("a(2n-1)=1 for n>0, a(2n)=1-a(n), a(1)=1", "period-doubling"),
    ],
)
def test_a_recurrence_on_digits_is_an_automaton(text, name):
    ours, named = read_sequence(text), read_sequence(name)
    assert ours.as_automaton().minimal() == named.as_automaton().ordered("msd").minimal()
    assert ours[10**40] == named[10**40]
    assert check(ours).verdict == check(named).verdict


@pytest.mark.parametrize("seed", range(30))
def test_the_offers_of_a_random_recurrence_on_digits_hold(seed):
    rng = random.Random(seed)
    base, start, bounded = rng.choice([2, 3]), rng.randrange(2), seed % 2
    first = [rng.randrange(3) for _ in range(3 * base)]
    rules = [[rng.randint(-1, 2) for _ in range(3)] + [rng.randint(-1, 1)] for _ in range(base)]

    @cache
    def a(index):
        if index - start < len(first):
            return first[index - start]
        n, (p, q, r, shift) = index // base, rules[index % base]
        value = p * a(n) + q * a(n + shift) + r
        return value % 3 if bounded else value

    clauses = [f"a({start + i})={value}" for i, value in enumerate(first)] + [
        f"a({base}n+{d})=({p}*a(n)+{q}*a(n+{shift})+{r}){' mod 3' if bounded else ''}"
        for d, (p, q, r, shift) in enumerate(rules)
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        sequence = read_sequence("recurrence:" + ",".join(clauses))
    assert sequence.prefix(600) == [a(start + i) for i in range(600)]
    if bounded:
        assert sequence.as_automaton() is not None
        assert sequence[10**20] == a(start + 10**20)
    else:
        assert sequence.as_automaton() or sequence.as_mahler_equation() or sequence.as_equation()


@pytest.mark.parametrize("seed", range(20))
def test_a_recurrence_by_convolution_has_its_equation(seed):
    rng = random.Random(seed)
    start, low, i, j, c = rng.randrange(2), rng.randint(1, 2), *(rng.randrange(2) for _ in "ijc")
    a = {start + n: rng.randint(1, 3) for n in range(3)}
    stated = ",".join(f"a({n})={value}" for n, value in a.items())
    rule = f"a(n)=2*Sum_{{k={low}..n-2}} a(k+{i})*a(n-k-{j}) - a(n-2) + {c}*n*2^n"
    if (low, j) == (1, 0):
        rule += " + Sum_{k=1..n-1} a(k)"
    for n in range(start + 3, start + 70):
        a[n] = 2 * sum(a[k + i] * a[n - k - j] for k in range(low, n - 1)) - a[n - 2] + c * n * 2**n
        a[n] += sum(a[k] for k in range(1, n)) if (low, j) == (1, 0) else 0
    equation = read_sequence(f"recurrence:{rule} for n>{start + 2},{stated}").as_equation()
    assert equation.at(Q.polynomial(a.values()), 70).is_zero()


def test_a_recurrence_that_only_looks_periodic_or_algebraic_offers_nothing():
    late = read_sequence("recurrence:a(2n)=a(n),a(2n+1)=a(n)+floor(n/1000);0")
    assert late.as_automaton() is late.as_equation() is late.as_mahler_equation() is None
    assert read_sequence("recurrence:a(n)=a(n-1)*(n-500)/(n-500);1").as_equation() is None
    assert read_sequence("sfraction:c(n)=1+floor(n/100)").as_equation() is None


@pytest.mark.parametrize("seed", range(10))
def test_a_periodic_fraction_has_its_equation(seed):
    rng = random.Random(seed)
    u, v = [rng.randint(-2, 2) for _ in range(3)], [rng.choice([-1, 1, 2]) for _ in range(2)]
    rules = [f"u(3n+{r})={c}" for r, c in enumerate(u)] + [
        f"v(2n+{r})={c}" for r, c in enumerate(v)
    ]
    sequence = read_sequence(f"jfraction:{','.join(rules)},v(0)=3,u(2)=5")
    assert sequence.as_equation().degree == 2
    found = jfraction(sequence, 40)
    assert found.u[2:] == tuple(u[n % 3] for n in range(3, 41))
    assert (found.u[1], found.v) == (5, (3, *(v[n % 2] for n in range(1, 40))))


def test_a_fraction_offers_its_levels_as_functions_of_n():
    levels = read_sequence("sfraction:c(n)=ceiling(n/2)").as_levels()
    shown = [list(map(str, level.formulas)) for level in levels]
    assert shown == [["-(2*n-1)"], ["n^2"], ["n/2", "(n+1)/2"]]
    assert levels.v.first == (1,)
    assert read_sequence("sfraction:c(n)=2^n").as_levels() is None
    assert read_sequence("sfraction:c(n)=(n-50)/(n-50)").as_levels() is None


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("a(-1)=1, a(0)=1, a(n)=a(n-1)+a(n-2)", "gf:(1+x)/(1-x-x^2)"),
        ("a(0)=1, a(n+5)=a(n+4)+1 for n>=-4", "gf:1/(1-x)^2"),
    ],
)
def test_the_equation_of_a_rule_that_reaches_below_zero(text, same):
    assert read_sequence(text).as_equation() == read_sequence(same).as_equation()


def test_a_term_below_zero_counts_however_late_it_is_used():
    stated = ", ".join(f"a({n})={int(n == -1)}" for n in range(-200, 1))
    sequence = read_sequence(f"recurrence:{stated}, a(3n)=a(n-200), a(3n+1)=2^n, a(3n+2)=0")
    assert sequence.prefix(598)[597] == 1


@pytest.mark.parametrize("text", ["sfraction:c(0)=3,c(n)=1", "jfraction:u(0)=5,u(n)=1,v(n)=1"])
def test_a_level_before_the_first_is_doubted(text):
    with pytest.warns(UserWarning, match=r"\(0\) is no level"):
        read_sequence(text)
