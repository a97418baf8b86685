import random

import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

from apwen_sym.algebra.domain import Domain
from apwen_sym.algebra.hermite_pade import hermite_pade


@pytest.mark.parametrize("modulus", [2, 3, 2**89 - 1, None])
def test_a_relation_is_found_just_when_the_matrix_has_a_kernel(modulus):
    rng, domain, outcomes = random.Random(1), Domain(modulus), set()
    ground = sympy.GF(modulus) if modulus else sympy.QQ
    for _ in range(60):
        width, height, n = rng.randint(1, 3), rng.randint(0, 3), rng.randint(1, 10)
        lists = [rng.choices([0, 0, 1, 1, 2], k=n) for _ in range(width)]
        rows = [([0] * i + terms)[:n] for terms in lists for i in range(height + 1)]
        dependent = DomainMatrix.from_list(rows, ground).rank() < len(rows)
        columns = [domain.polynomial(terms) for terms in lists]
        found = hermite_pade(columns, height, n, domain)
        assert (found is not None) == dependent, (lists, height)
        outcomes.add(dependent)
        if found:
            assert 0 < max(map(len, found)) <= height + 1
            assert sum(p.mul_low(c, n) for p, c in zip(found, columns, strict=True)).is_zero()
    assert outcomes == {True, False}


def test_a_relation_modulo_the_word_prime_alone_is_no_relation():
    domain = Domain(None)
    columns = [domain.polynomial([1, 0]), domain.polynomial([1, 2**61 - 1])]
    assert hermite_pade(columns, 0, 2, domain) is None
