import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apwen_sym.certificates.conjecture import checker
from apwen_sym.errors import ProofError
from apwen_sym.proofs.conjecture.elimination import Setting
from apwen_sym.proofs.conjecture.plane import Form, Region, U, V
from apwen_sym.proofs.conjecture.prover import prove

forms = st.builds(Form, st.integers(-7, 7), st.integers(-7, 7), st.integers(-20, 20))


def point(a, b):
    return (Form(1, 0, -a), Form(-1, 0, a), Form(0, 1, -b), Form(0, -1, b))


def replay(lines, alphabet, region):
    reader = checker.Reader("".join(f"{line}\n" for line in lines))
    return list(checker.check_tree(reader, checker.State(alphabet, tuple(region))))


@pytest.mark.parametrize(
    ("bits", "one", "zero"),
    [(False, "10", "01"), (False, "100", "011"), (True, "10", "11"), (True, "1011", "1010")],
)
def test_it_fails_at_equal_lengths_on_the_prefix_of_a_solution(bits, one, zero):
    with pytest.raises(ProofError, match=f"at lengths {len(one)},{len(one)} ") as failure:
        list(prove(Setting(bits), Region(point(len(one), len(one)))))
    word = "1"
    while len(word) < 100:
        word = word.translate({ord("1"): one, ord("0"): zero})
    assert word.startswith(re.search(r"prefix ([01]{31})$", str(failure.value))[1])


@pytest.mark.parametrize(("alphabet", "p"), [("signs", 6), ("signs", 7), ("bits", 3), ("bits", 6)])
def test_it_succeeds_at_equal_lengths_with_no_solution(alphabet, p):
    tree = list(prove(Setting(alphabet == "bits"), Region(point(p, p))))
    assert replay(tree, alphabet, point(p, p))
    with pytest.raises(checker.Rejected):
        replay(tree, alphabet, point(2, 2))


@given(st.lists(forms, max_size=3))
def test_the_least_point_and_proofs_of_emptiness(cuts):
    region = Region([U, V, Form(-1, -1, 12)])
    conditions = list(region.forms)
    for cut in cuts:
        if region.corners:
            region &= cut
            conditions.append(cut)
    points = [p for p in product(range(13), repeat=2) if all(f.at(p) >= 0 for f in conditions)]
    assert region.least == min(points, key=lambda p: (sum(p), p), default=None)
    if not points and region.corners:
        assert replay(prove(Setting(True), region), "bits", conditions)


def test_a_sliver_that_takes_several_cuts():
    sliver = [U, V, Form(4, 3, -14), Form(4, -7, 19), Form(-7, 3, 4)]
    tree = list(prove(Setting(True), Region(sliver)))
    assert {line.split()[0] for line in tree} == {"split", "empty"}
    assert replay(tree, "bits", sliver)
