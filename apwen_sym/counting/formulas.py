"""The paper's formulas for the number k of cycles of τ and for N_p, each as it is stated.

They are there to be compared, so they share no code with `tau` or with `count`. The sums are
divided exactly: a wrong formula would show as a fraction, never be rounded to the right value.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from math import gcd, lcm

import numpy as np
from sympy import divisors, isprime, n_order, totient

from apwen_sym.errors import InputError
from apwen_sym.support.integers import as_integer

# Below 2^64 SymPy's primality test is certain.
MAX_P = 2**64
MAX_SUMMED_P = 10**7
MAX_ENUMERATED_P = 10**5


def _odd(p: int, limit: int = MAX_P) -> int:
    p = as_integer(p, "p", least=3, limit=limit)
    if p % 2 == 0:
        raise InputError(f"this formula is for odd p, and {p} is even")
    return p


def _prime(p: int) -> int:
    if not isprime(p := _odd(p)):
        raise InputError(f"Corollary 5.7 is about primes, and {p} is not one")
    return p


def mu(p: int) -> int:
    """μ(p), the least j ≥ 1 with 2^j ≡ 1 mod p, for odd p ≥ 3. It costs a few factorisations.

    >>> mu(9)
    6
    """
    return int(n_order(2, _odd(p)))


def cycles_by_fixed_points(p: int) -> Fraction:
    """k as the mean number of points that τ^j fixes (Proposition 5.6), in time p·μ(p).

    >>> print(cycles_by_fixed_points(9))
    2
    """
    p = _odd(p, MAX_ENUMERATED_P)
    order, successors = mu(p), np.arange(1, p, dtype=np.int64)
    moved = (np.count_nonzero((pow(2, j, p) - 1) * successors % p) for j in range(order))
    return Fraction(sum(p - 1 - int(count) for count in moved), order)


def cycles_by_gcds(p: int) -> Fraction:
    """k as the mean of gcd(2^j - 1, p) over j < μ(p), less 1 (Proposition 5.6), in μ(p) gcds.

    >>> print(cycles_by_gcds(15))
    4
    """
    p = _odd(p, MAX_SUMMED_P)
    order = mu(p)
    return Fraction(sum(gcd(pow(2, j, p) - 1, p) for j in range(order)), order) - 1


def cycles_by_divisors(p: int) -> Fraction:
    """k with the gcds of Proposition 5.6 gathered by the divisor of p that they equal.

    >>> print(cycles_by_divisors(15))
    4
    """
    p = _odd(p, MAX_SUMMED_P)
    order = mu(p)
    times = Counter(gcd(pow(2, j, p) - 1, p) for j in range(order))
    return Fraction(sum(int(d) * times[d] for d in divisors(p)), order) - 1


def cycles_by_totients(p: int) -> Fraction:
    """k as the sum of φ(d)/μ(d) over the divisors d > 1 of p (§8).

    >>> print(cycles_by_totients(1093**2))
    3282
    """
    return sum((Fraction(int(totient(d)), mu(d)) for d in divisors(_odd(p))[1:]), Fraction(0))


def order_grows(prime: int) -> bool:
    """Whether μ(q²) = q·μ(q) for this odd prime q: the hypothesis of Corollary 5.7(1).

    >>> order_grows(3), order_grows(1093)
    (True, False)
    """
    prime = _prime(prime)
    return int(n_order(2, prime**2)) == prime * mu(prime)


def cycles_of_prime_power(prime: int, exponent: int) -> Fraction:
    """k = ℓ(q - 1)/μ(q) for p = q^ℓ (Corollary 5.7(1)). A prime outside its hypothesis is refused.

    >>> print(cycles_of_prime_power(3, 2))
    2
    """
    prime, exponent = _prime(prime), as_integer(exponent, "the exponent", least=1)
    if not order_grows(prime):
        raise InputError(
            f"Corollary 5.7 does not cover {prime}, as μ({prime}²) = μ({prime}); "
            "use the totient sum"
        )
    return Fraction((prime - 1) * exponent, mu(prime))


def cycles_of_two_primes(first: int, second: int) -> Fraction:
    """k for the product of two distinct odd primes (Corollary 5.7(2)).

    >>> print(cycles_of_two_primes(3, 5))
    4
    """
    q, r = _prime(first), _prime(second)
    if q == r:
        raise InputError(f"Corollary 5.7(2) needs two distinct primes, not {q} twice")
    mixed = Fraction((q - 1) * (r - 1), lcm(mu(q), mu(r)))
    return mixed + Fraction(q - 1, mu(q)) + Fraction(r - 1, mu(r))


def has_odd_cycle(p: int) -> bool:
    """Whether μ(d) is odd for some divisor d ≥ 3 of p: the test of Proposition 5.9.

    >>> has_odd_cycle(21), has_odd_cycle(15)
    (True, False)
    """
    return any(mu(d) % 2 for d in divisors(_odd(p))[1:])


def count_by_formula(p: int) -> int:
    """N_p for any p ≥ 2, by Remark 5.3 for even p and by Remark 5.10 for odd p.

    >>> [count_by_formula(p) for p in range(2, 10)]
    [1, 2, 1, 2, 0, 0, 1, 4]
    """
    p = as_integer(p, "p", least=2, limit=MAX_SUMMED_P)
    if p % 2 == 0:
        return int(p.bit_count() == 1)
    if has_odd_cycle(p):
        return 0
    k = cycles_by_gcds(p)
    assert k.denominator == 1
    return 1 << k.numerator
