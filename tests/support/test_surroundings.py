"""Threads, global settings, other libraries' numbers and a full disk change no answer."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import numpy
import pytest
import sympy
import z3

from apwen_sym import (
    InputError,
    LimitError,
    ProofError,
    Theory,
    longest_words,
    product_approximation,
    product_value,
    search_substitutions,
    to_dimacs,
    to_smtlib,
)
from apwen_sym.counting import factoring
from apwen_sym.support.limits import as_timeout
from apwen_sym.support.workers import can_fork


def where(u):
    share = z3.Sum([z3.If(u.term(i, 1), z3.Q(1, 3), 0) for i in range(6)])
    # A cycle, which the collector frees later and on any thread.
    cycle = [share > z3.Q(2, 3), z3.BitVec("b", 8) == 200]
    cycle.append(cycle)
    return cycle[:2]


def theory(zero=0):
    made = Theory("halves")
    c = made.function("c")
    start = made.assume("start", c(zero) == zero)
    made.prove(made.goal("small", c(zero) < 1), [start])
    with pytest.raises(ProofError, match="does not follow"):
        made.prove(made.goal("large", c(zero) > 1), [start])


def answers(_=None):
    search = search_substitutions("pm1", length=5, where=where)
    words = longest_words("01", 14, where=lambda ones: z3.AtMost(*ones, 5))
    theory()
    clauses = to_dimacs(search_substitutions("01", length=3), blocks=4)
    found = sorted(map(str, search.run().sequences))
    return found, str(words), to_smtlib(search, blocks=4), clauses


def test_z3_on_several_threads():
    # In a process of its own, as the failure is a segmentation fault.
    assert subprocess.run([sys.executable, __file__], timeout=300).returncode == 0


@pytest.mark.parametrize(
    "settings",
    [
        {"model": False, "pp.decimal": True, "pp.bv_neg": True, "pp.max_num_lines": 1},
        {"timeout": 1, "rlimit": 1, "proof": True, "pp.single_line": True},
        {"sat.max_conflicts": 0, "smt.max_conflicts": 0, "model.completion": True},
    ],
)
def test_the_global_settings_of_z3_do_not_matter(settings):
    expected = answers()
    try:
        for name, value in settings.items():
            z3.set_param(name, value)
        assert answers() == expected
        assert all(z3.get_param(name) == str(value).lower() for name, value in settings.items())
    finally:
        z3.reset_params()


def test_products_on_several_threads():
    def compute(digits):
        close = product_approximation("thue-morse", 2, 3, 4)
        return product_value("thue-morse", 2, digits=digits).str(digits), close.to_json()

    before, wanted, interval = flint.ctx.prec, [20_000, 10, 5_000, 30] * 5, sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(compute, wanted))
    finally:
        sys.setswitchinterval(interval)
    assert flint.ctx.prec == before
    assert found == list(map(compute, wanted))


def test_a_start_method_other_than_fork_is_obeyed(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: "forkserver")
    assert not can_fork()
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: None)
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["forkserver", "fork"])
    assert not can_fork()


def test_only_the_main_thread_forks():
    with ThreadPoolExecutor(1) as pool:
        assert not pool.submit(can_fork).result()


def test_a_timeout_may_be_any_real_number():
    for ten in numpy.int64(10), numpy.float32(10), Fraction(10), Decimal(10), sympy.Integer(10):
        assert type(as_timeout(ten)) in (int, float)
        assert as_timeout(ten) == 10
    assert as_timeout(Fraction(10**400, 3)) is None
    assert search_substitutions("pm1", length=2).run(timeout=Fraction(601, 2)).complete
    for bad in "10", True, numpy.True_, 1j, Fraction(-1, 2), Decimal("nan"), [1], sympy.Symbol("t"):
        with pytest.raises(InputError, match="positive number"):
            as_timeout(bad)


def test_formulas_take_the_integers_of_other_libraries():
    def balance(one):
        return lambda u: z3.Sum([z3.If(u.term(i, 1), one, -one) for i in range(3)]) == one

    theory(numpy.int64(0))
    for one in numpy.int64(1), Fraction(1, 2):
        found = search_substitutions("pm1", length=3, where=balance(one))
        assert list(map(str, found)) == ["+->++-,-->--+"]


def test_factoring_without_room_for_the_sieve(monkeypatch, tmp_path):
    p, q = 10**19 + 51, 10**20 + 39
    assert sorted(factoring.prime_factors(p * q, "n")) == [p, q]
    monkeypatch.setattr(factoring, "_SIEVE_FOLDER", str(tmp_path / "absent"))
    assert sorted(factoring.prime_factors(1009 * q, "n")) == [1009, q]
    with pytest.raises(LimitError, match=r"sieve needs to write .*absent"):
        list(factoring.prime_factors(p * q, "n"))


if __name__ == "__main__":
    alone = answers()
    assert alone[0]
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(answers, range(8))) == [alone] * 8
